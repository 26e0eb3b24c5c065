/* A scan's matcher is planned on its first file, which may be nothing like the rest. So each thread
 * keeps a sample of what it has read lately, and now and then plans a matcher of its own on that. */
#pragma once

#include "libsearch/match/search-matcher.h"

typedef struct _SearchRefit SearchRefit;

/* NULL if planning again would cost too much. */
SearchRefit *search_refit_new (SearchMatcher *first, SearchRegistry *registry);
void search_refit_free (SearchRefit *self);

/* Shows it the start of a file of this size. */
void search_refit_show (SearchRefit *self, const guint8 *bytes, gsize length, guint64 size);

/* Valid until the next call. */
SearchMatcher *search_refit_get_matcher (SearchRefit *self);
