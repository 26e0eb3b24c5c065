/* What git's configuration says about ignoring files. */
#pragma once

#include <glib.h>

typedef struct
{
  char *exclude;       /* The path of info/exclude, or NULL outside a repository. */
  char *excludes_file; /* The path of the user's list. */
  gboolean ignore_case;
} SearchGitSettings;

/* `top` is the folder that holds `.git`, or NULL outside a repository. */
void search_git_settings_read (SearchGitSettings *self, const char *top);
void search_git_settings_clear (SearchGitSettings *self);

/* Takes in the text of one configuration file. Its includes are not followed. */
void search_git_settings_parse (SearchGitSettings *self, const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchGitSettings, search_git_settings_clear)
