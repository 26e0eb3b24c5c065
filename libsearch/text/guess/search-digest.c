#include "config.h"

#include "../codec/search-codec-private.h"
#include "../search-encoding-private.h"
#include "search-digest-private.h"

/* More than this much of the evidence changes no guess, and takes time. */
#define MAX_DIGEST_LENGTH 3000
#define MAX_HIGH_BYTES 500

/* A word counts no more often than this, or a log would make much of one name. */
#define MAX_REPEATS 2

/* No encoding uses a byte below this within a longer character. */
#define FIRST_WORD_BYTE '0'

static const guint8 *
find_high (const guint8 *at, const guint8 *end)
{
  return at + search_encoding_count_ascii (at, end - at);
}

void
search_digest_append (SearchDigest *self, const guint8 *bytes, gsize length)
{
  g_string_append_len (self->bytes, (const char *) bytes, (gssize) length);
  for (gsize i = 0; i < length; i++)
    self->n_high += bytes[i] >= 0x80;
}

/* Keeps each word that has a byte beyond ASCII, with the ASCII before it. */
static void
gather_words (SearchDigest *self, const guint8 *bytes, const guint8 *end)
{
  g_autoptr (GHashTable) seen =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  const guint8 *high;

  for (const guint8 *at = bytes; self->bytes->len < MAX_DIGEST_LENGTH &&
                                 self->n_high < MAX_HIGH_BYTES &&
                                 (high = find_high (at, end)) < end;)
    {
      const guint8 *lead_in = high - MIN (high - at, SEARCH_GUESS_LEAD_IN);
      const guint8 *word = high;
      GBytes *key;
      gsize n_seen;

      while (word > lead_in && g_ascii_isalpha (word[-1]))
        word--;
      at = high;
      while (at < end && *at >= FIRST_WORD_BYTE && at - high < MAX_HIGH_BYTES)
        at++;
      self->is_cut = at < end && *at >= FIRST_WORD_BYTE;
      key = g_bytes_new_static (word, at - word);
      n_seen = GPOINTER_TO_SIZE (g_hash_table_lookup (seen, key));
      g_hash_table_insert (seen, key, GSIZE_TO_POINTER (n_seen + 1));
      if (n_seen >= MAX_REPEATS)
        continue;

      for (const guint8 *before = word; before > lead_in; before--)
        if (before[-1] == '\n' || before[-1] == '\r')
          lead_in = before;
      if (self->bytes->len > 0 && *lead_in != ' ')
        g_string_append_c (self->bytes, ' ');
      search_digest_append (self, lead_in, at - lead_in);
      if (self->is_cut)
        break;
    }
}

/* Text has a stray control code now and then. */
static gboolean
looks_binary (const guint8 *bytes, gsize length)
{
  gsize n_controls = 0;

  length = MIN (length, MAX_DIGEST_LENGTH);
  for (gsize i = 0; i < length; i++)
    n_controls += bytes[i] < ' ' && !g_ascii_isspace (bytes[i]) && bytes[i] != '\033';
  return n_controls > 2 + length / 32;
}

/* Programs hold lists of accented letters and of signs, in any order. Words repeat their letters. */
gboolean
search_digest_is_list (const SearchDigest *self)
{
  const GString *digest = self->bytes;
  const guint8 *bytes = (const guint8 *) digest->str;
  gboolean seen[256] = { FALSE };

  for (gsize i = 0; i < digest->len; i++)
    if (bytes[i] >= 0x80)
      {
        if (seen[bytes[i]] || g_ascii_isalpha (bytes[i + 1]) ||
            (i > 0 && g_ascii_isalpha (bytes[i - 1])))
          return FALSE;
        seen[bytes[i]] = TRUE;
      }
  return TRUE;
}

gboolean
search_digest_measure (const SearchDigest *self,
                       const char *encoding,
                       gboolean as_western,
                       SearchLikeness *likeness)
{
  g_autoptr (SearchCodec) codec = search_codec_new (encoding, SEARCH_CODEC_DECODE, NULL);
  g_autoptr (GString) text = g_string_new (NULL);

  if (codec == NULL)
    return FALSE;
  search_codec_convert (codec, (const guint8 *) self->bytes->str, self->bytes->len, !self->is_cut,
                        text, NULL);
  *likeness = search_language_measure (text, as_western);
  return TRUE;
}

gboolean
search_digest_has_sign_as_trail (const SearchDigest *self)
{
  const GString *digest = self->bytes;

  for (gsize i = 1; i < digest->len; i++)
    if ((guint8) digest->str[i - 1] >= 0x80 && digest->str[i] >= '@' &&
        g_ascii_ispunct (digest->str[i]))
      return TRUE;
  return FALSE;
}

void
search_digest_gather (SearchDigest *self, const guint8 *bytes, gsize length)
{
  const guint8 *high = find_high (bytes, bytes + length);

  self->is_binary = looks_binary (high, bytes + length - high);
  if (!self->is_binary)
    gather_words (self, bytes, bytes + length);
}
