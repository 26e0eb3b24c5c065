#include "config.h"

#include "search-charset-private.h"

#include <errno.h>
#include <pthread.h>
#include <string.h>

/* What iconv makes of a few bytes. */
typedef struct
{
  int code; /* 0, or the errno that stopped it. */
  gsize n_left;
  gboolean was_held;
  gsize length;
  char out[32];
} Probe;

static Probe
probe (GIConv iconv, const char *bytes, gsize length)
{
  Probe result = { .n_left = length };
  char *next = result.out;
  gsize room = sizeof result.out - 1;

  if (g_iconv (iconv, (char **) &bytes, &result.n_left, &next, &room) == (gsize) -1)
    result.code = errno;
  result.was_held = next == result.out;
  g_iconv (iconv, NULL, NULL, &next, &room);
  result.length = next - result.out;
  result.was_held &= result.length > 0;
  return result;
}

static guint
measure_unit (const char *name)
{
  GIConv iconv = g_iconv_open (name, "UTF-8");
  gsize unit;

  if (iconv == SEARCH_NO_ICONV)
    return 1;
  unit = probe (iconv, "aa", 2).length - probe (iconv, "a", 1).length;
  g_iconv_close (iconv);
  return unit == 2 || unit == 4 ? unit : 1;
}

/* Returns FALSE if the byte rules out a table. */
static gboolean
learn_byte (SearchCharset *self, guint8 byte, const Probe *read)
{
  SearchByteTable *table = self->table;
  gunichar character = g_utf8_get_char (read->out);

  /* Windows-1252 leaves five bytes undefined; Windows and browsers read them as control codes. */
  if (read->code == EILSEQ && g_str_equal (self->name, SEARCH_ENCODING_FALLBACK))
    character = byte;
  else if (read->code == EILSEQ)
    {
      search_escape_byte (byte, table->texts[byte]);
      table->texts[byte][3] = 2;
      table->characters[byte] = G_MAXUINT32;
      return byte >= 0x80;
    }
  else if (read->code != 0 || character >= G_N_ELEMENTS (table->bytes) ||
           (gsize) g_unichar_to_utf8 (character, NULL) != read->length)
    return FALSE;

  if (byte > 0 && table->characters[table->bytes[character]] == character)
    self->is_reversible = FALSE;
  else
    table->bytes[character] = byte;
  table->characters[byte] = character;
  table->texts[byte][3] = g_unichar_to_utf8 (character, (char *) table->texts[byte]);
  return byte >= 0x80 || character == byte;
}

static void
learn_bytes (SearchCharset *self, GIConv iconv)
{
  gboolean fits_table = TRUE;

  self->table = g_new0 (SearchByteTable, 1);
  self->is_reversible = TRUE;
  for (guint byte = 0; byte < 256; byte++)
    {
      Probe read = probe (iconv, &(char){ (char) byte }, 1);

      self->leads[byte] = byte >= 0x80 && read.code == EINVAL;
      /* Hebrew is held back only to make presentation forms, which nobody types. */
      self->holds_back |= read.was_held && g_utf8_get_char (read.out) >> 8 != 0x05;
      fits_table &= learn_byte (self, byte, &read);
    }
  if (!fits_table || self->holds_back)
    {
      g_clear_pointer (&self->table, g_free);
      self->is_reversible = FALSE;
    }
}

static gboolean
learn (SearchCharset *self)
{
  GIConv iconv;
  Probe pair;

  self->form = search_encoding_get_form (self->name);
  self->unit = self->form != NULL ? self->form->unit : 1;
  if (self->form != NULL || g_str_equal (self->name, SEARCH_ENCODING_RAW))
    {
      self->name = self->form != NULL ? self->form->name : self->name;
      self->is_identity = self->unit == 1;
      self->is_reversible = TRUE;
      return TRUE;
    }

  /* iconv takes no name for the locale's encoding, and “//IGNORE” as leave to drop text. */
  if (*self->name == '\0' || strchr (self->name, '/') != NULL)
    return FALSE;
  iconv = g_iconv_open ("UTF-8", self->name);
  if (iconv == SEARCH_NO_ICONV)
    return FALSE;

  learn_bytes (self, iconv);
  if (self->table == NULL)
    {
      self->unit = measure_unit (self->name);
      self->has_yen = g_str_equal (probe (iconv, "\x95\x5C\x5C\x7E", 4).out, "表¥‾");
      pair = probe (iconv, SEARCH_OVERSHOT_PAIR, 2);
      self->overshoots = pair.code == EILSEQ && pair.n_left == 0;
    }
  self->pin = iconv;
  return TRUE;
}

const SearchCharset *
search_charset_get (const char *encoding)
{
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  static GHashTable *known;
  const char *name = search_encoding_normalize (encoding);
  SearchCharset *self;

  pthread_mutex_lock (&lock);
  if (known == NULL)
    known = g_hash_table_new (g_str_hash, g_str_equal);
  self = g_hash_table_lookup (known, name);
  if (self == NULL)
    {
      self = g_new0 (SearchCharset, 1);
      self->name = name;
      if (learn (self))
        g_hash_table_insert (known, (gpointer) name, self);
      else
        g_clear_pointer (&self, g_free);
    }
  pthread_mutex_unlock (&lock);
  return self;
}
