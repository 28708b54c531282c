# Programs for the Time Sharing Director, unchanged, under DEMOCRAT. Most are also given to
# `kdf9 run`, whose stand-in shares no code with TSD, and must print the same there.

# Prints N1 in octal on the line printer, and erases it.
show='P9V5; V0=Q0/AV1/AV4; V4=B0275000000000000;
      V5=B1010101010101010; DUP; SHL-24; JS1; =V2; SHL+24; SHL-24; JS1; =V3;
      SETB30; =V1; V0; SET 8; OUT; EXIT 1;
      1; V5; REV; FRB; V5; SHL+1; OR; EXIT 1;'

# program NAME BODY: puts it on ./disc as a binary.
program() {
    printf 'ST %s; V199; PROGRAM;\n%s\n%s\nFINISH;\n' "${STORE:-4096}" "$2" "$show" >"$1.k3"
    kdf9 asm "$1.k3" -o "$1"
    put "$1"
}

put() {
    [ -e disc ] || kdf9 disc new disc >/dev/null
    kdf9 disc put disc "$1" >/dev/null
}

printed() { grep -av -e '^$' -e '^> *$' | sed 's/DEMOCRAT READY//; /^$/d'; }

# session LINES [OPTION...]: leaves in ./said what followed the first command.
session() {
    printf '[users]\ncount = 0\n' >empty.ini
    printf "login ann\nsecret\nsecret\n$1\n" |
        kdf9 boot "${SESSION:-empty.ini}" --disc disc --terminal --speed max "${@:2}" >out 2>err
    sed -e '1,/^> run/d' -e '/^DEMOCRAT ran/,$d' out | printed >said
}

# agrees NAME WANTED [OPTION...]: both print the same, and it is what is wanted.
agrees() {
    session "run $1${ARGUMENTS:+ $ARGUMENTS}"
    equal "$(cat said)" "$2"
    equal "$(kdf9 run "$1" "${@:3}" | printed)" "$2"
}

octal() { printf '%016o\n' "$@"; }

test_out_8_and_the_programs_own_transfers_reach_the_terminal() {
    program TALK 'V0=Q0/AV1/AV2; V1=B0750064554545702; V2=B7541414141414141; V0; =Q1; POBQ1;
        V3=Q0/AV4/AV5; V4=PPUNCHED.; V5=B7777777777777702; V3; =Q2; SET 1; SET 5; OUT; =C2;
        1; BUSYQ1; J1TR; SET -1; POAQ2; ERASE; PARQ2; J2TR; SET 64; JSP9; 2; OUT;'
    agrees TALK $'Hello\n|\nPUNCHED.\n'"$(octal 64)"
}

test_a_sign_beyond_the_code_is_read_as_one_space() {
    printf 'A😀B|' >smile
    put smile
    program READ 'SET 2; SET 5; OUT; =C1; SETAV0; =I1; SETAV0; =M1; PIBQ1; V0; JSP9; ZERO; OUT;'
    session 'run read smile'
    equal "$(cat said)" 4100427500000000
}

test_the_seventeenth_program_is_told_why_it_is_ended() {
    STORE=320 program BUSY 'SET 3; OUT; 1; J1;'
    printf '[users]\ncount = 16\nthink = 1s\ncommand = run busy\n' >busy.ini
    SESSION=busy.ini session "$(printf 'who\\n%.0s' {1..150})run busy" --for 3m
    contains said 'TSD: 16 old programs are running already'
}

test_readers_take_the_files_that_the_command_names() {
    printf 'Two × £3|' >first
    printf 'CARD ONE\n' >second
    put first && put second
    program READ 'V0=Q0/AV10/AV19; V0; =Q1; SET 2; SET 5; OUT; =C1; PIBQ1;
        V0; =Q2; SET 1; SET 5; OUT; =C2; POBQ2;
        V1=Q0/AV20/AV29; V1; =Q3; SET 4; SET 5; OUT; =C3; PIEQ3; V20; JSP9;
        PIEQ3; PARQ3; J1NTR; SET 1; JSP9; 1; OUT;'
    session 'run read first second'
    equal "$(cat said)" $'Two × £3|\n'"$(octal $((8#4341624400575645)) 1)"
}

test_a_query_is_answered_from_the_terminal() {
    program ASK 'V0=Q0/AV1/AV3; V2=B5665554245626334; V0; SET 8; OUT; V3; JSP9; OUT;'
    session 'run ask\n12.'
    equal "$(cat said)" $'[q] NUMBERS;12.\n'"$(octal $((8#2122377500000000)))"
}

test_an_overlay_keeps_the_nest_and_the_data() {
    program SECONDPART00 'E3000; +; JSP9; OUT;'
    program FIRST 'SET 9; =E3000; SET 4; V1=B0702600263454357; V2=PNDPART00; V2; V1; SET 1; OUT;'
    agrees FIRST "$(octal 13)"
}

test_the_drum_and_two_sets_of_platters_keep_what_is_written() {
    program KEEP 'SET 14; OUT; JSP9; SET 1000; SET 13; OUT; SET 7; SET 44; OUT; SET 1; SET 44; OUT;
        V0=Q998/2000/2129; V1=Q999/3000/3002; V2=Q40000/2129/2129; V3=Q40000/3000/3001;
        V4=Q5/2129/2129; V5=Q5/3000/3000;
        SET 5; =E2129; SET 1; =E3002; V0; SET 11; OUT; V1; SET 12; OUT; E3001; JSP9; E3002; JSP9;
        SET 6; =E2129; V2; SET 41; OUT; SET -1; SET 43; OUT; SET 7; =E2129; V4; SET 41; OUT;
        ZERO; SET 43; OUT; V3; SET 42; OUT; SET 47; OUT; E3000; JSP9; E3001; JSP9;
        V5; SET 42; OUT; E3000; JSP9;
        ZERO; SET 45; OUT; V5; SET 42; OUT; E3000; JSP9; OUT;'
    agrees KEEP "$(octal 1280 5 0 6 0 0 7)"
}

test_a_work_tape_is_written_skipped_and_read_both_ways() {
    program TAPE 'V0=Q0/1000/1399; V1=Q0/2000/2399; V2=B4142754344454647;
        ZERO; SET 4; OUT; DUP; DUP; V0; =Q1; =C1; V1; =Q2; =C2; =RC3; SET 1; =M3;
        MBTQ3; JS1; MFSKQ3; MBTQ3; JS1;
        SET 11; =E1000; SET 12; =E1399; MWQ1; V2; =E1001; MLWEQ1;
        MBSKQ3; MBRQ2; E2000; JSP9; E2399; JSP9;
        MRWDQ3; MFSKQ3; MFRQ2; MLBQ3; JS1; E2399; JSP9; MFRQ2; MLBQ3; JS1; E2001; JSP9; OUT;
        1; ZERO; J2NTR; NOT; NEG; 2; JSP9; EXIT 1;'
    agrees TAPE "$(octal 1 0 12 11 0 12 1 $((8#414275 << 30)))"
}

test_out_3_gives_processor_time_and_not_time_spent_waiting() {
    program CLOCK 'SET 30000; =C1; 1; DC1; J1C1NZ; V0=Q0/AV1/AV2; V1=B3477777777777777; V0; =Q1;
        POBQ1; SET 17; OUT; SHL-14; JSP9; SHL-14; JSP9; OUT;'
    printf 'send %s\n' 'login ann' secret secret 'run clock' >script
    printf '%s\n' 'advance 1m' 'send go' 'advance 10s' >>script
    printf '[users]\ncount = 0\n' >empty.ini
    run 0 kdf9 boot empty.ini --disc disc --monitor <script
    local times
    mapfile -t times < <(grep -aE '^[0-7]{16}$' out)
    ((8#${times[0]} > 300 && 8#${times[0]} < 700)) || fail "processor: $((8#${times[0]}))/1024 s"
    ((8#${times[1]} > 30 * 1024)) || fail "elapsed: $((8#${times[1]}))/1024 s"
}

test_a_failure_says_why_and_harms_nothing() {
    program NODEVICE 'SET 5; =RC1; POAQ1;'
    program BEYOND 'V0=Q0/1/5000; V0; =Q1; POAQ1;'
    program NOOUT 'SET 77; OUT;'
    program NODRUM 'V0=Q0/8/9; V0; SET 11; OUT;'
    program RUNOFF 'ZERO; SET 4; OUT; =RC1; SET 1; =M1; MFSKQ1; MFSKQ1;'
    program LOST 'V1=PNOT.HERE; V1; V1; SET 1; OUT;'
    program FINE 'SET 1; JSP9; OUT;'
    session 'run nodevice\nbeyond\nnoout\nnodrum\nrunoff\nlost\nfine'
    local cause
    for cause in 'has not claimed the device' "not within the program's store" 'no such OUT' \
        'beyond the sectors that are reserved' 'no more blocks' 'overlay is not on the disc'; do
        contains said "$cause"
    done
    equal "$(grep -c ' failed: ' said) $(tail -n 1 said)" "6 $(octal 1)"
}

test_a_program_that_asks_for_too_much_store_is_told_what_it_has() {
    STORE=30000 program GREEDY 'E1; SHL+24; SHL-24; JSP9; ZERO; SET 4; OUT; JSP9; OUT;'
    local wanted
    for wanted in knight thrifty split; do
        session 'run greedy' --wanted $wanted
        equal "$(cat said)" "$(octal 20416 8)"
    done
}

test_a_program_prints_the_same_when_it_is_moved_and_dumped_among_users() {
    STORE=7000 program SUMS 'ZERO; SET 30; =C2;
        1; SET 6000; =RC1; 2; Q1; E1000M1; +; DUP; =E1000M1Q; NEV; SHC+5; J2C1NZ;
        SET 3; =C3; 3; SET 30000; =C1; 4; DC1; J4C1NZ; DC3; J3C3NZ;
        DUP; JSP9; DC2; J1C2NZ; ERASE; OUT;'
    kdf9 disc put disc SUMS --space-priority 10 >/dev/null
    printf '[users]\ncount = 8\nthink = 5s\ncommand = run fill {2000..12000}\n' >busy.ini
    SESSION=busy.ini session 'run sums' --events events
    equal "$(cat said)" "$(kdf9 run SUMS)"
    jq -r 'select(.module == "SUMS").event' events >kinds
    contains kinds move
    contains kinds dump
}

# ee9 V9.0p cannot read the last sector of a seek area.
test_the_supervisor_leaves_the_last_sector_of_each_area_alone() {
    kdf9 disc export batch --ee9 .
    run 1 kdf9 run --boot BOOT --attach FD0=FD0 --limit 100000000
    contains out 'WRONG 0'
    fold -b -w $((96 * 320)) FD0 | cut -b $((95 * 320 + 1))- | tr -d ' \n' >last
    equal "$(wc -c <last)" 0
}
