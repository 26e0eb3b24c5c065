#include "config.h"

#include <glib/gi18n-lib.h>

#include "libsearch/text/search-utf8-private.h"
#include "search-board-private.h"
#include "search-display-private.h"

#define COLUMNS 32
#define CELL 2 /* A byte's column is wide enough for a Han character. */
#define RULER_STEP 5
#define LEAST_MARGIN 6

#define LEFT_TO_RIGHT_MARK "\u200E"

static gboolean
is_right_to_left (gunichar character)
{
  GUnicodeScript script = g_unichar_get_script (character);

  return script == G_UNICODE_SCRIPT_ARABIC || script == G_UNICODE_SCRIPT_HEBREW ||
         script == G_UNICODE_SCRIPT_SYRIAC || script == G_UNICODE_SCRIPT_THAANA ||
         script == G_UNICODE_SCRIPT_NKO;
}

/* A character stands in the column of its first byte, and a dot in those of the others. */
static void
draw_byte (GString *out, const guint8 *bytes, gsize length, gsize offset)
{
  static const char *const blanks[] = { [' '] = "␣", ['\t'] = "→", ['\n'] = "↵", ['\r'] = "␍" };
  const guint8 *at = bytes + offset;
  gsize before = out->len;
  gunichar character;

  search_utf8_decode (at, bytes + length, &character);
  if (search_utf8_find_start (bytes, at, bytes + length) != at)
    g_string_append (out, "·");
  else if (character < G_N_ELEMENTS (blanks) && blanks[character] != NULL)
    g_string_append (out, blanks[character]);
  else if (!search_display_is_visible (character))
    g_string_append_printf (out, "%02X", *at);
  else
    {
      if (g_unichar_iszerowidth (character))
        g_string_append (out, "◌");
      g_string_append_unichar (out, character);
      /* Or a display that knows such scripts would turn the row around. */
      if (is_right_to_left (character))
        g_string_append (out, LEFT_TO_RIGHT_MARK);
    }
  search_display_pad (out, CELL - MIN (CELL, search_display_width (out->str + before)));
}

static void
begin_row (SearchBoard *self, const char *label)
{
  gsize margin = MAX (LEAST_MARGIN, (gsize) g_snprintf (NULL, 0, "%zu", self->text_length));

  margin = MAX (margin, search_display_width (_ ("text")));
  search_display_pad (self->out, margin - MIN (margin, search_display_width (label)));
  g_string_append_printf (self->out, "%s  ", label);
}

static void
draw_ruler (SearchBoard *self)
{
  gsize origin;

  begin_row (self, "");
  origin = self->out->len;
  for (gsize i = self->first; i < self->end; i++)
    {
      gsize place = origin + (i - self->first) * CELL;

      if (i == self->first || ((i + 1) % RULER_STEP == 0 && place > self->out->len))
        {
          search_display_pad (self->out, place - self->out->len);
          g_string_append_printf (self->out, "%zu", i + 1);
        }
    }
  search_display_end_line (self->out);
}

static void
draw_text (SearchBoard *self, gsize first)
{
  self->first = first;
  self->end = MIN (first + COLUMNS, self->text_length);
  g_string_append_c (self->out, '\n');
  draw_ruler (self);
  begin_row (self, _ ("text"));
  for (gsize i = self->first; i < self->end; i++)
    draw_byte (self->out, self->text, self->text_length, i);
  search_display_end_line (self->out);
}

/* Draws a new stretch of text unless the step is on the present one. Of a step too wide for any,
 * it shows the part around the last look, which decides the shift. */
static void
bring_into_view (SearchBoard *self, const SearchStep *step)
{
  gsize last = step->looks[(step->n_looks - 1) % SEARCH_STEP_LOOKS].position;
  gsize first = MIN (step->start, last);
  gsize end =
      MIN (step->start + (self->pattern != NULL ? self->pattern->length : 0), self->text_length);

  for (gsize i = 0; i < MIN (step->n_looks, SEARCH_STEP_LOOKS); i++)
    {
      first = MIN (first, step->looks[i].position);
      end = MAX (end, step->looks[i].position + 1);
    }
  if (end - first > COLUMNS)
    {
      if (last < self->first || last >= self->end)
        draw_text (self, CLAMP (last - MIN (last, COLUMNS / 2), first, end - COLUMNS));
    }
  else if (first < self->first || end > self->end)
    {
      gsize character = (gsize) (search_utf8_find_start (self->text, self->text + first,
                                                         self->text + self->text_length) -
                                 self->text);

      draw_text (self, end - character <= COLUMNS ? character : first);
    }
}

static void
draw_pattern (SearchBoard *self, gsize start, const char *label)
{
  gsize end = start + self->pattern->length;
  gsize limit = MIN (end, self->first + COLUMNS);

  begin_row (self, label);
  if (start < self->first)
    g_string_append (g_string_truncate (self->out, self->out->len - 1), "…");
  for (gsize i = self->first; i < limit; i++)
    if (i < start)
      search_display_pad (self->out, CELL);
    else
      draw_byte (self->out, self->pattern->bytes, self->pattern->length, i - start);
  if (limit < end)
    g_string_append (self->out, "…");
  search_display_end_line (self->out);
}

static void
draw_marks (SearchBoard *self, const SearchStep *step, const char *label, const char *remarks)
{
  const char *marks[COLUMNS] = { NULL };
  gsize n_columns = 0;

  for (guint64 i = step->n_looks - MIN (step->n_looks, SEARCH_STEP_LOOKS); i < step->n_looks; i++)
    {
      const SearchStepLook *look = &step->looks[i % SEARCH_STEP_LOOKS];
      gsize column = look->position - self->first;

      if (look->position < self->first || column >= COLUMNS)
        continue;
      marks[column] = look->outcome == SEARCH_LOOK_EQUAL     ? "="
                      : look->outcome == SEARCH_LOOK_UNEQUAL ? "x"
                                                             : "^";
      n_columns = MAX (n_columns, column + 1);
    }

  begin_row (self, label);
  for (gsize column = 0; column < n_columns; column++)
    g_string_append_printf (self->out, "%-*s", CELL, marks[column] != NULL ? marks[column] : "");
  g_string_append_printf (self->out, "  %s", remarks);
  search_display_end_line (self->out);
}

void
search_board_draw_step (SearchBoard *self, const SearchStep *step, const char *remarks)
{
  g_autofree char *position = g_strdup_printf ("%zu", step->start + 1);

  bring_into_view (self, step);
  if (self->pattern != NULL)
    draw_pattern (self, step->start, position);
  draw_marks (self, step, self->pattern != NULL ? "" : position, remarks);
}
