#include "driver.h"

static void
open_another (const char *name, const char *contents)
{
  g_autofree char *path = scratch_path (name);
  g_autoptr (GFile) location = g_file_new_for_path (path);

  g_assert_true (g_file_set_contents (path, contents, -1, NULL));
  editor_window_open (window, location, NULL);
  wait_until (!editor_document_is_loading (page->document));
}

static void
test_each_has_its_own (void)
{
  g_autoptr (GFile) first = g_file_new_for_path (document_path ());

  open_text ("one one");
  find ("one", "1 of 2");
  open_another ("b.txt", "one\ntwo");
  wait_for_title ("b.txt");
  press ("ctrl+End x");
  find ("o", "1 of 2");

  press ("ctrl+Page_Up");
  wait_until (has_text ("one one") && has_shade (5, SHADE_MATCH) && has_focus_in (page->view));
  press ("y");
  save_and_expect ("y one", -1);
  press ("alt+2 ctrl+z");
  wait_for_text ("one\ntwo");

  editor_window_open (window, first, NULL);
  press ("ctrl+w");
  wait_for_title ("b.txt");
  press ("ctrl+w");
  wait_until (window == NULL);
}

static void
test_closing_asks_for_each (void)
{
  g_autofree char *second = scratch_path ("b.txt");

  open_text ("a");
  press ("x");
  open_another ("b.txt", "b");
  press ("y");
  open_another ("c.txt", "c");
  press ("z ctrl+q");

  wait_for_dialog ();
  press ("alt+d");
  wait_for_label ("“b.txt” has changes*");
  wait_for_dialog ();
  press ("Return");
  wait_for_label ("“c.txt” has changes*");
  wait_for_dialog ();
  press ("Escape");
  wait_for_window ();
  g_assert_true (has_text ("zc"));
  g_assert_true (file_holds (document_path (), "a", -1) && file_holds (second, "yb", -1));
}

/* Each is loaded behind the next, and first laid out when it comes to the front. */
static void
test_opened_behind (void)
{
  g_autofree char *text =
      repeat ("int a; /* a line that is long enough to wrap, were it twice over */ ", 3);
  g_autofree char *line = g_strconcat (text, "\n", NULL);
  g_autofree char *contents = repeat (line, 300);
  GFile *files[3];

  for (int i = 0; i < 3; i++)
    {
      g_autofree char *path = scratch_path ((const char *[]){ "a.c", "b.txt", "c.txt" }[i]);

      g_assert_true (g_file_set_contents (path, contents, -1, NULL));
      files[i] = g_file_new_for_path (path);
    }
  open_path (NULL);
  wait_for_window ();
  for (int i = 0; i < 3; i++)
    {
      search_gtk_bar_find (editor_window_open (window, files[i], NULL)->bar, "int");
      g_object_unref (files[i]);
    }
  for (int i = 0; i < 3; i++)
    {
      wait_until (has_shade (0, SHADE_CURRENT));
      wait_for_frames (5);
      g_assert_true (shows_offset (0));
      press ("ctrl+Page_Up");
    }
}

static void
test_recent_files (void)
{
  g_autoptr (GPtrArray) widgets = NULL;

  open_text ("a");
  open_another ("my_<i>.txt", "recent");
  press ("ctrl+w");

  widgets = list_widgets ();
  for (guint i = 0; i < widgets->len; i++)
    if (GTK_IS_MENU_BUTTON (widgets->pdata[i]) &&
        g_strcmp0 (gtk_widget_get_tooltip_text (widgets->pdata[i]), "Open") == 0)
      gtk_menu_button_popup (widgets->pdata[i]);
  click ("my_<i>.txt — *");
  wait_for_text ("recent");
}

void
add_tab_tests (void)
{
  driver_add_test ("/tabs/each-has-its-own", test_each_has_its_own);
  driver_add_test ("/tabs/closing-asks-for-each", test_closing_asks_for_each);
  driver_add_test ("/tabs/opened-behind", test_opened_behind);
  driver_add_test ("/tabs/recent-files", test_recent_files);
}
