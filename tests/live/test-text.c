#include <string.h>

#include "libsearch/text/search-document-private.h"
#include "libsearch/text/search-text-private.h"
#include "live-support.h"

#define N_THREADS 4

static void
test_positions (void)
{
  g_autoptr (GRand) rand = live_rand_new (1);

  for (guint round = 0; round < 200; round++)
    {
      g_autoptr (GString) content =
          live_make_text (rand, live_awkward_pieces, round % 100 == 99 ? 3000 : round);
      g_autoptr (SearchText) text = live_text_new (content);

      live_assert_text (text, content);
    }
}

/* These fill every lane of the vector counters as fast as it can be filled. */
static void
test_counts_of_runs (void)
{
  g_autoptr (GRand) rand = live_rand_new (2);
  const char *const units[] = { "\n", "\r", "\r\n", "😀", "語", "é", "\x80" };

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    {
      g_autoptr (GString) run = live_make_text (rand, (const char *[]){ units[i], NULL }, 20000);
      const guint8 *bytes = (const guint8 *) run->str;

      g_assert_cmpuint (search_count_line_ends (bytes, run->len), ==, i < 3 ? 20000 : 0);
      g_assert_cmpuint (search_count_chars (bytes, run->len), ==, i == 2 ? 40000 : 20000);
    }
}

static void
test_frequencies (void)
{
  g_autoptr (GRand) rand = live_rand_new (3);
  g_autoptr (GString) content = live_make_text (rand, live_awkward_pieces, 30000);
  g_autoptr (SearchText) text = live_text_new (content);
  guint64 expected[256] = { 0 };

  for (gsize i = 0; i < content->len; i++)
    expected[(guint8) content->str[i]]++;
  g_assert_cmpmem (search_text_get_frequencies (text), sizeof expected, expected, sizeof expected);
}

static void
test_sample (void)
{
  g_autoptr (GRand) rand = live_rand_new (4);
  g_autoptr (GString) content = live_make_text (rand, (const char *[]){ "語", "😀", NULL }, 50000);
  g_autoptr (SearchText) short_text = search_text_new_from_string ("short");
  g_autoptr (SearchText) text = NULL;
  const SearchSample *sample = search_text_get_sample (short_text);

  g_assert_cmpmem (sample->bytes, sample->length, "short", 5);

  for (guint i = 0; i < 20000; i++)
    g_string_append_c (content, 'z');
  text = live_text_new (content);
  sample = search_text_get_sample (text);
  g_assert_cmpuint (sample->length, >, 7000);
  g_assert_cmpuint (sample->length, <=, 8192);
  g_assert_true (g_utf8_validate_len ((const char *) sample->bytes, sample->length, NULL));
  g_assert_cmpfloat_with_epsilon ((double) sample->frequencies['z'] / (double) sample->length,
                                  20000.0 / (double) content->len, 0.03);
}

static gpointer
derive_number (SearchText *text, gpointer user_data, GError **error)
{
  return g_new0 (int, 1);
}

static gpointer
use_text (gpointer text)
{
  g_assert_cmpuint (search_text_get_n_lines (text), ==, 10001);
  g_assert_cmpuint (search_text_get_frequencies (text)['\n'], ==, 10000);
  g_assert_cmpuint (search_text_get_sample (text)->frequencies['x'], >, 0);
  return (gpointer) search_text_get_derived (text, "number", derive_number, NULL, g_free, NULL);
}

static void
test_threads (void)
{
  g_autoptr (GRand) rand = live_rand_new (5);
  g_autoptr (GString) content = live_make_text (rand, (const char *[]){ "x\n", NULL }, 10000);
  g_autoptr (SearchText) text = live_text_new (content);
  GThread *threads[N_THREADS];

  for (guint i = 0; i < N_THREADS; i++)
    threads[i] = g_thread_new (NULL, use_text, text);
  for (guint i = 0; i < N_THREADS; i++)
    g_assert_true (g_thread_join (threads[i]) == use_text (text));
}

static void
record_change (
    SearchDocument *document, guint64 start, guint64 n_removed, guint64 n_added, GString *log)
{
  g_string_append_printf (log, "%u-%u+%u ", (guint) start, (guint) n_removed, (guint) n_added);
}

static void
test_document_signal (void)
{
  g_autoptr (SearchText) text = search_text_new_from_string ("other");
  g_autoptr (SearchDocument) document = search_document_new (NULL);
  g_autoptr (GString) log = g_string_new (NULL);

  g_signal_connect (document, "changed", G_CALLBACK (record_change), log);
  live_insert (document, 0, "abcd");
  live_insert (document, 2, "");
  search_document_replace (document, 1, 3, (const guint8 *) "é!", 3);
  search_document_set_text (document, text);
  g_assert_cmpstr (log->str, ==, "0-0+4 1-2+3 0-5+5 ");
}

/* Edits land inside characters and CRLFs, and so make and break them across chunks. */
static void
test_document_edits (void)
{
  g_autoptr (GRand) rand = live_rand_new (6);

  for (gsize chunk_size = 1; chunk_size <= 64; chunk_size *= 4)
    {
      g_autoptr (SearchDocument) document = search_document_new (NULL);
      g_autoptr (GString) content = g_string_new (NULL);

      search_document_set_chunk_size (document, chunk_size);
      for (guint step = 0; step < 300; step++)
        {
          g_autoptr (SearchText) before = search_document_get_snapshot (document);
          g_autoptr (GString) added = live_make_text (rand, live_awkward_pieces, step % 5);
          SearchRange range = live_pick_range (rand, content->len, step % 40 == 0 ? 500 : 4);

          search_document_replace (document, range.start, range.end, (const guint8 *) added->str,
                                   added->len);
          live_assert_text (before, content);
          g_string_erase (content, (gssize) range.start, (gssize) (range.end - range.start));
          g_string_insert_len (content, (gssize) range.start, added->str, (gssize) added->len);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text/positions", test_positions);
  g_test_add_func ("/text/counts-of-runs", test_counts_of_runs);
  g_test_add_func ("/text/frequencies", test_frequencies);
  g_test_add_func ("/text/sample", test_sample);
  g_test_add_func ("/text/threads", test_threads);
  g_test_add_func ("/document/signal", test_document_signal);
  g_test_add_func ("/document/edits", test_document_edits);
  return g_test_run ();
}
