/* Runs each expression where the filter says, and merges what they find into one list.
 *
 * PCRE2 cannot be interrupted but from a callout, and callouts are slow. So an attempt is first
 * made briskly, with little text and few steps. One that needs more is made again by a variant that
 * polls.
 */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "../expression/listing.h"
#include "pace.h"
#include "program.h"

/* A slice of brisk attempts then takes some tens of milliseconds at the very worst. */
#define BRISK_REACH 4096
#define BRISK_MATCH_LIMIT 10000

/* The thread's clock takes a system call. */
#define POLLS_PER_CLOCK 64

/* PCRE2 passes on any negative number from a callout, and itself uses none so large. */
#define STOPPED_BY_POLL (-1000)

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
  Pattern *pattern;
  Variant variant;
  LeadKind kind;
  gsize position;
  gsize end;        /* Of its match. */
  gsize polled_end; /* Attempts before this are not brisk. */
  pcre2_match_data *data;
} Lead;

typedef struct
{
  const Regex *regex;
  SearchRuleScan *scan;
  Listing listing;
  pcre2_match_context *context;
  pcre2_jit_stack *stack;
  Lead *leads;
  const Lead *running;
  GError **error;

  gsize starts_end;    /* The filter has yet to be asked about what starts from here on. */
  gsize no_strays_end; /* From the position to here no continuation byte is stray. */
  Pace pace;
  guint n_polls;
} Scanner;

static gboolean
is_window_end (const SearchRuleScan *scan, gsize offset)
{
  return offset >= scan->length && !scan->ends_text;
}

static int
check_in (Scanner *self, const pcre2_callout_block *block)
{
  self->listing.is_stopped = self->scan->is_cancelled (self->scan);
  if (self->listing.is_stopped ||
      (++self->n_polls % POLLS_PER_CLOCK == 0 &&
       !pace_check (&self->pace, block->start_match - self->scan->from, self->error)))
    return STOPPED_BY_POLL;
  return 0;
}

/* Returns 0 to go on, 1 to backtrack, or an error that ends the search. */
static int
call_out (pcre2_callout_block *block, void *user_data)
{
  Scanner *self = user_data;
  SearchRuleScan *scan = self->scan;
  gboolean whole_word = self->regex->syntax->whole_word;
  gboolean has_keep = self->running->pattern->expression->has_keep;
  gsize at = block->current_position;

  if (block->callout_number == CALLOUT_POLL)
    return check_in (self, block);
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

static int
run (Scanner *self, Lead *lead, const Program *program, gsize length, guint32 options)
{
  const guint8 *bytes = length > 0 ? self->scan->bytes : (const guint8 *) "";
  int outcome;

  self->running = lead;
  outcome = (program->has_jit ? pcre2_jit_match : pcre2_match) (
      program->code, bytes, length, self->listing.position, options, lead->data, self->context);
  if (outcome != PCRE2_ERROR_JIT_STACKLIMIT || self->stack != NULL)
    return outcome;

  self->stack = pcre2_jit_stack_create (1 << 20, (gsize) BACKTRACKING_MEMORY_MIB << 20, NULL);
  if (self->stack == NULL)
    return PCRE2_ERROR_NOMEMORY;
  pcre2_jit_stack_assign (self->context, NULL, self->stack);
  return run (self, lead, program, length, options);
}

static gboolean
fail (const Scanner *self, int outcome)
{
  g_autofree char *reason = describe_pcre2_error (outcome);
  GError **error = self->error;

  if (outcome == STOPPED_BY_POLL)
    return FALSE;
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

/* The first place from `offset` on that is between characters, and not inside a CRLF. */
static gsize
round_up (const Scanner *self, gsize offset)
{
  offset = round_to_character (self->scan, 0, offset);
  return offset + is_inside_crlf (self->scan, offset);
}

/* PCRE2 tries an empty match before a stray continuation byte only if the call starts there. */
static gsize
stop_at_stray_continuation (Scanner *self, gsize horizon)
{
  const SearchRuleScan *scan = self->scan;
  gsize at = MAX (self->no_strays_end, skip_character (scan, self->listing.position));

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

/* The first position that the next call will not try, and how much of the window it is given. */
static gsize
choose_horizon (Scanner *self, const Lead *lead, gboolean is_brisk, gsize *length)
{
  const SearchRuleScan *scan = self->scan;
  gsize horizon = round_to_character (
      scan, 0, MIN (MIN (self->pace.slice_end, self->starts_end), self->listing.stop));

  *length = is_brisk ? round_up (self, MIN (horizon + BRISK_REACH, scan->length)) : scan->length;

  /* Only PCRE2 knows which positions a (*SKIP) has ruled out. */
  if (lead->pattern->expression->has_skip)
    return *length + (*length == scan->length && scan->ends_text);
  horizon = MIN (horizon, scan->length + scan->ends_text);
  return lead->pattern->may_be_empty ? stop_at_stray_continuation (self, horizon) : horizon;
}

/* All attempts before `horizon` have failed. Within one call the rewriting does the same. */
static gsize
skip_rest_of_run (const Scanner *self, const Node *run, gsize horizon)
{
  const SearchRuleScan *scan = self->scan;
  gsize at = horizon;

  if (run == NULL || horizon >= scan->length)
    return horizon;
  read_character_before (scan->bytes, self->listing.position, &at);
  for (guint n = 1;
       at < scan->limit && (n % BRISK_REACH != 0 || !self->scan->is_cancelled (self->scan)) &&
       charset_contains (run->set, read_character (scan->bytes, &at, scan->length));
       n++)
    horizon = at;
  return horizon;
}

static gboolean
advance_lead (Scanner *self, Lead *lead)
{
  const SearchRuleScan *scan = self->scan;
  const Regex *regex = self->regex;
  gsize position = self->listing.position;
  gboolean is_brisk = position >= lead->polled_end;
  const Program *program = pattern_get_program (
      lead->pattern, regex->syntax, lead->variant | (is_brisk ? 0 : VARIANT_POLLED), self->error);
  gsize length;
  gsize horizon = choose_horizon (self, lead, is_brisk, &length);
  int outcome;

  if (program == NULL)
    return FALSE;
  pcre2_set_offset_limit (self->context, horizon - 1);
  pcre2_set_match_limit (self->context, is_brisk ? MIN (regex->match_limit, BRISK_MATCH_LIMIT)
                                                 : regex->match_limit);
  outcome = run (self, lead, program, length,
                 (scan->starts_text ? 0 : PCRE2_NOTBOL) |
                     (scan->ends_text && length == scan->length ? 0 : PCRE2_PARTIAL_HARD));

  if (outcome == PCRE2_ERROR_NOMATCH)
    set_lead (lead, LEAD_UNTRIED, skip_rest_of_run (self, lead->pattern->leading_run, horizon));
  else if (outcome == PCRE2_ERROR_CALLOUT)
    set_lead (lead, LEAD_NEEDS_TEXT, position);
  else if (outcome == PCRE2_ERROR_MATCHLIMIT && is_brisk)
    {
      lead->polled_end = horizon;
      set_lead (lead, LEAD_UNTRIED, position);
    }
  else if (outcome < 0 && outcome != PCRE2_ERROR_PARTIAL)
    return fail (self, outcome);
  else if (pcre2_get_startchar (lead->data) >= horizon)
    /* The JIT can overstep its limit by a character, and any stray bytes after that. */
    set_lead (lead, LEAD_UNTRIED, horizon);
  else if (outcome == PCRE2_ERROR_PARTIAL && length < scan->length)
    {
      set_lead (lead, LEAD_UNTRIED, pcre2_get_startchar (lead->data));
      lead->polled_end = lead->position + 1;
    }
  else
    {
      set_lead (lead, outcome >= 0 ? LEAD_MATCH : LEAD_NEEDS_TEXT,
                pcre2_get_startchar (lead->data));
      lead->end = pcre2_get_ovector_pointer (lead->data)[1];
    }
  return TRUE;
}

static gboolean
refresh_lead (Scanner *self, Lead *lead)
{
  if (!advance_lead (self, lead))
    return FALSE;
  if (lead->kind != LEAD_MATCH || lead->end <= self->scan->limit)
    return TRUE;

  /* The match runs over the end of the range, where a shorter one may yet fit. Only (*ACCEPT) gets
   * past the guard. */
  set_lead (lead, LEAD_UNTRIED,
            lead->variant == VARIANT_GUARDED ? skip_character (self->scan, lead->position)
                                             : lead->position);
  lead->variant = VARIANT_GUARDED;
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
find_first_lead (Scanner *self)
{
  const Lead *first = self->leads;
  gsize position = self->listing.position;

  for (Lead *lead = self->leads; lead < self->leads + self->regex->syntax->n_expressions; lead++)
    {
      while (lead->position < position ||
             (lead->position == position && lead->kind == LEAD_UNTRIED))
        if (!refresh_lead (self, lead))
          return NULL;
      if (comes_before (lead, first))
        first = lead;
    }
  return first;
}

/* No match has any other byte before its clue. */
static gsize
retreat (gpointer scanner, gsize floor, gsize at)
{
  const Scanner *self = scanner;

  while (at > floor && byteset_has (&self->regex->filter->before.bytes, self->scan->bytes[at - 1]))
    at--;
  return round_to_character (self->scan, floor, at);
}

static void
ask_filter (Scanner *self, FilterScan *filter)
{
  Starts starts = filter_scan_next (filter, self->listing.position, self->listing.stop);

  listing_skip (&self->listing, starts.first, starts.end);
  self->starts_end = starts.end;
}

static gboolean
end_slice (Scanner *self)
{
  gsize position = self->listing.position;

  self->listing.is_stopped |= self->scan->is_cancelled (self->scan);
  return self->listing.is_stopped || pace_end_slice (&self->pace, position) ||
         pace_check (&self->pace, position - self->scan->from, self->error);
}

static gboolean
scan_window (Scanner *self)
{
  Listing *listing = &self->listing;
  FilterScan filter;

  filter_scan_init (&filter, self->regex->filter, self->scan, retreat, self);
  while (listing_goes_on (listing))
    {
      const Lead *lead;

      if (listing->position >= self->starts_end)
        {
          ask_filter (self, &filter);
          continue;
        }
      if (listing->position >= self->pace.slice_end && !end_slice (self))
        return FALSE;

      lead = find_first_lead (self);
      if (lead == NULL)
        return listing->is_stopped;
      if (lead->position > listing->position)
        listing_move_to (listing, lead->position);
      else if (lead->kind == LEAD_MATCH)
        listing_take (listing, lead - self->leads, pcre2_get_ovector_pointer (lead->data), TRUE);
      else
        break;
    }
  return TRUE;
}

gboolean
regex_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error)
{
  const Regex *regex = prepared;
  gsize n_leads = regex->syntax->n_expressions;
  g_autofree Lead *leads = g_new (Lead, n_leads);
  Scanner self = {
    regex, scan, .context = pcre2_match_context_create (NULL), .leads = leads, .error = error,
  };
  gboolean succeeded;

  listing_init (&self.listing, regex->syntax, scan);
  pace_init (&self.pace, scan->from, regex->match_limit, n_leads);
  pcre2_set_heap_limit (self.context, BACKTRACKING_MEMORY_MIB << 10);
  pcre2_set_callout (self.context, call_out, &self);
  for (gsize i = 0; i < n_leads; i++)
    leads[i] = (Lead){ &regex->patterns[i], regex->usual_variant,
                       .data = pcre2_match_data_create (regex->syntax->expressions[i].n_groups + 1,
                                                        NULL) };

  succeeded = scan_window (&self);

  listing_finish (&self.listing);
  for (gsize i = 0; i < n_leads; i++)
    pcre2_match_data_free (leads[i].data);
  pcre2_match_context_free (self.context);
  pcre2_jit_stack_free (self.stack);
  return succeeded;
}
