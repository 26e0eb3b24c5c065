#include <string.h>

#include "live-support.h"

const char *const live_awkward_pieces[] = {
  "a",
  "plain ASCII text",
  "é",
  "語",
  "😀",
  "",
  "\n",
  "\r",
  "\r\n",
  "\x80",
  "\xBF",
  "\xC0\x80",
  "\xC3",
  "\xE0\x80",
  "\xE2\x82",
  "\xED\xA0\x80",
  "\xF0\x9F\x98",
  "\xF4\x90",
  "\xF0\x80",
  "\xF4\x8F",
  "\xF5",
  "\xFF",
  NULL,
};

void
live_test_init (int *argc, char ***argv)
{
  g_test_init (argc, argv, NULL);
  g_type_class_ref (SEARCH_TYPE_MATCHER);
  search_registry_get_default ();
}

GRand *
live_rand_new (guint32 stream)
{
  const char *chosen = g_getenv ("LIVE_TEST_SEED");
  guint32 seeds[] = { stream, chosen != NULL ? g_ascii_strtoull (chosen, NULL, 10) : 0 };

  return g_rand_new_with_seed_array (seeds, G_N_ELEMENTS (seeds));
}

guint64
live_pick (GRand *rand, guint64 most)
{
  return g_rand_int_range (rand, 0, (gint32) most + 1);
}

SearchRange
live_pick_range (GRand *rand, guint64 length, guint64 longest)
{
  guint64 start = live_pick (rand, length);

  return (SearchRange){ start, start + live_pick (rand, MIN (longest, length - start)) };
}

GString *
live_make_text (GRand *rand, const char *const *pieces, guint n_pieces)
{
  GString *text = g_string_new (NULL);
  guint n_choices = g_strv_length ((GStrv) pieces);

  for (guint i = 0; i < n_pieces; i++)
    {
      const char *piece = pieces[live_pick (rand, n_choices - 1)];

      g_string_append_len (text, piece, MAX ((gssize) strlen (piece), 1));
    }
  return text;
}

SearchText *
live_text_new (const GString *content)
{
  g_autoptr (GBytes) bytes = g_bytes_new (content->str, content->len);

  return search_text_new (bytes);
}

void
live_insert (SearchDocument *document, guint64 offset, const char *string)
{
  search_document_replace (document, offset, offset, (const guint8 *) string, strlen (string));
}

static gsize
measure_char (const GString *content, gsize at)
{
  gunichar character = g_utf8_get_char_validated (content->str + at, (gssize) (content->len - at));

  return character > 0x10FFFF ? 1 : g_unichar_to_utf8 (character, NULL);
}

static void
assert_chars (SearchText *text, const GString *content)
{
  guint64 n_chars = 0;

  for (gsize at = 0; at < content->len; n_chars++)
    {
      g_assert_cmpuint (search_text_char_to_byte (text, n_chars), ==, at);
      for (gsize end = at + measure_char (content, at); at < end; at++)
        g_assert_cmpuint (search_text_byte_to_char (text, at), ==, n_chars);
    }
  g_assert_cmpuint (search_text_get_n_chars (text), ==, n_chars);
  g_assert_cmpuint (search_count_chars ((const guint8 *) content->str, content->len), ==, n_chars);
  g_assert_cmpuint (search_text_char_to_byte (text, G_MAXUINT64), ==, content->len);
  g_assert_cmpuint (search_text_byte_to_char (text, G_MAXUINT64), ==, n_chars);
}

static void
assert_lines (SearchText *text, const GString *content)
{
  guint64 line = 0;
  SearchRange range;

  for (gsize at = 0; at <= content->len; line++)
    {
      gsize end = at, next;

      while (end < content->len && content->str[end] != '\n' && content->str[end] != '\r')
        end++;
      next = end + (g_str_has_prefix (content->str + end, "\r\n") ? 2 : 1);

      search_text_get_line_range (text, line, &range);
      g_assert_cmpuint (range.start, ==, at);
      g_assert_cmpuint (range.end, ==, end);
      for (; at < next; at++)
        g_assert_cmpuint (search_text_byte_to_line (text, at), ==, line);
    }
  g_assert_cmpuint (search_text_get_n_lines (text), ==, line);
  g_assert_cmpuint (search_count_line_ends ((const guint8 *) content->str, content->len), ==,
                    line - 1);

  search_text_get_line_range (text, G_MAXUINT64, &range);
  g_assert_cmpuint (range.start, ==, content->len);
  g_assert_cmpuint (range.end, ==, content->len);
}

void
live_assert_text (SearchText *text, const GString *content)
{
  g_autoptr (GBytes) bytes = search_text_get_bytes (text, NULL);

  g_assert_cmpmem (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), content->str,
                   content->len);
  assert_chars (text, content);
  assert_lines (text, content);
}
