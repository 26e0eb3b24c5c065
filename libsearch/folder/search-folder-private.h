#pragma once

#include "choose/search-chosen-private.h"

/* A copy of what the folder has been told so far. */
SearchChosen *search_folder_copy_chosen (SearchFolder *self);
