#include "config.h"

#include "libsearch/text/guess/search-detect-private.h"
#include "search-mapping-private.h"
#include "search-part-private.h"
#include "search-pieces-private.h"
#include "search-survey-private.h"

#include <glib/gi18n-lib.h>
#include <pthread.h>
#include <sched.h>

/* A piece has the lines that start in it, so reading runs on to the end of the last: by this much
 * at first, and then by up to a piece. */
#define OVERRUN 1024

/* What a line of margin is first taken to need, and the most that is read before a piece. */
#define USUAL_LINE_LENGTH 256
#define MAX_LEAD (SEARCH_PIECE_LENGTH / 2)
#define MAX_MARGIN 256

/* With spare pieces, a thread need not stop while another one is held up. */
#define PIECES_PER_THREAD 4

/* A mapped file's pages are given back this many pieces at a time. */
#define PIECES_PER_RELEASE 32

/* The piece before has nearly always been counted already, or is about to be. */
#define SPINS_BEFORE_SLEEP 200

typedef struct
{
  SearchReading *reading;
  SearchMapping mapping;
  gsize text_start;
  guint64 n_begun;
  gboolean settled; /* Atomic. */

  /* Line numbers pass from each piece to the next before either is searched. */
  pthread_mutex_t lock;
  pthread_cond_t counted;
  guint64 n_counted; /* Atomic. */
  guint64 n_lines;

  SearchRest *rest;
} Pieces;

typedef struct
{
  SearchPartSource source;
  Pieces *pieces;
  SearchTurn *turn;
  guint64 index;
  gboolean is_last;
  gboolean usable;
  gboolean is_mapped;
  gboolean has_faulted;
  SearchBuffer buffer;
  gsize n_lines;
  gboolean beyond_ascii;
  gboolean is_accepted;
  SearchRest rest; /* What follows it. */
  GError *error;
} Piece;

gboolean
search_pieces_suit (const SearchScan *scan)
{
  return (scan->flags & SEARCH_SCAN_PIECES) && scan->margin <= MAX_MARGIN &&
         search_matcher_keeps_to_lines (scan->matcher);
}

static gboolean
begin_piece (gpointer job, gpointer data)
{
  Pieces *self = data;
  Piece *piece = job;
  GString *output = piece->source.part.output;

  *piece = (Piece){ .pieces = self, .index = self->n_begun++ };
  search_part_source_init (&piece->source, self->reading);
  piece->source.part.output = output != NULL ? g_string_truncate (output, 0) : g_string_new (NULL);
  return piece->index * SEARCH_PIECE_LENGTH < (guint64) self->reading->input.status.st_size;
}

/* A stretch of the file in memory. */
typedef struct
{
  const SearchInput *input; /* NULL if the bytes are mapped, and so there already. */
  guint8 *bytes;
  guint64 offset;
  gsize length;
  gsize capacity;
  gboolean ends_file;
} Window;

static gboolean
read_more (Window *self, gsize length, GError **error)
{
  gssize n_read;

  length = MIN (length, self->capacity - self->length);
  if (self->input == NULL)
    {
      self->length += length;
      return length > 0;
    }
  n_read = length > 0 ? search_input_read_at (self->input, self->offset + self->length,
                                              self->bytes + self->length, length, error)
                      : -1;
  self->length += MAX (n_read, 0);
  self->ends_file = (gsize) n_read < length ||
                    self->offset + self->length == (guint64) self->input->status.st_size;
  return n_read >= 0;
}

/* Moves just past the next LF, or to the end of the file. FALSE if the line is too long. */
static gboolean
pass_line (Window *self, gsize *at, GError **error)
{
  for (;;)
    {
      const guint8 *found =
          *at < self->length ? memchr (self->bytes + *at, '\n', self->length - *at) : NULL;

      *at = found != NULL ? (gsize) (found + 1 - self->bytes) : self->length;
      if (found != NULL || self->ends_file)
        return TRUE;
      if (!read_more (self, 16 * OVERRUN, error))
        return FALSE;
    }
}

/* Moves back from a line's start over some lines. FALSE if they start before the window. */
static gboolean
pass_lines_back (const Window *self, gsize *at, guint n_lines, gsize text_start)
{
  for (; n_lines > 0 && self->offset + *at > text_start; n_lines--)
    {
      const guint8 *found = *at > 0 ? memrchr (self->bytes, '\n', *at - 1) : NULL;

      if (found == NULL && self->offset > 0)
        return FALSE;
      *at = found != NULL ? (gsize) (found + 1 - self->bytes) : text_start;
    }
  return TRUE;
}

/* Reads the piece with `lead` bytes before it, and says where its part lies. */
static gboolean
read_piece (Pieces *self, Piece *piece, SearchBuffer *buffer, gsize lead)
{
  guint margin = self->reading->scan->margin;
  SearchPart *part = &piece->source.part;
  guint64 offset = piece->index * SEARCH_PIECE_LENGTH - lead;
  Window window = { .offset = offset, .capacity = lead + 2 * SEARCH_PIECE_LENGTH };
  gsize own_start = piece->index > 0 ? lead - 1 : self->text_start;
  gsize own_end = lead + SEARCH_PIECE_LENGTH - 1;
  gsize start, end, next_start;

  /* The end is read, since the file may have grown. */
  piece->is_mapped = self->mapping.bytes != NULL && offset + window.capacity < self->mapping.length;
  window.input = piece->is_mapped ? NULL : &self->reading->input;
  window.bytes = piece->is_mapped ? (guint8 *) self->mapping.bytes + offset
                                  : search_buffer_place (buffer, offset);
  if (!read_more (&window, own_end + OVERRUN + margin * USUAL_LINE_LENGTH, &piece->error) ||
      window.length <= own_start || !pass_line (&window, &own_end, &piece->error) ||
      (piece->index > 0 && !pass_line (&window, &own_start, &piece->error)))
    return FALSE;
  start = own_start;
  end = next_start = own_end;
  for (guint i = 0; i < margin; i++)
    if (!pass_line (&window, &end, &piece->error))
      return FALSE;
  if (!pass_lines_back (&window, &start, margin, self->text_start) ||
      !pass_lines_back (&window, &next_start, margin, self->text_start))
    return FALSE;

  /* A part with no line would have the empty text's matches. */
  if (own_start == own_end)
    return FALSE;
  piece->is_last = window.ends_file && own_end == window.length;
  piece->source.bytes = window.bytes + start;
  piece->source.length = end - start;
  part->offset = offset + start - self->text_start;
  part->own = (SearchRange){ own_start - start, piece->is_last ? G_MAXUINT64 : own_end - start };
  piece->rest = (SearchRest){ .offset = offset + next_start - self->text_start,
                              .own_start = offset + own_end - self->text_start };
  return TRUE;
}

/* Adds the piece's lines to the total, and returns how many come before it. */
static guint64
pass_on_line_count (Pieces *self, Piece *piece, guint64 n_lines)
{
  guint64 n_before;

  for (guint i = 0; i < SPINS_BEFORE_SLEEP &&
                    __atomic_load_n (&self->n_counted, __ATOMIC_RELAXED) != piece->index;
       i++)
    sched_yield ();

  pthread_mutex_lock (&self->lock);
  while (self->n_counted != piece->index)
    pthread_cond_wait (&self->counted, &self->lock);
  n_before = self->n_lines;
  self->n_lines += n_lines;
  __atomic_store_n (&self->n_counted, piece->index + 1, __ATOMIC_RELAXED);
  pthread_cond_broadcast (&self->counted);
  pthread_mutex_unlock (&self->lock);
  return n_before;
}

/* Returns how many lines start between this part's start and the next one's. */
static gsize
survey_piece (Pieces *self, Piece *piece, gboolean counts_lines)
{
  SearchPartSource *source = &piece->source;
  gboolean looks_for_nuls = search_scan_looks_for_nuls (self->reading->scan);
  gsize length = piece->rest.offset - source->part.offset;
  SearchSurvey first, last;

  if (!counts_lines && g_atomic_int_get (&self->settled) && !(looks_for_nuls && piece->is_mapped))
    {
      source->part.is_binary = looks_for_nuls && memchr (source->bytes, 0, source->length) != NULL;
      return 0;
    }
  first = search_survey (source->bytes, length, counts_lines);
  last = search_survey (source->bytes + length, source->length - length, FALSE);
  piece->beyond_ascii = first.beyond_ascii || last.beyond_ascii;
  source->part.is_binary = looks_for_nuls && (first.has_nul || last.has_nul);
  return first.n_line_ends;
}

/* The evidence may reach past the piece, so it is read again. */
static gboolean
proves_utf8 (Pieces *self, const Piece *piece)
{
  g_auto (SearchBuffer) buffer = { 0 };
  guint64 offset = self->text_start + piece->source.part.offset;
  guint8 *bytes = search_buffer_place (&buffer, offset);
  gssize length =
      search_input_read_at (&self->reading->input, offset, bytes,
                            piece->source.length + SEARCH_ENCODING_EVIDENCE_LENGTH, NULL);

  return length >= 0 && search_detect_is_utf8 (bytes, length);
}

/* A piece is searched as UTF-8; whether that was right is known only in its turn. */
static gboolean
accept_piece (Pieces *self, Piece *piece)
{
  const SearchPart *part = &piece->source.part;

  if (piece->has_faulted)
    return FALSE;
  /* Pieces fail to meet only if the file is changing. */
  if (piece->is_accepted || !piece->usable ||
      part->offset + part->own.start != self->rest->own_start)
    return piece->is_accepted;
  if (piece->beyond_ascii && !g_atomic_int_get (&self->settled))
    {
      piece->usable = proves_utf8 (self, piece);
      g_atomic_int_set (&self->settled, piece->usable);
    }
  piece->is_accepted = piece->usable;
  return piece->is_accepted;
}

static gboolean
claim_piece (SearchPartSource *source)
{
  Piece *piece = (Piece *) source;

  return search_turn_wait (piece->turn) && accept_piece (piece->pieces, piece);
}

static gboolean
numbers_lines (const Pieces *self)
{
  return (self->reading->scan->flags & SEARCH_SCAN_LINE_NUMBERS) != 0;
}

static void
fetch_piece (gpointer data)
{
  Piece *piece = data;
  Pieces *self = piece->pieces;
  /* One byte more shows whether a line starts just here. */
  gsize lead = piece->index == 0 ? 0 : 1 + self->reading->scan->margin * USUAL_LINE_LENGTH;

  piece->usable =
      read_piece (self, piece, &piece->buffer, lead) ||
      (lead > 1 && piece->error == NULL && read_piece (self, piece, &piece->buffer, MAX_LEAD));
  if (piece->usable)
    piece->n_lines = survey_piece (self, piece, numbers_lines (self));
}

static void
give_piece (gpointer data)
{
  Piece *piece = data;

  search_part_source_read (&piece->source, &piece->error);
}

static void
search_piece (gpointer job, SearchTurn *turn, gpointer data)
{
  Pieces *self = data;
  Piece *piece = job;

  piece->has_faulted = !search_mapping_read (&self->mapping, fetch_piece, piece);
  if (numbers_lines (self))
    piece->source.part.n_lines = pass_on_line_count (self, piece, piece->n_lines);
  piece->rest.n_lines = piece->source.part.n_lines + piece->n_lines;

  piece->turn = turn;
  piece->source.claim = claim_piece;
  if (piece->usable && !piece->has_faulted && !search_turn_is_dropped (turn))
    piece->has_faulted = !search_mapping_read (&self->mapping, give_piece, piece);
  search_buffer_clear (&piece->buffer);
}

static gboolean
finish_piece (gpointer job, gpointer data)
{
  Pieces *self = data;
  Piece *piece = job;
  SearchReading *reading = self->reading;

  /* Some of its output has gone already, so it cannot be read again. */
  if (piece->is_accepted && piece->has_faulted)
    g_set_error_literal (&reading->outcome.error, G_IO_ERROR, G_IO_ERROR_FAILED,
                         _ ("The file shrank, or could not be read, during the search"));
  /* Whatever failed will fail again in a stream, if it matters. */
  if (!accept_piece (self, piece))
    return FALSE;
  if (piece->is_mapped && piece->index > 0 && piece->index % PIECES_PER_RELEASE == 0)
    search_mapping_release (&self->mapping,
                            (piece->index - PIECES_PER_RELEASE) * SEARCH_PIECE_LENGTH,
                            piece->index * SEARCH_PIECE_LENGTH);
  *self->rest = piece->rest;
  search_reading_take (reading, &piece->source.part, piece->rest.own_start,
                       piece->is_last || piece->source.was_stopped || piece->error != NULL);
  reading->outcome.error = g_steal_pointer (&piece->error);
  return search_reading_goes_on (reading);
}

static void
clear_piece (gpointer job)
{
  Piece *piece = job;

  if (piece->source.part.output != NULL)
    g_string_free (piece->source.part.output, TRUE);
  g_clear_error (&piece->error);
}

void
search_pieces_search (SearchReading *reading, gsize text_start, gboolean settled, SearchRest *rest)
{
  /* A file that is out of turn is one of many, which keep the threads busy. */
  guint n_threads = reading->turn == NULL ? search_pool_get_n_threads () : 1;
  const SearchJobs jobs = {
    .job_size = sizeof (Piece),
    .n_jobs = n_threads > 1 ? MIN (n_threads * PIECES_PER_THREAD, 16) : 1,
    .begin = begin_piece,
    .work = search_piece,
    .finish = finish_piece,
    .clear = clear_piece,
  };
  Pieces self = {
    .reading = reading,
    .text_start = text_start,
    .settled = settled,
    .lock = PTHREAD_MUTEX_INITIALIZER,
    .counted = PTHREAD_COND_INITIALIZER,
    .rest = rest,
  };

  if (reading->scan->flags & SEARCH_SCAN_MAP)
    search_mapping_init (&self.mapping, &reading->input);
  search_pool_run (&jobs, n_threads, &self);
  search_mapping_clear (&self.mapping);
}
