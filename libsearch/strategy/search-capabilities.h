#pragma once

/**
 * SearchCapabilities:
 * @SEARCH_CAPABILITY_NONE: finds one byte pattern; the core does the rest
 * @SEARCH_CAPABILITY_MANY_PATTERNS: takes several patterns at once
 * @SEARCH_CAPABILITY_ALTERNATIVES: takes patterns whose bytes have alternatives
 * @SEARCH_CAPABILITY_COUNT: counts without giving positions
 * @SEARCH_CAPABILITY_INDEX: derives an index from the text, which later queries reuse
 * @SEARCH_CAPABILITY_INSTRUMENTED: can report each look at the text
 * @SEARCH_CAPABILITY_ESTIMATE: estimates its cost, so that the planner may choose it
 * @SEARCH_CAPABILITY_EXACT_FREQUENCIES: wants the whole text counted, not a sample
 * @SEARCH_CAPABILITY_REGEX: matches regular expressions, by its own rules
 * @SEARCH_CAPABILITY_APPROXIMATE: matches within a number of edits, by its own rules
 * @SEARCH_CAPABILITY_OWN_SYNTAX: gives patterns a meaning of its own, such as wildcards. It runs only
 *   when a query names it, and its summary is a line of help on the syntax
 *
 * What a strategy can do beyond the least.
 */
typedef enum /*< flags >*/
{
  SEARCH_CAPABILITY_NONE = 0,
  SEARCH_CAPABILITY_MANY_PATTERNS = 1 << 0,
  SEARCH_CAPABILITY_ALTERNATIVES = 1 << 1,
  SEARCH_CAPABILITY_COUNT = 1 << 2,
  SEARCH_CAPABILITY_INDEX = 1 << 3,
  SEARCH_CAPABILITY_INSTRUMENTED = 1 << 4,
  SEARCH_CAPABILITY_ESTIMATE = 1 << 5,
  SEARCH_CAPABILITY_EXACT_FREQUENCIES = 1 << 6,
  SEARCH_CAPABILITY_REGEX = 1 << 7,
  SEARCH_CAPABILITY_APPROXIMATE = 1 << 8,
  SEARCH_CAPABILITY_OWN_SYNTAX = 1 << 9,
} SearchCapabilities;
