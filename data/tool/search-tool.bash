# Completion for search-tool. Commands, options and strategies come from the program itself.
# shellcheck shell=bash

# Prints the words that may follow an option. Fails for an option that takes a file or no value.
_search_tool_values() {
  case $2 in
    --strategy)
      echo auto
      "$1" strategies --json 2>/dev/null | sed -n 's/.*"id": *"\([A-Za-z0-9_.-]*\)".*/\1/p' ;;
    --encoding) echo none; iconv -l 2>/dev/null | sed -n 's|^\([A-Za-z0-9_.-]*\)//$|\1|p' ;;
    --binary-files) echo binary text without-match ;;
    -[eABCm] | --regexp | --*context | --max-* | --label | --set | --repeat | --seed | --steps) ;;
    *) return 1 ;;
  esac
}

_search_tool() {
  local program=${1/#\~\//$HOME/} current=$2 previous=$3 words
  local command=${COMP_WORDS[1]}

  # Bash splits --option=value into three words.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ $current == = ]] && current=

  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n 's/^  \([a-z-]*\) .*/\1/p')"
  elif [[ $previous == --color && ${COMP_WORDS[*]:COMP_CWORD-1:2} == *=* ]]; then
    words='auto always never'
  elif words=$(_search_tool_values "$program" "$previous"); then
    compopt +o default 2>/dev/null
  elif [[ $current == -* && " ${COMP_WORDS[*]:0:COMP_CWORD} " != *' -- '* ]]; then
    words="--help $("$program" "$command" --help 2>/dev/null |
      sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p')"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _search_tool search-tool
