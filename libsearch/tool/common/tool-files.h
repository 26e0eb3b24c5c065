/* The options that choose files and say how they are read, for `find` and `replace`. */
#pragma once

#include "tool-options.h"

#include <libsearch/libsearch.h>

/* Starts zeroed. */
typedef struct
{
  SearchFolderFlags flags;
  gboolean recursive;
  GArray *globs;
  const char *encoding;
  const char *label; /* For standard input, if not the usual one. */
  gboolean only_lists;
  gboolean ends_names_with_nul;
  gboolean line_buffered;
  gboolean is_silent;

  gboolean failed;
  guint64 n_unnoted_guesses;
} ToolFiles;

extern const ToolOption tool_files_options[];
gboolean tool_files_take_option (int key, const char *value, gpointer data, GError **error);

void tool_files_clear (ToolFiles *self);

static inline gboolean
tool_files_are_raw (const ToolFiles *self)
{
  return self->encoding != NULL && g_ascii_strcasecmp (self->encoding, "none") == 0;
}

gboolean tool_files_include_stdin (const ToolFiles *self, char **operands);

/* The files of the operands. Standard input has the path "-" among them, and no file has. */
SearchFolder *tool_files_choose (ToolFiles *self, char **operands);

/* What a path is called in output and messages. */
const char *tool_files_get_name (const ToolFiles *self, const char *path);

/* Does --files, and returns the exit status. */
int tool_files_list (ToolFiles *self, char **operands);

/* Reports what is wrong with one file, and remembers to fail. */
void tool_files_complain (ToolFiles *self, const char *path, const GError *error);

/* Notes a guessed encoding; under -r, only if something of the file was shown or changed. */
void
tool_files_note_guess (ToolFiles *self, const char *path, const char *encoding, gboolean matters);

/* Counts the guesses that were not noted. */
void tool_files_finish (const ToolFiles *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ToolFiles, tool_files_clear)
