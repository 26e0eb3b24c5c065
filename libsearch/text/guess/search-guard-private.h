/* Refuses an edit whose rightness hangs on a close guess: one that would cut a character of a rival
 * encoding in two, or put in bytes that the rival reads as something else. It is shown the old text
 * from its start, in order. */
#pragma once

#include "search-guess-private.h"

/* How far back it looks for a place where every encoding is between characters. */
#define SEARCH_GUARD_REACH 512

/* Zero it to begin. */
typedef struct
{
  guint8 tail[SEARCH_GUARD_REACH]; /* The text since the last such place. */
  gsize length;
  gboolean is_lost;
} SearchGuard;

/* Takes text that stays. */
void search_guard_pass (SearchGuard *self, const guint8 *text, gsize length);

/* Takes text that is replaced. `guess` is NULL while there has been only ASCII. */
gboolean search_guard_check (SearchGuard *self,
                             SearchGuess *guess,
                             const guint8 *old_text,
                             gsize old_length,
                             const guint8 *new_text,
                             gsize new_length,
                             GError **error);
