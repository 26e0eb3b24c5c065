#include "driver.h"

static void
test_one_and_all (void)
{
  open_text ("cat é cat\r\ncat\ncat");
  fill_in ("cat", "tiger");
  press ("Return");
  wait_for_text ("tiger é cat\r\ncat\ncat");
  wait_for_label ("1 of 3");

  press ("ctrl+alt+Return");
  wait_for_label ("Replaced 3 matches");
  save_and_expect ("tiger é tiger\r\ntiger\ntiger", -1);

  press ("ctrl+z");
  wait_for_text ("tiger é cat\r\ncat\ncat");
  press ("Escape ctrl+z");
  save_and_expect ("cat é cat\r\ncat\ncat", -1);
  press ("ctrl+shift+z ctrl+shift+z");
  wait_for_text ("tiger é tiger\r\ntiger\ntiger");
}

static void
test_groups (void)
{
  open_text ("1-2 x3-4 x5-6\r\n");
  press ("alt+r");
  fill_in ("(?<=x)(\\d)-(\\d)", "$2\\n$1");
  press ("Return");
  wait_for_text ("1-2 x4\r\n3 x5-6\r\n");
  press ("ctrl+alt+Return");
  wait_for_text ("1-2 x4\r\n3 x6\r\n5\r\n");
}

static void
test_bad_template (void)
{
  open_text ("abc");
  press ("alt+r");
  fill_in ("(b)", "$7");
  press ("ctrl+alt+Return");
  wait_for_label ("*group*");
  g_assert_true (has_text ("abc"));
}

static void
test_preserve_case (void)
{
  open_text ("cat Cat CAT");
  press ("alt+p");
  fill_in ("cat", "dog");
  press ("Return Return ctrl+alt+Return");
  wait_for_text ("dog Dog DOG");
}

static void
test_empty_matches (void)
{
  open_text ("a\r\nb\r\nc");
  press ("alt+r");
  fill_in ("$", ";");
  press ("Return Return Return");
  wait_for_text ("a;\r\nb;\r\nc;");
}

static void
test_half_of_crlf (void)
{
  open_text ("a\r\nb\r\nc\r\n");
  press ("alt+r");
  fill_in ("\\r", "");
  wait_for_label ("1 of 3");
  press ("F3 Return");
  wait_for_text ("a\r\nb\nc\r\n");
  press ("ctrl+alt+Return");
  wait_for_text ("a\nb\nc\n");
}

static void
test_in_selection (void)
{
  open_text ("aaaaa");
  press ("Right shift+Right shift+Right shift+Right ctrl+h alt+s");
  fill_in ("a", "bb");
  press ("Return ctrl+alt+Return");
  wait_for_text ("abbbbbba");
}

static int
get_top_line (void)
{
  GdkRectangle screen;
  GtkTextIter top;

  gtk_text_view_get_visible_rect (GTK_TEXT_VIEW (page->view), &screen);
  gtk_text_view_get_line_at_y (GTK_TEXT_VIEW (page->view), &top, screen.y, NULL);
  return gtk_text_iter_get_line (&top);
}

static void
test_keeps_place (void)
{
  g_autofree char *before = repeat ("a cat sat\n", 2000);
  g_autofree char *after = repeat ("a tiger sat\n", 2000);
  int top;

  open_text (before);
  fill_in ("cat", "tiger");
  wait_for_label ("1 of 2000");
  press ("ctrl+i");
  type ("1001:8");
  press ("Return");
  wait_until (has_selection (10007, 10007) && shows_offset (10007) &&
              has_shade (10002, SHADE_MATCH));
  top = get_top_line ();

  press ("ctrl+alt+Return");
  wait_for_label ("Replaced 2000 matches");
  wait_for_label ("Ln 1001, Col 10");
  g_assert_true (has_text (after));
  wait_until (get_top_line () == top);

  press ("ctrl+z");
  g_assert_true (has_text (before));
  g_assert_false (editor_document_is_modified (page->document));
}

/* Nothing runs the main loop between these calls, so the search cannot have been heard from. */
static void
test_waits_for_search (void)
{
  g_autofree char *before = repeat ("0123456789 0123456789 0123456789 0123456789 x\n", 20000);

  open_text (before);
  search_gtk_bar_find (page->bar, "x");
  search_gtk_finder_replace_all (page->finder, "y", SEARCH_REPLACE_NONE);
  wait_for_label ("Replaced 20000 matches");
  g_assert_true (has_text (g_strdelimit (before, "x", 'y')));
}

static void
test_refuses_endless_line (void)
{
  g_autofree char *text = repeat ("0123456789012345678901234567890123456789\n", 6000);

  open_text (text);
  press ("ctrl+h ctrl+Return ctrl+alt+Return");
  wait_for_label ("Not replaced. A line would be over*");
  g_assert_true (has_text (text));
}

/* Enough matches, far enough apart, that the work takes several frames. */
static void
test_in_slices (void)
{
  g_autofree char *filler = g_strnfill (600, '.');
  g_autofree char *line = g_strconcat ("x", filler, "\n", NULL);
  g_autofree char *before = repeat (line, 20000);
  g_autofree char *after = g_strdelimit (g_strdup (before), "x", 'y');

  open_text (before);
  fill_in ("x", "y");
  g_action_group_activate_action (search_gtk_bar_get_actions (page->bar), "replace-all", NULL);
  wait_until (search_gtk_mirror_get_locked (page->mirror));
  g_assert_true (shows_label ("Replacing…"));

  /* A text that is half replaced can be neither edited nor saved. */
  gtk_text_buffer_insert_at_cursor (GTK_TEXT_BUFFER (page->buffer), "lost", -1);
  gtk_widget_activate_action (GTK_WIDGET (page), "page.save", NULL);
  g_assert_false (editor_document_is_saving (page->document));
  wait_for_label ("Replaced 20000 matches");
  wait_until (file_holds (document_path (), after, -1));

  press ("ctrl+z");
  wait_for_text (before);
}

static void
test_other_words_first (void)
{
  open_text ("cat car Cat cut hat car");
  press ("alt+t");
  fill_in ("cat", "dog");
  wait_for_label ("Allow Typos");
  press ("ctrl+alt+Return");
  wait_for_label ("Replace All would also change “car” (2), “cut” (1), “hat” (1).");
  press ("Escape");
  wait_until (!shows_label ("Replace All would*") && shows_label ("1 of 6"));
  g_assert_true (has_text ("cat car Cat cut hat car"));

  press ("ctrl+alt+Return");
  wait_for_label ("Replace All would*");
  press ("Return");
  wait_for_text ("dog dog dog dog dog dog");
}

static void
test_keeps_colors (void)
{
  g_autofree char *path = scratch_path ("a.c");

  g_assert_true (g_file_set_contents (path, "#include \"config.h\"\nint config;\n", -1, NULL));
  open_path (path);
  wait_for_window ();
  wait_for_frames (3);
  fill_in ("config", "this");
  press ("Return ctrl+alt+Return");
  wait_for_text ("#include \"this.h\"\nint this;\n");
  g_assert_true (shows_label ("C"));

  /* Back as it was saved, by other means than undo. */
  fill_in ("this", "config");
  press ("ctrl+alt+Return");
  wait_for_title ("a.c");
}

static void
test_preview (void)
{
  open_text ("id 12;\nid 345;\n");
  press ("alt+r");
  fill_in ("(\\d+)", "<$1>");
  press ("alt+Return");
  wait_until (shows_label ("id 12<12>;") && shows_label ("id 345<345>;"));
  press ("ctrl+f");
  wait_for_label ("id 345;");
}

void
add_replace_tests (void)
{
  driver_add_test ("/replace/one-and-all", test_one_and_all);
  driver_add_test ("/replace/groups", test_groups);
  driver_add_test ("/replace/bad-template", test_bad_template);
  driver_add_test ("/replace/preserve-case", test_preserve_case);
  driver_add_test ("/replace/empty-matches", test_empty_matches);
  driver_add_test ("/replace/half-of-crlf", test_half_of_crlf);
  driver_add_test ("/replace/in-selection", test_in_selection);
  driver_add_test ("/replace/keeps-place", test_keeps_place);
  driver_add_test ("/replace/waits-for-search", test_waits_for_search);
  driver_add_test ("/replace/in-slices", test_in_slices);
  driver_add_test ("/replace/other-words-first", test_other_words_first);
  driver_add_test ("/replace/keeps-colors", test_keeps_colors);
  driver_add_test ("/replace/preview", test_preview);
  driver_add_test ("/replace/refuses-endless-line", test_refuses_endless_line);
}
