/* What the trials of both kinds of plugin work with. */
#pragma once

#include <glib.h>

/* Written as the trial goes, so that it still tells something after a crash. */
typedef struct
{
  char settings[256];
  char activity[256]; /* Such as "in count()". */
  char fault[2048];

  /* With own rules: how many cases had a match, and how many a reference judged. */
  guint n_matched;
  guint n_judged;
} SearchTrialLog;

/* Memory between two pages that nothing may touch. */
typedef struct
{
  guint8 *start;
  guint8 *end;
} SearchFenced;

static inline void
search_trial_log_announce (SearchTrialLog *self, const char *activity)
{
  g_strlcpy (self->activity, activity, sizeof self->activity);
}

static inline gboolean
search_trial_log_has_failed (const SearchTrialLog *self)
{
  return self->fault[0] != '\0';
}

/* The first fault is the one that is kept. NULL is none. */
static inline void
search_trial_log_fail (SearchTrialLog *self, const char *fault)
{
  if (fault != NULL && !search_trial_log_has_failed (self))
    g_strlcpy (self->fault, fault, sizeof self->fault);
}
