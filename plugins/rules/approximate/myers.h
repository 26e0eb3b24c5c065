/* Myers' bit-parallel edit distance (Journal of the ACM 46, 1999), in blocks of 64 rows.
 *
 * A column of the table of edit distances is kept as the differences between neighbouring rows,
 * each +1, 0 or -1, so that a text character advances 64 rows in a few operations on words.
 */
#pragma once

#include <glib.h>

#define BLOCK_ROWS 64

typedef struct
{
  guint64 plus;  /* The rows that are one more than the row above. */
  guint64 minus; /* Those that are one less. */
  gsize score;   /* The value of the last row. */
} Block;

typedef struct
{
  Block *blocks;
  gsize n_rows;
  gsize max_edits;
  gsize last_active; /* All rows in later blocks are past max_edits: Ukkonen's cut-off. */
} Column;

static inline gsize
count_blocks (gsize n_rows)
{
  return (n_rows + BLOCK_ROWS - 1) / BLOCK_ROWS;
}

static inline Block
block_new (gsize score)
{
  return (Block){ G_MAXUINT64, 0, score };
}

/* `equal` marks the rows whose character is the text's, and `carry` is how the row above the block
 * changed. Returns how the block's last row changed. */
static inline int
block_advance (Block *self, guint64 equal, int carry, guint n_rows)
{
  guint64 vertical = equal | self->minus;
  guint64 seeds = equal | (carry < 0);
  guint64 horizontal = (((seeds & self->plus) + self->plus) ^ self->plus) | seeds;
  guint64 rose = self->minus | ~(horizontal | self->plus);
  guint64 fell = self->plus & horizontal;
  int change = (int) (rose >> (n_rows - 1) & 1) - (int) (fell >> (n_rows - 1) & 1);

  rose = rose << 1 | (carry > 0);
  fell = fell << 1 | (carry < 0);
  self->plus = fell | ~(vertical | rose);
  self->minus = rose & vertical;
  self->score += change;
  return change;
}

static inline guint
column_count_rows (const Column *self, gsize block)
{
  return MIN (BLOCK_ROWS, self->n_rows - block * BLOCK_ROWS);
}

static inline void
column_reset (Column *self)
{
  self->last_active = MIN (self->max_edits, self->n_rows - 1) / BLOCK_ROWS;
  for (gsize i = 0; i <= self->last_active; i++)
    self->blocks[i] = block_new (i * BLOCK_ROWS + column_count_rows (self, i));
}

/* Takes one text character. If `anchored`, the stretch starts where the column was reset; if not,
 * anywhere since. Returns the fewest edits for the whole pattern, or anything past max_edits. */
static inline gsize
column_advance (Column *self, const guint64 *equal, gboolean anchored)
{
  gsize n_blocks = count_blocks (self->n_rows);
  gsize last = self->last_active;
  int carry = anchored ? 1 : 0;
  gsize score_before = self->blocks[last].score;

  for (gsize i = 0; i <= last; i++)
    carry = block_advance (&self->blocks[i], equal[i], carry, column_count_rows (self, i));

  if (last + 1 < n_blocks && score_before <= self->max_edits)
    {
      guint n_rows = column_count_rows (self, ++last);

      self->blocks[last] = block_new (score_before + n_rows);
      block_advance (&self->blocks[last], equal[last], carry, n_rows);
    }
  while (last > 0 && self->blocks[last].score >= self->max_edits + BLOCK_ROWS)
    last--;

  self->last_active = last;
  return last + 1 == n_blocks ? self->blocks[last].score : G_MAXSIZE;
}
