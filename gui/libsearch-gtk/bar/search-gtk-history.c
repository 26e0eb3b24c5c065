#include "config.h"

#include "search-gtk-history-private.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define GROUP "History"
#define MAX_ENTRIES 50
#define MAX_ENTRY_LENGTH 4096

static char *
get_path (void)
{
  GApplication *application = g_application_get_default ();
  const char *id = application != NULL ? g_application_get_application_id (application) : NULL;
  const char *program = id != NULL ? id : g_get_prgname ();
  g_autofree char *name = g_path_get_basename (program != NULL ? program : "unnamed");

  return g_strdup_printf ("%s/libsearch/%s.history", g_get_user_state_dir (), name);
}

static GKeyFile *
load (void)
{
  g_autofree char *path = get_path ();
  GKeyFile *file = g_key_file_new ();

  g_key_file_load_from_file (file, path, G_KEY_FILE_NONE, NULL);
  return file;
}

/* Renamed into place by hand, since GLib's own way waits for the disk. A failure costs only history. */
static void
save (GKeyFile *file)
{
  g_autofree char *path = get_path ();
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *scratch = g_strdup_printf ("%s.%d", path, getpid ());
  g_autofree char *contents = g_key_file_to_data (file, NULL, NULL);

  g_mkdir_with_parents (folder, 0700);
  if (!g_file_set_contents_full (scratch, contents, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL) ||
      g_rename (scratch, path) != 0)
    g_unlink (scratch);
}

gboolean
search_gtk_history_is_kept (void)
{
  g_autoptr (GKeyFile) file = load ();

  return !g_key_file_get_boolean (file, GROUP, "Off", NULL);
}

void
search_gtk_history_start_afresh (gboolean is_kept)
{
  g_autoptr (GKeyFile) file = g_key_file_new ();
  g_autofree char *path = get_path ();

  /* Even on a full disk, nothing old stays. */
  g_unlink (path);
  g_key_file_set_boolean (file, GROUP, "Off", TRUE);
  if (!is_kept)
    save (file);
}

/* The latest comes first. */
static GStrv
read_list (GKeyFile *file, const char *list)
{
  GStrv entries = g_key_file_get_string_list (file, GROUP, list, NULL, NULL);

  return entries != NULL ? entries : g_new0 (char *, 1);
}

void
search_gtk_history_add (const char *list, const char *text)
{
  g_autoptr (GKeyFile) file = load ();
  g_auto (GStrv) old = read_list (file, list);
  const char *entries[MAX_ENTRIES] = { text };
  gsize n_entries = 1;

  if (*text == '\0' || strlen (text) > MAX_ENTRY_LENGTH || g_strcmp0 (old[0], text) == 0 ||
      g_key_file_get_boolean (file, GROUP, "Off", NULL))
    return;

  for (char **entry = old; *entry != NULL && n_entries < MAX_ENTRIES; entry++)
    if (!g_str_equal (*entry, text))
      entries[n_entries++] = *entry;
  g_key_file_set_string_list (file, GROUP, list, entries, n_entries);
  save (file);
}

/* Going down past the latest brings back what was typed. */
void
search_gtk_recall (SearchGtkRecall *self, GtkEditable *entry, gboolean earlier)
{
  g_autoptr (GKeyFile) file = load ();
  g_auto (GStrv) entries = read_list (file, self->list);
  guint n_entries = g_strv_length (entries);
  int depth = MIN (self->depth, n_entries + 1);

  if (self->depth == 0)
    {
      g_free (self->typed);
      self->typed = g_strdup (gtk_editable_get_text (entry));
    }

  do
    depth += earlier ? 1 : -1;
  while (depth == 1 && g_strcmp0 (entries[0], self->typed) == 0);
  if (depth < 0 || depth > (int) n_entries)
    {
      gtk_widget_error_bell (GTK_WIDGET (entry));
      return;
    }

  self->depth = depth;
  self->is_recalling = TRUE;
  gtk_editable_set_text (entry, depth > 0 ? entries[depth - 1] : self->typed);
  gtk_editable_set_position (entry, -1);
  self->is_recalling = FALSE;
}
