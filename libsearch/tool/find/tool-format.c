#include "config.h"

#include "libsearch/tool/common/tool-line-ends.h"
#include "libsearch/tool/common/tool-output.h"
#include "tool-format.h"

/* GNU grep's colours. */
#define COLOR(code) "\033[" code "m\033[K"
#define COLOR_MATCH COLOR ("01;31")
#define COLOR_NAME COLOR ("35")
#define COLOR_NUMBER COLOR ("32")
#define COLOR_SEPARATOR COLOR ("36")
#define COLOR_END COLOR ("")

#define MAX_DIGITS 20

#define CUT_MARK "[…]"

static inline void
append_color (const ToolFormat *self, GString *out, const char *color)
{
  if (G_UNLIKELY (self->color))
    tool_append (out, color, strlen (color));
}

/* Two digits a division, and a copy of fixed length: with -n this runs for every line. */
static inline void
append_number (GString *out, guint64 number)
{
  char digits[2 * MAX_DIGITS];
  char *first = digits + MAX_DIGITS;

  do
    {
      guint pair = number % 100;

      *--first = (char) ('0' + pair % 10);
      *--first = (char) ('0' + pair / 10);
      number /= 100;
    }
  while (number > 0);
  first += *first == '0';
  memcpy (tool_reserve (out, MAX_DIGITS), first, MAX_DIGITS);
  out->len += digits + MAX_DIGITS - first;
}

static inline void
append_separator (const ToolFormat *self, GString *out, char separator)
{
  append_color (self, out, COLOR_SEPARATOR);
  tool_append (out, &separator, 1);
  append_color (self, out, COLOR_END);
}

static inline void
append_number_field (const ToolFormat *self, GString *out, guint64 number, char separator)
{
  append_color (self, out, COLOR_NUMBER);
  append_number (out, number);
  append_color (self, out, COLOR_END);
  append_separator (self, out, separator);
}

static inline void
append_label_field (const ToolFormat *self, GString *out, const GString *label, char separator)
{
  if (label->len > 0)
    {
      tool_append (out, label->str, label->len);
      if (G_UNLIKELY (self->ends_names_with_nul))
        tool_append (out, "", 1);
      else
        append_separator (self, out, separator);
    }
}

static inline void
append_text (GString *out, const guint8 *bytes, gsize length)
{
  if (tool_output_is_terminal ())
    tool_append_safe (out, bytes, length);
  else
    tool_append (out, bytes, length);
}

/* Appends part of the line, and returns how far it got. */
static gsize
append_highlights (const ToolFormat *self, GString *out, const ToolLine *line, SearchRange part)
{
  SearchRange whole = { line->offset + part.start, line->offset + part.end };
  gsize done = part.start;

  for (gsize i = 0; i < line->n_highlights; i++)
    {
      gsize start = CLAMP (line->highlights[i].start, whole.start, whole.end) - line->offset;
      gsize end = CLAMP (line->highlights[i].end, whole.start, whole.end) - line->offset;

      if (start == end)
        continue;
      append_text (out, line->bytes + done, start - done);
      append_color (self, out, COLOR_MATCH);
      append_text (out, line->bytes + start, end - start);
      append_color (self, out, COLOR_END);
      done = end;
    }
  return done;
}

/* Moves by up to `n` characters towards `limit`, and returns how many it could not. */
static guint64
move_by_characters (const guint8 *bytes, guint64 *at, guint64 limit, guint64 n)
{
  const guint longest = 4;
  int step = limit > *at ? 1 : -1;

  for (; n > 0 && *at != limit; n--)
    {
      *at += step;
      for (guint i = 1; i < longest && *at != limit && (bytes[*at] & 0xC0) == 0x80; i++)
        *at += step;
    }
  return n;
}

/* As many characters as are allowed, with the line's first match in the middle of them. */
static SearchRange
choose_excerpt (const ToolFormat *self, const ToolLine *line, gsize length)
{
  SearchRange match = { 0 };
  SearchRange part;
  guint64 left;

  if (line->n_highlights > 0)
    {
      match.start =
          CLAMP (line->highlights->start, line->offset, line->offset + length) - line->offset;
      match.end = CLAMP (line->highlights->end, line->offset, line->offset + length) - line->offset;
    }
  part = (SearchRange){ match.start, match.start };
  left = move_by_characters (line->bytes, &part.end, match.end, self->max_columns);
  left = left - left / 2 + move_by_characters (line->bytes, &part.start, 0, left / 2);
  left = move_by_characters (line->bytes, &part.end, length, left);
  move_by_characters (line->bytes, &part.start, 0, left);
  return part;
}

static void
append_excerpt (const ToolFormat *self, GString *out, const ToolLine *line, gsize length)
{
  SearchRange part = { 0, length };
  gsize done;

  if (self->max_columns > 0 && length > self->max_columns)
    part = choose_excerpt (self, line, length);
  if (part.start > 0)
    tool_append_literal (out, CUT_MARK);
  done = self->color ? append_highlights (self, out, line, part) : part.start;
  append_text (out, line->bytes + done, part.end - done);
  if (part.end < length)
    tool_append_literal (out, CUT_MARK);
}

GString *
tool_format_label (const ToolFormat *self, const char *name, gboolean with_name)
{
  GString *label = g_string_new (NULL);

  if (self->show == TOOL_SHOW_JSON)
    tool_append_json (label, name, strlen (name));
  else if (with_name || self->show == TOOL_SHOW_NAME || self->show == TOOL_SHOW_NAME_IF_NONE)
    {
      append_color (self, label, COLOR_NAME);
      tool_append_text (label, name, strlen (name));
      append_color (self, label, COLOR_END);
    }
  return label;
}

static inline void
append_line (const ToolFormat *self, GString *out, const GString *label, const ToolLine *line)
{
  char separator = line->is_context ? '-' : ':';
  gsize length =
      self->show == TOOL_SHOW_LINES ? tool_chomp (line->bytes, line->length) : line->length;

  append_label_field (self, out, label, separator);
  if (self->numbers)
    append_number_field (self, out, line->number, separator);
  if (G_UNLIKELY (self->line_per_match))
    append_number_field (self, out, line->column, separator);
  if (self->offsets)
    append_number_field (self, out, line->offset, separator);
  if (G_UNLIKELY (self->color || self->max_columns > 0))
    append_excerpt (self, out, line, length);
  else
    append_text (out, line->bytes, length);

  /* CRLF stays, as in grep. A lone CR would run the lines together for their reader. */
  if (line->length - length == 2 && !tool_output_is_terminal () && !self->line_per_match)
    tool_append_literal (out, "\r");
  tool_append_literal (out, "\n");
}

/* A match that began on an earlier line has been given there. */
static void
append_line_per_match (const ToolFormat *self, GString *out, const GString *label, ToolLine line)
{
  const SearchRange *match = line.highlights;
  const SearchRange *end = match + line.n_highlights;

  for (line.n_highlights = 1; match < end; match++)
    if (match->start >= line.offset)
      {
        line.highlights = match;
        line.column = match->start - line.offset + 1;
        append_line (self, out, label, &line);
      }
}

void
tool_format_line (const ToolFormat *self, GString *out, const GString *label, const ToolLine *line)
{
  if (G_UNLIKELY (self->line_per_match) && self->show == TOOL_SHOW_LINES)
    {
      append_line_per_match (self, out, label, *line);
      return;
    }
  if (G_LIKELY (!self->only_highlights))
    {
      append_line (self, out, label, line);
      return;
    }

  for (gsize i = 0; i < line->n_highlights; i++)
    {
      guint64 start = MAX (line->highlights[i].start, line->offset);
      guint64 end = MIN (line->highlights[i].end, line->offset + line->length);
      ToolLine part = { line->bytes + (start - line->offset),
                        end - start,
                        start,
                        line->number,
                        line->is_context,
                        &line->highlights[i],
                        1 };

      if (start < end)
        append_line (self, out, label, &part);
    }
}

void
tool_format_group_separator (const ToolFormat *self, GString *out)
{
  append_color (self, out, COLOR_SEPARATOR);
  tool_append_literal (out, "--");
  append_color (self, out, COLOR_END);
  tool_append_literal (out, "\n");
}

void
tool_format_json (const ToolFormat *self,
                  GString *out,
                  const GString *label,
                  const SearchMatch *match,
                  const ToolLine *text,
                  guint64 column)
{
  tool_append_literal (out, "{\"file\":");
  tool_append (out, label->str, label->len);
  tool_append_literal (out, ",\"start\":");
  append_number (out, text->offset);
  tool_append_literal (out, ",\"end\":");
  append_number (out, text->offset + (match->end - match->start));
  tool_append_literal (out, ",\"line\":");
  append_number (out, text->number);
  tool_append_literal (out, ",\"column\":");
  append_number (out, column);
  tool_append_literal (out, ",\"pattern\":");
  append_number (out, match->pattern);
  tool_append_literal (out, ",\"text\":");
  tool_append_json (out, text->bytes, text->length);
  if (self->edits)
    {
      tool_append_literal (out, ",\"edits\":");
      append_number (out, match->edits);
    }
  tool_append_literal (out, "}\n");
}

gboolean
tool_format_has_summary (const ToolFormat *self, guint64 count)
{
  return self->show == TOOL_SHOW_LINE_COUNT || self->show == TOOL_SHOW_MATCH_COUNT ||
         self->show == (count > 0 ? TOOL_SHOW_NAME : TOOL_SHOW_NAME_IF_NONE);
}

void
tool_format_summary (const ToolFormat *self, GString *out, const GString *label, guint64 count)
{
  if (self->show == TOOL_SHOW_LINE_COUNT || self->show == TOOL_SHOW_MATCH_COUNT)
    {
      append_label_field (self, out, label, ':');
      append_number (out, count);
      tool_append_literal (out, "\n");
    }
  else
    {
      tool_append (out, label->str, label->len);
      tool_append (out, self->ends_names_with_nul ? "" : "\n", 1);
    }
}
