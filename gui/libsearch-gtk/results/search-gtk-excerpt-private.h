/* One row of a list of matches: the match in as much of its line as fits. */
#pragma once

#include <libsearch/libsearch.h>
#include <pango/pango.h>

char *search_gtk_excerpt_new (SearchText *text,
                              const SearchMatch *match,
                              GBytes *replacement,
                              guint n_columns,
                              PangoAttrList *attributes);
