#include "search-edits-private.h"

#include "libsearch/text/guess/search-guard-private.h"
#include "libsearch/text/search-file-private.h"
#include "libsearch/text/search-text-private.h"

/**
 * SearchEdits:
 *
 * Changes to one text, in order and without overlap: what replacing every match would do.
 *
 * Each edit gives a range of the original text and the bytes that take its place. An editor applies
 * them to its own buffer, last first; [method@Search.Edits.apply] gives the changed text.
 * It is immutable, and may be used from any thread.
 */
struct _SearchEdits
{
  SearchText *text;
  GArray *edits;
  GString *new_texts;
};

typedef struct
{
  SearchRange range;
  gsize new_text_end; /* It starts where that of the edit before ends. */
} Edit;

G_DEFINE_BOXED_TYPE (SearchEdits, search_edits, search_edits_ref, search_edits_unref)

SearchEdits *
search_edits_new (SearchText *text)
{
  SearchEdits *self = g_atomic_rc_box_new (SearchEdits);

  self->text = g_object_ref (text);
  self->edits = g_array_new (FALSE, FALSE, sizeof (Edit));
  self->new_texts = g_string_new (NULL);
  return self;
}

GString *
search_edits_get_buffer (SearchEdits *self)
{
  return self->new_texts;
}

void
search_edits_add (SearchEdits *self, guint64 start, guint64 end)
{
  Edit edit = { { start, end }, self->new_texts->len };

  g_array_append_val (self->edits, edit);
}

static void
clear (gpointer data)
{
  SearchEdits *self = data;

  g_object_unref (self->text);
  g_array_unref (self->edits);
  g_string_free (self->new_texts, TRUE);
}

static const Edit *
get_edit (SearchEdits *self, gsize index)
{
  return &g_array_index (self->edits, Edit, index);
}

/**
 * search_edits_ref:
 * @self: the edits
 *
 * Takes a reference.
 *
 * Returns: (transfer full): @self
 */
SearchEdits *
search_edits_ref (SearchEdits *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return g_atomic_rc_box_acquire (self);
}

/**
 * search_edits_unref:
 * @self: (transfer full): the edits
 *
 * Gives up a reference.
 */
void
search_edits_unref (SearchEdits *self)
{
  g_return_if_fail (self != NULL);

  g_atomic_rc_box_release_full (self, clear);
}

/**
 * search_edits_get_n_edits:
 * @self: the edits
 *
 * Counts the edits. There is one for each match, even where the new text equals the old.
 *
 * Returns: how many there are
 */
gsize
search_edits_get_n_edits (SearchEdits *self)
{
  g_return_val_if_fail (self != NULL, 0);

  return self->edits->len;
}

/**
 * search_edits_get_range:
 * @self: the edits
 * @index: which edit, from 0
 * @range: (out caller-allocates): the bytes that it replaces
 *
 * Gets where an edit lies in the original text.
 */
void
search_edits_get_range (SearchEdits *self, gsize index, SearchRange *range)
{
  g_return_if_fail (self != NULL && index < self->edits->len);
  g_return_if_fail (range != NULL);

  *range = get_edit (self, index)->range;
}

/**
 * search_edits_get_new_text:
 * @self: the edits
 * @index: which edit, from 0
 * @length: (out): how many bytes there are
 *
 * Gets what an edit puts in place of its range.
 *
 * Returns: (array length=length) (transfer none): the bytes, which do not end in a NUL
 */
const guint8 *
search_edits_get_new_text (SearchEdits *self, gsize index, gsize *length)
{
  gsize start;

  g_return_val_if_fail (self != NULL && index < self->edits->len, NULL);
  g_return_val_if_fail (length != NULL, NULL);

  start = index > 0 ? get_edit (self, index - 1)->new_text_end : 0;
  *length = get_edit (self, index)->new_text_end - start;
  return (const guint8 *) self->new_texts->str + start;
}

static gsize
find_first_from (SearchEdits *self, guint64 offset)
{
  gsize low = 0;
  gsize high = self->edits->len;

  while (low < high)
    {
      gsize middle = low + (high - low) / 2;

      if (get_edit (self, middle)->range.start < offset)
        low = middle + 1;
      else
        high = middle;
    }
  return low;
}

static void
append_original (SearchEdits *self, GString *result, guint64 start, guint64 end)
{
  gsize old_length = result->len;

  g_string_set_size (result, old_length + (end - start));
  search_text_copy (self->text, start, end - start, (guint8 *) result->str + old_length);
}

/**
 * search_edits_apply:
 * @self: the edits
 * @range: (nullable): a part of the original text, or `NULL` for all of it
 *
 * Gets the text in @range, changed by every edit that lies wholly in it. That includes an insertion
 * at either end. The original text stays as it is.
 *
 * Returns: (transfer full): the changed text
 */
GBytes *
search_edits_apply (SearchEdits *self, const SearchRange *range)
{
  SearchRange rest = { 0 };
  GString *result;

  g_return_val_if_fail (self != NULL, NULL);
  rest.end = search_text_get_length (self->text);
  g_return_val_if_fail (!range || (range->start <= range->end && range->end <= rest.end), NULL);

  if (range != NULL)
    rest = *range;
  result = g_string_sized_new (rest.end - rest.start);
  for (gsize i = find_first_from (self, rest.start);
       i < self->edits->len && get_edit (self, i)->range.end <= rest.end; i++)
    {
      gsize length;
      const guint8 *new_text = search_edits_get_new_text (self, i, &length);

      append_original (self, result, rest.start, get_edit (self, i)->range.start);
      g_string_append_len (result, (const char *) new_text, length);
      rest.start = get_edit (self, i)->range.end;
    }
  append_original (self, result, rest.start, rest.end);
  return g_string_free_to_bytes (result);
}

gboolean
search_edits_check_guess (SearchEdits *self, SearchFile *file, GError **error)
{
  SearchGuess *guess = search_file_get_guess (file);
  g_autoptr (GBytes) whole = guess != NULL ? search_text_get_bytes (self->text, NULL) : NULL;
  SearchGuard guard = { 0 };
  guint64 done = 0;

  for (gsize i = 0; whole != NULL && i < self->edits->len; i++)
    {
      const guint8 *bytes = g_bytes_get_data (whole, NULL);
      SearchRange range = g_array_index (self->edits, Edit, i).range;
      gsize new_length;
      const guint8 *new_text = search_edits_get_new_text (self, i, &new_length);

      search_guard_pass (&guard, bytes + done, range.start - done);
      if (!search_guard_check (&guard, guess, bytes + range.start, range.end - range.start,
                               new_text, new_length, error))
        return FALSE;
      done = range.end;
    }
  return TRUE;
}
