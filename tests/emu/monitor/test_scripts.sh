# Commands as such: help, mistakes, scripts, and the ends of input.
source "$ROOT/tests/support/monitor.sh"

verbs() {
    write_squares
    obeys 'run squares.k3' help
    sed -n 's/^  \([a-z-]*\) .*/\1/p' out
}

test_every_command_is_in_the_manual() {
    local verb
    for verb in $(verbs); do
        grep -qE "\`${verb}[ \`]" "$ROOT/docs/monitor.md" || fail "docs/monitor.md lacks $verb"
    done
}

test_too_long_a_command_is_refused_whole() {
    write_squares
    monitor 0 'run squares.k3' "print 12$(printf '%70000s' '+ 1')" 'print 6 * 7'
    contains err 'at most 65536 bytes'
    contains out 42
    lacks out 12
}

test_every_example_works() {
    local count
    count=$(verbs | wc -l)
    obeys 'run squares.k3' 'help all'
    sed -n 's/^  Example: //p' out >examples
    equal "$(wc -l <examples)" "$count"

    # Each is tried at a breakpoint in WANTED, with a file and a snapshot to hand.
    echo 'echo checked' >'my checks.do'
    {
        grep '^start' examples
        printf '%s\n' 'break load_directly' continue 'save start'
        grep -v '^start\|^delete\|^down\|^speed\|^expect\|^quit' examples |
            sed -E '/^(continue|step|next|finish|until|advance|tick|reverse)/s/$/\nrestore start/'
        printf '%s\n' 'restore start' up
        grep '^down' examples
        printf '%s\n' disable
        grep '^delete\|^send\|^expect' examples
        grep '^speed\|^quit' examples
    } >script
    run 0 kdf9 boot knight --for 1h --do script
}

test_a_mistyped_command_suggests_the_nearest() {
    write_squares
    monitor 0 'run squares.k3' contineu bakctrace stpe regsiters re 'help brake' STEPI \
        'assert $orders == 1'
    mv err out
    shows "did you mean 'continue'" "'backtrace'" "'step'" "'registers'" \
        'could be any of: registers,' "'break'"
}

test_an_empty_line_repeats_only_steps_and_examines() {
    write_squares
    obeys 'run squares.k3' '' stepi '' '' 'assert $orders == 3' '' 'deposit V1 V1+1' '' \
        'assert V1 == 1 && $orders == 3'
    printf 'stepi\n\n# a comment\n\nassert $orders == 1\n' >script
    run 0 kdf9 run squares.k3 --do script
}

test_the_end_of_input_quits_and_writes_the_report() {
    write_squares
    run 0 kdf9 run squares.k3 --monitor --report report </dev/null
    holds report '.stop == "quit" and .orders == 0'
    run 0 kdf9 run squares.k3 --monitor <&-
    run 0 kdf9 run squares.k3 --monitor <.
    run 0 kdf9 boot --monitor --report report <&-
    holds report '.orders == 0'
    printf 'stepi 2\r\nstepi\rstepi' | run 0 kdf9 run squares.k3 --monitor --report report
    holds report '.orders == 4'
}

test_quit_and_assert_set_the_status() {
    write_squares
    monitor 7 'run squares.k3' 'quit 7' 'echo not reached'
    lacks out 'not reached'
    monitor 1 'run squares.k3' 'assert 1 == 2' 'quit 0'
    contains err 'standard input:1: assertion failed: 1 == 2'
    monitor 1 'run squares.k3' 'assert nothing'
    monitor 2 'run squares.k3 --report /dev/full' 'quit 0'
}

test_a_script_comes_first_and_then_the_run_goes_on() {
    write_squares
    mkdir 'a folder'
    echo 'echo inner' >'a folder/inner script'
    printf '%s\n' 'do -v "a folder/inner script"' 'do a folder/inner script' \
        'break P1 if N1 > 8' >script
    run 0 kdf9 run squares.k3 --do script --report report
    shows '(kdf9) echo inner' inner inner 'Breakpoint 1, P1' 'Breakpoint 1, P1'
    holds report '.stop == "OUT 0"'
    echo 'echo typed' | run 0 kdf9 run squares.k3 --do script --monitor --report report
    shows inner typed
    holds report '.orders == 0'
}

test_a_mistake_ends_a_script_and_names_its_line() {
    write_squares
    printf 'stepi\nbreak nowhere\necho not reached\n' >script
    run 2 kdf9 run squares.k3 --do script --report report
    contains err "script:2: there is no function or label 'nowhere'"
    lacks out 'not reached'
    holds report '.orders == 1'
    echo 'do script' >script
    run 2 kdf9 run squares.k3 --do script
    contains err 'nested more than 16 deep'
    run 2 kdf9 run squares.k3 --do absent
    contains err 'absent: No such file'
}

test_a_snapshot_does_not_replace_the_source_or_the_script() {
    write_squares
    monitor 0 'run squares.k3' 'save ./squares.k3'
    contains err "the program's source"
    contains squares.k3 FINISH
    echo 'save script' >script
    run 2 kdf9 run squares.k3 --do script
    equal "$(cat script)" 'save script'
}

test_a_limit_stops_the_machine_but_not_the_monitor() {
    write_squares
    monitor 0 'run squares.k3 --limit 20' continue stepi 'reverse-stepi' 'assert $orders == 19'
    shows 'The run has reached its limit'
    contains err 'the limit set by --limit'
}

test_advance_and_speed() {
    write_squares
    obeys 'run squares.k3' 'speed 20x' speed 'advance 100us' '' 'assert $us >= 200 && $us < 230'
    shows 'The speed is 20x' 'The speed is 20x' 'Stopped at'
}
