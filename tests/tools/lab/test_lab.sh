# kdf9 lab, through its command line.

test_place_prints_a_line_for_each_case() {
    run 0 kdf9 lab place "$ROOT/tests/vectors/placement.txt"
    grep -v '^#' "$ROOT/tests/vectors/placement.txt" | cut -d';' -f3 | tr -d ' ' >wanted
    cut -d' ' -f1 out | cmp - wanted
    contains out 'consolidate ; moved 6 dumped 0 base 6'
    contains out 'fail ; moved 0 dumped 0 base -1'
}

test_place_explains_and_exports() {
    echo '.2 c3 e1 a3 ; want 5 prio 1 queue 1' >case
    run 0 kdf9 lab place --explain - <case
    contains out '0 to 5 has a region gap of 2, 3 short'
    contains out 'c3 from 2 to 6'
    contains out '[new 5] e1 c3'
    run 0 kdf9 lab place --policy optimal --json case
    holds out '.cases[0].steps == [{action: "erase", module: 2}, {action: "move", module: 0, to: 6}]'
    equal "$(kdf9 lab place --policy split case)" "$(kdf9 lab place --policy deep case)"
    run 0 kdf9 lab place --policy thrifty --csv case
    equal "$(tail -n 1 out)" '1,move-out,3,0,0'
}

test_place_names_the_line_and_the_cause() {
    local line cause
    while IFS='|' read -r line cause; do
        printf '# a comment\n%s\n' "$line" >case
        run 2 kdf9 lab place case
        contains err 'case:2: '
        contains err "$cause"
    done <<'END'
f3 ; want 1 prio 1 queue 1|neither a gap
c0 ; want 1 prio 1 queue 1|'c0'
.3 ; want 0 prio 1 queue 1|want
.3 ; want 1 prio 1|want SIZE prio N queue N
.3|want SIZE
; want 1 prio 1 queue 1|no store
.1000000 c1 ; want 1 prio 1 queue 1|more than 1000000 units
END
    run 2 kdf9 lab place --policy best case
    contains err 'knight, thrifty'
}

test_knight_agrees_on_loads_and_says_that_delays_disagree() {
    run 0 kdf9 lab knight --seeds 200 --json
    holds out '[.cells[] | select(.table == 1 and (.figure | test("direct|after"))) | .agrees]
               | length == 20 and all'
    holds out '[.samples[].direct] as $ours | [112.6, 98.2, 103.0, 84.8, 93.8] as $known
               | all(range(5); ($ours[.] - $known[.]) | fabs < 1)'
    holds out '.samples | all(.direct + .after_moving + .after_dumping + .after_both - 128 | fabs < 1e-6)'
    run 0 kdf9 lab knight --seeds 100
    contains out 'Table 4, sample 5'
    tr '\n' ' ' <out >flat
    contains flat 'Delayed in sample 5'
    lacks flat 'Directly in sample'
}

test_thrifty_beats_knight() {
    kdf9 lab knight --seeds 100 --json >knight
    kdf9 lab knight --seeds 100 --json --policy thrifty >thrifty
    jq -s 'map(.samples | [map(.units_moved), map(.units_dumped), map(.delayed)] | map(add))
           | transpose | map(.[1] / .[0])' knight thrifty >ratios
    holds ratios '.[0] < 0.62 and .[1] <= 1.02 and .[2] <= 1'
}

test_policies_are_measured_against_the_best_plan() {
    run 0 kdf9 lab policies --seeds 2 --json
    holds out '.policies[0].extra_dumped_percent > 5 and .policies[3].extra_dumped_percent == 0'
    holds out '.policies[1].units_moved_change_percent < -13'
}

test_the_store_sizes_and_weights_are_options() {
    run 0 kdf9 lab knight --seeds 3 --store 100 --sizes 10 --weights 1,0,0,0,0 --loads 30 --json
    holds out '.samples | length == 1 and .[0].direct == 30 and .[0].mean_size == 10'
    run 0 kdf9 lab knight --seeds 3 --store 100 --sizes 10 --weights 0,1,0,0,0 --loads 30 --json
    holds out '.samples[0] | .direct == 10 and .units_dumped == 200'
    run 2 kdf9 lab knight --weights 0,0,1,0,1
    run 2 kdf9 lab knight --sizes uniform:1-61
    run 2 kdf9 lab knight --seeds 0
    run 2 kdf9 lab knight --seeds 9-3
}

test_threads_and_splitting_change_nothing() {
    kdf9 lab knight --seeds 11-30 --policy deep --threads 1 --json >whole
    kdf9 lab knight --seeds 11-30 --policy deep --threads 5 --json | cmp - whole
    for part in 1 2 3; do
        kdf9 lab knight --seeds 11-30 --policy deep --part $part/3 --save $part.seeds
    done
    kdf9 lab merge 3.seeds 1.seeds 2.seeds --json | cmp - whole
    cat ./*.seeds | kdf9 lab merge - --json | cmp - whole

    run 2 kdf9 lab merge 1.seeds 1.seeds
    contains err '1.seeds:2: seed 11 has been merged already'
    kdf9 lab knight --seeds 2 --save other
    run 2 kdf9 lab merge 1.seeds other
    contains err 'settings differ'
    head -c -20 1.seeds >short
    run 2 kdf9 lab merge short
    contains err 'short:7: '
}

test_no_output_spoils_another() {
    run 2 kdf9 lab knight --svg same --save same
    contains err '--svg would overwrite same'
    run 2 kdf9 lab knight --svg - --json
    contains err 'can have standard output'
    run 2 kdf9 lab wanted --for 100h --save absent/seeds
    contains err '--save: absent/seeds'
}

test_a_range_is_not_rounded_on_to_the_figure_that_it_misses() {
    run 0 kdf9 lab knight --seeds 500
    grep -oE '\*[0-9.]+: [0-9.]+ \([0-9.]+-[0-9.]+' out | tr -d '*:(' | tr - ' ' >starred
    contains starred '16 14.4 12.'
    equal "$(awk '$1 >= $3 && $1 <= $4' starred)" ''
}

test_the_fifty_percent_rule() {
    run 0 kdf9 lab fifty --fits first --seeds 1 --json
    holds out '.fits[0] | (.holes_per_block - 0.5 | fabs) <= 0.02 and .refusals == 0'
    run 0 kdf9 lab fifty --blocks 200 --sizes uniform:1-160 --store 32768 --seeds 1 --json
    holds out '.fits | length == 4 and all(.holes_per_block - .half_p | fabs <= 0.01)'
    # Two-thirds full, the mean hole is as large as the mean block.
    run 0 kdf9 lab fifty --fits first --blocks 200 --store 150000 --seeds 1 --json
    holds out '.fits[0].hole_to_block_size - 1 | fabs < 0.06'
}

test_witts_claims_get_verdicts() {
    run 0 kdf9 lab witt --seeds 2 --phases 2 --svg sectors.svg --json
    jq '.claims | map({(.claim): .verdict}) | add' out >verdicts
    holds verdicts '.data_stays == "holds" and .order_is_kept == "holds"'
    holds verdicts '.d_trims_always_end == "fails"'
    contains sectors.svg '</svg>'
    run 0 kdf9 lab witt --seeds 1 --phases 1 --phase 2m --store 24000 --json
    holds out '.scenarios | .[2].written_out > 0 and .[2].urgent_lost < .[0].urgent_lost'
    run 0 kdf9 lab witt --seeds 1 --phase 1s --store 1000000 --json
    holds out '.claims[0].verdict == "untested"'
}

test_compare_measures_a_csv_file() {
    cat >work.csv <<'END'
time,action,id,size,owner
0,request,a,300,ann
0,request,b,200,bob
0,request,c,300,ann
10,end,,,ann
20,request,d,600,bob
30,release,d,,
40,release,b,,
END
    run 0 kdf9 lab compare work.csv --store 1000 --page 250 --allocators first,first+compact,paging --json
    holds out '.allocators[0] | .refusals == 1 and .utilisation_percent == 35 and .external_waste_percent == 22.5'
    holds out '.allocators[1] | .refusals == 0 and .words_moved == 200'
    holds out '.allocators[2] | .words_refused == 300 and .external_waste_percent == 0'
    run 0 kdf9 lab compare work.csv --csv
    contains out 'allocator,utilisation_percent,'

    echo '50,release,a,,' >>work.csv
    run 2 kdf9 lab compare work.csv
    contains err "work.csv:9: 'a' is released, but it is not held"
}

test_compare_reads_an_event_log() {
    cat >log <<'END'
{"us": 0, "event": "load", "id": 1, "module": "A", "base": 30720, "size": 1024}
{"us": 5, "event": "delay", "id": 2, "module": "B"}
{"us": 10, "event": "dump", "id": 1, "module": "A", "base": 30720, "size": 1024, "status": "d"}
{"us": 40, "event": "load", "id": 1, "module": "A", "base": 30720, "size": 1024}
END
    run 0 kdf9 lab compare log --allocators best --json
    holds out '.store_words == 2048 and .allocators[0].utilisation_percent == 12.5'
    echo '{"us": 3, "event": "erase", "id": 1, "base": 30720, "size": 1024}' >>log
    run 2 kdf9 lab compare log
    contains err 'log:5: its time is earlier'
    sed 's/dump/DUMP/' log >shouted
    run 2 kdf9 lab compare shouted
    contains err 'shouted:3: its "event" is not'
}

test_wanted_and_compare_agree_with_real_sessions() {
    run 0 kdf9 lab wanted knight --for 3m --seeds 2-2 --json
    mv out lab
    holds lab '.wanted | map(.resident_words) | .[2] < .[0] and .[0] < .[1]'
    for wanted in knight thrifty split; do
        kdf9 boot knight --for 3m --seed 2 --wanted $wanted --report report --events log >summary
        jq -s "[(.[0].wanted[] | select(.wanted == \"$wanted\")), .[1]]" lab report >both
        holds both 'map([.resident_words, .words_moved, .words_dumped, .delays]) | .[0] == .[1]'
        holds both '.[0].jobs_finished == .[1].jobs.finished and .[0].jobs_wrong == 0'
        holds both '.[0].words_moved > 0'
    done
    contains log PLANNER

    # What the real WANTED held in core must fit, if everything can be moved.
    run 0 kdf9 lab compare log --allocators first+compact,thrifty --json
    holds out ".store_words == 32768 - $(jq .resident_words report)"
    holds out ".allocators | all(.refusals == 0 and .requests == $(grep -c '"load"' log))"
}

test_compare_generates_work_for_every_allocator() {
    for workload in jobs steady reservations; do
        run 0 kdf9 lab compare --workload $workload --allocators all --store 12000 --load 50 \
            --requests 60 --seeds 1 --svg plot.svg --json
        holds out '.allocators | length == 24 and all(.utilisation_percent > 10)'
    done
    contains plot.svg 'buddy+tails'
    run 2 kdf9 lab compare --allocators buddy+lazy
    contains err 'worst+lazy+compact'
}

# Each runs as written, but on fewer seeds and for less simulated time.
test_the_commands_in_the_manual_work() {
    kdf9() {
        case "$1 $2" in
        boot* | *place | *merge) command kdf9 "$@" ;;
        *knight) command kdf9 "$@" --seeds 4 ;;
        *wanted) command kdf9 "$@" --seeds 1 --for 20s ;;
        *) command kdf9 "$@" --seeds 1 ;;
        esac
    }
    sed -n '/^```sh$/,/^```$/{/^```/!p;}' "$ROOT/docs/lab.md" >commands
    # shellcheck source=/dev/null
    source ./commands >out
    contains out 'Table 4'
    contains compare.svg '</svg>'
    sed -n '/^```csv$/,/^```$/{/^```/!p;}' "$ROOT/docs/lab.md" >example.csv
    run 0 kdf9 lab compare example.csv
}
