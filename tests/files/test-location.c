#include <errno.h>
#include <libsearch/libsearch.h>
#include <sys/stat.h>
#include <unistd.h>

/* The kernel is the reference: the location is the file that it finds, or both fail alike. */
static void
check_against_kernel (const char *path, const char *folder)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GFile) location = search_locate (path, folder, &error);
  struct stat wanted, found;
  int code = stat (path, &wanted) == 0 ? 0 : errno;

  if (location == NULL)
    {
      g_assert_cmpint (code, !=, 0);
      g_assert_error (error, G_IO_ERROR, (int) g_io_error_from_errno (code));
      return;
    }
  g_assert_cmpint (stat (g_file_peek_path (location), &found) == 0 ? 0 : errno, ==, code);
  if (code == 0)
    g_assert_cmpuint (found.st_ino, ==, wanted.st_ino);
}

static void
test_as_the_shell_means_it (void)
{
  static const char *const parts[] = { "..", ".", "", "data", "proj", "home", "gone", "..data" };
  const gsize n = G_N_ELEMENTS (parts);
  g_autofree char *linked = g_build_filename (g_get_user_data_dir (), "home", "proj", NULL);

  g_assert_no_errno (g_mkdir_with_parents (g_get_user_data_dir (), 0700));
  g_assert_no_errno (chdir (g_get_user_data_dir ()));
  g_assert_no_errno (g_mkdir_with_parents ("real/proj", 0700));
  g_assert_no_errno (mkdir ("home", 0700));
  g_assert_no_errno (symlink ("../real/proj", "home/proj"));
  g_assert_true (g_file_set_contents ("home/data", "", 0, NULL));
  g_assert_true (g_file_set_contents ("real/data", "", 0, NULL));
  g_assert_no_errno (chdir (linked));
  g_setenv ("PWD", linked, TRUE);

  check_against_kernel ("", NULL);
  for (gsize i = 0; i < n * n * n * n; i++)
    {
      g_autofree char *path = g_strjoin ("/", "..", parts[i % n], parts[i / n % n],
                                         parts[i / n / n % n], parts[i / n / n / n], NULL);

      check_against_kernel (path, i % 3 == 0 ? linked : NULL);
    }

  g_autoptr (GFile) unsaved = search_locate ("new", NULL, NULL);

  g_assert_true (g_str_has_suffix (g_file_peek_path (unsaved), "/home/proj/new"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  g_test_add_func ("/location/as-the-shell-means-it", test_as_the_shell_means_it);
  return g_test_run ();
}
