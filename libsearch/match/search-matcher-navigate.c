/* SearchMatcher's ways of entering the list of matches in the middle. */

#include "config.h"

#include "search-matcher-impl-private.h"

#include "libsearch/search-error.h"
#include "libsearch/text/search-text-private.h"

#include <glib/gi18n-lib.h>

/* How far back a search looks at first; then four times as far each time. */
#define FIRST_LOOK_BACK 256

typedef struct
{
  SearchMatcher *matcher;
  SearchText *text;
  SearchRange range;
  GCancellable *cancellable;
} Place;

typedef struct
{
  guint64 offset;
  guint64 farthest_end;
  guint64 last_gap; /* The last start that no earlier occurrence reaches past. */
} Gaps;

typedef struct
{
  guint64 offset;
  gboolean found;
  SearchMatch match;
} Nearest;

static gboolean
place_init (Place *place, const SearchRange *range, guint64 offset, GError **error)
{
  guint64 length = search_text_get_length (place->text);

  if (!search_matcher_check (place->matcher, error))
    return FALSE;
  if (offset <= length)
    return search_range_resolve (range, place->text, &place->range, error);

  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_RANGE,
               _ ("The offset %llu is not within the text’s %llu bytes"),
               (unsigned long long) offset, (unsigned long long) length);
  return FALSE;
}

static guint64
go_back (const Place *place, guint64 offset, guint64 distance)
{
  return MAX (place->range.start, search_subtract_or_zero (offset, distance));
}

/* Finds a place before which no match that reaches past `offset` can start. */
static gboolean
retreat (const Place *place, guint64 offset, guint64 *earliest, GError **error)
{
  const SearchNeedles *needles = &place->matcher->plan->needles;
  g_auto (SearchSource) source;

  search_matcher_open_text (place->matcher, place->text, &source);
  *earliest = go_back (place, offset, needles->reach);
  for (guint64 distance = 2 * needles->reach + SEARCH_FOLD_CONTEXT;
       search_folding_drops_any (needles->folding); distance *= 4)
    {
      guint64 start = go_back (place, offset, distance);
      const SearchWindow *window = &source.window;
      gsize found;

      if (!search_source_fetch (&source, start, offset + SEARCH_UTF8_MAX_LENGTH, NULL, error))
        return FALSE;
      found = search_window_retreat (window, needles, 0, offset - window->offset);

      /* The window may start inside a character, so its first bytes are not to be trusted. */
      *earliest = found > SEARCH_UTF8_MAX_LENGTH ? MAX (place->range.start, window->offset + found)
                                                 : place->range.start;
      if (found > SEARCH_UTF8_MAX_LENGTH || start == place->range.start)
        break;
    }
  return TRUE;
}

static gboolean
scan_between (const Place *place, SearchCursor cursor, SearchPass pass, GError **error)
{
  pass.cursor = &cursor;
  pass.cancellable = place->cancellable;
  return search_matcher_run_pass (place->matcher, place->text, &place->range, &pass, error);
}

static gboolean
note_gaps (const SearchBatch *batch, gpointer user_data)
{
  Gaps *gaps = user_data;

  for (gsize i = 0; i < batch->n_matches && batch->matches[i].start < gaps->offset; i++)
    {
      if (batch->matches[i].start >= gaps->farthest_end)
        gaps->last_gap = batch->matches[i].start;
      gaps->farthest_end = MAX (gaps->farthest_end, batch->matches[i].end);
    }
  return TRUE;
}

/* Whatever the list did before a place that no occurrence reaches across, it goes on from there. */
static gboolean
find_gap (const Place *place, guint64 offset, guint64 *gap, GError **error)
{
  for (guint64 distance = place->matcher->plan->needles.reach + FIRST_LOOK_BACK;; distance *= 4)
    {
      guint64 start = go_back (place, offset, distance);
      Gaps gaps = { offset, start, start };
      SearchPass pass = { .stop = offset, .func = note_gaps, .user_data = &gaps, .overlaps = TRUE };
      guint64 earliest;

      if (!scan_between (place, (SearchCursor){ start }, pass, error))
        return FALSE;
      *gap = gaps.farthest_end <= offset ? offset : gaps.last_gap;
      if (!retreat (place, *gap, &earliest, error))
        return FALSE;
      if (earliest >= start)
        return TRUE;

      /* A long run of what is dropped is crossed at once. */
      distance = MAX (distance, (offset - earliest) / 4 + FIRST_LOOK_BACK);
    }
}

/* The last line start before `offset`, or else the range's start. */
static guint64
find_line_start (const Place *place, guint64 offset)
{
  guint8 piece[FIRST_LOOK_BACK];

  while (offset - place->range.start > 1)
    {
      guint64 start = go_back (place, offset, sizeof piece);

      search_text_copy (place->text, start, offset - start, piece);
      for (gsize at = offset - start - 1; at > 0; at--)
        if (piece[at - 1] == '\n' || (piece[at - 1] == '\r' && piece[at] != '\n'))
          return start + at;
      offset = start + 1;
    }
  return place->range.start;
}

static gboolean
find_entry (const Place *place, guint64 offset, SearchCursor *cursor, GError **error)
{
  const SearchPlan *plan = place->matcher->plan;

  *cursor = (SearchCursor){ place->range.start };
  offset = MIN (offset, place->range.end);
  if (offset <= place->range.start)
    return TRUE;
  if (plan->choice.route == SEARCH_ROUTE_RULES)
    {
      if (search_runner_get_facts (plan->choice.runner)->stays_in_line)
        cursor->position = find_line_start (place, offset);
      return TRUE;
    }
  if (plan->options & SEARCH_OPTION_OVERLAP)
    return retreat (place, offset, &cursor->position, error);
  return find_gap (place, offset, &cursor->position, error);
}

gboolean
search_matcher_find_entry (SearchMatcher *self,
                           SearchText *text,
                           const SearchRange *range,
                           guint64 offset,
                           SearchCursor *cursor,
                           GCancellable *cancellable,
                           GError **error)
{
  Place place = { self, text, .cancellable = cancellable };

  return place_init (&place, range, offset, error) && find_entry (&place, offset, cursor, error);
}

static gboolean
keep_first_after (const SearchBatch *batch, gpointer user_data)
{
  Nearest *nearest = user_data;

  for (gsize i = 0; i < batch->n_matches && !nearest->found; i++)
    if (batch->matches[i].start >= nearest->offset)
      *nearest = (Nearest){ nearest->offset, TRUE, batch->matches[i] };
  return !nearest->found;
}

static gboolean
keep_last_before (const SearchBatch *batch, gpointer user_data)
{
  Nearest *nearest = user_data;
  gsize n = batch->n_matches;

  while (n > 0 && batch->matches[n - 1].start >= nearest->offset)
    n--;
  if (n > 0)
    *nearest = (Nearest){ nearest->offset, TRUE, batch->matches[n - 1] };
  return TRUE;
}

static gboolean
give_nearest (const Nearest *nearest, gboolean *found, SearchMatch *match)
{
  *found = nearest->found;
  *match = nearest->match;
  return TRUE;
}

/**
 * search_matcher_find_next:
 * @self: a matcher
 * @text: the text to search
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @offset: where to look from
 * @found: (out): whether there is such a match
 * @match: (out caller-allocates): the match
 * @cancellable: (nullable): stops the search from another thread
 * @error: return location for an error
 *
 * Finds the first match in the list that starts at or after @offset. It does not wrap round.
 *
 * A regular expression that may span lines has to scan from the start of the range for each call.
 * To step through its matches, use [method@Search.Matcher.scan] or a [class@Search.Context].
 *
 * Returns: `FALSE` with an error; finding nothing is not one
 */
gboolean
search_matcher_find_next (SearchMatcher *self,
                          SearchText *text,
                          const SearchRange *range,
                          guint64 offset,
                          gboolean *found,
                          SearchMatch *match,
                          GCancellable *cancellable,
                          GError **error)
{
  Place place = { self, text, .cancellable = cancellable };
  Nearest nearest = { offset };
  SearchPass pass = { .stop = SEARCH_UNBOUNDED, .func = keep_first_after, .user_data = &nearest };
  SearchCursor entry;

  g_return_val_if_fail (SEARCH_IS_MATCHER (self) && SEARCH_IS_TEXT (text), FALSE);
  g_return_val_if_fail (found != NULL && match != NULL, FALSE);

  return place_init (&place, range, offset, error) && find_entry (&place, offset, &entry, error) &&
         scan_between (&place, entry, pass, error) && give_nearest (&nearest, found, match);
}

/**
 * search_matcher_find_first:
 * @self: a matcher
 * @text: the text to search
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @found: (out): whether there is a match
 * @match: (out caller-allocates): the match
 * @cancellable: (nullable): stops the search from another thread
 * @error: return location for an error
 *
 * Finds the first match.
 *
 * Returns: `FALSE` with an error; finding nothing is not one
 */
gboolean
search_matcher_find_first (SearchMatcher *self,
                           SearchText *text,
                           const SearchRange *range,
                           gboolean *found,
                           SearchMatch *match,
                           GCancellable *cancellable,
                           GError **error)
{
  return search_matcher_find_next (self, text, range, 0, found, match, cancellable, error);
}

/**
 * search_matcher_find_previous:
 * @self: a matcher
 * @text: the text to search
 * @range: (nullable): the part to search, or `NULL` for all of it
 * @offset: where to look back from
 * @found: (out): whether there is such a match
 * @match: (out caller-allocates): the match
 * @cancellable: (nullable): stops the search from another thread
 * @error: return location for an error
 *
 * Finds the last match in the list that starts before @offset. It walks the same list as
 * [method@Search.Matcher.find_next], at a like cost, and does not wrap round.
 *
 * Returns: `FALSE` with an error; finding nothing is not one
 */
gboolean
search_matcher_find_previous (SearchMatcher *self,
                              SearchText *text,
                              const SearchRange *range,
                              guint64 offset,
                              gboolean *found,
                              SearchMatch *match,
                              GCancellable *cancellable,
                              GError **error)
{
  Place place = { self, text, .cancellable = cancellable };
  Nearest nearest = { offset };
  SearchPass pass = { .stop = offset, .func = keep_last_before, .user_data = &nearest };

  g_return_val_if_fail (SEARCH_IS_MATCHER (self) && SEARCH_IS_TEXT (text), FALSE);
  g_return_val_if_fail (found != NULL && match != NULL, FALSE);

  if (!place_init (&place, range, offset, error))
    return FALSE;

  for (guint64 distance = FIRST_LOOK_BACK; !nearest.found && pass.stop > place.range.start;
       distance *= 4)
    {
      SearchCursor entry;

      if (!find_entry (&place, go_back (&place, pass.stop, distance), &entry, error) ||
          !scan_between (&place, entry, pass, error))
        return FALSE;
      pass.stop = entry.position;
    }
  return give_nearest (&nearest, found, match);
}
