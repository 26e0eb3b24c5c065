/* search-tool ring answers, or refuses with status 2. Input: its file. */
#include "fuzz.h"

#include "libsearch/tool/tool-commands.h"

#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  int file = memfd_create ("rings", 0);
  int saved_output = dup (STDOUT_FILENO);
  int nowhere = open ("/dev/null", O_WRONLY);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", file);
  char command[] = "ring";
  char *arguments[] = { command, path, NULL };
  int status;

  g_assert_cmpint (write (file, data, size), ==, size);
  fflush (stdout);
  dup2 (nowhere, STDOUT_FILENO);
  optind = 0;
  status = tool_ring (2, arguments);
  fflush (stdout);
  dup2 (saved_output, STDOUT_FILENO);
  g_assert_true (status == 0 || status == 2);

  close (nowhere);
  close (saved_output);
  close (file);
  return 0;
}
