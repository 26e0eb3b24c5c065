/* The strings that GLib keeps for the whole process: quarks, and the messages for errno. GLib locks
 * both tables, but ThreadSanitizer cannot see that lock, so threads come through this one. */
#include "config.h"

#include "search-tables-private.h"

#include <errno.h>
#include <gio/gio.h>
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

GQuark
search_get_quark (const char *name)
{
  GQuark quark;

  pthread_mutex_lock (&lock);
  quark = g_quark_from_string (name);
  pthread_mutex_unlock (&lock);
  return quark;
}

gboolean
search_set_errno (GError **error)
{
  int code = errno;

  pthread_mutex_lock (&lock);
  g_set_error_literal (error, G_IO_ERROR, g_io_error_from_errno (code), g_strerror (code));
  pthread_mutex_unlock (&lock);
  return FALSE;
}
