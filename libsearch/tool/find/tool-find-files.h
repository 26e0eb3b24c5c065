/* One run of `find`. The library reads the files; each part that it hands over becomes lines here,
 * on any thread, and these come back in order to be written. */
#pragma once

#include "libsearch/tool/common/tool-query.h"
#include "tool-format.h"

/* Returns the exit status. */
int tool_find_files (ToolQuery *query, ToolFiles *files, const ToolFormat *format, char **operands);
