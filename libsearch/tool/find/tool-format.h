/* How what was found looks: grep's lines and colours, and JSON. */
#pragma once

#include <libsearch/libsearch.h>

typedef enum
{
  TOOL_SHOW_LINES,
  TOOL_SHOW_MATCHES,
  TOOL_SHOW_JSON,
  TOOL_SHOW_LINE_COUNT,
  TOOL_SHOW_MATCH_COUNT,
  TOOL_SHOW_NAME,
  TOOL_SHOW_NAME_IF_NONE,
  TOOL_SHOW_NOTHING,
} ToolShow;

typedef enum
{
  TOOL_NAMES_IF_MANY,
  TOOL_NAMES_ALWAYS,
  TOOL_NAMES_NEVER,
} ToolNames;

typedef struct
{
  ToolShow show;
  gboolean invert;
  guint64 max_lines;
  gboolean context; /* Even of no lines: groups are then set apart. */
  guint64 before;
  guint64 after;

  gboolean only_highlights; /* With -o -v, grep prints the matches in lines of context. */
  gboolean line_per_match;  /* --vimgrep. */
  guint64 max_columns;      /* 0 for no limit. */
  ToolNames names;
  gboolean ends_names_with_nul;
  gboolean numbers;
  gboolean offsets;
  gboolean edits;
  gboolean color;
  gboolean binary_as_text;
} ToolFormat;

/* A line, or with -o a match. */
typedef struct
{
  const guint8 *bytes;
  gsize length; /* With its line end, if it has one. */
  guint64 offset;
  guint64 number;
  gboolean is_context;
  const SearchRange *
      highlights; /* In order, as offsets in the whole text. They overlap only with a line for each. */
  gsize n_highlights;
  guint64 column; /* Of a match that stands for its line, in bytes from 1. */
} ToolLine;

/* Whether the text's own lines are printed, so that it matters if it is binary. */
static inline gboolean
tool_format_shows_text (const ToolFormat *self)
{
  return self->show == TOOL_SHOW_LINES || self->show == TOOL_SHOW_MATCHES;
}

/* Whether it matters only if a file has a selected line. */
static inline gboolean
tool_show_needs_one_line (ToolShow show)
{
  return show == TOOL_SHOW_NAME || show == TOOL_SHOW_NAME_IF_NONE || show == TOOL_SHOW_NOTHING;
}

/* A file's name as it is printed with each line or match; empty if it is not. */
GString *tool_format_label (const ToolFormat *self, const char *name, gboolean with_name);

void
tool_format_line (const ToolFormat *self, GString *out, const GString *label, const ToolLine *line);
void tool_format_group_separator (const ToolFormat *self, GString *out);
void tool_format_json (const ToolFormat *self,
                       GString *out,
                       const GString *label,
                       const SearchMatch *match,
                       const ToolLine *text,
                       guint64 column);

/* What is printed once a file is finished, if anything: its count or its name. */
gboolean tool_format_has_summary (const ToolFormat *self, guint64 count);
void
tool_format_summary (const ToolFormat *self, GString *out, const GString *label, guint64 count);
