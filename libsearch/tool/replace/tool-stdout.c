#include "config.h"

#include "libsearch/tool/common/tool-line-ends.h"
#include "libsearch/tool/common/tool-output.h"
#include "tool-stdout.h"

#define WRITE_LENGTH 65536

struct _ToolStdout
{
  GOutputStream parent_instance;

  GString *pending;
  gboolean prompt;
  gboolean abandoned;
};

G_DEFINE_FINAL_TYPE (ToolStdout, tool_stdout, G_TYPE_OUTPUT_STREAM)

static void
write_to_terminal (const guint8 *at, const guint8 *end)
{
  g_autoptr (GString) safe = g_string_new (NULL);

  while (at < end)
    {
      const guint8 *stop = tool_find_break (at, end);

      tool_append_safe (safe, at, stop - at);
      if (stop < end)
        g_string_append_c (safe, '\n');
      at = tool_pass_break (stop, end);
    }
  tool_write (safe->str, safe->len);
}

static void
write_pending (ToolStdout *self, gsize length)
{
  const guint8 *bytes = (const guint8 *) self->pending->str;

  if (self->abandoned)
    return;
  if (tool_output_is_terminal ())
    write_to_terminal (bytes, bytes + length);
  else
    tool_write (bytes, length);
  g_string_erase (self->pending, 0, (gssize) length);
}

static gssize
tool_stdout_write (GOutputStream *stream,
                   const void *buffer,
                   gsize count,
                   GCancellable *cancellable,
                   GError **error)
{
  ToolStdout *self = TOOL_STDOUT (stream);

  tool_append (self->pending, buffer, count);
  if (tool_output_is_terminal ())
    {
      /* Whole lines cut no character and no CRLF in two. */
      const char *last = memrchr (buffer, '\n', count);

      if (last != NULL)
        write_pending (self, self->pending->len - count + (last + 1 - (const char *) buffer));
    }
  else if (self->prompt || self->pending->len >= WRITE_LENGTH)
    write_pending (self, self->pending->len);
  return (gssize) count;
}

static gboolean
tool_stdout_close (GOutputStream *stream, GCancellable *cancellable, GError **error)
{
  write_pending (TOOL_STDOUT (stream), TOOL_STDOUT (stream)->pending->len);
  return TRUE;
}

static void
tool_stdout_finalize (GObject *object)
{
  g_string_free (TOOL_STDOUT (object)->pending, TRUE);

  G_OBJECT_CLASS (tool_stdout_parent_class)->finalize (object);
}

static void
tool_stdout_class_init (ToolStdoutClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = tool_stdout_finalize;
  G_OUTPUT_STREAM_CLASS (klass)->write_fn = tool_stdout_write;
  G_OUTPUT_STREAM_CLASS (klass)->close_fn = tool_stdout_close;
}

static void
tool_stdout_init (ToolStdout *self)
{
  self->pending = g_string_new (NULL);
}

ToolStdout *
tool_stdout_new (gboolean prompt)
{
  ToolStdout *self = g_object_new (TOOL_TYPE_STDOUT, NULL);

  self->prompt = prompt;
  return self;
}

void
tool_stdout_abandon (ToolStdout *self)
{
  self->abandoned = TRUE;
}
