#include "config.h"

#include "search-gtk-inquiry-private.h"

static SearchRange
get_scope (SearchGtkFinder *finder, SearchText *text)
{
  const SearchRange *scope = search_context_get_scope (search_gtk_finder_get_context (finder));

  return scope != NULL ? *scope : (SearchRange){ 0, search_text_get_length (text) };
}

gboolean
search_gtk_inquiry_is_current (const SearchGtkInquiry *self, SearchGtkFinder *finder)
{
  const SearchQuery *query = search_context_get_query (search_gtk_finder_get_context (finder));
  g_autoptr (SearchText) text =
      search_gtk_mirror_get_snapshot (search_gtk_finder_get_mirror (finder));
  SearchRange scope = get_scope (finder, text);

  return self->text == text && query != NULL && search_query_equal (query, self->query) &&
         scope.start == self->scope.start && scope.end == self->scope.end;
}

/* The finder must have a query. */
void
search_gtk_inquiry_begin (SearchGtkInquiry *self, SearchGtkFinder *finder)
{
  search_gtk_inquiry_drop (self);
  self->query =
      search_query_copy (search_context_get_query (search_gtk_finder_get_context (finder)));
  self->text = search_gtk_mirror_get_snapshot (search_gtk_finder_get_mirror (finder));
  self->scope = get_scope (finder, self->text);
  self->cancellable = g_cancellable_new ();
}

void
search_gtk_inquiry_drop (SearchGtkInquiry *self)
{
  g_cancellable_cancel (self->cancellable);
  g_clear_object (&self->cancellable);
  g_clear_object (&self->text);
  g_clear_pointer (&self->query, search_query_free);
}
