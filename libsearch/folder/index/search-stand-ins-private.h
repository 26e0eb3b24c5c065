/* The open documents at one moment. Each stands in for its file under whatever name that is met. */
#pragma once

#include "libsearch/text/search-document.h"

typedef struct
{
  char *path;
  SearchText *text;
  guint64 device;
  guint64 inode; /* 0 until it is located, or if there is no such file. */
} SearchStandIn;

/* Takes a snapshot of each of the documents, which are keyed by path. */
GArray *search_stand_ins_new (GHashTable *documents);

/* Asks the disk which files they are. From here on, any thread may have them. */
void search_stand_ins_locate (GArray *self);

const SearchStandIn *search_stand_ins_find (const GArray *self, guint64 device, guint64 inode);
