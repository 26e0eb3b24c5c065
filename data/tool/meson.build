install_man('search-tool.1')
install_data('search-tool.bash',
  rename: 'search-tool',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
