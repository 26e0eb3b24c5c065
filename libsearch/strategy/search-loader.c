#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/search-error.h"
#include "search-loader-private.h"
#include "search-strategy-private.h"

#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <sys/stat.h>
#include <unistd.h>

#define ENTRY_POINT "search_plugin_describe"

/* The descriptor as ABI version 1 first had it. Members added later are optional. */
#define LEAST_STRUCT_SIZE (offsetof (SearchPlugin, scan_rules) + sizeof (gpointer))

#define KNOWN_CAPABILITIES ((SEARCH_CAPABILITY_OWN_SYNTAX << 1) - 1)

#define BYTE_CAPABILITIES                                                                          \
  (SEARCH_CAPABILITY_ALTERNATIVES | SEARCH_CAPABILITY_COUNT | SEARCH_CAPABILITY_INDEX |            \
   SEARCH_CAPABILITY_INSTRUMENTED)

G_GNUC_PRINTF (2, 3)
static gboolean
refuse (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error,
                     g_error_new_valist (SEARCH_ERROR, SEARCH_ERROR_BAD_PLUGIN, format, arguments));
  va_end (arguments);
  return FALSE;
}

/* The linker puts the section table last, so a half-copied library lacks it. */
static gboolean
is_cut_short (int file, guint64 size)
{
  ElfW (Ehdr) header;

  return read (file, &header, sizeof header) == sizeof header &&
         memcmp (header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_ehsize == sizeof header &&
         header.e_shoff + (guint64) header.e_shnum * header.e_shentsize > size;
}

/* The dynamic loader would hang on a named pipe, and die of SIGBUS on half a library. */
static gboolean
check_file (const char *path, GError **error)
{
  int file = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  const char *fault = NULL;
  struct stat status;

  if (file < 0)
    return refuse (error, "%s", g_strerror (errno));

  if (fstat (file, &status) != 0 || !S_ISREG (status.st_mode))
    fault = _ ("It is not a regular file");
  else if (is_cut_short (file, (guint64) status.st_size))
    fault = _ ("The file is cut short");
  close (file);
  return fault == NULL || refuse (error, "%s", fault);
}

GModule *
search_loader_open (const char *path, const SearchPlugin **descriptor, GError **error)
{
  g_autoptr (GError) module_error = NULL;
  const SearchPlugin *(*describe) (void) = NULL;
  GModule *module;

  if (!check_file (path, error))
    return NULL;

  module = g_module_open_full (path, G_MODULE_BIND_LOCAL, &module_error);
  if (module == NULL)
    {
      const char *reason = module_error->message;
      g_autofree char *valid_reason = NULL;

      if (g_str_has_prefix (reason, path) && g_str_has_prefix (reason + strlen (path), ": "))
        reason += strlen (path) + 2;
      valid_reason = g_utf8_make_valid (reason, -1);
      refuse (error, _ ("It cannot be loaded as a library: %s"), valid_reason);
      return NULL;
    }
  if (!g_module_symbol (module, ENTRY_POINT, (gpointer *) &describe) || describe == NULL)
    {
      g_module_close (module);
      refuse (error, _ ("It has no entry point %s()"), ENTRY_POINT);
      return NULL;
    }
  *descriptor = describe ();
  return module;
}

static gboolean
is_identifier (const char *id)
{
  return id != NULL && id[0] != '\0' && id[0] != '-' &&
         id[strspn (id, "abcdefghijklmnopqrstuvwxyz0123456789-")] == '\0';
}

static gboolean
is_text (const char *text)
{
  return text != NULL && g_utf8_validate (text, -1, NULL);
}

static gboolean
check_names (const SearchPlugin *plugin, GError **error)
{
  if (!is_identifier (plugin->id))
    return refuse (error, _ ("Its id must be made of lower-case letters, digits and hyphens"));
  if (g_str_equal (plugin->id, "auto"))
    return refuse (error, _ ("The id “auto” is reserved"));
  if (!is_text (plugin->name) || !is_text (plugin->summary))
    return refuse (error, _ ("It needs a name and a summary, in UTF-8"));
  return TRUE;
}

static gboolean
check_setting (const SearchPluginSetting *setting, GError **error)
{
  g_auto (GStrv) choices = NULL;

  if (!is_identifier (setting->key))
    return refuse (error,
                   _ ("A setting’s key must be made of lower-case letters, digits and hyphens"));
  if (!is_text (setting->summary) || !is_text (setting->default_value))
    return refuse (error, _ ("Its setting “%s” needs a summary and a default, in UTF-8"),
                   setting->key);
  if (setting->choices == NULL)
    return TRUE;

  choices = g_strsplit (setting->choices, "|", -1);
  if (!is_text (setting->choices) ||
      !g_strv_contains ((const char *const *) choices, setting->default_value))
    return refuse (error, _ ("The default of its setting “%s” is not among the choices"),
                   setting->key);
  return TRUE;
}

static gboolean
check_functions (const SearchPlugin *plugin, GError **error)
{
  SearchCapabilities has = plugin->capabilities;
  gboolean has_own_rules = (has & SEARCH_CAPABILITIES_OWN_RULES) != 0;
  gboolean has_own_syntax = (has & SEARCH_CAPABILITY_OWN_SYNTAX) != 0;
  gboolean goes_by_lines = has_own_syntax && plugin->scan_rules == NULL;
  const struct
  {
    const char *name;
    gboolean present;
    gboolean needed;
  } functions[] = {
    { "prepare", plugin->prepare != NULL, TRUE },
    { "free", plugin->free != NULL, TRUE },
    { "scan", plugin->scan != NULL, !has_own_rules },
    { "scan_rules", plugin->scan_rules != NULL, has_own_rules && !goes_by_lines },
    { "find_in_line", plugin->find_in_line != NULL, goes_by_lines },
    { "estimate", plugin->estimate != NULL, (has & SEARCH_CAPABILITY_ESTIMATE) != 0 },
    { "count", plugin->count != NULL, (has & SEARCH_CAPABILITY_COUNT) != 0 },
    { "build_index", plugin->build_index != NULL, (has & SEARCH_CAPABILITY_INDEX) != 0 },
    { "free_index", plugin->free_index != NULL, (has & SEARCH_CAPABILITY_INDEX) != 0 },
    { "scan_observed", plugin->scan_observed != NULL, (has & SEARCH_CAPABILITY_INSTRUMENTED) != 0 },
  };

  if (has_own_rules && (has & BYTE_CAPABILITIES) != 0)
    return refuse (error, _ ("It has its own rules, yet declares capabilities of a byte search"));
  if (has_own_syntax && (has & (SEARCH_CAPABILITY_REGEX | SEARCH_CAPABILITY_APPROXIMATE)) != 0)
    return refuse (error, _ ("It has its own syntax, yet declares another kind of matching too"));
  if (plugin->find_in_line != NULL && has_own_syntax &&
      (plugin->scan_rules != NULL || (has & SEARCH_CAPABILITY_MANY_PATTERNS) != 0))
    return refuse (error,
                   _ ("Its find_in_line() goes with neither scan_rules() nor many patterns"));

  for (gsize i = 0; i < G_N_ELEMENTS (functions); i++)
    {
      if (functions[i].needed && !functions[i].present)
        return refuse (error, _ ("It lacks the function %s()"), functions[i].name);
      if (functions[i].present && !functions[i].needed)
        return refuse (error, _ ("It has the function %s(), but not the capability for it"),
                       functions[i].name);
    }
  return TRUE;
}

gboolean
search_loader_read (const SearchPlugin *descriptor, SearchPlugin *plugin, GError **error)
{
  if (descriptor == NULL)
    return refuse (error, _ ("Its entry point gave no descriptor"));
  if (descriptor->abi_version != SEARCH_PLUGIN_ABI_VERSION)
    return refuse (error, _ ("It was built for ABI version %u, and this library has version %u"),
                   descriptor->abi_version, (guint) SEARCH_PLUGIN_ABI_VERSION);
  if (descriptor->struct_size < LEAST_STRUCT_SIZE)
    return refuse (error, _ ("Its descriptor is too short: %u bytes, where the least is %u"),
                   descriptor->struct_size, (guint) LEAST_STRUCT_SIZE);

  *plugin = (SearchPlugin){ 0 };
  memcpy (plugin, descriptor, MIN (descriptor->struct_size, sizeof *plugin));
  plugin->capabilities &= KNOWN_CAPABILITIES;

  for (const SearchPluginSetting *setting = plugin->settings; setting && setting->key; setting++)
    if (!check_setting (setting, error))
      return FALSE;
  return check_names (plugin, error) && check_functions (plugin, error);
}
