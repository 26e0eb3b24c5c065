/* Binds the text domain as the library loads, so that any program that embeds it is translated. */

#include "config.h"

#include <dlfcn.h>
#include <glib/gi18n-lib.h>

/* A catalogue that is always built, by which the folder of them all is known. */
#define LANDMARK "pt_BR/LC_MESSAGES/" GETTEXT_PACKAGE ".mo"

/* From the library's own folder: in a build tree, and in an installation wherever it is put. */
static char *
find_catalogues (void)
{
  static const char *const places[] = { "../po", "../share/locale", "../../share/locale" };
  g_autofree char *library_folder = NULL;
  Dl_info library;

  if (dladdr (places, &library) == 0 || library.dli_fname == NULL)
    return NULL;

  library_folder = g_path_get_dirname (library.dli_fname);
  for (gsize i = 0; i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *landmark = g_build_filename (library_folder, places[i], LANDMARK, NULL);

      if (g_file_test (landmark, G_FILE_TEST_EXISTS))
        return g_build_filename (library_folder, places[i], NULL);
    }
  return NULL;
}

__attribute__ ((constructor)) static void
bind_text_domain (void)
{
  g_autofree char *folder = find_catalogues ();

  bindtextdomain (GETTEXT_PACKAGE, folder != NULL ? folder : LOCALE_DIR);
  bind_textdomain_codeset (GETTEXT_PACKAGE, "UTF-8");
}
