#pragma once

#include <glib.h>

/* How many rounds a property test makes: `factor` times more with `-m thorough`. A sanitizer slows
 * each round fourfold, and looks for faults that the first rounds show as well as the last. */
static inline guint
count_rounds (guint quick, guint factor)
{
  if (g_test_thorough ())
    return quick * factor;
#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
  quick = (quick + 2) / 3;
#endif
#endif
  return quick;
}
