#pragma once

#include <glib.h>

/* The callouts that a guarded expression makes before and after the user's. */
#define CALLOUT_START 251
#define CALLOUT_END 252

/* An expression, changed so that PCRE2 treats LF, CRLF and CR alike; and what was seen in it. */
typedef struct
{
  GString *options; /* Leading items such as (*NO_JIT), which must stay in front. */
  GString *body;

  const char *unsupported; /* A construct whose meaning depends on where a scan starts. */
  guint n_look_behinds;
  gboolean has_capital;
  gboolean has_keep;    /* \K */
  gboolean has_skip;    /* (*SKIP) */
  gboolean leaves_line; /* It might match, or look at, what follows a line end. */
} Rewriting;

/* Takes any bytes, but the result means something only if PCRE2 accepts them. */
void rewriting_init (Rewriting *self, const guint8 *pattern, gsize length);
void rewriting_clear (Rewriting *self);

GString *rewriting_get_source (const Rewriting *self, gboolean guarded);
