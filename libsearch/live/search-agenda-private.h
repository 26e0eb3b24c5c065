/* An agenda: the questions that wait for the worker, and its answers until they are fetched. */
#pragma once

#include "search-question-private.h"

typedef struct
{
  GArray *questions; /* The newest last. */

  /* Never fetched: asking it leaves the visible matches at hand. */
  SearchQuestion visible;
  gboolean has_visible;
} SearchAgenda;

void search_agenda_init (SearchAgenda *self);
void search_agenda_clear (SearchAgenda *self);

/* Forgets every question, and asks about the visible range afresh. */
void search_agenda_restart (SearchAgenda *self);
void search_agenda_set_visible (SearchAgenda *self, const SearchRange *range);

/* If the same question is on the agenda, moves it from there into `question`. */
void search_agenda_fetch (SearchAgenda *self, SearchQuestion *question);

/* Moves the question onto the agenda. */
void search_agenda_add (SearchAgenda *self, SearchQuestion *question);

/* Returns whether any question got its answer. */
gboolean search_agenda_advance (SearchAgenda *self, SearchChain *chain);

/* The pending question to work on first, or NULL. */
const SearchQuestion *search_agenda_get_most_urgent (const SearchAgenda *self);
