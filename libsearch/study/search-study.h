#pragma once

#include <libsearch/match/search-query.h>
#include <libsearch/strategy/search-registry.h>
#include <libsearch/study/search-report.h>
#include <libsearch/text/search-text.h>

G_BEGIN_DECLS

/**
 * SearchStudyProgressFunc:
 * @fraction: how much of the work is done, from 0 to 1
 * @label: the strategy now being measured
 * @user_data: (closure): what was passed with the function
 *
 * Hears how a study is going, on the thread that runs it.
 */
typedef void (*SearchStudyProgressFunc) (double fraction, const char *label, gpointer user_data);

#define SEARCH_TYPE_STUDY (search_study_get_type ())

SEARCH_API
G_DECLARE_FINAL_TYPE (SearchStudy, search_study, SEARCH, STUDY, GObject)

SEARCH_API SearchStudy *search_study_new (SearchText *text, SearchRegistry *registry);

SEARCH_API gboolean search_study_add_strategy (SearchStudy *self,
                                               const char *id,
                                               const char *const *settings,
                                               GError **error);
SEARCH_API void search_study_set_repeat (SearchStudy *self, guint n_runs);
SEARCH_API void search_study_set_uses_options (SearchStudy *self, gboolean uses_options);

SEARCH_API SearchReport *search_study_compare (SearchStudy *self,
                                               const SearchQuery *query,
                                               SearchStudyProgressFunc progress,
                                               gpointer user_data,
                                               GCancellable *cancellable,
                                               GError **error);
SEARCH_API SearchReport *search_study_sweep (SearchStudy *self,
                                             guint32 seed,
                                             SearchStudyProgressFunc progress,
                                             gpointer user_data,
                                             GCancellable *cancellable,
                                             GError **error);
SEARCH_API char *search_study_trace (SearchStudy *self,
                                     const SearchQuery *query,
                                     guint max_steps,
                                     GCancellable *cancellable,
                                     GError **error);

G_END_DECLS
