/* When nothing is found, offers the least loosening that would find something. */

#include "config.h"

#include "search-gtk-readouts-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/find/search-gtk-finder-private.h"
#include "libsearch-gtk/options/search-gtk-options-private.h"
#include "search-gtk-inquiry-private.h"
#include "signals.h"

typedef struct
{
  GtkWidget *button;
  SearchGtkOptions *options;
  GtkEditable *entry;
  SearchGtkInquiry inquiry;
  SearchQuery *loosened;
} Hint;

/* Dropping the inquiry cancels this, so the button is alive if there is a hint. */
static void
on_found (GObject *source, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (SearchHint) hint = search_hint_find_finish (result, NULL);
  g_autofree char *key = gtk_accelerator_get_label (GDK_KEY_h, GDK_ALT_MASK);
  g_autofree char *label = NULL;
  Hint *self = user_data;

  if (hint == NULL ||
      !search_gtk_options_can_loosen_to (self->options, gtk_editable_get_text (self->entry),
                                         search_hint_get_query (hint)))
    return;

  self->loosened = search_query_copy (search_hint_get_query (hint));
  label = g_strdup_printf ("%s (%s)", search_hint_get_message (hint), key);
  gtk_label_set_text (GTK_LABEL (gtk_button_get_child (GTK_BUTTON (self->button))), label);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  label, -1);
  gtk_widget_set_visible (self->button, TRUE);
  search_gtk_say (GTK_WIDGET (self->entry), label);
}

static void
withdraw (Hint *self)
{
  search_gtk_inquiry_drop (&self->inquiry);
  g_clear_pointer (&self->loosened, search_query_free);
}

/* Straight after the last match is replaced, finding nothing is no failure. */
static void
update (GtkWidget *button, SearchGtkFinder *finder)
{
  Hint *self = g_object_get_data (G_OBJECT (button), "hint");
  gboolean is_wanted = search_gtk_finder_is_showing (finder) && finder->message == NULL &&
                       search_gtk_finder_get_count (finder) == 0;

  if (is_wanted && search_gtk_inquiry_is_current (&self->inquiry, finder))
    return;

  withdraw (self);
  gtk_widget_set_visible (button, FALSE);
  if (!is_wanted)
    return;

  search_gtk_inquiry_begin (&self->inquiry, finder);
  search_hint_find_async (self->inquiry.query, self->inquiry.text, &self->inquiry.scope, NULL,
                          self->inquiry.cancellable, on_found, self);
}

/* Switches on what the hint names, if there is one. */
void
search_gtk_hint_take (GtkWidget *button)
{
  Hint *self = g_object_get_data (G_OBJECT (button), "hint");
  g_autoptr (SearchQuery) loosened = g_steal_pointer (&self->loosened);

  if (loosened != NULL)
    search_gtk_options_loosen_to (self->options, loosened);
}

static void
hint_free (gpointer data)
{
  Hint *self = data;

  withdraw (self);
  g_object_unref (self->options);
  g_object_unref (self->entry);
  g_free (self);
}

GtkWidget *
search_gtk_hint_new (SearchGtkFinder *finder, SearchGtkOptions *options, GtkEditable *entry)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, NULL);
  Hint *self = g_new0 (Hint, 1);

  self->options = g_object_ref (options);
  self->entry = g_object_ref (entry);
  self->button = g_object_new (GTK_TYPE_BUTTON, "child", label, "visible", FALSE, "focus-on-click",
                               FALSE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_widget_add_css_class (self->button, "hint");
  g_object_set_data_full (G_OBJECT (self->button), "hint", self, hint_free);
  g_signal_connect (self->button, "clicked", G_CALLBACK (search_gtk_hint_take), NULL);
  gui_connect (finder, "changed", update, self->button);
  return self->button;
}
