character_tables = custom_target('search-character-tables.c',
  output: 'search-character-tables.c',
  command: executable('generate-character-tables', 'generate-character-tables.c',
    dependencies: dependency('glib-2.0', native: true),
    native: true,
  ),
  capture: true,
)

character_sets = custom_target('search-character-sets.c',
  output: 'search-character-sets.c',
  command: executable('generate-character-sets', 'generate-character-sets.c', character_tables,
    dependencies: dependency('glib-2.0', native: true),
    include_directories: root_include,
    native: true,
  ),
  capture: true,
)

library_sources += character_tables
library_sources += files(
  'search-composed.c',
  'search-cut.c',
  'search-fold.c',
)
