/* Writing text and figures for people. */
#pragma once

#include <glib.h>

/* Whether a character can be shown as itself, in a terminal and in XML. */
gboolean search_display_is_visible (gunichar character);

/* Up to `max_chars` characters, then an ellipsis; with what is not visible spelled out. */
char *search_display_text (const void *bytes, gsize length, gsize max_chars);
char *search_display_string (const char *string);

/* The columns that valid UTF-8 takes in a terminal. */
gsize search_display_width (const char *text);
void search_display_pad (GString *out, gsize n_spaces);

/* Ends a line, without the spaces that were at its end. */
void search_display_end_line (GString *out);

/* Such as "1.25 ms", "12.5 KiB", "1,250" and "12.5". */
char *search_display_time (double nanoseconds);
char *search_display_size (guint64 bytes);
char *search_display_count (guint64 count);
char *search_display_rate (double rate);

/* Text in aligned columns. The first is flush left, and the others flush right unless told. */
typedef struct SearchGrid SearchGrid;

SearchGrid *search_grid_new (void);
void search_grid_free (SearchGrid *self);
void search_grid_take (SearchGrid *self, guint row, guint column, char *text);
void search_grid_set (SearchGrid *self, guint row, guint column, const char *text);
void search_grid_flush_left (SearchGrid *self, guint column);

/* Columns past `max_width` go on below, beside the first column again. */
void search_grid_print (SearchGrid *self, gsize max_width, GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchGrid, search_grid_free)
