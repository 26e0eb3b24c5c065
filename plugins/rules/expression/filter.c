#include "config.h"

#include "filter.h"

#include "listing.h"

#include <glib/gi18n-lib.h>

/* With clues closer than this, the engine does better alone. */
#define LEAST_CLUE_DISTANCE 12
#define CLUES_PER_REVIEW 128
#define FIRST_REST ((gsize) 16 << 10)

/* How far past the stop it looks at first, in the hope that no match could start before it. */
#define FIRST_OVERRUN 256

/* Looking further costs far less than each new look back. */
#define OVERRUN_GROWTH 8

/* With candidates closer than this, the kernel's way for sparse ones is the slower. */
#define SPARSE_SPACING 512

#define NO_CLUE G_MAXSIZE

static void
choose_checks (Filter *self, const Traces *traces, const Odds *odds)
{
  Ranking ranking;

  ranking_init (&ranking, traces, odds);
  for (guint offset;
       self->n_checks < MAX_CHECKS && (offset = ranking_next (&ranking)) < TRACE_LENGTH;
       self->n_checks++)
    {
      self->offsets[self->n_checks] = offset;
      for (guint t = 0; t < traces->n; t++)
        for (guint byte = 0; byte < 256; byte++)
          self->allowed[self->n_checks][byte] |=
              (guint32) byteset_has (&traces->traces[t].at[offset], byte) << t;
    }
}

Filter *
filter_new (const Syntax *syntax,
            const SearchPluginRequest *request,
            const char *engine,
            double engine_ns,
            char **detail)
{
  const Kernel *kernel = kernel_get ();
  g_autofree Filter *self = g_new0 (Filter, 1);
  g_autofree Clue *clue = NULL;
  g_autofree char *description = NULL;
  Odds odds;

  odds_init (&odds, request->frequencies);
  clue = clue_choose (syntax, &odds, MIN (kernel->nibble_probe_cost, 3 * kernel->probe_cost));

  if (clue != NULL)
    sieve_init (&self->sieve, &clue->traces, &odds, kernel, request);
  if (self->sieve.cost == 0 || self->sieve.cost > engine_ns / 2)
    {
      *detail = g_strdup_printf (_ ("%s, on all of the text"), engine);
      return NULL;
    }

  self->kernel = kernel;
  self->before = clue->before;
  choose_checks (self, &clue->traces, &odds);
  description = clue_describe (clue, &odds);
  *detail =
      g_strdup_printf (_ ("%s, where the %s kernel finds “%s”"), engine, kernel->name, description);
  return g_steal_pointer (&self);
}

void
filter_scan_init (FilterScan *self,
                  const Filter *filter,
                  SearchRuleScan *scan,
                  RetreatFunc retreat,
                  gpointer engine)
{
  self->filter = filter;
  self->scan = scan;
  self->retreat = retreat;
  self->engine = engine;
  self->searched = self->n_clues = self->next_clue = self->n_given = 0;
  self->found.n_groups = self->found.n_groups_listed = 0;
  self->is_sparse = TRUE;
  self->counted_from = scan->from;
  self->rest_length = FIRST_REST;
}

/* What is still to come of the text might be anything. */
static gboolean
check_near_edge (const Filter *filter, const SearchRuleScan *scan, gsize point)
{
  guint32 traces = G_MAXUINT32;

  for (guint i = 0; i < filter->n_checks && traces != 0; i++)
    {
      gsize at = point + filter->offsets[i] - TRACE_BEHIND;

      if (at < scan->length)
        traces &= filter->allowed[i][scan->bytes[at]];
      else if ((gssize) at < 0 ? scan->starts_text : scan->ends_text)
        traces &= filter->allowed[i][NO_BYTE];
    }
  return traces != 0;
}

/* Turns the starts of traces into points, and keeps those that pass. It does not branch on them. */
static inline gsize
check_all (const Filter *filter, guint n_checks, const guint8 *bytes, gsize *starts, gsize n)
{
  gsize n_kept = 0;

  for (gsize c = 0; c < n; c++)
    {
      gsize start = starts[c];
      guint32 traces = G_MAXUINT32;

#pragma GCC unroll 8
      for (guint i = 0; i < n_checks; i++)
        traces &= filter->allowed[i][bytes[start + filter->offsets[i]]];
      starts[n_kept] = start + TRACE_BEHIND;
      n_kept += traces != 0;
    }
  return n_kept;
}

static void
keep_clues (FilterScan *self, gsize n_candidates)
{
  const Filter *filter = self->filter;
  const guint8 *bytes = self->scan->bytes;

  self->n_clues = filter->n_checks == MAX_CHECKS
                      ? check_all (filter, MAX_CHECKS, bytes, self->clues, n_candidates)
                      : check_all (filter, filter->n_checks, bytes, self->clues, n_candidates);
}

/* It may stop short of the end. */
static void
sift (FilterScan *self, Stretch stretch)
{
  const Sieve *sieve = &self->filter->sieve;
  const Kernel *kernel = self->filter->kernel;
  gsize start = stretch.from;
  gsize n;

  if (!self->is_sparse || sieve->uses_nibbles || stretch.to - start < GROUP_LENGTH)
    {
      sieve_run (sieve, kernel, stretch, &self->found);
      n = self->found.n_occupied;
      stretch.from = stretch.to;
    }
  else
    {
      /* The clues that going back lists again have been passed. */
      stretch.from -=
          MIN (start, (guintptr) (stretch.text + start + sieve->bytes.offsets[0]) % BLOCK_SIZE);
      self->found.n_groups = 0;
      n = kernel->list_sparse (&sieve->bytes, &stretch, self->clues, G_N_ELEMENTS (self->clues));
      keep_clues (self, n);
    }
  self->is_sparse = n * SPARSE_SPACING <= stretch.from - start;
  self->searched = stretch.from + TRACE_BEHIND;
}

/* Lists some more clues, perhaps none. */
static void
refill (FilterScan *self, gsize from, gsize until)
{
  const Filter *filter = self->filter;
  const SearchRuleScan *scan = self->scan;
  gsize inner_end = scan->length - MIN (scan->length, TRACE_AHEAD);

  self->n_clues = self->next_clue = 0;
  if (candidates_remain (&self->found) && from < self->searched)
    {
      keep_clues (self,
                  filter->kernel->list (&self->found, self->clues, G_N_ELEMENTS (self->clues)));
      return;
    }

  from = MAX (from, self->searched);
  if (from >= TRACE_BEHIND && from < inner_end)
    {
      gsize to = MIN (MIN (from + MAX_STRETCH, until), inner_end);

      sift (self, (Stretch){ scan->bytes, from - TRACE_BEHIND, to - TRACE_BEHIND });
      return;
    }

  self->found.n_groups = 0;
  self->searched = from < TRACE_BEHIND ? MIN (TRACE_BEHIND, until) : until;
  for (; from < self->searched; from++)
    if (check_near_edge (filter, scan, from))
      self->clues[self->n_clues++] = from;
}

/* The first clue from `from` on. With NO_CLUE, there is none before `until`. */
static inline gsize
find_clue (FilterScan *self, gsize from, gsize until)
{
  for (;;)
    {
      for (; self->next_clue < self->n_clues; self->next_clue++)
        if (self->clues[self->next_clue] >= from)
          return self->clues[self->next_clue];
      if (from >= until || (self->searched >= until && !candidates_remain (&self->found)))
        return NO_CLUE;
      refill (self, from, until);
    }
}

/* The first place from `position` on where a match can start, if its clue is at `point` or
 * later. */
static inline gsize
find_first_start (FilterScan *self, gsize position, gsize point)
{
  const Span *before = &self->filter->before;
  gsize first = position;

  if (before->max != UNBOUNDED && point - position > before->max)
    first = round_to_character (self->scan, position, point - before->max);
  if (before->min == before->max || first >= point)
    return first;
  return self->retreat (self->engine, first, point);
}

static gboolean
should_rest (FilterScan *self, gsize position)
{
  gboolean is_dense = position - self->counted_from < CLUES_PER_REVIEW * LEAST_CLUE_DISTANCE;

  self->rest_length = is_dense ? 2 * self->rest_length : FIRST_REST;
  self->counted_from = position + (is_dense ? self->rest_length : 0);
  self->n_given = 0;
  return is_dense;
}

Starts
filter_scan_next (FilterScan *self, gsize position, gsize stop)
{
  SearchRuleScan *scan = self->scan;
  gsize overrun = FIRST_OVERRUN;
  gsize least_before;

  if (self->filter == NULL)
    return (Starts){ position, stop };

  least_before = self->filter->before.min;
  while (position < stop)
    {
      gsize until = MIN (stop + least_before + overrun, scan->length + scan->ends_text);
      gsize point = find_clue (self, position + least_before, until);

      if (point != NO_CLUE)
        {
          if (++self->n_given == CLUES_PER_REVIEW && should_rest (self, position))
            return (Starts){ position, MIN (self->counted_from, stop) };
          position = find_first_start (self, position, point);
          if (position + least_before <= point)
            return (Starts){ position, point - least_before + 1 };
          continue;
        }

      if (until > scan->length)
        return (Starts){ until, until };
      point = find_character_start (scan->bytes, position, MAX (until, position), scan->length);
      position = find_first_start (self, position, point);
      if (until == scan->length && !scan->ends_text)
        return (Starts){ position, until + 1 };
      overrun *= OVERRUN_GROWTH;
      if (position < stop && scan->is_cancelled (scan))
        position = stop;
    }
  return (Starts){ position, position };
}
