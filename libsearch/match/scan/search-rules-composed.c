/* Runs a plugin with its own rules over a composed copy of its window. */

#include "libsearch/match/fold/search-composed-private.h"
#include "libsearch/match/fold/search-cut-private.h"
#include "search-pass-private.h"

typedef struct
{
  SearchRuleScan inner;
  SearchRuleScan *outer;
  SearchSpan text;
  SearchComposed composed;
  gboolean whole_word;
  gboolean whole_line;
  gsize *groups;
  gsize n_groups;
} Adapter;

/* Accents dropped just after the limit do not carry an offset past it. */
static gboolean
map_back (const Adapter *self, gsize offset, gsize *original)
{
  gboolean is_exact = search_composed_map_back (&self->composed, offset, original);

  if (offset <= self->inner.limit)
    *original = MIN (*original, self->outer->limit);
  return is_exact;
}

/* The copy does not show what is dropped at an offset, and a match ends before most of that. */
static gboolean
map_edge (const Adapter *self, gsize offset, gboolean is_end, gsize *original)
{
  const SearchRuleScan *outer = self->outer;
  SearchSpan text = { self->text.start, outer->bytes + outer->limit };
  gboolean is_exact = map_back (self, offset, original);

  if (is_end && *original <= outer->limit && search_folding_is_loose (self->composed.folding))
    *original = search_find_match_end (self->composed.folding, text, outer->bytes + *original) -
                outer->bytes;
  return is_exact;
}

static gboolean
report (SearchRuleScan *scan,
        gsize start,
        gsize end,
        guint32 pattern,
        guint32 edits,
        const gsize *groups)
{
  Adapter *self = (Adapter *) scan;

  map_edge (self, start, FALSE, &start);
  map_edge (self, end, TRUE, &end);
  end = MAX (start, end);
  for (gsize i = 0; groups != NULL && i < 2 * self->n_groups; i++)
    if ((self->groups[i] = groups[i]) != SEARCH_GROUP_UNSET)
      map_back (self, groups[i], &self->groups[i]);
  return self->outer->report (self->outer, start, end, pattern, edits,
                              groups != NULL ? self->groups : NULL);
}

/* The plugin is always asked for whole words, which keeps its matches from splitting a letter. */
static gboolean
is_word_edge (SearchRuleScan *scan, gsize offset, gboolean is_end)
{
  Adapter *self = (Adapter *) scan;
  SearchRuleScan *outer = self->outer;

  if (offset > scan->length || !map_edge (self, offset, is_end, &offset) ||
      !search_is_cut (self->composed.folding, self->text, outer->bytes + offset))
    return FALSE;
  if (self->whole_word && !self->whole_line && search_folding_is_loose (self->composed.folding))
    return search_is_visible_word_edge (self->text, outer->bytes + offset, is_end);
  return !self->whole_word || outer->is_word_edge (outer, offset, is_end);
}

static gboolean
is_cancelled (SearchRuleScan *scan)
{
  SearchRuleScan *outer = ((Adapter *) scan)->outer;

  return outer->is_cancelled (outer);
}

/* Leaves out the last letter, since more of its marks may follow. */
static gsize
find_settled_length (const SearchRuleScan *scan, SearchFolding folding)
{
  const guint8 *from = scan->bytes + scan->from;
  const guint8 *at = scan->bytes + scan->length;
  gunichar character;

  if (scan->ends_text || at == from || at[-1] == '\n' || at[-1] == '\r')
    return scan->length;
  do
    at -= search_utf8_decode_before (from, at, &character);
  while (at > from && (search_folding_joins (folding, character) ||
                       search_character_has (character, SEARCH_TRAIT_ACCENT)));
  return at - scan->bytes + (character == '\n' || character == '\r');
}

static void
compose_window (Adapter *self)
{
  const SearchRuleScan *outer = self->outer;
  const guint8 *bytes = outer->bytes;
  gsize length = find_settled_length (outer, self->composed.folding);
  gsize limit = MIN (outer->limit, length);
  gsize to = MIN (outer->to, limit);
  SearchRuleScan *inner = &self->inner;

  while (to < limit && !search_is_cut (self->composed.folding, self->text, bytes + to))
    to++;

  inner->from = search_composed_append (&self->composed, self->text, bytes, bytes + outer->from);
  inner->to = search_composed_append (&self->composed, self->text, bytes + outer->from, bytes + to);
  inner->limit = search_composed_append (&self->composed, self->text, bytes + to, bytes + limit);
  inner->length =
      search_composed_append (&self->composed, self->text, bytes + limit, bytes + length);
  inner->bytes = (const guint8 *) self->composed.bytes->str;
  inner->resume = inner->from;
  inner->is_last = outer->is_last && limit == outer->limit;
}

gboolean
search_run_rules_composed (const SearchPlan *plan,
                           SearchSpan text,
                           SearchRuleScan *scan,
                           GError **error)
{
  Adapter self = { *scan, scan, text, .whole_word = plan->options & SEARCH_OPTION_WHOLE_WORD,
                   .whole_line = plan->options & SEARCH_OPTION_WHOLE_LINE };
  gboolean succeeded;

  self.n_groups = search_runner_get_facts (plan->choice.runner)->n_groups;
  self.groups = g_new (gsize, 2 * self.n_groups);
  self.inner.report = report;
  self.inner.is_word_edge = is_word_edge;
  self.inner.is_cancelled = is_cancelled;
  search_composed_init (&self.composed, plan->rule_folding);
  compose_window (&self);
  succeeded = search_runner_run_rules (plan->choice.runner, &self.inner, error);
  map_back (&self, self.inner.resume, &scan->resume);
  search_composed_clear (&self.composed);
  g_free (self.groups);
  return succeeded;
}
