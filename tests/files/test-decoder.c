#include "../support/trickle-stream.h"

#include <libsearch/libsearch.h>
#include <libsearch/text/search-read-private.h>

#define BYTES(literal) literal, sizeof (literal) - 1

typedef struct
{
  const char *bytes;
  gsize length;
  const char *asked;
  const char *encoding;
  gboolean bom;
  const char *text;
  gsize text_length;
} Reading;

static const Reading readings[] = {
  { BYTES (""), NULL, "UTF-8", FALSE, BYTES ("") },
  { BYTES ("plain"), NULL, "UTF-8", FALSE, BYTES ("plain") },
  { BYTES ("\xEF\xBB\xBF"), NULL, "UTF-8", TRUE, BYTES ("") },
  { BYTES ("\xEF\xBB\xBF\xE9\xE9"), NULL, "UTF-8", TRUE, BYTES ("\xE9\xE9") },
  { BYTES ("\xEF\xBB\xBF\xEF\xBB\xBF"), NULL, "UTF-8", TRUE, BYTES ("\xEF\xBB\xBF") },
  { BYTES ("\xFF\xFE\xE9\0\x3D\xD8\x00\xDE"), NULL, "UTF-16LE", TRUE, BYTES ("é😀") },
  { BYTES ("\xFE\xFF\0\xE9"), NULL, "UTF-16BE", TRUE, BYTES ("é") },
  { BYTES ("\xFF\xFE\0\0\xE9\0\0\0"), NULL, "UTF-32LE", TRUE, BYTES ("é") },
  { BYTES ("\0\0\xFE\xFF\0\0\0\xE9"), NULL, "UTF-32BE", TRUE, BYTES ("é") },
  { BYTES ("\n\0o\0k\0"), NULL, "UTF-16LE", FALSE, BYTES ("\nok") },
  { BYTES ("\0o\0k"), NULL, "UTF-16BE", FALSE, BYTES ("ok") },
  { BYTES ("\x34\x04\x30\x04 \0\x4F\x04"), NULL, "UTF-16LE", FALSE, BYTES ("да я") },
  { BYTES ("one\0two\0"), NULL, "UTF-8", FALSE, BYTES ("one\0two\0") },
  { BYTES ("x\0y\0z"), NULL, "UTF-8", FALSE, BYTES ("x\0y\0z") },
  { BYTES ("\1\0\2\0\3\0"), NULL, "UTF-8", FALSE, BYTES ("\1\0\2\0\3\0") },
  { BYTES ("caf\xE9"), NULL, "Windows-1252", FALSE, BYTES ("café") },
  { BYTES ("\x80 \x81"), NULL, "Windows-1252", FALSE, BYTES ("€ \xC2\x81") },
  { BYTES ("\xFF é"), NULL, "UTF-8", FALSE, BYTES ("\xFF é") },
  { BYTES ("é \xFF\xFF"), NULL, "Windows-1252", FALSE, BYTES ("Ã© ÿÿ") },
  { BYTES ("é"), "cp1252", "Windows-1252", FALSE, BYTES ("Ã©") },
  { BYTES ("\xE9"), "utf8", "UTF-8", FALSE, BYTES ("\xE9") },
  { BYTES ("\xFF\xFEx\0"), "none", "none", FALSE, BYTES ("\xFF\xFEx\0") },
  { BYTES ("\xFE\xFF\0x"), "utf-16", "UTF-16BE", TRUE, BYTES ("x") },
  { BYTES ("\0x\0y"), "utf-16", "UTF-16BE", FALSE, BYTES ("xy") },
  { BYTES ("\xFF\xFE\0\0"), "UTF-16LE", "UTF-16LE", TRUE, BYTES ("\0") },
  { BYTES ("\xC4\xC1"), "KOI8-R", "KOI8-R", FALSE, BYTES ("да") },
  { BYTES ("\033$BF|\033(B"), "ISO-2022-JP", "ISO-2022-JP", FALSE, BYTES ("日") },
  { BYTES ("\x95\x5C\x5C\x7E"), "Shift_JIS", "Shift_JIS", FALSE, BYTES ("表\\~") },
  { BYTES ("\x5C\x7E"), "ms_kanji", "ms_kanji", FALSE, BYTES ("\\~") },
  { BYTES ("\xF9\xD1"), "CP1255", "CP1255", FALSE, BYTES ("\u05E9\u05C1") },

  /* A bad byte costs only itself. */
  { BYTES ("a\0\x3D\xD8\x00\xDEz\0"), "UCS-2LE", "UCS-2LE", FALSE,
    BYTES ("a\xFC\xBD\xFF\x98\xFC\x80\xFF\x9Ez") },
  { BYTES ("xy\x81zz"), "CP1258", "CP1258", FALSE, BYTES ("xy\xFE\x81zz") },
  { BYTES ("\xA2\xE8xy"), "CP949", "CP949", FALSE, BYTES ("\xFE\xA2\xFF\xA8xy") },
  { BYTES ("\xAD\xA1\xC6\xFC"), "EUC-JP", "EUC-JP", FALSE, BYTES ("\xFE\xAD\xFE\xA1日") },
  { BYTES ("\xFF\xC6\xFC\xC6\n"), "EUC-JP", "EUC-JP", FALSE, BYTES ("\xFF\xBF日\xFF\x86\n") },
};

static SearchDecoder *
open_decoder (const void *bytes, gsize length, const char *encoding, gsize most)
{
  g_autoptr (GBytes) copy = g_bytes_new (bytes, length);
  g_autoptr (GInputStream) base = trickle_stream_new (copy, most);

  return search_decoder_new (base, encoding, NULL);
}

/* Moves the text `most` bytes at a time, and closes the output. */
static gboolean
pump (SearchDecoder *decoder, gpointer output, gsize most, GError **error)
{
  g_autofree char *block = g_malloc (most);
  gssize length;

  while ((length = g_input_stream_read (G_INPUT_STREAM (decoder), block, most, NULL, error)) > 0)
    if (!g_output_stream_write_all (output, block, length, NULL, NULL, error))
      return FALSE;
  return length == 0 && g_output_stream_close (output, NULL, error);
}

static void
assert_holds (gpointer memory, const void *bytes, gsize length)
{
  g_assert_cmpmem (g_memory_output_stream_get_data (memory),
                   g_memory_output_stream_get_data_size (memory), bytes, length);
}

/* Returns FALSE if it was refused. Anything else must be the bytes that went in. */
static gboolean
round_trip (const void *bytes, gsize length, const char *encoding, gsize most)
{
  g_autoptr (SearchDecoder) decoder = open_decoder (bytes, length, encoding, most);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
  g_autoptr (SearchEncoder) encoder = search_encoder_new_for_decoder (memory, decoder);
  g_autoptr (GError) error = NULL;

  if (pump (decoder, encoder, most, &error))
    assert_holds (memory, bytes, length);
  else
    g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING);
  return error == NULL;
}

static void
check_reading (const Reading *reading, gsize most)
{
  g_autoptr (SearchDecoder) decoder =
      open_decoder (reading->bytes, reading->length, reading->asked, most);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();

  g_assert_true (pump (decoder, memory, most, NULL));
  g_assert_cmpstr (search_decoder_get_encoding (decoder), ==, reading->encoding);
  g_assert_cmpint (search_decoder_has_bom (decoder), ==, reading->bom);
  g_assert_cmpint (search_decoder_is_fallback (decoder), ==,
                   reading->asked == NULL && g_str_equal (reading->encoding, "Windows-1252"));
  assert_holds (memory, reading->text, reading->text_length);
  g_assert_true (round_trip (reading->bytes, reading->length, reading->asked, most));

  if (reading->asked == NULL)
    {
      const char *found =
          search_encoding_detect ((const guint8 *) reading->bytes, reading->length, 0, NULL);

      g_assert_cmpstr (found != NULL ? found : "UTF-8", ==, reading->encoding);
    }
}

static void
test_readings (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (readings); i++)
    for (gsize most = 1; most <= 64; most *= 4)
      check_reading (&readings[i], most);
}

/* One valid sequence at the start, and two stray bytes just within reach or just beyond it. */
static void
test_reach_of_evidence (void)
{
  for (int beyond = FALSE; beyond <= TRUE; beyond++)
    {
      g_autofree char *before = g_strnfill (100000, 'a');
      g_autofree char *gap = g_strnfill (SEARCH_ENCODING_EVIDENCE_LENGTH - (beyond ? 2 : 8), 'a');
      g_autofree char *bytes = g_strconcat (before, "é", gap, "\xFF\xFF and on", NULL);
      g_autofree char *as_1252 = g_strconcat (before, "Ã©", gap, "ÿÿ and on", NULL);
      const char *text = beyond ? bytes : as_1252;
      Reading reading = { bytes, strlen (bytes), NULL,         beyond ? "UTF-8" : "Windows-1252",
                          FALSE, text,           strlen (text) };

      check_reading (&reading, 999);
      check_reading (&reading, 1 << 20);
    }
}

static void
test_any_bytes_come_back (void)
{
  static const char *const lossless[] = { NULL,     "UTF-8",  "UTF-16",     "UTF-16BE",
                                          "UTF-32", "CP1252", "ISO-8859-7", "ASCII" };
  static const char *const others[] = { "CP932", "ISO-2022-JP", "GB18030", "CP1258", "UTF-7" };
  static const guint8 telling[] = {
    0, 0, 'a', '\n', 0x1B, 0x81, 0xA9, 0xC3, 0xD8, 0xDC, 0xFE, 0xFF
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint round = 0; round < 500; round++)
    {
      guint8 bytes[40];
      gsize length = g_rand_int_range (random, 0, sizeof bytes);
      gsize most = g_rand_int_range (random, 1, 9);

      for (gsize i = 0; i < length; i++)
        bytes[i] = round % 2 ? g_rand_int (random) : telling[g_rand_int (random) % sizeof telling];
      for (gsize i = 0; i < G_N_ELEMENTS (lossless); i++)
        g_assert_true (round_trip (bytes, length, lossless[i], most));
      round_trip (bytes, length, others[round % G_N_ELEMENTS (others)], most);
    }
}

/* This encoding has two codes for “≒”, and would write the other one. */
static void
test_irreversible_text_is_refused (void)
{
  g_assert_true (round_trip (BYTES ("\x81\xE0"), "CP932", 1));
  g_assert_false (round_trip (BYTES ("\x87\x90"), "CP932", 1));
}

static void
test_encoder_refuses_what_it_cannot_write (void)
{
  static const char *const cases[][3] = {
    { "Windows-1252", "a猫", "U+732B" },
    { "Windows-1252", "\xC2\x80", "U+0080" },
    { "KOI8-R", "é", "U+00E9" },
    { "KOI8-R", "\xF3\xA0\x81\xA7", "U+E0067" },
    { "UTF-16LE",
      "a\xFF"
      "bcde",
      "0xFF" },
    { "CP932", "x ¥100", "U+00A5" },
    { "Shift_JIS", "‾", "U+203E" },
    { "EUC-JP", "¥", "U+00A5" },
    { "IBM943", "café", "U+00E9" },
    { "EUC-JP", "\xFF\x86日", "0xC6" },
    { "UTF-16LE", "cut \xC3", "0xC3" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchDecoder) text = open_decoder (cases[i][1], strlen (cases[i][1]), "none", 1);
      g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();
      g_autoptr (SearchEncoder) encoder = search_encoder_new (memory, cases[i][0], FALSE, NULL);
      g_autoptr (GError) error = NULL;

      g_assert_false (pump (text, encoder, 1, &error));
      g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING);
      g_assert_nonnull (strstr (error->message, cases[i][2]));
    }
}

static void
test_skipping_counts_decoded_bytes (void)
{
  g_autoptr (SearchDecoder) decoder = open_decoder (BYTES ("\xFF\xFE\xE9\0x\0"), NULL, 64);
  g_autoptr (GOutputStream) memory = g_memory_output_stream_new_resizable ();

  g_assert_cmpint (g_input_stream_skip (G_INPUT_STREAM (decoder), 2, NULL, NULL), ==, 2);
  g_assert_true (pump (decoder, memory, 64, NULL));
  assert_holds (memory, BYTES ("x"));
}

/* Runs of one kind of character, so that blocks are of each kind and of mixed ones. */
static void
test_fast_decoding_agrees_with_iconv (void)
{
  static const struct
  {
    const char *encoding;
    const char *characters;
  } cases[] = {
    { "UTF-16LE", "a\x7F\xC2\x80я\u07FF\u0800猫\uD7FF\uE000\uFFFD😀" },
    { "UTF-16BE", "a\x7F\xC2\x80я\u07FF\u0800猫\uD7FF\uE000\uFFFD😀" },
    { "Windows-1252", "a\x7Fé€ÿ" },
    { "Windows-874", "a ก๙" },
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      glong n_characters;
      g_autofree gunichar *characters =
          g_utf8_to_ucs4_fast (cases[i].characters, -1, &n_characters);
      g_autoptr (GString) text = g_string_new ("a");
      g_autofree char *bytes = NULL;
      Reading reading = { .asked = cases[i].encoding, .encoding = cases[i].encoding };

      while (text->len < 150000)
        {
          gunichar character = characters[g_rand_int (random) % n_characters];

          for (guint n = 1 << g_rand_int_range (random, 0, 6); n > 0; n--)
            g_string_append_unichar (text, character);
        }
      bytes = g_convert (text->str, -1, reading.encoding, "UTF-8", NULL, &reading.length, NULL);
      reading.bytes = bytes;
      reading.text = text->str;
      reading.text_length = text->len;
      check_reading (&reading, 333);
      check_reading (&reading, 1 << 20);
    }
}

static gssize (*read_from_memory) (GInputStream *, void *, gsize, GCancellable *, GError **);
static guint n_reads;

static gssize
read_if_well_placed (
    GInputStream *stream, void *buffer, gsize count, GCancellable *cancellable, GError **error)
{
  g_assert_false (search_read_is_slow (buffer, g_seekable_tell (G_SEEKABLE (stream))));
  n_reads++;
  return read_from_memory (stream, buffer, count, cancellable, error);
}

static void
test_reads_are_well_placed (void)
{
  static const char *const starts[] = { "", "é", "\xE9", "\xEF\xBB\xBF", "\xFF\xFE" };
  GInputStreamClass *class = g_type_class_ref (G_TYPE_MEMORY_INPUT_STREAM);
  g_autofree char *rest = g_strnfill (300000, 'a');
  g_autofree guint8 *memory = g_malloc (2 << 20);

  read_from_memory = class->read_fn;
  class->read_fn = read_if_well_placed;
  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++)
    for (guint shift = 0; shift <= SEARCH_READ_SLOW_SPAN; shift += 16)
      {
        g_autofree char *bytes = g_strconcat (starts[i], rest, NULL);
        g_autoptr (GInputStream) base =
            g_memory_input_stream_new_from_data (bytes, (gssize) strlen (bytes), NULL);
        g_autoptr (SearchDecoder) decoder = search_decoder_new (base, NULL, NULL);

        n_reads = 0;
        g_assert_true (g_input_stream_read_all (G_INPUT_STREAM (decoder),
                                                search_read_place (memory, shift), 1 << 20,
                                                &(gsize){ 0 }, NULL, NULL));
        g_assert_cmpuint (n_reads, >, 2);
      }
  class->read_fn = read_from_memory;
  g_type_class_unref (class);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/decoder/readings", test_readings);
  g_test_add_func ("/decoder/reach-of-evidence", test_reach_of_evidence);
  g_test_add_func ("/decoder/skipping", test_skipping_counts_decoded_bytes);
  g_test_add_func ("/decoder/fast-decoding", test_fast_decoding_agrees_with_iconv);
  g_test_add_func ("/decoder/reads-are-well-placed", test_reads_are_well_placed);
  g_test_add_func ("/encoder/any-bytes-come-back", test_any_bytes_come_back);
  g_test_add_func ("/encoder/irreversible", test_irreversible_text_is_refused);
  g_test_add_func ("/encoder/refusals", test_encoder_refuses_what_it_cannot_write);
  return g_test_run ();
}
