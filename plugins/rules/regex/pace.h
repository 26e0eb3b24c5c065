/* PCRE2's match limit bounds each attempt, but not their sum. So it is given a slice of starting
 * positions at a time, and the clock is read between slices. */
#pragma once

#include <glib.h>

#define DEFAULT_MATCH_LIMIT 10000000

typedef struct
{
  gsize slice_length;
  gsize slice_end;
  gint64 slice_start_time;

  gint64 first_slow_time; /* On the thread's own clock; negative while no slice has been slow. */
  double patience;
} Pace;

void pace_init (Pace *self, gsize position, guint32 match_limit, gsize n_expressions);

/* Starts the next slice at `position`. Returns FALSE if the last one was slow. */
gboolean pace_end_slice (Pace *self, gsize position);

/* After a slow slice: fails if the scan has taken too long for the bytes that it has passed. */
gboolean pace_check (Pace *self, gsize n_passed, GError **error);
