#include "search-query.h"

#include <string.h>

#define FREQUENCIES_SIZE (256 * sizeof (guint64))

/**
 * SearchQuery:
 *
 * Patterns and options: what to look for.
 *
 * A query is a plain value, and nothing about it is checked until [ctor@Search.Matcher.new] or
 * [method@Search.Query.check] is called.
 */
struct _SearchQuery
{
  GString *patterns; /* One after another. */
  GArray *ends;      /* Where each pattern ends, as a gsize. */
  SearchOptions options;
  guint max_edits;
  char *strategy;
  GStrv settings;
  guint64 *frequencies;
};

G_DEFINE_BOXED_TYPE (SearchQuery, search_query, search_query_copy, search_query_free)

/**
 * search_query_new:
 * @pattern: (nullable): the first pattern, or `NULL` to add them all later
 * @options: what counts as a match
 *
 * Makes a query.
 *
 * Returns: (transfer full): the query
 */
SearchQuery *
search_query_new (const char *pattern, SearchOptions options)
{
  SearchQuery *self = g_new0 (SearchQuery, 1);

  self->patterns = g_string_new (NULL);
  self->ends = g_array_new (FALSE, FALSE, sizeof (gsize));
  self->options = options;
  self->settings = g_new0 (char *, 1);
  if (pattern != NULL)
    search_query_add_pattern (self, pattern);
  return self;
}

/**
 * search_query_copy:
 * @self: a query
 *
 * Copies a query.
 *
 * Returns: (transfer full): the copy
 */
SearchQuery *
search_query_copy (const SearchQuery *self)
{
  SearchQuery *copy;

  g_return_val_if_fail (self != NULL, NULL);

  copy = g_memdup2 (self, sizeof *self);
  copy->patterns = g_string_new_len (self->patterns->str, (gssize) self->patterns->len);
  copy->ends = g_array_copy (self->ends);
  copy->strategy = g_strdup (self->strategy);
  copy->settings = g_strdupv (self->settings);
  copy->frequencies = g_memdup2 (self->frequencies, FREQUENCIES_SIZE);
  return copy;
}

/**
 * search_query_free:
 * @self: (transfer full): a query
 *
 * Frees a query.
 */
void
search_query_free (SearchQuery *self)
{
  g_return_if_fail (self != NULL);

  g_string_free (self->patterns, TRUE);
  g_array_unref (self->ends);
  g_free (self->strategy);
  g_strfreev (self->settings);
  g_free (self->frequencies);
  g_free (self);
}

static gboolean
memory_equal (gconstpointer a, gconstpointer b, gsize size)
{
  return a == b || size == 0 || (a != NULL && b != NULL && memcmp (a, b, size) == 0);
}

/**
 * search_query_equal:
 * @self: a query
 * @other: another
 *
 * Compares two queries.
 *
 * Returns: whether they are the same in every part
 */
gboolean
search_query_equal (const SearchQuery *self, const SearchQuery *other)
{
  g_return_val_if_fail (self != NULL && other != NULL, FALSE);

  return self->options == other->options && self->max_edits == other->max_edits &&
         self->ends->len == other->ends->len &&
         memory_equal (self->ends->data, other->ends->data, self->ends->len * sizeof (gsize)) &&
         g_string_equal (self->patterns, other->patterns) &&
         g_strcmp0 (self->strategy, other->strategy) == 0 &&
         g_strv_equal (search_query_get_settings (self), search_query_get_settings (other)) &&
         memory_equal (self->frequencies, other->frequencies, FREQUENCIES_SIZE);
}

/**
 * search_query_add_pattern:
 * @self: a query
 * @pattern: a pattern
 *
 * Adds a pattern.
 */
void
search_query_add_pattern (SearchQuery *self, const char *pattern)
{
  g_return_if_fail (pattern != NULL);

  search_query_add_bytes (self, (const guint8 *) pattern, strlen (pattern));
}

/**
 * search_query_add_bytes:
 * @self: a query
 * @bytes: (array length=length): a pattern
 * @length: its length
 *
 * Adds a pattern that may hold any bytes, NUL included.
 */
void
search_query_add_bytes (SearchQuery *self, const guint8 *bytes, gsize length)
{
  g_return_if_fail (self != NULL);
  g_return_if_fail (bytes != NULL || length == 0);

  g_string_append_len (self->patterns, (const char *) bytes, (gssize) length);
  g_array_append_val (self->ends, self->patterns->len);
}

/**
 * search_query_get_n_patterns:
 * @self: a query
 *
 * Counts the patterns.
 *
 * Returns: how many have been added
 */
guint
search_query_get_n_patterns (const SearchQuery *self)
{
  g_return_val_if_fail (self != NULL, 0);

  return self->ends->len;
}

/**
 * search_query_get_pattern:
 * @self: a query
 * @index: which pattern, from 0
 * @length: (out): its length
 *
 * Gets a pattern.
 *
 * Returns: (transfer none) (array length=length): its bytes, with no NUL after them
 */
const guint8 *
search_query_get_pattern (const SearchQuery *self, guint index, gsize *length)
{
  gsize start;

  *length = 0;
  g_return_val_if_fail (index < search_query_get_n_patterns (self), NULL);

  start = index > 0 ? g_array_index (self->ends, gsize, index - 1) : 0;
  *length = g_array_index (self->ends, gsize, index) - start;
  return (const guint8 *) self->patterns->str + start;
}

/**
 * search_query_set_options:
 * @self: a query
 * @options: what counts as a match
 *
 * Replaces the options.
 */
void
search_query_set_options (SearchQuery *self, SearchOptions options)
{
  g_return_if_fail (self != NULL);

  self->options = options;
}

/**
 * search_query_get_options:
 * @self: a query
 *
 * Gets the options.
 *
 * Returns: what counts as a match
 */
SearchOptions
search_query_get_options (const SearchQuery *self)
{
  g_return_val_if_fail (self != NULL, SEARCH_OPTION_NONE);

  return self->options;
}

/**
 * search_query_set_max_edits:
 * @self: a query
 * @max_edits: fewer than any pattern has characters
 *
 * Sets how many insertions, deletions and substitutions `SEARCH_OPTION_APPROXIMATE` allows. Without
 * that option it has no effect.
 */
void
search_query_set_max_edits (SearchQuery *self, guint max_edits)
{
  g_return_if_fail (self != NULL);

  self->max_edits = max_edits;
}

/**
 * search_query_get_max_edits:
 * @self: a query
 *
 * Gets what [method@Search.Query.set_max_edits] set.
 *
 * Returns: the number of edits; 0 at first
 */
guint
search_query_get_max_edits (const SearchQuery *self)
{
  g_return_val_if_fail (self != NULL, 0);

  return self->max_edits;
}

/**
 * search_query_set_strategy:
 * @self: a query
 * @id: (nullable): a strategy's id; `NULL` or `"auto"` lets the planner choose
 *
 * Asks for a strategy. It changes the speed of a search, never the matches.
 */
void
search_query_set_strategy (SearchQuery *self, const char *id)
{
  char *copy;

  g_return_if_fail (self != NULL);

  copy = g_strcmp0 (id, "auto") != 0 ? g_strdup (id) : NULL;
  g_free (self->strategy);
  self->strategy = copy;
}

/**
 * search_query_get_strategy:
 * @self: a query
 *
 * Gets the strategy asked for.
 *
 * Returns: (nullable): its id, or `NULL` if the planner chooses
 */
const char *
search_query_get_strategy (const SearchQuery *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return self->strategy;
}

/**
 * search_query_add_setting:
 * @self: a query
 * @assignment: `key=value`
 *
 * Gives a setting to the strategy that is asked for.
 */
void
search_query_add_setting (SearchQuery *self, const char *assignment)
{
  guint length;

  g_return_if_fail (self != NULL && assignment != NULL);

  length = g_strv_length (self->settings);
  self->settings = g_renew (char *, self->settings, length + 2);
  self->settings[length] = g_strdup (assignment);
  self->settings[length + 1] = NULL;
}

/**
 * search_query_get_settings:
 * @self: a query
 *
 * Gets the settings.
 *
 * Returns: (transfer none) (array zero-terminated=1): each as `key=value`, in the order added
 */
const char *const *
search_query_get_settings (const SearchQuery *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return (const char *const *) self->settings;
}

/**
 * search_query_set_frequencies:
 * @self: a query
 * @frequencies: (nullable) (array fixed-size=256): how often each byte value occurs
 *
 * Gives the frequencies by which strategies judge what is rare, in place of the text's own.
 */
void
search_query_set_frequencies (SearchQuery *self, const guint64 *frequencies)
{
  guint64 *copy;

  g_return_if_fail (self != NULL);

  copy = g_memdup2 (frequencies, FREQUENCIES_SIZE);
  g_free (self->frequencies);
  self->frequencies = copy;
}

/**
 * search_query_get_frequencies:
 * @self: a query
 *
 * Gets what [method@Search.Query.set_frequencies] set.
 *
 * Returns: (nullable) (transfer none) (array fixed-size=256): the frequencies
 */
const guint64 *
search_query_get_frequencies (const SearchQuery *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return self->frequencies;
}

/**
 * search_query_list_frequencies: (rename-to search_query_get_frequencies)
 * @self: a query
 * @length: (out): 256, or 0 if none were set
 *
 * Gets the frequencies that were set, for bindings that cannot take `NULL` for an array of fixed
 * size. They call it `get_frequencies`.
 *
 * Returns: (nullable) (transfer none) (array length=length): the frequencies
 */
const guint64 *
search_query_list_frequencies (const SearchQuery *self, gsize *length)
{
  const guint64 *frequencies = search_query_get_frequencies (self);

  *length = frequencies != NULL ? FREQUENCIES_SIZE / sizeof *frequencies : 0;
  return frequencies;
}
