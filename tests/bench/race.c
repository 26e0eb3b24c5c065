/* Times several contenders on one piece of work, taking turns.
 *
 *   race                                             lists the contenders and their versions
 *   race warm|first SECONDS TEXT PATTERNS ENTRY…     times them, for about SECONDS each
 *
 * PATTERNS is a file of patterns with a NUL between them. An ENTRY is NAME[:OPTION,…[:STRATEGY]].
 * `first` prepares afresh for each search. Each entry gets a line: itself, then either the count and
 * the best times to search and to prepare and the median time to search, in nanoseconds, or why it refused.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "contender.h"

/* Long enough for the clock, and short enough that some turns meet no interruption. */
#define TURN_NS 5e5

/* A slow contender still gets this many turns, unless it has taken this long. */
#define MIN_TURNS 5
#define PATIENCE_NS 1e9

static const Contender *const contenders[] = {
  &contender_libsearch,     &contender_context, &contender_memchr, &contender_memmem,
#ifdef HAVE_PCRE2
  &contender_pcre2,
#endif
#ifdef HAVE_HYPERSCAN
  &contender_hyperscan,
#endif
#ifdef HAVE_GTKSOURCEVIEW
  &contender_gtksourceview,
#endif
};

static const GDebugKey option_names[] = {
  { "ignore-case", SEARCH_OPTION_IGNORE_CASE },
  { "full-case", SEARCH_OPTION_FULL_CASE },
  { "ignore-accents", SEARCH_OPTION_IGNORE_ACCENTS },
  { "canonical", SEARCH_OPTION_CANONICAL },
  { "loose", SEARCH_OPTION_LOOSE },
  { "any-line-end", SEARCH_OPTION_ANY_LINE_END },
  { "whole-word", SEARCH_OPTION_WHOLE_WORD },
  { "regex", SEARCH_OPTION_REGEX },
  { "overlap", SEARCH_OPTION_OVERLAP },
};

typedef struct
{
  const char *label;
  GStrv fields;
  const Contender *contender;
  Work work;
  gpointer prepared;
  GError *refusal;

  guint64 count;
  double prepare_ns;
  double search_ns;
  double spent_ns;
  guint n_turns;
  GArray *turn_ns; /* The time of one search in each turn. */
} Entry;

G_GNUC_NORETURN static void
die (const char *subject, const char *problem)
{
  g_printerr ("race: %s: %s\n", subject, problem);
  exit (2);
}

static double
now_ns (void)
{
  struct timespec now;

  clock_gettime (CLOCK_MONOTONIC, &now);
  return (double) now.tv_sec * 1e9 + (double) now.tv_nsec;
}

static GBytes *
read_file (const char *path)
{
  GError *error = NULL;
  char *contents;
  gsize length;

  if (!g_file_get_contents (path, &contents, &length, &error))
    die (path, error->message);
  return g_bytes_new_take (contents, length);
}

static GStrv
read_patterns (const char *path)
{
  g_autoptr (GBytes) bytes = read_file (path);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  gsize length;
  const char *all = g_bytes_get_data (bytes, &length);

  for (gsize at = 0; at <= length; at += strlen (all + at) + 1)
    g_strv_builder_add (builder, all + at);
  return g_strv_builder_end (builder);
}

static void
entry_init (Entry *self, const char *label, Work work)
{
  *self = (Entry){ label, g_strsplit (label, ":", 3), .work = work };
  self->prepare_ns = self->search_ns = G_MAXDOUBLE;
  self->turn_ns = g_array_new (FALSE, FALSE, sizeof (double));

  for (gsize i = 0; i < G_N_ELEMENTS (contenders); i++)
    if (g_strcmp0 (contenders[i]->name, self->fields[0]) == 0)
      self->contender = contenders[i];
  if (self->contender == NULL)
    die (label, "no such contender");

  if (self->fields[1] != NULL)
    {
      self->work.options =
          g_parse_debug_string (self->fields[1], option_names, G_N_ELEMENTS (option_names));
      self->work.strategy = self->fields[2];
    }
}

static gboolean
deserves_more (guint n_turns, double spent_ns, double budget_ns)
{
  return n_turns == 0 || spent_ns < budget_ns ||
         (n_turns < MIN_TURNS && budget_ns > 0 && spent_ns < PATIENCE_NS);
}

static void
entry_prepare (Entry *self, double budget_ns)
{
  double first_start = now_ns ();

  for (guint n = 0;
       self->refusal == NULL && deserves_more (n, now_ns () - first_start, budget_ns / 20); n++)
    {
      double start;

      g_clear_pointer (&self->prepared, self->contender->free);
      start = now_ns ();
      self->prepared = self->contender->prepare (&self->work, &self->refusal);
      start = now_ns () - start;
      self->prepare_ns = MIN (self->prepare_ns, start);
    }
}

static void
entry_search (Entry *self, gboolean is_first)
{
  gpointer prepared = is_first ? self->contender->prepare (&self->work, NULL) : self->prepared;
  guint64 count = self->contender->count (prepared);

  if (is_first)
    self->contender->free (prepared);
  if (self->n_turns > 0 && count != self->count)
    die (self->label, "its count changed between runs");
  self->count = count;
}

static void
entry_take_turn (Entry *self, gboolean is_first)
{
  guint n_searches = self->contender->reset != NULL ? 1 : 1 + (guint) (TURN_NS / self->search_ns);
  double start = now_ns ();
  double elapsed;

  for (guint i = 0; i < n_searches; i++)
    entry_search (self, is_first);
  elapsed = now_ns () - start;

  if (self->contender->reset != NULL)
    self->contender->reset (self->prepared);
  self->search_ns = MIN (self->search_ns, elapsed / n_searches);
  g_array_append_vals (self->turn_ns, &(double){ elapsed / n_searches }, 1);
  self->spent_ns += elapsed;
  self->n_turns++;
}

static int
compare_times (gconstpointer a, gconstpointer b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static void
entry_finish (Entry *self)
{
  g_array_sort (self->turn_ns, compare_times);
  if (self->refusal != NULL)
    printf ("%s\t%s\n", self->label, g_strdelimit (self->refusal->message, "\t\n", ' '));
  else
    printf ("%s\t%" G_GUINT64_FORMAT "\t%.1f\t%.1f\t%.1f\n", self->label, self->count,
            self->search_ns, self->prepare_ns,
            g_array_index (self->turn_ns, double, self->turn_ns->len / 2));

  g_clear_pointer (&self->prepared, self->contender->free);
  g_clear_error (&self->refusal);
  g_array_unref (self->turn_ns);
  g_strfreev (self->fields);
}

static void
race (Work work, char **labels, gboolean is_first, double budget_ns)
{
  guint n_entries = g_strv_length (labels);
  g_autofree Entry *entries = g_new (Entry, n_entries);
  gboolean goes_on = TRUE;

  for (guint i = 0; i < n_entries; i++)
    {
      entry_init (&entries[i], labels[i], work);
      entry_prepare (&entries[i], budget_ns);
    }
  while (goes_on)
    {
      goes_on = FALSE;
      for (Entry *entry = entries; entry < entries + n_entries; entry++)
        if (entry->refusal == NULL && deserves_more (entry->n_turns, entry->spent_ns, budget_ns))
          {
            entry_take_turn (entry, is_first);
            goes_on = TRUE;
          }
    }
  for (guint i = 0; i < n_entries; i++)
    entry_finish (&entries[i]);
}

static void
list_contenders (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (contenders); i++)
    {
      g_autofree char *version = contenders[i]->get_version ();

      printf ("%s\t%s\n", contenders[i]->name, version);
    }
}

int
main (int argc, char **argv)
{
  g_autoptr (GBytes) text = NULL;
  g_auto (GStrv) patterns = NULL;

  if (argc == 1)
    {
      list_contenders ();
      return 0;
    }
  if (argc < 6)
    die ("usage", "race warm|first SECONDS TEXT PATTERNS ENTRY...");

  text = read_file (argv[3]);
  patterns = read_patterns (argv[4]);
  race ((Work){ text, patterns }, argv + 5, g_str_equal (argv[1], "first"),
        g_ascii_strtod (argv[2], NULL) * 1e9);
  return 0;
}
