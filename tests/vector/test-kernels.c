/* Every kernel against a plain loop, with the text against guard pages. It uses no GLib, so that the
 * same file runs under qemu and through SIMDe. */

#include "plugins/vector/kernel.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define N_CASES 3000
#define TEXT_ROOM ((size_t) 64 << 10)
#define MAX_OFFSET 70

typedef struct
{
  Stretch stretch;
  bool uses_nibbles;
  Probes probes;
  NibbleProbes nibbles;
} Case;

static uint64_t random_state;

static size_t
draw (size_t bound)
{
  random_state = random_state * UINT64_C (6364136223846793005) + 1442695040888963407;
  return (random_state >> 33) % bound;
}

static uint8_t *
map_between_guards (void)
{
  size_t page = sysconf (_SC_PAGESIZE);
  uint8_t *area = mmap (NULL, TEXT_ROOM + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  if (area == MAP_FAILED || mprotect (area + page, TEXT_ROOM, PROT_READ | PROT_WRITE) != 0)
    abort ();
  return area + page;
}

static void
draw_case (Case *self, uint8_t *room)
{
  static const size_t sizes[] = { 70, 200, 1000, MAX_STRETCH };
  size_t from = draw (2) * draw (130);
  size_t to = from + 1 + (draw (20) == 0 ? MAX_STRETCH - 1 : draw (sizes[draw (4)]));
  size_t last_offset = draw (MAX_OFFSET);
  size_t length = to + last_offset;
  uint8_t *text = draw (2) ? room : room + TEXT_ROOM - length;
  size_t n_symbols = draw (4) == 0 ? 256 : 1 + draw (6);
  size_t first_symbol = draw (256);
  size_t model = draw (to);

  *self = (Case){ { text, from, to, draw (2) }, draw (3) == 0 };
  for (size_t i = 0; i < length; i++)
    text[i] = first_symbol + draw (n_symbols) * 31;

  self->probes.n = 1 + draw (MAX_PROBES);
  self->nibbles.n_whole = draw (MAX_WHOLE_PROBES + 1);
  self->nibbles.n = self->nibbles.n_whole > 0 ? self->nibbles.n_whole : LEAST_HALF_PROBES;
  self->nibbles.n += draw (MAX_NIBBLE_PROBES - self->nibbles.n + 1);
  for (size_t i = 0, has_free_bits = draw (2); i < MAX_PROBES; i++)
    {
      self->probes.offsets[i] = draw (3) == 0 ? draw (2) * last_offset : draw (last_offset + 1);
      self->probes.free_bits[i] = has_free_bits * (draw (256) & (0xFFU << draw (9)));
      self->probes.bytes[i] = text[model + self->probes.offsets[i]] | self->probes.free_bits[i];
    }
  for (size_t i = 0; i < MAX_NIBBLE_PROBES; i++)
    {
      self->nibbles.offsets[i] = self->probes.offsets[i];
      for (size_t nibble = 0; nibble < 16; nibble++)
        {
          self->nibbles.low[i][nibble] = draw (256);
          self->nibbles.high[i][nibble] = draw (256);
        }
    }
}

static bool
is_candidate (const Case *self, size_t start)
{
  const uint8_t *at = self->stretch.text + start;
  unsigned buckets = 0xFF;

  for (unsigned i = 0; self->uses_nibbles && i < self->nibbles.n; i++)
    buckets &= self->nibbles.low[i][at[self->nibbles.offsets[i]] % 16] &
               (i < self->nibbles.n_whole ? self->nibbles.high[i][at[self->nibbles.offsets[i]] / 16]
                                          : 0xFF);
  for (unsigned i = 0; !self->uses_nibbles && i < self->probes.n; i++)
    if ((at[self->probes.offsets[i]] | self->probes.free_bits[i]) != self->probes.bytes[i])
      return false;
  return buckets != 0;
}

static size_t listed[MAX_STRETCH];

static bool
is_listed_rightly (const Case *self, size_t to, size_t n_listed)
{
  size_t n_expected = 0;

  for (size_t start = self->stretch.from; start < to; start++)
    if (is_candidate (self, start) && (n_expected == n_listed || listed[n_expected++] != start))
      return false;
  return n_expected == n_listed;
}

static bool
passes_dense (const Kernel *kernel, const Case *self, size_t *starts, size_t room)
{
  size_t n_listed = 0;
  Candidates found;

  if (self->uses_nibbles)
    kernel->find_nibbles (&self->nibbles, self->stretch, &found);
  else
    kernel->find_probes (&self->probes, self->stretch, &found);
  while (candidates_remain (&found))
    {
      size_t n = kernel->list (&found, starts, room);

      memcpy (listed + n_listed, starts, n * sizeof *starts);
      n_listed += n;
    }
  return is_listed_rightly (self, self->stretch.to, n_listed) && kernel->count (&found) == n_listed;
}

static bool
passes_sparse (const Kernel *kernel, const Case *self, size_t *starts, size_t room, size_t *n_found)
{
  Stretch stretch = self->stretch;
  size_t n;

  if (self->uses_nibbles)
    return true;
  n = kernel->list_sparse (&self->probes, &stretch, starts, room);
  memcpy (listed, starts, n * sizeof *starts);
  *n_found += n;
  return stretch.from <= stretch.to && is_listed_rightly (self, stretch.from, n);
}

static bool
passes (const Kernel *kernel, uint8_t *text_room, uint8_t *list_room)
{
  size_t n_sparse = 0;

  random_state = 1;
  for (unsigned i = 0; i < N_CASES; i++)
    {
      size_t room = LIST_ROOM + draw (500);
      size_t *starts = (size_t *) (list_room + TEXT_ROOM) - room;
      Case drawn;

      draw_case (&drawn, text_room);
      if (!passes_dense (kernel, &drawn, starts, room) ||
          !passes_sparse (kernel, &drawn, starts, room, &n_sparse))
        {
          printf ("# case %u fails\n", i);
          return false;
        }
    }

  /* The sparse filter may always decline, so the cases must be seen to reach it. */
  return n_sparse > N_CASES / 10;
}

static const Kernel *
find_kernel (const char *name)
{
#ifdef SIMDE_ENABLE_NATIVE_ALIASES
  return &kernel_avx512;
#else
  return kernel_choose (name);
#endif
}

/* The arguments name the kernels to test. */
int
main (int argc, char **argv)
{
  uint8_t *text_room = map_between_guards ();
  uint8_t *list_room = map_between_guards ();

  printf ("1..%d\n", argc - 1);
  for (int i = 1; i < argc; i++)
    {
      const Kernel *kernel = find_kernel (argv[i]);

      if (strcmp (kernel->name, argv[i]) != 0)
        printf ("ok %d %s # SKIP this processor does not run it\n", i, argv[i]);
      else
        printf ("%s %d %s\n", passes (kernel, text_room, list_room) ? "ok" : "not ok", i, argv[i]);
    }
  return 0;
}
