/* A stream that gives some bytes already read from another, and then the rest of it. Unlike
 * GBufferedInputStream, it never waits for a slow pipe while it has something to give. */
#pragma once

#include <gio/gio.h>

#define TOOL_TYPE_REPLAY (tool_replay_get_type ())

G_DECLARE_FINAL_TYPE (ToolReplay, tool_replay, TOOL, REPLAY, GInputStream)

GInputStream *tool_replay_new (GBytes *first, GInputStream *rest);
