#include "search-case-private.h"

#include "libsearch/text/search-utf8-private.h"

#define CAPITAL_SIGMA 0x3A3
#define FINAL_SIGMA 0x3C2
#define IOTA_SUBSCRIPT 0x345
#define CAPITAL_IOTA 0x399

/* GLib maps only letters. Roman numerals and circled letters have two cases too. */
static const struct
{
  gunichar first_capital;
  gunichar n;
} cased_symbols[] = { { 0x2160, 16 }, { 0x24B6, 26 } };

static gunichar
to_upper (gunichar character)
{
  for (gsize i = 0; i < G_N_ELEMENTS (cased_symbols); i++)
    if (character - cased_symbols[i].first_capital - cased_symbols[i].n < cased_symbols[i].n)
      return character - cased_symbols[i].n;
  return character == IOTA_SUBSCRIPT ? CAPITAL_IOTA : g_unichar_toupper (character);
}

static gunichar
to_lower (gunichar character)
{
  for (gsize i = 0; i < G_N_ELEMENTS (cased_symbols); i++)
    if (character - cased_symbols[i].first_capital < cased_symbols[i].n)
      return character + cased_symbols[i].n;
  return g_unichar_tolower (character);
}

static gboolean
is_capital (gunichar character)
{
  return g_unichar_isupper (character) || to_lower (character) != character;
}

static gboolean
is_small (gunichar character)
{
  return g_unichar_islower (character) ||
         (to_upper (character) != character && !g_unichar_ismark (character));
}

/* AS_IS for a text with no cased letter. A single capital is not yet a word in capitals. */
static SearchCase
find_shape (const guint8 *bytes, const guint8 *end)
{
  gboolean starts_with_capital = FALSE;
  gboolean has_small_with_capital_form = FALSE;
  gsize n_capitals = 0;
  gsize n_small = 0;

  while (bytes < end)
    {
      gunichar character;

      bytes += search_utf8_decode (bytes, end, &character);
      if (is_capital (character))
        {
          starts_with_capital |= n_capitals + n_small == 0;
          n_capitals++;
        }
      else if (is_small (character))
        {
          /* STRAßE is in capitals, as far as it can be. */
          has_small_with_capital_form |= to_upper (character) != character;
          n_small++;
        }
    }

  if (n_capitals == 0)
    return n_small > 0 ? SEARCH_CASE_LOWER : SEARCH_CASE_AS_IS;
  if (!has_small_with_capital_form && (n_capitals > 1 || !starts_with_capital))
    return SEARCH_CASE_UPPER;
  return starts_with_capital ? SEARCH_CASE_FIRST_CAPITAL : SEARCH_CASE_FIRST_SMALL;
}

/* g_utf8_strup() knows that ß gives SS. It follows the locale, but only for the letter i. */
static char *
full_upper (gunichar character)
{
  char bytes[6];

  return g_utf8_strup (bytes, g_unichar_to_utf8 (character, bytes));
}

static void
append_upper (GString *string, gunichar character)
{
  g_autofree char *upper = NULL;

  if (to_upper (character) != character || !g_unichar_islower (character))
    {
      g_string_append_unichar (string, to_upper (character));
      return;
    }
  upper = full_upper (character);
  g_string_append (string, upper);
}

static void
append_title (GString *string, gunichar character)
{
  gunichar title =
      g_unichar_isalpha (character) ? g_unichar_totitle (character) : to_upper (character);
  g_autofree char *upper = NULL;

  if (title != character || !g_unichar_islower (character))
    {
      g_string_append_unichar (string, title);
      return;
    }
  upper = full_upper (character);
  g_string_append_unichar (string, g_utf8_get_char (upper));
  for (const char *at = g_utf8_next_char (upper); *at != '\0'; at = g_utf8_next_char (at))
    g_string_append_unichar (string, g_unichar_tolower (g_utf8_get_char (at)));
}

static gboolean
letter_follows (const guint8 *at, const guint8 *end)
{
  while (at < end)
    {
      gunichar character;

      at += search_utf8_decode (at, end, &character);
      if (!g_unichar_ismark (character))
        return g_unichar_isalpha (character);
    }
  return FALSE;
}

void
search_case_apply (SearchCase shape, GString *string, gsize start)
{
  g_autofree guint8 *original = NULL;
  const guint8 *end;
  gboolean after_letter = FALSE;

  if (shape == SEARCH_CASE_AS_IS || start == string->len)
    return;

  original = g_memdup2 (string->str + start, string->len - start);
  end = original + (string->len - start);
  g_string_truncate (string, start);
  for (const guint8 *at = original; at < end;)
    {
      gunichar character;

      at += search_utf8_decode (at, end, &character);
      if (character == 0 || search_utf8_is_stray (character))
        g_string_append_c (string, at[-1]);
      else if (shape == SEARCH_CASE_UPPER)
        append_upper (string, character);
      else if (shape == SEARCH_CASE_FIRST_CAPITAL)
        append_title (string, character);
      else if (character == CAPITAL_SIGMA && after_letter && !letter_follows (at, end))
        g_string_append_unichar (string, FINAL_SIGMA);
      else
        g_string_append_unichar (string, to_lower (character));

      if (shape >= SEARCH_CASE_FIRST_SMALL)
        {
          g_string_append_len (string, (const char *) at, end - at);
          return;
        }
      if (!g_unichar_ismark (character))
        after_letter = g_unichar_isalpha (character);
    }
}

/* The first letter may follow a quotation mark or the like. */
static void
follow_shape (SearchCase shape, GString *string, gsize start)
{
  const guint8 *end = (const guint8 *) string->str + string->len;

  while (shape >= SEARCH_CASE_FIRST_SMALL && start < string->len)
    {
      gunichar character;
      guint length = search_utf8_decode ((const guint8 *) string->str + start, end, &character);

      if (g_unichar_isalnum (character) || is_capital (character) || is_small (character))
        break;
      start += length;
    }
  search_case_apply (shape, string, start);
}

static gboolean
parts_words (guint8 byte)
{
  return byte == ' ' || byte == '-' || byte == '_';
}

/* Passes any separators, and the word after them. */
static const guint8 *
skip_word (const guint8 *at, const guint8 *end)
{
  while (at < end && parts_words (*at))
    at++;
  while (at < end && !parts_words (*at))
    at++;
  return at;
}

static gsize
count_words (const guint8 *at, const guint8 *end)
{
  gsize n = 0;

  for (; at < end; at = skip_word (at, end))
    n += !parts_words (skip_word (at, end)[-1]);
  return n;
}

void
search_case_follow (const guint8 *model, gsize length, GString *string, gsize start)
{
  const guint8 *model_end = model + length;
  const guint8 *word = (const guint8 *) string->str + start;
  const guint8 *end = (const guint8 *) string->str + string->len;
  SearchCase shape = find_shape (model, model_end);
  g_autofree guint8 *original = NULL;

  if (shape < SEARCH_CASE_FIRST_SMALL || count_words (model, model_end) != count_words (word, end))
    {
      follow_shape (shape, string, start);
      return;
    }

  word = original = g_memdup2 (word, string->len - start);
  end = original + (string->len - start);
  for (g_string_truncate (string, start); word < end; start = string->len)
    {
      const guint8 *word_end = skip_word (word, end);

      g_string_append_len (string, (const char *) word, word_end - word);
      follow_shape (find_shape (model, skip_word (model, model_end)), string, start);
      model = skip_word (model, model_end);
      word = word_end;
    }
}
