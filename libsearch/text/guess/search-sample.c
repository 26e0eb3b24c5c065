#include "config.h"

#include "../codec/search-charset-private.h"
#include "../codec/search-codec-private.h"
#include "../search-read-private.h"
#include "../search-utf8-private.h"
#include "search-detect-private.h"
#include "search-sample-private.h"

#define BLOCK_LENGTH SEARCH_ENCODING_EVIDENCE_LENGTH

#define MAX_LINE_CHARACTERS 60

/* How much ASCII is shown before the first character that is not. */
#define MAX_LEAD_IN 15

/* A line with this many characters beyond ASCII shows an encoding as well as any. */
#define TELLING_COUNT 12

#define MAX_LIKELY 6

GBytes *
search_sample_read (GFile *location)
{
  g_autoptr (GInputStream) stream = NULL;
  g_autofree guint8 *memory = g_malloc (2 * BLOCK_LENGTH + SEARCH_READ_SLACK);
  guint8 *block = search_read_place (memory, 0);
  GBytes *start = NULL;
  gsize length = BLOCK_LENGTH;

  /* Opening a pipe would wait for its writer. */
  if (location != NULL &&
      g_file_query_file_type (location, G_FILE_QUERY_INFO_NONE, NULL) == G_FILE_TYPE_REGULAR)
    stream = G_INPUT_STREAM (g_file_read (location, NULL, NULL));

  for (guint64 offset = 0;
       stream != NULL && length == BLOCK_LENGTH &&
       g_input_stream_read_all (stream, block, BLOCK_LENGTH, &length, NULL, NULL);
       offset += length)
    {
      gsize n_more = 0;

      if (search_encoding_count_ascii (block, length) < length ||
          (offset == 0 && search_encoding_detect (block, length, 0, NULL) != NULL))
        {
          g_clear_pointer (&start, g_bytes_unref);
          g_input_stream_read_all (stream, block + length, BLOCK_LENGTH, &n_more, NULL, NULL);
          return g_bytes_new (block, length + n_more);
        }
      if (offset == 0)
        start = g_bytes_new (block, length);
    }
  return start != NULL ? start : g_bytes_new (NULL, 0);
}

static GString *
decode (GBytes *sample, const char *encoding)
{
  gsize length;
  const guint8 *bytes = g_bytes_get_data (sample, &length);
  SearchDetected start;

  if (length == 0)
    return NULL;
  start = search_detect_start (search_encoding_normalize (encoding), bytes, length);
  return search_codec_convert_all (start.encoding, SEARCH_CODEC_DECODE, bytes + start.bom_length,
                                   length - start.bom_length, length < BLOCK_LENGTH);
}

/* Adds an encoding unless one that is listed reads the sample alike. */
static void
add_if_new (GPtrArray *names, GHashTable *readings, GBytes *sample, const char *encoding)
{
  GString *text = names->len < MAX_LIKELY ? decode (sample, encoding) : NULL;

  if (text != NULL && g_hash_table_add (readings, g_string_free_to_bytes (text)))
    g_ptr_array_add (names, g_strdup (encoding));
}

char **
search_sample_list_encodings (GBytes *sample)
{
  g_autoptr (GHashTable) readings =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  GPtrArray *names = g_ptr_array_new ();
  gsize length;
  const guint8 *bytes = g_bytes_get_data (sample, &length);
  SearchDetected found = search_detect (bytes, length, 0);

  add_if_new (names, readings, sample,
              found.encoding != NULL ? found.encoding : SEARCH_ENCODING_UTF8);
  if (found.bom_length == 0 && search_encoding_count_ascii (bytes, length) < length)
    {
      g_autoptr (SearchGuess) guess = search_guess_new (bytes, length);
      g_autoptr (GPtrArray) ranked = search_guess_rank (guess);

      for (guint i = 0; i < ranked->len; i++)
        add_if_new (names, readings, sample, ranked->pdata[i]);
    }
  g_ptr_array_add (names, NULL);
  return (char **) g_ptr_array_free (names, FALSE);
}

static gboolean
is_line_end (guint8 byte)
{
  return byte == '\n' || byte == '\r';
}

/* Where to start showing the first line that has enough beyond ASCII, or else has the most. */
static const guint8 *
find_telling_place (const guint8 *start, const guint8 *end)
{
  const guint8 *best = start;
  const guint8 *line = start;
  const guint8 *place = start;
  guint best_count = 0;
  guint count = 0;

  for (const guint8 *at = start; at < end && best_count < TELLING_COUNT;)
    {
      gunichar character;
      guint size = search_utf8_decode (at, end, &character);

      if (is_line_end (*at))
        {
          line = at + 1;
          count = 0;
        }
      else if (character >= 0x80)
        {
          if (count++ == 0)
            place = at - MIN (at - line, MAX_LEAD_IN);
          if (count > best_count)
            {
              best_count = count;
              best = place;
            }
        }
      at += size;
    }
  while (best < end && g_ascii_isspace (*best))
    best++;
  return best;
}

char *
search_sample_read_line (GBytes *sample, const char *encoding)
{
  g_autoptr (GString) text = decode (sample, encoding);

  if (text == NULL)
    return NULL;

  const guint8 *end = (const guint8 *) text->str + text->len;
  const guint8 *at = find_telling_place ((const guint8 *) text->str, end);
  GString *line = g_string_new (NULL);

  for (guint i = 0; i < MAX_LINE_CHARACTERS && at < end && !is_line_end (*at); i++)
    {
      gunichar character;

      at += search_is_escape (at, end);
      at += search_utf8_decode (at, end, &character);
      if (g_unichar_isspace (character))
        character = ' ';
      else if (search_utf8_is_stray (character) || g_unichar_iscntrl (character))
        character = 0xFFFD;
      g_string_append_unichar (line, character);
    }
  return g_string_free (line, FALSE);
}
