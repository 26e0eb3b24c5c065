#include "driver.h"

#include <ftw.h>
#include <glib/gstdio.h>

#include "editor-application.h"
#include "editor-environment.h"

EditorWindow *window;

static SearchContext *context;
static GApplication *application;
static char *scratch;
static char *document;

static gboolean
keep_waking (gpointer user_data)
{
  return G_SOURCE_CONTINUE;
}

void
driver_start (void)
{
  g_autoptr (GError) error = NULL;

  application = editor_application_new ();
  g_application_register (application, NULL, &error);
  g_assert_no_error (error);

  /* Some conditions, such as a file's contents, come true with no event. */
  g_timeout_add (10, keep_waking, NULL);
}

static void
add_widgets (GPtrArray *widgets, GtkWidget *widget)
{
  if (!gtk_widget_get_mapped (widget))
    return;
  g_ptr_array_add (widgets, widget);
  for (widget = gtk_widget_get_first_child (widget); widget;
       widget = gtk_widget_get_next_sibling (widget))
    add_widgets (widgets, widget);
}

/* All those that are showing, in any window. */
GPtrArray *
list_widgets (void)
{
  GPtrArray *widgets = g_ptr_array_new ();
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *l = windows; l != NULL; l = l->next)
    add_widgets (widgets, l->data);
  return widgets;
}

static const char *
get_label (gpointer widget)
{
  if (GTK_IS_INSCRIPTION (widget))
    return gtk_inscription_get_text (widget);
  return GTK_IS_LABEL (widget) ? gtk_label_get_text (widget) : NULL;
}

/* A * in @pattern stands for anything. Returns NULL if no such label is showing. */
GtkWidget *
find_label (const char *pattern)
{
  g_autoptr (GPtrArray) widgets = list_widgets ();

  for (guint i = 0; i < widgets->len; i++)
    if (get_label (widgets->pdata[i]) &&
        g_pattern_match_simple (pattern, get_label (widgets->pdata[i])))
      return widgets->pdata[i];
  return NULL;
}

gboolean
shows_label (const char *pattern)
{
  return find_label (pattern) != NULL;
}

/* DRIVER_PATIENCE gives the seconds, for one who would rather see a failure soon. */
gint64
driver_get_deadline (void)
{
  const char *seconds = g_getenv ("DRIVER_PATIENCE");

  return g_get_monotonic_time () +
         (seconds != NULL ? g_ascii_strtoll (seconds, NULL, 10) : 30) * G_TIME_SPAN_SECOND;
}

void
driver_iterate (gint64 deadline, const char *place, const char *condition)
{
  g_autoptr (GPtrArray) widgets = NULL;

  g_main_context_iteration (NULL, TRUE);
  if (g_get_monotonic_time () < deadline)
    return;

  widgets = list_widgets ();
  for (guint i = 0; i < widgets->len; i++)
    if (get_label (widgets->pdata[i]) != NULL)
      g_printerr ("showing: %s\n", get_label (widgets->pdata[i]));
  g_error ("%s: never came true: %s", place, condition);
}

char *
scratch_path (const char *name)
{
  return g_build_filename (scratch, name, NULL);
}

const char *
document_path (void)
{
  return document;
}

void
write_document (const char *contents, gssize length)
{
  g_assert_true (g_file_set_contents (document, contents, length, NULL));
}

void
wait_for_window (void)
{
  wait_until (gtk_window_is_active (GTK_WINDOW (window)));
}

static void
count_frame (int *n_frames)
{
  (*n_frames)++;
}

void
wait_for_frames (int n_wanted)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  int n_frames = 0;
  gulong handler =
      g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (count_frame), &n_frames);

  gdk_frame_clock_begin_updating (clock);
  wait_until (n_frames >= n_wanted);
  gdk_frame_clock_end_updating (clock);
  g_signal_handler_disconnect (clock, handler);
}

/* With no @path, opens a blank window. */
void
open_path (const char *path)
{
  g_autoptr (GFile) location = path != NULL ? g_file_new_for_path (path) : NULL;

  if (location != NULL)
    g_application_open (application, &location, 1, "");
  else
    g_application_activate (application);

  g_set_weak_pointer (&window, gtk_application_get_windows (GTK_APPLICATION (application))->data);
  g_set_weak_pointer (&context, search_gtk_finder_get_context (page->finder));
  wait_until (!editor_document_is_loading (page->document));
}

void
open_bytes (const char *contents, gsize length)
{
  write_document (contents, length);
  open_path (document);
  wait_for_window ();
}

void
open_text (const char *contents)
{
  open_bytes (contents, strlen (contents));
}

/* Also checks that nothing keeps a closed window, or its search, alive. */
void
close_windows (void)
{
  GListModel *windows = gtk_window_get_toplevels ();

  while (g_list_model_get_n_items (windows) > 0)
    {
      GtkWindow *first = g_list_model_get_item (windows, 0);

      g_object_unref (first);
      gtk_window_destroy (first);
    }
  wait_until (window == NULL && context == NULL);
}

static int
remove_entry (const char *path, const struct stat *status, int kind, struct FTW *place)
{
  return g_remove (path);
}

static void
remove_scratch (void)
{
  g_autofree char *history =
      g_strconcat (g_get_user_state_dir (), "/libsearch/" EDITOR_APPLICATION_ID ".history", NULL);

  g_remove (history);
  nftw (scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
  g_clear_pointer (&scratch, g_free);
  g_clear_pointer (&document, g_free);
}

static void
run_test (gconstpointer test)
{
  g_autoptr (GSettingsSchema) schema = NULL;
  g_auto (GStrv) keys = NULL;

  g_object_get (editor_get_settings (), "settings-schema", &schema, NULL);
  keys = g_settings_schema_list_keys (schema);
  for (char **key = keys; *key != NULL; key++)
    g_settings_reset (editor_get_settings (), *key);

  scratch = g_dir_make_tmp ("editor-XXXXXX", NULL);
  document = scratch_path ("<b>doc & co.txt");
  ((void (*) (void)) test) ();
  close_windows ();
  remove_scratch ();
}

void
driver_add_test (const char *path, void (*test) (void))
{
  g_test_add_data_func (path, test, run_test);
}

static gboolean
set_flag (gpointer flag)
{
  *(gboolean *) flag = TRUE;
  return G_SOURCE_REMOVE;
}

/* Returns once the window has handled all that xdotool sent. */
void
xdotool (const char *const *arguments)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autoptr (GSubprocess) process = NULL;
  g_autoptr (GError) error = NULL;
  g_auto (GStrv) command = NULL;
  gboolean handled = FALSE;

  g_strv_builder_add (builder, "xdotool");
  g_strv_builder_addv (builder, (const char **) arguments);
  command = g_strv_builder_end (builder);
  process =
      g_subprocess_newv ((const char *const *) command, G_SUBPROCESS_FLAGS_STDOUT_SILENCE, &error);
  g_assert_no_error (error);

  wait_until (g_subprocess_get_identifier (process) == NULL);
  g_assert_true (g_subprocess_wait_check (process, NULL, NULL));

  gdk_display_sync (gdk_display_get_default ());
  g_idle_add_full (GDK_PRIORITY_REDRAW + 1, set_flag, &handled, NULL);
  wait_until (handled);
}

/* @keys are xdotool's names, with spaces between. */
void
press (const char *keys)
{
  g_autofree char *line = g_strconcat ("key --delay 0 ", keys, NULL);
  g_auto (GStrv) arguments = g_strsplit (line, " ", -1);

  xdotool ((const char *const *) arguments);
}

/* ASCII only: for anything else xdotool remaps a key for an instant, which a busy client misses. */
void
type (const char *text)
{
  xdotool ((const char *[]){ "type", "--delay", "0", "--", text, NULL });
}

/* Pasting takes a while, so the caller waits for its outcome. */
void
paste (const char *text)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (GTK_WIDGET (window)), text);
  press ("ctrl+v");
}

/* With the pointer, on the label that shows this. */
void
click (const char *pattern)
{
  g_autofree char *x_text = NULL;
  g_autofree char *y_text = NULL;
  int x, y;

  wait_for_label (pattern);
  wait_for_frames (2);
  shot_locate (find_label (pattern), 4, 8, &x, &y);
  x_text = g_strdup_printf ("%d", x);
  y_text = g_strdup_printf ("%d", y);
  xdotool ((const char *[]){ "mousemove", x_text, y_text, "click", "1", NULL });
  xdotool ((const char *[]){ "mousemove", "0", "0", NULL });
}

void
find (const char *query, const char *count)
{
  press ("ctrl+f");
  type (query);
  wait_for_label (count);
}

void
fill_in (const char *query, const char *replacement)
{
  press ("ctrl+h");
  type (query);
  press ("Tab");
  type (replacement);
}

char *
repeat (const char *line, int n_times)
{
  GString *text = g_string_new (NULL);

  while (n_times-- > 0)
    g_string_append (text, line);
  return g_string_free (text, FALSE);
}

static gboolean
is_dialog_active (void)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (GList *l = windows; l != NULL; l = l->next)
    if (gtk_window_is_active (l->data) && !EDITOR_IS_WINDOW (l->data))
      return TRUE;
  return FALSE;
}

void
wait_for_dialog (void)
{
  wait_until (is_dialog_active ());
}

gboolean
has_focus_in (gpointer widget)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (window));

  return focus != NULL && (focus == widget || gtk_widget_is_ancestor (focus, widget));
}

/* GTK names a button after its label; anything else has to be given a name. */
gboolean
lacks_name (GtkWidget *widget)
{
  if (GTK_IS_CHECK_BUTTON (widget) &&
      gtk_check_button_get_label (GTK_CHECK_BUTTON (widget)) != NULL)
    return FALSE;
  if (GTK_IS_BUTTON (widget) && (gtk_button_get_label (GTK_BUTTON (widget)) ||
                                 GTK_IS_MENU_BUTTON (gtk_widget_get_parent (widget))))
    return FALSE;
  return (GTK_IS_BUTTON (widget) || GTK_IS_MENU_BUTTON (widget) || GTK_IS_ENTRY (widget) ||
          GTK_IS_CHECK_BUTTON (widget) || GTK_IS_TEXT_VIEW (widget) || GTK_IS_LIST_VIEW (widget) ||
          GTK_IS_PROGRESS_BAR (widget)) &&
         !gtk_test_accessible_has_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL);
}

/* In the buffer, and in the document that is searched and saved. */
gboolean
has_text (const char *text)
{
  g_autofree char *mirrored = search_gtk_mirror_dup_text (page->mirror, NULL);
  g_autofree char *shown = NULL;

  g_object_get (page->buffer, "text", &shown, NULL);
  return g_str_equal (shown, text) && g_str_equal (mirrored, text);
}

gboolean
has_selection (guint64 start, guint64 end)
{
  SearchRange selection;

  search_gtk_mirror_get_selection (page->mirror, &selection);
  return selection.start == start && selection.end == end;
}

/* On the screen, at the character there. */
gboolean
has_shade (guint64 offset, Shade shade)
{
  g_autoptr (Shot) shot = shot_capture (GTK_TEXT_VIEW (page->view));
  GtkTextIter iter;

  search_gtk_mirror_get_iter (page->mirror, offset, &iter);
  return shot != NULL && shot_get_shade (shot, &iter) == shade;
}

gboolean
shows_offset (guint64 offset)
{
  GdkRectangle screen, place;
  GtkTextIter iter;

  search_gtk_mirror_get_iter (page->mirror, offset, &iter);
  gtk_text_view_get_visible_rect (GTK_TEXT_VIEW (page->view), &screen);
  gtk_text_view_get_iter_location (GTK_TEXT_VIEW (page->view), &iter, &place);
  return gdk_rectangle_contains_point (&screen, place.x, place.y);
}

gboolean
file_holds (const char *path, const char *contents, gssize length)
{
  gsize expected = length < 0 ? strlen (contents) : (gsize) length;
  g_autofree char *actual = NULL;
  gsize actual_length;

  return g_file_get_contents (path, &actual, &actual_length, NULL) && actual_length == expected &&
         memcmp (actual, contents, expected) == 0;
}

void
save_and_expect (const char *contents, gssize length)
{
  press ("ctrl+s");
  wait_until (!editor_document_is_saving (page->document));
  g_assert_false (shows_label ("Could Not Save*"));
  g_assert_false (editor_document_is_modified (page->document));
  g_assert_true (file_holds (document, contents, length));
}
