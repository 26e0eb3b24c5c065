/* Facts about single characters, from the generated tables. */
#pragma once

#include "search-character-private.h"

#pragma GCC visibility push(hidden)
extern const guint16 search_character_page_of[];
extern const guint16 search_character_pages[];
extern const SearchCharacter search_character_records[];
extern const gunichar search_character_expansions[];
extern const SearchRelative search_relatives[]; /* Sorted by base. */
extern const gsize search_n_relatives;
extern const SearchRelative search_loose_relatives[]; /* Those that loose matching adds. */
extern const gsize search_n_loose_relatives;
extern const SearchDroppedPrefix search_dropped_prefixes[];
extern const gsize search_n_dropped_prefixes;
extern const SearchZones search_joining_zones; /* Those with a character that may join a letter. */
#pragma GCC visibility pop

static inline const SearchCharacter *
search_character_get (gunichar character)
{
  gsize page = search_character_page_of[character >> SEARCH_CHARACTER_PAGE_BITS];

  return &search_character_records[search_character_pages[page * SEARCH_CHARACTER_PAGE_SIZE +
                                                          character % SEARCH_CHARACTER_PAGE_SIZE]];
}

static inline gboolean
search_character_has (gunichar character, guint traits)
{
  return (search_character_get (character)->traits & traits) != 0;
}

static inline guint
search_character_get_class (gunichar character)
{
  return search_character_get (character)->combining_class;
}

/* Whether it is in one of the large ranges that have only letters and signs: nothing white or
 * invisible, and no mark. A scan pushes the tables out of the cache, so this is worth asking first. */
static inline gboolean
search_character_is_surely_solid (gunichar character)
{
  return (character > ' ' && character < 0x80) || (character >= 0xC0 && character < 0x300) ||
         (character >= 0x370 && character < 0x480) || (character >= 0x3400 && character < 0xA000);
}
