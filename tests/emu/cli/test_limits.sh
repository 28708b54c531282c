# Past each limit in docs/limits.md, the refusal names it, and comes within a cap on memory.

# repeat COUNT TEXT
repeat() { yes -- "$2" | head -n "$1" | tr -d '\n'; }

# refuses TEXT ARGUMENT...: a sanitizer reserves far more addresses than the cap allows.
refuses() {
    (
        [ -n "$SANITIZED" ] || ulimit -v "${CAP_KIB:-400000}" 2>/dev/null || true
        run 2 kdf9 "${@:2}"
    )
    contains err "$1"
    (($(wc -c <err) < 20000)) || fail "the message for '$1' has $(wc -c <err) bytes"
}

test_an_endless_file_is_refused_by_every_reader() {
    local command
    ln -s /dev/zero zero.k3
    for command in asm cc dis run overlay 'lab place' boot; do
        # shellcheck disable=SC2086
        refuses 'larger than the limit of 67108864 bytes' $command zero.k3
        [ -z "$SANITIZED" ] || break
    done
}

test_an_endless_snapshot_is_refused_whatever_memory_there_is() {
    refuses 'larger than the limit of 268435456 bytes' boot --restore /dev/zero
    if [ -z "$SANITIZED" ] && (ulimit -v 150000 2>/dev/null); then
        CAP_KIB=150000 refuses 'not enough memory to read' boot --restore /dev/zero
    fi
}

test_nesting_is_refused_before_the_hosts_stack_runs_out() {
    echo "int main(void) { return $(repeat 100000 '(')1; }" >brackets.c
    refuses 'nested more than 1000 deep' cc brackets.c
    echo "int main(void) $(repeat 100000 '{')" >blocks.c
    refuses 'nested more than 1000 deep' cc blocks.c
    echo '#include "self.c"' >self.c
    refuses 'included more than 100 deep' cc self.c
    echo "print $(repeat 60000 '(')" >brackets.do
    refuses 'nested too deeply' boot --for 1s --do brackets.do
    echo 'do self.do' >self.do
    refuses 'nested more than 16 deep' boot --for 1s --do self.do
}

test_size_is_refused_where_it_is_passed() {
    echo "V0; PROGRAM; $(repeat 70000 'SET 1;') FINISH;" >long.k3
    refuses '32768 words' asm long.k3
    printf 'id,lower,upper,size\n%s\n' "$(repeat 300 1,)" >wide.csv
    refuses 'wide.csv:2: a row may have at most 256 cells' overlay wide.csv
    { echo id,lower,upper,size && seq -f 'b%g,0,1,1' 6000; } >crowded.csv
    refuses 'the limit is 16000000' overlay crowded.csv
    printf '[users]\ncount = %s\n' "$(repeat 300 1)" >long.ini
    refuses 'long.ini:2: the line is longer than 197' boot long.ini
    repeat 30000 'c1 ' >long.txt
    refuses 'longer than 65536' lab place long.txt
}
