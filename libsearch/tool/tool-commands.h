/* The subcommands. Each gets the arguments from its own name on, and returns the exit status. */
#pragma once

enum
{
  TOOL_EXIT_OK = 0,
  TOOL_EXIT_NOT_FOUND = 1,
  TOOL_EXIT_ERROR = 2,
};

int tool_find (int argc, char **argv);
int tool_replace (int argc, char **argv);
int tool_strategies (int argc, char **argv);
int tool_compare (int argc, char **argv);
int tool_trace (int argc, char **argv);
int tool_ring (int argc, char **argv);
int tool_check_plugin (int argc, char **argv);
