# The monitor on a lone Usercode program.
source "$ROOT/tests/support/monitor.sh"

on_squares() {
    write_squares
    obeys 'run squares.k3' "$@"
}

test_it_starts_before_the_first_order_and_steps_by_orders() {
    on_squares 'assert $orders == 0' 'stepi' 'assert $orders == 1' 'stepi 3' '' \
        'assert $orders == 7' 'assert N1 == 1 && N2 == 1 && $links == 1'
    shows '=> 10/0  V0P0' '=> 11/0  M1' 'P1 at squares.k3:11'
}

test_step_enters_a_routine_and_next_does_not() {
    on_squares 'until 5' step backtrace finish next next next next 'assert N1 == 5'
    shows '5     1; M1' '#0  P1 at squares.k3:11' '#1  P0 at squares.k3:5' '6        DUP; =V1' \
        '7        M+I1' '5     1; M1' '6        DUP; =V1'
    equal "$(grep -c 'P1 at' out)" 2
}

test_until_leaves_a_loop_and_nexti_passes_a_call() {
    on_squares 'until *11/2' nexti 'assert $pc == 11 && $syllable == 5' 'until 7' until \
        'assert N1 == 385'
    shows '8        ZERO; OUT'
}

test_a_routine_may_return_past_the_next_order() {
    printf 'PROGRAM;\n JSP1;\n J1;\n SET 7;\n1; ZERO; OUT;\nP1;\n EXIT 2;\nFINISH;\n' >skip.k3
    obeys 'run skip.k3' 'until P1' finish 'reverse-stepi 2' nexti
    shows '4      SET 7' '2      JSP1' '4      SET 7'
}

test_every_way_of_naming_a_place() {
    local place
    for place in P1 p1 11 squares.k3:11 squares.k3:10 '*15' '#17' E15 15/0 '*P1'; do
        on_squares "break $place" continue 'assert $pc == 15 && $orders == 6'
    done
    for place in R1 R1P0 1P0; do
        on_squares "break $place if M1 == 4" continue 'assert $pc == 11 && N1 == 14'
    done
}

test_orders_are_examined_from_a_label_within_a_word() {
    printf 'PROGRAM;\n ZERO;\n1; NOT; ZERO; OUT;\nFINISH;\n' >label.k3
    obeys 'run label.k3' 'x/i R1' continue backtrace
    shows '/1  NOT' '#0  P0 at label.k3:3'
    lacks out ZERO
}

test_points_can_be_ignored_disabled_and_deleted() {
    on_squares 'break P1' 'ignore 1 2' continue 'assert N1 == 3' 'continue 2' 'assert N1 == 5' \
        'disable 1' 'tbreak 7' continue 'assert N1 == 55' 'enable 1' 'condition 1 N1 == 9' \
        continue 'assert N1 == 9' 'info breakpoints' 'delete 1' continue
    shows 'Breakpoint     6  P1 at squares.k3:11' 'The run has ended (OUT 0)'
}

test_continue_leaves_a_breakpoint_that_a_step_has_reached() {
    on_squares 'stepi 6' 'break P1' continue 'assert N1 == 2'
}

test_delete_touches_no_file() {
    write_squares
    monitor 0 'run squares.k3' 'break P1' 'delete squares.k3' 'delete 1 9' continue
    test -s squares.k3
    contains err 'there is no breakpoint 9'
    shows 'Breakpoint 1, P1'
}

test_watch_names_the_order_and_both_values() {
    on_squares 'watch V1' continue continue delete 'watch M1' continue
    shows 'Old value = 0' 'Old value = 1 (#0000000000000001)' 'New value = 5' \
        'Written by the order at 12/1  =V1P0  in P0 at squares.k3:6' \
        'Old value = 2' 'New value = 3' 'Written by the order at 12/4  M+I1'
}

test_watch_sees_a_transfer_when_it_happens() {
    write_reader
    obeys 'run reader.k3 --attach TR1=tape' 'watch Y0' continue 'x/c Y0' reverse-stepi \
        'assert Y0 == 0'
    shows 'Old value = 0' 'Written by a transfer from TR1' '"ABCDEFGH"'
}

test_going_back_finds_a_transfer_at_the_same_moment() {
    write_reader
    obeys 'run reader.k3 --attach TR1=tape' 'watch Y0' continue 'save forwards' continue \
        reverse-continue 'save backwards' reverse-continue
    shows 'from TR1' 'The run has ended' 'Old value = 0' 'from TR1' 'no further back'
    cmp forwards backwards
}

test_examine_and_deposit_in_every_form() {
    on_squares 'deposit Y0 -5' 'deposit Y1 = 1.5' 'deposit Y2 "kdf9"' 'deposit Y3 Q10/-1/#20' \
        'x/o Y0' 'e Y0 decimal' 'x/f Y1' 'examine Y2 as characters' 'examine -q Y3' 'x/2i 10' '' \
        'x/2d Y0' '' 'e 8-9' 'deposit Q2 7' 'deposit C2 -1' 'x/q Q2' 'deposit 9 #777' \
        'assert V1 == 511'
    shows '<Y0>: #7777777777777773' '<Y0>: -5' '<Y1>: 1.5' '<Y2>: "KDF9    "' '<Y3>: Q 10/-1/16' \
        '10/0  V0P0' '10/5  ZERO' '<Y0>: -5' '<Y2>: ' '8 <V0>: #0000500000200001' '9 <V1>' \
        'Q2: Q -1/0/7'
}

test_real_numbers_are_shown_and_compared_but_not_worked_with() {
    on_squares 'deposit Y0 -2.5' 'assert Y0 == -2.5 && Y0 < -0.25 && Y0 > -1e3 && 2 == 2.0' 'print 1.5'
    shows '1.5 = 1.5'
    monitor 0 'run squares.k3' 'print 7 / 2.0' 'deposit Y0 -(1.5)'
    equal "$(grep -c 'no arithmetic' err)" 2
}

test_a_q_store_is_shown_in_its_parts() {
    on_squares 'watch Q1' continue 'print Q1'
    shows 'Old value = 0 (#0000000000000000) Q 0/0/0' ') Q 10/1/1' 'Q1 = 42949738497 (#0000500000200001) Q 10/1/1'
}

test_a_deposit_is_part_of_history() {
    on_squares 'break P1 if N1 == 10' continue delete 'deposit N1 0' 'until 8' 'assert N1 == 285' \
        reverse-continue 'until 8' 'assert N1 == 285' 'deposit $pc 11' \
        'assert $pc == 11 && $syllable == 0'
}

test_registers_show_a_transfer() {
    write_reader
    obeys 'run reader.k3 --attach TR1=tape' 'until R1' registers 'devices TR1'
    shows 'Nest: empty' 'SJNS: empty' 'Q2   200/0/0' 'BA 0, NOL 32767' 'Lock-outs: words 32 to 63' \
        'busy'
}

test_trace_profile_and_disassembly() {
    on_squares 'until 6' 'trace 3' 'assert $orders == 11' 'disassemble P1' continue profile
    shows '15/3  EXIT 1' '11/5  +' 'P1:' '15/1  ×D' 'program  P0' 'program  P1'
}

test_catch_interrupt_with_no_director() {
    write_reader
    monitor 0 'run reader.k3 --attach TR1=tape' 'catch interrupt LOV' continue 'catch load'
    shows 'Catchpoint 1, interrupt: LOV' 'reader.k3:8'
    contains err "this needs 'kdf9 boot'"
}

test_a_failure_can_be_looked_at_and_undone() {
    printf 'PROGRAM;\n SET 1;\n ERASE;\n ERASE;\n ZERO; OUT;\nFINISH;\n' >bad.k3
    monitor 1 'run bad.k3' continue backtrace stepi
    shows 'The run has ended (NOUV)' '#0  P0 at bad.k3:4'
    contains err 'the run has ended'
    obeys 'run bad.k3' continue reverse-stepi 'assert N1 == 1'
}

test_a_binary_has_no_source_but_can_be_stepped() {
    write_squares
    kdf9 asm squares.k3 -o SQUARES
    obeys 'run SQUARES' 'break 15' continue step backtrace finish delete 'next 9' \
        'assert $links == 0 && N1 == 5'
    shows 'Breakpoint 1, word 15/0' '=> 15/1  ×D' '#1  word 11/2' '=> 11/5  +'
}

test_going_back_restores_the_whole_state() {
    write_reader
    obeys 'run reader.k3 --attach TR1=tape --report watched' 'stepi 7' 'save early' 'stepi 100' \
        'save late' continue 'reverse-continue' 'stepi 107' 'save late-again' 'reverse-stepi 100' \
        'save early-again' 'reverse-stepi 8' history continue
    cmp early early-again
    cmp late late-again
    shows 'History reaches no further back' 'It can go back to 0 us'
    equal "$(grep -c ABCDEFGH out)" 1
    run 0 kdf9 run reader.k3 --attach TR1=tape --report plain
    cmp plain watched
}

test_another_process_goes_on_from_the_middle_of_a_transfer() {
    write_reader
    write_squares
    obeys 'run reader.k3 --attach TR1=tape' 'until R1' 'save "in the middle"'
    run 0 kdf9 run reader.k3 --attach TR1=tape --report plain
    run 0 kdf9 run reader.k3 --attach TR1=tape --restore 'in the middle' --report resumed
    cmp plain resumed
    run 2 kdf9 run squares.k3 --restore 'in the middle'
    contains err 'some other program'
}

test_a_bad_snapshot_leaves_the_machine_usable() {
    on_squares 'stepi 50' 'save whole'
    head -c 100 whole >cut
    monitor 0 'run squares.k3 --report report' 'stepi 5' 'restore cut' 'restore squares.k3' \
        'restore absent' 'assert $orders == 5' 'restore whole' 'assert $orders == 50' continue
    contains err 'cut: the snapshot has been cut short'
    contains err 'squares.k3: this is not a kdf9 snapshot'
    holds report '.nest == ["0000000000000601"]'
}

test_send_and_expect_on_the_flexowriter() {
    echo 'V2; PROGRAM; V0 = Q0/AV1/AV2; V1 = PNAME[Q]; V0; =Q1; TWEQ1; V1; ZERO; OUT; FINISH;' >ask.k3
    obeys 'run ask.k3' 'expect "NAME"' 'send ANN' continue
    shows 'ANN' 'The run has ended (OUT 0)'
    obeys 'run ask.k3' continue
    shows "wants a reply: give it with 'send'"
    monitor 1 'run ask.k3' 'expect AGE 1m' 'echo not reached'
    contains err '"AGE" has not been printed'
    lacks out 'not reached'
}

test_going_back_across_many_checkpoints() {
    echo 'PROGRAM; 1; J1; FINISH;' >idle.k3
    obeys 'run idle.k3' 'stepi 1000' 'save early' 'stepi 1000000000' history \
        'reverse-stepi 1000000000' 'save again'
    cmp early again
    [ "$(sed -n 's/History takes \([0-9]*\),\([0-9]*\) KB.*/\1\2/p' out)" -lt 9000 ]
}
