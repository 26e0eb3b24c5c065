/* uchardet brings the C++ runtime with it, which would slow the start of every search. So it is
 * not linked, and is loaded for the first file that needs it. */
#include "config.h"

#include "../search-encoding-private.h"
#include "search-uchardet-private.h"

#ifdef HAVE_UCHARDET

#include <gmodule.h>
#include <pthread.h>
#include <uchardet.h>

#define LIBRARY "libuchardet.so.0"

#define FUNCTIONS(X) X (new) X (handle_data) X (data_end) X (get_charset) X (delete)
#define DECLARE(name) __typeof__ (&uchardet_##name) (name);
#define FIND(name) &&g_module_symbol (module, "uchardet_" #name, (gpointer *) &uchardet.name)

static struct
{
  FUNCTIONS (DECLARE)
  gboolean is_loaded;
} uchardet;

static void
load (void)
{
  GModule *module = g_module_open (LIBRARY, G_MODULE_BIND_LAZY | G_MODULE_BIND_LOCAL);

  uchardet.is_loaded = module != NULL FUNCTIONS (FIND);
}

const char *
search_uchardet_ask (const GString *bytes)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  const char *name = NULL;
  uchardet_t detector;

  pthread_once (&once, load);
  if (!uchardet.is_loaded)
    return NULL;
  detector = uchardet.new();
  if (uchardet.handle_data (detector, bytes->str, bytes->len) == 0)
    {
      uchardet.data_end (detector);
      name = search_encoding_normalize (uchardet.get_charset (detector));
    }
  uchardet.delete(detector);
  return name != NULL && *name != '\0' ? name : NULL;
}

#else

const char *
search_uchardet_ask (const GString *bytes)
{
  return NULL;
}

#endif
