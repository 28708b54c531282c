# kdf9 cc: what it writes, and what it refuses.

refuses() {
    printf '%b\n' "$1" >bad.c
    run 2 kdf9 cc bad.c -o BAD
    contains err "$2"
    [ ! -e BAD ] || fail "a program was written for: $1"
}

test_what_it_does_not_take_is_an_error_with_its_line() {
    refuses 'int main(void) {\n float x; }' 'bad.c:2:'
    refuses 'int main(void) {\n return 1.5; }' 'bad.c:2:'
    refuses 'int main(void) {\n long long x; }' 'bad.c:2:'
    refuses 'struct S {\n int x : 3; };' 'bad.c:2:'
    refuses 'int main(int n) {\n int a[n]; }' 'bad.c:2:'
    refuses 'int main(void) {\n return 140737488355328; }' 'bad.c:2: this number does not fit'
    refuses 'int main(void) {\n return x; }' "bad.c:2: 'x' is not declared"
    refuses 'const int x = 1;\nint main(void) { x = 2; }' 'bad.c:2: this is const'
    refuses 'int f(int);\nint main(void) { return f(1, 2); }' 'bad.c:2: this function takes 1'
    refuses '\n#include "none.h"' 'bad.c:2:'
}

test_faults_of_the_whole_program() {
    refuses 'int f(void);\nint main(void) { return f(); }' "bad.c:2: 'f' is not defined in any"
    refuses 'int f();\nint main(void) { return f(1); }\nint f(void) { return 0; }' 'bad.c:2:'
    refuses 'int x;' "no function 'main'"
    refuses 'int a[20000],\n b[20000]; int main(void) { return a[1] + b[1]; }' 'do not fit'
    refuses 'int main(void) {\n int a[40000]; return a[1]; }' 'bad.c:2:'
    refuses "int x; int main(void) { $(yes 'x = x * 77 + 99;' | head -n 4000) }" '8192 words'
    echo 'int x[2]; int main(void) { return 0; }' >one.c
    echo 'int main(void) { return 1; }' >two.c
    run 2 kdf9 cc one.c two.c
    contains err "two.c:1: 'main' is already defined at one.c:1"
}

test_data_may_lie_beyond_the_reach_of_jumps() {
    echo 'int a[30000] = {[29999] = 5}; int main(void) { return a[29999]; }' >big.c
    run 0 kdf9 run big.c --report report.json
    holds report.json '.nest == ["0000000000000005"]'
}

test_the_usercode_assembles_to_the_same_tape() {
    cp "$ROOT/modules/jobs/queens.c" .
    run 0 kdf9 cc queens.c -oDIRECT --map map
    run 0 kdf9 cc -S queens.c -o queens.k3
    run 0 kdf9 asm queens.k3 -o ASSEMBLED
    cmp DIRECT ASSEMBLED
    contains map 'main()'
    run 2 kdf9 cc queens.c -o queens.c
    cmp queens.c "$ROOT/modules/jobs/queens.c"
}

test_a_program_asks_for_just_the_store_that_it_needs() {
    echo 'int a[100]; int f(int n) { return n ? a[n] + f(n - 1) : 0; } int main(void) { return f(9); }' >fit.c
    run 0 kdf9 cc fit.c --stack 50 -o FIT --map -
    local end
    end=$(awk '$3 == "__end" { print $1 + 1 }' out)
    kdf9 cc fit.c --stack 50 -S | sed "s/^ST END;/ST $end;/" >fit.k3
    contains fit.k3 "ST $end;"
    kdf9 asm fit.k3 -o COUNTED
    cmp FIT COUNTED
}

test_text_is_typed_as_it_was_written() {
    echo 'int puts(char *); int main(void) { return !puts("a_b; é|→."); }' >text.c
    run 0 kdf9 run text.c
    equal "$(cat out)" 'a_b; é|?.'
}

test_endless_recursion_is_stopped() {
    echo 'int f(int n) { return f(n + 1) + 1; } int main(void) { return f(0); }' >abyss.c
    run 1 kdf9 run abyss.c
    contains out 'stack overflow'
    contains err 'abyss.c:1: LIV: the program aborted'
}

test_division_by_zero_is_stopped() {
    local zero deep
    deep=$(for n in {1..14}; do echo "int f$n(int z) { return 1 + f$((n - 1))(z); }"; done)
    for zero in 'z % z' '7u / z' '7 / 0' '(z & 7) / (z & 3)' \
        'z - (z - (z - (z - (z - (z - (z - (z - (z - 7 / z))))))))'; do
        printf '%s\n' '#include <stdio.h>' "int f0(int z) { return $zero; }" "$deep" \
            'int main(void) { printf("so far"); return f14(0); }' >zero.c
        run 1 kdf9 run zero.c
        equal "$(cat out)" $'so far\ndivision by zero'
        contains err 'zero.c:2: LIV: the program aborted'
    done
}

test_common_mistakes_get_advice() {
    refuses 'int main(void) { puts("a");\n puts("b"); }' 'it needs #include <stdio.h>'
    lacks err 'bad.c:2'
    refuses 'bool b;' 'it needs #include <stdbool.h>'
    refuses 'int main(void) { return h + stream; }' "'h' is not declared"
    lacks err '#include'
    refuses 'int main(void) { double d;\n return d; }' 'integers only'
    lacks err 'bad.c:2'
    refuses 'struct S { int x; } *p; int main(void) { return p.x; }' "needs '->'"
    refuses 'struct S { int x; } s; int main(void) { return s->x; }' "needs '.'"
    refuses 'int main(void) { char s[3]; s = "a"; }' 'strcpy'
}

test_formats_are_checked() {
    local start='#include <stdio.h>\nint main(void) { int n = 0; char s[9];'
    refuses "$start"' scanf("%*d %s %d", s, n); }' "bad.c:2: %d needs a pointer, not 'int'"
    refuses "$start"' printf("%5.2f", n); }' 'printf has no %5.2f'
    refuses "$start"' fprintf(stderr, "%*d", n); }' 'there is no argument for %*d'
    refuses "$start"' snprintf(s, 9, "%s", n); }' '%s needs a pointer'
    refuses "$start"' printf("100%"); }' 'stray %'
    printf '%b\n' "$start"' return printf("%b"); }' 'int printf(const char *f, ...) { return 0; }' >own.c
    run 0 kdf9 cc own.c
}

test_no_file_that_was_read_is_written_over() {
    mkdir include
    echo 'enum { ANSWER = 42 };' | tee near.h >include/far.h
    printf '#include "near.h"\n#undef X\n#define ANSWER OTHER\n#include <far.h>\nint main(void) {}\n' >main.c
    run 2 kdf9 cc main.c -Iinclude -o ./near.h
    contains err 'near.h: writing there would destroy'
    run 2 kdf9 cc main.c -Iinclude -S -o new --map include/far.h
    cmp near.h include/far.h
    contains near.h 'ANSWER'
    run 2 kdf9 cc main.c -Iinclude -o both --map both
}

test_stdint_has_only_the_types_that_a_word_can_be() {
    printf '#include <stdint.h>\nint main(void) { uint_least32_t n = 0; return n - 1 == SIZE_MAX; }\n' >least.c
    run 0 kdf9 run least.c --report report
    contains report '"0000000000000001"'
    printf '#include <stdint.h>\nuint32_t n;\n' >exact.c
    run 2 kdf9 cc exact.c
    contains err "exact.c:2: expected a type, not 'uint32_t'"
}

test_a_header_that_the_library_lacks_is_named() {
    echo '#include <math.h>' >sine.c
    run 2 kdf9 cc sine.c
    contains err "sine.c:1: cannot find 'math.h': it is not in the KDF9's C library"
}

test_threads_of_a_bare_program_share_no_frames() {
    echo 'JSP"one"; JSP"two"; ZERO; OUT;' >start.k3
    echo 'int both(int i) { int a[2] = {1, 2}; return a[i]; }
          void one(void) { both(0); } void two(void) { both(1); }' >bare.c
    run 2 kdf9 cc --bare start.k3 bare.c
    contains err "bare.c:1: 'both' has variables in core"
    echo 'void two(void); void one(void) { two(); } void two(void) { one(); }' >bare.c
    run 2 kdf9 cc --bare start.k3 bare.c
    contains err 'recursive'
}
