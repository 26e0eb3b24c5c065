/* Writes an expression for PCRE2, so that it treats LF, CRLF and CR alike, has our word characters,
 * and means the same to every version. It is to be compiled with MULTILINE and DOTALL. */
#pragma once

#include "../expression/syntax.h"

#define CALLOUT_START 251
#define CALLOUT_END 252
#define CALLOUT_POLL 253

typedef enum
{
  VARIANT_PLAIN = 0,
  VARIANT_GUARDED = 1 << 0, /* Calls out at both ends, so that a rule can make it backtrack. */
  VARIANT_POLLED =
      1 << 1, /* Calls out before each attempt and repeat, so that it can be stopped. */
  N_VARIANTS = 1 << 2,
} Variant;

GString *rewrite (const Expression *expression, Variant variant);

/* The offset in the pattern of what stands at this one in its rewriting. */
gsize rewrite_map_back (const Expression *expression, Variant variant, gsize offset);

/* The set of an expression that starts like .* or (\w+), or NULL. Where an attempt fails at one of
 * its members, so does one at the next character. That is not so for whole words. */
const Node *find_leading_run (const Expression *expression);
