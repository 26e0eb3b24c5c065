/* What the user can ask of a bar, by key, by button or through the program's own menu. */

#include "config.h"

#include "search-gtk-bar-private.h"

#include "actions.h"
#include "search-gtk-readouts-private.h"

/* A longer selection is something to search in, not for. */
#define MAX_SELECTION_AS_QUERY 4096

void
search_gtk_bar_apply_query (SearchGtkBar *self)
{
  g_autoptr (SearchQuery) query =
      search_gtk_options_create_query (self->options, gtk_editable_get_text (self->search_entry));

  search_gtk_finder_set_query (self->finder, query);
}

/* A query is worth recalling once it has been used, rather than at each letter. */
void
search_gtk_bar_remember (SearchGtkBar *self)
{
  search_gtk_history_add (self->queries.list, gtk_editable_get_text (self->search_entry));
  self->queries.depth = 0;
}

static void
take_selection (SearchGtkBar *self)
{
  SearchRange selection = search_gtk_finder_get_selection (self->finder);
  g_autofree char *literal = NULL;
  g_autofree char *text = NULL;

  if (selection.start == selection.end ||
      selection.end - selection.start > MAX_SELECTION_AS_QUERY || self->finder->made_selection)
    return;

  literal = search_gtk_mirror_dup_text (self->finder->mirror, &selection);
  text = search_gtk_options_quote (self->options, literal);
  self->is_taking_selection = TRUE;
  gtk_editable_set_text (self->search_entry, text);
  self->is_taking_selection = FALSE;
}

static void
begin (SearchGtkBar *self, gboolean replacing)
{
  take_selection (self);
  gtk_toggle_button_set_active (self->replace_toggle, replacing);
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (self->search_entry));
  gtk_editable_select_region (self->search_entry, 0, -1);
}

/**
 * search_gtk_bar_find:
 * @self: a bar
 * @text: what to put in the entry
 *
 * Opens the bar with the focus in its entry, and searches as if @text had been typed.
 */
void
search_gtk_bar_find (SearchGtkBar *self, const char *text)
{
  g_autofree char *valid = NULL;

  g_return_if_fail (SEARCH_GTK_IS_BAR (self));
  g_return_if_fail (text != NULL);

  valid = g_utf8_make_valid (text, -1);
  begin (self, FALSE);
  gtk_editable_set_text (self->search_entry, valid);
  gtk_editable_set_position (self->search_entry, -1);
  search_gtk_finder_select_first (self->finder);
}

/**
 * search_gtk_bar_resume:
 * @self: a bar
 *
 * Opens the bar on its last search, and leaves the focus alone. If it has none, asks for one.
 *
 * Returns: whether there is a query
 */
gboolean
search_gtk_bar_resume (SearchGtkBar *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_BAR (self), FALSE);

  if (*gtk_editable_get_text (self->search_entry) == '\0')
    begin (self, gtk_toggle_button_get_active (self->replace_toggle));
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  search_gtk_bar_remember (self);
  return self->finder->query != NULL;
}

static void
find_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  begin (self, FALSE);
}

static void
find_and_replace_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  begin (self, TRUE);
}

static void
next_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (search_gtk_bar_resume (self))
    search_gtk_finder_select_next (SEARCH_GTK_BAR (self)->finder);
}

static void
previous_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (search_gtk_bar_resume (self))
    search_gtk_finder_select_previous (SEARCH_GTK_BAR (self)->finder);
}

static void
find_all_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (search_gtk_bar_resume (self))
    search_gtk_results_open (SEARCH_GTK_BAR (self)->results);
}

static void
replace_with (SearchGtkBar *self,
              void (*replace) (SearchGtkFinder *, const char *, SearchReplaceFlags))
{
  const char *replacement = gtk_editable_get_text (self->replace_entry);

  search_gtk_bar_remember (self);
  search_gtk_history_add (self->replacements.list, replacement);
  self->replacements.depth = 0;
  self->replaced_last = TRUE;
  replace (self->finder, replacement, search_gtk_options_get_replace_flags (self->options));
}

static void
replace_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  replace_with (self, search_gtk_finder_replace);
}

static void
replace_all_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  replace_with (self, search_gtk_finder_replace_all_carefully);
}

/* While a question waits, this is its “no”. */
static void
close_action (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  SearchGtkBar *self = user_data;

  if (search_gtk_finder_get_question (self->finder) != NULL)
    {
      search_gtk_finder_answer (self->finder, FALSE);
      return;
    }
  if (self->finder->view != NULL)
    gtk_widget_grab_focus (GTK_WIDGET (self->finder->view));
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}

static void
strategy_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  if (gtk_widget_get_mapped (self))
    search_gtk_picker_open (SEARCH_GTK_BAR (self)->picker);
}

static void
take_hint_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  search_gtk_hint_take (SEARCH_GTK_BAR (self)->hint);
}

static void
change_in_selection (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  SearchGtkBar *self = user_data;
  SearchRange chosen = search_gtk_finder_get_chosen (self->finder);

  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
  gtk_widget_grab_focus (GTK_WIDGET (self->search_entry));
  search_gtk_finder_set_scope_range (self->finder, g_variant_get_boolean (state) ? &chosen : NULL);
  search_gtk_finder_select_first (self->finder);
  gtk_editable_select_region (self->search_entry, 0, -1);
}

static void
change_keep_history (GSimpleAction *action, GVariant *state, gpointer self)
{
  if (g_variant_get_boolean (state) != search_gtk_history_is_kept ())
    search_gtk_history_start_afresh (g_variant_get_boolean (state));
  g_simple_action_set_state (action, state);
}

static void
clear_history_action (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  search_gtk_history_start_afresh (search_gtk_history_is_kept ());
}

void
search_gtk_bar_add_actions (SearchGtkBar *self)
{
  static const GActionEntry entries[] = {
    { "find", find_action },
    { "find-and-replace", find_and_replace_action },
    { "next", next_action },
    { "previous", previous_action },
    { "find-all", find_all_action },
    { "replace", replace_action },
    { "replace-all", replace_all_action },
    { "close", close_action },
    { "strategy", strategy_action },
    { "take-hint", take_hint_action },
    { "in-selection", NULL, NULL, "false", change_in_selection },
    { "keep-history", NULL, NULL, "true", change_keep_history },
    { "clear-history", clear_history_action },
  };

  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries),
                                   self);
  gui_offer_actions (self, "search", self->actions);
}
