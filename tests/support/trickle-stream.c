#include "trickle-stream.h"

G_DECLARE_FINAL_TYPE (TrickleStream, trickle_stream, TRICKLE, STREAM, GFilterInputStream)

struct _TrickleStream
{
  GFilterInputStream parent_instance;
  gsize most;
};

G_DEFINE_FINAL_TYPE (TrickleStream, trickle_stream, G_TYPE_FILTER_INPUT_STREAM)

static gssize
trickle_stream_read (
    GInputStream *stream, void *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  return g_input_stream_read (G_FILTER_INPUT_STREAM (stream)->base_stream, buffer,
                              MIN (count, TRICKLE_STREAM (stream)->most), cancellable, error);
}

static void
trickle_stream_class_init (TrickleStreamClass *klass)
{
  G_INPUT_STREAM_CLASS (klass)->read_fn = trickle_stream_read;
}

static void
trickle_stream_init (TrickleStream *self)
{
}

GInputStream *
trickle_stream_new (GBytes *bytes, gsize most)
{
  g_autoptr (GInputStream) memory = g_memory_input_stream_new_from_bytes (bytes);
  TrickleStream *self = g_object_new (trickle_stream_get_type (), "base-stream", memory, NULL);

  self->most = most;
  return G_INPUT_STREAM (self);
}
