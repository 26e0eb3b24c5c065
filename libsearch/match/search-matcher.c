#include "config.h"

#include "libsearch/search-error.h"
#include "libsearch/strategy/search-registry-private.h"
#include "search-matcher-impl-private.h"

#include <glib/gi18n-lib.h>

/**
 * SearchMatcher:
 *
 * A query made ready to search with.
 *
 * A matcher never changes, so it can search any number of texts and streams, from any number of
 * threads. Whichever way matches are asked for, they come from one list: leftmost first and, unless
 * the query asks for overlap, not overlapping.
 *
 * Given a range, the list starts at its start and no match ends past its end. The text outside it
 * still counts for whole words, accents and look-behind.
 */

G_DEFINE_FINAL_TYPE (SearchMatcher, search_matcher, G_TYPE_OBJECT)

static void
search_matcher_finalize (GObject *object)
{
  g_clear_pointer (&SEARCH_MATCHER (object)->plan, search_plan_free);

  G_OBJECT_CLASS (search_matcher_parent_class)->finalize (object);
}

static void
search_matcher_class_init (SearchMatcherClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_matcher_finalize;
}

static void
search_matcher_init (SearchMatcher *self)
{
}

/* The commonest kind of search starts sooner without the plugins that it could never use. */
static SearchRegistry *
get_default_registry (const SearchQuery *query)
{
  const char *const *settings = search_query_get_settings (query);

  if (search_query_get_strategy (query) != NULL || (settings != NULL && settings[0] != NULL) ||
      (search_query_get_options (query) & (SEARCH_OPTION_REGEX | SEARCH_OPTION_APPROXIMATE)))
    return search_registry_get_default ();
  return search_registry_get_default_for_literals ();
}

/**
 * search_matcher_new:
 * @query: what to search for; it is copied
 * @text: (nullable): the text that will be searched, or one like it
 * @registry: (nullable): the strategies to choose from, or `NULL` for the default ones
 * @error: return location for an error
 *
 * Chooses a strategy and prepares it. @text only tells it what is rare: it affects the speed and
 * never the matches, and is not kept.
 *
 * Returns: (transfer full): a matcher, or `NULL` with an error
 */
SearchMatcher *
search_matcher_new (const SearchQuery *query,
                    SearchText *text,
                    SearchRegistry *registry,
                    GError **error)
{
  SearchMatcher *self;
  SearchPlan *plan;

  g_return_val_if_fail (query != NULL, NULL);
  g_return_val_if_fail (text == NULL || SEARCH_IS_TEXT (text), NULL);
  g_return_val_if_fail (registry == NULL || SEARCH_IS_REGISTRY (registry), NULL);

  plan = search_plan_new (query, text, registry != NULL ? registry : get_default_registry (query),
                          error);
  if (plan == NULL)
    return NULL;
  self = g_object_new (SEARCH_TYPE_MATCHER, NULL);
  self->plan = plan;
  return self;
}

gboolean
search_matcher_check (SearchMatcher *self, GError **error)
{
  if (self != NULL && self->plan != NULL)
    return TRUE;

  g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN,
                       _ ("There is no query: make a matcher or a replacer with its new()"));
  return FALSE;
}

/**
 * search_matcher_get_query:
 * @self: a matcher
 *
 * Gets the query that it was made from.
 *
 * Returns: (transfer none) (nullable): the query; `NULL` only if it was constructed with nothing
 */
const SearchQuery *
search_matcher_get_query (SearchMatcher *self)
{
  g_return_val_if_fail (SEARCH_IS_MATCHER (self), NULL);

  if (self->plan == NULL)
    return NULL;
  return self->plan->expressions != NULL ? self->plan->expressions : self->plan->query;
}

/**
 * search_matcher_get_strategy:
 * @self: a matcher
 *
 * Gets the strategy that was chosen.
 *
 * Returns: (transfer none) (nullable): the strategy
 */
SearchStrategy *
search_matcher_get_strategy (SearchMatcher *self)
{
  g_return_val_if_fail (SEARCH_IS_MATCHER (self), NULL);

  if (self->plan == NULL)
    return NULL;
  return search_runner_get_strategy (self->plan->choice.runner);
}

/**
 * search_matcher_explain:
 * @self: a matcher
 *
 * Says which strategy and kernel were chosen, and why. The wording is for people, and may change.
 *
 * Returns: (transfer full) (nullable): one line, without a line end
 */
char *
search_matcher_explain (SearchMatcher *self)
{
  g_return_val_if_fail (SEARCH_IS_MATCHER (self), NULL);

  if (self->plan == NULL)
    return NULL;
  return search_plan_explain (self->plan);
}

/**
 * search_matcher_get_table_size:
 * @self: a matcher
 *
 * Gets the memory that the strategy says its tables take.
 *
 * Returns: the size in bytes
 */
gsize
search_matcher_get_table_size (SearchMatcher *self)
{
  g_return_val_if_fail (SEARCH_IS_MATCHER (self), 0);

  if (self->plan == NULL)
    return 0;
  return search_runner_get_facts (self->plan->choice.runner)->table_bytes;
}

/**
 * search_matcher_keeps_to_lines:
 * @self: a matcher
 *
 * Tells whether no match holds a line end or depends on another line. If so, a text may be cut after
 * any LF, and its pieces searched as texts of their own, in any order: the matches are the same.
 *
 * Returns: `TRUE` if that is certain
 */
gboolean
search_matcher_keeps_to_lines (SearchMatcher *self)
{
  const SearchPlan *plan;

  g_return_val_if_fail (SEARCH_IS_MATCHER (self), FALSE);

  if (self->plan == NULL)
    return FALSE;
  plan = self->plan;
  if (plan == NULL || (plan->options & SEARCH_OPTION_CIRCULAR))
    return FALSE;
  if (plan->choice.route == SEARCH_ROUTE_RULES)
    return search_runner_get_facts (plan->choice.runner)->ignores_other_lines;
  return !plan->needles.spans_lines && !search_matcher_names_cr (self);
}

gboolean
search_matcher_names_cr (SearchMatcher *self)
{
  const SearchPlan *plan = self->plan;

  if (plan->choice.route == SEARCH_ROUTE_RULES)
    return search_runner_get_facts (plan->choice.runner)->names_cr;
  for (gsize i = 0; i < plan->needles.n; i++)
    if (memchr (plan->needles.items[i].bytes, '\r', plan->needles.items[i].length) != NULL)
      return TRUE;
  return FALSE;
}

/**
 * search_matcher_get_n_groups:
 * @self: a matcher
 *
 * Gets the number of groups in a regular expression, not counting the whole match.
 *
 * Returns: the number; 0 for other queries
 */
guint
search_matcher_get_n_groups (SearchMatcher *self)
{
  g_return_val_if_fail (SEARCH_IS_MATCHER (self), 0);

  if (self->plan == NULL)
    return 0;
  if (self->plan->choice.route != SEARCH_ROUTE_RULES)
    return 0;
  return search_runner_get_facts (self->plan->choice.runner)->n_groups;
}

/**
 * search_matcher_get_group_name:
 * @self: a matcher
 * @group: the number of a group, from 1 as in `$1`
 *
 * Gets the name of a group.
 *
 * Returns: (nullable): the name, or `NULL` if it has none
 */
const char *
search_matcher_get_group_name (SearchMatcher *self, guint group)
{
  const char *const *names;

  g_return_val_if_fail (group >= 1 && group <= search_matcher_get_n_groups (self), NULL);

  names = search_runner_get_facts (self->plan->choice.runner)->group_names;
  return names != NULL ? names[group - 1] : NULL;
}

void
search_matcher_set_window_size (SearchMatcher *self, gsize window_size)
{
  self->plan->window_size = window_size;
}
