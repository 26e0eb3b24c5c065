#include "config.h"

#include "search-gtk-options-private.h"

#include <glib/gi18n-lib.h>

/**
 * SearchGtkOptions:
 *
 * The choices that a find bar offers, as properties. Several bars may share one.
 *
 * They never conflict: a regular expression cannot ignore accents, ignore spacing or allow typos, so
 * whichever is switched on last switches the others off. A strategy with a syntax of its own does the
 * same with regular expressions, typos, spacing and several terms.
 */
G_DEFINE_FINAL_TYPE (SearchGtkOptions, search_gtk_options, G_TYPE_OBJECT)

const SearchGtkSwitchInfo search_gtk_switch_infos[] = {
  [SEARCH_GTK_MATCH_CASE] = { "match-case", N_ ("Match Case"), "<Alt>c" },
  [SEARCH_GTK_WHOLE_WORD] = { "whole-word", N_ ("Whole Words"), "<Alt>w" },
  [SEARCH_GTK_REGEX] = { "regex", N_ ("Regular Expression"), "<Alt>r" },
  [SEARCH_GTK_IGNORE_ACCENTS] = { "ignore-accents", N_ ("Ignore Accents"), "<Alt>a" },
  [SEARCH_GTK_LOOSE] = { "loose", N_ ("Ignore Spacing and Typography"), "<Alt>y" },
  [SEARCH_GTK_ALLOW_TYPOS] = { "allow-typos", N_ ("Allow Typos"), "<Alt>t" },
  [SEARCH_GTK_SEVERAL_TERMS] = { "several-terms", N_ ("Several Terms"), "<Alt>m" },
  [SEARCH_GTK_PRESERVE_CASE] = { "preserve-case", N_ ("Preserve Case"), "<Alt>p" },
};

#define NOT_WITH_REGEX                                                                             \
  (1 << SEARCH_GTK_IGNORE_ACCENTS | 1 << SEARCH_GTK_LOOSE | 1 << SEARCH_GTK_ALLOW_TYPOS)
#define NOT_WITH_MODE                                                                              \
  (1 << SEARCH_GTK_REGEX | 1 << SEARCH_GTK_LOOSE | 1 << SEARCH_GTK_ALLOW_TYPOS |                   \
   1 << SEARCH_GTK_SEVERAL_TERMS)

/* A switch's property is numbered one more than the switch. */
#define PROP_STRATEGY (SEARCH_GTK_N_SWITCHES + 1)

/* A mode is a strategy with a syntax of its own. */
gboolean
search_gtk_is_mode (SearchStrategy *strategy)
{
  return (search_strategy_get_capabilities (strategy) & SEARCH_CAPABILITY_OWN_SYNTAX) != 0;
}

SearchStrategy *
search_gtk_options_get_mode (SearchGtkOptions *self)
{
  SearchStrategy *strategy =
      g_str_equal (self->strategy, "auto")
          ? NULL
          : search_registry_lookup (search_registry_get_default (), self->strategy, NULL);

  return strategy != NULL && search_gtk_is_mode (strategy) ? strategy : NULL;
}

static void
switch_off (SearchGtkOptions *self, guint switches)
{
  for (guint i = 0; i < SEARCH_GTK_N_SWITCHES; i++)
    if (switches & 1 << i)
      search_gtk_options_switch (self, i, FALSE);
}

static void
set_strategy (SearchGtkOptions *self, const char *id)
{
  if (g_strcmp0 (self->strategy, id) == 0)
    return;

  g_free (self->strategy);
  self->strategy = g_strdup (id != NULL ? id : "auto");
  g_object_freeze_notify (G_OBJECT (self));
  if (search_gtk_options_get_mode (self) != NULL)
    switch_off (self, NOT_WITH_MODE);
  g_object_notify (G_OBJECT (self), "strategy");
  g_object_thaw_notify (G_OBJECT (self));
}

/* Nobody is told until all is settled, so no conflict is ever seen. */
void
search_gtk_options_switch (SearchGtkOptions *self, SearchGtkSwitch which, gboolean on)
{
  if (self->is_on[which] == on)
    return;

  self->is_on[which] = on;
  g_object_freeze_notify (G_OBJECT (self));
  if (on && which == SEARCH_GTK_REGEX)
    switch_off (self, NOT_WITH_REGEX);
  if (on && (NOT_WITH_REGEX & 1 << which))
    search_gtk_options_switch (self, SEARCH_GTK_REGEX, FALSE);
  if (on && (NOT_WITH_MODE & 1 << which) && search_gtk_options_get_mode (self) != NULL)
    set_strategy (self, "auto");
  g_object_notify (G_OBJECT (self), search_gtk_switch_infos[which].name);
  g_object_thaw_notify (G_OBJECT (self));
}

/**
 * search_gtk_options_new:
 *
 * Makes options with every switch off, and the automatic strategy.
 *
 * Returns: (transfer full): the options
 */
SearchGtkOptions *
search_gtk_options_new (void)
{
  return g_object_new (SEARCH_GTK_TYPE_OPTIONS, NULL);
}

static const char *
name_property (guint index)
{
  return index < SEARCH_GTK_N_SWITCHES ? search_gtk_switch_infos[index].name : "strategy";
}

/**
 * search_gtk_options_bind:
 * @self: options
 * @settings: a program's settings
 *
 * Keeps each option in the key of the same name, where @settings has one.
 */
void
search_gtk_options_bind (SearchGtkOptions *self, GSettings *settings)
{
  g_autoptr (GSettingsSchema) schema = NULL;

  g_return_if_fail (SEARCH_GTK_IS_OPTIONS (self));
  g_return_if_fail (G_IS_SETTINGS (settings));

  g_object_get (settings, "settings-schema", &schema, NULL);
  for (guint i = 0; i < PROP_STRATEGY; i++)
    if (g_settings_schema_has_key (schema, name_property (i)))
      g_settings_bind (settings, name_property (i), self, name_property (i),
                       G_SETTINGS_BIND_NO_SENSITIVITY);
}

/* One for each property, with its name. */
GSimpleActionGroup *
search_gtk_options_create_actions (SearchGtkOptions *self)
{
  GSimpleActionGroup *actions = g_simple_action_group_new ();

  for (guint i = 0; i < PROP_STRATEGY; i++)
    {
      g_autoptr (GPropertyAction) action =
          g_property_action_new (name_property (i), self, name_property (i));

      g_action_map_add_action (G_ACTION_MAP (actions), G_ACTION (action));
    }
  return actions;
}

static gboolean
toggle (GtkWidget *widget, GVariant *which, gpointer user_data)
{
  SearchGtkOptions *self = user_data;

  search_gtk_options_switch (self, g_variant_get_uint32 (which),
                             !self->is_on[g_variant_get_uint32 (which)]);
  return TRUE;
}

/**
 * search_gtk_options_create_keys:
 * @self: options
 *
 * Makes the keys that switch the options, such as Alt+C for Match Case. A [class@SearchGtk.Bar] has
 * them already; add them to a search panel of your own.
 *
 * Returns: (transfer full): a controller to add to a widget
 */
GtkEventController *
search_gtk_options_create_keys (SearchGtkOptions *self)
{
  GtkEventController *keys;

  g_return_val_if_fail (SEARCH_GTK_IS_OPTIONS (self), NULL);

  keys = gtk_shortcut_controller_new ();
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  for (guint i = 0; i < SEARCH_GTK_N_SWITCHES; i++)
    gtk_shortcut_controller_add_shortcut (
        GTK_SHORTCUT_CONTROLLER (keys),
        gtk_shortcut_new_with_arguments (
            gtk_shortcut_trigger_parse_string (search_gtk_switch_infos[i].key),
            gtk_callback_action_new (toggle, g_object_ref (self), g_object_unref), "u", i));
  return keys;
}

static void
search_gtk_options_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_STRATEGY)
    g_value_set_string (value, SEARCH_GTK_OPTIONS (object)->strategy);
  else
    g_value_set_boolean (value, SEARCH_GTK_OPTIONS (object)->is_on[id - 1]);
}

static void
search_gtk_options_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id == PROP_STRATEGY)
    set_strategy (SEARCH_GTK_OPTIONS (object), g_value_get_string (value));
  else
    search_gtk_options_switch (SEARCH_GTK_OPTIONS (object), id - 1, g_value_get_boolean (value));
}

static void
search_gtk_options_finalize (GObject *object)
{
  g_free (SEARCH_GTK_OPTIONS (object)->strategy);

  G_OBJECT_CLASS (search_gtk_options_parent_class)->finalize (object);
}

/**
 * SearchGtkOptions:match-case:
 *
 * Whether capitals differ from small letters.
 */

/**
 * SearchGtkOptions:whole-word:
 *
 * Whether a match must be a whole word.
 */

/**
 * SearchGtkOptions:regex:
 *
 * Whether the text is a regular expression, and the replacement a template.
 */

/**
 * SearchGtkOptions:ignore-accents:
 *
 * Whether `coracao` finds `coração`.
 */

/**
 * SearchGtkOptions:loose:
 *
 * Whether a space finds a line break, and a plain quote a curly one.
 */

/**
 * SearchGtkOptions:allow-typos:
 *
 * Whether a term of 3 to 7 characters may be one edit away, and a longer one two.
 */

/**
 * SearchGtkOptions:several-terms:
 *
 * Whether spaces part the text into terms, except between double quotes.
 */

/**
 * SearchGtkOptions:preserve-case:
 *
 * Whether a replacement takes the case of its match.
 */

/**
 * SearchGtkOptions:strategy:
 *
 * The id of the strategy to use, or `auto`.
 */
static void
search_gtk_options_class_init (SearchGtkOptionsClass *klass)
{
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->finalize = search_gtk_options_finalize;
  object_class->get_property = search_gtk_options_get_property;
  object_class->set_property = search_gtk_options_set_property;

  for (guint i = 0; i < SEARCH_GTK_N_SWITCHES; i++)
    g_object_class_install_property (
        object_class, i + 1, g_param_spec_boolean (name_property (i), NULL, NULL, FALSE, flags));
  g_object_class_install_property (object_class, PROP_STRATEGY,
                                   g_param_spec_string ("strategy", NULL, NULL, "auto", flags));
}

static void
search_gtk_options_init (SearchGtkOptions *self)
{
  self->strategy = g_strdup ("auto");
}
