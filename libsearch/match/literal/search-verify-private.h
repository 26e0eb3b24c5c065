/* Confirming a candidate by folding the text as it is read. */
#pragma once

#include "libsearch/match/fold/search-cut-private.h"
#include "libsearch/search-plugin.h"

#include <string.h>

#define SEARCH_USUAL_LENGTH 32

typedef guint64 SearchUsualWords __attribute__ ((vector_size (16), aligned (1), may_alias));

/* A spelling that one comparison confirms. */
typedef struct
{
  guint length; /* 0 for none. */
  guint anchor;
  guint8 bytes[SEARCH_USUAL_LENGTH];
  guint8 free_bits[SEARCH_USUAL_LENGTH];
} SearchUsual;

/* A needle, and the place in it that a candidate marks. */
typedef struct
{
  const SearchPluginPattern *needle;
  gsize anchor;
  gboolean is_plain;
  SearchUsual typed;
} SearchTarget;

typedef struct
{
  SearchFolding folding;
  SearchSpan text;
  SearchFolded *scratch;
  gsize work; /* Grows by the bytes that are read. */

  /* Most matches are spelled as the pattern was typed, or as the last one that was not. */
  const SearchTarget *last_target;
  SearchUsual last;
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
search_verify_usual (const SearchVerifier *self,
                     const SearchUsual *usual,
                     const guint8 *candidate,
                     SearchSpan *match)
{
  const SearchUsualWords *bytes = (const SearchUsualWords *) usual->bytes;
  const SearchUsualWords *free_bits = (const SearchUsualWords *) usual->free_bits;
  const SearchUsualWords *text;
  SearchUsualWords differences;

  if (usual->length == 0 || candidate - self->text.start < usual->anchor ||
      self->text.end - candidate <= SEARCH_USUAL_LENGTH)
    return FALSE;

  *match = (SearchSpan){ candidate - usual->anchor, candidate - usual->anchor + usual->length };
  text = (const SearchUsualWords *) match->start;
  differences = ((text[0] | free_bits[0]) ^ bytes[0]) | ((text[1] | free_bits[1]) ^ bytes[1]);
  return (differences[0] | differences[1]) == 0 &&
         search_is_cut_after_letter (self->folding, self->text, match->end);
}

/* Whether the target's needle matches with its anchor at `candidate`, and where. */
static inline gboolean
search_verify (SearchVerifier *self,
               const SearchTarget *target,
               const guint8 *candidate,
               SearchSpan *match)
{
  return search_verify_usual (self, &target->typed, candidate, match) ||
         (self->last_target == target &&
          search_verify_usual (self, &self->last, candidate, match)) ||
         search_verify_slowly (self, target, candidate, match);
}
