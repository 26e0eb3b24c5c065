/* Puts one case to a plugin with its own rules: whole, then in windows as the core cuts them. The
 * first list is held against a reference if there is one, and the others against the first. */
#pragma once

#include "libsearch/strategy/search-direct-private.h"
#include "search-case-private.h"
#include "search-trial-log-private.h"

/* A fault goes in the log. FALSE, with an error, if the plugin gave one. */
gboolean search_rules_trial_run (const SearchDirect *direct,
                                 const SearchCase *input,
                                 SearchFenced room,
                                 SearchTrialLog *log,
                                 GError **error);
