/* Folding a stretch: a vector at a time where lengths do not change, else unit by unit. */

#include "search-fold-private.h"

#include <string.h>

#define YPOGEGRAMMENI 0x0345
#define CLASS_ABOVE 230
#define MAX_UNIT_BYTES ((gsize) SEARCH_MAX_UNIT_FOLD * SEARCH_UTF8_MAX_LENGTH)

typedef guint8 Bytes16 __attribute__ ((vector_size (16)));
typedef guint64 Words2 __attribute__ ((vector_size (16)));

SearchFolding
search_folding_for_options (SearchOptions options)
{
  SearchFolding folding = { .line_ends = (options & SEARCH_OPTION_ANY_LINE_END) != 0 };

  if (options & SEARCH_OPTION_FULL_CASE)
    folding.traits |= SEARCH_TRAIT_FULL_FOLDS;
  else if (options & SEARCH_OPTION_IGNORE_CASE)
    folding.traits |= SEARCH_TRAIT_SIMPLE_FOLDS;
  if (options & (SEARCH_OPTION_CANONICAL | SEARCH_OPTION_IGNORE_ACCENTS | SEARCH_OPTION_LOOSE))
    folding.traits |= SEARCH_TRAIT_DECOMPOSES;
  if (options & SEARCH_OPTION_IGNORE_ACCENTS)
    folding.traits |= SEARCH_TRAIT_ACCENT | SEARCH_TRAIT_STROKED;
  if (!(options & SEARCH_OPTION_LOOSE))
    return folding;

  folding.line_ends = FALSE;
  folding.traits |= SEARCH_TRAITS_WHITE | SEARCH_TRAIT_INVISIBLE | SEARCH_TRAIT_VARIANT |
                    SEARCH_TRAIT_VARIANT_NON_STARTER | SEARCH_TRAIT_VARIANT_COMPOSES_BACKWARDS;
  if (search_folding_ignores_case (folding))
    folding.traits |= SEARCH_TRAIT_TURKISH_I;
  if (options & SEARCH_OPTION_IGNORE_ACCENTS)
    folding.traits |= SEARCH_TRAIT_VARIANT_ACCENT;
  return folding;
}

static guint
copy_expansion (guint index, gunichar *characters)
{
  guint length = search_character_expansions[index];

  for (guint i = 0; i < length; i++)
    characters[i] = search_character_expansions[index + 1 + i];
  return length;
}

static inline guint
fold_part (SearchFolding folding, gunichar character, gunichar *folded)
{
  const SearchCharacter *record = search_character_get (character);
  guint traits = record->traits & folding.traits;

  if (traits & SEARCH_TRAITS_DROPPED)
    return 0;
  if (traits & (SEARCH_TRAITS_WHITE | SEARCH_TRAIT_TURKISH_I))
    {
      *folded = (traits & SEARCH_TRAIT_TURKISH_I) ? 'i' : ' ';
      return 1;
    }
  if (traits & SEARCH_TRAIT_STROKED)
    {
      character = record->unstroked;
      record = search_character_get (character);
      traits = record->traits & folding.traits;
    }
  if ((traits & SEARCH_TRAIT_FULL_FOLDS) && record->full_fold != 0)
    return copy_expansion (record->full_fold, folded);

  /* This mark folds to the letter iota, but only full folding makes ᾳ equal to αι. */
  if (character == YPOGEGRAMMENI && search_folding_decomposes (folding))
    traits &= ~SEARCH_TRAIT_SIMPLE_FOLDS;

  if (traits & (SEARCH_TRAIT_SIMPLE_FOLDS | SEARCH_TRAIT_FULL_FOLDS))
    character += record->simple_fold_delta;
  *folded = character;
  return 1;
}

guint
search_fold_unit (SearchFolding folding, gunichar unit, gunichar *folded)
{
  const SearchCharacter *record = search_character_get (unit);
  guint traits = record->traits & folding.traits;
  guint expansion = (traits & SEARCH_TRAIT_VARIANT) ? record->plain_form : record->decomposition;
  gunichar parts[SEARCH_MAX_UNIT_FOLD];
  guint n_parts;
  guint length = 0;

  if (!(traits & (SEARCH_TRAIT_DECOMPOSES | SEARCH_TRAIT_VARIANT)) ||
      (traits & SEARCH_TRAIT_TURKISH_I))
    return fold_part (folding, unit, folded);

  n_parts = expansion != 0 ? copy_expansion (expansion, parts)
                           : g_unichar_fully_decompose (unit, FALSE, parts, G_N_ELEMENTS (parts));
  for (guint i = 0; i < n_parts; i++)
    length += fold_part (folding, parts[i], folded + length);
  return length;
}

/* Marks that canonical order would put before or after the dot may stand between. */
gboolean
search_fold_is_after_i (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  for (guint n_passed = 0; n_passed < SEARCH_MAX_MARK_RUN && at > text.start; n_passed++)
    {
      gunichar folded[SEARCH_MAX_UNIT_FOLD];
      gunichar unit;

      at -= search_utf8_decode_before (text.start, at, &unit);
      for (guint i = search_fold_unit (folding, unit, folded); i-- > 0;)
        {
          guint combining_class = search_character_get_class (folded[i]);

          if (combining_class == 0)
            return folded[i] == 'i' || folded[i] == 'I';
          if (combining_class == CLASS_ABOVE && folded[i] != SEARCH_DOT_ABOVE)
            return FALSE;
        }
    }
  return FALSE;
}

const guint8 *
search_fold_skip_blank (SearchFolding folding, const guint8 *at, const guint8 *end)
{
  guint blank = folding.traits & (SEARCH_TRAITS_WHITE | SEARCH_TRAITS_DROPPED);

  while (at < end)
    {
      gunichar character;
      guint length = search_utf8_decode (at, end, &character);

      if (!search_character_has (character, blank))
        break;
      at += length;
      while (length == 1 && at < end && *at == character)
        at++;
    }
  return at;
}

void
search_folded_clear (SearchFolded *self)
{
  g_free (self->bytes);
  g_free (self->changes);
}

static void
reserve (SearchFolded *self, gsize room)
{
  if (self->capacity - self->length >= room)
    return;
  self->capacity = MAX (self->capacity * 2, self->length + room);
  self->bytes = g_realloc (self->bytes, self->capacity);
}

static void
add_change (SearchFolded *self, gsize folded_start, gsize original_end)
{
  if (self->n_changes > 0 && self->changes[self->n_changes - 1].folded_end == self->length)
    {
      self->changes[self->n_changes - 1].original_end = original_end;
      return;
    }
  if (self->n_changes == self->changes_capacity)
    {
      self->changes_capacity = MAX (self->changes_capacity * 2, 16);
      self->changes = g_renew (SearchFoldChange, self->changes, self->changes_capacity);
    }
  self->changes[self->n_changes++] = (SearchFoldChange){ folded_start, self->length, original_end };
}

/* Whether the run of marks that holds `at` is short enough to be put in order. */
static gboolean
is_run_short (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  guint n_marks = 0;
  gunichar character;

  for (const guint8 *back = at; back > text.start && n_marks <= SEARCH_MAX_MARK_RUN; n_marks++)
    {
      back -= search_utf8_decode_before (text.start, back, &character);
      if (!search_folding_is_mark (folding, character))
        break;
    }
  for (; at < text.end && n_marks <= SEARCH_MAX_MARK_RUN; n_marks++)
    {
      at += search_utf8_decode (at, text.end, &character);
      if (!search_folding_is_mark (folding, character))
        break;
    }
  return n_marks <= SEARCH_MAX_MARK_RUN;
}

/* Where a mark of this class goes: before those at the end that have a higher one. */
static gsize
find_place_of_mark (const SearchFolded *self, guint combining_class)
{
  gsize place = self->length;

  while (place > 0)
    {
      gunichar before;
      guint length = search_utf8_decode_before (self->bytes, self->bytes + place, &before);

      if (search_character_get_class (before) <= combining_class)
        break;
      place -= length;
    }
  return place;
}

static gboolean
follows_higher_mark (const SearchFolded *self, guint combining_class)
{
  gunichar before;

  if (self->length == 0)
    return FALSE;
  search_utf8_decode_before (self->bytes, self->bytes + self->length, &before);
  return search_character_get_class (before) > combining_class;
}

static gboolean
ends_in_white (const SearchFolded *self, SearchFolding folding)
{
  return search_folding_is_loose (folding) && self->length > 0 &&
         self->bytes[self->length - 1] == ' ';
}

static void
append_unit (
    SearchFolded *self, SearchFolding folding, SearchSpan text, const guint8 *at, gunichar unit)
{
  gunichar characters[SEARCH_MAX_UNIT_FOLD];
  guint n_characters = search_fold_unit (folding, unit, characters);

  if ((ends_in_white (self, folding) && search_folding_is_white (folding, unit)) ||
      search_fold_is_dot_of_i (folding, text, at, unit))
    return;
  for (guint i = 0; i < n_characters; i++)
    {
      guint combining_class = search_character_get_class (characters[i]);
      guint8 encoded[SEARCH_UTF8_MAX_LENGTH];
      guint length = search_fold_encode (characters[i], self->bytes + self->length);

      if (combining_class != 0 && search_folding_decomposes (folding) &&
          follows_higher_mark (self, combining_class) && is_run_short (folding, text, at))
        {
          gsize place = find_place_of_mark (self, combining_class);

          memcpy (encoded, self->bytes + self->length, length);
          memmove (self->bytes + place + length, self->bytes + place, self->length - place);
          memcpy (self->bytes + place, encoded, length);
        }
      self->length += length;
    }
}

static inline Bytes16
find_white (Bytes16 bytes)
{
  return (Bytes16) ((bytes == ' ') | (bytes - '\t' <= '\r' - '\t'));
}

/* Folds up to 16 bytes at a time, for as long as they are ASCII that keeps its length. Returns how
 * many it did, and may write up to 16 more. */
static gsize
fold_ascii (SearchFolding folding, const guint8 *from, gsize length, guint8 *folded)
{
  guint8 case_bit = search_folding_ignores_case (folding) ? 0x20 : 0;
  guint8 special = folding.line_ends ? '\r' : 0x80;
  gboolean is_loose = search_folding_is_loose (folding);
  gsize n = 0;

  /* Where line ends are not white, it is a letter or two that are folded. */
  if (is_loose && !(folding.traits & SEARCH_TRAIT_LINE_END))
    return 0;

  for (; n + sizeof (Bytes16) < length; n += sizeof (Bytes16))
    {
      Bytes16 bytes;
      Words2 stops;

      memcpy (&bytes, from + n, sizeof bytes);
      stops = (Words2) ((bytes >= 0x80) | (bytes == special));
      if (is_loose)
        {
          Bytes16 white = find_white (bytes);
          Bytes16 next;

          memcpy (&next, from + n + 1, sizeof next);
          stops |= (Words2) (white & find_white (next));
          bytes = (bytes & ~white) | (white & ' ');
        }
      bytes |= (Bytes16) (bytes - 'A' < 26) & case_bit;
      memcpy (folded + n, &bytes, sizeof bytes);
      if ((stops[0] | stops[1]) != 0)
        return n + (stops[0] != 0 ? __builtin_ctzll (GUINT64_TO_LE (stops[0])) / 8
                                  : 8 + __builtin_ctzll (GUINT64_TO_LE (stops[1])) / 8);
    }
  return n;
}

/* Folds the characters that stay one character of the same length, which in any script is nearly
 * all. Returns how many bytes it did. */
static gsize
fold_in_place (SearchFolding folding, const guint8 *from, const guint8 *to, guint8 *folded)
{
  guint hard_traits = (folding.traits | SEARCH_TRAIT_NON_STARTER) & ~SEARCH_TRAIT_SIMPLE_FOLDS;
  gint32 case_mask = search_folding_ignores_case (folding) ? -1 : 0;
  const guint8 *at = from;

  while (to - at > SEARCH_UTF8_MAX_LENGTH && (*at != '\r' || !folding.line_ends))
    {
      const SearchCharacter *record;
      gunichar character;
      gsize length = 0;

      /* One space between the words of another script is not worth a vector. */
      if ((at[0] | at[1]) < 0x80)
        length = fold_ascii (folding, at, to - at, folded + (at - from));
      if (length == 0)
        {
          length = search_utf8_decode (at, to, &character);
          record = search_character_get (character);
          character += record->simple_fold_delta & case_mask;
          if ((record->traits & hard_traits) != 0 ||
              search_fold_encode (character, folded + (at - from)) != length)
            break;
        }
      at += length;
    }
  return at - from;
}

void
search_fold (SearchFolding folding,
             SearchSpan text,
             const guint8 *from,
             const guint8 *to,
             SearchFolded *folded)
{
  folded->length = 0;
  folded->n_changes = 0;
  reserve (folded, MAX_UNIT_BYTES);

  for (const guint8 *at = from; at < to;)
    {
      gsize length;
      gsize start;
      gunichar unit;

      reserve (folded, to - at + MAX_UNIT_BYTES);
      length = fold_in_place (folding, at, to, folded->bytes + folded->length);
      at += length;
      start = folded->length += length;
      if (at == to)
        break;

      length = search_fold_read_unit (folding, at, text.end, &unit);
      append_unit (folded, folding, text, at, unit);
      if (ends_in_white (folded, folding) && at + length < to)
        length = search_fold_skip_blank (folding, at + length, to) - at;
      at += length;
      if (folded->length - start != length)
        add_change (folded, start, at - from);
    }
}

gboolean
search_folded_map_back (const SearchFolded *self, gsize offset, gsize *original)
{
  gsize low = 0;
  gsize high = self->n_changes;

  /* Counts the changes that end at or before the offset. */
  while (low < high)
    {
      gsize middle = low + (high - low) / 2;

      if (self->changes[middle].folded_end <= offset)
        low = middle + 1;
      else
        high = middle;
    }

  *original = offset;
  if (low > 0)
    *original += self->changes[low - 1].original_end - self->changes[low - 1].folded_end;
  return low == self->n_changes || self->changes[low].folded_start >= offset;
}
