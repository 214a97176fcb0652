# Completion for bash. It reads commands and options from the program's help.
_upto() {
  local word=${COMP_WORDS[COMP_CWORD]} command=() choices
  ((COMP_CWORD == 1)) || command=("${COMP_WORDS[1]}")
  COMPREPLY=()
  if [[ $word == -* ]]; then
    choices=$("$1" "${command[@]}" --help 2>/dev/null |
      sed -nE 's/^  (-[a-zA-Z],)?(--[a-z0-9-]+).*/\2/p')
  elif ((COMP_CWORD == 1)); then
    choices=$("$1" --help 2>/dev/null | sed -nE '/^Subcommands:/,/^$/s/^  ([a-z]+) .*/\1/p')
  fi
  # Where nothing is offered, bash completes files, after an @ too.
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _upto upto
