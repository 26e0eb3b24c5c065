/* Selects and replaces ranges of a mirror's bytes, which GTK would not let end inside a CRLF. */

#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/search-gtk-format.h"
#include "search-gtk-disguise-private.h"
#include "search-gtk-mirror-private.h"

/* Returns NUL outside the text, as at the offset before 0. */
static char
get_byte (SearchGtkMirror *self, guint64 offset)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self);
  g_autoptr (GBytes) bytes = NULL;

  if (offset >= search_text_get_length (text))
    return '\0';
  bytes = search_text_get_bytes (text, &(SearchRange){ offset, offset + 1 });
  return *(const char *) g_bytes_get_data (bytes, NULL);
}

static gboolean
is_inside_crlf (SearchGtkMirror *self, guint64 offset)
{
  return get_byte (self, offset) == '\n' && get_byte (self, offset - 1) == '\r';
}

/**
 * search_gtk_mirror_get_selection:
 * @self: a mirror
 * @selection: (out caller-allocates): the selected bytes; empty, at the cursor, if there are none
 *
 * Gets the selection. One that [method@SearchGtk.Mirror.select] made is exact, even inside a CRLF.
 */
void
search_gtk_mirror_get_selection (SearchGtkMirror *self, SearchRange *selection)
{
  GtkTextIter start, end;

  g_return_if_fail (SEARCH_GTK_IS_MIRROR (self));
  g_return_if_fail (selection != NULL);

  search_gtk_mirror_catch_up (self);
  gtk_text_buffer_get_selection_bounds (self->buffer, &start, &end);
  *selection = self->has_exact_selection
                   ? self->exact_selection
                   : (SearchRange){ search_gtk_mirror_get_offset (self, &start),
                                    search_gtk_mirror_get_offset (self, &end) };
}

/* Counts this as the selection, whatever GTK shows, until the next move or edit. */
void
search_gtk_mirror_hold_selection (SearchGtkMirror *self, const SearchRange *selection)
{
  self->exact_selection = *selection;
  self->has_exact_selection = TRUE;
}

/**
 * search_gtk_mirror_select:
 * @self: a mirror
 * @start: the offset to put the cursor at
 * @end: the offset to select up to
 *
 * Selects a range of the document.
 */
void
search_gtk_mirror_select (SearchGtkMirror *self, guint64 start, guint64 end)
{
  g_autoptr (SearchText) text = NULL;
  GtkTextIter from, to;

  g_return_if_fail (SEARCH_GTK_IS_MIRROR (self));
  text = search_gtk_mirror_get_snapshot (self);
  g_return_if_fail (start <= end && end <= search_text_get_length (text));

  search_gtk_mirror_get_iters (self, start - is_inside_crlf (self, start),
                               end + is_inside_crlf (self, end), &from, &to);
  gtk_text_buffer_select_range (self->buffer, &from, start == end ? &from : &to);
  search_gtk_mirror_hold_selection (self, &(SearchRange){ start, end });
}

/* GTK's lines go wrong if an edit parts a CRLF or makes one, so such an edit takes all of it in. */
static void
widen_over_crlf (SearchGtkMirror *self, SearchRange *range, GString *text)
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

/* New text in a broken line is broken too. */
static GString *
disguise_for (SearchGtkMirror *self,
              GString *text,
              const GtkTextIter *start,
              const GtkTextIter *end)
{
  GtkTextIter from = *start, to = *end;
  g_autofree char *around = NULL;

  gtk_text_iter_backward_chars (&from, SEARCH_GTK_MAX_PIECE);
  gtk_text_iter_forward_chars (&to, SEARCH_GTK_MAX_PIECE);
  around = gtk_text_iter_get_slice (&from, &to);
  return search_gtk_disguise (text->str, text->len,
                              strstr (around, SEARCH_GTK_ADDED_BREAK) != NULL
                                  ? SEARCH_GTK_MAX_PIECE
                                  : SEARCH_GTK_MAX_FLUENT_LINE);
}

/* Passes the lock, and checks nothing. The new text has the tags of the old. @text may be changed. */
void
search_gtk_mirror_write (SearchGtkMirror *self, const SearchRange *range, GString *text)
{
  SearchRange wide = *range;
  g_autoptr (GString) disguised = NULL;
  g_autoptr (GSList) tags = NULL;
  GtkTextIter start, end;
  int at;

  widen_over_crlf (self, &wide, text);
  search_gtk_mirror_get_iters (self, wide.start, wide.end, &start, &end);
  at = gtk_text_iter_get_offset (&start);
  if (self->ruler != NULL)
    text = disguised = disguise_for (self, text, &start, &end);
  if (!self->is_plain && wide.start < wide.end)
    tags = gtk_text_iter_get_tags (&start);

  self->is_splicing = TRUE;
  gtk_text_buffer_begin_user_action (self->buffer);
  gtk_text_buffer_delete (self->buffer, &start, &end);
  gtk_text_buffer_insert (self->buffer, &end, text->str, text->len);
  for (GSList *l = tags; l != NULL; l = l->next)
    {
      gtk_text_buffer_get_iter_at_offset (self->buffer, &start, at);
      gtk_text_buffer_apply_tag (self->buffer, l->data, &start, &end);
    }
  gtk_text_buffer_end_user_action (self->buffer);
  self->is_splicing = FALSE;
}

/* Whether a buffer that is not in disguise could hold and show this. */
gboolean
search_gtk_check_text (GBytes *text, gboolean may_be_long, GError **error)
{
  gsize length;
  const char *data = g_bytes_get_data (text, &length);

  if (length > 0 && !g_utf8_validate_len (data, length, NULL))
    {
      g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING,
                           _ ("The result would not be valid text"));
      return FALSE;
    }
  if (!may_be_long && search_gtk_has_line_over (data, length, SEARCH_GTK_MAX_LINE))
    {
      g_autofree char *limit = search_gtk_format_count (SEARCH_GTK_MAX_LINE);

      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                   _ ("A line would be over %s characters long, and freeze the window"), limit);
      return FALSE;
    }
  return TRUE;
}

/**
 * search_gtk_mirror_check_text:
 * @self: a mirror
 * @text: some bytes
 * @error: says why not
 *
 * Checks that [method@SearchGtk.Mirror.splice] would take @text. A buffer that was filled with
 * stand-ins or added breaks takes any bytes. Others take UTF-8 with no NUL, and no line of over
 * 200,000 characters. A locked one takes nothing.
 *
 * Returns: `FALSE` if it would be refused
 */
gboolean
search_gtk_mirror_check_text (SearchGtkMirror *self, GBytes *text, GError **error)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), FALSE);
  g_return_val_if_fail (text != NULL, FALSE);

  if (self->n_locks > 0)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_BUSY,
                           _ ("The text cannot be changed just now"));
      return FALSE;
    }
  return self->ruler != NULL || search_gtk_check_text (text, FALSE, error);
}

/**
 * search_gtk_mirror_splice:
 * @self: a mirror
 * @range: a range of the document
 * @text: what to put in its place
 * @error: set as by [method@SearchGtk.Mirror.check_text]
 *
 * Edits the buffer so that the document has exactly these bytes there, as one step of undo.
 *
 * Returns: `FALSE` if nothing was changed
 */
gboolean
search_gtk_mirror_splice (SearchGtkMirror *self,
                          const SearchRange *range,
                          GBytes *text,
                          GError **error)
{
  g_autoptr (SearchText) before = NULL;
  g_autoptr (GString) copy = NULL;

  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), FALSE);
  g_return_val_if_fail (range != NULL && range->start <= range->end, FALSE);

  if (!search_gtk_mirror_check_text (self, text, error))
    return FALSE;
  before = search_gtk_mirror_get_snapshot (self);
  g_return_val_if_fail (range->end <= search_text_get_length (before), FALSE);

  copy = g_string_new_len (g_bytes_get_data (text, NULL), g_bytes_get_size (text));
  search_gtk_mirror_write (self, range, copy);
  return TRUE;
}

/**
 * search_gtk_mirror_is_splicing:
 * @self: a mirror
 *
 * Tells a handler of the buffer's signals whether the edit is a splice, a fill or a replacement.
 * A buffer that adjusts what is typed, such as its line ends, should leave those as they are.
 *
 * Returns: `TRUE` during an edit that the mirror makes
 */
gboolean
search_gtk_mirror_is_splicing (SearchGtkMirror *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), FALSE);

  return self->is_splicing;
}
