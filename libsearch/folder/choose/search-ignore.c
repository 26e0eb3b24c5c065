#include "config.h"

#include "search-glob-private.h"
#include "search-ignore-private.h"

#include <string.h>

typedef struct
{
  SearchGlob *glob;
  guint previous; /* The rule before it with the same last byte, from 1. */
  guint keeps : 1;
  guint only_folders : 1;
  guint is_anchored : 1;
} Rule;

struct _SearchIgnore
{
  GArray *rules;
  /* Most rules end in a plain byte, so a name meets few of them. Those that do not are under 0. */
  guint latest[256];
};

static const char *
trim_spaces (const char *at, const char *end)
{
  const char *kept = at;

  while (at < end)
    {
      gboolean counts = *at != ' ';

      at += *at == '\\' && end - at > 1 ? 2 : 1;
      if (counts)
        kept = at;
    }
  return kept;
}

static void
add_line (SearchIgnore *self, const char *at, const char *end, gboolean ignore_case)
{
  Rule rule = { 0 };
  guint *latest;

  end -= at < end && end[-1] == '\r';
  end = trim_spaces (at, at + strnlen (at, end - at));
  if (at == end || *at == '#')
    return;

  rule.keeps = *at == '!';
  at += rule.keeps;
  rule.only_folders = at < end && end[-1] == '/';
  end -= rule.only_folders;
  rule.is_anchored = at < end && memchr (at, '/', end - at) != NULL;
  at += at < end && *at == '/';
  rule.glob = search_glob_new (at, end - at, ignore_case);
  if (rule.glob == NULL)
    return;

  latest = &self->latest[search_glob_get_last_byte (rule.glob)];
  rule.previous = *latest;
  *latest = g_array_append_val (self->rules, rule)->len;
}

SearchIgnore *
search_ignore_new (const char *text, gsize length, gboolean ignore_case)
{
  SearchIgnore *self = g_new0 (SearchIgnore, 1);

  self->rules = g_array_new (FALSE, FALSE, sizeof (Rule));
  for (gsize at = length >= 3 && memcmp (text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0; at < length;)
    {
      const char *line_feed = memchr (text + at, '\n', length - at);
      gsize end = line_feed != NULL ? (gsize) (line_feed - text) : length;

      add_line (self, text + at, text + end, ignore_case);
      at = end + 1;
    }
  return self;
}

void
search_ignore_free (SearchIgnore *self)
{
  for (guint i = 0; i < self->rules->len; i++)
    search_glob_free (g_array_index (self->rules, Rule, i).glob);
  g_array_unref (self->rules);
  g_free (self);
}

SearchVerdict
search_ignore_judge (const SearchIgnore *self,
                     const char *path,
                     const char *name,
                     const char *end,
                     gboolean is_folder)
{
  guint chains[] = { self->latest[0], self->latest[(guint8) end[-1]] };

  while (chains[0] > 0 || chains[1] > 0)
    {
      guint *later = &chains[chains[1] > chains[0]];
      const Rule *rule = &g_array_index (self->rules, Rule, *later - 1);
      const char *start = rule->is_anchored ? path : name;

      if ((is_folder || !rule->only_folders) &&
          search_glob_matches (rule->glob, start, end - start))
        return rule->keeps ? SEARCH_VERDICT_KEEP : SEARCH_VERDICT_IGNORE;
      *later = rule->previous;
    }
  return SEARCH_VERDICT_NONE;
}
