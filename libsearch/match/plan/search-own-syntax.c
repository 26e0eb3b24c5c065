#include "config.h"

#include "search-own-syntax-private.h"

#include "libsearch/match/fold/search-composed-private.h"
#include "libsearch/match/literal/search-needles-private.h"
#include "libsearch/search-error.h"
#include "libsearch/strategy/search-strategy-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

SearchStrategy *
search_own_syntax_lookup (SearchRegistry *registry, const SearchQuery *query)
{
  const char *id = search_query_get_strategy (query);
  SearchStrategy *strategy = id != NULL ? search_registry_lookup (registry, id, NULL) : NULL;

  if (strategy == NULL ||
      !(search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITY_OWN_SYNTAX))
    return NULL;
  return strategy;
}

static const char *
name_conflict (SearchOptions options)
{
  if (options & SEARCH_OPTION_REGEX)
    return _ ("regular expressions");
  if (options & SEARCH_OPTION_APPROXIMATE)
    return _ ("approximate matching");
  if (options & SEARCH_OPTION_OVERLAP)
    return _ ("overlapping matches");
  if (options & SEARCH_OPTION_CIRCULAR)
    return _ ("circular matching");
  return (options & SEARCH_OPTION_BOTH_DIRECTIONS) ? _ ("matching in both directions") : NULL;
}

gboolean
search_own_syntax_choose_folding (SearchStrategy *strategy,
                                  const SearchQuery *query,
                                  SearchFolding *folding,
                                  GError **error)
{
  const SearchPlugin *plugin = search_strategy_get_plugin (strategy);
  SearchOptions options = search_query_settle_options (query);
  const char *conflict = name_conflict (options);

  for (guint i = 0; i < search_query_get_n_patterns (query) && conflict == NULL; i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      if (plugin->find_in_line != NULL && !(options & SEARCH_OPTION_LOOSE) &&
          (memchr (pattern, '\n', length) != NULL || memchr (pattern, '\r', length) != NULL))
        conflict = _ ("a pattern with a line break");
    }
  if (conflict != NULL)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
                   _ ("Strategy “%s” cannot be used for %s"), plugin->id, conflict);
      return FALSE;
    }

  /* The text is as approximate matching gets it, but for case, which that does for itself. */
  *folding = search_folding_for_rules (options | SEARCH_OPTION_APPROXIMATE);
  if (!search_folding_ignores_case (*folding) && (options & SEARCH_OPTION_IGNORE_CASE))
    folding->traits |= SEARCH_TRAIT_SIMPLE_FOLDS;
  return TRUE;
}
