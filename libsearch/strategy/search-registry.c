#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-error.h"
#include "search-registry-private.h"

#include <stdlib.h>

/* Beside the plugins, this may list the ids of those that the planner never picks for a literal
 * pattern. Loading a plugin takes about 0.1 ms, which a short-lived program notices. */
#define ON_REQUEST_LIST "on-request"

typedef struct
{
  char *path;
  GError *error;
} Refusal;

/**
 * SearchRegistry:
 *
 * The strategies found in some folders: a `GListModel` of [class@Search.Strategy], sorted by id,
 * and an error for each file that was refused. It never changes, so any thread may use it.
 */
struct _SearchRegistry
{
  GObject parent_instance;

  GStrv folders;
  GPtrArray *strategies;
  GArray *refusals;
};

static GType
get_item_type (GListModel *model)
{
  return SEARCH_TYPE_STRATEGY;
}

static guint
get_n_items (GListModel *model)
{
  return SEARCH_REGISTRY (model)->strategies->len;
}

static gpointer
get_item (GListModel *model, guint position)
{
  GPtrArray *strategies = SEARCH_REGISTRY (model)->strategies;

  return position < strategies->len ? g_object_ref (strategies->pdata[position]) : NULL;
}

static void
list_model_init (GListModelInterface *interface)
{
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (SearchRegistry,
                               search_registry,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

static void
clear_refusal (gpointer data)
{
  Refusal *refusal = data;

  g_free (refusal->path);
  g_error_free (refusal->error);
}

static void
search_registry_finalize (GObject *object)
{
  SearchRegistry *self = SEARCH_REGISTRY (object);

  g_strfreev (self->folders);
  g_ptr_array_unref (self->strategies);
  g_array_unref (self->refusals);
  G_OBJECT_CLASS (search_registry_parent_class)->finalize (object);
}

static void
search_registry_class_init (SearchRegistryClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_registry_finalize;
}

static void
search_registry_init (SearchRegistry *self)
{
  self->folders = g_new0 (char *, 1);
  self->strategies = g_ptr_array_new_with_free_func (g_object_unref);
  self->refusals = g_array_new (FALSE, FALSE, sizeof (Refusal));
  g_array_set_clear_func (self->refusals, clear_refusal);
}

static SearchStrategy *
find_strategy (SearchRegistry *self, const char *id)
{
  for (guint i = 0; i < self->strategies->len; i++)
    if (g_str_equal (search_strategy_get_id (self->strategies->pdata[i]), id))
      return self->strategies->pdata[i];
  return NULL;
}

static void
take_refusal (SearchRegistry *self, const char *path, GError *error)
{
  Refusal refusal = { g_strdup (path), error };

  g_array_append_val (self->refusals, refusal);
}

static GError *
describe_duplicate (const char *path, SearchStrategy *first)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autofree char *first_name = g_filename_display_name (search_strategy_get_path (first));

  return g_error_new (SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN,
                      _ ("%s: The id “%s” is already taken by %s"), name,
                      search_strategy_get_id (first), first_name);
}

/* How a registry is to be loaded. */
typedef struct
{
  GHashTable *left_out;    /* Gathers the ids that are on request; NULL to load those too. */
  SearchRegistry *earlier; /* Its strategies are shared, not loaded again. May be NULL. */
} Loading;

static SearchStrategy *
load_strategy (const Loading *loading, const char *path, GError **error)
{
  GPtrArray *earlier = loading->earlier != NULL ? loading->earlier->strategies : NULL;

  for (guint i = 0; earlier != NULL && i < earlier->len; i++)
    if (g_str_equal (search_strategy_get_path (earlier->pdata[i]), path))
      return g_object_ref (earlier->pdata[i]);
  return search_strategy_new_for_path (path, error);
}

static void
load_file (SearchRegistry *self, const Loading *loading, const char *path)
{
  GError *error = NULL;
  g_autoptr (SearchStrategy) strategy = load_strategy (loading, path, &error);
  SearchStrategy *first;

  if (strategy == NULL)
    take_refusal (self, path, error);
  else if (loading->left_out != NULL &&
           g_hash_table_contains (loading->left_out, search_strategy_get_id (strategy)))
    return;
  else if ((first = find_strategy (self, search_strategy_get_id (strategy))) != NULL)
    take_refusal (self, path, describe_duplicate (path, first));
  else
    g_ptr_array_add (self->strategies, g_steal_pointer (&strategy));
}

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static int
compare_ids (gconstpointer a, gconstpointer b)
{
  return strcmp (search_strategy_get_id (*(SearchStrategy *const *) a),
                 search_strategy_get_id (*(SearchStrategy *const *) b));
}

static void
read_on_request_list (const char *folder, GHashTable *ids)
{
  g_autofree char *path = g_build_filename (folder, ON_REQUEST_LIST, NULL);
  g_autofree char *list = NULL;
  char *rest = NULL;

  if (!g_file_test (path, G_FILE_TEST_IS_REGULAR) || !g_file_get_contents (path, &list, NULL, NULL))
    return;
  for (char *id = strtok_r (list, " \n", &rest); id != NULL; id = strtok_r (NULL, " \n", &rest))
    g_hash_table_add (ids, g_strdup (id));
}

static gboolean
is_wanted (const Loading *loading, const char *file_name)
{
  g_autofree char *stem = NULL;

  if (!g_str_has_suffix (file_name, "." G_MODULE_SUFFIX))
    return FALSE;

  stem = g_strndup (file_name, strlen (file_name) - strlen ("." G_MODULE_SUFFIX));
  return loading->left_out == NULL || !g_hash_table_contains (loading->left_out, stem);
}

static void
load_folder (SearchRegistry *self, const Loading *loading, const char *folder)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GDir) directory = g_dir_open (folder, 0, &error);
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  if (directory == NULL)
    {
      take_refusal (self, folder,
                    g_error_new_literal (SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN, error->message));
      return;
    }
  if (loading->left_out != NULL)
    read_on_request_list (folder, loading->left_out);
  while ((name = g_dir_read_name (directory)) != NULL)
    if (is_wanted (loading, name))
      g_ptr_array_add (paths, g_build_filename (folder, name, NULL));

  g_ptr_array_sort (paths, compare_paths);
  for (guint i = 0; i < paths->len; i++)
    load_file (self, loading, paths->pdata[i]);
}

static SearchRegistry *
load_registry (const char *const *folders, const Loading *loading)
{
  g_autoptr (GHashTable) visited = g_hash_table_new_full (g_str_hash, g_str_equal, free, NULL);
  g_autoptr (GStrvBuilder) listed = g_strv_builder_new ();
  SearchRegistry *self = g_object_new (SEARCH_TYPE_REGISTRY, NULL);

  for (; *folders != NULL; folders++)
    {
      char *real_path;

      /* As in "$UNSET:/some/folder". It must not come to mean the working directory. */
      if (**folders == '\0')
        continue;

      real_path = realpath (*folders, NULL);
      if (real_path == NULL)
        g_strv_builder_add (listed, *folders);
      else if (g_hash_table_add (visited, real_path))
        {
          g_strv_builder_add (listed, real_path);
          load_folder (self, loading, real_path);
        }
    }
  g_strfreev (self->folders);
  self->folders = g_strv_builder_end (listed);
  g_ptr_array_sort (self->strategies, compare_ids);
  return self;
}

/**
 * search_registry_new:
 * @folders: (array zero-terminated=1) (element-type filename): where to look, in order
 *
 * Loads the plugins in these folders alone, each folder in the order of its files' names. Of two
 * plugins with one id the first wins. A folder that does not exist is passed over.
 *
 * Returns: (transfer full): the registry
 */
SearchRegistry *
search_registry_new (const char *const *folders)
{
  g_return_val_if_fail (folders != NULL, NULL);

  return load_registry (folders, &(Loading){ 0 });
}

SearchRegistry *
search_registry_new_partial (const char *const *folders)
{
  g_autoptr (GHashTable) left_out = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  return load_registry (folders, &(Loading){ .left_out = left_out });
}

SearchRegistry *
search_registry_new_completing (SearchRegistry *partial)
{
  return load_registry (search_registry_get_folders (partial), &(Loading){ .earlier = partial });
}

/**
 * search_registry_get_folders:
 * @self: a registry
 *
 * Gets the folders where the registry looked, in order, whether or not they exist.
 *
 * Returns: (transfer none) (array zero-terminated=1) (element-type filename): the folders
 */
const char *const *
search_registry_get_folders (SearchRegistry *self)
{
  g_return_val_if_fail (SEARCH_IS_REGISTRY (self), NULL);

  return (const char *const *) self->folders;
}

gboolean
search_registry_check_not_empty (SearchRegistry *self, GError **error)
{
  g_autofree char *folders = NULL;
  g_autofree char *names = NULL;

  if (self->strategies->len > 0)
    return TRUE;

  folders = g_strjoinv (", ", self->folders);
  names = g_filename_display_name (folders);
  g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_NO_STRATEGY,
               _ ("No strategy plugin was found; looked in: %s"), names);
  return FALSE;
}

/* A plugin is usually named after its id, so this is likely why the id is missing. */
static const GError *
find_refusal (SearchRegistry *self, const char *id)
{
  g_autofree char *ending = g_strconcat (G_DIR_SEPARATOR_S, id, "." G_MODULE_SUFFIX, NULL);

  for (guint i = 0; i < self->refusals->len; i++)
    if (g_str_has_suffix (search_registry_get_refused_path (self, i), ending))
      return search_registry_get_refusal (self, i);
  return NULL;
}

static void
set_unknown_id_error (SearchRegistry *self, const char *id, GError **error)
{
  g_autofree char *valid_id = g_utf8_make_valid (id, -1);
  g_autoptr (GString) ids = g_string_new (NULL);
  const GError *refusal = find_refusal (self, id);

  for (guint i = 0; i < self->strategies->len; i++)
    g_string_append_printf (ids, "%s%s", i > 0 ? ", " : "",
                            search_strategy_get_id (self->strategies->pdata[i]));

  if (refusal != NULL)
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_NO_STRATEGY,
                 _ ("Strategy “%s” is not loaded: %s"), valid_id, refusal->message);
  else if (search_registry_check_not_empty (self, error))
    g_set_error (error, SEARCH_ERROR, SEARCH_ERROR_NO_STRATEGY,
                 _ ("Unknown strategy “%s”; there are: %s"), valid_id, ids->str);
}

/**
 * search_registry_lookup:
 * @self: a registry
 * @id: a strategy's id
 * @error: where to put an error that lists the ids that exist
 *
 * Finds a strategy by its id.
 *
 * Returns: (transfer none): the strategy, or `NULL`
 */
SearchStrategy *
search_registry_lookup (SearchRegistry *self, const char *id, GError **error)
{
  SearchStrategy *strategy;

  g_return_val_if_fail (SEARCH_IS_REGISTRY (self), NULL);
  g_return_val_if_fail (id != NULL, NULL);

  strategy = find_strategy (self, id);
  if (strategy == NULL)
    set_unknown_id_error (self, id, error);
  return strategy;
}

/**
 * search_registry_get_n_refusals:
 * @self: a registry
 *
 * Counts the files that were refused, and the folders that could not be read.
 *
 * Returns: how many
 */
guint
search_registry_get_n_refusals (SearchRegistry *self)
{
  g_return_val_if_fail (SEARCH_IS_REGISTRY (self), 0);

  return self->refusals->len;
}

/**
 * search_registry_get_refused_path:
 * @self: a registry
 * @index: which refusal, from 0
 *
 * Gets the file that was refused.
 *
 * Returns: (transfer none) (type filename): its path
 */
const char *
search_registry_get_refused_path (SearchRegistry *self, guint index)
{
  g_return_val_if_fail (index < search_registry_get_n_refusals (self), NULL);

  return g_array_index (self->refusals, Refusal, index).path;
}

/**
 * search_registry_get_refusal:
 * @self: a registry
 * @index: which refusal, from 0
 *
 * Gets why a file was refused. The message names the file.
 *
 * Returns: (transfer none): the error
 */
const GError *
search_registry_get_refusal (SearchRegistry *self, guint index)
{
  g_return_val_if_fail (index < search_registry_get_n_refusals (self), NULL);

  return g_array_index (self->refusals, Refusal, index).error;
}
