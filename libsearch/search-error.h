#pragma once

#include <libsearch/search-macros.h>

G_BEGIN_DECLS

/**
 * SearchError:
 * @SEARCH_ERROR_BAD_PATTERN: a pattern is empty, missing or malformed
 * @SEARCH_ERROR_BAD_SETTING: a strategy has no such setting, or not that value
 * @SEARCH_ERROR_BAD_RANGE: a range or an offset is outside the text
 * @SEARCH_ERROR_BAD_TEMPLATE: a replacement template is malformed
 * @SEARCH_ERROR_INCOMPATIBLE: two parts of a query cannot work together
 * @SEARCH_ERROR_LIMIT: a stated limit was passed
 * @SEARCH_ERROR_NO_STRATEGY: no loaded strategy has that id, or can do that search
 * @SEARCH_ERROR_BAD_PLUGIN: a plugin could not be loaded, or broke its contract
 * @SEARCH_ERROR_ENCODING: an encoding is unknown, or cannot hold the text
 *
 * Why a call failed. Cancellation and failures to read or write use `G_IO_ERROR`.
 */
typedef enum
{
  SEARCH_ERROR_BAD_PATTERN,
  SEARCH_ERROR_BAD_SETTING,
  SEARCH_ERROR_BAD_RANGE,
  SEARCH_ERROR_BAD_TEMPLATE,
  SEARCH_ERROR_INCOMPATIBLE,
  SEARCH_ERROR_LIMIT,
  SEARCH_ERROR_NO_STRATEGY,
  SEARCH_ERROR_BAD_PLUGIN,
  SEARCH_ERROR_ENCODING,
} SearchError;

#define SEARCH_ERROR (search_error_quark ())

SEARCH_API GQuark search_error_quark (void);

G_END_DECLS
