/* Turns batches of matches into lines, counts or JSON. It keeps no text unless lines are printed,
 * and visits only the lines that it must. */
#pragma once

#include "tool-format.h"

typedef struct
{
  guint64 count; /* Of selected lines, or with --count-matches of matches. It may be reset. */

  /*< private >*/
  const ToolFormat *format;
  ToolShow show;
  const GString *label;
  GString *out;
  guint64 base;    /* Where the batches' offset 0 is. The offsets below are the batches'. */
  SearchRange own; /* Lines that start outside this only decide what is context. */
  guint64 lines_left;

  const SearchBatch *batch;
  guint64 position;
  gboolean after_cr; /* The last batch ended in a CR, which an LF may yet follow. */
  guint64 covered;   /* The furthest end of a match. */

  /* The line that `position` is in. */
  guint64 line_start;
  guint64 line_number;
  gboolean matched;
  gboolean selected;
  GString *carried; /* What earlier batches held of it. */
  GArray *highlights;

  guint64 column; /* The characters from its start to `column_at`. */
  guint64 column_at;
  guint8 last_bytes[3];

  GQueue before;
  guint64 after_left;
  guint64 shown_end; /* G_MAXUINT64 at first. */
} ToolReport;

void tool_report_init (ToolReport *self,
                       const ToolFormat *format,
                       const GString *label,
                       const SearchPart *part);
void tool_report_clear (ToolReport *self);

/* Returns FALSE once the rest of the text cannot change the report. */
gboolean tool_report_feed (ToolReport *self, const SearchBatch *batch);

/* Ends a last line that has no line end. */
void tool_report_finish (ToolReport *self);

/* From here on prints nothing, and counts only until a line is selected. */
void tool_report_mute (ToolReport *self);
