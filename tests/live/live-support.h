#pragma once

#include <libsearch/libsearch.h>

/* Also sets up what GLib would set up on first use, under locks that ThreadSanitizer cannot see. */
void live_test_init (int *argc, char ***argv);

/* A generator with a fixed seed; LIVE_TEST_SEED picks another. */
GRand *live_rand_new (guint32 stream);

/* From 0 to `most`, both included. */
guint64 live_pick (GRand *rand, guint64 most);
SearchRange live_pick_range (GRand *rand, guint64 length, guint64 longest);

/* That many pieces from a list that ends with NULL. An empty piece stands for a NUL. */
GString *live_make_text (GRand *rand, const char *const *pieces, guint n_pieces);

SearchText *live_text_new (const GString *content);
void live_insert (SearchDocument *document, guint64 offset, const char *string);

/* Checks every position in the text against a plain walk over the bytes. */
void live_assert_text (SearchText *text, const GString *content);

/* Characters of every length, broken ones, and line ends. */
extern const char *const live_awkward_pieces[];
