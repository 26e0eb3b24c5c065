#include "config.h"

#include "search-mailbox-private.h"

#include <glib-object.h>
#include <pthread.h>

/* A small part of a frame. */
#define MAX_DISPATCH_TIME (5 * G_TIME_SPAN_MILLISECOND)

typedef struct
{
  SearchLetterFunc read;
  gpointer letter;
  GDestroyNotify free_letter;
} Envelope;

struct _SearchMailbox
{
  GSource source;
  gpointer owner;

  pthread_mutex_t lock;
  pthread_cond_t posted;
  GQueue envelopes;
};

static void
free_envelope (gpointer data)
{
  Envelope *envelope = data;

  if (envelope->free_letter != NULL)
    envelope->free_letter (envelope->letter);
  g_free (envelope);
}

static gboolean
read_next (SearchMailbox *self, gboolean waits)
{
  Envelope *envelope;

  pthread_mutex_lock (&self->lock);
  while (waits && self->envelopes.length == 0)
    pthread_cond_wait (&self->posted, &self->lock);
  envelope = g_queue_pop_head (&self->envelopes);
  if (self->envelopes.length == 0)
    g_source_set_ready_time (&self->source, -1);
  pthread_mutex_unlock (&self->lock);

  if (envelope == NULL)
    return FALSE;
  envelope->read (envelope->letter, self->owner);
  free_envelope (envelope);
  return TRUE;
}

static gboolean
dispatch (GSource *source, GSourceFunc callback, gpointer user_data)
{
  SearchMailbox *self = (SearchMailbox *) source;
  gint64 deadline = g_get_monotonic_time () + MAX_DISPATCH_TIME;
  gpointer owner = g_object_ref (self->owner);

  while (read_next (self, FALSE) && g_get_monotonic_time () < deadline)
    ;
  g_object_unref (owner);
  return G_SOURCE_CONTINUE;
}

SearchMailbox *
search_mailbox_new (gpointer owner)
{
  static GSourceFuncs funcs = { .dispatch = dispatch };
  SearchMailbox *self = (SearchMailbox *) g_source_new (&funcs, sizeof *self);

  self->owner = owner;
  pthread_mutex_init (&self->lock, NULL);
  pthread_cond_init (&self->posted, NULL);
  g_source_set_static_name (&self->source, "libsearch folder");
  g_source_attach (&self->source, g_main_context_get_thread_default ());
  return self;
}

void
search_mailbox_free (SearchMailbox *self)
{
  g_queue_clear_full (&self->envelopes, free_envelope);
  pthread_mutex_destroy (&self->lock);
  pthread_cond_destroy (&self->posted);
  g_source_destroy (&self->source);
  g_source_unref (&self->source);
}

void
search_mailbox_post (SearchMailbox *self,
                     SearchLetterFunc read,
                     gpointer letter,
                     GDestroyNotify free_letter)
{
  Envelope envelope = { read, letter, free_letter };

  pthread_mutex_lock (&self->lock);
  g_queue_push_tail (&self->envelopes, g_memdup2 (&envelope, sizeof envelope));
  g_source_set_ready_time (&self->source, 0);
  pthread_cond_signal (&self->posted);
  pthread_mutex_unlock (&self->lock);
}

void
search_mailbox_wait (SearchMailbox *self)
{
  read_next (self, TRUE);
}
