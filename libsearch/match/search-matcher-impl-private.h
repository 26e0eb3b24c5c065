/* What the files that implement SearchMatcher share. */
#pragma once

#include "scan/search-pass-private.h"

struct _SearchMatcher
{
  GObject parent_instance;
  SearchPlan *plan;
};

/* Turns NULL into the whole text, and refuses a range that is outside it. */
gboolean search_range_resolve (const SearchRange *range,
                               SearchText *text,
                               SearchRange *resolved,
                               GError **error);

void search_matcher_open_text (SearchMatcher *self, SearchText *text, SearchSource *source);

/* Runs a pass whose cursor, stop, reader and cancellable are set, over a resolved range. */
gboolean search_matcher_run_pass (SearchMatcher *self,
                                  SearchText *text,
                                  const SearchRange *range,
                                  SearchPass *pass,
                                  GError **error);
