write_e2() {
    printf '%s\n' id,lower,upper,size a,2,4,1 b,2,7,2 c,4,7,9 d,0,3,5 e,3,5,8 f,0,2,7 g,0,4,7 >e2.csv
}

test_takes_minimallocs_flags() {
    write_e2
    run 0 kdf9 overlay --input=e2.csv --capacity=19 --output=placed.csv --timeout=1m --validate
    equal "$(head -n 1 placed.csv)" id,lower,upper,size,offset
    equal "$(cut -d, -f1-4 placed.csv)" "$(cat e2.csv)"
    run 0 kdf9 overlay placed.csv --capacity 19
    cmp out placed.csv
}

test_passes_over_minimallocs_tuning_flags_with_a_note() {
    write_e2
    run 0 kdf9 overlay --input=e2.csv --capacity=30 --timeout=inf --nocanonical_only --novalidate \
        --check_dominance=false --preordering_heuristics WAT,TWA --minimize_capacity=true
    contains err '--canonical_only is ignored'
    contains err 'fit in 19, the least possible'
    run 0 kdf9 overlay e2.csv --capacity=30 --minimize_capacity=false
    lacks err 'the least possible'
    run 2 kdf9 overlay e2.csv --validate=perhaps
    contains err "--validate: 'perhaps' is not true or false"
}

test_no_output_destroys_anything() {
    printf '%s\n' id,lower,upper,size,note a,0,2,3,mine >in.csv
    run 2 kdf9 overlay in.csv --output in.csv
    contains in.csv mine
    run 2 kdf9 overlay radar --output same --svg same
    contains err '--output would overwrite same, which is also given as --svg'
    write_e2
    run 0 kdf9 overlay e2.csv --output e2.csv
    contains e2.csv offset
}

test_a_report_has_standard_output_to_itself() {
    write_e2
    run 0 kdf9 overlay e2.csv --report -
    holds out '.height == 19'
    run 0 kdf9 overlay radar --for 1s --text-map --report -
    holds out '.height == 1792'
    contains err 'stopped after 1.00 s, in cycle 2 of 8, so nothing is compared'
}

test_minimises_when_no_capacity_is_given() {
    write_e2
    run 0 kdf9 overlay e2.csv --report report.json
    contains err 'fit in 19, the least possible'
    holds report.json '.verdict == "fits" and .height == 19'
    run 0 kdf9 overlay e2.csv --capacity 30 --minimise --method earnest
    contains err 'fit in 20, the best found'
}

test_tells_impossible_from_not_found() {
    write_e2
    run 1 kdf9 overlay e2.csv --capacity 18 --output placed.csv
    contains err 'proved impossible'
    contains err 'time 4 to 5 needs 19: b (2), c (9), e (8)'
    [ ! -e placed.csv ]
    run 1 kdf9 overlay e2.csv --capacity 19 --method earnest
    contains err 'not found'
    contains err 'the best allocation found needs 20'
    run 1 kdf9 overlay e2.csv --capacity 19 --timeout 0s
    contains err 'not found in time'
}

test_names_the_few_buffers_at_fault() {
    printf '%s\n' id,lower,upper,size,alignment idle,0,9,0,1 a,0,2,3,4 b,1,3,3,4 far,5,6,6,1 >in.csv
    run 1 kdf9 overlay in.csv --capacity 6
    contains err 'in time 0 to 3 there is no way to arrange a (3), b (3)'
    lacks err far
}

test_keeps_alignment_gaps_and_offsets() {
    printf '%s\n' 'Size;Buffer;Start;End;Gaps;Alignment;Offset;Hint' '8;a;0;9;2-3 5-6@0:2;1;0;-1' \
        '8;b;2;3;;1;;5' '4;c;5;6;;4;;-1' >in.csv
    run 0 kdf9 overlay in.csv --capacity 8
    equal "$(cat out)" 'id,lower,upper,size,alignment,hint,gaps,offset
a,0,10,8,1,-1,2-4 5-7@0:2,0
b,2,4,8,1,5,,0
c,5,7,4,4,-1,,4'
}

test_names_stay_text() {
    printf '%s\n' id,lower,upper,size '=1+1,0,1,4' '<b>&,0,1,4' >in.csv
    run 0 kdf9 overlay in.csv --svg picture.svg
    contains out "'=1+1,"
    contains picture.svg '&lt;b&gt;&amp;'
}

test_bad_input_is_named() {
    printf '%s\n' id,lower,upper,size a,5,4,1 >in.csv
    run 2 kdf9 overlay in.csv
    contains err "in.csv:2: the buffer's life ends before it begins"
    printf '%s\n' id,lower,upper,size,gaps a,0,4,1,2:3 >in.csv
    run 2 kdf9 overlay in.csv
    contains err 'in.csv:2: gaps: write them like'
    printf '%s\n' id,lower,upper,size a,0,4,1 b,1,2,2 Total,1,6,3 >in.csv
    run 2 kdf9 overlay in.csv
    contains err 'in.csv:4: this is a row of totals'
    run 2 kdf9 overlay in.csv --method fast
    run 2 kdf9 overlay
}

test_writes_every_form_of_a_plan() {
    run 0 kdf9 overlay radar --svg radar.svg --symbols radar.h --report radar.json
    contains out 'critical write ORDERS'
    contains out 'timed write DISPLAY'
    contains radar.svg '>TERRAIN<'
    contains radar.h '#define TRACKS_WORDS 512'
    holds radar.json '.total_words >= 2 * .height and (.spp | length) == 8'
    holds radar.json '.estimated_waiting_us < .estimated_waiting_without_areas_us'
}
