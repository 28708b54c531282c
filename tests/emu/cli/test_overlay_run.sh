# write_cycle BODY: two programs that take turns in one piece of core. BODY is the second's.
write_cycle() {
    printf '%s\n' 'core 160 at 640' 'drum sector 128' 'program ADD 32 source add.c' \
        'program SHOW 32 source show.c' 'table SUM 96' 'table OTHER 128' \
        'run ADD updates SUM' 'run SHOW reads OTHER' >sums.cycle
    echo '#include <cycle.h>
          void run(void) { SUM[95] += ctl_cycle(); ctl_result(SUM[95]); }' >add.c
    printf '#include <cycle.h>\nvoid run(void)\n{\n%s\n}\n' "$1" >show.c
}

test_the_example_runs_with_one_command() {
    run 0 kdf9 overlay radar --run --report radar.json
    contains out 'equal those with unlimited core'
    holds radar.json '.total_words >= 2 * .run.planned.core_words'
    holds radar.json '.run | .planned.results == .unlimited.results and .planned.result_count > 30'
    holds radar.json '.run.planned | .timed_transfers > 8 and .omitted_runs > 0 and .omitted_runs < 8'
    holds radar.json '.run | .waiting_saved_us > .without_areas.waiting_us / 3'
}

test_runs_a_users_cycle_from_any_folder() {
    mkdir sums
    (cd sums && write_cycle 'ctl_result(-1);')
    run 0 kdf9 overlay sums/sums.cycle --cycles 4 --report sums.json
    holds sums.json '.run.planned | .results == [0, -1, 1, -1, 3, -1, 6, -1] and .transfers == 20'
}

test_runs_a_cycle_that_is_larger_than_the_kdf9() {
    write_cycle ''
    sed -E 's/core 160/core 21000/; s/(SUM|OTHER) [0-9]+/\1 20000/' sums.cycle >big.cycle
    run 0 kdf9 overlay big.cycle --cycles 3 --report big.json
    contains out 'cannot hold everything at once'
    holds big.json '.run | .planned.results == [0, 1, 3] and .unlimited == null'
}

test_obeys_a_sequence_written_by_hand() {
    write_cycle ''
    sed -i 's/core 160/core 288/; s/^run ADD.*/read SUM\nread OTHER\n&\nwrite SUM/' sums.cycle
    run 0 kdf9 overlay sums.cycle --cycles 3 --report sums.json
    holds sums.json '.run.planned | .results == [0, 1, 3] and .transfers == 9'
}

test_finds_a_table_that_is_changed_but_only_read() {
    write_cycle 'OTHER[3]++;'
    run 1 kdf9 overlay sums.cycle --run
    contains err 'with unlimited core: OTHER[3] ends as 0, not 8'
}

test_names_the_line_at_which_a_program_fails() {
    write_cycle 'for (;;) ;'
    run 1 kdf9 overlay sums.cycle --cycles 1
    contains err 'show.c:4: it had not ended'
}

test_says_why_a_cycle_cannot_be_run() {
    write_cycle 'static int big[40]; big[OTHER[0]]++;'
    run 2 kdf9 overlay sums.cycle --run
    contains err 'sums.cycle:4: SHOW compiles to'
    write_cycle 'SUM[0] = 1;'
    run 2 kdf9 overlay sums.cycle --run
    contains err "show.c:4"
    sed 's/at 640/at 32/' sums.cycle >low.cycle
    run 2 kdf9 overlay low.cycle --run
    contains err 'CTL needs the first'
    sed 's/ source add.c//' sums.cycle >bare.cycle
    run 2 kdf9 overlay bare.cycle --run
    contains err 'bare.cycle:3: the cycle cannot be run: ADD needs a source'
}

test_the_maps_show_it_running() {
    run 0 kdf9 overlay radar --text-map --for 1s --screenshot radar.png
    contains out 'Cycle 1: TRACK is operating'
    contains out '*TRACK'
    contains radar.png PNG
}

test_the_monitor_follows_the_overlays() {
    printf '%s\n' 'break track.c:22' continue map 'print punc' 'print TRACKS[5]' delete \
        'break AVOID' continue reverse-continue delete continue >commands
    run 0 kdf9 overlay radar --monitor <commands
    contains out 'TRACK: run () at tools/overlay/guest/radar/track.c:22'
    contains out 'punc = 4'
    contains out 'TRACKS[5] = 1'
    contains out '(c) in use'
    contains out 'Cycle 1: TRACK is operating'
    contains out 'AVOID: run ()'
    contains out 'equal those with unlimited core'
}

test_the_examples_in_the_manual_work() {
    example() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/^\`\`\`/!p;}" "$ROOT/docs/overlay.md"; }
    example sh >commands
    # shellcheck source=/dev/null
    source ./commands >out
    contains overlay.png PNG
    example csv >buffers.csv
    run 0 kdf9 overlay buffers.csv --capacity 12

    example c >SCAN.c
    printf '#include <cycle.h>\nvoid run(void) { for (int i = 0; i < 200; i++) ALARMS[i] = 1; }' >WARN.c
    printf '#include <cycle.h>\nvoid run(void) { DIARY[ctl_cycle()] = ALARMS[0]; }' >LOG.c
    { echo 'drum sector 128' && example cycle | sed -E 's/^program ([A-Z]+).*/& source \1.c/'; } >a.cycle
    run 0 kdf9 overlay a.cycle --run --report a.json
    holds a.json '.run.planned | .results[7] == 56 and .omitted_runs == 7'
}
