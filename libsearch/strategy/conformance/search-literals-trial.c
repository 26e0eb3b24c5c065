#include "search-literals-trial-private.h"

#include "libsearch/text/search-utf8-private.h"

typedef struct
{
  const SearchCase *input;
  gboolean lacks_a_set;

  /* For each start, the best occurrence there; its end is 0 if there is none. */
  SearchRuleMatch *best;
  guint32 n_patterns;
} Listing;

/* Returns where the occurrence ends, or 0. */
static gsize
match_literal (const SearchCase *input,
               gsize at,
               SearchPluginPattern literal,
               gboolean ignores_case)
{
  const guint8 *end = literal.bytes + literal.length;

  for (const guint8 *next = literal.bytes; next < end;)
    {
      gunichar wanted;
      gunichar found;

      if (at == input->text_length)
        return 0;
      next += search_utf8_decode (next, end, &wanted);
      at += search_utf8_decode (input->text + at, input->text + input->text_length, &found);
      if (ignores_case ? g_unichar_toupper (wanted) != g_unichar_toupper (found) : wanted != found)
        return 0;
    }
  return at;
}

static void
take_required (const SearchPluginPattern *literals, gsize n, gboolean ignores_case, gpointer data)
{
  Listing *self = data;

  for (gsize at = 0; at < self->input->text_length; at++)
    for (gsize i = 0; i < n; i++)
      if (match_literal (self->input, at, literals[i], ignores_case) > 0)
        return;
  self->lacks_a_set = TRUE;
}

gboolean
search_literals_trial_holds_required (const SearchDirect *direct, const SearchCase *input)
{
  Listing listing = { input };

  direct->plugin->list_required (direct->prepared, take_required, &listing);
  return !listing.lacks_a_set;
}

static void
take_equivalent (const SearchPluginPattern *literals, gsize n, gboolean ignores_case, gpointer data)
{
  Listing *self = data;
  const SearchCase *input = self->input;

  if (self->best == NULL)
    self->best = g_new0 (SearchRuleMatch, input->text_length + 1);
  for (gsize at = 0; at < input->text_length; at++)
    for (gsize i = 0; i < n; i++)
      {
        gsize end = match_literal (input, at, literals[i], ignores_case);

        if (end > self->best[at].end && (!(input->flags & SEARCH_PLUGIN_WHOLE_WORD) ||
                                         (search_rules_oracle_is_word_edge (input, at, FALSE) &&
                                          search_rules_oracle_is_word_edge (input, end, TRUE))))
          self->best[at] = search_rule_match_make (at, end, self->n_patterns, 0);
      }
  self->n_patterns++;
}

GArray *
search_literals_trial_find_equivalent (const SearchDirect *direct, const SearchCase *input)
{
  Listing listing = { input };
  GArray *matches;

  direct->plugin->list_equivalent (&direct->request, take_equivalent, &listing);
  if (listing.best == NULL)
    return NULL;

  matches = g_array_new (FALSE, FALSE, sizeof (SearchRuleMatch));
  for (gsize at = 0; at < input->text_length; at = MAX (at + 1, listing.best[at].end))
    if (listing.best[at].end > 0)
      g_array_append_val (matches, listing.best[at]);
  g_free (listing.best);
  return matches;
}
