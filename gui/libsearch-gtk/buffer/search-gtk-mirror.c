/* Keeps a SearchDocument in step with a GtkTextBuffer, and converts places between the two. */

#include "config.h"

#include "search-gtk-mirror-private.h"

#include "search-gtk-disguise-private.h"

/**
 * SearchGtkMirror:
 *
 * The text of a [class@Gtk.TextBuffer] as a [class@Search.Document], which follows every edit.
 *
 * A child anchor or a paintable is U+FFFC there. Offsets are bytes of the document.
 *
 * A [class@SearchGtk.Finder] makes the mirror that it needs. An editor that loads through
 * [method@SearchGtk.Mirror.fill_async], and saves the snapshot, can also show and edit what a buffer
 * cannot hold: NULs, bytes that are not UTF-8, and very long lines.
 */
G_DEFINE_FINAL_TYPE (SearchGtkMirror, search_gtk_mirror, G_TYPE_OBJECT)

#define MIRROR_KEY "search-gtk-mirror"

enum
{
  PROP_BUFFER = 1,
  PROP_LOCKED,
  N_PROPS,
};

static GParamSpec *properties[N_PROPS];

static SearchText *
get_ruler (SearchGtkMirror *self)
{
  return search_document_get_snapshot (self->ruler != NULL ? self->ruler : self->document);
}

static guint64
count_breaks_before (SearchGtkMirror *self, SearchText *ruler, guint64 ruler_offset)
{
  return self->ruler != NULL ? search_text_byte_to_line (ruler, ruler_offset) : 0;
}

/* The buffer has @n_added characters at @at, where it had @n_removed. */
static void
follow_edit (SearchGtkMirror *self, int at, int n_removed, int n_added)
{
  g_autoptr (SearchText) ruler = get_ruler (self);
  guint64 from = search_text_char_to_byte (ruler, at);
  guint64 to = n_removed > 0 ? search_text_char_to_byte (ruler, at + n_removed) : from;
  g_autoptr (GString) bytes = g_string_new (NULL);
  g_autofree char *added = NULL;
  GtkTextIter start, end;

  if (n_added > 0)
    {
      gtk_text_buffer_get_iter_at_offset (self->buffer, &start, at);
      gtk_text_buffer_get_iter_at_offset (self->buffer, &end, at + n_added);
      added = gtk_text_iter_get_slice (&start, &end);
    }

  if (self->ruler != NULL)
    {
      g_autoptr (GString) marks = g_string_new (NULL);

      search_gtk_undisguise (added, added != NULL ? strlen (added) : 0, bytes, marks);
      search_document_replace (self->ruler, from, to, (guint8 *) marks->str, marks->len);
    }
  else if (added != NULL)
    g_string_append (bytes, added);

  search_document_replace (self->document, from - count_breaks_before (self, ruler, from),
                           to - count_breaks_before (self, ruler, to), (guint8 *) bytes->str,
                           bytes->len);
}

/*
 * What an edit did is read from the buffer, since a subclass or a handler may change or stop it.
 * If a handler has made an edit of its own in between, the place is lost and all is read again.
 */
void
search_gtk_mirror_catch_up (SearchGtkMirror *self)
{
  int before = self->n_chars, at = self->edit_at;
  int after = gtk_text_buffer_get_char_count (self->buffer);

  if (after == before)
    return;

  self->n_chars = after;
  self->edit_at = -1;
  self->has_exact_selection = FALSE;
  if (self->is_filling)
    return;

  if (at < 0)
    follow_edit (self, 0, before, after);
  else
    follow_edit (self, at, MAX (before - after, 0), MAX (after - before, 0));
}

/* Ends the signal that is being emitted, if the buffer is locked. */
static void
guard (SearchGtkMirror *self)
{
  GSignalInvocationHint *hint = g_signal_get_invocation_hint (self->buffer);

  if (self->n_locks > 0 && !self->is_splicing)
    g_signal_stop_emission (self->buffer, hint->signal_id, hint->detail);
}

/* GTK's line numbers depend on the history of edits, so only character offsets are trusted. */
static void
before_edit (SearchGtkMirror *self, const GtkTextIter *iter)
{
  search_gtk_mirror_catch_up (self);
  self->edit_at = gtk_text_iter_get_offset (iter);
  guard (self);
}

gboolean
search_gtk_mirror_is_selection_mark (SearchGtkMirror *self, GtkTextMark *mark)
{
  return mark == gtk_text_buffer_get_insert (self->buffer) ||
         mark == gtk_text_buffer_get_selection_bound (self->buffer);
}

static void
on_mark_set (SearchGtkMirror *self, const GtkTextIter *location, GtkTextMark *mark)
{
  if (search_gtk_mirror_is_selection_mark (self, mark))
    self->has_exact_selection = FALSE;
}

static void
search_gtk_mirror_constructed (GObject *object)
{
  static const struct
  {
    const char *signal;
    GCallback handler;
  } handlers[] = {
    { "insert-text", G_CALLBACK (before_edit) },
    { "insert-paintable", G_CALLBACK (before_edit) },
    { "insert-child-anchor", G_CALLBACK (before_edit) },
    { "delete-range", G_CALLBACK (before_edit) },
    { "undo", G_CALLBACK (guard) },
    { "redo", G_CALLBACK (guard) },
    { "changed", G_CALLBACK (search_gtk_mirror_catch_up) },
    { "mark-set", G_CALLBACK (on_mark_set) },
  };
  SearchGtkMirror *self = SEARCH_GTK_MIRROR (object);

  G_OBJECT_CLASS (search_gtk_mirror_parent_class)->constructed (object);

  if (self->buffer == NULL)
    self->buffer = gtk_text_buffer_new (NULL);
  g_object_replace_data (G_OBJECT (self->buffer), MIRROR_KEY, NULL, self, NULL, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (handlers); i++)
    g_signal_connect_swapped (self->buffer, handlers[i].signal, handlers[i].handler, self);
  search_gtk_mirror_catch_up (self);
}

static void
search_gtk_mirror_finalize (GObject *object)
{
  SearchGtkMirror *self = SEARCH_GTK_MIRROR (object);

  g_signal_handlers_disconnect_by_data (self->buffer, self);
  g_object_replace_data (G_OBJECT (self->buffer), MIRROR_KEY, self, NULL, NULL, NULL);
  g_object_unref (self->buffer);
  g_object_unref (self->document);
  g_clear_object (&self->ruler);

  G_OBJECT_CLASS (search_gtk_mirror_parent_class)->finalize (object);
}

static void
search_gtk_mirror_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  SearchGtkMirror *self = SEARCH_GTK_MIRROR (object);

  if (id == PROP_BUFFER)
    g_value_set_object (value, self->buffer);
  else
    g_value_set_boolean (value, self->n_locks > 0);
}

static void
search_gtk_mirror_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SEARCH_GTK_MIRROR (object)->buffer = g_value_dup_object (value);
}

static void
search_gtk_mirror_class_init (SearchGtkMirrorClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = search_gtk_mirror_constructed;
  object_class->finalize = search_gtk_mirror_finalize;
  object_class->get_property = search_gtk_mirror_get_property;
  object_class->set_property = search_gtk_mirror_set_property;

  /**
   * SearchGtkMirror:buffer:
   *
   * The buffer that is mirrored.
   */
  properties[PROP_BUFFER] =
      g_param_spec_object ("buffer", NULL, NULL, GTK_TYPE_TEXT_BUFFER,
                           G_PARAM_READWRITE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS);

  /**
   * SearchGtkMirror:locked:
   *
   * Whether the buffer refuses edits, as it does during a fill or a long Replace All.
   */
  properties[PROP_LOCKED] =
      g_param_spec_boolean ("locked", NULL, NULL, FALSE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);

  g_object_class_install_properties (object_class, N_PROPS, properties);
}

static void
search_gtk_mirror_init (SearchGtkMirror *self)
{
  self->document = search_document_new (NULL);
  self->edit_at = -1;
}

/**
 * search_gtk_mirror_for_buffer:
 * @buffer: a text buffer
 *
 * Gets the buffer's mirror, and makes one if it has none. Once the last reference is dropped, no
 * trace of the mirror is left on the buffer.
 *
 * Returns: (transfer full): the mirror
 */
SearchGtkMirror *
search_gtk_mirror_for_buffer (GtkTextBuffer *buffer)
{
  SearchGtkMirror *self;

  g_return_val_if_fail (GTK_IS_TEXT_BUFFER (buffer), NULL);

  self = g_object_get_data (G_OBJECT (buffer), MIRROR_KEY);
  return self != NULL ? g_object_ref (self)
                      : g_object_new (SEARCH_GTK_TYPE_MIRROR, "buffer", buffer, NULL);
}

/**
 * search_gtk_mirror_get_buffer:
 * @self: a mirror
 *
 * Gets the buffer that is mirrored.
 *
 * Returns: (transfer none): the buffer
 */
GtkTextBuffer *
search_gtk_mirror_get_buffer (SearchGtkMirror *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), NULL);

  return self->buffer;
}

/**
 * search_gtk_mirror_get_document:
 * @self: a mirror
 *
 * Gets the document, to search it. Edits go to the buffer, never to this.
 *
 * Returns: (transfer none): the document
 */
SearchDocument *
search_gtk_mirror_get_document (SearchGtkMirror *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), NULL);

  search_gtk_mirror_catch_up (self);
  return self->document;
}

/**
 * search_gtk_mirror_get_snapshot:
 * @self: a mirror
 *
 * Gets the text as it is now, in constant time: what to save, or to hand to a thread.
 *
 * Returns: (transfer full): the text
 */
SearchText *
search_gtk_mirror_get_snapshot (SearchGtkMirror *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), NULL);

  return search_document_get_snapshot (search_gtk_mirror_get_document (self));
}

/**
 * search_gtk_mirror_dup_text:
 * @self: a mirror
 * @range: (nullable): a range of the document, or `NULL` for all of it
 *
 * Copies some text to show or to hand to another program. A NUL or a stray byte becomes U+FFFD.
 *
 * Returns: (transfer full): valid UTF-8, with no added breaks
 */
char *
search_gtk_mirror_dup_text (SearchGtkMirror *self, const SearchRange *range)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (self);
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, range);

  if (bytes == NULL || g_bytes_get_size (bytes) == 0)
    return g_strdup ("");
  return g_utf8_make_valid (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

/**
 * search_gtk_mirror_set_plain:
 * @self: a mirror
 * @plain: whether the buffer holds only text
 *
 * Promises that the buffer has no tags, marks, anchors or paintables whose place matters. Replace All
 * then rewrites the text between close matches along with them, which is several times quicker.
 */
void
search_gtk_mirror_set_plain (SearchGtkMirror *self, gboolean plain)
{
  g_return_if_fail (SEARCH_GTK_IS_MIRROR (self));

  self->is_plain = plain;
}

/**
 * search_gtk_mirror_get_offset:
 * @self: a mirror
 * @iter: a place in the buffer
 *
 * Finds a place in the document, in logarithmic time.
 *
 * Returns: its offset in bytes
 */
guint64
search_gtk_mirror_get_offset (SearchGtkMirror *self, const GtkTextIter *iter)
{
  g_autoptr (SearchText) ruler = NULL;
  guint64 offset;

  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), 0);
  g_return_val_if_fail (iter != NULL && gtk_text_iter_get_buffer (iter) == self->buffer, 0);

  search_gtk_mirror_catch_up (self);
  ruler = get_ruler (self);
  offset = search_text_char_to_byte (ruler, gtk_text_iter_get_offset (iter));
  return offset - count_breaks_before (self, ruler, offset);
}

guint64
search_gtk_mirror_get_mark_offset (SearchGtkMirror *self, GtkTextMark *mark)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_mark (self->buffer, &iter, mark);
  return search_gtk_mirror_get_offset (self, &iter);
}

/* Where a break is added at @offset, the place after it, unless @is_end. */
static void
find_iter (SearchGtkMirror *self, guint64 offset, gboolean is_end, GtkTextIter *iter)
{
  g_autoptr (SearchText) ruler = get_ruler (self);
  guint64 low = 0, high = self->ruler != NULL ? search_text_get_n_lines (ruler) - 1 : 0;

  while (low < high)
    {
      guint64 n_breaks = high - (high - low) / 2;
      SearchRange piece;

      search_text_get_line_range (ruler, n_breaks, &piece);
      if (piece.start - n_breaks + is_end <= offset)
        low = n_breaks;
      else
        high = n_breaks - 1;
    }
  offset = MIN (offset, search_text_get_length (ruler));
  gtk_text_buffer_get_iter_at_offset (self->buffer, iter,
                                      search_text_byte_to_char (ruler, offset + low));
}

/**
 * search_gtk_mirror_get_iter:
 * @self: a mirror
 * @offset: an offset in the document; any beyond the end means the end
 * @iter: (out caller-allocates): the place in the buffer
 *
 * Finds a place in the buffer, in logarithmic time.
 */
void
search_gtk_mirror_get_iter (SearchGtkMirror *self, guint64 offset, GtkTextIter *iter)
{
  g_return_if_fail (SEARCH_GTK_IS_MIRROR (self));
  g_return_if_fail (iter != NULL);

  search_gtk_mirror_catch_up (self);
  find_iter (self, offset, FALSE, iter);
}

/* Leaves out the added breaks at either end. */
void
search_gtk_mirror_get_iters (
    SearchGtkMirror *self, guint64 from, guint64 to, GtkTextIter *start, GtkTextIter *end)
{
  search_gtk_mirror_get_iter (self, from, start);
  if (to > from)
    find_iter (self, to, TRUE, end);
  else
    *end = *start;
}

/**
 * search_gtk_mirror_lock:
 * @self: a mirror
 *
 * Makes the buffer refuse every edit, undo and redo, until as many calls of
 * [method@SearchGtk.Mirror.unlock]. Unlike a view's `editable`, this holds against code that does
 * not ask first.
 */
void
search_gtk_mirror_lock (SearchGtkMirror *self)
{
  g_return_if_fail (SEARCH_GTK_IS_MIRROR (self));

  if (self->n_locks++ == 0)
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_LOCKED]);
}

/**
 * search_gtk_mirror_unlock:
 * @self: a locked mirror
 *
 * Takes back one call of [method@SearchGtk.Mirror.lock].
 */
void
search_gtk_mirror_unlock (SearchGtkMirror *self)
{
  g_return_if_fail (SEARCH_GTK_IS_MIRROR (self));
  g_return_if_fail (self->n_locks > 0);

  if (--self->n_locks == 0)
    g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_LOCKED]);
}

/**
 * search_gtk_mirror_get_locked:
 * @self: a mirror
 *
 * Tells whether the buffer refuses edits. A fill or a Replace All may then be part done, so it is no
 * time to save.
 *
 * Returns: `TRUE` if it is locked
 */
gboolean
search_gtk_mirror_get_locked (SearchGtkMirror *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), FALSE);

  return self->n_locks > 0;
}

/**
 * search_gtk_mirror_get_progress:
 * @self: a mirror
 *
 * Tells how far the fill or the Replace All under way has got.
 *
 * Returns: a fraction from 0 to 1; 0 if there is neither
 */
double
search_gtk_mirror_get_progress (SearchGtkMirror *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), 0);

  return self->is_working ? self->progress : 0;
}

/**
 * search_gtk_mirror_has_stand_ins:
 * @self: a mirror
 *
 * Tells whether the last fill had NULs, which show as ␀, or bytes that are not UTF-8. The byte `XX`
 * shows as U+EFXX: a box with those digits.
 *
 * Returns: `TRUE` if it had either
 */
gboolean
search_gtk_mirror_has_stand_ins (SearchGtkMirror *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), FALSE);

  return self->has_stand_ins;
}

/**
 * search_gtk_mirror_has_added_breaks:
 * @self: a mirror
 *
 * Tells whether the buffer shows a long line in pieces, so that its line numbers are not the
 * document's.
 *
 * Returns: `TRUE` if it has breaks that the document lacks
 */
gboolean
search_gtk_mirror_has_added_breaks (SearchGtkMirror *self)
{
  g_autoptr (SearchText) ruler = NULL;

  g_return_val_if_fail (SEARCH_GTK_IS_MIRROR (self), FALSE);

  ruler = get_ruler (self);
  return self->ruler != NULL && search_text_get_n_lines (ruler) > 1;
}
