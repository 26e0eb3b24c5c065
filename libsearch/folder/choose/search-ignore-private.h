/* The rules of one file in the format of .gitignore. */
#pragma once

#include <glib.h>

typedef struct _SearchIgnore SearchIgnore;

typedef enum
{
  SEARCH_VERDICT_NONE,
  SEARCH_VERDICT_IGNORE,
  SEARCH_VERDICT_KEEP,
} SearchVerdict;

/* No text is an error: as in git, a malformed line matches nothing. */
SearchIgnore *search_ignore_new (const char *text, gsize length, gboolean ignore_case);
void search_ignore_free (SearchIgnore *self);

/* What the last rule that matches says. `path` starts from the rules' folder, and ends in `name`. */
SearchVerdict search_ignore_judge (const SearchIgnore *self,
                                   const char *path,
                                   const char *name,
                                   const char *end,
                                   gboolean is_folder);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchIgnore, search_ignore_free)
