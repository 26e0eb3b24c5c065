#include "config.h"

#include "contender.h"

static char *
get_version (void)
{
  return g_strdup (PACKAGE_VERSION);
}

static SearchQuery *
make_query (const Work *work)
{
  SearchQuery *query = search_query_new (work->patterns[0], work->options);

  for (guint i = 1; work->patterns[i] != NULL; i++)
    search_query_add_pattern (query, work->patterns[i]);
  if (work->strategy != NULL)
    search_query_set_strategy (query, work->strategy);
  return query;
}

typedef struct
{
  SearchText *text;
  SearchMatcher *matcher;
} Headless;

static gpointer
headless_prepare (const Work *work, GError **error)
{
  g_autoptr (SearchQuery) query = make_query (work);
  g_autoptr (SearchText) text = search_text_new (work->text);
  Headless self = { .matcher = search_matcher_new (query, text, NULL, error) };

  if (self.matcher == NULL)
    return NULL;
  self.text = g_steal_pointer (&text);
  return g_memdup2 (&self, sizeof self);
}

static gboolean
add_batch (const SearchBatch *batch, gpointer count)
{
  *(guint64 *) count += batch->n_matches;
  return TRUE;
}

/* A scan, since search_matcher_count() may skip the positions that the peers deliver. */
static guint64
headless_count (gpointer prepared)
{
  const Headless *self = prepared;
  GError *error = NULL;
  guint64 count = 0;

  if (!search_matcher_scan (self->matcher, self->text, NULL, add_batch, &count, NULL, &error))
    g_error ("%s", error->message);
  return count;
}

static void
headless_free (gpointer prepared)
{
  Headless *self = prepared;

  g_object_unref (self->matcher);
  g_object_unref (self->text);
  g_free (self);
}

const Contender contender_libsearch = {
  "libsearch", get_version, headless_prepare, headless_count, headless_free,
};

typedef struct
{
  SearchContext *context;
  SearchQuery *query;
} Live;

static gpointer
live_prepare (const Work *work, GError **error)
{
  g_autoptr (SearchText) text = search_text_new (work->text);
  g_autoptr (SearchDocument) document = search_document_new (text);
  Live self = { search_context_new (document, NULL), make_query (work) };

  /* Once edited, a document is in chunks, which is the slower case. */
  search_document_replace (document, 0, 0, (const guint8 *) " ", 1);
  search_document_replace (document, 0, 1, NULL, 0);
  return g_memdup2 (&self, sizeof self);
}

static guint64
live_count (gpointer prepared)
{
  const Live *self = prepared;
  GError *error = NULL;

  search_context_set_query (self->context, self->query);
  if (!search_context_wait (self->context, NULL, &error))
    g_error ("%s", error->message);
  return search_context_get_count (self->context);
}

static void
live_reset (gpointer prepared)
{
  const Live *self = prepared;

  search_context_set_query (self->context, NULL);
}

static void
live_free (gpointer prepared)
{
  Live *self = prepared;

  g_object_unref (self->context);
  search_query_free (self->query);
  g_free (self);
}

const Contender contender_context = {
  "context", get_version, live_prepare, live_count, live_free, live_reset,
};
