#include "config.h"

#include "tool-replay.h"

struct _ToolReplay
{
  GInputStream parent_instance;

  GInputStream *first;
  GInputStream *rest;
};

G_DEFINE_FINAL_TYPE (ToolReplay, tool_replay, G_TYPE_INPUT_STREAM)

static gssize
tool_replay_read (
    GInputStream *stream, void *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  ToolReplay *self = TOOL_REPLAY (stream);
  gssize length = g_input_stream_read (self->first, buffer, count, cancellable, error);

  return length != 0 ? length : g_input_stream_read (self->rest, buffer, count, cancellable, error);
}

static void
tool_replay_finalize (GObject *object)
{
  g_object_unref (TOOL_REPLAY (object)->first);
  g_object_unref (TOOL_REPLAY (object)->rest);

  G_OBJECT_CLASS (tool_replay_parent_class)->finalize (object);
}

static void
tool_replay_class_init (ToolReplayClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tool_replay_finalize;
  G_INPUT_STREAM_CLASS (klass)->read_fn = tool_replay_read;
}

static void
tool_replay_init (ToolReplay *self)
{
}

GInputStream *
tool_replay_new (GBytes *first, GInputStream *rest)
{
  ToolReplay *self = g_object_new (TOOL_TYPE_REPLAY, NULL);

  self->first = g_memory_input_stream_new_from_bytes (first);
  self->rest = g_object_ref (rest);
  return G_INPUT_STREAM (self);
}
