#include "stopwatch.h"

double longest_stall;
static gint64 awake_since;

double
ms_since (gint64 start)
{
  return (g_get_monotonic_time () - start) / 1000.0;
}

/* A stall is the time between two of the main loop's looks for input. */
static int
timed_poll (GPollFD *descriptors, guint n_descriptors, int timeout)
{
  int result;

  longest_stall = MAX (longest_stall, ms_since (awake_since));
  result = g_poll (descriptors, n_descriptors, timeout);
  awake_since = g_get_monotonic_time ();
  return result;
}

void
forget_stalls (void)
{
  longest_stall = 0;
  awake_since = g_get_monotonic_time ();
}

static int
compare_times (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

double
median (double *times, gsize n_times)
{
  qsort (times, n_times, sizeof *times, compare_times);
  return times[n_times / 2];
}

GtkAdjustment *
find_list_adjustment (void)
{
  g_autoptr (GPtrArray) widgets = list_widgets ();

  for (guint i = 0; i < widgets->len; i++)
    if (GTK_IS_LIST_VIEW (widgets->pdata[i]))
      return gtk_scrollable_get_vadjustment (widgets->pdata[i]);
  return NULL;
}

void
stopwatch_start (void)
{
  /* Keeps the user's own settings and drafts out of it. */
  g_setenv ("GSETTINGS_BACKEND", "memory", TRUE);
  g_setenv ("GSETTINGS_SCHEMA_DIR", SCHEMA_DIR, TRUE);
  g_setenv ("XDG_STATE_HOME", STATE_DIR, TRUE);
  g_setenv ("GSK_RENDERER", "cairo", FALSE);
  g_setenv ("GTK_A11Y", "none", FALSE);
  driver_start ();
  g_main_context_set_poll_func (NULL, timed_poll);
}
