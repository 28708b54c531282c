#!/bin/sh
# install.sh install BUILD   copies what is built in BUILD to $DESTDIR$PREFIX
# install.sh uninstall       removes it again
set -eu
umask 022

# Of the shells, only bash expands the tilde in `make PREFIX=~/.local`.
expand() {
    case $1 in
    \~ | \~/*) echo "$HOME${1#\~}" ;;
    *) printf '%s\n' "$1" ;;
    esac
}

root=$(expand "${DESTDIR:-}")$(expand "$PREFIX")
root=${root%/}
program=$root/bin/kdf9
page=$root/share/man/man1/kdf9.1
completion=$root/share/bash-completion/completions/kdf9
manual=$root/share/doc/kdf9

# check_writable FILE: or the nearest folder above it that exists.
check_writable() {
    folder=$(dirname -- "$1")
    while [ ! -e "$folder" ]; do folder=$(dirname -- "$folder"); done
    [ -w "$folder" ] && return
    echo "kdf9: you may not write in $folder. Use sudo, or give PREFIX=~/.local" >&2
    exit 1
}

# put MODE FILE PLACE: `install -D` is not everywhere.
put() {
    mkdir -p -- "$(dirname -- "$3")"
    install -m "$1" -- "$2" "$3"
}

install_all() {
    for place in "$program" "$page" "$completion" "$manual"; do check_writable "$place"; done
    put 755 "$1/kdf9" "$program"
    put 644 "$1/kdf9.1" "$page"
    put 644 tools/package/completion.bash "$completion"
    rm -rf -- "$manual"
    mkdir -p -- "$manual"
    cp -R -- README.md LICENSE docs "$manual"
    chmod -R -- u=rwX,go=rX "$manual"
    printf 'installed %s\n' "$program"
    case ${DESTDIR:+staged}:$PATH: in
    staged:* | *:"$root/bin":*) ;;
    *) printf '%s is not on your PATH\n' "$root/bin" ;;
    esac
}

# The folders stay, since other programs share them.
uninstall_all() {
    [ -e "$program" ] || printf 'kdf9: there is no %s; was another PREFIX given?\n' "$program" >&2
    for place in "$program" "$page" "$completion" "$manual"; do
        [ -e "$place" ] || continue
        check_writable "$place"
        rm -rf -- "$place"
        printf 'removed %s\n' "$place"
    done
}

"$1_all" "${2:-}"
