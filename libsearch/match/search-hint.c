/* What to say in place of a bare "No matches": the least loosening of a query that finds something. */

#include "config.h"

#include "search-hint.h"

#include "libsearch/search-error.h"
#include "libsearch/text/search-text-private.h"
#include "search-matcher-impl-private.h"

#include <glib/gi18n-lib.h>

#define CASE SEARCH_OPTION_IGNORE_CASE
#define ACCENTS SEARCH_OPTION_IGNORE_ACCENTS
#define LOOSE SEARCH_OPTION_LOOSE
#define TYPO SEARCH_OPTION_APPROXIMATE

/* With a typo, a shorter pattern is any one of its characters. */
#define MIN_TYPO_LENGTH 3

/* The least first. */
static const SearchOptions loosenings[] = {
  CASE, ACCENTS,     CASE | ACCENTS, LOOSE, CASE | LOOSE, ACCENTS | LOOSE, CASE | ACCENTS | LOOSE,
  TYPO, CASE | TYPO,
};

/**
 * SearchHint:
 *
 * A looser query that finds something where another found nothing, and a sentence that says so.
 */
struct _SearchHint
{
  SearchQuery *query;
  guint64 count;
  char *message;
};

G_DEFINE_BOXED_TYPE (SearchHint, search_hint, search_hint_copy, search_hint_free)

static char *
describe (SearchOptions loosening, guint64 count)
{
  gulong n = MIN (count, G_MAXULONG);
  g_autofree char *number = g_strdup_printf ("%'" G_GUINT64_FORMAT, count);

#define SAY(sentence) g_strdup_printf (sentence, number)
  switch ((guint) loosening)
    {
    case CASE:
      return SAY (g_dngettext (GETTEXT_PACKAGE, "%s match if case is ignored",
                               "%s matches if case is ignored", n));
    case ACCENTS:
      return SAY (g_dngettext (GETTEXT_PACKAGE, "%s match if accents are ignored",
                               "%s matches if accents are ignored", n));
    case CASE | ACCENTS:
      return SAY (g_dngettext (GETTEXT_PACKAGE, "%s match if case and accents are ignored",
                               "%s matches if case and accents are ignored", n));
    case LOOSE:
      return SAY (g_dngettext (GETTEXT_PACKAGE, "%s match if spacing and typography are ignored",
                               "%s matches if spacing and typography are ignored", n));
    case CASE | LOOSE:
      return SAY (g_dngettext (GETTEXT_PACKAGE,
                               "%s match if case, spacing and typography are ignored",
                               "%s matches if case, spacing and typography are ignored", n));
    case ACCENTS | LOOSE:
      return SAY (g_dngettext (GETTEXT_PACKAGE,
                               "%s match if accents, spacing and typography are ignored",
                               "%s matches if accents, spacing and typography are ignored", n));
    case CASE | ACCENTS | LOOSE:
      return SAY (g_dngettext (
          GETTEXT_PACKAGE, "%s match if case, accents, spacing and typography are ignored",
          "%s matches if case, accents, spacing and typography are ignored", n));
    case TYPO:
      return SAY (g_dngettext (GETTEXT_PACKAGE, "%s match if one typo is allowed",
                               "%s matches if one typo is allowed", n));
    default:
      return SAY (g_dngettext (GETTEXT_PACKAGE,
                               "%s match if case is ignored and one typo is allowed",
                               "%s matches if case is ignored and one typo is allowed", n));
    }
#undef SAY
}

/* Of the loosenings, those that the query has already. */
static SearchOptions
get_present (const SearchQuery *query)
{
  SearchOptions options = search_query_get_options (query);

  if (options & SEARCH_OPTION_FULL_CASE)
    options |= CASE;
  return search_query_get_max_edits (query) > 0 ? options : options & ~TYPO;
}

static gboolean
is_long_enough_for_typo (const SearchQuery *query)
{
  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);
      guint n_characters = 0;

      for (gsize at = 0; at < length && n_characters < MIN_TYPO_LENGTH; at++)
        n_characters += !search_utf8_is_continuation (pattern[at]);
      if (n_characters < MIN_TYPO_LENGTH)
        return FALSE;
    }
  return TRUE;
}

static SearchQuery *
copy_patterns (const SearchQuery *query)
{
  SearchQuery *copy = search_query_new (NULL, SEARCH_OPTION_NONE);

  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      search_query_add_bytes (copy, pattern, length);
    }
  return copy;
}

static SearchQuery *
loosen (SearchMatcher *original, SearchOptions loosening)
{
  const SearchQuery *query = search_matcher_get_query (original);
  SearchOptions options = search_query_get_options (query) | loosening;

  /* A strategy that only finds bytes cannot allow a typo, and the matches do not depend on it. */
  SearchQuery *looser = (loosening & TYPO) && original->plan->choice.route != SEARCH_ROUTE_RULES
                            ? copy_patterns (query)
                            : search_query_copy (query);

  search_query_set_options (looser,
                            (loosening & CASE) ? options & ~SEARCH_OPTION_SMART_CASE : options);
  if (loosening & TYPO)
    search_query_set_max_edits (looser, 1);
  return looser;
}

/**
 * search_hint_find:
 * @query: a query that found nothing; it is not run again
 * @text: the text that it was run on
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @registry: (nullable): the strategies to choose from, or `NULL` for the default ones
 * @cancellable: (nullable): stops the search from another thread
 * @error: return location for an error
 *
 * Looks for the least loosening of @query that finds something: ignoring case, ignoring accents,
 * both, then each of those with loose matching, and last one typo, in patterns of three characters
 * or more. It passes over those that @query has already or cannot be combined with, and scans the
 * text once for each of the others.
 *
 * Returns: (transfer full) (nullable): the hint; `NULL` if nothing would help, or with an error
 */
SearchHint *
search_hint_find (const SearchQuery *query,
                  SearchText *text,
                  const SearchRange *range,
                  SearchRegistry *registry,
                  GCancellable *cancellable,
                  GError **error)
{
  g_autoptr (SearchMatcher) original = NULL;
  SearchOptions useless;
  SearchRange resolved;

  g_return_val_if_fail (query != NULL && SEARCH_IS_TEXT (text), NULL);
  g_return_val_if_fail (registry == NULL || SEARCH_IS_REGISTRY (registry), NULL);

  /* A looser query that cannot be prepared is passed over, so the query's own faults come first. */
  if (!search_range_resolve (range, text, &resolved, error) ||
      (original = search_matcher_new (query, text, registry, error)) == NULL)
    return NULL;

  useless = get_present (query) | (is_long_enough_for_typo (query) ? 0 : TYPO);
  for (guint i = 0; i < G_N_ELEMENTS (loosenings); i++)
    {
      g_autoptr (SearchQuery) looser = NULL;
      g_autoptr (SearchMatcher) matcher = NULL;
      guint64 count = 0;

      if (g_cancellable_set_error_if_cancelled (cancellable, error))
        return NULL;
      if (loosenings[i] & useless)
        continue;
      looser = loosen (original, loosenings[i]);
      matcher = search_matcher_new (looser, text, registry, NULL);
      if (matcher != NULL &&
          !search_matcher_count (matcher, text, &resolved, &count, cancellable, error))
        return NULL;
      if (count > 0)
        return g_memdup2 (
            &(SearchHint){ g_steal_pointer (&looser), count, describe (loosenings[i], count) },
            sizeof (SearchHint));
    }
  return NULL;
}

typedef struct
{
  SearchQuery *query;
  SearchText *text;
  SearchRange range;
  SearchRegistry *registry;
} Request;

static void
request_free (gpointer data)
{
  Request *request = data;

  search_query_free (request->query);
  search_text_release (request->text);
  g_clear_object (&request->registry);
  g_free (request);
}

static void
find_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Request *request = data;
  GError *error = NULL;
  SearchHint *hint = search_hint_find (request->query, request->text, &request->range,
                                       request->registry, cancellable, &error);

  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task, hint, hint != NULL ? (GDestroyNotify) search_hint_free : NULL);
}

/**
 * search_hint_find_async:
 * @query: a query that found nothing; it is copied
 * @text: the text that it was run on, such as a document's snapshot
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @registry: (nullable): the strategies to choose from, or `NULL` for the default ones
 * @cancellable: (nullable): stops the search
 * @callback: (scope async): called when it is done
 * @user_data: passed to @callback
 *
 * Does [func@Search.Hint.find] in another thread.
 */
void
search_hint_find_async (const SearchQuery *query,
                        SearchText *text,
                        const SearchRange *range,
                        SearchRegistry *registry,
                        GCancellable *cancellable,
                        GAsyncReadyCallback callback,
                        gpointer user_data)
{
  g_autoptr (GTask) task = NULL;
  Request *request;

  g_return_if_fail (query != NULL && SEARCH_IS_TEXT (text));
  g_return_if_fail (registry == NULL || SEARCH_IS_REGISTRY (registry));

  request = g_new (Request, 1);
  *request = (Request){
    search_query_copy (query),
    g_object_ref (text),
    range != NULL ? *range : (SearchRange){ 0, search_text_get_length (text) },
    registry != NULL ? g_object_ref (registry) : NULL,
  };
  task = g_task_new (NULL, cancellable, callback, user_data);
  g_task_set_source_tag (task, search_hint_find_async);
  g_task_set_task_data (task, request, request_free);
  g_task_run_in_thread (task, find_in_thread);
}

/**
 * search_hint_find_finish:
 * @result: what the callback was given
 * @error: return location for an error
 *
 * Finishes [func@Search.Hint.find_async]. Once it was cancelled, the result is always that error.
 *
 * Returns: (transfer full) (nullable): the hint; `NULL` if nothing would help, or with an error
 */
SearchHint *
search_hint_find_finish (GAsyncResult *result, GError **error)
{
  g_return_val_if_fail (g_async_result_is_tagged (result, search_hint_find_async), NULL);

  return g_task_propagate_pointer (G_TASK (result), error);
}

/**
 * search_hint_copy:
 * @self: a hint
 *
 * Copies a hint.
 *
 * Returns: (transfer full): the copy
 */
SearchHint *
search_hint_copy (const SearchHint *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return g_memdup2 (
      &(SearchHint){ search_query_copy (self->query), self->count, g_strdup (self->message) },
      sizeof (SearchHint));
}

/**
 * search_hint_free:
 * @self: (transfer full): a hint
 *
 * Frees a hint.
 */
void
search_hint_free (SearchHint *self)
{
  g_return_if_fail (self != NULL);

  search_query_free (self->query);
  g_free (self->message);
  g_free (self);
}

/**
 * search_hint_get_query:
 * @self: a hint
 *
 * Gets the looser query. The options that it has beyond the original's are the ones to switch on.
 * Where it ignores case it has no smart case, and where it allows a typo it names no strategy that
 * could not.
 *
 * Returns: (transfer none): the query
 */
const SearchQuery *
search_hint_get_query (const SearchHint *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return self->query;
}

/**
 * search_hint_get_count:
 * @self: a hint
 *
 * Gets how many matches the looser query has.
 *
 * Returns: the number, at least 1
 */
guint64
search_hint_get_count (const SearchHint *self)
{
  g_return_val_if_fail (self != NULL, 0);

  return self->count;
}

/**
 * search_hint_get_message:
 * @self: a hint
 *
 * Gets the hint in the user's language, such as “3 matches if accents are ignored”.
 *
 * Returns: plain text, with no full stop
 */
const char *
search_hint_get_message (const SearchHint *self)
{
  g_return_val_if_fail (self != NULL, NULL);

  return self->message;
}
