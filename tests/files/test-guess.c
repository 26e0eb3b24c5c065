#include "../support/trickle-stream.h"

#include <libsearch/libsearch.h>
#include <libsearch/match/replace/search-edits-private.h>
#include <unistd.h>

#define RUSSIAN "Утром пошёл дождь, и мы остались дома.\nК вечеру небо снова стало ясным.\n"
#define POLISH                                                                                     \
  "Wczoraj padał śnieg, więc zostaliśmy w domu.\nDziś mogą już pójść na długi spacer.\n"
#define CZECH "Včera celý den pršelo, a tak jsme zůstali doma.\nVečer přišli naši staří přátelé.\n"
#define JAPANESE "この表には昨日の結果が書いてあります。\nソフトを閉じる前に読んでください。\n"
#define KOREAN                                                                                     \
  "어제는 하루 종일 비가 와서 집에 있었습니다.\n저녁에는 친구와 함께 밥을 먹었습니다.\n"
#define SIMPLIFIED "昨天下了一整天的雨，所以我们没有出门。\n晚上朋友来家里一起吃饭。\n"
#define TRADITIONAL "昨天下了一整天的雨，所以我們沒有出門。\n晚上許多朋友來家裡一起吃飯。\n"

typedef struct
{
  const char *encoding;
  const char *text;
} Sample;

static const Sample samples[] = {
  { "Windows-1252",
    "Hier, il a plu toute la journée.\nNous sommes restés à l’hôtel, très fâchés.\n" },
  { "Windows-1250", POLISH },
  { "Windows-1250", CZECH },
  { "Windows-1250", "Tegnap egész nap esett az eső.\nEste egy gyönyörű filmet néztünk meg.\n" },
  { "Windows-1250",
    "Ieri a plouat toată ziua şi am rămas acasă.\nSeara au venit câţiva prieteni.\n" },
  { "Windows-1250", "Jučer je cijeli dan padala kiša.\nNavečer će doći naši stari rođaci.\n" },
  { "ISO-8859-2", POLISH },
  { "ISO-8859-2", CZECH },
  { "Windows-1254", "Dün bütün gün yağmur yağdı.\nAkşam arkadaşlarımızla dışarı çıktık.\n" },
  { "Windows-1257",
    "Vakar visą dieną lijo, todėl likome namie.\nVakare atėjo mūsų svečių būrys.\n" },
  { "Windows-1251", RUSSIAN },
  { "KOI8-R", RUSSIAN },
  { "CP866", RUSSIAN },
  { "KOI8-U", "Вранці пішов дощ, і ми залишилися вдома.\nУвечері її небо знову стає ясним.\n" },
  { "Windows-1253", "Χθες έβρεχε όλη τη μέρα και μείναμε στο σπίτι.\nΆρχισε να νυχτώνει νωρίς.\n" },
  { "ISO-8859-7", "Χθες έβρεχε όλη τη μέρα και μείναμε στο σπίτι.\nΆρχισε να νυχτώνει νωρίς.\n" },
  { "Windows-1255", "אתמול ירד גשם כל היום ונשארנו בבית.\nבערב באו אלינו חברים לארוחה.\n" },
  { "Windows-1256",
    "هطل المطر طوال يوم أمس فبقينا في البيت.\nوفي المساء جاء الأصدقاء لزيارتنا.\n" },
  { "Windows-874", "เมื่อวานฝนตกทั้งวัน เราจึงอยู่ที่บ้าน\nตอนเย็นเพื่อนมากินข้าวด้วยกัน\n" },
  { "CP932", JAPANESE },
  { "EUC-JP", JAPANESE },
  { "CP949", KOREAN },
  { "GB18030", SIMPLIFIED },
  { "GB18030", SIMPLIFIED "😀" },
  { "GBK", SIMPLIFIED "5 € 6 € " },
  { "Big5", TRADITIONAL },
  { "UTF-16LE", JAPANESE },
  { "UTF-16BE", KOREAN },
  { "UTF-16LE", SIMPLIFIED },
  { "UTF-16BE", TRADITIONAL },
};

static GString *
encode (const char *text, gssize length, const char *encoding)
{
  gsize n_bytes;
  g_autofree char *bytes = g_convert (text, length, encoding, "UTF-8", NULL, &n_bytes, NULL);

  return bytes != NULL ? g_string_new_len (bytes, (gssize) n_bytes) : NULL;
}

static void
check_guess (const char *text, const char *encoding)
{
  g_autoptr (GString) bytes = encode (text, -1, encoding);
  g_autoptr (GBytes) copy = g_bytes_new (bytes->str, bytes->len);
  g_autoptr (GInputStream) base = trickle_stream_new (copy, 7);
  g_autoptr (SearchDecoder) decoder = search_decoder_new (base, NULL, NULL);
  g_autofree char *decoded = g_malloc0 (strlen (text) + 2);

  g_input_stream_read_all (G_INPUT_STREAM (decoder), decoded, strlen (text) + 1, NULL, NULL, NULL);
  g_assert_cmpstr (decoded, ==, text);
  g_assert_cmpstr (search_encoding_detect ((guint8 *) bytes->str, bytes->len, 0, NULL), ==,
                   encoding);
  g_assert_true (search_decoder_is_fallback (decoder));
}

static void
test_two_sentences_are_enough (void)
{
  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++)
    {
      g_autofree char *in_code =
          g_strconcat ("#include <stdio.h>\n\nint\nmain (void)\n{\n  /* ", samples[i].text,
                       " */\n  return puts (\"nothing more to say\");\n}\n", NULL);

      check_guess (samples[i].text, samples[i].encoding);
      if (!g_str_has_prefix (samples[i].encoding, "UTF"))
        check_guess (in_code, samples[i].encoding);
    }
}

static void
test_western_text_stays_western (void)
{
  static const char *const texts[] = {
    "café",
    "à",
    "è",
    "ñ",
    "£5",
    "½ ¼ m³ 20°C ±3 µm",
    "it’s “so” — isn’t it…",
    "Größe",
    "ação",
    "¿Qué? ¡Sí!",
    "Ærø",
    "þú ýtir á það",
    "ðæt wæs god cyning",
    "jäääär öö",
    "ÉTÉ À NÎMES",
    "geïnstalleerd, één coëfficiënt",
    "l·lusió, perquè això és així",
    "Miloš è qui, più giù",
    "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ",
    "öäüßÖÄÜ",
    "áàãâéêíóôõúç ÁÀÃÂÉÊÍÓÔÕÚÇ",
    "§§ 12 ¶ 3 © ®",
    "———————— •••••••• ~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~",
    "Søren, Bjørn, José, Hélène, María, Jørgen Møller, Andrés, Genève, Tromsø",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (GString) log = g_string_new (NULL);

      check_guess (texts[i], "Windows-1252");
      for (guint line = 0; line < 50; line++)
        g_string_append_printf (log, "%u: user %s logged in\n", line, texts[i]);
      check_guess (log->str, "Windows-1252");
    }
}

static char *path;

static SearchFile *
make_file (const GString *bytes)
{
  g_autoptr (GFile) location = g_file_new_for_path (path);

  g_assert_true (g_file_set_contents_full (path, bytes->str, (gssize) bytes->len,
                                           G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
  return search_file_new (location);
}

static void
assert_holds (GBytes *bytes, const GString *expected)
{
  g_assert_cmpmem (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), expected->str,
                   expected->len);
  g_bytes_unref (bytes);
}

static void
test_the_right_encoding_is_offered (void)
{
  static const Sample short_ones[] = {
    { "Windows-1251", "Привет" },
    { "CP932", "表示" },
    { "CP850", "Ça, c'est déjà très bien" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (short_ones); i++)
    {
      g_autoptr (GString) bytes = encode (short_ones[i].text, -1, short_ones[i].encoding);
      g_autoptr (SearchFile) file = make_file (bytes);
      g_auto (GStrv) likely = search_file_list_likely_encodings (file);
      g_autofree char *line = search_file_read_sample (file, likely[1]);

      g_assert_cmpstr (likely[0], ==, "Windows-1252");
      g_assert_cmpstr (line, ==, short_ones[i].text);
    }
}

static void
test_edits_may_not_split_a_character (void)
{
  g_autoptr (GString) bytes = encode ("表示 C:\\tmp", -1, "CP932");
  g_autoptr (SearchFile) file = make_file (bytes);
  g_autoptr (GBytes) loaded = search_file_load (file, NULL, 0, NULL, NULL);
  g_autoptr (SearchText) text = search_text_new (loaded);
  const char *start = g_bytes_get_data (loaded, NULL);

  for (int is_half = FALSE; is_half <= TRUE; is_half++)
    {
      g_autoptr (SearchEdits) edits = search_edits_new (text);
      gsize at =
          (const char *) (is_half ? memchr : memrchr) (start, '\\', g_bytes_get_size (loaded)) -
          start;

      search_edits_add (edits, at, at + 1);
      g_assert_cmpint (search_edits_check_guess (edits, file, NULL), ==, !is_half);
    }
}

static void
test_a_save_that_would_be_misread_is_refused (void)
{
  g_autoptr (GString) bytes = encode (RUSSIAN, -1, "KOI8-R");
  g_autoptr (SearchFile) file = make_file (bytes);
  g_autoptr (SearchText) word = search_text_new_from_string ("да");
  g_autoptr (SearchText) ascii = search_text_new_from_string ("yes");
  g_autoptr (GError) error = NULL;

  g_bytes_unref (search_file_load (file, NULL, 0, NULL, NULL));
  g_assert_false (search_file_save (file, word, NULL, SEARCH_SAVE_NONE, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING);
  g_assert_true (search_file_save (file, ascii, NULL, SEARCH_SAVE_NONE, NULL, NULL));
  search_file_set_encoding (file, "KOI8-R", FALSE, NULL);
  g_assert_true (search_file_save (file, word, NULL, SEARCH_SAVE_NONE, NULL, NULL));
}

/* A file, and the same after an edit, as bytes and as text. */
typedef struct
{
  GString *bytes[2];
  GString *texts[2];
} Versions;

/* Adds to the old version, the new, or both. FALSE if the encoding lacks some of it. */
static gboolean
add (Versions *self, const char *text, gssize length, const char *encoding, guint first, guint last)
{
  g_autoptr (GString) bytes = encode (text, length, encoding);

  for (guint i = first; i <= last; i++)
    {
      g_string_append_len (self->texts[i], text, length);
      if (bytes != NULL)
        g_string_append_len (self->bytes[i], bytes->str, (gssize) bytes->len);
    }
  return bytes != NULL;
}

/* Adds to both a line with a byte that most encodings leave undefined. */
static void
add_odd_line (Versions *self, const char *encoding)
{
  const char *odd = g_str_has_prefix (encoding, "UTF") ? "\xDC\xDC" : "\xFF";
  g_autoptr (GInputStream) base = g_memory_input_stream_new_from_data (odd, -1, NULL);
  g_autoptr (SearchDecoder) decoder = search_decoder_new (base, encoding, NULL);
  char text[8] = "";

  g_input_stream_read_all (G_INPUT_STREAM (decoder), text, sizeof text - 1, NULL, NULL, NULL);
  for (guint i = 0; i < 2; i++)
    {
      g_string_append (self->bytes[i], odd);
      g_string_append (self->texts[i], text);
    }
  add (self, "\r\n", -1, encoding, 0, 1);
}

/* Returns whether the edit was saved. */
static gboolean
try_edit (const Sample *sample, GRand *random)
{
  static const char *const typed[] = { "", "x", "\\~\r", "é", "да", "猫", "¥", "‾", "€", "—", "😀" };
  const char *encoding = sample->encoding;
  const char *text = sample->text;
  int n_characters = (int) g_utf8_strlen (text, -1);
  int first = g_rand_int_range (random, 0, n_characters);
  const char *start = g_utf8_offset_to_pointer (text, first);
  const char *end = g_utf8_offset_to_pointer (text, g_rand_int_range (random, first, n_characters));
  const char *new_text = typed[g_rand_int (random) % G_N_ELEMENTS (typed)];
  gboolean is_own = g_rand_boolean (random);
  Versions versions = { { g_string_new (NULL), g_string_new (NULL) },
                        { g_string_new (NULL), g_string_new (NULL) } };
  g_autoptr (GError) error = NULL;
  gboolean can_write, saved;

  add (&versions, text, -1, encoding, 0, 1);
  if (g_rand_boolean (random))
    add_odd_line (&versions, encoding);
  add (&versions, text, start - text, encoding, 0, 1);
  add (&versions, start, end - start, encoding, 0, 0);
  can_write = add (&versions, is_own ? text : new_text, -1, encoding, 1, 1);
  add (&versions, end, -1, encoding, 0, 1);

  g_autoptr (SearchFile) file = make_file (versions.bytes[0]);
  g_autoptr (GBytes) edited_bytes = g_bytes_new (versions.texts[1]->str, versions.texts[1]->len);
  g_autoptr (SearchText) edited = search_text_new (edited_bytes);

  assert_holds (search_file_load (file, NULL, 0, NULL, NULL), versions.texts[0]);
  saved = search_file_save (file, edited, NULL, SEARCH_SAVE_NONE, NULL, &error);
  if (!saved)
    g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_ENCODING);
  g_assert_true (saved ? can_write : !is_own);
  assert_holds (g_file_load_bytes (search_file_get_location (file), NULL, NULL, NULL),
                versions.bytes[saved]);
  assert_holds (search_file_load (file, NULL, 0, NULL, NULL), versions.texts[saved]);

  for (guint i = 0; i < 2; i++)
    {
      g_string_free (versions.bytes[i], TRUE);
      g_string_free (versions.texts[i], TRUE);
    }
  return saved;
}

static void
test_an_edit_is_saved_exactly_or_refused (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint n_refused = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (samples); i++)
    for (guint round = 0; round < (g_test_thorough () ? 300 : 6); round++)
      n_refused += !try_edit (&samples[i], random);
  g_assert_cmpuint (n_refused, >, 0);
}

int
main (int argc, char **argv)
{
  int status;

  g_test_init (&argc, &argv, NULL);
  g_assert_no_errno (close (g_file_open_tmp ("test-guess-XXXXXX", &path, NULL)));
  g_test_add_func ("/guess/two-sentences", test_two_sentences_are_enough);
  g_test_add_func ("/guess/western", test_western_text_stays_western);
  g_test_add_func ("/guess/offered", test_the_right_encoding_is_offered);
  g_test_add_func ("/guess/no-split", test_edits_may_not_split_a_character);
  g_test_add_func ("/guess/misread-save", test_a_save_that_would_be_misread_is_refused);
  g_test_add_func ("/guess/edit-and-save", test_an_edit_is_saved_exactly_or_refused);
  status = g_test_run ();
  unlink (path);
  return status;
}
