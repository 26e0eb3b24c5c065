/* The literals in expressions, for the core: see SearchPlugin's list_required and
 * list_equivalent. */
#pragma once

#include "syntax.h"

void literals_list_required (const Syntax *syntax, SearchLiteralsFunc func, gpointer data);

void literals_list_equivalent (const SearchPluginRequest *request,
                               SearchLiteralsFunc func,
                               gpointer data);
