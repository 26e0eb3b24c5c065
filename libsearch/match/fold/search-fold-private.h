/* Folding: rewriting text so that what the options call equal has equal bytes.
 *
 * A text is a row of units: characters, stray bytes, and with any-line-end, CRLF as one. Each unit
 * folds alone, to its decomposition less its accents, in folded case; then marks are put in
 * canonical order. A stretch matches when it folds to what the pattern does, and both of its ends
 * are cuts (search-cut-private.h).
 */
#pragma once

#include "libsearch/match/search-query.h"
#include "libsearch/text/search-utf8-private.h"
#include "search-unicode-private.h"

/* Up to 4 characters of a decomposition, each folding to up to 3. */
#define SEARCH_MAX_UNIT_FOLD 12

/* Marks in a longer run keep their stored order. It is the bound of Unicode's Stream-Safe Text
 * Format, and keeps the work for each mark constant. */
#define SEARCH_MAX_MARK_RUN 30

/* How far the rules look on either side of a match. */
#define SEARCH_FOLD_CONTEXT ((gsize) (SEARCH_MAX_MARK_RUN + 3) * SEARCH_UTF8_MAX_LENGTH)

/* Accents aside, a unit is at most this many times as long as its folding: the Kelvin sign. */
#define SEARCH_MAX_SHRINKAGE 3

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
search_folding_drops_accents (SearchFolding folding)
{
  return (folding.traits & SEARCH_TRAIT_ACCENT) != 0;
}

static inline gboolean
search_folding_ignores_case (SearchFolding folding)
{
  return (folding.traits & (SEARCH_TRAIT_SIMPLE_FOLDS | SEARCH_TRAIT_FULL_FOLDS)) != 0;
}

static inline gboolean
search_folding_drops (SearchFolding folding, gunichar character)
{
  return search_character_has (character, folding.traits & SEARCH_TRAIT_ACCENT);
}

/* Whether the character belongs to the run of marks after a letter. */
static inline gboolean
search_folding_is_mark (SearchFolding folding, gunichar character)
{
  return search_character_has (character,
                               SEARCH_TRAIT_NON_STARTER | (folding.traits & SEARCH_TRAIT_ACCENT));
}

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

/* Finds how far after `from` a folded offset lies, past any accents dropped there. FALSE if it is
 * inside the folding of one unit. */
gboolean search_folded_map_back (const SearchFolded *self, gsize offset, gsize *original);
