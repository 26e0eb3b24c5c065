#pragma once

#include <glib.h>

/* Makes expressions, a text, frequencies and a window size from any bytes, and holds the filter,
 * the automaton, PCRE2's JIT and their groups against PCRE2's interpreter. Returns the id of the
 * strategy that the planner chose, or NULL if there was nothing to compare. */
const char *run_differential_case (const guint8 *choices, gsize n_choices);
