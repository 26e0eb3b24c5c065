/* What a prepared search holds, and what one scan runs it with. */
#pragma once

#include "../expression/filter.h"
#include "../expression/listing.h"
#include "dfa.h"

#include <pthread.h>

#define N_LISTED_CHARACTERS 0x10000

typedef struct Workspace Workspace;

/* All that is built as it is needed. One scan has it at a time, and leaves it for the next. */
struct Workspace
{
  Dfa *forward;  /* Finds where a match ends, */
  Dfa *backward; /* where it starts, */
  Dfa *tagging;  /* and its groups. */

  gsize *slots[2]; /* A spare one and then each thread's, before a step and after it. */
  gsize slots_capacity;
  GArray *doomed;

  Workspace *next;
  guint16 classes[N_LISTED_CHARACTERS];
};

typedef struct
{
  pthread_mutex_t lock;
  Workspace *idle;
} Pool;

typedef struct
{
  Syntax *syntax;
  Nfa forward;
  Nfa backward;
  Alphabet alphabet;
  Filter *filter;
  guint8 may_start[256]; /* For each byte. */
  gsize cache_size;
  gboolean has_keep;
  char *detail;
  Pool *pool;
} Machine;

/* A machine at work on one window. */
typedef struct
{
  const Machine *machine;
  Workspace *workspace;
  SearchRuleScan *scan;
  Listing listing;
  gboolean wants_slots;

  const guint8 *bytes;
  gsize length;        /* Less a line end that might prove to be the last, if that matters. */
  gsize limit;         /* Between characters, and no more than the length. */
  gsize last_line_end; /* Where it starts; or past the window. */
} Reader;

gboolean machine_scan (gconstpointer prepared, SearchRuleScan *scan, GError **error);
void workspace_free (Workspace *self);
