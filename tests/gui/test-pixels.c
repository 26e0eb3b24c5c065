/* Uses the window at random, and holds the screen against matches that are found here afresh. */

#include "driver.h"

#include "editor-environment.h"

#define N_LINES 900

typedef struct
{
  GRand *random;
  GString *query;
  gboolean is_open;
  char *fault;
} Trial;

static const char *const words[] = { "char", "const", "chart", "Cache", "int", "catch", "arch" };

static const char *
pick_word (GRand *random)
{
  return words[g_rand_int (random) % G_N_ELEMENTS (words)];
}

/* Something like a C header, with comments, blank lines and lines that wrap. */
static char *
make_source (GRand *random)
{
  GString *text = g_string_new (NULL);

  for (int line = 0; line < N_LINES; line++)
    {
      int kind = g_rand_int_range (random, 0, 8);
      int n_words = kind == 0 ? 0 : g_rand_int_range (random, 2, kind == 1 ? 50 : 9);

      g_string_append (text, kind == 2 ? "/* " : kind == 3 ? "\t" : "");
      for (int i = 0; i < n_words; i++)
        g_string_append_printf (text, i % 3 == 2 ? "*__%s, " : "%s ", pick_word (random));
      g_string_append (text, kind == 2 ? "*/\n" : kind == 0 ? "\n" : ";\n");
    }
  return g_string_free (text, FALSE);
}

/* One Shade for each character. The text is ASCII, and no query can overlap itself. */
static guint8 *
list_true_shades (Trial *self, GtkTextBuffer *buffer)
{
  g_autofree char *text = NULL;
  GtkTextIter start, end;
  guint8 *shades;

  g_object_get (buffer, "text", &text, NULL);
  gtk_text_buffer_get_selection_bounds (buffer, &start, &end);
  shades = memset (g_malloc (strlen (text) + 1), SHADE_PLAIN, strlen (text) + 1);

  for (int at = 0; self->is_open && self->query->len > 0 && text[at] != '\0'; at++)
    if (g_ascii_strncasecmp (text + at, self->query->str, self->query->len) == 0)
      {
        gboolean is_current = gtk_text_iter_get_offset (&start) == at &&
                              gtk_text_iter_get_offset (&end) == at + (int) self->query->len;

        memset (shades + at, is_current ? SHADE_CURRENT : SHADE_MATCH, self->query->len);
      }
  return shades;
}

static gboolean
is_screen_true (Trial *self)
{
  GtkTextView *view = GTK_TEXT_VIEW (page->view);
  g_autoptr (Shot) screen = shot_capture (view);
  g_autofree guint8 *shades = list_true_shades (self, gtk_text_view_get_buffer (view));
  GdkRectangle visible;
  GtkTextIter iter, end;
  int n_seen = 0;

  gtk_text_view_get_visible_rect (view, &visible);
  gtk_text_view_get_line_at_y (view, &iter, visible.y, NULL);
  gtk_text_view_get_line_at_y (view, &end, visible.y + visible.height, NULL);
  gtk_text_iter_forward_line (&end);

  for (; screen != NULL && !gtk_text_iter_equal (&iter, &end); gtk_text_iter_forward_char (&iter))
    {
      Shade shade = shot_get_shade (screen, &iter);
      Shade wanted = shades[gtk_text_iter_get_offset (&iter)];
      gboolean is_selected = gtk_text_buffer_get_has_selection (gtk_text_iter_get_buffer (&iter));

      n_seen += shade != SHADE_UNSEEN;
      if (shade == SHADE_UNSEEN || shade == wanted ||
          (shade == SHADE_BLUE && wanted == SHADE_PLAIN && is_selected))
        continue;

      g_free (self->fault);
      self->fault = g_strdup_printf ("“%s” at %d:%d has shade %d, not %d", self->query->str,
                                     gtk_text_iter_get_line (&iter) + 1,
                                     gtk_text_iter_get_line_offset (&iter) + 1, shade, wanted);
      return FALSE;
    }
  return n_seen > 0;
}

static void
check_screen (Trial *self)
{
  gint64 deadline = driver_get_deadline ();

  do
    {
      if (g_get_monotonic_time () > deadline)
        g_error ("The screen is not true: %s", self->fault);
      wait_for_frames (1);
    }
  while (!is_screen_true (self));
}

/* A letter at a time, each with its frame, as a person's are. */
static void
type_query (Trial *self)
{
  const char *word = pick_word (self->random);

  press ("ctrl+f ctrl+a BackSpace");
  self->is_open = TRUE;
  g_string_truncate (self->query, 0);
  for (int i = 0; i < 4 && word[i] != '\0'; i++)
    {
      type ((char[]){ word[i], '\0' });
      g_string_append_c (self->query, word[i]);
      check_screen (self);
    }
}

static void
scroll (Trial *self)
{
  GtkScrollable *view = GTK_SCROLLABLE (page->view);
  GtkAdjustment *down = gtk_scrollable_get_vadjustment (view);
  double distance = g_rand_double_range (self->random, -1, 1);

  gtk_adjustment_set_value (down, gtk_adjustment_get_value (down) +
                                      distance * distance * distance * 4000);
  gtk_adjustment_set_value (gtk_scrollable_get_hadjustment (view),
                            g_rand_int_range (self->random, -60, 30));
}

static void
edit (Trial *self)
{
  static const char *const keys[] = { "Page_Down c h a r", "Down Down Return Return",
                                      "Up End Delete Delete", "Page_Up BackSpace", "ctrl+z" };

  gtk_widget_grab_focus (GTK_WIDGET (page->view));
  press (keys[g_rand_int (self->random) % G_N_ELEMENTS (keys)]);
  press ("Right");
}

static void
resize (Trial *self)
{
  g_autofree char *width = g_strdup_printf ("%d", g_rand_int_range (self->random, 420, 900));
  g_autofree char *height = g_strdup_printf ("%d", g_rand_int_range (self->random, 400, 680));

  xdotool ((const char *[]){ "getactivewindow", "windowsize", width, height, NULL });
}

static void
move_on (Trial *self)
{
  if (self->is_open)
    press (g_rand_boolean (self->random) ? "F3 F3 F3" : "shift+F3");
  else
    type_query (self);
}

static void
close_bar (Trial *self)
{
  press ("Escape");
  self->is_open = FALSE;
}

static void
try_at_random (gboolean wrap, gboolean colors, const char *style)
{
  static void (*const steps[]) (Trial *) = { scroll,  scroll,  edit,       edit,     resize,
                                             move_on, move_on, type_query, close_bar };
  g_autoptr (GRand) random = g_rand_new_with_seed (1 + 2 * wrap + colors);
  g_autoptr (GString) query = g_string_new (NULL);
  g_autofree char *source = make_source (random);
  g_autofree char *path = scratch_path ("header.h");
  Trial trial = { random, query };

  g_settings_set_boolean (editor_get_settings (), "wrap", wrap);
  g_settings_set_boolean (editor_get_settings (), "syntax-colors", colors);
  g_settings_set_string (editor_get_settings (), "style", style);
  g_assert_true (g_file_set_contents (path, source, -1, NULL));
  open_path (path);
  wait_for_window ();

  for (int i = 0; i < 8; i++)
    press ("Page_Down");
  type_query (&trial);
  for (int i = 0; i < (g_test_thorough () ? 400 : 18); i++)
    {
      steps[g_rand_int (random) % G_N_ELEMENTS (steps)](&trial);
      check_screen (&trial);
    }
  close_bar (&trial);
  check_screen (&trial);
  g_free (trial.fault);
}

static void
test_wrapped_colored (void)
{
  try_at_random (TRUE, TRUE, "light");
}

static void
test_wrapped_plain (void)
{
  try_at_random (TRUE, FALSE, "dark");
}

static void
test_unwrapped_colored (void)
{
  try_at_random (FALSE, TRUE, "dark");
}

static void
test_unwrapped_plain (void)
{
  try_at_random (FALSE, FALSE, "light");
}

static Shade
get_shade_before (int offset)
{
  g_autoptr (Shot) shot = shot_capture (GTK_TEXT_VIEW (page->view));
  GtkTextIter iter;

  search_gtk_mirror_get_iter (page->mirror, offset, &iter);
  return shot != NULL ? shot_get_shade_before (shot, &iter) : SHADE_UNSEEN;
}

static void
test_empty_matches (void)
{
  open_text ("first\n\nl \n\nl ");
  press ("alt+r");
  find ("$", "1 of 5");
  wait_until (get_shade_before (9) == SHADE_MATCH && get_shade_before (10) == SHADE_MATCH &&
              get_shade_before (13) == SHADE_MATCH);
  press ("Escape");
  wait_until (get_shade_before (9) == SHADE_PLAIN && get_shade_before (13) == SHADE_PLAIN);
}

static int
get_contrast (int offset)
{
  g_autoptr (Shot) shot = shot_capture (GTK_TEXT_VIEW (page->view));
  GtkTextIter iter;

  search_gtk_mirror_get_iter (page->mirror, offset, &iter);
  return shot_get_contrast (shot, &iter);
}

static void
test_underscores_in_dark (void)
{
  g_settings_set_string (editor_get_settings (), "style", "dark");
  open_text ("\na_b\n\na_b\n\nc_d\n");
  find ("a_b", "1 of 2");
  wait_until (has_shade (2, SHADE_CURRENT) && has_shade (7, SHADE_MATCH));

  /* How strong an underscore is to begin with depends on the font's hinting. */
  g_assert_cmpint (get_contrast (12), >, 30);
  g_assert_cmpint (get_contrast (2), >, get_contrast (12) * 0.45);
  g_assert_cmpint (get_contrast (7), >, get_contrast (12) * 0.45);
}

static void
test_right_to_left (void)
{
  open_text ("x\nאבג שלום abc עולם שלום\n");
  search_gtk_bar_find (page->bar, "שלום");
  wait_until (has_shade (9, SHADE_CURRENT) && has_shade (15, SHADE_CURRENT) &&
              has_shade (19, SHADE_PLAIN) && has_shade (24, SHADE_PLAIN) &&
              has_shade (31, SHADE_MATCH) && has_shade (37, SHADE_MATCH));
}

void
add_pixel_tests (void)
{
  driver_add_test ("/pixels/wrapped-colored", test_wrapped_colored);
  driver_add_test ("/pixels/wrapped-plain", test_wrapped_plain);
  driver_add_test ("/pixels/unwrapped-colored", test_unwrapped_colored);
  driver_add_test ("/pixels/unwrapped-plain", test_unwrapped_plain);
  driver_add_test ("/pixels/empty-matches", test_empty_matches);
  driver_add_test ("/pixels/underscores-in-dark", test_underscores_in_dark);
  driver_add_test ("/pixels/right-to-left", test_right_to_left);
}
