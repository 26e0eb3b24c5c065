#include "config.h"

#include "search-chosen-private.h"
#include "search-glob-private.h"

#include <fnmatch.h>

typedef struct
{
  SearchGlobKind kind;
  char *text;
  SearchGlob *for_paths; /* NULL unless it has a slash. */
} Glob;

static void
clear_root (gpointer root)
{
  g_free (((SearchRoot *) root)->path);
}

static void
clear_glob (gpointer data)
{
  Glob *glob = data;

  g_free (glob->text);
  g_clear_pointer (&glob->for_paths, search_glob_free);
}

SearchChosen *
search_chosen_new (void)
{
  SearchChosen *self = g_new0 (SearchChosen, 1);

  self->roots = g_array_new (FALSE, FALSE, sizeof (SearchRoot));
  self->globs = g_array_new (FALSE, FALSE, sizeof (Glob));
  g_array_set_clear_func (self->roots, clear_root);
  g_array_set_clear_func (self->globs, clear_glob);
  return self;
}

SearchChosen *
search_chosen_copy (const SearchChosen *self)
{
  SearchChosen *copy = search_chosen_new ();

  copy->flags = self->flags;
  copy->encoding = self->encoding;
  for (guint i = 0; i < self->roots->len; i++)
    {
      const SearchRoot *root = &g_array_index (self->roots, SearchRoot, i);

      search_chosen_add_root (copy, root->path, root->fd);
    }
  for (guint i = 0; i < self->globs->len; i++)
    {
      const Glob *glob = &g_array_index (self->globs, Glob, i);

      search_chosen_add_glob (copy, glob->kind, glob->text);
    }
  return copy;
}

void
search_chosen_free (SearchChosen *self)
{
  g_array_unref (self->roots);
  g_array_unref (self->globs);
  g_free (self);
}

void
search_chosen_add_root (SearchChosen *self, const char *path, int fd)
{
  SearchRoot root = { g_strdup (path), fd };

  g_array_append_val (self->roots, root);
}

void
search_chosen_add_glob (SearchChosen *self, SearchGlobKind kind, const char *glob)
{
  Glob added = { kind };
  gsize length = strlen (glob);

  while (kind == SEARCH_GLOB_EXCLUDE_FOLDER && length > 1 && glob[length - 1] == '/')
    length--;
  added.text = g_strndup (glob, length);
  if (strchr (added.text, '/') != NULL)
    {
      gsize skipped = g_str_has_prefix (added.text, "./") ? 2 : *glob == '/';

      added.for_paths = search_glob_new (glob + skipped, length - skipped, FALSE);
    }
  g_array_append_val (self->globs, added);
}

static gboolean
glob_matches (const Glob *glob, const char *path, gboolean is_named)
{
  const char *slash = strrchr (path, '/');

  if (!is_named && glob->for_paths != NULL)
    return search_glob_matches (glob->for_paths, path, strlen (path));
  if (!is_named)
    return fnmatch (glob->text, slash != NULL ? slash + 1 : path, 0) == 0;

  /* As in grep, it may match from the start or from after any slash. */
  for (const char *at = path; *at != '\0'; at++)
    if ((at == path || (at[-1] == '/' && *at != '/')) && fnmatch (glob->text, at, 0) == 0)
      return TRUE;
  return FALSE;
}

/* The last glob that matches decides. If none does, the first says what was meant. */
gboolean
search_chosen_admits (const SearchChosen *self,
                      const char *path,
                      gboolean is_folder,
                      gboolean is_named)
{
  gboolean otherwise = TRUE;

  for (guint i = self->globs->len; i-- > 0;)
    {
      const Glob *glob = &g_array_index (self->globs, Glob, i);

      if ((glob->kind == SEARCH_GLOB_EXCLUDE_FOLDER) != is_folder)
        continue;
      if (glob_matches (glob, path, is_named))
        return glob->kind == SEARCH_GLOB_INCLUDE;
      otherwise = glob->kind != SEARCH_GLOB_INCLUDE;
    }
  return otherwise;
}
