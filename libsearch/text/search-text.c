#include "config.h"

#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "libsearch/search-tables-private.h"
#include "search-count-private.h"
#include "search-text-private.h"
#include "search-utf8-private.h"

/* Many short stretches, since a text's language may change from part to part. */
#define N_STRETCHES 64
#define STRETCH_LENGTH ((gsize) 128)
#define SAMPLE_LENGTH (N_STRETCHES * STRETCH_LENGTH)

#define TALLY_PIECE_LENGTH 16384

/**
 * SearchText:
 *
 * Text that never changes, to be searched.
 *
 * It is UTF-8 that need not be valid: NUL is an ordinary character, and so is each stray byte.
 * Lines end at LF, CRLF or a lone CR. Bytes, characters and lines count from 0.
 *
 * Making one costs the same whatever its length. Positions and frequencies are worked out when
 * first asked for, and kept. Any number of threads may use a text at once.
 */
struct _SearchText
{
  GObject parent_instance;

  GBytes *bytes; /* NULL for a text in chunks. */
  const guint8 *flat;
  guint64 length;

  /* Threads that race to make one of these each make it, so that none waits for another. */
  _Atomic gpointer rope;
  _Atomic gpointer frequencies;
  _Atomic gpointer sample;

  pthread_mutex_t derived_lock;
  GData *derived;

  atomic_uint n_releases;
};

static SearchRange *
range_copy (const SearchRange *range)
{
  return g_memdup2 (range, sizeof *range);
}

G_DEFINE_BOXED_TYPE (SearchRange, search_range, range_copy, g_free)

/**
 * search_range_new:
 * @start: the offset of the first byte
 * @end: the offset just past the last byte
 *
 * Makes a range, for language bindings. In C, one on the stack will do.
 *
 * Returns: (transfer full): the range; free it with `g_free()`
 */
SearchRange *
search_range_new (guint64 start, guint64 end)
{
  return range_copy (&(SearchRange){ start, end });
}

G_DEFINE_FINAL_TYPE (SearchText, search_text, G_TYPE_OBJECT)

static void
search_text_finalize (GObject *object)
{
  SearchText *self = SEARCH_TEXT (object);

  (void) atomic_load_explicit (&self->n_releases, memory_order_acquire);
  g_datalist_clear (&self->derived);
  pthread_mutex_destroy (&self->derived_lock);
  g_free (self->sample);
  g_free (self->frequencies);
  search_rope_unref (self->rope);
  g_bytes_unref (self->bytes);

  G_OBJECT_CLASS (search_text_parent_class)->finalize (object);
}

static void
search_text_class_init (SearchTextClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_text_finalize;
}

static void
search_text_init (SearchText *self)
{
  pthread_mutex_init (&self->derived_lock, NULL);
  self->flat = (const guint8 *) "";
}

/**
 * search_text_new:
 * @bytes: the text
 *
 * Wraps @bytes without copying or reading them.
 *
 * Returns: (transfer full): a new text
 */
SearchText *
search_text_new (GBytes *bytes)
{
  SearchText *self;

  g_return_val_if_fail (bytes != NULL, NULL);

  self = g_object_new (SEARCH_TYPE_TEXT, NULL);
  self->bytes = g_bytes_ref (bytes);
  self->length = g_bytes_get_size (bytes);
  if (self->length > 0)
    self->flat = g_bytes_get_data (bytes, NULL);
  return self;
}

/**
 * search_text_new_from_string:
 * @string: the text
 *
 * Makes a text from a copy of @string.
 *
 * Returns: (transfer full): a new text
 */
SearchText *
search_text_new_from_string (const char *string)
{
  g_autoptr (GBytes) bytes = NULL;

  g_return_val_if_fail (string != NULL, NULL);

  bytes = g_bytes_new (string, strlen (string));
  return search_text_new (bytes);
}

void
search_text_borrow (SearchText *self, const guint8 *bytes, gsize length)
{
  if (self->derived != NULL)
    g_datalist_clear (&self->derived);
  if (self->sample != NULL || self->frequencies != NULL || self->rope != NULL)
    {
      g_free (atomic_exchange (&self->sample, NULL));
      g_free (atomic_exchange (&self->frequencies, NULL));
      search_rope_unref (atomic_exchange (&self->rope, NULL));
    }
  g_bytes_unref (self->bytes);
  self->bytes = bytes != NULL ? g_bytes_new_static (bytes, length) : NULL;
  self->flat = length > 0 ? bytes : (const guint8 *) "";
  self->length = length;
}

SearchText *
search_text_new_from_rope (SearchRope *rope)
{
  SearchText *self = g_object_new (SEARCH_TYPE_TEXT, NULL);

  if (rope != NULL)
    {
      self->flat = NULL;
      self->length = search_rope_get_size (rope, SEARCH_UNIT_BYTES);
      self->rope = search_rope_ref (rope);
    }
  return self;
}

void
search_text_release (SearchText *self)
{
  atomic_fetch_add_explicit (&self->n_releases, 1, memory_order_release);
  g_object_unref (self);
}

/**
 * search_text_get_length:
 * @self: a text
 *
 * Gets the length.
 *
 * Returns: the number of bytes
 */
guint64
search_text_get_length (SearchText *self)
{
  g_return_val_if_fail (SEARCH_IS_TEXT (self), 0);

  return self->length;
}

const guint8 *
search_text_peek_flat (SearchText *self)
{
  return self->flat;
}

void
search_text_copy (SearchText *self, guint64 offset, gsize length, guint8 *destination)
{
  g_assert (offset <= self->length && length <= self->length - offset);

  if (self->flat == NULL)
    search_rope_copy (self->rope, offset, length, destination);
  else if (length > 0)
    memcpy (destination, self->flat + offset, length);
}

/**
 * search_text_get_bytes:
 * @self: a text
 * @range: (nullable): a range inside the text, or `NULL` for all of it
 *
 * Gets some of the text in one piece. Only a snapshot of an edited document has to copy it.
 *
 * Returns: (transfer full): the bytes, with no NUL added
 */
GBytes *
search_text_get_bytes (SearchText *self, const SearchRange *range)
{
  guint64 start, length;
  guint8 *copy;

  g_return_val_if_fail (SEARCH_IS_TEXT (self), NULL);
  g_return_val_if_fail (range == NULL || (range->start <= range->end && range->end <= self->length),
                        NULL);

  start = range != NULL ? range->start : 0;
  length = range != NULL ? range->end - start : self->length;
  if (self->bytes != NULL)
    return g_bytes_new_from_bytes (self->bytes, start, length);

  copy = g_malloc (length);
  search_text_copy (self, start, length, copy);
  return g_bytes_new_take (copy, length);
}

/* Keeps `made` in the slot, unless another thread was first. */
static gpointer
publish (_Atomic gpointer *slot, gpointer made, GDestroyNotify free_made)
{
  gpointer first = NULL;

  if (atomic_compare_exchange_strong (slot, &first, made))
    return made;
  free_made (made);
  return first;
}

static void
add_frequencies (guint64 *frequencies, const guint8 *bytes, gsize length)
{
  /* With one table, a run of one byte would wait on its own last increment. */
  guint16 tables[4][256] = { 0 };
  gsize at = 0;

  G_STATIC_ASSERT (MAX (TALLY_PIECE_LENGTH, SAMPLE_LENGTH) <= G_MAXUINT16);

  for (; at + 4 <= length; at += 4)
    {
      tables[0][bytes[at]]++;
      tables[1][bytes[at + 1]]++;
      tables[2][bytes[at + 2]]++;
      tables[3][bytes[at + 3]]++;
    }
  for (; at < length; at++)
    tables[0][bytes[at]]++;
  for (guint byte = 0; byte < 256; byte++)
    frequencies[byte] +=
        (guint16) (tables[0][byte] + tables[1][byte] + tables[2][byte] + tables[3][byte]);
}

/**
 * search_text_get_frequencies:
 * @self: a text
 *
 * Counts each byte value. The first call reads the whole text.
 *
 * Returns: (array fixed-size=256) (transfer none): how often each value occurs
 */
const guint64 *
search_text_get_frequencies (SearchText *self)
{
  guint8 piece[TALLY_PIECE_LENGTH];
  guint64 *frequencies;

  g_return_val_if_fail (SEARCH_IS_TEXT (self), NULL);

  if (self->frequencies != NULL)
    return self->frequencies;

  frequencies = g_new0 (guint64, 256);
  for (guint64 offset = 0; offset < self->length; offset += sizeof piece)
    {
      gsize length = MIN (sizeof piece, self->length - offset);

      search_text_copy (self, offset, length, piece);
      add_frequencies (frequencies, piece, length);
    }
  return publish (&self->frequencies, frequencies, g_free);
}

/* Copies the whole characters of one stretch, and returns their length. */
static gsize
copy_stretch (SearchText *self, guint index, guint8 *destination)
{
  guint8 stretch[STRETCH_LENGTH];
  guint64 share = self->length / N_STRETCHES;
  /* Uneven steps, so that a text of fixed-length records does not show the same field each time. */
  guint64 jitter = (index * G_GUINT64_CONSTANT (2654435761)) % (share - STRETCH_LENGTH + 1);
  gsize start = 0, end;

  search_text_copy (self, index * share + jitter, sizeof stretch, stretch);
  while (start < SEARCH_UTF8_MAX_LENGTH - 1 && search_utf8_is_continuation (stretch[start]))
    start++;
  end = search_find_cut (stretch, sizeof stretch, sizeof stretch - SEARCH_UTF8_MAX_LENGTH);
  memcpy (destination, stretch + start, end - start);
  return end - start;
}

const SearchSample *
search_text_get_sample (SearchText *self)
{
  SearchSample *sample;
  guint8 *bytes;

  if (self->sample != NULL)
    return self->sample;

  sample = g_malloc (sizeof *sample + MIN (self->length, SAMPLE_LENGTH));
  bytes = (guint8 *) (sample + 1);
  *sample = (SearchSample){ .bytes = bytes };

  if (self->length <= SAMPLE_LENGTH)
    {
      sample->length = self->length;
      search_text_copy (self, 0, self->length, bytes);
    }
  else
    for (guint i = 0; i < N_STRETCHES; i++)
      sample->length += copy_stretch (self, i, bytes + sample->length);

  add_frequencies (sample->frequencies, bytes, sample->length);
  return publish (&self->sample, sample, g_free);
}

gconstpointer
search_text_get_derived (SearchText *self,
                         const char *key,
                         SearchDeriveFunc derive,
                         gpointer user_data,
                         GDestroyNotify free_derived,
                         GError **error)
{
  GQuark quark = search_get_quark (key);
  gpointer derived;

  pthread_mutex_lock (&self->derived_lock);
  derived = g_datalist_id_get_data (&self->derived, quark);
  if (derived == NULL)
    {
      derived = derive (self, user_data, error);
      if (derived != NULL)
        g_datalist_id_set_data_full (&self->derived, quark, derived, free_derived);
    }
  pthread_mutex_unlock (&self->derived_lock);
  return derived;
}

SearchRope *
search_text_get_rope (SearchText *self)
{
  if (self->rope != NULL || self->length == 0)
    return self->rope;

  return publish (&self->rope, search_rope_new (self->bytes, SEARCH_ROPE_CHUNK_SIZE),
                  (GDestroyNotify) search_rope_unref);
}

/**
 * search_text_get_n_chars:
 * @self: a text
 *
 * Counts the characters. The first call about characters or lines reads the whole text; later
 * ones, and all on a document's snapshot, take logarithmic time.
 *
 * Returns: the number of characters
 */
guint64
search_text_get_n_chars (SearchText *self)
{
  g_return_val_if_fail (SEARCH_IS_TEXT (self), 0);

  return search_rope_get_size (search_text_get_rope (self), SEARCH_UNIT_CHARS);
}

/**
 * search_text_get_n_lines:
 * @self: a text
 *
 * Counts the lines as an editor shows them: an empty one follows a final line end.
 *
 * Returns: one more than the number of line ends
 */
guint64
search_text_get_n_lines (SearchText *self)
{
  g_return_val_if_fail (SEARCH_IS_TEXT (self), 0);

  return search_rope_get_size (search_text_get_rope (self), SEARCH_UNIT_LINE_ENDS) + 1;
}

/**
 * search_text_byte_to_char:
 * @self: a text
 * @byte_offset: an offset in bytes; any beyond the end means the end
 *
 * Finds the character that holds a byte.
 *
 * Returns: its offset in characters
 */
guint64
search_text_byte_to_char (SearchText *self, guint64 byte_offset)
{
  g_return_val_if_fail (SEARCH_IS_TEXT (self), 0);

  return search_rope_count_before (search_text_get_rope (self), SEARCH_UNIT_CHARS, byte_offset);
}

/**
 * search_text_char_to_byte:
 * @self: a text
 * @char_offset: an offset in characters; any beyond the end means the end
 *
 * Finds where a character starts.
 *
 * Returns: its offset in bytes
 */
guint64
search_text_char_to_byte (SearchText *self, guint64 char_offset)
{
  g_return_val_if_fail (SEARCH_IS_TEXT (self), 0);

  return search_rope_skip (search_text_get_rope (self), SEARCH_UNIT_CHARS, char_offset);
}

/**
 * search_text_byte_to_line:
 * @self: a text
 * @byte_offset: an offset in bytes; any beyond the end means the end
 *
 * Finds the line that holds a byte. A line end belongs to the line that it ends.
 *
 * Returns: the line, from 0
 */
guint64
search_text_byte_to_line (SearchText *self, guint64 byte_offset)
{
  g_return_val_if_fail (SEARCH_IS_TEXT (self), 0);

  return search_rope_count_before (search_text_get_rope (self), SEARCH_UNIT_LINE_ENDS, byte_offset);
}

/**
 * search_text_get_line_range:
 * @self: a text
 * @line: a line, from 0
 * @range: (out caller-allocates): its bytes, without its line end
 *
 * Finds a line. Any beyond the last is an empty range at the end of the text.
 */
void
search_text_get_line_range (SearchText *self, guint64 line, SearchRange *range)
{
  SearchRope *rope;
  guint8 last[2] = { 0 };
  gsize n_last;

  g_return_if_fail (SEARCH_IS_TEXT (self));
  g_return_if_fail (range != NULL);

  rope = search_text_get_rope (self);
  range->start = search_rope_skip (rope, SEARCH_UNIT_LINE_ENDS, line);
  range->end = self->length;
  if (line >= search_rope_get_size (rope, SEARCH_UNIT_LINE_ENDS))
    return;

  range->end = search_rope_skip (rope, SEARCH_UNIT_LINE_ENDS, line + 1);
  n_last = MIN (sizeof last, range->end - range->start);
  search_text_copy (self, range->end - n_last, n_last, last);
  range->end -= last[0] == '\r' && last[1] == '\n' ? 2 : 1;
}
