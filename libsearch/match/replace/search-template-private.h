/* A template: a replacement, parsed once into text, groups and changes of case. */
#pragma once

#include "libsearch/match/search-matcher.h"

/* A replacement, parsed. Immutable. */
typedef struct _SearchTemplate SearchTemplate;

/* For a regular expression `source` may refer to the matcher's groups; otherwise it is literal. */
SearchTemplate *search_template_new (const char *source, SearchMatcher *matcher, GError **error);
void search_template_free (SearchTemplate *self);

gboolean search_template_has_groups (const SearchTemplate *self);
gboolean search_template_has_line_break (const SearchTemplate *self);

/* Appends what replaces match number `index` of the batch. */
void search_template_expand (const SearchTemplate *self,
                             const SearchBatch *batch,
                             gsize index,
                             const char *line_end,
                             GString *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchTemplate, search_template_free)
