/* One pass over bytes that were just read, for all that must be known before they are searched. */
#pragma once

#include <glib.h>

typedef struct
{
  gboolean beyond_ascii;
  gboolean has_nul;
  gsize n_line_ends; /* Only if they were asked for. */
} SearchSurvey;

SearchSurvey search_survey (const guint8 *bytes, gsize length, gboolean counts_lines);

/* The same without lines, and quicker for ASCII that is in the processor's cache. */
SearchSurvey search_survey_cached (const guint8 *bytes, gsize length);
