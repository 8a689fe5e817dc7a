# Completion of hrc for bash. The options come from `hrc --help`, so they cannot go stale.

_hrc() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=

  # bash splits `--rules=p` into three words.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi

  COMPREPLY=()
  case $previous in
  --rules) words="paper full" ;;
  --color) words="auto always never" ;;
  --diagnostics-format) words="text json" ;;
  --search-limit | --normalize-limit | --print-after | --skip-pass | -l) ;;
  -I | -L) mapfile -t COMPREPLY < <(compgen -d -- "$current") ;;
  -o) mapfile -t COMPREPLY < <(compgen -f -- "$current") ;;
  *)
    if [[ $current == -* ]]; then
      words="-O0 -O1 -O2 -Wall -Werror -w -o -I -l -L $("$1" --help | grep -oE -e '--[a-z][a-z-]+')"
    else
      ((COMP_CWORD > 1)) || words="run check eval explain repl lsp"
      mapfile -t COMPREPLY < <(compgen -d -- "$current"; compgen -f -- "$current" | grep -E '\.(hr|hs|lhs|fw)$')
    fi
    ;;
  esac
  mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o filenames -F _hrc hrc
