/* Regular expressions, by an automaton: the `automaton` strategy's idea, grown up. That one builds
 * a table of every state for one word. An expression may have millions of states, so this one
 * builds only those that the text leads to.
 *
 *   nfa.c       the expression, as instructions
 *   alphabet.c  the classes of characters that they tell apart
 *   step.c      one step of all the threads at once
 *   dfa.c       the table that remembers steps
 *   run.c       reading text by that table
 *   scan.c      which runs make a list of matches
 */
#include "config.h"

#include "../expression/literals.h"
#include "machine.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_CACHE_KIB 4096
#define MAX_CACHE_KIB (1 << 20)

/* For each byte that it reads. */
#define READING_NS 2.0

/* With the filter, on most texts; and less than any estimate of an engine that backtracks. */
#define TYPICAL_NS 0.2

static const SearchPluginSetting settings[] = {
  { "cache-size", N_ ("How many KiB of states each of its three tables may keep"),
    G_STRINGIFY (DEFAULT_CACHE_KIB) },
  { NULL },
};

static void
machine_free (gpointer prepared)
{
  Machine *self = prepared;

  for (Workspace *next, *workspace = self->pool->idle; workspace != NULL; workspace = next)
    {
      next = workspace->next;
      workspace_free (workspace);
    }
  pthread_mutex_destroy (&self->pool->lock);
  g_free (self->pool);
  g_free (self->detail);
  g_free (self->filter);
  alphabet_clear (&self->alphabet);
  nfa_clear (&self->forward);
  nfa_clear (&self->backward);
  g_clear_pointer (&self->syntax, syntax_free);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Machine, machine_free)

static gboolean
read_cache_size (Machine *self, const char *setting, GError **error)
{
  guint64 size;

  if (!g_ascii_string_to_unsigned (setting, 10, 1, MAX_CACHE_KIB, &size, NULL))
    {
      g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_SETTING,
                   _ ("cache-size must be a number from 1 to %d"), MAX_CACHE_KIB);
      return FALSE;
    }
  self->cache_size = size << 10;
  return TRUE;
}

static gsize
measure (const Machine *self)
{
  return self->syntax->size + (self->filter != NULL ? sizeof (Filter) : 0) +
         (self->forward.length + self->backward.length) * sizeof (Instruction) +
         self->alphabet.n_runs * (sizeof (gunichar) + sizeof (guint16));
}

static gpointer
prepare (const SearchPluginRequest *request, GError **error)
{
  g_autoptr (Machine) self = g_new0 (Machine, 1);
  ByteSet first_bytes;

  self->pool = g_new0 (Pool, 1);
  pthread_mutex_init (&self->pool->lock, NULL);
  if (!read_cache_size (self, request->settings[0], error) ||
      (self->syntax = syntax_parse (request, error)) == NULL || !nfa_check (self->syntax, error))
    return NULL;

  nfa_init (&self->forward, self->syntax, FALSE);
  nfa_init (&self->backward, self->syntax, TRUE);
  if (!alphabet_init (&self->alphabet, &self->forward))
    {
      g_set_error_literal (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT,
                           _ ("The regular expression is too large for an automaton"));
      return NULL;
    }
  for (gsize i = 0; i < self->syntax->n_expressions; i++)
    self->has_keep |= self->syntax->expressions[i].has_keep;
  first_bytes = clue_list_first_bytes (self->syntax->root);
  for (guint byte = 0; byte < 256; byte++)
    self->may_start[byte] = byteset_has (&first_bytes, byte);
  self->filter = filter_new (self->syntax, request, _ ("an automaton"), READING_NS, &self->detail);
  return search_plugin_check_table_size (request, measure (self), 1, error)
             ? g_steal_pointer (&self)
             : NULL;
}

static void
get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const Machine *self = prepared;

  syntax_get_facts (self->syntax, facts);
  facts->table_bytes = measure (self);
  facts->detail = self->detail;
  facts->look_behind = MAX_CHARACTER_LENGTH;
}

static double
estimate (const SearchPluginRequest *request)
{
  g_autoptr (Syntax) syntax = syntax_parse (request, NULL);

  return syntax != NULL && nfa_check (syntax, NULL) ? TYPICAL_NS : -1;
}

static void
list_required (gconstpointer prepared, SearchLiteralsFunc func, gpointer data)
{
  literals_list_required (((const Machine *) prepared)->syntax, func, data);
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "lazy-dfa",
    .name = N_ ("Lazy automaton"),
    .summary =
        N_ ("Regular expressions in linear time, by an automaton built as the text needs it"),
    .capabilities =
        SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_MANY_PATTERNS | SEARCH_CAPABILITY_ESTIMATE,
    .settings = settings,
    .prepare = prepare,
    .free = machine_free,
    .get_facts = get_facts,
    .estimate = estimate,
    .scan_rules = machine_scan,
    .list_required = list_required,
    .list_equivalent = literals_list_equivalent,
  };

  return &plugin;
}
