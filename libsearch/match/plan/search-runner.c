/* A runner trusts no plugin: it checks each position before anything else sees it. */

#include "config.h"

#include "search-runner-private.h"

#include "libsearch/search-error.h"
#include "libsearch/strategy/search-syntax-private.h"
#include "libsearch/text/search-text-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* Merged scans take less text at a time rather than hold more occurrences than this. */
#define MAX_MERGED_HITS (1 << 19)

/* A text up to this long stays in the last-level cache; so does any window that was just copied. */
#define MAX_CACHED_LENGTH ((guint64) 4 << 20)

typedef struct
{
  SearchPluginRequest request;
  gpointer prepared;
} Part;

struct SearchRunner
{
  SearchStrategy *strategy;
  const SearchPlugin *plugin;
  const SearchPluginPattern *patterns;
  GStrv settings;
  guint64 frequencies[256];
  SearchPluginFacts facts;
  Part *parts;
  gsize n_parts;
};

typedef struct
{
  SearchScan scan;
  const SearchPluginRequest *request;
  const SearchRun *run;
  gsize least_start;
  gsize least_length;
  gboolean is_stopped;
  gboolean is_broken;
} Call;

typedef struct
{
  gsize start;
  guint32 length;
  guint32 pattern;
} Hit;

typedef struct
{
  GArray *hits;
  gsize base;
  Hit model;
} Merge;

static gboolean
prepare_part (SearchRunner *self, const SearchPluginRequest *request, GError **error)
{
  Part *part = &self->parts[self->n_parts];
  SearchPluginFacts facts = { 0 };
  GError *plugin_error = NULL;
  gsize table_bytes = self->facts.table_bytes;

  part->request = *request;
  part->prepared = self->plugin->prepare (&part->request, &plugin_error);
  if (part->prepared == NULL)
    {
      search_strategy_propagate_error (self->strategy, error, plugin_error);
      return FALSE;
    }
  g_clear_error (&plugin_error);
  part->request.sample = NULL;
  part->request.sample_length = 0;

  if (self->plugin->get_facts != NULL)
    self->plugin->get_facts (part->prepared, &facts);
  facts.ignores_other_lines |= self->plugin->find_in_line != NULL;
  if (self->n_parts++ == 0)
    self->facts = facts;
  self->facts.stays_in_line |= self->plugin->find_in_line != NULL;
  self->facts.table_bytes = table_bytes + facts.table_bytes;
  return TRUE;
}

/* Each pattern gets a share of the limit by number and by length, so that tables that would pass it
 * together are refused at the first pattern, not the last. */
static gboolean
prepare_each (SearchRunner *self, const SearchPluginRequest *whole, GError **error)
{
  SearchPluginRequest request = *whole;
  guint64 total_length = 0;

  for (gsize i = 0; i < whole->n_patterns; i++)
    total_length += whole->patterns[i].length;

  request.n_patterns = 1;
  for (gsize i = 0; i < whole->n_patterns; i++)
    {
      g_autoptr (GError) refusal = NULL;
      guint64 share = whole->table_limit / whole->n_patterns +
                      (guint64) whole->table_limit * whole->patterns[i].length / total_length;

      request.patterns = &whole->patterns[i];
      request.table_limit = MIN (share, whole->table_limit);
      if (!prepare_part (self, &request, &refusal) &&
          !g_error_matches (refusal, SEARCH_ERROR, SEARCH_ERROR_LIMIT))
        {
          g_propagate_error (error, g_steal_pointer (&refusal));
          return FALSE;
        }
      if (refusal != NULL || self->facts.table_bytes > whole->table_limit)
        {
          g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT,
                       _ ("Strategy “%s”: its tables for all the patterns would pass the limit of "
                          "%lu MiB"),
                       self->plugin->id, (gulong) (whole->table_limit >> 20));
          return FALSE;
        }
    }
  return TRUE;
}

SearchRunner *
search_runner_new (SearchStrategy *strategy, const SearchPluginRequest *request, GError **error)
{
  g_autoptr (SearchRunner) self = g_new0 (SearchRunner, 1);
  SearchPluginRequest own = *request;
  gboolean merges;

  self->strategy = g_object_ref (strategy);
  self->plugin = search_strategy_get_plugin (strategy);
  self->patterns = request->patterns;
  self->settings = g_strdupv ((GStrv) request->settings);
  memcpy (self->frequencies, request->frequencies, sizeof self->frequencies);
  own.settings = (const char *const *) self->settings;
  own.frequencies = self->frequencies;

  merges = own.n_patterns > 1 && !(self->plugin->capabilities & SEARCH_CAPABILITY_MANY_PATTERNS);
  self->parts = g_new (Part, merges ? own.n_patterns : 1);
  if (merges ? !prepare_each (self, &own, error) : !prepare_part (self, &own, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
search_runner_free (SearchRunner *self)
{
  for (gsize i = 0; i < self->n_parts; i++)
    self->plugin->free (self->parts[i].prepared);
  g_free (self->parts);
  g_strfreev (self->settings);
  g_object_unref (self->strategy);
  g_free (self);
}

SearchStrategy *
search_runner_get_strategy (const SearchRunner *self)
{
  return self->strategy;
}

const SearchPluginFacts *
search_runner_get_facts (const SearchRunner *self)
{
  return &self->facts;
}

gboolean
search_runner_blame (const SearchRunner *self, GError **error)
{
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN,
               _ ("Strategy “%s” reported a position out of range or out of order"),
               self->plugin->id);
  return FALSE;
}

/* A step backwards, or an offset too large to be one, sets the top bit. This needs no branch. */
static gboolean
check_one_pattern (Call *call)
{
  typedef gsize Pair __attribute__ ((vector_size (2 * sizeof (gsize)), aligned (1), may_alias));
  const gsize *starts = call->scan.starts;
  gsize last = call->scan.n_found - 1;
  Pair signs = { starts[0] | (starts[0] - call->least_start), starts[last] };
  gsize i = 0;

#pragma GCC unroll 4
  for (; i + 2 <= last; i += 2)
    {
      Pair later = *(const Pair *) (starts + i + 1);

      signs |= later | (later - *(const Pair *) (starts + i) - 1);
    }
  if (i < last)
    signs |= starts[last] - starts[i] - 1;

  call->least_start = starts[last] + 1;
  return (gssize) (signs[0] | signs[1]) >= 0 &&
         starts[last] + call->request->patterns->length <= call->run->length;
}

static gboolean
check_many_patterns (Call *call)
{
  const SearchScan *scan = &call->scan;

  for (gsize i = 0; i < scan->n_found; i++)
    {
      gsize start = scan->starts[i];
      gsize length;

      if (scan->patterns[i] >= call->request->n_patterns || start < call->least_start ||
          start > call->run->length)
        return FALSE;
      length = call->request->patterns[scan->patterns[i]].length;
      if (length > call->run->length - start ||
          (start == call->least_start && length < call->least_length))
        return FALSE;
      call->least_start = start;
      call->least_length = length;
    }
  return TRUE;
}

static gboolean
flush (SearchScan *scan)
{
  Call *call = (Call *) scan;
  gboolean is_single = call->request->n_patterns == 1;

  if (!call->is_stopped && scan->n_found > 0)
    {
      call->is_broken = scan->n_found > SEARCH_SCAN_CAPACITY ||
                        !(is_single ? check_one_pattern (call) : check_many_patterns (call));
      call->is_stopped =
          call->is_broken || !call->run->func (scan->starts, is_single ? NULL : scan->patterns,
                                               scan->n_found, call->run->user_data);
    }
  scan->n_found = 0;
  return !call->is_stopped;
}

typedef struct
{
  gconstpointer index;
  const guint8 *first_byte;
} Index;

/* A pass may use several runners, and prepare some only as it goes. */
static _Thread_local SearchObserver *thread_observer;

void
search_runner_observe_thread (SearchObserver *observer)
{
  thread_observer = observer;
}

static gboolean
run_part (const SearchRunner *self,
          const Part *part,
          const SearchRun *run,
          const Index *index,
          GError **error)
{
  gsize starts[SEARCH_SCAN_CAPACITY];
  guint32 patterns[SEARCH_SCAN_CAPACITY];
  Call call = {
    .scan = { run->bytes, run->length, starts, patterns, 0, flush, run->longest_only, index->index,
              index->index != NULL ? run->bytes - index->first_byte : 0,
              run->text == NULL || search_text_get_length (run->text) <= MAX_CACHED_LENGTH },
    .request = &part->request,
    .run = run,
  };

  if (self->plugin->scan_observed != NULL && thread_observer != NULL)
    self->plugin->scan_observed (part->prepared, &call.scan, thread_observer);
  else
    self->plugin->scan (part->prepared, &call.scan);
  flush (&call.scan);
  return !call.is_broken || search_runner_blame (self, error);
}

static gboolean
collect (const gsize *starts, const guint32 *patterns, gsize n_hits, gpointer user_data)
{
  Merge *merge = user_data;
  guint first = merge->hits->len;

  g_array_set_size (merge->hits, first + n_hits);
  for (gsize i = 0; i < n_hits; i++)
    g_array_index (merge->hits, Hit, first + i) =
        (Hit){ merge->base + starts[i], merge->model.length, merge->model.pattern };
  return TRUE;
}

static int
compare_hits (gconstpointer a, gconstpointer b)
{
  const Hit *first = a;
  const Hit *second = b;

  if (first->start != second->start)
    return first->start < second->start ? -1 : 1;
  return (first->length > second->length) - (first->length < second->length);
}

static gboolean
deliver (GArray *hits, const SearchRun *run)
{
  gsize starts[SEARCH_SCAN_CAPACITY];
  guint32 patterns[SEARCH_SCAN_CAPACITY];

  g_array_sort (hits, compare_hits);
  for (guint first = 0; first < hits->len; first += SEARCH_SCAN_CAPACITY)
    {
      guint n = MIN (hits->len - first, SEARCH_SCAN_CAPACITY);

      for (guint i = 0; i < n; i++)
        {
          starts[i] = g_array_index (hits, Hit, first + i).start;
          patterns[i] = g_array_index (hits, Hit, first + i).pattern;
        }
      if (!run->func (starts, patterns, n, run->user_data))
        return FALSE;
    }
  return TRUE;
}

static gboolean
run_merged (const SearchRunner *self, const SearchRun *run, const Index *index, GError **error)
{
  g_autoptr (GArray) hits = g_array_new (FALSE, FALSE, sizeof (Hit));
  Merge merge = { hits };
  gsize stretch = run->length;

  while (merge.base < run->length)
    {
      guint most = stretch > 1 ? MAX_MERGED_HITS : G_MAXUINT;

      g_array_set_size (hits, 0);
      for (gsize i = 0; i < self->n_parts && hits->len <= most; i++)
        {
          gsize length = self->patterns[i].length;
          SearchRun part = { run->bytes + merge.base,
                             MIN (run->length - merge.base, stretch + length - 1), .func = collect,
                             .user_data = &merge };

          merge.model = (Hit){ .length = length, .pattern = i };
          if (g_cancellable_set_error_if_cancelled (run->cancellable, error) ||
              !run_part (self, &self->parts[i], &part, index, error))
            return FALSE;
        }

      if (hits->len > most)
        stretch /= 2;
      else if (deliver (hits, run))
        merge.base += stretch;
      else
        break;
    }
  return TRUE;
}

static gpointer
build_index (const SearchRunner *self, const guint8 *bytes, gsize length, GError **error)
{
  GError *plugin_error = NULL;
  gpointer index =
      self->plugin->build_index (self->parts[0].prepared, bytes, length, &plugin_error);

  if (index == NULL)
    search_strategy_propagate_error (self->strategy, error, plugin_error);
  return index;
}

static gpointer
derive_index (SearchText *text, gpointer user_data, GError **error)
{
  return build_index (user_data, search_text_peek_flat (text), search_text_get_length (text),
                      error);
}

static gconstpointer
get_kept_index (const SearchRunner *self, SearchText *text, GError **error)
{
  g_autofree char *settings = self->settings != NULL ? g_strjoinv ("\n", self->settings) : NULL;
  g_autofree char *key =
      g_strjoin ("\n", search_strategy_get_path (self->strategy), settings, NULL);

  return search_text_get_derived (text, key, derive_index, (gpointer) self,
                                  self->plugin->free_index, error);
}

gboolean
search_runner_run (const SearchRunner *self, const SearchRun *run, GError **error)
{
  Index index = { NULL };
  gpointer own_index = NULL;
  gboolean succeeded;

  if (run->length == 0)
    return TRUE;
  if (self->plugin->capabilities & SEARCH_CAPABILITY_INDEX)
    {
      if (run->text == NULL)
        own_index = build_index (self, run->bytes, run->length, error);
      index = run->text == NULL ? (Index){ own_index, run->bytes }
                                : (Index){ get_kept_index (self, run->text, error),
                                           search_text_peek_flat (run->text) };
      if (index.index == NULL)
        return FALSE;
    }

  succeeded = self->n_parts > 1 ? run_merged (self, run, &index, error)
                                : run_part (self, self->parts, run, &index, error);
  if (own_index != NULL)
    self->plugin->free_index (own_index);
  return succeeded;
}

static gboolean
run_own_syntax (const SearchRunner *self, SearchRuleScan *scan, GError **error)
{
  g_autofree gconstpointer *prepared = g_new (gconstpointer, self->n_parts);

  for (gsize i = 0; i < self->n_parts; i++)
    prepared[i] = self->parts[i].prepared;
  return search_syntax_scan (self->plugin, prepared, self->n_parts, self->parts->request.flags,
                             scan, error);
}

gboolean
search_runner_run_rules (const SearchRunner *self, SearchRuleScan *scan, GError **error)
{
  GError *plugin_error = NULL;

  if ((self->plugin->capabilities & SEARCH_CAPABILITY_OWN_SYNTAX)
          ? run_own_syntax (self, scan, &plugin_error)
          : self->plugin->scan_rules (self->parts[0].prepared, scan, &plugin_error))
    return TRUE;
  search_strategy_propagate_error (self->strategy, error, plugin_error);
  return FALSE;
}

void
search_runner_list_required (const SearchRunner *self, SearchLiteralsFunc func, gpointer data)
{
  if (self->plugin->list_required != NULL)
    self->plugin->list_required (self->parts[0].prepared, func, data);
}

gboolean
search_runner_can_count (const SearchRunner *self)
{
  return self->n_parts == 1 && (self->plugin->capabilities & SEARCH_CAPABILITY_COUNT);
}

gboolean
search_runner_count (
    const SearchRunner *self, const guint8 *bytes, gsize length, guint64 *count, GError **error)
{
  *count = self->plugin->count (self->parts[0].prepared, bytes, length);
  return *count <= length || search_runner_blame (self, error);
}
