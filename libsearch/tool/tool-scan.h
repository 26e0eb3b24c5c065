/* Searches one file by the quickest way that is right for it. */
#pragma once

#include "tool-result.h"

/* Searches the result's open source. If this is the first text, it also makes the search's matcher
 * from a sample of it; a failure to do so sets `bad_query`. */
gboolean tool_scan (ToolResult *result, gboolean *bad_query, GError **error);
