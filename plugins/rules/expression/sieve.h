/* Turns a clue into the few tests that a vector kernel makes at every place in the text. */
#pragma once

#include "../../vector/kernel.h"
#include "clue.h"

/* Offsets count from the first byte of a trace. */
typedef struct
{
  gboolean uses_nibbles;
  Probes bytes;
  NibbleProbes nibbles;
  double cost; /* In nanoseconds for each byte, with the checking of what gets through. */
} Sieve;

void sieve_init (Sieve *self,
                 const Traces *traces,
                 const Odds *odds,
                 const Kernel *kernel,
                 const SearchPluginRequest *request);

void sieve_run (const Sieve *self, const Kernel *kernel, Stretch stretch, Candidates *found);
