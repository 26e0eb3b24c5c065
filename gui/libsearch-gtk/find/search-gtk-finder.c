/* The finder as an object: its settings, and how it follows a view, a buffer and the user. */

#include "config.h"

#include "search-gtk-finder-private.h"

#include "libsearch-gtk/buffer/search-gtk-mirror-private.h"
#include "signals.h"

/**
 * SearchGtkFinder:
 *
 * Find and replace in any [class@Gtk.TextView], with no widgets of its own. It highlights the matches
 * on screen, counts them on a thread, and follows edits and a change of buffer.
 *
 * The current match is the selection, whenever that is a match. The calls that select or replace wait
 * in order for the answers that they need, so each may be made at any time. An edit, a move of the
 * cursor or a new query calls off those that still wait.
 *
 * It adds no tags to the buffer. [class@SearchGtk.Bar] is a whole find bar round one.
 */
G_DEFINE_FINAL_TYPE (SearchGtkFinder, search_gtk_finder, G_TYPE_OBJECT)

enum
{
  PROP_VIEW = 1,
  PROP_QUERY,
  PROP_HIGHLIGHT,
  PROP_WRAP_AROUND,
  PROP_COUNT,
  PROP_POSITION,
  PROP_BUSY,
  N_PROPS,
};

static GParamSpec *properties[N_PROPS];

static void
on_user_acted (SearchGtkFinder *self)
{
  GtkTextBuffer *buffer = self->mirror->buffer;
  GtkTextIter start, end;

  if (self->is_acting)
    return;

  gtk_text_buffer_get_selection_bounds (buffer, &start, &end);
  gtk_text_buffer_move_mark (buffer, self->origin, &start);
  gtk_text_buffer_move_mark (buffer, self->chosen_start, &start);
  gtk_text_buffer_move_mark (buffer, self->chosen_end, &end);
  self->last_selection = search_gtk_finder_get_selection (self);
  self->made_selection = FALSE;
  search_gtk_finder_call_off (self);
}

/* The context announces a run of edits once, later; but the screen may be drawn before that. */
static void
on_edited (SearchGtkFinder *self)
{
  on_user_acted (self);
  if (self->highlighter != NULL && search_gtk_finder_is_showing (self))
    search_gtk_highlighter_show (self->highlighter, self->mirror, self->context, FALSE);
}

/* A buffer drops its selection when an entry's text is selected. That is no act of the user's. */
static gboolean
has_lost_primary (SearchGtkFinder *self, GtkTextMark *mark)
{
  GtkTextBuffer *buffer = self->mirror->buffer;

  return mark == gtk_text_buffer_get_selection_bound (buffer) && self->view != NULL &&
         !gtk_widget_is_focus (GTK_WIDGET (self->view)) &&
         !gtk_text_buffer_get_selection_bounds (buffer, NULL, NULL) &&
         self->last_selection.start < self->last_selection.end;
}

static void
on_mark_set (SearchGtkFinder *self, const GtkTextIter *location, GtkTextMark *mark)
{
  if (self->is_acting || !search_gtk_mirror_is_selection_mark (self->mirror, mark))
    return;

  if (has_lost_primary (self, mark))
    search_gtk_mirror_hold_selection (self->mirror, &self->last_selection);
  else
    on_user_acted (self);
  search_gtk_finder_announce (self);
}

static void
pay_scroll (SearchGtkFinder *self)
{
  if (self->owes_scroll)
    search_gtk_finder_show_selection (self);
}

static void
leave_buffer (SearchGtkFinder *self)
{
  GtkTextMark *marks[] = { self->origin, self->chosen_start, self->chosen_end };

  if (self->mirror == NULL)
    return;

  search_gtk_finder_end_rewrite (self);
  search_gtk_finder_call_off (self);
  g_signal_handlers_disconnect_by_data (self->context, self);
  g_signal_handlers_disconnect_by_data (self->mirror->buffer, self);
  g_signal_handlers_disconnect_by_data (self->mirror, self);
  for (gsize i = 0; i < G_N_ELEMENTS (marks); i++)
    gtk_text_buffer_delete_mark (self->mirror->buffer, marks[i]);
  g_clear_pointer (&self->strategy_note, g_free);
  g_clear_object (&self->context);
  g_clear_object (&self->mirror);
}

/* With no view it searches an empty buffer, so that no call needs another path. */
static void
enter_buffer (SearchGtkFinder *self)
{
  g_autoptr (GtkTextBuffer) buffer = self->view != NULL
                                         ? g_object_ref (gtk_text_view_get_buffer (self->view))
                                         : gtk_text_buffer_new (NULL);
  GtkTextIter start;

  if (self->mirror != NULL && self->mirror->buffer == buffer)
    return;

  leave_buffer (self);
  self->mirror = search_gtk_mirror_for_buffer (buffer);
  self->context = search_context_new (search_gtk_mirror_get_document (self->mirror), NULL);
  search_context_set_query (self->context, self->query);

  gtk_text_buffer_get_start_iter (buffer, &start);
  self->origin = gtk_text_buffer_create_mark (buffer, NULL, &start, TRUE);
  self->chosen_start = gtk_text_buffer_create_mark (buffer, NULL, &start, TRUE);
  self->chosen_end = gtk_text_buffer_create_mark (buffer, NULL, &start, TRUE);
  on_user_acted (self);

  gui_connect (self->context, "changed", search_gtk_finder_run_steps, self);
  gui_connect (buffer, "changed", on_edited, self);
  gui_connect (buffer, "mark-set", on_mark_set, self);
  gui_connect (self->mirror, "notify::locked", search_gtk_finder_announce, self);
  search_gtk_finder_announce (self);
}

static void
leave_view (SearchGtkFinder *self)
{
  if (self->view == NULL)
    return;

  search_gtk_finder_end_rewrite (self);
  g_signal_handlers_disconnect_by_data (self->view, self);
  g_signal_handlers_disconnect_by_data (self->highlighter, self);
  g_clear_pointer (&self->highlighter, search_gtk_highlighter_detach);
  self->view = NULL;
}

/* A view that is being disposed of lets go of its buffer, and must not be asked for another. */
static void
on_buffer_changed (SearchGtkFinder *self)
{
  if (!gtk_widget_in_destruction (GTK_WIDGET (self->view)))
    enter_buffer (self);
}

/**
 * search_gtk_finder_detach:
 * @self: a finder
 *
 * Lets go of the view and its buffer, leaving no highlight, mark or handler on either. Dropping the
 * last reference does the same, as does destroying the view. The finder then finds nothing.
 */
void
search_gtk_finder_detach (SearchGtkFinder *self)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  if (self->view == NULL)
    return;
  leave_view (self);
  enter_buffer (self);
}

static void
search_gtk_finder_constructed (GObject *object)
{
  SearchGtkFinder *self = SEARCH_GTK_FINDER (object);

  G_OBJECT_CLASS (search_gtk_finder_parent_class)->constructed (object);

  enter_buffer (self);
  if (self->view == NULL)
    return;
  self->highlighter = search_gtk_highlighter_attach (self->view);
  gui_connect (self->highlighter, "waiting", search_gtk_finder_run_steps, self);
  gui_connect (self->highlighter, "laid-out", pay_scroll, self);
  gui_connect (self->view, "notify::buffer", on_buffer_changed, self);
  gui_connect (self->view, "notify::editable", search_gtk_finder_announce, self);
  gui_connect (self->view, "destroy", search_gtk_finder_detach, self);
}

/**
 * search_gtk_finder_new:
 * @view: any text view
 *
 * Attaches to a view. The finder does not keep the view alive.
 *
 * Returns: (transfer full): a finder with no query
 */
SearchGtkFinder *
search_gtk_finder_new (GtkTextView *view)
{
  g_return_val_if_fail (GTK_IS_TEXT_VIEW (view), NULL);

  return g_object_new (SEARCH_GTK_TYPE_FINDER, "view", view, NULL);
}

/**
 * search_gtk_finder_get_view:
 * @self: a finder
 *
 * Gets the view that it is attached to.
 *
 * Returns: (transfer none) (nullable): the view, or `NULL` once detached
 */
GtkTextView *
search_gtk_finder_get_view (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), NULL);

  return self->view;
}

/**
 * search_gtk_finder_get_mirror:
 * @self: a finder
 *
 * Gets the mirror of the view's present buffer.
 *
 * Returns: (transfer none): the mirror
 */
SearchGtkMirror *
search_gtk_finder_get_mirror (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), NULL);

  return self->mirror;
}

/**
 * search_gtk_finder_get_context:
 * @self: a finder
 *
 * Gets the search of the view's present buffer, to ask what the finder has no call for. Set the query
 * and the scope through the finder.
 *
 * Returns: (transfer none): the context
 */
SearchContext *
search_gtk_finder_get_context (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), NULL);

  return self->context;
}

/**
 * search_gtk_finder_get_query:
 * @self: a finder
 *
 * Gets what is searched for.
 *
 * Returns: (transfer none) (nullable): the query
 */
const SearchQuery *
search_gtk_finder_get_query (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), NULL);

  return self->query;
}

/**
 * search_gtk_finder_set_query:
 * @self: a finder
 * @query: (nullable): what to search for, or `NULL` for nothing
 *
 * Starts a search, and moves nothing. If the query names a strategy that cannot run it, `auto` does,
 * and the message says so.
 */
void
search_gtk_finder_set_query (SearchGtkFinder *self, const SearchQuery *query)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  if (self->query != NULL && query != NULL ? search_query_equal (self->query, query)
                                           : self->query == query)
    return;

  g_clear_pointer (&self->query, search_query_free);
  g_clear_pointer (&self->strategy_note, g_free);
  self->query = query != NULL ? search_query_copy (query) : NULL;
  search_context_set_query (self->context, query);
  search_gtk_finder_call_off (self);
  g_object_notify_by_pspec (G_OBJECT (self), properties[PROP_QUERY]);
  search_gtk_finder_announce (self);
}

void
search_gtk_finder_set_scope_range (SearchGtkFinder *self, const SearchRange *scope)
{
  search_context_set_scope (self->context, scope);
  search_gtk_finder_call_off (self);
  search_gtk_finder_announce (self);
}

/**
 * search_gtk_finder_get_scope:
 * @self: a finder
 * @start: (out caller-allocates): where the searched part starts
 * @end: (out caller-allocates): where it ends
 *
 * Gets the part of the buffer that is searched.
 *
 * Returns: `FALSE` if no scope is set, and so it is the whole buffer
 */
gboolean
search_gtk_finder_get_scope (SearchGtkFinder *self, GtkTextIter *start, GtkTextIter *end)
{
  const SearchRange *scope;

  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), FALSE);
  g_return_val_if_fail (start != NULL && end != NULL, FALSE);

  scope = search_context_get_scope (self->context);
  if (scope != NULL)
    search_gtk_mirror_get_iters (self->mirror, scope->start, scope->end, start, end);
  else
    gtk_text_buffer_get_bounds (self->mirror->buffer, start, end);
  return scope != NULL;
}

/**
 * search_gtk_finder_set_scope:
 * @self: a finder
 * @start: (nullable): one end of the part to search, or `NULL` for the whole buffer
 * @end: (nullable): its other end, or `NULL` with @start
 *
 * Limits finding and replacing to a part of the buffer, which is tinted. The scope follows edits, and
 * ends with a change of buffer.
 */
void
search_gtk_finder_set_scope (SearchGtkFinder *self,
                             const GtkTextIter *start,
                             const GtkTextIter *end)
{
  guint64 one, other;

  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));
  g_return_if_fail ((start == NULL) == (end == NULL));

  one = start != NULL ? search_gtk_mirror_get_offset (self->mirror, start) : 0;
  other = end != NULL ? search_gtk_mirror_get_offset (self->mirror, end) : 0;
  search_gtk_finder_set_scope_range (
      self, start != NULL ? &(SearchRange){ MIN (one, other), MAX (one, other) } : NULL);
}

static void
set_flag (SearchGtkFinder *self, gboolean *flag, gboolean value, guint property)
{
  if (*flag == !!value)
    return;
  *flag = !!value;
  g_object_notify_by_pspec (G_OBJECT (self), properties[property]);
  search_gtk_finder_announce (self);
}

/**
 * search_gtk_finder_get_highlight:
 * @self: a finder
 *
 * Tells whether matches are shown.
 *
 * Returns: `TRUE` if they are
 */
gboolean
search_gtk_finder_get_highlight (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), FALSE);

  return self->highlight;
}

/**
 * search_gtk_finder_set_highlight:
 * @self: a finder
 * @highlight: whether to show the matches, as it does at first
 *
 * Shows or hides the matches. All else works either way.
 */
void
search_gtk_finder_set_highlight (SearchGtkFinder *self, gboolean highlight)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  set_flag (self, &self->highlight, highlight, PROP_HIGHLIGHT);
}

/**
 * search_gtk_finder_get_wrap_around:
 * @self: a finder
 *
 * Tells whether the first match follows the last.
 *
 * Returns: `TRUE` if it does
 */
gboolean
search_gtk_finder_get_wrap_around (SearchGtkFinder *self)
{
  g_return_val_if_fail (SEARCH_GTK_IS_FINDER (self), FALSE);

  return self->wrap_around;
}

/**
 * search_gtk_finder_set_wrap_around:
 * @self: a finder
 * @wrap_around: whether the first match follows the last, as it does at first
 *
 * Says what next and previous do at the ends of the text.
 */
void
search_gtk_finder_set_wrap_around (SearchGtkFinder *self, gboolean wrap_around)
{
  g_return_if_fail (SEARCH_GTK_IS_FINDER (self));

  set_flag (self, &self->wrap_around, wrap_around, PROP_WRAP_AROUND);
}

static void
search_gtk_finder_get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  SearchGtkFinder *self = SEARCH_GTK_FINDER (object);

  if (id == PROP_VIEW)
    g_value_set_object (value, self->view);
  else if (id == PROP_QUERY)
    g_value_set_boxed (value, self->query);
  else if (id == PROP_COUNT)
    g_value_set_int64 (value, search_gtk_finder_get_count (self));
  else if (id == PROP_POSITION)
    g_value_set_int64 (value, search_gtk_finder_get_position (self));
  else if (id == PROP_BUSY)
    g_value_set_boolean (value, search_gtk_finder_get_busy (self));
  else
    g_value_set_boolean (value, id == PROP_HIGHLIGHT ? self->highlight : self->wrap_around);
}

static void
search_gtk_finder_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  SearchGtkFinder *self = SEARCH_GTK_FINDER (object);

  if (id == PROP_VIEW)
    self->view = g_value_get_object (value);
  else if (id == PROP_QUERY)
    search_gtk_finder_set_query (self, g_value_get_boxed (value));
  else
    set_flag (self, id == PROP_HIGHLIGHT ? &self->highlight : &self->wrap_around,
              g_value_get_boolean (value), id);
}

static void
search_gtk_finder_dispose (GObject *object)
{
  search_gtk_finder_detach (SEARCH_GTK_FINDER (object));

  G_OBJECT_CLASS (search_gtk_finder_parent_class)->dispose (object);
}

static void
search_gtk_finder_finalize (GObject *object)
{
  SearchGtkFinder *self = SEARCH_GTK_FINDER (object);

  leave_buffer (self);
  g_clear_pointer (&self->query, search_query_free);

  G_OBJECT_CLASS (search_gtk_finder_parent_class)->finalize (object);
}

static void
search_gtk_finder_class_init (SearchGtkFinderClass *klass)
{
  const GParamFlags readable = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
  const GParamFlags writable = readable | G_PARAM_WRITABLE | G_PARAM_EXPLICIT_NOTIFY;
  GObjectClass *object_class = G_OBJECT_CLASS (klass);

  object_class->constructed = search_gtk_finder_constructed;
  object_class->dispose = search_gtk_finder_dispose;
  object_class->finalize = search_gtk_finder_finalize;
  object_class->get_property = search_gtk_finder_get_property;
  object_class->set_property = search_gtk_finder_set_property;

  /**
   * SearchGtkFinder:view:
   *
   * The view that is searched.
   */
  properties[PROP_VIEW] = g_param_spec_object ("view", NULL, NULL, GTK_TYPE_TEXT_VIEW,
                                               writable | G_PARAM_CONSTRUCT_ONLY);

  /**
   * SearchGtkFinder:query:
   *
   * What is searched for.
   */
  properties[PROP_QUERY] = g_param_spec_boxed ("query", NULL, NULL, SEARCH_TYPE_QUERY, writable);

  /**
   * SearchGtkFinder:highlight:
   *
   * Whether matches are shown.
   */
  properties[PROP_HIGHLIGHT] = g_param_spec_boolean ("highlight", NULL, NULL, TRUE, writable);

  /**
   * SearchGtkFinder:wrap-around:
   *
   * Whether the first match follows the last.
   */
  properties[PROP_WRAP_AROUND] = g_param_spec_boolean ("wrap-around", NULL, NULL, TRUE, writable);

  /**
   * SearchGtkFinder:count:
   *
   * The number of matches, or -1 until it is known.
   */
  properties[PROP_COUNT] = g_param_spec_int64 ("count", NULL, NULL, -1, G_MAXINT64, 0, readable);

  /**
   * SearchGtkFinder:position:
   *
   * Which match is selected, from 1; 0 for none, and -1 until it is known.
   */
  properties[PROP_POSITION] =
      g_param_spec_int64 ("position", NULL, NULL, -1, G_MAXINT64, 0, readable);

  /**
   * SearchGtkFinder:busy:
   *
   * Whether the search, a move or a replacement has yet to end.
   */
  properties[PROP_BUSY] = g_param_spec_boolean ("busy", NULL, NULL, FALSE, readable);

  g_object_class_install_properties (object_class, N_PROPS, properties);

  /**
   * SearchGtkFinder::changed:
   * @self: the finder
   *
   * Emitted whenever the matches, the selection or the message may have changed.
   */
  g_signal_new ("changed", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);

  /**
   * SearchGtkFinder::replaced:
   * @self: the finder
   * @n_replaced: how many matches were replaced
   *
   * Emitted when a replacement, of one match or of all, is in the buffer.
   */
  g_signal_new ("replaced", G_TYPE_FROM_CLASS (klass), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_UINT64);
}

static void
search_gtk_finder_init (SearchGtkFinder *self)
{
  self->highlight = TRUE;
  self->wrap_around = TRUE;
}
