#include "config.h"

#include "libsearch/folder/read/search-part-private.h"
#include "libsearch/folder/read/search-scan-private.h"
#include "libsearch/text/search-utf8-private.h"
#include "search-index-private.h"
#include "search-signature-private.h"

/* A file that is not met is kept for this many walks, since a glob may hide it only for a while. */
#define MAX_WALKS_UNMET 32

#define N_SAMPLE_STRETCHES 64
#define SAMPLE_STRETCH 128

static void
forget (SearchIndex *self, SearchRecord *record)
{
  if (record->signature != NULL)
    __atomic_sub_fetch (&self->size, record->signature_length, __ATOMIC_RELAXED);
  g_clear_pointer (&record->signature, g_free);
  g_clear_pointer (&record->found, search_found_unref);
  record->is_binary = FALSE;
  record->query = record->ruled_out_for = 0;
}

static void
hash_records (SearchIndex *self)
{
  for (guint i = 0; i < self->unhashed->len; i++)
    {
      SearchRecord *record = self->unhashed->pdata[i];

      g_hash_table_insert (self->records, record->path, record);
    }
  g_ptr_array_set_size (self->unhashed, 0);
}

static void
drop_records (SearchIndex *self, guint min_walks_unmet)
{
  GHashTableIter iter;
  gpointer record;

  hash_records (self);
  g_hash_table_iter_init (&iter, self->records);
  while (g_hash_table_iter_next (&iter, NULL, &record))
    if (self->n_walks - ((SearchRecord *) record)->last_walk >= min_walks_unmet)
      {
        forget (self, record);
        g_hash_table_iter_remove (&iter);
      }
}

SearchIndex *
search_index_new (void)
{
  SearchIndex *self = g_new0 (SearchIndex, 1);

  self->records = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  self->unhashed = g_ptr_array_new ();
  self->listing = g_ptr_array_new ();
  self->sample = g_string_new (NULL);
  self->max_size = SEARCH_MAX_SIGNATURES_SIZE;
  return self;
}

void
search_index_free (SearchIndex *self)
{
  drop_records (self, 0);
  g_hash_table_unref (self->records);
  g_ptr_array_unref (self->unhashed);
  g_ptr_array_unref (self->listing);
  g_string_free (self->sample, TRUE);
  g_free (self);
}

void
search_index_adopt (SearchIndex *self, const SearchChosen *chosen, guint choice)
{
  hash_records (self);
  if (choice != self->choice)
    g_ptr_array_set_size (self->listing, 0);
  if (chosen->encoding != self->encoding)
    drop_records (self, 0);
  self->choice = choice;
  self->encoding = chosen->encoding;
}

SearchRecord *
search_index_get (SearchIndex *self, const char *path, gboolean may_recur, guint *place)
{
  gboolean is_first = !may_recur && g_hash_table_size (self->records) == 0;
  SearchRecord *record =
      !is_first && *place < self->listing->len ? self->listing->pdata[*place] : NULL;

  /* A walk mostly meets what the last one did, and a look in the table misses the cache. */
  if (!is_first && (record == NULL || !g_str_equal (record->path, path)))
    {
      hash_records (self);
      record = g_hash_table_lookup (self->records, path);
    }
  if (record != NULL)
    *place = record->place + 1;
  else
    {
      gsize size = strlen (path) + 1;

      record = g_malloc0 (sizeof *record + size);
      memcpy (record->path, path, size);
      if (is_first)
        g_ptr_array_add (self->unhashed, record);
      else
        g_hash_table_insert (self->records, record->path, record);
    }
  return record;
}

void
search_index_set_listing (SearchIndex *self, GPtrArray *listing)
{
  gboolean is_full = self->size + search_signature_get_length (G_MAXUINT64) > self->max_size;

  g_ptr_array_unref (self->listing);
  self->listing = g_ptr_array_ref (listing);
  if (g_hash_table_size (self->records) > listing->len)
    drop_records (self, is_full ? 1 : MAX_WALKS_UNMET);
}

void
search_index_restamp (SearchIndex *self, SearchRecord *record, const struct stat *status)
{
  if (search_stamp_holds (&record->stamp, status))
    return;
  forget (self, record);
  record->stamp = search_stamp_take (status);
}

typedef struct
{
  SearchIndex *index;
  guint n_passed;
  gsize room;
} Signing;

static gboolean
next_unsigned (SearchEntry *entry, gpointer data)
{
  Signing *self = data;

  while (self->n_passed < self->index->listing->len)
    {
      SearchRecord *record = self->index->listing->pdata[self->n_passed++];
      gsize length = search_signature_get_length (record->stamp.size);

      if (record->signature == NULL && !record->is_binary && record->stamp.size > 0 &&
          length <= self->room)
        {
          self->room -= length;
          record->signature_length = length;
          search_entry_set (entry, record->path, record);
          return TRUE;
        }
    }
  return FALSE;
}

static SearchText *
restamp (SearchReading *reading, gpointer data)
{
  search_index_restamp (((Signing *) data)->index, reading->entry.tag, &reading->input.status);
  return NULL;
}

static gboolean
sign_stream (SearchSigner *signer, SearchPartSource *source, GError **error)
{
  g_auto (SearchBuffer) buffer = { 0 };
  guint8 *block = search_buffer_place (&buffer, 0) + SEARCH_PIECE_LENGTH;
  guint8 *start = block;
  gssize length = 1;

  /* The last character of a block may be cut short, so it is moved to just before the next. */
  while (length > 0 && !source->part.is_binary)
    {
      const guint8 *end;
      gsize n_kept = 0;

      length = g_input_stream_read (source->stream, block, SEARCH_PIECE_LENGTH,
                                    source->reading->scan->cancellable, error);
      if (length < 0)
        return FALSE;
      source->part.is_binary = memchr (block, 0, length) != NULL;
      end = block + length;
      while (length > 0 && n_kept < MIN (SEARCH_UTF8_MAX_LENGTH, (gsize) (end - start)) &&
             search_utf8_is_continuation (*(end - ++n_kept)))
        ;
      search_signer_feed (signer, start, end - n_kept - start);
      start = memmove (block - n_kept, end - n_kept, n_kept);
    }
  return TRUE;
}

static gboolean
sign_part (SearchPart *part, gpointer data, GError **error)
{
  SearchPartSource *source = (SearchPartSource *) part;
  SearchRecord *record = source->reading->entry.tag;
  g_autofree guint8 *signature = NULL;
  SearchSigner *signer;
  gboolean ok = TRUE;

  if (!record->stamp.is_sure)
    return TRUE;
  signer = search_signer_new (record->signature_length);
  if (source->stream != NULL)
    ok = sign_stream (signer, source, error);
  else if (!part->is_binary)
    search_signer_feed (signer, source->bytes, source->length);
  signature = g_malloc (record->signature_length);
  search_signer_finish (signer, signature);

  if (source->stream == NULL && !part->is_binary)
    g_string_append_len (part->output, (const char *) source->bytes + source->length / 2,
                         MIN (source->length / 2, SAMPLE_STRETCH));

  /* A whole file is never read in vain, so this may be kept at once. */
  if (ok && !part->is_binary)
    {
      record->signature = g_steal_pointer (&signature);
      __atomic_add_fetch (&((Signing *) data)->index->size, record->signature_length,
                          __ATOMIC_RELAXED);
    }
  return ok;
}

/* Each file's stretch has about the same chance of being in the sample. */
static gboolean
note_signed (const SearchOutcome *outcome, gpointer data)
{
  SearchIndex *self = ((Signing *) data)->index;
  SearchRecord *record = search_outcome_get_reading (outcome)->entry.tag;

  record->is_binary = outcome->is_binary;
  if (self->sample->len < N_SAMPLE_STRETCHES * SAMPLE_STRETCH)
    g_string_append_len (self->sample, outcome->output->str, (gssize) outcome->output->len);
  else if (g_str_hash (record->path) % ++self->n_sampled < N_SAMPLE_STRETCHES)
    memcpy (self->sample->str + self->n_sampled % N_SAMPLE_STRETCHES * SAMPLE_STRETCH,
            outcome->output->str, outcome->output->len);
  return TRUE;
}

void
search_index_sign (SearchIndex *self, const SearchChosen *chosen, GCancellable *cancellable)
{
  Signing signing = { self, .room = self->max_size - MIN (self->size, self->max_size) };
  SearchScan scan = {
    .chosen = chosen,
    .read = sign_part,
    .read_data = &signing,
    .deliver = note_signed,
    .deliver_data = &signing,
    .cancellable = cancellable,
    .next = next_unsigned,
    .opened = restamp,
  };

  hash_records (self);
  search_scan_run (&scan, NULL);
}
