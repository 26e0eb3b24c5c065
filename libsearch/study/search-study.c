#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-error.h"
#include "libsearch/strategy/search-registry-private.h"
#include "libsearch/strategy/search-strategy-private.h"
#include "search-display-private.h"
#include "search-study-private.h"

#define MAX_PATTERNS_NAMED 3
#define MAX_CHARS_NAMED 42

/**
 * SearchStudy:
 *
 * Compares and traces strategies on one text.
 *
 * Its work blocks, so an editor does it on a thread. One thread at a time may use a study.
 */
G_DEFINE_FINAL_TYPE (SearchStudy, search_study, G_TYPE_OBJECT)

static SearchContender *
contender_new (const char *id, const char *const *settings)
{
  SearchContender *self = g_new (SearchContender, 1);
  g_autofree char *joined = NULL;
  g_autofree char *label = NULL;

  self->id = g_strdup (id);
  self->settings = settings != NULL ? g_strdupv ((GStrv) settings) : g_new0 (char *, 1);
  joined = g_strjoinv (" ", self->settings);
  label = g_strconcat (id, joined[0] != '\0' ? " " : "", joined, NULL);
  self->label = search_display_string (label);
  return self;
}

static void
contender_free (gpointer data)
{
  SearchContender *self = data;

  g_free (self->id);
  g_strfreev (self->settings);
  g_free (self->label);
  g_free (self);
}

static void
search_study_finalize (GObject *object)
{
  SearchStudy *self = SEARCH_STUDY (object);

  g_clear_object (&self->text);
  g_clear_object (&self->registry);
  g_ptr_array_unref (self->contenders);
  G_OBJECT_CLASS (search_study_parent_class)->finalize (object);
}

static void
search_study_class_init (SearchStudyClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_study_finalize;
}

static void
search_study_init (SearchStudy *self)
{
  self->contenders = g_ptr_array_new_with_free_func (contender_free);
}

/**
 * search_study_new:
 * @text: the text to search; a document's snapshot is copied
 * @registry: (nullable): where the strategies come from; `NULL` for the default
 *
 * Starts a study.
 *
 * Returns: (transfer full): the study
 */
SearchStudy *
search_study_new (SearchText *text, SearchRegistry *registry)
{
  g_autoptr (GBytes) bytes = NULL;
  SearchStudy *self;

  g_return_val_if_fail (SEARCH_IS_TEXT (text), NULL);
  g_return_val_if_fail (registry == NULL || SEARCH_IS_REGISTRY (registry), NULL);

  /* A text of its own, so that the strategies' indexes go when the study does. */
  bytes = search_text_get_bytes (text, NULL);
  self = g_object_new (SEARCH_TYPE_STUDY, NULL);
  self->text = search_text_new (bytes);
  self->registry = g_object_ref (registry != NULL ? registry : search_registry_get_default ());
  return self;
}

gboolean
search_study_check (SearchStudy *self, GError **error)
{
  if (self->text == NULL)
    g_set_error_literal (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE,
                         _ ("There is no text: make a study with its new()"));
  return self->text != NULL;
}

/* No capability at all is the kind that searches for bytes. */
static SearchCapabilities
get_kind (SearchStrategy *strategy)
{
  return search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITIES_OWN_RULES;
}

static gboolean
refuse_own_rules (const char *id, GError **error)
{
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
               _ ("Strategy “%s” has its own rules, and a comparison is of exact matches"), id);
  return FALSE;
}

static gboolean
check_contender (SearchStudy *self, const char *id, const char *const *settings, GError **error)
{
  SearchStrategy *strategy;
  g_auto (GStrv) values = NULL;

  if (g_str_equal (id, "auto"))
    {
      if (settings == NULL || settings[0] == NULL)
        return TRUE;
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_SETTING,
                   _ ("Strategy “auto” has no settings"));
      return FALSE;
    }
  strategy = search_registry_lookup (self->registry, id, error);
  if (strategy == NULL)
    return FALSE;
  if (get_kind (strategy) != 0 && !self->uses_options)
    return refuse_own_rules (id, error);
  values = search_strategy_resolve_settings (strategy, settings, error);
  return values != NULL;
}

/**
 * search_study_add_strategy:
 * @self: a study
 * @id: a strategy's id, or `auto` for the planner's choice
 * @settings: (array zero-terminated=1) (nullable): `KEY=VALUE` strings
 * @error: where to say what is wrong with the id or a setting
 *
 * Adds a strategy to those compared; the same one may be added again with other settings. A study
 * to which none is added compares every strategy that can do the search.
 *
 * Returns: whether it was added
 */
gboolean
search_study_add_strategy (SearchStudy *self,
                           const char *id,
                           const char *const *settings,
                           GError **error)
{
  g_return_val_if_fail (SEARCH_IS_STUDY (self), FALSE);
  g_return_val_if_fail (id != NULL, FALSE);

  if (!search_study_check (self, error) || !check_contender (self, id, settings, error))
    return FALSE;
  g_ptr_array_add (self->contenders, contender_new (id, settings));
  return TRUE;
}

/**
 * search_study_set_repeat:
 * @self: a study
 * @n_runs: at least 1
 *
 * Sets how often each search is timed. Unless it is set, that is 7 times in a comparison, and once
 * for each pattern in a sweep.
 */
void
search_study_set_repeat (SearchStudy *self, guint n_runs)
{
  g_return_if_fail (SEARCH_IS_STUDY (self));
  g_return_if_fail (n_runs > 0);

  self->n_runs = n_runs;
}

/**
 * search_study_set_uses_options:
 * @self: a study
 * @uses_options: whether a comparison finds what a [class@Search.Matcher] would
 *
 * Makes [method@Search.Study.compare] use its query's options, where it otherwise finds the exact,
 * overlapping matches. Call it before adding a strategy that has its own rules.
 *
 * Unless some are added, an expression or an approximate pattern is then given to the strategies for
 * those, and a query that names a strategy with its own syntax to that one alone.
 */
void
search_study_set_uses_options (SearchStudy *self, gboolean uses_options)
{
  g_return_if_fail (SEARCH_IS_STUDY (self));

  self->uses_options = uses_options;
}

static SearchStrategy *
find_own_syntax (SearchStudy *self, const char *id)
{
  SearchStrategy *strategy = id != NULL ? search_registry_lookup (self->registry, id, NULL) : NULL;

  return strategy != NULL && get_kind (strategy) == SEARCH_CAPABILITY_OWN_SYNTAX ? strategy : NULL;
}

/* Other mismatches of a strategy and a query are the matcher's to refuse. */
static gboolean
check_added (SearchStudy *self, gboolean has_options, GError **error)
{
  const SearchContender *first = self->contenders->pdata[0];

  for (guint i = 0; i < self->contenders->len; i++)
    {
      const char *id = ((const SearchContender *) self->contenders->pdata[i])->id;
      SearchStrategy *strategy = search_registry_lookup (self->registry, id, NULL);

      if (!has_options && strategy != NULL && get_kind (strategy) != 0)
        return refuse_own_rules (id, error);
      if (find_own_syntax (self, id) != find_own_syntax (self, first->id))
        {
          g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
                       _ ("Strategies “%s” and “%s” give a pattern different meanings"), first->id,
                       id);
          return FALSE;
        }
    }
  return TRUE;
}

GPtrArray *
search_study_list_contenders (SearchStudy *self, const SearchQuery *query, GError **error)
{
  g_autoptr (GPtrArray) all = g_ptr_array_new_with_free_func (contender_free);
  SearchOptions options = query != NULL ? search_query_get_options (query) : SEARCH_OPTION_NONE;
  SearchCapabilities kind = (options & SEARCH_OPTION_REGEX)         ? SEARCH_CAPABILITY_REGEX
                            : (options & SEARCH_OPTION_APPROXIMATE) ? SEARCH_CAPABILITY_APPROXIMATE
                                                                    : SEARCH_CAPABILITY_NONE;

  if (self->contenders->len > 0)
    return check_added (self, query != NULL, error) ? g_ptr_array_ref (self->contenders) : NULL;

  if (query != NULL && find_own_syntax (self, search_query_get_strategy (query)) != NULL)
    {
      g_ptr_array_add (all, contender_new (search_query_get_strategy (query),
                                           search_query_get_settings (query)));
      return g_steal_pointer (&all);
    }
  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (self->registry)); i++)
    {
      g_autoptr (SearchStrategy) strategy =
          g_list_model_get_item (G_LIST_MODEL (self->registry), i);

      if (get_kind (strategy) == kind || (get_kind (strategy) & kind))
        g_ptr_array_add (all, contender_new (search_strategy_get_id (strategy), NULL));
    }
  if (all->len > 0)
    return g_steal_pointer (&all);

  if (search_registry_check_not_empty (self->registry, error))
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_NO_STRATEGY,
                 _ ("No strategy that is loaded does this kind of search"));
  return NULL;
}

SearchQuery *
search_study_copy_patterns (const SearchQuery *query, gboolean keeps_options, GError **error)
{
  g_autoptr (SearchQuery) copy = search_query_new (
      NULL, keeps_options ? search_query_get_options (query) : SEARCH_OPTION_OVERLAP);

  search_query_set_max_edits (copy, search_query_get_max_edits (query));
  for (guint p = 0; p < search_query_get_n_patterns (query); p++)
    {
      gsize length;
      const guint8 *bytes = search_query_get_pattern (query, p, &length);

      search_query_add_bytes (copy, bytes, length);
    }
  if (search_query_get_n_patterns (copy) == 0)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN,
                   _ ("There is no pattern to study"));
      return NULL;
    }
  return search_query_check (copy, error) ? g_steal_pointer (&copy) : NULL;
}

char *
search_study_describe_patterns (const SearchQuery *query)
{
  guint n_patterns = search_query_get_n_patterns (query);
  GString *out = g_string_new (NULL);

  if (n_patterns > MAX_PATTERNS_NAMED)
    {
      g_autofree char *count = search_display_count (n_patterns);

      g_string_printf (out, g_dngettext (GETTEXT_PACKAGE, "%s pattern", "%s patterns", n_patterns),
                       count);
      return g_string_free (out, FALSE);
    }
  for (guint p = 0; p < n_patterns; p++)
    {
      gsize length;
      const guint8 *bytes = search_query_get_pattern (query, p, &length);
      g_autofree char *shown = search_display_text (bytes, length, MAX_CHARS_NAMED / n_patterns);

      g_string_append_printf (out, "%s“%s”", p > 0 ? ", " : "", shown);
    }
  return g_string_free (out, FALSE);
}

char *
search_study_describe_options (const SearchQuery *query)
{
  static const struct
  {
    SearchOptions option;
    const char *words;
  } phrases[] = {
    { SEARCH_OPTION_REGEX, N_ ("as a regular expression") },
    { SEARCH_OPTION_APPROXIMATE, N_ ("with typos") },
    { SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_FULL_CASE, N_ ("ignoring case") },
    { SEARCH_OPTION_SMART_CASE, N_ ("with smart case") },
    { SEARCH_OPTION_IGNORE_ACCENTS, N_ ("with accents ignored") },
    { SEARCH_OPTION_LOOSE, N_ ("ignoring spacing and typography") },
    { SEARCH_OPTION_WHOLE_WORD, N_ ("as whole words") },
    { SEARCH_OPTION_OVERLAP, N_ ("with overlap") },
    { SEARCH_OPTION_CIRCULAR, N_ ("in a ring") },
    { SEARCH_OPTION_BOTH_DIRECTIONS, N_ ("in both directions") },
  };
  GString *out = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (phrases); i++)
    if (search_query_get_options (query) & phrases[i].option)
      g_string_append_printf (out, "%s%s", out->len > 0 ? ", " : "", _ (phrases[i].words));
  return g_string_free (out, FALSE);
}
