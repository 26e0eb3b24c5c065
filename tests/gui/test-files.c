#include "driver.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define BYTES(literal) literal, sizeof (literal) - 1

static void
open_bytes (const char *contents, gsize length)
{
  write_document (contents, length);
  open_path (document_path ());
  wait_for_window ();
}

/* Types "x" and Enter at the start of each file. */
static void
test_keeps_bytes (void)
{
  static const struct
  {
    const char *shown;
    const char *before;
    gsize before_length;
    const char *after;
    gsize after_length;
  } files[] = {
    { "UTF-8 with BOM*CRLF", BYTES ("\xEF\xBB\xBFé\r\nb"), BYTES ("\xEF\xBB\xBFx\r\né\r\nb") },
    { "UTF-8*Mixed Line Ends", BYTES ("a\nb\nc\r\nd\re\u2029"),
      BYTES ("x\na\nb\nc\r\nd\re\u2029") },
    { "UTF-16BE with BOM*CR", BYTES ("\xFE\xFF\0\xE9\0\r"), BYTES ("\xFE\xFF\0x\0\r\0\xE9\0\r") },
    { "Read as Windows-1252", BYTES ("p\xE3o \x93x\x94\n"), BYTES ("x\np\xE3o \x93x\x94\n") },
    { "UTF-8*LF", BYTES (""), BYTES ("x\n") },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    {
      open_bytes (files[i].before, files[i].before_length);
      wait_for_label (files[i].shown);
      press ("x Return");
      wait_for_title ("• <b>doc & co.txt");
      save_and_expect (files[i].after, files[i].after_length);
      wait_for_title ("<b>doc & co.txt");
      close_windows ();
    }
}

static void
test_stray_bytes (void)
{
  static const char contents[] = "é é é\0a \xFF\x80 word\n";

  open_bytes (BYTES (contents));
  wait_for_label ("The file holds NULs*");
  press ("x Delete ctrl+h w o r d Tab y Return ctrl+alt+Return");
  wait_until (shows_label ("1 of 1") && has_selection (14, 18));
  save_and_expect (BYTES (contents));
}

static void
on_text_read (GObject *clipboard, GAsyncResult *result, gpointer text)
{
  *(char **) text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
}

static void
test_long_line (void)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *copied = NULL;

  for (int i = 0; i < 50000; i++)
    g_string_append (text, "pé de ");
  g_string_append (text, "end");
  open_text (text->str);
  wait_for_label ("A line is over*");

  /* Every break that is displayed falls inside or beside one of these. */
  press ("ctrl+f");
  type (" de p");
  wait_for_label ("1 of 49999");
  press ("ctrl+f e n d");
  wait_until (shows_label ("Ln 1, Col 300001") && shows_offset (text->len - 1));
  wait_until (has_tag (text->len - 3, "current") && !has_tag (text->len - 4, "current"));

  press ("Escape x ctrl+a ctrl+c");
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (window)), NULL, on_text_read,
                                 &copied);
  wait_until (copied != NULL);
  g_assert_true (g_str_equal (copied, text->str));
  save_and_expect (text->str, -1);
}

static void
test_long_paste (void)
{
  g_autofree char *line = g_strnfill (EDITOR_MAX_EDITED_LINE_CHARS + 1, 'a');

  open_text ("b");
  press ("ctrl+a");
  paste (line);
  wait_for_label ("The Text Was Not Inserted");
  g_assert_true (has_text ("b"));
}

static void
test_pasted_line_ends (void)
{
  open_text ("a\r\nb\r\nc\nd");
  press ("ctrl+a ctrl+x");
  wait_for_text ("");
  press ("ctrl+v");
  wait_for_text ("a\r\nb\r\nc\nd");

  press ("ctrl+a");
  paste ("from\nelsewhere");
  wait_for_text ("from\r\nelsewhere");
  press ("ctrl+z");
  wait_for_text ("a\r\nb\r\nc\nd");
}

static void
test_cannot_open (void)
{
  g_autofree char *folder = scratch_path (".");

  open_path (folder);
  wait_for_label ("Could Not Open the File");
  wait_for_title ("Untitled");
  close_windows ();

  write_document ("", 0);
  g_assert_no_errno (truncate (document_path (), ((off_t) EDITOR_MAX_FILE_MIB << 20) + 1));
  open_path (document_path ());
  wait_for_label ("*256 MiB*search-tool*");
}

static void
test_new_name (void)
{
  open_path (document_path ());
  wait_for_window ();
  type ("new");
  save_and_expect ("new", -1);
}

static gboolean
is_chooser_ready (void)
{
  g_autoptr (GFile) folder =
      gtk_file_chooser_get_current_folder (GTK_FILE_CHOOSER (window->chooser));

  return folder != NULL;
}

static void
test_save_as (void)
{
  g_autofree char *path = scratch_path ("other.txt");

  open_text ("old\r\n");
  press ("x ctrl+shift+s");
  wait_for_dialog ();
  press ("ctrl+a");
  type ("other.txt");
  wait_until (is_chooser_ready ());
  press ("Return");
  wait_for_title ("other.txt");
  g_assert_true (file_holds (path, "xold\r\n", -1));
  g_assert_true (file_holds (document_path (), "old\r\n", -1));
}

static void
test_changed_on_disk (void)
{
  open_text ("first");
  write_document ("the second", -1);
  wait_for_label ("The File Changed on Disk");
  press ("alt+l");
  wait_for_text ("the second");
  wait_until (!editor_document_is_loading (window->document));

  write_document ("and then a third", -1);
  press ("x ctrl+s");
  wait_for_label ("Not Saved: the File Changed on Disk");
  g_assert_true (file_holds (document_path (), "and then a third", -1));
  press ("alt+o");
  wait_until (file_holds (document_path (), "xthe second", -1));
  wait_for_title ("<b>doc & co.txt");
}

static void
test_removed_from_disk (void)
{
  g_autofree char *aside = scratch_path ("aside.txt");

  open_text ("only copy");
  g_assert_no_errno (g_rename (document_path (), aside));
  wait_for_title ("• <b>doc & co.txt");
  g_assert_no_errno (g_rename (aside, document_path ()));
  wait_for_title ("<b>doc & co.txt");

  g_assert_no_errno (g_unlink (document_path ()));
  wait_for_title ("• <b>doc & co.txt");
  wait_for_label ("The File Is No Longer on Disk");
  press ("ctrl+w");
  wait_for_dialog ();
  press ("Return");
  wait_until (window == NULL);
  g_assert_true (file_holds (document_path (), "only copy", -1));
}

static void
test_failed_save (void)
{
  g_autofree char *path = scratch_path ("no-such-folder/a.txt");

  open_path (path);
  wait_for_window ();
  press ("x ctrl+s");
  wait_for_label ("Could Not Save the File");
  wait_for_title ("• a.txt");
  g_assert_true (has_text ("x"));
}

static void
test_character_lacking (void)
{
  open_text ("p\xE3o");
  paste ("世");
  wait_for_text ("世pão");
  press ("ctrl+s");
  wait_for_label ("Could Not Save the File");
  g_assert_true (file_holds (document_path (), "p\xE3o", -1));
  press ("alt+u");
  wait_until (file_holds (document_path (), "世pão", -1));
}

static void
test_closing_asks (void)
{
  open_text ("text");
  press ("x ctrl+w");
  wait_for_dialog ();
  g_assert_true (shows_label ("“<b>doc & co.txt” has changes*"));
  press ("Escape");
  wait_for_window ();
  g_assert_true (has_text ("xtext"));

  press ("ctrl+q");
  wait_for_dialog ();
  press ("Return");
  wait_until (window == NULL);
  g_assert_true (file_holds (document_path (), "xtext", -1));

  open_text ("text");
  press ("x ctrl+w");
  wait_for_dialog ();
  press ("alt+d");
  wait_until (window == NULL);
  g_assert_true (file_holds (document_path (), "text", -1));
}

void
add_file_tests (void)
{
  driver_add_test ("/files/keeps-bytes", test_keeps_bytes);
  driver_add_test ("/files/stray-bytes", test_stray_bytes);
  driver_add_test ("/files/long-line", test_long_line);
  driver_add_test ("/files/long-paste", test_long_paste);
  driver_add_test ("/files/pasted-line-ends", test_pasted_line_ends);
  driver_add_test ("/files/cannot-open", test_cannot_open);
  driver_add_test ("/files/new-name", test_new_name);
  driver_add_test ("/files/save-as", test_save_as);
  driver_add_test ("/files/changed-on-disk", test_changed_on_disk);
  driver_add_test ("/files/removed-from-disk", test_removed_from_disk);
  driver_add_test ("/files/failed-save", test_failed_save);
  driver_add_test ("/files/character-lacking", test_character_lacking);
  driver_add_test ("/files/closing-asks", test_closing_asks);
}
