#include <fcntl.h>
#include <glib/gstdio.h>
#include <libsearch/libsearch.h>
#include <sys/xattr.h>
#include <unistd.h>

typedef struct
{
  char *folder;
  GFile *location; /* "text", in the folder, which is also the working one. */
  SearchFile *file;
  GError *error;
} Fixture;

static void
set_up (Fixture *f, gconstpointer data)
{
  f->folder = g_dir_make_tmp ("test-file-XXXXXX", NULL);
  g_assert_no_errno (chdir (f->folder));
  f->location = g_file_new_for_path ("text");
  f->file = search_file_new (f->location);
}

static void
tear_down (Fixture *f, gconstpointer data)
{
  unlink ("text");
  unlink ("other");
  /* This fails if a save left anything behind. */
  g_assert_no_errno (rmdir (f->folder));
  g_clear_error (&f->error);
  g_object_unref (f->file);
  g_object_unref (f->location);
  g_free (f->folder);
}

static void
put (const char *path, const char *content)
{
  FILE *file = fopen (path, "w");

  g_assert_nonnull (file);
  fputs (content, file);
  g_assert_no_errno (fclose (file));
}

static void
assert_content (const char *path, const char *expected)
{
  g_autofree char *content = NULL;
  gsize length;

  g_assert_true (g_file_get_contents (path, &content, &length, NULL));
  g_assert_cmpmem (content, length, expected, strlen (expected));
}

static void
load (Fixture *f, const char *encoding, const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = search_file_load (f->file, encoding, 0, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpmem (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), expected,
                   strlen (expected));
}

static gboolean
save (Fixture *f, const char *content, GFile *destination, SearchSaveFlags flags)
{
  g_autoptr (SearchText) text = search_text_new_from_string (content);

  g_clear_error (&f->error);
  return search_file_save (f->file, text, destination, flags, NULL, &f->error);
}

static void
test_encoding_is_kept_until_changed (Fixture *f, gconstpointer data)
{
  put ("text", "ol\xE1\r\n");
  load (f, NULL, "olá\r\n");
  g_assert_true (search_file_is_fallback (f->file));
  g_assert_true (save (f, "olá €\r\n", NULL, SEARCH_SAVE_NONE));
  g_assert_false (save (f, "猫", NULL, SEARCH_SAVE_NONE));
  g_assert_error (f->error, SEARCH_ERROR, SEARCH_ERROR_ENCODING);
  assert_content ("text", "ol\xE1 \x80\r\n");

  g_assert_false (search_file_set_encoding (f->file, "klingon", FALSE, NULL));
  g_assert_true (search_file_set_encoding (f->file, "utf8", TRUE, NULL));
  g_assert_true (save (f, "", NULL, SEARCH_SAVE_NONE));
  assert_content ("text", "\xEF\xBB\xBF");
}

static void
test_irreversible (Fixture *f, gconstpointer data)
{
  put ("text", "\x87\x90");
  load (f, "CP932", "≒");
  g_assert_false (save (f, "≒!", NULL, SEARCH_SAVE_NONE));
  g_assert_error (f->error, SEARCH_ERROR, SEARCH_ERROR_ENCODING);
  assert_content ("text", "\x87\x90");
}

static void
test_line_ends (Fixture *f, gconstpointer data)
{
  static const char *const cases[][3] = {
    { "", "\n" },
    { "a\r\nb", "\r\n" },
    { "a\rb\r", "\r" },
    { "\n\r\n\r\n", "\r\n", "mixed" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      put ("text", cases[i][0]);
      load (f, NULL, cases[i][0]);
      g_assert_cmpstr (search_file_get_line_end (f->file), ==, cases[i][1]);
      g_assert_cmpint (search_file_has_mixed_line_ends (f->file), ==, cases[i][2] != NULL);
    }
}

static void
test_refusals_to_load (Fixture *f, gconstpointer data)
{
  g_assert_null (search_file_load (f->file, NULL, 0, NULL, &f->error));
  g_assert_error (f->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
  g_clear_error (&f->error);

  put ("text", "12345");
  g_bytes_unref (search_file_load (f->file, NULL, 5, NULL, &f->error));
  g_assert_no_error (f->error);
  g_assert_no_errno (truncate ("text", (256 << 20) + 1));
  g_assert_null (search_file_load (f->file, NULL, 256 << 20, NULL, &f->error));
  g_assert_error (f->error, SEARCH_ERROR, SEARCH_ERROR_LIMIT);
  g_assert_nonnull (strstr (f->error->message, "256"));
  g_clear_error (&f->error);

  unlink ("text");
  g_assert_no_errno (mkfifo ("text", 0600));
  g_assert_null (search_file_load (f->file, NULL, 0, NULL, &f->error));
  g_assert_error (f->error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE);
  g_assert_false (save (f, "x", NULL, SEARCH_SAVE_OVERWRITE));
  g_assert_error (f->error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE);
}

static void
test_changed_on_disk (Fixture *f, gconstpointer data)
{
  put ("text", "made by another");
  g_assert_false (save (f, "mine", NULL, SEARCH_SAVE_NONE));
  load (f, NULL, "made by another");
  g_assert_false (search_file_has_changed_on_disk (f->file));

  put ("text", "theirs");
  g_assert_true (search_file_has_changed_on_disk (f->file));
  g_assert_false (save (f, "mine", f->location, SEARCH_SAVE_NONE));
  g_assert_error (f->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
  assert_content ("text", "theirs");
  g_assert_true (save (f, "mine", NULL, SEARCH_SAVE_OVERWRITE));
  g_assert_false (search_file_has_changed_on_disk (f->file));

  unlink ("text");
  g_assert_true (search_file_has_changed_on_disk (f->file));
  g_assert_true (save (f, "again", NULL, SEARCH_SAVE_NONE));
  assert_content ("text", "again");
}

static gboolean
rewrite_while_another_writes (GInputStream *input,
                              GOutputStream *output,
                              gpointer data,
                              GError **error)
{
  put ("text", "theirs");
  return g_output_stream_write_all (output, "mine", 4, NULL, NULL, error);
}

static void
test_changed_during_rewrite (Fixture *f, gconstpointer data)
{
  put ("text", "old");
  g_assert_false (
      search_file_rewrite (f->file, NULL, rewrite_while_another_writes, NULL, NULL, &f->error));
  g_assert_error (f->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
  assert_content ("text", "theirs");
}

static void
test_save_as (Fixture *f, gconstpointer data)
{
  g_autoptr (GFile) nowhere = g_file_new_for_path ("no/such/folder");
  g_autoptr (GFile) other = g_file_new_for_path ("other");

  put ("text", "\xE9");
  put ("other", "to be replaced");
  load (f, NULL, "é");
  g_assert_false (save (f, "à", nowhere, SEARCH_SAVE_NONE));
  g_assert_true (search_file_get_location (f->file) == f->location);
  g_assert_true (save (f, "à", other, SEARCH_SAVE_NONE));
  g_assert_true (search_file_get_location (f->file) == other);
  assert_content ("text", "\xE9");
  assert_content ("other", "\xE0");
}

static void
test_restored_draft (Fixture *f, gconstpointer data)
{
  put ("text", "\xFE\xFF\x04\x34");
  load (f, NULL, "д");
  g_autofree char *etag = g_strdup (search_file_get_etag (f->file));

  /* The second time, the file has changed since the draft was made. */
  for (int round = 0; round < 2; round++)
    {
      g_object_unref (f->file);
      f->file = search_file_new_restored (f->location, "UTF-16BE", TRUE, etag, NULL);
      g_assert_cmpint (save (f, round == 0 ? "да" : "я", NULL, SEARCH_SAVE_NONE), ==, round == 0);
      assert_content ("text", "\xFE\xFF\x04\x34\x04\x30");
    }
}

static void
test_mode_owner_and_attributes (Fixture *f, gconstpointer data)
{
  uid_t owner = getuid () == 0 ? 1 : getuid ();
  gboolean has_attribute;
  struct stat status;

  put ("text", "old");
  g_assert_no_errno (chown ("text", owner, -1));
  g_assert_no_errno (chmod ("text", 04751));
  has_attribute = setxattr ("text", "user.note", "kept", 4, 0) == 0;
  g_assert_true (save (f, "new", NULL, SEARCH_SAVE_OVERWRITE));

  g_assert_no_errno (stat ("text", &status));
  g_assert_cmpint (status.st_mode & ALLPERMS, ==, 04751);
  g_assert_cmpint (status.st_uid, ==, owner);
  g_assert_cmpint (getxattr ("text", "user.note", NULL, 0), ==, has_attribute ? 4 : -1);
}

static void
test_links (Fixture *f, gconstpointer data)
{
  g_assert_no_errno (symlink ("other", "text"));
  g_assert_true (save (f, "through a dangling link", NULL, SEARCH_SAVE_NONE));
  g_assert_true (save (f, "through a link", NULL, SEARCH_SAVE_NONE));
  g_assert_true (g_file_test ("text", G_FILE_TEST_IS_SYMLINK));
  assert_content ("other", "through a link");

  unlink ("text");
  g_assert_no_errno (link ("other", "text"));
  g_assert_true (save (f, "short", NULL, SEARCH_SAVE_NONE));
  assert_content ("other", "short");
}

static void
test_stray_bytes_and_nuls_are_saved (Fixture *f, gconstpointer data)
{
  static const char log[] = "início\0\0 é \xFF\n";
  g_autoptr (GBytes) loaded = NULL;
  g_autoptr (GBytes) saved = NULL;

  g_assert_true (g_file_set_contents ("text", log, sizeof log - 1, NULL));
  loaded = search_file_load (f->file, NULL, 0, NULL, NULL);
  g_assert_cmpstr (search_file_get_encoding (f->file), ==, "UTF-8");

  g_autoptr (SearchText) text = search_text_new (loaded);

  g_assert_true (search_file_save (f->file, text, NULL, SEARCH_SAVE_NONE, NULL, NULL));
  saved = g_file_load_bytes (f->location, NULL, NULL, NULL);
  g_assert_cmpmem (g_bytes_get_data (saved, NULL), g_bytes_get_size (saved), log, sizeof log - 1);
}

static void
assert_sample (Fixture *f, const char *encoding, const char *expected)
{
  g_autofree char *line = search_file_read_sample (f->file, encoding);

  g_assert_cmpstr (line, ==, expected);
}

static void
test_samples (Fixture *f, gconstpointer data)
{
  g_autofree char *padding = g_strnfill (200000, '\n');
  g_autofree char *content = g_strconcat (padding, "\xA9 2003\n\t x = \xE4\xE0\x98\r\n", NULL);
  g_auto (GStrv) likely = NULL;

  put ("text", content);
  g_bytes_unref (search_file_load (f->file, NULL, 0, NULL, NULL));
  likely = search_file_list_likely_encodings (f->file);
  g_assert_cmpstr (likely[0], ==, search_file_get_encoding (f->file));
  assert_sample (f, "Windows-1252", "x = äà˜");
  assert_sample (f, "Windows-1251", "x = да\uFFFD");
  assert_sample (f, "klingon", NULL);

  g_assert_true (save (f, "plain", NULL, SEARCH_SAVE_NONE));
  assert_sample (f, "KOI8-R", "plain");

  for (const char *const *name = search_encoding_list_common (); *name != NULL; name++)
    g_assert_true (search_encoding_check (*name, NULL) && search_encoding_get_title (*name));
  g_assert_cmpstr (search_encoding_get_title ("koi8r"), ==, "Cyrillic");
}

static void
keep_result (GObject *source, GAsyncResult *result, gpointer slot)
{
  *(GAsyncResult **) slot = g_object_ref (result);
}

static GAsyncResult *
wait_for (GAsyncResult **slot)
{
  while (*slot == NULL)
    g_main_context_iteration (NULL, TRUE);
  return *slot;
}

static void
test_asynchronous (Fixture *f, gconstpointer data)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (SearchText) text = search_text_new_from_string ("à");
  GAsyncResult *results[4] = { NULL };

  put ("text", "\xE9");
  g_cancellable_cancel (cancellable);
  search_file_load_async (f->file, NULL, 0, cancellable, keep_result, &results[0]);
  g_assert_null (search_file_load_finish (f->file, wait_for (&results[0]), &f->error));
  g_assert_error (f->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_null (search_file_get_etag (f->file));

  search_file_load_async (f->file, NULL, 0, NULL, keep_result, &results[1]);
  g_autoptr (GBytes) bytes = search_file_load_finish (f->file, wait_for (&results[1]), NULL);
  g_assert_cmpmem (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), "é", 2);
  g_assert_cmpfloat (search_file_get_progress (f->file), ==, 1);

  search_file_save_async (f->file, text, NULL, SEARCH_SAVE_NONE, cancellable, keep_result,
                          &results[2]);
  g_assert_false (search_file_save_finish (f->file, wait_for (&results[2]), NULL));
  assert_content ("text", "\xE9");
  search_file_save_async (f->file, text, NULL, SEARCH_SAVE_NONE, NULL, keep_result, &results[3]);
  g_assert_true (search_file_save_finish (f->file, wait_for (&results[3]), NULL));
  assert_content ("text", "\xE0");

  for (gsize i = 0; i < G_N_ELEMENTS (results); i++)
    g_object_unref (results[i]);
}

static void
add (const char *path, void (*test) (Fixture *, gconstpointer))
{
  g_test_add (path, Fixture, NULL, set_up, test, tear_down);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  add ("/file/encoding", test_encoding_is_kept_until_changed);
  add ("/file/irreversible", test_irreversible);
  add ("/file/line-ends", test_line_ends);
  add ("/file/refusals-to-load", test_refusals_to_load);
  add ("/file/changed-on-disk", test_changed_on_disk);
  add ("/file/changed-during-rewrite", test_changed_during_rewrite);
  add ("/file/save-as", test_save_as);
  add ("/file/restored-draft", test_restored_draft);
  add ("/file/mode-owner-attributes", test_mode_owner_and_attributes);
  add ("/file/links", test_links);
  add ("/file/stray-bytes-and-nuls", test_stray_bytes_and_nuls_are_saved);
  add ("/file/samples", test_samples);
  add ("/file/asynchronous", test_asynchronous);
  return g_test_run ();
}
