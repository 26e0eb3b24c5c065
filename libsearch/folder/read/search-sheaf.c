#include "config.h"

#include "libsearch/text/search-read-private.h"
#include "libsearch/text/search-text-private.h"
#include "search-input-private.h"
#include "search-sheaf-private.h"

#include <string.h>

/* Enough to spread the cost of a scan, and still in a core's own cache when it is scanned. */
#define FULL_LENGTH ((gsize) 64 << 10)
#define MAX_FILES 32

/* A file that has a match is gone through twice. When that has cost more than was saved on the
 * others, the sheaf rests for some files. In microseconds: */
#define SAVING_PER_FILE 2
#define MAX_CREDIT 1000
#define FILES_PER_REST 256

typedef struct
{
  gsize end; /* With the padding after it. */
  gboolean may_match;
} File;

struct _SearchSheaf
{
  GCancellable *cancellable;
  SearchText *text;
  gint64 credit;
  guint n_resting;

  File files[MAX_FILES];
  guint n_files;
  guint n_passed; /* By the scan. */
  gboolean is_scanned;
  gsize length;
  guint8 *bytes;
  guint8 memory[FULL_LENGTH + SEARCH_MAX_WHOLE_LENGTH + SEARCH_READ_SLOW_SPAN + SEARCH_READ_SLACK];
};

SearchSheaf *
search_sheaf_new (GCancellable *cancellable)
{
  SearchSheaf *self = g_new0 (SearchSheaf, 1);

  self->cancellable = cancellable;
  self->text = g_object_new (SEARCH_TYPE_TEXT, NULL);
  self->credit = MAX_CREDIT;
  self->bytes = search_read_place (self->memory, 0);
  return self;
}

void
search_sheaf_free (SearchSheaf *self)
{
  g_object_unref (self->text);
  g_free (self);
}

guint8 *
search_sheaf_get_room (SearchSheaf *self)
{
  if (self->is_scanned)
    {
      self->length = self->n_files = self->n_passed = 0;
      self->is_scanned = FALSE;
    }
  if (self->n_resting == 0)
    return self->bytes + self->length;
  self->n_resting--;
  return NULL;
}

/* The mark and the padding are made of LFs. Two at least end the file's last line, even after a CR,
 * and stand for the empty one at its end. The rest keep the next read() quick. */
guint
search_sheaf_add (SearchSheaf *self, gsize text_start, gsize length)
{
  guint8 *bytes = self->bytes + self->length;
  gsize padded = ((length + 1) / SEARCH_READ_SLOW_SPAN + 1) * SEARCH_READ_SLOW_SPAN;

  memset (bytes, '\n', text_start);
  memset (bytes + length, '\n', padded - length);
  self->length += padded;
  self->files[self->n_files] = (File){ self->length };
  return self->n_files++;
}

gboolean
search_sheaf_is_full (const SearchSheaf *self)
{
  return self->n_files == MAX_FILES || self->length >= FULL_LENGTH;
}

static gboolean
mark_files (const SearchBatch *batch, gpointer user_data)
{
  SearchSheaf *self = user_data;

  for (gsize i = 0; i < batch->n_matches; i++)
    {
      while (self->n_passed + 1 < self->n_files &&
             self->files[self->n_passed].end <= batch->matches[i].start)
        self->n_passed++;
      self->files[self->n_passed].may_match = TRUE;
    }
  return self->n_passed + 1 < self->n_files || !self->files[self->n_passed].may_match;
}

static void
scan (SearchSheaf *self, SearchMatcher *matcher)
{
  gint64 start_time = g_get_monotonic_time ();
  gint64 n_in_vain = 0;
  gboolean ok;

  search_text_borrow (self->text, self->bytes, self->length);
  ok = search_matcher_scan (matcher, self->text, NULL, mark_files, self, self->cancellable, NULL);
  for (guint i = 0; i < self->n_files; i++)
    {
      /* An error will come again, from the file that it belongs to. */
      self->files[i].may_match |= !ok;
      if (self->files[i].may_match)
        n_in_vain += (gint64) (self->files[i].end - (i > 0 ? self->files[i - 1].end : 0));
      else
        self->credit += SAVING_PER_FILE;
    }

  self->credit -= (g_get_monotonic_time () - start_time) * n_in_vain / (gint64) self->length;
  self->n_resting = self->credit < 0 ? FILES_PER_REST : 0;
  self->credit = CLAMP (self->credit, 0, MAX_CREDIT);
  self->is_scanned = TRUE;
}

gboolean
search_sheaf_rules_out (SearchSheaf *self, SearchMatcher *matcher, guint number)
{
  if (!self->is_scanned)
    scan (self, matcher);
  return !self->files[number].may_match;
}
