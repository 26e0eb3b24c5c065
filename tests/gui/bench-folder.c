/*
 * Times Find in Files on FOLDER: for the first WORD without signatures, and for the others with.
 * Each line printed holds a name, a tab and a figure, in seconds or bytes.
 */

#include <unistd.h>

#include "stopwatch.h"
#include "window/editor-sidebar.h"

#define N_ROUNDS 3
#define N_LIST_JUMPS 50
#define KEYSTROKE_GAP_MS 120
#define SIGNING_POLL_MS 200

static EditorFolderPanel *panel;
static SearchFolderContext *context;

static void
print_figure (const char *name, double value)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_print ("%s\t%s\n", name, g_ascii_dtostr (digits, sizeof digits, value));
}

static double
get_resident_size (void)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents ("/proc/self/statm", &text, NULL, NULL));
  return g_ascii_strtod (strchr (text, ' '), NULL) * sysconf (_SC_PAGESIZE);
}

static void
pause_for (double milliseconds)
{
  gint64 start = g_get_monotonic_time ();

  wait_until (ms_since (start) >= milliseconds);
}

static void
search_for (const char *word)
{
  editor_folder_panel_present (panel, NULL, word, FALSE);
}

static void
clear (void)
{
  search_for ("");
  wait_for_frames (3);
}

static void
note_drawn (gint64 *when)
{
  if (*when == 0 && shows_label ("▾ *"))
    *when = g_get_monotonic_time ();
}

/* From the word's reaching the entry until a frame with a result is painted, and until the end. */
static void
time_word (const char *word, double *shown, double *complete)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  gint64 start, drawn = 0;
  gulong handler;

  clear ();
  handler = g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (note_drawn), &drawn);
  start = g_get_monotonic_time ();
  search_for (word);
  wait_until (!search_folder_context_get_busy (context));
  *complete = ms_since (start) / 1000;
  wait_until (drawn != 0 || search_folder_context_get_n_matches (context) == 0);
  *shown = drawn != 0 ? (drawn - start) / 1e6 : *complete;
  g_signal_handler_disconnect (clock, handler);
}

static double
time_signing (void)
{
  gint64 start = g_get_monotonic_time ();
  gsize size;

  do
    {
      size = search_folder_context_get_signature_size (context);
      pause_for (SIGNING_POLL_MS);
    }
  while (size == 0 || size != search_folder_context_get_signature_size (context));
  return (ms_since (start) - SIGNING_POLL_MS) / 1000;
}

static void
time_later_words (char **words, guint n_words)
{
  g_autofree double *shown = g_new (double, N_ROUNDS *n_words);
  g_autofree double *complete = g_new (double, N_ROUNDS *n_words);

  for (guint i = 0; i < N_ROUNDS * n_words; i++)
    time_word (words[i % n_words], &shown[i], &complete[i]);
  print_figure ("later-shown", median (shown, N_ROUNDS * n_words));
  print_figure ("later-complete", median (complete, N_ROUNDS * n_words));
}

static void
type_slowly (const char *word)
{
  for (const char *end = word; *end != '\0';)
    {
      g_autofree char *typed = g_strndup (word, (end = g_utf8_next_char (end)) - word);

      search_for (typed);
      pause_for (KEYSTROKE_GAP_MS);
    }
  wait_until (!search_folder_context_get_busy (context));
}

static void
drag_through_matches (void)
{
  GtkAdjustment *adjustment = find_list_adjustment ();

  type_slowly ("e");
  for (int i = 1; i <= N_LIST_JUMPS; i++)
    {
      gtk_adjustment_set_value (adjustment,
                                gtk_adjustment_get_upper (adjustment) * i / N_LIST_JUMPS);
      wait_for_frames (2);
    }
  clear ();
}

static void
search_ignored_files (GtkWidget *widget)
{
  if (GTK_IS_CHECK_BUTTON (widget))
    gtk_check_button_set_active (GTK_CHECK_BUTTON (widget), TRUE);
  for (widget = gtk_widget_get_first_child (widget); widget != NULL;
       widget = gtk_widget_get_next_sibling (widget))
    search_ignored_files (widget);
}

int
main (int argc, char **argv)
{
  double shown, complete, size_before;

  if (argc < 3)
    {
      g_printerr ("usage: bench-folder FOLDER WORD…\n");
      return 2;
    }
  stopwatch_start ();
  open_path (argv[1]);
  panel = editor_get_sidebar (window);
  context = editor_folder_panel_get_context (panel);
  search_ignored_files (GTK_WIDGET (panel));
  clear ();

  size_before = get_resident_size ();
  forget_stalls ();
  time_word (argv[2], &shown, &complete);
  print_figure ("first-complete", complete);
  print_figure ("count", search_folder_context_get_n_matches (context));
  if (argc == 3)
    return 0;
  print_figure ("signing", time_signing ());
  print_figure ("signatures", search_folder_context_get_signature_size (context));
  time_later_words (argv + 3, argc - 3);
  print_figure ("memory", get_resident_size () - size_before);

  for (int i = 2; i < argc; i++)
    type_slowly (argv[i]);
  print_figure ("stall", longest_stall / 1000);
  forget_stalls ();
  drag_through_matches ();
  print_figure ("drag-stall", longest_stall / 1000);
  return 0;
}
