#include "search-report-private.h"

#include <locale.h>

/**
 * SearchReport:
 *
 * What a [class@Search.Study] found: a `GListModel` of [class@Search.Measurement], in the order of
 * the study's strategies; for a sweep, by pattern length first.
 *
 * It never changes, so any thread may use it.
 */

static GType
get_item_type (GListModel *model)
{
  return SEARCH_TYPE_MEASUREMENT;
}

static guint
get_n_items (GListModel *model)
{
  return SEARCH_REPORT (model)->measurements->len;
}

static gpointer
get_item (GListModel *model, guint position)
{
  return position < get_n_items (model)
             ? g_object_ref (search_report_at (SEARCH_REPORT (model), position))
             : NULL;
}

static void
list_model_init (GListModelInterface *interface)
{
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE (SearchReport,
                               search_report,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_model_init))

static void
search_report_finalize (GObject *object)
{
  SearchReport *self = SEARCH_REPORT (object);

  g_ptr_array_unref (self->measurements);
  g_ptr_array_unref (self->notes);
  g_free (self->title);
  g_free (self->method);
  G_OBJECT_CLASS (search_report_parent_class)->finalize (object);
}

static void
search_report_class_init (SearchReportClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = search_report_finalize;
}

static void
search_report_init (SearchReport *self)
{
  self->measurements = g_ptr_array_new_with_free_func (g_object_unref);
  self->notes = g_ptr_array_new_with_free_func (g_free);
  g_ptr_array_add (self->notes, NULL);
}

void
search_report_add_note (SearchReport *self, const char *note)
{
  if (!g_strv_contains (search_report_get_notes (self), note))
    g_ptr_array_insert (self->notes, (int) self->notes->len - 1, g_strdup (note));
}

/**
 * search_report_get_notes:
 * @self: a report
 *
 * Says which strategies refused the work, and why. They have no measurement.
 *
 * Returns: (transfer none) (array zero-terminated=1): a sentence for each; may be empty
 */
const char *const *
search_report_get_notes (SearchReport *self)
{
  g_return_val_if_fail (SEARCH_IS_REPORT (self), NULL);

  return (const char *const *) self->notes->pdata;
}

/**
 * search_report_format:
 * @self: a report
 * @format: how to write it
 *
 * Writes the measurements out. Numbers have a decimal point in every locale.
 *
 * Returns: (transfer full): the text, in UTF-8
 */
char *
search_report_format (SearchReport *self, SearchReportFormat format)
{
  locale_t with_point, before;
  GString *out;

  g_return_val_if_fail (SEARCH_IS_REPORT (self), NULL);
  g_return_val_if_fail (self->measurements->len > 0, NULL);
  g_return_val_if_fail (format <= SEARCH_REPORT_FORMAT_SVG, NULL);

  with_point = newlocale (LC_NUMERIC_MASK, "C", duplocale (uselocale (NULL)));
  before = uselocale (with_point);
  out = g_string_new (NULL);
  if (format == SEARCH_REPORT_FORMAT_TABLE)
    search_report_write_table (self, out);
  else if (format == SEARCH_REPORT_FORMAT_JSON)
    search_report_write_json (self, out);
  else if (format == SEARCH_REPORT_FORMAT_CSV)
    search_report_write_csv (self, out);
  else if (self->is_sweep)
    search_report_write_line_chart (self, out);
  else
    search_report_write_bar_chart (self, out);
  uselocale (before);
  g_clear_pointer (&with_point, freelocale);
  return g_string_free (out, FALSE);
}
