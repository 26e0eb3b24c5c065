#pragma once

#include "search-gtk-options.h"

typedef enum
{
  SEARCH_GTK_MATCH_CASE,
  SEARCH_GTK_WHOLE_WORD,
  SEARCH_GTK_REGEX,
  SEARCH_GTK_IGNORE_ACCENTS,
  SEARCH_GTK_LOOSE,
  SEARCH_GTK_ALLOW_TYPOS,
  SEARCH_GTK_SEVERAL_TERMS,
  SEARCH_GTK_PRESERVE_CASE,
  SEARCH_GTK_N_SWITCHES,
} SearchGtkSwitch;

typedef struct
{
  const char *name; /* of the property, the action and the settings key */
  const char *label;
  const char *key;
} SearchGtkSwitchInfo;

extern const SearchGtkSwitchInfo search_gtk_switch_infos[SEARCH_GTK_N_SWITCHES];

struct _SearchGtkOptions
{
  GObject parent_instance;

  gboolean is_on[SEARCH_GTK_N_SWITCHES];
  char *strategy;
};

void search_gtk_options_switch (SearchGtkOptions *self, SearchGtkSwitch which, gboolean on);
SearchStrategy *search_gtk_options_get_mode (SearchGtkOptions *self);
GSimpleActionGroup *search_gtk_options_create_actions (SearchGtkOptions *self);
gboolean search_gtk_is_mode (SearchStrategy *strategy);

gboolean search_gtk_options_can_loosen_to (SearchGtkOptions *self,
                                           const char *text,
                                           const SearchQuery *query);
void search_gtk_options_loosen_to (SearchGtkOptions *self, const SearchQuery *query);
