/* Planning for literal patterns: which routes the planner is offered, and when a narrow filter is
 * worth having beside the one that serves any text. */

#include "search-plan-private.h"

/* What folding costs, in nanoseconds for each byte. */
#define FOLD_ASCII_NS 0.25
#define FOLD_OTHER_NS 4.0

/* Longer needles are rarely so dense that a quicker way with their matches pays. */
#define MAX_DENSE_LENGTH 32

/* A letter that is commoner than one byte in this many spends a fifth of its time looking for marks. */
#define DENSE_SPACING 64

/* In nanoseconds for each byte: about what the quickest search costs, with a survey. */
#define CHEAP_NS 0.06

/* Cutting steps into parts costs something too. */
#define LEAST_GAIN_NS 0.01

/* More needles seldom have one spelling each, and their tables are slow to build twice. */
#define MAX_NARROW_NEEDLES 64

static double
estimate_folding (const SearchSample *sample)
{
  double ascii = 1;
  double other = 0;

  for (guint byte = 0; byte < 256; byte++)
    *(byte < 0x80 ? &ascii : &other) += (double) sample->frequencies[byte];
  return (ascii * FOLD_ASCII_NS + other * FOLD_OTHER_NS) / (ascii + other);
}

/* Frequencies that came with no sample are left as they are. */
static void
fold_sample (SearchFolding folding, SearchSample *sample, SearchFolded *folded)
{
  SearchSpan span = { sample->bytes, sample->bytes + sample->length };

  if (sample->length == 0)
    return;
  search_fold (folding, span, span.start, span.end, folded);
  *sample = (SearchSample){ folded->bytes, folded->length };
  for (gsize i = 0; i < folded->length; i++)
    sample->frequencies[folded->bytes[i]]++;
}

static SearchJob
make_filter_job (const SearchFilter *filter, const SearchSample *sample)
{
  SearchJob job = search_job_make (filter->is_exact ? SEARCH_ROUTE_DIRECT : SEARCH_ROUTE_FILTERED,
                                   filter->patterns, filter->n_patterns, sample);

  if (filter->has_alternatives)
    job.needs = SEARCH_CAPABILITY_ALTERNATIVES;
  job.overhead = filter->share * SEARCH_VERIFY_NS;
  return job;
}

/* `jobs` has room for two, and holds the filter's if there is one. */
static gboolean
choose_with_folding (const SearchPlan *self,
                     const SearchSample *sample,
                     SearchJob *jobs,
                     guint n_jobs,
                     SearchChoice *choice,
                     GError **error)
{
  const SearchNeedles *needles = &self->needles;
  g_auto (SearchFolded) folded = { NULL };
  SearchSample folded_sample = *sample;

  /* Some of the filter's candidates are matches, which have to be mapped back here. */
  double overhead = estimate_folding (sample) + (n_jobs > 0 ? jobs[0].overhead / 2 : 0);

  /* Folding the sample takes as long as all the rest, and mostly folding alone costs too much. */
  if (n_jobs > 0 && jobs[0].overhead < overhead / 2 &&
      search_planner_choose (self->registry, self->query, jobs, 1, choice, NULL))
    {
      if (choice->cost <= overhead)
        return TRUE;
      search_choice_clear (choice);
    }

  fold_sample (needles->folding, &folded_sample, &folded);
  jobs[n_jobs] = search_job_make (SEARCH_ROUTE_FOLDED, needles->items, needles->n, &folded_sample);
  jobs[n_jobs].overhead = overhead;
  return search_planner_choose (self->registry, self->query, jobs, n_jobs + 1, choice, error);
}

static gboolean
can_overlap_itself (const SearchPluginPattern *pattern)
{
  static const guint8 none[MAX_DENSE_LENGTH];
  const guint8 *free_bits = pattern->free_bits != NULL ? pattern->free_bits : none;

  for (gsize shift = 1; shift < pattern->length; shift++)
    {
      gsize i = shift;

      while (i < pattern->length && ((pattern->bytes[i] ^ pattern->bytes[i - shift]) &
                                     ~(free_bits[i] | free_bits[i - shift])) == 0)
        i++;
      if (i == pattern->length)
        return TRUE;
    }
  return FALSE;
}

/* Takes the filter, which may be NULL. */
static void
complete_choice (const SearchPlan *self, SearchChoice *choice, SearchFilter *filter)
{
  const SearchNeedles *needles = &self->needles;

  choice->filter = filter;
  if (choice->route != SEARCH_ROUTE_DIRECT)
    return;

  choice->patterns = filter != NULL ? filter->patterns : needles->items;
  choice->checks_ends = search_folding_decomposes (needles->folding);
  for (gsize i = 0; i < needles->n; i++)
    choice->longest = MAX (choice->longest, choice->patterns[i].length);
  choice->has_independent_hits =
      needles->n == 1 && needles->origins[0].next == SEARCH_NO_LINK &&
      choice->longest <= MAX_DENSE_LENGTH && !(self->options & SEARCH_OPTION_WHOLE_WORD) &&
      ((self->options & SEARCH_OPTION_OVERLAP) || !can_overlap_itself (choice->patterns));
}

static SearchZones
get_typed_zones (const SearchQuery *query)
{
  SearchZones zones = 0;

  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      for (const guint8 *at = pattern; at < pattern + length;)
        {
          gunichar character;

          at += search_utf8_decode (at, pattern + length, &character);
          zones |= character >= 0x80 ? search_zone_of (character) : 0;
        }
    }
  return zones;
}

static gboolean
choose_wide (const SearchPlan *self,
             const SearchSample *sample,
             SearchText *countable,
             SearchChoice *choice,
             GError **error)
{
  const SearchNeedles *needles = &self->needles;
  g_autoptr (SearchFilter) filter = NULL;
  SearchJob jobs[2];
  guint n_jobs = 0;

  if (search_folding_is_none (needles->folding))
    jobs[n_jobs++] = search_job_make (SEARCH_ROUTE_DIRECT, needles->items, needles->n, sample);
  else
    filter = search_filter_new (needles, self->query, sample, SEARCH_ZONES_ALL);
  if (filter != NULL)
    jobs[n_jobs++] = make_filter_job (filter, sample);
  jobs[0].countable = countable;

  if (n_jobs > 0 && jobs[0].route == SEARCH_ROUTE_DIRECT && jobs[0].needs == SEARCH_CAPABILITY_NONE
          ? !search_planner_choose (self->registry, self->query, jobs, 1, choice, error)
          : !choose_with_folding (self, sample, jobs, n_jobs, choice, error))
    return FALSE;
  complete_choice (self, choice, g_steal_pointer (&filter));
  return TRUE;
}

/* Where the wide choice is direct already, all that is left to gain is not to check for marks. */
static gboolean
choose_narrow (const SearchPlan *self,
               const SearchSample *sample,
               SearchText *countable,
               SearchChoice *choice)
{
  gboolean is_for_marks = self->choice.runner != NULL && self->choice.route == SEARCH_ROUTE_DIRECT;
  SearchZones marks = is_for_marks ? search_joining_zones : 0;
  SearchZones expected = search_survey_expect (sample) | get_typed_zones (self->query);
  g_autoptr (SearchFilter) filter =
      (marks & expected) ? NULL : search_filter_new (&self->needles, self->query, sample, expected);
  SearchJob job;

  if (filter == NULL || (filter->excluded | marks) == 0 || filter->n_patterns == 0)
    return FALSE;
  job = make_filter_job (filter, sample);
  job.countable = countable;
  if (!search_planner_choose (self->registry, self->query, &job, 1, choice, NULL))
    return FALSE;

  search_survey_init (&choice->survey, filter->excluded | marks, sample->frequencies);
  complete_choice (self, choice, g_steal_pointer (&filter));
  choice->checks_ends &= !is_for_marks;

  /* With so many candidates, folding may be cheaper, and only the wide choice weighs that. */
  if (job.overhead < estimate_folding (sample))
    return TRUE;
  search_choice_clear (choice);
  return FALSE;
}

static gboolean
may_gain_by_narrowing (const SearchPlan *self, const SearchSample *sample)
{
  const SearchChoice *wide = &self->choice;

  if (wide->route != SEARCH_ROUTE_DIRECT)
    return self->needles.n <= MAX_NARROW_NEEDLES;
  return wide->checks_ends && wide->has_independent_hits && wide->longest == 1 &&
         sample->frequencies[wide->patterns->bytes[0]] * DENSE_SPACING > sample->length;
}

static void
keep_sample (SearchPlan *self, const SearchSample *sample)
{
  self->sample = g_malloc (sizeof *sample + sample->length);
  *self->sample = *sample;
  self->sample->bytes = memcpy (self->sample + 1, sample->bytes, sample->length);
}

static void
swap_choices (SearchPlan *self)
{
  SearchChoice other = self->other;

  self->other = self->choice;
  self->choice = other;
}

gboolean
search_plan_choose_for_literals (SearchPlan *self,
                                 const SearchSample *sample,
                                 SearchText *countable,
                                 GError **error)
{
  search_needles_init (&self->needles, self->query);

  /* With gaps the wide filter is slow to build and to run, so it waits until a text needs it. */
  if (search_folding_drops_any (self->needles.folding) && self->needles.n <= MAX_NARROW_NEEDLES)
    {
      if (choose_narrow (self, sample, countable, &self->other) &&
          self->other.survey.cost < CHEAP_NS)
        swap_choices (self);
      else
        self->is_other_prepared = TRUE;
    }
  if (self->choice.runner == NULL && !choose_wide (self, sample, countable, &self->choice, error))
    return FALSE;

  self->has_two_choices =
      search_choice_is_narrow (&self->choice) || may_gain_by_narrowing (self, sample);
  if (self->has_two_choices && !search_folding_drops_any (self->needles.folding) &&
      self->choice.cost > CHEAP_NS)
    {
      self->is_other_prepared = TRUE;
      if (choose_narrow (self, sample, countable, &self->other) &&
          self->other.cost + self->other.survey.cost < self->choice.cost)
        swap_choices (self);
    }
  if (search_choice_is_narrow (&self->choice))
    self->folding_ns = estimate_folding (sample);
  if (self->has_two_choices && !self->is_other_prepared)
    keep_sample (self, sample);
  return TRUE;
}

const SearchChoice *
search_plan_get_narrow (SearchPlan *self)
{
  if (search_choice_is_narrow (&self->choice))
    return &self->choice;

  pthread_mutex_lock (&self->lock);
  if (!self->is_other_prepared)
    choose_narrow (self, self->sample, NULL, &self->other);
  self->is_other_prepared = TRUE;
  pthread_mutex_unlock (&self->lock);

  return self->other.runner != NULL && (self->other.route == SEARCH_ROUTE_DIRECT ||
                                        self->other.cost + LEAST_GAIN_NS < self->choice.cost)
             ? &self->other
             : NULL;
}

const SearchChoice *
search_plan_get_wide (SearchPlan *self, GError **error)
{
  gboolean is_prepared;

  if (!search_choice_is_narrow (&self->choice))
    return &self->choice;

  pthread_mutex_lock (&self->lock);
  if (!self->is_other_prepared)
    self->is_other_prepared = choose_wide (self, self->sample, NULL, &self->other, error);
  is_prepared = self->is_other_prepared;
  pthread_mutex_unlock (&self->lock);
  return is_prepared ? &self->other : NULL;
}

const SearchRunner *
search_plan_get_folded_runner (SearchPlan *self, GError **error)
{
  static const SearchSample no_sample = { (const guint8 *) "" };
  SearchJob job =
      search_job_make (SEARCH_ROUTE_FOLDED, self->needles.items, self->needles.n, &no_sample);
  SearchChoice choice;
  const SearchRunner *runner;

  pthread_mutex_lock (&self->lock);
  if (self->fallback == NULL &&
      search_planner_choose (self->registry, self->query, &job, 1, &choice, error))
    self->fallback = choice.runner;
  runner = self->fallback;
  pthread_mutex_unlock (&self->lock);
  return runner;
}
