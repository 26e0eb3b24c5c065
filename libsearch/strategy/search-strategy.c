#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-enum-types.h"
#include "libsearch/search-error.h"
#include "libsearch/text/search-location-private.h"
#include "search-loader-private.h"
#include "search-strategy-private.h"

/**
 * SearchStrategy:
 *
 * One search algorithm, loaded from a plugin. It never changes, so any thread may use it.
 */
struct _SearchStrategy
{
  GObject parent_instance;

  SearchPlugin plugin;
  char *path;
  GPtrArray *setting_keys;
};

G_DEFINE_FINAL_TYPE (SearchStrategy, search_strategy, G_TYPE_OBJECT)

static void
search_strategy_finalize (GObject *object)
{
  SearchStrategy *self = SEARCH_STRATEGY (object);

  g_free (self->path);
  g_ptr_array_unref (self->setting_keys);
  G_OBJECT_CLASS (search_strategy_parent_class)->finalize (object);
}

static void
search_strategy_class_init (SearchStrategyClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_strategy_finalize;
}

static void
search_strategy_init (SearchStrategy *self)
{
  self->plugin.id = self->plugin.name = self->plugin.summary = "";
  self->setting_keys = g_ptr_array_new ();
  g_ptr_array_add (self->setting_keys, NULL);
}

SearchStrategy *
search_strategy_new_for_plugin (const SearchPlugin *plugin, const char *path, GError **error)
{
  g_autoptr (SearchStrategy) self = g_object_new (SEARCH_TYPE_STRATEGY, NULL);

  if (!search_loader_read (plugin, &self->plugin, error))
    return NULL;

  self->path = g_strdup (path);
  for (const SearchPluginSetting *setting = plugin->settings; setting && setting->key; setting++)
    g_ptr_array_insert (self->setting_keys, (int) self->setting_keys->len - 1,
                        (gpointer) setting->key);
  return g_steal_pointer (&self);
}

/**
 * search_strategy_new_for_path: (constructor)
 * @path: (type filename): a plugin's file
 * @error: where to say why the file was refused; the message names it
 *
 * Loads one plugin, outside any registry. Its code runs with the user's rights, and once accepted
 * it stays loaded for the life of the process.
 *
 * Returns: (transfer full): the strategy, or `NULL`
 */
SearchStrategy *
search_strategy_new_for_path (const char *path, GError **error)
{
  g_autofree char *absolute_path = NULL;
  const SearchPlugin *descriptor = NULL;
  SearchStrategy *self = NULL;
  GModule *module;

  g_return_val_if_fail (path != NULL, NULL);

  /* The dynamic loader would look for a bare name in the system's folders. */
  absolute_path = search_resolve_path (path, NULL, NULL);
  if (absolute_path == NULL)
    absolute_path = g_strdup (path);
  module = search_loader_open (absolute_path, &descriptor, error);
  if (module != NULL)
    self = search_strategy_new_for_plugin (descriptor, absolute_path, error);

  if (self == NULL)
    {
      g_autofree char *name = g_filename_display_name (path);

      g_clear_pointer (&module, g_module_close);
      g_prefix_error (error, "%s: ", name);
      return NULL;
    }
  g_module_make_resident (module);
  return self;
}

/* The catalogue's entry for the empty string is its header. */
static const char *
translate (const char *text)
{
  return text[0] == '\0' ? text : g_dgettext (GETTEXT_PACKAGE, text);
}

/**
 * search_strategy_get_id:
 * @self: a strategy
 *
 * Gets the word by which a query asks for the strategy, such as `boyer-moore`.
 *
 * Returns: (transfer none): the id
 */
const char *
search_strategy_get_id (SearchStrategy *self)
{
  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), NULL);

  return self->plugin.id;
}

/**
 * search_strategy_get_name:
 * @self: a strategy
 *
 * Gets the name to show to people.
 *
 * Returns: (transfer none): the name
 */
const char *
search_strategy_get_name (SearchStrategy *self)
{
  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), NULL);

  return translate (self->plugin.name);
}

/**
 * search_strategy_get_summary:
 * @self: a strategy
 *
 * Gets one line on how the strategy works.
 *
 * Returns: (transfer none): the summary
 */
const char *
search_strategy_get_summary (SearchStrategy *self)
{
  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), NULL);

  return translate (self->plugin.summary);
}

/**
 * search_strategy_get_path:
 * @self: a strategy
 *
 * Gets the file that the strategy was loaded from.
 *
 * Returns: (transfer none) (type filename): an absolute path
 */
const char *
search_strategy_get_path (SearchStrategy *self)
{
  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), NULL);

  return self->path;
}

/**
 * search_strategy_get_capabilities:
 * @self: a strategy
 *
 * Gets what the strategy can do beyond finding one byte pattern.
 *
 * Returns: the capabilities
 */
SearchCapabilities
search_strategy_get_capabilities (SearchStrategy *self)
{
  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), SEARCH_CAPABILITY_NONE);

  return self->plugin.capabilities;
}

/**
 * search_strategy_dup_capability_names:
 * @self: a strategy
 *
 * Gets the capabilities as untranslated words, such as `many-patterns`.
 *
 * Returns: (transfer full): the names; may be empty
 */
GStrv
search_strategy_dup_capability_names (SearchStrategy *self)
{
  g_autoptr (GFlagsClass) flags = g_type_class_ref (SEARCH_TYPE_CAPABILITIES);
  g_autoptr (GStrvBuilder) names = g_strv_builder_new ();

  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), NULL);

  for (guint i = 0; i < flags->n_values; i++)
    if (self->plugin.capabilities & flags->values[i].value)
      g_strv_builder_add (names, flags->values[i].value_nick);
  return g_strv_builder_end (names);
}

/**
 * search_strategy_get_setting_keys:
 * @self: a strategy
 *
 * Lists the keys that [method@Search.Query.add_setting] takes for this strategy.
 *
 * Returns: (transfer none) (array zero-terminated=1): the keys; may be empty
 */
const char *const *
search_strategy_get_setting_keys (SearchStrategy *self)
{
  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), NULL);

  return (const char *const *) self->setting_keys->pdata;
}

static const SearchPluginSetting *
find_setting (SearchStrategy *self, const char *key)
{
  guint index;

  g_return_val_if_fail (SEARCH_IS_STRATEGY (self), NULL);
  g_return_val_if_fail (key != NULL, NULL);

  for (index = 0; self->setting_keys->pdata[index] != NULL; index++)
    if (g_str_equal (self->setting_keys->pdata[index], key))
      return &self->plugin.settings[index];
  return NULL;
}

/**
 * search_strategy_get_setting_summary:
 * @self: a strategy
 * @key: a setting's key
 *
 * Gets one line on what a setting does.
 *
 * Returns: (transfer none) (nullable): the summary, or `NULL` if there is no such setting
 */
const char *
search_strategy_get_setting_summary (SearchStrategy *self, const char *key)
{
  const SearchPluginSetting *setting = find_setting (self, key);

  return setting != NULL ? translate (setting->summary) : NULL;
}

/**
 * search_strategy_get_setting_default:
 * @self: a strategy
 * @key: a setting's key
 *
 * Gets the value that a setting has unless a query gives another.
 *
 * Returns: (transfer none) (nullable): the value, or `NULL` if there is no such setting
 */
const char *
search_strategy_get_setting_default (SearchStrategy *self, const char *key)
{
  const SearchPluginSetting *setting = find_setting (self, key);

  return setting != NULL ? setting->default_value : NULL;
}

/**
 * search_strategy_dup_setting_choices:
 * @self: a strategy
 * @key: a setting's key
 *
 * Lists the values that a setting may take.
 *
 * Returns: (transfer full) (nullable): the values, or `NULL` if the setting has no fixed list
 */
GStrv
search_strategy_dup_setting_choices (SearchStrategy *self, const char *key)
{
  const SearchPluginSetting *setting = find_setting (self, key);

  if (setting == NULL || setting->choices == NULL)
    return NULL;
  return g_strsplit (setting->choices, "|", -1);
}

const SearchPlugin *
search_strategy_get_plugin (SearchStrategy *self)
{
  return &self->plugin;
}

static void
set_unknown_key_error (SearchStrategy *self, const char *key, GError **error)
{
  g_autofree char *keys = g_strjoinv (", ", (GStrv) self->setting_keys->pdata);

  if (keys[0] == '\0')
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_SETTING,
                 _ ("Strategy “%s” has no setting “%s”, nor any other"), self->plugin.id, key);
  else
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_SETTING,
                 _ ("Strategy “%s” has no setting “%s”; it has: %s"), self->plugin.id, key, keys);
}

static gboolean
apply_setting (SearchStrategy *self, const char *given, GStrv values, GError **error)
{
  g_autofree char *assignment = g_utf8_make_valid (given, -1);
  g_auto (GStrv) parts = g_strsplit (assignment, "=", 2);
  g_auto (GStrv) choices = NULL;
  const SearchPluginSetting *setting;

  if (g_strv_length (parts) != 2)
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_SETTING,
                   _ ("A setting is written KEY=VALUE, not “%s”"), assignment);
      return FALSE;
    }
  setting = find_setting (self, parts[0]);
  if (setting == NULL)
    {
      set_unknown_key_error (self, parts[0], error);
      return FALSE;
    }
  choices = search_strategy_dup_setting_choices (self, parts[0]);
  if (choices != NULL && !g_strv_contains ((const char *const *) choices, parts[1]))
    {
      g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_BAD_SETTING,
                   _ ("Setting “%s” of strategy “%s” takes %s, not “%s”"), setting->key,
                   self->plugin.id, setting->choices, parts[1]);
      return FALSE;
    }
  g_free (values[setting - self->plugin.settings]);
  values[setting - self->plugin.settings] = g_strdup (parts[1]);
  return TRUE;
}

GStrv
search_strategy_resolve_settings (SearchStrategy *self, const char *const *given, GError **error)
{
  g_auto (GStrv) values = g_new0 (char *, self->setting_keys->len);

  for (guint i = 0; i + 1 < self->setting_keys->len; i++)
    values[i] = g_strdup (self->plugin.settings[i].default_value);
  for (; given != NULL && *given != NULL; given++)
    if (!apply_setting (self, *given, values, error))
      return NULL;
  return g_steal_pointer (&values);
}

void
search_strategy_propagate_error (SearchStrategy *self, GError **error, GError *plugin_error)
{
  g_autofree char *reason = NULL;
  SearchError code = SEARCH_ERROR_BAD_PLUGIN;

  if (plugin_error == NULL)
    {
      g_set_error (error, SEARCH_ERROR, code, _ ("Strategy “%s” failed without saying why"),
                   self->plugin.id);
      return;
    }
  if (g_error_matches (plugin_error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_PATTERN))
    code = SEARCH_ERROR_BAD_PATTERN;
  else if (g_error_matches (plugin_error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_BAD_SETTING))
    code = SEARCH_ERROR_BAD_SETTING;
  else if (g_error_matches (plugin_error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT))
    code = SEARCH_ERROR_LIMIT;

  reason = g_utf8_make_valid (plugin_error->message, -1);
  g_set_error (error, SEARCH_ERROR, code, _ ("Strategy “%s”: %s"), self->plugin.id, reason);
  g_error_free (plugin_error);
}
