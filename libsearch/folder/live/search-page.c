#include "config.h"

#include "libsearch/folder/read/search-hits-private.h"
#include "libsearch/folder/read/search-scan-private.h"
#include "libsearch/text/search-location.h"
#include "libsearch/text/search-text-private.h"
#include "search-page-private.h"

#include <glib/gi18n-lib.h>

#define MAX_REPLACED_SIZE (256 << 20)

SearchPage *
search_page_new (SearchFound *found, guint64 first)
{
  SearchPage *self = g_new0 (SearchPage, 1);

  *self = (SearchPage){ search_found_ref (found), first, g_string_new (NULL),
                        g_ptr_array_new_with_free_func (g_free) };
  return self;
}

void
search_page_free (SearchPage *self)
{
  search_found_unref (self->found);
  g_string_free (self->hits, TRUE);
  g_ptr_array_unref (self->replacements);
  g_clear_error (&self->error);
  g_free (self);
}

gboolean
search_set_changed_error (GError **error)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                       _ ("The file has changed since it was searched"));
  return FALSE;
}

SearchText *
search_load_for_replacing (const char *path,
                           const char *encoding,
                           SearchFile **file,
                           GCancellable *cancellable,
                           GError **error)
{
  g_autoptr (GFile) location = search_locate (path, NULL, error);
  g_autoptr (GBytes) bytes = NULL;

  if (location == NULL)
    return NULL;
  *file = search_file_new (location);
  bytes = search_file_load (*file, encoding, MAX_REPLACED_SIZE, cancellable, error);
  return bytes != NULL ? search_text_new (bytes) : NULL;
}

typedef struct
{
  SearchPage *page;
  SearchText *text;
  gboolean has_begun;
} Loading;

static gboolean
next_file (SearchEntry *entry, gpointer data)
{
  Loading *self = data;

  if (self->has_begun)
    return FALSE;
  search_entry_set (entry, self->page->found->path, NULL);
  self->has_begun = TRUE;
  return TRUE;
}

static SearchText *
get_text (SearchReading *reading, gpointer data)
{
  Loading *self = data;

  return self->text != NULL ? g_object_ref (self->text) : NULL;
}

static gboolean
read_hits (SearchPart *part, gpointer data, GError **error)
{
  return search_hits_collect (part, ((Loading *) data)->page->first, SEARCH_PAGE_LENGTH, FALSE,
                              error);
}

static gboolean
keep_hits (const SearchOutcome *outcome, gpointer data)
{
  SearchPage *page = data;

  g_string_append_len (page->hits, outcome->output->str, (gssize) outcome->output->len);
  if (outcome->error != NULL && page->error == NULL)
    page->error = g_error_copy (outcome->error);
  return TRUE;
}

static void
expand_hits (SearchPage *self,
             SearchReplacer *replacer,
             SearchText *text,
             GCancellable *cancellable)
{
  for (const char *at = self->hits->str;
       at < self->hits->str + self->hits->len && self->error == NULL;)
    {
      g_autoptr (GBytes) bytes = NULL;
      SearchHit hit;

      at = search_hits_unpack (at, &hit);
      bytes = search_replacer_expand (replacer, text, NULL, &(SearchMatch){ hit.start, hit.end },
                                      cancellable, &self->error);
      if (bytes != NULL)
        {
          GString *shown = g_string_new (NULL);

          search_hits_append_text (shown, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
          g_ptr_array_add (self->replacements, g_string_free (shown, FALSE));
        }
    }
}

void
search_page_load (SearchPage *self,
                  const SearchChosen *chosen,
                  SearchMatcher *matcher,
                  SearchReplacer *replacer,
                  GCancellable *cancellable)
{
  g_autoptr (SearchFile) file = NULL;
  g_autoptr (SearchText) loaded = NULL;
  Loading loading = { self, self->found->text };
  SearchScan scan = {
    .chosen = chosen,
    .matcher = matcher,
    .read = read_hits,
    .read_data = &loading,
    .deliver = keep_hits,
    .deliver_data = self,
    .cancellable = cancellable,
    .next = next_file,
    .opened = get_text,
  };

  if (replacer != NULL && loading.text == NULL)
    loading.text = loaded = search_load_for_replacing (self->found->path, chosen->encoding, &file,
                                                       cancellable, &self->error);
  search_scan_run (&scan, NULL);
  if (replacer != NULL)
    expand_hits (self, replacer, loading.text, cancellable);
}
