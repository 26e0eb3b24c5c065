/* Which files Find in Files searches, from what the user typed. */
#pragma once

#include <libsearch/libsearch.h>

G_BEGIN_DECLS

/* The top of the file's repository, or else its folder; the working folder for NULL. */
GFile *editor_find_project (GFile *file);

/* Globs are parted by commas. */
SearchFolder *editor_choose_files (GFile *folder,
                                   const char *include,
                                   const char *exclude,
                                   gboolean with_ignored);

G_END_DECLS
