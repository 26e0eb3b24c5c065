#include "config.h"

#include "../codec/search-charset-private.h"
#include "search-guess-private.h"
#include "search-uchardet-private.h"

#include <string.h>

/* What a reading must save over Windows-1252, in bits: one of these, and one more for each byte that
 * it reads otherwise, so that a slight liking for one letter cannot add up. A handful of accented
 * letters in a row is a word in some other alphabet, so those need the most. */
#define LATIN_MARGIN 20
#define MULTI_BYTE_MARGIN 28
#define ALPHABET_MARGIN 36

/* A list of names from many countries is Western, even if some of them are Czech. */
#define FOREIGN_LETTER_MARGIN 6

/* Hungarian may have one “ő” in a paragraph. Its other words make up the rest of the margin. */
#define LEAST_LATIN_MARGIN 4

/* With less oddity than this, Windows-1252 cannot be beaten by another script. */
#define MIN_TELLING_ODDITY 10

/* What uchardet's opinion is worth between two readings that both beat Windows-1252. */
#define OPINION_WORTH 4

/* A reading that costs no more than this over the guess is its rival. Western words seldom end in
 * an accent and a backslash, so more is allowed to a reading in which such a pair is a character. */
#define RIVAL_SLACK 4
#define WIDE_RIVAL_SLACK 14

/* A longer file of UTF-16 leaves no doubt. */
#define MAX_DOUBTFUL_UTF16_LENGTH 64

/* A reading with more oddity than this for each byte beyond ASCII is no language at all. */
#define MAX_ODDITY_PER_BYTE 3

typedef enum
{
  FAMILY_WESTERN,
  FAMILY_LATIN,
  FAMILY_OTHER,
  FAMILY_UNGUESSED, /* Too like Windows-1252 to be guessed, but offered to a user. */
} Family;

typedef struct
{
  const char *name;
  Family family;
  guint rarity; /* In bits. Between readings that are alike, the earlier wins. */
} Candidate;

static const Candidate candidates[] = {
  { SEARCH_ENCODING_FALLBACK, FAMILY_WESTERN },
  { "Windows-1250", FAMILY_LATIN },
  { "ISO-8859-2", FAMILY_LATIN },
  { "Windows-1254", FAMILY_LATIN },
  { "Windows-1257", FAMILY_LATIN, 6 },
  { "Windows-1251", FAMILY_OTHER },
  { "KOI8-R", FAMILY_OTHER },
  { "KOI8-U", FAMILY_OTHER },
  { "CP866", FAMILY_OTHER },
  { "Windows-1253", FAMILY_OTHER },
  { "ISO-8859-7", FAMILY_OTHER },
  { "Windows-1255", FAMILY_OTHER, 4 },
  { "Windows-1256", FAMILY_OTHER, 4 },
  { "Windows-874", FAMILY_OTHER },
  { "CP932", FAMILY_OTHER },
  { "EUC-JP", FAMILY_OTHER },
  { "CP949", FAMILY_OTHER },
  { "GB18030", FAMILY_OTHER },
  { "GBK", FAMILY_OTHER },
  { "Big5", FAMILY_OTHER },
  { "ISO-8859-15", FAMILY_UNGUESSED },
  { "CP850", FAMILY_UNGUESSED },
  { "Macintosh", FAMILY_UNGUESSED },
};

static const Candidate utf8_candidate = { SEARCH_ENCODING_UTF8 };

/* What files are in when uchardet gives these names. */
static const char *const meant_names[][2] = {
  { "ISO-8859-9", "Windows-1254" },
  { "ISO-8859-8", "Windows-1255" },
  { "TIS-620", "Windows-874" },
  { "ISO-8859-11", "Windows-874" },
  { "SHIFT_JIS", "CP932" },
  { "EUC-KR", "CP949" },
  { "UHC", "CP949" },
  { "IBM866", "CP866" },
};

/* Its other answers are checked only if they are among these. Those in Latin letters are often
 * wrong for Western text. */
static const Candidate opinion_candidates[] = {
  { "ISO-8859-5", FAMILY_OTHER, 8 }, { "MAC-CYRILLIC", FAMILY_OTHER, 16 },
  { "IBM855", FAMILY_OTHER, 8 },     { "ISO-8859-6", FAMILY_OTHER, 8 },
  { "EUC-TW", FAMILY_OTHER, 16 },
};

typedef struct
{
  const Candidate *candidate;
  SearchLikeness likeness;
  guint cost; /* With its rarity. */
} Reading;

struct _SearchGuess
{
  SearchDigest digest;
  const char *near_utf16;
  Reading readings[G_N_ELEMENTS (candidates) + 1]; /* Windows-1252 first. */
  guint n_readings;
  Family last_family_read;
  const char *opinion;

  const Reading *chosen;
  GPtrArray *rivals;
};

static void
read_as (SearchGuess *self, const Candidate *candidate)
{
  Reading *reading = &self->readings[self->n_readings];

  reading->candidate = candidate;
  if (search_digest_measure (&self->digest, candidate->name, FALSE, &reading->likeness) ||
      self->n_readings == 0)
    self->n_readings++;
  reading->cost = reading->likeness.cost + candidate->rarity;
}

static void
read_up_to (SearchGuess *self, Family family)
{
  for (gsize i = 0; i < G_N_ELEMENTS (candidates); i++)
    if (candidates[i].family > self->last_family_read && candidates[i].family <= family)
      read_as (self, &candidates[i]);
  self->last_family_read = MAX (self->last_family_read, family);
}

static void
ask_uchardet (SearchGuess *self)
{
  self->opinion = search_uchardet_ask (self->digest.bytes);
  if (self->opinion == NULL)
    return;
  for (gsize i = 0; i < G_N_ELEMENTS (meant_names); i++)
    if (g_str_equal (self->opinion, meant_names[i][0]))
      self->opinion = meant_names[i][1];
  for (gsize i = 0; i < G_N_ELEMENTS (opinion_candidates); i++)
    if (g_str_equal (self->opinion, opinion_candidates[i].name))
      read_as (self, &opinion_candidates[i]);
}

static guint
get_margin (const SearchGuess *self, const Reading *reading)
{
  const Candidate *candidate = reading->candidate;
  const SearchByteTable *western = search_charset_get (SEARCH_ENCODING_FALLBACK)->table;
  const SearchByteTable *table = search_charset_get (candidate->name)->table;
  guint margin = candidate->family == FAMILY_LATIN
                     ? LATIN_MARGIN + FOREIGN_LETTER_MARGIN * reading->likeness.n_foreign
                     : ALPHABET_MARGIN;

  if (table == NULL)
    return MULTI_BYTE_MARGIN + self->digest.n_high / 2;
  for (gsize i = 0; i < self->digest.bytes->len; i++)
    {
      guint8 byte = self->digest.bytes->str[i];

      margin += table->characters[byte] != western->characters[byte];
    }
  return margin;
}

/* What the text loses by being taken for a Western language. */
static guint
measure_strangeness (const SearchGuess *self)
{
  SearchLikeness likeness = self->readings[0].likeness;

  search_digest_measure (&self->digest, SEARCH_ENCODING_FALLBACK, TRUE, &likeness);
  return likeness.cost - self->readings[0].likeness.cost;
}

static gboolean
beats_western (const SearchGuess *self, const Reading *reading)
{
  const guint leeway = LATIN_MARGIN - LEAST_LATIN_MARGIN;
  guint saving, margin;

  if (reading->cost >= self->readings[0].cost ||
      reading->likeness.oddity > self->digest.n_high * MAX_ODDITY_PER_BYTE)
    return FALSE;
  saving = self->readings[0].cost - reading->cost;
  margin = get_margin (self, reading);
  return saving > margin ||
         (reading->candidate->family == FAMILY_LATIN && saving + leeway > margin &&
          saving + measure_strangeness (self) > margin);
}

/* uchardet cannot tell an encoding from a near twin by bytes that both read alike. */
static guint
get_cost_with_opinion (const SearchGuess *self, const Reading *reading)
{
  gboolean is_backed = FALSE;

  for (guint i = 0; i < self->n_readings && self->opinion != NULL; i++)
    if (g_ascii_strcasecmp (self->readings[i].candidate->name, self->opinion) == 0)
      is_backed = self->readings[i].cost == reading->cost;
  return reading->cost + (is_backed ? 0 : OPINION_WORTH);
}

/* A hundred accents or more, and next to none that is odd or foreign to one language. */
static gboolean
is_plainly_western (const SearchGuess *self)
{
  const SearchLikeness *likeness = &self->readings[0].likeness;

  return self->digest.n_high >= 100 && likeness->n_foreign <= self->digest.n_high / 50 &&
         likeness->oddity <= self->digest.n_high / 4;
}

static void
choose (SearchGuess *self)
{
  const Reading *western = &self->readings[0];

  if (is_plainly_western (self))
    return;
  read_up_to (self, FAMILY_LATIN);
  /* Another script, read as Windows-1252, is odd at every turn. Most files end here, with no large
   * table loaded. */
  if (western->likeness.oddity * 2 > self->digest.n_high &&
      western->likeness.oddity >= MIN_TELLING_ODDITY)
    {
      ask_uchardet (self);
      read_up_to (self, FAMILY_OTHER);
    }

  for (const Reading *reading = western + 1; reading < western + self->n_readings; reading++)
    if (beats_western (self, reading) &&
        (self->chosen == western ||
         get_cost_with_opinion (self, reading) < get_cost_with_opinion (self, self->chosen)))
      self->chosen = reading;
}

static SearchGuess *
guess_new_empty (void)
{
  SearchGuess *self = g_atomic_rc_box_new0 (SearchGuess);

  self->digest.bytes = g_string_new (NULL);
  self->chosen = &self->readings[0];
  self->readings[0].candidate = &candidates[0];
  return self;
}

static SearchGuess *
guess_new_for_evidence (const guint8 *bytes, gsize length)
{
  SearchGuess *self = guess_new_empty ();

  search_digest_gather (&self->digest, bytes, length);
  read_as (self, &candidates[0]);
  return self;
}

SearchGuess *
search_guess_new (const guint8 *bytes, gsize length)
{
  SearchGuess *self = guess_new_for_evidence (bytes, length);

  if (!self->digest.is_binary && !search_digest_is_list (&self->digest))
    choose (self);
  return self;
}

SearchGuess *
search_guess_new_for_utf8 (const guint8 *bytes, gsize length)
{
  SearchGuess *self = guess_new_for_evidence (bytes, length);

  self->chosen = &self->readings[self->n_readings];
  read_as (self, &utf8_candidate);
  return self;
}

SearchGuess *
search_guess_ref (SearchGuess *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  SearchGuess *self = data;

  g_string_free (self->digest.bytes, TRUE);
  g_clear_pointer (&self->rivals, g_ptr_array_unref);
}

void
search_guess_unref (SearchGuess *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

const char *
search_guess_get_encoding (SearchGuess *self)
{
  return self->chosen->candidate->name;
}

static int
compare_readings (gconstpointer a, gconstpointer b)
{
  return (int) (*(const Reading **) a)->cost - (int) (*(const Reading **) b)->cost;
}

GPtrArray *
search_guess_rank (SearchGuess *self)
{
  GPtrArray *ranked = g_ptr_array_new ();

  read_up_to (self, FAMILY_UNGUESSED);
  for (guint i = 0; i < self->n_readings; i++)
    if (&self->readings[i] != self->chosen)
      g_ptr_array_add (ranked, &self->readings[i]);
  g_ptr_array_sort (ranked, compare_readings);
  g_ptr_array_insert (ranked, 0, (gpointer) self->chosen);
  for (guint i = 0; i < ranked->len; i++)
    ranked->pdata[i] = (gpointer) ((const Reading *) ranked->pdata[i])->candidate->name;
  return ranked;
}

static gboolean
is_rival (const SearchGuess *self, const Reading *reading)
{
  const Reading *chosen = self->chosen;
  gboolean is_multi_byte = search_charset_get (reading->candidate->name)->table == NULL;
  guint slack = is_multi_byte && search_digest_has_sign_as_trail (&self->digest) ? WIDE_RIVAL_SLACK
                                                                                 : RIVAL_SLACK;

  if (reading == chosen || reading->candidate->family == FAMILY_UNGUESSED ||
      reading->likeness.n_bad > chosen->likeness.n_bad)
    return FALSE;
  /* UTF-8 has already paid dearly for its stray bytes. */
  if (chosen->candidate == &utf8_candidate)
    return reading->likeness.n_bad == 0 && reading->cost + RIVAL_SLACK <= chosen->cost;
  return reading->cost <= chosen->cost + slack;
}

const char *const *
search_guess_get_rivals (SearchGuess *self)
{
  if (self->rivals != NULL)
    return (const char *const *) self->rivals->pdata;

  self->rivals = g_ptr_array_new ();
  if (!self->digest.is_binary)
    read_up_to (self, FAMILY_OTHER);
  for (const Reading *reading = self->readings; reading < self->readings + self->n_readings;
       reading++)
    if (is_rival (self, reading))
      g_ptr_array_add (self->rivals, (gpointer) reading->candidate->name);
  g_ptr_array_add (self->rivals, NULL);
  return (const char *const *) self->rivals->pdata;
}

/* A quick test, which nearly all other files fail. */
static gboolean
has_cjk_units (const guint8 *bytes, gsize length, guint high_at)
{
  gsize n_unfit = 0;

  for (gsize i = 0; i + 1 < length; i += 2)
    {
      guint8 high = bytes[i + high_at];
      guint8 low = bytes[i + 1 - high_at];

      if (high == 0)
        n_unfit += low < ' ' && !g_ascii_isspace (low);
      else if (high == 0x20)
        n_unfit += low > 0x3B;
      else
        n_unfit += !(high == 0x30 || (high >= 0x4E && high <= 0x9F) ||
                     (high >= 0xAC && high <= 0xD7) || high == 0xFF);
    }
  return n_unfit <= length / 2 / 16;
}

/* The byte order that beats Windows-1252 by the margin, or NULL. With a margin, no other encoding may
 * beat it either. */
static const char *
find_utf16 (const guint8 *bytes, gsize length, guint margin)
{
  static const char *const names[] = { "UTF-16BE", "UTF-16LE" };
  g_autoptr (SearchGuess) other = NULL;
  const char *best = NULL;
  guint best_cost = G_MAXUINT;

  for (guint high_at = 0; high_at < G_N_ELEMENTS (names); high_at++)
    {
      SearchLikeness likeness;

      if (!has_cjk_units (bytes, length, high_at))
        continue;
      if (other == NULL)
        {
          other = guess_new_empty ();
          search_digest_append (&other->digest, bytes, length);
          read_as (other, &candidates[0]);
          best_cost = other->readings[0].cost;
        }
      if (search_digest_measure (&other->digest, names[high_at], FALSE, &likeness) &&
          likeness.oddity <= length / 2 && likeness.cost + margin < best_cost)
        {
          best = names[high_at];
          best_cost = likeness.cost + margin;
        }
    }
  if (best == NULL || margin == 0)
    return best;

  other->digest.is_cut = TRUE;
  read_up_to (other, FAMILY_OTHER);
  for (guint i = 1; i < other->n_readings; i++)
    if (other->readings[i].cost + margin < best_cost)
      return NULL;
  return best;
}

const char *
search_guess_utf16 (const guint8 *bytes, gsize length)
{
  return find_utf16 (bytes, length, MULTI_BYTE_MARGIN);
}

void
search_guess_note_whole_file (SearchGuess *self, const guint8 *bytes, gsize length)
{
  if (length % 2 == 0 && length <= MAX_DOUBTFUL_UTF16_LENGTH)
    self->near_utf16 = find_utf16 (bytes, length, 0);
}

const char *
search_guess_get_near_utf16 (SearchGuess *self)
{
  return self->near_utf16;
}
