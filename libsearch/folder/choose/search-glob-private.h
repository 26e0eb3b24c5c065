/* Git's globs over paths: `*`, `?` and sets stop at a slash, and `**` between slashes does not. */
#pragma once

#include <glib.h>

typedef struct _SearchGlob SearchGlob;

/* NULL for a malformed glob, which in git matches nothing. */
SearchGlob *search_glob_new (const char *glob, gsize length, gboolean ignore_case);
void search_glob_free (SearchGlob *self);

/* At worst, its time is the product of the two lengths. */
gboolean search_glob_matches (const SearchGlob *self, const char *path, gsize length);

/* The byte that every match ends with, or 0. */
guint8 search_glob_get_last_byte (const SearchGlob *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchGlob, search_glob_free)
