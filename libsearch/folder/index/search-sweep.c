#include "config.h"

#include "libsearch/folder/choose/search-path-private.h"
#include "libsearch/folder/read/search-hits-private.h"
#include "libsearch/folder/read/search-part-private.h"
#include "libsearch/folder/read/search-scan-private.h"
#include "libsearch/text/search-text-private.h"
#include "search-signature-private.h"
#include "search-sweep-private.h"

/* Past this, files are only counted, and their hits are loaded when someone looks. */
#define MAX_KEPT_HITS_SIZE (8 << 20)

/* A larger file that is changing as it is searched gets no digest, and cannot be replaced in. */
#define MAX_DIGESTED_SIZE (16 << 20)

/* The first results go at once. After that each report costs the window a frame. */
#define MIN_REPORT_INTERVAL (30 * G_TIME_SPAN_MILLISECOND)
#define MAX_REPORT_INTERVAL (250 * G_TIME_SPAN_MILLISECOND)

#define WHOLE_WALK 1000
#define FILES_PER_GUESS 64

typedef struct
{
  const SearchSweep *sweep;
  SearchIndex *index;
  SearchSieve *sieve;

  /* For going through the files. */
  SearchWalk *walk; /* NULL in the first pass. */
  guint n_passed;
  GPtrArray *listing;
  int walked; /* Atomic: a guess, out of WHOLE_WALK. */

  /* For gathering what they gave. */
  SearchScan scan;
  SearchSweepStatus status;
  GString *hits;
  guint n_hits;
  guint64 count;
  gsize n_kept; /* Atomic. */
  GPtrArray *unreported;
  gboolean has_reported_any;
  gint64 start_time;
  gint64 next_report;
} Pass;

static SearchText *
find_stand_in (Pass *self, guint64 device, guint64 inode)
{
  const SearchStandIn *stand_in = search_stand_ins_find (self->sweep->stand_ins, device, inode);

  return stand_in != NULL ? stand_in->text : NULL;
}

static gboolean
is_ruled_out (Pass *self, SearchRecord *record)
{
  if (record->is_binary)
    return (self->sweep->chosen->flags & SEARCH_FOLDER_SKIP_BINARY) != 0;
  if (record->ruled_out_for != self->sweep->query_number && record->signature != NULL &&
      self->sieve != NULL &&
      !search_sieve_passes (self->sieve, record->signature, record->signature_length))
    record->ruled_out_for = self->sweep->query_number;
  return record->ruled_out_for == self->sweep->query_number;
}

static gboolean
next_likely (SearchEntry *entry, gpointer data)
{
  Pass *self = data;

  while (self->n_passed < self->index->listing->len)
    {
      SearchRecord *record = self->index->listing->pdata[self->n_passed++];

      /* What has no signature yet is left to the second pass, which would read it anyway. */
      if ((record->signature != NULL && !is_ruled_out (self, record)) ||
          find_stand_in (self, record->stamp.device, record->stamp.inode) != NULL)
        {
          search_entry_set (entry, record->path, record);
          return TRUE;
        }
    }
  return FALSE;
}

static gboolean
next_walked (SearchEntry *entry, gpointer data)
{
  Pass *self = data;

  while (search_walk_next (self->walk, entry))
    {
      /* Roots may overlap, and a file of rules that cannot be read is met again as a file. */
      gboolean may_recur = self->sweep->chosen->roots->len > 1 || entry->error != NULL;
      SearchRecord *record =
          search_index_get (self->index, entry->path, may_recur, &self->n_passed);

      if (record->last_walk == self->index->n_walks)
        continue;
      if (self->listing->len % FILES_PER_GUESS == 0)
        g_atomic_int_set (&self->walked,
                          (int) (WHOLE_WALK * search_walk_guess_fraction (self->walk)));
      record->last_walk = self->index->n_walks;
      record->place = self->listing->len;
      g_ptr_array_add (self->listing, record);
      /* A pipe could not be read again for the next query, and might never end. */
      entry->fd = -1;
      entry->is_named = FALSE;
      entry->tag = record;
      return TRUE;
    }
  return FALSE;
}

static gboolean
needs_reading (SearchReading *reading, gpointer data)
{
  Pass *self = data;
  SearchRecord *record = reading->entry.tag;
  gboolean is_answered = record->query == self->sweep->query_number;
  struct stat status;
  SearchText *stand_in;

  if ((!is_answered && !is_ruled_out (self, record)) ||
      search_shortcut_stat (reading->shortcut, record->path, &status) != 0 ||
      !search_stamp_holds (&record->stamp, &status))
    return TRUE;
  stand_in = find_stand_in (self, status.st_dev, status.st_ino);
  if (is_answered)
    return stand_in != (record->found != NULL ? record->found->text : NULL);
  if (stand_in == NULL)
    g_clear_pointer (&record->found, search_found_unref);
  return stand_in != NULL;
}

static SearchText *
load (SearchReading *reading)
{
  g_autoptr (SearchDecoder) decoder =
      search_input_decode (&reading->input, reading->scan->chosen->encoding, NULL);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (GBytes) bytes = NULL;

  if (decoder == NULL ||
      g_output_stream_splice (memory, G_INPUT_STREAM (decoder), G_OUTPUT_STREAM_SPLICE_CLOSE_TARGET,
                              reading->scan->cancellable, NULL) < 0)
    return NULL;
  bytes = g_memory_output_stream_steal_as_bytes (G_MEMORY_OUTPUT_STREAM (memory));
  if (g_bytes_get_size (bytes) > 0 &&
      memchr (g_bytes_get_data (bytes, NULL), 0, g_bytes_get_size (bytes)) != NULL)
    reading->outcome.is_binary = TRUE;
  return search_text_new (bytes);
}

/* Gives the record a new answer, which is filled in as the outcomes come. */
static SearchText *
begin_answer (SearchReading *reading, gpointer data)
{
  Pass *self = data;
  SearchRecord *record = reading->entry.tag;
  const struct stat *status = &reading->input.status;
  SearchText *text = find_stand_in (self, status->st_dev, status->st_ino);

  search_index_restamp (self->index, record, status);
  g_clear_pointer (&record->found, search_found_unref);
  record->query = 0;
  if (text != NULL)
    return g_object_ref (text);
  /* A stamp that is not sure cannot show later that the file is still what was searched. */
  return !record->stamp.is_sure && reading->input.is_plain && status->st_size <= MAX_DIGESTED_SIZE
             ? load (reading)
             : NULL;
}

static gboolean
read_part (SearchPart *part, gpointer data, GError **error)
{
  Pass *self = data;

  if (__atomic_load_n (&self->n_kept, __ATOMIC_RELAXED) > MAX_KEPT_HITS_SIZE)
    return search_part_count_matches (part, error);
  return search_hits_collect (part, 0, SEARCH_PAGE_LENGTH, TRUE, error);
}

/* Each part of the file gives up to a page. */
static void
take_hits (Pass *self, const GString *output)
{
  const char *at = output->str;

  for (; at < output->str + output->len && self->n_hits < SEARCH_PAGE_LENGTH; self->n_hits++)
    at = search_hits_unpack (at, &(SearchHit){ 0 });
  g_string_append_len (self->hits, output->str, at - output->str);
}

/* A part gives no hits only once none are being kept. */
static GBytes *
keep_first_page (Pass *self)
{
  if (self->n_kept > MAX_KEPT_HITS_SIZE)
    return NULL;
  __atomic_add_fetch (&self->n_kept, self->hits->len, __ATOMIC_RELAXED);
  return g_bytes_new (self->hits->str, self->hits->len);
}

static void
end_answer (Pass *self, const SearchReading *reading)
{
  const SearchOutcome *outcome = &reading->outcome;
  SearchRecord *record = reading->entry.tag;
  gboolean stands_in =
      reading->text != NULL &&
      reading->text == find_stand_in (self, record->stamp.device, record->stamp.inode);
  SearchFound *found;

  g_clear_pointer (&record->found, search_found_unref);
  record->query =
      outcome->error == NULL && (!stands_in || self->count > 0) ? self->sweep->query_number : 0;
  record->is_binary |= outcome->is_binary;
  self->status.n_read++;
  if (outcome->is_binary && (self->sweep->chosen->flags & SEARCH_FOLDER_SKIP_BINARY))
    self->count = 0;
  if (self->count == 0 && outcome->error == NULL)
    return;

  record->found = found = search_found_new (record->path);
  found->stamp = record->stamp;
  if (outcome->error != NULL)
    {
      found->error = g_error_copy (outcome->error);
      return;
    }
  found->count = self->count;
  found->first_page = keep_first_page (self);
  if (stands_in)
    found->text = g_object_ref (reading->text);
  else if (reading->text != NULL)
    found->digest = search_digest_text (reading->text);
}

static void
report (Pass *self)
{
  gint64 now = g_get_monotonic_time ();
  guint n_expected = self->index->listing->len;

  self->status.matcher = self->scan.matcher;
  self->status.fraction = n_expected > 0 ? MIN ((double) self->status.n_searched / n_expected, 1)
                                         : (double) g_atomic_int_get (&self->walked) / WHOLE_WALK;
  self->has_reported_any |= self->unreported->len > 0;
  self->sweep->report (self->unreported, self->walk != NULL, &self->status,
                       self->sweep->report_data);
  self->unreported = g_ptr_array_new_with_free_func ((GDestroyNotify) search_found_unref);
  self->next_report =
      now + CLAMP (now - self->start_time, MIN_REPORT_INTERVAL, MAX_REPORT_INTERVAL);
}

static gboolean
gather (const SearchOutcome *outcome, gpointer data)
{
  Pass *self = data;
  const SearchReading *reading = search_outcome_get_reading (outcome);
  SearchRecord *record = reading->entry.tag;

  take_hits (self, outcome->output);
  self->count += outcome->count;
  if (outcome->is_last)
    {
      if (reading->finished || outcome->error != NULL)
        end_answer (self, reading);
      /* An error in the first pass may only mean that the file is gone. */
      if (record->found != NULL && (self->walk != NULL || outcome->error == NULL))
        g_ptr_array_add (self->unreported, search_found_ref (record->found));
      self->status.n_searched += self->walk != NULL;
      g_string_truncate (self->hits, 0);
      self->n_hits = 0;
      self->count = 0;
    }
  if ((self->unreported->len > 0 && !self->has_reported_any) ||
      g_get_monotonic_time () >= self->next_report)
    report (self);
  return TRUE;
}

static gboolean
run_pass (Pass *self, GError **error)
{
  self->scan.next = self->walk != NULL ? next_walked : next_likely;
  if (!search_scan_run (&self->scan, error))
    return FALSE;
  if (self->unreported->len > 0 || self->walk != NULL)
    report (self);
  return TRUE;
}

/* The sieve needs a matcher before any file is read, so the matcher's sample is the index's. */
static gboolean
prepare (Pass *self, GError **error)
{
  const SearchSweep *sweep = self->sweep;
  g_autoptr (GBytes) bytes = NULL;
  g_autoptr (SearchText) sample = NULL;

  if (self->index->size == 0)
    return TRUE;
  bytes = g_bytes_new (self->index->sample->str, self->index->sample->len);
  sample = search_text_new (bytes);
  self->scan.matcher = search_matcher_new (
      sweep->query, g_bytes_get_size (bytes) > 0 ? sample : NULL, sweep->registry, error);
  if (self->scan.matcher != NULL)
    self->sieve = search_sieve_new (self->scan.matcher);
  return self->scan.matcher != NULL;
}

gboolean
search_sweep_run (const SearchSweep *sweep, GError **error)
{
  g_autoptr (SearchWalk) walk = search_walk_new (sweep->chosen, sweep->cancellable);
  g_autoptr (GPtrArray) listing = g_ptr_array_new ();
  g_autoptr (GString) hits = g_string_new (NULL);
  Pass self = {
    .sweep = sweep,
    .index = sweep->index,
    .listing = listing,
    .scan = { sweep->chosen, sweep->query, sweep->registry,
              SEARCH_SCAN_PIECES | SEARCH_SCAN_LINE_NUMBERS | SEARCH_SCAN_FROM_FIRST_MATCH,
              .read = read_part, .read_data = &self, .deliver = gather, .deliver_data = &self,
              .cancellable = sweep->cancellable, .admit = needs_reading, .opened = begin_answer },
    .hits = hits,
    .unreported = g_ptr_array_new_with_free_func ((GDestroyNotify) search_found_unref),
    .start_time = g_get_monotonic_time (),
  };
  gboolean ok;

  self.next_report = self.start_time + MAX_REPORT_INTERVAL;
  search_stand_ins_locate (sweep->stand_ins);
  ok = prepare (&self, error) &&
       (self.sieve == NULL || sweep->has_likely || run_pass (&self, error));
  self.walk = walk;
  self.n_passed = 0;
  self.index->n_walks++;
  ok = ok && run_pass (&self, error);
  if (ok)
    search_index_set_listing (self.index, listing);

  g_ptr_array_unref (self.unreported);
  g_clear_pointer (&self.sieve, search_sieve_free);
  g_clear_object (&self.scan.matcher);
  return ok;
}
