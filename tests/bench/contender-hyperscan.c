#include <hs.h>
#include <string.h>

#include "contender.h"

typedef struct
{
  GBytes *text;
  hs_database_t *database;
  hs_scratch_t *scratch;
} Hyperscan;

static char *
get_version (void)
{
  return g_strndup (hs_version (), strcspn (hs_version (), " "));
}

/* Its compiler for literals knows only ASCII's cases. */
static hs_error_t
compile (const Work *work, hs_database_t **database, hs_compile_error_t **problem)
{
  guint n = g_strv_length (work->patterns);
  gboolean is_unicode = work_needs_unicode (work);
  g_auto (GStrv) escaped = g_new0 (char *, n + 1);
  g_autofree guint *flags = g_new (guint, n);
  g_autofree guint *ids = g_new (guint, n);
  g_autofree gsize *lengths = g_new (gsize, n);

  for (guint i = 0; i < n; i++)
    {
      escaped[i] = work->options & SEARCH_OPTION_REGEX
                       ? g_strdup (work->patterns[i])
                       : g_regex_escape_string (work->patterns[i], -1);
      flags[i] = (work->options & SEARCH_OPTION_IGNORE_CASE ? HS_FLAG_CASELESS : 0) |
                 (is_unicode ? HS_FLAG_UTF8 | HS_FLAG_UCP | HS_FLAG_MULTILINE : 0);
      ids[i] = i;
      lengths[i] = strlen (work->patterns[i]);
    }
  if (is_unicode)
    return hs_compile_multi ((const char *const *) escaped, flags, ids, n, HS_MODE_BLOCK, NULL,
                             database, problem);
  return hs_compile_lit_multi ((const char *const *) work->patterns, flags, ids, lengths, n,
                               HS_MODE_BLOCK, NULL, database, problem);
}

static gpointer
prepare (const Work *work, GError **error)
{
  Hyperscan self = { work->text };
  hs_compile_error_t *problem = NULL;

  if (compile (work, &self.database, &problem) != HS_SUCCESS)
    {
      refuse (error, problem->message);
      hs_free_compile_error (problem);
      return NULL;
    }
  if (hs_alloc_scratch (self.database, &self.scratch) != HS_SUCCESS)
    {
      hs_free_database (self.database);
      return refuse (error, "it could not allocate its scratch space");
    }
  return g_memdup2 (&self, sizeof self);
}

static int
add_match (guint id, unsigned long long from, unsigned long long to, guint flags, void *n_matches)
{
  ++*(guint64 *) n_matches;
  return 0;
}

static guint64
count (gpointer prepared)
{
  const Hyperscan *self = prepared;
  gsize length;
  const char *text = g_bytes_get_data (self->text, &length);
  guint64 n_matches = 0;

  if (hs_scan (self->database, text, length, 0, self->scratch, add_match, &n_matches) != HS_SUCCESS)
    g_error ("Hyperscan failed");
  return n_matches;
}

static void
free_prepared (gpointer prepared)
{
  Hyperscan *self = prepared;

  hs_free_scratch (self->scratch);
  hs_free_database (self->database);
  g_free (self);
}

const Contender contender_hyperscan = { "Hyperscan", get_version, prepare, count, free_prepared };
