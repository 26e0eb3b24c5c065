/* The route on which the plugin finds fragments, and the core verifies a needle round each. */

#include "search-step-private.h"

#include <stdlib.h>

/* Work is counted in bytes read. Once verifying has cost more than folding the step would, the step
 * is folded, which keeps the whole linear. */
#define CANDIDATE_WORK 16
#define WORK_PER_BYTE 4
#define SPARE_WORK 1024

typedef struct
{
  SearchStep *step;
  const guint8 *base; /* Where the plugin's offsets count from. */
  SearchVerifier verifier;
  gsize budget;
  gsize n_found;
  gboolean is_sorted;
} Collector;

static int
compare_occurrences (const void *a, const void *b)
{
  const SearchOccurrence *first = a;
  const SearchOccurrence *second = b;

  if (first->start != second->start)
    return first->start < second->start ? -1 : 1;
  return (first->end > second->end) - (first->end < second->end);
}

static inline gboolean
is_wanted (const SearchStep *step, SearchSpan match)
{
  return match.start >= step->bytes + step->from && match.start < step->bytes + step->to &&
         match.end <= step->bytes + step->end;
}

static inline void
add_occurrence (Collector *self, SearchSpan match, guint32 needle)
{
  const SearchStep *step = self->step;
  SearchPass *pass = step->pass;
  SearchOccurrence *added;

  if (!is_wanted (step, match))
    return;

  if (self->n_found == pass->occurrences_capacity)
    {
      pass->occurrences_capacity = MAX (2 * self->n_found, SEARCH_BATCH_CAPACITY);
      pass->occurrences = g_renew (SearchOccurrence, pass->occurrences, pass->occurrences_capacity);
    }
  added = &pass->occurrences[self->n_found++];
  *added = (SearchOccurrence){ match.start - step->bytes, match.end - step->bytes, needle };
  if (self->n_found > 1 && compare_occurrences (added - 1, added) > 0)
    self->is_sorted = FALSE;
}

static gboolean
collect_hits (const gsize *starts, const guint32 *patterns, gsize n_hits, gpointer user_data)
{
  Collector *self = user_data;
  const SearchFilter *filter = self->step->choice->filter;
  const SearchFilterLink *links = (const SearchFilterLink *) filter->links->data;

  for (gsize i = 0; i < n_hits; i++)
    for (guint32 link = filter->first_link[patterns != NULL ? patterns[i] : 0];
         link != SEARCH_NO_LINK; link = links[link].next)
      {
        guint32 needle = links[link].needle;
        SearchSpan match;

        if (search_verify (&self->verifier, &filter->targets[needle], self->base + starts[i],
                           &match))
          add_occurrence (self, match, needle);
        self->verifier.work += CANDIDATE_WORK;
        if (self->verifier.work > self->budget)
          return FALSE;
      }
  return TRUE;
}

/* One needle's matches come in the order of their candidates, so they need no sorting. */
static gboolean
offer_hits (const gsize *starts, const guint32 *patterns, gsize n_hits, gpointer user_data)
{
  Collector *self = user_data;
  SearchStep *step = self->step;
  const SearchTarget *target = step->choice->filter->targets;

  self->verifier.work += n_hits * CANDIDATE_WORK;
  for (gsize i = 0; i < n_hits && self->verifier.work <= self->budget; i++)
    {
      SearchSpan match;

      if (!search_verify (&self->verifier, target, self->base + starts[i], &match) ||
          !is_wanted (step, match))
        continue;
      step->from = match.start + 1 - step->bytes;
      if (!search_step_offer (step, match.start - step->bytes, match.end - step->bytes, 0))
        return FALSE;
    }
  return self->verifier.work <= self->budget;
}

gboolean
search_step_find_by_filter (SearchStep *self, GError **error)
{
  SearchPass *pass = self->pass;
  Collector collector = {
    .step = self,
    .base = self->bytes + self->from,
    .verifier = { self->needles->folding, self->text, &pass->folded },
    .budget = (self->end - self->from) * WORK_PER_BYTE + SPARE_WORK,
    .is_sorted = TRUE,
  };
  SearchRun run = {
    .bytes = self->bytes + self->from,
    .length = self->end - self->from,
    .text = pass->source->is_flat ? pass->source->text : NULL,
    .func = self->needles->n == 1 ? offer_hits : collect_hits,
    .user_data = &collector,
    .cancellable = pass->cancellable,
  };

  if (!search_runner_run (self->choice->runner, &run, error))
    return FALSE;
  if (collector.verifier.work > collector.budget && !pass->is_stopped)
    return search_step_find_by_folding (self, error);

  /* Needles have their anchors at different depths, and two fragments may lead to one match. */
  if (!collector.is_sorted)
    qsort (pass->occurrences, collector.n_found, sizeof (SearchOccurrence), compare_occurrences);
  for (gsize i = 0; i < collector.n_found; i++)
    {
      const SearchOccurrence *found = &pass->occurrences[i];

      if ((i == 0 || compare_occurrences (found - 1, found) != 0) &&
          !search_step_offer (self, found->start, found->end, found->needle))
        break;
    }
  return TRUE;
}
