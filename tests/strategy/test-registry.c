#include "libsearch/libsearch.h"
#include "libsearch/strategy/search-registry-private.h"
#include "libsearch/strategy/search-strategy-private.h"

#include <glib/gstdio.h>
#include <unistd.h>

static SearchStrategy *
get_kmp (void)
{
  return search_registry_lookup (search_registry_get_default (), "kmp", NULL);
}

static void
assert_mentions (const GError *error, SearchError code, const char *words)
{
  g_assert_error (error, SEARCH_ERROR, (int) code);
  if (strstr (error->message, words) == NULL)
    g_error ("“%s” lacks “%s”", error->message, words);
}

static void
test_list (void)
{
  GListModel *model = G_LIST_MODEL (search_registry_get_default ());
  const char *before = "";

  g_assert_true (g_list_model_get_item_type (model) == SEARCH_TYPE_STRATEGY);
  g_assert_cmpuint (g_list_model_get_n_items (model), >=, 10);
  g_assert_null (g_list_model_get_item (model, g_list_model_get_n_items (model)));
  g_assert_cmpuint (search_registry_get_n_refusals (search_registry_get_default ()), ==, 0);
  for (guint i = 0; i < g_list_model_get_n_items (model); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (model, i);

      g_assert_cmpstr (before, <, search_strategy_get_id (strategy));
      before = search_strategy_get_id (strategy);
    }
}

/* The list of plugins that are on request must be in step with what they declare. */
static void
test_literal_searches_load_just_enough (void)
{
  GListModel *all = G_LIST_MODEL (search_registry_get_default ());
  SearchRegistry *partial = search_registry_get_default_for_literals ();

  for (guint i = 0; i < g_list_model_get_n_items (all); i++)
    {
      g_autoptr (SearchStrategy) strategy = g_list_model_get_item (all, i);
      SearchCapabilities has = search_strategy_get_capabilities (strategy);
      gboolean may_be_picked =
          (has & SEARCH_CAPABILITY_ESTIMATE) && !(has & SEARCH_CAPABILITIES_OWN_RULES);

      g_assert_true (search_registry_lookup (partial, search_strategy_get_id (strategy), NULL) ==
                     (may_be_picked ? strategy : NULL));
    }
}

static void
test_accessors (void)
{
  g_auto (GStrv) names = search_strategy_dup_capability_names (get_kmp ());
  g_auto (GStrv) choices = search_strategy_dup_setting_choices (get_kmp (), "table");

  g_assert_cmpstrv (names, ((const char *[]){ "instrumented", "estimate", NULL }));
  g_assert_cmpstrv (choices, ((const char *[]){ "strong", "weak", NULL }));
  g_assert_cmpstrv (search_strategy_get_setting_keys (get_kmp ()),
                    ((const char *[]){ "table", NULL }));
  g_assert_cmpstr (search_strategy_get_setting_default (get_kmp (), "table"), ==, "strong");
  g_assert_null (search_strategy_get_setting_default (get_kmp (), "chair"));
  g_assert_true (g_str_has_suffix (search_strategy_get_path (get_kmp ()), "/kmp.so"));
}

static void
test_bad_settings (void)
{
  static const char *const mistakes[][2] = {
    { "table", "KEY=VALUE" },
    { "", "KEY=VALUE" },
    { "chair=1", "it has: table" },
    { "table=oak", "strong|weak" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (mistakes); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_null (search_strategy_resolve_settings (
          get_kmp (), (const char *[]){ mistakes[i][0], NULL }, &error));
      assert_mentions (error, SEARCH_ERROR_BAD_SETTING, mistakes[i][1]);
    }
}

static void
test_missing (void)
{
  g_autoptr (SearchRegistry) empty =
      search_registry_new ((const char *[]){ "/no/such/folder", NULL });
  g_autoptr (GError) unknown = NULL;
  g_autoptr (GError) nothing = NULL;

  g_assert_null (search_registry_lookup (search_registry_get_default (), "grep", &unknown));
  assert_mentions (unknown, SEARCH_ERROR_NO_STRATEGY, "horspool, kmp");
  g_assert_null (search_registry_lookup (empty, "kmp", &nothing));
  assert_mentions (nothing, SEARCH_ERROR_NO_STRATEGY, "/no/such/folder");
}

/* A plugin built against a later header has more members and capabilities. */
static void
test_longer_descriptor (void)
{
  static struct
  {
    SearchPlugin plugin;
    gpointer later[4];
  } longer;
  g_autoptr (SearchStrategy) strategy = NULL;

  longer.plugin = *search_strategy_get_plugin (get_kmp ());
  longer.plugin.struct_size = sizeof longer;
  longer.plugin.capabilities |= 1 << 20;
  strategy = search_strategy_new_for_plugin (&longer.plugin, "/longer.so", NULL);
  g_assert_nonnull (strategy);
  g_assert_cmpuint (search_strategy_get_capabilities (strategy), ==,
                    search_strategy_get_capabilities (get_kmp ()));
}

static void
assert_unsound (const SearchPlugin *plugin, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (search_strategy_new_for_plugin (plugin, "/unsound.so", &error));
  assert_mentions (error, SEARCH_ERROR_BAD_PLUGIN, words);
}

#define ASSERT_UNSOUND(member, value, words)                                                       \
  G_STMT_START                                                                                     \
  {                                                                                                \
    SearchPlugin plugin = *search_strategy_get_plugin (get_kmp ());                                \
    plugin.member = (value);                                                                       \
    assert_unsound (&plugin, (words));                                                             \
  }                                                                                                \
  G_STMT_END

static void
test_unsound_descriptors (void)
{
  static const SearchPluginSetting odd_default[] = { { "k", "Size", "4", "2|3" }, { NULL } };

  ASSERT_UNSOUND (id, "auto", "reserved");
  ASSERT_UNSOUND (id, NULL, "Its id");
  ASSERT_UNSOUND (name, "\xff", "UTF-8");
  ASSERT_UNSOUND (scan, NULL, "scan()");
  ASSERT_UNSOUND (capabilities, SEARCH_CAPABILITY_ESTIMATE, "scan_observed()");
  ASSERT_UNSOUND (capabilities, SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_COUNT, "own rules");
  ASSERT_UNSOUND (capabilities, SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_OWN_SYNTAX,
                  "another kind");
  ASSERT_UNSOUND (settings, odd_default, "not among the choices");
}

static guint64
count_with_one_index (SearchRegistry *registry, SearchText *text, const char *pattern)
{
  g_autoptr (SearchQuery) query = search_query_new (pattern, SEARCH_OPTION_NONE);
  g_autoptr (SearchMatcher) matcher = NULL;
  g_autoptr (GArray) matches = NULL;
  g_autoptr (GError) error = NULL;

  search_query_set_strategy (query, "faulty");
  search_query_add_setting (query, "fault=indexes-once");
  matcher = search_matcher_new (query, text, registry, &error);
  g_assert_no_error (error);
  matches = search_matcher_find_all (matcher, text, NULL, NULL, &error);
  g_assert_no_error (error);
  return matches->len;
}

/* The fixture refuses to build a second index. */
static void
test_index_is_reused (void)
{
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *fixture = g_build_filename (g_getenv ("SEARCH_FIXTURES"), "faulty.so", NULL);
  g_autofree char *link = g_build_filename (folder, "faulty.so", NULL);
  g_autoptr (SearchText) text = search_text_new_from_string ("one two\ntwo\n");
  g_autoptr (SearchRegistry) registry = NULL;

  g_assert_no_errno (symlink (fixture, link));
  registry = search_registry_new ((const char *[]){ folder, NULL });
  g_assert_no_errno (g_unlink (link));
  g_assert_no_errno (g_rmdir (folder));
  g_assert_cmpuint (count_with_one_index (registry, text, "one"), ==, 1);
  g_assert_cmpuint (count_with_one_index (registry, text, "two"), ==, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/registry/list", test_list);
  g_test_add_func ("/registry/literal-searches-load-just-enough",
                   test_literal_searches_load_just_enough);
  g_test_add_func ("/registry/accessors", test_accessors);
  g_test_add_func ("/registry/bad-settings", test_bad_settings);
  g_test_add_func ("/registry/missing", test_missing);
  g_test_add_func ("/registry/longer-descriptor", test_longer_descriptor);
  g_test_add_func ("/registry/unsound-descriptors", test_unsound_descriptors);
  g_test_add_func ("/registry/index-is-reused", test_index_is_reused);
  return g_test_run ();
}
