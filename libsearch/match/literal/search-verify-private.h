/* Confirming a candidate by folding the text as it is read. */
#pragma once

#include "libsearch/match/fold/search-cut-private.h"
#include "libsearch/search-plugin.h"

#include <string.h>

#define SEARCH_USUAL_LENGTH 32

typedef guint64 SearchUsualWords __attribute__ ((vector_size (16), aligned (1), may_alias));

/* A needle, and the place in it that a candidate marks. */
typedef struct
{
  const SearchPluginPattern *needle;
  gsize anchor;
  gboolean is_plain;

  /* Most matches are spelled as the pattern was typed, and one comparison confirms those. */
  guint usual_length; /* 0 if there is no such short cut. */
  guint usual_anchor;
  guint8 usual[SEARCH_USUAL_LENGTH];
  guint8 usual_free_bits[SEARCH_USUAL_LENGTH];
} SearchTarget;

typedef struct
{
  SearchFolding folding;
  SearchSpan text;
  SearchFolded *scratch;
  gsize work; /* Grows by the bytes that are read. */
} SearchVerifier;

/* Whether a needle has no stray byte and no marks that could change places, and starts at a cut
 * wherever it stands. */
gboolean search_needle_is_plain (SearchFolding folding, const SearchPluginPattern *needle);

/* `typed` is a spelling of the needle, or empty. */
void search_target_init (SearchTarget *self,
                         SearchFolding folding,
                         const SearchPluginPattern *needle,
                         gsize anchor,
                         const SearchPluginPattern *typed);

gboolean search_verify_slowly (SearchVerifier *self,
                               const SearchTarget *target,
                               const guint8 *candidate,
                               SearchSpan *match);

static inline gboolean
search_target_is_usual (const SearchTarget *target, const guint8 *start)
{
  const SearchUsualWords *text = (const SearchUsualWords *) start;
  const SearchUsualWords *usual = (const SearchUsualWords *) target->usual;
  const SearchUsualWords *free_bits = (const SearchUsualWords *) target->usual_free_bits;
  SearchUsualWords differences =
      ((text[0] | free_bits[0]) ^ usual[0]) | ((text[1] | free_bits[1]) ^ usual[1]);

  return (differences[0] | differences[1]) == 0;
}

/* Whether the target's needle matches with its anchor at `candidate`, and where. */
static inline gboolean
search_verify (SearchVerifier *self,
               const SearchTarget *target,
               const guint8 *candidate,
               SearchSpan *match)
{
  if (target->usual_length != 0 && candidate - self->text.start >= target->usual_anchor &&
      self->text.end - candidate > SEARCH_USUAL_LENGTH)
    {
      match->start = candidate - target->usual_anchor;
      match->end = match->start + target->usual_length;
      if (search_target_is_usual (target, match->start) &&
          search_is_cut_after_letter (self->folding, self->text, match->end))
        return TRUE;
    }
  return search_verify_slowly (self, target, candidate, match);
}
