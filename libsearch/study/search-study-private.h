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
  gboolean uses_options;
};

/* Bindings can construct a study with nothing. */
gboolean search_study_check (SearchStudy *self, GError **error);

/* Those added, or else every strategy of the kind that the query needs; with no query, those that
 * search for bytes. NULL if there is none, or one that was added is of another kind. */
GPtrArray *
search_study_list_contenders (SearchStudy *self, const SearchQuery *query, GError **error);

/* A query for the same patterns and no strategy, checked. Unless it keeps the options, it is for
 * the exact, overlapping matches. */
SearchQuery *
search_study_copy_patterns (const SearchQuery *query, gboolean keeps_options, GError **error);

/* Such as “word”, or "3 patterns". */
char *search_study_describe_patterns (const SearchQuery *query);

/* Such as "ignoring case, whole words"; empty if none is worth a mention. */
char *search_study_describe_options (const SearchQuery *query);
