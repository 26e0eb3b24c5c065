/* search-tool ring: a batch of searches in texts that are rings, read in either direction. */
#include "config.h"

#include "libsearch/tool/common/tool-output.h"
#include "libsearch/tool/common/tool-query.h"
#include "libsearch/tool/common/tool-source.h"
#include "libsearch/tool/tool-commands.h"

#include <glib/gi18n.h>
#include <stdio.h>

#define RING_OPTIONS                                                                               \
  (SEARCH_OPTION_CIRCULAR | SEARCH_OPTION_BOTH_DIRECTIONS | SEARCH_OPTION_OVERLAP)

static const ToolHelp help = {
  N_ ("ring [OPTION…] [FILE]"),
  N_ ("Reads a count, then that many lines of “PATTERN TEXT”. Each text is a ring, and may be "
      "read\n"
      "in either direction. Prints S and the lowest position, from 1, where the pattern’s first\n"
      "character can stand; or N."),
  N_ ("  printf '2\\nmalloc locmal\\ndani inad\\n' | search-tool ring\n"
      "  search-tool ring --strategy kmp rings.txt\n"),
};

typedef struct
{
  const char *at;
  const char *end;
  guint64 line; /* The last one read, from 1. */
} Reader;

/* Where, in bytes, the pattern's first character can stand. */
typedef struct
{
  guint64 ring_length;
  gsize first_char_length;
  gboolean is_palindrome;
  guint64 lowest;
} Places;

static gboolean
malformed (GError **error, const char *message)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, message);
  return FALSE;
}

static GStrv
split_words (const char *line, gsize length)
{
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();
  g_autofree char *copy = g_strndup (line, length);
  char *rest = NULL;

  for (char *word = strtok_r (copy, " \t", &rest); word != NULL;
       word = strtok_r (NULL, " \t", &rest))
    g_strv_builder_add (words, word);
  return g_strv_builder_end (words);
}

/* The words of the next line that has any; none at the end of the input. */
static GStrv
read_words (Reader *self, GError **error)
{
  while (self->at < self->end)
    {
      const char *line = self->at;
      g_auto (GStrv) words = NULL;
      gsize length;

      while (self->at < self->end && *self->at != '\n' && *self->at != '\r')
        self->at++;
      length = (gsize) (self->at - line);
      if (self->at < self->end)
        self->at += self->end - self->at > 1 && memcmp (self->at, "\r\n", 2) == 0 ? 2 : 1;
      self->line++;

      if (!g_utf8_validate_len (line, length, NULL))
        {
          malformed (error, _ ("It holds a NUL, or bytes that are not text"));
          return NULL;
        }
      words = split_words (line, length);
      if (words[0] != NULL)
        return g_steal_pointer (&words);
    }
  self->line++;
  return g_new0 (char *, 1);
}

static gboolean
note_places (const SearchBatch *batch, gpointer user_data)
{
  Places *self = user_data;

  for (gsize i = 0; i < batch->n_matches; i++)
    {
      const SearchMatch *match = &batch->matches[i];
      gboolean is_backwards = (match->flags & SEARCH_MATCH_BACKWARDS) != 0;

      if (!is_backwards)
        self->lowest = MIN (self->lowest, match->start);
      /* A palindrome is reported once, though it can be read from either end. */
      if (is_backwards || self->is_palindrome)
        self->lowest =
            MIN (self->lowest, (match->end - self->first_char_length) % self->ring_length);
    }
  return self->lowest > 0;
}

static gboolean
answer (const ToolQuery *common, const char *pattern, const char *ring, GError **error)
{
  g_auto (ToolQuery) query = { search_query_copy (common->query), .explain = common->explain };
  g_autoptr (SearchText) text = search_text_new_from_string (ring);
  g_autofree char *reversed = g_utf8_strreverse (pattern, -1);
  g_autoptr (SearchMatcher) matcher = NULL;
  Places places = {
    .ring_length = strlen (ring),
    .first_char_length = (gsize) (g_utf8_next_char (pattern) - pattern),
    .is_palindrome = g_str_equal (pattern, reversed),
    .lowest = G_MAXUINT64,
  };

  search_query_add_pattern (query.query, pattern);
  matcher = tool_query_prepare (&query, text, error);
  if (matcher == NULL ||
      !search_matcher_scan (matcher, text, NULL, note_places, &places, NULL, error))
    return FALSE;

  if (places.lowest == G_MAXUINT64)
    puts ("N");
  else
    printf ("S %" G_GUINT64_FORMAT "\n", search_text_byte_to_char (text, places.lowest) + 1);
  return TRUE;
}

static gboolean
read_count (Reader *reader, guint64 *count, GError **error)
{
  g_auto (GStrv) words = read_words (reader, error);

  if (words == NULL)
    return FALSE;
  if (g_strv_length (words) != 1 ||
      !g_ascii_string_to_unsigned (words[0], 10, 0, G_MAXUINT64, count, NULL))
    return malformed (error, _ ("Expected the number of lines that follow"));
  return TRUE;
}

static gboolean
answer_all (const ToolQuery *query, Reader *reader, GError **error)
{
  guint64 n_left = 0;

  if (!read_count (reader, &n_left, error))
    return FALSE;

  for (;; n_left--)
    {
      g_auto (GStrv) words = read_words (reader, error);

      if (words == NULL)
        return FALSE;
      if (n_left == 0)
        return words[0] == NULL ||
               malformed (error, _ ("There are more lines than the count said"));
      if (words[0] == NULL)
        return malformed (error, _ ("The input ends with fewer lines than the count said"));
      if (g_strv_length (words) != 2)
        return malformed (error, _ ("Expected a pattern and a text, with a space between"));
      if (!answer (query, words[0], words[1], error))
        return FALSE;
    }
}

/* So that a wrong strategy or setting is not blamed on a line. A strategy may well refuse the
 * pattern tried here, and take the user's. */
static gboolean
check_strategy (const ToolQuery *common, GError **error)
{
  g_autoptr (SearchQuery) query = search_query_copy (common->query);
  g_autoptr (SearchMatcher) matcher = NULL;
  g_autoptr (GError) failure = NULL;

  search_query_add_pattern (query, "a");
  matcher = search_matcher_new (query, NULL, NULL, &failure);
  if (matcher != NULL || g_error_matches (failure, SEARCH_ERROR, SEARCH_ERROR_BAD_PATTERN) ||
      g_error_matches (failure, SEARCH_ERROR, SEARCH_ERROR_LIMIT))
    return TRUE;

  g_propagate_error (error, g_steal_pointer (&failure));
  return FALSE;
}

static int
run (const ToolQuery *query, const char *path)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) bytes = NULL;
  Reader reader = { 0 };
  gsize length;

  if (check_strategy (query, &error))
    bytes = tool_read_start (path, NULL, G_MAXSIZE, &error);
  if (bytes == NULL)
    return tool_fail (error);

  reader.at = g_bytes_get_data (bytes, &length);
  reader.end = length > 0 ? reader.at + length : reader.at;
  if (answer_all (query, &reader, &error))
    return TOOL_EXIT_OK;

  tool_flush ();
  tool_complain (_ ("%s: line %llu: %s"), g_str_equal (path, "-") ? _ ("(standard input)") : path,
                 (unsigned long long) reader.line, error->message);
  return TOOL_EXIT_ERROR;
}

int
tool_ring (int argc, char **argv)
{
  g_auto (ToolQuery) query = { 0 };
  const ToolOptionGroup groups[] = {
    { tool_strategy_options, tool_query_take_option, &query },
    { NULL },
  };
  int status = TOOL_EXIT_OK;
  char **operands;

  tool_query_init (&query, RING_OPTIONS);
  operands = tool_options_parse (argc, argv, &help, groups, &status);
  if (operands == NULL)
    return status;
  if (g_strv_length (operands) > 1)
    return tool_usage_error (argv[0], _ ("Give at most one file"));
  return run (&query, operands[0] != NULL ? operands[0] : "-");
}
