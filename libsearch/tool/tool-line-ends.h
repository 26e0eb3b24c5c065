/* Finding the CR or LF nearest to a match. Lines are short, so this is inline: two calls of
 * memchr() would cost more than the search did. */
#pragma once

#include <glib.h>

typedef guint8 ToolBlock __attribute__ ((vector_size (16), aligned (1), may_alias));
typedef guint64 ToolMarks __attribute__ ((vector_size (16)));

static inline gboolean
tool_is_break (guint8 byte)
{
  return byte == '\n' || byte == '\r';
}

/* Two words, with a byte of ones for each CR or LF; the first byte is the lowest. */
static inline ToolMarks
tool_mark_breaks (const guint8 *at)
{
  ToolBlock block = *(const ToolBlock *) at;
  ToolMarks marks = (ToolMarks) ((block == '\n') | (block == '\r'));

  return (ToolMarks){ GUINT64_FROM_LE (marks[0]), GUINT64_FROM_LE (marks[1]) };
}

/* The first CR or LF, or `end`. */
static inline const guint8 *
tool_find_break (const guint8 *at, const guint8 *end)
{
  for (; end - at >= 16; at += 16)
    {
      ToolMarks marks = tool_mark_breaks (at);

      if (marks[0] | marks[1])
        return at + (marks[0] ? __builtin_ctzll (marks[0]) : 64 + __builtin_ctzll (marks[1])) / 8;
    }
  while (at < end && !tool_is_break (*at))
    at++;
  return at;
}

/* Just past the last CR or LF before `at`, or `start`. */
static inline const guint8 *
tool_find_break_before (const guint8 *start, const guint8 *at)
{
  for (; at - start >= 16; at -= 16)
    {
      ToolMarks marks = tool_mark_breaks (at - 16);

      if (marks[0] | marks[1])
        return at - (marks[1] ? __builtin_clzll (marks[1]) : 64 + __builtin_clzll (marks[0])) / 8;
    }
  while (at > start && !tool_is_break (at[-1]))
    at--;
  return at;
}

/* The length of a line without its line end. */
static inline gsize
tool_chomp (const guint8 *line, gsize length)
{
  if (length > 0 && line[length - 1] == '\n')
    length--;
  return length > 0 && line[length - 1] == '\r' ? length - 1 : length;
}
