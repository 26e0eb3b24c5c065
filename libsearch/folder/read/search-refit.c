#include "config.h"

#include "search-refit-private.h"

#include <pthread.h>
#include <string.h>

/* A sample is this many stretches, evenly spread over a period of the text. */
#define N_STRETCHES 256
#define STRETCH_LENGTH 64

/* Planning takes about as long as searching a megabyte. */
#define FIRST_PERIOD (2 << 20)
#define LONGEST_PERIOD (32 << 20)

/* More make large tables, which depend little on the text. */
#define MAX_PATTERNS 64

/* Plugins are told of threads that scan at once, but not of threads that prepare at once. */
static pthread_mutex_t planning = PTHREAD_MUTEX_INITIALIZER;

struct _SearchRefit
{
  SearchMatcher *matcher;
  SearchRegistry *registry;
  guint64 period;
  guint64 n_unsampled;
  guint n_stretches;
  guint8 sample[N_STRETCHES][STRETCH_LENGTH];
};

SearchRefit *
search_refit_new (SearchMatcher *first, SearchRegistry *registry)
{
  SearchRefit *self;

  if (search_query_get_n_patterns (search_matcher_get_query (first)) > MAX_PATTERNS)
    return NULL;
  self = g_new0 (SearchRefit, 1);
  self->matcher = g_object_ref (first);
  self->registry = registry;
  self->period = FIRST_PERIOD;
  return self;
}

void
search_refit_free (SearchRefit *self)
{
  g_object_unref (self->matcher);
  g_free (self);
}

void
search_refit_show (SearchRefit *self, const guint8 *bytes, gsize length, guint64 size)
{
  guint64 spacing = self->period / N_STRETCHES;
  gsize n;

  self->n_unsampled += size;
  if (self->n_unsampled < spacing || length < STRETCH_LENGTH)
    return;
  n = MIN (MIN (self->n_unsampled / spacing, length / STRETCH_LENGTH),
           N_STRETCHES - self->n_stretches);
  self->n_unsampled %= spacing;
  for (gsize i = 1; i <= n; i++)
    memcpy (self->sample[self->n_stretches++], bytes + (length - STRETCH_LENGTH) / (n + 1) * i,
            STRETCH_LENGTH);
}

SearchMatcher *
search_refit_get_matcher (SearchRefit *self)
{
  if (self->n_stretches < N_STRETCHES)
    return self->matcher;

  g_autoptr (GBytes) bytes = g_bytes_new_static (self->sample, sizeof self->sample);
  g_autoptr (SearchText) sample = search_text_new (bytes);
  g_autoptr (SearchMatcher) fitted = NULL;

  pthread_mutex_lock (&planning);
  fitted =
      search_matcher_new (search_matcher_get_query (self->matcher), sample, self->registry, NULL);
  pthread_mutex_unlock (&planning);
  if (fitted != NULL)
    g_set_object (&self->matcher, fitted);
  self->period = MIN (4 * self->period, LONGEST_PERIOD);
  self->n_stretches = 0;
  return self->matcher;
}
