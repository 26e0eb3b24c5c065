/* The sets that Unicode defines. */
#pragma once

#include "charset.h"

/* The next of the characters that differ only in case; following these leads round them all. */
typedef struct
{
  gunichar character;
  gunichar next;
} CaseLink;

/* A general category lasts from `first` to the next run. */
typedef struct
{
  guint32 first : 24;
  guint32 type : 8;
} CategoryRun;

#pragma GCC visibility push(hidden)

/* Generated from the core's own tables, so that words and case are the same for every search. */
extern const CharSet unicode_word;
extern const CharSet unicode_unspaced;
extern const CharSet unicode_digit;
extern const CharSet unicode_space;
extern const CaseLink unicode_case_links[];
extern const guint unicode_n_case_links;
extern const CategoryRun unicode_category_runs[];

extern const CharSet unicode_any;
extern const CharSet unicode_horizontal_space;
extern const CharSet unicode_vertical_space;
extern const CharSet unicode_line_end;
extern const CharSet unicode_not_line_end;
extern const CharSet unicode_cr;
extern const CharSet unicode_lf;

#pragma GCC visibility pop

gboolean unicode_has_other_case (gunichar character);

/* Adds the other cases of what the sorted array holds. */
void unicode_add_other_cases (GArray *ranges);

/* The set of a general category such as "Lu" or "L", or else NULL. Free it with g_array_unref(). */
GArray *unicode_list_category (const char *name);

/* The set of a member of a class such as \p{Greek}, which only PCRE2 has tables for. It is kept for
 * the life of the process. NULL with PCRE2's error code. */
const CharSet *unicode_ask_pcre2 (const char *member, int *code);
