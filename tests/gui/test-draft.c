#include "drafts/editor-draft.h"

static GBytes *
read_fixture (void)
{
  g_autoptr (GFile) file =
      g_file_new_for_path (g_test_get_filename (G_TEST_DIST, "fixtures", "version-1.draft", NULL));

  return g_file_load_bytes (file, NULL, NULL, NULL);
}

static void
test_version_1 (void)
{
  g_autoptr (GBytes) bytes = read_fixture ();
  g_autoptr (EditorDraft) draft = editor_draft_parse (bytes, NULL);
  g_autoptr (GBytes) again = editor_draft_serialize (draft);

  g_assert_cmpstr (draft->uri, ==, "file:///no-such-folder/li%C3%A7%C3%A3o.txt");
  g_assert_cmpstr (draft->etag, ==, "1700000000:0");
  g_assert_cmpstr (draft->encoding, ==, "UTF-16LE");
  g_assert_true (draft->has_bom);
  g_assert_cmpuint (draft->cursor, ==, 4);
  g_assert_true (g_bytes_equal (again, bytes));
}

static void
test_any_cut_is_noticed (void)
{
  g_autoptr (GBytes) bytes = read_fixture ();

  for (gsize length = 0; length < g_bytes_get_size (bytes); length++)
    {
      g_autoptr (GBytes) part = g_bytes_new (g_bytes_get_data (bytes, NULL), length);
      g_autoptr (GError) error = NULL;

      g_assert_null (editor_draft_parse (part, &error));
      g_assert_nonnull (error);
    }
}

static void
test_later_versions (void)
{
  static const char new_key[] = "search-editor draft 1\n[Draft]\nCharset=X\nNew=1\nLength=0\n\n";
  static const char new_version[] = "search-editor draft 12\n";
  g_autoptr (GBytes) readable = g_bytes_new_static (new_key, strlen (new_key));
  g_autoptr (GBytes) unreadable = g_bytes_new_static (new_version, strlen (new_version));
  g_autoptr (EditorDraft) draft = editor_draft_parse (readable, NULL);
  g_autoptr (GError) error = NULL;

  g_assert_null (draft->uri);
  g_assert_null (editor_draft_parse (unreadable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/draft/version-1", test_version_1);
  g_test_add_func ("/draft/any-cut-is-noticed", test_any_cut_is_noticed);
  g_test_add_func ("/draft/later-versions", test_later_versions);
  return g_test_run ();
}
