#include "config.h"

#include "libsearch/match/search-required-private.h"
#include "libsearch/text/search-encoding-private.h"
#include "search-signature-private.h"

#include <string.h>

/* Most triples of letters are in most files of a project; most fours are not. */
#define GRAM_LENGTH 4

/* At this size fewer than half of the bits are set for source code, and a literal of ten bytes rules out
 * 99 files in 100 that lack it. A longer file repeats itself, and needs no more. */
#define TEXT_BYTES_PER_BYTE 20
#define MAX_SIGNATURE_LENGTH (64 << 10)

/* Testing more than this would cost about as much as reading the file. */
#define MAX_GRAMS 24
#define MAX_LITERALS 128

#define SMALL_IOTA 0x03B9

struct _SearchSigner
{
  gsize n_bits;
  guint8 *flags;     /* A byte for each bit, since a store is quicker than setting a bit. */
  GString *skeleton; /* Between feeds, its last bytes. */
};

typedef struct
{
  guint n_hashes;
  guint32 hashes[MAX_GRAMS];
  gboolean ends_set;
} Literal;

struct _SearchSieve
{
  GArray *literals; /* Set after set. */
};

static inline guint32
load_gram (const guint8 *at)
{
  guint32 gram;

  memcpy (&gram, at, sizeof gram);
  return gram;
}

/* White space and line ends have many spellings and any length, so a gram with one is of no use. */
static inline gboolean
has_blank (guint32 gram)
{
  return ((gram - 0x21212121) & ~gram & 0x80808080) != 0;
}

/* The case of ASCII letters is left in the skeleton, and taken off here. */
static inline guint32
hash_gram (guint32 gram)
{
  return (gram | 0x20202020) * 0x9E3779B1;
}

static inline gsize
choose_bit (guint32 hash, gsize n_bits)
{
  return (guint64) hash * n_bits >> 32;
}

gsize
search_signature_get_length (guint64 size)
{
  return CLAMP (size / TEXT_BYTES_PER_BYTE, 1, MAX_SIGNATURE_LENGTH);
}

static void
append_character (GString *skeleton, SearchFolding coarsest, gunichar character)
{
  gunichar folded[SEARCH_MAX_UNIT_FOLD];
  guint8 bytes[SEARCH_UTF8_MAX_LENGTH];
  guint n_folded = search_fold_unit (coarsest, character, folded);

  if (n_folded != 1 || folded[0] != character)
    for (guint i = 0; i < n_folded; i++)
      append_character (skeleton, coarsest, folded[i]);
  /* Marks change places, and one of them is an iota under some options and an accent under others. */
  else if (search_character_get_class (character) == 0 && character != SMALL_IOTA)
    for (guint i = 0, length = search_fold_encode (character, bytes); i < length; i++)
      g_string_append_c (skeleton, (char) bytes[i]);
}

void
search_skeleton_append (GString *skeleton, const guint8 *bytes, gsize length)
{
  SearchFolding coarsest = search_folding_for_options (
      SEARCH_OPTION_FULL_CASE | SEARCH_OPTION_IGNORE_ACCENTS | SEARCH_OPTION_LOOSE);
  const guint8 *end = bytes + length;

  while (bytes < end)
    if (*bytes < 0x80)
      {
        gsize n_ascii = search_encoding_count_ascii (bytes, end - bytes);

        g_string_append_len (skeleton, (const char *) bytes, (gssize) n_ascii);
        bytes += n_ascii;
      }
    else
      {
        gunichar character;

        bytes += search_utf8_decode (bytes, end, &character);
        append_character (skeleton, coarsest, search_utf8_is_stray (character) ? ' ' : character);
      }
}

SearchSigner *
search_signer_new (gsize signature_length)
{
  SearchSigner *self = g_new (SearchSigner, 1);

  *self =
      (SearchSigner){ signature_length * 8, g_malloc0 (signature_length * 8), g_string_new (NULL) };
  return self;
}

void
search_signer_feed (SearchSigner *self, const guint8 *bytes, gsize length)
{
  /* The skeleton of this much stays in the first-level cache. */
  const gsize step = 16384;
  guint8 *flags = self->flags;
  gsize n_bits = self->n_bits;

  for (const guint8 *end = bytes + length; bytes < end;)
    {
      const guint8 *stop =
          (gsize) (end - bytes) > step ? search_utf8_find_start (bytes, bytes + step, end) : end;
      const guint8 *skeleton;
      gsize n_grams;

      search_skeleton_append (self->skeleton, bytes, stop - bytes);
      skeleton = (const guint8 *) self->skeleton->str;
      n_grams = self->skeleton->len - MIN (self->skeleton->len, GRAM_LENGTH - 1);
#pragma GCC unroll 4
      for (gsize i = 0; i < n_grams; i++)
        {
          guint32 gram = load_gram (skeleton + i);

          /* Without a branch, which would often be mispredicted, those with a blank share one bit. */
          flags[choose_bit (hash_gram (gram & (has_blank (gram) - 1)), n_bits)] = 1;
        }
      g_string_erase (self->skeleton, 0, (gssize) n_grams);
      bytes = stop;
    }
}

void
search_signer_finish (SearchSigner *self, guint8 *signature)
{
  for (gsize i = 0; i < self->n_bits / 8; i++)
    {
      guint64 flags;

      /* The product gathers the low bit of each byte in its top byte. */
      memcpy (&flags, self->flags + 8 * i, sizeof flags);
      signature[i] = GUINT64_FROM_LE (flags) * G_GUINT64_CONSTANT (0x0102040810204080) >> 56;
    }
  g_string_free (self->skeleton, TRUE);
  g_free (self->flags);
  g_free (self);
}

static Literal
hash_literal (const SearchPluginPattern *pattern)
{
  g_autoptr (GString) skeleton = g_string_new (NULL);
  Literal literal = { 0 };

  search_skeleton_append (skeleton, pattern->bytes, pattern->length);
  for (gsize i = 0; i + GRAM_LENGTH <= skeleton->len && literal.n_hashes < MAX_GRAMS; i++)
    {
      guint32 gram = load_gram ((const guint8 *) skeleton->str + i);

      if (!has_blank (gram))
        literal.hashes[literal.n_hashes++] = hash_gram (gram);
    }
  return literal;
}

static void
add_set (GArray *literals, const SearchRequired *set)
{
  guint first = literals->len;

  if (set->literals->len > MAX_LITERALS - first)
    return;
  for (guint i = 0; i < set->literals->len; i++)
    {
      Literal literal = hash_literal (&g_array_index (set->literals, SearchPluginPattern, i));

      if (literal.n_hashes == 0)
        {
          g_array_set_size (literals, first);
          return;
        }
      literal.ends_set = i + 1 == set->literals->len;
      g_array_append_val (literals, literal);
    }
}

SearchSieve *
search_sieve_new (SearchMatcher *matcher)
{
  g_autoptr (GPtrArray) sets = search_matcher_list_required (matcher);
  g_autoptr (SearchSieve) self = g_new (SearchSieve, 1);

  self->literals = g_array_new (FALSE, FALSE, sizeof (Literal));
  for (guint i = 0; i < sets->len; i++)
    add_set (self->literals, sets->pdata[i]);
  return self->literals->len > 0 ? g_steal_pointer (&self) : NULL;
}

void
search_sieve_free (SearchSieve *self)
{
  g_array_unref (self->literals);
  g_free (self);
}

static gboolean
may_hold (const guint8 *signature, gsize length, const Literal *literal)
{
  guint all = 1;

  /* Testing four at a time lets their cache misses overlap. */
  for (guint i = 0; i < literal->n_hashes && (all || i % 4 != 0); i++)
    {
      gsize bit = choose_bit (literal->hashes[i], length * 8);

      all &= signature[bit / 8] >> bit % 8;
    }
  return all != 0;
}

gboolean
search_sieve_passes (const SearchSieve *self, const guint8 *signature, gsize length)
{
  gboolean has_one = FALSE;

  for (guint i = 0; i < self->literals->len; i++)
    {
      const Literal *literal = &g_array_index (self->literals, Literal, i);

      has_one = has_one || may_hold (signature, length, literal);
      if (literal->ends_set && !has_one)
        return FALSE;
      has_one &= !literal->ends_set;
    }
  return TRUE;
}
