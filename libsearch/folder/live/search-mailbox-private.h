/* Carries calls from any thread to the one that made the mailbox, through its main context or while
 * it waits. */
#pragma once

#include <glib.h>

typedef struct _SearchMailbox SearchMailbox;

typedef void (*SearchLetterFunc) (gpointer letter, gpointer owner);

/* `owner` is an object, which is kept alive during each call. */
SearchMailbox *search_mailbox_new (gpointer owner);

/* No thread may post any longer. Letters that were not read are freed. */
void search_mailbox_free (SearchMailbox *self);

void search_mailbox_post (SearchMailbox *self,
                          SearchLetterFunc read,
                          gpointer letter,
                          GDestroyNotify free_letter);

/* Blocks until there is a letter, and reads it. */
void search_mailbox_wait (SearchMailbox *self);
