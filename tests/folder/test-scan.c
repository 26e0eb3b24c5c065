/* Whole files, pieces and streams, on many threads, all give what one text in memory does. */
#include "tree.h"

#include "libsearch/folder/read/search-survey-private.h"

#include <unistd.h>

#define PIECE (256 << 10)

static GString *
make_prose (guint seed, gsize length, const char *line_end, int rarity)
{
  const char *const words[] = { "é", "猫猫", "😀", " word ", "ca", " ", line_end, "\r\n", NULL };
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  GString *text = g_string_new (NULL);

  while (text->len < length)
    g_string_append (text, g_rand_int_range (random, 0, rarity) == 0
                               ? "cat"
                               : words[g_rand_int_range (random, 0, *line_end == '\n' ? 8 : 7)]);
  return text;
}

static gboolean
describe_hit (const char *path, const SearchHit *hit, const GError *error, gpointer out)
{
  if (error != NULL)
    g_string_append_printf (out, "%s: %s\n", path, error->message);
  else
    g_string_append_printf (out, "%s:%d:%d:%d:%s[%s]%s\n", path, (int) hit->start, (int) hit->line,
                            (int) hit->column, hit->before, hit->text, hit->after);
  return TRUE;
}

static char *
find (SearchFolder *folder, const char *pattern)
{
  g_autoptr (SearchQuery) query = search_query_new (pattern, SEARCH_OPTION_NONE);
  GString *out = g_string_new (NULL);

  g_assert_true (search_folder_find (folder, query, describe_hit, out, NULL, NULL, NULL, NULL));
  return g_string_free (out, FALSE);
}

/* The plain way to describe each "cat". */
static void
describe_text (GString *out, const char *path, const char *text)
{
  const char *line = text;
  SearchHit hit = { .text = "cat" };

  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at), hit.column++)
    if (*at == '\n' || (*at == '\r' && at[1] != '\n'))
      {
        line = at + 1;
        hit.line++;
        hit.column = -1;
      }
    else if (at[0] == 'c' && at[1] == 'a' && at[2] == 't')
      {
        const char *from = at - line > 120 ? g_utf8_prev_char (at - 115) : line;
        const char *to = at + 3;

        while (*to != '\0' && *to != '\r' && *to != '\n' && g_utf8_next_char (to) <= at + 203)
          to = g_utf8_next_char (to);

        g_autofree char *before =
            g_strdup_printf ("%s%.*s", from > line ? "…" : "", (int) (at - from), from);
        g_autofree char *after = g_strdup_printf ("%.*s%s", (int) (to - at - 3), at + 3,
                                                  strchr ("\r\n", *to) == NULL ? "…" : "");

        hit.start = at - text;
        hit.before = before;
        hit.after = after;
        describe_hit (path, &hit, NULL, out);
      }
}

static void
add_file (GString *expected, GString *text, const char *encoding)
{
  static guint n_files;
  g_autofree char *path = g_strdup_printf ("%02u/%04u", n_files / 50, n_files);
  gsize length;
  g_autofree char *bytes =
      g_convert (text->str, (gssize) text->len, encoding, "UTF-8", NULL, &length, NULL);

  n_files++;
  tree_write_bytes (path, bytes, length);
  describe_text (expected, path, text->str);
  g_string_free (text, TRUE);
}

static void
test_every_route (void)
{
  g_autoptr (GString) expected = g_string_new (NULL);
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_NONE);
  g_autofree char *found = NULL;

  /* The first is read in its turn, on every thread. */
  for (guint round = 0; round < 2; round++)
    {
      GString *long_line = make_prose (1, 2 * PIECE - 100, "\n", 300);
      g_autoptr (GString) line = make_prose (2, 2 * PIECE, "", 300);
      GString *late = g_string_new (NULL);

      add_file (expected, make_prose (round, 4 * PIECE, "\n", 300), "UTF-8");
      add_file (expected, g_string_append (g_string_append (long_line, line->str), "\ncat"),
                "UTF-8");
      add_file (expected, make_prose (3, 3 * PIECE, "\r", 300), "UTF-8");
      add_file (expected, make_prose (4, PIECE, "\n", 300), "UTF-16");
      while (late->len < 2 * PIECE + 1000)
        g_string_append (late, late->len % 999 == 0 ? "a cat\n" : "nothing to see\n");
      add_file (expected, g_string_append (late, "café cat\n"), "CP1252");
      for (guint i = 0; i < 600; i++)
        add_file (expected, make_prose (i, i % 9 * 100, "\n", 100), "UTF-8");
    }
  found = find (folder, "cat");
  g_assert_cmpuint (strlen (found), ==, expected->len);
  g_assert_true (g_str_equal (found, expected->str));
}

typedef struct
{
  const GString *text;
  guint margin;
  guint64 n_bytes;
  guint64 count;
} Check;

/* Writes a kilobyte for each match, so that output has to wait for its turn. */
static gboolean
write_much (const SearchBatch *batch, gpointer data)
{
  SearchPart *part = data;

  for (gsize i = 0; i < batch->n_matches; i++)
    if (batch->matches[i].start >= part->own.start && batch->matches[i].start < part->own.end)
      {
        guint64 start = part->offset + batch->matches[i].start;

        g_string_set_size (part->output, part->output->len + 1024);
        memcpy (part->output->str + part->output->len - 1024, &start, sizeof start);
        part->count++;
      }
  return TRUE;
}

static gboolean
check_part (SearchPart *part, gpointer data, GError **error)
{
  const Check *check = data;
  const guint8 *text = (const guint8 *) check->text->str;

  g_assert_true (part->offset == 0 || text[part->offset - 1] == '\n');
  g_assert_cmpuint (part->n_lines, ==, search_count_line_ends (text, part->offset));
  if (part->offset > 0)
    g_assert_cmpuint (search_count_line_ends (text + part->offset, part->own.start), >=,
                      check->margin);
  return search_part_scan (part, write_much, part, error);
}

static gboolean
check_outcome (const SearchOutcome *outcome, gpointer data)
{
  Check *check = data;

  g_assert_no_error (outcome->error);
  g_assert_cmpuint (outcome->output->len, ==, outcome->count * 1024);
  for (gsize i = 0; i < outcome->count; i++)
    {
      guint64 start;

      memcpy (&start, outcome->output->str + i * 1024, sizeof start);
      while (memcmp (check->text->str + check->n_bytes, "cat", 3) != 0)
        check->n_bytes++;
      g_assert_cmpuint (start, ==, check->n_bytes++);
    }
  check->count += outcome->count;
  if (outcome->is_last)
    {
      g_assert_null (strstr (check->text->str + check->n_bytes, "cat"));
      g_assert_cmpuint (outcome->done, ==, check->text->len);
      check->n_bytes = 0;
    }
  return TRUE;
}

static void
test_margins_and_much_output (void)
{
  g_autoptr (GString) text = make_prose (5, 3 * PIECE, "\n", 20);
  g_autoptr (GString) line = make_prose (6, 2 * PIECE, "", 1000);
  g_autoptr (SearchQuery) query = search_query_new ("cat", SEARCH_OPTION_NONE);
  g_autoptr (SearchFolder) folder = search_folder_new ("text", SEARCH_FOLDER_NONE);

  search_folder_add_path (folder, "text");
  search_folder_add_path (folder, "text");
  for (guint margin = 0; margin <= 4; margin += 2)
    {
      Check check = { text, margin };

      if (margin == 4)
        g_string_append (g_string_append (text, line->str), "\ncat\n");
      tree_write ("text", text->str);
      g_assert_true (search_folder_scan (
          folder, query,
          SEARCH_SCAN_PIECES | SEARCH_SCAN_LINE_NUMBERS | SEARCH_SCAN_FROM_FIRST_MATCH, margin,
          check_part, &check, check_outcome, &check, NULL, NULL));
      g_assert_cmpuint (check.count, >, 30000);
    }
}

static void
test_errors_binaries_and_pipes (void)
{
  g_autoptr (SearchFolder) folder = search_folder_new ("gone", SEARCH_FOLDER_SKIP_BINARY);
  g_autoptr (GString) late_nul = make_prose (7, 3 * PIECE, "\n", 1000);
  g_autofree char *found = NULL;
  int ends[2];

  tree_write_bytes ("a/binary", "cat\0", 4);
  tree_write_bytes ("a/late", late_nul->str, late_nul->len + 1);
  tree_write ("a/stray", "éé\xFF cat");
  g_assert_no_errno (pipe (ends));
  g_assert_cmpint (write (ends[1], "\na cat!", 7), ==, 7);
  close (ends[1]);
  search_folder_add_descriptor (folder, ends[0], "pipe");
  search_folder_add_path (folder, "a");
  found = find (folder, "cat");
  g_assert_cmpstr (
      found, ==, "gone: No such file or directory\npipe:3:1:2:a [cat]!\na/stray:6:0:4:éé� [cat]\n");
  g_assert_no_errno (close (ends[0]));
}

static gboolean
cancel_at_first (const char *path, const SearchHit *hit, const GError *error, gpointer cancellable)
{
  g_assert_false (g_cancellable_is_cancelled (cancellable));
  if (g_str_equal (path, "f010"))
    g_cancellable_cancel (cancellable);
  return TRUE;
}

static void
note_progress (guint64 n_files, guint64 n_bytes, gpointer data)
{
  guint64 *last = data;

  g_assert_cmpuint (n_files, >=, last[0]);
  last[0] = n_files;
  last[1] = n_bytes;
}

static void
test_progress_and_stopping (void)
{
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_NONE);
  g_autoptr (SearchQuery) query = search_query_new ("cat", SEARCH_OPTION_NONE);
  g_autoptr (SearchQuery) bad = search_query_new ("(", SEARCH_OPTION_REGEX);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GString) out = g_string_new (NULL);
  g_autoptr (GError) error = NULL;
  guint64 last[2] = { 0 };

  g_assert_false (search_folder_find (folder, bad, describe_hit, out, NULL, NULL, NULL, &error));
  g_assert_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN);
  g_clear_error (&error);

  tree_do ("yes cat | head -100 | split -l1 -da3 - f");
  g_assert_true (
      search_folder_find (folder, query, describe_hit, out, note_progress, last, NULL, NULL));
  g_assert_cmpuint (last[0], ==, 100);
  g_assert_cmpuint (last[1], ==, 400);
  g_assert_false (search_folder_find (folder, query, cancel_at_first, cancellable, NULL, NULL,
                                      cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static gboolean
count_part (SearchPart *part, gpointer n_parts, GError **error)
{
  g_atomic_int_inc ((int *) n_parts);
  return search_part_count_matches (part, error);
}

static gboolean
describe_outcome (const SearchOutcome *outcome, gpointer out)
{
  g_assert_no_error (outcome->error);
  if (outcome->is_last)
    g_string_append_printf (out, "%s %d %d %d\n", outcome->path, (int) outcome->count,
                            (int) outcome->done, outcome->is_binary);
  return TRUE;
}

static void
write_small_file (GRand *random, guint number)
{
  static const char *const starts[] = { "\xEF\xBB\xBF", "cat", "\xEF\xBB\xBF\x63\x61t", "t",
                                        "\xCC\x81" };
  static const char *const ends[] = { "cat", "cat\n",      "cat\r",       "cat\r\n",
                                      "ca",  "\xE9 cat\n", "c\xC3\xA1t\n" };
  g_autofree char *path = g_strdup_printf ("%04u", number);
  g_autoptr (GString) text = g_string_new (NULL);
  gsize length = g_rand_int_range (random, 0, number % 40 > 3 ? 200 : 150000);
  guint start = g_rand_int_range (random, 0, 100);
  guint end = g_rand_int_range (random, 0, 100);

  g_string_append (text, start < G_N_ELEMENTS (starts) ? starts[start] : "");
  while (text->len < length)
    g_string_append (text, text->len % 3 != 0 ? " word" : " other words\n");
  if (number % 97 == 0)
    g_string_append_c (text, '\0');
  g_string_append (text, end < G_N_ELEMENTS (ends) ? ends[end]
                         : number % 40 == 2        ? " cat\n"
                                                   : ".\n");
  tree_write_bytes (path, text->str, text->len);
}

/* Small files are searched joined together, which must show at no seam. */
static void
test_files_without_a_match (void)
{
  static const struct
  {
    const char *pattern;
    SearchOptions options;
  } cases[] = {
    { "cat", SEARCH_OPTION_NONE },
    { "CAT", SEARCH_OPTION_IGNORE_CASE | SEARCH_OPTION_IGNORE_ACCENTS },
    { "cat", SEARCH_OPTION_WHOLE_WORD },
    { "t\n", SEARCH_OPTION_NONE },
    { "^cat|cat$", SEARCH_OPTION_REGEX },
    { "\\Acat|cat\\z", SEARCH_OPTION_REGEX },
    { "cat(?!\\s)", SEARCH_OPTION_REGEX },
    { "(?<!\\s)cat", SEARCH_OPTION_REGEX },
    { "(?<!.)(?!.)", SEARCH_OPTION_REGEX },
    { "^$", SEARCH_OPTION_REGEX },
    { "\\w", SEARCH_OPTION_REGEX },
  };
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_NONE);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < 600; i++)
    write_small_file (random, i);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (SearchQuery) query = search_query_new (cases[i].pattern, cases[i].options);
      g_autoptr (GString) each = g_string_new (NULL);
      g_autoptr (GString) joined = g_string_new (NULL);
      int n_each = 0, n_joined = 0;

      g_assert_true (search_folder_scan (folder, query, SEARCH_SCAN_NONE, 0, count_part, &n_each,
                                         describe_outcome, each, NULL, NULL));
      g_assert_true (search_folder_scan (folder, query, SEARCH_SCAN_FROM_FIRST_MATCH, 0, count_part,
                                         &n_joined, describe_outcome, joined, NULL, NULL));
      g_assert_cmpstr (joined->str, ==, each->str);
      if (i == 0)
        g_assert_cmpint (n_joined, <, n_each);
    }
}

static void
test_survey (void)
{
  static const guint8 odd[] = { 0, '\r', '\n', 0x80 };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint8 buffer[20000];

  for (guint round = 0; round < 5000; round++)
    {
      guint8 *bytes = buffer + g_rand_int_range (random, 0, 64);
      gsize length = g_rand_int_range (random, 1, round % 5 ? 400 : sizeof buffer - 64);
      guint8 byte = odd[g_rand_int_range (random, 0, sizeof odd)];
      SearchSurvey survey;

      memset (bytes, round % 3 ? '\n' : 'a', length);
      bytes[g_rand_int_range (random, 0, (gint32) length)] = byte;
      survey = search_survey (bytes, length, TRUE);
      g_assert_cmpint (survey.has_nul, ==, byte == 0);
      g_assert_cmpint (survey.beyond_ascii, ==, byte == 0x80);
      g_assert_cmpuint (survey.n_line_ends, ==, search_count_line_ends (bytes, length));
      survey = search_survey_cached (bytes, length);
      g_assert_cmpint (survey.has_nul, ==, byte == 0);
      g_assert_cmpint (survey.beyond_ascii, ==, byte == 0x80);
    }
}

int
main (int argc, char **argv)
{
  tree_init (&argc, &argv);
  tree_add_test ("/scan/every-route", test_every_route);
  tree_add_test ("/scan/margins-and-much-output", test_margins_and_much_output);
  tree_add_test ("/scan/errors-binaries-and-pipes", test_errors_binaries_and_pipes);
  tree_add_test ("/scan/progress-and-stopping", test_progress_and_stopping);
  tree_add_test ("/scan/files-without-a-match", test_files_without_a_match);
  g_test_add_func ("/scan/survey", test_survey);
  return g_test_run ();
}
