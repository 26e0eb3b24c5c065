/* Harrison's method, from lines to files. A signature has a bit for the hash of every four bytes in
 * a row, and a text can hold a literal only if it has all of the literal's bits.
 *
 * Both are first reduced to a skeleton, which is the same for any two spellings that some option
 * calls equal. So one signature serves every query. */
#pragma once

#include "libsearch/match/search-matcher.h"

typedef struct _SearchSigner SearchSigner;
typedef struct _SearchSieve SearchSieve;

/* How many bytes a file of this size gets. */
gsize search_signature_get_length (guint64 size);

void search_skeleton_append (GString *skeleton, const guint8 *bytes, gsize length);

SearchSigner *search_signer_new (gsize signature_length);
/* Takes the next stretch of the text, which ends between characters. */
void search_signer_feed (SearchSigner *self, const guint8 *bytes, gsize length);
/* Writes the signature, and frees the signer. */
void search_signer_finish (SearchSigner *self, guint8 *signature);

/* What a matcher needs of a signature. NULL if it could match in any text. */
SearchSieve *search_sieve_new (SearchMatcher *matcher);
void search_sieve_free (SearchSieve *self);
gboolean search_sieve_passes (const SearchSieve *self, const guint8 *signature, gsize length);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchSieve, search_sieve_free)
