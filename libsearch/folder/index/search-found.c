#include "config.h"

#include "libsearch/text/search-text-private.h"
#include "search-found-private.h"

SearchFound *
search_found_new (const char *path)
{
  SearchFound *self = g_new0 (SearchFound, 1);

  self->n_references = 1;
  self->path = g_strdup (path);
  return self;
}

SearchFound *
search_found_ref (SearchFound *self)
{
  g_atomic_int_inc (&self->n_references);
  return self;
}

void
search_found_unref (SearchFound *self)
{
  if (!g_atomic_int_dec_and_test (&self->n_references))
    return;
  g_clear_pointer (&self->text, search_text_release);
  g_clear_pointer (&self->first_page, g_bytes_unref);
  g_clear_error (&self->error);
  g_free (self->digest);
  g_free (self->path);
  g_free (self);
}

char *
search_digest_text (SearchText *text)
{
  g_autoptr (GChecksum) checksum = g_checksum_new (G_CHECKSUM_SHA256);
  guint64 length = search_text_get_length (text);
  guint8 block[16384];

  for (guint64 offset = 0; offset < length; offset += sizeof block)
    {
      gsize count = MIN (length - offset, sizeof block);

      search_text_copy (text, offset, count, block);
      g_checksum_update (checksum, block, (gssize) count);
    }
  return g_strdup (g_checksum_get_string (checksum));
}
