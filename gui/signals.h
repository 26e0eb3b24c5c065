#pragma once

#include <glib-object.h>

/* Adds a signal with no arguments to a class. */
static inline guint
gui_signal_new (gpointer klass, const char *name)
{
  return g_signal_new (name, G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST | G_SIGNAL_ACTION, 0,
                       NULL, NULL, NULL, G_TYPE_NONE, 0);
}

/* Calls `handler (self, …)` after the signal's own handlers, for as long as @self lives. */
#define gui_connect(instance, signal, handler, self)                                               \
  g_signal_connect_object (instance, signal, G_CALLBACK (handler), self,                           \
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER)
