/* A scan searches many files. A reading is one file's share of it: what its parts have come to, and
 * when that is handed over. A file may be read before its turn, while its output fits in memory. */
#pragma once

#include "search-input-private.h"
#include "search-pool-private.h"
#include "search-refit-private.h"
#include "search-sheaf-private.h"

typedef struct _SearchReading SearchReading;

typedef struct
{
  const SearchChosen *chosen;
  const SearchQuery *query; /* NULL if the matcher is given, or the parts are only to be read. */
  SearchRegistry *registry;
  SearchScanFlags flags;
  guint margin;
  SearchPartFunc read;
  gpointer read_data;
  SearchOutcomeFunc deliver;
  gpointer deliver_data;
  GCancellable *cancellable;

  /* Optional, and given `read_data`. `next` stands in for the walk. The others run on any thread:
   * `admit` may pass over a file unopened, and `opened` may hand over a text to search in its place.
   * Only with `opened` is a file's whole status known. */
  gboolean (*next) (SearchEntry *entry, gpointer data);
  gboolean (*admit) (SearchReading *reading, gpointer data);
  SearchText *(*opened) (SearchReading *reading, gpointer data);

  SearchMatcher *matcher; /* Unless it is given, made from the first text, before threads start. */
  GError *error;          /* The query's. */
  gboolean stopped;       /* Atomic. */
  gssize n_waiting;       /* Atomic: the bytes of output that wait for their turn. */
} SearchScan;

/* The start of a file, or all of it, which needs no decoding. */
typedef struct
{
  const guint8 *bytes;
  gsize length;
  gsize text_start; /* After the byte order mark. */
  gboolean is_whole;
  gboolean is_settled; /* Nothing further on can change the encoding. */
  gboolean has_nul;
} SearchHead;

struct _SearchReading
{
  SearchOutcome outcome;
  SearchScan *scan;
  SearchEntry entry;
  SearchShortcut *shortcut; /* The thread's, or NULL. */
  SearchRefit *refit;       /* The same. */
  SearchMatcher *matcher;   /* The refit's, or NULL for the scan's. */
  SearchInput input;
  SearchText *text; /* What is searched in its place, if anything. */
  SearchHead head;
  SearchSheaf *sheaf; /* The thread's, if the file is in it. */
  guint number_in_sheaf;

  SearchTurn *turn; /* NULL once it has come. */
  gssize n_waiting;
  gboolean has_delivered;
  gboolean is_opened; /* It is to be searched, though it may be closed again. */
  gboolean postponed; /* It was left untouched, to be read in its turn. */
  gboolean finished;  /* There is no reason to read on. */
};

/* The reading that one of the scan's own outcomes belongs to. */
static inline const SearchReading *
search_outcome_get_reading (const SearchOutcome *outcome)
{
  return (const SearchReading *) outcome;
}

static inline gboolean
search_scan_is_prepared (const SearchScan *self)
{
  return self->matcher != NULL || self->query == NULL;
}

static inline SearchMatcher *
search_reading_get_matcher (const SearchReading *self)
{
  return self->matcher != NULL ? self->matcher : self->scan->matcher;
}

gboolean search_scan_looks_for_nuls (const SearchScan *self);

/* Counts output as waiting, in place of what `counted` says, and tells whether too much is. */
gboolean search_scan_is_crowded (SearchScan *self, gssize *counted, gsize length);

/* Takes over a part's output and count, with the text searched up to `done`. They are delivered if
 * they may be, and for a long output that means waiting for the turn. */
void search_reading_take (SearchReading *self, SearchPart *part, guint64 done, gboolean is_last);

/* Hands over what there is. Call it only in the reading's turn. */
void search_reading_deliver (SearchReading *self);

/* Whether to read on. */
gboolean search_reading_goes_on (const SearchReading *self);
