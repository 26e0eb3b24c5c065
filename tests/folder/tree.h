/* Each test runs in an empty folder of its own, which is also its home. */
#pragma once

#include <libsearch/libsearch.h>

void tree_init (int *argc, char ***argv);
void tree_add_test (const char *name, GTestFunc test);

/* These make the folders on the way. A file that exists is written in place. */
void tree_write (const char *path, const char *text);
void tree_write_bytes (const char *path, const void *bytes, gsize length);

/* Runs a shell command, which must succeed, and returns what it printed. */
char *tree_run (const char *command);
void tree_do (const char *command);

/* One of some strings, which end with NULL. */
const char *tree_pick (GRand *random, const char *const *choices);
