/* Finds the units that fold to a letter, and merges those whose bytes differ in few bits. */

#include "search-speller-private.h"

#include <string.h>

/* Two spellings share their bytes unless that lets in this many times what is wanted. Bytes are
 * taken to be independent, which overstates the cost of merging a Cyrillic letter's two cases by
 * about three. */
#define MERGE_FACTOR 5
#define NEGLIGIBLE_SHARE 1e-4

/* What a byte that the sample lacks is counted as. */
#define UNSEEN_COUNT 0.1

/* Less of a sample than this says too little. */
#define LEAST_SAMPLE 1024
#define NO_PLACE G_MAXUINT16

#define N_ASCII 128
#define N_PAIR_COUNTS 256

typedef struct
{
  gunichar unit;
  guint length;
  gunichar folded[SEARCH_MAX_UNIT_FOLD];
} Compound;

/* The units whose folding starts with one character. */
typedef struct
{
  GArray *alone;     /* SearchSpelling: those that fold to just that. */
  GArray *compounds; /* Compound: those that fold to more. */
  gunichar least_second;
  float share; /* Of them all. */
} Letter;

struct SearchSpeller
{
  SearchFolding folding;
  gboolean merges;
  SearchZones expected;
  SearchZones excluded;
  float shares[256]; /* A first byte's of all characters; a later byte's of all later bytes. */
  Letter *ascii[N_ASCII];
  GHashTable *letters; /* Owns them all. */
  GArray *gaps;

  /* The places of each byte value in the sample, as lists; built when first needed. */
  const SearchSample *sample;
  guint16 last_place[256];
  guint16 *place_before;
};

static void
letter_free (gpointer data)
{
  Letter *letter = data;

  g_array_unref (letter->alone);
  g_array_unref (letter->compounds);
  g_free (letter);
}

static float
get_share_of_byte (const SearchSpeller *self, guint byte, guint free_bits)
{
  float sum = self->shares[byte];

  for (guint cleared = free_bits; cleared != 0; cleared = (cleared - 1) & free_bits)
    sum += self->shares[byte ^ cleared];
  return sum;
}

static float
get_share (const SearchSpeller *self, const SearchSpelling *spelling)
{
  float product = 1;

  for (guint i = 0; i < spelling->length; i++)
    product *= get_share_of_byte (self, spelling->bytes[i], spelling->free_bits[i]);
  return product;
}

static gboolean
try_merge (const SearchSpeller *self, SearchSpelling *into, const SearchSpelling *other)
{
  SearchSpelling merged = *into;

  if (into->length != other->length || into->n_characters != other->n_characters)
    return FALSE;

  for (guint i = 0; i < merged.length; i++)
    {
      merged.free_bits[i] |= other->free_bits[i] | (merged.bytes[i] ^ other->bytes[i]);
      merged.bytes[i] |= merged.free_bits[i];
    }
  merged.n_units += other->n_units;
  merged.wanted_share += other->wanted_share;
  merged.share = get_share (self, &merged);

  /* With the rare spellings left out, merging the rest often leaves one way to spell a word. */
  if (self->expected == SEARCH_ZONES_ALL &&
      merged.share > MERGE_FACTOR * merged.wanted_share + NEGLIGIBLE_SHARE)
    return FALSE;
  *into = merged;
  return TRUE;
}

/* Merges it into one of the spellings from `first` on, or else appends it. */
static void
add_spelling (const SearchSpeller *self, GArray *spellings, guint first, SearchSpelling spelling)
{
  spelling.wanted_share = spelling.share = get_share (self, &spelling);
  for (guint i = first; self->merges && i < spellings->len; i++)
    if (try_merge (self, &g_array_index (spellings, SearchSpelling, i), &spelling))
      return;
  g_array_append_val (spellings, spelling);
}

static SearchSpelling
spell_unit (gunichar unit, guint n_characters)
{
  SearchSpelling spelling = { .n_characters = n_characters, .n_units = 1 };

  /* The same byte may be part of a character elsewhere, so it is never exact. */
  if (search_utf8_is_stray (unit))
    return (SearchSpelling){ { unit & 0xFF }, .length = 1, .n_characters = 1 };

  spelling.length = search_fold_encode (unit, spelling.bytes);
  return spelling;
}

static gboolean
expects_zones (SearchSpeller *self, SearchZones zones)
{
  self->excluded |= zones & ~self->expected;
  return (zones & ~self->expected) == 0;
}

gboolean
search_speller_expects (SearchSpeller *self, gunichar character)
{
  return self->expected == SEARCH_ZONES_ALL || search_utf8_is_stray (character) ||
         expects_zones (self, search_zone_of (character));
}

SearchZones
search_speller_get_excluded (const SearchSpeller *self)
{
  return self->excluded;
}

static void
consider_unit (SearchSpeller *self, Letter *letter, gunichar character, gunichar unit)
{
  Compound compound = { unit };
  SearchSpelling spelling = spell_unit (unit, 1);

  compound.length = search_fold_unit (self->folding, unit, compound.folded);
  if (compound.length == 0 || compound.folded[0] != character ||
      (compound.length == 1 && !search_speller_expects (self, unit)))
    return;
  letter->share += get_share (self, &spelling);
  if (compound.length == 1)
    {
      add_spelling (self, letter->alone, 0, spelling);
      return;
    }
  g_array_append_val (letter->compounds, compound);
  letter->least_second = MIN (letter->least_second, compound.folded[1]);
}

static void
consider_relatives (SearchSpeller *self,
                    Letter *letter,
                    gunichar base,
                    const SearchRelative *relatives,
                    gsize n_relatives)
{
  gsize low = 0;
  gsize high = n_relatives;

  while (low < high)
    {
      gsize middle = low + (high - low) / 2;

      if (relatives[middle].base < base)
        low = middle + 1;
      else
        high = middle;
    }
  for (; low < n_relatives && relatives[low].base == base; low++)
    consider_unit (self, letter, base, relatives[low].character);
}

static Letter *
letter_new (SearchSpeller *self, gunichar character)
{
  Letter *letter = g_new0 (Letter, 1);
  gboolean is_line_end = character == '\n' && self->folding.line_ends;

  letter->alone = g_array_new (FALSE, FALSE, sizeof (SearchSpelling));
  letter->compounds = g_array_new (FALSE, FALSE, sizeof (Compound));
  letter->least_second = G_MAXUINT32;

  if (!is_line_end || expects_zones (self, SEARCH_ZONE_LONE_CR_OR_LF))
    consider_unit (self, letter, character, character);
  consider_relatives (self, letter, character, search_relatives, search_n_relatives);
  if (search_folding_is_loose (self->folding))
    consider_relatives (self, letter, character, search_loose_relatives, search_n_loose_relatives);

  if (is_line_end && expects_zones (self, SEARCH_ZONE_CR | SEARCH_ZONE_LONE_CR_OR_LF))
    add_spelling (self, letter->alone, 0, spell_unit ('\r', 1));
  if (is_line_end && expects_zones (self, SEARCH_ZONE_CR))
    add_spelling (self, letter->alone, 0,
                  (SearchSpelling){ "\r\n", .length = 2, .n_characters = 1, .n_units = 1 });
  return letter;
}

static const Letter *
get_letter (SearchSpeller *self, gunichar character)
{
  Letter *letter = character < N_ASCII
                       ? self->ascii[character]
                       : g_hash_table_lookup (self->letters, GUINT_TO_POINTER (character));

  if (letter != NULL)
    return letter;
  letter = letter_new (self, character);
  g_hash_table_insert (self->letters, GUINT_TO_POINTER (character), letter);
  if (character < N_ASCII)
    self->ascii[character] = letter;
  return letter;
}

/* Hangul syllables are too many for the table of relatives, and compose by arithmetic. */
static void
spell_syllables (const gunichar *characters, gsize n_characters, SearchSpeller *self, GArray *into)
{
  gunichar syllable = characters[0];

  for (guint i = 1; i < n_characters; i++)
    {
      if (!search_character_has (characters[i], SEARCH_TRAIT_COMPOSES_BACKWARDS) ||
          !g_unichar_compose (syllable, characters[i], &syllable) ||
          !search_is_hangul_syllable (syllable))
        return;
      if (search_speller_expects (self, syllable))
        add_spelling (self, into, into->len, spell_unit (syllable, i + 1));
    }
}

static void
spell_all (SearchSpeller *self, const gunichar *characters, gsize n_characters, GArray *spellings)
{
  const Letter *letter = get_letter (self, characters[0]);
  guint first = spellings->len;

  g_array_append_vals (spellings, letter->alone->data, letter->alone->len);
  if (search_folding_decomposes (self->folding))
    spell_syllables (characters, n_characters, self, spellings);
  if (n_characters == 1 || characters[1] < letter->least_second)
    return;

  for (guint i = 0; i < letter->compounds->len; i++)
    {
      const Compound *compound = &g_array_index (letter->compounds, Compound, i);

      if (compound->length <= n_characters &&
          memcmp (compound->folded, characters, compound->length * sizeof (gunichar)) == 0 &&
          search_speller_expects (self, compound->unit))
        add_spelling (self, spellings, first, spell_unit (compound->unit, compound->length));
    }
}

/* A mark that another follows may be spelled out of order, so it is never ruled out. */
static gboolean
cannot_be_spelled (SearchSpeller *self,
                   const gunichar *characters,
                   gsize n_characters,
                   GArray *scratch)
{
  guint length = scratch->len;
  gboolean has_none;

  if (n_characters == 0 || characters[0] < N_ASCII ||
      (n_characters > 1 && search_character_get_class (characters[1]) != 0 &&
       search_speller_expects (self, characters[1])))
    return FALSE;
  spell_all (self, characters, n_characters, scratch);
  has_none = scratch->len == length;
  g_array_set_size (scratch, length);
  return has_none;
}

void
search_speller_spell (SearchSpeller *self,
                      const gunichar *characters,
                      gsize n_characters,
                      GArray *spellings)
{
  guint first = spellings->len;

  spell_all (self, characters, n_characters, spellings);
  for (guint i = spellings->len; self->expected != SEARCH_ZONES_ALL && i-- > first;)
    {
      gsize n = g_array_index (spellings, SearchSpelling, i).n_characters;

      if (cannot_be_spelled (self, characters + n, n_characters - n, spellings))
        g_array_remove_index (spellings, i);
    }
}

const GArray *
search_speller_get_gaps (SearchSpeller *self)
{
  return self->gaps;
}

static guint
hash_pair (const guint8 *bytes, gsize at)
{
  return (at > 0 ? bytes[at - 1] * 31U + bytes[at] : 0) % N_PAIR_COUNTS;
}

/* Among the places of the rarest letter, it takes the one least like the rest of the needle. */
gsize
search_speller_find_rarest (SearchSpeller *self, const guint8 *bytes, gsize length)
{
  guint pair_counts[N_PAIR_COUNTS] = { 0 };
  float least_share = G_MAXFLOAT;
  gsize rarest = 0;

  for (gsize i = 1; i < length; i++)
    pair_counts[hash_pair (bytes, i)]++;
  pair_counts[0] = G_MAXUINT;

  for (gsize i = 0; i < length; i += g_utf8_skip[bytes[i]])
    {
      gunichar character = g_utf8_get_char ((const char *) bytes + i);
      float share = get_letter (self, character)->share;

      /* A mark is mostly spelled as part of its letter, so its own share says nothing. */
      if (search_character_get_class (character) == 0 &&
          (share < least_share ||
           (share == least_share &&
            pair_counts[hash_pair (bytes, i)] < pair_counts[hash_pair (bytes, rarest)])))
        {
          least_share = share;
          rarest = i;
        }
    }
  return rarest;
}

static void
list_places (SearchSpeller *self, gsize length)
{
  self->place_before = g_new (guint16, length);
  memset (self->last_place, 0xFF, sizeof self->last_place);
  for (gsize at = 0; at < length; at++)
    {
      self->place_before[at] = self->last_place[self->sample->bytes[at]];
      self->last_place[self->sample->bytes[at]] = at;
    }
}

static gboolean
is_at (const guint8 *text, const guint8 *bytes, const guint8 *free_bits, gsize length)
{
  for (gsize i = 0; i < length; i++)
    if ((text[i] | free_bits[i]) != bytes[i])
      return FALSE;
  return TRUE;
}

/* Only where there are gaps is a longer fragment dear enough for this to be worth its time. */
double
search_speller_measure (SearchSpeller *self,
                        const guint8 *bytes,
                        const guint8 *free_bits,
                        gsize length,
                        double estimate)
{
  gsize sample_length = MIN (self->sample->length, NO_PLACE);
  float least_share = G_MAXFLOAT;
  gsize rarest = 0;
  guint count = 0;

  if (!search_folding_drops_any (self->folding) || sample_length < LEAST_SAMPLE)
    return estimate;
  if (self->place_before == NULL)
    list_places (self, sample_length);

  for (gsize i = 0; i < length; i++)
    {
      float share = get_share_of_byte (self, bytes[i], free_bits[i]);

      rarest = share < least_share ? i : rarest;
      least_share = MIN (share, least_share);
    }
  for (guint cleared = free_bits[rarest];; cleared = (cleared - 1) & free_bits[rarest])
    {
      for (gsize at = self->last_place[bytes[rarest] ^ cleared]; at != NO_PLACE;
           at = self->place_before[at])
        count += at >= rarest && at - rarest + length <= sample_length &&
                 is_at (self->sample->bytes + at - rarest, bytes, free_bits, length);
      if (cleared == 0)
        break;
    }
  return count / (double) sample_length + MIN (estimate, 0.5 / (double) sample_length);
}

gboolean
search_spelling_is_exact (const SearchSpelling *self)
{
  guint32 free_bits;

  memcpy (&free_bits, self->free_bits, sizeof free_bits);
  return self->n_units == G_GUINT64_CONSTANT (1) << __builtin_popcount (free_bits);
}

static void
set_shares (SearchSpeller *self, const guint64 *frequencies)
{
  double totals[2] = { 0, 0 };

  for (guint byte = 0; byte < 256; byte++)
    totals[search_utf8_is_continuation (byte)] += (double) frequencies[byte] + UNSEEN_COUNT;
  for (guint byte = 0; byte < 256; byte++)
    self->shares[byte] = (float) (((double) frequencies[byte] + UNSEEN_COUNT) /
                                  totals[search_utf8_is_continuation (byte)]);
}

SearchSpeller *
search_speller_new (SearchFolding folding,
                    const SearchSample *sample,
                    SearchZones expected,
                    gboolean merges)
{
  SearchSpeller *self = g_new0 (SearchSpeller, 1);

  self->folding = folding;
  self->merges = merges;
  self->expected = expected;
  self->letters = g_hash_table_new_full (NULL, NULL, NULL, letter_free);
  self->gaps = g_array_new (FALSE, FALSE, sizeof (SearchSpelling));
  self->sample = sample;
  set_shares (self, sample->frequencies);

  for (gsize i = 0; search_folding_drops_any (folding) && i < search_n_dropped_prefixes; i++)
    {
      const SearchDroppedPrefix *prefix = &search_dropped_prefixes[i];

      if (!(prefix->trait & folding.traits))
        continue;
      if (!(prefix->zones & expected))
        self->excluded |= prefix->zones;
      else
        add_spelling (self, self->gaps, 0,
                      (SearchSpelling){ { prefix->lead, prefix->second | prefix->free_bits },
                                        { 0, prefix->free_bits },
                                        .length = 2 });
    }
  return self;
}

void
search_speller_free (SearchSpeller *self)
{
  g_hash_table_unref (self->letters);
  g_array_unref (self->gaps);
  g_free (self->place_before);
  g_free (self);
}
