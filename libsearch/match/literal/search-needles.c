/* Folds each pattern, and its reverse if that is asked for, and keeps each result once. */

#include "search-needles-private.h"

#include "libsearch/match/fold/search-cut-private.h"

#include <string.h>

/* Comparing no more than this keeps search_needles_may_go_on() linear. */
#define MAX_COMPARED_TAIL 64

/* For longer needles, search_needles_may_involve() would take longer than searching. */
#define MAX_GLANCED_LENGTH 128

#define NO_NEEDLE G_MAXSIZE

typedef struct
{
  SearchNeedles *needles;
  GHashTable *known;
  guint32 *last_origin;
  guint32 n_origins;
  SearchFolded folded;
} Builder;

guint
search_pattern_hash (gconstpointer pattern)
{
  const SearchPluginPattern *self = pattern;
  guint64 hash = self->length;

  for (gsize i = 0; i < self->length; i++)
    hash = (hash + self->bytes[i]) * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15);
  return hash >> 32;
}

gboolean
search_pattern_equal (gconstpointer a, gconstpointer b)
{
  const SearchPluginPattern *first = a;
  const SearchPluginPattern *second = b;

  if (first->length != second->length || memcmp (first->bytes, second->bytes, first->length) != 0)
    return FALSE;
  if (first->free_bits == NULL || second->free_bits == NULL)
    return first->free_bits == second->free_bits;
  return memcmp (first->free_bits, second->free_bits, first->length) == 0;
}

static SearchSpan
get_pattern (const SearchQuery *query, guint index)
{
  gsize length;
  const guint8 *bytes = search_query_get_pattern (query, index, &length);

  return (SearchSpan){ bytes, bytes + length };
}

static gboolean
is_capital (gunichar character)
{
  return g_unichar_isupper (character) || g_unichar_istitle (character);
}

static gboolean
is_line_break (gunichar character)
{
  return character == '\n' || character == '\r';
}

static gboolean
any_character (const SearchQuery *query, gboolean (*test) (gunichar))
{
  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      SearchSpan pattern = get_pattern (query, i);

      for (const guint8 *at = pattern.start; at < pattern.end;)
        {
          gunichar character;

          at += search_utf8_decode (at, pattern.end, &character);
          if (test (character))
            return TRUE;
        }
    }
  return FALSE;
}

SearchOptions
search_query_settle_options (const SearchQuery *query)
{
  SearchOptions options = search_query_get_options (query);

  if ((options & SEARCH_OPTION_SMART_CASE) && !any_character (query, is_capital))
    options |= SEARCH_OPTION_IGNORE_CASE;
  if ((options & SEARCH_OPTION_ANY_LINE_END) && !any_character (query, is_line_break))
    options &= ~SEARCH_OPTION_ANY_LINE_END;
  return options;
}

static const guint8 *
store (SearchNeedles *self, const guint8 *bytes, gsize length)
{
  if (self->storage == NULL)
    self->storage = g_string_chunk_new (1024);
  return (const guint8 *) g_string_chunk_insert_len (self->storage, (const char *) bytes,
                                                     (gssize) length);
}

/* Where marks count as part of their letter, they stay after it. */
static gboolean
starts_letter (SearchFolding folding, SearchSpan pattern, const guint8 *at)
{
  gunichar character;

  search_utf8_decode (at, pattern.end, &character);
  if (search_folding_decomposes (folding) && search_folding_is_mark (folding, character))
    return FALSE;
  return search_is_cut (folding, pattern, at);
}

static SearchSpan
reverse (SearchNeedles *self, SearchSpan pattern)
{
  gsize length = pattern.end - pattern.start;
  guint8 *reversed = (guint8 *) store (self, pattern.start, length);
  const guint8 *letter = pattern.start;

  for (const guint8 *at = letter + 1; letter < pattern.end; at++)
    if (at == pattern.end || starts_letter (self->folding, pattern, at))
      {
        memcpy (reversed + (pattern.end - at), letter, at - letter);
        letter = at;
      }
  return (SearchSpan){ reversed, reversed + length };
}

static void
add_origin (Builder *builder, gsize needle, guint32 pattern, SearchMatchFlags flags)
{
  SearchNeedles *self = builder->needles;

  if (needle == NO_NEEDLE)
    return;
  if (self->first_origin[needle] == SEARCH_NO_LINK)
    self->first_origin[needle] = builder->n_origins;
  else if (self->origins[builder->last_origin[needle]].pattern != pattern)
    self->origins[builder->last_origin[needle]].next = builder->n_origins;
  else
    return; /* A palindrome is reported once, as forwards. */

  builder->last_origin[needle] = builder->n_origins;
  self->origins[builder->n_origins++] = (SearchOrigin){ pattern, flags, SEARCH_NO_LINK };
}

static gsize
count_characters (const SearchPluginPattern *needle)
{
  gsize count = 0;

  for (gsize i = 0; i < needle->length; i++)
    count += !search_utf8_is_continuation (needle->bytes[i]);
  return count;
}

static gsize
intern (Builder *builder, SearchSpan pattern)
{
  SearchNeedles *self = builder->needles;
  gboolean folds = !search_folding_is_none (self->folding);
  SearchPluginPattern *needle = &self->items[self->n];
  const SearchPluginPattern *known;

  *needle = (SearchPluginPattern){ pattern.start, pattern.end - pattern.start };
  if (folds)
    {
      search_fold (self->folding, pattern, pattern.start, pattern.end, &builder->folded);
      *needle = (SearchPluginPattern){ builder->folded.bytes, builder->folded.length };
    }

  /* Read backwards, stray bytes may come together as a character that is dropped. */
  if (needle->length == 0)
    return NO_NEEDLE;

  known = builder->known != NULL ? g_hash_table_lookup (builder->known, needle) : NULL;
  if (known != NULL)
    return known - self->items;

  if (folds)
    needle->bytes = store (self, needle->bytes, needle->length);
  if (builder->known != NULL)
    g_hash_table_add (builder->known, needle);
  self->longest = MAX (self->longest, needle->length);
  if (search_folding_drops_any (self->folding))
    self->most_characters = MAX (self->most_characters, count_characters (needle));
  self->spans_lines |= memchr (needle->bytes, search_folding_is_loose (self->folding) ? ' ' : '\n',
                               needle->length) != NULL;
  self->first_origin[self->n] = SEARCH_NO_LINK;
  return self->n++;
}

void
search_needles_init (SearchNeedles *self, const SearchQuery *query)
{
  gboolean both_ways = (search_query_get_options (query) & SEARCH_OPTION_BOTH_DIRECTIONS) != 0;
  guint n_patterns = search_query_get_n_patterns (query);
  gsize most = (gsize) n_patterns * (both_ways ? 2 : 1);
  g_autofree guint32 *last_origin = g_new0 (guint32, most);
  g_autoptr (GHashTable) known =
      most > 1 ? g_hash_table_new (search_pattern_hash, search_pattern_equal) : NULL;
  Builder builder = { self, known, last_origin };

  *self = (SearchNeedles){
    .folding = search_folding_for_options (search_query_settle_options (query)),
    .items = g_new (SearchPluginPattern, most),
    .first_origin = g_new (guint32, most),
    .origins = g_new (SearchOrigin, most),
  };
  for (guint i = 0; i < n_patterns; i++)
    {
      SearchSpan pattern = get_pattern (query, i);

      add_origin (&builder, intern (&builder, pattern), i, SEARCH_MATCH_NONE);
      if (both_ways)
        add_origin (&builder, intern (&builder, reverse (self, pattern)), i,
                    SEARCH_MATCH_BACKWARDS);
    }
  self->reach = self->longest * search_folding_get_shrinkage (self->folding);
  search_folded_clear (&builder.folded);
}

gboolean
search_needles_may_go_on (const SearchNeedles *self, const guint8 *folded, gsize length)
{
  for (const SearchPluginPattern *needle = self->items;
       length > 0 && needle < self->items + self->n; needle++)
    for (gsize prefix = MIN (needle->length, length); prefix > 0; prefix--)
      {
        gsize n = MIN (prefix, MAX_COMPARED_TAIL);

        if (needle->bytes[prefix - 1] == folded[length - 1] &&
            memcmp (needle->bytes + prefix - n, folded + length - n, n) == 0)
          return TRUE;
      }
  return FALSE;
}

/* Only visible ASCII is sure to fold to one byte, whatever is round it. */
static gboolean
may_fold_to (SearchFolding folding, guint8 byte, guint8 folded)
{
  return byte <= ' ' || byte >= 0x80 ||
         (search_folding_ignores_case (folding) ? (guint8) g_ascii_tolower ((char) byte) : byte) ==
             folded;
}

gboolean
search_needles_may_involve (const SearchNeedles *self, SearchSpan text, const guint8 *at)
{
  gunichar folded[SEARCH_MAX_UNIT_FOLD];
  guint8 letter[SEARCH_UTF8_MAX_LENGTH];
  gunichar character;
  const guint8 *after = at + search_utf8_decode (at, text.end, &character);
  guint n_folded = search_fold_unit (self->folding, character, folded);
  gsize length;

  if (n_folded == 0 || search_folding_joins (self->folding, character) ||
      search_folding_is_white (self->folding, character) || self->longest > MAX_GLANCED_LENGTH)
    return TRUE;

  length = search_fold_encode (folded[0], letter);
  for (const SearchPluginPattern *needle = self->items; needle < self->items + self->n; needle++)
    for (gsize i = 0; i + length <= needle->length; i++)
      if (needle->bytes[i] == letter[0] && memcmp (needle->bytes + i, letter, length) == 0 &&
          (i == 0 || at == text.start ||
           may_fold_to (self->folding, at[-1], needle->bytes[i - 1])) &&
          (i + length == needle->length || n_folded > 1 || after == text.end ||
           may_fold_to (self->folding, *after, needle->bytes[i + length])))
        return TRUE;
  return FALSE;
}

void
search_needles_clear (SearchNeedles *self)
{
  g_free (self->items);
  g_free (self->first_origin);
  g_free (self->origins);
  g_clear_pointer (&self->storage, g_string_chunk_free);
}
