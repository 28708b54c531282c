# The Time Sharing Director's OUTs, as the stand-in performs them.
source tests/support/usercode.sh

# spool STREAM: Usercode that sends V21 and V22 to an OUT 8 stream.
spool() { echo "SETB$1; =V20; V19; SET 8; OUT;"; }
spooled='V19=Q0/AV20/AV22; V21=PSPOOLED.; V22=B0275414141414141;'

test_an_empty_nest_means_out_0() {
    runs 0 'OUT;'
    holds report '.stop == "OUT 0" and .orders == 2 and .nest == []'
}

test_an_out_that_cannot_be_done_leaves_the_nest_alone() {
    fails 'OUT 77 failed' 'p.k3:2: OUT 77 failed: the Time Sharing Director has no such OUT' \
        'SET 5; SET 77; OUT;'
    leaves 77 5
    holds report '.orders == 3'
    fails 'OUT 10 failed' 'needs 3 cells' 'ZERO; SET 10; OUT;'
    fails 'OUT 17 failed' 'no room' 'SET 15; =C1; 1; ZERO; DC1; J1C1NZ; SET 17; OUT;'
}

test_out_1_overlays_a_program_and_keeps_the_nest_devices_and_data() {
    mkdir -p library/Binary
    usercode second.k3 'E5000; SET 5; =RC1; BUSYQ1; ZERO; OUT;'
    run 0 kdf9 asm second.k3 -o library/Binary/SECONDPART00
    local call='SET 9; =E5000; SET 3; SET 5; OUT; V1=B0702600263454357; V2=PNDPART00; V2; V1; SET 1; OUT;'
    runs 0 "$call" --library library
    leaves 9 5
    fails 'OUT 1 failed' 'there is no program SECONDPART00 in .' "$call"
    cp second.k3 SECONDPART00.k3
    runs 0 "$call"
    leaves 9 5
}

test_orders_that_have_run_are_replaced_as_soon_as_an_out_reads_over_them() {
    runs 0 'SET 1; SET 13; OUT; SETAR2; DUP; =I1; =M1; Q1; SET 11; OUT; M0M1; ERASE;
            SET 9; =C2; 3; JS1; ERASE; DC2; J3C2NZ;
            SETAR1; DUP; =I1; =M1; JS1; Q1; SET 12; OUT; JS1; ZERO; OUT;
            *1; SET 1; EXIT 1; *2; SET 2; EXIT 1;' --attach DR0=drum
    leaves 2 1
}

test_out_1_cannot_name_a_path() {
    mkdir SUB
    usercode SUB/PROGRAM0.k3 'ZERO; OUT;'
    fails 'OUT 1 failed' 'no program SUB/PROGRAM0' 'V1=B63654217; V2=PPROGRAM0; V2; V1; SET 1; OUT;'
}

# ee9's errata for V5, on OUT 2 with tapes and on its time limit.
test_out_2_starts_again_without_the_devices() {
    runs 0 'ZERO; SET 4; OUT; V0; J1NEZ; SET 1; =V0; ERASE; SET 60; SET 2; OUT;
            1; E1; SHL-24; ZERO; OUT;'
    leaves 60 8
    fails 'OUT 2 failed' 'no time limit' 'SET -1; SET 2; OUT;'
}

# ee9's errata for V3, on times in ticks of 32 us.
test_times_are_seconds_to_23_places_in_whole_ticks() {
    runs 0 'V0=Q0/AV1/AV1; V0; =Q1; POAQ1; V1; ERASE; SET 17; OUT; SET 3; OUT; SET 9; OUT; ZERO; OUT;'
    local cell microseconds=()
    for cell in $(jq -r '.nest[]' report); do
        microseconds+=($(((8#$cell * 1000000 >> 24) + 1)))
        equal $((microseconds[-1] % 32)) 0
    done
    ((microseconds[0] > 800000 && microseconds[3] > 800000)) || fail "elapsed: ${microseconds[*]}"
    ((microseconds[1] < 400 && microseconds[2] < 400)) || fail "processor: ${microseconds[*]}"
}

test_devices_are_claimed_in_ee9s_order_and_given_back() {
    runs 0 'SET 2; SET 5; OUT; SET 10; SET 5; OUT; SET 1; SET 5; OUT; SET 5; SET 5; OUT;
            SET 3; SET 5; OUT; SET 4; SET 5; OUT; SET 7; SET 5; OUT;
            SET 2; SET 6; OUT; SET 2; SET 5; OUT; ZERO; OUT;'
    leaves 2 7 6 5 4 3 1 2
    fails LIV 'has not claimed LP0' 'SET 3; SET 5; OUT; DUP; =RC1; SET 6; OUT; POAQ1;'
    fails 'OUT 5 failed' 'already has every line printer' '1; SET 3; SET 5; OUT; J1;'
    fails 'OUT 5 failed' '--attach GP0=FILE' 'SET 16; SET 5; OUT;' --privileged
    fails 'OUT 5 failed' 'no type of device 6' 'SET 6; SET 5; OUT;'
    fails 'OUT 6 failed' 'has not claimed buffer 16' 'SET 16; SET 6; OUT;'
    fails 'OUT 7 failed' 'not a tape deck' 'SET 3; SET 5; OUT; SET 7; OUT;'
}

# ee9's errata for V3, on the order of OUT 10's results.
test_a_tape_is_found_by_its_label() {
    runs 0 'V0=Q0/AV1/AV3; V1=B42; V2=B3541414141414141; V3=PBBBBBBBB; V0; =Q1;
            ZERO; SET 4; OUT; ERASE; ZERO; SET 4; OUT; =C1; POAQ1; C1; SET 7; OUT;
            V3; V2; SET 10; OUT; ZERO; OUT;'
    leaves 9 $((8#42))
    fails 'OUT 4 failed' 'labelled "ABSENT.."' 'V0=PABSENT..; V0; SET 4; OUT;'
}

test_out_8_streams_reach_their_devices() {
    runs 0 "$spooled $(spool 10) $(spool 11) $(spool 50) $(spool 30) $(spool 77) ZERO; OUT;" \
        --attach TP0=tp0 --attach TP1=tp1 --attach LP0=lp0
    equal "$(cat tp0)" $'SPOOLED.\n|'
    equal "$(cat tp1)" $'SPOOLED.\n|SPOOLED.\n|'
    equal "$(cat lp0)" $'SPOOLED.\nSPOOLED.'
    fails 'OUT 8 failed' 'no stream #20' "$spooled $(spool 20)"
    fails 'OUT 8 failed' 'new line' "$spooled $(spool 0)"
}

test_an_order_that_meets_a_lock_out_counts_twice_as_in_ee9() {
    local typing='V0=Q0/AV199/AV199; V0; =Q1; POAQ1;'
    runs 0 "$typing POAQ1; ZERO; OUT;"
    holds report '.orders == 7'
    runs 0 "$typing V199; OUT;"
    holds report '.orders == 7'

    # On ee9, a short transfer that has waited for a long one is over as soon as it starts.
    runs 0 "V1=Q0/AV100/AV109; V1; =Q2; POAQ2; $typing V199; OUT;"
    holds report '.orders == 9'
}

test_out_8_makes_gaps_and_closes_streams() {
    runs 0 "V19=Q0/AV20/AV21; V21=Q4095/-1/3; $(spool 10) $(spool 30) V0=Q8/8/8; V0; SET 8; OUT; OUT;" \
        --attach TP0=tp0:raw --attach LP0=lp0
    equal "$(cat tp0 lp0 | od -An -b)" ' 000 000 000 014'
}

test_out_8_and_out_16_type_messages_and_queries() {
    echo '[q] NUMBERS;5.|' >answers
    runs 0 "V19=Q0/AV20/AV22; V21=PMESSAGE.; V22=B7500000000000000; $(spool 0)
            ZERO; =V20; V19; SET 16; OUT; V0=B5665554245626334; V0; =V21; $(spool 0) V22; ZERO; OUT;" \
        --answers answers
    equal "$(cat out)" $'\n[m] MESSAGE.|\nNº MESSAGE.|\n[q] NUMBERS;5.|'
    leaves $((8#2537750000000000))
}

# ee9's errata for V3 and V5, on devices that are both claimed and spooled to.
test_a_device_can_be_claimed_and_released_between_spooled_lines() {
    runs 0 "$spooled $(spool 30) SET 3; SET 5; OUT; DUP; SET 6; OUT; $(spool 30) ZERO; OUT;"
    equal "$(cat out)" $'SPOOLED.\nSPOOLED.'
    leaves 5
}

# ee9's errata for V5, on OUTs 11 and 12 meeting a lock-out.
test_drum_outs_wait_for_each_other_and_keep_within_the_reservation() {
    local drum='V0=Q2/AV100/AV100; V1=Q2/AV101/AV101; V100=7; SET 14; OUT; SET 3; SET 13; OUT;'
    runs 0 "$drum V0; SET 11; OUT; V1; SET 12; OUT; V101; SET 14; OUT; ZERO; OUT;"
    leaves $((1 << 47 | 1277)) 7 1280
    fails 'OUT 11 failed' 'reaches drum sector 3' "$drum V2=Q2/100/228; V2; SET 11; OUT;"
    fails 'OUT 13 failed' 'only once' "$drum SET 1; SET 13; OUT;"
    fails 'OUT 13 failed' 'from 1 to 1280' 'SET 1281; SET 13; OUT;'
}

# ee9's errata for V8, on OUT 47 and the nest.
test_disc_outs_keep_two_sets_of_platters_apart() {
    local disc='V0=Q100/AV100/AV100; SET 2; SET 44; OUT; SET 1; SET 44; OUT;'
    runs 0 "$disc SET 5; =V100; V0; SET 41; OUT; SET 47; OUT;
            SET -1; SET 43; OUT; V0; SET 42; OUT; V100;
            ZERO; SET 43; OUT; V0; SET 42; OUT; V100; ZERO; OUT;"
    leaves 5 0
    fails 'OUT 44 failed' 'only two sets' "$disc SET 1; SET 44; OUT;"
    fails 'OUT 44 failed' '8 platters' 'SET 9; SET 44; OUT;'
    fails 'OUT 43 failed' 'not reserved that set' "$disc ZERO; SET 45; OUT; SET -1; SET 43; OUT;"
    fails 'OUT 41 failed' 'beyond the platters' "$disc V1=Q12288/8/8; V1; SET 41; OUT;"
    fails 'OUT 47 failed' 'not reserved any' 'SET 47; OUT;'
}

test_ee9s_own_outs_count_orders_and_read_the_environment() {
    VARIABLE=12 runs 0 'SET 99; OUT; V0=PVARIABLE; V0; SET 97; OUT; ZERO; SET 98; OUT; ZERO; OUT;'
    leaves 12 2
}
