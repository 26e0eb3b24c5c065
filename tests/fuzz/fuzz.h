#pragma once

#include <libsearch/libsearch.h>

/* What each target defines, and libFuzzer or replay.c calls. */
int LLVMFuzzerTestOneInput (const guint8 *data, size_t size);

/* The part of an input not yet taken. */
typedef struct
{
  const guint8 *data;
  gsize size;
} FuzzInput;

/* 0 once the input is used up. */
guint8 fuzz_take_byte (FuzzInput *self);

/* Up to the next tab, which is dropped. Each is a copy, so that an overrun is noticed. */
GBytes *fuzz_take_field (FuzzInput *self);
GBytes *fuzz_take_rest (FuzzInput *self);

char *fuzz_take_string (FuzzInput *self);
void fuzz_take_pattern (FuzzInput *self, SearchQuery *query);

void fuzz_assert_same_matches (GArray *found, GArray *expected);
