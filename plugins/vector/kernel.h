/* The vector kernels: filters that say at which starts a pattern may stand, 64 starts at a time.
 *
 * They use nothing but the C library, so that they can be tested on other processors.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BLOCK_SIZE 64

/* With more, the probes no longer fit AVX2's registers, and even two symbols rarely need them. */
#define MAX_PROBES 8
#define MAX_NIBBLE_PROBES 5
#define MAX_WHOLE_PROBES 3
#define LEAST_HALF_PROBES 3

/* s is a candidate if (text[s + offsets[i]] | free_bits[i]) == bytes[i] for every probe. */
typedef struct
{
  unsigned n;
  size_t offsets[MAX_PROBES];
  uint8_t bytes[MAX_PROBES];
  uint8_t free_bits[MAX_PROBES];
} Probes;

/* s is a candidate if some bit is set in the entries for both halves of text[s + offsets[i]], for
 * every probe. Only the first `n_whole` look at the high half: without it a probe costs a third, and
 * still tells most letters apart. */
typedef struct
{
  unsigned n;
  unsigned n_whole; /* At least 1 if there are fewer than LEAST_HALF_PROBES. */
  size_t offsets[MAX_NIBBLE_PROBES];
  uint8_t low[MAX_NIBBLE_PROBES][16];
  uint8_t high[MAX_NIBBLE_PROBES][16];
} NibbleProbes;

/* The starts of one call to a filter. It reads only what starts from 0 up to `to` would. */
typedef struct
{
  const uint8_t *text;
  size_t from;
  size_t to;
  bool is_cached; /* A hint. */
} Stretch;

/* Long enough to hide the cost of a call, short enough to be in cache when it is verified. */
#define MAX_STRETCH ((size_t) 16 << 10)

/* A stretch that starts inside a block spills into one more. */
#define MAX_BLOCKS (MAX_STRETCH / BLOCK_SIZE + 1)
#define GROUP_SIZE 64
#define GROUP_LENGTH ((size_t) GROUP_SIZE * BLOCK_SIZE)

typedef struct
{
  /* Bit i of block b stands for the start at origin + b * BLOCK_SIZE + i, modulo SIZE_MAX + 1. */
  uint64_t blocks[MAX_BLOCKS];
  size_t origin;
  size_t n_blocks;

  /* Bit b of group g is set while block g * GROUP_SIZE + b has candidates to list. */
  uint64_t groups[MAX_BLOCKS / GROUP_SIZE + 1];
  size_t n_groups;
  size_t n_groups_listed;
  size_t n_occupied;
} Candidates;

static inline bool
candidates_remain (const Candidates *found)
{
  return found->n_groups_listed < found->n_groups;
}

/* The least room that list() needs. */
#define LIST_ROOM ((size_t) 2 * BLOCK_SIZE)

typedef struct
{
  const char *name;

  /* Nanoseconds for each byte of text and each probe, as measured with AVX2 and scaled by width. */
  double probe_cost;
  double nibble_probe_cost; /* For a whole one. */

  void (*find_probes) (const Probes *probes, Stretch stretch, Candidates *found);
  void (*find_nibbles) (const NibbleProbes *probes, Stretch stretch, Candidates *found);

  /* Quicker where few blocks have a candidate, and takes a stretch of any length. It writes their
   * starts, returns how many, and moves `stretch->from` to where it stopped: after the last whole
   * group, or at the end of the room. The first probe is best aligned to a block at `from`. */
  size_t (*list_sparse) (const Probes *probes, Stretch *stretch, size_t *starts, size_t room);

  /* Writes the next candidates' starts, and returns how many. It may scribble on all the room. */
  size_t (*list) (Candidates *found, size_t *starts, size_t room);
  size_t (*count) (const Candidates *found);
} Kernel;

/* For a kernel's own functions. With a sanitizer's checks in every inlined copy, a kernel would
 * take minutes to compile. */
#ifdef KERNEL_SANITIZED
#define INLINE static __attribute__ ((noinline, unused)) TARGET
#else
#define INLINE static inline __attribute__ ((always_inline)) TARGET
#endif

/* Each exists only where the processor family has it. */
extern const Kernel kernel_scalar;
extern const Kernel kernel_sse2;
extern const Kernel kernel_avx2;
extern const Kernel kernel_avx512;
extern const Kernel kernel_neon;

/* The widest kernel that this processor runs, up to the one that `cap` names. NULL is no cap. */
const Kernel *kernel_choose (const char *cap);

/* The same, capped by SEARCH_SIMD. */
const Kernel *kernel_get (void);
