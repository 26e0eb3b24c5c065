#pragma once

#include <glib-object.h>
#include <libsearch/search-macros.h>

G_BEGIN_DECLS

/**
 * SearchRange:
 * @start: the offset of the first byte
 * @end: the offset just past the last byte
 *
 * A half-open range of bytes in a text.
 */
typedef struct
{
  guint64 start;
  guint64 end;
} SearchRange;

#define SEARCH_TYPE_RANGE (search_range_get_type ())
#define SEARCH_TYPE_TEXT (search_text_get_type ())

SEARCH_API GType search_range_get_type (void);
SEARCH_API SearchRange *search_range_new (guint64 start, guint64 end);

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchText, search_text, SEARCH, TEXT, GObject)

SEARCH_API SearchText *search_text_new (GBytes *bytes);
SEARCH_API SearchText *search_text_new_from_string (const char *string);

SEARCH_API guint64 search_text_get_length (SearchText *self);
SEARCH_API GBytes *search_text_get_bytes (SearchText *self, const SearchRange *range);
SEARCH_API const guint64 *search_text_get_frequencies (SearchText *self);

SEARCH_API guint64 search_text_get_n_chars (SearchText *self);
SEARCH_API guint64 search_text_get_n_lines (SearchText *self);
SEARCH_API guint64 search_text_byte_to_char (SearchText *self, guint64 byte_offset);
SEARCH_API guint64 search_text_char_to_byte (SearchText *self, guint64 char_offset);
SEARCH_API guint64 search_text_byte_to_line (SearchText *self, guint64 byte_offset);
SEARCH_API void search_text_get_line_range (SearchText *self, guint64 line, SearchRange *range);

G_END_DECLS
