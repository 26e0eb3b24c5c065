/* What searching one file has come to so far, and when its output may be written. */
#pragma once

#include "tool-format.h"
#include "tool-query.h"
#include "tool-source.h"

/* One run of `find`. */
typedef struct
{
  ToolQuery query;
  ToolReading reading;
  ToolFormat format;

  SearchMatcher *matcher; /* Made when the first text is seen, before any thread starts. */
  gboolean has_shown_lines;
  GString *unwritten; /* The output of finished files. */
} ToolSearch;

typedef struct
{
  ToolSearch *search;
  ToolSource source;
  GString *label;
  GString *out;

  /* A file may be searched before its turn to write, unless that takes too much memory. */
  gboolean in_turn;
  gboolean postponed;

  guint64 count;
  gboolean binary;
  const char *guess;
  gboolean has_written;
  gboolean withheld; /* Lines were selected and, the file being binary, not printed. */
} ToolResult;

/* The most output that a file keeps while it waits for its turn. */
#define TOOL_MAX_WAITING_OUTPUT (128 << 10)

/* Whether a NUL in the text keeps its lines from being printed. */
static inline gboolean
tool_search_hides_binary (const ToolSearch *self)
{
  return tool_format_shows_text (&self->format) && !self->format.binary_as_text;
}

void tool_search_flush (ToolSearch *self);

/* Counts more selected lines or matches, whose output is in `out`; the text has been seen up to
 * `offset`. Returns whether there is reason to read on. */
gboolean tool_result_add (ToolResult *self, guint64 count, guint64 offset);

/* In the file's turn, writes what is left, and its count or name unless it `failed`. */
void tool_result_finish (ToolResult *self, gboolean failed);
