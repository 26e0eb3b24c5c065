/* Drawing a scan as on a blackboard: a stretch of the text, and under it the pattern at each of its
 * alignments, with a mark for each look. Each byte has a column; positions count from 1. */
#pragma once

#include "libsearch/search-plugin.h"

/* Enough for all that the board has room to show of one alignment. */
#define SEARCH_STEP_LOOKS 128

typedef struct
{
  gsize position;
  SearchLook outcome;
} SearchStepLook;

/* What happened at one alignment. */
typedef struct
{
  gsize start;
  SearchStepLook looks[SEARCH_STEP_LOOKS]; /* The latest, in a ring. */
  guint64 n_looks;
} SearchStep;

typedef struct
{
  GString *out;
  const guint8 *text;
  gsize text_length;
  const SearchPluginPattern *pattern; /* NULL if there are several. */

  /* The stretch of text last drawn. */
  gsize first;
  gsize end;
} SearchBoard;

/* The step has at least one look, and all its looks are within the text. */
void search_board_draw_step (SearchBoard *self, const SearchStep *step, const char *remarks);
