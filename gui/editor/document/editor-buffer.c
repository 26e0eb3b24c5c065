#include "config.h"

#include "document/editor-buffer.h"

/* GtkSourceView parses a file from its top, on the main thread, to color any part of it. */
#define MAX_COLORED_LENGTH (8 << 20)

/* Laying out a line costs the square of the number of colors in it, at each keystroke. */
#define MAX_COLORED_LINE 3000

struct _EditorBuffer
{
  GtkSourceBuffer parent_instance;

  const char *line_end;
  gboolean is_replaying;
  gboolean has_long_line;
};

G_DEFINE_FINAL_TYPE (EditorBuffer, editor_buffer, GTK_SOURCE_TYPE_BUFFER)

static guint refused_signal;

EditorBuffer *
editor_buffer_new (void)
{
  return g_object_new (EDITOR_TYPE_BUFFER, "implicit-trailing-newline", FALSE,
                       "highlight-matching-brackets", FALSE, NULL);
}

void
editor_buffer_set_line_end (EditorBuffer *self, const char *line_end)
{
  self->line_end = g_intern_string (line_end);
}

const char *
editor_buffer_get_line_end (EditorBuffer *self)
{
  return self->line_end;
}

static gboolean
has_long_line (const char *text, gsize length)
{
  gsize line_length = 0;

  for (gsize i = 0; i < length && line_length <= MAX_COLORED_LINE; i++)
    line_length = text[i] == '\n' || text[i] == '\r' ? 0 : line_length + 1;
  return line_length > MAX_COLORED_LINE;
}

/* A text that colors would slow down gets no language. */
void
editor_buffer_guess_language (EditorBuffer *self, const char *name)
{
  g_autoptr (SearchGtkMirror) mirror = search_gtk_mirror_for_buffer (GTK_TEXT_BUFFER (self));
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (mirror);
  GtkSourceLanguage *language = NULL;

  if (search_text_get_length (text) <= MAX_COLORED_LENGTH)
    {
      g_autoptr (GBytes) bytes = search_text_get_bytes (text, NULL);
      gsize length;
      const char *data = g_bytes_get_data (bytes, &length);
      g_autofree char *type = g_content_type_guess (name, (guchar *) data, MIN (length, 256), NULL);

      self->has_long_line = has_long_line (data, length);
      if (!self->has_long_line)
        language = gtk_source_language_manager_guess_language (
            gtk_source_language_manager_get_default (), name, length > 0 ? type : NULL);
    }
  gtk_source_buffer_set_language (GTK_SOURCE_BUFFER (self), language);
}

static GBytes *
convert_line_feeds (const char *text, gsize length, const char *line_end)
{
  GString *out = g_string_sized_new (length);

  for (gsize i = 0; i < length; i++)
    if (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'))
      g_string_append (out, line_end);
    else
      g_string_append_c (out, text[i]);
  return g_string_free_to_bytes (out);
}

/* Replaces the selection, unless @text is refused. If @verbatim, its line ends stay as they are. */
void
editor_buffer_paste (EditorBuffer *self, GBytes *text, gboolean verbatim)
{
  g_autoptr (SearchGtkMirror) mirror = search_gtk_mirror_for_buffer (GTK_TEXT_BUFFER (self));
  g_autoptr (GBytes) bytes = verbatim
                                 ? g_bytes_ref (text)
                                 : convert_line_feeds (g_bytes_get_data (text, NULL),
                                                       g_bytes_get_size (text), self->line_end);
  g_autoptr (GError) error = NULL;
  SearchRange selection;
  guint64 end;

  if (g_bytes_get_size (bytes) == 0)
    return;

  search_gtk_mirror_get_selection (mirror, &selection);
  end = selection.start + g_bytes_get_size (bytes);
  if (search_gtk_mirror_splice (mirror, &selection, bytes, &error))
    search_gtk_mirror_select (mirror, end, end);
  else
    g_signal_emit (self, refused_signal, 0, error->message);
}

/* GTK miscounts from an iterator that has outlived a change of tags, so this makes a new one. */
static int
measure_line (GtkTextBuffer *buffer, const GtkTextIter *iter)
{
  GtkTextIter start;

  gtk_text_buffer_get_iter_at_line (buffer, &start, gtk_text_iter_get_line (iter));
  return gtk_text_iter_get_bytes_in_line (&start);
}

static void
editor_buffer_insert_text (GtkTextBuffer *buffer, GtkTextIter *iter, const char *text, int length)
{
  EditorBuffer *self = EDITOR_BUFFER (buffer);
  g_autoptr (SearchGtkMirror) mirror = search_gtk_mirror_for_buffer (buffer);
  g_autoptr (GBytes) converted = NULL;
  g_autoptr (GError) error = NULL;

  if (!self->is_replaying && !search_gtk_mirror_is_splicing (mirror))
    {
      converted = convert_line_feeds (text, length, self->line_end);
      if (!search_gtk_mirror_check_text (mirror, converted, &error))
        {
          g_signal_emit (self, refused_signal, 0, error->message);
          return;
        }
      text = g_bytes_get_data (converted, NULL);
      length = g_bytes_get_size (converted);
    }

  if (gtk_source_buffer_get_language (GTK_SOURCE_BUFFER (self)) != NULL)
    self->has_long_line |=
        has_long_line (text, length) || measure_line (buffer, iter) > MAX_COLORED_LINE;
  GTK_TEXT_BUFFER_CLASS (editor_buffer_parent_class)->insert_text (buffer, iter, text, length);
}

static void
editor_buffer_end_user_action (GtkTextBuffer *buffer)
{
  if (EDITOR_BUFFER (buffer)->has_long_line)
    gtk_source_buffer_set_language (GTK_SOURCE_BUFFER (buffer), NULL);
}

/* Undo moves the cursor to each of a Replace All's edits, and a view lays out the line at each move. */
static void
hide_moves (EditorBuffer *self)
{
  if (self->is_replaying)
    g_signal_stop_emission_by_name (self, "mark-set");
}

static void
replay (GtkTextBuffer *buffer, void (*undo_or_redo) (GtkTextBuffer *))
{
  GtkTextIter cursor, bound;

  EDITOR_BUFFER (buffer)->is_replaying = TRUE;
  undo_or_redo (buffer);
  EDITOR_BUFFER (buffer)->is_replaying = FALSE;

  gtk_text_buffer_get_iter_at_mark (buffer, &cursor, gtk_text_buffer_get_insert (buffer));
  gtk_text_buffer_get_iter_at_mark (buffer, &bound, gtk_text_buffer_get_selection_bound (buffer));
  gtk_text_buffer_select_range (buffer, &cursor, &bound);
}

static void
editor_buffer_undo (GtkTextBuffer *buffer)
{
  replay (buffer, GTK_TEXT_BUFFER_CLASS (editor_buffer_parent_class)->undo);
}

static void
editor_buffer_redo (GtkTextBuffer *buffer)
{
  replay (buffer, GTK_TEXT_BUFFER_CLASS (editor_buffer_parent_class)->redo);
}

static void
editor_buffer_class_init (EditorBufferClass *klass)
{
  GtkTextBufferClass *buffer_class = GTK_TEXT_BUFFER_CLASS (klass);

  buffer_class->insert_text = editor_buffer_insert_text;
  buffer_class->end_user_action = editor_buffer_end_user_action;
  buffer_class->undo = editor_buffer_undo;
  buffer_class->redo = editor_buffer_redo;

  refused_signal = g_signal_new ("refused", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL,
                                 NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
editor_buffer_init (EditorBuffer *self)
{
  self->line_end = "\n";
  g_signal_connect (self, "mark-set", G_CALLBACK (hide_moves), NULL);
  gtk_text_buffer_set_max_undo_levels (GTK_TEXT_BUFFER (self), 0);
}
