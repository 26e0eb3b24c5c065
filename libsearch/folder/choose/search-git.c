#include "config.h"

#include "search-git-private.h"
#include "search-glob-private.h"
#include "search-path-private.h"

#include <pwd.h>

/* Includes may run in a circle. */
#define MAX_FILES 64

typedef struct
{
  SearchGitSettings *settings;
  char *git_folder;
  guint n_files_left;
} Reader;

static void read_config (Reader *self, const char *path);

static char *
expand (const char *path, const char *folder)
{
  if (*path == '~')
    {
      gsize length = strcspn (path, "/");
      g_autofree char *user = g_strndup (path + 1, length - 1);
      struct passwd entry;
      struct passwd *found = NULL;
      char strings[4096];

      if (length == 1)
        return g_strconcat (g_get_home_dir (), path + 1, NULL);
      getpwnam_r (user, &entry, strings, sizeof strings, &found);
      if (found != NULL)
        return g_strconcat (found->pw_dir, path + length, NULL);
    }
  return g_path_is_absolute (path) || folder == NULL ? g_strdup (path)
                                                     : g_build_filename (folder, path, NULL);
}

/* Reads to the end of the line, less quotes, escapes, a comment and the spaces round it. */
static const char *
read_value (const char *at, GString *value)
{
  gboolean quoted = FALSE;
  gsize kept = 0;

  for (at += strspn (at, " \t"); *at != '\0' && *at != '\n'; at++)
    {
      gboolean counts = quoted || !g_ascii_isspace (*at);

      if (!quoted && (*at == '#' || *at == ';'))
        break;
      if (*at == '"')
        quoted = !quoted;
      else if (*at != '\\' || at[1] == '\0')
        g_string_append_c (value, *at);
      else if (*(at += 1 + (at[1] == '\r' && at[2] == '\n')) != '\n')
        g_string_append_c (value, *at == 'n' ? '\n' : *at == 't' ? '\t' : *at);
      if (counts)
        kept = value->len;
    }
  g_string_truncate (value, kept);
  return at;
}

static const char *
read_word (const char *at, GString *word)
{
  g_string_truncate (word, 0);
  for (; g_ascii_isalnum (*at) || *at == '-' || *at == '.'; at++)
    g_string_append_c (word, g_ascii_tolower (*at));
  return at + strspn (at, " \t");
}

static const char *
read_subsection (const char *at, GString *subsection)
{
  g_string_truncate (subsection, 0);
  if (*at == '"')
    for (at++; *at != '\0' && *at != '\n' && *at != '"'; at++)
      g_string_append_c (subsection, *at == '\\' && at[1] != '\0' ? *++at : *at);
  at += strcspn (at, "]\n");
  return at + (*at == ']');
}

/* Of the conditions of `includeIf`, those on where the repository is. */
static gboolean
condition_holds (Reader *self, const char *condition, const char *folder)
{
  gboolean ignore_case = g_str_has_prefix (condition, "gitdir/i:");
  g_autoptr (SearchGlob) glob = NULL;
  g_autoptr (GString) pattern = NULL;
  g_autofree char *expanded = NULL;
  g_autofree char *real = NULL;

  if (self->git_folder == NULL || (!ignore_case && !g_str_has_prefix (condition, "gitdir:")))
    return FALSE;
  condition = strchr (condition, ':') + 1;
  expanded = g_str_has_prefix (condition, "./") ? expand (condition + 2, folder)
                                                : expand (condition, "**");
  pattern = g_string_new (expanded);
  if (g_str_has_suffix (condition, "/"))
    g_string_append (pattern, g_str_has_suffix (expanded, "/") ? "**" : "/**");
  glob = search_glob_new (pattern->str, pattern->len, ignore_case);
  real = realpath (self->git_folder, NULL);
  return glob != NULL && real != NULL && search_glob_matches (glob, real, strlen (real));
}

static gboolean
is_true (const char *value)
{
  return g_ascii_strcasecmp (value, "true") == 0 || g_ascii_strcasecmp (value, "yes") == 0 ||
         g_ascii_strcasecmp (value, "on") == 0 || g_ascii_strtoll (value, NULL, 10) != 0;
}

static void
take_setting (
    Reader *self, const char *key, const char *subsection, const char *value, const char *folder)
{
  if (*subsection == '\0' && g_str_equal (key, "core.excludesfile"))
    {
      g_free (self->settings->excludes_file);
      self->settings->excludes_file = g_strdup (value);
    }
  else if (*subsection == '\0' && g_str_equal (key, "core.ignorecase"))
    self->settings->ignore_case = is_true (value);
  else if (g_str_equal (key, "include.path") ||
           (g_str_equal (key, "includeif.path") && condition_holds (self, subsection, folder)))
    {
      g_autofree char *path = self->n_files_left > 0 ? expand (value, folder) : NULL;

      read_config (self, path);
    }
}

static void
parse_config (Reader *self, const char *at, const char *folder)
{
  g_autoptr (GString) section = g_string_new (NULL);
  g_autoptr (GString) subsection = g_string_new (NULL);
  g_autoptr (GString) name = g_string_new (NULL);

  at += g_str_has_prefix (at, "\xEF\xBB\xBF") ? 3 : 0;
  while (*(at += strspn (at, " \t\r\n")) != '\0')
    if (*at == '[')
      at = read_subsection (read_word (at + 1, section), subsection);
    else
      {
        g_autoptr (GString) value = g_string_new (NULL);
        g_autofree char *key = NULL;

        at = read_word (at, name);
        if (*at == '=')
          at = read_value (at + 1, value);
        else
          g_string_assign (value, "true");
        at += strcspn (at, "\n");
        key = g_strconcat (section->str, ".", name->str, NULL);
        take_setting (self, key, subsection->str, value->str, folder);
      }
}

static void
read_config (Reader *self, const char *path)
{
  g_autoptr (GString) text = NULL;
  g_autofree char *folder = NULL;

  if (self->n_files_left == 0 || *path == '\0' || (text = search_path_read (path, 0, NULL)) == NULL)
    return;
  self->n_files_left--;
  folder = g_path_get_dirname (path);
  parse_config (self, text->str, folder);
}

static void
read_config_in (Reader *self, const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);

  read_config (self, path);
}

/* A submodule's or a worktree's records are elsewhere, and a file of one line says where. */
static char *
follow_pointer (const char *folder, const char *name, const char *prefix)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autoptr (GString) text = search_path_read (path, 0, NULL);

  if (text == NULL || !g_str_has_prefix (text->str, prefix))
    return NULL;
  return expand (g_strchomp (text->str + strlen (prefix)), folder);
}

static void
read_user_config (Reader *self)
{
  const char *system = g_getenv ("GIT_CONFIG_SYSTEM");
  const char *global = g_getenv ("GIT_CONFIG_GLOBAL");
  const char *no_system = g_getenv ("GIT_CONFIG_NOSYSTEM");

  if (no_system == NULL || !is_true (no_system))
    read_config (self, system != NULL ? system : "/etc/gitconfig");
  if (global != NULL)
    read_config (self, global);
  else
    {
      read_config_in (self, g_get_user_config_dir (), "git/config");
      read_config_in (self, g_get_home_dir (), ".gitconfig");
    }
}

void
search_git_settings_read (SearchGitSettings *self, const char *top)
{
  Reader reader = { self, .n_files_left = MAX_FILES };
  g_autofree char *excludes_file = NULL;

  *self = (SearchGitSettings){ 0 };
  if (top != NULL && (reader.git_folder = follow_pointer (top, ".git", "gitdir: ")) == NULL)
    reader.git_folder = g_build_filename (top, ".git", NULL);
  read_user_config (&reader);
  if (top != NULL)
    {
      g_autofree char *common = follow_pointer (reader.git_folder, "commondir", "");

      read_config_in (&reader, common != NULL ? common : reader.git_folder, "config");
      self->exclude =
          g_build_filename (common != NULL ? common : reader.git_folder, "info", "exclude", NULL);
    }
  g_free (reader.git_folder);

  excludes_file = g_steal_pointer (&self->excludes_file);
  self->excludes_file = excludes_file != NULL
                            ? expand (excludes_file, top)
                            : g_build_filename (g_get_user_config_dir (), "git", "ignore", NULL);
}

void
search_git_settings_parse (SearchGitSettings *self, const char *text)
{
  parse_config (&(Reader){ self }, text, NULL);
}

void
search_git_settings_clear (SearchGitSettings *self)
{
  g_clear_pointer (&self->exclude, g_free);
  g_clear_pointer (&self->excludes_file, g_free);
}
