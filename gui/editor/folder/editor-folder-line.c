#include "config.h"

#include "folder/editor-folder-line.h"

#include <glib/gi18n.h>

#include "signals.h"

#define NUMBER_WIDTH 4
#define SPARE_COLUMNS 12
#define DIM (0.6 * G_MAXUINT16)
#define TINT (0.35 * G_MAXUINT16)

typedef enum
{
  MARK_MATCH,
  MARK_OLD,
  MARK_NEW,
} Mark;

/* A list has hundreds of these, so only the first text is always there. */
struct _EditorFolderLine
{
  GtkBox parent_instance;

  SearchFolderRow *row;
  const EditorFolderLook *look;

  GtkCheckButton *tick;
  GtkBox *texts;
  GtkInscription *text;
  GtkInscription *new_text;
  GtkInscription *count;
};

G_DEFINE_FINAL_TYPE (EditorFolderLine, editor_folder_line, GTK_TYPE_BOX)

static void
append_flat (GString *out, const char *text)
{
  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p))
    {
      gunichar c = g_utf8_get_char (p);

      if (c == '\r' && p[1] == '\n')
        continue;
      if (c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029)
        g_string_append (out, "↵");
      else
        g_string_append_unichar (out, g_unichar_iscntrl (c) ? ' ' : c);
    }
}

char *
editor_name_path (const char *path, const char *top)
{
  gboolean is_inside = g_str_has_prefix (path, top) && path[strlen (top)] != '\0';
  g_autofree char *name = g_filename_display_name (path + (is_inside ? strlen (top) : 0));
  GString *flat = g_string_new (NULL);

  append_flat (flat, name);
  return g_string_free (flat, FALSE);
}

char *
editor_name_totals (guint64 n_matches, guint64 n_files)
{
  g_autofree char *match_count = search_gtk_format_count (n_matches);
  g_autofree char *file_count = search_gtk_format_count (n_files);
  g_autofree char *matches =
      g_strdup_printf (ngettext ("%s match", "%s matches", n_matches), match_count);

  /* Translators: such as “3 matches”, and a number */
  return g_strdup_printf (ngettext ("%s in %s file", "%s in %s files", n_files), matches,
                          file_count);
}

static void
add_attribute (PangoAttrList *attributes, PangoAttribute *attribute, gsize start, gsize end)
{
  attribute->start_index = start;
  attribute->end_index = end;
  pango_attr_list_insert (attributes, attribute);
}

static void
set_text (GtkInscription *inscription, const char *text, PangoAttrList *attributes)
{
  gtk_inscription_set_text (inscription, text);
  gtk_inscription_set_attributes (inscription, attributes);
}

static GtkInscription *
add_text (GtkBox *box)
{
  GtkWidget *text = g_object_new (GTK_TYPE_INSCRIPTION, "hexpand", TRUE, "text-overflow",
                                  GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END, NULL);

  gtk_box_append (box, text);
  return GTK_INSCRIPTION (text);
}

/* The line's start is cut only if the match would not show otherwise. */
static void
append_lead (GString *out, const SearchHit *hit, guint n_columns)
{
  const char *lead = hit->before + strspn (hit->before, " \t");
  glong length = g_utf8_strlen (lead, -1);
  glong room = MAX ((glong) n_columns - NUMBER_WIDTH - 4 - g_utf8_strlen (hit->text, -1), 4);

  if (length > room)
    {
      lead = g_utf8_offset_to_pointer (lead, length - MAX (room / 2, 4));
      g_string_append (out, "…");
    }
  append_flat (out, lead);
}

static void
show_line (EditorFolderLine *self, GtkInscription *inscription, const char *middle, Mark mark)
{
  static const guint16 colors[][3] = {
    [MARK_MATCH] = { 0xFFFF, 0xD000, 0 },
    [MARK_OLD] = { 0xE600, 0x3300, 0x3300 },
    [MARK_NEW] = { 0x1A00, 0xD900, 0x4D00 },
  };
  const SearchHit *hit = search_folder_row_get_hit (self->row);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autoptr (GString) out = g_string_new (NULL);
  gsize start;

  g_string_printf (out, "%*" G_GUINT64_FORMAT "%s ", NUMBER_WIDTH, hit->line + 1,
                   mark == MARK_MATCH ? ""
                   : mark == MARK_OLD ? "−"
                                      : "+");
  add_attribute (attributes, pango_attr_foreground_alpha_new (DIM), 0, out->len);
  append_lead (out, hit, self->look->n_columns);

  start = out->len;
  append_flat (out, *middle != '\0' ? middle : "│");
  add_attribute (attributes,
                 pango_attr_background_new (colors[mark][0], colors[mark][1], colors[mark][2]),
                 start, out->len);
  add_attribute (attributes, pango_attr_background_alpha_new (TINT), start, out->len);
  append_flat (out, hit->after);

  /* What could not be seen need not be shaped. */
  if (g_utf8_strlen (out->str + start, -1) > self->look->n_columns + SPARE_COLUMNS)
    g_string_truncate (
        out, g_utf8_offset_to_pointer (out->str + start, self->look->n_columns + SPARE_COLUMNS) -
                 out->str);
  add_attribute (attributes, pango_attr_family_new ("monospace"), 0, out->len);
  set_text (inscription, out->str, attributes);
}

static void
show_match (EditorFolderLine *self)
{
  const SearchHit *hit = search_folder_row_get_hit (self->row);
  const GError *error = search_folder_row_get_error (self->row);
  const char *replacement = search_folder_row_get_replacement (self->row);
  gboolean is_included = search_folder_row_get_n_included (self->row) > 0;

  if (hit != NULL)
    show_line (self, self->text, hit->text,
               self->look->is_preview && is_included ? MARK_OLD : MARK_MATCH);
  else
    set_text (self->text, error != NULL ? error->message : "…", NULL);
  if (!self->look->is_preview)
    return;

  if (self->new_text == NULL)
    self->new_text = add_text (self->texts);
  if (!is_included)
    set_text (self->new_text, "", NULL);
  else if (hit != NULL && replacement != NULL)
    show_line (self, self->new_text, replacement, MARK_NEW);
  else
    set_text (self->new_text, hit != NULL && error != NULL ? error->message : "", NULL);
}

static void
show_file (EditorFolderLine *self)
{
  const GError *error = search_folder_row_get_error (self->row);
  g_autofree char *path =
      editor_name_path (search_folder_row_get_path (self->row), self->look->top);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *folder = g_path_get_dirname (path);
  g_autofree char *count = search_gtk_format_count (search_folder_row_get_n_matches (self->row));
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();
  g_autoptr (GString) out = g_string_new (error != NULL                                ? "⚠ "
                                          : search_folder_row_get_expanded (self->row) ? "▾ "
                                                                                       : "▸ ");
  gsize start = out->len;

  g_string_append (out, name);
  add_attribute (attributes, pango_attr_weight_new (PANGO_WEIGHT_BOLD), start, out->len);
  start = out->len;
  if (error != NULL || !g_str_equal (folder, "."))
    g_string_append_printf (out, "  %s", error != NULL ? error->message : folder);
  add_attribute (attributes, pango_attr_foreground_alpha_new (DIM), start, out->len);
  set_text (self->text, out->str, attributes);

  if (self->count == NULL)
    {
      self->count = g_object_new (GTK_TYPE_INSCRIPTION, "xalign", 1.0, NULL);
      gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->count));
    }
  gtk_inscription_set_min_chars (self->count, g_utf8_strlen (count, -1) + 1);
  gtk_inscription_set_text (self->count, error != NULL ? "" : count);
}

static void
on_ticked (EditorFolderLine *self)
{
  search_folder_row_set_included (self->row, gtk_check_button_get_active (self->tick));
}

static void
show_tick (EditorFolderLine *self, gboolean is_file)
{
  guint64 n_included = search_folder_row_get_n_included (self->row);
  guint64 n_matches = search_folder_row_get_n_matches (self->row);

  if (self->tick == NULL)
    {
      /* Space ticks the row that has the focus. */
      self->tick = g_object_new (GTK_TYPE_CHECK_BUTTON, "focusable", FALSE, "valign",
                                 GTK_ALIGN_CENTER, NULL);
      gtk_box_prepend (GTK_BOX (self), GTK_WIDGET (self->tick));
      gui_connect (self->tick, "toggled", on_ticked, self);
    }
  g_signal_handlers_block_by_func (self->tick, on_ticked, self);
  gtk_check_button_set_active (self->tick, n_included > 0);
  g_signal_handlers_unblock_by_func (self->tick, on_ticked, self);
  gtk_check_button_set_inconsistent (self->tick, n_included > 0 && n_included < n_matches);
  gtk_widget_set_sensitive (GTK_WIDGET (self->tick), n_matches > 0);
  gtk_widget_set_margin_start (GTK_WIDGET (self->tick), is_file ? 0 : 10);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->tick), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  is_file ? _ ("Replace in This File") : _ ("Replace This Match"),
                                  -1);
}

static void
set_visible (gpointer widget, gboolean visible)
{
  if (widget != NULL)
    gtk_widget_set_visible (widget, visible);
}

void
editor_folder_line_update (EditorFolderLine *self)
{
  gboolean is_file;

  if (self->row == NULL)
    return;
  is_file = search_folder_row_get_index (self->row) < 0;
  (is_file ? show_file : show_match) (self);
  if (self->look->is_preview)
    show_tick (self, is_file);
  set_visible (self->tick, self->look->is_preview);
  set_visible (self->new_text, self->look->is_preview && !is_file);
  set_visible (self->count, is_file);
}

void
editor_folder_line_set_row (EditorFolderLine *self,
                            SearchFolderRow *row,
                            const EditorFolderLook *look)
{
  if (row == self->row)
    return;
  if (self->row != NULL)
    g_signal_handlers_disconnect_by_data (self->row, self);
  g_set_object (&self->row, row);
  self->look = look;
  if (row != NULL)
    g_signal_connect_swapped (row, "changed", G_CALLBACK (editor_folder_line_update), self);
  editor_folder_line_update (self);
}

SearchFolderRow *
editor_folder_line_get_row (EditorFolderLine *self)
{
  return self->row;
}

static void
editor_folder_line_dispose (GObject *object)
{
  editor_folder_line_set_row (EDITOR_FOLDER_LINE (object), NULL, NULL);

  G_OBJECT_CLASS (editor_folder_line_parent_class)->dispose (object);
}

static void
editor_folder_line_class_init (EditorFolderLineClass *klass)
{
  G_OBJECT_CLASS (klass)->dispose = editor_folder_line_dispose;
}

static void
editor_folder_line_init (EditorFolderLine *self)
{
  self->texts = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  self->text = add_text (self->texts);
  gtk_widget_set_valign (GTK_WIDGET (self->texts), GTK_ALIGN_CENTER);
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->texts));
}
