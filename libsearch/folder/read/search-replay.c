#include "config.h"

#include "search-replay-private.h"

struct _SearchReplay
{
  GInputStream parent_instance;

  GInputStream *first;
  GInputStream *rest;
};

G_DEFINE_FINAL_TYPE (SearchReplay, search_replay, G_TYPE_INPUT_STREAM)

static gssize
search_replay_read (
    GInputStream *stream, void *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  SearchReplay *self = SEARCH_REPLAY (stream);
  gssize length = g_input_stream_read (self->first, buffer, count, cancellable, error);

  return length != 0 ? length : g_input_stream_read (self->rest, buffer, count, cancellable, error);
}

static void
search_replay_finalize (GObject *object)
{
  g_object_unref (SEARCH_REPLAY (object)->first);
  g_object_unref (SEARCH_REPLAY (object)->rest);

  G_OBJECT_CLASS (search_replay_parent_class)->finalize (object);
}

static void
search_replay_class_init (SearchReplayClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_replay_finalize;
  G_INPUT_STREAM_CLASS (klass)->read_fn = search_replay_read;
}

static void
search_replay_init (SearchReplay *self)
{
}

GInputStream *
search_replay_new (GBytes *first, GInputStream *rest)
{
  SearchReplay *self = g_object_new (SEARCH_TYPE_REPLAY, NULL);

  self->first = g_memory_input_stream_new_from_bytes (first);
  self->rest = g_object_ref (rest);
  return G_INPUT_STREAM (self);
}
