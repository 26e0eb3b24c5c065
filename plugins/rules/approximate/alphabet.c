#include "alphabet.h"

#include <pthread.h>

/* Later planes hold ideographs, tags and private use. */
#define END_OF_CASED_PLANES 0x20000

#define CAPITAL_I_WITH_DOT 0x130

typedef struct
{
  gunichar character;
  gunichar folded;
} Folding;

/* Every character that folds to another. GLib can fold, but not say what folds to a character. */
static GArray *foldings;

static gboolean
may_have_case (gunichar character)
{
  switch ((int) g_unichar_type (character))
    {
    case G_UNICODE_LOWERCASE_LETTER:
    case G_UNICODE_UPPERCASE_LETTER:
    case G_UNICODE_TITLECASE_LETTER:
    case G_UNICODE_LETTER_NUMBER:
      return TRUE;
    case G_UNICODE_OTHER_SYMBOL:
    case G_UNICODE_NON_SPACING_MARK:
      return character < 0x3000;
    default:
      return FALSE;
    }
}

/* Simple case folding, but always to the small letter. GLib has only the full kind; where that
 * expands a character, the simple kind gives its lower case. */
static gunichar
fold (gunichar character)
{
  g_autofree char *full = NULL;
  char bytes[6];

  if (!may_have_case (character) || character == CAPITAL_I_WITH_DOT)
    return character;
  full = g_utf8_casefold (bytes, g_unichar_to_utf8 (character, bytes));
  return g_unichar_tolower (*g_utf8_next_char (full) == '\0' ? g_utf8_get_char (full) : character);
}

static void
list_foldings (void)
{
  foldings = g_array_new (FALSE, FALSE, sizeof (Folding));
  for (gunichar character = 0; character < END_OF_CASED_PLANES; character++)
    {
      Folding folding = { character, fold (character) };

      if (folding.folded != character)
        g_array_append_val (foldings, folding);
    }
}

Alphabet *
alphabet_new (gboolean ignore_case)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  Alphabet *self = g_new0 (Alphabet, 1);

  self->spellings = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref);
  g_ptr_array_add (self->spellings, g_array_new (FALSE, FALSE, sizeof (gunichar)));
  self->ignore_case = ignore_case;
  if (ignore_case)
    pthread_once (&once, list_foldings);
  return self;
}

void
alphabet_free (Alphabet *self)
{
  for (gsize i = 0; i < ALPHABET_N_PAGES; i++)
    g_free (self->pages[i]);
  g_ptr_array_unref (self->spellings);
  g_free (self);
}

static void
add_spelling (Alphabet *self, guint32 symbol, gunichar character)
{
  guint32 **page = &self->pages[character / ALPHABET_PAGE_SIZE];

  if (*page == NULL)
    *page = g_new0 (guint32, ALPHABET_PAGE_SIZE);
  (*page)[character % ALPHABET_PAGE_SIZE] = symbol;
  g_array_append_val (self->spellings->pdata[symbol], character);
}

guint32
alphabet_add (Alphabet *self, gunichar character)
{
  guint32 symbol = alphabet_look_up (self, character);

  if (symbol != SYMBOL_OTHER)
    return symbol;

  symbol = self->spellings->len;
  g_ptr_array_add (self->spellings, g_array_new (FALSE, FALSE, sizeof (gunichar)));
  if (!self->ignore_case || !may_have_case (character))
    {
      add_spelling (self, symbol, character);
      return symbol;
    }

  character = fold (character);
  add_spelling (self, symbol, character);
  for (guint i = 0; i < foldings->len; i++)
    if (g_array_index (foldings, Folding, i).folded == character)
      add_spelling (self, symbol, g_array_index (foldings, Folding, i).character);
  return symbol;
}
