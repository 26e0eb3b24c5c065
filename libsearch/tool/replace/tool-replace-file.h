/* Replacing in one file: printing the result, saving it, or showing what would change. */
#pragma once

#include "libsearch/tool/common/tool-query.h"

/* One run of `replace`. */
typedef struct
{
  ToolQuery query;
  ToolFiles files;
  const char *replacement;
  SearchReplaceFlags flags;
  gboolean in_place;
  gboolean dry_run; /* It overrides that. */
  gboolean as_diff;

  SearchMatcher *matcher; /* These two are made when the first text is seen. */
  SearchReplacer *replacer;
  gboolean bad_query;
  GHashTable *files_done;
  gboolean found;
} ToolReplace;

void tool_replace_init (ToolReplace *self);
void tool_replace_clear (ToolReplace *self);

/* The error does not name the file. One that no file will escape sets `bad_query`. */
gboolean tool_replace_file (ToolReplace *self, const char *path, GError **error);

/* Reports a bad query or template though no file was read. */
gboolean tool_replace_check (ToolReplace *self, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ToolReplace, tool_replace_clear)
