/* With several terms, each one's color and count. */

#include "config.h"

#include "search-gtk-readouts-private.h"

#include "libsearch-gtk/find/search-gtk-finder-private.h"
#include "libsearch-gtk/find/search-gtk-palette-private.h"
#include "libsearch-gtk/search-gtk-format.h"
#include "search-gtk-inquiry-private.h"
#include "signals.h"

#define MAX_TERMS 24
#define MAX_TERM_CHARS 20
#define NO_BREAK_SPACE "\xC2\xA0"

typedef struct
{
  SearchMatcher *matcher;
  SearchText *text;
  SearchRange scope;
  guint64 counts[MAX_TERMS];
} Tally;

static void
tally_free (gpointer data)
{
  g_object_unref (((Tally *) data)->matcher);
  g_object_unref (((Tally *) data)->text);
  g_free (data);
}

static gboolean
tally_batch (const SearchBatch *batch, gpointer user_data)
{
  Tally *tally = user_data;

  for (gsize i = 0; i < batch->n_matches; i++)
    if (batch->matches[i].pattern < MAX_TERMS)
      tally->counts[batch->matches[i].pattern]++;
  return TRUE;
}

static void
tally_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Tally *tally = data;

  g_task_return_boolean (task, search_matcher_scan (tally->matcher, tally->text, &tally->scope,
                                                    tally_batch, tally, cancellable, NULL));
}

static void
append_term (GString *text, const SearchQuery *query, guint index)
{
  gsize length;
  const char *pattern = (const char *) search_query_get_pattern (query, index, &length);
  g_autofree char *term = g_strdelimit (g_utf8_make_valid (pattern, length), "\r\n", ' ');
  g_autofree char *start =
      g_utf8_substring (term, 0, MIN (g_utf8_strlen (term, -1), MAX_TERM_CHARS));

  g_string_append_printf (text, NO_BREAK_SPACE "%s%s" NO_BREAK_SPACE, start,
                          strlen (start) < strlen (term) ? "…" : "");
}

/* Dropping the inquiry cancels this, so the label is alive unless it failed. */
static void
on_tallied (GObject *source, GAsyncResult *result, gpointer label)
{
  Tally *tally = g_task_get_task_data (G_TASK (result));
  const SearchQuery *query = search_matcher_get_query (tally->matcher);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autoptr (GString) text = g_string_new (NULL);

  if (!g_task_propagate_boolean (G_TASK (result), NULL))
    return;

  for (guint i = 0; i < MIN (search_query_get_n_patterns (query), MAX_TERMS); i++)
    {
      g_autofree char *count = search_gtk_format_count (tally->counts[i]);
      guint start = g_string_append (text, i > 0 ? "   " : "")->len;

      append_term (text, query, i);
      search_gtk_add_background (attributes, search_gtk_get_term_color (i), start, text->len);
      g_string_append_printf (text, NO_BREAK_SPACE "%s", count);
    }
  if (search_query_get_n_patterns (query) > MAX_TERMS)
    g_string_append (text, "   …");

  gtk_label_set_text (label, text->str);
  gtk_label_set_attributes (label, attributes);
  gtk_widget_set_visible (label, TRUE);
}

static void
update (GtkWidget *label, SearchGtkFinder *finder)
{
  SearchGtkInquiry *inquiry = g_object_get_data (G_OBJECT (label), "inquiry");
  g_autoptr (GTask) task = NULL;
  Tally *tally;

  if (!search_gtk_finder_is_showing (finder) || search_query_get_n_patterns (finder->query) < 2 ||
      search_context_get_error (finder->context) != NULL)
    {
      search_gtk_inquiry_drop (inquiry);
      gtk_widget_set_visible (label, FALSE);
      return;
    }
  if (search_gtk_finder_get_busy (finder) || search_gtk_inquiry_is_current (inquiry, finder))
    return;

  search_gtk_inquiry_begin (inquiry, finder);
  tally = g_new0 (Tally, 1);
  tally->matcher = g_object_ref (search_context_get_matcher (finder->context));
  tally->text = g_object_ref (inquiry->text);
  tally->scope = inquiry->scope;
  task = g_task_new (NULL, inquiry->cancellable, on_tallied, label);
  g_task_set_task_data (task, tally, tally_free);
  g_task_run_in_thread (task, tally_in_thread);
}

static void
inquiry_free (gpointer inquiry)
{
  search_gtk_inquiry_drop (inquiry);
  g_free (inquiry);
}

GtkWidget *
search_gtk_terms_new (SearchGtkFinder *finder)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "visible", FALSE, "xalign", 0.0, "wrap", TRUE,
                                   "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

  g_object_set_data_full (G_OBJECT (label), "inquiry", g_new0 (SearchGtkInquiry, 1), inquiry_free);
  gui_connect (finder, "changed", update, label);
  return label;
}
