/* The inputs of the conformance suite. The smallest come first. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/text/search-utf8-private.h"
#include "search-case-private.h"

/* Every pattern of up to 3 bytes of two kinds, in every such text of up to 5. */
#define N_TINY_PATTERNS 14
#define N_TINY_TEXTS 63

#define N_SHORT_LENGTHS 300
#define N_RANDOM 1200
#define N_DENSE 12

static const gsize long_lengths[] = {
  511, 512, 513, 1023, 1024, 1025, 2000, 4095, 4096, 4097, 9000
};

typedef struct
{
  SearchCase *out;
  GRand *random;
  SearchCapabilities capabilities;
  guint8 alphabet[256];
  gsize n_letters;
} Maker;

SearchPluginPattern
search_case_get_pattern (const SearchCase *self, gsize index)
{
  gsize offset = self->offsets[index];
  SearchPluginPattern pattern = { self->bytes + offset, self->offsets[index + 1] - offset };

  for (gsize j = 0; j < pattern.length; j++)
    if (self->free_bits[offset + j] != 0)
      pattern.free_bits = self->free_bits + offset;
  return pattern;
}

static gboolean
is_new_pattern (const SearchCase *self, gsize index)
{
  const gsize *offsets = self->offsets;
  gsize length = offsets[index + 1] - offsets[index];

  for (gsize p = 0; p < index; p++)
    if (offsets[p + 1] - offsets[p] == length &&
        memcmp (self->bytes + offsets[p], self->bytes + offsets[index], length) == 0)
      return FALSE;
  return length > 0;
}

static gsize
count_characters (SearchPluginPattern pattern)
{
  const guint8 *end = pattern.bytes + pattern.length;
  gunichar character;
  gsize count = 0;

  for (const guint8 *at = pattern.bytes; at < end; count++)
    at += search_utf8_decode (at, end, &character);
  return count;
}

gboolean
search_case_is_valid (const SearchCase *self)
{
  for (gsize p = 0; p < self->n_patterns; p++)
    if (!is_new_pattern (self, p) ||
        count_characters (search_case_get_pattern (self, p)) <= self->max_edits)
      return FALSE;
  return self->n_patterns > 0;
}

static gsize
below (Maker *self, gsize limit)
{
  return (gsize) g_rand_int_range (self->random, 0, (gint32) limit);
}

static guint8
pick_letter (Maker *self)
{
  return self->alphabet[below (self, self->n_letters)];
}

static void
pick_alphabet (Maker *self)
{
  static const char *const alphabets[] = {
    "a", "ab", "ab", "ACGT", "ab\r\n", "aAbB@`", "\x7f\x80\xff", "etaoin shrdlu\n",
  };
  gsize choice = below (self, G_N_ELEMENTS (alphabets) + 2);

  for (guint byte = 0; byte < 256; byte++)
    self->alphabet[byte] = (guint8) byte;
  if (choice < G_N_ELEMENTS (alphabets))
    {
      self->n_letters = strlen (alphabets[choice]);
      memcpy (self->alphabet, alphabets[choice], self->n_letters);
    }
  else
    self->n_letters = choice == G_N_ELEMENTS (alphabets) ? 2 : 256;
}

/* Random, periodic or a part of another pattern; then perhaps with one byte out of step. */
static void
spell_pattern (Maker *self, guint8 *bytes, gsize length)
{
  const SearchCase *out = self->out;
  gsize period = below (self, 2) ? length : 1 + below (self, 7);

  for (gsize j = 0; j < length; j++)
    bytes[j] = j < period ? pick_letter (self) : bytes[j - period];
  if (out->n_patterns > 0 && below (self, 2))
    {
      SearchPluginPattern other = search_case_get_pattern (out, below (self, out->n_patterns));
      gsize from = below (self, 2) * below (self, other.length);

      memcpy (bytes, other.bytes + from, MIN (length, other.length - from));
    }
  if (below (self, 3) == 0)
    {
      gsize places[] = { 0, length - 1, below (self, length) };
      gsize place = places[below (self, G_N_ELEMENTS (places))];

      bytes[place] = pick_letter (self);
    }
}

static void
add_pattern (Maker *self, gsize length, gboolean with_alternatives)
{
  SearchCase *out = self->out;
  gsize offset = out->offsets[out->n_patterns];

  if (offset + length > SEARCH_CASE_MAX_PATTERN_BYTES)
    return;

  spell_pattern (self, out->bytes + offset, length);
  memset (out->free_bits + offset, 0, length);
  if (with_alternatives && length <= SEARCH_PLUGIN_MAX_ALTERNATIVES_LENGTH)
    for (gsize j = offset; j < offset + length; j++)
      {
        const guint8 masks[] = { 0, 0x20, 0x20, (guint8) below (self, 256) };

        out->free_bits[j] = masks[below (self, G_N_ELEMENTS (masks))];
        out->bytes[j] |= out->free_bits[j];
      }
  out->offsets[out->n_patterns + 1] = offset + length;
  out->n_patterns += is_new_pattern (out, out->n_patterns);
}

/* Writes as much of a pattern as fits, at `start` or else at the text's end. Returns its length. */
static gsize
plant (Maker *self, gsize start)
{
  SearchCase *out = self->out;
  SearchPluginPattern pattern = search_case_get_pattern (out, below (self, out->n_patterns));
  gsize length = MIN (pattern.length, out->text_length);

  start = MIN (start, out->text_length - length);
  memcpy (out->text + start, pattern.bytes, length);
  for (gsize j = 0; pattern.free_bits != NULL && j < length; j++)
    out->text[start + j] ^= pattern.free_bits[j] & below (self, 256);
  return length;
}

/* Matches, overlapping matches and near misses among random letters; often one at each end. */
static void
write_text (Maker *self, gsize length)
{
  SearchCase *out = self->out;
  gsize longest_gap = below (self, 2) ? 3 : 200;

  out->text_length = length;
  for (gsize i = 0; i < length; i++)
    out->text[i] = pick_letter (self);
  for (gsize start = below (self, longest_gap); start < length; start += below (self, longest_gap))
    {
      gsize planted = plant (self, start);
      gsize spoiled = start + below (self, planted);

      if (below (self, 3) == 0 && spoiled < length)
        out->text[spoiled] ^= 1U << below (self, 8);
      start += below (self, 3) ? planted : 1 + below (self, planted);
    }
  if (below (self, 2))
    plant (self, 0);
  if (below (self, 3))
    plant (self, length);
}

/* Counting from 1, the bits of a number after its first spell every string of a and b in turn. */
static gsize
spell_number (guint8 *bytes, guint number)
{
  gsize length = g_bit_storage (number) - 1;

  for (gsize j = 0; j < length; j++)
    bytes[j] = (guint8) ('a' + (number >> j & 1));
  return length;
}

static void
set_only_pattern (SearchCase *out, gsize length)
{
  out->n_patterns = 1;
  out->offsets[1] = length;
  memset (out->free_bits, 0, length);
}

static void
make_tiny (Maker *self, guint number)
{
  set_only_pattern (self->out, spell_number (self->out->bytes, 2 + number % N_TINY_PATTERNS));
  self->out->text_length = spell_number (self->out->text, 1 + number / N_TINY_PATTERNS);
}

static void
make_byte_value (Maker *self, guint number)
{
  set_only_pattern (self->out, 1 + number / 256 * 2);
  for (guint j = 0; j < 3; j++)
    self->out->bytes[j] = (guint8) (number + j);
  self->out->text_length = 512;
  for (guint i = 0; i < 512; i++)
    self->out->text[i] = (guint8) i;
}

static void
make_length (Maker *self, guint number)
{
  gsize length = number < N_SHORT_LENGTHS ? number + 1 : long_lengths[number - N_SHORT_LENGTHS];

  add_pattern (self, length, FALSE);
  write_text (self, 2 * length + below (self, 300));
  plant (self, 0);
  plant (self, self->out->text_length);
}

static void
add_random_patterns (Maker *self, gsize most_patterns)
{
  static const gsize longest[] = { 2, 4, 8, 8, 20, 40, 100 };
  gboolean many = (self->capabilities & SEARCH_CAPABILITY_MANY_PATTERNS) && below (self, 4);
  gboolean alternatives = (self->capabilities & SEARCH_CAPABILITY_ALTERNATIVES) && below (self, 2);
  gsize n_patterns = many ? 2 + below (self, most_patterns - 1) : 1;
  gsize most = longest[below (self, G_N_ELEMENTS (longest))];
  gsize least = 1 + below (self, most);

  for (gsize p = 0; p < n_patterns; p++)
    add_pattern (self, least + below (self, most - least + 1), alternatives);
}

static void
make_random (Maker *self, guint number)
{
  gsize most_patterns = number % 10 == 9 ? 70 : 9;

  add_random_patterns (self, number % 100 == 99 ? SEARCH_CASE_MAX_PATTERNS : most_patterns);
  write_text (self, below (self, number % 8 == 7 ? 2500 : 260));
}

/* More occurrences than a scan's arrays hold. */
static void
make_dense (Maker *self, guint number)
{
  self->n_letters = MIN (self->n_letters, 1 + number % 2);
  add_random_patterns (self, 4);
  write_text (self, number < N_DENSE - 2 ? 5000 : SEARCH_CASE_MAX_TEXT);
}

gboolean
search_case_generate (SearchCase *self, guint number, SearchCapabilities capabilities)
{
  static const struct
  {
    void (*make) (Maker *self, guint number);
    guint n_cases;
  } kinds[] = {
    { make_tiny, N_TINY_PATTERNS * N_TINY_TEXTS },
    { make_byte_value, 2 * 256 },
    { make_random, N_RANDOM },
    { make_length, N_SHORT_LENGTHS + G_N_ELEMENTS (long_lengths) },
    { make_dense, N_DENSE },
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (number);
  Maker maker = { self, random, capabilities };

  for (gsize k = 0; k < G_N_ELEMENTS (kinds); number -= kinds[k++].n_cases)
    if (number < kinds[k].n_cases)
      {
        self->variant = g_rand_int (random);
        self->told = (SearchCaseTold) below (&maker, SEARCH_CASE_N_TOLD);
        self->n_patterns = self->offsets[0] = 0;
        pick_alphabet (&maker);
        kinds[k].make (&maker, number);
        return TRUE;
      }
  return FALSE;
}

/* Octal, since a hexadecimal escape in C would swallow a following a or b. */
static void
describe_bytes (GString *out, const char *name, const guint8 *bytes, gsize length)
{
  g_string_append_printf (out, "  %s: \"", name);
  for (gsize i = 0; i < length; i++)
    {
      if (bytes[i] == '"' || bytes[i] == '\\')
        g_string_append_c (out, '\\');
      g_string_append_printf (out, g_ascii_isprint (bytes[i]) ? "%c" : "\\%03o", bytes[i]);
    }
  g_string_append (out, "\" ");
  g_string_append_printf (out, g_dngettext (GETTEXT_PACKAGE, "(%u byte)", "(%u bytes)", length),
                          (guint) length);
  g_string_append_c (out, '\n');
}

void
search_case_describe (const SearchCase *self, GString *out)
{
  describe_bytes (out, _ ("text"), self->text, self->text_length);
  for (gsize p = 0; p < self->n_patterns; p++)
    {
      SearchPluginPattern pattern = search_case_get_pattern (self, p);

      describe_bytes (out, _ ("pattern"), pattern.bytes, pattern.length);
      if (pattern.free_bits != NULL)
        describe_bytes (out, "free_bits", pattern.free_bits, pattern.length);
    }
  if (self->flags != 0)
    g_string_append_printf (out, "  flags:%s%s%s\n",
                            self->flags & SEARCH_PLUGIN_IGNORE_CASE ? " IGNORE_CASE" : "",
                            self->flags & SEARCH_PLUGIN_SMART_CASE ? " SMART_CASE" : "",
                            self->flags & SEARCH_PLUGIN_WHOLE_WORD ? " WHOLE_WORD" : "");
  if (self->max_edits > 0)
    g_string_append_printf (out, "  max_edits: %u\n", self->max_edits);
  if (self->told == SEARCH_CASE_TOLD_NOTHING)
    g_string_append_printf (out, "  %s\n", _ ("frequencies: all zero"));
  else if (self->told == SEARCH_CASE_TOLD_OPPOSITE)
    g_string_append_printf (out, "  %s\n",
                            _ ("frequencies: the commonest byte given as the rarest"));
}
