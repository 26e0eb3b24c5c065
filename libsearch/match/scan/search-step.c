/* How much of a window one step can decide, so that no result depends on where windows end. */

#include "search-step-private.h"

gsize
search_window_retreat (const SearchWindow *window, const SearchNeedles *needles, gsize end)
{
  const guint8 *at;
  gsize counted = 0;

  if (!search_folding_drops_accents (needles->folding))
    return search_subtract_or_zero (end + 1, needles->reach);

  at = search_find_unit_start (needles->folding, search_window_get_span (window),
                               window->bytes + end);
  while (at > window->bytes && counted <= needles->reach)
    {
      gunichar character;
      guint length = search_utf8_decode_before (window->bytes, at, &character);

      at -= length;
      counted += search_folding_drops (needles->folding, character) ? 0 : length;
    }
  return MAX (at, window->bytes) - window->bytes;
}

/* No match starts at a dropped accent, so a long run of them need not be held. */
static gsize
skip_accents (const SearchStep *self)
{
  SearchFolding folding = self->needles->folding;
  const guint8 *at = search_find_unit_start (folding, self->text, self->bytes + self->from);

  at = search_skip_accents (folding, (SearchSpan){ self->text.start, self->bytes + self->end }, at);
  return MAX (at, self->bytes) - self->bytes;
}

/* Where no needle holds a line feed, nothing after one affects a match before it. So the lines that
 * a slow stream has sent are answered without waiting for the next. */
static void
extend_to_line_end (SearchStep *self, gsize length)
{
  gsize undecided = MAX (self->from, self->to);
  const guint8 *line_feed = memrchr (self->bytes + undecided, '\n', length - undecided);

  if (line_feed != NULL && !self->needles->has_line_feed)
    self->to = self->end = line_feed + 1 - self->bytes;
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
  if (self->to <= self->from && search_folding_drops_accents (self->needles->folding))
    self->to = skip_accents (self);
  self->to = MIN (self->to, search_subtract_or_zero (stop, self->offset));
}

static gboolean
find (SearchStep *self, GError **error)
{
  switch (self->pass->plan->choice.route)
    {
    case SEARCH_ROUTE_DIRECT:
      return search_step_find_directly (self, error);
    case SEARCH_ROUTE_FILTERED:
      return search_step_find_by_filter (self, error);
    default:
      return search_step_find_by_folding (self, error);
    }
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
    .bytes = window->bytes,
    .offset = window->offset,
    .text = search_window_get_span (window),
    .from = cursor->position - window->offset,
    .whole_word = (self->plan->options & SEARCH_OPTION_WHOLE_WORD) != 0,
    .word_text = { window->bytes - window->lead, window->bytes + window->length },
    .last_start = G_MAXSIZE,
    .next = cursor->position - window->offset,
  };
  is_short =
      !window->ends_text && window->offset + window->length < wanted_end + SEARCH_FOLD_CONTEXT;
  set_bounds (&step, wanted_end, is_short);

  advances = step.to > step.from;
  if (advances && !find (&step, error))
    return FALSE;
  if (advances)
    self->slack = 0;
  else if (!is_short)
    self->slack = 2 * (wanted_end - cursor->position);

  cursor->position = step.offset + MAX (step.to, step.next);
  cursor->finished = cursor->position >= MIN (self->limit, self->source->length);
  if (advances || cursor->finished)
    search_pass_flush (self, cursor->position);
  return TRUE;
}
