#include "driver.h"

#include "editor-environment.h"

static void
test_go_to_line (void)
{
  open_text ("one\r\ntwó two\rthree");
  press ("ctrl+i");
  type ("2:5");
  press ("Return");
  wait_until (shows_label ("Ln 2, Col 5") && has_focus_in (page->view));
  g_assert_true (has_selection (10, 10));
  press ("ctrl+i");
  type ("99");
  press ("Return");
  wait_for_label ("Ln 3, Col 6");
}

static void
test_view_settings (void)
{
  g_autofree char *path = scratch_path ("a.c");
  GtkSourceBuffer *buffer;

  g_assert_true (g_file_set_contents (path, "int a;\n", -1, NULL));
  open_path (path);
  buffer = GTK_SOURCE_BUFFER (page->buffer);
  wait_until (shows_label ("UTF-8") && shows_label ("LF") && shows_label ("C"));

  g_settings_set_string (editor_get_settings (), "style", "dark");
  gtk_widget_activate_action (GTK_WIDGET (window), "settings.wrap", NULL);
  wait_until (gtk_text_view_get_wrap_mode (GTK_TEXT_VIEW (page->view)) == GTK_WRAP_NONE);
  g_assert_cmpstr (gtk_source_style_scheme_get_id (gtk_source_buffer_get_style_scheme (buffer)), ==,
                   "Adwaita-dark");
}

static int
get_line_height (void)
{
  GtkTextIter start;
  int height;

  gtk_text_buffer_get_start_iter (GTK_TEXT_BUFFER (page->buffer), &start);
  gtk_text_view_get_line_yrange (GTK_TEXT_VIEW (page->view), &start, NULL, &height);
  return height;
}

static void
test_zoom (void)
{
  int height;

  open_text ("one\nsome one");
  find ("one", "1 of 2");
  height = get_line_height ();
  press ("ctrl+plus ctrl+equal ctrl+plus");
  wait_until (get_line_height () > height * 1.3);
  wait_until (has_shade (8, SHADE_PLAIN) && has_shade (9, SHADE_MATCH) &&
              has_shade (11, SHADE_MATCH));
  press ("ctrl+0");
  wait_until (get_line_height () == height);
  press ("ctrl+minus ctrl+minus");
  wait_until (get_line_height () < height);
}

static void
test_auto_indent (void)
{
  open_text ("a\r\n\t b");
  press ("ctrl+End Return c");
  wait_for_text ("a\r\n\t b\r\n\t c");
  gtk_widget_activate_action (GTK_WIDGET (window), "settings.auto-indent", NULL);
  press ("Return d");
  wait_for_text ("a\r\n\t b\r\n\t c\r\nd");
}

static void
test_keys_work_after_menu (void)
{
  open_text ("ab");
  press ("ctrl+f a F10");
  wait_for_label ("View");
  press ("i");
  wait_for_label ("Dark Style");
  press ("Up Return");
  wait_until (adw_style_manager_get_dark (adw_style_manager_get_default ()));
  wait_until (!shows_label ("Dark Style") && has_focus_in (page->bar));
  press ("b");
  wait_until (has_selection (0, 2));
}

static void
test_closing_one_of_two (void)
{
  g_autoptr (EditorBuffer) buffer = NULL;

  open_text ("text");
  buffer = g_object_ref (page->buffer);
  press ("ctrl+a ctrl+n");
  wait_for_label ("Untitled");
  gtk_window_close (GTK_WINDOW (window));
  wait_until (window == NULL && gtk_text_buffer_get_char_count (GTK_TEXT_BUFFER (buffer)) == 0);
  g_assert_true (file_holds (document_path (), "text", -1));
}

static void
test_shortcuts_window (void)
{
  open_text ("");
  press ("ctrl+question");
  wait_for_label ("Previous Match");
}

static void
test_accessible_names (void)
{
  g_autoptr (GPtrArray) widgets = NULL;

  open_text ("a");
  press ("ctrl+t a alt+t alt+p ctrl+h a alt+Return");
  wait_for_label ("1 match");

  widgets = list_widgets ();
  for (guint i = 0; i < widgets->len; i++)
    if (lacks_name (widgets->pdata[i]))
      g_test_fail_printf ("A %s in a %s has no name", G_OBJECT_TYPE_NAME (widgets->pdata[i]),
                          G_OBJECT_TYPE_NAME (gtk_widget_get_parent (widgets->pdata[i])));
}

/* Random edits at any character, CRLFs included, and then all of them undone. */
static void
test_mirror (void)
{
  static const char *const pieces[] = { "a", "é", "世", "\r", "\n", "\r\n", "", "e\u0301" };
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  g_autoptr (GString) expected = g_string_new ("a\r\nb\rc\n");
  GtkTextBuffer *buffer;

  open_text (expected->str);
  buffer = GTK_TEXT_BUFFER (page->buffer);
  for (int i = 0; i < 500; i++)
    {
      const char *piece = pieces[g_rand_int (random) % G_N_ELEMENTS (pieces)];
      g_autoptr (GBytes) bytes = g_bytes_new_static (piece, strlen (piece));
      g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (page->mirror);
      int at = g_rand_int_range (random, 0, search_text_get_n_chars (text) + 1);
      SearchRange range = { search_text_char_to_byte (text, at),
                            search_text_char_to_byte (text, at + g_rand_int_range (random, 0, 2)) };

      search_gtk_mirror_select (page->mirror, range.start, range.end);
      g_assert_true (search_gtk_mirror_splice (page->mirror, &range, bytes, NULL));
      g_string_erase (expected, range.start, range.end - range.start);
      g_string_insert (expected, range.start, piece);

      g_object_unref (text);
      text = search_gtk_mirror_get_snapshot (page->mirror);
      g_assert_true (has_text (expected->str));
      g_assert_cmpint (gtk_text_buffer_get_line_count (buffer), ==, search_text_get_n_lines (text));
    }

  while (gtk_text_buffer_get_can_undo (buffer))
    gtk_text_buffer_undo (buffer);
  g_assert_true (has_text ("a\r\nb\rc\n"));
}

void
add_window_tests (void)
{
  driver_add_test ("/window/go-to-line", test_go_to_line);
  driver_add_test ("/window/view-settings", test_view_settings);
  driver_add_test ("/window/zoom", test_zoom);
  driver_add_test ("/window/auto-indent", test_auto_indent);
  driver_add_test ("/window/keys-work-after-menu", test_keys_work_after_menu);
  driver_add_test ("/window/closing-one-of-two", test_closing_one_of_two);
  driver_add_test ("/window/shortcuts", test_shortcuts_window);
  driver_add_test ("/window/accessible-names", test_accessible_names);
  driver_add_test ("/window/mirror", test_mirror);
}
