/* One step of a plugin that has its own matching rules. */

#include "search-pass-private.h"

/* Enough for most matches that start within a step to be decided in it. */
#define STEP_LOOK_AHEAD 1024

/* A character, or a CRLF. */
#define MARGIN ((gsize) 2 * SEARCH_UTF8_MAX_LENGTH)

static const SearchFolding line_ends = { .line_ends = TRUE };

typedef struct
{
  SearchRuleScan scan;
  SearchPass *pass;
  SearchSpan text;
  guint64 offset; /* Of scan.bytes. */
  gsize length;
  gsize limit;
  guint n_groups;
  guint n_patterns;
  gsize last_end;
  gboolean has_reported;
  gboolean is_broken;
} Step;

static gboolean
copy_groups (const Step *self, const gsize *groups, SearchRange *ranges)
{
  for (gsize i = 0; i < self->n_groups; i++)
    {
      gsize start = groups != NULL ? groups[2 * i] : SEARCH_GROUP_UNSET;
      gsize end = groups != NULL ? groups[2 * i + 1] : SEARCH_GROUP_UNSET;

      if (start == SEARCH_GROUP_UNSET)
        ranges[i] = (SearchRange){ G_MAXUINT64, G_MAXUINT64 };
      else if (start <= end && end <= self->length)
        ranges[i] = (SearchRange){ self->offset + start, self->offset + end };
      else
        return FALSE;
    }
  return TRUE;
}

static gboolean
report (SearchRuleScan *scan,
        gsize start,
        gsize end,
        guint32 pattern,
        guint32 edits,
        const gsize *groups)
{
  Step *self = (Step *) scan;
  SearchPass *pass = self->pass;

  self->is_broken |=
      start < self->last_end || end < start || end > self->limit || pattern >= self->n_patterns;
  if (self->is_broken || pass->is_stopped ||
      (pass->n_matches == pass->capacity && !search_pass_flush (pass, self->offset + start)))
    return FALSE;

  if (self->n_groups > 0)
    self->is_broken = !copy_groups (self, groups, pass->groups + pass->n_matches * self->n_groups);
  pass->matches[pass->n_matches++] =
      (SearchMatch){ self->offset + start, self->offset + end, pattern, edits };
  self->last_end = end;
  self->has_reported = TRUE;
  return !self->is_broken;
}

static gboolean
is_word_edge (SearchRuleScan *scan, gsize offset, gboolean is_end)
{
  Step *self = (Step *) scan;

  if (self->pass->plan->options & SEARCH_OPTION_WHOLE_LINE)
    return offset <= self->length && search_is_line_edge (self->text, scan->bytes + offset, is_end);
  return offset <= self->length && search_is_word_edge (self->text, scan->bytes + offset, is_end);
}

static gboolean
is_cancelled (SearchRuleScan *scan)
{
  return g_cancellable_is_cancelled (((Step *) scan)->pass->cancellable);
}

/* The end of what is known to be whole characters and whole line ends. */
static const guint8 *
find_known_end (SearchSpan text, gboolean whole_word)
{
  const guint8 *end = text.end;

  for (guint n = 0; n < SEARCH_UTF8_MAX_LENGTH && end > text.start && end[-1] >= 0x80; n++)
    if (!search_utf8_is_continuation (*--end))
      break;
  if (end < text.end && search_utf8_is_continuation (*end))
    end = text.end;

  /* The word rule looks at the character after the plugin's last. */
  if (end > text.start && (whole_word || end[-1] == '\r'))
    end = search_find_unit_start (line_ends, text, end - 1);
  return end;
}

/* Cuts from the window what the plugin is to see: from `before` the cursor up to `wanted_end`. */
static void
frame (Step *self, gsize before, guint64 wanted_end)
{
  const SearchPass *pass = self->pass;
  const SearchWindow *window = &pass->source->window;
  SearchRuleScan *scan = &self->scan;
  const guint8 *from = window->bytes + (pass->cursor->position - window->offset);
  const guint8 *start = from - MIN (before, (gsize) (from - window->bytes));
  const guint8 *end = window->bytes + MIN (window->length, wanted_end - window->offset);

  if (end + MARGIN < self->text.end || window->ends_text)
    end = search_find_unit_start (line_ends, self->text, end);
  else
    end = MIN (search_find_unit_start (line_ends, self->text, end),
               find_known_end (self->text, pass->plan->options & SEARCH_OPTION_WHOLE_WORD));

  scan->bytes = search_find_unit_start (line_ends, self->text, start);
  self->offset = window->offset + (scan->bytes - window->bytes);
  scan->length = self->length = MAX (end, from) - scan->bytes;
  scan->from = scan->resume = self->last_end = from - scan->bytes;
  scan->starts_text = self->offset == 0;
  scan->ends_text = window->ends_text && end == self->text.end;
  scan->limit = self->limit = MIN (scan->length, pass->limit - self->offset);
  scan->is_last = scan->ends_text || self->offset + scan->limit == pass->limit;
  scan->after_match = pass->cursor->after_match;
}

/* The first place between characters from `offset` on, but no later than the limit. */
static gsize
round_up (const Step *self, guint64 offset)
{
  for (; offset < self->limit; offset++)
    {
      const guint8 *at = self->scan.bytes + offset;

      if (search_find_unit_start (line_ends, self->text, at) == at)
        return offset;
    }
  return self->limit;
}

static guint64
get_wanted_end (const SearchPass *self, guint64 to)
{
  /* Where the whole text is at hand, the plugin need never stop early. */
  if (self->source->is_flat && !self->notes_seen && self->plan->window_size == 0 &&
      search_folding_is_none (self->plan->rule_folding))
    return self->source->length;

  /* At the end of a range, stopping early would look like finishing. */
  if (self->plan->window_size == 0 || to + self->slack >= self->limit)
    to += STEP_LOOK_AHEAD;
  return to + self->slack;
}

static gboolean
is_final (const SearchRuleScan *scan)
{
  return scan->is_last && scan->to == scan->limit;
}

static gboolean
run (Step *self, GError **error)
{
  const SearchPlan *plan = self->pass->plan;

  if (search_folding_is_none (plan->rule_folding))
    return search_runner_run_rules (plan->choice.runner, &self->scan, error);
  return search_run_rules_composed (plan, self->text, &self->scan, error);
}

static gboolean
move_cursor (Step *self, const SearchRuleScan *asked, GError **error)
{
  SearchPass *pass = self->pass;
  SearchCursor *cursor = pass->cursor;
  gsize resume = self->scan.resume;

  if (pass->is_stopped)
    return TRUE;
  if (g_cancellable_set_error_if_cancelled (pass->cancellable, error))
    return FALSE;
  if (self->is_broken || resume < self->last_end || resume > self->limit ||
      (asked->ends_text && resume < asked->to))
    return search_runner_blame (pass->plan->choice.runner, error);

  cursor->after_match = resume == self->last_end && (self->has_reported || cursor->after_match);
  cursor->position = self->offset + resume;
  cursor->finished = is_final (asked) && resume == self->limit;
  if (resume > asked->from || cursor->finished || pass->n_matches > 0)
    search_pass_flush (pass, cursor->position);
  return TRUE;
}

gboolean
search_pass_step_rules (SearchPass *self, GError **error)
{
  const SearchRunner *runner = self->plan->choice.runner;
  const SearchWindow *window = &self->source->window;
  gsize before = search_runner_get_facts (runner)->look_behind + MARGIN +
                 (search_folding_is_none (self->plan->rule_folding) ? 0 : SEARCH_FOLD_CONTEXT);
  guint64 position = self->cursor->position;
  guint64 to = MIN (position + self->step, MAX (self->stop, position));
  guint64 wanted_end = get_wanted_end (self, to);
  Step step = {
    .scan = { .report = report,
              .is_word_edge = is_word_edge,
              .is_cancelled = is_cancelled,
              .skips_details = self->func == NULL },
    .pass = self,
    .n_groups = search_runner_get_facts (runner)->n_groups,
    .n_patterns = search_query_get_n_patterns (self->plan->query),
  };
  SearchRuleScan asked;

  if (!search_pass_fetch (self, before + MARGIN, wanted_end + 2 * MARGIN, error))
    return FALSE;
  step.text = search_window_get_span (window);
  frame (&step, before, wanted_end);
  step.scan.to = round_up (&step, to - step.offset);

  asked = step.scan;
  if ((asked.to > asked.from || is_final (&asked)) && !run (&step, error))
    return FALSE;
  if (!move_cursor (&step, &asked, error))
    return FALSE;

  /* Looking twice as far each time keeps the work linear in the length of a match. */
  if (window->ends_text || window->offset + window->length >= wanted_end)
    self->slack = self->cursor->position > position ? 0 : 2 * self->slack + self->step + MARGIN;
  return TRUE;
}
