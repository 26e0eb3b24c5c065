/* A text may change its language between any two words, at a price, so a list of names from all
 * over Europe is as good as its parts. The cheapest way through is found as Viterbi does. */
#include "config.h"

#include "../codec/search-charset-private.h"
#include "../search-utf8-private.h"
#include "search-language-private.h"
#include "search-letters-private.h"

#include <pthread.h>
#include <string.h>

/* In bits. */
enum
{
  SPACE_COST = 2,
  ASCII_SIGN_COST = 5,
  COMMON_SIGN_COST = 8,
  CAPITAL_COST = 2,
  LANGUAGE_CHANGE_COST = 6,
  VISITING_WORD_COST = 2,
  SCRIPT_CHANGE_COST = 3,
  VOWEL_PAIR_COST = 2,
  CONSONANT_RUN_COST = 2,
  /* For the next of a list such as “àáâã” or “äöü”, which programs hold. */
  RELATED_LETTER_COST = 2,
  LATER_LETTER_COST = 5,

  /* These are oddities, and come on top of the above. */
  BAD_BYTE_ODDITY = 24,
  CONTROL_ODDITY = 20,
  RARE_SIGN_ODDITY = 5,
  SIGN_AFTER_LETTER_ODDITY = 6,
  SIGN_BEFORE_LETTER_ODDITY = 9,
  LEADING_APOSTROPHE_ODDITY = 6,
  UNKNOWN_LETTER_ODDITY = 4,
  INNER_CAPITAL_ODDITY = 7,
  MIXED_SCRIPT_ODDITY = 9,
  MIXED_CJK_ODDITY = 3,
  NO_VOWEL_ODDITY = 4,
  LONE_LETTER_ODDITY = 3,
  ACCENT_RUN_ODDITY = 3,
};

/* Signs by where they may touch a word. */
#define JOINING_SIGNS "’‘´·–—…•\u00A0\u00AD×、。，：；！？（）「」『』《》【】・～\u3000“”"
#define OPENING_SIGNS "„‚«»‹¿¡£€§°µ"
#define CLOSING_SIGNS "«»›°ºª®©™¹²³€،؛؟"
#define FREE_SIGNS "±½¼¾¢¥№¶"

#define VOWELS "aeiouyæøœıаеиоуыэюяієαεηιουω"

typedef enum
{
  KIND_SPACE, /* Or any other ASCII that is no letter. */
  KIND_SIGN,
  KIND_LETTER,
} Kind;

typedef struct
{
  gunichar code;
  Kind kind;

  /* Of a letter. */
  gunichar lower;
  gunichar base; /* With no accent. */
  GUnicodeScript script;
  gboolean is_capital;
  gboolean is_vowel;
  gboolean is_consonant;
} Character;

typedef struct
{
  SearchLikeness likeness; /* Less the letters' own costs. */
  guint totals[SEARCH_N_LANGUAGES];
  guint n_foreign[SEARCH_N_LANGUAGES];
  guint visiting_cost;
  Character last;
  SearchNeighbour before_last;
  gboolean last_is_listed;
  GUnicodeScript script; /* Of the last letter, however far back. */
  guint n_repeats;

  /* Of the word so far. */
  guint n_letters;
  guint n_vowels;
  guint n_capitals;
  guint consonant_run;
  guint accent_run;
  gboolean beyond_ascii;
} Reader;

static gboolean
is_among (const char *characters, gunichar character)
{
  char text[SEARCH_UTF8_MAX_LENGTH + 1] = "";

  g_unichar_to_utf8 (character, text);
  return strstr (characters, text) != NULL;
}

static Character
describe (gunichar code)
{
  Character self = { .code = code, .kind = code < 0x80 ? KIND_SPACE : KIND_SIGN };
  gunichar mark;

  if (!(g_unichar_isalpha (code) || g_unichar_ismark (code)) || is_among ("ºªµˆˇ", code))
    return self;
  self.kind = KIND_LETTER;
  self.lower = self.base = g_unichar_tolower (code);
  self.is_capital = self.lower != code;
  self.script = search_letter_is_cjk (code) ? G_UNICODE_SCRIPT_HAN : g_unichar_get_script (code);
  if (self.script == G_UNICODE_SCRIPT_LATIN || self.script == G_UNICODE_SCRIPT_GREEK ||
      self.script == G_UNICODE_SCRIPT_CYRILLIC)
    {
      if (self.lower != 0x0439) /* “й” is no “и”. */
        g_unichar_decompose (self.lower, &self.base, &mark);
      self.is_vowel = is_among (VOWELS, self.base);
      self.is_consonant = !self.is_vowel;
    }
  return self;
}

/* Most of any reading is ASCII. */
static Character ascii[0x80];

static void
describe_ascii (void)
{
  for (gunichar code = 0; code < G_N_ELEMENTS (ascii); code++)
    ascii[code] = describe (code);
}

static void
add_oddity (Reader *self, guint oddity)
{
  self->likeness.cost += oddity;
  self->likeness.oddity += oddity;
}

static guint
get_least (const guint by_language[SEARCH_N_LANGUAGES])
{
  guint best = G_MAXUINT;

  for (guint i = 0; i < SEARCH_N_LANGUAGES; i++)
    best = MIN (best, by_language[i]);
  return best;
}

static void
end_word (Reader *self)
{
  guint ceiling;

  if (self->n_letters == 0)
    return;
  if (self->beyond_ascii && self->last.is_consonant && self->n_vowels == 0)
    add_oddity (self, NO_VOWEL_ODDITY);
  /* Signs that stand alone are letters in many encodings. */
  if (self->n_letters == 1 && self->script != G_UNICODE_SCRIPT_LATIN &&
      self->script != G_UNICODE_SCRIPT_HAN)
    add_oddity (self, LONE_LETTER_ODDITY);
  for (guint i = SEARCH_N_WESTERN_LANGUAGES; i < SEARCH_N_LANGUAGES; i++)
    self->totals[i] += self->visiting_cost;
  ceiling = get_least (self->totals) + LANGUAGE_CHANGE_COST;
  for (guint i = 0; i < SEARCH_N_LANGUAGES; i++)
    self->totals[i] = MIN (self->totals[i], ceiling);
  self->n_letters = self->n_vowels = self->n_capitals = 0;
  self->consonant_run = self->accent_run = 0;
  self->beyond_ascii = FALSE;
}

static void
read_sign (Reader *self, gunichar code)
{
  gboolean may_close = is_among (JOINING_SIGNS CLOSING_SIGNS, code);

  self->likeness.cost += COMMON_SIGN_COST;
  if (g_unichar_iscntrl (code) || g_unichar_type (code) == G_UNICODE_PRIVATE_USE ||
      !g_unichar_isdefined (code))
    add_oddity (self, CONTROL_ODDITY);
  else if (!may_close && !is_among (OPENING_SIGNS FREE_SIGNS, code))
    add_oddity (self, RARE_SIGN_ODDITY);
  if (self->last.kind == KIND_LETTER && !may_close)
    add_oddity (self, SIGN_AFTER_LETTER_ODDITY);
}

static void
read_ascii_sign (Reader *self, gunichar code)
{
  if (g_ascii_isspace (code))
    self->likeness.cost += SPACE_COST;
  else if (g_ascii_iscntrl (code))
    add_oddity (self, CONTROL_ODDITY);
  else
    self->likeness.cost += ASCII_SIGN_COST;
}

/* What a letter costs as the next in a list of accented ones; as a foreign one, if it is not. */
static guint
get_list_cost (const Character *last, const Character *next)
{
  if (last->kind != KIND_LETTER || last->code < 0x80 || next->code < 0x80 ||
      last->script != G_UNICODE_SCRIPT_LATIN || next->script != G_UNICODE_SCRIPT_LATIN)
    return SEARCH_FOREIGN_COST;
  if (next->base == last->base || next->code == last->code + 1)
    return RELATED_LETTER_COST;
  if (next->lower > last->lower && next->is_capital == last->is_capital)
    return LATER_LETTER_COST;
  return SEARCH_FOREIGN_COST;
}

static void
weigh_script (Reader *self, const Character *next)
{
  const Character *last = &self->last;

  if (next->script == self->script || next->script == G_UNICODE_SCRIPT_INHERITED)
    return;
  self->likeness.cost += SCRIPT_CHANGE_COST;
  if (last->kind == KIND_LETTER)
    add_oddity (self, self->script == G_UNICODE_SCRIPT_HAN || next->script == G_UNICODE_SCRIPT_HAN
                          ? MIXED_CJK_ODDITY
                          : MIXED_SCRIPT_ODDITY);
  self->script = next->script;
}

/* Only what touches a character beyond ASCII can differ between two readings. */
static void
weigh_shape (Reader *self, const Character *next)
{
  const Character *last = &self->last;
  gboolean is_cased = next->is_vowel || next->is_consonant;

  /* A sign that opens does so only after a space. */
  if (last->kind == KIND_SIGN && !is_among (JOINING_SIGNS, last->code) &&
      (self->before_last.kind != '.' || !is_among (OPENING_SIGNS, last->code)))
    add_oddity (self, SIGN_BEFORE_LETTER_ODDITY);
  if (last->code == 0x2019 && self->before_last.kind == '.')
    add_oddity (self, LEADING_APOSTROPHE_ODDITY);
  if (is_cased && (next->is_capital ? self->n_capitals < self->n_letters : self->n_capitals > 1) &&
      last->is_capital != next->is_capital && (last->is_vowel || last->is_consonant))
    add_oddity (self, INNER_CAPITAL_ODDITY);
  if (self->accent_run >= 3)
    add_oddity (self, ACCENT_RUN_ODDITY);
  if (last->is_vowel && next->is_vowel)
    self->likeness.cost += VOWEL_PAIR_COST;
}

static void
read_letter (Reader *self, const Character *next)
{
  guint8 ceiling = get_list_cost (&self->last, next);
  gboolean is_accented = next->code >= 0x80 && next->script == G_UNICODE_SCRIPT_LATIN;
  SearchLetterCosts costs;

  if (!search_letter_get_costs (next->lower, costs))
    add_oddity (self, UNKNOWN_LETTER_ODDITY);
  for (guint i = 0; i < SEARCH_N_LANGUAGES; i++)
    {
      self->totals[i] += MIN (costs[i], ceiling);
      self->n_foreign[i] += costs[i] == SEARCH_FOREIGN_COST;
    }

  self->accent_run = is_accented ? self->accent_run + 1 : 0;
  self->consonant_run = next->is_consonant ? self->consonant_run + 1 : 0;
  weigh_script (self, next);
  if (ceiling == SEARCH_FOREIGN_COST && (next->code >= 0x80 || self->last.code >= 0x80))
    weigh_shape (self, next);
  if (self->consonant_run >= 3)
    self->likeness.cost += CONSONANT_RUN_COST;
  if (next->is_capital && self->n_capitals < 2)
    self->likeness.cost += CAPITAL_COST;

  self->n_letters++;
  self->n_vowels += next->is_vowel;
  self->n_capitals += next->is_capital;
  self->beyond_ascii |= next->code >= 0x80;
}

static SearchNeighbour
as_neighbour (const Character *character)
{
  if (character->kind != KIND_LETTER)
    return (SearchNeighbour){ '.' };
  return (SearchNeighbour){ character->is_vowel ? 'V' : 'C',
                            (char) (character->base < 0x80 ? character->base : 0) };
}

static void
read_character (Reader *self, gunichar code)
{
  const Character *last = &self->last;
  gboolean is_listed;
  Character next;

  /* A rule of dashes says no more than two of them. */
  self->n_repeats = code == last->code ? self->n_repeats + 1 : 0;
  if (self->n_repeats >= 2)
    return;

  next = code < G_N_ELEMENTS (ascii) ? ascii[code] : describe (code);
  is_listed = get_list_cost (last, &next) < SEARCH_FOREIGN_COST;
  if (last->kind == KIND_LETTER && last->lower >= 0x80 && last->script == G_UNICODE_SCRIPT_LATIN &&
      !is_listed && !self->last_is_listed)
    search_letter_weigh_place (last->lower, self->before_last, as_neighbour (&next), self->totals);

  if (next.kind == KIND_LETTER)
    read_letter (self, &next);
  else
    {
      (next.kind == KIND_SIGN ? read_sign : read_ascii_sign) (self, code);
      end_word (self);
    }
  self->before_last = as_neighbour (last);
  self->last_is_listed = is_listed;
  self->last = next;
}

SearchLikeness
search_language_measure (const GString *text, gboolean as_western)
{
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  Reader self = { .last.code = ' ', .before_last.kind = '.', .script = G_UNICODE_SCRIPT_LATIN };
  const guint8 *end = (const guint8 *) text->str + text->len;

  pthread_once (&once, describe_ascii);
  self.visiting_cost = as_western ? VISITING_WORD_COST : 0;
  for (const guint8 *at = (const guint8 *) text->str; at < end;)
    {
      gunichar code;
      guint size = search_utf8_decode (at, end, &code);

      if (search_utf8_is_stray (code))
        {
          self.likeness.n_bad++;
          add_oddity (&self, BAD_BYTE_ODDITY);
          size = search_is_escape (at, end) ? 2 : 1;
        }
      else
        read_character (&self, code);
      at += size;
    }
  read_character (&self, ' ');
  self.likeness.cost += get_least (self.totals);
  self.likeness.n_foreign = get_least (self.n_foreign);
  return self.likeness;
}
