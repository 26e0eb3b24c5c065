#include "config.h"

#include "libsearch/search-tables-private.h"
#include "search-path-private.h"
#include "search-rules-private.h"
#include "search-walk-private.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <unistd.h>

#define LISTED_LENGTH (32 << 10)
#define USUAL_PATH_ROOM 120

/* A folder that the walk is inside. */
typedef struct
{
  GString *names;   /* For each child: its d_type, its name and a NUL. */
  GArray *children; /* Where each name starts, in order of name. */
  guint n_done;
  gsize path_length;
  dev_t device;
  ino_t inode;
} Frame;

struct _SearchWalk
{
  const SearchChosen *chosen;
  GCancellable *cancellable;
  guint n_roots_done;

  GArray *frames;
  GString *path;
  gsize root_length; /* With the slash after it. */
  SearchRules *rules;
  GQueue failures;
  struct dirent64 listed[LISTED_LENGTH / sizeof (struct dirent64)];
};

static gboolean
has_flag (SearchWalk *self, SearchFolderFlags flags)
{
  return (self->chosen->flags & flags) != 0;
}

static void
add_failure (const char *path, GError *error, gpointer data)
{
  SearchWalk *self = data;
  SearchEntry entry = { g_strdup (*path != '\0' ? path : "."), -1, FALSE, error };

  g_queue_push_tail (&self->failures, g_memdup2 (&entry, sizeof entry));
}

static void
clear_frame (gpointer data)
{
  Frame *frame = data;

  g_string_free (frame->names, TRUE);
  g_array_unref (frame->children);
}

static int
compare_names (gconstpointer a, gconstpointer b, gpointer names)
{
  return strcmp ((char *) names + *(const gsize *) a, (char *) names + *(const gsize *) b);
}

static int
get_type (SearchWalk *self, int folder, const struct dirent64 *child)
{
  gboolean follows = has_flag (self, SEARCH_FOLDER_FOLLOW_LINKS);
  struct stat status;

  if (child->d_type != DT_UNKNOWN && (child->d_type != DT_LNK || !follows))
    return child->d_type;
  /* If this fails so will opening it, and that is reported. */
  if (fstatat (folder, child->d_name, &status, follows ? 0 : AT_SYMLINK_NOFOLLOW) != 0)
    return DT_REG;
  return IFTODT (status.st_mode);
}

static gboolean
is_passed_over (SearchWalk *self, const char *name)
{
  static const char *const records[] = { ".bzr", ".git", ".hg", ".jj", ".svn", NULL };

  return *name == '.' &&
         (name[1] == '\0' || g_str_equal (name, "..") ||
          (has_flag (self, SEARCH_FOLDER_IGNORE_FILES | SEARCH_FOLDER_SKIP_VERSION_CONTROL) &&
           g_strv_contains (records, name)));
}

/* Links, devices and pipes are left out. */
static void
add_child (SearchWalk *self, int folder, Frame *frame, const struct dirent64 *child)
{
  gsize start = frame->names->len + 1;
  int type = is_passed_over (self, child->d_name) ? DT_UNKNOWN : get_type (self, folder, child);

  if (type != DT_REG && type != DT_DIR)
    return;
  g_string_append_c (frame->names, (char) type);
  g_string_append_len (frame->names, child->d_name, (gssize) strlen (child->d_name) + 1);
  g_array_append_val (frame->children, start);
}

/* readdir() would cost three more system calls and a large allocation for each folder. */
static gboolean
read_children (SearchWalk *self, int folder, Frame *frame, SearchRuleFiles *files, GError **error)
{
  const struct dirent64 *child;
  gssize length;

  while ((length = getdents64 (folder, self->listed, sizeof self->listed)) > 0)
    for (gssize at = 0; at < length; at += child->d_reclen)
      {
        child = (const struct dirent64 *) ((const char *) self->listed + at);
        *files |= search_rules_classify (child->d_name);
        add_child (self, folder, frame, child);
      }
  /* A folder that was removed meanwhile is empty. */
  return length == 0 || errno == ENOENT || search_set_errno (error);
}

static gboolean
check_no_loop (SearchWalk *self, int fd, Frame *frame, GError **error)
{
  struct stat status;

  if (!has_flag (self, SEARCH_FOLDER_FOLLOW_LINKS))
    return TRUE;
  if (fstat (fd, &status) != 0)
    return search_set_errno (error);
  frame->device = status.st_dev;
  frame->inode = status.st_ino;
  for (guint i = 0; i < self->frames->len; i++)
    {
      const Frame *outer = &g_array_index (self->frames, Frame, i);

      if (outer->inode == frame->inode && outer->device == frame->device)
        {
          g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_WOULD_RECURSE,
                               _ ("This link leads back to a folder that holds it"));
          return FALSE;
        }
    }
  return TRUE;
}

/* Goes into the folder that the path names. `name` is NULL for a root. */
static void
enter (SearchWalk *self, const char *name)
{
  gboolean follows = name == NULL || has_flag (self, SEARCH_FOLDER_FOLLOW_LINKS);
  int fd = search_path_open (self->path->str, O_RDONLY | O_DIRECTORY | (follows ? 0 : O_NOFOLLOW));
  SearchRuleFiles files = 0;
  GError *error = NULL;
  Frame frame = { 0 };

  if (fd < 0)
    search_set_errno (&error);
  frame.names = g_string_sized_new (512);
  frame.children = g_array_sized_new (FALSE, FALSE, sizeof (gsize), 32);
  if (fd >= 0 && check_no_loop (self, fd, &frame, &error))
    read_children (self, fd, &frame, &files, &error);
  if (fd >= 0)
    close (fd);
  if (error != NULL)
    add_failure (self->path->str, error, self);
  g_array_sort_with_data (frame.children, compare_names, frame.names->str);

  if (self->rules != NULL)
    search_rules_enter (self->rules, self->path->str, name, files);
  while (self->path->len > 1 && g_str_has_suffix (self->path->str + self->path->len - 2, "//"))
    g_string_truncate (self->path, self->path->len - 1);
  if (self->path->len > 0 && self->path->str[self->path->len - 1] != '/')
    g_string_append_c (self->path, '/');
  frame.path_length = self->path->len;
  g_array_append_val (self->frames, frame);
}

/* These two take one step, and say whether it came to a file. */

static gboolean
step_to_root (SearchWalk *self, SearchEntry *entry)
{
  const SearchRoot *root = &g_array_index (self->chosen->roots, SearchRoot, self->n_roots_done++);
  struct stat status;
  gboolean is_folder = root->fd < 0 && !has_flag (self, SEARCH_FOLDER_NO_RECURSION) &&
                       search_path_stat (root->path, &status) == 0 && S_ISDIR (status.st_mode);

  if (root->fd < 0 && *root->path != '\0' && !has_flag (self, SEARCH_FOLDER_KEEP_ADDED) &&
      !search_chosen_admits (self->chosen, root->path, is_folder, TRUE))
    return FALSE;
  if (!is_folder)
    {
      search_entry_set (entry, root->path, NULL);
      entry->fd = root->fd;
      entry->is_named = TRUE;
      return TRUE;
    }

  g_clear_pointer (&self->rules, search_rules_free);
  if (has_flag (self, SEARCH_FOLDER_IGNORE_FILES))
    self->rules = search_rules_new (root->path, add_failure, self);
  g_string_assign (self->path, root->path);
  enter (self, NULL);
  self->root_length = self->path->len;
  return FALSE;
}

static gboolean
step_to_child (SearchWalk *self, SearchEntry *entry)
{
  Frame *frame = &g_array_index (self->frames, Frame, self->frames->len - 1);
  const char *name;
  gboolean is_folder;

  if (frame->n_done == frame->children->len)
    {
      if (self->rules != NULL)
        search_rules_leave (self->rules);
      g_array_set_size (self->frames, self->frames->len - 1);
      return FALSE;
    }

  name = frame->names->str + g_array_index (frame->children, gsize, frame->n_done++);
  /* A name that was removed and made again while the folder was read may be listed twice. */
  if (frame->n_done > 1 &&
      g_str_equal (name,
                   frame->names->str + g_array_index (frame->children, gsize, frame->n_done - 2)))
    return FALSE;
  is_folder = name[-1] == DT_DIR;
  g_string_append (g_string_truncate (self->path, frame->path_length), name);
  if ((self->rules != NULL && search_rules_ignore (self->rules, name, is_folder)) ||
      (self->chosen->globs->len > 0 &&
       !search_chosen_admits (self->chosen, self->path->str + self->root_length, is_folder, FALSE)))
    return FALSE;
  if (is_folder)
    enter (self, name);
  else /* Programs would take a dash for standard input. */
    search_entry_set (entry, g_str_equal (self->path->str, "-") ? "./-" : self->path->str, NULL);
  return !is_folder;
}

gboolean
search_walk_next (SearchWalk *self, SearchEntry *entry)
{
  while (self->failures.length == 0)
    if ((self->frames->len == 0 && self->n_roots_done == self->chosen->roots->len) ||
        g_cancellable_is_cancelled (self->cancellable))
      return FALSE;
    else if ((self->frames->len == 0 ? step_to_root : step_to_child) (self, entry))
      return TRUE;

  g_autofree SearchEntry *failure = g_queue_pop_head (&self->failures);

  search_entry_clear (entry);
  *entry = *failure;
  return TRUE;
}

double
search_walk_guess_fraction (const SearchWalk *self)
{
  double of_current = 1;

  for (guint i = self->frames->len; i-- > 0;)
    {
      const Frame *frame = &g_array_index (self->frames, Frame, i);

      if (frame->n_done > 0)
        of_current = (frame->n_done - 1 + of_current) / frame->children->len;
    }
  return self->n_roots_done > 0 ? (self->n_roots_done - 1 + of_current) / self->chosen->roots->len
                                : 0;
}

SearchWalk *
search_walk_new (const SearchChosen *chosen, GCancellable *cancellable)
{
  SearchWalk *self = g_new0 (SearchWalk, 1);

  self->chosen = chosen;
  self->cancellable = cancellable;
  self->path = g_string_new (NULL);
  self->frames = g_array_new (FALSE, FALSE, sizeof (Frame));
  g_array_set_clear_func (self->frames, clear_frame);
  return self;
}

static void
free_failure (gpointer entry)
{
  search_entry_clear (entry);
  g_free (entry);
}

void
search_walk_free (SearchWalk *self)
{
  g_queue_clear_full (&self->failures, free_failure);
  g_clear_pointer (&self->rules, search_rules_free);
  g_array_unref (self->frames);
  g_string_free (self->path, TRUE);
  g_free (self);
}

void
search_entry_set (SearchEntry *entry, const char *path, gpointer tag)
{
  gsize size = strlen (path) + 1;

  if (size > entry->path_room || entry->error != NULL)
    {
      search_entry_clear (entry);
      entry->path_room = MAX (size, USUAL_PATH_ROOM);
      entry->path = g_malloc (entry->path_room);
    }
  *entry = (SearchEntry){ memcpy (entry->path, path, size), -1, .tag = tag,
                          .path_room = entry->path_room };
}

void
search_entry_clear (SearchEntry *entry)
{
  entry->path_room = 0;
  g_clear_pointer (&entry->path, g_free);
  g_clear_error (&entry->error);
}
