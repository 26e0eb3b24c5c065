/* Which encoding a text is in, when it is not UTF-8 and does not say. The text is read in each
 * candidate, and the reading most like a language wins; but Windows-1252 wins unless it is well
 * beaten. */
#pragma once

#include "search-digest-private.h"

typedef struct _SearchGuess SearchGuess;

/* `bytes` are the evidence, with its lead-in. */
SearchGuess *search_guess_new (const guint8 *bytes, gsize length);

/* For evidence that is taken for UTF-8 in spite of stray bytes, and so may have rivals. */
SearchGuess *search_guess_new_for_utf8 (const guint8 *bytes, gsize length);

/* One thread at a time may use it. */
SearchGuess *search_guess_ref (SearchGuess *self);
void search_guess_unref (SearchGuess *self);

const char *search_guess_get_encoding (SearchGuess *self);

/* Every candidate's name, the guess first and then by likeness. */
GPtrArray *search_guess_rank (SearchGuess *self);

/* The other encodings that the evidence fits about as well. NULL-terminated, and the guess's own. */
const char *const *search_guess_get_rivals (SearchGuess *self);

/* For Chinese, Japanese and Korean, whose UTF-16 has few NULs. NULL unless the start of a file is
 * better read so than in any other way. */
const char *search_guess_utf16 (const guint8 *bytes, gsize length);

/* A file of a few such characters is too short for that, but UTF-16 is then a rival of its own. */
void search_guess_note_whole_file (SearchGuess *self, const guint8 *bytes, gsize length);
const char *search_guess_get_near_utf16 (SearchGuess *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchGuess, search_guess_unref)
