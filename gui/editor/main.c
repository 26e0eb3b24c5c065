#include "config.h"

#include <glib/gi18n.h>
#include <locale.h>

#include "editor-application.h"

int
main (int argc, char **argv)
{
  g_autoptr (GApplication) application = NULL;

  setlocale (LC_ALL, "");
  textdomain (GETTEXT_PACKAGE);
  g_set_application_name (_ ("Search Editor"));

  application = editor_application_new ();
  return g_application_run (application, argc, argv);
}
