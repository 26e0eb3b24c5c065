/* Fragments: short byte strings, one of which stands in every spelling of a needle. */
#pragma once

#include "libsearch/search-plugin.h"
#include "search-speller-private.h"

#define SEARCH_MAX_FRAGMENT_LENGTH SEARCH_PLUGIN_MAX_ALTERNATIVES_LENGTH
#define SEARCH_MAX_FRAGMENTS 64

/* What it costs to verify one false candidate, a mispredicted branch included. */
#define SEARCH_VERIFY_NS 50.0

typedef struct
{
  guint8 bytes[SEARCH_MAX_FRAGMENT_LENGTH];
  guint8 free_bits[SEARCH_MAX_FRAGMENT_LENGTH];
  guint length;
} SearchFragment;

typedef struct
{
  gsize anchor; /* The offset in the needle at which they all start. */
  double share; /* Of the text's characters, how many are expected to start one. */
  guint n;
  SearchFragment items[SEARCH_MAX_FRAGMENTS];
} SearchFragments;

/* Reads up to `most` characters of a needle, in which stray bytes are surrogates. */
gsize search_needle_decode (const SearchPluginPattern *needle, gunichar *characters, gsize most);

/* Picks the set that should be cheapest to search for and verify, for one of `n_needles`. FALSE if
 * there is none. */
gboolean search_fragments_choose (SearchFragments *chosen,
                                  SearchSpeller *speller,
                                  SearchFolding folding,
                                  const SearchPluginPattern *needle,
                                  gsize n_needles);
