/* Turns a clue into the few tests that a vector kernel makes at every place in the text. */
#pragma once

#include "../../vector/kernel.h"
#include "clue.h"

/* Offsets count from the first byte of a trace. */
typedef struct
{
  gboolean uses_nibbles;
  Probes bytes;
  guint n_spare; /* How many more byte probes follow those in use, best first. */
  NibbleProbes nibbles;
  double cost; /* In nanoseconds for each byte, with the checking of what gets through. */
} Sieve;

void sieve_init (Sieve *self,
                 const Traces *traces,
                 const Odds *odds,
                 const Kernel *kernel,
                 const SearchPluginRequest *request);

/* Puts a spare probe to use, if so many candidates failing among these starts cost more. */
gboolean sieve_learn (Sieve *self, const Kernel *kernel, gsize n_failed, gsize n_starts);

void sieve_run (const Sieve *self, const Kernel *kernel, Stretch stretch, Candidates *found);
