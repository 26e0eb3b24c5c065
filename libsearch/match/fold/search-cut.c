/* Cuts and edges. Each rule looks a bounded way round its place, so that a window is enough. */

#include "search-cut-private.h"

/* Enough to take in any run of marks that is put in order, with its letter. */
#define MAX_NEIGHBOURS (SEARCH_MAX_MARK_RUN + 1)

/* The decomposed characters round a cut, from the letter before it to the last mark after it. */
typedef struct
{
  gunichar characters[2 * MAX_NEIGHBOURS * SEARCH_MAX_UNIT_FOLD];
  guint length;
  guint cut;
} Cluster;

/* What look_before() and look_after() give at an end of the text, and when they give up. */
#define NOTHING 0
#define TOO_FAR G_MAXUINT32

/* The nearest character that has none of the traits, if it is within a run of marks' length. */
static gunichar
look_before (SearchSpan text, const guint8 *at, guint passed_traits)
{
  for (guint i = 0; i < MAX_NEIGHBOURS; i++)
    {
      gunichar character;

      if (at == text.start)
        return NOTHING;
      at -= search_utf8_decode_before (text.start, at, &character);
      if (!search_character_has (character, passed_traits))
        return character;
    }
  return TOO_FAR;
}

static gunichar
look_after (SearchSpan text, const guint8 *at, guint passed_traits)
{
  for (guint i = 0; i < MAX_NEIGHBOURS; i++)
    {
      gunichar character;

      if (at == text.end)
        return NOTHING;
      at += search_utf8_decode (at, text.end, &character);
      if (!search_character_has (character, passed_traits))
        return character;
    }
  return TOO_FAR;
}

static void
read_cluster (Cluster *cluster, SearchFolding folding, SearchSpan text, const guint8 *cut)
{
  const guint8 *at = cut;
  gunichar character;

  folding.traits &= ~(SEARCH_TRAIT_SIMPLE_FOLDS | SEARCH_TRAIT_FULL_FOLDS | SEARCH_TRAIT_STROKED |
                      SEARCH_TRAIT_TURKISH_I);
  for (guint i = 0; i < MAX_NEIGHBOURS && at > text.start; i++)
    {
      at -= search_utf8_decode_before (text.start, at, &character);
      if (!search_folding_joins (folding, character))
        break;
    }

  cluster->length = 0;
  while (at < cut)
    {
      at += search_utf8_decode (at, cut, &character);
      cluster->length +=
          search_fold_unit (folding, character, cluster->characters + cluster->length);
    }
  cluster->cut = cluster->length;

  for (guint i = 0; i < MAX_NEIGHBOURS && at < text.end; i++)
    {
      at += search_utf8_decode (at, text.end, &character);
      if (!search_folding_joins (folding, character))
        break;
      cluster->length +=
          search_fold_unit (folding, character, cluster->characters + cluster->length);
    }
}

/* Puts the marks in canonical order. FALSE if one of them would cross the cut. */
static gboolean
sort_marks (Cluster *cluster)
{
  for (guint i = 1; i < cluster->length; i++)
    {
      gunichar mark = cluster->characters[i];
      guint combining_class = search_character_get_class (mark);
      guint place = i;

      for (; combining_class != 0 && place > 0 &&
             search_character_get_class (cluster->characters[place - 1]) > combining_class;
           place--)
        {
          if (place == cluster->cut)
            return FALSE;
          cluster->characters[place] = cluster->characters[place - 1];
        }
      cluster->characters[place] = mark;
    }
  return TRUE;
}

/* Follows canonical composition until something after the cut joins a letter before it. */
static gboolean
composes_across (const Cluster *cluster)
{
  gunichar letter = 0;
  guint blocking_class = 0;

  for (guint i = 0; i < cluster->length; i++)
    {
      gunichar character = cluster->characters[i];
      guint combining_class = search_character_get_class (character);
      gboolean is_blocked = blocking_class != 0 && blocking_class >= combining_class;
      gunichar composed;

      if (!is_blocked && search_character_has (character, SEARCH_TRAIT_COMPOSES_BACKWARDS) &&
          g_unichar_compose (letter, character, &composed))
        {
          if (i >= cluster->cut)
            return TRUE;
          letter = composed;
          continue;
        }
      if (combining_class == 0 && i >= cluster->cut)
        break;
      if (combining_class == 0)
        letter = character;
      blocking_class = combining_class;
    }
  return FALSE;
}

const guint8 *
search_find_unit_start (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  if (at == text.start || at == text.end)
    return at;
  if (folding.line_ends && at[-1] == '\r' && at[0] == '\n')
    return at - 1;
  return search_utf8_find_start (text.start, at, text.end);
}

static gboolean
is_dropped_mark (SearchFolding folding, SearchSpan text, const guint8 *at, gunichar character)
{
  guint traits = (folding.traits & SEARCH_TRAITS_DROPPED & ~SEARCH_TRAIT_INVISIBLE) |
                 (search_folding_is_loose (folding) ? SEARCH_TRAIT_INVISIBLE_MARK : 0);

  return search_character_has (character, traits) ||
         search_fold_is_dot_of_i (folding, text, at, character);
}

gboolean
search_is_cut (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  Cluster cluster;
  gunichar next;

  if (at == text.end)
    return TRUE;
  if (search_find_unit_start (folding, text, at) != at)
    return FALSE;

  search_utf8_decode (at, text.end, &next);
  if (!search_folding_decomposes (folding) || search_character_is_surely_solid (next) ||
      !search_folding_joins (folding, next))
    return TRUE;
  if (is_dropped_mark (folding, text, at, next))
    return FALSE;

  read_cluster (&cluster, folding, text, at);
  return sort_marks (&cluster) && !composes_across (&cluster);
}

gboolean
search_can_start (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  gunichar character;

  search_utf8_decode (at, text.end, &character);
  if (!search_folding_is_white (folding, character))
    return !search_folding_drops (folding, character);
  character = look_before (text, at, folding.traits & SEARCH_TRAITS_DROPPED);
  return character != TOO_FAR && !search_folding_is_white (folding, character);
}

/* Goes back over what is dropped, and gives the character that it stops after. */
static const guint8 *
skip_dropped_backwards (SearchFolding folding, SearchSpan text, const guint8 *at, gunichar *last)
{
  for (*last = NOTHING; at > text.start;)
    {
      const guint8 *before = at - search_utf8_decode_before (text.start, at, last);

      if (!search_folding_drops (folding, *last) &&
          !search_fold_is_dot_of_i (folding, text, before, *last))
        break;
      at = before;
    }
  return at;
}

const guint8 *
search_find_match_end (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  gunichar character;

  if (search_folding_is_loose (folding))
    {
      at = skip_dropped_backwards (folding, text, at, &character);
      if (search_folding_is_white (folding, character))
        at = skip_dropped_backwards (folding, text, search_fold_skip_blank (folding, at, text.end),
                                     &character);
    }
  while (at < text.end && *at >= SEARCH_FIRST_JOINING_LEAD)
    {
      guint length = search_utf8_decode (at, text.end, &character);

      if (!is_dropped_mark (folding, text, at, character))
        break;
      at += length;
    }
  return at;
}

static inline gboolean
is_edge_between (gunichar before, gunichar after, gboolean is_end)
{
  return !search_character_has (is_end ? after : before, SEARCH_TRAIT_WORD) ||
         search_character_has (before, SEARCH_TRAIT_UNSPACED) ||
         search_character_has (after, SEARCH_TRAIT_UNSPACED);
}

gboolean
search_is_line_edge (SearchSpan text, const guint8 *at, gboolean is_end)
{
  guint8 before = at > text.start ? at[-1] : '\n';
  guint8 after = at < text.end ? *at : '\r';
  guint8 outside = is_end ? after : before;

  return (outside == '\n' || outside == '\r') && !(before == '\r' && after == '\n');
}

gboolean
search_is_word_edge (SearchSpan text, const guint8 *at, gboolean is_end)
{
  gunichar before = NOTHING;
  gunichar after = NOTHING;

  if (at > text.start)
    search_utf8_decode_before (text.start, at, &before);
  if (at < text.end)
    search_utf8_decode (at, text.end, &after);
  return is_edge_between (before, after, is_end);
}

gboolean
search_is_visible_word_edge (SearchSpan text, const guint8 *at, gboolean is_end)
{
  gunichar before = look_before (text, at, SEARCH_TRAIT_INVISIBLE);
  gunichar after = look_after (text, at, SEARCH_TRAIT_INVISIBLE);

  return before != TOO_FAR && after != TOO_FAR && is_edge_between (before, after, is_end);
}
