#include <string.h>
#ifdef __GLIBC__
#include <gnu/libc-version.h>
#endif

#include "contender.h"

static char *
get_version (void)
{
#ifdef __GLIBC__
  return g_strconcat ("glibc ", gnu_get_libc_version (), NULL);
#else
  return g_strdup ("of the C library");
#endif
}

static gpointer
prepare_nothing (const Work *work, GError **error)
{
  return (gpointer) work;
}

static void
free_nothing (gpointer prepared)
{
}

/* The ceiling: UTF-8 never holds this byte. */
static guint64
memchr_count (gpointer prepared)
{
  const Work *work = prepared;
  gsize length;
  const char *text = g_bytes_get_data (work->text, &length);

  return memchr (text, 0xFF, length) != NULL;
}

const Contender contender_memchr = {
  "memchr", get_version, prepare_nothing, memchr_count, free_nothing,
};

static gpointer
memmem_prepare (const Work *work, GError **error)
{
  if (work->patterns[1] != NULL || work->options != SEARCH_OPTION_NONE)
    return refuse (error, "it takes one exact pattern");
  return (gpointer) work;
}

static guint64
memmem_count (gpointer prepared)
{
  const Work *work = prepared;
  gsize length, pattern_length = strlen (work->patterns[0]);
  const char *at = g_bytes_get_data (work->text, &length);
  const char *end = at + length;
  guint64 count = 0;

  for (; (at = memmem (at, end - at, work->patterns[0], pattern_length)) != NULL; count++)
    at += pattern_length;
  return count;
}

const Contender contender_memmem = {
  "memmem", get_version, memmem_prepare, memmem_count, free_nothing,
};
