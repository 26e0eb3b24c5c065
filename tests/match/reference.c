#include "reference.h"

#include <string.h>

/* Stray bytes and NUL are numbered past Unicode. For GLib's string functions each is spelled as an
 * escape and another private-use character, which they leave alone. */
#define STAND_IN 0x110000U
#define ESCAPE 0xF0000U
#define YPOGEGRAMMENI 0x345
#define DOT_ABOVE 0x307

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
  return (options &
          (SEARCH_OPTION_CANONICAL | SEARCH_OPTION_IGNORE_ACCENTS | SEARCH_OPTION_LOOSE)) != 0;
}

static gboolean
is_among (gunichar c, const char *characters)
{
  return c != 0 && c < STAND_IN && g_utf8_strchr (characters, -1, c) != NULL;
}

static gboolean
is_white (gunichar c)
{
  return g_unichar_isspace (c) || c == '\v' || c == 0x85;
}

/* Default_Ignorable_Code_Point as Unicode derives it, and tatweel. */
static gboolean
is_invisible (gunichar c)
{
  gboolean is_shown = (c >= 0x600 && c <= 0x605) || (c >= 0xFFF9 && c <= 0xFFFB) ||
                      (c >= 0x13430 && c <= 0x1343F) ||
                      is_among (c, "\u06DD\u070F\u0890\u0891\u08E2\U000110BD\U000110CD");

  return (g_unichar_type (c) == G_UNICODE_FORMAT && !is_shown) || (c >= 0xFE00 && c <= 0xFE0F) ||
         (c >= 0xE0000 && c <= 0xE0FFF) || (c >= 0xFFF0 && c <= 0xFFF8) ||
         is_among (c, "\u034F\u0640\u115F\u1160\u17B4\u17B5\u180B\u180C\u180D\u180F\u2065\u3164"
                      "\uFFA0");
}

static gunichar
type_plainly (gunichar c)
{
  static const char *const families[] = { "'‘’‚‛ʼ′´", "\"“”„‟«»″", "-‐‑‒–—―−", "\u0643\u06A9",
                                          "\u064A\u0649\u06CC" };

  for (guint i = 0; i < G_N_ELEMENTS (families); i++)
    if (is_among (c, families[i]))
      return g_utf8_get_char (families[i]);
  return is_white (c) ? ' ' : c;
}

/* All of loose matching that concerns one character at a time. */
static char *
make_plain (const char *string)
{
  GString *out = g_string_new ("");

  for (const char *at = string; *at != '\0'; at = g_utf8_next_char (at))
    {
      char utf8[8] = { 0 };
      int length = g_unichar_to_utf8 (type_plainly (g_utf8_get_char (at)), utf8);
      g_autofree char *compatible = g_utf8_normalize (utf8, length, G_NORMALIZE_NFKD);
      g_autofree char *canonical = g_utf8_normalize (utf8, length, G_NORMALIZE_NFD);

      for (const char *part = compatible[0] == ' ' ? canonical : compatible; *part != '\0';
           part = g_utf8_next_char (part))
        if (!is_invisible (g_utf8_get_char (part)))
          g_string_append_unichar (out, type_plainly (g_utf8_get_char (part)));
    }
  return g_string_free (out, FALSE);
}

/* The rest of it, for a string that is otherwise folded. */
static char *
merge_loosely (const char *string, SearchOptions options)
{
  gboolean ignores_case = (options & (SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_FULL_CASE)) != 0;
  GString *out = g_string_new ("");
  gboolean is_on_i = FALSE;

  for (const char *at = string; *at != '\0'; at = g_utf8_next_char (at))
    {
      gunichar c = g_utf8_get_char (at);

      if (ignores_case && c == g_utf8_get_char ("ı"))
        c = 'i';
      if ((c == ' ' && g_str_has_suffix (out->str, " ")) || (c == DOT_ABOVE && is_on_i))
        continue;
      if (g_unichar_combining_class (c) == 0 || g_unichar_combining_class (c) >= 230)
        is_on_i = ignores_case && c == 'i';
      g_string_append_unichar (out, c);
    }
  return g_string_free (out, FALSE);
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
fold_each (const char *string, SearchOptions options)
{
  gboolean is_loose = (options & SEARCH_OPTION_LOOSE) != 0;
  g_autofree char *plain = is_loose ? make_plain (string) : g_strdup (string);
  g_autofree char *parts =
      decomposes (options) ? g_utf8_normalize (plain, -1, G_NORMALIZE_NFD) : g_strdup (plain);
  GString *out = g_string_new ("");

  for (const char *at = parts; *at != '\0'; at = g_utf8_next_char (at))
    if (*at != '\r' || !(options & SEARCH_OPTION_ANY_LINE_END))
      append_folded (out, g_utf8_get_char (at), options);
    else if (at[1] != '\n')
      g_string_append_c (out, '\n');
  return g_string_free (out, FALSE);
}

static char *
fold (const char *string, SearchOptions options)
{
  g_autofree char *folded = fold_each (string, options);

  return (options & SEARCH_OPTION_LOOSE) ? merge_loosely (folded, options)
                                         : g_steal_pointer (&folded);
}

static char *
fold_between (const Character *from, const Character *to, SearchOptions options)
{
  g_autofree char *string = encode (from, to);

  return fold (string, options);
}

static char *
normalize (const Character *from, const Character *to, SearchOptions options, GNormalizeMode form)
{
  g_autofree char *string = encode (from, to);
  g_autofree char *bare =
      fold_each (string, options & (SEARCH_OPTION_IGNORE_ACCENTS | SEARCH_OPTION_LOOSE));

  return g_utf8_normalize (bare, -1, form);
}

/* A stretch that starts with marks may hold the dot of an i before it. */
static char *
fold_in_context (const Character *first,
                 const Character *from,
                 const Character *to,
                 SearchOptions options)
{
  const Character *letter = from;
  g_autofree char *before = NULL;
  g_autofree char *whole = NULL;

  while ((options & SEARCH_OPTION_LOOSE) && letter > first &&
         (g_unichar_ismark (letter->character) || is_invisible (letter->character)))
    letter--;
  before = fold_between (letter, from, options);
  whole = fold_between (letter, to, options);
  return g_strdup (whole + strlen (before));
}

/* Whether the character adds nothing to the folding of those before it. */
static gboolean
is_dropped (const Character *first, const Character *at, SearchOptions options)
{
  g_autofree char *without = fold_between (at - MIN (at - first, NEIGHBOURS), at, options);
  g_autofree char *with = fold_between (at - MIN (at - first, NEIGHBOURS), at + 1, options);

  return strcmp (with, without) == 0;
}

static gboolean
is_dropped_mark (const Character *first, const Character *at, SearchOptions options)
{
  gunichar c = at->character;

  return !is_white (c) && (!is_invisible (c) || g_unichar_ismark (c)) &&
         is_dropped (first, at, options);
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

  if ((options & SEARCH_OPTION_LOOSE) && is_dropped_mark (at - index, at, options))
    return FALSE;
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

static gunichar
find_visible (const GArray *characters, int index, int direction, SearchOptions options)
{
  for (; index >= 0; index += direction)
    if (!(options & SEARCH_OPTION_LOOSE) ||
        !is_invisible (g_array_index (characters, Character, index).character))
      return g_array_index (characters, Character, index).character;
  return ' ';
}

static gboolean
is_word_edge (const GByteArray *text, gsize at, gboolean is_end, SearchOptions options)
{
  gsize reach = (options & SEARCH_OPTION_LOOSE) ? 4 * NEIGHBOURS : 4;
  g_autoptr (GArray) left = decode (text->data + at - MIN (at, reach), MIN (at, reach));
  g_autoptr (GArray) right = decode (text->data + at, MIN (text->len - at, reach));
  gunichar before = find_visible (left, (int) left->len - 2, -1, options);
  gunichar after = find_visible (right, 0, 1, options);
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
      g_autofree char *parts = normalize (at, at + 1, options, G_NORMALIZE_NFD);

      if (!is_cut (characters, i, options) ||
          (decomposes (options) &&
           (*parts == '\0' || g_unichar_combining_class (g_utf8_get_char (parts)) != 0)))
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
  return has_break && !(options & SEARCH_OPTION_LOOSE) ? options
                                                       : options & ~SEARCH_OPTION_ANY_LINE_END;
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

/* A loose match starts and ends on a character that counts, or after the last one's marks, and
 * takes a run of white space whole. `first` is the first of the characters that may be looked at. */
static gboolean
has_loose_ends (const Character *first,
                const Character *start,
                const Character *end,
                const Character *text_end,
                SearchOptions options)
{
  const Character *last = end - 1;

  if (is_dropped (first, start, options))
    return FALSE;
  while (last > start && is_dropped_mark (first, last, options))
    last--;
  if (!is_white (last->character))
    return !is_dropped (first, last, options);
  for (; end < text_end && is_dropped (first, end, options); end++)
    if (is_white (end->character))
      return FALSE;
  return TRUE;
}

/* A run of white space goes on through the join of a ring, as the next time round shows. */
static gboolean
is_in_run (const Character *first, guint index, guint n_characters, SearchOptions options)
{
  return (options & SEARCH_OPTION_LOOSE) && (options & SEARCH_OPTION_CIRCULAR) &&
         is_white (first[index].character) &&
         is_dropped (first, first + index + n_characters, options);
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
  guint n_characters = 0;
  gsize longest = 0;

  for (guint i = 0; i < list->len; i++)
    longest = MAX (longest, strlen (g_array_index (list, Wanted, i).folded));
  while (at[n_characters].offset < n_starts)
    n_characters++;

  for (guint start = 0; start < n_characters; start++)
    for (guint end = start + 1;
         end < characters->len && !is_in_run (at, start, n_characters, options); end++)
      {
        g_autofree char *folded = fold_in_context (at, at + start, at + end, options);

        if (strlen (folded) > longest)
          break;
        for (guint i = 0; i < list->len; i++)
          if (strcmp (folded, g_array_index (list, Wanted, i).folded) == 0 &&
              is_cut (characters, start, options) && is_cut (characters, end, options) &&
              (!(options & SEARCH_OPTION_LOOSE) ||
               has_loose_ends (at, at + start, at + end, at + characters->len - 1, options)))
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
passes_word_rule (const GByteArray *text,
                  gsize ring_length,
                  const SearchMatch *match,
                  SearchOptions options)
{
  return is_word_edge (text, match->start + 4 * ring_length, FALSE, options) &&
         is_word_edge (text, match->end + 4 * ring_length, TRUE, options);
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
                 SEARCH_OPTION_ANY_LINE_END | SEARCH_OPTION_IGNORE_ACCENTS | SEARCH_OPTION_LOOSE))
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
           !passes_word_rule (unrolled, ring_length, &match, options)))
        continue;
      g_array_append_val (matches, match);
      last = match;
    }
  return matches;
}
