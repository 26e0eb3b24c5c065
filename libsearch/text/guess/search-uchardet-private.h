#pragma once

#include <glib.h>

/* uchardet's opinion of some bytes, interned. NULL if it has none, or is not to be had. */
const char *search_uchardet_ask (const GString *bytes);
