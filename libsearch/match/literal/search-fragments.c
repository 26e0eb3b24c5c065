/* The spellings of a needle form a graph, with a node before each of its characters and an edge for
 * each unit that can stand there. From a node that every spelling passes through, the paths are
 * followed, the likeliest first, until few places in the text are expected to start one. */

#include "search-fragments-private.h"

#include <string.h>

/* The part of a long needle round its rarest letter holds enough to choose from. */
#define MAX_NODES 128

/* Letters follow one another more often than their frequencies alone would have it. */
#define CORRELATION 3.0

/* In nanoseconds for each byte of text: looking for several strings and not one, and each string. */
#define SEVERAL_NS 0.05
#define EACH_NS 0.001

/* The sample has nothing that is rarer. */
#define LEAST_MEASURED_SHARE 1e-4

#define LEAST_ALLOWANCE 4

typedef struct
{
  guint first_edge;
  guint n_edges;
  guint n_gaps; /* The edges after those: what may be dropped before the character. */
  gsize offset;
  gboolean is_blocked;   /* Marks may change places here, so the edges do not list every way on. */
  gboolean is_skippable; /* A unit may spell the characters on both sides. */
} Node;

typedef struct
{
  Node nodes[MAX_NODES + 1];
  guint n_nodes;
  GArray *edges;
  SearchSpeller *speller;
  guint allowance;
  double several_ns;
} Graph;

typedef struct
{
  SearchFragment fragment;
  guint node;
  gboolean is_open;
  double estimate; /* From the shares of its units, */
  double share;    /* and corrected by the sample. */
} Path;

typedef struct
{
  Path paths[SEARCH_MAX_FRAGMENTS];
  guint n;
} Frontier;

gsize
search_needle_decode (const SearchPluginPattern *needle, gunichar *characters, gsize most)
{
  const char *at = (const char *) needle->bytes;
  const char *end = at + needle->length;
  gsize n = 0;

  for (; at < end && n < most; at = g_utf8_next_char (at))
    characters[n++] = (guint8) *at < 0x80 ? (gunichar) *at : g_utf8_get_char (at);
  return n;
}

static gboolean
is_mark_at (const gunichar *characters, gsize n_characters, gsize index)
{
  return index < n_characters && search_character_get_class (characters[index]) != 0;
}

/* Whether the character is in a run of two or more marks, or is the letter before one, and the text
 * may have some of those marks apart from their letter. */
static gboolean
is_reorderable (SearchSpeller *speller, const gunichar *characters, gsize n, gsize i)
{
  gsize first = i + !is_mark_at (characters, n, i);
  gboolean is_apart = FALSE;

  while (first > 0 && is_mark_at (characters, n, first - 1))
    first--;
  if (!is_mark_at (characters, n, first) || !is_mark_at (characters, n, first + 1))
    return FALSE;
  for (gsize mark = first; is_mark_at (characters, n, mark); mark++)
    is_apart |= search_speller_expects (speller, characters[mark]);
  return is_apart;
}

/* The offset of the graph's first character. */
static gsize
choose_part (SearchSpeller *speller, const SearchPluginPattern *needle)
{
  gsize offset;

  if (needle->length <= MAX_NODES)
    return 0;
  offset = search_speller_find_rarest (speller, needle->bytes, needle->length);
  offset -= MIN (offset, MAX_NODES / 2);
  while (search_utf8_is_continuation (needle->bytes[offset]))
    offset--;
  return offset;
}

static void
add_gaps (Graph *graph, SearchSpeller *speller, gboolean is_after_white)
{
  const GArray *gaps = search_speller_get_gaps (speller);
  guint first = graph->edges->len;

  if (is_after_white)
    search_speller_spell (speller, &(gunichar){ ' ' }, 1, graph->edges);
  for (guint i = first; i < graph->edges->len; i++)
    g_array_index (graph->edges, SearchSpelling, i).n_characters = 0;
  g_array_append_vals (graph->edges, gaps->data, gaps->len);
}

static void
build_graph (Graph *graph,
             SearchSpeller *speller,
             SearchFolding folding,
             const SearchPluginPattern *needle)
{
  gunichar characters[MAX_NODES + SEARCH_MAX_UNIT_FOLD];
  gsize offset = choose_part (speller, needle);
  SearchPluginPattern part = { needle->bytes + offset, needle->length - offset };
  gsize n_characters = search_needle_decode (&part, characters, G_N_ELEMENTS (characters));

  /* A unit from before the part may reach into it. */
  guint farthest = offset > 0 ? SEARCH_MAX_UNIT_FOLD : 0;

  graph->n_nodes = MIN (n_characters, MAX_NODES);
  for (guint i = 0; i < graph->n_nodes; i++)
    {
      Node *node = &graph->nodes[i];

      *node = (Node){
        .first_edge = graph->edges->len,
        .offset = offset,
        .is_blocked = search_folding_decomposes (folding) &&
                      is_reorderable (speller, characters, n_characters, i),
        .is_skippable = farthest > i,
      };
      search_speller_spell (speller, characters + i, n_characters - i, graph->edges);
      node->n_edges = graph->edges->len - node->first_edge;
      for (guint j = node->first_edge; j < graph->edges->len; j++)
        farthest = MAX (farthest, i + g_array_index (graph->edges, SearchSpelling, j).n_characters);
      add_gaps (graph, speller,
                search_folding_is_loose (folding) && i > 0 && characters[i - 1] == ' ');
      node->n_gaps = graph->edges->len - node->first_edge - node->n_edges;
      offset += g_utf8_skip[needle->bytes[offset]];
    }
}

static const SearchSpelling *
get_edge (const Graph *graph, guint node, guint index)
{
  return &g_array_index (graph->edges, SearchSpelling, graph->nodes[node].first_edge + index);
}

static guint
count_edges (const Graph *graph, const Path *path)
{
  return graph->nodes[path->node].n_edges +
         (path->fragment.length > 0 ? graph->nodes[path->node].n_gaps : 0);
}

static void
take_edge (const Graph *graph, Path *path, const SearchSpelling *edge)
{
  SearchFragment *fragment = &path->fragment;

  memcpy (fragment->bytes + fragment->length, edge->bytes, edge->length);
  memcpy (fragment->free_bits + fragment->length, edge->free_bits, edge->length);
  path->estimate *= MIN (1, edge->share * (fragment->length > 0 ? CORRELATION : 1));
  fragment->length += edge->length;
  path->node += edge->n_characters;
  path->is_open = edge->n_characters > 0 && path->node < graph->n_nodes &&
                  !graph->nodes[path->node].is_blocked &&
                  fragment->length + SEARCH_UTF8_MAX_LENGTH <= SEARCH_MAX_FRAGMENT_LENGTH;
}

/* Replaces a path with one for each way on, each followed for as long as it does not fork. */
static void
fork_path (const Graph *graph, Frontier *frontier, guint index)
{
  Path trunk = frontier->paths[index];
  guint n_edges = count_edges (graph, &trunk);

  frontier->paths[index] = frontier->paths[--frontier->n];
  for (guint i = 0; i < n_edges; i++)
    {
      Path *path = &frontier->paths[frontier->n++];

      *path = trunk;
      take_edge (graph, path, get_edge (graph, trunk.node, i));
      while (path->is_open && count_edges (graph, path) == 1)
        take_edge (graph, path, get_edge (graph, path->node, 0));

      /* It is no commoner than the path that it goes on from. */
      path->share = MIN (path->estimate, trunk.share);
      if (trunk.share > LEAST_MEASURED_SHARE)
        path->share =
            search_speller_measure (graph->speller, path->fragment.bytes, path->fragment.free_bits,
                                    path->fragment.length, path->estimate);
    }
}

/* The likeliest path that is worth forking and has room to, or -1. */
static int
find_path_to_fork (const Graph *graph, const Frontier *frontier)
{
  double best_share = EACH_NS / SEARCH_VERIFY_NS;
  int best = -1;

  for (guint i = 0; i < frontier->n; i++)
    {
      const Path *path = &frontier->paths[i];

      if (path->is_open && path->share > best_share &&
          frontier->n - 1 + count_edges (graph, path) <= graph->allowance)
        {
          best_share = path->share;
          best = (int) i;
        }
    }
  return best;
}

static void
explore (const Graph *graph, guint anchor, SearchFragments *chosen, double *least_cost)
{
  Frontier frontier;
  int index;

  frontier.paths[0] = (Path){ .node = anchor, .is_open = TRUE, .estimate = 1, .share = 1 };
  frontier.n = 1;
  while ((index = find_path_to_fork (graph, &frontier)) >= 0)
    {
      double share = 0;
      double cost;

      fork_path (graph, &frontier, index);
      for (guint i = 0; i < frontier.n; i++)
        share += frontier.paths[i].share;
      cost = share * SEARCH_VERIFY_NS + (frontier.n - 1) * EACH_NS +
             (frontier.n > 1 ? graph->several_ns : 0);
      if (cost >= *least_cost)
        continue;

      *least_cost = cost;
      chosen->anchor = graph->nodes[anchor].offset;
      chosen->share = share;
      chosen->n = frontier.n;
      for (guint i = 0; i < frontier.n; i++)
        chosen->items[i] = frontier.paths[i].fragment;
    }
}

/* Whether the paths from the node before would run through this one anyway. */
static gboolean
continues_run (const Graph *graph, guint node)
{
  const Node *before = &graph->nodes[node - 1];

  return before->n_edges == 1 && graph->nodes[node].n_gaps == 0 && !before->is_blocked &&
         !before->is_skippable && node % (SEARCH_MAX_FRAGMENT_LENGTH / 2) != 0;
}

gboolean
search_fragments_choose (SearchFragments *chosen,
                         SearchSpeller *speller,
                         SearchFolding folding,
                         const SearchPluginPattern *needle,
                         gsize n_needles)
{
  g_autoptr (GArray) edges = g_array_sized_new (FALSE, FALSE, sizeof (SearchSpelling), 32);
  double least_cost = G_MAXDOUBLE;
  Graph graph;

  graph.edges = edges;
  graph.speller = speller;
  graph.allowance =
      CLAMP (2 * (gsize) SEARCH_MAX_FRAGMENTS / n_needles, LEAST_ALLOWANCE, SEARCH_MAX_FRAGMENTS);
  graph.several_ns = n_needles == 1 ? SEVERAL_NS : 0;
  build_graph (&graph, speller, folding, needle);

  for (guint i = 0; i < graph.n_nodes; i++)
    if (!graph.nodes[i].is_blocked && !graph.nodes[i].is_skippable &&
        (i == 0 || !continues_run (&graph, i)))
      explore (&graph, i, chosen, &least_cost);
  return least_cost < G_MAXDOUBLE;
}
