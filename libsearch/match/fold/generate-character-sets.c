/* Writes what the character tables say of words and case in the form that regular expressions use.
 * Their plugins cannot reach the core, and must agree with it. */

#include "search-unicode-private.h"

#include <stdio.h>

#define N_CHARACTERS 0x110000

static gboolean
is_word (gunichar character)
{
  return search_character_has (character, SEARCH_TRAIT_WORD);
}

static gboolean
is_unspaced (gunichar character)
{
  return search_character_has (character, SEARCH_TRAIT_UNSPACED);
}

/* PCRE2's \s. */
static gboolean
is_space (gunichar character)
{
  return g_unichar_isspace (character) || character == '\v' || character == 0x85 ||
         character == 0x180E;
}

static void
write_set (const char *name, gboolean (*test) (gunichar))
{
  printf ("static const CharRange %s_ranges[] = {\n", name);
  for (gunichar first = 0, end; first < N_CHARACTERS; first = end + 1)
    {
      for (end = first; end < N_CHARACTERS && test (end);)
        end++;
      if (end > first)
        printf ("{%u,%u},\n", first, end - 1);
    }
  printf ("};\nconst CharSet unicode_%s = CHARSET_OF (%s_ranges);\n", name, name);
}

static void
write_case_links (void)
{
  g_autofree gunichar *next = g_new0 (gunichar, N_CHARACTERS);

  for (gunichar character = 0; character < N_CHARACTERS; character++)
    {
      gunichar folded = character + search_character_get (character)->simple_fold_delta;

      if (folded == character)
        continue;
      next[character] = next[folded] != 0 ? next[folded] : folded;
      next[folded] = character;
    }

  puts ("const CaseLink unicode_case_links[] = {");
  for (gunichar character = 0; character < N_CHARACTERS; character++)
    if (next[character] != 0)
      printf ("{%u,%u},\n", character, next[character]);
  puts ("};\nconst guint unicode_n_case_links = G_N_ELEMENTS (unicode_case_links);");
}

static void
write_categories (void)
{
  puts ("const CategoryRun unicode_category_runs[] = {");
  for (gunichar character = 0; character < N_CHARACTERS; character++)
    if (character == 0 || g_unichar_type (character) != g_unichar_type (character - 1))
      printf ("{%u,%u},\n", character, g_unichar_type (character));
  printf ("{%u,0}};\n", N_CHARACTERS);
}

int
main (void)
{
  puts ("#include \"plugins/rules/expression/unicode.h\"");
  write_set ("word", is_word);
  write_set ("unspaced", is_unspaced);
  write_set ("digit", g_unichar_isdigit);
  write_set ("space", is_space);
  write_case_links ();
  write_categories ();
  return fflush (stdout) != 0;
}
