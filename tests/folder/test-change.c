/* Replacing across files, judged by the bytes on disk. */
#include "tree.h"

#include <signal.h>
#include <sys/resource.h>

#define assert_prints(command, expected)                                                           \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *printed = tree_run (command);                                                 \
    g_assert_cmpstr (printed, ==, expected);                                                       \
  }                                                                                                \
  G_STMT_END

static SearchFolderContext *
preview (const char *pattern, const char *replacement)
{
  SearchFolderContext *context = tree_new_context ();

  tree_search (context, pattern, SEARCH_OPTION_REGEX);
  search_folder_context_set_replacement (context, replacement, SEARCH_REPLACE_NONE);
  g_assert_true (search_folder_context_wait (context, NULL));
  return context;
}

static void
untick (SearchFolderContext *context, guint position)
{
  g_autoptr (SearchFolderRow) row = g_list_model_get_item (G_LIST_MODEL (context), position);

  search_folder_row_set_included (row, FALSE);
}

/* For each file: how many replacements stand in it, and whether it has an error. */
static void
assert_states (SearchFolderChange *change, const char *expected)
{
  g_autoptr (GString) states = g_string_new (NULL);

  for (guint i = 0; i < search_folder_change_get_n_files (change); i++)
    g_string_append_printf (states, "%s%s:%d%s", i > 0 ? " " : "",
                            search_folder_change_get_path (change, i),
                            (int) search_folder_change_get_n_replaced (change, i),
                            search_folder_change_get_error (change, i) != NULL ? "!" : "");
  g_assert_cmpstr (states->str, ==, expected);
}

static void
test_there_and_back (void)
{
  g_autoptr (SearchFolderContext) context = NULL;
  g_autoptr (SearchFolderChange) change = NULL;

  tree_write ("a", "café cafe\r\ncaf.");
  tree_write ("b", "cafe\n");
  tree_write ("c", "un caf\xE9\n");
  tree_write_bytes ("d",
                    "\xFF\xFE"
                    "c\0a\0f\0s\0",
                    10);
  tree_do ("chmod 750 a");

  g_autofree char *before = tree_run ("cksum *; stat -c %a a");

  context = preview ("(c)af.", "<\\U$1>");
  tree_assert_rows (context,
                    "a\n0:[café><C>] cafe\n0:café [cafe><C>]\n1:[caf.><C>]\nb\n0:[cafe><C>]\n"
                    "c\n0:un [café><C>]\nd\n0:[cafs><C>]\n");
  untick (context, 2);
  untick (context, 4);
  g_assert_cmpuint (search_folder_context_get_n_included (context), ==, 4);
  change = search_folder_change_new (context, NULL);
  for (guint round = 0; round < 2; round++)
    {
      g_assert_true (search_folder_change_apply (change, NULL, NULL));
      assert_states (change, "a:2 c:1 d:1");
      assert_prints ("cat a b c; tr '\\0' . < d", "<C> cafe\r\n<C>cafe\nun <C>\n\xFF\xFE<.C.>.");
      tree_assert_rows (context, "a\n0:<C> [cafe><C>]\nb\n0:[cafe><C>]\n");
      g_assert_cmpuint (search_folder_context_get_n_included (context), ==, 0);

      g_assert_true (search_folder_change_undo (change, NULL, NULL));
      assert_states (change, "a:0 c:0 d:0");
      assert_prints ("cksum *; stat -c %a a", before);
    }
}

static void
test_changed_since_the_preview (void)
{
  /* The first round changes the files within a tick of their being written and searched. */
  for (guint round = 0; round < 2; round++)
    {
      g_autoptr (SearchFolderContext) context = NULL;
      g_autoptr (SearchFolderChange) change = NULL;

      for (const char *name = "abcd"; *name != '\0'; name++)
        tree_write ((char[]){ *name, '\0' }, "cat 1\n");
      if (round > 0)
        tree_let_clock_tick ();
      context = preview ("cat", "tiger");
      tree_write ("a", "cat 2\n");
      tree_do ("rm b");
      change = search_folder_change_new (context, NULL);
      g_assert_false (search_folder_change_apply (change, NULL, NULL));
      assert_states (change, "a:0! b:0! c:1 d:1");
      g_assert_error (search_folder_change_get_error (change, 0), G_IO_ERROR,
                      G_IO_ERROR_WRONG_ETAG);

      tree_write ("c", "tiger 3\n");
      g_assert_false (search_folder_change_undo (change, NULL, NULL));
      assert_states (change, "a:0 b:0 c:1! d:0");
      assert_prints ("cat *", "cat 2\ntiger 3\ncat 1\n");
    }
}

static void
test_failures_part_way (void)
{
  g_autoptr (SearchFolderContext) context = NULL;
  g_autoptr (SearchFolderChange) change = NULL;
  struct rlimit limit;

  tree_do ("echo cat > a; yes cat | head -9999 > big; printf 'cat \\351t\\351\\n' > latin\n"
           "echo cat > twin; ln twin twin2");
  context = preview ("cat", "cat猫");
  change = search_folder_change_new (context, NULL);
  signal (SIGXFSZ, SIG_IGN);
  getrlimit (RLIMIT_FSIZE, &limit);
  setrlimit (RLIMIT_FSIZE, &(struct rlimit){ 50000, limit.rlim_max });
  g_assert_false (search_folder_change_apply (change, NULL, NULL));
  setrlimit (RLIMIT_FSIZE, &limit);
  assert_states (change, "a:1 big:0! latin:0! twin:1 twin2:0!");
  assert_prints ("ls -A; cat a latin twin2; wc -c < big",
                 "a\nbig\nlatin\ntwin\ntwin2\ncat猫\ncat \xE9t\xE9\ncat猫\n39996\n");
}

static void
test_a_wrong_guess_does_no_damage (void)
{
  g_autoptr (SearchFolderContext) context = NULL;
  g_autoptr (SearchFolderChange) change = NULL;

  /* In Shift-JIS, the second byte is half of a character. */
  tree_write ("a", "\x95\x5C\x8E\xA6 C:\\tmp");
  context = preview ("\\\\", "/");
  change = search_folder_change_new (context, NULL);
  search_folder_change_apply (change, NULL, NULL);
  assert_prints ("head -c4 a", "\x95\x5C\x8E\xA6");
}

static void
assert_document (SearchDocument *document, const char *expected)
{
  g_autoptr (SearchText) text = search_document_get_snapshot (document);
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, NULL);

  g_assert_cmpmem (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), expected,
                   strlen (expected));
}

static void
keep_result (GObject *source, GAsyncResult *result, gpointer kept)
{
  *(GAsyncResult **) kept = g_object_ref (result);
}

static void
test_documents (void)
{
  g_autoptr (SearchText) text = search_text_new_from_string ("cat, cat");
  g_autoptr (SearchDocument) document = search_document_new (text);
  g_autoptr (SearchFolderContext) context = NULL;
  g_autoptr (SearchFolderChange) change = NULL;
  g_autoptr (GAsyncResult) result = NULL;
  g_autoptr (GError) error = NULL;

  tree_do ("printf 'cat cat' > a; printf cat > b");
  context = preview ("cat", "ox");
  untick (context, 1);
  search_folder_context_set_document (context, "a", document);
  g_assert_null (search_folder_change_new (context, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_BUSY);
  g_assert_true (search_folder_context_wait (context, NULL));

  change = search_folder_change_new (context, NULL);
  search_folder_change_apply_async (change, NULL, keep_result, &result);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  g_assert_true (search_folder_change_apply_finish (change, result, NULL));
  assert_document (document, "cat, ox");
  assert_prints ("cat a b", "cat catox");
  g_assert_true (search_folder_change_undo (change, NULL, NULL));
  assert_document (document, "cat, cat");

  /* It is edited while the change is being worked out. */
  g_clear_object (&result);
  search_folder_change_apply_async (change, NULL, keep_result, &result);
  search_document_replace (document, 0, 0, (const guint8 *) "a ", 2);
  while (result == NULL)
    g_main_context_iteration (NULL, TRUE);
  assert_states (change, "a:0! b:1");
  assert_document (document, "a cat, cat");
}

static void
test_refusals (void)
{
  g_autoptr (SearchFolderContext) context = NULL;
  g_autoptr (SearchFolderChange) change = NULL;
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  tree_write ("a", "cat");
  context = preview ("cat", "ox");
  change = search_folder_change_new (context, NULL);
  search_folder_context_set_replacement (context, "$7", SEARCH_REPLACE_NONE);
  g_assert_null (search_folder_change_new (context, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_TEMPLATE);
  g_clear_error (&error);

  g_cancellable_cancel (cancellable);
  g_assert_false (search_folder_change_apply (change, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  assert_prints ("cat a", "cat");
}

int
main (int argc, char **argv)
{
  tree_init (&argc, &argv);
  tree_add_test ("/change/there-and-back", test_there_and_back);
  tree_add_test ("/change/changed-since-the-preview", test_changed_since_the_preview);
  tree_add_test ("/change/failures-part-way", test_failures_part_way);
  tree_add_test ("/change/a-wrong-guess-does-no-damage", test_a_wrong_guess_does_no_damage);
  tree_add_test ("/change/documents", test_documents);
  tree_add_test ("/change/refusals", test_refusals);
  return g_test_run ();
}
