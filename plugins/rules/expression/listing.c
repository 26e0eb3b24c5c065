#include "listing.h"

void
listing_init (Listing *self, const Syntax *syntax, SearchRuleScan *scan)
{
  *self = (Listing){
    .syntax = syntax,
    .scan = scan,
    .position = scan->from,
    .after_match = scan->after_match,
    .stop = scan->to + (scan->is_last && scan->to == scan->limit),
    .groups = g_new (gsize, 2 * syntax->group_names->len),
  };
}

void
listing_finish (Listing *self)
{
  self->scan->resume = MIN (self->position, self->scan->limit);
  g_free (self->groups);
}

static gboolean
may_be_empty_at (const Listing *self, gsize offset)
{
  const SearchRuleScan *scan = self->scan;

  if (offset == self->position && self->after_match)
    return FALSE;
  if (offset == scan->length)
    return offset == 0 || !is_line_end (scan->bytes[offset - 1]);
  return !is_inside_crlf (scan, offset);
}

/* The first group of that name that took part in the match, or 0. */
static guint
find_named_group (const Expression *expression, const char *name, const gsize *offsets)
{
  for (guint i = 0; expression->names != NULL && i < expression->names->len; i++)
    {
      const GroupName *group = &g_array_index (expression->names, GroupName, i);

      if (offsets[2 * group->number] != SEARCH_GROUP_UNSET && g_str_equal (group->name, name))
        return group->number;
    }
  return 0;
}

static const gsize *
copy_groups (Listing *self, const Expression *expression, const gsize *offsets)
{
  const GPtrArray *names = self->syntax->group_names;

  if (names->len == expression->n_groups)
    return offsets + 2;
  for (guint i = 0; i < names->len; i++)
    {
      guint number = i < self->syntax->n_numbered_groups
                         ? i + 1
                         : find_named_group (expression, names->pdata[i], offsets);
      gboolean exists = number > 0 && number <= expression->n_groups;

      self->groups[2 * i] = exists ? offsets[2 * number] : SEARCH_GROUP_UNSET;
      self->groups[2 * i + 1] = exists ? offsets[2 * number + 1] : SEARCH_GROUP_UNSET;
    }
  return self->groups;
}

void
listing_take (Listing *self, guint pattern, const gsize *offsets, gboolean has_groups)
{
  gsize end = offsets[1];

  /* With \K it can be empty after a line end that may prove to be the last. */
  if (offsets[0] == self->scan->length && !self->scan->ends_text)
    {
      self->is_stopped = TRUE;
      return;
    }
  if (offsets[0] < end || may_be_empty_at (self, end))
    self->is_stopped |= !self->scan->report (
        self->scan, offsets[0], end, pattern, 0,
        has_groups ? copy_groups (self, &self->syntax->expressions[pattern], offsets) : NULL);
  self->after_match = end > self->position;
  self->position = self->after_match ? end : skip_character (self->scan, end);
}
