/* The tables that a plugin shows, gathered cell by cell, up to what a page can hold. */
#pragma once

#include <glib.h>

#define SEARCH_TABLES_MAX_COLUMNS 40

typedef struct SearchTables SearchTables;

SearchTables *search_tables_new (void);
void search_tables_free (SearchTables *self);
void search_tables_set (
    SearchTables *self, const char *table, const char *row, const char *column, gint64 value);
void search_tables_print (SearchTables *self, GString *out);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SearchTables, search_tables_free)
