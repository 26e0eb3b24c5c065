/* What the manual says that a regular expression or an approximate pattern matches, found slowly. */
#pragma once

#include "search-case-private.h"

#define SEARCH_RULE_MATCH_GROUPS 4 /* Later ones are not compared. */

typedef struct
{
  gsize start;
  gsize end;
  guint32 pattern;
  guint32 edits;
  gsize groups[2 * SEARCH_RULE_MATCH_GROUPS];
} SearchRuleMatch;

/* One with no groups. */
SearchRuleMatch search_rule_match_make (gsize start, gsize end, guint32 pattern, guint32 edits);

/* The word rule, for the scripts that the cases use. */
gboolean search_rules_oracle_is_word_edge (const SearchCase *input, gsize offset, gboolean is_end);

/* Each gives an array of SearchRuleMatch, or NULL if it cannot say. */
GArray *search_rules_oracle_find_regex (const SearchCase *input);
GArray *search_rules_oracle_find_approximate (const SearchCase *input);
