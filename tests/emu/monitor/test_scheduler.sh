# The monitor on DEMOCRAT.
source "$ROOT/tests/support/monitor.sh"

BUSY='boot knight --users 24 --for 10m'

# As in the walk-through: TOTIENT is dumped for FILL, FILER is moved, and TOTIENT comes back.
EMPTY='boot knight --users 0 --for 2m'
CROWDED=('expect -f READY' 'send "login ann\nsecret\nsecret\nrun totient &\nrun fill 20480 &"')

without_figures() {
    sed -e '/^#[0-7]0000 [^ ]/d' -e 's/[0-9][0-9,.]*/0/g' -e 's/0 [mu]s/0 s/g' -e 's/  */ /g' \
        -e 's/--*/-/g' -e 's/^ //' "$1"
}

test_the_walk_through_is_what_the_monitor_says() {
    local page=$ROOT/docs/monitor-walkthrough.md
    sh "$ROOT/tools/build/walkthrough.sh" "$KDF9" "$page" >out
    shows 'Catchpoint 1, dump: TOTIENT' '1. dump TOTIENT' '2. move FILER' '3. load FILL' \
        'Catchpoint 3, move: FILER' 'Catchpoint 5, load: FILL' 'totient[7] = 6'
    diff <(without_figures "$page") <(without_figures out) || fail "run 'make walkthrough'"
}

test_each_catch_stops_at_the_event_that_is_logged() {
    local event
    for event in load erase move dump delay; do
        obeys "$BUSY --events after" "catch $event" continue delete 'advance 5s'
        shows "Catchpoint 1, $event: $(jq -rs --arg event "$event" \
            'map(select(.event == $event))[0] | "\(.module) (id \(.id))"' after)" 'WANTED: '
    done
}

test_a_move_or_a_dump_is_caught_before_it_is_done() {
    obeys "$EMPTY" "${CROWDED[@]}" 'catch dump' 'catch move' continue 'assert system.dumps == 0' \
        'devices FD0' continue 'assert destination->label.name.packed[0] != task->header->label.name.packed[0]'
    shows 'dump: TOTIENT' 'idle' 'move: FILER'
}

test_plan_shows_the_stage_in_hand() {
    obeys "$EMPTY" "${CROWDED[@]}" 'catch dump' continue 'break place_knight' reverse-continue plan \
        'until move_out' plan
    shows 'Stage reached: none yet' 'Stage reached: move out, which is being tried'
}

test_catch_abandon() {
    obeys "$EMPTY" "${CROWDED[@]}" 'catch plan if plan.stage == STAGE_DUMP_B' continue \
        'deposit ((Task *)plan.module[plan.step[0].module].tag)->wait = SERVED' 'catch abandon' \
        continue plan
    shows 'abandon: FILL' 'the plan was abandoned' '(dropped)'
}

test_catch_interrupts_and_dispatches() {
    obeys "$BUSY" 'catch interrupt EDT' continue 'assert $pc == 0' delete 'catch interrupt clock' \
        continue delete 'catch dispatch FILER' continue 'assert current == &tasks[SERVICE_FILER]'
    shows 'interrupt: EDT' 'INTERFACE: vector' 'CLOCK, in ' 'dispatch: FILER' 'INTERFACE: '
}

test_the_dispatch_of_wanted_is_caught_by_name() {
    obeys "$EMPTY" 'catch dispatch WANTED' continue 'assert current == &tasks[SERVICE_WANTED]'
    shows 'Catchpoint 1, dispatch: WANTED'
}

test_the_resident_parts_are_places() {
    obeys "$EMPTY" 'until COMMAND' 'until WANTED' 'until INTERFACE'
    shows 'COMMAND: main' 'WANTED: attempt' 'INTERFACE: interrupt'
}

test_a_bare_line_is_of_the_file_last_listed() {
    obeys "$EMPTY" 'break 8' continue delete 'list SIEVE:main' 'break 1'
    shows 'Breakpoint 1, BOOT: P0 at director/boot.k3:8' 'Breakpoint 2: SIEVE: '
}

test_a_number_beyond_the_module_is_a_physical_address() {
    obeys "$EMPTY" 'until COMMAND:main' 'deposit 32000 5' 'x/d #76400' 'assert WANTED:E32000 == 5'
    shows 'beyond COMMAND' 'beyond COMMAND' '32000: 5'
}

test_tick_accounts_for_every_other_module() {
    obeys "$BUSY" 'catch dump' continue delete 'tick 200'
    shows 'is chosen'
    local reason
    for reason in 'ready, but of lower priority' 'inhibited: waiting for its transfer' \
        'not in core: it waits for WANTED' 'off the chain' 'inactive: '; do
        contains out "$reason"
    done
    lacks out 'higher priority'
}

test_the_tables() {
    obeys "$BUSY" chain plan 'catch dump if reassessed == STATUS_D' continue delete 'catch load' \
        continue queue chain map modules 'module COMMAND' backtrace registers 'module WANTED' \
        'module SIEVE' list devices stats
    shows 'has not started yet' 'no request yet' 'dump queue  ' FILL WANTED '(resident)' \
        'in the dump queue' 'COMMAND (id 1) is a service' 'COMMAND: main () at' \
        'From the register dump of COMMAND' 'WANTED (id 0)' 'nobody is running it' 'int main' FD0 \
        sim Dumps
}

test_a_breakpoint_and_a_watch_follow_a_module_through_a_dump() {
    obeys "$EMPTY" "${CROWDED[@]}" 'break gauss_agrees' 'tbreak TOTIENT:totient_from_factors' \
        continue 'print BA' 'watch totient[7]' 'catch load TOTIENT' continue 'delete 4' continue \
        'print BA'
    shows 'Breakpoint 2, TOTIENT' 'load: TOTIENT' 'Breakpoint 1, TOTIENT: gauss_agrees'
    lacks out 'Old value'
    equal "$(grep '^BA' out | sort -u | wc -l)" 2
}

test_a_breakpoint_and_a_watch_follow_a_module_through_a_move() {
    obeys "$EMPTY" "${CROWDED[@]}" 'catch move FILER' continue delete 'module FILER' 'print BA' \
        'up 2' 'watch request.owner' 'send ls' continue delete 'break FILER:reply_and_receive' continue \
        'print BA'
    shows 'move: FILER' 'Watchpoint 2: request.owner' 'Written by the order' 'Breakpoint 3, FILER'
    equal "$(grep '^BA' out | sort -u | wc -l)" 2
}

test_going_back_meets_the_same_transfers_as_going_forward() {
    local look=(continue 'print $us') look_back=(reverse-continue 'print $us')
    obeys "$EMPTY" "${CROWDED[@]}" 'watch WANTED:label.name' "${look[@]}" "${look[@]}" "${look[@]}" \
        'advance 1ms' "${look_back[@]}" "${look_back[@]}" "${look_back[@]}"
    equal "$(grep -c 'Written by a transfer from FD0' out)" 6
    equal "$(grep '^$us' out | head -n 3)" "$(grep '^$us' out | tail -n 3 | tac)"
}

test_a_step_stays_with_its_module_while_it_is_dumped() {
    obeys "$EMPTY" "${CROWDED[@]}" 'until TOTIENT:totient_from_factors' \
        'assert WANTED:system.dumps == 0' finish 'assert WANTED:system.dumps > 0' 'next 9'
    shows 'TOTIENT: main ()' 'Value returned' 'TOTIENT has ended'
}

test_stepping_through_the_boot_tape_leads_to_wanted() {
    obeys "$EMPTY" 'step 2' reverse-step backtrace 'step 12'
    shows 'BOOT: P0 at director/boot.k3' 'WANTED: wanted ()'
}

test_stepping_through_interface_leads_to_the_chosen_module() {
    obeys "$BUSY" 'catch dispatch FILER' continue delete 'next 40'
    shows 'INTERFACE: serve' 'INTERFACE: vector.leave' 'FILER: '
}

test_looking_changes_nothing() {
    run 0 kdf9 boot knight --users 24 --for 5m --report plain --events plain-events
    obeys 'boot knight --users 24 --for 5m --report watched --events watched-events' \
        'break place_knight if plan->size > 100' 'watch system.moves' 'catch dump' 'continue 3' \
        plan 'step 20' 'next 5' tick 'trace 50' profile 'reverse-stepi 5000' reverse-step \
        reverse-continue 'backtrace full' map stats delete 'stepi 777' 'catch interrupt' \
        'continue 20' delete continue
    cmp plain watched
    cmp plain-events watched-events
}

test_any_wandering_ends_with_the_same_report() {
    local seed moves=('stepi 313' 'advance 700ms' 'tick 3' step 'next 2' finish 'reverse-stepi 4000'
        reverse-step reverse-next 'trace 9' 'profile 1s' 'watch current' 'catch interrupt'
        'break FILL:job_random' reverse-continue 'continue 2' delete delete 'module WANTED' up)
    run 0 kdf9 boot knight --users 40 --for 40s --report plain
    for seed in 1 2 3; do
        RANDOM=$seed
        local commands=('advance 20s')
        for _ in {1..40}; do commands+=("${moves[RANDOM % ${#moves[@]}]}"); done
        monitor 0 'boot knight --users 40 --for 40s --report watched' "${commands[@]}" delete continue
        cmp plain watched
    done
}

test_going_back_over_a_dump_restores_the_disc() {
    obeys "$EMPTY" "${CROWDED[@]}" 'catch dump TOTIENT' continue 'save before' 'advance 2s' \
        'assert WANTED:system.dumps == 1' reverse-continue 'save again'
    cmp before again
}

test_looking_at_the_past_writes_nothing_to_an_image() {
    run 0 kdf9 disc new image
    mkfifo commands
    kdf9 boot --monitor --speed max --disc image <commands >said &
    exec 4>commands
    printf '%s\n' 'advance 20s' 'save marker' >&4
    until [ -s marker ] || ! kill -0 $!; do sleep 0.02; done
    touch -d 2001-01-01 image
    printf '%s\n' profile 'trace 5' >&4
    exec 4>&-
    wait $!
    contains said 'by sampling'
    equal "$(date -r image +%Y)" 2001
}

test_another_process_goes_on_from_the_middle_of_a_dump() {
    obeys "$EMPTY --report whole" "${CROWDED[@]}" 'catch dump' continue delete 'advance 300ms' \
        'devices FD0' 'save middle' continue
    shows 'busy'
    run 0 kdf9 boot --restore middle --for 2m --report resumed
    cmp whole resumed
    obeys 'boot batch --wanted thrifty --for 2m --report restored' 'break attempt' \
        'restore middle' continue delete continue
    shows 'Breakpoint 1, WANTED: attempt'
    cmp whole restored
}

test_the_operator_uses_the_interrupt_key() {
    obeys "$EMPTY" 'send "login ann\nsecret\nsecret"' 'expect "Welcome"' 'operator who' \
        'operator tell lunch time' 'expect "LUNCH TIME"' operator 'operator close'
    shows 'TINT;' ANN 'LUNCH TIME' 'The Flexowriter is waiting' 'The run has ended (closed down)'
}
