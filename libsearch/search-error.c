#include "search-error.h"

/**
 * search_error_quark:
 *
 * Gets the domain of [error@Search.Error].
 *
 * Returns: the error domain
 */
G_DEFINE_QUARK (search_error, search_error)
