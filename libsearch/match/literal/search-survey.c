/* A survey looks with vectors for the first bytes of the excluded zones, and decodes only there. */

#include "search-survey-private.h"

#include <stdatomic.h>
#include <string.h>

/* Doubts are kept as a bit for each slot of a block. Findings take 0.3% of the text's size. */
#define SLOT_LENGTH ((gsize) 128)
#define BLOCK_LENGTH (64 * SLOT_LENGTH)
#define MIN_REMEMBERED_LENGTH (2 * BLOCK_LENGTH)

/* Starting a plugin costs as much as the narrow filter saves on about this much. */
#define MIN_CLEAR_LENGTH 1024

/* In nanoseconds: for each byte, and for each character that has to be decoded. */
#define BYTE_NS 0.025
#define CHARACTER_NS 12.0

/* The zones of a first byte that is commoner than this are not worth telling apart. */
#define COMMON_SHARE 0.04

/* Past either of these the text is not like its sample, and the rest of the block is given up. */
#define MAX_DECODED_PER_SLOT 8
#define SPARE_SLOTS 6
#define MAX_DOUBTED_SLOTS 8

#define FIRST_LEAD 0xC2
#define LAST_LEAD 0xF4
#define LINE_END_ZONES (SEARCH_ZONE_CR | SEARCH_ZONE_LONE_CR_OR_LF)

typedef gint8 Vector __attribute__ ((vector_size (16), aligned (1), may_alias));
typedef guint8 Bytes __attribute__ ((vector_size (16), aligned (1), may_alias));
typedef guint64 Words __attribute__ ((vector_size (16)));

/* Where some zones may have characters. */
typedef struct
{
  SearchZones zones;
  guint64 slots;
} Doubts;

/* The doubts cover every zone that has been examined, which is set last. */
typedef struct
{
  _Atomic SearchZones examined;
  _Atomic SearchZones zones;
  _Atomic guint64 slots;
} Block;

struct SearchFindings
{
  guint64 length;
  atomic_bool was_asked_for;
  Block blocks[];
};

static SearchZones
get_zones_of_lead (guint lead)
{
  guint n_bits = lead < 0xE0 ? 6 : lead < 0xF0 ? 12 : 18;
  gunichar first = (lead & (0x3FU >> n_bits / 6)) << n_bits;
  gunichar least = lead < 0xE0 ? 0x80 : lead < 0xF0 ? 0x800 : 0x10000;

  return 2 * search_zone_of (first + (1U << n_bits) - 1) - search_zone_of (MAX (first, least));
}

static double
count_bytes (const guint64 *frequencies)
{
  guint64 total = 1;

  for (guint byte = 0; byte < 256; byte++)
    total += frequencies[byte];
  return (double) total;
}

static SearchZones
get_zone_at (SearchSpan window, const guint8 *at)
{
  gunichar character;

  search_utf8_decode (at, window.end, &character);
  return search_utf8_is_stray (character) ? 0 : search_zone_of (character);
}

static SearchZones
find_zones_with_lead (SearchSpan text, guint lead)
{
  SearchZones zones = 0;

  for (const guint8 *at = text.start; (at = memchr (at, (int) lead, text.end - at)) != NULL; at++)
    zones |= get_zone_at (text, at);
  return zones;
}

SearchZones
search_survey_expect (const SearchSample *sample)
{
  /* A byte order mark says nothing about the rest of a text. */
  gsize n_skipped = sample->length >= 3 && memcmp (sample->bytes, "\uFEFF", 3) == 0 ? 3 : 0;
  SearchSpan span = { sample->bytes + n_skipped, sample->bytes + sample->length };
  double common = COMMON_SHARE * count_bytes (sample->frequencies);
  SearchZones zones = sample->frequencies['\r'] > 0 ? SEARCH_ZONE_CR : SEARCH_ZONE_LONE_CR_OR_LF;

  for (guint lead = FIRST_LEAD; lead <= LAST_LEAD; lead++)
    {
      SearchZones possible = sample->frequencies[lead] > 0 ? get_zones_of_lead (lead) : 0;

      if ((double) sample->frequencies[lead] > common || (possible & (possible - 1)) == 0)
        zones |= possible;
      else
        zones |= find_zones_with_lead (span, lead);
    }
  return zones;
}

/* The ranges leave out the run of innocent bytes that the text has most of. */
void
search_survey_init (SearchSurvey *self, SearchZones excluded, const guint64 *frequencies)
{
  guint first = 0;
  guint last = 0;
  guint64 n_covered = 0;
  guint64 n_passed = 0;
  guint64 most_passed = 0;
  guint gap_start = 0;
  guint gap_end = 0;

  for (guint lead = FIRST_LEAD; lead <= LAST_LEAD; lead++)
    {
      if (!(get_zones_of_lead (lead) & excluded))
        {
          n_passed += first != 0 ? frequencies[lead] : 0;
          continue;
        }
      if (first == 0)
        first = gap_start = gap_end = lead;
      else if (n_passed > most_passed || (most_passed == 0 && lead - last > gap_end - gap_start))
        {
          most_passed = n_passed;
          gap_start = last + 1;
          gap_end = lead;
        }
      n_covered += n_passed + frequencies[lead];
      n_passed = 0;
      last = lead;
    }

  *self = (SearchSurvey){
    .excluded = excluded,
    .cost = BYTE_NS * ((first != 0) + ((excluded & LINE_END_ZONES) != 0)) +
            CHARACTER_NS * (double) (n_covered - most_passed) / count_bytes (frequencies),
    .first_lead = { first, gap_end },
    .n_leads = { gap_start - first, first != 0 ? last + 1 - gap_end : 0 },
  };
}

static gpointer
findings_new (SearchText *text, gpointer user_data, GError **error)
{
  guint64 length = search_text_get_length (text);
  SearchFindings *self = g_malloc0 (sizeof *self + (length / BLOCK_LENGTH + 1) * sizeof (Block));

  self->length = length;
  return self;
}

SearchFindings *
search_findings_get (SearchText *text, gboolean *is_new)
{
  SearchFindings *self = NULL;

  if (search_text_get_length (text) >= MIN_REMEMBERED_LENGTH)
    self = (SearchFindings *) search_text_get_derived (text, "findings", findings_new, NULL, g_free,
                                                       NULL);
  *is_new = self == NULL || !atomic_exchange (&self->was_asked_for, TRUE);
  return self;
}

static inline gboolean
is_any (Vector lanes)
{
  return (((Words) lanes)[0] | ((Words) lanes)[1]) != 0;
}

/* Each range is moved to the bottom of the signed bytes, where one comparison tells it. */
static inline Vector
find_leads (const SearchSurvey *self, const guint8 *at)
{
  Bytes bytes = *(const Bytes *) at;

  return ((Vector) (bytes + (guint8) (0x80 - self->first_lead[0])) <
          (gint8) (self->n_leads[0] - 0x80)) |
         ((Vector) (bytes + (guint8) (0x80 - self->first_lead[1])) <
          (gint8) (self->n_leads[1] - 0x80));
}

static inline gboolean
has_leads (const SearchSurvey *self, const guint8 *at)
{
  Vector leads = { 0 };

#pragma GCC unroll 8
  for (gsize i = 0; i < SLOT_LENGTH; i += sizeof (Vector))
    leads |= find_leads (self, at + i);
  return is_any (leads);
}

static SearchZones
find_zones_in_slot (const SearchSurvey *self, SearchSpan window, const guint8 *at, guint *n_decoded)
{
  SearchZones found = 0;

  for (const guint8 *end = at + SLOT_LENGTH; at < end; at += sizeof (Vector))
    {
      Words leads = (Words) find_leads (self, at) & 0x0101010101010101;

      for (gsize half = 0; half < 2; half++)
        for (guint64 bits = GUINT64_FROM_LE (leads[half]); bits != 0;
             bits &= bits - 1, ++*n_decoded)
          found |= get_zone_at (window, at + 8 * half + __builtin_ctzll (bits) / 8);
    }
  return found;
}

static Doubts
look_at_characters (SearchSurvey survey, SearchSpan window, const guint8 *at, const guint8 *to)
{
  Doubts doubts = { 0 };
  guint n_decoded = 0;

  for (guint64 slot = 1; at < to; at += MIN (SLOT_LENGTH, (gsize) (to - at)), slot <<= 1)
    {
      SearchZones found = 0;

      if ((gsize) (window.end - at) < SLOT_LENGTH)
        for (const guint8 *lead = at; lead < to; lead++)
          found |= *lead >= FIRST_LEAD ? get_zone_at (window, lead) : 0;
      else if (has_leads (&survey, at))
        found = find_zones_in_slot (&survey, window, at, &n_decoded);
      else
        continue;

      doubts.zones |= found & survey.excluded;
      doubts.slots |= (found & survey.excluded) ? slot : 0;
      if (n_decoded > MAX_DECODED_PER_SLOT * (SPARE_SLOTS + (guint) __builtin_ctzll (slot)) ||
          __builtin_popcountll (doubts.slots) > MAX_DOUBTED_SLOTS)
        return (Doubts){ survey.excluded, doubts.slots | -slot };
    }
  return doubts;
}

static gboolean
has_lone_line_end (SearchSpan window, const guint8 *at, const guint8 *to)
{
  Vector lone = { 0 };

  if (*at == '\n' && (at == window.start || at[-1] != '\r'))
    return TRUE;
  for (; (gsize) (to - at) > sizeof (Vector); at += sizeof (Vector))
    lone |= (*(const Vector *) at == '\r') ^ (*(const Vector *) (at + 1) == '\n');
  for (; at < to; at++)
    if ((*at == '\r') != (at + 1 < window.end && at[1] == '\n'))
      return TRUE;
  return is_any (lone);
}

/* The slots count from `from`, which is at most a block before `to`. */
static Doubts
look (const SearchSurvey *self, SearchSpan window, const guint8 *from, const guint8 *to)
{
  if (((self->excluded & SEARCH_ZONE_CR) && memchr (from, '\r', to - from) != NULL) ||
      ((self->excluded & SEARCH_ZONE_LONE_CR_OR_LF) && has_lone_line_end (window, from, to)))
    return (Doubts){ self->excluded, G_MAXUINT64 };
  return (self->excluded & ~LINE_END_ZONES) ? look_at_characters (*self, window, from, to)
                                            : (Doubts){ 0 };
}

/* The doubted slots of the block at `start`. FALSE if they are not known, and the window
 * does not hold all that it takes to know them. */
static inline gboolean
recall (const SearchSurvey *self,
        SearchFindings *findings,
        SearchSpan window,
        guint64 window_offset,
        guint64 start,
        guint64 *slots)
{
  Block *block = &findings->blocks[start / BLOCK_LENGTH];

  if (self->excluded & ~atomic_load_explicit (&block->examined, memory_order_acquire))
    {
      guint64 end = MIN (start + BLOCK_LENGTH, findings->length);
      Doubts doubts;

      if ((start <= window_offset && window_offset > 0) ||
          MIN (end + SEARCH_UTF8_MAX_LENGTH, findings->length) >
              window_offset + (window.end - window.start))
        return FALSE;
      doubts = look (self, window, window.start + (start - window_offset),
                     window.start + (end - window_offset));
      atomic_fetch_or (&block->zones, doubts.zones);
      atomic_fetch_or (&block->slots, doubts.slots);
      atomic_fetch_or (&block->examined, self->excluded);
    }
  *slots = (block->zones & self->excluded) ? block->slots : 0;
  return TRUE;
}

/* The é of "café" is nothing to a search for "Holmes". */
static gboolean
is_of_concern (const SearchSurvey *self,
               const SearchNeedles *needles,
               SearchSpan window,
               const guint8 *slot)
{
  if ((self->excluded & LINE_END_ZONES) || (gsize) (window.end - slot) < SLOT_LENGTH)
    return TRUE;
  for (const guint8 *part = slot; part < slot + SLOT_LENGTH; part += sizeof (Vector))
    {
      Vector leads = find_leads (self, part);

      for (gsize i = 0; is_any (leads) && i < sizeof (Vector); i++)
        if (leads[i] != 0 && (get_zone_at (window, part + i) & self->excluded) &&
            search_needles_may_involve (needles, window, part + i))
          return TRUE;
    }
  return FALSE;
}

SearchSpan
search_survey_find_doubt (const SearchSurvey *self,
                          const SearchNeedles *needles,
                          SearchFindings *findings,
                          SearchSpan window,
                          guint64 offset,
                          const guint8 *from,
                          const guint8 *to)
{
  guint64 first = offset + (from - window.start);
  guint64 last = offset + (to - window.start);
  SearchRange doubt = { last, last };

  for (guint64 at = first, next; at < MIN (last, doubt.end + MIN_CLEAR_LENGTH); at = next)
    {
      guint64 origin = at - at % BLOCK_LENGTH;
      gboolean is_given_up;
      guint64 slots;

      next = MIN (origin + BLOCK_LENGTH, last);
      if (findings == NULL || !recall (self, findings, window, offset, origin, &slots))
        {
          origin = at;
          slots = look (self, window, window.start + (at - offset), window.start + (next - offset))
                      .slots;
        }
      is_given_up = __builtin_popcountll (slots) > MAX_DOUBTED_SLOTS;
      for (; slots != 0; slots &= slots - 1)
        {
          guint64 start = origin + __builtin_ctzll (slots) * SLOT_LENGTH;

          if (start >= MIN (next, doubt.end + MIN_CLEAR_LENGTH))
            break;
          if (start + SLOT_LENGTH > at &&
              (is_given_up || start < offset ||
               is_of_concern (self, needles, window, window.start + (start - offset))))
            doubt = (SearchRange){ MIN (doubt.start, MAX (start, at)),
                                   MIN (start + SLOT_LENGTH, next) };
        }
    }
  return (SearchSpan){ window.start + (doubt.start - offset), window.start + (doubt.end - offset) };
}
