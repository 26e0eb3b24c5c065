#pragma once

#include "page/editor-page-private.h"
#include "shot.h"
#include "window/editor-window.h"

/* Drives real windows in this process, with key presses that come through the X server. */

/* Runs the main loop until the condition holds. */
#define wait_until(condition)                                                                      \
  G_STMT_START                                                                                     \
  {                                                                                                \
    gint64 deadline = driver_get_deadline ();                                                      \
    while (!(condition))                                                                           \
      driver_iterate (deadline, G_STRLOC, #condition);                                             \
  }                                                                                                \
  G_STMT_END

#define wait_for_label(text) wait_until (shows_label (text))
#define wait_for_text(text) wait_until (has_text (text))
#define wait_for_title(text)                                                                       \
  wait_until (g_str_equal (gtk_window_get_title (GTK_WINDOW (window)), text))

#define BYTES(literal) literal, sizeof (literal) - 1

extern EditorWindow *window;

#define page (editor_window_get_page (window))

void driver_start (void);
gint64 driver_get_deadline (void);
void driver_iterate (gint64 deadline, const char *place, const char *condition);
void driver_add_test (const char *path, void (*test) (void));

char *scratch_path (const char *name);
const char *document_path (void);
void write_document (const char *contents, gssize length);
void open_path (const char *path);
void open_bytes (const char *contents, gsize length);
void open_text (const char *contents);
void close_windows (void);

void press (const char *keys);
void type (const char *text);
void paste (const char *text);
void click (const char *pattern);
void find (const char *query, const char *count);
void fill_in (const char *query, const char *replacement);
char *repeat (const char *line, int n_times);
void xdotool (const char *const *arguments);
void wait_for_dialog (void);
void wait_for_window (void);
void wait_for_frames (int n_wanted);

GPtrArray *list_widgets (void);
GtkWidget *find_label (const char *pattern);
gboolean shows_label (const char *pattern);
gboolean lacks_name (GtkWidget *widget);
gboolean has_focus_in (gpointer widget);
gboolean has_text (const char *text);
gboolean has_selection (guint64 start, guint64 end);
gboolean has_shade (guint64 offset, Shade shade);
gboolean shows_offset (guint64 offset);
gboolean file_holds (const char *path, const char *contents, gssize length);
void save_and_expect (const char *contents, gssize length);

void add_bar_tests (void);
void add_encoding_tests (void);
void add_find_tests (void);
void add_finder_tests (void);
void add_folder_tests (void);
void add_tab_tests (void);
void add_pixel_tests (void);
void add_replace_tests (void);
void add_file_tests (void);
void add_recovery_tests (void);
void add_window_tests (void);
