/* Turns what is typed in the search entry, and the options, into a query. */

#include "config.h"

#include "find/editor-query.h"

#include <string.h>

/* Any shorter, and one edit away lies most of the language. */
#define LENGTH_FOR_ONE_TYPO 3
#define LENGTH_FOR_TWO_TYPOS 8

/* Spaces part the terms, except between double quotes. An open quote runs to the end. */
static GStrv
split_terms (const char *text)
{
  g_autoptr (GStrvBuilder) terms = g_strv_builder_new ();

  while (*(text += strspn (text, " ")) != '\0')
    {
      gboolean quoted = *text == '"';
      const char *start = text + quoted;
      g_autofree char *term = g_strndup (start, strcspn (start, quoted ? "\"" : " "));

      if (*term != '\0')
        g_strv_builder_add (terms, term);
      text = start + strlen (term);
      text += quoted && *text == '"';
    }
  return g_strv_builder_end (terms);
}

static guint
count_allowed_typos (char **terms)
{
  glong shortest = G_MAXLONG;

  for (; *terms != NULL; terms++)
    {
      g_autofree char *composed = g_utf8_normalize (*terms, -1, G_NORMALIZE_NFC);

      shortest = MIN (shortest, g_utf8_strlen (composed, -1));
    }
  return (shortest >= LENGTH_FOR_ONE_TYPO) + (shortest >= LENGTH_FOR_TWO_TYPOS);
}

static SearchOptions
read_options (GSettings *settings)
{
  SearchOptions options = SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END;

  if (!g_settings_get_boolean (settings, "match-case"))
    options |= SEARCH_OPTION_IGNORE_CASE;
  if (g_settings_get_boolean (settings, "ignore-accents"))
    options |= SEARCH_OPTION_IGNORE_ACCENTS;
  if (g_settings_get_boolean (settings, "whole-word"))
    options |= SEARCH_OPTION_WHOLE_WORD;
  if (g_settings_get_boolean (settings, "regex"))
    options |= SEARCH_OPTION_REGEX;
  return options;
}

/* Returns NULL if there is nothing to search for. */
SearchQuery *
editor_query_new (const char *text, GSettings *settings)
{
  const char *whole[] = { *text != '\0' ? text : NULL, NULL };
  g_auto (GStrv) terms = g_settings_get_boolean (settings, "several-terms")
                             ? split_terms (text)
                             : g_strdupv ((char **) whole);
  g_autofree char *strategy = g_settings_get_string (settings, "strategy");
  SearchQuery *query;

  if (terms[0] == NULL)
    return NULL;

  query = search_query_new (terms[0], read_options (settings));
  for (char **term = terms + 1; *term != NULL; term++)
    search_query_add_pattern (query, *term);
  search_query_set_strategy (query, strategy);

  if (g_settings_get_boolean (settings, "allow-typos") && count_allowed_typos (terms) > 0)
    {
      search_query_set_options (query, read_options (settings) | SEARCH_OPTION_APPROXIMATE);
      search_query_set_max_edits (query, count_allowed_typos (terms));
    }
  return query;
}

/* Returns what to type, under these options, to find @literal. */
char *
editor_query_quote (const char *literal, GSettings *settings)
{
  g_autofree char *text = g_settings_get_boolean (settings, "regex")
                              ? g_regex_escape_string (literal, -1)
                              : g_strdup (literal);

  if (g_settings_get_boolean (settings, "several-terms") && strchr (text, ' ') != NULL &&
      strchr (text, '"') == NULL)
    return g_strconcat ("\"", text, "\"", NULL);
  return g_steal_pointer (&text);
}
