/* Searches a large file on several threads, in pieces cut between lines. */
#pragma once

#include "tool-report.h"
#include "tool-result.h"

/* A piece is read into a buffer that stays in a core's own cache while it is searched. */
#define TOOL_PIECE_LENGTH (256 << 10)

/* Whether each line of a text can be searched and reported apart from the others. */
gboolean tool_pieces_suit (const ToolSearch *search);

/* Searches a plain file that is ASCII or UTF-8, whose text begins at `text_start`; `settled` says
 * that its encoding is known. At a line that is too long, another encoding or too much output it
 * stops short, and leaves the text from `reached` on to the caller. */
gboolean tool_pieces_search (ToolResult *result,
                             gsize text_start,
                             gboolean settled,
                             ToolPlace *reached,
                             gboolean *finished,
                             GError **error);
