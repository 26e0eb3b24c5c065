/* The live form gives what a fresh search would, whatever happened to the files meanwhile. */
#include "tree.h"

#include "libsearch/folder/live/search-folder-context-private.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>

static void
let_it_sign (SearchFolderContext *context)
{
  g_assert_true (search_folder_context_wait (context, NULL));
  search_sweeper_join (context->sweeper);
}

typedef struct
{
  GString *out;
  char *path;
} Description;

static gboolean
describe_hit (const char *path, const SearchHit *hit, const GError *error, gpointer data)
{
  Description *self = data;

  if (g_strcmp0 (path, self->path) != 0)
    g_string_append_printf (self->out, "%s\n", path);
  g_free (self->path);
  self->path = g_strdup (path);
  g_string_append_printf (self->out, "%d:%s[%s]%s\n", (int) hit->line, hit->before, hit->text,
                          hit->after);
  return TRUE;
}

static void
assert_as_fresh (SearchFolderContext *context)
{
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_SKIP_BINARY);
  g_autoptr (GString) expected = g_string_new (NULL);
  Description description = { expected };

  g_assert_true (search_folder_find (folder, context->query, describe_hit, &description, NULL, NULL,
                                     NULL, NULL));
  g_free (description.path);
  tree_assert_rows (context, expected->str);
}

/* Keeps a copy of the list from its signals alone, as a view does. */
static void
mirror_rows (GListModel *model, guint position, guint n_removed, guint n_added, GPtrArray *rows)
{
  g_ptr_array_remove_range (rows, position, n_removed);
  for (guint i = position; i < position + n_added; i++)
    g_ptr_array_insert (rows, (int) i, g_list_model_get_item (model, i));
  g_assert_cmpuint (rows->len, ==, g_list_model_get_n_items (model));
}

static void
assert_mirrored (GListModel *model, GPtrArray *rows)
{
  guint64 n_matches = 0;

  for (guint i = 0; i < rows->len; i++)
    {
      g_autoptr (SearchFolderRow) row = g_list_model_get_item (model, i);

      g_assert_true (row == rows->pdata[i]);
      n_matches += search_folder_row_get_index (row) >= 0;
    }
  g_assert_cmpuint (search_folder_context_get_n_matches (SEARCH_FOLDER_CONTEXT (model)), ==,
                    n_matches);
}

/* The words are of one length, so most changes leave the size as it was. */
static const char *const words[] = { "alpha1", "bravo2", "delta3", "hotel4",
                                     "india5", "julie6", NULL };

static void
disturb (GRand *random)
{
  g_autofree char *path =
      g_strdup_printf ("%d/%d", g_rand_int_range (random, 0, 3), g_rand_int_range (random, 0, 6));
  g_autofree char *other =
      g_strdup_printf ("%d/%d", g_rand_int_range (random, 0, 3), g_rand_int_range (random, 0, 6));
  int kind = g_rand_int_range (random, 0, 9);
  g_autofree char *text =
      g_strdup_printf ("%s\n%s%2000s", tree_pick (random, words), tree_pick (random, words), "");
  struct stat before;
  gboolean existed = stat (path, &before) == 0;

  if (kind == 0)
    g_remove (path);
  else if (kind == 1)
    g_rename (path, other);
  else
    tree_write_bytes (path, text, strlen (text) + (kind == 2));
  if (kind == 3 && existed)
    g_assert_no_errno (
        utimensat (AT_FDCWD, path, (struct timespec[]){ before.st_atim, before.st_mtim }, 0));
}

static void
test_changing_files (void)
{
  g_autoptr (SearchFolderContext) context = tree_new_context ();
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_object_unref);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  g_signal_connect (context, "items-changed", G_CALLBACK (mirror_rows), rows);
  for (guint round = 0; round < (g_test_thorough () ? 3000 : 150); round++)
    {
      for (int n = round == 0 ? 30 : g_rand_int_range (random, 0, 4); n > 0; n--)
        disturb (random);
      /* Other rounds follow one another within a tick. */
      if (round % 10 == 0)
        tree_let_clock_tick ();
      for (int n = g_rand_int_range (random, round == 0, 3); n > 0; n--)
        {
          search_folder_context_set_query (context, NULL);
          tree_search (context, tree_pick (random, words), SEARCH_OPTION_NONE);
          g_main_context_iteration (NULL, FALSE);
        }
      if (!search_folder_context_get_busy (context) || g_rand_boolean (random))
        search_folder_context_refresh (context);
      assert_as_fresh (context);
      assert_mirrored (G_LIST_MODEL (context), rows);
      if (round % 3 == 0)
        let_it_sign (context);
    }
  g_assert_cmpuint (search_folder_context_get_signature_size (context), >, 0);
}

/* Newer kernels give a second change a finer time, so the test above may never meet a tie. */
static void
test_a_fresh_stamp_proves_nothing (void)
{
  time_t now = g_get_real_time () / G_USEC_PER_SEC;
  const struct stat old = { .st_size = 1, .st_ctim = { now - 2, 1 } };
  const struct stat fresh = { .st_size = 1, .st_ctim = { now + 600, 1 } };
  SearchStamp stamp = search_stamp_take (&old);

  g_assert_true (search_stamp_holds (&stamp, &old));
  g_assert_false (search_stamp_holds (&stamp, &fresh));
  stamp = search_stamp_take (&fresh);
  g_assert_false (search_stamp_holds (&stamp, &fresh));
}

static void
write_numbered_files (guint n_files)
{
  for (guint i = 0; i < n_files; i++)
    {
      g_autofree char *path = g_strdup_printf ("%03u", i);
      g_autofree char *text = g_strdup_printf ("word%03ux%3992s", i, "");

      tree_write (path, text);
    }
}

static void
test_few_are_read (void)
{
  g_autoptr (SearchFolderContext) context = tree_new_context ();
  g_autoptr (GString) large = g_string_new (NULL);

  write_numbered_files (100);
  while (large->len < 600000)
    g_string_append (large, large->len == (256 << 10) - 4 ? "\nШерлок\n" : "...\n");
  tree_write ("large", large->str);
  tree_write_bytes ("utf-16", "\xFF\xFEw\0i\0d\0e\0r\0", 12);
  tree_write_bytes ("binary", "word042x\0", 9);
  tree_let_clock_tick ();
  tree_search (context, "word", SEARCH_OPTION_NONE);
  let_it_sign (context);
  g_assert_cmpuint (context->status.n_read, ==, 103);
  g_assert_cmpuint (search_folder_context_get_n_files (context), ==, 100);
  g_assert_cmpuint (search_folder_context_get_signature_size (context), <=, 1000100 / 20);

  for (const char *const *word = (const char *const[]){ "WORD042X", "шерлок", "wider", NULL };
       *word != NULL; word++)
    {
      tree_search (context, *word, SEARCH_OPTION_IGNORE_CASE);
      assert_as_fresh (context);
      g_assert_cmpuint (search_folder_context_get_n_matches (context), ==, 1);
      g_assert_cmpuint (search_folder_context_get_n_searched (context), ==, 103);
      g_assert_cmpuint (context->status.n_read, <=, 3);
    }
}

static void
test_the_cap (void)
{
  g_autoptr (SearchFolderContext) context = tree_new_context ();

  search_sweeper_join (context->sweeper)->max_size = 1000;
  write_numbered_files (20);
  tree_let_clock_tick ();
  tree_search (context, "word", SEARCH_OPTION_NONE);
  let_it_sign (context);
  g_assert_cmpuint (search_folder_context_get_signature_size (context), ==, 1000);
  tree_search (context, "word019", SEARCH_OPTION_NONE);
  assert_as_fresh (context);
  g_assert_cmpuint (context->status.n_read, ==, 15);
}

static void
test_documents (void)
{
  g_autoptr (SearchFolderContext) context = tree_new_context ();
  g_autoptr (SearchText) text = search_text_new_from_string ("a kitten");
  g_autoptr (SearchDocument) document = search_document_new (text);

  tree_do ("mkdir real; printf 'a puppy%2000s' '' > real/a; ln -s real link; echo kitten > z");
  tree_let_clock_tick ();
  tree_search (context, "puppy", SEARCH_OPTION_NONE);
  let_it_sign (context);
  search_folder_context_set_document (context, "link/a", document);
  tree_assert_rows (context, "");
  tree_search (context, "kitten", SEARCH_OPTION_NONE);
  tree_assert_rows (context, "real/a\n0:a [kitten]\nz\n0:[kitten]\n");

  search_document_replace (document, 0, 2, (const guint8 *) "kitten\n", 7);
  g_assert_true (search_folder_context_get_busy (context));
  while (search_folder_context_get_busy (context))
    g_main_context_iteration (NULL, TRUE);
  tree_assert_rows (context, "real/a\n0:[kitten]\n1:[kitten]\nz\n0:[kitten]\n");
  search_folder_context_set_document (context, "link/a", NULL);
  tree_assert_rows (context, "z\n0:[kitten]\n");
}

static void
test_a_million_matches (void)
{
  g_autoptr (SearchFolderContext) context = tree_new_context ();
  GListModel *model = G_LIST_MODEL (context);
  g_autoptr (SearchFolderRow) file = NULL;
  g_autoptr (SearchFolderRow) row = NULL;
  g_autoptr (SearchFolderRow) gone = NULL;

  tree_do ("yes ab | head -500000 > a; cp a b");
  tree_let_clock_tick ();
  tree_search (context, "b", SEARCH_OPTION_NONE);
  g_assert_true (search_folder_context_wait (context, NULL));
  g_assert_cmpuint (search_folder_context_get_n_matches (context), ==, 1000000);
  g_assert_cmpuint (g_list_model_get_n_items (model), ==, 1000002);

  row = g_list_model_get_item (model, 1000000);
  g_assert_null (search_folder_row_get_hit (row));
  g_assert_true (search_folder_context_wait (context, NULL));
  g_assert_cmpuint (search_folder_row_get_hit (row)->line, ==, 499998);

  tree_write ("a", "b");
  gone = g_list_model_get_item (model, 1000);
  g_assert_true (search_folder_context_wait (context, NULL));
  g_assert_error (search_folder_row_get_error (gone), G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);

  file = g_list_model_get_item (model, 0);
  search_folder_row_set_expanded (file, FALSE);
  g_assert_cmpuint (g_list_model_get_n_items (model), ==, 500002);
  g_object_unref (file);
  file = g_list_model_get_item (model, 500000);
  g_assert_true (file == row);

  /* Rows outlive their list. */
  g_clear_object (&context);
  search_folder_row_set_included (row, FALSE);
  g_assert_cmpstr (search_folder_row_get_path (row), ==, "b");
}

static void
test_errors (void)
{
  g_autoptr (SearchFolderContext) context = search_folder_context_new (NULL);
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_FOLLOW_LINKS);
  g_autoptr (GError) error = NULL;

  tree_do ("echo cat > b; ln -s gone a; mkfifo pipe");
  search_folder_add_path (folder, "pipe");
  search_folder_add_path (folder, "b");
  search_folder_context_set_folder (context, folder);
  tree_search (context, "(", SEARCH_OPTION_REGEX);
  g_assert_false (search_folder_context_wait (context, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN);
  tree_search (context, "cat", SEARCH_OPTION_NONE);
  tree_assert_rows (context, "a!\nb\n0:[cat]\npipe!\n");
  g_assert_cmpuint (search_folder_context_get_n_unreadable (context), ==, 2);
}

static void
search_again (SearchFolderContext *context)
{
  tree_search (context, "word007", SEARCH_OPTION_NONE);
}

static void
test_a_handler_changes_the_query (void)
{
  g_autoptr (SearchFolderContext) context = tree_new_context ();

  write_numbered_files (20);
  g_signal_connect (context, "items-changed", G_CALLBACK (search_again), NULL);
  tree_search (context, "word", SEARCH_OPTION_NONE);
  g_assert_true (search_folder_context_wait (context, NULL));
  assert_as_fresh (context);
  g_assert_cmpuint (search_folder_context_get_n_matches (context), ==, 1);
}

int
main (int argc, char **argv)
{
  tree_init (&argc, &argv);
  tree_add_test ("/context/changing-files", test_changing_files);
  g_test_add_func ("/context/a-fresh-stamp-proves-nothing", test_a_fresh_stamp_proves_nothing);
  tree_add_test ("/context/few-are-read", test_few_are_read);
  tree_add_test ("/context/the-cap", test_the_cap);
  tree_add_test ("/context/documents", test_documents);
  tree_add_test ("/context/a-million-matches", test_a_million_matches);
  tree_add_test ("/context/errors", test_errors);
  tree_add_test ("/context/a-handler-changes-the-query", test_a_handler_changes_the_query);
  return g_test_run ();
}
