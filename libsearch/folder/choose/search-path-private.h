/* System calls on paths of any length. The empty path is the working folder. */
#pragma once

#include <gio/gio.h>
#include <sys/stat.h>

int search_path_open (const char *path, int flags);
int search_path_stat (const char *path, struct stat *status);

/* A small regular file, whole. NULL with no error if there is none. */
GString *search_path_read (const char *path, int flags, GError **error);

/* Sets the error from errno, and returns FALSE. */
gboolean search_set_errno (GError **error);
