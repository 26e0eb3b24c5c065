/* The “3 of 342”, for the eye and for a screen reader. */

#include "config.h"

#include "search-gtk-readouts-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/find/search-gtk-finder-private.h"
#include "libsearch-gtk/search-gtk-format.h"
#include "signals.h"

/* A quicker search leaves the count blank for that moment, rather than flash a word. */
#define PATIENCE_MS 150

/* A count is spoken once typing pauses for this long. */
#define PAUSE_MS 400

typedef struct
{
  GtkLabel *label;
  GtkWidget *entry;
  guint timeout;
} Count;

/* Before GTK could announce, a reader spoke the new description of the widget with the focus. */
void
search_gtk_say (GtkWidget *widget, const char *message)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  message, -1);
#if GTK_CHECK_VERSION(4, 14, 0)
  {
    g_autoptr (GObject) context =
        G_OBJECT (gtk_accessible_get_at_context (GTK_ACCESSIBLE (widget)));

    /* The context that stands in when there is no accessibility bus crashes on an announcement. */
    if (context != NULL && !g_str_equal (G_OBJECT_TYPE_NAME (context), "GtkTestATContext") &&
        gtk_widget_get_mapped (widget))
      gtk_accessible_announce (GTK_ACCESSIBLE (widget), message,
                               GTK_ACCESSIBLE_ANNOUNCEMENT_PRIORITY_MEDIUM);
  }
#endif
}

/* Returns NULL if the answer is still to come. */
static char *
describe (SearchGtkFinder *finder)
{
  gint64 count = search_gtk_finder_get_count (finder);
  g_autofree char *total = NULL;
  g_autofree char *place = NULL;

  if (!search_gtk_finder_is_showing (finder) ||
      search_context_get_error (finder->context) != NULL || finder->rewrite != NULL)
    return g_strdup ("");
  if (count == SEARCH_COUNT_UNKNOWN)
    return NULL;
  if (count == 0)
    return g_strdup (_ ("No matches"));

  total = search_gtk_format_count (count);
  if (finder->announced.position <= 0)
    return g_strdup_printf (g_dngettext (GETTEXT_PACKAGE, "%s match", "%s matches", count), total);

  place = search_gtk_format_count (finder->announced.position);
  /* Translators: which match is the current one, as in “3 of 342” */
  return g_strdup_printf (_ ("%s of %s"), place, total);
}

static gboolean
on_timeout (gpointer user_data)
{
  Count *self = user_data;

  self->timeout = 0;
  if (*gtk_label_get_text (self->label) == '\0')
    gtk_label_set_text (self->label, _ ("Searching…"));
  else
    search_gtk_say (self->entry, gtk_label_get_text (self->label));
  return G_SOURCE_REMOVE;
}

static void
update (GtkLabel *label, SearchGtkFinder *finder)
{
  Count *self = g_object_get_data (G_OBJECT (label), "count");
  g_autofree char *count = describe (finder);
  const char *shown = gtk_label_get_text (label);

  if (count == NULL
          ? g_str_equal (shown, _ ("Searching…")) || (*shown == '\0' && self->timeout != 0)
          : *count != '\0' && g_str_equal (shown, count))
    return;

  g_clear_handle_id (&self->timeout, g_source_remove);
  gtk_label_set_text (label, count);
  if (count == NULL || *count != '\0')
    self->timeout = g_timeout_add (count == NULL ? PATIENCE_MS : PAUSE_MS, on_timeout, self);
}

static void
count_free (gpointer data)
{
  g_clear_handle_id (&((Count *) data)->timeout, g_source_remove);
  g_object_unref (((Count *) data)->entry);
  g_free (data);
}

/* The count is spoken as news of @entry. */
GtkWidget *
search_gtk_count_new (SearchGtkFinder *finder, GtkWidget *entry)
{
  Count *self = g_new0 (Count, 1);

  self->entry = g_object_ref (entry);
  self->label = g_object_new (GTK_TYPE_LABEL, "accessible-role", GTK_ACCESSIBLE_ROLE_STATUS,
                              "xalign", 0.0, "width-chars", 10, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->label), "count");
  g_object_set_data_full (G_OBJECT (self->label), "count", self, count_free);
  gui_connect (finder, "changed", update, self->label);
  return GTK_WIDGET (self->label);
}
