/* How much of a window one step can decide, so that no result depends on where windows end. */

#include "search-step-private.h"

/* A stream's window may grow to this before a count shortens the run of white space in it. */
#define MAX_COUNTED_BLANK ((gsize) 256 << 10)

/* With more, asking whether a match is under way costs too much for each short read. */
#define MAX_PROMPT_NEEDLES 256

gsize
search_window_retreat (const SearchWindow *window, const SearchNeedles *needles, gsize end)
{
  SearchFolding folding = needles->folding;
  gboolean is_in_white = FALSE;
  const guint8 *at;
  gsize counted = 0;

  if (!search_folding_drops_any (folding))
    return search_subtract_or_zero (end + 1, needles->reach);

  /* Each unit that is counted here folds to a character or more. */
  at = search_find_unit_start (folding, search_window_get_span (window), window->bytes + end);
  while (at > window->bytes && counted <= needles->most_characters)
    {
      gunichar character = at[-1];
      guint length =
          character < 0x80 ? 1 : search_utf8_decode_before (window->bytes, at, &character);
      gboolean is_white = search_folding_is_white (folding, character);

      at -= length;
      if (search_folding_drops (folding, character) || character == SEARCH_DOT_ABOVE ||
          (character == '\r' && folding.line_ends))
        continue;
      counted += !(is_white && is_in_white);
      is_in_white = is_white;
    }
  return MAX (at, window->bytes) - window->bytes;
}

gboolean
search_step_check_edges (const SearchStep *self, gsize start, gsize end)
{
  SearchFolding folding = self->needles->folding;
  const guint8 *first = self->bytes + start;
  const guint8 *last = self->bytes + end;

  if (!search_folding_is_loose (folding))
    return search_is_word_edge (self->edge_text, first, FALSE) &&
           search_is_word_edge (self->edge_text, last, TRUE);
  return search_can_start (folding, self->edge_text, first) &&
         (!self->whole_word || (search_is_visible_word_edge (self->edge_text, first, FALSE) &&
                                search_is_visible_word_edge (self->edge_text, last, TRUE)));
}

/* No match starts at what is dropped, or inside a run of white space. */
static gsize
skip_dropped (const SearchStep *self, gsize from, gsize end)
{
  SearchFolding folding = self->needles->folding;
  const guint8 *at = search_find_unit_start (folding, self->text, self->bytes + from);

  while (at < self->bytes + end && !search_can_start (folding, self->edge_text, at))
    {
      gunichar character;

      at += search_utf8_decode (at, self->text.end, &character);
      if (search_folding_is_white (folding, character))
        at = search_fold_skip_blank (folding, at, self->bytes + end);
    }
  return CLAMP ((gsize) (at - self->bytes), from, end);
}

/* Whether a match that starts before `end` may depend on what comes after it. */
static gboolean
may_go_on (const SearchStep *self, gsize end)
{
  SearchFolding folding = self->needles->folding;
  SearchFolded *folded = &self->pass->folded;
  gsize earliest = search_window_retreat (&self->pass->source->window, self->needles, end);
  const guint8 *from = self->bytes + skip_dropped (self, MAX (self->from, earliest), end);
  gunichar last = 0;

  search_fold (folding, self->text, search_find_unit_start (folding, self->text, from),
               self->bytes + end, folded);
  if (folded->length > 0)
    search_utf8_decode_before (folded->bytes, folded->bytes + folded->length, &last);

  /* Later marks may sort before this one. */
  return search_character_get_class (last) != 0 ||
         search_needles_may_go_on (self->needles, folded->bytes, folded->length);
}

/* Unless a match may go on past a line feed, nothing after one affects a match before it. So the
 * lines that a slow stream has sent are answered without waiting for the next. */
static void
extend_to_line_end (SearchStep *self, gsize length)
{
  gsize undecided = MAX (self->from, self->to);
  const guint8 *line_feed = memrchr (self->bytes + undecided, '\n', length - undecided);

  if (line_feed != NULL &&
      (!self->needles->spans_lines ||
       (search_folding_is_loose (self->needles->folding) &&
        self->needles->n <= MAX_PROMPT_NEEDLES && !may_go_on (self, line_feed + 1 - self->bytes))))
    self->to = self->end = line_feed + 1 - self->bytes;
}

/* A count needs no offsets, so the middle of a run that a match may span need not be kept. */
static void
shorten_run (SearchStep *self, gsize end)
{
  SearchFolding folding = self->needles->folding;
  const guint8 *last = self->bytes + end;
  const guint8 *run = last;

  /* The first white space counts, so this goes back to that or to another character that does. */
  for (const guint8 *at = last; at > self->bytes + self->from;)
    {
      gunichar character;

      at -= search_utf8_decode_before (self->text.start, at, &character);
      if (search_folding_drops (folding, character))
        continue;
      if (run == last || search_folding_is_white (folding, character))
        run = at;
      if (!search_folding_is_white (folding, character))
        break;
    }
  if (last - run <= (gssize) (4 * SEARCH_FOLD_CONTEXT))
    return;
  search_source_remove (
      self->pass->source,
      search_find_unit_start (folding, self->text, run + 2 * SEARCH_FOLD_CONTEXT),
      search_find_unit_start (folding, self->text, last - 2 * SEARCH_FOLD_CONTEXT));
  self->was_shortened = TRUE;
}

/* The window ends in a long run of what is dropped. It is held only while a match may span it. */
static void
extend_over_run (SearchStep *self)
{
  const SearchPass *pass = self->pass;
  gsize end = search_find_unit_start (self->needles->folding, self->text, self->bytes + self->end) -
              self->bytes;

  if (end <= self->from)
    return;
  if (!may_go_on (self, end))
    self->to = self->end = end;
  else
    self->to = skip_dropped (self, self->from, end);

  if (self->to <= self->from && pass->func == NULL && pass->source->stream != NULL &&
      end - self->from > MAX_COUNTED_BLANK)
    shorten_run (self, end);
}

static void
set_bounds (SearchStep *self, guint64 wanted_end, gboolean is_short)
{
  const SearchPass *pass = self->pass;
  const SearchWindow *window = &pass->source->window;
  gsize safe_end =
      search_subtract_or_zero (window->length, window->ends_text ? 0 : SEARCH_FOLD_CONTEXT);
  guint64 stop = MIN (pass->stop, pass->source->length);

  self->end = MAX (MIN (safe_end, wanted_end - self->offset), self->from);
  if (self->offset + self->end == pass->limit || (window->ends_text && self->end == window->length))
    self->to = self->end;
  else
    self->to = MIN (search_window_retreat (window, self->needles, self->end), self->end);

  if (is_short)
    extend_to_line_end (self, window->length);
  if (self->to <= self->from && search_folding_drops_any (self->needles->folding))
    extend_over_run (self);
  self->to = MIN (self->to, search_subtract_or_zero (stop, self->offset));

  /* A text in one piece shows no more than a window would. */
  self->text.end = self->bytes + MIN (window->length, self->end + SEARCH_FOLD_CONTEXT);
}

static gboolean
find (SearchStep *self, GError **error)
{
  switch (self->choice->route)
    {
    case SEARCH_ROUTE_DIRECT:
      return search_step_find_directly (self, error);
    case SEARCH_ROUTE_FILTERED:
      return search_step_find_by_filter (self, error);
    default:
      return search_step_find_by_folding (self, error);
    }
}

/* Shortens the step to a first part that one choice can take: the narrow one up to where the survey
 * has doubts, or else the other until those are behind. */
static void
cut_part (SearchStep *self)
{
  const SearchPass *pass = self->pass;
  const SearchWindow *window = &pass->source->window;
  gsize margin = 2 * self->needles->reach + SEARCH_FOLD_CONTEXT;

  /* The byte before may be the CR of an LF. */
  SearchSpan doubt = search_survey_find_doubt (
      &pass->plan->survey, pass->findings, search_window_get_span (window), self->offset,
      self->bytes + search_subtract_or_zero (self->from, 1), self->text.end);
  gsize clear_end = doubt.start - self->bytes;
  gboolean is_clear =
      doubt.start == doubt.end || clear_end > self->from + margin + SEARCH_FOLD_CONTEXT;
  gsize end =
      is_clear ? clear_end - SEARCH_FOLD_CONTEXT : (gsize) (doubt.end - self->bytes) + margin;
  gsize to;

  if (doubt.start != doubt.end && end < self->end)
    {
      to = MIN (search_window_retreat (window, self->needles, end), self->to);
      if (to <= self->from)
        return;
      self->to = to;
      self->end = end;
    }
  if (is_clear)
    self->choice = &pass->plan->narrow;
}

static gboolean
find_in_parts (SearchStep *self, GError **error)
{
  for (gsize from = self->from; from < self->to && !self->pass->is_stopped;)
    {
      SearchStep part = *self;

      part.from = from;
      cut_part (&part);
      if (!find (&part, error))
        return FALSE;
      self->next = part.next;
      from = MAX (part.to, part.next);
    }
  return TRUE;
}

gboolean
search_pass_step_literal (SearchPass *self, GError **error)
{
  const SearchNeedles *needles = &self->plan->needles;
  const SearchWindow *window = &self->source->window;
  SearchCursor *cursor = self->cursor;
  guint64 left = search_subtract_or_zero (MIN (self->stop, self->source->length), cursor->position);

  /* A step at least as long as its look-ahead keeps the work linear. */
  guint64 wanted_end =
      MIN (self->limit, cursor->position + MIN (MAX (self->step, needles->reach), left) +
                            needles->reach + self->slack);
  gboolean is_short;
  gboolean advances;
  SearchStep step;

  if (!search_pass_fetch (self, SEARCH_FOLD_CONTEXT, wanted_end + SEARCH_FOLD_CONTEXT, error))
    return FALSE;

  step = (SearchStep){
    .pass = self,
    .needles = needles,
    .choice = &self->plan->choice,
    .bytes = window->bytes,
    .offset = window->offset,
    .text = search_window_get_span (window),
    .from = cursor->position - window->offset,
    .whole_word = (self->plan->options & SEARCH_OPTION_WHOLE_WORD) != 0,
    .checks_edges = (self->plan->options & (SEARCH_OPTION_WHOLE_WORD | SEARCH_OPTION_LOOSE)) != 0,
    .edge_text = { window->bytes - window->lead, window->bytes + window->length },
    .last_start = G_MAXSIZE,
    .next = cursor->position - window->offset,
  };
  is_short =
      !window->ends_text && window->offset + window->length < wanted_end + SEARCH_FOLD_CONTEXT;
  set_bounds (&step, wanted_end, is_short);

  advances = step.to > step.from;
  if (advances && !(self->surveys ? find_in_parts : find) (&step, error))
    return FALSE;
  if (advances || step.was_shortened)
    self->slack = 0;
  else if (!is_short)
    self->slack = 2 * (wanted_end - cursor->position);

  cursor->position = step.offset + MAX (step.to, step.next);
  cursor->finished = cursor->position >= MIN (self->limit, self->source->length);
  if (advances || cursor->finished)
    search_pass_flush (self, cursor->position);
  return TRUE;
}
