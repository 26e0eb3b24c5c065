/* libsearch-gtk on a stranger's view: a plain GtkTextView, in a plain window. */

#include "driver.h"

static GtkWindow *host;
static GtkBox *column;
static GtkTextView *view;
static GtkTextBuffer *buffer;

static GtkTextIter
at (int offset)
{
  GtkTextIter iter;

  gtk_text_buffer_get_iter_at_offset (buffer, &iter, offset);
  return iter;
}

#define AT(offset) ((GtkTextIter[]){ at (offset) })

static void
show_view (const char *text)
{
  view = g_object_new (GTK_TYPE_TEXT_VIEW, "left-margin", 8, "monospace", TRUE, NULL);
  buffer = gtk_text_view_get_buffer (view);
  column = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  host = g_object_new (GTK_TYPE_WINDOW, "child", column, "default-width", 500, "default-height",
                       400, NULL);
  gtk_box_append (column,
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", view, "vexpand", TRUE, NULL));
  gtk_text_buffer_set_text (buffer, text, -1);
  gtk_text_buffer_place_cursor (buffer, AT (0));
  gtk_window_present (host);
  wait_until (gtk_window_is_active (host));
}

static SearchGtkFinder *
search_for (const char *pattern, SearchOptions options, gint64 count)
{
  g_autoptr (SearchQuery) query = search_query_new (pattern, options);
  SearchGtkFinder *finder = search_gtk_finder_new (view);

  search_gtk_finder_set_query (finder, query);
  wait_until (search_gtk_finder_get_count (finder) == count);
  return finder;
}

static gboolean
holds (const char *text)
{
  g_autofree char *slice = gtk_text_iter_get_slice (AT (0), AT (-1));

  return g_str_equal (slice, text);
}

static gboolean
has_selected (int from, int to)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_selection_bounds (buffer, &start, &end);
  return gtk_text_iter_get_offset (&start) == from && gtk_text_iter_get_offset (&end) == to;
}

static gboolean
is_shaded (int offset, Shade shade)
{
  g_autoptr (Shot) shot = shot_capture (view);

  return shot != NULL && shot_get_shade (shot, AT (offset)) == shade;
}

static gboolean
is_shaded_above (int offset, Shade shade)
{
  g_autoptr (Shot) shot = shot_capture (view);
  GdkRectangle cell;

  gtk_text_view_get_iter_location (view, AT (offset), &cell);
  cell.y -= cell.height;
  return shot != NULL && shot_get_shade_in (shot, cell) == shade;
}

static void
test_anchors_and_paintables (void)
{
  g_autoptr (GdkPaintable) picture = gdk_paintable_new_empty (30, 30);
  g_autoptr (SearchGtkFinder) finder = NULL;
  GtkTextChildAnchor *anchor;

  show_view ("é cat cat cat");
  anchor = gtk_text_buffer_create_child_anchor (buffer, AT (0));
  gtk_text_view_add_child_at_anchor (view, gtk_label_new ("child"), anchor);
  finder = search_for ("cat", SEARCH_OPTION_NONE, 3);
  gtk_text_buffer_insert_paintable (buffer, AT (8), picture);
  wait_until (search_gtk_finder_get_count (finder) == 2);
  wait_until (is_shaded (3, SHADE_MATCH) && is_shaded (7, SHADE_PLAIN) &&
              is_shaded (12, SHADE_MATCH));

  search_gtk_finder_select_previous (finder);
  wait_until (has_selected (12, 15) && search_gtk_finder_get_position (finder) == 2);
  search_gtk_finder_replace_all (finder, "ox", SEARCH_REPLACE_NONE);
  wait_until (holds ("\uFFFCé ox c\uFFFCat ox"));
  g_assert_true (gtk_text_iter_get_paintable (AT (7)) == picture);
  g_assert_false (gtk_text_child_anchor_get_deleted (anchor));
  gtk_text_buffer_undo (buffer);
  g_assert_true (holds ("\uFFFCé cat c\uFFFCat cat"));
}

static void
test_after_hidden_text (void)
{
  g_autoptr (SearchGtkFinder) finder = NULL;

  show_view ("one hidden two cat three four");
  gtk_text_buffer_apply_tag (
      buffer, gtk_text_buffer_create_tag (buffer, NULL, "invisible", TRUE, NULL), AT (4), AT (11));
  finder = search_for ("cat", SEARCH_OPTION_NONE, 1);

  /* The font has one width, so a line of the same visible text has its cells in the same places. */
  gtk_text_buffer_insert (buffer, AT (-1), "\none two ... three", -1);
  wait_until (is_shaded_above (37, SHADE_PLAIN) && is_shaded_above (38, SHADE_MATCH) &&
              is_shaded_above (40, SHADE_MATCH) && is_shaded_above (42, SHADE_PLAIN));
}

static void
test_walks_empty_matches (void)
{
  g_autoptr (SearchGtkFinder) finder = NULL;
  g_autoptr (GString) seen = g_string_new (NULL);
  GtkTextIter start, end;
  gboolean wrapped;

  show_view ("é\n\nbb");
  finder = search_for ("$", SEARCH_OPTION_REGEX, 3);
  search_gtk_finder_set_wrap_around (finder, FALSE);
  end = at (0);
  while (search_gtk_finder_find_next (finder, &end, &start, &end, NULL) == SEARCH_ANSWER_FOUND)
    g_string_append_printf (seen, "%d ", gtk_text_iter_get_offset (&start));
  while (search_gtk_finder_find_previous (finder, &start, &start, &end, NULL) ==
         SEARCH_ANSWER_FOUND)
    g_string_append_printf (seen, "%d ", gtk_text_iter_get_offset (&start));
  g_assert_cmpstr (seen->str, ==, "1 2 5 2 1 ");

  for (int i = 0; i < 5; i++)
    search_gtk_finder_select_next (finder);
  wait_until (!search_gtk_finder_get_busy (finder));
  g_assert_true (has_selected (5, 5));
  g_assert_cmpstr (search_gtk_finder_get_message (finder, NULL), ==, "No later match");

  search_gtk_finder_set_wrap_around (finder, TRUE);
  g_assert_cmpint (search_gtk_finder_find_next (finder, AT (5), &start, &end, &wrapped), ==,
                   SEARCH_ANSWER_FOUND);
  g_assert_true (wrapped && gtk_text_iter_get_offset (&start) == 1);
}

static void
test_scope_and_tags (void)
{
  g_autoptr (SearchGtkFinder) finder = NULL;
  GtkTextTag *fixed, *bold;
  GtkTextIter start, end;

  show_view ("a a a a a");
  fixed = gtk_text_buffer_create_tag (buffer, NULL, "editable", FALSE, NULL);
  bold = gtk_text_buffer_create_tag (buffer, NULL, "weight", 700, NULL);
  gtk_text_buffer_apply_tag (buffer, bold, AT (2), AT (3));
  gtk_text_buffer_apply_tag (buffer, fixed, AT (4), AT (5));
  finder = search_for ("a", SEARCH_OPTION_NONE, 5);
  search_gtk_finder_set_scope (finder, AT (7), AT (2));
  search_gtk_finder_replace_all (finder, "bb", SEARCH_REPLACE_NONE);
  wait_until (holds ("a bb a bb a"));
  g_assert_cmpstr (search_gtk_finder_get_message (finder, NULL), ==,
                   "Replaced 2 matches; 1 is read-only");
  g_assert_true (gtk_text_iter_has_tag (AT (3), bold) && !gtk_text_iter_has_tag (AT (4), bold));
  g_assert_true (search_gtk_finder_get_scope (finder, &start, &end));
  g_assert_true (gtk_text_iter_get_offset (&start) == 2 && gtk_text_iter_get_offset (&end) == 9);
}

static void
test_read_only (void)
{
  GtkWidget *bar;
  gboolean is_error;

  show_view ("a a");
  gtk_text_view_set_editable (view, FALSE);
  bar = search_gtk_bar_new (view);
  gtk_box_prepend (column, bar);
  fill_in ("a", "b");
  press ("Return shift+Tab ctrl+alt+Return");
  wait_until (shows_label ("The text is read-only") && shows_label ("1 of 2"));
  g_assert_cmpstr (search_gtk_bar_get_text (SEARCH_GTK_BAR (bar)), ==, "a");

  search_gtk_finder_replace_all (search_gtk_bar_get_finder (SEARCH_GTK_BAR (bar)), "b", 0);
  search_gtk_finder_get_message (search_gtk_bar_get_finder (SEARCH_GTK_BAR (bar)), &is_error);
  g_assert_true (is_error && holds ("a a"));
}

/* Here the buffer and the entry take the primary selection from each other. */
static void
test_bar_alone (void)
{
  show_view ("one two one two one");
  gtk_box_prepend (column, search_gtk_bar_new (view));
  press ("shift+Right shift+Right shift+Right ctrl+f");
  wait_until (shows_label ("1 of 3") && is_shaded (1, SHADE_CURRENT));
  type ("two");
  wait_for_label ("1 of 2");
  press ("Return ctrl+h Tab 2 Return");
  wait_until (holds ("one two one 2 one"));
  press ("ctrl+f alt+Return");
  wait_for_label ("one two one 2 one");
  press ("ctrl+f Escape x");
  wait_until (holds ("one x one 2 one") && !shows_label ("Aa"));
}

static void
test_follows_buffer (void)
{
  g_autoptr (SearchGtkFinder) finder = NULL;
  g_autoptr (GtkTextBuffer) first = NULL;
  g_autoptr (GtkTextBuffer) second = gtk_text_buffer_new (NULL);

  show_view ("cat");
  first = g_object_ref (buffer);
  finder = search_for ("cat", SEARCH_OPTION_NONE, 1);
  gtk_text_buffer_set_text (second, "dog cat cat", -1);
  gtk_text_view_set_buffer (view, buffer = second);
  gtk_text_buffer_set_text (first, "cat cat cat", -1);
  wait_until (search_gtk_finder_get_count (finder) == 2);
  wait_until (is_shaded (1, SHADE_PLAIN) && is_shaded (5, SHADE_MATCH));

  /* The finder outlives its view. */
  gtk_window_destroy (host);
  wait_until (search_gtk_finder_get_view (finder) == NULL);
  search_gtk_finder_replace_all (finder, "x", SEARCH_REPLACE_NONE);
  wait_until (search_gtk_finder_get_count (finder) == 0);
  g_assert_true (holds ("dog cat cat"));
}

static guint
count_traces (void)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (view));
  g_autoptr (GListModel) children = gtk_widget_observe_children (GTK_WIDGET (view));
  guint n_traces = g_list_model_get_n_items (controllers) + g_list_model_get_n_items (children) +
                   gtk_text_tag_table_get_size (gtk_text_buffer_get_tag_table (buffer));

  for (int i = 0; i <= gtk_text_buffer_get_char_count (buffer); i++)
    {
      g_autoptr (GSList) marks = gtk_text_iter_get_marks (AT (i));

      n_traces += g_slist_length (marks);
    }
  return n_traces;
}

static void
test_leaves_nothing (void)
{
  SearchGtkMirror *mirror = NULL;
  GtkWidget *bar;
  guint n_traces;

  show_view ("a cat, a cat");
  n_traces = count_traces ();
  bar = search_gtk_bar_new (view);
  g_set_weak_pointer (
      &mirror, search_gtk_finder_get_mirror (search_gtk_bar_get_finder (SEARCH_GTK_BAR (bar))));
  gtk_box_prepend (column, bar);
  find ("cat", "1 of 2");
  wait_until (is_shaded (10, SHADE_MATCH));
  g_assert_cmpuint (count_traces (), >, n_traces);

  gtk_widget_grab_focus (GTK_WIDGET (view));
  gtk_box_remove (column, bar);
  wait_until (mirror == NULL && is_shaded (10, SHADE_PLAIN) && count_traces () == n_traces);
}

static void
set_flag (GObject *mirror, GAsyncResult *result, gpointer flag)
{
  *(gboolean *) flag = search_gtk_mirror_fill_finish (SEARCH_GTK_MIRROR (mirror), result, NULL);
}

static gboolean
mirrors (SearchGtkMirror *mirror, const GString *expected)
{
  g_autoptr (SearchText) text = search_gtk_mirror_get_snapshot (mirror);
  g_autoptr (GBytes) actual = search_text_get_bytes (text, NULL);
  g_autoptr (GBytes) wanted = g_bytes_new_static (expected->str, expected->len);

  return g_bytes_equal (actual, wanted);
}

/* Random splices in a long line with stray bytes, and then all of them undone. */
static void
test_disguise (void)
{
  static const char *const pieces[] = {
    "a", "é", "\xFF", "␀", "\u2029", "\uEFFF", "\r\n", "\n", ""
  };
  g_autoptr (GtkTextBuffer) own = gtk_text_buffer_new (NULL);
  g_autoptr (SearchGtkMirror) mirror = search_gtk_mirror_for_buffer (own);
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  g_autofree char *line = repeat ("ação \xC0 x", 3000);
  g_autoptr (GString) first = g_string_insert_c (g_string_new (line), 1, '\0');
  g_autoptr (GString) expected = g_string_new_len (first->str, first->len);
  g_autoptr (GBytes) contents = g_bytes_new (first->str, first->len);
  gboolean is_filled = FALSE;

  gtk_text_buffer_set_max_undo_levels (own, 0);
  search_gtk_mirror_fill_async (mirror, contents, NULL, set_flag, &is_filled);
  wait_until (is_filled);
  for (int i = 0; i < 400; i++)
    {
      const char *piece = pieces[g_rand_int (random) % G_N_ELEMENTS (pieces)];
      g_autoptr (GBytes) bytes = g_bytes_new_static (piece, strlen (piece));
      int from = g_rand_int_range (random, 0, 900);
      GtkTextIter start, end;
      SearchRange range;

      gtk_text_buffer_get_iter_at_offset (own, &start, from);
      gtk_text_buffer_get_iter_at_offset (own, &end, from + g_rand_int_range (random, 0, 4));
      range = (SearchRange){ search_gtk_mirror_get_offset (mirror, &start),
                             search_gtk_mirror_get_offset (mirror, &end) };
      g_assert_true (search_gtk_mirror_splice (mirror, &range, bytes, NULL));
      g_string_insert (g_string_erase (expected, range.start, range.end - range.start), range.start,
                       piece);
      g_assert_true (mirrors (mirror, expected));
    }
  while (gtk_text_buffer_get_can_undo (own))
    gtk_text_buffer_undo (own);
  g_assert_true (mirrors (mirror, first));
}

void
add_finder_tests (void)
{
  driver_add_test ("/finder/anchors-and-paintables", test_anchors_and_paintables);
  driver_add_test ("/finder/after-hidden-text", test_after_hidden_text);
  driver_add_test ("/finder/walks-empty-matches", test_walks_empty_matches);
  driver_add_test ("/finder/scope-and-tags", test_scope_and_tags);
  driver_add_test ("/finder/read-only", test_read_only);
  driver_add_test ("/finder/bar-alone", test_bar_alone);
  driver_add_test ("/finder/follows-buffer", test_follows_buffer);
  driver_add_test ("/finder/leaves-nothing", test_leaves_nothing);
  driver_add_test ("/finder/disguise", test_disguise);
}
