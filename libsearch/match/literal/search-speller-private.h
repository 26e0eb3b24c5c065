/* Folding undone: the ways in which a text may spell the characters of a needle. */
#pragma once

#include "libsearch/match/fold/search-fold-private.h"
#include "libsearch/text/search-text-private.h"

/* One or more units of text of one length, as bytes with alternatives. */
typedef struct
{
  guint8 bytes[SEARCH_UTF8_MAX_LENGTH];
  guint8 free_bits[SEARCH_UTF8_MAX_LENGTH];
  guint8 length;
  guint8 n_characters; /* How many of the needle's it spells; 0 for the start of a gap. */
  guint16 n_units;     /* How many it was made to cover. Its free bits may let others in. */
  float wanted_share;  /* Of the text's characters: the share that are those units, */
  float share;         /* and the share that the bytes let in. */
} SearchSpelling;

typedef struct SearchSpeller SearchSpeller;

/* Unless it `merges`, each unit is a spelling of its own, with no free bits. It leaves out the
 * units that are not of the `expected` zones. */
SearchSpeller *search_speller_new (SearchFolding folding,
                                   const SearchSample *sample,
                                   SearchZones expected,
                                   gboolean merges);
void search_speller_free (SearchSpeller *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchSpeller, search_speller_free)

/* Appends to a GArray of SearchSpelling every unit whose folding is a prefix of the characters,
 * but for those after which the next character could not be spelled. */
void search_speller_spell (SearchSpeller *self,
                           const gunichar *characters,
                           gsize n_characters,
                           GArray *spellings);

/* Gaps are what may be dropped between two characters: a GArray of SearchSpelling. */
const GArray *search_speller_get_gaps (SearchSpeller *self);

/* The zones of all that it has left out so far. */
SearchZones search_speller_get_excluded (const SearchSpeller *self);

/* Whether the character may stand in the text as itself. */
gboolean search_speller_expects (SearchSpeller *self, gunichar character);

/* The offset of the needle's character that the text should have least of, however spelled. */
gsize search_speller_find_rarest (SearchSpeller *self, const guint8 *bytes, gsize length);

/* Corrects the estimated share of the places at which these bytes stand, by counting them in the
 * sample. Bytes are far from independent: "have" is fifty times as common as its letters say. */
double search_speller_measure (SearchSpeller *self,
                               const guint8 *bytes,
                               const guint8 *free_bits,
                               gsize length,
                               double estimate);

/* Whether the bytes let in no other unit than those wanted. */
gboolean search_spelling_is_exact (const SearchSpelling *self);
