#include "config.h"

#include "libsearch/tool/tool-commands.h"
#include "tool-files.h"
#include "tool-output.h"
#include "tool-source.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>
#include <unistd.h>

enum
{
  KEY_ENCODING = TOOL_LONG_ONLY,
  KEY_IGNORE_FILES,
  KEY_INCLUDE,
  KEY_EXCLUDE,
  KEY_EXCLUDE_DIR,
  KEY_FILES,
  KEY_LABEL,
  KEY_LINE_BUFFERED,
};

const ToolOption tool_files_options[] = {
  { "recursive", 'r', NULL, N_ ("go through folders, following no symbolic link") },
  { "dereference-recursive", 'R', NULL, N_ ("go through folders and symbolic links"), TOOL_NEWER },
  { "ignore-files", KEY_IGNORE_FILES, NULL,
    N_ ("leave out what git would, and .ignore files’ lists"), TOOL_NEWER },
  { "include", KEY_INCLUDE, "GLOB", N_ ("take only the files that match GLOB"), TOOL_NEWER },
  { "exclude", KEY_EXCLUDE, "GLOB", N_ ("leave out the files that match GLOB"), TOOL_NEWER },
  { "exclude-dir", KEY_EXCLUDE_DIR, "GLOB", N_ ("leave out the folders that match GLOB"),
    TOOL_NEWER },
  { "skip-binary", 'I', NULL, N_ ("take a binary file to have no matches"), TOOL_NEWER },
  { "files", KEY_FILES, NULL, N_ ("only list the files; takes no PATTERN"), TOOL_NEWER },
  { "encoding", KEY_ENCODING, "NAME", N_ ("read files in this encoding; “none” for raw bytes") },
  { "label", KEY_LABEL, "NAME", N_ ("call standard input NAME"), TOOL_NEWER },
  { "null", 'Z', NULL, N_ ("print a NUL after each file name"), TOOL_NEWER },
  { "line-buffered", KEY_LINE_BUFFERED, NULL, N_ ("write output as soon as it is known"),
    TOOL_NEWER },
  { "no-messages", 's', NULL, N_ ("say nothing of files that cannot be read"), TOOL_NEWER },
  { NULL },
};

typedef struct
{
  SearchGlobKind kind;
  const char *text;
} Glob;

static void
add_glob (ToolFiles *self, SearchGlobKind kind, const char *text)
{
  Glob glob = { kind, text };

  if (self->globs == NULL)
    self->globs = g_array_new (FALSE, FALSE, sizeof (Glob));
  g_array_append_val (self->globs, glob);
}

gboolean
tool_files_take_option (int key, const char *value, gpointer data, GError **error)
{
  ToolFiles *self = data;

  self->recursive |= key == 'r' || key == 'R' || key == KEY_FILES;
  self->only_lists |= key == KEY_FILES;
  self->ends_names_with_nul |= key == 'Z';
  self->line_buffered |= key == KEY_LINE_BUFFERED;
  self->is_silent |= key == 's';
  switch (key)
    {
    case 'R':
      self->flags |= SEARCH_FOLDER_FOLLOW_LINKS;
      break;
    case 'I':
      self->flags |= SEARCH_FOLDER_SKIP_BINARY;
      break;
    case KEY_IGNORE_FILES:
      self->flags |= SEARCH_FOLDER_IGNORE_FILES;
      break;
    case KEY_INCLUDE:
      add_glob (self, SEARCH_GLOB_INCLUDE, value);
      break;
    case KEY_EXCLUDE:
      add_glob (self, SEARCH_GLOB_EXCLUDE, value);
      break;
    case KEY_EXCLUDE_DIR:
      add_glob (self, SEARCH_GLOB_EXCLUDE_FOLDER, value);
      break;
    case KEY_LABEL:
      self->label = value;
      break;
    case KEY_ENCODING:
      self->encoding = value;
      return search_encoding_check (value, error);
    default:
      break;
    }
  return TRUE;
}

void
tool_files_clear (ToolFiles *self)
{
  g_clear_pointer (&self->globs, g_array_unref);
}

gboolean
tool_files_include_stdin (const ToolFiles *self, char **operands)
{
  return operands[0] == NULL ? !self->recursive
                             : g_strv_contains ((const char *const *) operands, "-");
}

SearchFolder *
tool_files_choose (ToolFiles *self, char **operands)
{
  SearchFolder *folder =
      search_folder_new (NULL, self->flags | (self->recursive ? 0 : SEARCH_FOLDER_NO_RECURSION));

  if (operands[0] == NULL && self->recursive)
    search_folder_add_path (folder, "");
  else if (operands[0] == NULL)
    search_folder_add_descriptor (folder, STDIN_FILENO, "-");

  for (; *operands != NULL; operands++)
    if (g_str_equal (*operands, "-"))
      search_folder_add_descriptor (folder, STDIN_FILENO, "-");
    else if (**operands != '\0')
      search_folder_add_path (folder, *operands);
    else
      {
        /* The library would take it for the working folder, and it is a script's unset variable. */
        g_autoptr (GError) error = NULL;

        errno = ENOENT;
        tool_set_errno (&error);
        tool_files_complain (self, "", error);
      }

  for (guint i = 0; self->globs != NULL && i < self->globs->len; i++)
    search_folder_add_glob (folder, g_array_index (self->globs, Glob, i).kind,
                            g_array_index (self->globs, Glob, i).text);
  search_folder_set_encoding (folder, self->encoding, NULL);
  return folder;
}

const char *
tool_files_get_name (const ToolFiles *self, const char *path)
{
  return self->label != NULL && g_str_equal (path, "-") ? self->label : tool_source_get_name (path);
}

typedef struct
{
  ToolFiles *files;
  GString *name;
  gboolean found;
} Listing;

static gboolean
list_file (const char *path, const GError *error, gpointer user_data)
{
  Listing *listing = user_data;
  const char *name = tool_files_get_name (listing->files, path);

  if (error != NULL)
    {
      tool_flush ();
      tool_files_complain (listing->files, path, error);
      return TRUE;
    }
  listing->found = TRUE;
  tool_append_text (g_string_truncate (listing->name, 0), name, strlen (name));
  g_string_append_c (listing->name, listing->files->ends_names_with_nul ? '\0' : '\n');
  if (fwrite (listing->name->str, listing->name->len, 1, stdout) == 0 ||
      listing->files->line_buffered)
    tool_flush ();
  return TRUE;
}

int
tool_files_list (ToolFiles *self, char **operands)
{
  g_autoptr (SearchFolder) folder = tool_files_choose (self, operands);
  g_autoptr (GString) name = g_string_new (NULL);
  Listing listing = { self, name };

  search_folder_list (folder, list_file, &listing, NULL, NULL);
  if (self->failed)
    return TOOL_EXIT_ERROR;
  return listing.found ? TOOL_EXIT_OK : TOOL_EXIT_NOT_FOUND;
}

void
tool_files_complain (ToolFiles *self, const char *path, const GError *error)
{
  /* As in grep, a loop of links is only a warning: nothing in it goes unsearched. */
  self->failed |= !g_error_matches (error, G_IO_ERROR, G_IO_ERROR_WOULD_RECURSE);
  if (!self->is_silent || error->domain != G_IO_ERROR)
    tool_complain ("%s: %s", tool_files_get_name (self, path), error->message);
}

void
tool_files_note_guess (ToolFiles *self, const char *path, const char *encoding, gboolean matters)
{
  if (matters || !self->recursive)
    tool_note_guess (tool_files_get_name (self, path), encoding);
  else
    self->n_unnoted_guesses++;
}

void
tool_files_finish (const ToolFiles *self)
{
  gulong count = self->n_unnoted_guesses;

  if (count > 0)
    tool_complain (ngettext ("The encoding of %lu other file was guessed",
                             "The encodings of %lu other files were guessed", count),
                   count);
}
