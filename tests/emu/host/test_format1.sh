# Snapshots of format 1, which every release must open. They must never be made again.

saved=$ROOT/tests/emu/host/format1

# It was saved at 33.53 s, as FILER was about to be dumped, with ANN logged in on the monitor's line.
test_a_session_goes_on_with_its_own_supervisor_users_and_files() {
    printf '%s\n' 'assert $orders == 5287888' backtrace 'send type notes' \
        'expect "kept across releases"' 'advance 2m' map 'break SIEVE:main' quit >script
    run 0 kdf9 boot --restore "$saved/boot.snap" --do script --report report.json
    contains out "WANTED: dump"
    contains out "[COMMAND"
    contains out "sieve.c:46, word 346/5"
    holds report.json '.resident_words == 2464 and .dumps > 0 and .jobs.finished > 10'
    holds report.json '.jobs.wrong == 0 and .jobs.failed == 0'
}

# It was saved half-way round the loop. Today's compiler need not give the same orders.
test_a_program_goes_on_with_its_own_orders_and_names() {
    printf '%s\n' 'assert n == 50 && sum == 40425' continue >script
    run 0 kdf9 run "$saved/guest/squares.c" --restore "$saved/run.snap" --do script
    contains out 338350
}

test_but_not_with_a_source_that_has_been_edited() {
    sed 's/100/200/' "$saved/guest/squares.c" >squares.c
    run 2 kdf9 run squares.c --restore "$saved/run.snap"
    contains err "some other program"
}
