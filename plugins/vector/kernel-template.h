/* The filters, written once. A kernel's file defines these and then includes this one:
 *
 *   TARGET               the attributes that its functions need
 *   Vector, WIDTH        a vector of WIDTH bytes, with load(), splat() and either()
 *   Lanes                a truth for each byte, from equal() and both()
 *   to_bits()            the 64 bits of BLOCK_SIZE / WIDTH Lanes
 *   COUNT_TRAILING_ZEROS optional: an instruction that takes 0 too
 *   HAS_LOOK_UP          if so, with load_table(), look_up(), common() and is_nonzero()
 *
 * No loop here branches on the text: a mispredicted branch costs as much as scanning 400 bytes.
 */
#pragma once

#include "kernel.h"

#define N_PARTS (BLOCK_SIZE / WIDTH)

/* Far enough ahead to cross into the next page, where the processor's own prefetching stops. */
#define PREFETCH_DISTANCE 2048

/* `n` and `kind` are constants wherever this is used, so each filter compiles to a loop of its own. */
typedef struct
{
  unsigned n;
  enum
  {
    EXACT,
    WITH_FREE_BITS,
    NIBBLES,
  } kind;
  const uint8_t *texts[MAX_PROBES];
  Vector first[MAX_PROBES];
  Vector second[MAX_PROBES];
} Filter;

INLINE Lanes
test_probe (const Filter *filter, unsigned i, size_t start)
{
  Vector text = load (filter->texts[i] + start);

  return equal (filter->kind == EXACT ? text : either (text, filter->second[i]), filter->first[i]);
}

INLINE Lanes
test_part (const Filter *filter, size_t start)
{
  Lanes lanes;

#if HAS_LOOK_UP
  if (filter->kind == NIBBLES)
    {
      Vector buckets =
          look_up (filter->first[0], filter->second[0], load (filter->texts[0] + start));

#pragma GCC unroll 8
      for (unsigned i = 1; i < filter->n; i++)
        buckets = common (buckets, look_up (filter->first[i], filter->second[i],
                                            load (filter->texts[i] + start)));
      return is_nonzero (buckets);
    }
#endif

  lanes = test_probe (filter, 0, start);
#pragma GCC unroll 8
  for (unsigned i = 1; i < filter->n; i++)
    lanes = both (lanes, test_probe (filter, i, start));
  return lanes;
}

INLINE uint64_t
test_block (const Filter *filter, size_t start)
{
  Lanes parts[N_PARTS];

#pragma GCC unroll 8
  for (size_t i = 0; i < N_PARTS; i++)
    parts[i] = test_part (filter, start + i * WIDTH);
  return to_bits (parts);
}

INLINE Block *
keep (Block *next, uint64_t bits, size_t start)
{
  *next = (Block){ bits, start };
  return next + (bits != 0);
}

INLINE void
finish (Candidates *found, const Block *end, Stretch stretch)
{
  found->n_blocks = end - found->blocks;
  found->n_listed = 0;
  found->n_tested = (stretch.to - stretch.from) / BLOCK_SIZE + 1;
}

/* The stretch ends at BLOCK_SIZE or later. Its ends are tested by blocks that overlap the others. */
INLINE void
run_filter (const Filter *filter, Stretch stretch, Candidates *found)
{
  size_t last = stretch.to - BLOCK_SIZE;
  size_t start = stretch.from;
  size_t n_unaligned = -(uintptr_t) (filter->texts[0] + start) % BLOCK_SIZE;
  Block *next = found->blocks;

  if (start <= last && n_unaligned > 0)
    {
      next = keep (next, test_block (filter, start) & ((UINT64_C (1) << n_unaligned) - 1), start);
      start += n_unaligned;
    }
#pragma GCC unroll 2
  for (; start <= last; start += BLOCK_SIZE)
    {
      __builtin_prefetch (
          (const void *) ((uintptr_t) filter->texts[0] + start + PREFETCH_DISTANCE));
      next = keep (next, test_block (filter, start), start);
    }
  if (start < stretch.to)
    next = keep (next, test_block (filter, last) >> (start - last), start);
  finish (found, next, stretch);
}

INLINE void
run_probes (const Probes *probes, unsigned n, int kind, Stretch stretch, Candidates *found)
{
  Filter filter;

  filter.n = n;
  filter.kind = kind;
#pragma GCC unroll 8
  for (unsigned i = 0; i < n; i++)
    {
      filter.texts[i] = stretch.text + probes->offsets[i];
      filter.first[i] = splat (probes->bytes[i]);
      filter.second[i] = splat (probes->free_bits[i]);
    }
  run_filter (&filter, stretch, found);
}

INLINE void
run_probes_of_kind (const Probes *probes, int kind, Stretch stretch, Candidates *found)
{
#define CASE(n)                                                                                    \
  case n:                                                                                          \
    run_probes (probes, n, kind, stretch, found);                                                  \
    break

  switch (probes->n)
    {
      CASE (1);
      CASE (2);
      CASE (3);
      CASE (4);
      CASE (5);
      CASE (6);
      CASE (7);
    default:
      run_probes (probes, MAX_PROBES, kind, stretch, found);
    }
#undef CASE
}

static TARGET void
find_probes (const Probes *probes, Stretch stretch, Candidates *found)
{
  unsigned free_bits = 0;
  uint64_t bits = 0;

  for (unsigned i = 0; i < probes->n; i++)
    free_bits |= probes->free_bits[i];

  if (stretch.to >= BLOCK_SIZE && free_bits == 0)
    run_probes_of_kind (probes, EXACT, stretch, found);
  else if (stretch.to >= BLOCK_SIZE)
    run_probes_of_kind (probes, WITH_FREE_BITS, stretch, found);
  else
    {
      for (size_t start = stretch.from; start < stretch.to; start++)
        {
          unsigned differences = 0;

          for (unsigned i = 0; i < probes->n; i++)
            differences |= (stretch.text[start + probes->offsets[i]] | probes->free_bits[i]) ^
                           probes->bytes[i];
          bits |= (uint64_t) (differences == 0) << start;
        }
      finish (found, keep (found->blocks, bits, 0), stretch);
    }
}

static TARGET void
find_nibbles_bytewise (const NibbleProbes *probes, Stretch stretch, Candidates *found)
{
  Block *next = found->blocks;

  for (size_t start = stretch.from; start < stretch.to; start += BLOCK_SIZE)
    {
      uint64_t bits = 0;

      for (size_t lane = 0; lane < BLOCK_SIZE && start + lane < stretch.to; lane++)
        {
          unsigned buckets = UINT8_MAX;

          for (unsigned i = 0; i < probes->n; i++)
            {
              unsigned byte = stretch.text[start + lane + probes->offsets[i]];

              buckets &= probes->low[i][byte & 15] & probes->high[i][byte >> 4];
            }
          bits |= (uint64_t) (buckets != 0) << lane;
        }
      next = keep (next, bits, start);
    }
  finish (found, next, stretch);
}

#if HAS_LOOK_UP
INLINE void
run_nibbles (const NibbleProbes *probes, unsigned n, Stretch stretch, Candidates *found)
{
  Filter filter;

  filter.n = n;
  filter.kind = NIBBLES;
#pragma GCC unroll 8
  for (unsigned i = 0; i < n; i++)
    {
      filter.texts[i] = stretch.text + probes->offsets[i];
      filter.first[i] = load_table (probes->low[i]);
      filter.second[i] = load_table (probes->high[i]);
    }
  run_filter (&filter, stretch, found);
}

static TARGET void
find_nibbles (const NibbleProbes *probes, Stretch stretch, Candidates *found)
{
  if (stretch.to < BLOCK_SIZE)
    find_nibbles_bytewise (probes, stretch, found);
  else if (probes->n == 1)
    run_nibbles (probes, 1, stretch, found);
  else if (probes->n == 2)
    run_nibbles (probes, 2, stretch, found);
  else if (probes->n == 3)
    run_nibbles (probes, 3, stretch, found);
  else
    run_nibbles (probes, MAX_NIBBLE_PROBES, stretch, found);
}
#else
#define find_nibbles find_nibbles_bytewise
#endif

/* Any number if there is none. */
INLINE size_t
lowest_bit (uint64_t bits)
{
#ifdef COUNT_TRAILING_ZEROS
  return COUNT_TRAILING_ZEROS (bits);
#else
  return __builtin_ctzll (bits | UINT64_C (1) << 63);
#endif
}

/* Writes `n` starts whether or not the block has so many, and returns the bits that are left. */
INLINE uint64_t
write_starts (size_t *starts, unsigned n, uint64_t bits, size_t start)
{
#pragma GCC unroll 8
  for (unsigned i = 0; i < n; i++)
    {
      starts[i] = start + lowest_bit (bits);
      bits &= bits - 1;
    }
  return bits;
}

INLINE size_t
list_by (Candidates *found, unsigned at_once, size_t *starts, size_t room)
{
  const Block *block = found->blocks + found->n_listed;
  const Block *end = found->blocks + found->n_blocks;
  size_t n = 0;

  for (; block < end && n + LIST_ROOM <= room; block++)
    {
      Block own = *block;
      uint64_t left = write_starts (starts + n, at_once, own.bits, own.start);

      for (size_t i = at_once; left != 0; i += 4)
        left = write_starts (starts + n + i, 4, left, own.start);
      n += __builtin_popcountll (own.bits);
    }
  found->n_listed = block - found->blocks;
  return n;
}

/* The share of blocks that have a candidate tells how many each is likely to have. */
static TARGET size_t
list (Candidates *found, size_t *starts, size_t room)
{
  if (found->n_blocks * 8 <= found->n_tested)
    return list_by (found, 1, starts, room);
  if (found->n_blocks * 8 <= found->n_tested * 3)
    return list_by (found, 2, starts, room);
  if (found->n_blocks * 8 <= found->n_tested * 7)
    return list_by (found, 4, starts, room);
  return list_by (found, 8, starts, room);
}

static TARGET size_t
count (const Candidates *found)
{
  size_t n = 0;

  for (size_t i = 0; i < found->n_blocks; i++)
    n += __builtin_popcountll (found->blocks[i].bits);
  return n;
}

#define DEFINE_KERNEL(name, probe_cost, nibble_probe_cost)                                         \
  const Kernel kernel_##name = { #name, probe_cost, nibble_probe_cost, find_probes, find_nibbles,  \
                                 list,  count }
