/* The ignore rules in force in a folder, as a walk goes down and up.
 *
 * A `.ignore` outranks any `.gitignore`, those outrank `info/exclude`, and that the user's list.
 * Within a rank the deepest file wins. A repository inside another starts afresh. */
#pragma once

#include <glib.h>

typedef struct _SearchRules SearchRules;

/* Which of the names that bear on the rules a folder holds. */
typedef enum
{
  SEARCH_HAS_GIT = 1 << 0,
  SEARCH_HAS_GITIGNORE = 1 << 1,
  SEARCH_HAS_IGNORE = 1 << 2,
} SearchRuleFiles;

/* Hears of a file of rules that could not be read, and takes the error. */
typedef void (*SearchRulesErrorFunc) (const char *path, GError *error, gpointer data);

/* Has the rules of the folders above `root`, up to its repository's top. Enter `root` next. */
SearchRules *search_rules_new (const char *root, SearchRulesErrorFunc report, gpointer data);
void search_rules_free (SearchRules *self);

SearchRuleFiles search_rules_classify (const char *name);

/* `name` is the folder's own, or NULL for the root. */
void
search_rules_enter (SearchRules *self, const char *path, const char *name, SearchRuleFiles files);
void search_rules_leave (SearchRules *self);

/* Whether something in the folder last entered is left out. */
gboolean search_rules_ignore (SearchRules *self, const char *name, gboolean is_folder);
