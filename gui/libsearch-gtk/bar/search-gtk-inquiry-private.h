/* A further question about a finished search, worked out on a thread and dropped when it changes. */
#pragma once

#include "libsearch-gtk/find/search-gtk-finder.h"

typedef struct
{
  SearchQuery *query;
  SearchText *text;
  SearchRange scope;
  GCancellable *cancellable;
} SearchGtkInquiry;

gboolean search_gtk_inquiry_is_current (const SearchGtkInquiry *self, SearchGtkFinder *finder);
void search_gtk_inquiry_begin (SearchGtkInquiry *self, SearchGtkFinder *finder);
void search_gtk_inquiry_drop (SearchGtkInquiry *self);
