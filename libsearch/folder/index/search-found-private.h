/* What a query found in one version of one file. It never changes, so threads share it. */
#pragma once

#include "libsearch/text/search-text.h"
#include "search-stamp-private.h"

/* Hits are kept and loaded this many at a time. */
#define SEARCH_PAGE_LENGTH 256

typedef struct
{
  int n_references;
  char *path;
  guint64 count;
  GError *error;
  GBytes *first_page; /* Packed hits; NULL once results have taken their share of memory. */

  /* The version: that of a stand-in, or the file's stamp, and where that is not sure a digest. */
  SearchText *text;
  SearchStamp stamp;
  char *digest;
} SearchFound;

SearchFound *search_found_new (const char *path);
SearchFound *search_found_ref (SearchFound *self);
void search_found_unref (SearchFound *self);

char *search_digest_text (SearchText *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchFound, search_found_unref)
