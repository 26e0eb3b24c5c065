#include "config.h"

#include "tool-source.h"
#include "tool-walk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>

typedef struct
{
  char *path; /* Empty for the working folder, whose files are named without "./". */
  gboolean is_folder;
  gboolean in_folder;
} Pending;

struct _ToolWalk
{
  GArray *stack; /* The next is last. */
  const char *const *left_out;
};

static void
push (ToolWalk *self, char *path, gboolean is_folder, gboolean in_folder)
{
  Pending pending = { path, is_folder, in_folder };

  g_array_append_val (self->stack, pending);
}

static int
compare_backwards (const void *a, const void *b)
{
  return strcmp (((const Pending *) b)->path, ((const Pending *) a)->path);
}

static int
get_type (DIR *folder, const struct dirent *child)
{
  struct stat status;

  if (child->d_type != DT_UNKNOWN)
    return child->d_type;
  /* If this fails so will opening it, and that is reported. */
  if (fstatat (dirfd (folder), child->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
    return DT_REG;
  return IFTODT (status.st_mode);
}

static char *
join (const char *folder, const char *name)
{
  /* A file named "-" is not standard input. */
  if (*folder == '\0')
    return g_strdup (g_str_equal (name, "-") ? "./-" : name);
  return g_build_filename (folder, name, NULL);
}

/* Links, devices and pipes are left out. */
static gboolean
push_children (ToolWalk *self, const char *path, GError **error)
{
  DIR *folder = opendir (*path != '\0' ? path : ".");
  guint first = self->stack->len;
  const struct dirent *child;
  gboolean ok;

  if (folder == NULL)
    return tool_set_errno (error);
  for (errno = 0; (child = readdir (folder)) != NULL; errno = 0)
    {
      int type = get_type (folder, child);

      if ((type == DT_REG || type == DT_DIR) && !g_str_equal (child->d_name, ".") &&
          !g_str_equal (child->d_name, "..") &&
          (self->left_out == NULL || !g_strv_contains (self->left_out, child->d_name)))
        push (self, join (path, child->d_name), type == DT_DIR, TRUE);
    }
  ok = errno == 0 || tool_set_errno (error);
  closedir (folder);
  qsort (&g_array_index (self->stack, Pending, first), self->stack->len - first, sizeof (Pending),
         compare_backwards);
  return ok;
}

ToolWalk *
tool_walk_new (char **operands, gboolean recursive, const char *const *left_out)
{
  ToolWalk *self = g_new0 (ToolWalk, 1);

  self->stack = g_array_new (FALSE, FALSE, sizeof (Pending));
  self->left_out = left_out;
  if (operands[0] == NULL)
    push (self, g_strdup (recursive ? "" : "-"), recursive, FALSE);
  for (guint i = g_strv_length (operands); i-- > 0;)
    push (self, g_strdup (operands[i]),
          recursive && !g_str_equal (operands[i], "-") &&
              g_file_test (operands[i], G_FILE_TEST_IS_DIR),
          FALSE);
  return self;
}

void
tool_walk_free (ToolWalk *self)
{
  for (guint i = 0; i < self->stack->len; i++)
    g_free (g_array_index (self->stack, Pending, i).path);
  g_array_unref (self->stack);
  g_free (self);
}

gboolean
tool_walk_has_more (ToolWalk *self)
{
  return self->stack->len > 0;
}

gboolean
tool_walk_next (ToolWalk *self, ToolEntry *entry)
{
  tool_entry_clear (entry);
  while (tool_walk_has_more (self))
    {
      Pending next = g_array_index (self->stack, Pending, self->stack->len - 1);
      g_autofree char *path = next.path;

      g_array_set_size (self->stack, self->stack->len - 1);
      if (!next.is_folder || !push_children (self, path, &entry->error))
        {
          entry->path = next.is_folder && *path == '\0' ? g_strdup (".") : g_steal_pointer (&path);
          entry->in_folder = next.in_folder;
          return TRUE;
        }
    }
  return FALSE;
}

void
tool_entry_clear (ToolEntry *entry)
{
  g_clear_pointer (&entry->path, g_free);
  g_clear_error (&entry->error);
}
