/* A small file is searched whole, a large one in pieces, and whatever those cannot take as a
 * stream: pipes, other encodings, very long lines, and queries that look across lines. */
#include "config.h"

#include "libsearch/text/guess/search-detect-private.h"
#include "libsearch/text/search-encoding-private.h"
#include "search-part-private.h"
#include "search-pieces-private.h"
#include "search-replay-private.h"
#include "search-route-private.h"
#include "search-survey-private.h"

#include <unistd.h>

/* Below this, starting a thread costs more than it saves. */
#define MAX_WHOLE_LENGTH (2 * SEARCH_PIECE_LENGTH)

/* How much of a text the planner is shown. */
#define SAMPLE_LENGTH 65536

static gboolean
prepare (SearchReading *reading, SearchText *sample)
{
  SearchScan *scan = reading->scan;

  if (search_scan_is_prepared (scan))
    return TRUE;
  scan->matcher = search_matcher_new (scan->query, sample, scan->registry, &scan->error);
  if (scan->matcher == NULL)
    g_atomic_int_set (&scan->stopped, TRUE);
  return scan->matcher != NULL;
}

static gboolean
prepare_for_bytes (SearchReading *reading, const guint8 *bytes, gsize length)
{
  if (search_scan_is_prepared (reading->scan))
    return TRUE;

  g_autoptr (GBytes) copy = g_bytes_new (bytes, MIN (length, SAMPLE_LENGTH));
  g_autoptr (SearchText) sample = search_text_new (copy);

  return prepare (reading, length > 0 ? sample : NULL);
}

/* Returns a stream to read instead, which still holds the sample. */
static GInputStream *
prepare_for_stream (SearchReading *reading, GInputStream *stream)
{
  g_autoptr (GBytes) first = NULL;

  if (search_scan_is_prepared (reading->scan))
    return g_object_ref (stream);
  first = g_input_stream_read_bytes (stream, SAMPLE_LENGTH, reading->scan->cancellable,
                                     &reading->outcome.error);
  if (first == NULL ||
      !prepare_for_bytes (reading, g_bytes_get_data (first, NULL), g_bytes_get_size (first)))
    return NULL;
  return search_replay_new (first, stream);
}

static void
read_last_part (SearchPartSource *source)
{
  SearchReading *reading = source->reading;
  GError *error = NULL;

  source->part.output = reading->outcome.output;
  search_part_source_read (source, &error);
  search_reading_take (reading, &source->part,
                       source->part.offset + MAX (source->length, source->n_seen), TRUE);
  reading->outcome.error = error;
}

static gboolean
skip_text (SearchReading *reading, GInputStream *stream, guint64 length)
{
  gssize n_skipped = 1;

  for (; length > 0 && n_skipped > 0; length -= n_skipped)
    n_skipped = g_input_stream_skip (stream, MIN (length, G_MAXSSIZE), reading->scan->cancellable,
                                     &reading->outcome.error);
  return n_skipped >= 0;
}

static void
read_stream (SearchReading *reading, const SearchRest *rest)
{
  g_autoptr (SearchDecoder) decoder = search_input_decode (
      &reading->input, reading->scan->chosen->encoding, &reading->outcome.error);
  g_autoptr (GInputStream) stream =
      decoder != NULL ? prepare_for_stream (reading, G_INPUT_STREAM (decoder)) : NULL;
  SearchPartSource source;

  if (stream == NULL || !skip_text (reading, stream, rest->offset))
    return;
  search_part_source_init (&source, reading);
  source.stream = stream;
  source.part.offset = rest->offset;
  source.part.n_lines = rest->n_lines;
  source.part.own.start = rest->own_start - rest->offset;
  source.part.is_binary = reading->outcome.is_binary;
  read_last_part (&source);
  if (search_decoder_is_fallback (decoder))
    reading->outcome.guess = search_decoder_get_encoding (decoder);
}

/* Whether the file's bytes, after its BOM, may be searched as they are. */
static gboolean
needs_no_decoding (
    const char *asked, const guint8 *bytes, gsize length, gsize *text_start, gboolean *settled)
{
  if (asked == NULL)
    {
      SearchDetected start = search_detect_start (NULL, bytes, length);

      *text_start = start.bom_length;
      *settled = start.bom_length > 0;
      return start.encoding != NULL ? g_str_equal (start.encoding, SEARCH_ENCODING_UTF8)
                                    : search_detect_is_utf8 (bytes, length);
    }
  if (g_str_equal (asked, SEARCH_ENCODING_UTF8))
    *text_start = search_detect_start (asked, bytes, length).bom_length;
  return g_str_equal (asked, SEARCH_ENCODING_UTF8) || g_str_equal (asked, SEARCH_ENCODING_RAW);
}

/* Goes as far as it can without a stream. */
static void
read_plain (SearchReading *reading, SearchRest *rest)
{
  const SearchScan *scan = reading->scan;
  g_auto (SearchBuffer) buffer = { 0 };
  guint8 *bytes = search_buffer_place (&buffer, 0);
  gsize size = reading->input.status.st_size;
  gsize wanted = size <= MAX_WHOLE_LENGTH ? size + 1 : SAMPLE_LENGTH;
  gssize length = search_input_read_at (&reading->input, 0, bytes, wanted, &reading->outcome.error);
  gboolean settled = scan->chosen->encoding != NULL;
  gsize text_start = 0;
  SearchSurvey survey;

  if (length < 0)
    return;
  survey = search_survey (bytes, length, FALSE);
  if (((settled || survey.beyond_ascii || survey.has_nul) &&
       !needs_no_decoding (scan->chosen->encoding, bytes, length, &text_start, &settled)) ||
      !prepare_for_bytes (reading, bytes + text_start, length - text_start))
    return;

  if ((gsize) length < wanted)
    {
      SearchPartSource source;

      search_part_source_init (&source, reading);
      source.bytes = bytes + text_start;
      source.length = length - text_start;
      source.part.is_binary = survey.has_nul;
      read_last_part (&source);
    }
  else if (search_pieces_suit (scan))
    {
      search_buffer_clear (&buffer);
      search_pieces_search (reading, text_start, settled, rest);
    }
}

static void
read_text (SearchReading *reading, SearchText *text)
{
  SearchPartSource source;

  if (!prepare (reading, text))
    return;
  search_part_source_init (&source, reading);
  source.text = text;
  source.length = search_text_get_length (text);
  read_last_part (&source);
}

void
search_route_read (SearchReading *reading)
{
  SearchRest rest = { 0 };

  if (reading->text != NULL)
    read_text (reading, reading->text);
  else if (reading->input.is_plain)
    read_plain (reading, &rest);

  if (search_reading_goes_on (reading))
    read_stream (reading, &rest);
  else if (reading->input.is_plain && !reading->input.is_ours)
    lseek (reading->input.fd, 0, SEEK_END); /* Whoever shares it expects it to be used up. */
}
