#include "config.h"

#include "search-rules-trial-private.h"

#include "libsearch/strategy/search-syntax-private.h"
#include "libsearch/text/search-utf8-private.h"
#include "search-literals-trial-private.h"

#include <glib/gi18n-lib.h>

#define AT(array, i) (&g_array_index ((array), SearchRuleMatch, (i)))

/* A long text is taken in longer steps, so that it has no more windows than this. */
#define MAX_STEPS 100

/* One way to scan. */
typedef struct
{
  const char *activity;
  gsize step;            /* How far each call is asked to go; 0 for all the way. */
  gboolean is_windowed;  /* It sees only what it needs, and more if it stops early. */
  gboolean fence_before; /* The forbidden page is just before the window, not just after. */
  gboolean stops;
  gboolean middle_only; /* A range. Its list is not the whole text's. */
  gboolean last_line_only;
  gboolean lines_apart; /* What lies between two LFs is a text of its own. */
  gboolean counts;
} Manner;

static const Manner manners[] = {
  { N_ ("on the whole text, with no readable memory after it") },
  { N_ ("on the whole text again, with no readable memory before it"), .fence_before = TRUE },
  { N_ ("on the whole text, a few bytes to a call"), 3 },
  { N_ ("in windows, with no readable memory after each"), 1, TRUE },
  { N_ ("in windows, with no readable memory before each"), 5, TRUE, TRUE },
  { N_ ("with a report that says stop"), .stops = TRUE },
  { N_ ("in the middle third of the text"), .middle_only = TRUE },
  { N_ ("starting at the last line, as stays_in_line allows"), .last_line_only = TRUE },
  { N_ ("on each line alone, as ignores_other_lines allows"), .lines_apart = TRUE },
  { N_ ("with skips_details"), .counts = TRUE },
};

typedef struct
{
  SearchRuleScan scan;
  const SearchDirect *direct;
  const SearchCase *input;
  SearchFenced room;
  SearchTrialLog *log;
  SearchPluginFacts facts;

  /* Of the manner in hand. Offsets count from the start of the text. */
  const Manner *manner;
  GArray *reported;
  gsize text_start;
  gsize text_end;
  gsize offset; /* Of the window. */
  gsize window_end;
  gsize limit;
  gsize last_end;
  gboolean after_match;
} Run;

static void
fail (Run *self, const char *fault)
{
  search_trial_log_fail (self->log, fault);
}

static gboolean
is_between_characters (const SearchCase *input, gsize offset)
{
  const guint8 *at = input->text + offset;

  return offset == input->text_length ||
         search_utf8_find_start (input->text, at, input->text + input->text_length) == at;
}

static gboolean
is_seam (const SearchCase *input, gsize offset)
{
  return is_between_characters (input, offset) &&
         (offset == 0 || offset == input->text_length ||
          memcmp (input->text + offset - 1, "\r\n", 2) != 0);
}

static gsize
find_seam_from (const SearchCase *input, gsize offset)
{
  for (offset = MIN (offset, input->text_length); !is_seam (input, offset);)
    offset++;
  return offset;
}

static gsize
find_seam_before (const SearchCase *input, gsize offset, gsize distance)
{
  for (offset -= MIN (offset, distance); !is_seam (input, offset);)
    offset--;
  return offset;
}

/* Just past the last line end in the stretch, or else its start. */
static gsize
find_last_line (const SearchCase *input, gsize start, gsize end)
{
  while (end > start && input->text[end - 1] != '\n' && input->text[end - 1] != '\r')
    end--;
  return end;
}

static const char *
find_fault (const Run *self, const SearchRuleMatch *match)
{
  if (self->manner->stops && self->reported->len > 0)
    return _ ("it went on after being told to stop");
  if (match->start < self->last_end || match->end < match->start ||
      match->end > MIN (self->limit, self->window_end))
    return _ ("it reported a match out of range or out of order");
  if (self->reported->len > self->input->text_length)
    return _ ("it reported more matches than the text has places");
  if (match->pattern >= self->input->n_patterns)
    return _ ("it gave no pattern’s number, or one that does not exist");
  if (self->manner->counts)
    return NULL;
  if (!is_between_characters (self->input, match->start) ||
      !is_between_characters (self->input, match->end))
    return _ ("it reported a match that splits a character");
  if (self->facts.stays_in_line &&
      find_last_line (self->input, match->start, match->end) != match->start)
    return _ ("it reported a match that holds a line end, though it says stays_in_line");
  return NULL;
}

static gboolean
report (SearchRuleScan *scan,
        gsize start,
        gsize end,
        guint32 pattern,
        guint32 edits,
        const gsize *groups)
{
  Run *self = (Run *) scan;
  SearchRuleMatch match =
      search_rule_match_make (self->offset + start, self->offset + end, pattern, edits);

  fail (self, find_fault (self, &match));
  for (gsize i = 0; groups != NULL && i < 2 * (gsize) self->facts.n_groups; i += 2)
    if (groups[i] == SEARCH_GROUP_UNSET)
      continue;
    else if (groups[i] > groups[i + 1] || groups[i + 1] > self->window_end - self->offset)
      fail (self, _ ("it reported a group outside the text"));
    else if (i < G_N_ELEMENTS (match.groups))
      {
        match.groups[i] = self->offset + groups[i];
        match.groups[i + 1] = self->offset + groups[i + 1];
      }
  if (search_trial_log_has_failed (self->log))
    return FALSE;

  g_array_append_val (self->reported, match);
  self->last_end = match.end;
  self->after_match = TRUE;
  return !self->manner->stops;
}

static gboolean
is_word_edge (SearchRuleScan *scan, gsize offset, gboolean is_end)
{
  Run *self = (Run *) scan;

  return offset <= self->window_end - self->offset &&
         search_rules_oracle_is_word_edge (self->input, self->offset + offset, is_end);
}

static gboolean
is_cancelled (SearchRuleScan *scan)
{
  return FALSE;
}

/* The window and the limit are already chosen. Sets `resume`, counting from the text's start. */
static gboolean
call (Run *self, gsize from, gsize to, gsize *resume, GError **error)
{
  const SearchDirect *direct = self->direct;
  const guint8 *original = self->input->text + self->offset;
  gsize length = self->window_end - self->offset;
  guint8 *bytes = self->manner->fence_before ? self->room.start : self->room.end - length;
  GError *plugin_error = NULL;
  gboolean succeeded;

  self->last_end = from;
  self->scan = (SearchRuleScan){
    .bytes = memcpy (bytes, original, length),
    .length = length,
    .from = from - self->offset,
    .to = to - self->offset,
    .limit = MIN (self->limit, self->window_end) - self->offset,
    .starts_text = self->offset == self->text_start,
    .ends_text = self->window_end == self->text_end,
    .is_last = self->window_end >= self->limit,
    .after_match = self->after_match,
    .report = report,
    .is_word_edge = is_word_edge,
    .is_cancelled = is_cancelled,
    .resume = from - self->offset,
    .skips_details = self->manner->counts,
  };
  if (direct->plugin->capabilities & SEARCH_CAPABILITY_OWN_SYNTAX)
    succeeded = search_syntax_scan (direct->plugin, &(gconstpointer){ direct->prepared }, 1,
                                    direct->request.flags, &self->scan, &plugin_error);
  else
    succeeded = direct->plugin->scan_rules (direct->prepared, &self->scan, &plugin_error);

  if (memcmp (bytes, original, length) != 0)
    fail (self, _ ("it changed the text"));
  if (!succeeded)
    search_strategy_propagate_error (direct->strategy, error, plugin_error);
  *resume = self->offset + self->scan.resume;
  return succeeded;
}

static gboolean
scan_from (Run *self, gsize from, GError **error)
{
  const SearchCase *input = self->input;
  const Manner *manner = self->manner;
  gsize step =
      manner->step > 0 ? manner->step * (1 + input->text_length / MAX_STEPS) : input->text_length;

  for (gsize slack = 0;;)
    {
      gsize to = MIN (find_seam_from (input, from + step), self->limit);
      gsize resume;

      self->offset = manner->is_windowed ? find_seam_before (input, from, self->facts.look_behind)
                                         : self->text_start;
      self->window_end = manner->is_windowed ? find_seam_from (input, to + slack) : self->text_end;
      if (!call (self, from, to, &resume, error))
        return FALSE;
      if (manner->stops)
        return TRUE;

      if (resume < self->last_end || resume > MIN (self->limit, self->window_end))
        fail (self, _ ("it set resume before its last match’s end, or past the limit"));
      else if (resume < to && self->window_end == self->text_end)
        fail (self, _ ("it stopped early, though there is no more text"));
      if (search_trial_log_has_failed (self->log) || (resume == self->limit && to == self->limit))
        return TRUE;

      self->after_match &= resume == self->last_end;
      slack = resume > from ? 0 : 2 * slack + step;
      from = resume;
    }
}

static gboolean
scan_in_manner (Run *self, gsize from, GError **error)
{
  const guint8 *text = self->input->text;
  gsize length = self->input->text_length;

  search_trial_log_announce (self->log, self->manner->activity);
  self->text_end = 0;
  do
    {
      const guint8 *feed =
          self->manner->lines_apart ? memchr (text + from, '\n', length - from) : NULL;

      self->text_start = self->text_end;
      self->text_end = feed != NULL ? (gsize) (feed + 1 - text) : length;
      self->limit = self->manner->middle_only ? find_seam_from (self->input, length - length / 3)
                                              : self->text_end;
      self->after_match = FALSE;
      if (!scan_from (self, from, error))
        return FALSE;
      from = self->text_end;
    }
  while (from < length);
  return TRUE;
}

static char *
describe_match (const GArray *matches, guint index)
{
  const SearchRuleMatch *match;
  GString *out;

  if (index >= matches->len)
    return g_strdup (_ ("nothing more"));

  match = AT (matches, index);
  out = g_string_new (NULL);
  g_string_printf (out, _ ("bytes %zu to %zu"), match->start, match->end);
  if (match->pattern > 0)
    g_string_append_printf (out, ", pattern=%u", match->pattern);
  if (match->edits > 0)
    g_string_append_printf (out, ", edits=%u", match->edits);
  for (gsize i = 0; i < G_N_ELEMENTS (match->groups); i += 2)
    if (match->groups[i] != SEARCH_GROUP_UNSET)
      g_string_append_printf (out, ", $%zu=%zu-%zu", i / 2 + 1, match->groups[i],
                              match->groups[i + 1]);
  return g_string_free (out, FALSE);
}

/* Holds what was reported against the matches of `expected` that start at or after `from`. */
static void
judge (Run *self, const GArray *expected, gsize from, gboolean is_reference)
{
  g_autofree char *given = NULL;
  g_autofree char *wanted = NULL;
  g_autofree char *fault = NULL;
  guint r = 0;
  guint e = 0;

  while (e < expected->len && AT (expected, e)->start < from)
    e++;
  for (; r < self->reported->len && e < expected->len; r++, e++)
    if (memcmp (AT (self->reported, r), AT (expected, e), sizeof (SearchRuleMatch)) != 0)
      break;
  if (r == self->reported->len && e == expected->len)
    return;

  given = describe_match (self->reported, r);
  wanted = describe_match (expected, e);
  fault = is_reference
              ? g_strdup_printf (_ ("it gave %s where the reference has %s"), given, wanted)
              : g_strdup_printf (_ ("it gave %s where its first scan gave %s"), given, wanted);
  fail (self, fault);
}

static void
judge_by_reference (Run *self)
{
  SearchCapabilities has = self->direct->plugin->capabilities;
  g_autoptr (GArray) expected = NULL;

  if ((has & SEARCH_CAPABILITY_REGEX) && self->input->max_edits == 0)
    expected = search_rules_oracle_find_regex (self->input);
  else if (has & SEARCH_CAPABILITY_APPROXIMATE)
    expected = search_rules_oracle_find_approximate (self->input);
  if (expected != NULL)
    judge (self, expected, 0, TRUE);
  self->log->n_judged += expected != NULL;
  self->log->n_matched += self->reported->len > 0;
}

static void
judge_literals (Run *self, const GArray *first)
{
  const SearchPlugin *plugin = self->direct->plugin;
  g_autoptr (GArray) equivalent = NULL;

  search_trial_log_announce (self->log, N_ ("in list_required()"));
  if (plugin->list_required != NULL &&
      !search_literals_trial_holds_required (self->direct, self->input) && first->len > 0)
    fail (self, _ ("the text has a match, but no literal of one of the sets"));
  if (plugin->list_equivalent == NULL || search_trial_log_has_failed (self->log))
    return;

  search_trial_log_announce (self->log, N_ ("in list_equivalent()"));
  self->reported = equivalent = search_literals_trial_find_equivalent (self->direct, self->input);
  if (equivalent != NULL)
    judge (self, first, 0, FALSE);
}

gboolean
search_rules_trial_run (const SearchDirect *direct,
                        const SearchCase *input,
                        SearchFenced room,
                        SearchTrialLog *log,
                        GError **error)
{
  Run run = { .direct = direct, .input = input, .room = room, .log = log };
  g_autoptr (GArray) first = NULL;
  gsize length = input->text_length;

  if (direct->plugin->get_facts != NULL)
    direct->plugin->get_facts (direct->prepared, &run.facts);

  for (gsize m = 0; m < G_N_ELEMENTS (manners) && !search_trial_log_has_failed (log); m++)
    {
      g_autoptr (GArray) reported = g_array_sized_new (FALSE, FALSE, sizeof (SearchRuleMatch), 16);
      const Manner *manner = &manners[m];
      gsize from = manner->middle_only      ? find_seam_from (input, length / 3)
                   : manner->last_line_only ? find_last_line (input, 0, length)
                                            : 0;

      if ((manner->last_line_only && !run.facts.stays_in_line) ||
          (manner->lines_apart && !run.facts.ignores_other_lines))
        continue;
      run.manner = manner;
      run.reported = reported;
      if (!scan_in_manner (&run, from, error))
        return search_trial_log_has_failed (log);

      if (first == NULL)
        {
          judge_by_reference (&run);
          first = g_steal_pointer (&reported);
        }
      else if (manner->counts)
        fail (&run, reported->len != first->len ? _ ("it gave another number of matches") : NULL);
      else if (!manner->stops && !manner->middle_only)
        judge (&run, first, from, FALSE);
    }
  if (!search_trial_log_has_failed (log))
    judge_literals (&run, first);
  return TRUE;
}
