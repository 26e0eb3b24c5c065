/* A digest is what is worth reading of the evidence for a guess: the words with a byte beyond ASCII,
 * cut only where every encoding is between characters. */
#pragma once

#include "search-language-private.h"

/* How much ASCII before such a byte goes with it. */
#define SEARCH_GUESS_LEAD_IN 32

typedef struct
{
  GString *bytes;     /* The caller's to make and free. */
  guint n_high;       /* How many are beyond ASCII. */
  gboolean is_cut;    /* It may end within a character. */
  gboolean is_binary; /* Then it is left empty. */
} SearchDigest;

void search_digest_gather (SearchDigest *self, const guint8 *bytes, gsize length);

/* Takes bytes whole instead. */
void search_digest_append (SearchDigest *self, const guint8 *bytes, gsize length);

/* FALSE if iconv does not know the encoding. */
gboolean search_digest_measure (const SearchDigest *self,
                                const char *encoding,
                                gboolean as_western,
                                SearchLikeness *likeness);

gboolean search_digest_is_list (const SearchDigest *self);

/* Whether a byte beyond ASCII is followed by a sign that may be part of it, such as a backslash. */
gboolean search_digest_has_sign_as_trail (const SearchDigest *self);
