/* A stream that gives some bytes already read from another, and then the rest of it. Unlike
 * GBufferedInputStream, it never waits for a slow pipe while it has something to give. */
#pragma once

#include <gio/gio.h>

#define SEARCH_TYPE_REPLAY (search_replay_get_type ())

G_DECLARE_FINAL_TYPE (SearchReplay, search_replay, SEARCH, REPLAY, GInputStream)

GInputStream *search_replay_new (GBytes *first, GInputStream *rest);
