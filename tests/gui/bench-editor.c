/*
 * Times the real window on FILE, about 10 MB of English. Each line printed holds a name, our
 * milliseconds, the peer's and the target's, with tabs between and "-" for none.
 */

#include <glib/gstdio.h>

#include "editor-environment.h"
#include "stopwatch.h"

#define N_KEYSTROKES 15
#define N_REPLACEMENTS 3
#define PAUSE_MS 40
#define N_LIST_JUMPS 50
#define KEYSTROKE_TARGET "16"
#define COUNT_TARGET "33"
#define STALL_TARGET "50"
#define REPLACING_STALL_TARGET "100"

static void
print_row (const char *name, double ours, const char *target)
{
  g_print ("%s\t%.2f\t-\t%s\n", name, ours, target);
}

static gint64
get_count (void)
{
  return search_context_get_count (search_gtk_finder_get_context (page->finder));
}

static gboolean
has_shade_at_cursor (void)
{
  SearchRange selection;

  search_gtk_mirror_get_selection (page->mirror, &selection);
  return has_shade (selection.start, SHADE_CURRENT);
}

typedef struct
{
  gboolean needs_count;
  gint64 painted_at;
} Watch;

/* A frame that ends with the move made and the screen's matches known has drawn them. */
static void
on_painted (Watch *watch)
{
  SearchContext *context = search_gtk_finder_get_context (page->finder);
  g_autoptr (GArray) matches = NULL;
  SearchRange selection;

  search_gtk_mirror_get_selection (page->mirror, &selection);
  if (watch->painted_at == 0 && (!watch->needs_count || shows_label ("* of *")) &&
      search_context_find_in_range (context, &selection, &matches) == SEARCH_ANSWER_FOUND &&
      g_array_index (matches, SearchMatch, 0).end == selection.end)
    {
      gdk_display_sync (gdk_display_get_default ());
      watch->painted_at = g_get_monotonic_time ();
    }
}

/* From the last letter's reaching the entry until the X server has a frame with its matches. */
static double
time_keystroke (const char *query, gboolean needs_count)
{
  g_autofree char *before = g_strndup (query, strlen (query) - 1);
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  Watch watch = { needs_count };
  GtkEditable *entry;
  int position = -1;
  gulong handler;
  gint64 start;

  search_gtk_bar_find (page->bar, before);
  entry = GTK_EDITABLE (gtk_window_get_focus (GTK_WINDOW (window)));
  wait_until (get_count () != SEARCH_COUNT_UNKNOWN);
  wait_for_frames (3);

  /* Nobody types within a frame of the last key, when the clock would hold the next frame back. */
  start = g_get_monotonic_time ();
  wait_until (ms_since (start) > PAUSE_MS);

  handler = g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (on_painted), &watch);
  start = g_get_monotonic_time ();
  gtk_editable_insert_text (entry, query + strlen (before), 1, &position);
  wait_until (watch.painted_at != 0);
  g_signal_handler_disconnect (clock, handler);

  wait_until (get_count () > 0 && has_shade_at_cursor ());
  return (watch.painted_at - start) / 1000.0;
}

static void
time_typing (const char *query, const char *size)
{
  g_autofree char *name = g_strdup_printf ("Keystroke to screen, %s, %s", size, query);
  double times[N_KEYSTROKES];

  for (gsize i = 0; i < N_KEYSTROKES; i++)
    times[i] = time_keystroke (query, FALSE);
  print_row (name, median (times, N_KEYSTROKES), KEYSTROKE_TARGET);
}

static void
time_expression (const char *query)
{
  g_autofree char *name = g_strdup_printf ("Keystroke to full count, 10 MB, %s", query);
  double times[N_KEYSTROKES];

  g_object_set (editor_get_options (), "regex", TRUE, NULL);
  for (gsize i = 0; i < N_KEYSTROKES; i++)
    times[i] = time_keystroke (query, TRUE);
  print_row (name, median (times, N_KEYSTROKES), COUNT_TARGET);
  g_object_set (editor_get_options (), "regex", FALSE, NULL);
}

/* As when the scrollbar is dragged from end to end: every row is new at each frame. */
static void
time_list (void)
{
  GtkAdjustment *adjustment;

  search_gtk_bar_find (page->bar, "e");
  gtk_widget_activate_action (GTK_WIDGET (window), "search.find-all", NULL);
  wait_until (has_focus_in (page->results));
  wait_for_frames (3);
  adjustment = find_list_adjustment ();

  forget_stalls ();
  for (int i = 1; i <= N_LIST_JUMPS; i++)
    {
      gtk_adjustment_set_value (adjustment,
                                gtk_adjustment_get_upper (adjustment) * i / N_LIST_JUMPS);
      wait_for_frames (1);
    }
  print_row ("Longest stall while dragging the Find All list, 10 MB, e", longest_stall,
             STALL_TARGET);
}

static void
time_searching (const char *path)
{
  open_path (path);
  search_gtk_bar_find (page->bar, "a");
  wait_for_frames (10);

  forget_stalls ();
  time_typing ("e", "10 MB");
  time_typing ("the", "10 MB");
  time_typing ("you know", "10 MB");
  print_row ("Longest stall while searching, 10 MB", longest_stall, STALL_TARGET);
  time_expression ("\\w+\\s+Holmes");
  time_list ();
  close_windows ();
}

/* The peer has the easier job: no view shows its buffer, and it highlights nothing. */
static double
time_peer_replacing (const char *contents, char **result)
{
  g_autoptr (GtkSourceBuffer) buffer = gtk_source_buffer_new (NULL);
  g_autoptr (GtkSourceSearchSettings) settings = gtk_source_search_settings_new ();
  g_autoptr (GtkSourceSearchContext) context = gtk_source_search_context_new (buffer, settings);
  gint64 start;
  double time;

  gtk_text_buffer_set_text (GTK_TEXT_BUFFER (buffer), contents, -1);
  gtk_source_search_context_set_highlight (context, FALSE);
  gtk_source_search_settings_set_search_text (settings, "the");
  wait_until (gtk_source_search_context_get_occurrences_count (context) >= 0);

  start = g_get_monotonic_time ();
  gtk_source_search_context_replace_all (context, "THEE", -1, NULL);
  time = ms_since (start);

  g_object_get (buffer, "text", result, NULL);
  return time;
}

static void
time_replacing (const char *path, const char *contents)
{
  double ours[N_REPLACEMENTS], peer[N_REPLACEMENTS], stall = 0;

  for (gsize i = 0; i < N_REPLACEMENTS; i++)
    {
      g_autofree char *expected = NULL;
      gint64 start;

      peer[i] = time_peer_replacing (contents, &expected);
      open_path (path);
      search_gtk_bar_find (page->bar, "the");
      wait_until (get_count () > 0);
      wait_for_frames (3);

      forget_stalls ();
      start = g_get_monotonic_time ();
      search_gtk_finder_replace_all (page->finder, "THEE", SEARCH_REPLACE_NONE);
      wait_until (editor_document_is_modified (page->document) &&
                  editor_document_is_idle (page->document));
      ours[i] = ms_since (start);
      wait_for_frames (2);
      stall = MAX (stall, longest_stall);

      g_assert_true (has_text (expected));
      close_windows ();
    }
  g_print ("Replace All, 10 MB, the\t%.2f\t%.2f\t-\n", median (ours, N_REPLACEMENTS),
           median (peer, N_REPLACEMENTS));
  print_row ("Longest stall during Replace All, 10 MB, the", stall, REPLACING_STALL_TARGET);
}

static void
time_opening (const char *contents, const char *size)
{
  g_autofree char *opening = g_strdup_printf ("Open, %s", size);
  g_autofree char *stall = g_strdup_printf ("Longest stall while opening, %s", size);
  g_autofree char *later_stall = g_strdup_printf ("Longest stall while searching, %s", size);
  g_autofree char *path = NULL;
  gint64 start;

  g_close (g_file_open_tmp ("bench-editor-XXXXXX.txt", &path, NULL), NULL);
  g_assert_true (
      g_file_set_contents_full (path, contents, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));

  open_path (NULL);
  wait_for_frames (3);
  forget_stalls ();
  start = g_get_monotonic_time ();
  {
    g_autoptr (GFile) location = g_file_new_for_path (path);

    editor_page_load (page, location, NULL);
  }
  wait_until (!editor_document_is_loading (page->document));
  print_row (opening, ms_since (start), "-");
  print_row (stall, longest_stall, "-");
  g_unlink (path);

  forget_stalls ();
  time_typing ("e", size);
  print_row (later_stall, longest_stall, "-");
  close_windows ();
}

int
main (int argc, char **argv)
{
  g_autoptr (GString) large = g_string_new (NULL);
  g_autofree char *contents = NULL;

  if (argc != 2 || !g_file_get_contents (argv[1], &contents, NULL, NULL))
    {
      g_printerr ("usage: bench-editor FILE\n");
      return 2;
    }

  stopwatch_start ();

  time_searching (argv[1]);
  time_replacing (argv[1], contents);
  for (int i = 0; i < 10; i++)
    g_string_append (large, contents);
  time_opening (g_strdelimit (contents, "\r\n", ' '), "one 10 MB line");
  time_opening (large->str, "100 MB");
  return 0;
}
