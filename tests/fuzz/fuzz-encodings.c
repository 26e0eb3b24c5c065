/* A file that is read and saved again has the same bytes, or else an error says why not.
 * Input: a byte that chooses the encoding, then the file. */
#include "fuzz.h"

#include <stdio.h>

static const char *const encodings[] = {
  NULL,       NULL,          NULL,       "none",         "UTF-8",      "UTF-16LE",
  "UTF-16BE", "UTF-32LE",    "UTF-32BE", "WINDOWS-1252", "ISO-8859-1", "SHIFT_JIS",
  "GB18030",  "ISO-2022-JP", "CP949",    "CP1258",       "UCS-2LE",    "EUC-JP",
};

static char *folder;
static char *path;

__attribute__ ((destructor)) static void
remove_folder (void)
{
  if (folder != NULL && (remove (path), remove (folder)) != 0)
    g_printerr ("Could not remove %s\n", folder);
}

static GFile *
write_file (GBytes *bytes)
{
  if (folder == NULL)
    {
      folder = g_dir_make_tmp ("fuzz-encodings-XXXXXX", NULL);
      path = g_build_filename (folder, "file", NULL);
    }
  /* Without its flags for safety, which are slow, this does not shorten an old file. */
  remove (path);
  g_assert_true (g_file_set_contents_full (path, g_bytes_get_data (bytes, NULL),
                                           g_bytes_get_size (bytes), G_FILE_SET_CONTENTS_NONE, 0600,
                                           NULL));
  return g_file_new_for_path (path);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  FuzzInput input = { data, size };
  const char *encoding = encodings[fuzz_take_byte (&input) % G_N_ELEMENTS (encodings)];
  g_autoptr (GBytes) original = fuzz_take_rest (&input);
  g_autoptr (GFile) location = write_file (original);
  g_autoptr (SearchFile) file = search_file_new (location);
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) decoded = search_file_load (file, encoding, G_MAXUINT64, NULL, &error);
  g_autoptr (SearchText) text = decoded != NULL ? search_text_new (decoded) : NULL;
  g_autoptr (GBytes) saved = NULL;

  if (text == NULL || !search_file_save (file, text, NULL, SEARCH_SAVE_NONE, NULL, &error))
    g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING);
  saved = g_file_load_bytes (location, NULL, NULL, NULL);
  g_assert_true (g_bytes_equal (saved, original));
  return 0;
}
