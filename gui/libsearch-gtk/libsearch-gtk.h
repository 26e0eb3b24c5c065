#pragma once

#include <libsearch-gtk/bar/search-gtk-bar.h>
#include <libsearch-gtk/buffer/search-gtk-mirror.h>
#include <libsearch-gtk/find/search-gtk-finder.h>
#include <libsearch-gtk/options/search-gtk-options.h>
#include <libsearch-gtk/options/search-gtk-switches.h>
#include <libsearch-gtk/results/search-gtk-overview.h>
#include <libsearch-gtk/results/search-gtk-rows.h>
#include <libsearch-gtk/search-gtk-format.h>
