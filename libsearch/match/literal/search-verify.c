/* Verifying walks back from the candidate to where the needle would start, then compares forwards. */

#include "search-verify-private.h"

#define EVERY_BYTE(byte) (G_GUINT64_CONSTANT (0x0101010101010101) * (byte))

gboolean
search_needle_is_plain (SearchFolding folding, const SearchPluginPattern *needle)
{
  const guint8 *end = needle->bytes + needle->length;
  guint joining = SEARCH_TRAIT_NON_STARTER | SEARCH_TRAIT_COMPOSES_BACKWARDS;

  for (const guint8 *at = needle->bytes; at < end;)
    {
      gunichar character;

      at += search_utf8_decode (at, end, &character);
      if (search_utf8_is_stray (character) ||
          (search_folding_decomposes (folding) && search_character_has (character, joining)))
        return FALSE;
      joining = search_character_get_class (character) != 0 ? SEARCH_TRAIT_NON_STARTER : 0;
    }
  return TRUE;
}

static inline gboolean
is_visible_ascii (gunichar character)
{
  return character > ' ' && character < 0x80;
}

/* A walk through a text, either way, that adds up the length of its folding. */
typedef struct
{
  SearchFolding folding;
  SearchSpan text;
  gsize length;
  gboolean is_in_white;
} Walk;

static inline void
walk_over (Walk *self, const guint8 *at, gunichar unit)
{
  gunichar characters[SEARCH_MAX_UNIT_FOLD];
  guint8 encoded[SEARCH_UTF8_MAX_LENGTH];
  guint n_characters;

  if (is_visible_ascii (unit))
    {
      self->length++;
      self->is_in_white = FALSE;
    }
  else if (search_folding_is_white (self->folding, unit))
    {
      self->length += !self->is_in_white;
      self->is_in_white = TRUE;
    }
  else if (!search_fold_is_dot_of_i (self->folding, self->text, at, unit))
    {
      n_characters = search_fold_unit (self->folding, unit, characters);
      for (guint i = 0; i < n_characters; i++)
        self->length += search_fold_encode (characters[i], encoded);
      self->is_in_white &= n_characters == 0;
    }
}

/* Moves `at` past the units that fold to `length` bytes. FALSE if none ends there. */
static gboolean
walk_forwards (SearchFolding folding, SearchSpan text, const guint8 **at, gsize length)
{
  Walk walk = { folding, text };

  while (walk.length < length && *at < text.end)
    {
      gunichar unit;
      guint unit_length = search_fold_read_unit (folding, *at, text.end, &unit);

      walk_over (&walk, *at, unit);
      *at += unit_length;
    }
  return walk.length == length;
}

/* A line end, or what is dropped or white, does not start or end a match wherever it stands. */
static gboolean
has_firm_ends (SearchFolding folding, SearchSpan spelling)
{
  gunichar last;

  search_utf8_decode_before (spelling.start, spelling.end, &last);
  return !folding.line_ends &&
         search_fold_skip_blank (folding, spelling.start, spelling.end) == spelling.start &&
         search_is_cut (folding, spelling, spelling.start) &&
         !(search_folding_is_loose (folding) &&
           (search_folding_is_white (folding, last) || search_folding_drops (folding, last)));
}

/* FALSE, with nothing changed, if the spelling needs more than a comparison. */
static gboolean
set_usual (SearchUsual *self, SearchFolding folding, SearchSpan spelling, const guint8 *anchor)
{
  gsize length = spelling.end - spelling.start;

  if (length > SEARCH_USUAL_LENGTH || !has_firm_ends (folding, spelling))
    return FALSE;

  self->length = length;
  self->anchor = anchor - spelling.start;
  memset (self->bytes, 0xFF, sizeof self->bytes);
  memset (self->free_bits, 0xFF, sizeof self->free_bits);
  for (gsize i = 0; i < length; i++)
    {
      gboolean has_cases =
          search_folding_ignores_case (folding) && (guint) (spelling.start[i] | 0x20) - 'a' < 26;

      self->free_bits[i] = has_cases ? 0x20 : 0;
      self->bytes[i] = spelling.start[i] | self->free_bits[i];
    }
  return TRUE;
}

void
search_target_init (SearchTarget *self,
                    SearchFolding folding,
                    const SearchPluginPattern *needle,
                    gsize anchor,
                    const SearchPluginPattern *typed)
{
  const guint8 *at = typed->bytes;

  *self = (SearchTarget){ needle, anchor, search_needle_is_plain (folding, needle) };
  if (typed->length > 0 && self->is_plain)
    {
      SearchSpan spelling = { typed->bytes, typed->bytes + typed->length };

      if (walk_forwards (folding, spelling, &at, anchor))
        set_usual (&self->typed, folding, spelling, at);
    }
}

static const guint8 *
find_start_of_white (SearchFolding folding, SearchSpan text, const guint8 *white, gsize *work)
{
  for (const guint8 *at = white; at > text.start; (*work)++)
    {
      gunichar character;

      at -= search_utf8_decode_before (text.start, at, &character);
      if (search_folding_is_white (folding, character))
        white = at;
      else if (!search_folding_drops (folding, character))
        break;
    }
  return white;
}

/* The start of the units before `at` that fold to the target's part before its anchor, or NULL if
 * none starts there. */
static const guint8 *
walk_backwards (SearchVerifier *self, const SearchTarget *target, const guint8 *at)
{
  Walk walk = { self->folding, self->text,
                .is_in_white = target->needle->bytes[target->anchor] == ' ' };
  const guint8 *from = at;

  while (walk.length < target->anchor && at > self->text.start)
    {
      gunichar unit = at[-1];

      at -= unit < 0x80 ? 1 : search_utf8_decode_before (self->text.start, at, &unit);
      if (unit == '\n')
        at = search_find_unit_start (self->folding, self->text, at);
      walk_over (&walk, at, unit);
    }
  self->work += from - at;
  if (walk.length != target->anchor)
    return NULL;
  return at < from && walk.is_in_white
             ? find_start_of_white (self->folding, self->text, at, &self->work)
             : at;
}

static guint64
lower_ascii (guint64 word)
{
  guint64 low_bits = word & EVERY_BYTE (0x7F);
  guint64 capitals = (low_bits + EVERY_BYTE (0x80 - 'A')) & ~(low_bits + EVERY_BYTE (0x7F - 'Z'));

  return word | (capitals & ~word & EVERY_BYTE (0x80)) >> 2;
}

/* What is folded already folds to itself, so whole characters with equal bytes need no look-up. */
static gsize
count_equal_bytes (const guint8 *text, const guint8 *needle, gsize most, gboolean ignores_case)
{
  gsize n = 0;

  for (; n + sizeof (guint64) <= most; n += sizeof (guint64))
    {
      guint64 word;
      guint64 wanted;

      memcpy (&word, text + n, sizeof word);
      memcpy (&wanted, needle + n, sizeof wanted);
      word = (ignores_case ? lower_ascii (word) : word) ^ wanted;
      if (word != 0)
        return n + __builtin_ctzll (GUINT64_TO_LE (word)) / 8;
    }
  while (n < most && (ignores_case ? lower_ascii (text[n]) : text[n]) == needle[n])
    n++;
  return n;
}

/* Moves `wanted` past the folding of the unit, if that is what stands there. */
static gboolean
take_unit (SearchFolding folding, gunichar unit, const guint8 **wanted, const guint8 *wanted_end)
{
  gunichar characters[SEARCH_MAX_UNIT_FOLD];
  guint n_characters;

  if (unit >= ' ' && unit < 0x80)
    return *(*wanted)++ ==
           (search_folding_ignores_case (folding) && unit - 'A' < 26 ? unit | 0x20 : unit);

  n_characters = search_fold_unit (folding, unit, characters);
  for (guint i = 0; i < n_characters; i++)
    {
      gunichar character;

      if (*wanted == wanted_end)
        return FALSE;
      *wanted += search_utf8_decode (*wanted, wanted_end, &character);
      if (character != characters[i])
        return FALSE;
    }
  return TRUE;
}

static gboolean
compare_plain (SearchVerifier *self, const SearchPluginPattern *needle, const guint8 **at)
{
  const guint8 *wanted = needle->bytes;
  const guint8 *wanted_end = wanted + needle->length;

  while (wanted < wanted_end)
    {
      gsize n_equal =
          count_equal_bytes (*at, wanted, MIN (wanted_end - wanted, self->text.end - *at),
                             search_folding_ignores_case (self->folding));
      gunichar unit;
      guint length;
      gboolean is_dropped;

      while (wanted + n_equal < wanted_end && search_utf8_is_continuation (wanted[n_equal]))
        n_equal--;
      wanted += n_equal;
      *at += n_equal;
      if (wanted == wanted_end)
        break;
      if (*at == self->text.end)
        return FALSE;

      length = search_fold_read_unit (self->folding, *at, self->text.end, &unit);
      is_dropped = (wanted > needle->bytes && wanted[-1] == ' ' &&
                    search_folding_is_white (self->folding, unit)) ||
                   search_fold_is_dot_of_i (self->folding, self->text, *at, unit);
      *at += length;
      if (!is_dropped && !take_unit (self->folding, unit, &wanted, wanted_end))
        return FALSE;
    }
  return TRUE;
}

static gboolean
compare_by_folding (SearchVerifier *self, const SearchPluginPattern *needle, const guint8 **at)
{
  const guint8 *start = *at;

  if (!walk_forwards (self->folding, self->text, at, needle->length))
    return FALSE;
  search_fold (self->folding, self->text, start, *at, self->scratch);
  return memcmp (self->scratch->bytes, needle->bytes, needle->length) == 0;
}

/* Whether the character that holds this byte folds to itself, ASCII's case aside, wherever it is. */
static gboolean
is_firm (const SearchVerifier *self, const guint8 *at)
{
  gunichar character;

  if (*at < 0x80)
    return is_visible_ascii (*at);
  search_utf8_decode (search_utf8_find_start (self->text.start, at, self->text.end), self->text.end,
                      &character);
  return !search_character_has (character, self->folding.traits) && character != SEARCH_DOT_ABOVE;
}

/* Most false candidates first differ from a plain needle at such a character. */
static gboolean
differs_at_a_glance (const SearchVerifier *self,
                     const SearchTarget *target,
                     const guint8 *candidate)
{
  gboolean ignores_case = search_folding_ignores_case (self->folding);
  const guint8 *wanted = target->needle->bytes + target->anchor;
  gsize n_after = MIN (MIN (target->needle->length - target->anchor, SEARCH_USUAL_LENGTH),
                       (gsize) (self->text.end - candidate));
  gsize n_before =
      MIN (MIN (target->anchor, SEARCH_USUAL_LENGTH), (gsize) (candidate - self->text.start));
  gsize n_equal = count_equal_bytes (candidate, wanted, n_after, ignores_case);

  if (n_equal < n_after && is_firm (self, candidate + n_equal))
    return TRUE;
  while (n_before-- > 0)
    if ((ignores_case ? lower_ascii (*--candidate) : *--candidate) != *--wanted)
      return is_firm (self, candidate);
  return FALSE;
}

gboolean
search_verify_slowly (SearchVerifier *self,
                      const SearchTarget *target,
                      const guint8 *candidate,
                      SearchSpan *match)
{
  const guint8 *start;
  const guint8 *end;
  gboolean is_equal;

  if ((target->is_plain && differs_at_a_glance (self, target, candidate)) ||
      search_find_unit_start (self->folding, self->text, candidate) != candidate)
    return FALSE;
  start = end = walk_backwards (self, target, candidate);
  if (start == NULL || !search_is_cut (self->folding, self->text, start))
    return FALSE;

  is_equal = target->is_plain ? compare_plain (self, target->needle, &end)
                              : compare_by_folding (self, target->needle, &end);
  if (is_equal)
    end = search_find_match_end (self->folding, self->text, end);
  self->work += end - start;
  *match = (SearchSpan){ start, end };
  if (!is_equal || !search_is_cut (self->folding, self->text, end))
    return FALSE;

  if (target->is_plain && set_usual (&self->last, self->folding, *match, candidate))
    self->last_target = target;
  return TRUE;
}
