#pragma once

#include <gio/gio.h>

G_BEGIN_DECLS

/* Unsaved work, with what is needed to save it as its file was. No GTK is used here. */
typedef struct
{
  char *uri;      /* NULL if the document was never saved */
  char *etag;     /* of the file when it was last read or written; may be NULL */
  char *encoding; /* an iconv name */
  gboolean has_bom;
  guint64 cursor; /* in characters; may lie past the end */
  GBytes *text;
} EditorDraft;

void editor_draft_free (EditorDraft *self);

EditorDraft *editor_draft_parse (GBytes *bytes, GError **error);
GBytes *editor_draft_serialize (const EditorDraft *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (EditorDraft, editor_draft_free)

G_END_DECLS
