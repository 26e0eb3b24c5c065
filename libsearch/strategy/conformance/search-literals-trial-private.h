/* Checks what an expression's plugin says about literals, on which the core passes text over. */
#pragma once

#include "libsearch/strategy/search-direct-private.h"
#include "search-rules-oracle-private.h"

/* Whether the text holds a literal of each set that list_required() gives. */
gboolean search_literals_trial_holds_required (const SearchDirect *direct, const SearchCase *input);

/* The SearchRuleMatches of the literals that list_equivalent() gives; NULL if it gives none. */
GArray *search_literals_trial_find_equivalent (const SearchDirect *direct, const SearchCase *input);
