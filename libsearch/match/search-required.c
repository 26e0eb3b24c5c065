#include "search-required-private.h"

#include "search-matcher-impl-private.h"

static void
required_free (gpointer data)
{
  SearchRequired *self = data;

  g_array_unref (self->literals);
  g_string_chunk_free (self->storage);
  g_free (self);
}

static SearchRequired *
add_set (GPtrArray *sets, SearchFolding folding)
{
  SearchRequired *set = g_new (SearchRequired, 1);

  *set = (SearchRequired){ folding, g_array_new (FALSE, FALSE, sizeof (SearchPluginPattern)),
                           g_string_chunk_new (64) };
  g_ptr_array_add (sets, set);
  return set;
}

static void
add_from_plugin (const SearchPluginPattern *literals, gsize n, gboolean ignores_case, gpointer sets)
{
  g_auto (SearchFolded) folded = { NULL };
  SearchRequired *set;

  if (n == 0)
    return;
  set = add_set (sets, search_folding_for_options (ignores_case ? SEARCH_OPTION_IGNORE_CASE : 0));
  for (gsize i = 0; i < n; i++)
    {
      SearchSpan span = { literals[i].bytes, literals[i].bytes + literals[i].length };
      SearchPluginPattern literal = { span.start, literals[i].length };

      if (ignores_case)
        {
          search_fold (set->folding, span, span.start, span.end, &folded);
          literal = (SearchPluginPattern){ folded.bytes, folded.length };
        }
      literal.bytes = (const guint8 *) g_string_chunk_insert_len (
          set->storage, (const char *) literal.bytes, (gssize) literal.length);
      g_array_append_val (set->literals, literal);
    }
}

GPtrArray *
search_matcher_list_required (SearchMatcher *self)
{
  const SearchPlan *plan = self->plan;
  GPtrArray *sets = g_ptr_array_new_with_free_func (required_free);

  if (plan->choice.route != SEARCH_ROUTE_RULES && !(plan->options & SEARCH_OPTION_CIRCULAR))
    g_array_append_vals (add_set (sets, plan->needles.folding)->literals, plan->needles.items,
                         plan->needles.n);
  else if (plan->options & SEARCH_OPTION_REGEX)
    search_runner_list_required (plan->choice.runner, add_from_plugin, sets);
  return sets;
}
