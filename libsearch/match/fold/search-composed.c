/* Builds the composed copy a letter at a time, noting each change so that offsets map back. */

#include "search-composed-private.h"

#include "search-cut-private.h"

#include <string.h>

typedef guint8 Bytes16 __attribute__ ((vector_size (16)));
typedef guint64 Words2 __attribute__ ((vector_size (16)));

/* The text between two neighbouring cuts, where it came out different. */
typedef struct
{
  gsize start;
  gsize end;
  gsize original_end;
} Change;

SearchFolding
search_folding_for_rules (SearchOptions options)
{
  SearchFolding folding = search_folding_for_options (options & ~SEARCH_OPTION_ANY_LINE_END);

  if (!(options & SEARCH_OPTION_APPROXIMATE))
    return search_folding_for_options (SEARCH_OPTION_NONE);
  folding.traits &= ~(SEARCH_TRAIT_SIMPLE_FOLDS | SEARCH_TRAIT_LINE_END);
  return folding;
}

void
search_composed_init (SearchComposed *self, SearchFolding folding)
{
  *self =
      (SearchComposed){ folding, g_string_new (NULL), g_array_new (FALSE, FALSE, sizeof (Change)) };
}

void
search_composed_clear (SearchComposed *self)
{
  g_string_free (self->bytes, TRUE);
  g_array_unref (self->changes);
  search_folded_clear (&self->folded);
}

static gboolean
may_change (SearchFolding folding, gunichar character)
{
  return !search_is_hangul_syllable (character) &&
         (search_character_has (character, folding.traits) ||
          (search_folding_decomposes (folding) && search_folding_joins (folding, character)));
}

/* Counts the bytes, up to 16, before one that starts a character worth a look. Composition alone
 * changes nothing below U+0300, in Cyrillic proper, or among the unified ideographs. */
static guint
count_plain_bytes (SearchFolding folding, const guint8 *at)
{
  Bytes16 bytes;
  Words2 stops;

  memcpy (&bytes, at, sizeof bytes);
  if (folding.traits == SEARCH_TRAIT_DECOMPOSES)
    stops =
        (Words2) ((bytes >= SEARCH_FIRST_JOINING_LEAD) & (bytes - 0xD0 > 1) & (bytes - 0xE4 > 5));
  else
    stops = (Words2) (bytes >= 0xC0);
  if (search_folding_is_loose (folding))
    {
      Bytes16 next;

      memcpy (&next, at + 1, sizeof next);
      stops |= (Words2) ((bytes < ' ') | ((bytes == ' ') & (next == ' ')));
    }

  if (stops[0] != 0)
    return __builtin_ctzll (GUINT64_FROM_LE (stops[0])) / 8;
  return stops[1] != 0 ? 8 + __builtin_ctzll (GUINT64_FROM_LE (stops[1])) / 8 : 16;
}

static const guint8 *
skip_unchanged (SearchFolding folding, const guint8 *at, const guint8 *end)
{
  while (at < end)
    {
      guint length = end - at > 16 ? count_plain_bytes (folding, at) : 0;
      gunichar character;

      if (length == 0)
        {
          length = search_utf8_decode (at, end, &character);
          if (character == ' '
                  ? search_folding_is_loose (folding) && end - at > 1 && at[1] == ' '
                  : (character >= 0x80 || character < ' ') && may_change (folding, character))
            break;
        }
      at += length;
    }
  return at;
}

/* Canonical composition, in place. Returns the new length. */
static gsize
compose (gunichar *characters, gsize length)
{
  gsize letter = 0;
  gsize n_kept = MIN (length, 1);

  for (gsize i = 1; i < length; i++)
    {
      guint combining_class = search_character_get_class (characters[i]);
      gboolean is_blocked = n_kept > letter + 1 &&
                            search_character_get_class (characters[n_kept - 1]) >= combining_class;
      gunichar composed;

      if (!is_blocked && g_unichar_compose (characters[letter], characters[i], &composed))
        {
          characters[letter] = composed;
          continue;
        }
      if (combining_class == 0)
        letter = n_kept;
      characters[n_kept++] = characters[i];
    }
  return n_kept;
}

static void
append_folded (SearchComposed *self)
{
  const char *at = (const char *) self->folded.bytes;
  const char *end = at + self->folded.length;
  gunichar few[SEARCH_MAX_UNIT_FOLD];
  g_autofree gunichar *many =
      self->folded.length > G_N_ELEMENTS (few) ? g_new (gunichar, self->folded.length) : NULL;
  gunichar *characters = many != NULL ? many : few;
  gsize length = 0;

  for (; at < end; at = g_utf8_next_char (at))
    characters[length++] = g_utf8_get_char (at);
  if (search_folding_decomposes (self->folding))
    length = compose (characters, length);

  for (gsize i = 0; i < length; i++)
    if (search_utf8_is_stray (characters[i]))
      g_string_append_c (self->bytes, characters[i] - SEARCH_UTF8_STRAY);
    else
      g_string_append_unichar (self->bytes, characters[i]);
}

static void
append_letter (SearchComposed *self, SearchSpan text, const guint8 *from, const guint8 *to)
{
  gsize start = self->bytes->len;
  gsize length = to - from;

  search_fold (self->folding, text, from, to, &self->folded);
  append_folded (self);
  self->original_length += length;
  if (self->bytes->len - start != length || memcmp (self->bytes->str + start, from, length) != 0)
    g_array_append_vals (self->changes, &(Change){ start, self->bytes->len, self->original_length },
                         1);
}

static void
lower_ascii (char *text, gsize length)
{
  for (guint8 *at = (guint8 *) text; at < (guint8 *) text + length; at++)
    *at |= (guint8) (*at - 'A') < 26 ? 0x20 : 0;
}

static gboolean
ends_in_white (const SearchComposed *self)
{
  return search_folding_is_loose (self->folding) && self->bytes->len > 0 &&
         self->bytes->str[self->bytes->len - 1] == ' ';
}

/* Passes over the rest of a run of white space, and returns its end. */
static const guint8 *
drop_blank (SearchComposed *self, const guint8 *from, const guint8 *to)
{
  const guint8 *end = search_fold_skip_blank (self->folding, from, to);
  gsize length = self->bytes->len;

  self->original_length += end - from;
  if (end > from)
    g_array_append_vals (self->changes, &(Change){ length, length, self->original_length }, 1);
  return end;
}

static const guint8 *
find_letter_end (SearchFolding folding, SearchSpan text, const guint8 *at, const guint8 *to)
{
  gunichar character;
  gunichar next = 0;

  /* Each cut among invisible characters is slow to tell, so they go together. */
  do
    {
      at += search_utf8_decode (at, to, &character);
      if (at < to)
        search_utf8_decode (at, to, &next);
    }
  while (at < to &&
         ((search_folding_drops (folding, character) && search_folding_drops (folding, next)) ||
          !search_is_cut_after_letter (folding, text, at)));
  return at;
}

gsize
search_composed_append (SearchComposed *self, SearchSpan text, const guint8 *from, const guint8 *to)
{
  while (from < to)
    {
      const guint8 *start;
      gunichar character;

      if (ends_in_white (self))
        from = drop_blank (self, from, to);
      start = skip_unchanged (self->folding, from, to);
      if (from < start && start < to && !search_is_cut (self->folding, text, start))
        start -= search_utf8_decode_before (from, start, &character);

      g_string_append_len (self->bytes, (const char *) from, start - from);
      if (search_folding_ignores_case (self->folding))
        lower_ascii (self->bytes->str + self->bytes->len - (start - from), start - from);
      self->original_length += start - from;
      from = ends_in_white (self) ? drop_blank (self, start, to) : start;
      if (from == start && start < to)
        {
          from = find_letter_end (self->folding, text, start, to);
          append_letter (self, text, start, from);
        }
    }
  return self->bytes->len;
}

gboolean
search_composed_map_back (const SearchComposed *self, gsize offset, gsize *original)
{
  const Change *changes = (const Change *) (gconstpointer) self->changes->data;
  gsize n_before = 0;

  for (gsize step = (gsize) 1 << g_bit_storage (self->changes->len); step > 0; step /= 2)
    if (n_before + step <= self->changes->len && changes[n_before + step - 1].end <= offset)
      n_before += step;

  if (n_before < self->changes->len && changes[n_before].start < offset)
    {
      *original = changes[n_before].original_end;
      return FALSE;
    }
  *original = offset;
  if (n_before > 0)
    *original += changes[n_before - 1].original_end - changes[n_before - 1].end;
  return TRUE;
}
