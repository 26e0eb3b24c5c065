/* Telling which encoding a file is in: by its start, else by the evidence, which begins at its first
 * byte beyond ASCII. */
#pragma once

#include "../search-encoding-private.h"
#include "search-guess-private.h"

/* How much of a file's start is looked at for a BOM or for UTF-16. */
#define SEARCH_ENCODING_START_LENGTH 1024

typedef struct
{
  const char *encoding; /* NULL if nothing is settled yet. */
  gsize bom_length;
  gboolean is_guess;
} SearchDetected;

/* Completes a normalized name, or NULL to detect one, by what the start of a file says. */
SearchDetected search_detect_start (const char *asked, const guint8 *bytes, gsize length);

/* For bytes that reach past the evidence, or to the end, and may begin with any amount of ASCII.
 * Gives NULL if they are ASCII or UTF-8. */
SearchGuess *search_detect_evidence (const guint8 *bytes, gsize length);

/* Whether that would give NULL. It guesses nothing, and so is quick. */
gboolean search_detect_is_utf8 (const guint8 *bytes, gsize length);

/* The start and then the evidence, as search_encoding_detect() takes its arguments. */
SearchDetected search_detect (const guint8 *bytes, gsize length, guint64 offset);

/* Fails if a whole file in this encoding would be detected as another, and read differently. */
gboolean search_detect_check_readable (const guint8 *bytes,
                                       gsize length,
                                       const char *encoding,
                                       GError **error);
