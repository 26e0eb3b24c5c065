#include "search-cut-private.h"

#define JOINING_TRAITS (SEARCH_TRAIT_NON_STARTER | SEARCH_TRAIT_COMPOSES_BACKWARDS)

/* Enough to take in any run of marks that is put in order, with its letter. */
#define MAX_NEIGHBOURS (SEARCH_MAX_MARK_RUN + 1)

/* The decomposed characters round a cut, from the letter before it to the last mark after it. */
typedef struct
{
  gunichar characters[2 * MAX_NEIGHBOURS * SEARCH_MAX_UNIT_FOLD];
  guint length;
  guint cut;
} Cluster;

static gboolean
joins_previous (SearchFolding folding, gunichar character)
{
  return search_character_has (character, JOINING_TRAITS | (folding.traits & SEARCH_TRAIT_ACCENT));
}

static void
read_cluster (Cluster *cluster, SearchFolding folding, SearchSpan text, const guint8 *cut)
{
  const guint8 *at = cut;
  gunichar character;

  folding.traits &= SEARCH_TRAIT_DECOMPOSES | SEARCH_TRAIT_ACCENT;
  for (guint i = 0; i < MAX_NEIGHBOURS && at > text.start; i++)
    {
      at -= search_utf8_decode_before (text.start, at, &character);
      if (!joins_previous (folding, character))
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
      if (!joins_previous (folding, character))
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
  if (!search_folding_decomposes (folding) || !joins_previous (folding, next))
    return TRUE;
  if (search_folding_drops (folding, next))
    return FALSE;

  read_cluster (&cluster, folding, text, at);
  return sort_marks (&cluster) && !composes_across (&cluster);
}

const guint8 *
search_skip_accents (SearchFolding folding, SearchSpan text, const guint8 *at)
{
  while (at < text.end && *at >= SEARCH_FIRST_JOINING_LEAD)
    {
      gunichar character;
      guint length = search_utf8_decode (at, text.end, &character);

      if (!search_folding_drops (folding, character))
        break;
      at += length;
    }
  return at;
}

gboolean
search_is_word_edge (SearchSpan text, const guint8 *at, gboolean is_end)
{
  gunichar before = ' ';
  gunichar after = ' ';

  if (at > text.start)
    search_utf8_decode_before (text.start, at, &before);
  if (at < text.end)
    search_utf8_decode (at, text.end, &after);

  return !search_character_has (is_end ? after : before, SEARCH_TRAIT_WORD) ||
         search_character_has (before, SEARCH_TRAIT_UNSPACED) ||
         search_character_has (after, SEARCH_TRAIT_UNSPACED);
}
