# kdf9 run: its options, its files and its report.
source tests/support/usercode.sh

hello='V0=Q0/AV1/AV2; V1=B0750064554545700; V2=B0767065762544402; V0; =Q1; POAQ1; ZERO; OUT;'

# Copies TR1 to TP0 as far as End Message.
copy='V0=Q0/AV10/AV99; V0; DUP; =Q1; =Q2; SET 2; SET 5; OUT; =C1; SET 1; SET 5; OUT; =C2;
      PIBQ1; PARQ1; POBQ2; ZERO; OUT;'

# Asks "NUMBERS;" and leaves the first word of the reply.
ask='V0=Q0/AV1/AV3; V1=B5665554245626334; V0; =Q1; POBQ1; V2; ZERO; OUT;'

test_a_program_types_and_the_report_says_how_it_ended() {
    runs 0 "SET 3; SET 4; $hello"
    equal "$(cat out)" 'Hello World'
    equal "$(cat err)" ''
    leaves 4 3
    holds report '.stop == "OUT 0" and .orders == 8 and .cpu_us < 500 and .elapsed_us > 1600000'
}

test_a_binary_runs_as_its_source_does() {
    runs 0 "$hello"
    run 0 kdf9 asm p.k3 -o binary
    run 0 kdf9 run binary --report binary_report
    contains out 'Hello World'
    cmp report binary_report
}

test_a_c_program_leaves_its_result() {
    echo 'int main(void) { return 6 * 7; }' >p.c
    run 0 kdf9 run p.c --report report
    leaves 42
}

test_a_failure_says_what_and_where() {
    fails NOUV 'p.k3:3: NOUV: ' $'ZERO;\nERASE; ERASE; (too many);'
    contains err '    3 | ERASE; ERASE; (too many);'
    fails LIV 'has not claimed TP0' 'SET 3; =RC1; POAQ1;'
    fails LIV 'FW0, a Flexowriter, has no such order' 'PMDQ0;'
    fails LIV 'TR1 has failed or run out of input' 'SET 2; SET 5; OUT; =C1; SET 9; DUP; =I1; =M1;
                                                    PIAQ1; PIAQ1;'
}

# ee9's errata for V2, V3 and V8, on bad transfer areas, false Director failures and syllables 6 and 7.
test_faults_have_their_own_names_even_when_privileged() {
    fails LIV 'p.k3:2' 'V0=Q0/9/8; V0; =Q1; POAQ1;' --privileged
    lacks err Director
    fails LIV 'p.k3:2' 'V0=Q0/0/32768; V0; =Q1; POAQ1;'
    fails RESET 'syllable' 'SETB140020; =LINK; EXIT;'
}

test_director_orders_need_privilege() {
    fails LIV Director 'K7; ZERO; OUT;'
    runs 0 'K7; ZERO; OUT;' --privileged
}

test_the_limit_stops_a_run() {
    fails limit 'reached the limit' '1; ZERO; ERASE; J1;' --limit 1000
    holds report '.orders == 1000'
}

test_text_is_utf8_unless_latin1_is_asked_for() {
    printf '2×£3 ↑ a≠b→lost' >in
    runs 0 "$copy" --attach TR1=in
    equal "$(cat out)" '2×£3 ^ a±b|'
    runs 0 "$copy" --attach TR1=in --attach tp0=punched --latin1
    equal "$(cat out)" ''
    equal "$(cat punched)" $'2\xd7\xa33 ^ a\xb1b|'
    runs 0 "$copy" --attach TR1=punched
    equal "$(cat out)" '2×£3 ^ a±b|'
}

test_raw_tapes_and_text_can_follow_each_other_through_a_reader() {
    printf 'Ab' >first
    runs 0 "${copy/POBQ2/I2; =M2; POAQ2}" --attach TR1=first --attach TP0=frames:raw
    equal "$(od -An -b frames)" ' 101 006 102 022 220 220 220 220'
    printf 'ñC|' >second
    runs 0 "$copy" --attach TR1=frames:raw --attach TR1=second
    equal "$(cat out)" $'Ab\n    C|'
}

test_replies_come_from_the_answers_and_then_from_standard_input() {
    echo 'NUMBERS;12.|' >answers
    runs 0 "$ask" --answers answers
    equal "$(cat out)" 'NUMBERS;12.|'
    leaves $((8#2122377500000000))
    runs 0 "$ask" <<<'7'
    leaves $((8#2775000000000000))
    fails 'no reply' 'wants a reply' "$ask"
    echo 'NUMBERS;' >answers
    fails dismissed 'is empty' "$ask" --attach FW0=answers
}

test_lines_of_different_devices_are_kept_apart() {
    runs 0 'V0=Q3/AV1/AV1; V1=PPUNCHED.; V2=Q0/AV3/AV3; V3=PTYPED...; V4=Q3/AV5/AV5; V5=B0277777777777777;
            V0; =Q1; POAQ1; V2; =Q1; POAQ1; V4; =Q1; POAQ1; ZERO; OUT;' --privileged
    equal "$(cat out)" $'TYPED...\nPUNCHED.'
}

test_a_file_is_complete_while_the_program_still_runs() {
    usercode p.k3 'V0=Q5/AV1/AV1; V1=PPRINTED.; V0; =Q1; POAQ1; 1; ZERO; ERASE; J1;'
    kdf9 run p.k3 --privileged --attach LP0=printed --speed real --report report &
    for _ in $(seq 400); do [ -s printed ] && break || sleep 0.05; done
    local early
    early=$(cat printed)
    kill $!
    wait $!
    equal "$early" PRINTED.
    holds report '.stop == "quit"'
}

# ee9's errata for V6, on the filling of sectors.
test_discs_and_drums_are_kept_in_ee9s_form() {
    local write='V0=Q30/AV1/AV1; V1=PSECTOR.1; V0; =Q1; POAQ1; ZERO; OUT;'
    local read='V0=Q30/AV1/AV1; V0; =Q1; PIAQ1; V1; ZERO; OUT;'
    for device in FD0:320 DR0:1024; do
        runs 0 "$write" --privileged --attach "${device%:*}=$device"
        equal "$(tail -c "${device#*:}" "$device")" "$(printf "%-${device#*:}s" SECTOR.1)"
        equal "$(wc -c <"$device")" $((2 * ${device#*:}))
        runs 0 "$read" --privileged --attach "${device%:*}=$device"
        leaves $((8#6345436457623721))
    done
}

test_a_tape_is_kept_in_ee9s_form_and_a_read_only_file_has_no_ring() {
    local label='V0=Q8/AV1/AV2; V1=PSERIAL01; V2=PRESULTS.; V0; =Q1; POCQ1; ZERO; OUT;'
    runs 0 "$label" --privileged --attach MT0=reel
    equal "$(head -c 19 reel)" $'DI\x10SERIAL01RESULTS.'
    equal "$(wc -c <reel)" 84
    runs 0 'V0=PRESULTS.; V0; SET 4; OUT; ZERO; OUT;' --attach MT3=reel
    leaves 11
    chmod a-w reel
    fails LIV 'MT0: the tape has no write-permit ring' "$label" --privileged --attach MT0=reel
}

test_the_plotter_draws_in_svg() {
    runs 0 'V0=Q0/AV1/AV1; V1=B0420040402024004; V0; =Q1; SET 16; SET 5; OUT; =C1; POAQ1; ZERO; OUT;' \
        --attach GP0=plot.svg
    contains plot.svg 'M0 -1h0L0 -3L-2 -3"/>'
    contains plot.svg 'viewBox="-52 -53 102 102"'
    run 0 kdf9 run p.k3
    cmp out plot.svg
    run 0 kdf9 run p.k3 --attach TP1=punched --attach GP0=again.svg
    cmp again.svg plot.svg
}

test_the_standard_interface_with_no_file_writes_to_standard_output_and_has_no_input() {
    runs 0 'V0=Q0/AV1/AV1; V1=PSTANDARD; V0; =Q1; SET 17; SET 5; OUT; =C1; POAQ1; PIAQ1;
            PARQ1; ZERO; J1NTR; NOT; 1; ZERO; OUT;'
    equal "$(cat out)" STANDARD
    leaves -1
}

# ee9's errata for V4, on reading into the top word and on lock-outs at the ends of core.
test_the_last_word_of_core_can_be_read_into() {
    printf '\101\102\175' >in
    runs 0 'V0=Q2/32767/32767; V0; =Q1; PIBQ1; E32767; ZERO; OUT;' --privileged --attach TR1=in:raw
    leaves $((8#4142750000000000))
}

test_a_director_is_bootstrapped_and_gets_the_interrupt_key_for_its_answers() {
    cat >director.k3 <<'END'
BARE;
PROGRAM;
    SET -1; SHL+24; SHL-10; =K1; ERASE; SET 1; =C1; SET 9; =I1; SET 19; =M1; PIAQ1;
1;  BUSYQ1; J1TR; J2;
    *DUMMY; *DUMMY; *DUMMY; *DUMMY;
*2; SETAR4; DUP; =I2; =M2; POAQ2;
3;  K4; SHL+23; J3GEZ; SETAR5; DUP; =I2; SET 1; +; =M2; POBQ2;
6;  K4; ERASE; J6;
*4; WORD=B6245414471027777;
*5; WORD=B7777776451566434;
    WORD=B0;
FINISH;
END
    printf 'TINT;GO.|\n' >answers
    run 1 kdf9 run --boot director.k3 --answers answers --limit 2000000 --report report
    equal "$(cat out)" $'READY\nTINT;GO.|'
    holds report '.stop == "limit"'
}

test_a_director_with_no_bootstrap_starts_at_its_restart_and_takes_interrupts_at_its_entry() {
    cat >director.k3 <<'END'
V3; RESTART; J2; J2;
PROGRAM;
    V0=Q0/AV1/AV1; V1=PSTARTED.; V2=Q0/AV3/AV3; V3=PENTERED.;
    V2; =Q1; POAQ1;
1;  K4; ERASE; J1;
2;  V0; =Q1; POAQ1; SETAR3; =LINK; EXITD;
*3; J3;
FINISH;
END
    run 0 kdf9 asm director.k3 -o DIRECTOR
    for form in director.k3 DIRECTOR; do
        run 1 kdf9 run --boot $form --limit 1000000
        equal "$(cat out)" STARTED.ENTERED.
    done
}

# ee9's errata for V4, on programs that start with an A block.
test_a_call_tape_is_an_a_block_and_then_the_program() {
    usercode job.k3 'SET 7; ZERO; OUT;'
    runs 0 'V0=Q2/AV100/AV107; V0; =Q1; PIBQ1; V101; V100; V102; PIAQ1; V102; ZERO; OUT;' \
        --privileged --attach TR1=job.k3:call
    local name=$((8#0702600252574223))
    leaves $name $((8#0275 << 36)) $name $((8#2020202020656065))

    run 0 kdf9 asm job.k3 -o JOB
    printf '\027\022\140\022\101\102\022\175' | cat - JOB >called
    run 0 kdf9 run called --report report
    leaves 7
}

test_bad_usage_is_refused_and_spoils_nothing() {
    usercode p.k3 "$copy"
    echo precious >kept
    refused() { run 2 kdf9 run "${@:2}" && contains err "$1"; }
    refused 'absent.k3' absent.k3 --attach LP0=kept
    refused 'absent' p.k3 --attach LP0=kept --attach TR1=absent
    refused 'another use' p.k3 --attach TP0=kept --attach TR1=./kept
    refused 'another use' p.k3 --attach TP0=p.k3
    refused 'not a magnetic tape' p.k3 --attach MT0=kept
    refused 'DEVICE=FILE' p.k3 --attach TR1
    refused 'no such device; there are FW0' p.k3 --attach XY9=kept
    refused 'only paper tape' p.k3 --attach LP0=kept:raw
    refused 'already has a file' p.k3 --attach LP0=kept --attach LP0=other
    refused 'share buffer 4' p.k3 --attach TP1=kept --attach GP0=other --privileged
    refused 'no such folder' p.k3 --library absent
    refused 'kept:1: an answer' p.k3 --answers kept
    refused '9 words' --boot kept
    refused 'BARE' --boot p.k3
    refused 'called from TR0 or TR1' p.k3 --attach TP0=kept:call
    refused 'kept' kept
    equal "$(cat kept)" precious
}

test_output_that_cannot_be_written_is_reported_after_the_run() {
    [ -w /dev/full ] || return 0
    echo 'ABC|' >in
    runs 2 "$copy" --attach TR1=in --attach TP0=/dev/full
    contains err '/dev/full: '
    holds report '.stop == "OUT 0"'
}
