#include "config.h"

#include "libsearch/tool/common/tool-line-ends.h"
#include "libsearch/tool/common/tool-output.h"
#include "tool-report.h"

static inline const guint8 *
pointer_to (const ToolReport *self, guint64 offset)
{
  return self->batch->bytes + (offset - self->batch->offset);
}

static inline guint64
offset_of (const ToolReport *self, const guint8 *at)
{
  return self->batch->offset + (at - self->batch->bytes);
}

static inline const guint8 *
batch_end (const ToolReport *self)
{
  return self->batch->bytes + self->batch->length;
}

/* A line is ended by an LF, or by a CR that is seen to have none after it. */
static inline gboolean
ends_line (const ToolReport *self, const guint8 *at)
{
  return *at == '\n' || (at + 1 < batch_end (self) && at[1] != '\n');
}

/* Looking further back than `from` keeps to whole blocks. */
static inline const guint8 *
find_break_before (const ToolReport *self, const guint8 *from, const guint8 *at)
{
  const guint8 *found =
      tool_find_break_before (from - MIN (from - self->batch->bytes, TOOL_BLOCK_LENGTH), at);

  /* In a mapped file, the line end that was seen just before `from` may be overwritten. */
  return MAX (found, from);
}

static inline gboolean
shows_context (const ToolReport *self)
{
  return self->format->context && self->show != TOOL_SHOW_NOTHING;
}

static inline gboolean
is_own (const ToolReport *self, guint64 line_start)
{
  return line_start >= self->own.start && line_start < self->own.end;
}

static inline gboolean
is_finished (const ToolReport *self)
{
  gboolean needs_whole_line =
      self->show != TOOL_SHOW_LINE_COUNT && !tool_show_needs_one_line (self->show);

  return self->lines_left == 0 && self->after_left == 0 && !(self->selected && needs_whole_line);
}

/* The current line, up to `position`. */
static inline ToolLine
get_line (ToolReport *self)
{
  ToolLine line = {
    .length = self->position - self->line_start,
    .offset = self->base + self->line_start,
    .number = self->line_number,
    .is_context = !self->selected,
  };
  guint64 carried_end = self->line_start + self->carried->len;

  if (self->show != TOOL_SHOW_LINES)
    return line;
  if (self->carried->len == 0 && line.length > 0)
    line.bytes = pointer_to (self, self->line_start);
  else
    {
      if (self->position > carried_end)
        tool_append (self->carried, pointer_to (self, carried_end), self->position - carried_end);
      line.bytes = (const guint8 *) self->carried->str;
    }
  if (self->highlights != NULL)
    {
      line.highlights = (const SearchRange *) (gpointer) self->highlights->data;
      line.n_highlights = self->highlights->len;
    }
  return line;
}

static void
show_line (ToolReport *self, const ToolLine *line)
{
  if (self->show == TOOL_SHOW_LINES && is_own (self, line->offset - self->base))
    tool_format_line (self->format, self->out, self->label, line);
  self->shown_end = line->offset + line->length;
}

static void
free_kept_line (gpointer data)
{
  ToolLine *line = data;

  g_free ((gpointer) line->bytes);
  g_free ((gpointer) line->highlights);
  g_free (line);
}

static void
keep_as_context (ToolReport *self, const ToolLine *line)
{
  ToolLine *kept = g_memdup2 (line, sizeof *line);

  kept->bytes = g_memdup2 (line->bytes, line->length);
  kept->highlights = g_memdup2 (line->highlights, line->n_highlights * sizeof (SearchRange));
  g_queue_push_tail (&self->before, kept);
  if (self->before.length > self->format->before)
    free_kept_line (g_queue_pop_head (&self->before));
}

static void
show_context_before (ToolReport *self)
{
  ToolLine *line = g_queue_peek_head (&self->before);
  guint64 start = line != NULL ? line->offset : self->base + self->line_start;

  if (start != self->shown_end && is_own (self, start - self->base))
    tool_format_group_separator (self->format, self->out);
  while ((line = g_queue_pop_head (&self->before)) != NULL)
    {
      show_line (self, line);
      free_kept_line (line);
    }
}

static inline void
select_line (ToolReport *self)
{
  gboolean counts = is_own (self, self->line_start);

  if (self->lines_left == 0 || (!counts && !shows_context (self)))
    return;
  self->lines_left--;
  self->selected = TRUE;
  self->count += counts && self->show != TOOL_SHOW_MATCH_COUNT;
  if (shows_context (self))
    {
      show_context_before (self);
      self->after_left = self->format->after;
    }
}

static inline void
note_line_matches (ToolReport *self)
{
  if (!self->matched && !self->format->invert)
    select_line (self);
  self->matched = TRUE;
}

static inline void
start_line (ToolReport *self)
{
  self->line_start = self->position;
  self->matched = self->selected = FALSE;
  self->carried->len = 0;

  /* Only the last highlight can reach into this line. */
  if (self->highlights != NULL && self->highlights->len > 0)
    g_array_remove_range (self->highlights, 0,
                          self->highlights->len - (self->covered > self->position));
}

/* Ends the current line at `position`. */
static inline void
end_line (ToolReport *self)
{
  if (self->format->invert && !self->matched)
    select_line (self);

  if (self->show == TOOL_SHOW_LINES || shows_context (self))
    {
      ToolLine line = get_line (self);

      if (self->selected || self->after_left > 0)
        {
          self->after_left -= !self->selected;
          show_line (self, &line);
        }
      else if (self->format->before > 0)
        keep_as_context (self, &line);
    }
  self->line_number++;
  start_line (self);
}

/* Passes over the lines before `target` that will be neither selected nor context. */
static inline void
skip_lines (ToolReport *self, guint64 target)
{
  const guint8 *from = pointer_to (self, self->position);
  const guint8 *to = pointer_to (self, target);

  for (guint64 n_ends = 0; (to = find_break_before (self, from, to)) > from; to--)
    if (ends_line (self, to - 1) && n_ends++ == self->format->before)
      {
        if (self->format->numbers)
          self->line_number += search_count_line_ends (from, to - from);
        if (self->before.length > 0)
          g_queue_clear_full (&self->before, free_kept_line);
        self->position = offset_of (self, to);
        start_line (self);
        break;
      }
}

/* Goes on to the next line, or to `target` if that comes first. */
static inline void
step_line (ToolReport *self, guint64 target)
{
  const guint8 *stop = pointer_to (self, target);
  /* Looking past the target keeps to whole blocks. */
  const guint8 *limit = stop + MIN (batch_end (self) - stop, TOOL_BLOCK_LENGTH);
  const guint8 *at = tool_find_break (pointer_to (self, self->position), limit);

  if (at < stop && !ends_line (self, at))
    at++;
  self->position = at < stop ? offset_of (self, at + 1) : target;
  if (at < stop)
    end_line (self);
}

static inline void
advance (ToolReport *self, guint64 target)
{
  gboolean skipped = FALSE;

  while (self->position < target && !is_finished (self))
    {
      if (self->covered > self->line_start)
        note_line_matches (self);
      if (!skipped && !self->matched && !self->format->invert && self->after_left == 0)
        {
          skip_lines (self, target);
          skipped = TRUE;
          if (self->format->before == 0)
            self->position = target;
        }
      else
        step_line (self, target);
    }
}

/* A character that the last count cut in two was counted there as stray bytes. */
static gsize
count_surplus_at_seam (const ToolReport *self, const guint8 *bytes, gsize length)
{
  const gsize reach = sizeof self->last_bytes;
  guint8 seam[2 * sizeof self->last_bytes];

  length = MIN (length, reach);
  memcpy (seam, self->last_bytes, reach);
  memcpy (seam + reach, bytes, length);
  return search_count_chars (seam, reach) + search_count_chars (bytes, length) -
         search_count_chars (seam, reach + length);
}

static void
count_columns (ToolReport *self)
{
  if (self->column_at <= self->line_start)
    {
      self->column_at = self->line_start;
      self->column = 0;
      memset (self->last_bytes, 0, sizeof self->last_bytes);
    }
  if (self->column_at == self->position)
    return;

  const guint8 *bytes = pointer_to (self, self->column_at);
  gsize length = self->position - self->column_at;
  gsize n_new = MIN (length, sizeof self->last_bytes);
  gsize n_old = sizeof self->last_bytes - n_new;

  self->column += search_count_chars (bytes, length);
  if ((bytes[0] & 0xC0) == 0x80)
    self->column -= count_surplus_at_seam (self, bytes, length);
  memmove (self->last_bytes, self->last_bytes + n_new, n_old);
  memcpy (self->last_bytes + n_old, bytes + length - n_new, n_new);
  self->column_at = self->position;
}

static void
add_highlight (ToolReport *self, const SearchMatch *match)
{
  SearchRange range = { self->base + match->start, self->base + match->end };
  GArray *ranges = self->highlights;

  if (ranges->len > 0 && match->start < self->covered && !self->format->line_per_match)
    g_array_index (ranges, SearchRange, ranges->len - 1).end =
        self->base + MAX (self->covered, match->end);
  else
    g_array_append_val (ranges, range);
}

static void
show_match (ToolReport *self, const SearchMatch *match)
{
  SearchRange range = { self->base + match->start, self->base + match->end };
  ToolLine text = {
    .bytes = pointer_to (self, match->start),
    .length = MIN (match->end, offset_of (self, batch_end (self))) - match->start,
    .offset = range.start,
    .number = self->line_number,
    .highlights = &range,
    .n_highlights = 1,
    .column = match->start - self->line_start + 1,
  };

  if (self->show == TOOL_SHOW_JSON)
    {
      count_columns (self);
      tool_format_json (self->format, self->out, self->label, match, &text, self->column + 1);
    }
  else if (text.length > 0 && is_own (self, self->line_start))
    tool_format_line (self->format, self->out, self->label, &text);
}

static inline void
take_match (ToolReport *self, const SearchMatch *match)
{
  note_line_matches (self);
  /* After -m is used up, a line that matches is only context. */
  if (self->highlights != NULL && (self->selected || self->format->invert))
    add_highlight (self, match);
  self->covered = MAX (self->covered, match->end);

  if (self->selected && self->show == TOOL_SHOW_MATCH_COUNT)
    self->count++;
  else if (self->selected && (self->show == TOOL_SHOW_MATCHES || self->show == TOOL_SHOW_JSON))
    show_match (self, match);
}

static inline gboolean
can_take_whole_lines (const ToolReport *self)
{
  return (self->show == TOOL_SHOW_LINES || self->show == TOOL_SHOW_LINE_COUNT) &&
         !self->format->invert && !self->format->context && self->highlights == NULL &&
         self->format->max_lines == G_MAXUINT64 && !self->matched &&
         self->covered <= self->line_start && self->line_start >= self->batch->offset;
}

static inline void
show_whole_line (ToolReport *self, const guint8 *from, const guint8 *match, const guint8 *end)
{
  const guint8 *start = find_break_before (self, from, match);

  if (self->format->numbers)
    self->line_number += search_count_line_ends (from, start - from);
  tool_format_line (
      self->format, self->out, self->label,
      &(ToolLine){ start, end - start, self->base + offset_of (self, start), self->line_number++ });
}

/* A short cut for the usual case: lines that lie in one batch, hold their matches whole, and are
 * only counted or printed plain. Returns the first match that it leaves to take_match(). */
static const SearchMatch *
take_whole_lines (ToolReport *self, const SearchMatch *match, const SearchMatch *matches_end)
{
  const guint8 *from = pointer_to (self, self->line_start);
  const guint8 *stop = pointer_to (self, self->batch->done);
  const SearchMatch *first = match;

  while (match < matches_end)
    {
      const guint8 *at = pointer_to (self, match->start);
      const guint8 *end = tool_pass_break (tool_find_break (at, stop), stop);
      guint64 end_offset = offset_of (self, end);
      const SearchMatch *next = match;

      while (next < matches_end && next->start < end_offset && next->end <= end_offset)
        next++;
      if (end == stop || *at == '\n' || (next < matches_end && next->start < end_offset))
        break;
      if (self->show == TOOL_SHOW_LINES)
        show_whole_line (self, from, at, end);
      self->count++;
      from = end;
      match = next;
    }

  if (match > first)
    {
      self->position = offset_of (self, from);
      start_line (self);
    }
  return match;
}

static void
take_matches (ToolReport *self, const SearchMatch *match, const SearchMatch *end)
{
  while (match < end)
    {
      const SearchMatch *first = match;

      advance (self, match->start);
      if (is_finished (self))
        return;
      if (can_take_whole_lines (self))
        match = take_whole_lines (self, match, end);
      if (match == first)
        take_match (self, match++);
    }
}

/* Keeps what the next batch will need of this one. */
static void
leave_batch (ToolReport *self)
{
  guint64 carried_end = self->line_start + self->carried->len;

  if (self->position > self->line_start && self->position > self->batch->offset)
    self->after_cr = *pointer_to (self, self->position - 1) == '\r';
  if (self->show == TOOL_SHOW_LINES && self->position > carried_end)
    tool_append (self->carried, pointer_to (self, carried_end), self->position - carried_end);
  if (self->show == TOOL_SHOW_JSON)
    count_columns (self);
}

static void
settle_cr (ToolReport *self)
{
  const guint8 *next = pointer_to (self, self->position);

  if (next == batch_end (self) && self->batch->n_matches == 0)
    return;
  self->after_cr = FALSE;
  if (next == batch_end (self) || *next != '\n')
    end_line (self);
}

gboolean
tool_report_feed (ToolReport *self, const SearchBatch *batch)
{
  /* An empty text may hold an empty match, but it has no line to select. */
  if (batch->offset + batch->length == 0 && self->show != TOOL_SHOW_JSON)
    return TRUE;

  self->batch = batch;
  if (self->after_cr)
    settle_cr (self);
  if (batch->n_matches > 0)
    take_matches (self, batch->matches, batch->matches + batch->n_matches);
  advance (self, batch->done);
  if (is_finished (self))
    return FALSE;
  leave_batch (self);
  return TRUE;
}

void
tool_report_finish (ToolReport *self)
{
  if (!is_finished (self) && (self->position > self->line_start || self->selected))
    end_line (self);
}

void
tool_report_mute (ToolReport *self)
{
  if (self->show == TOOL_SHOW_NOTHING)
    return;
  /* A line that is selected and not yet ended now goes unprinted, so it counts anew. */
  self->selected &= is_own (self, self->line_start);
  self->count += self->selected;
  self->show = TOOL_SHOW_NOTHING;
  self->lines_left = self->selected ? 0 : MIN (self->lines_left, 1);
  self->after_left = 0;
  g_clear_pointer (&self->highlights, g_array_unref);
}

void
tool_report_init (ToolReport *self,
                  const ToolFormat *format,
                  const GString *label,
                  const SearchPart *part)
{
  gboolean places_matches =
      format->color || format->only_highlights || format->line_per_match || format->max_columns > 0;

  *self = (ToolReport){
    .format = format,
    .show = format->show,
    .label = label,
    .out = part->output,
    .base = part->offset,
    .own = part->own,
    .lines_left =
        tool_show_needs_one_line (format->show) ? MIN (format->max_lines, 1) : format->max_lines,
    .line_number = part->n_lines + 1,
    .carried = g_string_new (NULL),
    .shown_end = G_MAXUINT64,
  };
  if (places_matches && format->show == TOOL_SHOW_LINES)
    self->highlights = g_array_new (FALSE, FALSE, sizeof (SearchRange));
}

void
tool_report_clear (ToolReport *self)
{
  if (self->carried != NULL)
    g_string_free (g_steal_pointer (&self->carried), TRUE);
  g_clear_pointer (&self->highlights, g_array_unref);
  g_queue_clear_full (&self->before, free_kept_line);
}
