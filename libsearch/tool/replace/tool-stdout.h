/* Standard output as a stream of whole texts. On a terminal, control characters are spelled out. */
#pragma once

#include <gio/gio.h>

#define TOOL_TYPE_STDOUT (tool_stdout_get_type ())

G_DECLARE_FINAL_TYPE (ToolStdout, tool_stdout, TOOL, STDOUT, GOutputStream)

/* Unless it is `prompt`, it gathers small writes. */
ToolStdout *tool_stdout_new (gboolean prompt);

/* Drops what has not been written, and all that follows. */
void tool_stdout_abandon (ToolStdout *self);
