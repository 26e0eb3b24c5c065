#include "config.h"

#include "search-gtk-words-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/search-gtk-format.h"

#define MAX_LISTED 30

/* The options under which a match may be another word, and not just another way to write this one. */
#define WIDENING (SEARCH_OPTION_APPROXIMATE | SEARCH_OPTION_IGNORE_ACCENTS)

typedef struct
{
  GBytes *bytes;
  guint64 count;
  gsize first_edit;
} Word;

static void
word_free (gpointer data)
{
  g_bytes_unref (((Word *) data)->bytes);
  g_free (data);
}

static int
compare_words (gconstpointer a, gconstpointer b)
{
  const Word *first = a, *second = b;

  if (first->count != second->count)
    return first->count > second->count ? -1 : 1;
  return first->first_edit < second->first_edit ? -1 : 1;
}

static GHashTable *
count_words (SearchText *text, SearchEdits *edits)
{
  GHashTable *words = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, NULL, word_free);

  for (gsize i = 0; i < search_edits_get_n_edits (edits); i++)
    {
      g_autoptr (GBytes) bytes = NULL;
      SearchRange range;
      Word *word;

      search_edits_get_range (edits, i, &range);
      bytes = search_text_get_bytes (text, &range);
      word = g_hash_table_lookup (words, bytes);
      if (word == NULL)
        {
          word = g_memdup2 (&(Word){ g_bytes_ref (bytes), 0, i }, sizeof *word);
          g_hash_table_insert (words, bytes, word);
        }
      word->count++;
    }
  return words;
}

/* Whether the query matches all of it without the options that widen it. */
static gboolean
is_as_typed (gpointer bytes, gpointer word, gpointer matcher)
{
  g_autoptr (SearchText) text = search_text_new (bytes);
  gboolean found = FALSE;
  SearchMatch match;

  return matcher != NULL &&
         search_matcher_find_first (matcher, text, NULL, &found, &match, NULL, NULL) && found &&
         match.end - match.start == g_bytes_get_size (bytes);
}

static void
append_word (GString *list, const Word *word)
{
  g_autofree char *count = search_gtk_format_count (word->count);
  g_autofree char *valid =
      g_utf8_make_valid (g_bytes_get_data (word->bytes, NULL), g_bytes_get_size (word->bytes));

  g_string_append (list, list->len > 0 ? ", " : "");
  /* Translators: a word, and how often it occurs */
  g_string_append_printf (list, _ ("“%s” (%s)"), g_strdelimit (valid, "\r\n", ' '), count);
}

/* Returns them for people, the commonest first, or NULL if there are none. */
char *
search_gtk_list_other_words (const SearchQuery *typed, SearchText *text, SearchEdits *edits)
{
  g_autoptr (SearchQuery) strict = search_query_copy (typed);
  g_autoptr (SearchMatcher) matcher = NULL;
  g_autoptr (GHashTable) words = NULL;
  g_autoptr (GList) sorted = NULL;
  GString *list;
  guint n_words;

  if (!(search_query_get_options (typed) & WIDENING))
    return NULL;

  search_query_set_options (strict, search_query_get_options (typed) & ~WIDENING);
  search_query_set_strategy (strict, "auto");
  matcher = search_matcher_new (strict, NULL, NULL, NULL);
  words = count_words (text, edits);
  g_hash_table_foreach_remove (words, is_as_typed, matcher);
  n_words = g_hash_table_size (words);
  if (n_words == 0)
    return NULL;

  list = g_string_new (NULL);
  sorted = g_list_sort (g_hash_table_get_values (words), compare_words);
  for (guint i = 0; i < MIN (n_words, MAX_LISTED); i++)
    append_word (list, g_list_nth_data (sorted, i));
  if (n_words > MAX_LISTED)
    {
      g_autofree char *n_more = search_gtk_format_count (n_words - MAX_LISTED);

      g_string_append_printf (list,
                              g_dngettext (GETTEXT_PACKAGE, " and %s other word",
                                           " and %s other words", n_words - MAX_LISTED),
                              n_more);
    }
  return g_string_free (list, FALSE);
}
