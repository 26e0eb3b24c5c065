#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/common/tool-source.h"
#include "tool-hint.h"

#include <unistd.h>

/* Within these, a hint takes less time than a person notices. */
#define MAX_SIZE (8 << 20)
#define MAX_FILES 1000
#define MAX_PATTERNS 16

/* No match reaches across this from one file into the next, not even a loose one. */
static const guint8 between_files[] = { '\n', '\0', '\n' };

void
tool_hint_add_file (ToolHint *self, const char *path, guint64 size)
{
  if (self->paths == NULL)
    self->paths = g_ptr_array_new_with_free_func (g_free);
  self->size += size;
  self->is_too_costly |=
      g_str_equal (path, "-") || self->size > MAX_SIZE || self->paths->len == MAX_FILES;
  if (!self->is_too_costly && size > 0)
    g_ptr_array_add (self->paths, g_strdup (path));
}

static GBytes *
read_file (const char *path, const char *encoding)
{
  g_auto (ToolSource) source = { .fd = -1 };
  g_autoptr (SearchDecoder) decoder = NULL;

  /* A pipe cannot be read again. */
  if (g_file_test (path, G_FILE_TEST_IS_REGULAR) && tool_source_open (&source, path, NULL))
    decoder = tool_source_decode (&source, encoding, NULL);
  return decoder != NULL ? tool_read_stream (G_INPUT_STREAM (decoder), G_MAXINT, NULL) : NULL;
}

static SearchText *
read_files (const ToolHint *self, const char *encoding)
{
  g_autoptr (GByteArray) joined = g_byte_array_new ();
  g_autoptr (GBytes) bytes = NULL;

  for (guint i = 0; i < self->paths->len; i++)
    {
      g_autoptr (GBytes) text = read_file (self->paths->pdata[i], encoding);

      if (text == NULL)
        return NULL;
      if (i > 0)
        g_byte_array_append (joined, between_files, sizeof between_files);
      g_byte_array_append (joined, g_bytes_get_data (text, NULL), g_bytes_get_size (text));
    }
  bytes = g_byte_array_free_to_bytes (g_steal_pointer (&joined));
  return search_text_new (bytes);
}

static char *
name_flags (const SearchQuery *query, const SearchQuery *looser)
{
  SearchOptions added = search_query_get_options (looser) & ~search_query_get_options (query);
  gboolean adds_typo = search_query_get_max_edits (looser) > search_query_get_max_edits (query);

  return g_strconcat (added & SEARCH_OPTION_IGNORE_CASE ? " -i" : "",
                      added & SEARCH_OPTION_IGNORE_ACCENTS ? " --ignore-accents" : "",
                      added & SEARCH_OPTION_LOOSE ? " --loose" : "",
                      adds_typo ? " --max-edits 1" : "", NULL);
}

void
tool_hint_give (const ToolHint *self, const SearchQuery *query, const char *encoding)
{
  g_autoptr (SearchText) text = NULL;
  g_autoptr (SearchHint) hint = NULL;
  g_autofree char *flags = NULL;

  if (self->paths == NULL || self->is_too_costly || !isatty (STDERR_FILENO) ||
      search_query_get_n_patterns (query) > MAX_PATTERNS)
    return;
  text = read_files (self, encoding);
  hint = text != NULL ? search_hint_find (query, text, NULL, NULL, NULL, NULL) : NULL;
  if (hint == NULL)
    return;
  flags = name_flags (query, search_hint_get_query (hint));
  tool_complain ("%s (%s)", search_hint_get_message (hint), flags + 1);
}

void
tool_hint_clear (ToolHint *self)
{
  g_clear_pointer (&self->paths, g_ptr_array_unref);
}
