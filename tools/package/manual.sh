#!/bin/sh
# manual.sh KDF9: writes the man page. Each command's part is its own --help, so the two agree.
set -eu
kdf9=$1
here=$(dirname "$0")
export LC_ALL=C

describe() {
    help=$("$kdf9" "$@" --help)
    [ $# = 0 ] || printf '%s\n' "$help" | awk -v name="kdf9 $*" -f "$here/manual.awk"
    for command in $(printf '%s\n' "$help" | sed -n '/^Commands:/,/^$/s/^  \([^ ]*\).*/\1/p'); do
        describe "$@" "$command"
    done
}

echo '.nr HY 0'
echo ".TH KDF9 1 \"\" \"$("$kdf9" --version)\" \"User Commands\""
sed '/^\.SH COMMANDS/q' "$here/manual.roff"
describe
sed '1,/^\.SH COMMANDS/d' "$here/manual.roff"
