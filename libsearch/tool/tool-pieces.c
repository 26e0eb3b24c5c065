#include "config.h"

#include "tool-line-ends.h"
#include "tool-output.h"
#include "tool-pieces.h"
#include "tool-pool.h"

#include <pthread.h>
#include <sched.h>

/* A piece has the lines that start in it, so reading runs on to the end of the last: by this much
 * at first, and then by up to a piece. */
#define OVERRUN 1024
#define BUFFER_LENGTH (2 * TOOL_PIECE_LENGTH + SEARCH_ENCODING_EVIDENCE_LENGTH + 1)

/* With spare pieces, a thread need not stop while another one is held up. */
#define PIECES_PER_THREAD 4
#define MAX_OUTPUT_OF_ALL_PIECES (24 << 20)

/* The piece before has nearly always been counted already, or is about to be. */
#define SPINS_BEFORE_SLEEP 200

typedef struct
{
  guint64 index;
  SearchRange range; /* In the file. */
  gboolean is_last;
  gboolean usable;
  gboolean beyond_ascii;
  gboolean binary;
  guint64 n_lines_to_end;
  guint64 count;
  GString *out;
  GError *error;
} Piece;

typedef struct
{
  ToolResult *result;
  gsize text_start;
  gsize max_output;
  guint64 n_begun;
  gboolean settled; /* Atomic. */

  /* Line numbers pass from each piece to the next before either is searched. */
  pthread_mutex_t lock;
  pthread_cond_t counted;
  guint64 n_counted; /* Atomic. */
  guint64 n_lines;

  ToolPlace *reached;
  gboolean finished;
  GError *error;
} Pieces;

gboolean
tool_pieces_suit (const ToolSearch *search)
{
  return !search->format.context && search->format.max_lines == G_MAXUINT64 &&
         search_matcher_keeps_to_lines (search->matcher);
}

static gboolean
begin_piece (gpointer job, gpointer data)
{
  Pieces *self = data;
  Piece *piece = job;
  GString *out = piece->out != NULL ? piece->out : g_string_new (NULL);

  out->len = 0;
  *piece = (Piece){ .index = self->n_begun++, .out = out };
  return piece->index * TOOL_PIECE_LENGTH < (guint64) self->result->source.status.st_size;
}

/* Just past the first LF from `from` on, or 0. */
static gsize
find_cut (const guint8 *buffer, gsize from, gsize length)
{
  const guint8 *found = from < length ? memchr (buffer + from, '\n', length - from) : NULL;

  return found != NULL ? found + 1 - buffer : 0;
}

/* Sets the piece's range and returns its bytes; NULL if a line is too long, or on an error. */
static const guint8 *
read_piece (Pieces *self, Piece *piece)
{
  const ToolSource *source = &self->result->source;
  guint8 *buffer = tool_pool_get_scratch (BUFFER_LENGTH);
  /* One byte more shows whether a line starts just here. */
  guint64 offset = piece->index * TOOL_PIECE_LENGTH - (piece->index > 0);
  gsize last = TOOL_PIECE_LENGTH - (piece->index == 0);
  gsize length = 0;
  gsize start;
  gsize end = 0;

  for (gsize more = last + OVERRUN; end == 0 && !piece->is_last;
       more = MIN (16 * OVERRUN, 2 * last - length))
    {
      gssize n_read = more > 0 ? tool_source_read_at (source, offset + length, buffer + length,
                                                      more, &piece->error)
                               : -1;

      if (n_read < 0)
        return NULL;
      end = find_cut (buffer, MAX (last, length), length + n_read);
      length += n_read;
      piece->is_last = (gsize) n_read < more && (end == 0 || end == length);
    }
  if (end == 0)
    end = length;

  start = piece->index == 0 ? MIN (self->text_start, end) : find_cut (buffer, 0, end);
  if (start == 0 && piece->index > 0)
    return NULL;
  piece->range = (SearchRange){ offset + start, offset + end };
  return buffer + start;
}

/* Adds the piece's lines to the total, and returns how many come before it. */
static guint64
pass_on_line_count (Pieces *self, Piece *piece, guint64 n_lines)
{
  for (guint i = 0; i < SPINS_BEFORE_SLEEP &&
                    __atomic_load_n (&self->n_counted, __ATOMIC_RELAXED) != piece->index;
       i++)
    sched_yield ();

  pthread_mutex_lock (&self->lock);
  while (self->n_counted != piece->index)
    pthread_cond_wait (&self->counted, &self->lock);
  self->n_lines += n_lines;
  piece->n_lines_to_end = self->n_lines;
  __atomic_store_n (&self->n_counted, piece->index + 1, __ATOMIC_RELAXED);
  pthread_cond_broadcast (&self->counted);
  pthread_mutex_unlock (&self->lock);
  return piece->n_lines_to_end - n_lines;
}

/* It is searched as UTF-8 and as text; whether that was right is known only in its turn. */
static void
search_piece (gpointer job, gpointer data)
{
  Pieces *self = data;
  Piece *piece = job;
  const ToolSearch *search = self->result->search;
  const guint8 *bytes = read_piece (self, piece);
  gsize length = piece->range.end - piece->range.start;
  ToolPlace place = { piece->range.start - self->text_start };
  g_auto (ToolReport) report = { 0 };
  gboolean overflowed;

  if (search->format.numbers)
    place.n_lines = pass_on_line_count (self, piece,
                                        bytes != NULL ? search_count_line_ends (bytes, length) : 0);
  if (bytes == NULL)
    return;

  if (!g_atomic_int_get (&self->settled))
    piece->beyond_ascii = search_encoding_detect (bytes, length, 1, NULL) != NULL;
  piece->binary = tool_search_hides_binary (search) && memchr (bytes, 0, length) != NULL;

  tool_report_init (&report, &search->format, self->result->label, &place, piece->out);
  if (piece->binary)
    tool_report_mute (&report);
  piece->usable = tool_report_search (&report, search->matcher, bytes, length, self->max_output,
                                      &overflowed, &piece->error) &&
                  !overflowed;
  piece->count = report.count;
}

/* The evidence may reach past the piece, so it is read again. */
static gboolean
proves_utf8 (Pieces *self, const Piece *piece)
{
  guint8 *buffer = tool_pool_get_scratch (BUFFER_LENGTH);
  gssize length = tool_source_read_at (
      &self->result->source, piece->range.start, buffer,
      piece->range.end - piece->range.start + SEARCH_ENCODING_EVIDENCE_LENGTH, NULL);

  return length >= 0 && g_strcmp0 (search_encoding_detect (buffer, length, 1, NULL), "UTF-8") == 0;
}

static gboolean
finish_piece (gpointer job, gpointer data)
{
  Pieces *self = data;
  Piece *piece = job;
  ToolResult *result = self->result;

  self->error = g_steal_pointer (&piece->error);
  /* Pieces fail to meet only if the file is changing. */
  if (!piece->usable || piece->range.start != self->text_start + self->reached->offset)
    return FALSE;
  if (piece->beyond_ascii && !g_atomic_int_get (&self->settled))
    {
      if (!proves_utf8 (self, piece))
        return FALSE;
      g_atomic_int_set (&self->settled, TRUE);
    }

  *self->reached = (ToolPlace){ piece->range.end - self->text_start, piece->n_lines_to_end };
  result->binary |= piece->binary;
  if (result->out->len > 0)
    tool_append (result->out, piece->out->str, piece->out->len);
  else
    {
      GString *spare = result->out;

      result->out = piece->out;
      piece->out = spare;
    }
  self->finished = !tool_result_add (result, piece->count, self->reached->offset) || piece->is_last;
  return !self->finished;
}

static void
clear_piece (gpointer job)
{
  Piece *piece = job;

  if (piece->out != NULL)
    g_string_free (piece->out, TRUE);
  g_clear_error (&piece->error);
}

gboolean
tool_pieces_search (ToolResult *result,
                    gsize text_start,
                    gboolean settled,
                    ToolPlace *reached,
                    gboolean *finished,
                    GError **error)
{
  /* A file that is out of turn is one of many, which keep the threads busy. */
  guint n_threads = result->in_turn ? tool_pool_get_n_threads () : 1;
  const ToolJobs jobs = {
    .job_size = sizeof (Piece),
    .n_jobs = n_threads > 1 ? n_threads * PIECES_PER_THREAD : 1,
    .begin = begin_piece,
    .work = search_piece,
    .finish = finish_piece,
    .clear = clear_piece,
  };
  Pieces self = {
    .result = result,
    .text_start = text_start,
    .max_output =
        result->in_turn ? MAX_OUTPUT_OF_ALL_PIECES / MAX (jobs.n_jobs, 8) : TOOL_MAX_WAITING_OUTPUT,
    .settled = settled,
    .lock = PTHREAD_MUTEX_INITIALIZER,
    .counted = PTHREAD_COND_INITIALIZER,
    .reached = reached,
  };

  tool_pool_run (&jobs, n_threads, &self);
  *finished = self.finished;
  if (self.error == NULL)
    return TRUE;
  g_propagate_error (error, self.error);
  return FALSE;
}
