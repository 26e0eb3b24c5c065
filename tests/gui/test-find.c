#include "compare/editor-chart.h"
#include "driver.h"

#include "editor-environment.h"

static void
test_as_you_type (void)
{
  open_text ("ação cat\r\ncar Cat\r\ncat");
  press ("Down");
  find ("ca", "2 of 4");
  type ("t");
  wait_for_label ("2 of 3");
  wait_until (has_shade (7, SHADE_MATCH) && has_shade (16, SHADE_CURRENT) &&
              has_shade (21, SHADE_MATCH));
  g_assert_true (has_shade (12, SHADE_PLAIN));

  type ("z");
  wait_for_label ("No matches");
  wait_until (has_shade (7, SHADE_PLAIN));

  /* From where the search began, not from where it had got to. */
  press ("BackSpace BackSpace");
  wait_for_label ("2 of 4");

  press ("Escape");
  wait_until (has_focus_in (page->view) && has_selection (12, 14) && has_shade (7, SHADE_PLAIN));
}

static void
test_moving (void)
{
  open_text ("one two one two one");
  find ("one", "1 of 3");
  press ("Return");
  wait_for_label ("2 of 3");
  press ("ctrl+g F3");
  wait_for_label ("Wrapped to the top");
  g_assert_true (shows_label ("1 of 3") && has_focus_in (page->bar));
  press ("shift+Return");
  wait_for_label ("Wrapped to the bottom");
  press ("ctrl+shift+g");
  wait_for_label ("2 of 3");

  press ("Escape shift+F3");
  wait_for_label ("1 of 3");
  g_assert_true (has_focus_in (page->view) && has_selection (0, 3));
}

static void
test_selection_as_query (void)
{
  open_text ("a.\r\nb ax\nb a.\nb");
  press ("alt+r shift+Down shift+Right ctrl+f");
  g_assert_cmpstr (search_gtk_bar_get_text (page->bar), ==, "a\\.\r\nb");
  wait_for_label ("1 of *");

  press ("alt+r");
  type ("a.");
  press ("ctrl+Return b");
  wait_for_label ("1 of 2");
  g_assert_true (has_selection (0, 5));
}

static void
test_options (void)
{
  open_text ("Coração coracao CORACAO coracaozinho corassao");
  find ("coracao", "1 of 3");
  press ("alt+a");
  wait_for_label ("1 of 4");
  press ("alt+w");
  wait_for_label ("1 of 3");
  press ("alt+c");
  wait_for_label ("1 of 1");
  wait_for_label ("Ignore Accents");
  g_assert_true (g_settings_get_boolean (editor_get_settings (), "whole-word"));

  press ("alt+a alt+w alt+t");
  find ("korassao", "1 of 1");
  wait_until (has_selection (39, 47) || has_selection (40, 47));
}

static void
test_bad_regex (void)
{
  open_text ("a1 b22");
  press ("alt+r");
  find ("(\\d+", "*parenthesis*");
  g_assert_false (shows_label ("No matches"));
  type (")");
  wait_for_label ("1 of 2");
}

static void
test_several_terms (void)
{
  open_text ("red, dark blue, blue, green, red");
  press ("alt+m");
  find ("red \"dark blue\" green", "1 of 4");
  wait_until (has_shade (5, SHADE_GREEN) && has_shade (22, SHADE_BLUE) &&
              has_shade (29, SHADE_MATCH));
  g_assert_true (has_shade (16, SHADE_PLAIN));
  wait_for_label ("*red*2*dark blue*1*green*1");
}

static void
test_in_selection (void)
{
  open_text ("ababab");
  press ("Right shift+Right shift+Right shift+Right shift+Right ctrl+f alt+s");
  find ("a", "1 of 2");
  type ("b");
  wait_for_label ("1 of 1");
  wait_until (has_selection (2, 4) && has_shade (1, SHADE_BLUE) && has_shade (5, SHADE_PLAIN));
  press ("alt+s");
  wait_for_label ("* of 3");
}

static void
test_find_all (void)
{
  open_text ("<b>x</b> one\ntwo\nthree x &amp;\n");
  find ("x", "1 of 2");
  press ("alt+Return");
  wait_until (shows_label ("2 matches") && shows_label ("<b>x</b> one") && shows_label ("3"));
  wait_until (has_focus_in (page->results));
  press ("Down");
  wait_until (shows_label ("2 of 2") && has_selection (23, 24));

  gtk_widget_grab_focus (GTK_WIDGET (page->view));
  press ("ctrl+Home x Return");
  wait_until (shows_label ("3 matches") && shows_label ("4") && shows_label ("three x &amp;"));
}

static void
test_million_matches (void)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (int i = 0; i < 20000; i++)
    g_string_append (text, "eeeeeeeeeeeeeeeeeeeeeeeee eeeeeeeeeeeeeeeeeeeeeeeee\n");
  open_text (text->str);
  find ("e", "1 of 1000000");
  press ("alt+Return");
  wait_until (has_focus_in (page->results));
  press ("End");
  wait_for_label ("20000");
  press ("Return");
  wait_for_label ("1000000 of 1000000");
  wait_until (shows_offset (text->len - 2) && has_shade (text->len - 3, SHADE_MATCH));
}

static double
get_measured_height (void)
{
  return gtk_adjustment_get_upper (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (page->view)));
}

static void
test_far_match_stays_in_sight (void)
{
  g_autoptr (GString) text = g_string_new (NULL);
  double height;

  for (int i = 0; i < 200000; i++)
    g_string_append (text, i == 199900 ? "far\n" : "row\n");
  open_text (text->str);
  find ("far", "1 of 1");
  wait_until (has_shade (4 * 199900, SHADE_CURRENT));

  /* GTK is still measuring the lines above. */
  height = get_measured_height ();
  wait_until (get_measured_height () > MIN (height + 50000, 8 * 200000));
  g_assert_true (shows_offset (4 * 199900));
}

static gboolean
is_automatic (void)
{
  g_autofree char *id = g_settings_get_string (editor_get_settings (), "strategy");

  return g_str_equal (id, "auto");
}

static void
test_strategies (void)
{
  g_autoptr (SearchStrategy) first =
      g_list_model_get_item (G_LIST_MODEL (search_registry_get_default ()), 0);
  g_autofree char *summary = g_strconcat (search_strategy_get_name (first), " · *s", NULL);

  open_text ("abc abc");
  find ("abc", "1 of 2");
  press ("ctrl+m");
  wait_until (shows_label ("Automatic") && shows_label (search_strategy_get_name (first)));
  wait_for_label ("*not-a-plugin.so*");
  wait_until (GTK_IS_LIST_BOX_ROW (gtk_window_get_focus (GTK_WINDOW (window))));
  press ("Down space");
  wait_until (shows_label (summary) && !is_automatic ());
  press ("Up Return");
  wait_until (is_automatic ());
  press ("Escape");
  wait_until (!shows_label ("Automatic"));
  g_assert_true (shows_label ("1 of 2"));
}

/* The figure beside a strategy's name in the Compare window. */
static void
assert_compared (const char *id, const char *n_matches)
{
  const char *name =
      search_strategy_get_name (search_registry_lookup (search_registry_get_default (), id, NULL));
  GtkWidget *cell;

  press ("ctrl+shift+m");
  wait_for_label ("Inspections");
  cell = find_label ("Inspections");
  while (!g_str_equal (gtk_label_get_text (GTK_LABEL (cell)), name))
    g_assert_nonnull ((cell = gtk_widget_get_next_sibling (cell)));
  g_assert_cmpstr (gtk_label_get_text (GTK_LABEL (gtk_widget_get_next_sibling (cell))), ==,
                   n_matches);
  wait_for_dialog ();
  press ("Escape");
  wait_until (!shows_label ("Inspections"));
  wait_for_window ();
}

static void
test_compare (void)
{
  GtkTextBuffer *buffer;
  GtkTextIter start, end;

  open_text ("ABCabc Abc aBC aaaa");
  find ("abc", "1 of 4");
  assert_compared ("kmp", "4");
  find ("aa", "* of 2");
  assert_compared ("menorfreq-vector", "2");

  press ("alt+r");
  find ("b?c", "* of 4");
  assert_compared ("regex", "4");

  buffer = search_gtk_mirror_get_buffer (page->mirror);
  gtk_text_buffer_get_iter_at_offset (buffer, &start, 3);
  gtk_text_buffer_get_iter_at_offset (buffer, &end, 14);
  search_gtk_finder_set_scope (page->finder, &start, &end);
  wait_until (search_gtk_finder_get_count (page->finder) == 3);
  assert_compared ("regex", "3");
}

static void
test_chart_scale (void)
{
  g_assert_cmpuint (editor_chart_choose_scale (400, 800), ==, 900);
  g_assert_cmpuint (editor_chart_choose_scale (400, 800000), ==, 3200);
  g_assert_cmpuint (editor_chart_choose_scale (0, 0), ==, 1);
}

void
add_find_tests (void)
{
  driver_add_test ("/find/as-you-type", test_as_you_type);
  driver_add_test ("/find/moving", test_moving);
  driver_add_test ("/find/selection-as-query", test_selection_as_query);
  driver_add_test ("/find/options", test_options);
  driver_add_test ("/find/bad-regex", test_bad_regex);
  driver_add_test ("/find/several-terms", test_several_terms);
  driver_add_test ("/find/in-selection", test_in_selection);
  driver_add_test ("/find/all", test_find_all);
  driver_add_test ("/find/million-matches", test_million_matches);
  driver_add_test ("/find/far-match-stays-in-sight", test_far_match_stays_in_sight);
  driver_add_test ("/find/strategies", test_strategies);
  driver_add_test ("/find/compare", test_compare);
  g_test_add_func ("/find/chart-scale", test_chart_scale);
}
