/* Writing characters so that every version of PCRE2 reads them alike, in a class or outside one. */
#pragma once

#include "charset.h"

/* PCRE2 10.42's \w lacks the marks, which would split Hindi and decomposed letters, and has ². */
#define WORD_MEMBERS "0-9A-Z_a-z\\p{L}\\p{M}\\p{Nd}\\p{Nl}\\p{Pc}"
#define OTHER_MEMBERS "\\p{Z}\\p{S}\\p{C}\\p{No}\\p{Pd}\\p{Ps}\\p{Pe}\\p{Pi}\\p{Pf}\\p{Po}"

static inline void
spell_character (GString *out, gunichar character)
{
  if (character < 0x80 && g_ascii_isalpha (character))
    g_string_append_c (out, (char) character);
  else
    g_string_append_printf (out, "\\x{%x}", character);
}

static inline void
spell_ranges (GString *out, const CharSet *set)
{
  for (const CharRange *range = set->ranges; range < set->ranges + set->n; range++)
    {
      spell_character (out, range->first);
      if (range->last > range->first)
        spell_character (g_string_append_c (out, '-'), range->last);
    }
}
