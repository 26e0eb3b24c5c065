/* The list of matches by PCRE2's plain interpreter, tried at one place after another with none of
 * its shortcuts, and the same list by each of our ways. A list is text, with every group. */
#pragma once

#define PCRE2_CODE_UNIT_WIDTH 8

#include <libsearch/libsearch.h>
#include <pcre2.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_code, pcre2_code_free)

/* The interpreter is shown this in place of each stray byte. */
#define STRAY_STAND_IN "\x01"

/* An expression that ends in this callout keeps to the range, and to the word rule if asked. */
#define END_CALLOUT "(?C1)"

typedef struct
{
  const char *text;
  gsize length;
  SearchRange range;
  SearchOptions options;
} Subject;

pcre2_code *interpreter_compile (const char *source, SearchOptions options);

/* NULL if it gave up. */
char *interpreter_list (pcre2_code *const *codes, guint n_codes, const Subject *subject);

/* Checks the matcher from memory, in parts and, if the range is the whole, from a stream; and its
 * count, and what it says a text must hold. PCRE2 may give up at its limits. */
void assert_same_list (SearchMatcher *matcher, const Subject *subject, const char *expected);
