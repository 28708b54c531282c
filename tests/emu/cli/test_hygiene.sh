# What every command owes its user: any path, any kind of text file, and no harm to what is there.

write_sources() {
    printf '%s\n' 'V0; PROGRAM;' '(café); SET 6; SET -7; ×D; CONT; DUP; J1≠Z; 1; ZERO; OUT;' 'FINISH;' \
        >p.k3
    printf '%s\n' '/* café */' '#define SIX \' '6' 'int main(void) { return SIX * 7; }' >p.c
    printf '%s\n' '; café' '[background]' 'count = 1' 'job = sieve 3' >s.ini
    printf '%s\n' 'id,lower,upper,size' 'café,0,2,4' 'b,1,3,4' >b.csv
    printf '%s\n' '# café' '.2 c3 e1 a3 ; want 5 prio 1 queue 1' >cases.txt
    { echo '# café' && cat "$ROOT/tools/overlay/guest/radar/radar.cycle"; } >r.cycle
    printf '%s\n' 'V9; PROGRAM; V0=Q0/AV1/AV9; V0; =Q1; SET 2; SET 5; OUT; =C1; PIBQ1; PARQ1;' \
        'V1; V2; V3; ZERO; OUT; FINISH;' >../reader.k3
    printf '%s\n' 'One ÷ 2' 'and 3' >data.txt
    printf '%s\n' 'echo café' 'break main' '' 'continue' 'print 6 * 7' >m.do
    printf '%s\n' 'login ada' 'secret' >typed.txt
}

read_sources() {
    kdf9 run p.k3 --report -
    kdf9 run p.c --report -
    kdf9 boot s.ini --for 2s --report -
    kdf9 run p.c --do m.do
    kdf9 run p.c --monitor <m.do
    kdf9 boot --users 0 --terminal --speed max --for 3s <typed.txt
    kdf9 overlay b.csv
    kdf9 lab place cases.txt
    kdf9 overlay r.cycle --method earnest
    kdf9 run ../reader.k3 --attach TR1=data.txt --report -
}

as_windows() { printf '\xEF\xBB\xBF' && sed 's/$/\r/'; }
as_utf16() { sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16; }
as_old_mac_in_latin1() { printf %s "$(sed 's/≠/±/')" | tr '\n' '\r' | iconv -f UTF-8 -t LATIN1; }

test_every_kind_of_text_reads_alike_however_it_is_saved() {
    local form file
    mkdir clean
    (cd clean && write_sources && read_sources >../wanted 2>&1) || fail "$(tail wanted)"
    for form in as_windows as_utf16 as_old_mac_in_latin1; do
        mkdir $form
        for file in clean/*; do $form <"$file" >"$form/${file#*/}"; done
        (cd $form && read_sources >../got 2>&1) || fail "$form: $(tail got)"
        diff wanted got
    done
}

test_typographic_signs_mean_what_they_look_like() {
    local sum=$'(−7 × 6\302\240÷ 2 ≠ 0) – 43'
    echo "int main(void) { return $sum + (\"×\"[0] == '*'); }" >p.c
    run 0 kdf9 run p.c --report report
    holds report '.nest == ["7777777777777726"]'
    echo "print $sum" | iconv -f UTF-8 -t UTF-16BE | run 0 kdf9 run p.c --monitor
    contains out -42

    mkdir work && cd work
    write_sources
    echo $'One\302\240− 2|' >minus
    echo 'One - 2|' >hyphen
    equal "$(kdf9 run ../reader.k3 --attach TR1=minus --report -)" \
        "$(kdf9 run ../reader.k3 --attach TR1=hyphen --report -)"
    printf 'id,lower,upper,size\na,0,1,1.05E+06\n' >b.csv
    run 2 kdf9 overlay b.csv
    contains err "b.csv:2: size: '1.05E+06' may have been rounded"
}

test_paths_may_have_spaces_and_accents_in_any_locale() {
    local in='mes données/été 1967' LC_ALL=C
    export LC_ALL
    mkdir -p "$in"
    (cd "$in" && write_sources)
    run 0 kdf9 asm "$in/p.k3" -o "$in/ñ 1" --listing "$in/ñ 2"
    run 0 kdf9 dis "$in/ñ 1"
    run 0 kdf9 run "$in/ñ 1" --attach "LP0=$in/ñ 3" --report "$in/ñ 4"
    holds "$in/ñ 4" '.nest == ["7777777777777726"]'
    run 0 kdf9 cc "$in/p.c" -o "$in/ñ 5"
    run 0 kdf9 disc new "$in/ñ 6"
    run 0 kdf9 disc put "$in/ñ 6" "$in/p.c"
    run 0 kdf9 boot "$in/s.ini" --disc "$in/ñ 6" --for 5s --events "$in/ñ 7"
    run 0 kdf9 overlay "$in/b.csv" --output "$in/ñ 8" --svg "$in/ñ 9"
    contains "$in/ñ 8" café
    equal "$(find "$in" -name 'ñ *' | wc -l)" 9
}

test_a_message_quotes_no_control_character() {
    printf 'V0; PROGRAM;\nSET \033[2J\302\233;\nFINISH;\n' >p.k3
    printf 'int main(void) { "\033[2J" 1; }\n' >p.c
    printf 'id,lower,upper,size\na,0,\033[2J,4\n' >b.csv
    printf '[users]\n\033[2J = 1\n' >s.ini
    local command
    for command in 'asm p.k3' 'cc p.c' 'overlay b.csv' 'boot s.ini'; do
        # shellcheck disable=SC2086
        run 2 kdf9 $command
        lacks err $'\033'
        lacks err $'\302\233'
    done
}

test_a_closed_stream_is_not_taken_by_the_disc_image() {
    run 0 kdf9 disc new my.disc
    kdf9 boot --disc my.disc --for 10s <&- >&- 2>&- || equal $? 2
    run 0 kdf9 disc check my.disc
}

test_an_output_keeps_its_mode_and_may_have_the_longest_name() {
    local long
    long=$(printf 'x%.0s' {1..255})
    echo 'V0; PROGRAM; OUT; FINISH;' >p.k3
    touch "$long"
    chmod 664 "$long"
    umask 077
    run 0 kdf9 asm p.k3 -o "$long"
    equal "$(find . -name "$long" -perm 664 -size +0 | wc -l)" 1
    run 0 kdf9 disc new "$long" --force
}

test_no_output_may_replace_an_input() {
    mkdir work && cd work
    write_sources
    run 0 kdf9 disc new my.disc
    cksum p.k3 p.c s.ini r.cycle my.disc >sums
    run 2 kdf9 run p.k3 --report p.k3
    run 2 kdf9 cc p.c -o ./p.c
    run 2 kdf9 boot s.ini --for 1s --events s.ini
    run 2 kdf9 boot --for 1s --disc my.disc --report my.disc
    run 2 kdf9 boot --for 1s --disc my.disc --screenshot my.disc
    run 2 kdf9 overlay r.cycle --output r.cycle
    run 2 kdf9 overlay r.cycle --svg r.cycle
    cksum p.k3 p.c s.ini r.cycle my.disc | diff sums -
}

spares() {
    cp "$1" before
    run 2 kdf9 "${@:2}"
    grep -qE "$1: writing there would destroy|would overwrite $1," err || fail "$(cat err)"
    cmp "$1" before
}

test_nor_may_it_replace_data_a_script_or_saved_seeds() {
    write_sources
    echo continue >script
    printf 'action,id,size\nrequest,1,100\n' >w.csv
    run 0 kdf9 lab knight --seeds 1 --save a.seeds
    spares w.csv run p.k3 --attach TR1=w.csv:raw --report w.csv
    spares script run p.k3 --attach LP0=script --do script
    spares script overlay radar --do script --report script
    spares r.cycle overlay r.cycle --screenshot r.cycle
    spares w.csv lab compare w.csv --svg w.csv
    spares w.csv lab compare w.csv --screenshot w.csv
    spares s.ini lab wanted s.ini --save s.ini
    spares a.seeds lab merge a.seeds --svg a.seeds
}
