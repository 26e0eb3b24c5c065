/* The line under the entries, and all else in the bar that follows the finder. */

#include "config.h"

#include "search-gtk-bar-private.h"

#include <glib/gi18n-lib.h>

#include "libsearch-gtk/options/search-gtk-switches-private.h"
#include "search-gtk-readouts-private.h"
#include "signals.h"

/* An error may quote a pattern of any length. */
#define MAX_MESSAGE_CHARS 300

GSimpleAction *
search_gtk_bar_get_action (SearchGtkBar *self, const char *name)
{
  return G_SIMPLE_ACTION (g_action_map_lookup_action (G_ACTION_MAP (self->actions), name));
}

static void
set_class (gpointer widget, const char *name, gboolean on)
{
  if (on)
    gtk_widget_add_css_class (widget, name);
  else
    gtk_widget_remove_css_class (widget, name);
}

static void
update_actions (SearchGtkBar *self, gboolean is_open)
{
  SearchRange chosen = search_gtk_finder_get_chosen (self->finder);
  gboolean is_scoped = is_open && search_context_get_scope (self->finder->context) != NULL;
  gboolean can_replace = is_open && self->finder->query != NULL &&
                         gtk_toggle_button_get_active (self->replace_toggle) &&
                         search_gtk_finder_is_editable (self->finder);
  GSimpleAction *in_selection = search_gtk_bar_get_action (self, "in-selection");

  g_simple_action_set_enabled (search_gtk_bar_get_action (self, "close"), is_open);
  g_simple_action_set_enabled (search_gtk_bar_get_action (self, "replace"), can_replace);
  g_simple_action_set_enabled (search_gtk_bar_get_action (self, "replace-all"), can_replace);
  g_simple_action_set_enabled (in_selection, is_scoped || chosen.start < chosen.end);
  g_simple_action_set_state (in_selection, g_variant_new_boolean (is_scoped));
  gtk_widget_set_visible (self->scope_chip, is_scoped);
}

/* With nothing else to say: why replacing is off, or how to write a mode's patterns. */
static const char *
get_advice (SearchGtkBar *self)
{
  SearchStrategy *mode = search_gtk_options_get_mode (self->options);

  if (gtk_toggle_button_get_active (self->replace_toggle) &&
      !search_gtk_mirror_get_locked (self->finder->mirror) &&
      !search_gtk_finder_is_editable (self->finder))
    return _ ("The text is read-only");
  return mode != NULL ? search_strategy_get_summary (mode) : "";
}

static void
update_message (SearchGtkBar *self)
{
  gboolean is_error;
  const char *news = search_gtk_finder_get_message (self->finder, &is_error);
  g_autofree char *valid = g_utf8_make_valid (news != NULL ? news : get_advice (self), -1);
  g_autoptr (GString) text = g_string_new (valid);

  if (g_utf8_strlen (valid, -1) > MAX_MESSAGE_CHARS)
    g_string_append (
        g_string_truncate (text, g_utf8_offset_to_pointer (valid, MAX_MESSAGE_CHARS) - valid), "…");
  if (news != NULL && !g_str_equal (text->str, gtk_label_get_text (self->message)))
    search_gtk_say (GTK_WIDGET (self->search_entry), text->str);

  gtk_label_set_text (self->message, text->str);
  gtk_widget_set_visible (GTK_WIDGET (self->message), text->len > 0);
  set_class (self->message, "error", is_error);
  set_class (self->message, "dim-label", news == NULL);

  gtk_widget_set_visible (GTK_WIDGET (self->progress), self->finder->rewrite != NULL);
  gtk_progress_bar_set_fraction (self->progress,
                                 search_gtk_mirror_get_progress (self->finder->mirror));
}

static void
update_question (SearchGtkBar *self)
{
  const char *words = search_gtk_finder_get_question (self->finder);
  g_autofree char *question = NULL;

  if ((words != NULL) == gtk_widget_get_visible (self->question_box))
    return;

  if (words == NULL && gtk_widget_get_focus_child (self->question_box) != NULL)
    gtk_entry_grab_focus_without_selecting (GTK_ENTRY (self->replace_entry));
  gtk_widget_set_visible (self->question_box, words != NULL);
  if (words == NULL)
    return;

  /* Translators: a list of words, each with its count */
  question = g_strdup_printf (_ ("Replace All would also change %s."), words);
  gtk_label_set_text (self->question, question);
  gtk_widget_grab_focus (self->go_ahead);
  search_gtk_say (self->go_ahead, question);
}

void
search_gtk_bar_update (SearchGtkBar *self)
{
  SearchContext *context = self->finder->context;
  const char *replacement = gtk_editable_get_text (self->replace_entry);
  gboolean is_open = gtk_widget_get_visible (GTK_WIDGET (self));

  /* Having replaced the last match is no failure. */
  gboolean has_failed = self->finder->query != NULL &&
                        (search_context_get_error (context) != NULL ||
                         (search_context_get_count (context) == 0 && !self->replaced_last));

  update_actions (self, is_open);
  update_question (self);
  if (!is_open)
    return;

  update_message (self);
  search_gtk_picker_update (self->picker, context);
  if (has_failed || !search_context_get_busy (context))
    set_class (self->search_entry, "error", has_failed);
  search_gtk_results_preview (
      self->results,
      gtk_toggle_button_get_active (self->replace_toggle) && *replacement != '\0' ? replacement
                                                                                  : NULL,
      search_gtk_options_get_replace_flags (self->options));
}

static void
extend_menu (GMenu *menu)
{
  g_autoptr (GMenu) scope = g_menu_new ();
  g_autoptr (GMenu) history = g_menu_new ();
  g_autoptr (GMenuItem) item = g_menu_item_new (_ ("In Selection"), "search.in-selection");

  g_menu_item_set_attribute (item, "accel", "s", "<Alt>s");
  g_menu_append_item (scope, item);
  g_menu_append (history, _ ("Remember Searches"), "search.keep-history");
  g_menu_append (history, _ ("Clear History"), "search.clear-history");
  g_menu_append_section (menu, NULL, G_MENU_MODEL (scope));
  g_menu_append_section (menu, NULL, G_MENU_MODEL (history));
}

void
search_gtk_bar_add_status (SearchGtkBar *self)
{
  GtkWidget *line = search_gtk_switches_new (self->options);

  self->scope_chip = search_gtk_chip_new (_ ("In Selection"), "search.in-selection");
  self->hint = search_gtk_hint_new (self->finder, self->options, self->search_entry);
  self->message = g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                PANGO_WRAP_WORD_CHAR, NULL);
  self->progress = g_object_new (GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_CENTER, NULL);
  self->picker = g_object_new (search_gtk_picker_get_type (), NULL);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->progress), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Progress"), -1);

  gtk_widget_insert_after (search_gtk_count_new (self->finder, GTK_WIDGET (self->search_entry)),
                           line, gtk_widget_get_first_child (line));
  gtk_widget_set_parent (self->scope_chip, line);
  gtk_widget_set_parent (search_gtk_terms_new (self->finder), line);
  gtk_widget_set_parent (self->hint, line);
  gtk_widget_set_parent (GTK_WIDGET (self->message), line);
  gtk_widget_set_parent (GTK_WIDGET (self->progress), line);
  gtk_widget_set_parent (GTK_WIDGET (self->picker), line);
  gtk_box_insert_child_after (self->controls, line, self->grid);
  extend_menu (search_gtk_switches_get_menu (SEARCH_GTK_SWITCHES (line)));

  gui_connect (self->finder, "changed", search_gtk_bar_update, self);
  gui_connect (self->replace_toggle, "toggled", search_gtk_bar_update, self);
}
