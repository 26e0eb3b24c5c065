#include "config.h"

#include "find/editor-search-status.h"

#include <glib/gi18n.h>

#include "editor-environment.h"
#include "editor-format.h"

/* A quicker search leaves the count blank for that moment, rather than flash a word. */
#define PATIENCE_MS 150

struct _EditorSearchStatus
{
  AdwBin parent_instance;

  GtkLabel *count;
  GtkLabel *message;
  guint patience;
};

G_DEFINE_FINAL_TYPE (EditorSearchStatus, editor_search_status, ADW_TYPE_BIN)

/* Options are remembered between runs, so those in force are always in sight. */
static char *
list_options (EditorSearch *search)
{
  const char *options[][2] = {
    { "match-case", _ ("Match Case") },       { "ignore-accents", _ ("Ignore Accents") },
    { "whole-word", _ ("Whole Words") },      { "regex", _ ("Regular Expression") },
    { "allow-typos", _ ("Allow Typos") },     { "several-terms", _ ("Several Terms") },
    { "preserve-case", _ ("Preserve Case") },
  };
  const char *names[G_N_ELEMENTS (options) + 2] = { NULL };
  gsize n_names = 0;

  if (search_context_get_scope (editor_search_get_context (search)) != NULL)
    names[n_names++] = _ ("In Selection");
  for (gsize i = 0; i < G_N_ELEMENTS (options); i++)
    if (g_settings_get_boolean (editor_get_settings (), options[i][0]))
      names[n_names++] = options[i][1];
  return g_strjoinv (" · ", (char **) names);
}

/* Returns NULL if the answer is still to come. */
static char *
describe_count (EditorSearch *search)
{
  SearchContext *context = editor_search_get_context (search);
  SearchRange selection = editor_buffer_get_selection (editor_search_get_buffer (search));
  gint64 count = search_context_get_count (context);
  g_autofree char *total = NULL;
  g_autofree char *place = NULL;
  guint64 index;

  if (!editor_search_is_showing (search) || search_context_get_error (context) != NULL)
    return g_strdup ("");
  if (count == SEARCH_COUNT_UNKNOWN)
    return NULL;
  if (count == 0)
    return g_strdup (_ ("No matches"));

  total = editor_format_count (count);
  if (search_context_find_index (context, &selection, &index) != SEARCH_ANSWER_FOUND)
    return g_strdup_printf (ngettext ("%s match", "%s matches", count), total);

  place = editor_format_count (index + 1);
  /* Translators: which match is the current one, as in “3 of 342” */
  return g_strdup_printf (_ ("%s of %s"), place, total);
}

static gboolean
show_searching (gpointer user_data)
{
  EditorSearchStatus *self = user_data;

  self->patience = 0;
  gtk_label_set_text (self->count, _ ("Searching…"));
  gtk_widget_show (GTK_WIDGET (self->count));
  return G_SOURCE_REMOVE;
}

static void
update_count (EditorSearchStatus *self, EditorSearch *search)
{
  g_autofree char *count = describe_count (search);

  if (count != NULL)
    {
      g_clear_handle_id (&self->patience, g_source_remove);
      gtk_label_set_text (self->count, count);
      gtk_widget_set_visible (GTK_WIDGET (self->count), *count != '\0');
    }
  else if (self->patience == 0 && !g_str_equal (gtk_label_get_text (self->count), _ ("Searching…")))
    {
      gtk_label_set_text (self->count, "");
      self->patience = g_timeout_add (PATIENCE_MS, show_searching, self);
    }
}

void
editor_search_status_update (EditorSearchStatus *self, EditorSearch *search)
{
  gboolean is_error;
  const char *message = editor_search_get_message (search, &is_error);
  g_autofree char *text = message != NULL ? g_utf8_make_valid (message, -1) : list_options (search);
  const char *styles[] = { message == NULL ? "dim-label" : is_error ? "error" : "accent", NULL };

  update_count (self, search);
  gtk_label_set_text (self->message, text);
  gtk_label_set_lines (self->message, is_error ? 5 : 2);
  gtk_widget_set_css_classes (GTK_WIDGET (self->message), styles);
}

static void
editor_search_status_dispose (GObject *object)
{
  g_clear_handle_id (&EDITOR_SEARCH_STATUS (object)->patience, g_source_remove);

  G_OBJECT_CLASS (editor_search_status_parent_class)->dispose (object);
}

static void
editor_search_status_class_init (EditorSearchStatusClass *klass)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (klass);

  G_OBJECT_CLASS (klass)->dispose = editor_search_status_dispose;

  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_STATUS);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               EDITOR_RESOURCE ("find/editor-search-status.ui"));
  gtk_widget_class_bind_template_child (widget_class, EditorSearchStatus, count);
  gtk_widget_class_bind_template_child (widget_class, EditorSearchStatus, message);
}

static void
editor_search_status_init (EditorSearchStatus *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
