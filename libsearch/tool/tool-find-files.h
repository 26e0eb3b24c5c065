/* Searches many files at once, and reports them in order. */
#pragma once

#include "tool-result.h"

typedef enum
{
  TOOL_NAMES_IF_MANY,
  TOOL_NAMES_ALWAYS,
  TOOL_NAMES_NEVER,
} ToolNames;

/* Returns the exit status. */
int tool_find_files (ToolSearch *search, char **operands, ToolNames names);
