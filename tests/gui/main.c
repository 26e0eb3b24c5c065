#include "driver.h"

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);

  /* GTK warns about what a bare X server lacks, such as a session bus. */
  g_log_set_always_fatal (G_LOG_FATAL_MASK | G_LOG_LEVEL_CRITICAL);
  driver_start ();

  add_find_tests ();
  add_replace_tests ();
  add_file_tests ();
  add_recovery_tests ();
  add_window_tests ();
  return g_test_run ();
}
