/* What the bar offers beyond finding: history, options that agree, hints, and its list. */

#include "driver.h"

#include "editor-environment.h"

static gboolean
has_typed (const char *text)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (window));

  return GTK_IS_EDITABLE (focus) &&
         g_str_equal (gtk_editable_get_text (GTK_EDITABLE (focus)), text);
}

static gboolean
is_on (const char *key)
{
  return g_settings_get_boolean (editor_get_settings (), key);
}

static void
test_history (void)
{
  open_text ("one; two\nthree");
  find ("one; ", "1 of 1");
  press ("Return");
  fill_in ("two", "2");
  press ("Return");
  wait_for_text ("one; 2\nthree");
  close_windows ();

  open_text ("one; two\nthree");
  find ("thr", "1 of 1");
  press ("Up");
  g_assert_true (has_typed ("two"));
  press ("Up Up");
  wait_until (has_typed ("one; ") && has_selection (0, 5));
  press ("Down Down Down");
  g_assert_true (has_typed ("thr"));
  press ("ctrl+h Tab Up");
  g_assert_true (has_typed ("2"));
  press ("shift+Tab");
  g_assert_true (has_typed ("thr"));
}

static void
test_history_cleared_and_off (void)
{
  open_text ("one two");
  press ("ctrl+f o Return");
  gtk_widget_activate_action (GTK_WIDGET (page), "search.clear-history", NULL);
  press ("ctrl+f t Up");
  g_assert_true (has_typed ("t"));

  press ("Return");
  gtk_widget_activate_action (GTK_WIDGET (page), "search.keep-history", NULL);
  close_windows ();
  open_text ("one two");
  press ("ctrl+f w Return ctrl+f e Up");
  g_assert_true (has_typed ("e"));

  gtk_widget_activate_action (GTK_WIDGET (page), "search.keep-history", NULL);
  press ("Return ctrl+f n Up");
  g_assert_true (has_typed ("e"));
}

static void
test_last_option_wins (void)
{
  open_text ("cat cut c.t");
  press ("alt+t alt+a alt+y");
  find ("c.t", "1 of 3");
  g_assert_true (shows_label ("Allow Typos") && shows_label ("Ignore Spacing and Typography"));
  click (".*");
  wait_until (is_on ("regex") && !shows_label ("Allow Typos") && shows_label ("1 of 3"));
  g_assert_false (is_on ("allow-typos") || is_on ("ignore-accents") || is_on ("loose"));

  press ("alt+a");
  wait_until (shows_label ("1 of 1") && !is_on ("regex"));
  click ("Ignore Accents");
  wait_until (!is_on ("ignore-accents"));
}

static void
test_strategy_gives_way (void)
{
  g_settings_set_string (editor_get_settings (), "strategy", "horspool");
  open_text ("a1 b22");
  press ("alt+r");
  find ("\\d+", "1 of 2");
  wait_for_label ("*Horspool cannot run this search, so Automatic does");
  press ("alt+r");
  find ("22", "1 of 1");
  wait_for_label ("*Horspool · *");
  g_assert_false (shows_label ("*cannot run*"));
}

static void
test_hint (void)
{
  open_text ("coração, Coração; it’s\nthe end; corner");
  find ("coracao", "2 matches if accents are ignored (Alt+H)");
  g_assert_false (is_on ("ignore-accents"));
  press ("alt+h");
  wait_until (shows_label ("1 of 2") && shows_label ("Ignore Accents"));

  find ("it's the", "1 match if spacing and typography are ignored*");
  click ("1 match if*");
  wait_until (shows_label ("1 of 1") && is_on ("loose"));

  find ("cornar", "*match if*typo*");
  find ("zzzzzz", "No matches");
  g_assert_false (shows_label ("* if *"));
}

static void
test_mode (void)
{
  open_text ("abc\nac\na*c");
  press ("alt+r");
  find ("a*c", "1 of 3");
  gtk_widget_activate_action (gtk_widget_get_parent (find_label ("Aa")), "options.regex", NULL);
  wait_for_label ("1 of 1");

  gtk_menu_button_popup (GTK_MENU_BUTTON (gtk_widget_get_last_child (
      gtk_widget_get_parent (gtk_widget_get_parent (find_label ("Aa"))))));
  click ("Wildcards");
  wait_until (shows_label ("* of 3") && !shows_label ("Clear History"));
  g_assert_true (shows_label ("Wildcards"));
  wait_for_label (search_strategy_get_summary (
      search_registry_lookup (search_registry_get_default (), "wildcard", NULL)));

  fill_in ("a?c", "x");
  press ("ctrl+alt+Return");
  wait_for_text ("x\nac\nx");
  press ("alt+r");
  wait_until (!shows_label ("Wildcards"));
}

static gboolean
is_row_selected (const char *pattern)
{
  GtkWidget *label = find_label (pattern);

  return label != NULL &&
         (gtk_widget_get_state_flags (gtk_widget_get_parent (gtk_widget_get_parent (label))) &
          GTK_STATE_FLAG_SELECTED);
}

static void
test_list_follows (void)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = 1; i <= 900; i++)
    g_string_append_printf (text, "row %d begins a good way to the left of its needle\n", i);
  open_text (text->str);
  find ("needle", "1 of 900");
  press ("alt+Return");
  wait_until (is_row_selected ("row 1 begins*needle") && has_focus_in (page->results));
  press ("shift+F3");
  wait_until (is_row_selected ("row 900 begins*"));
  wait_for_frames (2);
  press ("Up");
  wait_for_label ("899 of 900");
  click ("row 898 *");
  wait_for_label ("898 of 900");

  xdotool ((const char *[]){ "getactivewindow", "windowsize", "380", "500", NULL });
  wait_for_label ("…*needle");
}

static gboolean
has_said (const char *text)
{
  GtkWidget *entry = gtk_widget_get_parent (gtk_window_get_focus (GTK_WINDOW (window)));
  g_autofree char *other = gtk_test_accessible_check_property (
      GTK_ACCESSIBLE (entry), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, text);

  return other == NULL;
}

static void
test_count_is_spoken (void)
{
  open_text ("a a a");
  find ("a", "1 of 3");
  wait_until (has_said ("1 of 3"));
  press ("Return");
  wait_until (has_said ("2 of 3"));
}

/* All of the bar, in the least width; a warning about any of it would be fatal. */
static void
test_narrow (void)
{
  g_settings_set (editor_get_settings (), "window-size", "(ii)", 360, 560);
  open_text ("cat car dog");
  press ("alt+t alt+m alt+a alt+y alt+p");
  fill_in ("cat dog", "x");
  press ("alt+Return ctrl+alt+Return");
  wait_for_label ("Replace All would*");
  wait_for_frames (2);
  press ("Escape alt+r");
  find ("(unclosed", "*parenthesis*");
  wait_for_frames (2);
  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (page->bar)), <=, 360);
}

void
add_bar_tests (void)
{
  driver_add_test ("/bar/history", test_history);
  driver_add_test ("/bar/history-cleared-and-off", test_history_cleared_and_off);
  driver_add_test ("/bar/last-option-wins", test_last_option_wins);
  driver_add_test ("/bar/strategy-gives-way", test_strategy_gives_way);
  driver_add_test ("/bar/hint", test_hint);
  driver_add_test ("/bar/mode", test_mode);
  driver_add_test ("/bar/list-follows", test_list_follows);
  driver_add_test ("/bar/count-is-spoken", test_count_is_spoken);
  driver_add_test ("/bar/narrow", test_narrow);
}
