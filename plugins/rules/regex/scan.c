/* Runs each expression over a window, and merges what they find into one list. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "../characters.h"
#include "expression.h"
#include "pace.h"

/* Reserved only once the 32 KiB that the JIT has by default prove too few; used as needed. */
#define BACKTRACKING_MEMORY_MIB 256

/* At one position, the earlier of these takes precedence. */
typedef enum
{
  LEAD_UNTRIED,
  LEAD_NEEDS_TEXT,
  LEAD_MATCH,
} LeadKind;

/* What is known of one expression: it matches nowhere from the scan's position to `position`. */
typedef struct
{
  const Expression *expression;
  LeadKind kind;
  gsize position;
  gsize start; /* After `position` only with \K. */
  gsize end;
  pcre2_match_data *data;

  /* Compiled in the rare scan that needs them. */
  Program guarded;
  Program tail;
} Lead;

typedef struct
{
  const Regex *regex;
  SearchRuleScan *scan;
  pcre2_match_context *context;
  pcre2_jit_stack *stack;
  Lead *leads;
  const Lead *running;
  gsize *groups;

  gsize position;
  gboolean bars_empty;   /* An empty match at `position` does not count. */
  gsize stop;            /* No attempt need start here or later. */
  gsize whole_lines_end; /* Just past the window's last line end. */
  gsize no_strays_end;   /* From `position` to here no continuation byte is stray. */
  gsize line_end;        /* Of the last line that was slow. */
  Pace pace;
  gboolean is_stopped;
} Scanner;

static gboolean
is_inside_crlf (const SearchRuleScan *scan, gsize offset)
{
  return offset > 0 && offset < scan->length && scan->bytes[offset - 1] == '\r' &&
         scan->bytes[offset] == '\n';
}

static gboolean
may_be_empty_at (const SearchRuleScan *scan, gsize offset)
{
  if (offset == scan->length)
    return offset == 0 || !is_line_end (scan->bytes[offset - 1]);
  return !is_inside_crlf (scan, offset);
}

static gboolean
is_window_end (const SearchRuleScan *scan, gsize offset)
{
  return offset >= scan->length && !scan->ends_text;
}

static gsize
skip_character (const SearchRuleScan *scan, gsize offset)
{
  if (offset >= scan->length)
    return offset + 1;
  read_character (scan->bytes, &offset, scan->length);
  return offset;
}

/* Returns 0 to go on, 1 to backtrack, or an error that ends the search. */
static int
guard (pcre2_callout_block *block, void *user_data)
{
  Scanner *self = user_data;
  SearchRuleScan *scan = self->scan;
  gboolean whole_word = self->regex->whole_word;
  gboolean has_keep = self->running->expression->rewriting.has_keep;
  gsize at = block->current_position;

  if (block->callout_number != CALLOUT_START && block->callout_number != CALLOUT_END)
    return 0;
  if (at > scan->limit)
    return 1;
  if (!whole_word)
    return 0;
  if (block->callout_number == CALLOUT_START)
    return !has_keep && !is_window_end (scan, at) && !scan->is_word_edge (scan, at, FALSE);
  if (is_window_end (scan, at))
    return PCRE2_ERROR_CALLOUT;
  return !scan->is_word_edge (scan, at, TRUE) ||
         (has_keep && !scan->is_word_edge (scan, block->start_match, FALSE));
}

static const Program *
get_program (const Lead *lead)
{
  return lead->guarded.code != NULL ? &lead->guarded : &lead->expression->program;
}

static gboolean
compile_variant (
    const Scanner *self, const Lead *lead, Program *program, Variant variant, GError **error)
{
  return program_compile (program, &lead->expression->rewriting, self->regex->ignore_case, variant,
                          error);
}

static int
run (Scanner *self, Lead *lead, const Program *program, gsize length, guint32 options)
{
  const guint8 *bytes = length > 0 ? self->scan->bytes : (const guint8 *) "";
  int outcome;

  self->running = lead;
  outcome = (program->has_jit ? pcre2_jit_match : pcre2_match) (
      program->code, bytes, length, self->position, options, lead->data, self->context);
  if (outcome != PCRE2_ERROR_JIT_STACKLIMIT || self->stack != NULL)
    return outcome;

  self->stack = pcre2_jit_stack_create (1 << 20, (gsize) BACKTRACKING_MEMORY_MIB << 20, NULL);
  if (self->stack == NULL)
    return PCRE2_ERROR_NOMEMORY;
  pcre2_jit_stack_assign (self->context, NULL, self->stack);
  return run (self, lead, program, length, options);
}

static gboolean
fail (const Scanner *self, int outcome, GError **error)
{
  g_autofree char *reason = describe_pcre2_error (outcome);

  if (outcome == PCRE2_ERROR_MATCHLIMIT)
    g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT,
                 _ ("The regular expression backtracks too much: it passed the match limit of %u "
                    "steps"),
                 self->regex->match_limit);
  else if (outcome == PCRE2_ERROR_JIT_STACKLIMIT || outcome == PCRE2_ERROR_HEAPLIMIT)
    g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT,
                 _ ("The regular expression backtracks too much: it passed the memory limit of %u "
                    "MiB"),
                 BACKTRACKING_MEMORY_MIB);
  else
    g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT,
                 _ ("The regular expression could not be matched: %s"), reason);
  return FALSE;
}

/* The first position that the next call will not try. */
static gsize
choose_horizon (const Scanner *self, const Expression *expression)
{
  const SearchRuleScan *scan = self->scan;
  gsize horizon = MIN (self->pace.slice_end, self->stop);

  if (expression->rewriting.starts_with_run && expression->program.has_jit &&
      !self->regex->whole_word)
    horizon = MAX (horizon, self->line_end);
  /* Only PCRE2 knows which positions a (*SKIP) has ruled out. */
  if (expression->rewriting.has_skip || horizon > scan->length)
    return scan->length + scan->ends_text;
  if (horizon < scan->length && is_continuation (scan->bytes[horizon]))
    return skip_character (scan, find_character_start (scan->bytes, 0, horizon, scan->length));
  return horizon + is_inside_crlf (scan, horizon);
}

/* PCRE2 tries an empty match before a stray continuation byte only if the call starts there. */
static gsize
stop_at_stray_continuation (Scanner *self, gsize horizon)
{
  const SearchRuleScan *scan = self->scan;
  gsize at = MAX (self->no_strays_end, skip_character (scan, self->position));

  while (at < MIN (horizon, scan->length) && !is_continuation (scan->bytes[at]))
    at = scan->bytes[at] < 0x80 ? at + 1 : skip_character (scan, at);
  self->no_strays_end = at;
  return at < scan->length ? MIN (at, horizon) : horizon;
}

static void
set_lead (Lead *lead, LeadKind kind, gsize position)
{
  lead->kind = kind;
  lead->position = position;
}

static gboolean
advance_lead (Scanner *self, Lead *lead, GError **error)
{
  const SearchRuleScan *scan = self->scan;
  const Expression *expression = lead->expression;
  gsize horizon = choose_horizon (self, expression);
  gsize length = scan->length;
  guint32 options =
      (self->bars_empty ? PCRE2_NOTEMPTY_ATSTART : 0) | (scan->starts_text ? 0 : PCRE2_NOTBOL);
  int outcome;

  if (expression->may_be_empty && !expression->rewriting.has_skip)
    horizon = stop_at_stray_continuation (self, horizon);

  /* Partial matching forgoes the JIT's best shortcuts, and whole lines seldom need it. */
  if (!scan->ends_text && !expression->rewriting.leaves_line &&
      self->position < self->whole_lines_end)
    {
      length = self->whole_lines_end;
      horizon = MIN (horizon, length);
    }
  else if (!scan->ends_text)
    options |= PCRE2_PARTIAL_HARD;

  pcre2_set_offset_limit (self->context, horizon - 1);
  outcome = run (self, lead, get_program (lead), length, options);
  if (outcome == PCRE2_ERROR_NOMATCH)
    set_lead (lead, LEAD_UNTRIED, horizon);
  else if (outcome == PCRE2_ERROR_PARTIAL)
    set_lead (lead, LEAD_NEEDS_TEXT, pcre2_get_startchar (lead->data));
  else if (outcome == PCRE2_ERROR_CALLOUT)
    set_lead (lead, LEAD_NEEDS_TEXT, self->position);
  else if (outcome < 0)
    return fail (self, outcome, error);
  else
    {
      set_lead (lead, LEAD_MATCH, pcre2_get_startchar (lead->data));
      lead->start = pcre2_get_ovector_pointer (lead->data)[0];
      lead->end = pcre2_get_ovector_pointer (lead->data)[1];
    }

  /* The JIT can overstep its limit by a character, and any stray bytes after that. */
  if (lead->position > horizon)
    set_lead (lead, LEAD_UNTRIED, horizon);
  return TRUE;
}

static gboolean
is_stale (const Scanner *self, const Lead *lead)
{
  if (lead->position != self->position)
    return lead->position < self->position;
  return lead->kind == LEAD_UNTRIED ||
         (lead->kind == LEAD_MATCH && self->bars_empty && lead->end == self->position);
}

static gboolean
refresh_lead (Scanner *self, Lead *lead, GError **error)
{
  if (!advance_lead (self, lead, error))
    return FALSE;
  if (lead->kind != LEAD_MATCH || lead->end <= self->scan->limit)
    return TRUE;

  /* The match runs over the end of the range, where a shorter one may yet fit. */
  if (get_program (lead)->variant != VARIANT_GUARDED)
    return compile_variant (self, lead, &lead->guarded, VARIANT_GUARDED, error) &&
           refresh_lead (self, lead, error);

  /* Only (*ACCEPT) gets past the guard. */
  set_lead (lead, LEAD_UNTRIED, skip_character (self->scan, lead->position));
  return TRUE;
}

static gboolean
comes_before (const Lead *lead, const Lead *other)
{
  if (lead->position != other->position)
    return lead->position < other->position;
  if (lead->kind != other->kind)
    return lead->kind < other->kind;
  return lead->kind == LEAD_MATCH && lead->end > other->end;
}

static const Lead *
find_first_lead (Scanner *self, GError **error)
{
  const Lead *first = self->leads;

  for (Lead *lead = self->leads; lead < self->leads + self->regex->n_expressions; lead++)
    {
      if (is_stale (self, lead) && !refresh_lead (self, lead, error))
        return NULL;
      if (comes_before (lead, first))
        first = lead;
    }
  return first;
}

static void
copy_group (Scanner *self, const Lead *lead, guint number, guint index)
{
  const gsize *offsets = pcre2_get_ovector_pointer (lead->data);
  gboolean is_set =
      number > 0 && number <= lead->expression->n_groups && offsets[2 * number] != PCRE2_UNSET;

  self->groups[2 * index] = is_set ? offsets[2 * number] : SEARCH_GROUP_UNSET;
  self->groups[2 * index + 1] = is_set ? offsets[2 * number + 1] : SEARCH_GROUP_UNSET;
}

/* The first group of that name that took part in the match, or 0. */
static guint
find_named_group (const Lead *lead, const char *name)
{
  const pcre2_code *code = lead->expression->program.code;
  PCRE2_SPTR entry;
  PCRE2_SPTR last;
  int entry_size = pcre2_substring_nametable_scan (code, (PCRE2_SPTR) name, &entry, &last);

  for (; entry_size > 0 && entry <= last; entry += entry_size)
    {
      guint number = entry[0] << 8 | entry[1];

      if (pcre2_get_ovector_pointer (lead->data)[2 * number] != PCRE2_UNSET)
        return number;
    }
  return 0;
}

static void
report (Scanner *self, const Lead *lead)
{
  const Regex *regex = self->regex;

  for (guint i = 0; i < regex->group_names->len; i++)
    copy_group (self, lead,
                i < regex->n_numbered_groups
                    ? i + 1
                    : find_named_group (lead, regex->group_names->pdata[i]),
                i);
  self->is_stopped =
      !self->scan->report (self->scan, lead->start, lead->end, lead - self->leads, 0, self->groups);
}

static void
move_to (Scanner *self, gsize position, gboolean after_match)
{
  self->position = position;
  self->bars_empty = after_match || !may_be_empty_at (self->scan, position);
}

static void
take_match (Scanner *self, const Lead *lead)
{
  gboolean counts = lead->start < lead->end || may_be_empty_at (self->scan, lead->start);

  if (counts)
    report (self, lead);
  if (counts && lead->end == lead->position)
    move_to (self, skip_character (self->scan, lead->end), FALSE);
  else
    move_to (self, lead->end, TRUE);
}

/* Each start of a.*b reads the rest of its line. If b is not there, one look rules them all out. */
static void
rule_out_by_tail (Scanner *self, Lead *lead)
{
  const SearchRuleScan *scan = self->scan;
  const Rewriting *rewriting = &lead->expression->rewriting;
  gsize end = rewriting->leaves_line ? scan->length : self->line_end;

  if (rewriting->tail == 0 || lead->kind != LEAD_UNTRIED || lead->position >= end ||
      is_window_end (scan, end))
    return;
  if (lead->tail.code == NULL && !compile_variant (self, lead, &lead->tail, VARIANT_TAIL, NULL))
    return;

  pcre2_set_offset_limit (self->context, end);
  if (!program_get_number (&lead->tail, PCRE2_INFO_MATCHEMPTY) &&
      run (self, lead, &lead->tail, scan->length, 0) == PCRE2_ERROR_NOMATCH)
    set_lead (lead, LEAD_UNTRIED, end);
}

static gboolean
end_slice (Scanner *self, GError **error)
{
  const SearchRuleScan *scan = self->scan;

  self->is_stopped = self->scan->is_cancelled (self->scan);
  if (self->is_stopped || pace_end_slice (&self->pace, self->position))
    return TRUE;

  if (self->line_end < self->position)
    for (self->line_end = self->position;
         self->line_end < scan->length && !is_line_end (scan->bytes[self->line_end]);)
      self->line_end++;
  for (gsize i = 0; i < self->regex->n_expressions && self->position < scan->length; i++)
    rule_out_by_tail (self, &self->leads[i]);
  return pace_check (&self->pace, self->position - scan->from, error);
}

static gboolean
scan_window (Scanner *self, GError **error)
{
  while (self->position < self->stop && !self->is_stopped &&
         !is_window_end (self->scan, self->position))
    {
      const Lead *lead = find_first_lead (self, error);

      if (lead == NULL)
        return FALSE;
      if (lead->position > self->position)
        move_to (self, lead->position, FALSE);
      else if (lead->kind == LEAD_MATCH)
        take_match (self, lead);
      else
        break;

      if (self->position >= self->pace.slice_end && !self->is_stopped && !end_slice (self, error))
        return FALSE;
    }
  self->scan->resume = MIN (self->position, self->scan->limit);
  return TRUE;
}

static void
scanner_init (Scanner *self, const Regex *regex, SearchRuleScan *scan)
{
  *self = (Scanner){
    .regex = regex,
    .scan = scan,
    .context = pcre2_match_context_create (NULL),
    .leads = g_new0 (Lead, regex->n_expressions),
    .groups = g_new (gsize, 2 * regex->group_names->len),
    .stop = scan->to + (scan->is_last && scan->to == scan->limit),
  };
  move_to (self, scan->from, scan->after_match);
  if (!scan->ends_text)
    self->whole_lines_end = find_last_line_start (scan->bytes, scan->from, scan->length);

  pace_init (&self->pace, scan->from, regex->match_limit, regex->n_expressions);
  pcre2_set_match_limit (self->context, regex->match_limit);
  pcre2_set_heap_limit (self->context, BACKTRACKING_MEMORY_MIB << 10);
  pcre2_set_callout (self->context, guard, self);
  for (gsize i = 0; i < regex->n_expressions; i++)
    {
      self->leads[i].expression = &regex->expressions[i];
      self->leads[i].data = pcre2_match_data_create (regex->expressions[i].n_groups + 1, NULL);
    }
}

static void
scanner_clear (Scanner *self)
{
  for (gsize i = 0; i < self->regex->n_expressions; i++)
    {
      pcre2_match_data_free (self->leads[i].data);
      pcre2_code_free (self->leads[i].guarded.code);
      pcre2_code_free (self->leads[i].tail.code);
    }
  pcre2_match_context_free (self->context);
  pcre2_jit_stack_free (self->stack);
  g_free (self->leads);
  g_free (self->groups);
}

gboolean
regex_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error)
{
  Scanner scanner;
  gboolean succeeded;

  scanner_init (&scanner, prepared, scan);
  succeeded = scan_window (&scanner, error);
  scanner_clear (&scanner);
  return succeeded;
}
