#include "unicode.h"

#include "pcre2-api.h"

#include <pthread.h>
#include <string.h>

#define PLANE_SIZE 0x10000

#define DEFINE_SET(name, ...)                                                                      \
  static const CharRange name##_ranges[] = { __VA_ARGS__ };                                        \
  const CharSet name = CHARSET_OF (name##_ranges)

DEFINE_SET (unicode_any, { 0, FIRST_SURROGATE - 1 }, { LAST_SURROGATE + 1, LAST_CHARACTER });
DEFINE_SET (unicode_horizontal_space,
            { '\t', '\t' },
            { ' ', ' ' },
            { 0xA0, 0xA0 },
            { 0x1680, 0x1680 },
            { 0x180E, 0x180E },
            { 0x2000, 0x200A },
            { 0x202F, 0x202F },
            { 0x205F, 0x205F },
            { 0x3000, 0x3000 });
DEFINE_SET (unicode_vertical_space, { '\n', '\r' }, { 0x85, 0x85 }, { 0x2028, 0x2029 });
DEFINE_SET (unicode_line_end, { '\n', '\n' }, { '\r', '\r' });
DEFINE_SET (unicode_not_line_end,
            { 0, '\t' },
            { '\v', '\f' },
            { '\r' + 1, FIRST_SURROGATE - 1 },
            { LAST_SURROGATE + 1, LAST_CHARACTER });
DEFINE_SET (unicode_cr, { '\r', '\r' });
DEFINE_SET (unicode_lf, { '\n', '\n' });

/* The first link of this character or a later one. */
static const CaseLink *
find_case_link (gunichar character)
{
  guint low = 0;

  for (guint high = unicode_n_case_links; low < high;)
    if (unicode_case_links[(low + high) / 2].character < character)
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return unicode_case_links + low;
}

gboolean
unicode_has_other_case (gunichar character)
{
  const CaseLink *link = find_case_link (character);

  return link < unicode_case_links + unicode_n_case_links && link->character == character;
}

void
unicode_add_other_cases (GArray *ranges)
{
  const CaseLink *end = unicode_case_links + unicode_n_case_links;

  for (guint i = 0, n = ranges->len; i < n; i++)
    {
      CharRange range = g_array_index (ranges, CharRange, i);

      for (const CaseLink *link = find_case_link (range.first);
           link < end && link->character <= range.last; link++)
        for (gunichar other = link->next; other < range.first || other > range.last;
             other = find_case_link (other)->next)
          ranges_append (ranges, other, other);
    }
  ranges_sort (ranges);
}

GArray *
unicode_list_category (const char *name)
{
  /* In the order of GUnicodeType. */
  static const char names[] = "CcCfCnCoCsLlLmLoLtLuMcMeMnNdNlNoPcPdPePfPiPoPsScSkSmSoZlZpZs";
  gsize length = strlen (name);
  guint32 types = 0;
  GArray *ranges;

  for (gsize type = 0; 2 * type < sizeof names - 1 && (length == 1 || length == 2); type++)
    types |= (guint32) (g_ascii_strncasecmp (names + 2 * type, name, length) == 0) << type;
  if (types == 0)
    return NULL;

  ranges = ranges_new ();
  for (const CategoryRun *run = unicode_category_runs; run->first <= LAST_CHARACTER; run++)
    if (types >> run->type & 1)
      {
        gunichar first = run->first;

        while (run[1].first <= LAST_CHARACTER && (types >> run[1].type & 1))
          run++;
        ranges_append (ranges, first, run[1].first - 1);
      }
  return ranges;
}

static void
probe (const pcre2_code *code, gunichar first, gunichar last, GArray *ranges)
{
  g_autofree char *subject = g_malloc (4 * (last - first + 1));
  pcre2_match_data *data = pcre2_match_data_create (1, NULL);
  const gsize *found = pcre2_get_ovector_pointer (data);
  gsize length = 0;

  for (gunichar character = first; character <= last; character++)
    length += g_unichar_to_utf8 (character, subject + length);
  for (gsize at = 0;
       pcre2_match (code, (PCRE2_SPTR) subject, length, at, PCRE2_NO_UTF_CHECK, data, NULL) > 0;
       at = found[1])
    ranges_append (ranges, g_utf8_get_char (subject + found[0]),
                   g_utf8_get_char (g_utf8_prev_char (subject + found[1])));
  pcre2_match_data_free (data);
}

/* An empty or private plane is alike throughout, but for its last two code points. */
static void
probe_plane (const pcre2_code *code, gunichar first, GArray *ranges)
{
  gunichar last = first + PLANE_SIZE - 1;
  guint plane = first / PLANE_SIZE;
  guint n_before = ranges->len;

  if (plane <= 3 || plane == 14)
    {
      probe (code, first, last, ranges);
      return;
    }
  probe (code, first, first, ranges);
  if (ranges->len > n_before)
    ranges_append (ranges, first, last - 2);
  probe (code, last - 1, last, ranges);
}

static CharSet *
probe_all (const char *member, int *code)
{
  g_autofree char *source = g_strdup_printf ("[%s]+", member);
  g_autoptr (GArray) ranges = ranges_new ();
  gsize offset;
  pcre2_code *compiled = pcre2_compile ((PCRE2_SPTR) source, PCRE2_ZERO_TERMINATED,
                                        PCRE2_UTF | PCRE2_UCP, code, &offset, NULL);
  CharSet *set;

  if (compiled == NULL)
    return NULL;
  pcre2_jit_compile (compiled, PCRE2_JIT_COMPLETE);
  probe (compiled, 0, FIRST_SURROGATE - 1, ranges);
  probe (compiled, LAST_SURROGATE + 1, PLANE_SIZE - 1, ranges);
  for (gunichar first = PLANE_SIZE; first < LAST_CHARACTER; first += PLANE_SIZE)
    probe_plane (compiled, first, ranges);
  pcre2_code_free (compiled);

  ranges_sort (ranges);
  set = g_new (CharSet, 1);
  *set = ranges_as_set (ranges);
  g_array_free (g_steal_pointer (&ranges), FALSE);
  return set;
}

const CharSet *
unicode_ask_pcre2 (const char *member, int *code)
{
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static GHashTable *known;
  CharSet *set;

  pthread_mutex_lock (&lock);
  if (known == NULL)
    known = g_hash_table_new (g_str_hash, g_str_equal);
  set = g_hash_table_lookup (known, member);
  if (set == NULL && (set = probe_all (member, code)) != NULL)
    g_hash_table_insert (known, g_strdup (member), set);
  pthread_mutex_unlock (&lock);
  return set;
}
