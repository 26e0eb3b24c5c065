/* Writes GLib's Unicode facts as constant tables. Asking GLib for each character of a text is too
 * slow, and building tables at run time would be paid for by every start of the tool. */

#include "search-character-private.h"

#include <stdio.h>
#include <string.h>

#define N_CHARACTERS 0x110000
#define N_PREFIXES 4096
#define MAX_EXPANSION G_UNICHAR_MAX_DECOMPOSITION_LENGTH

typedef struct
{
  gunichar characters[MAX_EXPANSION];
  gsize length;
} Expansion;

static gboolean composes_backwards[N_CHARACTERS];

static gboolean
expansion_equal (const Expansion *a, const Expansion *b)
{
  return a->length == b->length &&
         memcmp (a->characters, b->characters, a->length * sizeof (gunichar)) == 0;
}

static Expansion
decompose (gunichar character)
{
  Expansion result;

  result.length = g_unichar_fully_decompose (character, FALSE, result.characters, MAX_EXPANSION);
  return result;
}

static Expansion
fold_fully (gunichar character)
{
  Expansion result = { { character }, 1 };
  char utf8[8] = { 0 };
  g_autofree char *folded = NULL;

  if (character == 0 || !g_unichar_isdefined (character))
    return result;

  /* Cherokee alone folds to its capitals, and g_utf8_casefold() swaps its two cases instead. */
  if (g_unichar_get_script (character) == G_UNICODE_SCRIPT_CHEROKEE)
    return (Expansion){ { g_unichar_toupper (character) }, 1 };

  g_unichar_to_utf8 (character, utf8);
  folded = g_utf8_casefold (utf8, -1);
  result.length = 0;
  for (const char *at = folded; *at != '\0'; at = g_utf8_next_char (at))
    result.characters[result.length++] = g_utf8_get_char (at);
  return result;
}

/* GLib has only the full folding. Where that expands, the simple one is the lower case, if the two
 * letters expand alike. */
static gunichar
fold_simply (gunichar character)
{
  Expansion full = fold_fully (character);
  Expansion of_lower;

  if (full.length == 1)
    return full.characters[0];
  of_lower = fold_fully (g_unichar_tolower (character));
  return expansion_equal (&full, &of_lower) ? g_unichar_tolower (character) : character;
}

static gunichar
unstroke (gunichar character)
{
  static const char stroked[] = "øłđØŁĐ";
  static const char plain[] = "oldOLD";
  const char *found = character != 0 ? g_utf8_strchr (stroked, -1, character) : NULL;

  return found != NULL ? (gunichar) plain[g_utf8_pointer_to_offset (stroked, found)] : character;
}

static gboolean
is_between (gunichar character, gunichar first, gunichar last)
{
  return character >= first && character <= last;
}

static gboolean
is_accent (gunichar character)
{
  gboolean is_hebrew_or_arabic = is_between (character, 0x0590, 0x06FF);

  return is_between (character, 0x0300, 0x036F) || is_between (character, 0x1AB0, 0x1AFF) ||
         is_between (character, 0x1DC0, 0x1DFF) || is_between (character, 0xFE20, 0xFE2F) ||
         (is_hebrew_or_arabic && g_unichar_type (character) == G_UNICODE_NON_SPACING_MARK);
}

static gboolean
is_word (gunichar character)
{
  GUnicodeType type = g_unichar_type (character);

  return g_unichar_isalpha (character) || g_unichar_ismark (character) ||
         type == G_UNICODE_DECIMAL_NUMBER || type == G_UNICODE_LETTER_NUMBER ||
         type == G_UNICODE_CONNECT_PUNCTUATION;
}

static gboolean
is_unspaced (gunichar character)
{
  GUnicodeScript script = g_unichar_get_script (character);

  /* The voicing, length and repeat marks serve both kinds of kana, so they have no script. */
  gboolean is_among_kana =
      is_between (character, 0x3031, 0x30FF) || is_between (character, 0xFF66, 0xFF9F);

  return script == G_UNICODE_SCRIPT_HAN || script == G_UNICODE_SCRIPT_HIRAGANA ||
         script == G_UNICODE_SCRIPT_KATAKANA || (is_among_kana && is_word (character));
}

/* Unicode's White_Space. */
static gboolean
is_white (gunichar character)
{
  return g_unichar_isspace (character) || character == '\v' || character == 0x85;
}

/* Unicode's Default_Ignorable_Code_Point, which GLib does not know, and the Arabic tatweel. */
static gboolean
is_invisible (gunichar character)
{
  static const gunichar ranges[][2] = {
    { 0x00AD, 0x00AD },   { 0x034F, 0x034F },   { 0x061C, 0x061C }, { 0x0640, 0x0640 },
    { 0x115F, 0x1160 },   { 0x17B4, 0x17B5 },   { 0x180B, 0x180F }, { 0x200B, 0x200F },
    { 0x202A, 0x202E },   { 0x2060, 0x206F },   { 0x3164, 0x3164 }, { 0xFE00, 0xFE0F },
    { 0xFEFF, 0xFEFF },   { 0xFFA0, 0xFFA0 },   { 0xFFF0, 0xFFF8 }, { 0x1BCA0, 0x1BCA3 },
    { 0x1D173, 0x1D17A }, { 0xE0000, 0xE0FFF },
  };

  for (guint i = 0; i < G_N_ELEMENTS (ranges) && character >= ranges[i][0]; i++)
    if (character <= ranges[i][1])
      return TRUE;
  return FALSE;
}

/* What a keyboard has for it. The Arabic yeh stands for the three, since it alone takes a hamza. */
static gunichar
type_plainly (gunichar character)
{
  static const gunichar families[][9] = {
    { '\'', 0x2018, 0x2019, 0x201A, 0x201B, 0x02BC, 0x2032, 0x00B4 },
    { '"', 0x201C, 0x201D, 0x201E, 0x201F, 0x00AB, 0x00BB, 0x2033 },
    { '-', 0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0x2015, 0x2212 },
    { 0x0643, 0x06A9 },
    { 0x064A, 0x0649, 0x06CC },
  };

  for (guint i = 0; i < G_N_ELEMENTS (families) && character < 0x2300; i++)
    for (const gunichar *member = families[i]; *member != 0; member++)
      if (*member == character)
        return families[i][0];
  return character;
}

static Expansion
get_plain_form (gunichar character)
{
  Expansion parts;
  Expansion plain = { .length = 0 };

  if (is_white (character))
    return (Expansion){ { ' ' }, 1 };
  character = type_plainly (character);
  parts.length = g_unichar_fully_decompose (character, TRUE, parts.characters, MAX_EXPANSION);

  /* A spacing accent would turn into a space and a mark. */
  if (parts.characters[0] == ' ')
    parts = decompose (character);
  for (gsize i = 0; i < parts.length; i++)
    if (!is_invisible (parts.characters[i]))
      plain.characters[plain.length++] = type_plainly (parts.characters[i]);
  return plain;
}

static void
find_composing_characters (void)
{
  for (gunichar character = 0; character < N_CHARACTERS; character++)
    {
      gunichar first, second, composed;

      if (g_unichar_decompose (character, &first, &second) && second != 0 &&
          g_unichar_compose (first, second, &composed))
        composes_backwards[second] = TRUE;
    }
}

static guint16
add_expansion (GArray *pool, const Expansion *expansion)
{
  guint index = pool->len;
  gunichar length = expansion->length;

  g_assert (index <= G_MAXUINT16);
  g_array_append_val (pool, length);
  g_array_append_vals (pool, expansion->characters, length);
  return index;
}

static guint
get_loose_traits (gunichar character)
{
  Expansion decomposition = decompose (character);
  Expansion plain;
  gboolean is_only_accents = TRUE;

  if (is_white (character))
    return character == '\n' || character == '\r' ? SEARCH_TRAIT_LINE_END : SEARCH_TRAIT_SPACE;
  if (is_invisible (character))
    return SEARCH_TRAIT_INVISIBLE |
           (g_unichar_ismark (character) ? SEARCH_TRAIT_INVISIBLE_MARK : 0);
  if (character == 0x0130 || character == 0x0131)
    return SEARCH_TRAIT_TURKISH_I;

  plain = get_plain_form (character);
  if (expansion_equal (&plain, &decomposition))
    return 0;
  for (gsize i = 0; i < plain.length; i++)
    is_only_accents &= is_accent (plain.characters[i]);
  return SEARCH_TRAIT_VARIANT | (is_only_accents ? SEARCH_TRAIT_VARIANT_ACCENT : 0) |
         (g_unichar_combining_class (plain.characters[0]) != 0 ? SEARCH_TRAIT_VARIANT_NON_STARTER
                                                               : 0) |
         (composes_backwards[plain.characters[0]] ? SEARCH_TRAIT_VARIANT_COMPOSES_BACKWARDS : 0);
}

static SearchCharacter
describe (gunichar character, GArray *pool)
{
  Expansion itself = { { character }, 1 };
  Expansion decomposition = decompose (character);
  Expansion full_fold = fold_fully (character);
  gunichar first = decomposition.characters[0];
  SearchCharacter record = {
    .traits = get_loose_traits (character),
    .combining_class = g_unichar_combining_class (character),
    .simple_fold_delta = (gint32) (fold_simply (character) - character),
  };

  if (!expansion_equal (&decomposition, &itself))
    {
      record.traits |= SEARCH_TRAIT_DECOMPOSES;
      if (!search_is_hangul_syllable (character))
        record.decomposition = add_expansion (pool, &decomposition);
    }
  if (!expansion_equal (&full_fold, &itself))
    record.traits |= SEARCH_TRAIT_FULL_FOLDS;
  if (full_fold.length > 1)
    record.full_fold = add_expansion (pool, &full_fold);
  if (record.traits & SEARCH_TRAIT_VARIANT)
    {
      Expansion plain = get_plain_form (character);

      record.plain_form = add_expansion (pool, &plain);
    }
  if (unstroke (character) != character)
    {
      record.traits |= SEARCH_TRAIT_STROKED;
      record.unstroked = unstroke (character);
    }
  record.traits |= (record.simple_fold_delta != 0 ? SEARCH_TRAIT_SIMPLE_FOLDS : 0) |
                   (is_accent (character) ? SEARCH_TRAIT_ACCENT : 0) |
                   (g_unichar_combining_class (first) != 0 ? SEARCH_TRAIT_NON_STARTER : 0) |
                   (composes_backwards[first] ? SEARCH_TRAIT_COMPOSES_BACKWARDS : 0) |
                   (is_word (character) ? SEARCH_TRAIT_WORD : 0) |
                   (is_unspaced (character) ? SEARCH_TRAIT_UNSPACED : 0);
  return record;
}

/* Returns the index of the item in `items`, adding it if it is new. */
static guint16
intern (GHashTable *indices, GArray *items, gconstpointer item)
{
  g_autoptr (GBytes) key = g_bytes_new (item, g_array_get_element_size (items));
  gpointer index;

  if (g_hash_table_lookup_extended (indices, key, NULL, &index))
    return GPOINTER_TO_UINT (index);
  g_assert (items->len <= G_MAXUINT16);
  g_hash_table_insert (indices, g_steal_pointer (&key), GUINT_TO_POINTER (items->len));
  g_array_append_vals (items, item, 1);
  return items->len - 1;
}

static GHashTable *
new_indices (void)
{
  return g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
}

static void
print_indices (const char *name, const guint16 *indices, gsize length)
{
  printf ("const guint16 %s[] = {\n", name);
  for (gsize i = 0; i < length; i++)
    printf ("%u,%c", indices[i], i % 16 == 15 ? '\n' : ' ');
  printf ("};\n");
}

static void
print_characters (void)
{
  guint16 page[SEARCH_CHARACTER_PAGE_SIZE];
  guint16 page_of[N_CHARACTERS / SEARCH_CHARACTER_PAGE_SIZE];
  g_autoptr (GArray) pool = g_array_new (FALSE, TRUE, sizeof (gunichar));
  g_autoptr (GArray) records = g_array_new (FALSE, FALSE, sizeof (SearchCharacter));
  g_autoptr (GArray) pages = g_array_new (FALSE, FALSE, sizeof page);
  g_autoptr (GHashTable) record_indices = new_indices ();
  g_autoptr (GHashTable) page_indices = new_indices ();

  g_array_set_size (pool, 1); /* Index 0 means none. */
  for (guint number = 0; number < G_N_ELEMENTS (page_of); number++)
    {
      for (guint i = 0; i < G_N_ELEMENTS (page); i++)
        {
          SearchCharacter record = describe (number * SEARCH_CHARACTER_PAGE_SIZE + i, pool);

          page[i] = intern (record_indices, records, &record);
        }
      page_of[number] = intern (page_indices, pages, page);
    }

  print_indices ("search_character_page_of", page_of, G_N_ELEMENTS (page_of));
  print_indices ("search_character_pages", (const guint16 *) pages->data,
                 pages->len * G_N_ELEMENTS (page));
  printf ("const SearchCharacter search_character_records[] = {\n");
  for (guint i = 0; i < records->len; i++)
    {
      const SearchCharacter *record = &g_array_index (records, SearchCharacter, i);

      printf ("{ %u, %u, %u, %u, %u, %u, %d },\n", record->traits, record->combining_class,
              record->unstroked, record->decomposition, record->full_fold, record->plain_form,
              record->simple_fold_delta);
    }
  printf ("};\nconst gunichar search_character_expansions[] = {\n");
  for (guint i = 0; i < pool->len; i++)
    printf ("%u,%c", g_array_index (pool, gunichar, i), i % 16 == 15 ? '\n' : ' ');
  printf ("};\n");
}

static int
compare_relatives (gconstpointer a, gconstpointer b)
{
  const SearchRelative *first = a;
  const SearchRelative *second = b;

  return first->base != second->base ? (int) first->base - (int) second->base
                                     : (int) first->character - (int) second->character;
}

/* `first` is what the character starts with, once it is taken apart. */
static void
add_relatives (GArray *relatives, gunichar character, gunichar first)
{
  gunichar stages[] = { character, first, unstroke (first) };

  for (guint i = 0; i < G_N_ELEMENTS (stages); i++)
    {
      gunichar bases[] = { stages[i], fold_simply (stages[i]),
                           fold_fully (stages[i]).characters[0] };

      for (guint j = 0; j < G_N_ELEMENTS (bases); j++)
        if (bases[j] != character)
          g_array_append_vals (relatives, &(SearchRelative){ bases[j], character }, 1);
    }
}

/* Leaves out those that are in `known`, which is sorted. */
static void
print_relative_table (const char *name, GArray *relatives, GArray *known)
{
  g_array_sort (relatives, compare_relatives);
  printf ("const SearchRelative search_%s[] = {\n", name);
  for (guint i = 0; i < relatives->len; i++)
    {
      const SearchRelative *relative = &g_array_index (relatives, SearchRelative, i);

      if ((i == 0 || compare_relatives (relative - 1, relative) != 0) &&
          (known == NULL || !g_array_binary_search (known, relative, compare_relatives, NULL)))
        printf ("{ %u, %u },\n", relative->base, relative->character);
    }
  printf ("};\nconst gsize search_n_%s = G_N_ELEMENTS (search_%s);\n", name, name);
}

static void
print_relatives (void)
{
  g_autoptr (GArray) relatives = g_array_new (FALSE, FALSE, sizeof (SearchRelative));
  g_autoptr (GArray) loose = g_array_new (FALSE, FALSE, sizeof (SearchRelative));

  for (gunichar character = 0; character < N_CHARACTERS; character++)
    if (g_unichar_isdefined (character) && !search_is_hangul_syllable (character))
      {
        Expansion plain = get_plain_form (character);

        add_relatives (relatives, character, decompose (character).characters[0]);
        if (get_loose_traits (character) != 0 && plain.length > 0)
          add_relatives (loose, character, plain.characters[0]);
        if (plain.length > 0 && plain.characters[0] == 0x0131)
          add_relatives (loose, character, 'i');
      }
  print_relative_table ("relatives", relatives, NULL);
  print_relative_table ("loose_relatives", loose, relatives);
}

/* One prefix for each lead byte and high half of the second byte: few, yet clear of the letters
 * that share those lead bytes. */
static void
print_prefixes (guint trait)
{
  g_autofree SearchDroppedPrefix *prefixes = g_new0 (SearchDroppedPrefix, N_PREFIXES);

  for (gunichar character = 0; character < N_CHARACTERS; character++)
    if (trait == SEARCH_TRAIT_ACCENT      ? is_accent (character)
        : trait == SEARCH_TRAIT_INVISIBLE ? is_invisible (character)
                                          : (get_loose_traits (character) & trait) != 0)
      {
        guint8 utf8[8];
        SearchDroppedPrefix *prefix;

        g_unichar_to_utf8 (character, (char *) utf8);
        prefix = &prefixes[utf8[0] * 16 + utf8[1] / 16];
        if (prefix->lead == 0)
          *prefix = (SearchDroppedPrefix){ 0, trait, utf8[0], utf8[1], 0 };
        prefix->zones |= search_zone_of (character);
        prefix->free_bits |= prefix->second ^ utf8[1];
      }

  for (guint i = 0; i < N_PREFIXES; i++)
    if (prefixes[i].lead != 0)
      printf ("{ %" G_GUINT64_FORMAT "U, %u, %u, %u, %u },\n", prefixes[i].zones, trait,
              prefixes[i].lead, prefixes[i].second, prefixes[i].free_bits);
}

static void
print_dropped_prefixes (void)
{
  printf ("const SearchDroppedPrefix search_dropped_prefixes[] = {\n");
  print_prefixes (SEARCH_TRAIT_ACCENT);
  print_prefixes (SEARCH_TRAIT_INVISIBLE);
  print_prefixes (SEARCH_TRAIT_VARIANT_ACCENT);

  /* The dot above, which is dropped from an i. */
  printf ("{ %" G_GUINT64_FORMAT "U, %u, 0xCC, 0x87, 0 },\n", search_zone_of (0x0307),
          SEARCH_TRAIT_TURKISH_I);
  printf ("};\nconst gsize search_n_dropped_prefixes = G_N_ELEMENTS (search_dropped_prefixes);\n");
}

static void
print_joining_zones (void)
{
  SearchZones zones = 0;

  for (gunichar character = 0; character < N_CHARACTERS; character++)
    {
      gunichar first = decompose (character).characters[0];

      if (g_unichar_combining_class (first) != 0 || composes_backwards[first])
        zones |= search_zone_of (character);
    }
  printf ("const SearchZones search_joining_zones = %" G_GUINT64_FORMAT "U;\n", zones);
}

int
main (void)
{
  find_composing_characters ();
  printf ("#include \"libsearch/match/fold/search-unicode-private.h\"\n");
  print_characters ();
  print_relatives ();
  print_dropped_prefixes ();
  print_joining_zones ();
  return fflush (stdout) == 0 ? 0 : 1;
}
