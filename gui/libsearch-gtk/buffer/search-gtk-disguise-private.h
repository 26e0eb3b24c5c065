/*
 * A GtkTextBuffer can hold neither a NUL, nor a byte that is not UTF-8, nor at any useful speed a
 * very long line. Such a text is shown in a disguise that can be taken off again, piece by piece,
 * so that editing, undo and dragging all keep its bytes:
 *
 *   a NUL                          U+2400, ␀
 *   a stray byte XX                U+EFXX, which no font has, so it shows as a box with its digits
 *   a break added to a long line   U+2029, at which GTK ends a line
 *   any of those three for real    the stand-ins of its bytes
 *
 * The ruler of a shown text has a character for each of its characters, as many bytes long as what
 * that stands for. An added break is the ruler's only kind of line end, so its line count gives the
 * bytes to take off.
 */
#pragma once

#include <glib.h>

/*
 * GTK lays out a whole line for each change to it, at 1 to 2 ms per 1,000 characters. Up to the
 * first limit typing stays fluent; an edit that passes the second would freeze the window.
 */
#define SEARCH_GTK_MAX_FLUENT_LINE 20000
#define SEARCH_GTK_MAX_LINE 200000

/* No piece of a broken line is longer. */
#define SEARCH_GTK_MAX_PIECE 160

#define SEARCH_GTK_ADDED_BREAK "\xE2\x80\xA9"

gboolean search_gtk_has_line_over (const char *bytes, gsize length, gsize max_chars);

GString *search_gtk_disguise (const char *bytes, gsize length, gsize max_line);
void search_gtk_undisguise (const char *shown, gsize length, GString *bytes, GString *ruler);
