/* The interface between libsearch and a strategy plugin.
 *
 * A plugin is a shared module that defines search_plugin_describe(). The least it does is prepare
 * for one byte pattern, report its occurrences, and free. It links GLib at most.
 *
 * Every struct here grows only at its end, and but for SearchPlugin and SearchPluginSetting, the
 * core allocates them all.
 */
#pragma once

#include <glib.h>
#include <libsearch/strategy/search-capabilities.h>

G_BEGIN_DECLS

#define SEARCH_PLUGIN_ABI_VERSION 1

/* Errors */

#define SEARCH_PLUGIN_ERROR (g_quark_from_static_string ("search_plugin_error"))

typedef enum
{
  SEARCH_PLUGIN_ERROR_BAD_PATTERN,
  SEARCH_PLUGIN_ERROR_BAD_SETTING,
  SEARCH_PLUGIN_ERROR_LIMIT,
} SearchPluginError;

/* Preparing */

typedef struct
{
  const guint8 *bytes;
  gsize length; /* At least 1, except for a regular expression. */

  /* NULL, unless the plugin declares ALTERNATIVES. Then text byte t is an alternative of byte i if
   * (t | free_bits[i]) == bytes[i], so 0x20 gives an ASCII letter both its cases. Such a pattern is
   * at most SEARCH_PLUGIN_MAX_ALTERNATIVES_LENGTH long. */
  const guint8 *free_bits;
} SearchPluginPattern;

#define SEARCH_PLUGIN_MAX_ALTERNATIVES_LENGTH 32

typedef enum
{
  SEARCH_PLUGIN_IGNORE_CASE = 1 << 0,
  SEARCH_PLUGIN_SMART_CASE = 1 << 1, /* Ignore case unless a pattern has a capital. */
  SEARCH_PLUGIN_WHOLE_WORD = 1 << 2, /* Both ends must pass SearchRuleScan.is_word_edge. */
} SearchPluginFlags;

/* The request, and all that it points to but the sample, outlives what prepare() returns. */
typedef struct
{
  gsize struct_size;

  /* One, unless the plugin declares MANY_PATTERNS. No two byte patterns are the same. */
  const SearchPluginPattern *patterns;
  gsize n_patterns;

  /* The value of each of the plugin's settings, in the descriptor's order. */
  const char *const *settings;

  /* How often each of the 256 byte values occurs in the text or a sample. May be all zero. */
  const guint64 *frequencies;

  /* Stretches from all over the text, joined. May be empty. Valid only during the call. */
  const guint8 *sample;
  gsize sample_length;

  /* Tables past this many bytes are refused: see search_plugin_check_table_size(). */
  gsize table_limit;

  /* For a plugin with its own rules; 0 for the others. */
  SearchPluginFlags flags;
  guint max_edits;
} SearchPluginRequest;

/* What a prepared search says about itself. It starts zeroed; strings belong to the plugin. */
typedef struct
{
  gsize table_bytes;
  const char *detail; /* For people, such as "avx2 kernel, 2 probes". */

  /* For a plugin with its own rules. */
  gsize look_behind;              /* Bytes that it may read before SearchRuleScan.from. */
  guint n_groups;                 /* Not counting the whole match. */
  const char *const *group_names; /* NULL, or n_groups entries, each NULL if it has no name. */
  gboolean stays_in_line;         /* No match holds a line end, so a scan may start at any line. */

  /* More than that: no match depends on what other lines hold, or on which is the first or last. */
  gboolean ignores_other_lines;

  /* A pattern spells out CR, so whoever wrote it tells one kind of line end from another. */
  gboolean names_cr;
} SearchPluginFacts;

/* Takes a set of literals, which need not outlive the call. They are UTF-8, not empty, and have no
 * free bits. `ignores_case` means Unicode's simple case folding. */
typedef void (*SearchLiteralsFunc) (const SearchPluginPattern *literals,
                                    gsize n_literals,
                                    gboolean ignores_case,
                                    gpointer data);

/* Scanning for bytes */

#define SEARCH_SCAN_CAPACITY 1024

typedef struct SearchScan SearchScan;

/* Report every occurrence that lies wholly in bytes[0, length), overlapping ones too, in ascending
 * order of start; at one start, shorter patterns first. Read no byte outside that range. */
struct SearchScan
{
  const guint8 *bytes;
  gsize length;

  /* Occurrences not yet handed over, in arrays of SEARCH_SCAN_CAPACITY. search_scan_report() fills
   * them; a plugin in a hurry may do so itself. Only MANY_PATTERNS need fill `patterns`. */
  gsize *starts;
  guint32 *patterns;
  gsize n_found;

  /* Empties the arrays. FALSE means stop scanning. The core flushes what is left at the end. */
  gboolean (*flush) (SearchScan *scan);

  /* A hint: of the occurrences at one start, all but the longest may be left out. */
  gboolean longest_only;

  /* With INDEX: what build_index() made of a text in which `bytes` starts at `index_offset`. */
  gconstpointer index;
  gsize index_offset;

  /* A hint: the bytes are likely to be in the processor's caches already. */
  gboolean is_cached;
};

/* These return FALSE when the scan should stop. */

static inline gboolean
search_scan_report (SearchScan *scan, gsize start)
{
  scan->starts[scan->n_found++] = start;
  return scan->n_found < SEARCH_SCAN_CAPACITY || scan->flush (scan);
}

static inline gboolean
search_scan_report_pattern (SearchScan *scan, gsize start, guint32 pattern)
{
  scan->patterns[scan->n_found] = pattern;
  return search_scan_report (scan, start);
}

/* Scanning by a plugin's own rules */

#define SEARCH_GROUP_UNSET G_MAXSIZE

typedef struct SearchRuleScan SearchRuleScan;

/* The plugin sees a window of the text, and reports the final, non-overlapping matches in order.
 * Offsets count from bytes[0]. The window starts and ends between characters, never inside a CRLF.
 *
 * It scans from `from` until it is at or past `to`, and sets `resume` to a place from which a fresh
 * scan continues the same list: every match reported starts before it, or is empty and at the end.
 * Where it cannot decide without more text, it stops early, and is called again with more; with
 * `ends_text` there is no more. When `is_last` is set and `to` is `limit`, reaching `limit` ends
 * the list, so an empty match there is reported too. */
struct SearchRuleScan
{
  const guint8 *bytes;
  gsize length;

  gsize from;
  gsize to;
  gsize limit; /* No match ends past this. Only the end of a range puts it before `length`. */

  gboolean starts_text; /* bytes[0] is the first byte of the text. */
  gboolean ends_text;   /* Nothing follows bytes[length - 1]. */
  gboolean is_last;     /* `limit` will not move. */
  gboolean after_match; /* The match before ended at `from`. */

  /* `groups` is NULL, or holds a start and an end for each group. FALSE means stop scanning. */
  gboolean (*report) (SearchRuleScan *scan,
                      gsize start,
                      gsize end,
                      guint32 pattern,
                      guint32 edits,
                      const gsize *groups);

  /* Whether a whole word may start, or with `is_end` end, at this offset. */
  gboolean (*is_word_edge) (SearchRuleScan *scan, gsize offset, gboolean is_end);

  /* For slow scans to poll; once it is TRUE, just return. */
  gboolean (*is_cancelled) (SearchRuleScan *scan);

  gsize resume;

  gboolean skips_details; /* A hint: only the number of matches is wanted. */
};

/* Finding in a line */

typedef struct SearchLine SearchLine;

/* One line, without its line end, and never empty. A range that starts or ends inside a line cuts
 * it there. The text is UTF-8, in which stray bytes and NULs may occur. */
struct SearchLine
{
  const guint8 *bytes;
  gsize length;

  /* Whether a match may start, or end, at this offset: between letters, and at a word's edge if the
   * query wants whole words. The core drops a match that fails, and asks again from further on, so
   * only a plugin with a choice of ends for one start needs these. */
  gboolean (*may_start) (SearchLine *line, gsize offset);
  gboolean (*may_end) (SearchLine *line, gsize offset);

  /* For slow searches to poll; once it is TRUE, just return. */
  gboolean (*is_cancelled) (SearchLine *line);
};

/* The offset after the character at `offset`, which is before the line's end. */
static inline gsize
search_line_step (const SearchLine *line, gsize offset)
{
  const guint8 *at = line->bytes + offset;

  if (*at < 0x80 ||
      g_utf8_get_char_validated ((const char *) at, (gssize) (line->length - offset)) > 0x10FFFF)
    return offset + 1;
  return offset + (gsize) g_utf8_skip[*at];
}

/* Watching a scan */

typedef enum
{
  SEARCH_LOOK_EQUAL,   /* Compared with a pattern byte, and the same. */
  SEARCH_LOOK_UNEQUAL, /* Compared with a pattern byte, and different. */
  SEARCH_LOOK_READ,    /* Read for a table or a hash; the pattern position means nothing. */
} SearchLook;

typedef struct SearchObserver SearchObserver;

struct SearchObserver
{
  /* The pattern now lies with its first byte at this text position. */
  void (*align) (SearchObserver *observer, gsize text_position);

  void (*look) (SearchObserver *observer,
                gsize text_position,
                gsize pattern_position,
                SearchLook outcome);

  /* One cell of a named table, for display. A column's heading may have two lines. */
  void (*cell) (SearchObserver *observer,
                const char *table,
                const char *row,
                const char *column,
                gint64 value);

  /* Adds to a named counter, such as "false-hits". "index-bytes" gives the size of an index. */
  void (*count) (SearchObserver *observer, const char *counter, guint64 amount);

  /* A value worked out at the present alignment, such as a hash or a state, for display. */
  void (*note) (SearchObserver *observer, const char *name, gint64 value);

  /* Hints. Columns of a table past this many are not shown, so they may be left out. */
  gsize max_columns;
  gboolean has_seen_enough; /* Once this is set, the scan may return. */
};

/* The descriptor */

typedef struct
{
  const char *key; /* NULL ends the list. */
  const char *summary;
  const char *default_value;
  const char *choices; /* Such as "strong|weak", which the core enforces; or NULL. */
} SearchPluginSetting;

/* Several threads may scan with one prepared search at once, so a scan changes nothing in it. */
typedef struct
{
  guint32 abi_version; /* SEARCH_PLUGIN_ABI_VERSION */
  guint32 struct_size; /* sizeof (SearchPlugin) */

  const char *id; /* Lower-case letters, digits and hyphens. */
  const char *name;
  const char *summary; /* With OWN_SYNTAX, one line of help for whoever types a pattern. */
  SearchCapabilities capabilities;
  const SearchPluginSetting *settings; /* May be NULL. */

  /* Returns NULL, with an error, to refuse. */
  gpointer (*prepare) (const SearchPluginRequest *request, GError **error);
  void (*scan) (gconstpointer prepared, SearchScan *scan);
  void (*free) (gpointer prepared);

  /* Optional. */
  void (*get_facts) (gconstpointer prepared, SearchPluginFacts *facts);

  /* ESTIMATE: nanoseconds for each byte of text, or a negative number to decline. */
  double (*estimate) (const SearchPluginRequest *request);

  /* COUNT: how many occurrences scan() would report. */
  guint64 (*count) (gconstpointer prepared, const guint8 *bytes, gsize length);

  /* INDEX: may depend on the text and the settings, never on the patterns, and keeps no pointer to
   * the text. Returns NULL, with an error, to refuse. */
  gpointer (*build_index) (gconstpointer prepared,
                           const guint8 *bytes,
                           gsize length,
                           GError **error);
  void (*free_index) (gpointer index);

  /* INSTRUMENTED: scan(), telling the observer of each step. */
  void (*scan_observed) (gconstpointer prepared, SearchScan *scan, SearchObserver *observer);

  /* REGEX, APPROXIMATE or OWN_SYNTAX, in place of scan(). Returns FALSE with an error. */
  gboolean (*scan_rules) (gconstpointer prepared, SearchRuleScan *scan, GError **error);

  /* OWN_SYNTAX, in place of scan_rules(): gives the first match that starts at or after `from`, or
   * returns FALSE. An empty match is passed over. Each pattern is prepared alone.
   *
   * With either function, the core has folded the pattern and the text alike, as the query asks: to
   * one case, without accents, with é as one character however it was stored. */
  gboolean (*find_in_line) (
      gconstpointer prepared, SearchLine *line, gsize from, gsize *start, gsize *end);

  /* Optional, with REGEX. Calls `func` for each set of which a text with a match must hold one. */
  void (*list_required) (gconstpointer prepared, SearchLiteralsFunc func, gpointer data);

  /* Optional, with REGEX. Where a search for literals would give the same matches, calls `func`
   * once for each pattern, in order and all with one `ignores_case`. The core then searches for
   * those. */
  void (*list_equivalent) (const SearchPluginRequest *request,
                           SearchLiteralsFunc func,
                           gpointer data);
} SearchPlugin;

/* The one function that a plugin exports. */
__attribute__ ((visibility ("default"))) const SearchPlugin *search_plugin_describe (void);

/* Call this before allocating `n_items` of `item_size` bytes; on FALSE, refuse with its error. */
static inline gboolean
search_plugin_check_table_size (const SearchPluginRequest *request,
                                guint64 n_items,
                                gsize item_size,
                                GError **error)
{
  if (n_items <= request->table_limit / item_size)
    return TRUE;

  g_set_error (error, SEARCH_PLUGIN_ERROR, SEARCH_PLUGIN_ERROR_LIMIT,
               g_dgettext ("libsearch", "Its tables would pass the limit of %lu MiB"),
               (gulong) (request->table_limit >> 20));
  return FALSE;
}

G_END_DECLS
