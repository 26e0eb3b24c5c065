#pragma once

/* Each is light enough for EDITOR_MATCH_INK to be read on it, under a light or a dark style. */

#define EDITOR_MATCH_INK "#241f31"
#define EDITOR_CURRENT_COLOR "#ff9433"
#define EDITOR_SCOPE_COLOR "rgba(53,132,228,0.18)"
#define EDITOR_N_TERM_COLORS 6

static inline const char *
editor_get_term_color (unsigned term)
{
  static const char *const colors[EDITOR_N_TERM_COLORS] = {
    "#f9f06b", "#8ff0a4", "#99c1f1", "#f5b5e6", "#93ecec", "#d9bfa0",
  };

  return colors[term % EDITOR_N_TERM_COLORS];
}
