/* One open file, and the buffer that each thread reads into. Errors do not name the file. */
#pragma once

#include "libsearch/folder/choose/search-path-private.h"
#include "libsearch/folder/choose/search-walk-private.h"
#include "libsearch/text/search-decoder.h"

#include <sys/stat.h>

/* A piece is read into a buffer that stays in a core's own cache while it is searched. */
#define SEARCH_PIECE_LENGTH ((gsize) 256 << 10)

/* How much a buffer holds: a piece, with long lines and margins on either side. */
#define SEARCH_BUFFER_LENGTH (3 * SEARCH_PIECE_LENGTH)

/* A longer file is searched in pieces. Below this, starting a thread costs more than it saves. */
#define SEARCH_MAX_WHOLE_LENGTH (2 * SEARCH_PIECE_LENGTH)

typedef struct
{
  int fd;
  gboolean is_ours;
  gboolean is_plain;    /* A regular file, open at its start: it can be read anywhere, and again. */
  gboolean is_examined; /* If not, `status` has only the size. */
  const guint8 *peeked; /* Where the file's first bytes are already. */
  gsize n_peeked;
  struct stat status;
} SearchInput;

/* Opening is followed by peeking, if that is wanted, and unless that got all, by examining. */
gboolean search_input_open (SearchInput *self,
                            const SearchEntry *entry,
                            SearchShortcut *shortcut,
                            GError **error);

/* Reads what is cached of the start, to where search_input_read_at() will be asked for it. TRUE if
 * that is certainly the whole file. Clears `is_possible` on a file system that cannot tell. */
gboolean search_input_peek (SearchInput *self, guint8 *buffer, gboolean *is_possible);

gboolean search_input_examine (SearchInput *self, const SearchEntry *entry, GError **error);

/* Fills in the device and the inode of a file that was only peeked at, and may be closed. */
void search_input_identify (SearchInput *self, const SearchEntry *entry, SearchShortcut *shortcut);

void search_input_close (SearchInput *self);

/* Reads from a plain input. Fewer than `length` bytes means that it ends there; -1, an error. */
gssize search_input_read_at (
    const SearchInput *self, guint64 offset, void *buffer, gsize length, GError **error);

/* The text from its start, with the encoding detected if it is NULL. */
SearchDecoder *search_input_decode (const SearchInput *self, const char *encoding, GError **error);

/* Memory for reads, which stays warm from one to the next. Starts zeroed. */
typedef struct
{
  guint8 *memory;
} SearchBuffer;

/* Where to read up to SEARCH_BUFFER_LENGTH bytes from this offset of a file. */
guint8 *search_buffer_place (SearchBuffer *self, guint64 offset);

/* Hands the memory back to the thread, for its next buffer. */
void search_buffer_clear (SearchBuffer *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchBuffer, search_buffer_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SearchInput, search_input_close)
