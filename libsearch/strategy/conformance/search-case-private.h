/* One input of the conformance suite. It holds no pointers, so that processes can share it. */
#pragma once

#include "libsearch/search-plugin.h"

#define SEARCH_CASE_MAX_TEXT 70000 /* Past what 16 bits can hold. */
#define SEARCH_CASE_MAX_PATTERNS 400
#define SEARCH_CASE_MAX_PATTERN_BYTES 16384

/* What the plugin is told of the text. None of it may change the result. */
typedef enum
{
  SEARCH_CASE_TOLD_TRUTH,
  SEARCH_CASE_TOLD_NOTHING,
  SEARCH_CASE_TOLD_OPPOSITE,
  SEARCH_CASE_N_TOLD,
} SearchCaseTold;

typedef struct
{
  guint variant; /* Picks one combination of the settings' choices. */
  SearchCaseTold told;
  SearchPluginFlags flags;
  guint max_edits;

  gsize n_patterns;
  gsize offsets[SEARCH_CASE_MAX_PATTERNS + 1]; /* Of each pattern, and of the last one's end. */
  guint8 bytes[SEARCH_CASE_MAX_PATTERN_BYTES];
  guint8 free_bits[SEARCH_CASE_MAX_PATTERN_BYTES];

  gsize text_length;
  guint8 text[SEARCH_CASE_MAX_TEXT];
} SearchCase;

/* Makes the case with this number, the same on every run. FALSE once there are no more. */
gboolean search_case_generate (SearchCase *self, guint number, SearchCapabilities capabilities);
gboolean
search_case_generate_for_rules (SearchCase *self, guint number, const SearchPlugin *plugin);

SearchPluginPattern search_case_get_pattern (const SearchCase *self, gsize index);

/* Whether it is an input that the core could give: each pattern has more characters than the edits
 * allowed, and no two are the same. */
gboolean search_case_is_valid (const SearchCase *self);

typedef gboolean (*SearchCaseFailsFunc) (const SearchCase *candidate, gpointer user_data);

/* Makes a failing case smaller and plainer for as long as it still fails, or until the deadline. */
void search_case_shrink (SearchCase *self,
                         SearchCaseFailsFunc fails,
                         gpointer user_data,
                         gint64 deadline);

/* Appends the text and the patterns as C strings, a line each. */
void search_case_describe (const SearchCase *self, GString *out);
