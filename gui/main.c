#include "config.h"

#include <glib/gi18n.h>

#include "editor-application.h"
#include "editor-environment.h"

int
main (int argc, char **argv)
{
  g_autoptr (GApplication) application = NULL;

  editor_set_up_translations ();
  g_set_application_name (_ ("Search Editor"));

  application = editor_application_new ();
  return g_application_run (application, argc, argv);
}
