#pragma once

#define PCRE2_CODE_UNIT_WIDTH 8

#include <libsearch/search-plugin.h>
#include <pcre2.h>

#include "rewrite.h"

typedef struct
{
  pcre2_code *code;
  Variant variant;
  gboolean has_jit;
} Program;

/* One pattern. */
typedef struct
{
  Rewriting rewriting;
  Program program; /* Guarded if the search is for whole words. */
  guint n_groups;
  gboolean may_be_empty;
} Expression;

/* A prepared search. */
typedef struct
{
  Expression *expressions;
  gsize n_expressions;
  gboolean ignore_case;
  gboolean whole_word;
  guint32 match_limit;

  /* Where a name may stand for more than one number, as it may among several patterns, the names
   * are given to further groups, after the numbered ones. */
  guint n_numbered_groups;
  GPtrArray *group_names; /* One for each group, of either kind. */

  SearchPluginFacts facts;
} Regex;

gboolean program_compile (Program *self,
                          const Rewriting *rewriting,
                          gboolean ignore_case,
                          Variant variant,
                          GError **error);

guint32 program_get_number (const Program *self, guint32 what);

/* Checks the pattern as it was typed, so that an error points into that. */
gboolean expression_check (const SearchPluginPattern *pattern, GError **error);

char *describe_pcre2_error (int code);

gboolean regex_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error);
