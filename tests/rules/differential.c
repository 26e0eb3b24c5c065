/* Each expression is written twice: as a user would, and for the interpreter with the manual's
 * rules spelt out, so that the two share no parser. */
#include "differential.h"

#include "interpreter.h"
#include "libsearch/match/search-matcher-private.h"

#define MAX_PATTERNS 3
#define MAX_DEPTH 3

#define PICK(self, array) ((array)[pick (self, G_N_ELEMENTS (array))])

#define W "[\\p{L}\\p{M}\\p{Nd}\\p{Nl}\\p{Pc}]"
#define NOT_IN_CRLF "(?!(?<=\\r)\\n)"

typedef struct
{
  const guint8 *choices;
  gsize n_choices;
  guint n_letters; /* With few, expression and text meet more often. */
  guint first_letter;
  gboolean needs_pcre2;
  gboolean may_keep;

  GString *ours;
  GString *theirs;
  guint n_groups;
} Maker;

static const char *const letters[] = { "a", "b", " ",  "k", "é", "K", "1", "-",     "\u212A",
                                       "ж", "É", "猫", "²", "😀", "٣", "_", "\u0301" };
static const char *const fillers[] = { "\n", "\n", "\r", "\r\n", " ", "\377", "\223", "\303", "x" };

/* Ours, and theirs if it differs. */
static const char *const classes[][2] = {
  { "." },
  { "\\w", W },
  { "\\s" },
  { "[ab]" },
  { "[^a]" },
  { "\\d" },
  { "\\S" },
  { "\\W", "(?!" W ")(?s:.)" },
  { "(?s:.)" },
  { "[a-zé]" },
  { "[^\\n]" },
  { "\\p{Lu}", "(?-i:\\p{Lu})" },
  { "\\r" },
  { "[\\n]" },
  { "\\p{Han}" },
  { "[^\\W\\d]", "(?!\\d)" W },
  { "(?i:k)" },
  { "(?-i:é)" },
  { "[[:alpha:]-]" },
  { "\\u00e9", "é" },
  { "[\\h\\x{436}]" },
};

static const char *const assertions[][2] = {
  { "^", "^" NOT_IN_CRLF },
  { "$", "$" NOT_IN_CRLF },
  { "\\b", "(?:(?<=" W ")(?!" W ")|(?<!" W ")(?=" W "))" },
  { "\\B", "(?:(?<=" W ")(?=" W ")|(?<!" W ")(?!" W "))" },
  { "\\A" },
  { "\\z" },
  { "\\Z", "\\Z" NOT_IN_CRLF },
};

static const char *const repeats[] = { "*",   "+",     "?",     "*",      "+",    "*?",
                                       "+?",  "??",    "{2}",   "{0,2}",  "{2,}", "{1,3}?",
                                       "{0}", "{2,}?", "{3,5}", "{1,2}+", "*+",   "?+" };

/* 0 once the choices are used up, which always leads to an end. */
static guint
pick (Maker *self, guint n)
{
  if (self->n_choices == 0)
    return 0;
  self->n_choices--;
  return *self->choices++ % n;
}

static void
write_both (Maker *self, const char *ours, const char *theirs)
{
  g_string_append (self->ours, ours);
  g_string_append (self->theirs, theirs != NULL ? theirs : ours);
}

static const char *
pick_letter (Maker *self)
{
  return letters[(self->first_letter + pick (self, self->n_letters)) % G_N_ELEMENTS (letters)];
}

static void
write_class (Maker *self)
{
  const char *const *class = PICK (self, classes);

  write_both (self, "", "(?:(?!" STRAY_STAND_IN ")");
  write_both (self, class[0], class[1]);
  write_both (self, "", ")");
}

static void
write_assertion (Maker *self)
{
  const char *const *assertion = PICK (self, assertions);

  write_both (self, assertion[0], assertion[1]);
}

static void
write_character (Maker *self)
{
  if (pick (self, 2) == 0)
    write_both (self, pick_letter (self), NULL);
  else
    write_class (self);
}

static void write_branches (Maker *self, guint depth);

static void
write_group (Maker *self, const char *opener, guint depth)
{
  self->n_groups += g_str_equal (opener, "(");
  write_both (self, opener, NULL);
  write_branches (self, depth);
  write_both (self, ")", NULL);
}

static void
write_short_look (Maker *self)
{
  static const char *const openers[] = { "(?=", "(?!", "(?<=", "(?<!" };

  write_both (self, PICK (self, openers), NULL);
  for (guint n = self->needs_pcre2 ? pick (self, 3) : 0; n > 0; n--)
    write_character (self);
  write_character (self);
  if (pick (self, 4) == 3)
    {
      write_both (self, "|", NULL);
      (pick (self, 2) == 0 ? write_character : write_assertion) (self);
    }
  write_both (self, ")", NULL);
}

static void
write_for_pcre2 (Maker *self, guint depth)
{
  static const char *const openers[] = { "(?=", "(?!", "(?>", "(?=" };
  static const char *const references[] = { "\\g1", "\\g{-1}" };

  if (self->n_groups > 0 && pick (self, 2) == 0)
    write_both (self, PICK (self, references), NULL);
  else
    write_group (self, PICK (self, openers), depth);
}

static void
write_item (Maker *self, guint depth)
{
  guint kind = pick (self, depth < MAX_DEPTH ? 16 : 11);

  if (kind < 3)
    for (guint n = 1 + kind * pick (self, 3); n > 0; n--)
      write_both (self, pick_letter (self), NULL);
  else if (kind < 7)
    write_character (self);
  else if (kind == 7)
    write_both (self, "\\n", "(?>\\r\\n|\\r|\\n)");
  else if (kind == 8)
    write_short_look (self);
  else if (kind < 11)
    write_assertion (self);
  else if (kind > 13 && self->needs_pcre2)
    write_for_pcre2 (self, depth + 1);
  else
    write_group (self, kind % 2 == 0 ? "(" : "(?:", depth + 1);

  if ((kind < 8 || kind > 10) && pick (self, kind < 3 ? 6 : 2) == 1)
    write_both (self, PICK (self, repeats), NULL);
  if (depth == 0 && self->may_keep && pick (self, 4) == 3)
    write_both (self, "\\K", NULL);
}

static void
write_branches (Maker *self, guint depth)
{
  do
    for (guint n = pick (self, 16) == 15 ? 0 : 1 + pick (self, 4 - MIN (depth, 2)); n > 0; n--)
      write_item (self, depth);
  while (pick (self, depth == 0 ? 4 : 3) == 2 && (write_both (self, "|", NULL), TRUE));
}

/* Runs of one unit make the long overruns and the dense clues that call for care. */
static GString *
make_text (Maker *self)
{
  GString *text = g_string_new (NULL);
  guint longest_run = pick (self, 8) == 7 ? 200 : 1;

  for (guint n = pick (self, longest_run > 1 ? 24 : 64); n > 0; n--)
    {
      gsize start = text->len;

      g_string_append (text, pick (self, 5) == 4 ? PICK (self, fillers) : pick_letter (self));
      if (longest_run > 1 && pick (self, 3) == 2)
        {
          g_autofree char *unit = g_strconcat (text->str + start, pick_letter (self), NULL);

          for (guint more = pick (self, longest_run); more > 0; more--)
            g_string_append (text, unit);
        }
    }
  return text;
}

static gsize
pick_place (Maker *self, const GString *text)
{
  gsize at = pick (self, 256) * text->len / 255;

  while (at > 0 && (((guint8) text->str[at] & 0xC0) == 0x80 || text->str[at] == '\n'))
    at--;
  return at;
}

/* Makes anything seem the rarest thing. */
static void
set_frequencies (Maker *self, SearchQuery *query)
{
  guint64 frequencies[256] = { [0x7F] = 1 << 20 };
  guint seed = pick (self, 256);

  for (guint byte = 0; byte < 256; byte++)
    frequencies[byte] += 1U << (byte * (2 * seed + 1) + seed) % 251 % 15;
  if (seed % 4 != 0)
    search_query_set_frequencies (query, frequencies);
}

static const char *
compare (Maker *self, SearchQuery *query, const Subject *subject, const char *expected)
{
  static const gsize window_sizes[] = { 0, 0, 1, 2, 7, 40 };
  const char *chosen = NULL;

  for (guint round = 0; round < 3; round++)
    {
      g_autoptr (SearchQuery) own = search_query_copy (query);
      g_autoptr (SearchMatcher) matcher = NULL;
      g_autoptr (GError) error = NULL;

      if (round == 2 && g_str_equal (chosen, "regex"))
        break;
      if (round > 0)
        search_query_add_setting (own, round == 1 ? "match-limit=200000" : "cache-size=1");
      set_frequencies (self, own);
      matcher = search_matcher_new (own, NULL, NULL, &error);
      g_assert_no_error (error);
      search_matcher_set_window_size (matcher,
                                      PICK (self, window_sizes) * (1 + subject->length / 64));
      assert_same_list (matcher, subject, expected);
      if (round == 0)
        chosen = search_strategy_get_id (search_matcher_get_strategy (matcher));
    }
  return chosen;
}

const char *
run_differential_case (const guint8 *choices, gsize n_choices)
{
  /* The last step's choices come first, lest they be the ones that run out. */
  Maker last = { choices, MIN (n_choices, 8) };
  Maker self = { choices + last.n_choices, n_choices - last.n_choices };
  g_autoptr (GPtrArray) codes = g_ptr_array_new_with_free_func ((GDestroyNotify) pcre2_code_free);
  SearchOptions options = SEARCH_OPTION_REGEX;
  g_autoptr (SearchQuery) query = NULL;
  g_autoptr (GString) text = NULL;
  g_autofree char *expected = NULL;
  Subject subject;

  options |= pick (&self, 4) == 3 ? SEARCH_OPTION_IGNORE_CASE : 0;
  options |= pick (&self, 6) == 5 ? SEARCH_OPTION_WHOLE_WORD : 0;
  query = search_query_new (NULL, options);
  self.n_letters = 2 + pick (&self, 4);
  self.first_letter = pick (&self, 2) == 0 ? 0 : pick (&self, G_N_ELEMENTS (letters));
  self.needs_pcre2 = pick (&self, 4) == 3;
  self.may_keep = pick (&self, 16) == 15 && !(options & SEARCH_OPTION_WHOLE_WORD);

  text = make_text (&self);
  subject = (Subject){ text->str, text->len, { 0, text->len }, options };
  if (pick (&self, 4) == 3)
    {
      gsize first = pick_place (&self, text);
      gsize second = pick_place (&self, text);

      subject.range = (SearchRange){ MIN (first, second), MAX (first, second) };
    }

  for (guint n = pick (&self, 4) == 3 ? 2 + pick (&self, MAX_PATTERNS - 1) : 1; n > 0; n--)
    {
      g_autoptr (GString) ours = self.ours = g_string_new (NULL);
      g_autoptr (GString) theirs = self.theirs = g_string_new ("(?:");

      self.n_groups = 0;
      write_branches (&self, 0);
      search_query_add_pattern (query, ours->str);
      g_ptr_array_add (
          codes, interpreter_compile (g_string_append (theirs, ")" END_CALLOUT)->str, options));
      if (codes->pdata[codes->len - 1] == NULL || theirs->len > 2000)
        return NULL;
    }

  expected = interpreter_list ((pcre2_code **) codes->pdata, codes->len, &subject);
  return expected != NULL ? compare (&last, query, &subject, expected) : NULL;
}
