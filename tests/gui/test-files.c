#include "driver.h"

#include <glib/gstdio.h>
#include <unistd.h>

#include "page/editor-chooser.h"

/* Types "x" and Enter at the start of each file. */
static void
test_keeps_bytes (void)
{
  static const struct
  {
    const char *encoding;
    const char *line_end;
    const char *before;
    gsize before_length;
    const char *after;
    gsize after_length;
  } files[] = {
    { "UTF-8 with BOM", "CRLF", BYTES ("\xEF\xBB\xBFé\r\nb"), BYTES ("\xEF\xBB\xBFx\r\né\r\nb") },
    { "UTF-8", "Mixed Line Ends", BYTES ("a\nb\nc\r\nd\re\u2029"),
      BYTES ("x\na\nb\nc\r\nd\re\u2029") },
    { "UTF-16BE with BOM", "CR", BYTES ("\xFE\xFF\0\xE9\0\r"),
      BYTES ("\xFE\xFF\0x\0\r\0\xE9\0\r") },
    { "Windows-1252 (guessed)", "LF", BYTES ("p\xE3o \x93x\x94\n"),
      BYTES ("x\np\xE3o \x93x\x94\n") },
    { "UTF-8", "LF", BYTES (""), BYTES ("x\n") },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++)
    {
      open_bytes (files[i].before, files[i].before_length);
      wait_until (shows_label (files[i].encoding) && shows_label (files[i].line_end));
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
  static const char contents[] = "é é é\0a \xFF\x80 word ␀\n";

  open_bytes (BYTES (contents));
  wait_for_label ("Some Bytes Are Not Text");
  press ("x ctrl+h w o r d Tab y ctrl+alt+Return");
  wait_for_label ("Replaced 1 match");
  save_and_expect (BYTES ("xé é é\0a \xFF\x80 y ␀\n"));

  press ("Escape ctrl+a ctrl+x ctrl+v ctrl+v");
  save_and_expect (BYTES ("xé é é\0a \xFF\x80 y ␀\nxé é é\0a \xFF\x80 y ␀\n"));
  press ("ctrl+z ctrl+z ctrl+z ctrl+z ctrl+z");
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
  wait_for_label ("A Long Line Is Shown in Pieces");

  /* Every break that is displayed falls inside or beside one of these. */
  press ("ctrl+f");
  type (" de p");
  wait_for_label ("1 of 49999");
  press ("ctrl+f e n d");
  wait_until (shows_label ("Ln 1, Col 300001") && shows_offset (text->len - 1));
  wait_until (has_shade (text->len - 3, SHADE_CURRENT) && has_shade (text->len - 4, SHADE_PLAIN));

  press ("Escape ctrl+a ctrl+c");
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (GTK_WIDGET (window)), NULL, on_text_read,
                                 &copied);
  wait_until (copied != NULL);
  g_assert_true (g_str_equal (copied, text->str));

  press ("ctrl+End s");
  fill_in (" de p", ",P");
  press ("ctrl+alt+Return");
  wait_for_label ("Replaced 49999 matches");
  g_string_replace (g_string_append (text, "s"), " de p", ",P", 0);
  save_and_expect (text->str, -1);
}

/* Colors in such a line made each keystroke take seconds. */
static void
test_long_line_has_no_colors (void)
{
  g_autofree char *path = scratch_path ("a.json");
  g_autofree char *line = repeat ("{\"a\":[1,true]},", 1000);

  g_assert_true (g_file_set_contents (path, "{}", -1, NULL));
  open_path (path);
  wait_for_window ();
  wait_for_label ("JSON");
  paste (line);
  wait_until (!shows_label ("JSON"));
  press ("ctrl+s");
  wait_for_title ("a.json");
  close_windows ();

  open_path (path);
  g_assert_null (gtk_source_buffer_get_language (GTK_SOURCE_BUFFER (page->buffer)));
}

static void
try_to_edit (void)
{
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER (page->buffer);
  g_autoptr (GBytes) pasted = g_bytes_new_static (BYTES ("pasted"));

  g_signal_emit_by_name (page->view, "change-number", 1);
  g_signal_emit_by_name (page->view, "change-case", GTK_SOURCE_CHANGE_CASE_UPPER);
  g_signal_emit_by_name (page->view, "join-lines");
  g_signal_emit_by_name (page->view, "move-lines", TRUE);
  gtk_text_buffer_insert_at_cursor (buffer, "typed", -1);
  gtk_text_buffer_undo (buffer);
  editor_buffer_paste (page->buffer, pasted, FALSE);
}

/* From the moment that it is asked for, with the old text still showing, to its last step. */
static void
test_nothing_edits_a_load (void)
{
  g_autofree char *text = repeat ("41 and\n", 60000);

  open_text (text);
  gtk_widget_activate_action (GTK_WIDGET (page), "page.reload", NULL);
  try_to_edit ();
  g_assert_true (has_text (text));
  while (editor_document_is_loading (page->document))
    {
      try_to_edit ();
      g_main_context_iteration (NULL, TRUE);
    }
  g_assert_true (has_text (text));
  save_and_expect (text, -1);
}

static void
test_long_paste (void)
{
  g_autofree char *line = g_strnfill (200001, 'a');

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
  g_assert_no_errno (symlink (document_path (), document_path ()));
  open_path (document_path ());
  wait_for_label ("Could Not Open the File");
  wait_for_title ("Untitled");
  close_windows ();

  g_assert_no_errno (g_unlink (document_path ()));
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
      gtk_file_chooser_get_current_folder (editor_get_chooser (GTK_WIDGET (page)));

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
  wait_until (!editor_document_is_loading (page->document));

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
  driver_add_test ("/files/long-line-has-no-colors", test_long_line_has_no_colors);
  driver_add_test ("/files/nothing-edits-a-load", test_nothing_edits_a_load);
  driver_add_test ("/files/long-paste", test_long_paste);
  driver_add_test ("/files/pasted-line-ends", test_pasted_line_ends);
  driver_add_test ("/files/cannot-open", test_cannot_open);
  driver_add_test ("/files/new-name", test_new_name);
  driver_add_test ("/files/save-as", test_save_as);
  driver_add_test ("/files/changed-on-disk", test_changed_on_disk);
  driver_add_test ("/files/removed-from-disk", test_removed_from_disk);
  driver_add_test ("/files/failed-save", test_failed_save);
  driver_add_test ("/files/closing-asks", test_closing_asks);
}
