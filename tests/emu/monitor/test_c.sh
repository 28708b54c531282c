# The monitor on a lone C program.
source "$ROOT/tests/support/monitor.sh"

write_program() {
    cat >p.c <<'END'
typedef enum { RED, GREEN } Colour;
struct point { int x, y; Colour colour; const char *name; struct point *next; };
struct point points[3] = {{1, 2, GREEN, "one", &points[1]}, {-7, 8}};
int total, zeros[40];
unsigned big = -1;
int fib(int n)
{
    if (n < 2)
        return n;
    int a = fib(n - 1);
    int b = fib(n - 2);
    return a + b;
}
void add(struct point *p, int k)
{
    p->x += k;
    total += p->x;
}
int (*chosen)(int) = fib;
int main(void)
{
    for (int i = 0; i < 3; i++)
        add(&points[i], i + 1);
    int f = chosen(10);
    return f + zeros[big & 1];
}
END
}

on_program() {
    write_program
    obeys 'run p.c' "$@"
}

# prints EXPRESSION VALUE...: at the first call of add.
prints() {
    local commands=() answers=()
    while [ $# -gt 0 ]; do
        commands+=("print $1")
        answers+=("${1#/? } = $2")
        shift 2
    done
    on_program 'until add' "${commands[@]}"
    equal "$(tail -n +3 out)" "$(printf '%s\n' "${answers[@]}")"
}

test_values_are_shown_by_their_types() {
    prints k 1 'p->colour' GREEN 'points[1]' '{x = -7, y = 8, colour = RED, name = 0, next = 0}' \
        'p->name[1]' "110 'n'" '*p->name' "111 'o'" 'p->next->x' -7 '(*p).y' 2 \
        zeros '{0 <repeats 40 times>}' big 281474976710655 '/o k' '#0000000000000001' '/x 255' 0xff
    on_program 'until add' 'print p->name' 'print p->next' 'print chosen'
    shows '"one"' '<points[1]>' '<fib>'
}

test_expressions_are_c() {
    prints '1 + 2 * 3 - 4 / 2' 5 '-7 / 2' -3 '-7 % 2' -1 '1 << 4 | 3 & 2 ^ 1' 19 '#17 + 0x10' 31 \
        '!k || ~k == -2' 1 'k > 0 ? 10 : 1 / 0' 10 'points[1].next && points[1].next->x / 0' 0 \
        'p->next - points' 1 '(p + 1)->y' 8 '*&total' 0 'sizeof(struct point)' 5 \
        'sizeof points' 15 '((struct point *)&points[1].x)->y' 8 'big > 1' 1 'big >> 47' 1 \
        '-8 >> 1' -4 "'a' + GREEN" 98 '(1 << 47) - 1 + 1' -140737488355328
}

test_signs_follow_the_rules_of_c() {
    prints '(big > 1) - 2' -1 '-1 << (unsigned)1' -2 '-(unsigned)1 > 0' 1 '~(unsigned)0 / 2' \
        140737488355327 '!big - 1' -1 '(unsigned long int)-1 == big' 1 '(long)big' -1 "'\\101'" 65
}

test_a_bad_expression_says_what_is_wrong() {
    write_program
    monitor 0 'run p.c' 'until add' 'print nothing' 'print p->z' 'print 1 +' 'print k / 0' \
        'print k[1]' 'print *99999' 'print k = 2' 'print *p + 1' 'print 1 2' 'print #9' 'print N16' \
        "print $(printf '(%.0s' {1..500})" 'break add if nothing' 'break nowhere' 'print k'
    shows 'k = 1'
    mv err out
    shows "standard input:2: there is no 'nothing' here" "no field 'z'" 'a value is missing' \
        'division by zero' 'only an array or a pointer' 'address 99999 is outside' "use '=='" \
        'choose a field' "an operator is expected at '2'" 'not a number' 'the nest holds 0' \
        'nested too deeply' "no 'nothing' here" "no function or label 'nowhere'"
}

test_frames_of_a_recursion() {
    on_program 'break fib if n == 7' continue backtrace 'up 2' 'print n' down 'frame 4' locals \
        'frame 0' delete finish 'assert n == 8' next next 'print a' 'print b'
    shows '#0  fib (n=7) at p.c:8' '#1  fib (n=8) at p.c:10' '#3  fib (n=10)' \
        '#4  main () at p.c:24' 'n = 9' '#1  fib (n=8)' 'Value returned: 13' \
        '12        return a + b' 'a = 13' 'b = 8'
    lacks out '#5'
}

test_step_next_and_their_reverses_visit_the_same_lines() {
    on_program 'until p.c:23' 'save first' step step 'step 3' 'reverse-step 5' 'save again' next \
        next 'reverse-next 2' 'save once-more'
    shows 'add (p=' '16        p->x += k' '17        total' '23            add(' '17        total' \
        '16        p->x' 'main () at p.c:23' '22        for'
    cmp first again
    cmp first once-more
}

test_watching_globals_fields_and_locals() {
    on_program 'watch total if total < 0' continue delete 'watch points[2]' continue delete \
        reverse-continue 'until p.c:23' 'watch i' continue continue
    shows 'Old value = 2' 'New value = -3' 'in add at p.c:17' 'points[2], word 0' 'New value = 3' \
        'Watchpoint 3: i' 'New value = 1' 'in main at p.c:22' 'New value = 2'
}

test_deposit_changes_variables_wherever_they_are() {
    write_program
    obeys 'run p.c --report report' 'until add' 'set var k = 41' 'deposit p->x 1' finish \
        'assert total == 42' 'deposit zeros[1] = total * 2' continue
    holds report '.nest[0] == "0000000000000213"'
}

test_list_goes_on_and_marks_the_line() {
    on_program 'until add' list '' 'list fib' 'list 2,3' 'list p.c:1'
    shows '=> 16 ' '   20    int main' '   21    {' '   26    }' '   6     int fib' \
        '   2     struct' '   1     typedef'
}

test_a_bare_line_is_of_the_users_file_and_mistakes_are_named() {
    write_program
    monitor 0 'run p.c' 'break 16' 'list 100' 'list add,+1' 'break fbi' 'break q.c:1' 'break p.c:99'
    shows 'Breakpoint 1: add at p.c:16' '   17        total'
    lacks out '   18'
    mv err out
    shows 'p.c has only 26 lines' "did you mean 'fib'" "no file or module 'q.c'" "no order at"
}

test_start_goes_to_main_from_anywhere() {
    on_program start 'save first' continue backtrace start 'save again'
    shows 'main () at p.c:22' 'The run has ended' 'as it did before' 'main () at p.c:22'
    cmp first again
}

test_a_display_follows_each_move_while_it_has_a_value() {
    on_program 'until add' 'display total' 'display/x k' 'next 2' 'print 7' 'until p.c:24' \
        'undisplay 1' reverse-next
    equal "$(grep '^[0-9]: ' out | xargs)" \
        '1: total = 0 2: k = 0x1 1: total = 2 2: k = 0x1 1: total = 0'
}

test_points_are_removed_by_place_and_by_range() {
    on_program 'break add' 'break 16' 'break fib' 'watch -l total' 'break main' 'clear add' \
        'delete 2-4' breakpoints
    shows 'Breakpoint 2 is deleted' 'Breakpoint 1 is deleted' 'number' '5  Breakpoint'
    equal "$(grep -c '^ *[0-9]  ' out)" 1
}

test_a_variable_may_have_the_name_of_a_format() {
    echo 'char string[] = "hello"; int main(void) { return string[0]; }' >s.c
    obeys 'run s.c' 'x/s string'
    shows '"hello"'
}

test_profile_finds_the_busy_function() {
    on_program continue profile
    grep -qE '^9[0-9]\.[0-9]% .* fib$' out || fail "$(cat out)"
}

test_a_variable_that_nothing_uses_can_be_printed() {
    printf '%s\n' 'struct { int x, y; } origin = {3, 4};' 'static int *row = (int[]){5, 6};' \
        'int main(void) { return 0; }' >unused.c
    obeys 'run unused.c' 'until main' 'print origin' 'x/2dw row'
    shows 'origin = {x = 3, y = 4}' ': 5' ': 6'
}
