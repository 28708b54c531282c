test_version() {
    run 0 kdf9 --version
    contains out 'kdf9 0.'
}

test_bad_usage_exits_2() {
    run 2 kdf9
    run 2 kdf9 bogus
    contains err "there is no command 'bogus'"
}

test_every_command_has_help_with_an_example() {
    local command
    run 0 kdf9 --help
    for command in $(sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p' out); do
        run 0 kdf9 "$command" --help
        sed -n '/^Examples:/,$p' out >examples
        contains examples "kdf9 $command"
    done
}

test_help_may_be_asked_for_first() {
    equal "$(kdf9 help disc put)" "$(kdf9 disc put --help)"
    equal "$(kdf9 help)" "$(kdf9 --help)"
}

test_help_that_cannot_be_written_is_a_failure() {
    [ ! -w /dev/full ] || run 2 sh -c 'kdf9 boot --help >/dev/full'
}

# complains TEXT ARGUMENT...
complains() {
    run 2 kdf9 "${@:2}"
    contains err "$1"
}

test_a_slip_of_the_finger_gets_a_suggestion() {
    complains "did you mean 'disc'?" disk new my.disc
    complains 'begin with one of boot, run, asm' hello.c
    complains "there is no option '--user'; did you mean --users?" boot --user 4
    complains 'did you mean --users?' boot -users 4
    complains 'did you mean --output?' asm p.k3 -output P
    complains '--users needs a value' boot --users
    complains '--monitor takes no value' boot --monitor=yes
    complains 'the name of a file is empty' run ''
    run 2 kdf9 $'\033[2J'
    lacks err $'\033'
}

test_a_file_of_the_wrong_kind_is_named_for_what_it_is() {
    run 0 kdf9 disc new my.disc
    echo 'V0; PROGRAM; ZERO; OUT; FINISH;' >p.k3.txt
    complains 'my.disc: this is a disc image, not plain text' boot my.disc
    complains 'my.disc: this is a disc image, not a program' run my.disc
    complains 'p.k3.txt: this is text, not a program tape' run p.k3.txt
}

test_options_may_be_pasted_from_a_word_processor() {
    run 0 kdf9 boot —for 1s –-users 2
    contains out 'ran for 1.00 s'
}

test_a_name_may_begin_with_a_hyphen() {
    echo 'int main(void) { return N; }' >-Dp.c
    complains 'as ./-Dp.c' run -Dp.c
    run 0 kdf9 cc -DN=1 -o -out -- -Dp.c
    run 0 kdf9 run -- -out
    run 0 kdf9 disc new my.disc
    run 0 kdf9 disc put my.disc --text -- -Dp.c NOTES
}

test_outputs_are_checked_before_the_work() {
    echo 'V0; PROGRAM; 1; J1; FINISH;' >p.k3
    complains '--output would overwrite P, which is also given as --listing' asm p.k3 -oP --listing P
    complains 'absent/report: No such file' run p.k3 --report absent/report
}
