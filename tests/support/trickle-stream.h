/* A stream that gives a few bytes at a time, as a pipe may. */
#pragma once

#include <gio/gio.h>

GInputStream *trickle_stream_new (GBytes *bytes, gsize most);
