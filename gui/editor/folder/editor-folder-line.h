#pragma once

#include <libsearch-gtk/libsearch-gtk.h>

G_BEGIN_DECLS

/* How the rows of one list are shown. */
typedef struct
{
  char *top; /* The folder's path, with a slash at its end. */
  guint n_columns;
  gboolean is_preview;
} EditorFolderLook;

#define EDITOR_TYPE_FOLDER_LINE (editor_folder_line_get_type ())

/* Shows a file or a match; in a preview, with a tick and the line as it would be. */
G_DECLARE_FINAL_TYPE (EditorFolderLine, editor_folder_line, EDITOR, FOLDER_LINE, GtkBox)

/* @look is kept. @row may be NULL. */
void editor_folder_line_set_row (EditorFolderLine *self,
                                 SearchFolderRow *row,
                                 const EditorFolderLook *look);
SearchFolderRow *editor_folder_line_get_row (EditorFolderLine *self);
void editor_folder_line_update (EditorFolderLine *self);

/* A path as the user is shown it: from the folder on, and on one line. */
char *editor_name_path (const char *path, const char *top);

/* Such as “3 matches in 2 files”. */
char *editor_name_totals (guint64 n_matches, guint64 n_files);

G_END_DECLS
