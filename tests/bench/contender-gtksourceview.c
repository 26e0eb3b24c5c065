#include <gtksourceview/gtksource.h>

#include "contender.h"

typedef struct
{
  GtkSourceBuffer *buffer;
  GtkSourceSearchSettings *settings;
  GtkSourceSearchContext *context;
} GtkSource;

static char *
get_version (void)
{
  return g_strdup_printf ("%u.%u.%u", gtk_source_get_major_version (),
                          gtk_source_get_minor_version (), gtk_source_get_micro_version ());
}

static gpointer
prepare (const Work *work, GError **error)
{
  GtkSource self = { gtk_source_buffer_new (NULL), gtk_source_search_settings_new () };
  gsize length;
  const char *text = g_bytes_get_data (work->text, &length);

  gtk_text_buffer_set_text (GTK_TEXT_BUFFER (self.buffer), text, (int) length);
  gtk_source_search_settings_set_case_sensitive (self.settings,
                                                 !(work->options & SEARCH_OPTION_IGNORE_CASE));
  gtk_source_search_settings_set_search_text (self.settings, work->patterns[0]);
  return g_memdup2 (&self, sizeof self);
}

static guint64
count (gpointer prepared)
{
  GtkSource *self = prepared;

  self->context = gtk_source_search_context_new (self->buffer, self->settings);
  gtk_source_search_context_set_highlight (self->context, FALSE);
  while (gtk_source_search_context_get_occurrences_count (self->context) < 0)
    g_main_context_iteration (NULL, TRUE);
  return gtk_source_search_context_get_occurrences_count (self->context);
}

static void
reset (gpointer prepared)
{
  GtkSource *self = prepared;

  g_clear_object (&self->context);
}

static void
free_prepared (gpointer prepared)
{
  GtkSource *self = prepared;

  g_object_unref (self->settings);
  g_object_unref (self->buffer);
  g_free (self);
}

const Contender contender_gtksourceview = {
  "GtkSourceView", get_version, prepare, count, free_prepared, reset,
};
