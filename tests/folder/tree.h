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

/* Waits until the stamps of the files just written are sure. */
void tree_let_clock_tick (void);

/* A context on the working folder, which skips binary files. */
SearchFolderContext *tree_new_context (void);
void tree_search (SearchFolderContext *context, const char *pattern, SearchOptions options);

/* Waits for the context, and gives a line for each row. */
char *tree_describe (SearchFolderContext *context);

#define tree_assert_rows(context, expected)                                                        \
  G_STMT_START                                                                                     \
  {                                                                                                \
    g_autofree char *described = tree_describe (context);                                          \
    g_assert_cmpstr (described, ==, expected);                                                     \
  }                                                                                                \
  G_STMT_END
