/* The filters, written once. A kernel's file defines these and then includes this one:
 *
 *   TARGET               the attributes that its functions need
 *   Vector, WIDTH        a vector of WIDTH bytes, with load(), splat() and either()
 *   Lanes                a truth for each byte, from equal() and both()
 *   has_any()            not 0 if any of BLOCK_SIZE / WIDTH Lanes is true
 *   to_bits()            the 64 bits of BLOCK_SIZE / WIDTH Lanes
 *   find_nonzero_words() a bit for each of WIDTH / 8 words
 *   COUNT_TRAILING_ZEROS optional: an instruction that takes 0 too
 *   HAS_LOOK_UP          if so, with load_table(), look_up_low(), look_up_high(), common() and is_nonzero()
 *
 * The filters do not branch on the text: a mispredicted branch costs as much as scanning 400 bytes.
 * Nor does the text decide where they store: many virtual machines make every load wait until the
 * addresses of earlier stores are known, and that cost a third of the speed.
 */
#pragma once

#include "kernel.h"

#include <string.h>

#define N_PARTS (BLOCK_SIZE / WIDTH)

/* With narrow vectors, one block is enough work for a turn of a loop. */
enum
{
  BLOCKS_PER_TURN = WIDTH >= 32 ? 4 : 1,
  DENSE_BLOCKS_PER_TURN = WIDTH >= 32 ? 2 : 1,
};

/* Far enough ahead to cross into the next page, where the processor's own prefetching stops. Out of
 * cache it gains a fifth, but only if every line is asked for. */
#define PREFETCH_DISTANCE 1024

/* `n` and `kind` are constants wherever this is used, so each filter compiles to a loop of its own. */
typedef struct
{
  unsigned n;
  unsigned n_whole;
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
      Vector buckets = splat (UINT8_MAX);

#pragma GCC unroll 8
      for (unsigned i = 0; i < filter->n; i++)
        {
          Vector text = load (filter->texts[i] + start);

          buckets = common (buckets, look_up_low (filter->first[i], text));
          if (i < filter->n_whole)
            buckets = common (buckets, look_up_high (filter->second[i], text));
        }
      return is_nonzero (buckets);
    }
#endif

  lanes = test_probe (filter, 0, start);
#pragma GCC unroll 8
  for (unsigned i = 1; i < filter->n; i++)
    lanes = both (lanes, test_probe (filter, i, start));
  return lanes;
}

/* 64 if there is none. */
INLINE size_t
lowest_bit (uint64_t bits)
{
#ifdef COUNT_TRAILING_ZEROS
  return COUNT_TRAILING_ZEROS (bits);
#else
  return bits != 0 ? __builtin_ctzll (bits) : 64;
#endif
}

INLINE void
test_parts (const Filter *filter, size_t start, Lanes *parts)
{
#pragma GCC unroll 8
  for (size_t i = 0; i < N_PARTS; i++)
    parts[i] = test_part (filter, start + i * WIDTH);
}

INLINE void
test_block (const Filter *filter, size_t start, uint64_t *bits)
{
  Lanes parts[N_PARTS];

  test_parts (filter, start, parts);
  *bits = to_bits (parts);
}

INLINE uint64_t
reverse_bits (uint64_t bits)
{
  const uint64_t ones = UINT64_MAX / 3;
  const uint64_t twos = UINT64_MAX / 5;
  const uint64_t fours = UINT64_MAX / 17;

  bits = (bits >> 1 & ones) | (bits & ones) << 1;
  bits = (bits >> 2 & twos) | (bits & twos) << 2;
  return __builtin_bswap64 ((bits >> 4 & fours) | (bits & fours) << 4);
}

/* 2 * bits + (any != 0). Compilers take twice as many instructions over it. */
INLINE uint64_t
shift_in (uint64_t bits, uint64_t any)
{
#ifdef __x86_64__
  __asm__("neg %1; adc %0, %0" : "+r"(bits), "+r"(any) : : "cc");
  return bits;
#else
  return 2 * bits + (any != 0);
#endif
}

/* Bit 63 - b is set if block b has a candidate. */
INLINE uint64_t
test_group (const Filter *filter, size_t start, bool prefetches)
{
  uint64_t occupied = 0;

#pragma GCC unroll BLOCKS_PER_TURN
  for (size_t block = 0; block < GROUP_SIZE; block++, start += BLOCK_SIZE)
    {
      Lanes parts[N_PARTS];

      if (prefetches)
        __builtin_prefetch (filter->texts[0] + start + PREFETCH_DISTANCE);
      test_parts (filter, start, parts);
      occupied = shift_in (occupied, has_any (parts));
    }
  return occupied;
}

INLINE size_t
run_sparse (const Filter *filter, Stretch *stretch, size_t *starts, size_t room)
{
  size_t from = stretch->from;
  size_t n = 0;

  for (; from + GROUP_LENGTH <= stretch->to; from += GROUP_LENGTH)
    {
      /* Only with a probe or two of wide vectors is a prefetch a large part of the work. */
      uint64_t occupied = WIDTH >= 32 && filter->n <= 2 && stretch->is_cached
                              ? test_group (filter, from, false)
                              : test_group (filter, from, true);

      for (occupied = reverse_bits (occupied); occupied != 0; occupied &= occupied - 1)
        {
          size_t start = from + lowest_bit (occupied) * BLOCK_SIZE;
          Lanes parts[N_PARTS];
          uint64_t bits;

          if (n + BLOCK_SIZE > room)
            {
              stretch->from = start;
              return n;
            }
          test_parts (filter, start, parts);
          bits = to_bits (parts);
          do
            starts[n++] = start + lowest_bit (bits);
          while ((bits &= bits - 1) != 0);
        }
    }
  stretch->from = from;
  return n;
}

/* Sums up the blocks, once they are all written. */
static TARGET void
finish (Candidates *found, size_t origin, size_t to)
{
  size_t n_blocks = (to - origin + BLOCK_SIZE - 1) / BLOCK_SIZE;

  found->origin = origin;
  found->n_blocks = n_blocks;
  found->n_groups = (n_blocks + GROUP_SIZE - 1) / GROUP_SIZE;
  found->n_groups_listed = 0;
  found->n_occupied = 0;
  for (size_t group = 0; group < found->n_groups; group++)
    {
      const uint64_t *blocks = found->blocks + group * GROUP_SIZE;
      size_t n = n_blocks - group * GROUP_SIZE;
      uint64_t occupied = 0;

      if (n >= GROUP_SIZE)
#pragma GCC unroll 16
        for (size_t i = 0; i < GROUP_SIZE; i += WIDTH / 8)
          occupied |= (uint64_t) find_nonzero_words (blocks + i) << i;
      else
        while (n-- > 0)
          occupied = 2 * occupied + (blocks[n] != 0);
      found->groups[group] = occupied;
      found->n_occupied += __builtin_popcountll (occupied);
    }
}

/* The stretch ends at BLOCK_SIZE or later. Blocks are aligned for the first probe; a part of one at
 * either end is tested by loads that overlap its neighbour. */
INLINE void
run_filter (const Filter *filter, Stretch stretch, Candidates *found)
{
  size_t last = stretch.to - BLOCK_SIZE;
  size_t n_before =
      stretch.from <= last ? (uintptr_t) (filter->texts[0] + stretch.from) % BLOCK_SIZE : 0;
  size_t origin = stretch.from - n_before;
  size_t n_whole = (stretch.to - origin) / BLOCK_SIZE;
  size_t n_after = (stretch.to - origin) % BLOCK_SIZE;

  if (n_before > 0)
    {
      test_block (filter, stretch.from, found->blocks);
      found->blocks[0] <<= n_before;
    }
#pragma GCC unroll DENSE_BLOCKS_PER_TURN
  for (size_t block = n_before > 0; block < n_whole; block++)
    {
      size_t start = origin + block * BLOCK_SIZE;

      __builtin_prefetch (filter->texts[0] + start + PREFETCH_DISTANCE);
      test_block (filter, start, &found->blocks[block]);
    }
  if (n_after > 0)
    {
      test_block (filter, last, &found->blocks[n_whole]);
      found->blocks[n_whole] >>= BLOCK_SIZE - n_after;
    }
  finish (found, origin, stretch.to);
}

INLINE void
set_probes (Filter *filter, const Probes *probes, const uint8_t *text)
{
#pragma GCC unroll 8
  for (unsigned i = 0; i < filter->n; i++)
    {
      filter->texts[i] = text + probes->offsets[i];
      filter->first[i] = splat (probes->bytes[i]);
      filter->second[i] = splat (probes->free_bits[i]);
    }
}

static bool
has_free_bits (const Probes *probes)
{
  unsigned free_bits = 0;

  for (unsigned i = 0; i < probes->n; i++)
    free_bits |= probes->free_bits[i];
  return free_bits != 0;
}

/* Compiles the statement once for each number and kind of probes, with `filter` set to them. */
#define FOR_PROBES(n_probes, kind_of_probes, statement)                                            \
  case 2 * (n_probes) + (kind_of_probes):                                                          \
    {                                                                                              \
      Filter filter;                                                                               \
                                                                                                   \
      filter.n = (n_probes);                                                                       \
      filter.kind = (kind_of_probes);                                                              \
      set_probes (&filter, probes, text);                                                          \
      statement;                                                                                   \
    }                                                                                              \
    break;
#define FOR_EITHER_KIND(n, statement)                                                              \
  FOR_PROBES (n, EXACT, statement) FOR_PROBES (n, WITH_FREE_BITS, statement)
#define WITH_FILTER(statement)                                                                     \
  switch (2 * probes->n + has_free_bits (probes))                                                  \
    {                                                                                              \
      FOR_EITHER_KIND (1, statement)                                                               \
      FOR_EITHER_KIND (2, statement)                                                               \
      FOR_EITHER_KIND (3, statement)                                                               \
      FOR_EITHER_KIND (4, statement)                                                               \
      FOR_EITHER_KIND (5, statement)                                                               \
      FOR_EITHER_KIND (6, statement)                                                               \
      FOR_EITHER_KIND (7, statement)                                                               \
      FOR_EITHER_KIND (MAX_PROBES, statement)                                                      \
    default:                                                                                       \
      __builtin_trap ();                                                                           \
    }

static TARGET size_t
list_sparse (const Probes *probes, Stretch *stretch, size_t *starts, size_t room)
{
  const uint8_t *text = stretch->text;
  size_t n = 0;

  WITH_FILTER (n = run_sparse (&filter, stretch, starts, room));
  return n;
}

static TARGET void
find_probes (const Probes *probes, Stretch stretch, Candidates *found)
{
  const uint8_t *text = stretch.text;
  uint64_t bits = 0;

  if (stretch.to >= BLOCK_SIZE)
    {
      WITH_FILTER (run_filter (&filter, stretch, found));
      return;
    }

  for (size_t start = stretch.from; start < stretch.to; start++)
    {
      unsigned differences = 0;

      for (unsigned i = 0; i < probes->n; i++)
        differences |= (text[start + probes->offsets[i]] | probes->free_bits[i]) ^ probes->bytes[i];
      bits |= (uint64_t) (differences == 0) << start;
    }
  found->blocks[0] = bits;
  finish (found, 0, stretch.to);
}

static TARGET void
find_nibbles_bytewise (const NibbleProbes *probes, Stretch stretch, Candidates *found)
{
  for (size_t start = stretch.from; start < stretch.to; start += BLOCK_SIZE)
    {
      uint64_t bits = 0;

      for (size_t lane = 0; lane < BLOCK_SIZE && start + lane < stretch.to; lane++)
        {
          unsigned buckets = UINT8_MAX;

          for (unsigned i = 0; i < probes->n; i++)
            {
              unsigned byte = stretch.text[start + lane + probes->offsets[i]];

              buckets &= probes->low[i][byte & 15];
              buckets &= i < probes->n_whole ? probes->high[i][byte >> 4] : UINT8_MAX;
            }
          bits |= (uint64_t) (buckets != 0) << lane;
        }
      found->blocks[(start - stretch.from) / BLOCK_SIZE] = bits;
    }
  finish (found, stretch.from, stretch.to);
}

#if HAS_LOOK_UP
INLINE void
run_nibbles (
    const NibbleProbes *probes, unsigned n_whole, unsigned n, Stretch stretch, Candidates *found)
{
  Filter filter;

  filter.n = n;
  filter.n_whole = n_whole;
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

INLINE void
run_any_nibbles (const NibbleProbes *probes, unsigned n_whole, Stretch stretch, Candidates *found)
{
  if (n_whole == 1 && probes->n == 1)
    run_nibbles (probes, n_whole, 1, stretch, found);
  else if (n_whole >= 1 && n_whole <= 2 && probes->n == 2)
    run_nibbles (probes, n_whole, 2, stretch, found);
  else if (probes->n == 3)
    run_nibbles (probes, n_whole, 3, stretch, found);
  else if (probes->n == 4)
    run_nibbles (probes, n_whole, 4, stretch, found);
  else
    run_nibbles (probes, n_whole, MAX_NIBBLE_PROBES, stretch, found);
}

static TARGET void
find_nibbles (const NibbleProbes *probes, Stretch stretch, Candidates *found)
{
  if (stretch.to < BLOCK_SIZE)
    find_nibbles_bytewise (probes, stretch, found);
  else if (probes->n_whole == 0)
    run_any_nibbles (probes, 0, stretch, found);
  else if (probes->n_whole == 1)
    run_any_nibbles (probes, 1, stretch, found);
  else if (probes->n_whole == 2)
    run_any_nibbles (probes, 2, stretch, found);
  else
    run_any_nibbles (probes, MAX_WHOLE_PROBES, stretch, found);
}
#else
#define find_nibbles find_nibbles_bytewise
#endif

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

/* Lists the next group, or as much of it as starts at or before `last`. Returns the new end. */
INLINE size_t *
list_group (Candidates *found, unsigned at_once, size_t *starts, const size_t *last)
{
  size_t group = found->n_groups_listed;
  const uint64_t *blocks = found->blocks + group * GROUP_SIZE;
  size_t origin = found->origin + group * GROUP_SIZE * BLOCK_SIZE;
  uint64_t occupied = found->groups[group];
  size_t block = lowest_bit (occupied) % GROUP_SIZE;
  uint64_t bits = blocks[block];

  while (occupied != 0 && starts <= last)
    {
      size_t start = origin + block * BLOCK_SIZE;
      size_t *end = starts + __builtin_popcountll (bits);
      uint64_t left = bits;

      /* The next block is loaded before this one's stores, so as not to wait for them. */
      occupied &= occupied - 1;
      block = lowest_bit (occupied) % GROUP_SIZE;
      bits = blocks[block];

      left = write_starts (starts, at_once, left, start);
      for (starts += at_once; left != 0; starts += 4)
        left = write_starts (starts, 4, left, start);
      starts = end;
    }
  found->groups[group] = occupied;
  found->n_groups_listed += occupied == 0;
  return starts;
}

INLINE size_t
list_by (Candidates *found, unsigned at_once, size_t *starts, size_t room)
{
  const size_t *last = starts + room - LIST_ROOM;
  size_t *end = starts;

  while (candidates_remain (found) && end <= last)
    end = list_group (found, at_once, end, last);
  return end - starts;
}

/* The share of blocks that have a candidate tells how many each is likely to have. */
static TARGET size_t
list (Candidates *found, size_t *starts, size_t room)
{
  if (found->n_occupied * 8 <= found->n_blocks)
    return list_by (found, 1, starts, room);
  if (found->n_occupied * 8 <= found->n_blocks * 3)
    return list_by (found, 2, starts, room);
  if (found->n_occupied * 8 <= found->n_blocks * 7)
    return list_by (found, 4, starts, room);
  return list_by (found, 8, starts, room);
}

static TARGET size_t
count (const Candidates *found)
{
  size_t n = 0;

  for (size_t i = 0; i < found->n_blocks; i++)
    n += __builtin_popcountll (found->blocks[i]);
  return n;
}

#define DEFINE_KERNEL(name, probe_cost, nibble_probe_cost)                                         \
  const Kernel kernel_##name = { #name,       probe_cost,   nibble_probe_cost,                     \
                                 find_probes, find_nibbles, list_sparse,                           \
                                 list,        count }
