#include "driver.h"

#include "editor-environment.h"

static void
test_go_to_line (void)
{
  open_text ("one\r\ntwó two\rthree");
  press ("ctrl+i");
  type ("2:5");
  press ("Return");
  wait_until (shows_label ("Ln 2, Col 5") && has_focus_in (window->view));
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
  buffer = GTK_SOURCE_BUFFER (window->buffer);
  wait_for_label ("UTF-8*LF*C");

  g_settings_set_string (editor_get_settings (), "style", "dark");
  gtk_widget_activate_action (GTK_WIDGET (window), "settings.wrap", NULL);
  wait_until (gtk_text_view_get_wrap_mode (GTK_TEXT_VIEW (window->view)) == GTK_WRAP_NONE);
  g_assert_cmpstr (gtk_source_style_scheme_get_id (gtk_source_buffer_get_style_scheme (buffer)), ==,
                   "Adwaita-dark");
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
  wait_until (!shows_label ("Dark Style") && has_focus_in (window->search_bar));
  press ("b");
  wait_until (has_selection (0, 2));
}

static void
test_closing_one_of_two (void)
{
  g_autoptr (EditorBuffer) buffer = NULL;

  open_text ("text");
  buffer = g_object_ref (window->buffer);
  press ("ctrl+a ctrl+n");
  wait_for_label ("Untitled");
  gtk_window_close (GTK_WINDOW (window));
  wait_until (window == NULL);
  g_assert_cmpint (gtk_text_buffer_get_char_count (GTK_TEXT_BUFFER (buffer)), ==, 0);
  g_assert_true (file_holds (document_path (), "text", -1));
}

static void
test_shortcuts_window (void)
{
  open_text ("");
  press ("ctrl+question");
  wait_for_label ("Previous Match");
}

/* GTK names a button after its label; anything else has to be given a name. */
static gboolean
lacks_name (GtkWidget *widget)
{
  if (GTK_IS_BUTTON (widget) && (gtk_button_get_label (GTK_BUTTON (widget)) ||
                                 GTK_IS_MENU_BUTTON (gtk_widget_get_parent (widget))))
    return FALSE;
  return (GTK_IS_BUTTON (widget) || GTK_IS_MENU_BUTTON (widget) || GTK_IS_ENTRY (widget) ||
          GTK_IS_TEXT_VIEW (widget) || GTK_IS_LIST_VIEW (widget)) &&
         !gtk_test_accessible_has_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL);
}

static void
test_accessible_names (void)
{
  g_autoptr (GPtrArray) widgets = NULL;

  open_text ("a");
  press ("ctrl+h a alt+Return");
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
  buffer = GTK_TEXT_BUFFER (window->buffer);
  for (int i = 0; i < 500; i++)
    {
      const char *piece = pieces[g_rand_int (random) % G_N_ELEMENTS (pieces)];
      g_autoptr (GBytes) bytes = g_bytes_new_static (piece, strlen (piece));
      g_autoptr (SearchText) text = editor_buffer_snapshot (window->buffer);
      int at = g_rand_int_range (random, 0, search_text_get_n_chars (text) + 1);
      SearchRange range = { search_text_char_to_byte (text, at),
                            search_text_char_to_byte (text, at + g_rand_int_range (random, 0, 2)) };

      editor_buffer_select (window->buffer, range.start, range.end);
      editor_buffer_splice (window->buffer, &range, bytes);
      g_string_erase (expected, range.start, range.end - range.start);
      g_string_insert (expected, range.start, piece);

      g_object_unref (text);
      text = editor_buffer_snapshot (window->buffer);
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
  driver_add_test ("/window/keys-work-after-menu", test_keys_work_after_menu);
  driver_add_test ("/window/closing-one-of-two", test_closing_one_of_two);
  driver_add_test ("/window/shortcuts", test_shortcuts_window);
  driver_add_test ("/window/accessible-names", test_accessible_names);
  driver_add_test ("/window/mirror", test_mirror);
}
