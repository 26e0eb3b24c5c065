#include "config.h"

#include <glib/gi18n-lib.h>

#include "search-display-private.h"
#include "search-tables-private.h"

#define MAX_TABLES 8
#define MAX_ROWS 40
#define PAGE_WIDTH 80

typedef struct
{
  GPtrArray *rows;
  GPtrArray *columns;
  gint64 values[MAX_ROWS][SEARCH_TABLES_MAX_COLUMNS];
  guint8 is_set[MAX_ROWS][SEARCH_TABLES_MAX_COLUMNS];
  gboolean is_cut;
} Table;

struct SearchTables
{
  GPtrArray *names;
  Table tables[MAX_TABLES];
};

SearchTables *
search_tables_new (void)
{
  SearchTables *self = g_new0 (SearchTables, 1);

  self->names = g_ptr_array_new_with_free_func (g_free);
  for (guint t = 0; t < MAX_TABLES; t++)
    {
      self->tables[t].rows = g_ptr_array_new_with_free_func (g_free);
      self->tables[t].columns = g_ptr_array_new_with_free_func (g_free);
    }
  return self;
}

void
search_tables_free (SearchTables *self)
{
  for (guint t = 0; t < MAX_TABLES; t++)
    {
      g_ptr_array_unref (self->tables[t].rows);
      g_ptr_array_unref (self->tables[t].columns);
    }
  g_ptr_array_unref (self->names);
  g_free (self);
}

/* Finds the name, or adds it if there is room. */
static gboolean
place_name (GPtrArray *names, const char *name, guint limit, guint *index)
{
  if (g_ptr_array_find_with_equal_func (names, name, g_str_equal, index))
    return TRUE;
  if (names->len == limit)
    return FALSE;

  *index = names->len;
  g_ptr_array_add (names, g_strdup (name));
  return TRUE;
}

void
search_tables_set (
    SearchTables *self, const char *table, const char *row, const char *column, gint64 value)
{
  guint t, r, c;
  Table *target;

  if (!place_name (self->names, table, MAX_TABLES, &t))
    return;

  target = &self->tables[t];
  if (place_name (target->columns, column, SEARCH_TABLES_MAX_COLUMNS, &c) &&
      place_name (target->rows, row, MAX_ROWS, &r))
    {
      target->values[r][c] = value;
      target->is_set[r][c] = TRUE;
    }
  else
    target->is_cut = TRUE;
}

/* Returns how many lines the headings take. */
static guint
fill_headings (const Table *table, SearchGrid *grid)
{
  guint n_lines = 1;

  for (guint c = 0; c < table->columns->len; c++)
    {
      g_auto (GStrv) lines = g_strsplit (table->columns->pdata[c], "\n", 2);

      for (guint line = 0; lines[line] != NULL; line++)
        search_grid_take (grid, line, c + 1, search_display_string (lines[line]));
      n_lines = MAX (n_lines, g_strv_length (lines));
    }
  return n_lines;
}

static void
print_table (const Table *table, GString *out)
{
  g_autoptr (SearchGrid) grid = search_grid_new ();
  guint top = fill_headings (table, grid);

  for (guint r = 0; r < table->rows->len; r++)
    {
      search_grid_take (grid, top + r, 0, search_display_string (table->rows->pdata[r]));
      for (guint c = 0; c < table->columns->len; c++)
        if (table->is_set[r][c])
          search_grid_take (grid, top + r, c + 1,
                            g_strdup_printf ("%" G_GINT64_FORMAT, table->values[r][c]));
    }
  search_grid_print (grid, PAGE_WIDTH, out);
  if (table->is_cut)
    g_string_append_printf (out, "%s\n", _ ("… and more, not shown"));
}

void
search_tables_print (SearchTables *self, GString *out)
{
  for (guint t = 0; t < self->names->len; t++)
    {
      g_autofree char *name = search_display_string (self->names->pdata[t]);

      g_string_append_printf (out, "\n%s\n", name);
      print_table (&self->tables[t], out);
    }
}
