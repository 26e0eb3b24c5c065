/* The names of encodings. */
#include "config.h"

#include "libsearch/search-tables-private.h"
#include "search-encoding-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* UTF-32LE comes before UTF-16LE, whose BOM begins its own. */
static const SearchUnicodeForm forms[] = {
  { SEARCH_ENCODING_UTF8, "\xEF\xBB\xBF", 3, 1 },
  { "UTF-32LE", "\xFF\xFE\0\0", 4, 4 },
  { "UTF-32BE", "\0\0\xFE\xFF", 4, 4 },
  { "UTF-16LE", "\xFF\xFE", 2, 2 },
  { "UTF-16BE", "\xFE\xFF", 2, 2 },
};

#define COMMON_ENCODINGS(X)                                                                        \
  X (SEARCH_ENCODING_UTF8, N_ ("Unicode"))                                                         \
  X ("UTF-16LE", N_ ("Unicode"))                                                                   \
  X ("UTF-16BE", N_ ("Unicode"))                                                                   \
  X ("UTF-32LE", N_ ("Unicode"))                                                                   \
  X ("UTF-32BE", N_ ("Unicode"))                                                                   \
  X (SEARCH_ENCODING_FALLBACK, N_ ("Western"))                                                     \
  X ("ISO-8859-1", N_ ("Western"))                                                                 \
  X ("ISO-8859-15", N_ ("Western"))                                                                \
  X ("CP850", N_ ("Western"))                                                                      \
  X ("Macintosh", N_ ("Western"))                                                                  \
  X ("Windows-1250", N_ ("Central European"))                                                      \
  X ("ISO-8859-2", N_ ("Central European"))                                                        \
  X ("Windows-1257", N_ ("Baltic"))                                                                \
  X ("Windows-1251", N_ ("Cyrillic"))                                                              \
  X ("KOI8-R", N_ ("Cyrillic"))                                                                    \
  X ("KOI8-U", N_ ("Cyrillic"))                                                                    \
  X ("CP866", N_ ("Cyrillic"))                                                                     \
  X ("ISO-8859-5", N_ ("Cyrillic"))                                                                \
  X ("Windows-1253", N_ ("Greek"))                                                                 \
  X ("ISO-8859-7", N_ ("Greek"))                                                                   \
  X ("Windows-1254", N_ ("Turkish"))                                                               \
  X ("Windows-1255", N_ ("Hebrew"))                                                                \
  X ("Windows-1256", N_ ("Arabic"))                                                                \
  X ("Windows-1258", N_ ("Vietnamese"))                                                            \
  X ("Windows-874", N_ ("Thai"))                                                                   \
  X ("CP932", N_ ("Japanese"))                                                                     \
  X ("Shift_JIS", N_ ("Japanese"))                                                                 \
  X ("EUC-JP", N_ ("Japanese"))                                                                    \
  X ("ISO-2022-JP", N_ ("Japanese"))                                                               \
  X ("GB18030", N_ ("Simplified Chinese"))                                                         \
  X ("GBK", N_ ("Simplified Chinese"))                                                             \
  X ("Big5", N_ ("Traditional Chinese"))                                                           \
  X ("CP949", N_ ("Korean"))                                                                       \
  X ("EUC-KR", N_ ("Korean"))

#define NAME(name, title) name,
#define TITLE(name, title) title,

static const char *const common_names[] = { COMMON_ENCODINGS (NAME) NULL };
static const char *const common_titles[] = { COMMON_ENCODINGS (TITLE) };

static gboolean
names_match (const char *name, const char *other)
{
  for (;; name++, other++)
    {
      name += strspn (name, "-_");
      other += strspn (other, "-_");
      if (g_ascii_tolower (*name) != g_ascii_tolower (*other))
        return FALSE;
      if (*name == '\0')
        return TRUE;
    }
}

const char *
search_encoding_normalize (const char *encoding)
{
  static const char *const others[] = { SEARCH_ENCODING_RAW, SEARCH_ENCODING_FALLBACK, "UTF-16",
                                        "UTF-32" };

  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    if (names_match (encoding, forms[i].name))
      return forms[i].name;
  for (gsize i = 0; i < G_N_ELEMENTS (others); i++)
    if (names_match (encoding, others[i]))
      return others[i];
  if (names_match (encoding, "CP1252"))
    return SEARCH_ENCODING_FALLBACK;
  return g_quark_to_string (search_get_quark (encoding));
}

/* A name with no byte order, such as UTF-16, gives the little-endian form. */
const SearchUnicodeForm *
search_encoding_get_form (const char *encoding)
{
  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    if (g_str_equal (encoding, forms[i].name) ||
        (strlen (encoding) == strlen ("UTF-16") && g_str_has_prefix (forms[i].name, encoding)))
      return &forms[i];
  return NULL;
}

const SearchUnicodeForm *
search_encoding_list_forms (gsize *n_forms)
{
  *n_forms = G_N_ELEMENTS (forms);
  return forms;
}

gsize
search_encoding_count_ascii (const guint8 *bytes, gsize length)
{
  typedef guint64 Words __attribute__ ((vector_size (16), aligned (1), may_alias));
  gsize count = 0;

  for (; length - count >= 8 * sizeof (Words); count += 8 * sizeof (Words))
    {
      const Words *words = (const Words *) (bytes + count);
      Words any =
          words[0] | words[1] | words[2] | words[3] | words[4] | words[5] | words[6] | words[7];

      if ((any[0] | any[1]) & G_GUINT64_CONSTANT (0x8080808080808080))
        break;
    }
  while (count < length && bytes[count] < 0x80)
    count++;
  return count;
}

/**
 * search_encoding_list_common:
 *
 * Lists the encodings to offer in a menu, with those of one script together.
 *
 * Returns: (transfer none) (array zero-terminated=1): their names
 */
const char *const *
search_encoding_list_common (void)
{
  return common_names;
}

/**
 * search_encoding_get_title:
 * @encoding: an encoding's name
 *
 * Says what an encoding is for, in the user's language: “Cyrillic” for `KOI8-R`.
 *
 * Returns: (nullable): the title, or `NULL` unless [func@Search.encoding_list_common] lists it
 */
const char *
search_encoding_get_title (const char *encoding)
{
  g_return_val_if_fail (encoding != NULL, NULL);

  encoding = search_encoding_normalize (encoding);
  for (gsize i = 0; i < G_N_ELEMENTS (common_titles); i++)
    if (names_match (encoding, common_names[i]))
      return _ (common_titles[i]);
  return NULL;
}
