# bash completion for klcf. Options and their choices come from the program itself.
# shellcheck shell=bash

_klcf() {
  local program=$1 current=$2 previous=$3 words=
  if ((COMP_CWORD == 1)); then
    words='lcf ms matches find unique pcr dist ani align cluster snps merge pack info --help --version'
  elif [[ $current == -* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
      sed -nE 's/^ {2,10}(-[a-zA-Z], *)?(--[a-z-]+).*/\2/p')
  elif [[ $previous == --* ]]; then
    words=$("$program" "${COMP_WORDS[1]}" "$previous" '?' --help 2>&1 |
      sed -nE '/.* is not one of /{s///;s/,//gp}')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _klcf klcf
