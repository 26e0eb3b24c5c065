#include "filter.h"

#include "../characters.h"

/* The start of a longer piece filters as well as the whole, and is quicker to confirm. */
#define MAX_PIECE_LENGTH 24

/* Pieces are short and often common, so two probes let too many places through. */
#define N_PROBES 3

/* The width that every processor has: SSE2 or NEON, through the compiler's vector types. */
#define LANES 16
#define STRIDE (4 * LANES)
typedef guint8 Vector __attribute__ ((vector_size (LANES)));
typedef guint64 Halves __attribute__ ((vector_size (LANES)));

/* Text byte t passes for byte i if (t | free_bits[i]) == bytes[i]. That admits every case of a
 * letter, and a few other characters, which does no harm. */
typedef struct
{
  guint8 bytes[MAX_PIECE_LENGTH];
  guint8 free_bits[MAX_PIECE_LENGTH];
  gsize length;

  /* The rarest bytes, each in every lane. */
  gsize probe_offsets[N_PROBES];
  guint8 probe_bytes[N_PROBES][LANES];
  guint8 probe_free_bits[N_PROBES][LANES];
} Piece;

G_STATIC_ASSERT (sizeof (Piece) <= FILTER_BYTES_PER_PIECE);

static gsize
encode (gunichar character, guint8 *bytes)
{
  if (!is_stray (character))
    return g_unichar_to_utf8 (character, (char *) bytes);
  bytes[0] = character - STRAY_BYTE;
  return 1;
}

static void
admit (Piece *piece, gsize offset, const guint8 *bytes, gsize length)
{
  for (gsize i = 0; i < length; i++)
    {
      guint8 *free_bits = &piece->free_bits[offset + i];

      *free_bits |= piece->bytes[offset + i] ^ bytes[i];
      piece->bytes[offset + i] |= *free_bits;
    }
}

/* A case of another length, as the Kelvin sign is of k, would shift the rest of its piece. So it
 * is a piece by itself, shared with others that start alike. */
static void
add_odd_spelling (GArray *odd_pieces, const guint8 *bytes, gsize length)
{
  Piece piece = { .length = length };

  for (guint i = 0; i < odd_pieces->len; i++)
    if (g_array_index (odd_pieces, Piece, i).bytes[0] == bytes[0])
      {
        admit (&g_array_index (odd_pieces, Piece, i), 0, bytes, length);
        return;
      }
  memcpy (piece.bytes, bytes, length);
  g_array_append_val (odd_pieces, piece);
}

static void
append_symbol (Piece *piece, const GArray *spellings, GArray *odd_pieces)
{
  gsize length = encode (g_array_index (spellings, gunichar, 0), piece->bytes + piece->length);

  for (guint i = 1; i < spellings->len; i++)
    {
      guint8 bytes[6];
      gsize other_length = encode (g_array_index (spellings, gunichar, i), bytes);

      if (other_length == length)
        admit (piece, piece->length, bytes, length);
      else
        add_odd_spelling (odd_pieces, bytes, other_length);
    }
  piece->length += length;
}

static guint64
weigh (const Piece *piece, gsize offset, const guint64 *frequencies)
{
  guint8 free_bits = piece->free_bits[offset];
  guint64 weight = frequencies[piece->bytes[offset]];

  for (guint8 cleared = free_bits; cleared != 0; cleared = (cleared - 1) & free_bits)
    weight += frequencies[piece->bytes[offset] ^ cleared];
  /* Where nothing is known of the text, a byte that starts a character says the least. */
  return 2 * weight + (piece->bytes[offset] >= 0xC0);
}

static void
choose_probes (Piece *piece, const guint64 *frequencies)
{
  guint64 weights[MAX_PIECE_LENGTH] = { 0 };

  for (gsize i = 0; i < piece->length; i++)
    weights[i] = weigh (piece, i, frequencies);
  for (gsize probe = 0; probe < N_PROBES; probe++)
    {
      gsize rarest = 0;

      for (gsize i = 1; i < piece->length; i++)
        if (weights[i] < weights[rarest])
          rarest = i;
      weights[rarest] = G_MAXUINT64;
      piece->probe_offsets[probe] = rarest;
      memset (piece->probe_bytes[probe], piece->bytes[rarest], LANES);
      memset (piece->probe_free_bits[probe], piece->free_bits[rarest], LANES);
    }
}

static gsize
measure_longest (const GArray *spellings)
{
  gsize longest = 0;

  for (guint i = 0; i < spellings->len; i++)
    longest =
        MAX (longest, (gsize) g_unichar_to_utf8 (g_array_index (spellings, gunichar, i), NULL));
  return longest;
}

void
filter_init (Filter *self,
             const Alphabet *alphabet,
             const guint32 *symbols,
             gsize n_symbols,
             gsize max_edits,
             const guint64 *frequencies)
{
  g_autoptr (GArray) odd_pieces = g_array_new (FALSE, FALSE, sizeof (Piece));
  guint64 n_pieces = max_edits + 1;

  self->pieces = g_array_sized_new (FALSE, FALSE, sizeof (Piece), n_pieces);
  for (guint64 i = 0; i < n_pieces; i++)
    {
      Piece piece = { 0 };
      gsize end = (i + 1) * n_symbols / n_pieces;

      for (gsize at = i * n_symbols / n_pieces;
           at < end && piece.length + MAX_CHARACTER_LENGTH <= MAX_PIECE_LENGTH; at++)
        append_symbol (&piece, alphabet->spellings->pdata[symbols[at]], odd_pieces);
      g_array_append_val (self->pieces, piece);
    }
  g_array_append_vals (self->pieces, odd_pieces->data, odd_pieces->len);
  for (guint i = 0; i < self->pieces->len; i++)
    choose_probes (&g_array_index (self->pieces, Piece, i), frequencies);

  self->reach = max_edits * MAX_CHARACTER_LENGTH;
  for (gsize i = 0; i < n_symbols; i++)
    self->reach += measure_longest (alphabet->spellings->pdata[symbols[i]]);
}

void
filter_clear (Filter *self)
{
  g_clear_pointer (&self->pieces, g_array_unref);
}

static inline gboolean
piece_is_at (const Piece *piece, const guint8 *at)
{
  for (gsize i = 0; i < piece->length; i++)
    if ((at[i] | piece->free_bits[i]) != piece->bytes[i])
      return FALSE;
  return TRUE;
}

static inline Vector
load (const guint8 *at)
{
  Vector vector;

  memcpy (&vector, at, sizeof vector);
  return vector;
}

static inline Vector
probe (const Piece *piece, gsize i, const guint8 *at)
{
  return (Vector) ((load (at + piece->probe_offsets[i]) | load (piece->probe_free_bits[i])) ==
                   load (piece->probe_bytes[i]));
}

static inline Halves
probe_all (const Piece *piece, const guint8 *at)
{
  return (Halves) (probe (piece, 0, at) & probe (piece, 1, at) & probe (piece, 2, at));
}

/* The first place in the stride at `at` that holds the piece, or `limit` if that is less. */
static inline gsize
find_in_stride (const Piece *piece, const guint8 *at, gsize limit)
{
  Halves hits[] = { probe_all (piece, at), probe_all (piece, at + LANES),
                    probe_all (piece, at + 2 * LANES), probe_all (piece, at + 3 * LANES) };
  Halves any = hits[0] | hits[1] | hits[2] | hits[3];

  if (G_LIKELY ((any[0] | any[1]) == 0))
    return limit;
  for (gsize half = 0; half < STRIDE / 8; half++)
    for (guint64 bits = GUINT64_FROM_LE (hits[half / 2][half % 2]) & 0x0101010101010101; bits != 0;
         bits &= bits - 1)
      {
        gsize place = half * 8 + __builtin_ctzll (bits) / 8;

        if (place >= limit || piece_is_at (piece, at + place))
          return MIN (place, limit);
      }
  return limit;
}

gsize
filter_find (const Filter *self, const guint8 *bytes, gsize from, gsize end)
{
  const Piece *pieces = &g_array_index (self->pieces, Piece, 0);
  const Piece *pieces_end = pieces + self->pieces->len;

  for (; from + STRIDE + MAX_PIECE_LENGTH <= end; from += STRIDE)
    {
      gsize first = STRIDE;

      for (const Piece *piece = pieces; piece < pieces_end; piece++)
        first = find_in_stride (piece, bytes + from, first);
      if (first < STRIDE)
        return from + first;
    }
  for (; from < end; from++)
    for (const Piece *piece = pieces; piece < pieces_end; piece++)
      if (piece->length <= end - from && piece_is_at (piece, bytes + from))
        return from;
  return end;
}
