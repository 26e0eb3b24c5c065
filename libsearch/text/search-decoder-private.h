#pragma once

#include "guess/search-guess-private.h"
#include "search-decoder.h"

/* Reads the start of the stream, if that is still to do, so that its BOM is known. */
gboolean search_decoder_start (SearchDecoder *self, GCancellable *cancellable, GError **error);

/* Looks as far ahead as it takes to know the encoding. What is read afterwards is unchanged. */
gboolean search_decoder_settle (SearchDecoder *self, GCancellable *cancellable, GError **error);

/* Fails if encoding what was read so far would not give the same bytes again. */
gboolean search_decoder_check_reversible (SearchDecoder *self, GError **error);

/* What the evidence showed, if it left any doubt. Otherwise NULL. */
SearchGuess *search_decoder_get_guess (SearchDecoder *self);

/* The bytes taken from the base stream. */
guint64 search_decoder_get_n_read (SearchDecoder *self);
