#include "config.h"

#include "pace.h"

#include <glib/gi18n-lib.h>
#include <libsearch/search-plugin.h>
#include <time.h>

/* At the longest, a call's fixed cost no longer shows. */
#define SHORTEST_SLICE 16
#define LONGEST_SLICE 2048
#define SLICE_GROWTH 8
#define SLOW_MICROSECONDS 1000

/* Thousands of times what an ordinary expression takes. */
#define GRACE_MICROSECONDS 3e6
#define MICROSECONDS_PER_BYTE 20.0
#define EXPRESSIONS_PER_ALLOWANCE 100.0

/* Unlike the wall clock, this does not run while other programs have the processor. */
static gint64
get_thread_time (void)
{
  struct timespec now = { 0 };

  clock_gettime (CLOCK_THREAD_CPUTIME_ID, &now);
  return (gint64) now.tv_sec * G_USEC_PER_SEC + now.tv_nsec / 1000;
}

void
pace_init (Pace *self, gsize position, guint32 match_limit, gsize n_expressions)
{
  *self = (Pace){
    .slice_length = SHORTEST_SLICE,
    .slice_end = position + SHORTEST_SLICE,
    .slice_start_time = g_get_monotonic_time (),
    .first_slow_time = -1,
    .patience = MAX (1, (double) match_limit / DEFAULT_MATCH_LIMIT) *
                MAX (1, n_expressions / EXPRESSIONS_PER_ALLOWANCE),
  };
}

gboolean
pace_end_slice (Pace *self, gsize position)
{
  gint64 now = g_get_monotonic_time ();
  gboolean was_quick = now - self->slice_start_time < SLOW_MICROSECONDS;

  self->slice_length = was_quick ? MIN (self->slice_length * SLICE_GROWTH, LONGEST_SLICE)
                                 : MAX (self->slice_length / SLICE_GROWTH, SHORTEST_SLICE);
  self->slice_end = position + self->slice_length;
  self->slice_start_time = now;
  return was_quick;
}

gboolean
pace_check (Pace *self, gsize n_passed, GError **error)
{
  gint64 now = get_thread_time ();

  if (self->first_slow_time < 0)
    self->first_slow_time = now;
  if (now - self->first_slow_time <
      self->patience * (GRACE_MICROSECONDS + MICROSECONDS_PER_BYTE * n_passed))
    return TRUE;

  g_set_error_literal (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT,
                       _ ("The regular expression is too slow on this text: it passed the time "
                          "limit, which a higher match-limit raises"));
  return FALSE;
}
