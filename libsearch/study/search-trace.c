/* A trace: hears an instrumented scan, and cuts it into steps for the board. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-error.h"
#include "libsearch/strategy/search-registry-private.h"
#include "libsearch/text/search-text-private.h"
#include "search-board-private.h"
#include "search-display-private.h"
#include "search-measurement-private.h"
#include "search-study-private.h"
#include "search-tables-private.h"
#include "search-watch-private.h"

#define MAX_REMARKS_LENGTH 100

typedef struct
{
  SearchWatch watch;
  SearchBoard board;
  SearchTables *tables;
  SearchMeasurement *totals;
  guint max_steps;
  guint64 n_steps;
  gboolean has_strayed; /* The plugin told of a position outside the text. */

  SearchStep step;
  GString *remarks;
  char *last_name; /* Of the step's last remark. */
  gboolean remarks_are_cut;
} Trace;

static gboolean
is_drawing (const Trace *self)
{
  return self->n_steps < self->max_steps;
}

/* Values that follow one another under one name share it: "state 1 2 3". */
static void
remark (Trace *self, const char *name, gint64 value)
{
  if (g_strcmp0 (name, self->last_name) != 0)
    {
      g_autofree char *shown = search_display_string (name);

      g_string_append_printf (self->remarks, "%s%s", self->remarks->len > 0 ? ", " : "", shown);
      g_free (self->last_name);
      self->last_name = g_strdup (name);
    }
  g_string_append_printf (self->remarks, " %" G_GINT64_FORMAT, value);
}

static void
on_note (SearchObserver *observer, const char *name, gint64 value)
{
  Trace *self = (Trace *) observer;

  if (!is_drawing (self) || self->remarks_are_cut)
    return;

  self->remarks_are_cut = self->remarks->len > MAX_REMARKS_LENGTH;
  if (self->remarks_are_cut)
    g_string_append (self->remarks, " …");
  else
    remark (self, name, value);
}

static void
on_found (SearchWatch *watch, gsize start)
{
  Trace *self = (Trace *) watch;

  self->has_strayed |= start >= self->board.text_length;
  /* However long the notes, a step's own match is shown. */
  if (is_drawing (self) && self->remarks->len < 2 * MAX_REMARKS_LENGTH)
    remark (self, _ ("match at"), (gint64) start + 1);
  self->totals->n_matches++;
}

/* An alignment at which nothing was looked at is no step. */
static void
end_step (Trace *self)
{
  if (self->step.n_looks > 0 && is_drawing (self) && !self->has_strayed)
    search_board_draw_step (&self->board, &self->step, self->remarks->str);
  self->n_steps += self->step.n_looks > 0;
  self->step.n_looks = 0;
  self->remarks_are_cut = FALSE;
  g_string_truncate (self->remarks, 0);
  g_clear_pointer (&self->last_name, g_free);
}

static void
on_align (SearchObserver *observer, gsize text_position)
{
  Trace *self = (Trace *) observer;

  search_watch_poll (&self->watch);
  self->has_strayed |= text_position > self->board.text_length;
  if (text_position == self->step.start)
    return;

  if (is_drawing (self))
    remark (self, _ ("shift"), (gint64) text_position - (gint64) self->step.start);
  end_step (self);
  self->step.start = text_position;
}

static void
on_look (SearchObserver *observer, gsize text_position, gsize pattern_position, SearchLook outcome)
{
  Trace *self = (Trace *) observer;

  self->has_strayed |= text_position >= self->board.text_length;
  self->step.looks[self->step.n_looks++ % SEARCH_STEP_LOOKS] =
      (SearchStepLook){ text_position, outcome };
  self->totals->inspections++;
}

static void
on_cell (
    SearchObserver *observer, const char *table, const char *row, const char *column, gint64 value)
{
  search_tables_set (((Trace *) observer)->tables, table, row, column, value);
}

static void
on_count (SearchObserver *observer, const char *counter, guint64 amount)
{
  if (strcmp (counter, "index-bytes") != 0)
    search_measurement_add_to_counter (((Trace *) observer)->totals, counter, amount);
}

static gboolean
is_instrumented (SearchStrategy *strategy)
{
  return (search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITY_INSTRUMENTED) != 0;
}

static char *
list_instrumented (SearchRegistry *registry)
{
  GString *ids = g_string_new (NULL);

  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (registry)); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (G_LIST_MODEL (registry), i);

      if (is_instrumented (strategy))
        g_string_append_printf (ids, "%s%s", ids->len > 0 ? ", " : "",
                                search_strategy_get_id (strategy));
    }
  return g_string_free (ids, FALSE);
}

static SearchStrategy *
find_strategy (SearchRegistry *registry, const char *id, guint n_patterns, GError **error)
{
  g_autofree char *ids = list_instrumented (registry);
  SearchStrategy *strategy;

  if (!search_registry_check_not_empty (registry, error))
    return NULL;
  if (id == NULL)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_NO_STRATEGY,
                   _ ("A trace needs a strategy to be named, one of: %s"), ids);
      return NULL;
    }
  strategy = search_registry_lookup (registry, id, error);
  if (strategy == NULL)
    return NULL;

  if (!is_instrumented (strategy))
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
                 _ ("Strategy “%s” is not instrumented, so it cannot be traced; these can: %s"), id,
                 ids);
  else if (n_patterns > 1 &&
           !(search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITY_MANY_PATTERNS))
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_INCOMPATIBLE,
                 _ ("Strategy “%s” searches for one pattern at a time, so trace each apart"), id);
  else
    return strategy;
  return NULL;
}

static void
write_totals (const Trace *self, GString *out)
{
  g_autofree char *n_hidden =
      search_display_count (self->n_steps - MIN (self->n_steps, self->max_steps));
  g_autofree char *n_matches = search_display_count (self->totals->n_matches);
  g_autofree char *n_steps = search_display_count (self->n_steps);
  g_autofree char *n_looks = search_display_count (self->totals->inspections);
  g_autofree char *n_bytes = search_display_count (self->board.text_length);
  g_autofree char *counters = search_measurement_describe_counters (self->totals);

  g_string_append_c (out, '\n');
  if (self->n_steps > self->max_steps)
    g_string_append_printf (out, _ ("… alignments not drawn: %s\n"), n_hidden);
  g_string_append_printf (out,
                          _ ("Matches: %s. Alignments: %s. Inspections: %s. Bytes of text: %s.\n"),
                          n_matches, n_steps, n_looks, n_bytes);
  if (counters[0] != '\0')
    g_string_append_printf (out, "%s\n", counters);
}

static char *
write_trace (const Trace *self, const SearchQuery *query)
{
  g_autofree char *name = search_display_string (search_strategy_get_name (self->watch.strategy));
  g_autofree char *patterns = search_study_describe_patterns (query);
  GString *out = g_string_new (NULL);

  g_string_append_printf (out, _ ("%s, searching for %s\n"), name, patterns);
  g_string_append (out, _ ("Positions count bytes from 1. Looks: = equal, x unequal, ^ read.\n"));
  search_tables_print (self->tables, out);
  g_string_append (out, self->board.out->str);
  write_totals (self, out);
  return g_string_free (out, FALSE);
}

static void
trace_init (Trace *self, SearchText *text, GArray *patterns)
{
  /* One column more than is shown tells that there are more. */
  self->watch.observer = (SearchObserver){ on_align, on_look, on_cell,
                                           on_count, on_note, SEARCH_TABLES_MAX_COLUMNS + 1 };
  self->watch.found = on_found;
  self->watch.text = text;
  self->board.out = g_string_new (NULL);
  self->board.text = search_text_peek_flat (text);
  self->board.text_length = search_text_get_length (text);
  self->board.pattern =
      patterns->len == 1 ? &g_array_index (patterns, SearchPluginPattern, 0) : NULL;
  self->tables = search_tables_new ();
  self->totals = search_measurement_new (NULL, NULL, 0);
  self->remarks = g_string_new (NULL);
}

static void
trace_clear (Trace *self)
{
  search_watch_clear (&self->watch);
  g_string_free (self->board.out, TRUE);
  search_tables_free (self->tables);
  g_object_unref (self->totals);
  g_string_free (self->remarks, TRUE);
  g_free (self->last_name);
}

static gboolean
trace_run (Trace *self, GArray *patterns, GError **error)
{
  if (!search_watch_run (&self->watch, (gpointer) patterns->data, patterns->len, error))
    return FALSE;

  end_step (self);
  if (self->has_strayed)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN,
                 _ ("Strategy “%s” told of a position outside the text"),
                 search_strategy_get_id (self->watch.strategy));
  return !self->has_strayed;
}

static char *
trace_one (SearchStudy *study,
           const SearchQuery *plain,
           const SearchContender *contender,
           guint max_steps,
           GCancellable *cancellable,
           GError **error)
{
  g_autoptr (GArray) patterns = search_watch_list_patterns (plain);
  Trace trace = { .max_steps = max_steps };
  char *drawing = NULL;

  trace.watch.settings = (const char *const *) contender->settings;
  trace.watch.cancellable = cancellable;
  trace.watch.strategy = find_strategy (study->registry, contender->id, patterns->len, error);
  if (trace.watch.strategy == NULL)
    return NULL;

  trace_init (&trace, study->text, patterns);
  if (trace_run (&trace, patterns, error))
    drawing = write_trace (&trace, plain);
  trace_clear (&trace);
  return drawing;
}

/**
 * search_study_trace:
 * @self: a study
 * @query: the patterns, an instrumented strategy and its settings; the options are not used
 * @max_steps: how many alignments to draw; the totals cover the whole text even so
 * @cancellable: (nullable): stops the work
 * @error: where to say why it failed
 *
 * Draws the strategy's tables, and then each alignment, comparison and shift of its search. If
 * the query names no strategy, it does so for each that was added to the study, in turn.
 *
 * Returns: (transfer full): text for a font of fixed width, or `NULL`
 */
char *
search_study_trace (SearchStudy *self,
                    const SearchQuery *query,
                    guint max_steps,
                    GCancellable *cancellable,
                    GError **error)
{
  g_autoptr (SearchQuery) plain = NULL;
  g_autoptr (GString) out = g_string_new (NULL);
  SearchContender named;

  g_return_val_if_fail (SEARCH_IS_STUDY (self), NULL);
  g_return_val_if_fail (query != NULL, NULL);

  if (!search_study_check (self, error))
    return NULL;
  plain = search_study_copy_patterns (query, FALSE, error);
  if (plain == NULL)
    return NULL;

  named = (SearchContender){ (char *) search_query_get_strategy (query),
                             (GStrv) search_query_get_settings (query) };
  if (named.id != NULL || self->contenders->len == 0)
    return trace_one (self, plain, &named, max_steps, cancellable, error);

  for (guint i = 0; i < self->contenders->len; i++)
    {
      g_autofree char *drawing =
          trace_one (self, plain, self->contenders->pdata[i], max_steps, cancellable, error);

      if (drawing == NULL)
        return NULL;
      g_string_append_printf (out, "%s%s", i > 0 ? "\n" : "", drawing);
    }
  return g_string_free (g_steal_pointer (&out), FALSE);
}
