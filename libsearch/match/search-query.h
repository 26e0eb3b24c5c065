#pragma once

#include <glib-object.h>
#include <libsearch/search-macros.h>

G_BEGIN_DECLS

/**
 * SearchOptions:
 * @SEARCH_OPTION_NONE: bytes as they are, without overlap
 * @SEARCH_OPTION_IGNORE_CASE: Unicode simple case folding
 * @SEARCH_OPTION_SMART_CASE: ignore case unless a pattern has a capital
 * @SEARCH_OPTION_FULL_CASE: ignore case, and `ß` equals `ss`
 * @SEARCH_OPTION_CANONICAL: composed and decomposed letters are equal
 * @SEARCH_OPTION_ANY_LINE_END: a line break in a pattern matches LF, CRLF or a lone CR
 * @SEARCH_OPTION_IGNORE_ACCENTS: accents, and Hebrew and Arabic vowel points, are passed over
 * @SEARCH_OPTION_WHOLE_WORD: no letter, digit, mark or connector just outside either end
 * @SEARCH_OPTION_OVERLAP: every occurrence of every pattern
 * @SEARCH_OPTION_REGEX: the patterns are regular expressions
 * @SEARCH_OPTION_APPROXIMATE: match within [method@Search.Query.get_max_edits] edits
 * @SEARCH_OPTION_CIRCULAR: the text's end joins its start
 * @SEARCH_OPTION_BOTH_DIRECTIONS: also match each pattern read backwards
 * @SEARCH_OPTION_LOOSE: what a reader would type finds what a typesetter or a line wrap made of it:
 *   any white space, quotes and dashes, ligatures, invisible characters. It includes
 *   `SEARCH_OPTION_CANONICAL`
 * @SEARCH_OPTION_WHOLE_LINE: a match begins at a line's start and ends at a line's end
 *
 * What counts as a match.
 */
typedef enum /*< flags >*/
{
  SEARCH_OPTION_NONE = 0,
  SEARCH_OPTION_IGNORE_CASE = 1 << 0,
  SEARCH_OPTION_SMART_CASE = 1 << 1,
  SEARCH_OPTION_FULL_CASE = 1 << 2,
  SEARCH_OPTION_CANONICAL = 1 << 3,
  SEARCH_OPTION_ANY_LINE_END = 1 << 4,
  SEARCH_OPTION_IGNORE_ACCENTS = 1 << 5,
  SEARCH_OPTION_WHOLE_WORD = 1 << 6,
  SEARCH_OPTION_OVERLAP = 1 << 7,
  SEARCH_OPTION_REGEX = 1 << 8,
  SEARCH_OPTION_APPROXIMATE = 1 << 9,
  SEARCH_OPTION_CIRCULAR = 1 << 10,
  SEARCH_OPTION_BOTH_DIRECTIONS = 1 << 11,
  SEARCH_OPTION_LOOSE = 1 << 12,
  SEARCH_OPTION_WHOLE_LINE = 1 << 13,
} SearchOptions;

/**
 * SEARCH_MAX_PATTERN_LENGTH:
 *
 * The most bytes in one pattern.
 */
#define SEARCH_MAX_PATTERN_LENGTH 1048576

/**
 * SEARCH_MAX_PATTERNS:
 *
 * The most patterns in one query.
 */
#define SEARCH_MAX_PATTERNS 1000000

/**
 * SEARCH_MAX_PATTERNS_LENGTH:
 *
 * The most bytes in all the patterns of one query.
 */
#define SEARCH_MAX_PATTERNS_LENGTH 67108864

typedef struct _SearchQuery SearchQuery;

#define SEARCH_TYPE_QUERY (search_query_get_type ())

SEARCH_API GType search_query_get_type (void);

SEARCH_API SearchQuery *search_query_new (const char *pattern, SearchOptions options);
SEARCH_API SearchQuery *search_query_copy (const SearchQuery *self);
SEARCH_API void search_query_free (SearchQuery *self);
SEARCH_API gboolean search_query_equal (const SearchQuery *self, const SearchQuery *other);

SEARCH_API void search_query_add_pattern (SearchQuery *self, const char *pattern);
SEARCH_API void search_query_add_bytes (SearchQuery *self, const guint8 *bytes, gsize length);
SEARCH_API guint search_query_get_n_patterns (const SearchQuery *self);
SEARCH_API const guint8 *
search_query_get_pattern (const SearchQuery *self, guint index, gsize *length);

SEARCH_API void search_query_set_options (SearchQuery *self, SearchOptions options);
SEARCH_API SearchOptions search_query_get_options (const SearchQuery *self);
SEARCH_API void search_query_set_max_edits (SearchQuery *self, guint max_edits);
SEARCH_API guint search_query_get_max_edits (const SearchQuery *self);

SEARCH_API void search_query_set_strategy (SearchQuery *self, const char *id);
SEARCH_API const char *search_query_get_strategy (const SearchQuery *self);
SEARCH_API void search_query_add_setting (SearchQuery *self, const char *assignment);
SEARCH_API const char *const *search_query_get_settings (const SearchQuery *self);
SEARCH_API void search_query_set_frequencies (SearchQuery *self, const guint64 *frequencies);
SEARCH_API const guint64 *search_query_get_frequencies (const SearchQuery *self);
SEARCH_API const guint64 *search_query_list_frequencies (const SearchQuery *self, gsize *length);

SEARCH_API gboolean search_query_check (const SearchQuery *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchQuery, search_query_free)

G_END_DECLS
