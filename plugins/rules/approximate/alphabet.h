#pragma once

#include <glib.h>

/* The symbol of every character that is in no pattern. */
#define SYMBOL_OTHER 0

#define ALPHABET_PAGE_SIZE 256
#define ALPHABET_N_PAGES (0x110000 / ALPHABET_PAGE_SIZE)

/* Numbers the characters of the patterns. When case is ignored, all cases of a letter share one
 * symbol, so a scan never folds. */
typedef struct
{
  guint32 *pages[ALPHABET_N_PAGES];
  GPtrArray *spellings; /* For each symbol, a GArray of its characters. */
  gboolean ignore_case;
} Alphabet;

Alphabet *alphabet_new (gboolean ignore_case);
void alphabet_free (Alphabet *self);

/* Returns the character's symbol, new or old. */
guint32 alphabet_add (Alphabet *self, gunichar character);

static inline guint32
alphabet_look_up (const Alphabet *self, gunichar character)
{
  const guint32 *page = self->pages[character / ALPHABET_PAGE_SIZE];

  return page != NULL ? page[character % ALPHABET_PAGE_SIZE] : SYMBOL_OTHER;
}
