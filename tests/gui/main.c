#include "driver.h"

/* Any warning fails the test, but those about the session bus that a bare X server lacks. */
static GLogWriterOutput
write_log (GLogLevelFlags level, const GLogField *fields, gsize n_fields, gpointer user_data)
{
  g_autofree char *line = g_log_writer_format_fields (level, fields, n_fields, FALSE);

  if (strstr (line, "session bus") != NULL)
    return G_LOG_WRITER_HANDLED;
  return g_log_writer_default (level, fields, n_fields, user_data);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_log_set_writer_func (write_log, NULL, NULL);
  driver_start ();

  add_finder_tests ();
  add_find_tests ();
  add_bar_tests ();
  add_pixel_tests ();
  add_replace_tests ();
  add_file_tests ();
  add_encoding_tests ();
  add_recovery_tests ();
  add_folder_tests ();
  add_tab_tests ();
  add_window_tests ();
  return g_test_run ();
}
