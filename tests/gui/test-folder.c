#include "driver.h"

#include <glib/gstdio.h>

#include "window/editor-sidebar.h"

static void
write_file (const char *name, const char *contents)
{
  g_autofree char *path = scratch_path (name);
  g_autofree char *folder = g_path_get_dirname (path);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_assert_true (
      g_file_set_contents_full (path, contents, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static gboolean
holds (const char *name, const char *contents)
{
  g_autofree char *path = scratch_path (name);

  return file_holds (path, contents, -1);
}

static void
open_name (const char *name)
{
  g_autofree char *path = scratch_path (name);

  open_path (path);
  wait_for_window ();
}

static guint
count_pages (void)
{
  g_autoptr (GPtrArray) pages = editor_list_pages ();

  return pages->len;
}

static void
write_project (void)
{
  write_file ("top/.git/HEAD", "cat");
  write_file ("top/.gitignore", "*.o\n");
  write_file ("top/<b>a&.c", "a <i>cat</i>\r\nCat\r\n");
  write_file ("top/built.o", "cat");
  write_file ("top/src/b.h", "no\n\tone cat\n");
  write_file ("top/src/c.c", "catalog");
  write_file ("outside", "cat");
}

static void
test_finding (void)
{
  write_project ();
  open_name ("top/src/c.c");
  press ("ctrl+shift+f");
  type ("cat");
  wait_for_label ("4 matches in 3 files");
  wait_until (shows_label ("▾ <b>a&.c") && shows_label ("   1 a <i>cat</i>") &&
              shows_label ("▾ b.h  src"));
  press ("alt+w");
  wait_for_label ("3 matches in 2 files");

  /* Walking through matches takes one tab, and leaves the focus in the list. */
  press ("Down");
  wait_until (has_text ("a <i>cat</i>\r\nCat\r\n") && has_selection (5, 8));
  press ("Down");
  wait_until (has_selection (14, 17) && has_shade (6, SHADE_MATCH) &&
              has_shade (15, SHADE_CURRENT));
  press ("Down Down");
  wait_until (has_text ("no\n\tone cat\n") && has_selection (8, 11));
  g_assert_cmpuint (count_pages (), ==, 2);
  g_assert_true (has_focus_in (editor_get_sidebar (window)));

  press ("Left");
  wait_for_label ("▸ b.h  src");
  press ("Right Down Return");
  wait_until (has_focus_in (page->view) && has_selection (8, 11));
  press ("F4");
  wait_until (has_selection (5, 8) && count_pages () == 3);

  /* What is not saved is what is searched. */
  type ("dog");
  wait_for_label ("2 matches in 2 files");
  press ("ctrl+shift+f Escape");
  wait_until (has_focus_in (page->view) && !shows_label ("2 matches*"));
}

static gpointer
find_widget (GType type, const char *tooltip)
{
  g_autoptr (GPtrArray) widgets = list_widgets ();

  for (guint i = 0; i < widgets->len; i++)
    if (G_OBJECT_TYPE (widgets->pdata[i]) == type &&
        g_strcmp0 (gtk_widget_get_tooltip_text (widgets->pdata[i]), tooltip) == 0)
      return widgets->pdata[i];
  g_assert_not_reached ();
}

static void
test_choosing_files (void)
{
  write_project ();
  open_name ("top");
  type ("cat");
  wait_for_label ("4 matches in 3 files");
  gtk_toggle_button_set_active (find_widget (GTK_TYPE_TOGGLE_BUTTON, "Choose Which Files"), TRUE);
  click ("Search ignored files");
  wait_for_label ("5 matches in 4 files");
  press ("shift+Tab");
  type ("*.o, t*");
  wait_for_label ("4 matches in 3 files");
  press ("shift+Tab");
  type ("src");
  wait_for_label ("2 matches in 2 files");
  type ("/*.x");
  wait_for_label ("There are no files to search");

  press ("ctrl+a BackSpace ctrl+shift+f alt+r");
  type ("(");
  wait_for_label ("*parenthesis*");
  type ("fox)");
  wait_for_label ("No match in 4 files");
  write_file ("top/new", "fox");
  press ("F5");
  wait_for_label ("1 match in 1 file");
}

static void
assert_all_are_named (void)
{
  g_autoptr (GPtrArray) widgets = list_widgets ();

  for (guint i = 0; i < widgets->len; i++)
    if (lacks_name (widgets->pdata[i]))
      g_test_fail_printf ("A %s has no name", G_OBJECT_TYPE_NAME (widgets->pdata[i]));
}

static void
test_replacing (void)
{
  write_project ();
  write_file ("top/src/d.c", "cat 1");
  open_name ("top/src/b.h");
  press ("ctrl+shift+h");
  type ("cat");
  press ("Tab");
  type ("dog");
  wait_until (shows_label ("   1− a <i>cat</i>") && shows_label ("   1+ a <i>dog</i>"));

  /* One match, and one file. */
  press ("Down Down");
  wait_until (has_selection (14, 17));
  press ("space");
  wait_for_label ("5 matches in 4 files · 1 unticked");
  press ("Down Down Down space");
  wait_for_label ("5 matches in 4 files · 2 unticked");
  wait_until (has_text ("no\n\tone cat\n") &&
              gtk_widget_get_sensitive (gtk_widget_get_parent (find_label ("Replace"))));
  write_file ("top/src/d.c", "cat 2");
  press ("ctrl+Return");

  wait_for_label ("Replaced 2 matches in 2 files\n2 open documents were edited, not saved");
  wait_for_label ("1 file was left as it was\nsrc/d.c: The file has changed*");
  gtk_toggle_button_set_active (find_widget (GTK_TYPE_TOGGLE_BUTTON, "Choose Which Files"), TRUE);
  wait_for_label ("Search ignored files");
  assert_all_are_named ();
  g_assert_true (has_text ("no\n\tone dog\n") && holds ("top/src/b.h", "no\n\tone cat\n"));
  g_assert_true (holds ("top/src/c.c", "catalog") && holds ("top/src/d.c", "cat 2"));

  click ("Undo");
  wait_for_label ("Undone");
  g_assert_true (has_text ("no\n\tone cat\n") && holds ("top/<b>a&.c", "a <i>cat</i>\r\nCat\r\n"));
}

static void
test_many_edits_and_an_earlier_undo (void)
{
  g_autofree char *cats = repeat ("catcat\r\n", 400);
  g_autofree char *oxen = repeat ("oxox\r\n", 400);

  write_file ("top/a", cats);
  write_file ("top/b", "cat");
  write_file ("top/c", "owl");
  open_name ("top/a");
  press ("ctrl+shift+h");
  type ("cat");
  press ("Tab");
  type ("ox");
  wait_for_label ("801 matches in 2 files");
  press ("ctrl+Return");
  wait_for_label ("Replaced 801 matches in 2 files*");
  g_assert_true (has_text (oxen) && holds ("top/b", "ox"));

  press ("ctrl+shift+h");
  type ("owl");
  wait_for_label ("1 match in 1 file");
  press ("ctrl+Return");
  wait_for_label ("Replaced 1 match in 1 file");

  /* In the document it is one step. */
  press ("Escape ctrl+z");
  wait_for_text (cats);
  press ("ctrl+shift+h");
  click ("Undo");
  wait_until (holds ("top/c", "owl") && shows_label ("Undone"));
  click ("Undo");
  wait_until (holds ("top/b", "cat") && !shows_label ("Undo") && !shows_label ("Stop"));
  g_assert_true (has_text (cats) && !shows_label ("*left as*"));
}

static void
test_walking_faster_than_files_load (void)
{
  write_project ();
  open_name ("top");
  type ("cat");
  wait_for_label ("4 matches in 3 files");
  for (int i = 0; i < 7; i++)
    editor_folder_panel_step (editor_get_sidebar (window), 1);
  wait_until (has_text ("no\n\tone cat\n") && has_selection (8, 11));
  g_assert_cmpuint (count_pages (), ==, 1);
}

static void
test_the_top_stays_in_view (void)
{
  g_autofree char *cats = repeat ("cat\n", 60);
  GtkWidget *list;

  write_file ("top/a", cats);
  open_name ("top");
  type ("cat");
  wait_for_label ("   1 cat");
  wait_for_frames (3);
  press ("ctrl+shift+h");
  wait_for_label ("   1+ *");
  wait_for_frames (3);
  list = gtk_widget_get_ancestor (find_label ("▾ a"), GTK_TYPE_LIST_VIEW);
  g_assert_cmpfloat (
      gtk_adjustment_get_value (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (list))), ==, 0);
}

static void
test_narrow_window (void)
{
  g_autoptr (SearchFolderContext) context = NULL;

  write_file ("top/a", "a long lead, which would push the match well out of the narrow list: cat");
  open_name ("top");
  type ("cat");
  wait_for_label ("   1 …*: cat");
  gtk_window_set_default_size (GTK_WINDOW (window), 650, 600);
  wait_until (gtk_widget_get_width (GTK_WIDGET (editor_get_sidebar (window))) > 600);
  gtk_window_set_default_size (GTK_WINDOW (window), 360, 600);
  wait_until (gtk_widget_get_width (GTK_WIDGET (window)) <= 360 &&
              gtk_widget_get_width (GTK_WIDGET (editor_get_sidebar (window))) ==
                  gtk_widget_get_width (GTK_WIDGET (page)));

  context = g_object_ref (editor_folder_panel_get_context (editor_get_sidebar (window)));
  close_windows ();
  wait_until (G_OBJECT (context)->ref_count == 1);
}

void
add_folder_tests (void)
{
  driver_add_test ("/folder/finding", test_finding);
  driver_add_test ("/folder/choosing-files", test_choosing_files);
  driver_add_test ("/folder/replacing", test_replacing);
  driver_add_test ("/folder/many-edits-and-an-earlier-undo", test_many_edits_and_an_earlier_undo);
  driver_add_test ("/folder/walking-faster-than-files-load", test_walking_faster_than_files_load);
  driver_add_test ("/folder/the-top-stays-in-view", test_the_top_stays_in_view);
  driver_add_test ("/folder/narrow-window", test_narrow_window);
}
