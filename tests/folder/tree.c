#include "tree.h"

#include <fcntl.h>
#include <gio/gunixinputstream.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <unistd.h>

static char *top;

char *
tree_run (const char *command)
{
  const char *arguments[] = { "/bin/sh", "-ec", command, NULL };
  char *output = NULL;
  int status;

  g_assert_true (g_spawn_sync (NULL, (char **) arguments, NULL, G_SPAWN_LEAVE_DESCRIPTORS_OPEN,
                               NULL, NULL, &output, NULL, &status, NULL));
  g_assert_cmpint (status, ==, 0);
  return output;
}

void
tree_do (const char *command)
{
  g_free (tree_run (command));
}

static void
run_test (gconstpointer test)
{
  g_autofree char *removal = g_strdup_printf ("rm -rf '%s'", top);

  g_assert_no_errno (g_mkdir_with_parents (top, 0700));
  g_assert_no_errno (g_chdir (top));
  ((GTestFunc) test) ();
  g_assert_no_errno (g_chdir ("/"));
  tree_do (removal);
}

/* ThreadSanitizer cannot see the locks under which GLib makes things for their first user. */
static void
make_classes (void)
{
  const GType types[] = { SEARCH_TYPE_TEXT, SEARCH_TYPE_MATCHER,      SEARCH_TYPE_DECODER,
                          SEARCH_TYPE_FILE, G_TYPE_UNIX_INPUT_STREAM, G_TYPE_MEMORY_OUTPUT_STREAM };

  for (gsize i = 0; i < G_N_ELEMENTS (types); i++)
    g_type_class_ref (types[i]);
  search_registry_get_default ();
}

void
tree_init (int *argc, char ***argv)
{
  top = g_dir_make_tmp ("libsearch-XXXXXX", NULL);
  g_rmdir (top);
  g_setenv ("HOME", top, TRUE);
  g_setenv ("GIT_CONFIG_NOSYSTEM", "1", TRUE);
  g_unsetenv ("GIT_CONFIG_GLOBAL");
  g_unsetenv ("GIT_DIR");
  g_unsetenv ("XDG_CONFIG_HOME");
  g_test_init (argc, argv, NULL);
  make_classes ();
}

void
tree_add_test (const char *name, GTestFunc test)
{
  g_test_add_data_func (name, (gconstpointer) test, run_test);
}

void
tree_write_bytes (const char *path, const void *bytes, gsize length)
{
  g_autofree char *folder = g_path_get_dirname (path);
  FILE *file;

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  /* Truncating first would make ext4 write the file out when it is closed. */
  file = fdopen (open (path, O_WRONLY | O_CREAT, 0600), "w");
  g_assert_nonnull (file);
  g_assert_cmpuint (fwrite (bytes, 1, length, file), ==, length);
  g_assert_no_errno (fflush (file));
  g_assert_no_errno (ftruncate (fileno (file), (off_t) length));
  g_assert_no_errno (fclose (file));
}

void
tree_write (const char *path, const char *text)
{
  tree_write_bytes (path, text, strlen (text));
}

const char *
tree_pick (GRand *random, const char *const *choices)
{
  return choices[g_rand_int_range (random, 0, (gint32) g_strv_length ((char **) choices))];
}

void
tree_let_clock_tick (void)
{
  g_usleep (30 * G_TIME_SPAN_MILLISECOND);
}

SearchFolderContext *
tree_new_context (void)
{
  SearchFolderContext *context = search_folder_context_new (NULL);
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_SKIP_BINARY);

  search_folder_context_set_folder (context, folder);
  return context;
}

void
tree_search (SearchFolderContext *context, const char *pattern, SearchOptions options)
{
  g_autoptr (SearchQuery) query = search_query_new (pattern, options);

  search_folder_context_set_query (context, query);
}

static void
describe_row (SearchFolderRow *row, GString *out)
{
  const SearchHit *hit = search_folder_row_get_hit (row);
  const char *replacement = search_folder_row_get_replacement (row);

  if (search_folder_row_get_index (row) < 0)
    g_string_append_printf (out, "%s", search_folder_row_get_path (row));
  else if (hit != NULL)
    g_string_append_printf (out, "%d:%s[%s%s%s]%s", (int) hit->line, hit->before, hit->text,
                            replacement != NULL ? ">" : "", replacement != NULL ? replacement : "",
                            hit->after);
  g_string_append (out, search_folder_row_get_error (row) != NULL ? "!\n" : "\n");
}

char *
tree_describe (SearchFolderContext *context)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_object_unref);
  GString *out = g_string_new (NULL);

  g_assert_true (search_folder_context_wait (context, NULL));
  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (context)); i++)
    g_ptr_array_add (rows, g_list_model_get_item (G_LIST_MODEL (context), i));
  g_assert_true (search_folder_context_wait (context, NULL));
  g_ptr_array_foreach (rows, (GFunc) describe_row, out);
  return g_string_free (out, FALSE);
}
