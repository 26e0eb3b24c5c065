#pragma once

#include "../expression/filter.h"
#include "../expression/pcre2-api.h"
#include "rewrite.h"

typedef struct
{
  pcre2_code *code;
  gboolean has_jit;
} Program;

/* One pattern. */
typedef struct
{
  const Expression *expression;
  const Node *leading_run;
  gboolean may_be_empty;

  /* All but one are compiled by the rare scan that needs them, and then set atomically. */
  Program *variants[N_VARIANTS];
} Pattern;

/* A prepared search. */
typedef struct
{
  Syntax *syntax;
  Pattern *patterns;
  Variant usual_variant;
  Filter *filter;
  guint32 match_limit;

  gsize table_bytes;
  gsize look_behind;
  char *detail;
} Regex;

const Program *
pattern_get_program (Pattern *self, const Syntax *syntax, Variant variant, GError **error);
void pattern_clear (Pattern *self);

gboolean regex_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error);
