/* Choosing where Teddy looks, and which patterns share a bucket. */
#pragma once

#include "fast.h"
#include "plugins/vector/kernel.h"

/* With more, the buckets are so full that the filter lets most of a text through. */
#define TEDDY_MAX_PATTERNS 128

/* Each candidate is checked at this many offsets before any branch depends on it. */
#define TEDDY_N_CHECKS 6

/* Sets the offsets for the checks too; they start as 0. Returns the expected nanoseconds a byte. */
double teddy_choose_probes (NibbleProbes *chosen,
                            gsize *offsets,
                            const SearchPluginRequest *request,
                            const Kernel *kernel);
