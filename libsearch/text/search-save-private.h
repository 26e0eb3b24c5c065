/* Gives a file new content so that, whatever fails and whenever, the old is whole or recoverable. */
#pragma once

#include <gio/gio.h>

typedef struct _SearchSave SearchSave;

SearchSave *search_save_begin (GFile *file, GError **error);

/* Takes the new content. It need not be closed. */
GOutputStream *search_save_get_stream (SearchSave *self);

/* The new content so far. Nobody else can shorten it, so it is safe to map. NULL if that fails. */
GMappedFile *search_save_map (SearchSave *self);

/* The file is untouched until this. */
gboolean search_save_commit (SearchSave *self, GError **error);

void search_save_free (SearchSave *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchSave, search_save_free)
