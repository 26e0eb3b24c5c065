#include "contender.h"

gboolean
work_needs_unicode (const Work *work)
{
  if (work->options & SEARCH_OPTION_REGEX)
    return TRUE;
  for (guint i = 0; work->patterns[i] != NULL; i++)
    if ((work->options & SEARCH_OPTION_IGNORE_CASE) && !g_str_is_ascii (work->patterns[i]))
      return TRUE;
  return FALSE;
}

gpointer
refuse (GError **error, const char *reason)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, reason);
  return NULL;
}
