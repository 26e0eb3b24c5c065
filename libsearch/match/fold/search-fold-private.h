/* Folding: rewriting text so that what the options call equal has equal bytes.
 *
 * A text is a row of units: characters, stray bytes, and with any-line-end, CRLF as one. Each unit
 * folds alone, to its decomposition less its accents, in folded case; then marks are put in
 * canonical order. A stretch matches when it folds to what the pattern does, and both of its ends
 * are cuts (search-cut-private.h).
 *
 * Loose matching also folds variants to their plain forms and drops what is invisible. It has the
 * only two rules that look at a unit's neighbours: white space after white space is dropped, and so
 * is a dot above an i.
 */
#pragma once

#include "libsearch/match/search-query.h"
#include "libsearch/text/search-utf8-private.h"
#include "search-unicode-private.h"

/* The longest is U+FDFA, an Arabic ligature of four words. */
#define SEARCH_MAX_UNIT_FOLD G_UNICHAR_MAX_DECOMPOSITION_LENGTH

/* Marks in a longer run keep their stored order. It is the bound of Unicode's Stream-Safe Text
 * Format, and keeps the work for each mark constant. */
#define SEARCH_MAX_MARK_RUN 30

/* How far the rules look on either side of a match. */
#define SEARCH_FOLD_CONTEXT ((gsize) (SEARCH_MAX_MARK_RUN + 3) * SEARCH_UTF8_MAX_LENGTH)

#define SEARCH_DOT_ABOVE 0x0307

#define SEARCH_TRAITS_DROPPED                                                                      \
  (SEARCH_TRAIT_ACCENT | SEARCH_TRAIT_VARIANT_ACCENT | SEARCH_TRAIT_INVISIBLE)
#define SEARCH_TRAITS_WHITE (SEARCH_TRAIT_SPACE | SEARCH_TRAIT_LINE_END)

typedef struct
{
  guint traits; /* Those that make a character fold to something else. */
  gboolean line_ends;
} SearchFolding;

/* All that may be read: a stretch of text with what surrounds it. */
typedef struct
{
  const guint8 *start;
  const guint8 *end;
} SearchSpan;

/* SMART_CASE must already have been decided. */
SearchFolding search_folding_for_options (SearchOptions options);

static inline gboolean
search_folding_is_none (SearchFolding folding)
{
  return folding.traits == 0 && !folding.line_ends;
}

static inline gboolean
search_folding_decomposes (SearchFolding folding)
{
  return (folding.traits & SEARCH_TRAIT_DECOMPOSES) != 0;
}

static inline gboolean
search_folding_is_loose (SearchFolding folding)
{
  return (folding.traits & SEARCH_TRAIT_VARIANT) != 0;
}

/* Whether some units fold to nothing, so that a match may be of any length. */
static inline gboolean
search_folding_drops_any (SearchFolding folding)
{
  return (folding.traits & SEARCH_TRAITS_DROPPED) != 0;
}

/* What is not dropped is at most this many times as long as its folding: a mathematical letter, or
 * else the Kelvin sign. */
static inline guint
search_folding_get_shrinkage (SearchFolding folding)
{
  return search_folding_is_loose (folding) ? 4 : search_folding_is_none (folding) ? 1 : 3;
}

static inline gboolean
search_folding_ignores_case (SearchFolding folding)
{
  return (folding.traits & (SEARCH_TRAIT_SIMPLE_FOLDS | SEARCH_TRAIT_FULL_FOLDS)) != 0;
}

static inline gboolean
search_folding_drops (SearchFolding folding, gunichar character)
{
  return search_character_has (character, folding.traits & SEARCH_TRAITS_DROPPED);
}

/* Whether it folds to a space that stands for a whole run. */
static inline gboolean
search_folding_is_white (SearchFolding folding, gunichar character)
{
  return search_character_has (character, folding.traits & SEARCH_TRAITS_WHITE);
}

/* Whether the character belongs to the run of marks after a letter. */
static inline gboolean
search_folding_is_mark (SearchFolding folding, gunichar character)
{
  return search_character_has (
      character, SEARCH_TRAIT_NON_STARTER |
                     (folding.traits & (SEARCH_TRAITS_DROPPED | SEARCH_TRAIT_VARIANT_NON_STARTER)));
}

/* Whether it is such a mark, or may compose with the letter before it. */
static inline gboolean
search_folding_joins (SearchFolding folding, gunichar character)
{
  return search_folding_is_mark (folding, character) ||
         search_character_has (character,
                               SEARCH_TRAIT_COMPOSES_BACKWARDS |
                                   (folding.traits & SEARCH_TRAIT_VARIANT_COMPOSES_BACKWARDS));
}

gboolean search_fold_is_after_i (SearchFolding folding, SearchSpan text, const guint8 *at);

/* Whether the character, which stands at `at`, is the dot of a decomposed İ, and so dropped. */
static inline gboolean
search_fold_is_dot_of_i (SearchFolding folding,
                         SearchSpan text,
                         const guint8 *at,
                         gunichar character)
{
  return character == SEARCH_DOT_ABOVE && (folding.traits & SEARCH_TRAIT_TURKISH_I) &&
         search_fold_is_after_i (folding, text, at);
}

/* The first place from `at` on that holds neither white space nor a dropped character. */
const guint8 *search_fold_skip_blank (SearchFolding folding, const guint8 *at, const guint8 *end);

/* Reads the unit at `at`, which is before `end`, and returns its length. */
static inline guint
search_fold_read_unit (SearchFolding folding, const guint8 *at, const guint8 *end, gunichar *unit)
{
  if (*at != '\r' || !folding.line_ends)
    return search_utf8_decode (at, end, unit);
  *unit = '\n';
  return end - at > 1 && at[1] == '\n' ? 2 : 1;
}

/* Writes up to SEARCH_MAX_UNIT_FOLD characters, and returns how many. */
guint search_fold_unit (SearchFolding folding, gunichar unit, gunichar *folded);

/* UTF-8, with stray bytes written as the surrogates that they decode to. */
static inline guint
search_fold_encode (gunichar character, guint8 *bytes)
{
  guint length = character < 0x10000 ? 3 : 4;

  if (character < 0x80)
    {
      bytes[0] = character;
      return 1;
    }
  if (character < 0x800)
    {
      bytes[0] = 0xC0 | character >> 6;
      bytes[1] = 0x80 | (character & 0x3F);
      return 2;
    }
  for (guint i = length - 1; i > 0; i--, character >>= 6)
    bytes[i] = 0x80 | (character & 0x3F);
  bytes[0] = (0xFF00U >> length) | character;
  return length;
}

/* A unit whose folding has another length, or several dropped ones in a row. */
typedef struct
{
  gsize folded_start;
  gsize folded_end;
  gsize original_end;
} SearchFoldChange;

/* Starts zeroed, and can be folded into again and again. */
typedef struct
{
  guint8 *bytes;
  gsize length;
  gsize capacity;

  SearchFoldChange *changes;
  gsize n_changes;
  gsize changes_capacity;
} SearchFolded;

void search_folded_clear (SearchFolded *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchFolded, search_folded_clear)

/* Folds the units from `from` to `to`. */
void search_fold (SearchFolding folding,
                  SearchSpan text,
                  const guint8 *from,
                  const guint8 *to,
                  SearchFolded *folded);

/* Finds how far after `from` a folded offset lies, past anything dropped there. FALSE if it is
 * inside the folding of one unit. */
gboolean search_folded_map_back (const SearchFolded *self, gsize offset, gsize *original);
