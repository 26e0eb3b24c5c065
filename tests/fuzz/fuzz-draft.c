/* A draft is refused with a reason, or survives being written and read again. Input: its file. */
#include "fuzz.h"

#include "gui/editor/drafts/editor-draft.h"

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  g_autoptr (GBytes) bytes = g_bytes_new (data, size);
  g_autoptr (GError) error = NULL;
  g_autoptr (EditorDraft) draft = editor_draft_parse (bytes, &error);
  g_autoptr (GBytes) written = NULL;
  g_autoptr (EditorDraft) again = NULL;

  g_assert_true ((draft == NULL) == (error != NULL));
  if (draft == NULL)
    return 0;

  written = editor_draft_serialize (draft);
  again = editor_draft_parse (written, &error);
  g_assert_no_error (error);
  g_assert_cmpstr (again->uri, ==, draft->uri);
  g_assert_cmpstr (again->etag, ==, draft->etag);
  g_assert_cmpstr (again->encoding, ==, draft->encoding);
  g_assert_cmpint (again->has_bom, ==, draft->has_bom);
  g_assert_cmpuint (again->cursor, ==, draft->cursor);
  g_assert_true (g_bytes_equal (again->text, draft->text));
  return 0;
}
