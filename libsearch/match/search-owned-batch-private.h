#pragma once

#include "search-owned-batch.h"

typedef struct
{
  SearchOwnedBatchFunc func;
  gpointer user_data;
  guint n_groups;
  guint64 done; /* Of the batch before; at first, where the scan starts. */
} SearchOwnedRelay;

/* A SearchBatchFunc that takes a SearchOwnedRelay. */
gboolean search_owned_batch_relay (const SearchBatch *batch, gpointer user_data);
