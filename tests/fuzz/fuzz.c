#include "fuzz.h"

static GBytes *
take (FuzzInput *self, gsize length)
{
  GBytes *bytes = g_bytes_new (self->data, length);

  self->data += length;
  self->size -= length;
  return bytes;
}

guint8
fuzz_take_byte (FuzzInput *self)
{
  if (self->size == 0)
    return 0;
  self->size--;
  return *self->data++;
}

GBytes *
fuzz_take_field (FuzzInput *self)
{
  const guint8 *tab = memchr (self->data, '\t', self->size);
  GBytes *field = take (self, tab != NULL ? (gsize) (tab - self->data) : self->size);

  fuzz_take_byte (self);
  return field;
}

GBytes *
fuzz_take_rest (FuzzInput *self)
{
  return take (self, self->size);
}

char *
fuzz_take_string (FuzzInput *self)
{
  const char *start = (const char *) self->data;
  g_autoptr (GBytes) field = fuzz_take_field (self);

  return g_strndup (start, g_bytes_get_size (field));
}

void
fuzz_take_pattern (FuzzInput *self, SearchQuery *query)
{
  const guint8 *start = self->data;
  g_autoptr (GBytes) field = fuzz_take_field (self);

  search_query_add_bytes (query, start, g_bytes_get_size (field));
}

void
fuzz_assert_same_matches (GArray *found, GArray *expected)
{
  for (guint i = 0; i < MIN (found->len, expected->len); i++)
    {
      const SearchMatch *match = &g_array_index (found, SearchMatch, i);
      const SearchMatch *other = &g_array_index (expected, SearchMatch, i);

      g_assert_cmpuint (match->start, ==, other->start);
      g_assert_cmpuint (match->end, ==, other->end);
      g_assert_cmpuint (match->pattern, ==, other->pattern);
      g_assert_cmpuint (match->edits, ==, other->edits);
    }
  g_assert_cmpuint (found->len, ==, expected->len);
}
