/* How much of a window one step can decide, so that no result depends on where windows end. */

#include "search-step-private.h"

/* A stream's window may grow to this before the run of white space in it is shortened. */
#define MAX_HELD_BLANK ((gsize) 256 << 10)

/* With more, asking whether a match is under way costs too much for each short read. */
#define MAX_PROMPT_NEEDLES 256

gsize
search_window_retreat (const SearchWindow *window,
                       const SearchNeedles *needles,
                       gsize from,
                       gsize end)
{
  SearchFolding folding = needles->folding;
  SearchSpan text = search_window_get_span (window);
  const guint8 *first = window->bytes + from;
  gboolean is_in_white = FALSE;
  guint n_continuations = 0;
  const guint8 *at;
  gsize counted = 0;

  if (!search_folding_drops_any (folding))
    return MAX (from, search_subtract_or_zero (end + 1, needles->reach));

  /* Each unit that is counted here folds to a character or more. */
  at = search_find_unit_start (folding, text, window->bytes + end);
  while (at > first && counted <= needles->most_characters)
    {
      gunichar character = *--at;
      gboolean is_white;

      /* Those that follow no first byte are characters of their own. */
      n_continuations = search_utf8_is_continuation (*at) ? n_continuations + 1 : 0;
      if (n_continuations > 0 && n_continuations < SEARCH_UTF8_MAX_LENGTH)
        continue;
      if (character >= 0x80)
        search_utf8_decode (at, text.end, &character);
      if (search_character_is_surely_solid (character))
        is_white = FALSE;
      else if (search_folding_drops (folding, character) || character == SEARCH_DOT_ABOVE ||
               (character == '\r' && folding.line_ends))
        continue;
      else
        is_white = search_folding_is_white (folding, character);
      counted += !(is_white && is_in_white);
      is_in_white = is_white;
      while (is_white && character < 0x80 && at > first && at[-1] == character)
        at--;
    }
  return MAX (at, first) - window->bytes;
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
  gsize earliest =
      search_window_retreat (&self->pass->source->window, self->needles, self->from, end);
  const guint8 *from = self->bytes + skip_dropped (self, earliest, end);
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

/* For a reader that wants no text, the middle of a run that a match may span need not be kept. */
static void
shorten_run (SearchStep *self, gsize end)
{
  static const SearchFolding line_ends = { .line_ends = TRUE };
  SearchFolding folding = self->needles->folding;
  const guint8 *first = self->bytes + self->from;
  const guint8 *last = self->bytes + end;
  const guint8 *run = last;

  /* The first white space counts, so this goes back to that or to another character that does. */
  for (const guint8 *at = last; at > first;)
    {
      gunichar character;

      at -= search_utf8_decode_before (self->text.start, at, &character);
      if (search_folding_drops (folding, character))
        continue;
      if (character <= ' ' && search_folding_is_white (folding, character))
        while (at > first && at[-1] == character)
          at--;
      if (run == last || search_folding_is_white (folding, character))
        run = at;
      if (!search_folding_is_white (folding, character))
        break;
    }
  if (last - run <= (gssize) (4 * SEARCH_FOLD_CONTEXT))
    return;
  self->was_shortened = search_source_shorten (
      self->pass->source,
      search_find_unit_start (line_ends, self->text, run + 2 * SEARCH_FOLD_CONTEXT),
      search_find_unit_start (line_ends, self->text, last - 2 * SEARCH_FOLD_CONTEXT),
      self->pass->wants == SEARCH_WANTS_LINES);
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

  if (self->to <= self->from && pass->wants != SEARCH_WANTS_TEXT && pass->source->stream != NULL &&
      end - self->from > MAX_HELD_BLANK)
    shorten_run (self, end);
}

void
search_step_set_bounds (SearchStep *self, guint64 wanted_end, gboolean is_short)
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
    self->to =
        MIN (search_window_retreat (window, self->needles, self->from, self->end), self->end);

  if (is_short)
    extend_to_line_end (self, window->length);
  if (self->to <= self->from && search_folding_drops_any (self->needles->folding))
    extend_over_run (self);
  self->to = MIN (self->to, search_subtract_or_zero (stop, self->offset));

  /* A text in one piece shows no more than a window would. */
  self->text.end = self->bytes + MIN (window->length, self->end + SEARCH_FOLD_CONTEXT);
}
