#include "charset.h"

#include <string.h>

static const CharRange *
find_range (const CharSet *self, gunichar character)
{
  guint low = 0;
  guint high = self->n;

  while (low < high)
    {
      guint middle = (low + high) / 2;

      if (character > self->ranges[middle].last)
        low = middle + 1;
      else if (character < self->ranges[middle].first)
        high = middle;
      else
        return &self->ranges[middle];
    }
  return NULL;
}

gboolean
charset_contains (const CharSet *self, gunichar character)
{
  return find_range (self, character) != NULL;
}

gboolean
charset_is_within (const CharSet *self, const CharSet *other)
{
  for (guint i = 0; i < self->n && self->ranges != other->ranges; i++)
    {
      const CharRange *range = find_range (other, self->ranges[i].first);

      if (range == NULL || range->last < self->ranges[i].last)
        return FALSE;
    }
  return TRUE;
}

guint
charset_hash (gconstpointer set)
{
  const CharSet *self = set;
  guint hash = self->n;

  for (guint i = 0; i < self->n; i++)
    hash = hash * 33 + (self->ranges[i].first * 31 + self->ranges[i].last);
  return hash;
}

gboolean
charset_equal (gconstpointer a, gconstpointer b)
{
  const CharSet *first = a;
  const CharSet *second = b;

  return first->n == second->n && (first->n == 0 || memcmp (first->ranges, second->ranges,
                                                            first->n * sizeof (CharRange)) == 0);
}

GArray *
ranges_new (void)
{
  return g_array_sized_new (FALSE, FALSE, sizeof (CharRange), 4);
}

void
ranges_append (GArray *self, gunichar first, gunichar last)
{
  CharRange below = { first, MIN (last, FIRST_SURROGATE - 1) };
  CharRange above = { MAX (first, LAST_SURROGATE + 1), last };

  if (below.first <= below.last)
    g_array_append_val (self, below);
  if (above.first <= above.last)
    g_array_append_val (self, above);
}

static void
join_neighbours (GArray *self)
{
  CharRange *ranges = (CharRange *) self->data;
  guint n = 0;

  for (guint i = 0; i < self->len; i++)
    if (n > 0 && ranges[i].first <= ranges[n - 1].last + 1)
      ranges[n - 1].last = MAX (ranges[n - 1].last, ranges[i].last);
    else
      ranges[n++] = ranges[i];
  g_array_set_size (self, n);
}

static int
compare_ranges (gconstpointer a, gconstpointer b)
{
  return (int) ((const CharRange *) a)->first - (int) ((const CharRange *) b)->first;
}

void
ranges_sort (GArray *self)
{
  g_array_sort (self, compare_ranges);
  join_neighbours (self);
}

void
ranges_unite (GArray *self, const CharSet *set)
{
  guint n_own = self->len;
  guint n_other = set->n;
  CharRange *ranges = (CharRange *) g_array_set_size (self, n_own + n_other)->data;

  for (guint place = self->len; n_other > 0;)
    if (n_own > 0 && ranges[n_own - 1].first > set->ranges[n_other - 1].first)
      ranges[--place] = ranges[--n_own];
    else
      ranges[--place] = set->ranges[--n_other];
  join_neighbours (self);
}

void
ranges_invert (GArray *self)
{
  guint n = self->len;
  gunichar next = 0;

  for (guint i = 0; i < n; i++)
    {
      CharRange range = g_array_index (self, CharRange, i);

      if (range.first > next)
        ranges_append (self, next, range.first - 1);
      next = range.last + 1;
    }
  ranges_append (self, next, LAST_CHARACTER);
  if (n > 0)
    g_array_remove_range (self, 0, n);
}
