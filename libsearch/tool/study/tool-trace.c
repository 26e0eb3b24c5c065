/* search-tool trace: one strategy's search, drawn step by step. */
#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/common/tool-query.h"
#include "libsearch/tool/common/tool-source.h"
#include "libsearch/tool/tool-commands.h"

#include <glib/gi18n.h>

#define DEFAULT_STEPS 50
#define MAX_STEPS 100000

static const ToolHelp help = {
  N_ ("trace --strategy ID [OPTION…] PATTERN FILE"),
  N_ ("Draws a strategy’s tables, and then each alignment, comparison and shift."),
  N_ ("  echo here is a simple example | search-tool trace --strategy boyer-moore example -\n"
      "  search-tool trace --strategy aho-corasick -e he -e she -e hers text.txt\n"),
};

enum
{
  KEY_STRATEGY = TOOL_LONG_ONLY,
  KEY_SET,
  KEY_STEPS,
  KEY_ENCODING,
};

static const ToolOption options[] = {
  { "strategy", KEY_STRATEGY, "ID", N_ ("the strategy to draw") },
  { "set", KEY_SET, "KEY=VALUE", N_ ("change one of the strategy’s settings") },
  { "steps", KEY_STEPS, "N", N_ ("draw the first N alignments (default: 50)") },
  { "encoding", KEY_ENCODING, "NAME", N_ ("read the file in this encoding") },
  { NULL },
};

typedef struct
{
  SearchQuery *query;
  guint64 n_steps;
  const char *encoding;
} Trace;

static gboolean
take_option (int key, const char *value, gpointer data, GError **error)
{
  Trace *self = data;

  if (key == KEY_STEPS)
    return tool_parse_number ("--steps", value, 0, MAX_STEPS, &self->n_steps, error);

  if (key == KEY_STRATEGY)
    search_query_set_strategy (self->query, value);
  else if (key == KEY_SET)
    search_query_add_setting (self->query, value);
  else
    self->encoding = value;
  return TRUE;
}

static char *
draw (const Trace *self, const char *path, GError **error)
{
  g_autoptr (SearchText) text = tool_read_text (path, self->encoding, error);
  g_autoptr (SearchStudy) study = text != NULL ? search_study_new (text, NULL) : NULL;

  return study != NULL ? search_study_trace (study, self->query, (guint) self->n_steps, NULL, error)
                       : NULL;
}

int
tool_trace (int argc, char **argv)
{
  g_auto (ToolQuery) query = { 0 };
  Trace self = { .n_steps = DEFAULT_STEPS };
  const ToolOptionGroup groups[] = {
    { tool_pattern_options, tool_query_take_option, &query },
    { options, take_option, &self },
    { NULL },
  };
  g_autoptr (GError) error = NULL;
  g_autofree char *drawing = NULL;
  int status = TOOL_EXIT_OK;
  char **operands;

  tool_query_init (&query, SEARCH_OPTION_NONE);
  self.query = query.query;
  operands = tool_options_parse (argc, argv, &help, groups, &status);
  if (operands == NULL)
    return status;
  operands = tool_query_take_pattern (&query, operands);
  if (operands == NULL || g_strv_length (operands) != 1)
    return tool_usage_error (argv[0], _ ("Give a pattern and one file"));

  drawing = draw (&self, operands[0], &error);
  if (drawing == NULL)
    return tool_fail (error);
  tool_write (drawing, strlen (drawing));
  return TOOL_EXIT_OK;
}
