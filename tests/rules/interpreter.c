#include "interpreter.h"

#include "libsearch/match/fold/search-cut-private.h"
#include "libsearch/match/search-matcher-private.h"
#include "libsearch/match/search-required-private.h"

#define MATCH_LIMIT 20000

#define OPTIONS                                                                                    \
  (PCRE2_UTF | PCRE2_UCP | PCRE2_MULTILINE | PCRE2_ALT_CIRCUMFLEX | PCRE2_NEVER_BACKSLASH_C |      \
   PCRE2_NO_START_OPTIMIZE | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_DOTSTAR_ANCHOR | PCRE2_ANCHORED)

G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_compile_context, pcre2_compile_context_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_match_context, pcre2_match_context_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (pcre2_match_data, pcre2_match_data_free)

typedef struct
{
  GString *list;
  guint n_groups;
} Listing;

pcre2_code *
interpreter_compile (const char *source, SearchOptions options)
{
  g_autoptr (pcre2_compile_context) context = pcre2_compile_context_create (NULL);
  gsize offset;
  int code;

  pcre2_set_newline (context, PCRE2_NEWLINE_ANYCRLF);
  return pcre2_compile ((PCRE2_SPTR) source, strlen (source),
                        OPTIONS | (options & SEARCH_OPTION_IGNORE_CASE ? PCRE2_CASELESS : 0), &code,
                        &offset, context);
}

static gboolean
passes_word_rule (const Subject *subject, gsize at, gboolean is_end)
{
  const guint8 *bytes = (const guint8 *) subject->text;

  return !(subject->options & SEARCH_OPTION_WHOLE_WORD) ||
         search_is_word_edge ((SearchSpan){ bytes, bytes + subject->length }, bytes + at, is_end);
}

static int
check_end (pcre2_callout_block *block, void *data)
{
  const Subject *subject = data;

  return block->current_position > subject->range.end ||
         !passes_word_rule (subject, block->current_position, TRUE);
}

static gsize
measure_character (const Subject *subject, gsize at, gunichar *character)
{
  const guint8 *bytes = (const guint8 *) subject->text;

  return at < subject->length ? search_utf8_decode (bytes + at, bytes + subject->length, character)
                              : 1;
}

static char *
replace_strays (const Subject *subject)
{
  char *text = g_memdup2 (subject->text, subject->length + 1);

  for (gsize at = 0; at < subject->length;)
    {
      gunichar character;

      at += measure_character (subject, at, &character);
      if (search_utf8_is_stray (character))
        text[at - 1] = STRAY_STAND_IN[0];
    }
  return text;
}

static void
describe (GString *list, guint pattern, guint group, guint64 start, guint64 end)
{
  if (group == 0)
    g_string_append_printf (list, " #%u:%u-%u", pattern, (guint) start, (guint) end);
  else if (start < G_MAXUINT32)
    g_string_append_printf (list, ",%u=%u-%u", group, (guint) start, (guint) end);
}

static gboolean
bars_empty (const Subject *subject, gsize at)
{
  char before = at > 0 ? subject->text[at - 1] : ' ';

  return at == subject->length ? before == '\n' || before == '\r'
                               : before == '\r' && subject->text[at] == '\n';
}

char *
interpreter_list (pcre2_code *const *codes, guint n_codes, const Subject *subject)
{
  g_autoptr (pcre2_match_context) context = pcre2_match_context_create (NULL);
  g_autoptr (pcre2_match_data) data = pcre2_match_data_create (256, NULL);
  g_autoptr (GString) list = g_string_new (NULL);
  g_autofree char *text = replace_strays (subject);
  const gsize *offsets = pcre2_get_ovector_pointer (data);
  gsize last_end = G_MAXSIZE;
  gunichar character;

  pcre2_set_match_limit (context, MATCH_LIMIT);
  pcre2_set_callout (context, check_end, (void *) subject);
  for (gsize at = subject->range.start; at <= subject->range.end;)
    {
      gsize mark = list->len;
      SearchRange best = { G_MAXUINT64 };

      for (guint i = 0; i < n_codes && passes_word_rule (subject, at, FALSE); i++)
        {
          int n = pcre2_match (codes[i], (PCRE2_SPTR) text, subject->length, at, PCRE2_NO_UTF_CHECK,
                               data, context);

          if (n < PCRE2_ERROR_NOMATCH || n == 0)
            return NULL;
          if (n < 0 || (best.start != G_MAXUINT64 && offsets[1] <= best.end))
            continue;
          best = (SearchRange){ offsets[0], offsets[1] };
          g_string_truncate (list, mark);
          for (int group = 0; group < n; group++)
            describe (list, i, group, offsets[2 * group], offsets[2 * group + 1]);
        }
      if (best.start == best.end && (best.end == last_end || bars_empty (subject, best.end)))
        g_string_truncate (list, mark);
      if (best.end > at)
        at = last_end = best.end;
      else
        at += measure_character (subject, at, &character);
    }
  return g_string_free (g_steal_pointer (&list), FALSE);
}

static gboolean
describe_batch (const SearchBatch *batch, gpointer data)
{
  const Listing *self = data;

  for (gsize i = 0; i < batch->n_matches; i++)
    {
      describe (self->list, batch->matches[i].pattern, 0, batch->matches[i].start,
                batch->matches[i].end);
      for (guint group = 0; group < self->n_groups; group++)
        describe (self->list, 0, group + 1, batch->groups[i * self->n_groups + group].start,
                  batch->groups[i * self->n_groups + group].end);
    }
  return TRUE;
}

static void
print_case (SearchMatcher *matcher, const Subject *subject, const char *way)
{
  const SearchQuery *query = search_matcher_get_query (matcher);
  g_autofree char *explanation = search_matcher_explain (matcher);
  g_autofree char *escaped = g_strescape (subject->text, NULL);

  for (guint i = 0; i < search_query_get_n_patterns (query); i++)
    {
      gsize length;
      const guint8 *pattern = search_query_get_pattern (query, i, &length);

      g_printerr ("pattern: %.*s\n", (int) length, pattern);
    }
  g_printerr ("text: \"%s\"\nrange: %u-%u, options: %#x, %s\n%s\n", escaped,
              (guint) subject->range.start, (guint) subject->range.end, subject->options, way,
              explanation);
}

static gboolean
holds_one (const SearchRequired *set, const Subject *subject)
{
  SearchSpan text = { (const guint8 *) subject->text,
                      (const guint8 *) subject->text + subject->length };
  g_auto (SearchFolded) folded = { NULL };

  if (!search_folding_is_none (set->folding))
    {
      search_fold (set->folding, text, text.start, text.end, &folded);
      text = (SearchSpan){ folded.bytes, folded.bytes + folded.length };
    }
  for (guint i = 0; i < set->literals->len; i++)
    {
      const SearchPluginPattern *literal = &g_array_index (set->literals, SearchPluginPattern, i);

      if (memmem (text.start, text.end - text.start, literal->bytes, literal->length) != NULL)
        return TRUE;
    }
  return FALSE;
}

static void
assert_summaries (SearchMatcher *matcher,
                  SearchText *text,
                  const Subject *subject,
                  guint64 expected)
{
  g_autoptr (GPtrArray) sets = search_matcher_list_required (matcher);
  gboolean holds_all = TRUE;
  guint64 count = expected;

  search_matcher_count (matcher, text, &subject->range, &count, NULL, NULL);
  for (guint i = 0; i < sets->len && expected > 0; i++)
    holds_all &= holds_one (sets->pdata[i], subject);
  if (count != expected || !holds_all)
    print_case (matcher, subject, "counting");
  g_assert_cmpuint (count, ==, expected);
  g_assert_true (holds_all);
}

void
assert_same_list (SearchMatcher *matcher, const Subject *subject, const char *expected)
{
  static const char *const ways[] = { "from memory", "in parts", "from a stream" };
  g_autoptr (GBytes) bytes = g_bytes_new (subject->text, subject->length);
  g_autoptr (SearchText) text = search_text_new (bytes);
  const SearchRange *range = &subject->range;
  gboolean may_give_up =
      g_str_equal (search_strategy_get_id (search_matcher_get_strategy (matcher)), "regex");
  guint64 n_expected = 0;

  for (guint way = 0; way < (range->end - range->start == subject->length ? 3 : 2); way++)
    {
      g_autoptr (GInputStream) stream = g_memory_input_stream_new_from_bytes (bytes);
      g_autoptr (GString) list = g_string_new (NULL);
      g_autoptr (GError) error = NULL;
      Listing listing = { list, search_matcher_get_n_groups (matcher) };
      SearchCursor cursor = { .position = range->start };

      if (way == 0)
        search_matcher_scan (matcher, text, range, describe_batch, &listing, NULL, &error);
      while (way == 1 && !cursor.finished && error == NULL)
        search_matcher_scan_part (matcher, text, range, &cursor,
                                  MIN (cursor.position + 3 + range->end / 8, range->end),
                                  describe_batch, &listing, NULL, &error);
      if (way == 2)
        search_matcher_scan_stream (matcher, stream, describe_batch, &listing, NULL, &error);

      if (may_give_up && g_error_matches (error, SEARCH_ERROR, SEARCH_ERROR_LIMIT))
        return;
      if (error != NULL || !g_str_equal (list->str, expected))
        print_case (matcher, subject, ways[way]);
      g_assert_no_error (error);
      g_assert_cmpstr (list->str, ==, expected);
    }

  for (const char *at = expected; *at != '\0'; at++)
    n_expected += *at == '#';
  assert_summaries (matcher, text, subject, n_expected);
}
