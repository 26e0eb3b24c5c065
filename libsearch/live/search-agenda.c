/* The agenda is short and bounded: a question that nobody comes back for falls off its end. */

#include "config.h"

#include "search-agenda-private.h"

/* A list asks for some hundreds of rows at once. Answers about ranges are larger, and are left
 * unfetched whenever a view scrolls on. */
#define MAX_QUESTIONS 1024
#define MAX_RANGE_QUESTIONS 8

static inline SearchQuestion *
get (const SearchAgenda *self, guint index)
{
  return &g_array_index (self->questions, SearchQuestion, index);
}

void
search_agenda_init (SearchAgenda *self)
{
  *self = (SearchAgenda){ .questions = g_array_new (FALSE, FALSE, sizeof (SearchQuestion)) };
  g_array_set_clear_func (self->questions, (GDestroyNotify) search_question_clear);
}

void
search_agenda_clear (SearchAgenda *self)
{
  g_clear_pointer (&self->questions, g_array_unref);
  search_question_clear (&self->visible);
}

void
search_agenda_set_visible (SearchAgenda *self, const SearchRange *range)
{
  search_question_clear (&self->visible);
  self->has_visible = range != NULL;
  if (range != NULL)
    self->visible = (SearchQuestion){ SEARCH_QUESTION_IN_RANGE, *range };
}

void
search_agenda_restart (SearchAgenda *self)
{
  SearchRange visible = self->visible.subject;

  g_array_set_size (self->questions, 0);
  search_agenda_set_visible (self, self->has_visible ? &visible : NULL);
}

void
search_agenda_fetch (SearchAgenda *self, SearchQuestion *question)
{
  for (guint i = 0; i < self->questions->len; i++)
    {
      SearchQuestion *asked = get (self, i);

      if (asked->kind == question->kind && asked->subject.start == question->subject.start &&
          asked->subject.end == question->subject.end)
        {
          *question = *asked;
          asked->matches = NULL;
          g_array_remove_index (self->questions, i);
          return;
        }
    }
}

void
search_agenda_add (SearchAgenda *self, SearchQuestion *question)
{
  guint n_ranges = 0;

  g_array_append_vals (self->questions, question, 1);
  question->matches = NULL;

  for (guint i = self->questions->len; i-- > 0;)
    if (get (self, i)->kind == SEARCH_QUESTION_IN_RANGE && ++n_ranges > MAX_RANGE_QUESTIONS)
      g_array_remove_index (self->questions, i);
  if (self->questions->len > MAX_QUESTIONS)
    g_array_remove_index (self->questions, 0);
}

static gboolean
gets_answer (SearchQuestion *question, SearchChain *chain)
{
  return question->answer == SEARCH_ANSWER_PENDING && search_question_advance (question, chain);
}

gboolean
search_agenda_advance (SearchAgenda *self, SearchChain *chain)
{
  gboolean has_news = self->has_visible && gets_answer (&self->visible, chain);

  search_question_clear (&self->visible);
  for (guint i = 0; i < self->questions->len; i++)
    has_news |= gets_answer (get (self, i), chain);
  return has_news;
}

const SearchQuestion *
search_agenda_get_most_urgent (const SearchAgenda *self)
{
  if (self->has_visible && self->visible.answer == SEARCH_ANSWER_PENDING)
    return &self->visible;

  for (guint i = self->questions->len; i-- > 0;)
    if (get (self, i)->answer == SEARCH_ANSWER_PENDING)
      return get (self, i);
  return NULL;
}
