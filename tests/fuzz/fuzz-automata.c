/* The filter, the automaton and its groups find what PCRE2's plain interpreter does.
 * Input: the choices that make expressions, a text and a window size. */
#include "fuzz.h"

#include "tests/rules/differential.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  run_differential_case (data, size);
  return 0;
}
