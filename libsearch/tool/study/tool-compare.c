/* search-tool compare: every strategy on the same work. */
#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/common/tool-query.h"
#include "libsearch/tool/common/tool-source.h"
#include "libsearch/tool/tool-commands.h"

#include <glib/gi18n.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_RUNS 100000
#define DEFAULT_SEED 1984

/* Quick work shows no progress at all. */
#define PROGRESS_DELAY_US 500000
#define PROGRESS_INTERVAL_US 100000
#define CLEAR_LINE "\r\033[K"

static const ToolHelp help = {
  N_ ("compare [OPTION…] PATTERN FILE\n"
      "       search-tool compare [OPTION…] --sweep FILE"),
  N_ ("Measures each strategy as it finds the exact, overlapping matches in a file; or, with\n"
      "any option that says what matches, those that find would."),
  N_ ("  search-tool compare --chart chart.svg whale novel.txt\n"
      "  search-tool compare -iw whale novel.txt\n"
      "  search-tool compare -e Ahab -e Ishmael --csv novel.txt\n"
      "  search-tool compare --strategy kmp --strategy kmp --set table=weak abab data.txt\n"
      "  search-tool compare --sweep novel.txt\n"),
};

enum
{
  KEY_STRATEGY = TOOL_LONG_ONLY,
  KEY_SET,
  KEY_REPEAT,
  KEY_SWEEP,
  KEY_SEED,
  KEY_ENCODING,
  KEY_JSON,
  KEY_CSV,
  KEY_CHART,
};

static const ToolOption options[] = {
  { "strategy", KEY_STRATEGY, "ID", N_ ("measure this one, not all; may be repeated") },
  { "set", KEY_SET, "KEY=VALUE", N_ ("set the strategy before it, or else all with KEY") },
  { "repeat", KEY_REPEAT, "N", N_ ("time each search N times (default: 7; sweep: 1)") },
  { "sweep", KEY_SWEEP, NULL, N_ ("draw patterns of growing length from the text") },
  { "seed", KEY_SEED, "N", N_ ("draw other patterns (default: 1984)") },
  { "encoding", KEY_ENCODING, "NAME", N_ ("read the file in this encoding") },
  { "json", KEY_JSON, NULL, N_ ("print one JSON object for each measurement") },
  { "csv", KEY_CSV, NULL, N_ ("print comma-separated values") },
  { "chart", KEY_CHART, "FILE.svg", N_ ("also draw a chart") },
  { NULL },
};

typedef struct
{
  ToolQuery query;
  GPtrArray *lists;  /* For each strategy, an array of its id and then its settings. */
  GPtrArray *common; /* The settings that came before any strategy. */
  guint64 n_runs;
  gboolean has_options;
  gboolean sweep;
  gboolean has_seed;
  guint64 seed;
  const char *encoding;
  SearchReportFormat format;
  const char *chart;

  gint64 next_progress;
  gboolean progress_shown;
} Compare;

static void
compare_clear (Compare *self)
{
  tool_query_clear (&self->query);
  g_ptr_array_unref (self->lists);
  g_ptr_array_unref (self->common);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Compare, compare_clear)

static void
list_strategy (Compare *self, const char *id)
{
  GPtrArray *list = g_ptr_array_new ();

  g_ptr_array_add (list, (gpointer) id);
  g_ptr_array_add (self->lists, list);
}

static gboolean
choose_format (Compare *self, SearchReportFormat format, GError **error)
{
  if (self->format != SEARCH_REPORT_FORMAT_TABLE && self->format != format)
    {
      g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED,
                   _ ("--json and --csv cannot be used together"));
      return FALSE;
    }
  self->format = format;
  return TRUE;
}

static gboolean
take_option (int key, const char *value, gpointer data, GError **error)
{
  Compare *self = data;

  switch (key)
    {
    case KEY_STRATEGY:
      list_strategy (self, value);
      break;
    case KEY_SET:
      g_ptr_array_add (self->lists->len > 0 ? self->lists->pdata[self->lists->len - 1]
                                            : self->common,
                       (gpointer) value);
      break;
    case KEY_REPEAT:
      return tool_parse_number ("--repeat", value, 1, MAX_RUNS, &self->n_runs, error);
    case KEY_SWEEP:
      self->sweep = TRUE;
      break;
    case KEY_SEED:
      self->has_seed = TRUE;
      return tool_parse_number ("--seed", value, 0, G_MAXUINT32, &self->seed, error);
    case KEY_ENCODING:
      self->encoding = value;
      break;
    case KEY_CHART:
      self->chart = value;
      break;
    default:
      return choose_format (
          self, key == KEY_JSON ? SEARCH_REPORT_FORMAT_JSON : SEARCH_REPORT_FORMAT_CSV, error);
    }
  return TRUE;
}

static gboolean
take_matching_option (int key, const char *value, gpointer data, GError **error)
{
  Compare *self = data;

  self->has_options = TRUE;
  return tool_query_take_option (key, value, &self->query, error);
}

static gboolean
names_own_syntax (Compare *self)
{
  for (guint i = 0; i < self->lists->len; i++)
    {
      GPtrArray *list = self->lists->pdata[i];
      SearchStrategy *strategy =
          search_registry_lookup (search_registry_get_default (), list->pdata[0], NULL);

      if (strategy != NULL &&
          (search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITY_OWN_SYNTAX))
        return TRUE;
    }
  return FALSE;
}

static void
list_every_strategy (Compare *self)
{
  SearchOptions matching = search_query_get_options (self->query.query);
  SearchCapabilities wanted = (matching & SEARCH_OPTION_REGEX) ? SEARCH_CAPABILITY_REGEX
                              : (matching & SEARCH_OPTION_APPROXIMATE)
                                  ? SEARCH_CAPABILITY_APPROXIMATE
                                  : SEARCH_CAPABILITY_NONE;
  GListModel *registry = G_LIST_MODEL (search_registry_get_default ());

  for (guint i = 0; i < g_list_model_get_n_items (registry); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (registry, i);
      SearchCapabilities kind =
          search_strategy_get_capabilities (strategy) &
          (SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_APPROXIMATE | SEARCH_CAPABILITY_OWN_SYNTAX);

      if (kind == wanted || (kind & wanted))
        list_strategy (self, search_strategy_get_id (strategy));
    }
}

/* It goes before a strategy's own settings, which then override it. */
static gboolean
share_setting (Compare *self, const char *assignment, GError **error)
{
  g_autofree char *key = g_strndup (assignment, strcspn (assignment, "="));
  gboolean is_used = FALSE;

  for (guint i = 0; i < self->lists->len; i++)
    {
      GPtrArray *list = self->lists->pdata[i];
      SearchStrategy *strategy =
          search_registry_lookup (search_registry_get_default (), list->pdata[0], NULL);

      if (strategy != NULL && search_strategy_get_setting_default (strategy, key) != NULL)
        {
          g_ptr_array_insert (list, 1, (gpointer) assignment);
          is_used = TRUE;
        }
    }
  if (!is_used)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_SETTING,
                 _ ("None of the strategies compared has a setting “%s”"), key);
  return is_used;
}

static gboolean
add_strategies (Compare *self, SearchStudy *study, GError **error)
{
  search_study_set_uses_options (study, self->has_options || names_own_syntax (self));
  if (self->lists->len == 0)
    list_every_strategy (self);
  for (guint i = self->common->len; i > 0; i--)
    if (!share_setting (self, self->common->pdata[i - 1], error))
      return FALSE;

  for (guint i = 0; i < self->lists->len; i++)
    {
      GPtrArray *list = self->lists->pdata[i];

      g_ptr_array_add (list, NULL);
      if (!search_study_add_strategy (study, list->pdata[0], (const char *const *) list->pdata + 1,
                                      error))
        return FALSE;
    }
  return TRUE;
}

static void
show_progress (double fraction, const char *label, gpointer user_data)
{
  Compare *self = user_data;
  gint64 now = g_get_monotonic_time ();

  if (now < self->next_progress)
    return;

  self->next_progress = now + PROGRESS_INTERVAL_US;
  self->progress_shown = TRUE;
  fprintf (stderr, CLEAR_LINE "%3d%% %s", (int) (100 * fraction), label);
}

static SearchReport *
run_study (Compare *self, const char *path, GError **error)
{
  gboolean is_watched = isatty (STDERR_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
  SearchStudyProgressFunc progress = is_watched ? show_progress : NULL;
  g_autoptr (SearchText) text = tool_read_text (path, self->encoding, error);
  g_autoptr (SearchStudy) study = text != NULL ? search_study_new (text, NULL) : NULL;
  SearchReport *report;

  if (study == NULL || !add_strategies (self, study, error))
    return NULL;
  if (self->n_runs > 0)
    search_study_set_repeat (study, (guint) self->n_runs);

  self->next_progress = g_get_monotonic_time () + PROGRESS_DELAY_US;
  if (self->sweep)
    report = search_study_sweep (study, (guint32) self->seed, progress, self, NULL, error);
  else
    report = search_study_compare (study, self->query.query, progress, self, NULL, error);
  if (self->progress_shown)
    fputs (CLEAR_LINE, stderr);
  return report;
}

static int
write_chart (SearchReport *report, const char *path)
{
  g_autofree char *chart = search_report_format (report, SEARCH_REPORT_FORMAT_SVG);
  g_autoptr (GError) error = NULL;
  g_autoptr (GFile) file = search_locate (path, NULL, &error);

  if (file != NULL && g_file_replace_contents (file, chart, strlen (chart), NULL, FALSE,
                                               G_FILE_CREATE_NONE, NULL, NULL, &error))
    return TOOL_EXIT_OK;

  tool_complain (_ ("Cannot write the chart: %s"), error->message);
  return TOOL_EXIT_ERROR;
}

static gboolean
is_same_file (const char *a, const char *b)
{
  struct stat first, second;

  return stat (a, &first) == 0 && stat (b, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

/* Returns the mistake in the command line, or NULL. */
static const char *
take_operands (Compare *self, char **operands, const char **path)
{
  if (self->sweep && (self->query.patterns_given || g_strv_length (operands) != 1))
    return _ ("--sweep takes one file, and draws its own patterns");
  if (self->sweep && self->has_options)
    return _ ("--sweep finds exact matches, and takes no option that says what matches");
  if (!self->sweep && self->has_seed)
    return _ ("--seed is for --sweep");
  if (!self->sweep)
    operands = tool_query_take_pattern (&self->query, operands);
  if (operands == NULL || g_strv_length (operands) != 1)
    return _ ("Give a pattern and one file");

  *path = operands[0];
  if (self->chart != NULL &&
      is_same_file (self->chart, g_str_equal (*path, "-") ? "/dev/stdin" : *path))
    return _ ("The chart would overwrite the file that is searched");
  return NULL;
}

int
tool_compare (int argc, char **argv)
{
  g_auto (Compare) self = {
    .lists = g_ptr_array_new_with_free_func ((GDestroyNotify) g_ptr_array_unref),
    .common = g_ptr_array_new (),
    .seed = DEFAULT_SEED,
  };
  const ToolOptionGroup groups[] = {
    { tool_pattern_options, tool_query_take_option, &self.query },
    { tool_matching_options, take_matching_option, &self, .is_newer = TRUE },
    { options, take_option, &self },
    { NULL },
  };
  g_autoptr (SearchReport) report = NULL;
  g_autoptr (GError) error = NULL;
  g_autofree char *output = NULL;
  const char *mistake, *path = NULL;
  int status = TOOL_EXIT_OK;
  char **operands;

  tool_query_init (&self.query, TOOL_DEFAULT_OPTIONS);
  operands = tool_options_parse (argc, argv, &help, groups, &status);
  if (operands == NULL)
    return status;
  mistake = take_operands (&self, operands, &path);
  if (mistake != NULL)
    return tool_usage_error (argv[0], mistake);

  report = run_study (&self, path, &error);
  if (report == NULL)
    return tool_fail (error);

  output = search_report_format (report, self.format);
  tool_write (output, strlen (output));
  for (const char *const *note = search_report_get_notes (report); *note != NULL; note++)
    tool_complain (_ ("Left out: %s"), *note);
  return self.chart != NULL ? write_chart (report, self.chart) : TOOL_EXIT_OK;
}
