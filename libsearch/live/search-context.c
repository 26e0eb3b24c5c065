/* SearchContext's inputs, status and properties. It keeps a worker in step with the document and the query. */

#include "config.h"

#include "search-context-private.h"

/* A segment is what an edit rescans, and what is searched again to show one match. At this size
 * that takes microseconds, while starting a scan is still a small part of it. */
#define SEGMENT_SIZE 65536

/* A small part of a frame. */
#define QUICK_COST_NS 2000000

/**
 * SearchContext:
 *
 * The matches of a changing query in a changing [class@Search.Document]: find as you type.
 *
 * The search runs on a thread, the visible range first. Every answer is about the document, query
 * and scope as they are at the moment of asking, and none waits: what is not known yet is
 * [enum@Search.Answer.PENDING]. An edit rescans only what it can affect, and memory does not grow
 * with the number of matches.
 *
 * A context belongs to its document's thread. Its signals come from the main context that was the
 * thread's default when it was made.
 */

G_DEFINE_FINAL_TYPE (SearchContext, search_context, G_TYPE_OBJECT)

enum
{
  PROP_DOCUMENT = 1,
  PROP_REGISTRY,
  PROP_QUERY,
  PROP_SCOPE,
  /* From here on, the search's results. */
  PROP_BUSY,
  PROP_COUNT,
  PROP_ERROR,
  PROP_MATCHER,
  PROP_STRATEGY,
  PROP_SEARCH_TIME,
  N_PROPS,
};

static GParamSpec *properties[N_PROPS];
static guint changed_signal;

static const SearchRange *
optional_range_get (const SearchOptionalRange *self)
{
  return self->is_set ? &self->range : NULL;
}

/* Returns whether that changed it. */
static gboolean
optional_range_set (SearchOptionalRange *self, const SearchRange *range)
{
  SearchOptionalRange old = *self;

  *self = range != NULL ? (SearchOptionalRange){ TRUE, *range } : (SearchOptionalRange){ FALSE };
  return self->is_set != old.is_set || self->range.start != old.range.start ||
         self->range.end != old.range.end;
}

/* New text goes inside if it is inserted at either end, or replaces any of the range. */
static gboolean
optional_range_follow (SearchOptionalRange *self, const SearchChange *change)
{
  SearchRange range = self->range;
  gboolean removes = change->old_end > change->start;

  if (!self->is_set || change->start > range.end || (change->start == range.end && removes))
    return FALSE;

  range.end = MAX (range.end, change->old_end) - change->old_end + change->new_end;
  if (change->start < range.start)
    range.start = change->old_end <= range.start ? range.start - change->old_end + change->new_end
                                                 : change->start;
  return optional_range_set (self, &range);
}

static SearchRange
get_searched_range (SearchContext *self, SearchText *text)
{
  return self->scope.is_set ? self->scope.range : (SearchRange){ 0, search_text_get_length (text) };
}

static void
replace_worker (SearchContext *self)
{
  g_autoptr (SearchText) text = search_document_get_snapshot (self->document);
  SearchRange range = get_searched_range (self, text);

  g_clear_pointer (&self->worker, search_worker_abandon);
  if (self->query != NULL)
    {
      self->worker =
          search_worker_new (self->query, self->registry, text, &range, &self->tuning, self->news);
      search_worker_set_visible (self->worker, optional_range_get (&self->visible));
    }
  search_context_announce (self);
}

static void
update_worker (SearchContext *self, const SearchChange *change)
{
  g_autoptr (SearchText) text = search_document_get_snapshot (self->document);
  SearchRange range = get_searched_range (self, text);

  /* Text that is mostly new may call for another strategy. */
  if (change != NULL && change->new_end - change->start > search_text_get_length (text) / 2)
    replace_worker (self);
  else if (self->worker != NULL)
    {
      search_worker_change (self->worker, text, &range, change);
      search_worker_set_visible (self->worker, optional_range_get (&self->visible));
    }
  search_context_announce (self);
}

static void
follow_change (const SearchChange *change, gpointer user_data)
{
  SearchContext *self = user_data;

  self->scope_moved |= optional_range_follow (&self->scope, change);
  optional_range_follow (&self->visible, change);
  update_worker (self, change);
}

static gboolean
tell_news (GSource *source, GSourceFunc callback, gpointer user_data)
{
  g_autoptr (SearchContext) self = g_object_ref (user_data);

  g_source_set_ready_time (source, -1);
  if (self->worker != NULL)
    search_worker_resume (self->worker);

  if (self->scope_moved)
    {
      self->scope_moved = FALSE;
      g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SCOPE]);
    }
  for (guint id = PROP_BUSY; id < N_PROPS; id++)
    g_object_notify_by_pspec (G_OBJECT (self), properties[id]);
  g_signal_emit (self, changed_signal, 0);
  return G_SOURCE_CONTINUE;
}

static void
search_context_constructed (GObject *object)
{
  SearchContext *self = SEARCH_CONTEXT (object);

  G_OBJECT_CLASS (search_context_parent_class)->constructed (object);

  if (self->document == NULL)
    self->document = search_document_new (NULL);
  search_document_watch (self->document, follow_change, self);
}

static void
search_context_finalize (GObject *object)
{
  SearchContext *self = SEARCH_CONTEXT (object);

  g_clear_pointer (&self->worker, search_worker_abandon);
  g_source_destroy (self->news);
  g_source_unref (self->news);
  g_clear_pointer (&self->query, search_query_free);
  g_clear_object (&self->registry);
  search_document_unwatch (self->document, self);
  g_object_unref (self->document);

  G_OBJECT_CLASS (search_context_parent_class)->finalize (object);
}

static void
search_context_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  SearchContext *self = SEARCH_CONTEXT (object);

  switch (id)
    {
    case PROP_DOCUMENT:
      g_value_set_object (value, self->document);
      break;
    case PROP_QUERY:
      g_value_set_boxed (value, self->query);
      break;
    case PROP_SCOPE:
      g_value_set_boxed (value, search_context_get_scope (self));
      break;
    case PROP_BUSY:
      g_value_set_boolean (value, search_context_get_busy (self));
      break;
    case PROP_COUNT:
      g_value_set_int64 (value, search_context_get_count (self));
      break;
    case PROP_ERROR:
      g_value_set_boxed (value, search_context_get_error (self));
      break;
    case PROP_MATCHER:
      g_value_set_object (value, search_context_get_matcher (self));
      break;
    case PROP_STRATEGY:
      g_value_set_object (value, search_context_get_strategy (self));
      break;
    case PROP_SEARCH_TIME:
      g_value_set_int64 (value, search_context_get_search_time (self));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
    }
}

static void
search_context_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SearchContext *self = SEARCH_CONTEXT (object);

  switch (id)
    {
    case PROP_DOCUMENT:
      self->document = g_value_dup_object (value);
      break;
    case PROP_REGISTRY:
      self->registry = g_value_dup_object (value);
      break;
    case PROP_QUERY:
      search_context_set_query (self, g_value_get_boxed (value));
      break;
    case PROP_SCOPE:
      search_context_set_scope (self, g_value_get_boxed (value));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, spec);
    }
}

static void
define_input_properties (void)
{
  const GParamFlags fixed = G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS;
  const GParamFlags settable = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;

  /**
   * SearchContext:document:
   *
   * The document that is searched.
   */
  properties[PROP_DOCUMENT] =
      g_param_spec_object ("document", NULL, NULL, SEARCH_TYPE_DOCUMENT, fixed | G_PARAM_READABLE);

  /**
   * SearchContext:registry:
   *
   * The strategies to choose from, or `NULL` for the default ones.
   */
  properties[PROP_REGISTRY] =
      g_param_spec_object ("registry", NULL, NULL, SEARCH_TYPE_REGISTRY, fixed);

  /**
   * SearchContext:query:
   *
   * What to search for, or `NULL` for no search.
   */
  properties[PROP_QUERY] = g_param_spec_boxed ("query", NULL, NULL, SEARCH_TYPE_QUERY, settable);

  /**
   * SearchContext:scope:
   *
   * The range that is searched, or `NULL` for the whole document. It follows edits.
   */
  properties[PROP_SCOPE] = g_param_spec_boxed ("scope", NULL, NULL, SEARCH_TYPE_RANGE, settable);
}

static void
define_result_properties (void)
{
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

  /**
   * SearchContext:busy:
   *
   * Whether the matches are still being counted.
   */
  properties[PROP_BUSY] = g_param_spec_boolean ("busy", NULL, NULL, FALSE, flags);

  /**
   * SearchContext:count:
   *
   * The number of matches, or [const@Search.COUNT_UNKNOWN].
   */
  properties[PROP_COUNT] =
      g_param_spec_int64 ("count", NULL, NULL, SEARCH_COUNT_UNKNOWN, G_MAXINT64, 0, flags);

  /**
   * SearchContext:error:
   *
   * Why the search failed, or `NULL`.
   */
  properties[PROP_ERROR] = g_param_spec_boxed ("error", NULL, NULL, G_TYPE_ERROR, flags);

  /**
   * SearchContext:matcher:
   *
   * The prepared query, or `NULL` until it is ready.
   */
  properties[PROP_MATCHER] =
      g_param_spec_object ("matcher", NULL, NULL, SEARCH_TYPE_MATCHER, flags);

  /**
   * SearchContext:strategy:
   *
   * The strategy that runs, or `NULL` until it is chosen.
   */
  properties[PROP_STRATEGY] =
      g_param_spec_object ("strategy", NULL, NULL, SEARCH_TYPE_STRATEGY, flags);

  /**
   * SearchContext:search-time:
   *
   * The processor time of the search, in microseconds.
   */
  properties[PROP_SEARCH_TIME] =
      g_param_spec_int64 ("search-time", NULL, NULL, 0, G_MAXINT64, 0, flags);
}

static void
search_context_class_init (SearchContextClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = search_context_constructed;
  object_class->finalize = search_context_finalize;
  object_class->get_property = search_context_get_property;
  object_class->set_property = search_context_set_property;

  define_input_properties ();
  define_result_properties ();
  g_object_class_install_properties (object_class, N_PROPS, properties);

  /**
   * SearchContext::changed:
   * @self: the context
   *
   * Answers may differ from before: the query, scope or document changed, or the search got on.
   *
   * It comes from the main loop, once for any number of such events, and never from inside a call
   * to the context or the document. The properties that hold results are notified just before.
   */
  changed_signal = g_signal_new ("changed", SEARCH_TYPE_CONTEXT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
search_context_init (SearchContext *self)
{
  static GSourceFuncs news_funcs = { .dispatch = tell_news };

  self->tuning = (SearchWorkerTuning){ SEGMENT_SIZE, QUICK_COST_NS };
  self->news = g_source_new (&news_funcs, sizeof (GSource));
  g_source_set_static_name (self->news, "[libsearch] context news");
  g_source_set_callback (self->news, NULL, self, NULL);
  g_source_attach (self->news, g_main_context_get_thread_default ());
}

/**
 * search_context_new:
 * @document: the document to search
 * @registry: (nullable): the strategies to choose from, or `NULL` for the default ones
 *
 * Makes a context with no query. A document may have any number of them.
 *
 * Returns: (transfer full): a new context
 */
SearchContext *
search_context_new (SearchDocument *document, SearchRegistry *registry)
{
  g_return_val_if_fail (SEARCH_IS_DOCUMENT (document), NULL);
  g_return_val_if_fail (registry == NULL || SEARCH_IS_REGISTRY (registry), NULL);

  return g_object_new (SEARCH_TYPE_CONTEXT, "document", document, "registry", registry, NULL);
}

void
search_context_set_tuning (SearchContext *self, const SearchWorkerTuning *tuning)
{
  self->tuning = *tuning;
}

/**
 * search_context_get_document:
 * @self: a context
 *
 * Gets the document that is searched.
 *
 * Returns: (transfer none): the document
 */
SearchDocument *
search_context_get_document (SearchContext *self)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), NULL);

  return self->document;
}

/**
 * search_context_get_query:
 * @self: a context
 *
 * Gets what is searched for.
 *
 * Returns: (transfer none) (nullable): the query
 */
const SearchQuery *
search_context_get_query (SearchContext *self)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), NULL);

  return self->query;
}

/**
 * search_context_set_query:
 * @self: a context
 * @query: (nullable): what to search for, or `NULL` for no search, which has no matches
 *
 * Cancels the search under way and starts one for a copy of @query. An equal query changes nothing.
 */
void
search_context_set_query (SearchContext *self, const SearchQuery *query)
{
  g_return_if_fail (SEARCH_IS_CONTEXT (self));

  if (query == self->query ||
      (query != NULL && self->query != NULL && search_query_equal (query, self->query)))
    return;

  g_clear_pointer (&self->query, search_query_free);
  self->query = query != NULL ? search_query_copy (query) : NULL;
  replace_worker (self);
  if (self->worker != NULL)
    search_worker_resume (self->worker);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_QUERY]);
}

/**
 * search_context_get_scope:
 * @self: a context
 *
 * Gets the range that is searched, where edits have moved it.
 *
 * Returns: (transfer none) (nullable): the range, or `NULL` for the whole document
 */
const SearchRange *
search_context_get_scope (SearchContext *self)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), NULL);

  return optional_range_get (&self->scope);
}

/**
 * search_context_set_scope:
 * @self: a context
 * @scope: (nullable): a range inside the document, or `NULL` for all of it
 *
 * Confines the search, as to a selection. The scope follows edits: text that is inserted at either
 * end, or that replaces any of it, goes inside.
 */
void
search_context_set_scope (SearchContext *self, const SearchRange *scope)
{
  g_autoptr (SearchText) text = NULL;

  g_return_if_fail (SEARCH_IS_CONTEXT (self));
  text = search_document_get_snapshot (self->document);
  g_return_if_fail (scope == NULL ||
                    (scope->start <= scope->end && scope->end <= search_text_get_length (text)));

  if (!optional_range_set (&self->scope, scope))
    return;
  update_worker (self, NULL);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_SCOPE]);
}

/**
 * search_context_set_visible_range:
 * @self: a context
 * @range: (nullable): what is on screen, or `NULL` for nothing
 *
 * Says what to search first, now and after each change. The range follows edits.
 *
 * The matches of a regular expression that may span lines depend on all those before them, so such
 * a search goes from the scope's start, and answers as soon as it has passed the range.
 */
void
search_context_set_visible_range (SearchContext *self, const SearchRange *range)
{
  g_return_if_fail (SEARCH_IS_CONTEXT (self));
  g_return_if_fail (range == NULL || range->start <= range->end);

  if (!optional_range_set (&self->visible, range) || self->worker == NULL)
    return;
  search_worker_set_visible (self->worker, range);
  search_worker_resume (self->worker);
}

/**
 * search_context_get_busy:
 * @self: a context
 *
 * Tells whether the matches are still being counted.
 *
 * Returns: `TRUE` until there is a count or an error
 */
gboolean
search_context_get_busy (SearchContext *self)
{
  SearchWorkerStatus status;

  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), FALSE);

  status = search_context_get_status (self);
  return status.count == SEARCH_COUNT_UNKNOWN && status.error == NULL;
}

/**
 * search_context_get_count:
 * @self: a context
 *
 * Gets the exact number of matches in the scope.
 *
 * Returns: the count; [const@Search.COUNT_UNKNOWN] while the search runs, or if it failed
 */
gint64
search_context_get_count (SearchContext *self)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), SEARCH_COUNT_UNKNOWN);

  return search_context_get_status (self).count;
}

/**
 * search_context_get_error:
 * @self: a context
 *
 * Gets why the search failed: a bad query, or a limit met in the text. After the latter, an edit or
 * another scope makes it try again.
 *
 * Returns: (transfer none) (nullable): the error, valid until the query, scope or document changes
 */
const GError *
search_context_get_error (SearchContext *self)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), NULL);

  return search_context_get_status (self).error;
}

/**
 * search_context_get_matcher:
 * @self: a context
 *
 * Gets the prepared query, to explain it or to make a [class@Search.Replacer].
 *
 * Returns: (transfer none) (nullable): the matcher, valid until the query or document changes;
 *   `NULL` until it is ready
 */
SearchMatcher *
search_context_get_matcher (SearchContext *self)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), NULL);

  return search_context_get_status (self).matcher;
}

/**
 * search_context_get_strategy:
 * @self: a context
 *
 * Gets the strategy that runs.
 *
 * Returns: (transfer none) (nullable): the strategy; `NULL` until it is chosen
 */
SearchStrategy *
search_context_get_strategy (SearchContext *self)
{
  SearchMatcher *matcher = search_context_get_matcher (self);

  return matcher != NULL ? search_matcher_get_strategy (matcher) : NULL;
}

/**
 * search_context_get_search_time:
 * @self: a context
 *
 * Gets the processor time that it took to prepare the query and to scan each part of the scope
 * once. After an edit, it is still the time for the whole scope.
 *
 * Returns: the time so far, in microseconds
 */
gint64
search_context_get_search_time (SearchContext *self)
{
  g_return_val_if_fail (SEARCH_IS_CONTEXT (self), 0);

  return self->worker != NULL ? search_worker_get_cost_ns (self->worker) / 1000 : 0;
}
