/* One way to count the matches of some patterns in a text. */
#pragma once

#include <libsearch/libsearch.h>

typedef struct
{
  GBytes *text;
  GStrv patterns;
  SearchOptions options;
  const char *strategy; /* NULL for the planner's choice. */
} Work;

typedef struct
{
  const char *name;
  char *(*get_version) (void);

  /* Returns NULL, with an error, if it cannot do this work. The work outlives the result. */
  gpointer (*prepare) (const Work *work, GError **error);
  guint64 (*count) (gpointer prepared);
  void (*free) (gpointer prepared);

  /* Optional: undoes a count, off the clock. */
  void (*reset) (gpointer prepared);
} Contender;

extern const Contender contender_libsearch;
extern const Contender contender_context;
extern const Contender contender_memchr;
extern const Contender contender_memmem;
extern const Contender contender_pcre2;
extern const Contender contender_hyperscan;
extern const Contender contender_gtksourceview;

/* Peers are spared Unicode unless they need it. */
gboolean work_needs_unicode (const Work *work);

/* Sets the error, and returns NULL. */
gpointer refuse (GError **error, const char *reason);
