character_tables = custom_target('search-character-tables.c',
  output: 'search-character-tables.c',
  command: executable('generate-character-tables', 'generate-character-tables.c',
    dependencies: dependency('glib-2.0', native: true),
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
