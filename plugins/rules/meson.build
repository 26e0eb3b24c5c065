# The plugins that match by rules of their own.
plugin_specs += {
  'approximate': {
    'sources': files(
      'approximate/alphabet.c',
      'approximate/approximate.c',
      'approximate/candidates.c',
      'approximate/filter.c',
      'approximate/scan.c',
    ),
    'dependencies': threads_dep,
  },
  'regex': {
    'sources': files(
      'regex/expression.c',
      'regex/pace.c',
      'regex/regex.c',
      'regex/rewrite.c',
      'regex/scan.c',
    ),
    'dependencies': dependency('libpcre2-8', version: '>= 10.36'),
  },
}
