/* The record that the generated tables hold for each character. */
#pragma once

#include "search-zone-private.h"

typedef enum
{
  SEARCH_TRAIT_DECOMPOSES = 1 << 0,
  SEARCH_TRAIT_SIMPLE_FOLDS = 1 << 1,
  SEARCH_TRAIT_FULL_FOLDS = 1 << 2,
  SEARCH_TRAIT_ACCENT = 1 << 3,  /* Dropped when accents are ignored. */
  SEARCH_TRAIT_STROKED = 1 << 4, /* A letter whose accent no decomposition takes off. */

  /* These two describe the first character of the decomposition. */
  SEARCH_TRAIT_NON_STARTER = 1 << 5,
  SEARCH_TRAIT_COMPOSES_BACKWARDS = 1 << 6,

  SEARCH_TRAIT_WORD = 1 << 7,
  SEARCH_TRAIT_UNSPACED = 1 << 8, /* Of a script that puts no spaces between words. */

  /* The rest count only for loose matching. */
  SEARCH_TRAIT_SPACE = 1 << 9, /* White space, but for the next. */
  SEARCH_TRAIT_LINE_END = 1 << 10,
  SEARCH_TRAIT_INVISIBLE = 1 << 11,
  SEARCH_TRAIT_INVISIBLE_MARK =
      1 << 12,                      /* Such as a variation selector: it goes with its letter. */
  SEARCH_TRAIT_VARIANT = 1 << 13,   /* A typesetter's form of other characters. */
  SEARCH_TRAIT_TURKISH_I = 1 << 14, /* İ and ı. */

  /* A variant whose plain form has the trait of that name. */
  SEARCH_TRAIT_VARIANT_ACCENT = 1 << 15,
  SEARCH_TRAIT_VARIANT_NON_STARTER = 1 << 16,
  SEARCH_TRAIT_VARIANT_COMPOSES_BACKWARDS = 1 << 17,
} SearchTraits;

typedef struct
{
  guint32 traits;
  guint8 combining_class;
  guint8 unstroked;

  /* Where in the pool of expansions a length stands, followed by that many characters. Hangul
   * syllables decompose by arithmetic, and have 0. */
  guint16 decomposition;
  guint16 full_fold;
  guint16 plain_form;

  gint32 simple_fold_delta;
} SearchCharacter;

/* Under some options, the folding of `character` starts with `base`. */
typedef struct
{
  gunichar base;
  gunichar character;
} SearchRelative;

/* The UTF-8 of a character that may be dropped starts with such a pair, give or take the second's
 * free bits. */
typedef struct
{
  SearchZones zones;
  guint32 trait; /* That for which it is dropped. */
  guint8 lead;
  guint8 second;
  guint8 free_bits;
} SearchDroppedPrefix;

#define SEARCH_CHARACTER_PAGE_BITS 7
#define SEARCH_CHARACTER_PAGE_SIZE (1 << SEARCH_CHARACTER_PAGE_BITS)

static inline gboolean
search_is_hangul_syllable (gunichar character)
{
  return character >= 0xAC00 && character <= 0xD7A3;
}
