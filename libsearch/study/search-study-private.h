#pragma once

#include "search-study.h"

/* A strategy with some settings. */
typedef struct
{
  char *id;
  GStrv settings;
  char *label;
} SearchContender;

struct _SearchStudy
{
  GObject parent_instance;

  SearchText *text; /* In one piece, as plugins take it. */
  SearchRegistry *registry;
  GPtrArray *contenders;
  guint n_runs; /* 0 until it is set. */
};

/* Those added, or else every strategy that searches for bytes. NULL if there is none. */
GPtrArray *search_study_list_contenders (SearchStudy *self, GError **error);

/* A query for the exact, overlapping matches of the same patterns, checked. */
SearchQuery *search_study_copy_patterns (const SearchQuery *query, GError **error);

/* Such as “word”, or "3 patterns". */
char *search_study_describe_patterns (const SearchQuery *query);
