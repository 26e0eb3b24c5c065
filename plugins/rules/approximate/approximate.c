/* Matching within a number of insertions, deletions and substitutions of characters. */
#include "config.h"

#include "approximate.h"

#include <glib/gi18n-lib.h>

#include "../characters.h"
#include "myers.h"

static void
approximate_free (gpointer prepared)
{
  Approximate *self = prepared;

  for (gsize i = 0; i < self->n_patterns; i++)
    {
      g_free (self->patterns[i].forward_rows);
      g_free (self->patterns[i].backward_rows);
      filter_clear (&self->patterns[i].filter);
    }
  alphabet_free (self->alphabet);
  g_free (self->patterns);
  g_free (self->detail);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Approximate, approximate_free)

static gboolean
should_ignore_case (const SearchPluginRequest *request)
{
  if (request->flags & SEARCH_PLUGIN_IGNORE_CASE)
    return TRUE;
  if (!(request->flags & SEARCH_PLUGIN_SMART_CASE))
    return FALSE;
  for (gsize i = 0; i < request->n_patterns; i++)
    for (gsize at = 0; at < request->patterns[i].length;)
      if (is_capital (
              read_character (request->patterns[i].bytes, &at, request->patterns[i].length)))
        return FALSE;
  return TRUE;
}

/* Returns how many there are. `symbols` has room for one for each byte, or is NULL. */
static gsize
read_symbols (Alphabet *alphabet, const SearchPluginPattern *pattern, guint32 *symbols)
{
  gsize length = 0;

  for (gsize at = 0; at < pattern->length; length++)
    {
      guint32 symbol =
          alphabet_add (alphabet, read_character (pattern->bytes, &at, pattern->length));

      if (symbols != NULL)
        symbols[length] = symbol;
    }
  return length;
}

/* Fills the alphabet, on whose size the tables depend, and refuses before building any. */
static gboolean
measure_patterns (Approximate *self, const SearchPluginRequest *request, GError **error)
{
  guint64 n_blocks = 0;
  guint64 size;

  for (gsize i = 0; i < request->n_patterns; i++)
    {
      gsize length = read_symbols (self->alphabet, &request->patterns[i], NULL);

      if (length <= self->max_edits)
        {
          g_set_error_literal (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_PATTERN,
                               _ ("A pattern must have more characters than the edits allowed"));
          return FALSE;
        }
      n_blocks += count_blocks (length);
      self->longest = MAX (self->longest, length);
    }

  size = 2 * n_blocks * self->alphabet->spellings->len * sizeof (guint64) +
         (guint64) request->n_patterns * (self->max_edits + 1) * FILTER_BYTES_PER_PIECE;
  self->table_bytes = size;
  return search_plugin_check_table_size (request, size, 1, error);
}

static void
set_row (guint64 *rows, gsize row)
{
  rows[row / BLOCK_ROWS] |= G_GUINT64_CONSTANT (1) << row % BLOCK_ROWS;
}

static void
add_pattern (Approximate *self, const SearchPluginPattern *source, const guint64 *frequencies)
{
  Pattern *pattern = &self->patterns[self->n_patterns++];
  g_autofree guint32 *symbols = g_new (guint32, source->length);
  gsize length = read_symbols (self->alphabet, source, symbols);
  gsize n_blocks = count_blocks (length);

  pattern->length = length;
  pattern->forward_rows = g_new0 (guint64, self->alphabet->spellings->len * n_blocks);
  pattern->backward_rows = g_new0 (guint64, self->alphabet->spellings->len * n_blocks);
  for (gsize i = 0; i < length; i++)
    {
      set_row (pattern->forward_rows + symbols[i] * n_blocks, i);
      set_row (pattern->backward_rows + symbols[i] * n_blocks, length - 1 - i);
    }
  filter_init (&pattern->filter, self->alphabet, symbols, length, self->max_edits, frequencies);
}

/* A stretch can lose to one with fewer edits that overlaps it, that to another, and so on; but the
 * chain is no longer than the edits allowed. The word rule looks one character further. */
static gsize
measure_horizon (const Approximate *self)
{
  guint64 reach = 0;

  for (gsize i = 0; i < self->n_patterns; i++)
    reach = MAX (reach, self->patterns[i].filter.reach);
  return MIN ((self->max_edits + 1) * reach + 2 * MAX_CHARACTER_LENGTH, G_MAXSIZE / 8);
}

static gpointer
approximate_prepare (const SearchPluginRequest *request, GError **error)
{
  g_autoptr (Approximate) self = g_new0 (Approximate, 1);

  self->alphabet = alphabet_new (should_ignore_case (request));
  self->max_edits = request->max_edits;
  self->whole_word = (request->flags & SEARCH_PLUGIN_WHOLE_WORD) != 0;
  if (!measure_patterns (self, request, error))
    return NULL;

  self->patterns = g_new0 (Pattern, request->n_patterns);
  for (gsize i = 0; i < request->n_patterns; i++)
    add_pattern (self, &request->patterns[i], request->frequencies);
  self->horizon = measure_horizon (self);
  self->detail =
      g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "Myers’ algorithm near %u exact piece",
                                    "Myers’ algorithm near %u exact pieces", self->max_edits + 1),
                       request->max_edits + 1);
  return g_steal_pointer (&self);
}

static void
approximate_get_facts (gconstpointer prepared, SearchPluginFacts *facts)
{
  const Approximate *self = prepared;

  facts->table_bytes = self->table_bytes;
  facts->detail = self->detail;
  facts->look_behind = MAX_CHARACTER_LENGTH;
  facts->stays_in_line = facts->ignores_other_lines = TRUE;
}

/* The filter probes for each piece of each pattern. */
static double
approximate_estimate (const SearchPluginRequest *request)
{
  return 0.1 * request->n_patterns * (request->max_edits + 1.0);
}

const SearchPlugin *
search_plugin_describe (void)
{
  static const SearchPlugin plugin = {
    .abi_version = SEARCH_PLUGIN_ABI_VERSION,
    .struct_size = sizeof (SearchPlugin),
    .id = "approximate",
    .name = N_ ("Approximate"),
    .summary = N_ ("Allows typos: filters by exact pieces, then takes Myers’ edit distance"),
    .capabilities = SEARCH_CAPABILITY_APPROXIMATE | SEARCH_CAPABILITY_MANY_PATTERNS |
                    SEARCH_CAPABILITY_ESTIMATE,
    .prepare = approximate_prepare,
    .free = approximate_free,
    .get_facts = approximate_get_facts,
    .estimate = approximate_estimate,
    .scan_rules = approximate_scan,
  };

  return &plugin;
}
