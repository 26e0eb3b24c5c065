/* A small file is searched whole, a large one in pieces, and whatever those cannot take as a
 * stream: pipes, other encodings, very long lines, and queries that look across lines. */
#include "config.h"

#include "tool-pieces.h"
#include "tool-pool.h"
#include "tool-scan.h"

#include <unistd.h>

/* Below this, starting a thread costs more than it saves. */
#define MAX_WHOLE_LENGTH (2 * TOOL_PIECE_LENGTH)

/* Output past this is written as it comes, which only a stream does. */
#define MAX_WHOLE_OUTPUT (8 << 20)

typedef struct
{
  ToolResult *result;
  ToolReport report;
  guint64 start;
  guint64 seen;
} Streaming;

static gboolean
take_batch (const SearchBatch *batch, gpointer user_data)
{
  Streaming *self = user_data;
  ToolResult *result = self->result;
  guint64 count = self->report.count;
  guint64 end = batch->offset + batch->length;
  gboolean go_on;

  if (!result->binary && end > self->seen)
    result->binary =
        memchr (batch->bytes + (self->seen - batch->offset), 0, end - self->seen) != NULL;
  self->seen = MAX (self->seen, end);
  if (result->binary && tool_search_hides_binary (result->search))
    tool_report_mute (&self->report);

  go_on = tool_report_feed (&self->report, batch);
  return tool_result_add (result, self->report.count - count, self->start + batch->done) && go_on;
}

static gboolean
skip_text (GInputStream *stream, guint64 length, GError **error)
{
  gssize n_skipped = 1;

  for (; length > 0 && n_skipped > 0; length -= n_skipped)
    n_skipped = g_input_stream_skip (stream, MIN (length, G_MAXSSIZE), NULL, error);
  return n_skipped >= 0;
}

static gboolean
search_stream (ToolResult *result, const ToolPlace *start, gboolean *bad_query, GError **error)
{
  ToolSearch *search = result->search;
  g_autoptr (SearchDecoder) decoder =
      tool_source_decode (&result->source, search->reading.encoding, error);
  g_autoptr (GInputStream) stream = NULL;
  Streaming streaming = { .result = result, .start = start->offset };
  guint64 count;
  gboolean ok;

  if (decoder == NULL)
    return FALSE;
  stream = tool_query_prepare_for_stream (&search->query, &search->matcher,
                                          G_INPUT_STREAM (decoder), bad_query, error);
  if (stream == NULL || !skip_text (stream, start->offset, error))
    return FALSE;

  tool_report_init (&streaming.report, &search->format, result->label, start, result->out);
  ok = search_matcher_scan_stream (search->matcher, stream, take_batch, &streaming, NULL, error);
  count = streaming.report.count;
  if (ok && !result->postponed)
    {
      tool_report_finish (&streaming.report);
      tool_result_add (result, streaming.report.count - count, 0);
    }
  tool_report_clear (&streaming.report);
  result->guess =
      search_decoder_is_fallback (decoder) ? search_decoder_get_encoding (decoder) : NULL;
  return ok;
}

static gboolean
search_whole (
    ToolResult *result, const guint8 *bytes, gsize length, gboolean *finished, GError **error)
{
  ToolSearch *search = result->search;
  g_auto (ToolReport) report = { 0 };
  gboolean overflowed;

  tool_report_init (&report, &search->format, result->label, &(ToolPlace){ 0 }, result->out);
  result->binary = tool_search_hides_binary (search) && memchr (bytes, 0, length) != NULL;
  if (result->binary)
    tool_report_mute (&report);
  if (!tool_report_search (&report, search->matcher, bytes, length,
                           result->in_turn ? MAX_WHOLE_OUTPUT : TOOL_MAX_WAITING_OUTPUT,
                           &overflowed, error))
    return FALSE;

  *finished = !overflowed || !result->in_turn;
  if (*finished)
    tool_result_add (result, report.count, length);
  else
    result->out->len = 0;
  return TRUE;
}

/* Whether the file's bytes, after its BOM, may be searched as they are. */
static gboolean
needs_no_decoding (const ToolReading *reading,
                   const guint8 *bytes,
                   gsize length,
                   gsize *text_start,
                   gboolean *settled)
{
  const char *asked = reading->encoding;
  const char *found = search_encoding_detect (bytes, length, 0, text_start);
  gboolean is_utf8 = g_strcmp0 (found, "UTF-8") == 0;

  *settled = asked != NULL || (is_utf8 && *text_start > 0);
  if (asked == NULL)
    return found == NULL || is_utf8;
  if (tool_reading_is_raw (reading))
    {
      *text_start = 0;
      return TRUE;
    }
  *text_start = is_utf8 ? *text_start : 0;
  return g_ascii_strcasecmp (asked, "UTF-8") == 0;
}

/* Goes as far as it can without a stream. */
static gboolean
search_plain (
    ToolResult *result, ToolPlace *reached, gboolean *finished, gboolean *bad_query, GError **error)
{
  ToolSearch *search = result->search;
  gsize size = result->source.status.st_size;
  gsize wanted = size <= MAX_WHOLE_LENGTH ? size + 1 : TOOL_SAMPLE_LENGTH;
  guint8 *bytes = tool_pool_get_scratch (wanted);
  gssize length = tool_source_read_at (&result->source, 0, bytes, wanted, error);
  gsize text_start;
  gboolean settled;

  if (length < 0)
    return FALSE;
  if (!needs_no_decoding (&search->reading, bytes, length, &text_start, &settled))
    return TRUE;
  if (search->matcher == NULL)
    search->matcher = tool_query_prepare_for_bytes (&search->query, bytes + text_start,
                                                    length - text_start, error);
  *bad_query = search->matcher == NULL;
  if (*bad_query)
    return FALSE;

  if ((gsize) length < wanted)
    return search_whole (result, bytes + text_start, length - text_start, finished, error);
  return !tool_pieces_suit (search) ||
         tool_pieces_search (result, text_start, settled, reached, finished, error);
}

gboolean
tool_scan (ToolResult *result, gboolean *bad_query, GError **error)
{
  ToolPlace reached = { 0 };
  gboolean finished = FALSE;

  if (result->source.is_plain && !search_plain (result, &reached, &finished, bad_query, error))
    return FALSE;
  if (!finished)
    return search_stream (result, &reached, bad_query, error);

  /* Whoever shares standard input with us expects it to have been used up. */
  if (result->source.is_stdin)
    lseek (result->source.fd, 0, SEEK_END);
  return TRUE;
}
