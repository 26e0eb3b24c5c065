#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <string.h>

#include "contender.h"

typedef struct
{
  GBytes *text;
  pcre2_code *code;
  pcre2_match_data *match;
} Pcre2;

static char *
get_version (void)
{
  char version[64];

  pcre2_config (PCRE2_CONFIG_VERSION, version);
  return g_strndup (version, strcspn (version, " "));
}

static int
compare_longest_first (gconstpointer a, gconstpointer b)
{
  return (int) strlen (*(const char *const *) b) - (int) strlen (*(const char *const *) a);
}

static char *
make_alternation (GStrv patterns)
{
  guint n_patterns = g_strv_length (patterns);
  g_auto (GStrv) escaped = g_new0 (char *, n_patterns + 1);

  for (guint i = 0; i < n_patterns; i++)
    escaped[i] = g_regex_escape_string (patterns[i], -1);
  qsort (escaped, n_patterns, sizeof *escaped, compare_longest_first);
  return g_strjoinv ("|", escaped);
}

static gpointer
prepare (const Work *work, GError **error)
{
  g_autofree char *expression = work->options & SEARCH_OPTION_REGEX
                                    ? g_strjoinv ("|", work->patterns)
                                    : make_alternation (work->patterns);
  guint32 flags = PCRE2_MULTILINE |
                  (work->options & SEARCH_OPTION_IGNORE_CASE ? PCRE2_CASELESS : 0) |
                  (work_needs_unicode (work) ? PCRE2_UTF | PCRE2_UCP : 0);
  Pcre2 self = { work->text };
  PCRE2_UCHAR message[256];
  PCRE2_SIZE offset;
  int status;

  self.code =
      pcre2_compile ((PCRE2_SPTR) expression, PCRE2_ZERO_TERMINATED, flags, &status, &offset, NULL);
  if (self.code == NULL || (status = pcre2_jit_compile (self.code, PCRE2_JIT_COMPLETE)) != 0)
    {
      pcre2_code_free (self.code);
      pcre2_get_error_message (status, message, sizeof message);
      return refuse (error, (const char *) message);
    }
  self.match = pcre2_match_data_create_from_pattern (self.code, NULL);
  return g_memdup2 (&self, sizeof self);
}

static guint64
count (gpointer prepared)
{
  const Pcre2 *self = prepared;
  const PCRE2_SIZE *range = pcre2_get_ovector_pointer (self->match);
  gsize length;
  PCRE2_SPTR text = g_bytes_get_data (self->text, &length);
  guint64 n_matches = 0;

  for (gsize at = 0; pcre2_jit_match (self->code, text, length, at, 0, self->match, NULL) >= 0;
       at = range[1])
    n_matches++;
  return n_matches;
}

static void
free_prepared (gpointer prepared)
{
  Pcre2 *self = prepared;

  pcre2_match_data_free (self->match);
  pcre2_code_free (self->code);
  g_free (self);
}

const Contender contender_pcre2 = { "PCRE2-JIT", get_version, prepare, count, free_prepared };
