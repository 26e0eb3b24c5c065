#include "config.h"

#include <stdatomic.h>
#include <string.h>

#include "search-count-private.h"
#include "search-rope-private.h"
#include "search-utf8-private.h"

/* Whether a place is inside a character or a CRLF depends on this many bytes to each side. */
#define CUT_CONTEXT (SEARCH_UTF8_MAX_LENGTH - 1)

/* The memory that some chunks point into: either `bytes`, or `data`. */
typedef struct
{
  atomic_size_t n_references;
  GBytes *bytes;
  guint8 data[];
} Storage;

/* An AVL tree. No chunk is empty, and none ends inside a character or a CRLF. */
struct SearchRope
{
  atomic_uint n_references;
  guint height; /* 0 for a chunk. */
  guint64 sizes[SEARCH_N_UNITS];
  union
  {
    SearchRope *children[2];
    struct
    {
      const guint8 *bytes;
      Storage *storage;
    };
  };
};

static Storage *
storage_new (GBytes *bytes, gsize data_size)
{
  Storage *storage = g_malloc (sizeof (Storage) + data_size);

  atomic_init (&storage->n_references, 1);
  storage->bytes = bytes != NULL ? g_bytes_ref (bytes) : NULL;
  return storage;
}

static void
storage_unref (Storage *storage)
{
  if (atomic_fetch_sub (&storage->n_references, 1) > 1)
    return;
  g_bytes_unref (storage->bytes);
  g_free (storage);
}

SearchRope *
search_rope_ref (SearchRope *self)
{
  if (self != NULL)
    atomic_fetch_add_explicit (&self->n_references, 1, memory_order_relaxed);
  return self;
}

void
search_rope_unref (SearchRope *self)
{
  if (self == NULL || atomic_fetch_sub (&self->n_references, 1) > 1)
    return;

  if (self->height == 0)
    storage_unref (self->storage);
  else
    {
      search_rope_unref (self->children[0]);
      search_rope_unref (self->children[1]);
    }
  g_free (self);
}

guint64
search_rope_get_size (const SearchRope *self, SearchUnit unit)
{
  return self != NULL ? self->sizes[unit] : 0;
}

static inline guint64
get_length (const SearchRope *self)
{
  return search_rope_get_size (self, SEARCH_UNIT_BYTES);
}

static SearchRope *
chunk_new (Storage *storage, const guint8 *bytes, gsize length)
{
  SearchRope *chunk = g_new (SearchRope, 1);

  atomic_init (&chunk->n_references, 1);
  chunk->height = 0;
  chunk->sizes[SEARCH_UNIT_BYTES] = length;
  chunk->sizes[SEARCH_UNIT_CHARS] = search_count_chars (bytes, length);
  chunk->sizes[SEARCH_UNIT_LINE_ENDS] = search_count_line_ends (bytes, length);
  chunk->bytes = bytes;
  chunk->storage = storage;
  atomic_fetch_add_explicit (&storage->n_references, 1, memory_order_relaxed);
  return chunk;
}

/* Takes both children, and puts `outer` on that side: 0 for the left, 1 for the right. */
static SearchRope *
branch_new (SearchRope *inner, SearchRope *outer, guint side)
{
  SearchRope *branch = g_new (SearchRope, 1);

  atomic_init (&branch->n_references, 1);
  branch->height = MAX (inner->height, outer->height) + 1;
  for (guint unit = 0; unit < SEARCH_N_UNITS; unit++)
    branch->sizes[unit] = inner->sizes[unit] + outer->sizes[unit];
  branch->children[!side] = inner;
  branch->children[side] = outer;
  return branch;
}

/* Takes a branch, and gives references to its children as branch_new() would take them. */
static void
branch_open (SearchRope *branch, SearchRope **inner, SearchRope **outer, guint side)
{
  *inner = search_rope_ref (branch->children[!side]);
  *outer = search_rope_ref (branch->children[side]);
  search_rope_unref (branch);
}

/* As branch_new(), where `outer` may be two higher than `inner`. */
static SearchRope *
branch_new_balanced (SearchRope *inner, SearchRope *outer, guint side)
{
  SearchRope *middle, *middle_inner, *middle_outer;

  if (outer->height <= inner->height + 1)
    return branch_new (inner, outer, side);

  branch_open (outer, &middle, &outer, side);
  if (middle->height <= outer->height)
    return branch_new (branch_new (inner, middle, side), outer, side);

  branch_open (middle, &middle_inner, &middle_outer, side);
  return branch_new (branch_new (inner, middle_inner, side), branch_new (middle_outer, outer, side),
                     side);
}

/* Takes both. */
static SearchRope *
join (SearchRope *left, SearchRope *right)
{
  SearchRope *inner, *outer;

  if (left == NULL || right == NULL)
    return left != NULL ? left : right;

  if (left->height > right->height + 1)
    {
      branch_open (left, &inner, &outer, 1);
      return branch_new_balanced (inner, join (outer, right), 1);
    }
  if (right->height > left->height + 1)
    {
      branch_open (right, &inner, &outer, 0);
      return branch_new_balanced (inner, join (left, outer), 0);
    }
  return branch_new (left, right, 1);
}

static SearchRope *
build (Storage *storage, const guint8 *bytes, gsize length, gsize chunk_size)
{
  gsize cut = length > chunk_size ? search_find_cut (bytes, length, length / 2) : 0;
  SearchRope *left;

  if (cut == 0)
    return length > 0 ? chunk_new (storage, bytes, length) : NULL;

  /* The left first, so that memory is read in order. */
  left = build (storage, bytes, cut, chunk_size);
  return join (left, build (storage, bytes + cut, length - cut, chunk_size));
}

SearchRope *
search_rope_new (GBytes *bytes, gsize chunk_size)
{
  Storage *storage = storage_new (bytes, 0);
  SearchRope *self =
      build (storage, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), chunk_size);

  storage_unref (storage);
  return self;
}

/* The chunk that holds the unit of that index, or else the last, and the sizes of all before it. */
static const SearchRope *
find_chunk (const SearchRope *node, SearchUnit unit, guint64 index, guint64 *before)
{
  memset (before, 0, SEARCH_N_UNITS * sizeof *before);
  while (node->height > 0)
    {
      const SearchRope *left = node->children[0];
      gboolean is_right = index - before[unit] >= left->sizes[unit];

      for (guint i = 0; is_right && i < SEARCH_N_UNITS; i++)
        before[i] += left->sizes[i];
      node = node->children[is_right];
    }
  return node;
}

/* Puts `middle`, which it takes, in place of one or more whole chunks. */
static SearchRope *
replace_chunks (SearchRope *node, guint64 start, guint64 end, SearchRope *middle)
{
  SearchRope *left, *right;
  guint64 seam;

  if (start == 0 && end == get_length (node))
    return middle;

  left = node->children[0];
  right = node->children[1];
  seam = get_length (left);
  if (end <= seam)
    return join (replace_chunks (left, start, end, middle), search_rope_ref (right));
  if (start >= seam)
    return join (search_rope_ref (left), replace_chunks (right, start - seam, end - seam, middle));
  return join (replace_chunks (left, start, seam, middle),
               replace_chunks (right, 0, end - seam, NULL));
}

SearchRope *
search_rope_replace (SearchRope *self,
                     guint64 start,
                     guint64 end,
                     const guint8 *bytes,
                     gsize length,
                     gsize chunk_size)
{
  guint64 from = 0, to = 0;
  gsize head, total;
  Storage *storage;
  SearchRope *middle;

  /* The cuts that stay are far enough from the edit to remain good ones. */
  if (self != NULL)
    {
      guint64 before[SEARCH_N_UNITS];

      find_chunk (self, SEARCH_UNIT_BYTES, start - MIN (start, CUT_CONTEXT), before);
      from = before[SEARCH_UNIT_BYTES];
      to = get_length (find_chunk (self, SEARCH_UNIT_BYTES, end + CUT_CONTEXT, before));
      to += before[SEARCH_UNIT_BYTES];
    }

  head = start - from;
  total = head + length + (to - end);
  storage = storage_new (NULL, total);
  search_rope_copy (self, from, head, storage->data);
  if (length > 0)
    memcpy (storage->data + head, bytes, length);
  search_rope_copy (self, end, to - end, storage->data + head + length);
  middle = build (storage, storage->data, total, chunk_size);
  storage_unref (storage);

  return self != NULL ? replace_chunks (self, from, to, middle) : middle;
}

void
search_rope_copy (const SearchRope *self, guint64 offset, gsize length, guint8 *destination)
{
  if (length == 0)
    return;

  while (self->height > 0)
    {
      guint64 seam = get_length (self->children[0]);

      if (offset + length <= seam)
        {
          self = self->children[0];
          continue;
        }
      if (offset < seam)
        {
          gsize part = seam - offset;

          search_rope_copy (self->children[0], offset, part, destination);
          destination += part;
          length -= part;
          offset = seam;
        }
      offset -= seam;
      self = self->children[1];
    }
  memcpy (destination, self->bytes + offset, length);
}

guint64
search_rope_count_before (const SearchRope *self, SearchUnit unit, guint64 offset)
{
  guint64 before[SEARCH_N_UNITS];
  const SearchRope *chunk;
  const guint8 *at;
  gsize length;

  if (offset >= get_length (self))
    return search_rope_get_size (self, unit);

  chunk = find_chunk (self, SEARCH_UNIT_BYTES, offset, before);
  length = get_length (chunk);
  offset -= before[SEARCH_UNIT_BYTES];

  if (unit == SEARCH_UNIT_LINE_ENDS)
    return before[unit] +
           search_count_line_ends (chunk->bytes, search_find_cut (chunk->bytes, length, offset));
  if (chunk->sizes[unit] == length)
    return before[unit] + offset;

  at = search_utf8_find_start (chunk->bytes, chunk->bytes + offset, chunk->bytes + length);
  return before[unit] + search_count_chars (chunk->bytes, at - chunk->bytes);
}

guint64
search_rope_skip (const SearchRope *self, SearchUnit unit, guint64 count)
{
  guint64 before[SEARCH_N_UNITS];
  const SearchRope *chunk;

  if (count == 0)
    return 0;
  if (count > search_rope_get_size (self, unit))
    return get_length (self);

  chunk = find_chunk (self, unit, count - 1, before);
  count -= before[unit];

  if (chunk->sizes[unit] == get_length (chunk))
    return before[SEARCH_UNIT_BYTES] + count;
  if (unit == SEARCH_UNIT_CHARS)
    return before[SEARCH_UNIT_BYTES] + search_skip_chars (chunk->bytes, get_length (chunk), count);
  return before[SEARCH_UNIT_BYTES] +
         search_skip_line_ends (chunk->bytes, get_length (chunk), count);
}
