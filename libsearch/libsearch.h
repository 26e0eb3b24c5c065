#pragma once

#include <libsearch/match/search-edits.h>
#include <libsearch/match/search-match.h>
#include <libsearch/match/search-matcher.h>
#include <libsearch/match/search-query.h>
#include <libsearch/match/search-replacer.h>
#include <libsearch/search-enum-types.h>
#include <libsearch/search-error.h>
#include <libsearch/strategy/search-capabilities.h>
#include <libsearch/strategy/search-registry.h>
#include <libsearch/strategy/search-strategy.h>
#include <libsearch/study/search-measurement.h>
#include <libsearch/study/search-report.h>
#include <libsearch/study/search-study.h>
#include <libsearch/text/search-count.h>
#include <libsearch/text/search-text.h>
