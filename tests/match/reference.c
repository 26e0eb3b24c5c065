#include "reference.h"

#include <string.h>

/* Stray bytes and NUL are numbered past Unicode. For GLib's string functions each is spelled as an
 * escape and another private-use character, which they leave alone. */
#define STAND_IN 0x110000U
#define ESCAPE 0xF0000U
#define YPOGEGRAMMENI 0x345

/* Characters round a cut that decide whether it is one. */
#define NEIGHBOURS 31

typedef struct
{
  gunichar character;
  gsize offset;
} Character;

typedef struct
{
  char *folded;
  GString *bytes;
  guint pattern;
  SearchMatchFlags flags;
} Wanted;

static GArray *
decode (const guint8 *bytes, gsize length)
{
  GArray *characters = g_array_new (FALSE, FALSE, sizeof (Character));

  for (gsize at = 0; at < length;)
    {
      gunichar character = g_utf8_get_char_validated ((const char *) bytes + at, length - at);
      gboolean is_valid = character != 0 && g_unichar_validate (character);

      g_array_append_vals (characters,
                           &(Character){ is_valid ? character : STAND_IN + bytes[at], at }, 1);
      at += is_valid ? g_utf8_skip[bytes[at]] : 1;
    }
  g_array_append_vals (characters, &(Character){ ' ', length }, 1);
  return characters;
}

static char *
encode (const Character *from, const Character *to)
{
  GString *string = g_string_new ("");

  for (; from < to; from++)
    {
      if (from->character >= STAND_IN || from->character == ESCAPE)
        g_string_append_unichar (string, ESCAPE);
      g_string_append_unichar (string, from->character >= STAND_IN
                                           ? ESCAPE + 1 + (from->character - STAND_IN)
                                           : from->character);
    }
  return g_string_free (string, FALSE);
}

static gboolean
is_accent (gunichar c)
{
  return (c >= 0x300 && c <= 0x36F) || (c >= 0x1AB0 && c <= 0x1AFF) ||
         (c >= 0x1DC0 && c <= 0x1DFF) || (c >= 0xFE20 && c <= 0xFE2F) ||
         (c >= 0x590 && c <= 0x6FF && g_unichar_type (c) == G_UNICODE_NON_SPACING_MARK);
}

static gboolean
decomposes (SearchOptions options)
{
  return (options & (SEARCH_OPTION_CANONICAL | SEARCH_OPTION_IGNORE_ACCENTS)) != 0;
}

static void
append_folded (GString *out, gunichar c, SearchOptions options)
{
  char utf8[8] = { 0 };
  g_autofree char *full = NULL;

  if (options & SEARCH_OPTION_IGNORE_ACCENTS)
    {
      if (is_accent (c))
        return;
      for (const char *pair = "øoØOłlŁLđdĐD"; *pair != '\0'; pair += 3)
        if (c == g_utf8_get_char (pair))
          c = (gunichar) pair[2];
    }

  g_unichar_to_utf8 (c, utf8);

  /* GLib's folding swaps the two cases of Cherokee. */
  full = g_unichar_get_script (c) == G_UNICODE_SCRIPT_CHEROKEE ? g_utf8_strup (utf8, -1)
                                                               : g_utf8_casefold (utf8, -1);
  if (options & SEARCH_OPTION_FULL_CASE)
    g_string_append (out, full);
  else if (!(options & SEARCH_OPTION_IGNORE_CASE) || c == g_utf8_get_char ("İ") ||
           (c == YPOGEGRAMMENI && decomposes (options)))
    g_string_append_unichar (out, c);
  else
    g_string_append_unichar (out, g_utf8_strlen (full, -1) == 1 ? g_utf8_get_char (full)
                                                                : g_unichar_tolower (c));
}

static char *
fold (const char *string, SearchOptions options)
{
  g_autofree char *parts =
      decomposes (options) ? g_utf8_normalize (string, -1, G_NORMALIZE_NFD) : g_strdup (string);
  GString *out = g_string_new ("");

  for (const char *at = parts; *at != '\0'; at = g_utf8_next_char (at))
    if (*at != '\r' || !(options & SEARCH_OPTION_ANY_LINE_END))
      append_folded (out, g_utf8_get_char (at), options);
    else if (at[1] != '\n')
      g_string_append_c (out, '\n');
  return g_string_free (out, FALSE);
}

static char *
normalize (const Character *from, const Character *to, SearchOptions options, GNormalizeMode form)
{
  g_autofree char *string = encode (from, to);
  g_autofree char *bare = fold (string, options & SEARCH_OPTION_IGNORE_ACCENTS);

  return g_utf8_normalize (bare, -1, form);
}

static gboolean
normalizes_apart (const GArray *characters, guint index, SearchOptions options, GNormalizeMode form)
{
  const Character *at = &g_array_index (characters, Character, index);
  const Character *from = at - MIN (index, NEIGHBOURS);
  const Character *to = at + MIN (characters->len - 1 - index, NEIGHBOURS);
  g_autofree char *before = normalize (from, at, options, form);
  g_autofree char *after = normalize (at, to, options, form);
  g_autofree char *joined = g_strconcat (before, after, NULL);
  g_autofree char *whole = normalize (from, to, options, form);

  return strcmp (joined, whole) == 0;
}

/* A cut has to be there in both normal forms, or equivalent texts would not match alike. */
static gboolean
is_cut (const GArray *characters, guint index, SearchOptions options)
{
  const Character *at = &g_array_index (characters, Character, index);

  if ((options & SEARCH_OPTION_ANY_LINE_END) && index > 0 && at[-1].character == '\r' &&
      at->character == '\n')
    return FALSE;
  if ((options & SEARCH_OPTION_IGNORE_ACCENTS) && is_accent (at->character))
    return FALSE;
  return !decomposes (options) || (normalizes_apart (characters, index, options, G_NORMALIZE_NFC) &&
                                   normalizes_apart (characters, index, options, G_NORMALIZE_NFD));
}

static gboolean
is_word (gunichar c)
{
  return (g_unichar_isalnum (c) && g_unichar_type (c) != G_UNICODE_OTHER_NUMBER) ||
         g_unichar_ismark (c) || g_unichar_type (c) == G_UNICODE_CONNECT_PUNCTUATION;
}

static gboolean
is_unspaced (gunichar c)
{
  GUnicodeScript script = g_unichar_get_script (c);

  return script == G_UNICODE_SCRIPT_HAN || script == G_UNICODE_SCRIPT_HIRAGANA ||
         script == G_UNICODE_SCRIPT_KATAKANA ||
         (is_word (c) && ((c >= 0x3031 && c <= 0x30FF) || (c >= 0xFF66 && c <= 0xFF9F)));
}

static gboolean
is_word_edge (const guint8 *bytes, gsize length, gsize at, gboolean is_end)
{
  g_autoptr (GArray) left = decode (bytes + at - MIN (at, 4), MIN (at, 4));
  g_autoptr (GArray) right = decode (bytes + at, MIN (length - at, 4));
  gunichar before = left->len > 1 ? g_array_index (left, Character, left->len - 2).character : ' ';
  gunichar after = g_array_index (right, Character, 0).character;
  gunichar outside = is_end ? after : before;

  return is_unspaced (before) || is_unspaced (after) || !is_word (outside);
}

static void
add_wanted (GArray *list, const guint8 *bytes, gsize length, Wanted wanted, SearchOptions options)
{
  g_autoptr (GArray) characters = decode (bytes, length);
  const Character *first = &g_array_index (characters, Character, 0);
  g_autofree char *string = encode (first, first + characters->len - 1);

  wanted.folded = fold (string, options);
  wanted.bytes = g_string_new_len ((const char *) bytes, (gssize) length);
  g_array_append_val (list, wanted);
}

static GString *
reverse (const guint8 *bytes, gsize length, SearchOptions options)
{
  g_autoptr (GArray) characters = decode (bytes, length);
  GString *reversed = g_string_new ("");
  gsize start = 0;

  for (guint i = 1; i < characters->len; i++)
    {
      const Character *at = &g_array_index (characters, Character, i);

      if (!is_cut (characters, i, options) ||
          (decomposes (options) && g_unichar_combining_class (at->character) != 0))
        continue;
      g_string_prepend_len (reversed, (const char *) bytes + start, (gssize) (at->offset - start));
      start = at->offset;
    }
  return reversed;
}

static void
clear_wanted (gpointer data)
{
  Wanted *wanted = data;

  g_free (wanted->folded);
  g_string_free (wanted->bytes, TRUE);
}

/* Decides smart case, and leaves out any-line-end where it changes nothing. */
static SearchOptions
settle_options (const SearchQuery *query)
{
  SearchOptions options = search_query_get_options (query);
  gboolean has_capital = FALSE;
  gboolean has_break = FALSE;

  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *bytes = search_query_get_pattern (query, i, &length);
      g_autoptr (GArray) characters = decode (bytes, length);

      for (guint j = 0; j < characters->len; j++)
        has_capital |= g_unichar_isupper (g_array_index (characters, Character, j).character) ||
                       g_unichar_istitle (g_array_index (characters, Character, j).character);
      has_break |= memchr (bytes, '\n', length) != NULL || memchr (bytes, '\r', length) != NULL;
    }
  if ((options & SEARCH_OPTION_SMART_CASE) && !has_capital)
    options |= SEARCH_OPTION_IGNORE_CASE;
  return has_break ? options : options & ~SEARCH_OPTION_ANY_LINE_END;
}

static GArray *
list_wanted (const SearchQuery *query, SearchOptions options)
{
  GArray *list = g_array_new (FALSE, FALSE, sizeof (Wanted));

  g_array_set_clear_func (list, clear_wanted);
  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *bytes = search_query_get_pattern (query, i, &length);
      g_autoptr (GString) reversed = reverse (bytes, length, options);

      add_wanted (list, bytes, length, (Wanted){ .pattern = i }, options);
      if (options & SEARCH_OPTION_BOTH_DIRECTIONS)
        add_wanted (list, (const guint8 *) reversed->str, length,
                    (Wanted){ .pattern = i, .flags = SEARCH_MATCH_BACKWARDS }, options);
    }
  return list;
}

static void
add_occurrence (GArray *found, gsize start, gsize end, const Wanted *wanted)
{
  g_array_append_vals (found, &(SearchMatch){ start, end, wanted->pattern, 0, wanted->flags }, 1);
}

static void
find_bytes (GArray *found, const GArray *list, const GByteArray *text, gsize n_starts)
{
  for (gsize start = 0; start < n_starts; start++)
    for (guint i = 0; i < list->len; i++)
      {
        const Wanted *wanted = &g_array_index (list, Wanted, i);

        if (wanted->bytes->len <= text->len - start &&
            memcmp (text->data + start, wanted->bytes->str, wanted->bytes->len) == 0)
          add_occurrence (found, start, start + wanted->bytes->len, wanted);
      }
}

static void
find_folded (GArray *found,
             const GArray *list,
             const GByteArray *text,
             gsize n_starts,
             SearchOptions options)
{
  g_autoptr (GArray) characters = decode (text->data, text->len);
  const Character *at = &g_array_index (characters, Character, 0);
  gsize longest = 0;

  for (guint i = 0; i < list->len; i++)
    longest = MAX (longest, strlen (g_array_index (list, Wanted, i).folded));

  for (guint start = 0; at[start].offset < n_starts; start++)
    for (guint end = start + 1; end < characters->len; end++)
      {
        g_autofree char *stretch = encode (at + start, at + end);
        g_autofree char *folded = fold (stretch, options);

        if (strlen (folded) > longest)
          break;
        for (guint i = 0; i < list->len; i++)
          if (strcmp (folded, g_array_index (list, Wanted, i).folded) == 0 &&
              is_cut (characters, start, options) && is_cut (characters, end, options))
            add_occurrence (found, at[start].offset, at[end].offset,
                            &g_array_index (list, Wanted, i));
      }
}

static int
compare_matches (gconstpointer a, gconstpointer b, gpointer overlaps)
{
  const SearchMatch *first = a;
  const SearchMatch *second = b;

  if (first->start != second->start)
    return first->start < second->start ? -1 : 1;
  if (first->end != second->end)
    return (first->end < second->end) == (overlaps != NULL) ? -1 : 1;
  if (first->pattern != second->pattern)
    return first->pattern < second->pattern ? -1 : 1;
  return (int) first->flags - (int) second->flags;
}

static gboolean
passes_word_rule (const GByteArray *text, gsize ring_length, const SearchMatch *match)
{
  return is_word_edge (text->data, text->len, match->start + 4 * ring_length, FALSE) &&
         is_word_edge (text->data, text->len, match->end + 4 * ring_length, TRUE);
}

GArray *
reference_find_all (const SearchQuery *query, GBytes *text, const SearchRange *range)
{
  SearchOptions options = settle_options (query);
  gboolean overlaps = (options & SEARCH_OPTION_OVERLAP) != 0;
  gsize length = g_bytes_get_size (text);
  gsize ring_length = (options & SEARCH_OPTION_CIRCULAR) ? length : 0;
  gsize limit = ring_length > 0 && range->end == length ? G_MAXSIZE : range->end;
  g_autoptr (GArray) list = list_wanted (query, options);
  g_autoptr (GByteArray) unrolled = g_byte_array_new ();
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (SearchMatch));
  SearchMatch last = { G_MAXUINT64, range->start };

  for (guint i = 0; i < (ring_length > 0 ? 8 + 600 / length : 1); i++)
    g_byte_array_append (unrolled, g_bytes_get_data (text, NULL), length);

  if (options & (SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_FULL_CASE | SEARCH_OPTION_CANONICAL |
                 SEARCH_OPTION_ANY_LINE_END | SEARCH_OPTION_IGNORE_ACCENTS))
    find_folded (found, list, unrolled, length, options);
  else
    find_bytes (found, list, unrolled, length);

  g_array_sort_with_data (found, compare_matches, GINT_TO_POINTER (overlaps));
  for (guint i = 0; i < found->len; i++)
    {
      SearchMatch match = g_array_index (found, SearchMatch, i);
      gboolean is_palindrome =
          match.start == last.start && match.end == last.end && match.pattern == last.pattern;

      if (match.start < (overlaps ? range->start : last.end) || match.end > limit ||
          is_palindrome ||
          ((options & SEARCH_OPTION_WHOLE_WORD) &&
           !passes_word_rule (unrolled, ring_length, &match)))
        continue;
      g_array_append_val (matches, match);
      last = match;
    }
  return matches;
}
