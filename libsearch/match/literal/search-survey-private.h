/* A survey finds the stretches of a text that have no character of some zones.
 *
 * A letter may be spelled in many ways, but most texts use one: no combining mark, no Kelvin sign,
 * no soft hyphen. A plan bets on that with a narrow filter, which leaves out the zones that its
 * sample lacks, and a survey tells where the bet holds. A text remembers what was found in it.
 */
#pragma once

#include "libsearch/text/search-text-private.h"
#include "search-needles-private.h"

typedef struct
{
  SearchZones excluded;
  double cost; /* In nanoseconds for each byte that has to be looked at. */

  /* Two ranges of bytes that hold every first byte of those zones. */
  guint8 first_lead[2];
  guint8 n_leads[2];
} SearchSurvey;

/* What surveys have found in one text. Any number of threads may use it. */
typedef struct SearchFindings SearchFindings;

/* The zones that a text like the sample has, or that would cost too much to rule out. */
SearchZones search_survey_expect (const SearchSample *sample);

void search_survey_init (SearchSurvey *self, SearchZones excluded, const guint64 *frequencies);

/* NULL if the text is too short to be worth it. `is_new` says that nobody has asked before. */
SearchFindings *search_findings_get (SearchText *text, gboolean *is_new);

/* The first stretch from `from` to `to` that may have an excluded character in a match; if there is
 * none, an empty one at `to`. `window` starts at `offset` in the text of `findings`, which may be NULL. */
SearchSpan search_survey_find_doubt (const SearchSurvey *self,
                                     const SearchNeedles *needles,
                                     SearchFindings *findings,
                                     SearchSpan window,
                                     guint64 offset,
                                     const guint8 *from,
                                     const guint8 *to);
