#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-error.h"
#include "libsearch/strategy/search-direct-private.h"
#include "search-oracle-private.h"
#include "search-rules-trial-private.h"
#include "search-trial-private.h"

#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#define SCRIBBLE 0xA5

typedef enum
{
  FENCED_TEXT,
  FENCED_BYTES,
  FENCED_FREE_BITS,
  FENCED_STARTS,
  FENCED_PATTERNS,
  N_FENCED,
} FencedUse;

struct SearchTrial
{
  SearchStrategy *strategy;
  const char *const *fixed_settings;
  SearchTrialLog *log;
  SearchFenced fenced[N_FENCED];

  /* Of the case in hand. */
  const SearchCase *input;
  GStrv settings;
  SearchPluginPattern patterns[SEARCH_CASE_MAX_PATTERNS];
  guint64 frequencies[256];
  guint8 scratch[SEARCH_CASE_MAX_TEXT];
  SearchDirect direct;
  gpointer index;
  GArray *expected;
};

/* One way to scan. */
typedef struct
{
  const char *activity;
  SearchCapabilities needs;
  gboolean fence_before; /* The forbidden page is just before the text, not just after. */
  gboolean longest_only;
  gboolean stops;
  gboolean observed;
  gboolean middle_only;
} Manner;

static const Manner manners[] = {
  { N_ ("in scan(), with no readable memory after the text") },
  { N_ ("in a second scan(), with no readable memory before the text"), .fence_before = TRUE },
  { N_ ("in scan(), with a flush that says stop"), .stops = TRUE },
  { N_ ("in scan(), with longest_only"), SEARCH_CAPABILITY_MANY_PATTERNS, .longest_only = TRUE },
  { N_ ("in scan(), over the middle third of an indexed text"), SEARCH_CAPABILITY_INDEX,
    .middle_only = TRUE },
  { N_ ("in scan_observed()"), SEARCH_CAPABILITY_INSTRUMENTED, .observed = TRUE },
};

typedef struct
{
  SearchScan scan;
  SearchObserver observer;
  SearchTrial *trial;
  const Manner *manner;
  GArray *reported;
  gboolean told_to_stop;
} Run;

static SearchFenced
fence (gsize size)
{
  gsize page = (gsize) sysconf (_SC_PAGESIZE);
  gsize inside = (size + page - 1) / page * page;
  guint8 *memory = mmap (NULL, inside + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  if (memory == MAP_FAILED || mprotect (memory + page, inside, PROT_READ | PROT_WRITE) != 0)
    g_error ("Out of memory");
  return (SearchFenced){ memory + page, memory + page + inside };
}

SearchTrial *
search_trial_new (SearchStrategy *strategy, const char *const *settings, SearchTrialLog *log)
{
  SearchTrial *self = g_new0 (SearchTrial, 1);

  self->strategy = strategy;
  self->fixed_settings = settings;
  self->log = log;
  for (guint use = 0; use < N_FENCED; use++)
    self->fenced[use] = fence (SEARCH_CASE_MAX_TEXT);
  return self;
}

void
search_trial_free (SearchTrial *self)
{
  gsize page = (gsize) sysconf (_SC_PAGESIZE);

  for (const SearchFenced *fenced = self->fenced; fenced < self->fenced + N_FENCED; fenced++)
    munmap (fenced->start - page, (gsize) (fenced->end - fenced->start) + 2 * page);
  g_free (self);
}

/* Room for `size` bytes, up against the page after. */
static gpointer
last_bytes (SearchTrial *self, FencedUse use, gsize size)
{
  return self->fenced[use].end - size;
}

/* Scanning */

static void
collect (Run *run)
{
  SearchScan *scan = &run->scan;
  SearchTrial *trial = run->trial;
  gboolean many = (trial->direct.plugin->capabilities & SEARCH_CAPABILITY_MANY_PATTERNS) != 0;

  if (scan->n_found > SEARCH_SCAN_CAPACITY)
    search_trial_log_fail (trial->log,
                           _ ("it put more than SEARCH_SCAN_CAPACITY occurrences in the arrays"));
  if (scan->n_found > 0 && run->told_to_stop)
    search_trial_log_fail (trial->log, _ ("it went on after being told to stop"));

  for (gsize i = 0; i < scan->n_found && !search_trial_log_has_failed (trial->log); i++)
    {
      SearchOccurrence occurrence = { scan->starts[i], 0, many ? scan->patterns[i] : 0 };

      if (occurrence.pattern >= trial->input->n_patterns)
        search_trial_log_fail (trial->log,
                               _ ("it gave no pattern’s number, or one that does not exist"));
      else
        occurrence.length = trial->patterns[occurrence.pattern].length;
      g_array_append_val (run->reported, occurrence);
    }
  scan->n_found = 0;
}

static gboolean
flush (SearchScan *scan)
{
  Run *run = (Run *) scan;

  collect (run);
  /* Once there are too many, the fault is certain, and a runaway must not fill the memory. */
  run->told_to_stop = run->manner->stops || run->reported->len > run->trial->expected->len;
  return !run->told_to_stop && !search_trial_log_has_failed (run->trial->log);
}

static void
check_look (SearchObserver *observer, gsize i, gsize j, SearchLook outcome)
{
  Run *run = (Run *) (gpointer) ((char *) observer - offsetof (Run, observer));
  const SearchPluginPattern *pattern = run->trial->patterns;

  if (i >= run->scan.length)
    search_trial_log_fail (run->trial->log, _ ("it told of a look outside the text"));
  else if (outcome != SEARCH_LOOK_READ && run->trial->input->n_patterns == 1 &&
           pattern->free_bits == NULL &&
           (j >= pattern->length ||
            (run->scan.bytes[i] == pattern->bytes[j]) != (outcome == SEARCH_LOOK_EQUAL)))
    search_trial_log_fail (run->trial->log,
                           _ ("it told of a comparison with the wrong position or outcome"));
}

static const guint8 *
place_text (SearchTrial *self, gsize from, gsize length, gboolean fence_before)
{
  return memcpy (fence_before ? self->fenced[FENCED_TEXT].start
                              : last_bytes (self, FENCED_TEXT, length),
                 self->input->text + from, length);
}

static void
judge (SearchTrial *self, Run *run)
{
  g_autoptr (GArray) expected = NULL;
  g_autofree char *fault = NULL;

  if (run->manner->middle_only)
    expected = search_oracle_find (&self->direct.request, run->scan.bytes, run->scan.length);
  else
    expected = g_array_ref (self->expected);

  if (!run->manner->stops)
    fault = search_oracle_judge (expected, run->reported, run->manner->longest_only);
  search_trial_log_fail (self->log, fault);
}

static void
scan_in_manner (SearchTrial *self, const Manner *manner)
{
  g_autoptr (GArray) reported = g_array_new (FALSE, FALSE, sizeof (SearchOccurrence));
  gsize from = manner->middle_only ? self->input->text_length / 3 : 0;
  gsize length = self->input->text_length - 2 * from;
  const guint8 *bytes = place_text (self, from, length, manner->fence_before);
  Run run = {
    .observer = search_direct_idle_observer, .trial = self, .manner = manner, .reported = reported
  };

  run.scan = (SearchScan){
    .bytes = bytes,
    .length = length,
    .starts = last_bytes (self, FENCED_STARTS, SEARCH_SCAN_CAPACITY * sizeof (gsize)),
    .patterns = last_bytes (self, FENCED_PATTERNS, SEARCH_SCAN_CAPACITY * sizeof (guint32)),
    .flush = flush,
    .longest_only = manner->longest_only,
    .index = self->index,
    .index_offset = from,
  };
  memset (run.scan.patterns, 0, SEARCH_SCAN_CAPACITY * sizeof (guint32));
  run.observer.look = check_look;
  run.observer.max_columns = 4;

  search_trial_log_announce (self->log, manner->activity);
  if (manner->observed)
    self->direct.plugin->scan_observed (self->direct.prepared, &run.scan, &run.observer);
  else
    self->direct.plugin->scan (self->direct.prepared, &run.scan);
  collect (&run);

  if (memcmp (bytes, self->input->text + from, length) != 0)
    search_trial_log_fail (self->log, _ ("it changed the text"));
  judge (self, &run);
}

static void
check_count (SearchTrial *self, gboolean fence_before)
{
  gsize length = self->input->text_length;
  g_autofree char *fault = NULL;
  guint64 count;

  search_trial_log_announce (self->log, N_ ("in count()"));
  count = self->direct.plugin->count (self->direct.prepared,
                                      place_text (self, 0, length, fence_before), length);
  if (count != self->expected->len)
    fault = g_strdup_printf (_ ("it counted %llu where there are %u"), (unsigned long long) count,
                             self->expected->len);
  search_trial_log_fail (self->log, fault);
}

static void
scan_in_every_manner (SearchTrial *self)
{
  SearchCapabilities has = self->direct.plugin->capabilities;

  self->expected =
      search_oracle_find (&self->direct.request, self->input->text, self->input->text_length);
  for (gsize m = 0; m < G_N_ELEMENTS (manners) && !search_trial_log_has_failed (self->log); m++)
    if ((has & manners[m].needs) == manners[m].needs)
      scan_in_manner (self, &manners[m]);
  for (guint side = 0;
       side < 2 && (has & SEARCH_CAPABILITY_COUNT) && !search_trial_log_has_failed (self->log);
       side++)
    check_count (self, side == 1);
  g_clear_pointer (&self->expected, g_array_unref);
}

/* Preparing */

static gboolean
is_fixed (SearchTrial *self, const char *key)
{
  for (const char *const *fixed = self->fixed_settings; fixed != NULL && *fixed != NULL; fixed++)
    if (g_str_has_prefix (*fixed, key) && (*fixed)[strlen (key)] == '=')
      return TRUE;
  return FALSE;
}

static void
choose_settings (SearchTrial *self)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autofree char *joined = NULL;
  guint variant = self->input->variant;

  for (const char *const *key = search_strategy_get_setting_keys (self->strategy); *key; key++)
    {
      g_auto (GStrv) choices = search_strategy_dup_setting_choices (self->strategy, *key);
      g_autofree char *assignment = NULL;

      if (choices == NULL || is_fixed (self, *key))
        continue;
      assignment = g_strconcat (*key, "=", choices[variant % g_strv_length (choices)], NULL);
      variant /= g_strv_length (choices);
      g_strv_builder_add (builder, assignment);
    }
  if (self->fixed_settings != NULL)
    g_strv_builder_addv (builder, (const char **) self->fixed_settings);
  self->settings = g_strv_builder_end (builder);
  joined = g_strjoinv (" ", self->settings);
  g_strlcpy (self->log->settings, joined, sizeof self->log->settings);
}

static void
fill_request (SearchTrial *self)
{
  const SearchCase *input = self->input;
  gsize n_bytes = input->offsets[input->n_patterns];
  const guint8 *bytes = memcpy (last_bytes (self, FENCED_BYTES, n_bytes), input->bytes, n_bytes);
  const guint8 *free_bits =
      memcpy (last_bytes (self, FENCED_FREE_BITS, n_bytes), input->free_bits, n_bytes);
  gsize n_told = input->told == SEARCH_CASE_TOLD_NOTHING ? 0 : input->text_length;

  for (gsize p = 0; p < input->n_patterns; p++)
    {
      self->patterns[p] = search_case_get_pattern (input, p);
      self->patterns[p].bytes = bytes + input->offsets[p];
      if (self->patterns[p].free_bits != NULL)
        self->patterns[p].free_bits = free_bits + input->offsets[p];
    }

  memset (self->frequencies, 0, sizeof self->frequencies);
  for (gsize i = 0; i < n_told; i++)
    self->frequencies[input->text[i]]++;
  for (guint byte = 0; byte < 256 && input->told == SEARCH_CASE_TOLD_OPPOSITE; byte++)
    self->frequencies[byte] = n_told - self->frequencies[byte];

  self->direct.request = (SearchPluginRequest){
    .patterns = self->patterns,
    .n_patterns = input->n_patterns,
    .frequencies = self->frequencies,
    .sample_length = input->told == SEARCH_CASE_TOLD_TRUTH ? MIN (n_told, 4096) : 0,
    .flags = input->flags,
    .max_edits = input->max_edits,
  };
  self->direct.request.sample = place_text (self, 0, self->direct.request.sample_length, FALSE);
}

static gboolean
prepare (SearchTrial *self, GError **error)
{
  const SearchPlugin *plugin = search_strategy_get_plugin (self->strategy);
  SearchPluginFacts facts = { 0 };

  search_trial_log_announce (self->log, N_ ("in prepare()"));
  if (!search_direct_prepare (&self->direct, self->strategy, (const char *const *) self->settings,
                              error))
    return FALSE;

  search_trial_log_announce (self->log, N_ ("in get_facts()"));
  if (plugin->get_facts != NULL)
    plugin->get_facts (self->direct.prepared, &facts);
  if (facts.detail != NULL && !g_utf8_validate (facts.detail, -1, NULL))
    search_trial_log_fail (self->log, _ ("its detail is not UTF-8"));
  if (search_trial_log_has_failed (self->log) || plugin->estimate == NULL)
    return TRUE;

  search_trial_log_announce (self->log, N_ ("in estimate()"));
  if (isnan (plugin->estimate (&self->direct.request)))
    search_trial_log_fail (self->log, _ ("its estimate is not a number"));
  return TRUE;
}

/* An index serves later queries, so it is built for another pattern, from a text that then goes. */
static gboolean
build_index (SearchTrial *self, GError **error)
{
  static const SearchPluginPattern other = { (const guint8 *) "some other pattern", 18 };
  const char *const *settings = (const char *const *) self->settings;
  g_auto (SearchDirect) earlier = { .request = self->direct.request };
  gsize length = self->input->text_length;
  gboolean built;

  if (self->direct.plugin->build_index == NULL || search_trial_log_has_failed (self->log))
    return TRUE;

  search_trial_log_announce (self->log, N_ ("in build_index()"));
  earlier.request.patterns = &other;
  earlier.request.n_patterns = 1;
  built = search_direct_build_index (
      search_direct_prepare (&earlier, self->strategy, settings, NULL) ? &earlier : &self->direct,
      memcpy (self->scratch, self->input->text, length), length, &self->index, error);
  memset (self->scratch, SCRIBBLE, length);
  return built;
}

static gboolean
scan (SearchTrial *self, GError **error)
{
  if (self->direct.plugin->capabilities & SEARCH_CAPABILITIES_OWN_RULES)
    return search_rules_trial_run (&self->direct, self->input, self->fenced[FENCED_TEXT], self->log,
                                   error);
  scan_in_every_manner (self);
  return TRUE;
}

static SearchTrialOutcome
classify_refusal (SearchTrial *self, const GError *error)
{
  if (error->code == SEARCH_ERROR_LIMIT || error->code == SEARCH_ERROR_BAD_PATTERN)
    return SEARCH_TRIAL_DECLINED;

  search_trial_log_fail (self->log, error->message);
  return error->code == SEARCH_ERROR_BAD_SETTING ? SEARCH_TRIAL_IMPOSSIBLE : SEARCH_TRIAL_FAILED;
}

SearchTrialOutcome
search_trial_run (SearchTrial *self, const SearchCase *input)
{
  g_autoptr (GError) error = NULL;
  SearchTrialOutcome outcome;

  self->input = input;
  choose_settings (self);
  fill_request (self);
  if (prepare (self, &error) && build_index (self, &error) && scan (self, &error))
    outcome = search_trial_log_has_failed (self->log) ? SEARCH_TRIAL_FAILED : SEARCH_TRIAL_PASSED;
  else
    outcome = classify_refusal (self, error);

  if (!search_trial_log_has_failed (self->log))
    search_trial_log_announce (self->log, N_ ("in free() or free_index()"));
  g_clear_pointer (&self->index, self->direct.plugin->free_index);
  search_direct_clear (&self->direct);
  g_clear_pointer (&self->settings, g_strfreev);
  return outcome;
}
