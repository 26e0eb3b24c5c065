#pragma once

#include "guess/search-guess-private.h"
#include "search-file.h"

/* NULL if the encoding is in no doubt. */
SearchGuess *search_file_get_guess (SearchFile *self);
