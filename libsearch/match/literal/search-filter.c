/* A filter is exact if each needle has one spelling, give or take free bits. Otherwise it is the
 * fragments of every needle. */

#include "search-filter-private.h"

#include "libsearch/match/fold/search-cut-private.h"

#include <string.h>

/* With more needles, choosing fragments takes longer than folding most texts would. */
#define MAX_FILTERED_NEEDLES 20000

/* Alternatives are for vector filters, which take only so many patterns. */
#define MAX_NEEDLES_WITH_ALTERNATIVES 64

static SearchPluginPattern
store_fragment (SearchFilter *self, const SearchFragment *fragment)
{
  static const guint8 none[SEARCH_MAX_FRAGMENT_LENGTH];
  gssize length = fragment->length;
  SearchPluginPattern pattern = {
    (guint8 *) g_string_chunk_insert_len (self->storage, (const char *) fragment->bytes, length),
    length,
  };

  if (memcmp (fragment->free_bits, none, length) != 0)
    pattern.free_bits = (guint8 *) g_string_chunk_insert_len (
        self->storage, (const char *) fragment->free_bits, length);
  self->has_alternatives |= pattern.free_bits != NULL;
  return pattern;
}

typedef struct
{
  SearchSpeller *speller;
  GArray *spellings;
  gunichar *characters;
  GByteArray *bytes;
} Scratch;

/* Gives the one pattern that covers all the spellings of a needle and no others, if there is one. */
static gboolean
spell_exactly (SearchFilter *self,
               Scratch *scratch,
               const SearchPluginPattern *needle,
               SearchPluginPattern *pattern)
{
  gsize n = search_needle_decode (needle, scratch->characters, needle->length);
  GByteArray *bytes = g_byte_array_set_size (scratch->bytes, 0);
  SearchFragment fragment = { .length = 0 };
  gboolean has_alternatives = FALSE;

  for (gsize i = 0; i < n;)
    {
      const SearchSpelling *only;

      g_array_set_size (scratch->spellings, 0);
      search_speller_spell (scratch->speller, scratch->characters + i, n - i, scratch->spellings);
      only = &g_array_index (scratch->spellings, SearchSpelling, 0);
      if (scratch->spellings->len != 1 || !search_spelling_is_exact (only))
        return FALSE;

      has_alternatives |= only->n_units > 1;
      if (bytes->len + only->length <= SEARCH_MAX_FRAGMENT_LENGTH)
        memcpy (fragment.free_bits + bytes->len, only->free_bits, only->length);
      else if (has_alternatives)
        return FALSE;
      g_byte_array_append (bytes, only->bytes, only->length);
      i += only->n_characters;
    }

  *pattern = (SearchPluginPattern){ bytes->data, bytes->len };
  if (has_alternatives)
    {
      fragment.length = bytes->len;
      memcpy (fragment.bytes, bytes->data, bytes->len);
      *pattern = store_fragment (self, &fragment);
    }
  else if (search_pattern_equal (pattern, needle))
    *pattern = *needle;
  else
    pattern->bytes = (guint8 *) g_string_chunk_insert_len (self->storage,
                                                           (const char *) bytes->data, bytes->len);
  return TRUE;
}

static gboolean
make_exact (SearchFilter *self, const SearchNeedles *needles, SearchSpeller *speller)
{
  g_autoptr (GArray) spellings = g_array_sized_new (FALSE, FALSE, sizeof (SearchSpelling), 8);
  g_autofree gunichar *characters = g_new (gunichar, needles->longest);
  g_autofree SearchPluginPattern *patterns = g_new (SearchPluginPattern, needles->n);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  Scratch scratch = { speller, spellings, characters, bytes };

  if (search_speller_get_gaps (speller)->len > 0 ||
      (search_folding_is_loose (needles->folding) && needles->spans_lines))
    return FALSE;
  for (gsize i = 0; i < needles->n; i++)
    if (!search_needle_is_plain (needles->folding, &needles->items[i]) ||
        !spell_exactly (self, &scratch, &needles->items[i], &patterns[i]))
      return FALSE;

  self->patterns = g_steal_pointer (&patterns);
  self->n_patterns = needles->n;
  self->is_exact = TRUE;
  return TRUE;
}

/* Needles may share a fragment, but a plugin is given each pattern once. */
static void
link_patterns (SearchFilter *self, const GArray *fragments)
{
  g_autoptr (GHashTable) known = g_hash_table_new (search_pattern_hash, search_pattern_equal);

  self->patterns = g_new (SearchPluginPattern, fragments->len);
  self->first_link = g_new (guint32, fragments->len);
  for (guint i = 0; i < fragments->len; i++)
    {
      const SearchPluginPattern *fragment = &g_array_index (fragments, SearchPluginPattern, i);
      SearchPluginPattern *pattern = g_hash_table_lookup (known, fragment);

      if (pattern == NULL)
        {
          self->first_link[self->n_patterns] = SEARCH_NO_LINK;
          pattern = &self->patterns[self->n_patterns++];
          *pattern = *fragment;
          g_hash_table_add (known, pattern);
        }
      g_array_index (self->links, SearchFilterLink, i).next =
          self->first_link[pattern - self->patterns];
      self->first_link[pattern - self->patterns] = i;
    }
}

static gboolean
make_inexact (SearchFilter *self,
              const SearchNeedles *needles,
              const SearchQuery *query,
              SearchSpeller *speller)
{
  g_autoptr (GArray) fragments = g_array_new (FALSE, FALSE, sizeof (SearchPluginPattern));

  if (needles->n > MAX_FILTERED_NEEDLES)
    return FALSE;

  self->has_alternatives = FALSE;
  self->links = g_array_new (FALSE, FALSE, sizeof (SearchFilterLink));
  self->targets = g_new (SearchTarget, needles->n);
  for (guint32 i = 0; i < needles->n; i++)
    {
      const SearchOrigin *origin = &needles->origins[needles->first_origin[i]];
      SearchFragments chosen;
      SearchPluginPattern typed = { NULL };

      if (!search_fragments_choose (&chosen, speller, needles->folding, &needles->items[i],
                                    needles->n))
        return FALSE;

      self->share += chosen.share;
      if (origin->flags == SEARCH_MATCH_NONE)
        typed.bytes = search_query_get_pattern (query, origin->pattern, &typed.length);
      search_target_init (&self->targets[i], needles->folding, &needles->items[i], chosen.anchor,
                          &typed);
      for (guint j = 0; j < chosen.n; j++)
        {
          SearchPluginPattern fragment = store_fragment (self, &chosen.items[j]);

          g_array_append_val (fragments, fragment);
          g_array_append_vals (self->links, &(SearchFilterLink){ .needle = i }, 1);
        }
    }
  link_patterns (self, fragments);
  return TRUE;
}

SearchFilter *
search_filter_new (const SearchNeedles *needles,
                   const SearchQuery *query,
                   const SearchSample *sample,
                   SearchZones expected)
{
  gboolean allows_alternatives = needles->n <= MAX_NEEDLES_WITH_ALTERNATIVES;
  g_autoptr (SearchSpeller) speller = NULL;
  g_autoptr (SearchFilter) self = NULL;

  if (!allows_alternatives && (search_folding_ignores_case (needles->folding) ||
                               search_folding_drops_any (needles->folding)))
    return NULL;

  speller = search_speller_new (needles->folding, sample, expected, allows_alternatives);
  self = g_new0 (SearchFilter, 1);
  self->storage = g_string_chunk_new (256);
  if (!make_exact (self, needles, speller) && !make_inexact (self, needles, query, speller))
    return NULL;
  self->excluded = search_speller_get_excluded (speller);
  return g_steal_pointer (&self);
}

void
search_filter_free (SearchFilter *self)
{
  g_free (self->patterns);
  g_free (self->first_link);
  g_clear_pointer (&self->links, g_array_unref);
  g_free (self->targets);
  g_string_chunk_free (self->storage);
  g_free (self);
}
