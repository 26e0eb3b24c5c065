#include "config.h"

#include <glib/gi18n-lib.h>

#include "search-oracle-private.h"

#define AT(array, i) (&g_array_index ((array), SearchOccurrence, (i)))

static int
compare_places (const SearchOccurrence *a, const SearchOccurrence *b)
{
  if (a->start != b->start)
    return a->start < b->start ? -1 : 1;
  return (a->length > b->length) - (a->length < b->length);
}

static int
compare_occurrences (gconstpointer first, gconstpointer second)
{
  const SearchOccurrence *a = first;
  const SearchOccurrence *b = second;
  int order = compare_places (a, b);

  return order != 0 ? order : (a->pattern > b->pattern) - (a->pattern < b->pattern);
}

static gboolean
occurs (const SearchPluginPattern *pattern, const guint8 *window)
{
  for (gsize j = 0; j < pattern->length; j++)
    if ((window[j] | (pattern->free_bits != NULL ? pattern->free_bits[j] : 0)) != pattern->bytes[j])
      return FALSE;
  return TRUE;
}

GArray *
search_oracle_find (const SearchPluginRequest *request, const guint8 *text, gsize length)
{
  GArray *found = g_array_new (FALSE, FALSE, sizeof (SearchOccurrence));

  for (guint32 p = 0; p < request->n_patterns; p++)
    for (gsize start = 0; start + request->patterns[p].length <= length; start++)
      if (occurs (&request->patterns[p], text + start))
        {
          SearchOccurrence occurrence = { start, request->patterns[p].length, p };

          g_array_append_val (found, occurrence);
        }
  if (request->n_patterns > 1)
    g_array_sort (found, compare_occurrences);
  return found;
}

static char *
check_order (GArray *reported)
{
  gboolean has_ties = FALSE;

  for (guint i = 1; i < reported->len; i++)
    {
      const SearchOccurrence *before = AT (reported, i - 1);
      const SearchOccurrence *after = AT (reported, i);

      if (before->start > after->start)
        return g_strdup_printf (_ ("it reported offset %zu after offset %zu"), after->start,
                                before->start);
      if (compare_places (before, after) > 0)
        return g_strdup_printf (
            _ ("at offset %zu it reported a longer pattern before a shorter one"), after->start);
      has_ties |= compare_places (before, after) == 0;
    }
  /* With alternatives, two patterns may match the same bytes, and either may come first. */
  if (has_ties)
    g_array_sort (reported, compare_occurrences);
  return NULL;
}

static gboolean
is_longest (GArray *expected, guint index)
{
  for (guint i = index + 1;
       i < expected->len && AT (expected, i)->start == AT (expected, index)->start; i++)
    if (AT (expected, i)->length > AT (expected, index)->length)
      return FALSE;
  return TRUE;
}

char *
search_oracle_judge (GArray *expected, GArray *reported, gboolean longest_only)
{
  char *fault = check_order (reported);
  guint r = 0;

  if (fault != NULL)
    return fault;

  for (guint e = 0; e < expected->len; e++)
    {
      int order = r < reported->len ? compare_occurrences (AT (reported, r), AT (expected, e)) : 1;

      if (order < 0)
        break;
      if (order == 0)
        r++;
      else if (!longest_only || is_longest (expected, e))
        return g_strdup_printf (_ ("it missed pattern %u at offset %zu"), AT (expected, e)->pattern,
                                AT (expected, e)->start);
    }
  if (r == reported->len)
    return NULL;
  if (r > 0 && compare_occurrences (AT (reported, r - 1), AT (reported, r)) == 0)
    return g_strdup_printf (_ ("it reported offset %zu twice"), AT (reported, r)->start);
  return g_strdup_printf (_ ("it reported pattern %u at offset %zu, where it does not occur"),
                          AT (reported, r)->pattern, AT (reported, r)->start);
}
