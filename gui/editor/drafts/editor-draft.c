/*
 * A draft is a signature line with the format's version, a key file, an empty line, and the text
 * in UTF-8. Keys may be added within a version: a reader passes over those it does not know.
 */

#include "config.h"

#include "drafts/editor-draft.h"

#include <glib/gi18n.h>
#include <string.h>

#define SIGNATURE "search-editor draft "
#define FIRST_LINE SIGNATURE "1\n"
#define GROUP "Draft"
#define MAX_HEADER_LENGTH 65536

/* GKeyFile takes a key named "Encoding" to be about the key file itself. */
#define ENCODING_KEY "Charset"

void
editor_draft_free (EditorDraft *self)
{
  g_free (self->uri);
  g_free (self->etag);
  g_free (self->encoding);
  g_clear_pointer (&self->text, g_bytes_unref);
  g_free (self);
}

static gboolean
starts_with (const char *data, gsize size, const char *prefix)
{
  return size >= strlen (prefix) && memcmp (data, prefix, strlen (prefix)) == 0;
}

/* Returns NULL unless the header is whole and tells the true length of the text after it. */
static EditorDraft *
parse_version_1 (GBytes *bytes)
{
  g_autoptr (EditorDraft) self = g_new0 (EditorDraft, 1);
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_autoptr (GError) error = NULL;
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  const char *header = data + strlen (FIRST_LINE);
  const char *end = memmem (header, MIN (data + size - header, MAX_HEADER_LENGTH), "\n\n", 2);
  gsize text_start;

  if (end == NULL || !g_utf8_validate_len (header, end - header, NULL) ||
      !g_key_file_load_from_data (keys, header, end - header, G_KEY_FILE_NONE, NULL))
    return NULL;

  text_start = end + 2 - data;
  if (g_key_file_get_uint64 (keys, GROUP, "Length", &error) != size - text_start || error != NULL)
    return NULL;

  self->encoding = g_key_file_get_string (keys, GROUP, ENCODING_KEY, NULL);
  if (self->encoding == NULL)
    return NULL;

  self->uri = g_key_file_get_string (keys, GROUP, "Uri", NULL);
  self->etag = g_key_file_get_string (keys, GROUP, "Etag", NULL);
  self->has_bom = g_key_file_get_boolean (keys, GROUP, "Bom", NULL);
  self->cursor = g_key_file_get_uint64 (keys, GROUP, "Cursor", NULL);
  self->text = g_bytes_new_from_bytes (bytes, text_start, size - text_start);
  return g_steal_pointer (&self);
}

EditorDraft *
editor_draft_parse (GBytes *bytes, GError **error)
{
  gsize size;
  const char *data = g_bytes_get_data (bytes, &size);
  EditorDraft *self = NULL;

  if (starts_with (data, size, FIRST_LINE))
    self = parse_version_1 (bytes);
  else if (starts_with (data, size, SIGNATURE))
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                           _ ("The draft was written by a newer version of the editor"));
      return NULL;
    }

  if (self == NULL)
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, _ ("The draft is damaged"));
  return self;
}

GBytes *
editor_draft_serialize (const EditorDraft *self)
{
  g_autoptr (GKeyFile) keys = g_key_file_new ();
  g_autofree char *header = NULL;
  GString *out = g_string_new (FIRST_LINE);
  gsize length;
  const char *text = g_bytes_get_data (self->text, &length);

  if (self->uri != NULL)
    g_key_file_set_string (keys, GROUP, "Uri", self->uri);
  if (self->etag != NULL)
    g_key_file_set_string (keys, GROUP, "Etag", self->etag);
  g_key_file_set_string (keys, GROUP, ENCODING_KEY, self->encoding);
  g_key_file_set_boolean (keys, GROUP, "Bom", self->has_bom);
  g_key_file_set_uint64 (keys, GROUP, "Cursor", self->cursor);
  g_key_file_set_uint64 (keys, GROUP, "Length", length);

  header = g_key_file_to_data (keys, NULL, NULL);
  g_string_append (out, header);
  g_string_append_c (out, '\n');
  g_string_append_len (out, text, length);
  return g_string_free_to_bytes (out);
}
