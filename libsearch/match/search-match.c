#include "search-match.h"

static SearchMatch *
search_match_copy (const SearchMatch *self)
{
  return g_memdup2 (self, sizeof *self);
}

G_DEFINE_BOXED_TYPE (SearchMatch, search_match, search_match_copy, g_free)
