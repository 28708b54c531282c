# Bash completion for kdf9. Commands, options and their values are read from the program's --help.

_kdf9_commands() { sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p' <<<"$1"; }

_kdf9_options() { sed -n 's/^  \(-., \)\{0,1\}\(--[^ =]*\).*/\2/p' <<<"$1"; }

# _kdf9_values HELP OPTION: its values, if its help begins by listing them as "a, b or c".
_kdf9_values() {
    local line list='^(([a-z0-9-]+, )+[a-z0-9-]+ or [a-z0-9-]+)(;|$)'
    while read -r line; do
        [[ $line == "$2="* ]] || continue
        line=$(sed 's/^[^ ]* *//; s/ ([^)]*)//g' <<<"$line")
        [[ ! $line =~ $list ]] || sed 's/,//g; s/ or / /' <<<"${BASH_REMATCH[1]}"
    done <<<"$1"
}

_kdf9() {
    local program=${1/#\~\//$HOME/} word=$2 before=$3 path=() help next choices=
    help=$("$program" --help 2>/dev/null)
    for next in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $next != help ]] || continue
        _kdf9_commands "$help" | grep -qxF -- "$next" || break
        path+=("$next")
        help=$("$program" "${path[@]}" --help 2>/dev/null)
    done

    # The shell makes a word of the "=" in --option=value.
    [[ $before != = ]] || before=${COMP_WORDS[COMP_CWORD - 2]}
    if [[ $word != -* ]]; then
        choices=$(_kdf9_commands "$help")$(_kdf9_values "$help" "$before")
    elif [[ $help != *$'\nCommands:'* ]]; then
        choices=$(_kdf9_options "$help")
    else
        choices=--help
        ((${#path[@]} > 0)) || choices+=' --version'
    fi
    # shellcheck disable=SC2207
    COMPREPLY=($(compgen -W "$choices" -- "$word"))
    return 0
}

# With nothing else to offer, the shell completes file names.
complete -o default -F _kdf9 kdf9
