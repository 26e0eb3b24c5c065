#include "config.h"

#include "libsearch/tool/common/tool-line-ends.h"
#include "libsearch/tool/common/tool-output.h"
#include "tool-diff.h"
#include "tool-hunks.h"

#include <stdlib.h>

#define CONTEXT 3

enum
{
  OLD,
  NEW,
};

typedef struct
{
  const guint8 *bytes;
  GArray *starts; /* Of each line, and then the end. */
  gsize n_lines;
} Lines;

/* Lines from 0, on each side. */
typedef struct
{
  gsize start[2];
  gsize end[2];
} Change;

static Lines
split_lines (GBytes *content)
{
  gsize length;
  const guint8 *bytes = g_bytes_get_data (content, &length);
  GArray *starts = g_array_new (FALSE, FALSE, sizeof (gsize));

  for (gsize at = 0; at < length;)
    {
      const guint8 *found = memchr (bytes + at, '\n', length - at);

      g_array_append_val (starts, at);
      at = found != NULL ? (gsize) (found + 1 - bytes) : length;
    }
  g_array_append_val (starts, length);
  return (Lines){ bytes, starts, starts->len - 1 };
}

static const guint8 *
get_line (const Lines *lines, gsize index, gsize *length)
{
  const gsize *start = &g_array_index (lines->starts, gsize, index);

  *length = start[1] - start[0];
  return lines->bytes + start[0];
}

static gboolean
lines_are_equal (const Lines sides[2], gsize old_index, gsize new_index)
{
  gsize old_length, new_length;
  const guint8 *old_line = get_line (&sides[OLD], old_index, &old_length);
  const guint8 *new_line = get_line (&sides[NEW], new_index, &new_length);

  return old_length == new_length && memcmp (old_line, new_line, old_length) == 0;
}

static gsize
count_lines (const void *bytes, gsize length)
{
  const char *end = (const char *) bytes + length;
  gsize count = length > 0 && end[-1] != '\n';

  for (const char *at = bytes; (at = memchr (at, '\n', end - at)) != NULL; at++)
    count++;
  return count;
}

/* In nearly every encoding, the file's lines are the text's. */
static void
list_edited_lines (GArray *changes, GBytes *text, SearchEdits *edits)
{
  g_auto (ToolHunks) hunks = tool_hunks_begin (text, edits, TRUE);
  Change change = { 0 };

  for (gsize counted = 0; tool_hunks_next (&hunks); counted = hunks.end)
    {
      gsize n_kept = count_lines (hunks.bytes + counted, hunks.start - counted);

      if (n_kept == 0 && changes->len > 0)
        g_array_set_size (changes, changes->len - 1);
      else
        for (guint side = OLD; side <= NEW; side++)
          change.start[side] = change.end[side] += n_kept;
      change.end[OLD] += count_lines (hunks.bytes + hunks.start, hunks.end - hunks.start);
      change.end[NEW] += count_lines (hunks.new_lines->str, hunks.new_lines->len);
      g_array_append_val (changes, change);
    }
}

/* Whether all that lies outside the changes is the same on both sides. */
static gboolean
changes_hold (const Lines sides[2], const GArray *changes)
{
  const Change last = { { sides[OLD].n_lines, sides[NEW].n_lines } };
  gsize old_index = 0;
  gsize new_index = 0;

  for (guint i = 0; i <= changes->len; i++)
    {
      const Change *change = i < changes->len ? &g_array_index (changes, Change, i) : &last;

      if (MAX (old_index, change->end[OLD]) > sides[OLD].n_lines ||
          MAX (new_index, change->end[NEW]) > sides[NEW].n_lines ||
          change->start[OLD] - old_index != change->start[NEW] - new_index)
        return FALSE;
      while (old_index < change->start[OLD])
        if (!lines_are_equal (sides, old_index++, new_index++))
          return FALSE;
      old_index = change->end[OLD];
      new_index = change->end[NEW];
    }
  return TRUE;
}

/* Drops from a change the lines at its ends that stay as they are. */
static void
trim (const Lines sides[2], Change *change)
{
  while (change->start[OLD] < change->end[OLD] && change->start[NEW] < change->end[NEW])
    {
      gboolean starts_alike = lines_are_equal (sides, change->start[OLD], change->start[NEW]);

      if (!starts_alike && !lines_are_equal (sides, change->end[OLD] - 1, change->end[NEW] - 1))
        break;
      for (guint side = OLD; side <= NEW; side++)
        if (starts_alike)
          change->start[side]++;
        else
          change->end[side]--;
    }
}

static void
append_lines (GString *out, char sign, const Lines *lines, gsize start, gsize end)
{
  gboolean color = sign != ' ' && tool_output_wants_color ();

  for (gsize i = start; i < end; i++)
    {
      gsize length;
      const guint8 *line = get_line (lines, i, &length);
      gboolean is_ended = line[length - 1] == '\n';

      if (color)
        g_string_append (out, sign == '-' ? "\033[31m" : "\033[32m");
      g_string_append_c (out, sign);
      tool_append_text (out, line,
                        tool_output_is_terminal () ? tool_chomp (line, length) : length - is_ended);
      g_string_append (out, color ? "\033[m\n" : "\n");
      if (!is_ended)
        g_string_append (out, "\\ No newline at end of file\n");
    }
}

static void
append_range (GString *out, char sign, gsize start, gsize end)
{
  g_string_append_printf (out, " %c%" G_GSIZE_FORMAT ",%" G_GSIZE_FORMAT, sign,
                          start + (end > start), end - start);
}

static void
append_hunk (GString *out, const Lines sides[2], const Change *first, const Change *last)
{
  gsize n_before = MIN (first->start[OLD], CONTEXT);
  gsize n_after = MIN (sides[OLD].n_lines - last->end[OLD], CONTEXT);
  gsize done = first->start[OLD] - n_before;

  g_string_append (out, "@@");
  append_range (out, '-', done, last->end[OLD] + n_after);
  append_range (out, '+', first->start[NEW] - n_before, last->end[NEW] + n_after);
  g_string_append (out, " @@\n");
  for (const Change *change = first; change <= last; done = change++->end[OLD])
    {
      append_lines (out, ' ', &sides[OLD], done, change->start[OLD]);
      append_lines (out, '-', &sides[OLD], change->start[OLD], change->end[OLD]);
      append_lines (out, '+', &sides[NEW], change->start[NEW], change->end[NEW]);
    }
  append_lines (out, ' ', &sides[OLD], done, done + n_after);
}

/* A name that is not plain is quoted as in C. */
static void
append_header (GString *out, const char *sign, const char *folder, const char *name)
{
  gboolean is_plain = g_utf8_validate (name, -1, NULL);

  for (const char *at = name; is_plain && *at != '\0'; at = g_utf8_next_char (at))
    is_plain = g_unichar_isgraph (g_utf8_get_char (at)) && *at != '"' && *at != '\\';
  if (is_plain)
    g_string_append_printf (out, "%s %s/%s\n", sign, folder, name);
  else
    {
      g_autofree char *quoted = g_strescape (name, NULL);

      g_string_append_printf (out, "%s \"%s/%s\"\n", sign, folder, quoted);
    }
}

void
tool_diff (
    GString *out, const char *name, GBytes *before, GBytes *after, GBytes *text, SearchEdits *edits)
{
  g_autoptr (GArray) changes = g_array_new (FALSE, FALSE, sizeof (Change));
  Lines sides[2];
  Change *first, *end;

  if (g_bytes_equal (before, after))
    return;
  sides[OLD] = split_lines (before);
  sides[NEW] = split_lines (after);
  list_edited_lines (changes, text, edits);
  if (!changes_hold (sides, changes))
    {
      Change whole = { .end = { sides[OLD].n_lines, sides[NEW].n_lines } };

      g_array_set_size (changes, 0);
      g_array_append_val (changes, whole);
    }

  first = &g_array_index (changes, Change, 0);
  end = first + changes->len;
  for (Change *change = first; change < end; change++)
    trim (sides, change);
  append_header (out, "---", "a", name);
  append_header (out, "+++", "b", name);
  for (Change *last = first; last < end; last++)
    if (last + 1 == end || last[1].start[OLD] - last->end[OLD] > 2 * CONTEXT)
      {
        append_hunk (out, sides, first, last);
        first = last + 1;
      }
  g_array_unref (sides[OLD].starts);
  g_array_unref (sides[NEW].starts);
}

char *
tool_diff_name_file (const char *path)
{
  g_autofree char *file = realpath (path, NULL);
  g_autofree char *folder = realpath (".", NULL);

  if (file == NULL || folder == NULL)
    return g_strdup (path);
  if (g_str_has_prefix (file, folder) && file[strlen (folder)] == '/')
    return g_strdup (file + strlen (folder) + 1);
  return g_strdup (file + 1);
}
