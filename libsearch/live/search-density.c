/* A slot is a bit. Slots double in width whenever a match lies past the last. */

#include "config.h"

#include "search-density-private.h"

static inline void
mark (SearchDensity *self, guint64 slot)
{
  self->slots[slot / 64] |= G_GUINT64_CONSTANT (1) << slot % 64;
}

/* Widens the slots until the offset has one. */
static void
make_room (SearchDensity *self, guint64 offset)
{
  SearchDensity wider = { .shift = self->shift };

  while (offset >> wider.shift >= SEARCH_DENSITY_N_SLOTS)
    wider.shift++;
  if (wider.shift == self->shift)
    return;

  for (guint64 word = 0; word < G_N_ELEMENTS (self->slots); word++)
    for (guint64 bits = self->slots[word]; bits != 0; bits &= bits - 1)
      mark (&wider, (word * 64 + __builtin_ctzll (bits)) >> (wider.shift - self->shift));
  *self = wider;
}

void
search_density_add (SearchDensity *self, guint64 origin, const SearchMatch *matches, gsize n)
{
  if (n == 0)
    return;

  make_room (self, matches[n - 1].start - origin);
  for (gsize i = 0; i < n; i++)
    mark (self, (matches[i].start - origin) >> self->shift);
}

guint
search_density_count_before (const SearchDensity *self, guint64 offset)
{
  guint64 n_slots =
      offset == 0 ? 0 : MIN (((offset - 1) >> self->shift) + 1, SEARCH_DENSITY_N_SLOTS);
  guint count = 0;

  for (guint64 word = 0; word < n_slots / 64; word++)
    count += __builtin_popcountll (self->slots[word]);
  if (n_slots % 64 != 0)
    count += __builtin_popcountll (self->slots[n_slots / 64] << (64 - n_slots % 64));
  return count;
}
