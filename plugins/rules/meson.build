pcre2_dep = dependency('libpcre2-8', version: '>= 10.36')

# What the two plugins for regular expressions share: the parser, and the filter.
expression_library = static_library('expression',
  files(
    'expression/byteset.c',
    'expression/charset.c',
    'expression/clue.c',
    'expression/filter.c',
    'expression/listing.c',
    'expression/literals.c',
    'expression/parse-class.c',
    'expression/parse-escape.c',
    'expression/parse-group.c',
    'expression/parse.c',
    'expression/sieve.c',
    'expression/syntax.c',
    'expression/trace.c',
    'expression/unicode.c',
  ),
  character_sets,
  dependencies: [glib_dep, math_dep, pcre2_dep, threads_dep],
  link_with: vector_kernels,
  include_directories: root_include,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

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
  'lazy-dfa': {
    'sources': files(
      'lazy-dfa/alphabet.c',
      'lazy-dfa/dfa.c',
      'lazy-dfa/lazy-dfa.c',
      'lazy-dfa/nfa.c',
      'lazy-dfa/run.c',
      'lazy-dfa/scan.c',
      'lazy-dfa/step.c',
    ),
    'dependencies': threads_dep,
    'link_with': expression_library,
  },
  'regex': {
    'sources': files(
      'regex/pace.c',
      'regex/program.c',
      'regex/regex.c',
      'regex/rewrite.c',
      'regex/scan.c',
    ),
    'dependencies': pcre2_dep,
    'link_with': expression_library,
  },
}
