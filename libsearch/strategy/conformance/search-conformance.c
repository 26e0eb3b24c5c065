/* Runs the trials in child processes, which alone load the plugin, and reports on them. */
#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-error.h"
#include "libsearch/strategy/search-conformance.h"
#include "libsearch/strategy/search-strategy-private.h"
#include "search-trial-private.h"

#include <errno.h>
#include <gio/gio.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* A case takes milliseconds. These allow for a slow plugin on a busy machine. */
#define PATIENCE_US (3 * G_USEC_PER_SEC)
#define PATIENCE_US_PER_BYTE 500
#define SHRINKING_PATIENCE_US (G_USEC_PER_SEC / 4)
#define SHRINKING_US (20 * G_USEC_PER_SEC)

#define LONGEST_NAP_US 10000

/* What a child and its parent both see. */
typedef struct
{
  SearchCase input;
  SearchTrialLog log;
  char id[128];
  gboolean has_own_rules;
  SearchTrialOutcome outcome;
  gboolean finished;
  guint n_declined;
  int n_begun;     /* Atomic. */
  int text_length; /* Atomic; of the case last begun. */
} Shared;

typedef enum
{
  ENDING_RETURNED,
  ENDING_DIED,
  ENDING_HUNG,
} Ending;

typedef struct
{
  const char *path;
  const char *const *settings;
  Shared *shared;

  /* Of the smallest failure so far. */
  Ending ending;
  int wait_status;
  SearchTrialLog log;
} Check;

/* The child */

static gboolean
generate (Shared *shared, guint number, const SearchPlugin *plugin)
{
  if (shared->has_own_rules)
    return search_case_generate_for_rules (&shared->input, number, plugin);
  return search_case_generate (&shared->input, number, plugin->capabilities);
}

static void
run_every_case (Shared *shared, SearchTrial *trial, const SearchPlugin *plugin)
{
  for (guint number = 0; generate (shared, number, plugin); number++)
    {
      SearchTrialOutcome outcome;

      g_atomic_int_set (&shared->text_length, (int) shared->input.text_length);
      g_atomic_int_inc (&shared->n_begun);
      outcome = search_trial_run (trial, &shared->input);
      if (outcome == SEARCH_TRIAL_DECLINED)
        shared->n_declined++;
      else if ((shared->outcome = outcome) != SEARCH_TRIAL_PASSED)
        return;
    }
}

static void
load_and_run (const Check *self, gboolean every_case)
{
  Shared *shared = self->shared;
  g_autoptr (GError) error = NULL;
  g_autoptr (SearchStrategy) strategy = search_strategy_new_for_path (self->path, &error);
  g_autoptr (SearchTrial) trial = NULL;

  if (strategy == NULL)
    {
      g_strlcpy (shared->log.fault, error->message, sizeof shared->log.fault);
      shared->outcome = SEARCH_TRIAL_IMPOSSIBLE;
      return;
    }
  g_strlcpy (shared->id, search_strategy_get_id (strategy), sizeof shared->id);
  shared->has_own_rules =
      (search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITIES_OWN_RULES) != 0;

  trial = search_trial_new (strategy, self->settings, &shared->log);
  if (every_case)
    run_every_case (shared, trial, search_strategy_get_plugin (strategy));
  else
    shared->outcome = search_trial_run (trial, &shared->input);
}

G_NORETURN static void
be_child (const Check *self, gboolean every_case)
{
  static const int fatal_signals[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT };

  /* A crash is an answer here, and needs neither the caller's handlers nor a core file. */
  for (gsize i = 0; i < G_N_ELEMENTS (fatal_signals); i++)
    signal (fatal_signals[i], SIG_DFL);
  setrlimit (RLIMIT_CORE, &(struct rlimit){ 0, 0 });
#ifdef __linux__
  prctl (PR_SET_PDEATHSIG, SIGKILL);
#endif

  load_and_run (self, every_case);
  self->shared->finished = TRUE;
  fflush (NULL);
  _exit (0);
}

/* The parent */

/* Naps are added up, not read from a clock, so that a suspended machine is not taken for a hang. */
static Ending
wait_for_child (Shared *shared, pid_t child, gint64 patience_us, int *wait_status)
{
  gint64 waited = 0;
  gint64 nap = 100;
  int n_begun = 0;

  while (waitpid (child, wait_status, WNOHANG) == 0)
    {
      if (n_begun != g_atomic_int_get (&shared->n_begun))
        {
          n_begun = g_atomic_int_get (&shared->n_begun);
          waited = 0;
        }
      if (waited >
          patience_us + (gint64) g_atomic_int_get (&shared->text_length) * PATIENCE_US_PER_BYTE)
        {
          kill (child, SIGKILL);
          while (waitpid (child, wait_status, 0) < 0 && errno == EINTR)
            ;
          return ENDING_HUNG;
        }
      g_usleep ((gulong) nap);
      waited += nap;
      nap = MIN (nap + nap / 4, LONGEST_NAP_US);
    }
  return shared->finished ? ENDING_RETURNED : ENDING_DIED;
}

/* Runs every case, or only `input`. FALSE, with errno set, if there is no child to be had. */
static gboolean
run_child (const Check *self, const SearchCase *input, Ending *ending, int *wait_status)
{
  pid_t child;

  memset (self->shared, 0, sizeof (Shared));
  if (input != NULL)
    {
      self->shared->input = *input;
      self->shared->text_length = (int) input->text_length;
    }
  fflush (NULL);
  child = fork ();
  if (child == 0)
    be_child (self, input == NULL);
  if (child > 0)
    *ending = wait_for_child (self->shared, child,
                              input != NULL ? SHRINKING_PATIENCE_US : PATIENCE_US, wait_status);
  return child > 0;
}

static gboolean
fails_alike (const SearchCase *candidate, gpointer user_data)
{
  Check *self = user_data;
  Ending ending;
  int wait_status = 0;

  if (!run_child (self, candidate, &ending, &wait_status) || ending != self->ending ||
      (ending == ENDING_RETURNED && self->shared->outcome != SEARCH_TRIAL_FAILED))
    return FALSE;

  self->wait_status = wait_status;
  self->log = self->shared->log;
  return TRUE;
}

static char *
describe_fault (const Check *self)
{
  if (self->ending == ENDING_RETURNED)
    return g_strdup (self->log.fault);
  if (self->ending == ENDING_HUNG)
    return g_strdup (_ ("it hung"));
  if (WIFSIGNALED (self->wait_status))
    return g_strdup_printf (_ ("it crashed (%s)"), g_strsignal (WTERMSIG (self->wait_status)));
  return g_strdup_printf (_ ("it ended the process with status %d"),
                          WEXITSTATUS (self->wait_status));
}

static void
report_failure (Check *self, GString *out)
{
  g_autofree SearchCase *input = g_memdup2 (&self->shared->input, sizeof (SearchCase));
  g_autofree char *id = g_strdup (self->shared->id);
  g_autofree char *fault = NULL;

  search_case_shrink (input, fails_alike, self, g_get_monotonic_time () + SHRINKING_US);
  fault = describe_fault (self);
  /* Translators: an id, then such as "in scan()", then such as "it hung". */
  g_string_append_printf (out, _ ("%s: failed %s: %s"), id, _ (self->log.activity), fault);
  g_string_append_printf (out, "\n%s\n", _ ("The smallest failing case found:"));
  search_case_describe (input, out);
  if (self->log.settings[0] != '\0')
    g_string_append_printf (out, "  %s: %s\n", _ ("settings"), self->log.settings);
}

/* Where there is no right answer to compare with, a plugin that finds nothing would pass. */
static void
describe_coverage (const SearchTrialLog *log, GString *out)
{
  if (log->n_matched == 0)
    g_string_append (out, _ ("  It found no match in any, so this says little about it\n"));
  else if (log->n_judged == 0)
    g_string_append_printf (
        out, _ ("  Cases with matches: %u. Whether those are the right ones was not checked\n"),
        log->n_matched);
  else
    g_string_append_printf (out, _ ("  Cases with matches: %u; held against a reference: %u\n"),
                            log->n_matched, log->n_judged);
}

/* Returns whether the plugin passed. */
static gboolean
report (Check *self, GString *out)
{
  const Shared *shared = self->shared;
  guint n_passed = (guint) shared->n_begun - shared->n_declined;

  self->log = shared->log;
  if (self->ending != ENDING_RETURNED && shared->n_begun == 0)
    {
      g_autofree char *name = g_filename_display_name (self->path);
      g_autofree char *fault = describe_fault (self);

      g_string_append_printf (out, _ ("%s: failed while being loaded: %s\n"), name, fault);
      return FALSE;
    }
  if (self->ending != ENDING_RETURNED || shared->outcome == SEARCH_TRIAL_FAILED)
    {
      report_failure (self, out);
      return FALSE;
    }

  if (n_passed == 0)
    g_string_append_printf (out, _ ("%s: failed: it refused every pattern\n"), shared->id);
  else if (shared->n_declined > 0)
    g_string_append_printf (out, _ ("%s: passed %u cases, and refused the patterns of %u more\n"),
                            shared->id, n_passed, shared->n_declined);
  else
    g_string_append_printf (out, _ ("%s: passed all %u cases\n"), shared->id, n_passed);
  if (shared->has_own_rules && n_passed > 0)
    describe_coverage (&shared->log, out);
  return n_passed > 0;
}

static void
set_error_from_errno (GError **error)
{
  int code = errno;

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
               _ ("Cannot start a process for the check: %s"), g_strerror (code));
}

/**
 * search_check_plugin:
 * @path: (type filename): a plugin's file
 * @settings: (array zero-terminated=1) (nullable): `KEY=VALUE` strings; the choices of every other
 *   setting are all tried
 * @passed: (out): whether the plugin conforms
 * @error: where to say why it could not be checked, such as a file that is no plugin
 *
 * Runs the conformance suite on a plugin: some thousands of texts and patterns, laid against
 * unreadable pages, through each capability that it declares. One with its own rules must give the
 * same matches however the text is cut, and those of a reference if it does regular expressions or
 * approximate matching. Only child processes load the plugin,
 * so a crash or a hang is reported like any other fault, with the smallest case found to cause it.
 *
 * It forks, so call it only while the program has one thread.
 *
 * Returns: (transfer full): a report for people, or `NULL`
 */
char *
search_check_plugin (const char *path,
                     const char *const *settings,
                     gboolean *passed,
                     GError **error)
{
  g_autoptr (GString) out = g_string_new (NULL);
  Check check = { path, settings };

  g_return_val_if_fail (path != NULL, NULL);
  g_return_val_if_fail (passed != NULL, NULL);

  *passed = FALSE;
  check.shared =
      mmap (NULL, sizeof (Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (check.shared == MAP_FAILED)
    {
      set_error_from_errno (error);
      return NULL;
    }

  if (!run_child (&check, NULL, &check.ending, &check.wait_status))
    set_error_from_errno (error);
  else if (check.shared->outcome == SEARCH_TRIAL_IMPOSSIBLE)
    g_set_error_literal (error, SEARCH_ERROR,
                         check.shared->n_begun > 0 ? SEARCH_ERROR_BAD_SETTING
                                                   : SEARCH_ERROR_BAD_PLUGIN,
                         check.shared->log.fault);
  else
    *passed = report (&check, out);
  munmap (check.shared, sizeof (Shared));
  return out->len > 0 ? g_utf8_make_valid (out->str, -1) : NULL;
}
