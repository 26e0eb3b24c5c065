/* Turns what is typed in a search entry, and the options, into a query. */

#include "config.h"

#include "search-gtk-options-private.h"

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
read_options (SearchGtkOptions *self)
{
  return SEARCH_OPTION_CANONICAL | SEARCH_OPTION_ANY_LINE_END |
         (self->is_on[SEARCH_GTK_MATCH_CASE] ? 0 : SEARCH_OPTION_IGNORE_CASE) |
         (self->is_on[SEARCH_GTK_IGNORE_ACCENTS] ? SEARCH_OPTION_IGNORE_ACCENTS : 0) |
         (self->is_on[SEARCH_GTK_LOOSE] ? SEARCH_OPTION_LOOSE : 0) |
         (self->is_on[SEARCH_GTK_WHOLE_WORD] ? SEARCH_OPTION_WHOLE_WORD : 0) |
         (self->is_on[SEARCH_GTK_REGEX] ? SEARCH_OPTION_REGEX : 0);
}

static GStrv
read_terms (SearchGtkOptions *self, const char *text)
{
  const char *whole[] = { *text != '\0' ? text : NULL, NULL };

  return self->is_on[SEARCH_GTK_SEVERAL_TERMS] ? split_terms (text) : g_strdupv ((char **) whole);
}

/**
 * search_gtk_options_create_query:
 * @self: options
 * @text: what the user has typed
 *
 * Makes the query that a bar would. It always takes canonically equivalent text, and any line end.
 *
 * Returns: (transfer full) (nullable): the query, or `NULL` if there is nothing to search for
 */
SearchQuery *
search_gtk_options_create_query (SearchGtkOptions *self, const char *text)
{
  g_auto (GStrv) terms = NULL;
  SearchQuery *query;

  g_return_val_if_fail (SEARCH_GTK_IS_OPTIONS (self), NULL);
  g_return_val_if_fail (text != NULL && g_utf8_validate (text, -1, NULL), NULL);

  terms = read_terms (self, text);
  if (terms[0] == NULL)
    return NULL;

  query = search_query_new (terms[0], read_options (self));
  for (char **term = terms + 1; *term != NULL; term++)
    search_query_add_pattern (query, *term);
  search_query_set_strategy (query, self->strategy);

  if (self->is_on[SEARCH_GTK_ALLOW_TYPOS] && count_allowed_typos (terms) > 0)
    {
      search_query_set_options (query, read_options (self) | SEARCH_OPTION_APPROXIMATE);
      search_query_set_max_edits (query, count_allowed_typos (terms));
    }
  return query;
}

/**
 * search_gtk_options_get_replace_flags:
 * @self: options
 *
 * Gets the options that concern replacing.
 *
 * Returns: the flags to replace with
 */
SearchReplaceFlags
search_gtk_options_get_replace_flags (SearchGtkOptions *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_OPTIONS (self), SEARCH_REPLACE_NONE);

  return self->is_on[SEARCH_GTK_PRESERVE_CASE] ? SEARCH_REPLACE_PRESERVE_CASE : SEARCH_REPLACE_NONE;
}

/**
 * search_gtk_options_quote:
 * @self: options
 * @literal: some text, such as the selection
 *
 * Escapes or quotes a text, as these options need.
 *
 * Returns: (transfer full): what to type to find @literal
 */
char *
search_gtk_options_quote (SearchGtkOptions *self, const char *literal)
{
  g_autofree char *text = NULL;

  g_return_val_if_fail (SEARCH_GTK_IS_OPTIONS (self), NULL);
  g_return_val_if_fail (literal != NULL, NULL);

  text = self->is_on[SEARCH_GTK_REGEX] ? g_regex_escape_string (literal, -1) : g_strdup (literal);
  if (self->is_on[SEARCH_GTK_SEVERAL_TERMS] && strchr (text, ' ') != NULL &&
      strchr (text, '"') == NULL)
    return g_strconcat ("\"", text, "\"", NULL);
  return g_steal_pointer (&text);
}

/* Whether switches can give what a hint's @query has: a short term is allowed no typo. */
gboolean
search_gtk_options_can_loosen_to (SearchGtkOptions *self,
                                  const char *text,
                                  const SearchQuery *query)
{
  g_auto (GStrv) terms = read_terms (self, text);

  return !(search_query_get_options (query) & SEARCH_OPTION_APPROXIMATE) ||
         (terms[0] != NULL && count_allowed_typos (terms) > 0);
}

void
search_gtk_options_loosen_to (SearchGtkOptions *self, const SearchQuery *query)
{
  SearchOptions wanted = search_query_get_options (query);

  g_object_freeze_notify (G_OBJECT (self));
  if (wanted & SEARCH_OPTION_IGNORE_CASE)
    search_gtk_options_switch (self, SEARCH_GTK_MATCH_CASE, FALSE);
  if (wanted & SEARCH_OPTION_IGNORE_ACCENTS)
    search_gtk_options_switch (self, SEARCH_GTK_IGNORE_ACCENTS, TRUE);
  if (wanted & SEARCH_OPTION_LOOSE)
    search_gtk_options_switch (self, SEARCH_GTK_LOOSE, TRUE);
  if (wanted & SEARCH_OPTION_APPROXIMATE)
    search_gtk_options_switch (self, SEARCH_GTK_ALLOW_TYPOS, TRUE);
  g_object_thaw_notify (G_OBJECT (self));
}
