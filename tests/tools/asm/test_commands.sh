# kdf9 asm and kdf9 dis, on the example in docs/usercode.md.

example() {
    awk '/^```usercode/ { on = 1; next } on && /^```/ { exit } on' "$ROOT/docs/usercode.md" >squares.k3
}

test_the_commands_in_the_manual_work() {
    example
    grep '^kdf9 ' "$ROOT/docs/usercode.md" >commands
    run 0 bash -e commands
    equal "$(cat err)" ""
    holds report.json '.stop == "OUT 0" and .nest == ["0000000000000601"]'
    contains squares.txt '    8    0000500000200001'
    contains squares.txt 'R1P0'
    contains out 'J100C1NZ;'
}

test_a_disassembly_assembles_to_the_same_tape() {
    example
    kdf9 asm squares.k3 -o tape
    kdf9 dis tape >again.k3
    kdf9 asm again.k3 -o again
    cmp tape again
    kdf9 asm squares.k3 --object -o object
    run 0 kdf9 dis object
    contains out 'JSP1)'
}

test_encoding_and_case_make_no_difference() {
    example
    kdf9 asm squares.k3 -o wanted
    mkdir 'déjà vu'
    for form in 'iconv -f UTF-8 -t LATIN1' 'iconv -f UTF-8 -t UTF-16' 'tr A-Z a-z' 'sed s/$/\r/'; do
        $form <squares.k3 >'déjà vu/squares.k3'
        kdf9 asm 'déjà vu/squares.k3' -o got
        cmp wanted got
    done
}

test_a_fault_loses_nothing() {
    printf 'PROGRAM;\nDUPE;\n' >bad.k3
    echo old >tape
    run 2 kdf9 asm bad.k3 -o tape
    contains err 'bad.k3:2: this is not an order'
    equal "$(cat tape)" old
    run 2 kdf9 asm bad.k3 -o ./bad.k3
    contains bad.k3 DUPE
    run 2 kdf9 dis bad.k3
    contains err 'bad.k3: this is text, not a program tape'
}
