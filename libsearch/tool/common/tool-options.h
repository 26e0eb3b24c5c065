/* A command's options, as tables that both the parser and --help read. */
#pragma once

#include <glib.h>

/* Keys for options with no letter count up from here, in each table apart. */
#define TOOL_LONG_ONLY 256

typedef struct
{
  const char *name;     /* Without its dashes. NULL ends a table. */
  int key;              /* The option's letter, if it has one. */
  const char *argument; /* NULL if it takes none; "[=WHEN]" if it is optional. */
  const char *help;     /* Marked with N_(). */
  gboolean is_newer;    /* It takes no abbreviation away from an option of the first release. */
} ToolOption;

#define TOOL_NEWER TRUE

typedef gboolean (*ToolOptionFunc) (int key, const char *value, gpointer data, GError **error);

typedef struct
{
  const ToolOption *options; /* NULL ends a list of groups. */
  ToolOptionFunc func;
  gpointer data;
  gboolean comes_first; /* Its options are taken before those of other groups. */
  int number_key;       /* The option that -NUM stands for, if any. */
  gboolean is_newer;    /* To this command, all its options are. */
} ToolOptionGroup;

/* All marked with N_(). */
typedef struct
{
  const char *usage; /* What follows "search-tool ". */
  const char *description;
  const char *examples; /* Indented lines, each with its line end. */
} ToolHelp;

/* Returns the arguments that are not options, ending in NULL; they are part of `argv`. After
 * --help or a mistake, which it prints, it returns NULL and sets `status`. */
char **tool_options_parse (
    int argc, char **argv, const ToolHelp *help, const ToolOptionGroup *groups, int *status);

/* Complains of a mistake in the command line, points to --help, and returns TOOL_EXIT_ERROR. */
int tool_usage_error (const char *command, const char *message);

/* Reads the value of an option, named with its dashes, as a whole number. */
gboolean tool_parse_number (const char *option,
                            const char *value,
                            guint64 min,
                            guint64 max,
                            guint64 *number,
                            GError **error);
