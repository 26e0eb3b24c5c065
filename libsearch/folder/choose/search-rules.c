#include "config.h"

#include "search-git-private.h"
#include "search-ignore-private.h"
#include "search-path-private.h"
#include "search-rules-private.h"

#include <fcntl.h>
#include <unistd.h>

typedef enum
{
  RANK_IGNORE,
  RANK_GIT,
  N_RANKS,
} Rank;

typedef struct
{
  SearchIgnore *ignore;
  gsize base; /* Where in the path its folder's contents start. */
} List;

typedef struct
{
  gsize path_length;
  guint n_lists[N_RANKS];
  guint first_list[N_RANKS]; /* Those before it are an outer repository's. */
  gboolean ignore_case;
} Level;

struct _SearchRules
{
  GString *path; /* From the outermost folder with rules. It is empty or ends in a slash. */
  GArray *lists[N_RANKS];
  GArray *outer_levels;
  Level level;
  gboolean has_settings;

  SearchRulesErrorFunc report;
  gpointer data;
};

static void
clear_list (gpointer list)
{
  search_ignore_free (((List *) list)->ignore);
}

static void
add_list (SearchRules *self, Rank rank, const char *path, int open_flags)
{
  GError *error = NULL;
  g_autoptr (GString) text = search_path_read (path, open_flags, &error);

  if (error != NULL)
    self->report (path, error, self->data);
  if (text != NULL)
    {
      List list = { search_ignore_new (text->str, text->len, self->level.ignore_case),
                    self->path->len };

      self->level.n_lists[rank] = g_array_append_val (self->lists[rank], list)->len;
    }
}

static void
start_afresh (SearchRules *self, const char *top)
{
  g_auto (SearchGitSettings) settings;

  search_git_settings_read (&settings, top);
  self->has_settings = TRUE;
  self->level.first_list[RANK_GIT] = self->level.n_lists[RANK_GIT];
  self->level.ignore_case = settings.ignore_case;
  add_list (self, RANK_GIT, settings.excludes_file, 0);
  if (settings.exclude != NULL)
    add_list (self, RANK_GIT, settings.exclude, 0);
}

static void
add_lists (SearchRules *self, const char *folder, SearchRuleFiles files)
{
  if ((files & SEARCH_HAS_GIT) || !self->has_settings)
    start_afresh (self, !(files & SEARCH_HAS_GIT) ? NULL : *folder != '\0' ? folder : ".");
  if (files & SEARCH_HAS_GITIGNORE)
    {
      g_autofree char *path = g_build_filename (folder, ".gitignore", NULL);

      /* Git follows no link to one. */
      add_list (self, RANK_GIT, path, O_NOFOLLOW);
    }
  if (files & SEARCH_HAS_IGNORE)
    {
      g_autofree char *path = g_build_filename (folder, ".ignore", NULL);

      add_list (self, RANK_IGNORE, path, 0);
    }
}

/* How much of a real path is its repository's top, with the slash after it; -1 outside any. */
static gssize
find_top (const char *path)
{
  for (gssize length = (gssize) strlen (path); length > 0; length--)
    if (path[length - 1] == '/')
      {
        g_autofree char *git = g_strdup_printf ("%.*s.git", (int) length, path);

        if (access (git, F_OK) == 0)
          return length;
      }
  return -1;
}

static void
add_lists_above (SearchRules *self, const char *root)
{
  g_autofree char *real = realpath (*root != '\0' ? root : ".", NULL);
  g_autofree char *path = real != NULL ? g_build_filename (real, "/", NULL) : NULL;
  gssize top = path != NULL ? find_top (path) : -1;

  for (gssize at = top; top >= 0 && path[at] != '\0';)
    {
      g_autofree char *folder = g_strndup (path, at);
      gssize step = (gssize) strcspn (path + at, "/") + 1;

      add_lists (self, folder,
                 SEARCH_HAS_GITIGNORE | SEARCH_HAS_IGNORE | (at == top ? SEARCH_HAS_GIT : 0));
      g_string_append_len (self->path, path + at, step);
      at += step;
    }
  self->level.path_length = self->path->len;
}

SearchRules *
search_rules_new (const char *root, SearchRulesErrorFunc report, gpointer data)
{
  SearchRules *self = g_new0 (SearchRules, 1);

  self->path = g_string_new (NULL);
  self->outer_levels = g_array_new (FALSE, FALSE, sizeof (Level));
  self->report = report;
  self->data = data;
  for (Rank rank = 0; rank < N_RANKS; rank++)
    {
      self->lists[rank] = g_array_new (FALSE, FALSE, sizeof (List));
      g_array_set_clear_func (self->lists[rank], clear_list);
    }
  add_lists_above (self, root);
  return self;
}

void
search_rules_free (SearchRules *self)
{
  for (Rank rank = 0; rank < N_RANKS; rank++)
    g_array_unref (self->lists[rank]);
  g_array_unref (self->outer_levels);
  g_string_free (self->path, TRUE);
  g_free (self);
}

SearchRuleFiles
search_rules_classify (const char *name)
{
  if (*name != '.')
    return 0;
  return (g_str_equal (name, ".git") ? SEARCH_HAS_GIT : 0) |
         (g_str_equal (name, ".gitignore") ? SEARCH_HAS_GITIGNORE : 0) |
         (g_str_equal (name, ".ignore") ? SEARCH_HAS_IGNORE : 0);
}

void
search_rules_enter (SearchRules *self, const char *path, const char *name, SearchRuleFiles files)
{
  g_array_append_val (self->outer_levels, self->level);
  g_string_truncate (self->path, self->level.path_length);
  if (name != NULL)
    g_string_append_c (g_string_append (self->path, name), '/');
  self->level.path_length = self->path->len;
  add_lists (self, path, files);
}

void
search_rules_leave (SearchRules *self)
{
  self->level = g_array_index (self->outer_levels, Level, self->outer_levels->len - 1);
  g_array_set_size (self->outer_levels, self->outer_levels->len - 1);
  for (Rank rank = 0; rank < N_RANKS; rank++)
    g_array_set_size (self->lists[rank], self->level.n_lists[rank]);
}

gboolean
search_rules_ignore (SearchRules *self, const char *name, gboolean is_folder)
{
  GString *path = g_string_append (g_string_truncate (self->path, self->level.path_length), name);

  for (Rank rank = 0; rank < N_RANKS; rank++)
    for (guint i = self->level.n_lists[rank]; i-- > self->level.first_list[rank];)
      {
        const List *list = &g_array_index (self->lists[rank], List, i);
        SearchVerdict verdict = search_ignore_judge (list->ignore, path->str + list->base,
                                                     path->str + self->level.path_length,
                                                     path->str + path->len, is_folder);

        if (verdict != SEARCH_VERDICT_NONE)
          return verdict == SEARCH_VERDICT_IGNORE;
      }
  return FALSE;
}
