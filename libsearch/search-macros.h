#pragma once

#include <glib.h>

#define SEARCH_API __attribute__ ((visibility ("default"))) extern
