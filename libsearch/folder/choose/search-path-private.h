/* System calls on paths of any length. The empty path is the working folder. */
#pragma once

#include <gio/gio.h>
#include <sys/stat.h>

int search_path_open (const char *path, int flags);
int search_path_stat (const char *path, struct stat *status);

/* Keeps the folder of the last path open, so that the kernel need not walk to it for each file. */
typedef struct _SearchShortcut SearchShortcut;

SearchShortcut *search_shortcut_new (void);
void search_shortcut_free (SearchShortcut *self);

/* `self` may be NULL. */
int search_shortcut_open (SearchShortcut *self, const char *path, int flags);
int search_shortcut_stat (SearchShortcut *self, const char *path, struct stat *status);

/* A small regular file, whole. NULL with no error if there is none. */
GString *search_path_read (const char *path, int flags, GError **error);
