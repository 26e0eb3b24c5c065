#include "config.h"

#include "search-gtk-format.h"

/**
 * search_gtk_format_count:
 * @count: a number
 *
 * Writes a number as the bar does, with the locale's separator between thousands.
 *
 * Returns: (transfer full): the number, in UTF-8
 */
char *
search_gtk_format_count (guint64 count)
{
  g_autofree char *local = g_strdup_printf ("%'" G_GUINT64_FORMAT, count);
  char *utf8 = g_locale_to_utf8 (local, -1, NULL, NULL, NULL);

  return utf8 != NULL ? utf8 : g_strdup_printf ("%" G_GUINT64_FORMAT, count);
}

/**
 * search_gtk_format_duration:
 * @nanoseconds: a length of time
 *
 * Writes a time as the bar does: to three figures or so, in a unit that suits.
 *
 * Returns: (transfer full): the time and its unit
 */
char *
search_gtk_format_duration (guint64 nanoseconds)
{
  static const char *const units[] = { "ns", "µs", "ms", "s" };
  double value = nanoseconds;
  gsize unit = 0;

  for (; value >= 999.5 && unit + 1 < G_N_ELEMENTS (units); unit++)
    value /= 1000;
  return g_strdup_printf ("%.*f %s", unit == 0 || value >= 99.95 ? 0 : 1, value, units[unit]);
}
