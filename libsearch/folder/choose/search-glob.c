#include "config.h"

#include "search-glob-private.h"

#include <string.h>

/* A token below 256 is that byte. */
enum
{
  TOKEN_END = 256,
  TOKEN_STAR,
  TOKEN_FOLDERS, /* Two stars and a slash: any number of folders. */
  TOKEN_REST,    /* Two stars at the end: everything. */
  TOKEN_SET,     /* Plus the index of a set. */
};

typedef struct
{
  guint8 bits[32];
} Set;

struct _SearchGlob
{
  guint *tokens;
  gsize n_tokens;
  Set *sets;
  gsize n_sets;
};

static inline gboolean
set_has (const Set *set, guint8 byte)
{
  return set->bits[byte / 8] >> byte % 8 & 1;
}

static void
set_add (Set *set, guint first, guint last)
{
  for (guint byte = first; byte <= last; byte++)
    set->bits[byte / 8] |= 1 << byte % 8;
}

static gboolean
set_add_class (Set *set, const char *name, gsize length)
{
  static const struct
  {
    const char *name;
    const char *ranges;
  } classes[] = {
    { "alnum", "09AZaz" },  { "alpha", "AZaz" },
    { "blank", "  \t\t" },  { "cntrl", "\1\37\177\177" },
    { "digit", "09" },      { "graph", "!~" },
    { "lower", "az" },      { "print", " ~" },
    { "upper", "AZ" },      { "space", "  \t\n\r\r" },
    { "xdigit", "09AFaf" }, { "punct", "!/:@[`{~" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (classes); i++)
    if (strlen (classes[i].name) == length && memcmp (classes[i].name, name, length) == 0)
      {
        for (const char *range = classes[i].ranges; *range != '\0'; range += 2)
          set_add (set, range[0], range[1]);
        return TRUE;
      }
  return FALSE;
}

/* Reads from just past a `[`, and returns just past its `]`; NULL if it is malformed. */
static const char *
read_members (Set *set, const char *at, const char *end)
{
  const char *first = at;
  const char *close = NULL;
  int previous = -1;

  for (; at < end && (*at != ']' || at == first); at++)
    {
      gboolean is_range = *at == '-' && previous >= 0 && end - at > 1 && at[1] != ']';

      if (*at == '[' && end - at > 1 && at[1] == ':')
        {
          if (close < at + 2 && (close = memchr (at + 2, ']', end - at - 2)) == NULL)
            return NULL;
          if (close > at + 2 && close[-1] == ':')
            {
              if (!set_add_class (set, at + 2, close - at - 3))
                return NULL;
              previous = -1;
              at = close;
              continue;
            }
        }
      at += is_range;
      if (*at == '\\' && ++at == end)
        return NULL;
      set_add (set, is_range ? previous : (guint8) *at, (guint8) *at);
      previous = is_range ? -1 : (guint8) *at;
    }
  return at < end ? at + 1 : NULL;
}

static guint
add_set (SearchGlob *self, Set set, gboolean negated, gboolean ignore_case)
{
  for (guint letter = 'a'; ignore_case && letter <= 'z'; letter++)
    if (set_has (&set, letter) || set_has (&set, letter ^ 0x20))
      {
        set_add (&set, letter, letter);
        set_add (&set, letter ^ 0x20, letter ^ 0x20);
      }
  for (gsize i = 0; negated && i < sizeof set.bits; i++)
    set.bits[i] = ~set.bits[i];
  set.bits['/' / 8] &= ~(1 << '/' % 8);

  if ((self->n_sets & (self->n_sets - 1)) == 0)
    self->sets = g_renew (Set, self->sets, MAX (2 * self->n_sets, 1));
  self->sets[self->n_sets] = set;
  return TOKEN_SET + self->n_sets++;
}

static const char *
read_stars (const char *glob, const char *at, const char *end, guint *token)
{
  const char *first = at;

  while (at < end && *at == '*')
    at++;
  if (at - first < 2 || (first > glob && first[-1] != '/') || (at < end && *at != '/'))
    *token = TOKEN_STAR;
  else
    *token = at == end ? TOKEN_REST : TOKEN_FOLDERS;
  return at + (*token == TOKEN_FOLDERS);
}

SearchGlob *
search_glob_new (const char *glob, gsize length, gboolean ignore_case)
{
  g_autoptr (SearchGlob) self = g_new0 (SearchGlob, 1);
  const char *end = glob + length;

  self->tokens = g_new (guint, length + 1);
  for (const char *at = glob; at < end;)
    {
      guint *token = &self->tokens[self->n_tokens++];
      Set set = { 0 };

      if (*at == '*')
        at = read_stars (glob, at, end, token);
      else if (*at == '?')
        {
          *token = add_set (self, set, TRUE, FALSE);
          at++;
        }
      else if (*at == '[')
        {
          gboolean negated = end - at > 1 && (at[1] == '!' || at[1] == '^');

          at = read_members (&set, at + 1 + negated, end);
          if (at == NULL)
            return NULL;
          *token = add_set (self, set, negated, ignore_case);
        }
      else
        {
          if (*at == '\\' && ++at == end)
            return NULL;
          *token = (guint8) *at++;
          set_add (&set, *token, *token);
          if (ignore_case && g_ascii_isalpha (*token))
            *token = add_set (self, set, FALSE, TRUE);
        }
    }
  self->tokens[self->n_tokens] = TOKEN_END;
  return g_steal_pointer (&self);
}

void
search_glob_free (SearchGlob *self)
{
  g_free (self->tokens);
  g_free (self->sets);
  g_free (self);
}

guint8
search_glob_get_last_byte (const SearchGlob *self)
{
  guint last = self->n_tokens > 0 ? self->tokens[self->n_tokens - 1] : TOKEN_END;

  return last < TOKEN_END ? last : 0;
}

typedef struct
{
  const guint *token;
  const char *at;
} Place;

/* Only the latest star of each kind is ever tried again: whatever an earlier one could take
 * besides, the latest can take too. */
gboolean
search_glob_matches (const SearchGlob *self, const char *path, gsize length)
{
  const char *end = path + length;
  Place now = { self->tokens, path };
  Place star = { NULL };
  Place folders = { NULL };

  for (;;)
    {
      guint token = *now.token++;

      if (token == TOKEN_REST || (token == TOKEN_END && now.at == end))
        return TRUE;
      if (token == TOKEN_STAR)
        star = now;
      else if (token == TOKEN_FOLDERS)
        {
          folders = now;
          star.token = NULL;
        }
      else if (now.at < end &&
               (token >= TOKEN_SET ? set_has (&self->sets[token - TOKEN_SET], *now.at)
                                   : token == (guint8) *now.at))
        now.at++;
      else if (star.token != NULL && star.at < end && *star.at != '/')
        {
          star.at++;
          now = star;
        }
      else if (folders.token != NULL &&
               (folders.at = memchr (folders.at, '/', end - folders.at)) != NULL)
        {
          folders.at++;
          now = folders;
          star.token = NULL;
        }
      else
        return FALSE;
    }
}
