#include "config.h"

#include "document/editor-buffer.h"

#include "editor-signals.h"

/* What GTK inserts in about 10 ms. */
#define FILL_STEP (128 * 1024)

struct _EditorBuffer
{
  GtkSourceBuffer parent_instance;

  SearchDocument *document;
  GArray *breaks;
  const char *line_end;
  gboolean has_stand_ins;
  gboolean filling;
  gboolean verbatim; /* Insertions are not the user's own, and go in as they are. */

  /* GTK cannot put a cursor inside a CRLF, where a match may end. It then selects a little more. */
  SearchRange exact_selection;
  gboolean has_exact_selection;
};

G_DEFINE_FINAL_TYPE (EditorBuffer, editor_buffer, GTK_SOURCE_TYPE_BUFFER)

static guint refused_signal;

EditorBuffer *
editor_buffer_new (void)
{
  return g_object_new (EDITOR_TYPE_BUFFER, "implicit-trailing-newline", FALSE,
                       "highlight-matching-brackets", FALSE, NULL);
}

SearchDocument *
editor_buffer_get_document (EditorBuffer *self)
{
  return self->document;
}

SearchText *
editor_buffer_snapshot (EditorBuffer *self)
{
  return search_document_get_snapshot (self->document);
}

gboolean
editor_buffer_has_stand_ins (EditorBuffer *self)
{
  return self->has_stand_ins;
}

gboolean
editor_buffer_has_added_breaks (EditorBuffer *self)
{
  return self->breaks->len > 0;
}

/* Undo would bring a stand-in or an added break back as the real thing. */
gboolean
editor_buffer_is_editable (EditorBuffer *self)
{
  return !self->filling && !self->has_stand_ins && self->breaks->len == 0;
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

/* @position is a character offset in the buffer if @shown, and in the document otherwise. */
static guint
count_breaks_before (EditorBuffer *self, guint position, gboolean shown)
{
  guint low = 0, high = self->breaks->len;

  while (low < high)
    {
      guint middle = low + (high - low) / 2;

      if (g_array_index (self->breaks, guint, middle) + (shown ? middle + 1 : 0) <= position)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

/* GTK's line numbers depend on the history of edits, so only character offsets are trusted. */
guint64
editor_buffer_get_offset (EditorBuffer *self, const GtkTextIter *iter)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self);
  guint position = gtk_text_iter_get_offset (iter);

  return search_text_char_to_byte (text, position - count_breaks_before (self, position, TRUE));
}

guint64
editor_buffer_get_mark_offset (EditorBuffer *self, GtkTextMark *mark)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_mark (GTK_TEXT_BUFFER (self), &iter, mark);
  return editor_buffer_get_offset (self, &iter);
}

void
editor_buffer_get_iter (EditorBuffer *self, guint64 offset, GtkTextIter *iter)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self);
  guint position = search_text_byte_to_char (text, offset);

  gtk_text_buffer_get_iter_at_offset (GTK_TEXT_BUFFER (self), iter,
                                      position + count_breaks_before (self, position, FALSE));
}

gboolean
editor_buffer_is_selection_mark (EditorBuffer *self, GtkTextMark *mark)
{
  return mark == gtk_text_buffer_get_insert (GTK_TEXT_BUFFER (self)) ||
         mark == gtk_text_buffer_get_selection_bound (GTK_TEXT_BUFFER (self));
}

SearchRange
editor_buffer_get_selection (EditorBuffer *self)
{
  GtkTextIter start, end;

  if (self->has_exact_selection)
    return self->exact_selection;

  gtk_text_buffer_get_selection_bounds (GTK_TEXT_BUFFER (self), &start, &end);
  return (SearchRange){ editor_buffer_get_offset (self, &start),
                        editor_buffer_get_offset (self, &end) };
}

/* Returns NUL outside the text, as at the offset before 0. */
static char
get_byte (EditorBuffer *self, guint64 offset)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self);
  g_autoptr (GBytes) bytes = NULL;

  if (offset >= search_text_get_length (text))
    return '\0';
  bytes = search_text_get_bytes (text, &(SearchRange){ offset, offset + 1 });
  return *(const char *) g_bytes_get_data (bytes, NULL);
}

static gboolean
is_inside_crlf (EditorBuffer *self, guint64 offset)
{
  return get_byte (self, offset) == '\n' && get_byte (self, offset - 1) == '\r';
}

/* The cursor goes to @start. */
void
editor_buffer_select (EditorBuffer *self, guint64 start, guint64 end)
{
  GtkTextIter from, to;

  editor_buffer_get_iter (self, start - is_inside_crlf (self, start), &from);
  editor_buffer_get_iter (self, end + is_inside_crlf (self, end), &to);
  gtk_text_buffer_select_range (GTK_TEXT_BUFFER (self), &from, start == end ? &from : &to);
  self->exact_selection = (SearchRange){ start, end };
  self->has_exact_selection = start != end;
}

/* Returns valid UTF-8, without the breaks that are only displayed. */
char *
editor_buffer_copy_range (EditorBuffer *self, const SearchRange *range)
{
  g_autoptr (SearchText) text = editor_buffer_snapshot (self);
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, range);
  gsize length;
  const char *data = g_bytes_get_data (bytes, &length);

  return length > 0 ? g_utf8_make_valid (data, length) : g_strdup ("");
}

/* GTK's lines go wrong if an edit parts a CRLF or makes one, so such an edit takes all of it in. */
static void
widen_over_crlf (EditorBuffer *self, SearchRange *range, GString *text)
{
  char before = get_byte (self, range->start - 1);
  char after = get_byte (self, range->end);
  char first = text->len > 0 ? text->str[0] : after;
  char last = text->len > 0 ? text->str[text->len - 1] : before;

  if (is_inside_crlf (self, range->start) || (before == '\r' && first == '\n'))
    {
      range->start--;
      g_string_prepend_c (text, '\r');
    }
  if (is_inside_crlf (self, range->end) || (last == '\r' && after == '\n'))
    {
      range->end++;
      g_string_append_c (text, '\n');
    }
}

/* @text must be valid UTF-8 without NULs. */
void
editor_buffer_splice (EditorBuffer *self, const SearchRange *range, GBytes *text)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self);
  g_autoptr (GString) wide_text =
      g_string_new_len (g_bytes_get_data (text, NULL), g_bytes_get_size (text));
  SearchRange wide_range = *range;
  GtkTextIter start, end;

  g_return_if_fail (editor_buffer_is_editable (self));

  widen_over_crlf (self, &wide_range, wide_text);
  editor_buffer_get_iter (self, wide_range.start, &start);
  editor_buffer_get_iter (self, wide_range.end, &end);

  self->verbatim = TRUE;
  gtk_text_buffer_begin_user_action (buffer);
  gtk_text_buffer_delete (buffer, &start, &end);
  gtk_text_buffer_insert (buffer, &start, wide_text->str, wide_text->len);
  gtk_text_buffer_end_user_action (buffer);
  self->verbatim = FALSE;
}

/* Empties the buffer and its history. It stays read-only until the fill ends. */
void
editor_buffer_begin_fill (EditorBuffer *self)
{
  g_autoptr (SearchText) empty = search_text_new_from_string ("");

  self->filling = TRUE;
  self->has_stand_ins = FALSE;
  g_array_set_size (self->breaks, 0);
  search_document_set_text (self->document, empty);
  gtk_text_buffer_set_enable_undo (GTK_TEXT_BUFFER (self), FALSE);
  gtk_text_buffer_set_text (GTK_TEXT_BUFFER (self), "", 0);
}

/* Appends a little of what is shown, never half of a character or a CRLF. Returns how far it got. */
gsize
editor_buffer_fill_some (EditorBuffer *self, const EditorDisplayText *display, gsize from)
{
  gsize length;
  const char *data = g_bytes_get_data (display->shown, &length);
  gsize to = MIN (from + FILL_STEP, length);
  GtkTextIter iter;

  while (to < length && ((data[to] & 0xC0) == 0x80 || (data[to] == '\n' && data[to - 1] == '\r')))
    to++;

  gtk_text_buffer_get_end_iter (GTK_TEXT_BUFFER (self), &iter);
  if (to > from)
    gtk_text_buffer_insert (GTK_TEXT_BUFFER (self), &iter, data + from, to - from);

  /* Left at the end, the cursor would be measured again at every step. */
  if (from == 0)
    editor_buffer_select (self, 0, 0);
  return to;
}

/* With no @display, the fill is given up and the buffer left empty. */
void
editor_buffer_end_fill (EditorBuffer *self, const EditorDisplayText *display)
{
  if (display == NULL)
    gtk_text_buffer_set_text (GTK_TEXT_BUFFER (self), "", 0);
  else
    {
      g_array_append_vals (self->breaks, display->breaks->data, display->breaks->len);
      self->has_stand_ins = display->has_stand_ins;
      search_document_set_text (self->document, display->text);
    }
  gtk_text_buffer_set_enable_undo (GTK_TEXT_BUFFER (self), TRUE);
  self->filling = FALSE;
}

static GString *
convert_line_feeds (const char *text, int length, const char *line_end)
{
  GString *out = g_string_sized_new (length);

  for (int i = 0; i < length; i++)
    if (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'))
      g_string_append (out, line_end);
    else
      g_string_append_c (out, text[i]);
  return out;
}

static gboolean
admit (EditorBuffer *self, const char *text, gsize length)
{
  if (!editor_has_line_over (text, length, EDITOR_MAX_EDITED_LINE_CHARS))
    return TRUE;
  g_signal_emit (self, refused_signal, 0);
  return FALSE;
}

/* Replaces the selection, unless @text is refused. If @verbatim, its line ends stay as they are. */
void
editor_buffer_paste (EditorBuffer *self, const char *text, gboolean verbatim)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (self);

  if (!editor_buffer_is_editable (self) || *text == '\0' || !admit (self, text, strlen (text)))
    return;

  self->verbatim = verbatim;
  gtk_text_buffer_begin_user_action (buffer);
  gtk_text_buffer_delete_selection (buffer, TRUE, TRUE);
  gtk_text_buffer_insert_at_cursor (buffer, text, -1);
  gtk_text_buffer_end_user_action (buffer);
  self->verbatim = FALSE;
}

static void
editor_buffer_insert_text (GtkTextBuffer *buffer, GtkTextIter *iter, const char *text, int length)
{
  EditorBuffer *self = EDITOR_BUFFER (buffer);
  g_autoptr (GString) converted = NULL;

  if (!self->filling && !self->verbatim)
    {
      if (!admit (self, text, length))
        return;
      converted = convert_line_feeds (text, length, self->line_end);
      text = converted->str;
      length = converted->len;
    }

  if (!self->filling)
    {
      guint64 offset = editor_buffer_get_offset (self, iter);

      search_document_replace (self->document, offset, offset, (const guint8 *) text, length);
    }
  GTK_TEXT_BUFFER_CLASS (editor_buffer_parent_class)->insert_text (buffer, iter, text, length);
}

static void
editor_buffer_delete_range (GtkTextBuffer *buffer, GtkTextIter *start, GtkTextIter *end)
{
  EditorBuffer *self = EDITOR_BUFFER (buffer);

  if (!self->filling)
    search_document_replace (self->document, editor_buffer_get_offset (self, start),
                             editor_buffer_get_offset (self, end), (const guint8 *) "", 0);
  GTK_TEXT_BUFFER_CLASS (editor_buffer_parent_class)->delete_range (buffer, start, end);
}

static void
editor_buffer_changed (GtkTextBuffer *buffer)
{
  EDITOR_BUFFER (buffer)->has_exact_selection = FALSE;
  GTK_TEXT_BUFFER_CLASS (editor_buffer_parent_class)->changed (buffer);
}

static void
editor_buffer_mark_set (GtkTextBuffer *buffer, const GtkTextIter *location, GtkTextMark *mark)
{
  if (editor_buffer_is_selection_mark (EDITOR_BUFFER (buffer), mark))
    EDITOR_BUFFER (buffer)->has_exact_selection = FALSE;
  GTK_TEXT_BUFFER_CLASS (editor_buffer_parent_class)->mark_set (buffer, location, mark);
}

static void
replay (GtkTextBuffer *buffer, void (*undo_or_redo) (GtkTextBuffer *))
{
  EDITOR_BUFFER (buffer)->verbatim = TRUE;
  undo_or_redo (buffer);
  EDITOR_BUFFER (buffer)->verbatim = FALSE;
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
editor_buffer_finalize (GObject *object)
{
  EditorBuffer *self = EDITOR_BUFFER (object);

  g_object_unref (self->document);
  g_array_unref (self->breaks);

  G_OBJECT_CLASS (editor_buffer_parent_class)->finalize (object);
}

static void
editor_buffer_class_init (EditorBufferClass *klass)
{
  GtkTextBufferClass *buffer_class = GTK_TEXT_BUFFER_CLASS (klass);

  G_OBJECT_CLASS (klass)->finalize = editor_buffer_finalize;
  buffer_class->insert_text = editor_buffer_insert_text;
  buffer_class->delete_range = editor_buffer_delete_range;
  buffer_class->changed = editor_buffer_changed;
  buffer_class->mark_set = editor_buffer_mark_set;
  buffer_class->undo = editor_buffer_undo;
  buffer_class->redo = editor_buffer_redo;

  refused_signal = editor_signal_new (klass, "refused");
}

static void
editor_buffer_init (EditorBuffer *self)
{
  g_autoptr (SearchText) empty = search_text_new_from_string ("");

  self->document = search_document_new (empty);
  self->breaks = g_array_new (FALSE, FALSE, sizeof (guint));
  self->line_end = "\n";
  gtk_text_buffer_set_max_undo_levels (GTK_TEXT_BUFFER (self), 0);
}
