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
needs_no_decoding (const char *asked, SearchHead *head)
{
  if (asked == NULL)
    {
      SearchDetected start = search_detect_start (NULL, head->bytes, head->length);

      head->text_start = start.bom_length;
      head->is_settled = start.bom_length > 0;
      return start.encoding != NULL ? g_str_equal (start.encoding, SEARCH_ENCODING_UTF8)
                                    : search_detect_is_utf8 (head->bytes, head->length);
    }
  if (g_str_equal (asked, SEARCH_ENCODING_UTF8))
    head->text_start = search_detect_start (asked, head->bytes, head->length).bom_length;
  return g_str_equal (asked, SEARCH_ENCODING_UTF8) || g_str_equal (asked, SEARCH_ENCODING_RAW);
}

/* FALSE if the file cannot be read, or has to be decoded. */
static gboolean
read_head (SearchReading *reading, guint8 *bytes)
{
  const char *asked = reading->scan->chosen->encoding;
  SearchHead *head = &reading->head;
  gsize size = reading->input.status.st_size;
  gsize wanted = size <= SEARCH_MAX_WHOLE_LENGTH ? size + 1 : SAMPLE_LENGTH;
  gssize length = search_input_read_at (&reading->input, 0, bytes, wanted, &reading->outcome.error);
  SearchSurvey survey;

  if (length < 0)
    return FALSE;
  survey = search_survey_cached (bytes, length);
  *head = (SearchHead){ bytes, length, .is_whole = (gsize) length < wanted,
                        .is_settled = asked != NULL, .has_nul = survey.has_nul };
  if (reading->refit != NULL && !survey.has_nul)
    search_refit_show (reading->refit, bytes, length, size);
  return (asked == NULL && !survey.beyond_ascii && !survey.has_nul) ||
         needs_no_decoding (asked, head);
}

static void
read_whole (SearchReading *reading, gboolean may_match)
{
  const SearchHead *head = &reading->head;
  SearchPartSource source;

  search_part_source_init (&source, reading);
  source.bytes = head->bytes + head->text_start;
  source.length = head->length - head->text_start;
  source.part.is_binary = head->has_nul;
  source.part.output = reading->outcome.output;
  if (may_match)
    read_last_part (&source);
  else
    search_reading_take (reading, &source.part, source.length, TRUE);
}

/* Goes as far as it can without a stream. */
static void
read_plain (SearchReading *reading, SearchRest *rest)
{
  g_auto (SearchBuffer) buffer = { 0 };
  const SearchHead *head = &reading->head;

  if (!read_head (reading, search_buffer_place (&buffer, 0)) ||
      !prepare_for_bytes (reading, head->bytes + head->text_start, head->length - head->text_start))
    return;

  if (head->is_whole)
    read_whole (reading, TRUE);
  else if (search_pieces_suit (reading->scan))
    {
      search_buffer_clear (&buffer);
      search_pieces_search (reading, head->text_start, head->is_settled, rest);
    }
}

void
search_route_add_to_sheaf (SearchReading *reading, SearchSheaf *sheaf, guint8 *room)
{
  const SearchHead *head = &reading->head;

  if (reading->text != NULL || !reading->input.is_plain ||
      (guint64) reading->input.status.st_size > SEARCH_MAX_WHOLE_LENGTH ||
      !read_head (reading, room) || !head->is_whole)
    return;
  reading->sheaf = sheaf;
  reading->number_in_sheaf = search_sheaf_add (sheaf, head->text_start, head->length);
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
  gboolean may_match =
      reading->sheaf == NULL ||
      !search_sheaf_rules_out (reading->sheaf, search_reading_get_matcher (reading),
                               reading->number_in_sheaf);

  if (may_match)
    search_input_identify (&reading->input, &reading->entry, reading->shortcut);
  if (reading->text != NULL)
    read_text (reading, reading->text);
  else if (reading->sheaf != NULL)
    read_whole (reading, may_match);
  else if (reading->input.is_plain && reading->outcome.error == NULL)
    read_plain (reading, &rest);

  if (search_reading_goes_on (reading))
    read_stream (reading, &rest);
  else if (reading->input.is_plain && reading->entry.fd >= 0)
    lseek (reading->input.fd, 0, SEEK_END); /* Whoever shares it expects it to be used up. */
}
