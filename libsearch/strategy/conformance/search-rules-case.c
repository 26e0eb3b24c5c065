/* The inputs for plugins with their own rules: expressions, patterns with typos, and for a syntax
 * that is unknown here, pieces of the text with punctuation in them. The smallest come first. */
#include "search-case-private.h"

#define N_SHORT 1500
#define N_LONG 12
#define SHORT_TEXT 60 /* In characters. */
#define LONG_TEXT 17000

#define PICK(self, array) (array)[below (self, G_N_ELEMENTS (array))]

typedef struct
{
  SearchCase *out;
  GRand *random;
  const SearchPlugin *plugin;
  GPtrArray *text; /* Its characters. */
} Maker;

static guint
below (Maker *self, gsize limit)
{
  return (guint) g_rand_int_range (self->random, 0, (gint32) limit);
}

static const char *
pick_letter (Maker *self)
{
  static const char *const letters[] = { "a", "a", "a", "b", "b", "r", "B", "é", "É", "1" };

  return PICK (self, letters);
}

/* Some texts are one line, and some have stray bytes. */
static void
write_text (Maker *self, guint length)
{
  static const char *const line_ends[] = { "\n", "\n", "\r\n", "\r" };
  static const char *const others[] = { " ", " ", " ", " ", "-", ".", "€", "😀" };
  static const char *const strays[] = { "\377", "\223", "\342", "" };
  gboolean has_lines = below (self, 3) > 0;
  gboolean has_strays = below (self, 6) == 0;
  SearchCase *out = self->out;

  for (out->text_length = 0; self->text->len < length;)
    {
      guint kind = below (self, 20);
      const char *character = kind < 2 && has_lines     ? PICK (self, line_ends)
                              : kind == 2 && has_strays ? PICK (self, strays)
                              : kind < 7                ? PICK (self, others)
                                                        : pick_letter (self);
      gsize size = MAX (strlen (character), 1); /* The empty one is NUL. */

      memcpy (out->text + out->text_length, character, size);
      out->text_length += size;
      g_ptr_array_add (self->text, (gpointer) character);
    }
}

static void
spell_atom (Maker *self, GString *out)
{
  static const char *const classes[] = { ".",   "[ab]", "[^a]",  "\\w", "\\w", "\\W",
                                         "\\s", "\\d",  "[a-r]", " ",   "\\n" };

  g_string_append (out, below (self, 2) ? pick_letter (self) : PICK (self, classes));
}

/* What is repeated is never empty, since engines differ in what such a loop leaves in its groups. */
static void
spell_expression (Maker *self, GString *out, guint depth)
{
  static const char *const repeats[] = {
    "", "", "", "", "*", "+", "?", "*?", "+?", "{2}", "{1,3}"
  };
  static const char *const assertions[] = { "^",   "$",     "\\b",   "\\B",    "\\A",
                                            "\\z", "(?=a)", "(?!b)", "(?<=a)", "(?<!é )" };

  for (guint n = 1 + below (self, 3); n > 0; n--)
    {
      guint kind = below (self, 8);

      if (kind == 0)
        {
          g_string_append (out, PICK (self, assertions));
          continue;
        }
      if (kind > 2 || depth == 0)
        spell_atom (self, out);
      else
        {
          g_string_append (out, below (self, 3) ? "(" : "(?:");
          spell_atom (self, out);
          spell_expression (self, out, depth - 1);
          g_string_append_c (out, '|');
          spell_atom (self, out);
          g_string_append_c (out, ')');
        }
      g_string_append (out, PICK (self, repeats));
    }
}

/* A syntax's help names the characters that it gives a meaning to. */
static char
pick_punctuation (Maker *self)
{
  static const char common[] = "*?.[]^$-~\\|#%_ ";
  const char *summary = self->plugin->summary;

  for (guint tries = below (self, 4) * 20; tries > 0; tries--)
    {
      char character = summary[below (self, strlen (summary) + 1)];

      if (g_ascii_ispunct (character))
        return character;
    }
  return common[below (self, sizeof common - 1)];
}

/* A stretch of the text, with some characters changed, added or left out. */
static void
spell_from_text (Maker *self, GString *out, guint length)
{
  gboolean has_syntax = (self->plugin->capabilities & SEARCH_CAPABILITY_OWN_SYNTAX) != 0;
  guint at = below (self, self->text->len + 1);

  for (guint n = 0; n < length; n++, at++)
    {
      const char *character = at < self->text->len ? self->text->pdata[at] : "";
      guint change = below (self, length + 3);

      if (change < 2 && has_syntax)
        g_string_append_c (out, pick_punctuation (self));
      else if (change < 1 || strchr ("\r\n", character[0]) != NULL)
        g_string_append (out, pick_letter (self));
      else
        g_string_append (out, character);
      at += (change == 2) * (below (self, 2) ? 1 : -1);
    }
}

static void
add_pattern (Maker *self, guint size)
{
  g_autoptr (GString) pattern = g_string_new (NULL);
  SearchCase *out = self->out;
  gsize offset = out->offsets[out->n_patterns];

  if (!(self->plugin->capabilities & SEARCH_CAPABILITY_REGEX) || out->max_edits > 0)
    spell_from_text (self, pattern,
                     out->max_edits + 1 + below (self, below (self, 40) ? 2 + 3 * size : 80));
  else
    for (guint n = 1 + (below (self, 5) == 0); n > 0; n--)
      {
        spell_expression (self, pattern, size);
        g_string_append (pattern, n > 1 ? "|" : "");
      }

  memcpy (out->bytes + offset, pattern->str, pattern->len);
  memset (out->free_bits + offset, 0, pattern->len);
  out->offsets[++out->n_patterns] = offset + pattern->len;
  if (!search_case_is_valid (out))
    out->n_patterns--;
}

gboolean
search_case_generate_for_rules (SearchCase *self, guint number, const SearchPlugin *plugin)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (number);
  g_autoptr (GPtrArray) text = g_ptr_array_new ();
  Maker maker = { self, random, plugin, text };
  gboolean is_short = number < N_SHORT;
  gboolean is_approximate = (plugin->capabilities & SEARCH_CAPABILITY_APPROXIMATE) != 0;
  gboolean many = (plugin->capabilities & SEARCH_CAPABILITY_MANY_PATTERNS) && number % 4 == 3;

  if (number >= N_SHORT + N_LONG)
    return FALSE;

  self->variant = g_rand_int (random);
  self->told = (SearchCaseTold) below (&maker, SEARCH_CASE_N_TOLD);
  self->flags = below (&maker, 4) == 0 ? SEARCH_PLUGIN_WHOLE_WORD : 0;
  if (!(plugin->capabilities & SEARCH_CAPABILITY_OWN_SYNTAX) && below (&maker, 3) == 0)
    self->flags |= below (&maker, 2) ? SEARCH_PLUGIN_IGNORE_CASE : SEARCH_PLUGIN_SMART_CASE;
  self->max_edits = is_approximate ? below (&maker, 4) : 0;

  write_text (&maker, is_short ? below (&maker, 4 + number * SHORT_TEXT / N_SHORT) : LONG_TEXT);
  self->n_patterns = self->offsets[0] = 0;
  while (self->n_patterns < (many ? 2 + number / 4 % 2 : 1))
    add_pattern (&maker, is_short ? number * 3 / N_SHORT : 0);
  return TRUE;
}
