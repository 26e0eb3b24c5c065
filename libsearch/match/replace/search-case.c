#include "search-case-private.h"

#include "libsearch/text/search-utf8-private.h"

#define CAPITAL_SIGMA 0x3A3
#define FINAL_SIGMA 0x3C2

static gboolean
is_capital (gunichar character)
{
  return g_unichar_isupper (character) || g_unichar_istitle (character);
}

SearchCase
search_case_of (const guint8 *bytes, gsize length)
{
  const guint8 *end = bytes + length;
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
      else if (g_unichar_islower (character))
        {
          /* STRAßE is in capitals, as far as it can be. */
          has_small_with_capital_form |= g_unichar_toupper (character) != character;
          n_small++;
        }
    }

  if (n_capitals == 0)
    return n_small > 0 ? SEARCH_CASE_LOWER : SEARCH_CASE_AS_IS;
  if (n_capitals == 1 && starts_with_capital)
    return SEARCH_CASE_CAPITALISED;
  return has_small_with_capital_form ? SEARCH_CASE_AS_IS : SEARCH_CASE_UPPER;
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

  if (g_unichar_toupper (character) != character || !g_unichar_islower (character))
    {
      g_string_append_unichar (string, g_unichar_toupper (character));
      return;
    }
  upper = full_upper (character);
  g_string_append (string, upper);
}

static void
append_title (GString *string, gunichar character)
{
  gunichar title = g_unichar_totitle (character);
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
      else if (shape == SEARCH_CASE_CAPITALISED && g_unichar_isalnum (character))
        {
          append_title (string, character);
          shape = SEARCH_CASE_LOWER;
        }
      else if (character == CAPITAL_SIGMA && after_letter && !letter_follows (at, end))
        g_string_append_unichar (string, FINAL_SIGMA);
      else
        g_string_append_unichar (string, g_unichar_tolower (character));

      if (!g_unichar_ismark (character))
        after_letter = g_unichar_isalpha (character);
    }
}
