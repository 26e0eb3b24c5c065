/* Where a match may start and end. */
#pragma once

#include "search-fold-private.h"

/* No character that joins the one before it has a lower first byte: U+0300 is CC 80. */
#define SEARCH_FIRST_JOINING_LEAD 0xCC

/* Whether the text can be cut here without changing what either side means: it is between units,
 * and no mark after it is dropped, composes with the letter before, or sorts before its marks. */
gboolean search_is_cut (SearchFolding folding, SearchSpan text, const guint8 *at);

/* The same, quickly, where a whole character other than CR is known to end. */
static inline gboolean
search_is_cut_after_letter (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  return at == text.end || *at < 0x80 ||
         (*at < SEARCH_FIRST_JOINING_LEAD && !search_folding_is_loose (folding)) ||
         search_is_cut (folding, text, at);
}

/* Whether a match may start at a cut: what stands there counts, and is not in mid-run of white
 * space. */
gboolean search_can_start (SearchFolding folding, SearchSpan text, const guint8 *at);

/* Given any place after the last character that counts in a match, and before the next one: the
 * match's end, which is after all of a run of white space and after dropped marks. */
const guint8 *search_find_match_end (SearchFolding folding, SearchSpan text, const guint8 *at);

/* Whether a whole word may start, or with `is_end` end, here. */
gboolean search_is_word_edge (SearchSpan text, const guint8 *at, gboolean is_end);

/* The same, looking past invisible characters. */
gboolean search_is_visible_word_edge (SearchSpan text, const guint8 *at, gboolean is_end);

/* The start of the unit that holds `at`. */
const guint8 *search_find_unit_start (SearchFolding folding, SearchSpan text, const guint8 *at);

gboolean search_is_line_edge (SearchSpan text, const guint8 *at, gboolean is_end);
