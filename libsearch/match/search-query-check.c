/* What is wrong with a query, as far as that can be told without a strategy. */

#include "config.h"

#include "fold/search-fold-private.h"
#include "libsearch/search-error.h"
#include "search-query.h"

#include <glib/gi18n-lib.h>

#define OWN_RULES (SEARCH_OPTION_REGEX | SEARCH_OPTION_APPROXIMATE)
#define MIB_BITS 20

static gboolean
check_options (SearchOptions options, GError **error)
{
  static const struct
  {
    SearchOptions option;
    SearchOptions refused_by;
    const char *name;
  } conflicts[] = {
    { SEARCH_OPTION_FULL_CASE, SEARCH_OPTION_REGEX, N_ ("full case folding") },
    { SEARCH_OPTION_IGNORE_ACCENTS, SEARCH_OPTION_REGEX, N_ ("ignoring accents") },
    { SEARCH_OPTION_LOOSE, SEARCH_OPTION_REGEX, N_ ("loose matching") },
    { SEARCH_OPTION_OVERLAP, OWN_RULES, N_ ("overlapping matches") },
    { SEARCH_OPTION_CIRCULAR, OWN_RULES, N_ ("circular matching") },
    { SEARCH_OPTION_BOTH_DIRECTIONS, OWN_RULES, N_ ("matching in both directions") },
  };
  const char *other = (options & OWN_RULES) == OWN_RULES ? _ ("approximate matching") : NULL;

  for (guint i = 0; i < G_N_ELEMENTS (conflicts) && other == NULL; i++)
    if ((options & conflicts[i].refused_by) && (options & conflicts[i].option))
      other = _ (conflicts[i].name);
  if (other == NULL)
    return TRUE;

  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
               (options & SEARCH_OPTION_REGEX)
                   ? _ ("A regular expression cannot be combined with %s")
                   : _ ("Approximate matching cannot be combined with %s"),
               other);
  return FALSE;
}

/* Counts the characters that are not dropped, up to `enough`. */
static gsize
count_characters (SearchFolding folding, const guint8 *at, gsize length, gsize enough)
{
  const guint8 *end = at + length;
  gsize count = 0;

  while (at < end && count < enough)
    {
      gunichar character;

      at += search_utf8_decode (at, end, &character);
      count += !search_folding_drops (folding, character);
    }
  return count;
}

/* Returns what is wrong with the pattern, if anything. */
static char *
find_fault (const SearchQuery *self, const guint8 *pattern, gsize length)
{
  SearchOptions options = search_query_get_options (self);
  SearchFolding folding = search_folding_for_options (options);
  gsize max_edits = search_query_get_max_edits (self);

  if (options & SEARCH_OPTION_REGEX)
    return NULL;
  if (length == 0)
    return g_strdup (_ ("The pattern is empty"));
  if (count_characters (folding, pattern, length, 1) == 0)
    return g_strdup (
        count_characters (search_folding_for_options (options & SEARCH_OPTION_IGNORE_ACCENTS),
                          pattern, length, 1) == 0
            ? _ ("The pattern holds only accents, which are being ignored")
            : _ ("The pattern holds only invisible characters, which loose matching passes over"));
  if ((options & SEARCH_OPTION_APPROXIMATE) &&
      count_characters (folding, pattern, length, max_edits + 1) <= max_edits)
    return g_strdup_printf (
        _ ("The number of edits, %u, must be less than the pattern’s length in characters"),
        (guint) max_edits);
  return NULL;
}

static gboolean
check_pattern (const SearchQuery *self, guint index, gsize *total_length, GError **error)
{
  gsize length;
  const guint8 *pattern = search_query_get_pattern (self, index, &length);
  g_autofree char *fault = find_fault (self, pattern, length);

  *total_length += length;
  if (length > SEARCH_MAX_PATTERN_LENGTH)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                 _ ("The pattern is longer than the limit of %d MiB"),
                 SEARCH_MAX_PATTERN_LENGTH >> MIB_BITS);
  else if (fault != NULL)
    g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN, fault);
  else
    return TRUE;

  if (search_query_get_n_patterns (self) > 1)
    g_prefix_error (error, _ ("Pattern %u: "), index + 1);
  return FALSE;
}

/**
 * search_query_check:
 * @self: a query
 * @error: return location for an error
 *
 * Checks what can be checked without a strategy: that there are patterns, that they are within the
 * limits and not empty, and that the options can work together.
 *
 * Returns: `FALSE` if not, with an error naming the cause
 */
gboolean
search_query_check (const SearchQuery *self, GError **error)
{
  guint n_patterns;
  gsize total_length = 0;

  g_return_val_if_fail (self != NULL, FALSE);

  n_patterns = search_query_get_n_patterns (self);
  if (n_patterns == 0)
    {
      g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN,
                           _ ("There is no pattern"));
      return FALSE;
    }
  if (n_patterns > SEARCH_MAX_PATTERNS)
    {
      g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                           _ ("There are more patterns than the limit of 1,000,000"));
      return FALSE;
    }
  if (!check_options (search_query_get_options (self), error))
    return FALSE;

  for (guint i = 0; i < n_patterns; i++)
    if (!check_pattern (self, i, &total_length, error))
      return FALSE;
  if (total_length > SEARCH_MAX_PATTERNS_LENGTH)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                   _ ("Together the patterns are longer than the limit of %d MiB"),
                   SEARCH_MAX_PATTERNS_LENGTH >> MIB_BITS);
      return FALSE;
    }
  return TRUE;
}
