/* What the benchmarks of the window share. Times are in milliseconds. */
#pragma once

#include "driver.h"

extern double longest_stall;

/* Takes the place of driver_start(). */
void stopwatch_start (void);

void forget_stalls (void);
double ms_since (gint64 start);
double median (double *times, gsize n_times);
GtkAdjustment *find_list_adjustment (void);
