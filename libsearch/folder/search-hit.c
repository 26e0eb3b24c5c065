#include "config.h"

#include "search-hit.h"

static SearchHit *
hit_copy (const SearchHit *self)
{
  SearchHit *copy = g_memdup2 (self, sizeof *self);

  copy->before = g_strdup (self->before);
  copy->text = g_strdup (self->text);
  copy->after = g_strdup (self->after);
  return copy;
}

static void
hit_free (SearchHit *self)
{
  g_free ((char *) self->before);
  g_free ((char *) self->text);
  g_free ((char *) self->after);
  g_free (self);
}

G_DEFINE_BOXED_TYPE (SearchHit, search_hit, hit_copy, hit_free)
