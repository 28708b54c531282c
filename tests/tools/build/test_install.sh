# make install, uninstall, dist and deb, the man page and completion. They package the program under
# test, without building it again.

packs() {
    mkdir -p built
    [ -e built/kdf9 ] || cp "$KDF9" built/kdf9
    run 0 make -C "$ROOT" BUILD="$PWD/built" MAKE="make -o $PWD/built/kdf9" "$@"
}

test_install_gives_a_program_that_needs_no_checkout_and_uninstall_removes_it() {
    local where=(DESTDIR="$PWD/a stage" PREFIX="/opt/l'été \"1\"")
    packs install "${where[@]}"
    local prefix="$PWD/a stage/opt/l'été \"1\""
    run 0 env -i "$prefix/bin/kdf9" boot --for 10s
    contains out 'DEMOCRAT READY'
    cmp "$prefix/share/doc/kdf9/docs/usercode.md" "$ROOT/docs/usercode.md"
    contains "$prefix/share/bash-completion/completions/kdf9" 'complete '

    local page=$prefix/share/man/man1/kdf9.1
    contains "$page" '.SS "kdf9 disc put"'
    contains "$page" '\-\-users=N'
    contains "$page" 'kdf9 lab knight'
    contains "$page" '.SH EXIT STATUS'
    equal "$(grep -c '^\.EX' "$page")" "$(grep -c '^\.EE' "$page")"
    equal "$(groff -k -man -ww -z -Tutf8 "$page" 2>&1)" ''

    touch "$prefix/bin/another"
    packs uninstall "${where[@]}"
    equal "$(find "$PWD/a stage" -type f)" "$prefix/bin/another"

    HOME=$PWD packs install PREFIX=\~/.local
    contains out "$PWD/.local/bin is not on your PATH"
    test -x .local/bin/kdf9
}

test_the_archive_holds_the_whole_project() {
    packs dist
    tar -xzf built/kdf9-*.tar.gz
    equal "$(echo kdf9-*)" "$(kdf9 --version | tr ' ' -)"
    equal "$(tar -tvzf built/kdf9-*.tar.gz | grep -vc ' root.*root ')" 0
    (cd kdf9-* && touch 'director/#task.c#' emu/base/._text.c && ln -s nobody@nowhere emu/cli/.#main.c)
    run 0 make -C kdf9-* -n programs
    lacks out '#'
    lacks out /._
    git -C "$ROOT" ls-files --error-unmatch Makefile >/dev/null 2>&1 || return 0
    git -C "$ROOT" ls-files | while read -r file; do
        [ -e kdf9-*/"$file" ] || [ ! -e "$ROOT/$file" ] || fail "$file is not in the archive"
    done
}

# completes LINE: what the shell would offer at the end of it.
completes() {
    source "$ROOT/tools/package/completion.bash"
    read -ra COMP_WORDS <<<"$1"
    [[ $1 != *' ' ]] || COMP_WORDS+=('')
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    (set +e && _kdf9 kdf9 "${COMP_WORDS[COMP_CWORD]}" "${COMP_WORDS[COMP_CWORD - 1]}" &&
        echo "${COMPREPLY[*]}")
}

test_completion_offers_commands_and_options() {
    equal "$(completes 'kdf9 di')" 'dis disc'
    equal "$(completes 'kdf9 --v')" '--version'
    equal "$(completes 'kdf9 disc p')" 'put'
    equal "$(completes 'kdf9 boot batch --us')" '--users'
    equal "$(completes 'kdf9 disc put my.disc --te')" '--text'
    equal "$(completes 'kdf9 overlay --ou')" '--output'
    equal "$(completes 'kdf9 help lab k')" 'knight'
    equal "$(completes 'kdf9 boot --wanted ')" 'knight thrifty split'
    equal "$(completes 'kdf9 run --algol = k')" 'kidsgrove'
    equal "$(completes 'kdf9 boot --report ')" ''
    equal "$(completes 'kdf9 run ')" ''
}

if command -v dpkg-shlibdeps >/dev/null; then
    test_the_debian_package_names_what_it_needs() {
        packs deb
        dpkg-deb --field built/kdf9_*.deb Depends >depends
        contains depends libglib2.0
        contains depends libsdl2-ttf
        dpkg-deb --extract built/kdf9_*.deb tree
        run 0 tree/usr/bin/kdf9 boot --for 10s
        test -s tree/usr/share/man/man1/kdf9.1.gz
        test -s tree/usr/share/doc/kdf9/changelog.gz
    }
fi
