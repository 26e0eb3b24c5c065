#include "config.h"

#include "search-pager-private.h"

#define MAX_PAGES_PER_LOAD 64
#define MAX_KEPT_PAGES 128

typedef struct
{
  SearchPager *pager;
  SearchChosen *chosen;
  SearchMatcher *matcher;
  SearchReplacer *replacer;
  GCancellable *cancellable;
  GPtrArray *pages;
  GThread *thread;
} Load;

struct _SearchPager
{
  SearchMailbox *mailbox;
  SearchChosen *chosen;
  SearchMatcher *matcher;
  SearchReplacer *replacer;

  GHashTable *rows;    /* Every match's row that exists. */
  GHashTable *waiting; /* Those of them that need a page. */
  GQueue pages;        /* The latest first. */
  gboolean is_due;
  Load *load;
};

static void
load_free (Load *load)
{
  g_thread_join (load->thread);
  search_chosen_free (load->chosen);
  g_object_unref (load->matcher);
  g_clear_object (&load->replacer);
  g_object_unref (load->cancellable);
  g_ptr_array_unref (load->pages);
  g_free (load);
}

/* The rows of a table, held, since a handler may drop or make some. */
static GPtrArray *
hold_rows (GHashTable *rows)
{
  GPtrArray *held = g_ptr_array_new_with_free_func (g_object_unref);
  GHashTableIter iter;
  gpointer row;

  g_hash_table_iter_init (&iter, rows);
  while (g_hash_table_iter_next (&iter, NULL, &row))
    g_ptr_array_add (held, g_object_ref (row));
  return held;
}

static void
announce (GPtrArray *rows)
{
  for (guint i = 0; i < rows->len; i++)
    search_folder_row_announce (rows->pdata[i]);
}

static gboolean
fill_from_kept (SearchPager *self, SearchFolderRow *row)
{
  for (GList *link = self->pages.head; link != NULL; link = link->next)
    if (search_folder_row_fill (row, link->data))
      return TRUE;
  return FALSE;
}

static void start_load (gpointer data, gpointer owner);

static void
schedule (SearchPager *self)
{
  if (self->is_due || self->load != NULL || self->matcher == NULL ||
      g_hash_table_size (self->waiting) == 0)
    return;
  /* A view asks for many rows in a row, and one load serves them all. */
  self->is_due = TRUE;
  search_mailbox_post (self->mailbox, start_load, self, NULL);
}

static void
finish_load (gpointer data, gpointer owner)
{
  SearchPager *self = data;
  g_autoptr (GPtrArray) rows = hold_rows (self->waiting);

  while (!g_cancellable_is_cancelled (self->load->cancellable) && self->load->pages->len > 0)
    g_queue_push_head (&self->pages, g_ptr_array_steal_index_fast (self->load->pages, 0));
  g_clear_pointer (&self->load, load_free);
  while (self->pages.length > MAX_KEPT_PAGES)
    search_page_free (g_queue_pop_tail (&self->pages));

  for (guint i = rows->len; i-- > 0;)
    if (fill_from_kept (self, rows->pdata[i]))
      g_hash_table_remove (self->waiting, rows->pdata[i]);
    else
      g_ptr_array_remove_index_fast (rows, i);
  schedule (self);
  announce (rows);
}

static gpointer
run_load (gpointer data)
{
  Load *load = data;

  for (guint i = 0; i < load->pages->len; i++)
    search_page_load (load->pages->pdata[i], load->chosen, load->matcher, load->replacer,
                      load->cancellable);
  search_mailbox_post (load->pager->mailbox, finish_load, load->pager, NULL);
  return NULL;
}

static gboolean
is_same_page (gconstpointer a, gconstpointer b)
{
  const SearchPage *one = a, *other = b;

  return one->found == other->found && one->first == other->first;
}

static GPtrArray *
list_wanted_pages (SearchPager *self)
{
  GPtrArray *pages = g_ptr_array_new_with_free_func ((GDestroyNotify) search_page_free);
  GHashTableIter iter;
  gpointer row;

  g_hash_table_iter_init (&iter, self->waiting);
  while (pages->len < MAX_PAGES_PER_LOAD && g_hash_table_iter_next (&iter, &row, NULL))
    {
      SearchListed *file = search_folder_row_get_file (row);
      SearchPage wanted = { file->found, search_folder_row_get_index (row) / SEARCH_PAGE_LENGTH *
                                             SEARCH_PAGE_LENGTH };

      if (file->listing == NULL)
        g_hash_table_iter_remove (&iter);
      else if (!g_ptr_array_find_with_equal_func (pages, &wanted, is_same_page, NULL))
        g_ptr_array_add (pages, search_page_new (wanted.found, wanted.first));
    }
  return pages;
}

static void
start_load (gpointer data, gpointer owner)
{
  SearchPager *self = data;
  g_autoptr (GPtrArray) pages = list_wanted_pages (self);

  self->is_due = FALSE;
  if (pages->len == 0 || self->matcher == NULL)
    return;
  self->load = g_new (Load, 1);
  *self->load = (Load){ self,
                        search_chosen_copy (self->chosen),
                        g_object_ref (self->matcher),
                        NULL,
                        g_cancellable_new (),
                        g_steal_pointer (&pages) };
  g_set_object (&self->load->replacer, self->replacer);
  self->load->thread = g_thread_new ("search-pages", run_load, self->load);
}

static void
reload_row (SearchPager *self, SearchFolderRow *row)
{
  search_folder_row_reset (row);
  if (search_folder_row_get_index (row) < 0 ||
      (search_folder_row_get_hit (row) != NULL && self->replacer == NULL) ||
      fill_from_kept (self, row))
    g_hash_table_remove (self->waiting, row);
  else
    g_hash_table_add (self->waiting, row);
  schedule (self);
}

static void
forget_row (gpointer data, GObject *row)
{
  SearchPager *self = data;

  g_hash_table_remove (self->rows, row);
  g_hash_table_remove (self->waiting, row);
}

SearchFolderRow *
search_pager_get_row (SearchPager *self, SearchListed *file, gint64 index)
{
  gboolean is_new;
  SearchFolderRow *row = search_folder_row_obtain (file, index, &is_new);

  if (is_new && index >= 0)
    {
      g_hash_table_add (self->rows, row);
      g_object_weak_ref (G_OBJECT (row), forget_row, self);
      reload_row (self, row);
    }
  return row;
}

void
search_pager_update_file (SearchPager *self, SearchListed *file, gboolean has_new_hits)
{
  if (file->rows == NULL)
    return;

  g_autoptr (GPtrArray) rows = hold_rows (file->rows);

  for (guint i = 0; has_new_hits && i < rows->len; i++)
    reload_row (self, rows->pdata[i]);
  announce (rows);
}

void
search_pager_set_source (SearchPager *self,
                         const SearchChosen *chosen,
                         SearchMatcher *matcher,
                         SearchReplacer *replacer)
{
  g_autoptr (GPtrArray) rows = hold_rows (self->rows);

  if (self->load != NULL)
    g_cancellable_cancel (self->load->cancellable);
  g_queue_clear_full (&self->pages, (GDestroyNotify) search_page_free);
  g_clear_pointer (&self->chosen, search_chosen_free);
  self->chosen = chosen != NULL ? search_chosen_copy (chosen) : NULL;
  g_set_object (&self->matcher, matcher);
  g_set_object (&self->replacer, replacer);
  if (matcher == NULL)
    return;
  for (guint i = rows->len; i-- > 0;)
    if (search_folder_row_get_file (rows->pdata[i])->listing != NULL)
      reload_row (self, rows->pdata[i]);
    else
      g_ptr_array_remove_index_fast (rows, i);
  announce (rows);
}

gboolean
search_pager_is_busy (SearchPager *self)
{
  return self->is_due || self->load != NULL;
}

SearchPager *
search_pager_new (SearchMailbox *mailbox)
{
  SearchPager *self = g_new0 (SearchPager, 1);

  self->mailbox = mailbox;
  self->rows = g_hash_table_new (NULL, NULL);
  self->waiting = g_hash_table_new (NULL, NULL);
  return self;
}

void
search_pager_free (SearchPager *self)
{
  GHashTableIter iter;
  gpointer row;

  search_pager_set_source (self, NULL, NULL, NULL);
  g_clear_pointer (&self->load, load_free);
  g_hash_table_iter_init (&iter, self->rows);
  while (g_hash_table_iter_next (&iter, &row, NULL))
    g_object_weak_unref (row, forget_row, self);
  g_hash_table_unref (self->rows);
  g_hash_table_unref (self->waiting);
  g_free (self);
}
