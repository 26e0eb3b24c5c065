/* What each letter costs in each language, in bits. */
#pragma once

#include <glib.h>

/* There are fewer; the rest know no letter. A multiple of 16 lets loops over them be vectorised. */
#define SEARCH_N_LANGUAGES 48

/* These come first. */
#define SEARCH_N_WESTERN_LANGUAGES 16

/* For a letter that a language does not use. */
#define SEARCH_FOREIGN_COST 17

typedef guint8 SearchLetterCosts[SEARCH_N_LANGUAGES];

/* Takes a letter in lower case. Returns FALSE if it is foreign to every language. */
gboolean search_letter_get_costs (gunichar letter, SearchLetterCosts costs);

typedef struct
{
  char kind;   /* 'V' for a vowel, 'C' for another letter, '.' for none. */
  char letter; /* In lower case and with no accent, if that is ASCII. */
} SearchNeighbour;

/* Adds to the total of each language that does not put this accented letter between these two. */
void search_letter_weigh_place (gunichar letter,
                                SearchNeighbour before,
                                SearchNeighbour after,
                                guint totals[SEARCH_N_LANGUAGES]);

gboolean search_letter_is_cjk (gunichar letter);
