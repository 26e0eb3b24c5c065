/* The encoding and line end menus, by the bytes that they leave on disk. */

#include "driver.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define RUSSIAN                                                                                    \
  "Мы долго шли по лесной дороге, и никто из нас не знал, куда она приведёт к вечеру.\n"

static char *
encode (const char *text, const char *encoding)
{
  return g_convert (text, -1, encoding, "UTF-8", NULL, NULL, NULL);
}

static void
test_guess_is_kept (void)
{
  g_autofree char *before = encode (RUSSIAN RUSSIAN, "WINDOWS-1251");
  g_autofree char *after = encode ("да" RUSSIAN RUSSIAN, "WINDOWS-1251");

  open_text (before);
  wait_for_label ("Read as Windows-1251, Which Is a Guess");
  g_assert_true (shows_label ("Windows-1251 (guessed)"));
  paste ("да");
  wait_for_text ("да" RUSSIAN RUSSIAN);
  save_and_expect (after, -1);
}

static void
test_reopen_as (void)
{
  open_text ("caf\xE9");
  press ("alt+e");
  wait_until (shows_label ("Windows-1252*") && shows_label ("café"));
  click ("cafй");
  wait_until (has_text ("cafй") && shows_label ("Windows-1251") && !shows_label ("*Guess"));

  gtk_widget_activate_action (GTK_WIDGET (page), "page.reload", NULL);
  wait_until (!editor_document_is_loading (page->document));
  g_assert_true (has_text ("cafй"));
  press ("x");
  save_and_expect ("xcaf\xE9", -1);
}

static void
test_converting_a_guess_asks (void)
{
  open_text ("p\xE3o");
  paste ("世");
  wait_for_text ("世pão");
  press ("ctrl+s");
  wait_for_label ("Could Not Save the File");
  press ("alt+u");
  wait_for_dialog ();
  g_assert_true (shows_label ("The file was read as Windows-1252, which is a guess:*pão*"));
  press ("Return");
  wait_for_window ();
  g_assert_true (file_holds (document_path (), "p\xE3o", -1));

  press ("alt+u");
  wait_for_dialog ();
  press ("alt+v");
  wait_until (file_holds (document_path (), "世pão", -1) && shows_label ("UTF-8"));
}

static void
test_save_as (void)
{
  open_text ("né");
  click ("UTF-8");
  click ("Save As");
  click ("UTF-16LE*");
  wait_until (file_holds (document_path (), BYTES ("\xFF\xFEn\0\xE9\0")));
  wait_for_label ("UTF-16LE with BOM");

  /* One that cannot hold the text changes nothing, not even the next save. */
  gtk_widget_activate_action (GTK_WIDGET (page), "page.save-in", "s", "KOI8-R");
  wait_for_label ("Could Not Save the File");
  press ("x");
  save_and_expect (BYTES ("\xFF\xFEx\0n\0\xE9\0"));
}

static void
test_bad_bytes_are_not_converted (void)
{
  open_bytes (BYTES ("\xFF\xFE\x61\0\0\xD8\x62\0"));
  gtk_widget_activate_action (GTK_WIDGET (page), "page.save-in", "s", "UTF-8");
  wait_for_label ("Some bytes are not text in UTF-16LE*");
  press ("x");
  save_and_expect (BYTES ("\xFF\xFEx\0\x61\0\0\xD8\x62\0"));
}

static void
test_line_ends (void)
{
  open_text ("a\nb\r\r\nc\nd\n");
  click ("Mixed Line Ends");
  click ("CRLF (Windows)");
  wait_until (has_text ("a\r\nb\r\n\r\nc\r\nd\r\n") && shows_label ("CRLF"));
  press ("Return");
  save_and_expect ("\r\na\r\nb\r\n\r\nc\r\nd\r\n", -1);

  press ("ctrl+z ctrl+z");
  wait_until (has_text ("a\nb\r\r\nc\nd\n") && shows_label ("Mixed Line Ends"));
  gtk_widget_activate_action (GTK_WIDGET (page), "page.line-end", "s", "LF");
  wait_until (has_text ("a\nb\n\nc\nd\n") && shows_label ("LF"));
}

/* The program itself, started in a folder that is reached through a link. */
static void
test_command_line (void)
{
  g_autoptr (GSubprocessLauncher) launcher = g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_NONE);
  g_autofree char *real = scratch_path ("real/project");
  g_autofree char *link = scratch_path ("project");
  g_autofree char *meant = scratch_path ("real/notes.txt");
  g_autoptr (GSubprocess) editor = NULL;

  g_assert_no_errno (g_mkdir_with_parents (real, 0700));
  g_assert_no_errno (symlink ("real/project", link));
  g_assert_true (g_file_set_contents (meant, "caf\xE9", -1, NULL));
  g_subprocess_launcher_set_cwd (launcher, link);
  g_subprocess_launcher_setenv (launcher, "PWD", link, TRUE);
  g_subprocess_launcher_setenv (launcher, "XDG_STATE_HOME", real, TRUE);
  gdk_clipboard_set_text (gdk_display_get_clipboard (gdk_display_get_default ()), "я");
  editor = g_subprocess_launcher_spawn (launcher, NULL, g_getenv ("SEARCH_EDITOR"), "--encoding",
                                        "Windows-1251", "../notes.txt", NULL);
  xdotool ((const char *[]){ "search", "--sync", "--onlyvisible", "--name", "notes.txt",
                             "windowactivate", "--sync", NULL });

  wait_until ((press ("ctrl+a ctrl+v ctrl+s"), file_holds (meant, "\xFF", -1)));
  g_subprocess_force_exit (editor);
  g_assert_true (g_subprocess_wait (editor, NULL, NULL));
}

void
add_encoding_tests (void)
{
  driver_add_test ("/encodings/guess-is-kept", test_guess_is_kept);
  driver_add_test ("/encodings/reopen-as", test_reopen_as);
  driver_add_test ("/encodings/converting-a-guess-asks", test_converting_a_guess_asks);
  driver_add_test ("/encodings/save-as", test_save_as);
  driver_add_test ("/encodings/bad-bytes-are-not-converted", test_bad_bytes_are_not_converted);
  driver_add_test ("/encodings/line-ends", test_line_ends);
  driver_add_test ("/encodings/command-line", test_command_line);
}
