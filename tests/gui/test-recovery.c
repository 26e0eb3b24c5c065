#include "driver.h"

#include <glib/gstdio.h>

static char *
get_drafts_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "search-editor", "drafts", NULL);
}

/* Returns the path of a draft that ends so, or NULL. The path lasts until the next call. */
static const char *
find_draft (const char *ending)
{
  static char path[PATH_MAX];
  g_autofree char *folder = get_drafts_folder ();
  g_autoptr (GDir) directory = g_dir_open (folder, 0, NULL);
  const char *name;

  while (directory != NULL && (name = g_dir_read_name (directory)) != NULL)
    {
      g_autofree char *contents = NULL;

      g_snprintf (path, sizeof path, "%s/%s", folder, name);
      if (g_str_has_suffix (name, ".draft") && g_file_get_contents (path, &contents, NULL, NULL) &&
          g_str_has_suffix (contents, ending))
        return path;
    }
  return NULL;
}

static void
plant_draft (const char *contents)
{
  g_autofree char *folder = get_drafts_folder ();
  g_autofree char *path = g_build_filename (folder, "planted.draft", NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_assert_true (g_file_set_contents (path, contents, -1, NULL));
}

static void
assert_mode (const char *path, guint mode)
{
  GStatBuf status;

  g_assert_no_errno (g_stat (path, &status));
  g_assert_cmpuint (status.st_mode & 0777, ==, mode);
}

/* Runs the program itself, with nothing to tell it where its schema and plugins are. */
static GSubprocess *
start_editor (void)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  GSubprocess *editor;

  g_subprocess_launcher_unsetenv (launcher, "GSETTINGS_BACKEND");
  g_subprocess_launcher_unsetenv (launcher, "GSETTINGS_SCHEMA_DIR");
  g_subprocess_launcher_unsetenv (launcher, "SEARCH_PLUGIN_PATH");
  editor = g_subprocess_launcher_spawn (launcher, NULL, g_getenv ("SEARCH_EDITOR"), "--find", "pão",
                                        document_path (), NULL);
  g_assert_nonnull (editor);
  xdotool ((const char *[]){ "search", "--sync", "--onlyvisible", "--name", "doc & co",
                             "windowactivate", "--sync", NULL });
  return editor;
}

static gboolean
is_match_copied (void)
{
  GdkClipboard *clipboard = gdk_display_get_clipboard (gdk_display_get_default ());

  press ("Escape F3 ctrl+c");
  return !gdk_clipboard_is_local (clipboard);
}

static void
test_after_kill (void)
{
  g_autofree char *folder = get_drafts_folder ();
  g_autoptr (GSubprocess) editor = NULL;
  g_autoptr (GPtrArray) abandoned = NULL;

  write_document ("\xEF\xBB\xBFum pão\r\n", -1);
  gdk_clipboard_set_text (gdk_display_get_clipboard (gdk_display_get_default ()), "");
  editor = start_editor ();

  /* That it has something to copy is the sign, from outside, that it has loaded and searched. */
  wait_until (is_match_copied ());
  type ("bolo");
  wait_until (find_draft ("um bolo\r\n") != NULL);
  assert_mode (find_draft (""), 0600);
  assert_mode (folder, 0700);

  abandoned = editor_draft_slot_claim_abandoned ();
  g_assert_cmpuint (abandoned->len, ==, 0);

  g_subprocess_force_exit (editor);
  g_assert_true (g_subprocess_wait (editor, NULL, NULL));
  g_assert_true (file_holds (document_path (), "\xEF\xBB\xBFum pão\r\n", -1));

  open_path (document_path ());
  wait_for_dialog ();
  press ("Return");
  wait_for_title ("• <b>doc & co.txt");
  wait_for_window ();
  press ("Return");
  save_and_expect ("\xEF\xBB\xBFum bolo\r\n\r\n", -1);
  wait_until (find_draft ("") == NULL);
}

static void
test_options_outlive_process (void)
{
  g_autofree char *path =
      g_build_filename (g_get_user_config_dir (), "search-editor", "settings.ini", NULL);
  g_autoptr (GSubprocess) editor = NULL;

  write_document ("", -1);
  editor = start_editor ();
  press ("alt+w");
  wait_until (file_holds (path, "[org/libsearch/Editor]\nwhole-word=true\n", -1));
  g_subprocess_force_exit (editor);
  g_assert_true (g_subprocess_wait (editor, NULL, NULL));
}

static void
test_version_1 (void)
{
  const char *path = g_test_get_filename (G_TEST_DIST, "fixtures", "version-1.draft", NULL);
  g_autofree char *contents = NULL;

  g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
  plant_draft (contents);

  open_path (NULL);
  wait_for_dialog ();
  press ("Escape");
  close_windows ();

  open_path (NULL);
  wait_for_dialog ();
  press ("Return");
  wait_for_title ("• lição.txt");
  wait_until (shows_label ("UTF-16LE with BOM") && shows_label ("CRLF"));
  g_assert_true (has_text ("Não salvo\r\n\r\nainda.") && has_selection (5, 5));
}

static void
test_damaged (void)
{
  plant_draft ("search-editor draft 1\n[Draft]\nCharset=UTF-8\nLength=99\n\ncut short");
  open_path (NULL);
  wait_for_dialog ();
  press ("Return");
  wait_for_label ("The draft is damaged. It is kept in *planted.draft.");
  close_windows ();

  open_path (NULL);
  wait_for_dialog ();
  press ("alt+d");
  wait_until (find_draft ("") == NULL);
}

static void
test_undo_drops_draft (void)
{
  open_text ("text");
  press ("x");
  wait_until (find_draft ("xtext") != NULL);
  press ("ctrl+z");
  wait_until (find_draft ("") == NULL);
}

void
add_recovery_tests (void)
{
  driver_add_test ("/recovery/after-kill", test_after_kill);
  driver_add_test ("/recovery/options-outlive-process", test_options_outlive_process);
  driver_add_test ("/recovery/version-1", test_version_1);
  driver_add_test ("/recovery/damaged", test_damaged);
  driver_add_test ("/recovery/undo-drops-draft", test_undo_drops_draft);
}
