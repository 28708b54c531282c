# The guest C library, stand-alone under kdf9 run.

# prints STATEMENTS WANTED: runs the statements as the body of main.
prints() {
    {
        printf '#include <%s.h>\n' assert ctype limits stdbool stddef stdio stdlib string time
        printf '%s\nint main(void)\n{\n%s\nreturn 0;\n}\n' "${FUNCTIONS:-}" "$1"
    } >main.c
    run 0 kdf9 run main.c --limit 5000000 --report report.json
    equal "$(cat out)" "$2"
}

test_printf_follows_the_standard() {
    prints 'printf("%d %i %u %o %x %X %c %s %%", 0, -12, -1, 64, 255, 255, 65, "a;b");' \
        '0 -12 281474976710655 100 ff FF A a;b %'
    prints 'printf("[%5d][%-5d][%05d][%+d][% d][%+ d][%.3d][%.0d][%ld]", 42, 42, -42, 1, 1, 1, 7, 0, 9);' \
        '[   42][42   ][-0042][+1][ 1][+1][007][][9]'
    prints 'printf("[%*s][%*s][%.2s][%-05d][%d][%d]", 3, "a", -3, "a", "abc", 1, INT_MIN, INT_MAX);' \
        '[  a][a  ][ab][1    ][-140737488355328][140737488355327]'
    prints 'printf("[%#x][%#6X][%#06x][%#x][%#o][%#o][%#.0o][%#4o]", 255, 255, 255, 0, 8, 0, 0, 8);' \
        '[0xff][  0XFF][0x00ff][0][010][0][0][ 010]'
    prints 'char text[6]; int n = snprintf(text, sizeof text, "%d", 1234567);
            printf("%d %s %d ", n, text, snprintf(NULL, 0, "%s", "abc"));
            n = sprintf(text, "%c!", 104); fprintf(stderr, "%d %s", n, text);' '7 12345 3 2 h!'
}

test_output_is_not_lost() {
    prints 'for (int i = 0; i < 200; i++) putchar(120);' "$(printf 'x%.0s' {1..200})"
    prints 'puts("one"); fputs("two", stdout); exit(3);' $'one\ntwo'
    holds report.json '.nest[0] == "0000000000000003"'
    prints 'assert(1 == 2); puts("on");' 'main.c:13: assertion failed'
    holds report.json '.nest[0] == "0000000000000001"'
}

test_lines_are_read() {
    printf 'first line\n42\n' >input
    cat >main.c <<'END'
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void)
{
    char line[8];
    int right = strcmp(fgets(line, sizeof line, stdin), "first l") == 0;
    right += strcmp(fgets(line, sizeof line, stdin), "ine\n") == 0;
    return right * 1000 + atoi(fgets(line, sizeof line, stdin));
}
END
    run 0 kdf9 run main.c --report report.json <input
    holds report.json '.nest[0] == "0000000000003772"'
}

test_an_accented_reply_is_typed_back_whole() {
    echo '#include <stdio.h>
    int main(void) { char name[20]; printf("<%s>", fgets(name, 20, stdin)); }' >main.c
    echo 'José × 2' | run 0 kdf9 run main.c
    contains out '<José × 2'
}

test_scanf_follows_the_standard() {
    prints 'int a, b, c, d; char s[9], k;
            int n = sscanf(" -12 ff 017 0x1F", "%d%x %i%i", &a, &b, &c, &d);
            printf("%d %d %d %d %d|", n, a, b, c, d);
            n = sscanf("12345 skip wordy,7%", "%2d%ld %*s %4s%c,%o%%", &a, &b, s, &k, &c);
            printf("%d %d %d %s %c %d|", n, a, b, s, k, c);
            printf("%d %d %d %d", sscanf("x", "%d", &a), sscanf(" ", "%d", &a),
                   sscanf("1", "%d %d", &a, &b), sscanf("1;2", "%d,%d", &a, &b));' \
        '4 -12 255 15 31|5 12 345 word y 7|0 -1 1 1'
}

test_scanf_reads_across_lines_and_no_further() {
    printf '%s\n' '#include <stdio.h>' \
        'int main(void) { int a, b; scanf("%d%d", &a, &b); return getchar() == 10 ? a + b : 0; }' >main.c
    printf '3\n 4\n' >input
    run 0 kdf9 run main.c --report report.json <input
    holds report.json '.nest[0] == "0000000000000007"'
}

test_the_input_comes_to_an_end() {
    printf '1 2\n3' >input
    prints 'int n, sum = 0; while (fscanf(stdin, "%d", &n) == 1) sum += n;
            printf("%d %d %d ", sum, feof(stdin), getchar());
            ungetc(65, stdin); printf("%d %c", feof(stdin), getchar());' $'1 2\n3\n6 1 -1 0 A' <input
    echo 'int getchar(void); int main(void) { for (;;) getchar(); }' >deaf.c
    run 1 kdf9 run deaf.c </dev/null
    contains err 'deaf.c:1: the Flexowriter wants a reply'
}

test_a_file_that_did_not_open_is_harmless() {
    prints 'FILE *none = fopen("none", "w");
            printf("%d %d %d", fprintf(none, "a"), fgetc(none), feof(none));' '-1 -1 1'
}

test_words_and_numbers_are_cut_from_text() {
    prints 'char s[20] = " a,,bc d", *end;
            for (char *t = strtok(s, ", "); t; t = strtok(NULL, ", ")) printf("[%s]", t);
            strncat(strcpy(s, "ab"), "cde", 2);
            printf("%s %d %d %d %s ", s, strspn(s, "ba"), strcspn(s, "dc"), strcspn(s, ""), strpbrk(s, "xc"));
            printf("%d %s ", strtol(" -0x1fg", &end, 0), end);
            printf("%d %s ", strtol("+x", &end, 16), end);
            printf("%d %d %d ", strtol("zz", NULL, 36), strtol("017", NULL, 0), strtol("0x", NULL, 16));
            printf("%d %d %d", strtol("140737488355328", NULL, 10) == LONG_MAX,
                   strtol("-99999999999999999", NULL, 10) == LONG_MIN, strtoul("-1", NULL, 10) == ULONG_MAX);' \
        '[a][bc][d]abcd 2 2 4 cd -31 g 0 +x 1295 15 0 1 1 1'
}

test_the_clock_keeps_simulated_time() {
    prints 'const clock_t start = clock(); while (time(NULL) < 2) continue;
            printf("%d %d", start < 1000, clock() / 10000);' '1 200'
}

# The linker looks in a file only if it seems to define the name.
test_every_function_that_is_declared_can_be_linked() {
    local header
    for header in "$ROOT"/modules/lib/include/{*,democrat/{files,job,outs}}.h; do
        [ "${header##*/}" = cycle.h ] || echo "#include <${header#*/lib/include/}>"
    done >all.c
    sed -n 's/.*<\(.*\)>/\1/p' all.c | (cd "$ROOT/modules/lib/include" && xargs cat) |
        sed -n 's/^[A-Za-z_][A-Za-z_ ]* \**\([a-z_]*\)(.*/\1,/p' >names
    [ "$(wc -l <names)" -gt 90 ] || fail "only $(wc -l <names) functions were found"
    echo "void *all[] = {$(cat names)}; int main(void) { return !all[0]; }" >>all.c
    run 0 kdf9 cc all.c
    run 0 kdf9 cc --module all.c
}

test_strings() {
    prints 'char s[12]; strcat(strcpy(s, "abc"), "abd");
            printf("%s %d %s %s %s %d ", s, strlen(s), strchr(s, 98), strrchr(s, 98), strstr(s, "ca"),
                   strstr(s, "x") == NULL && strchr(s, 0) == s + 6 && memchr(s, 100, 5) == NULL);
            printf("%d %d %d %d %d ", strcmp("a", "ab"), strcmp("b", "a"), strncmp("abc", "abd", 2),
                   strncmp("a", "a", 9), memcmp(s, s + 3, 3));
            memmove(s + 1, s, 4); printf("%s ", s); memmove(s, s + 2, 3); printf("%s ", s);
            memset(s, 122, 4); strncpy(s, "q", 3); printf("%s %d %c", s, s[2], s[3]);' \
        'abcabd 6 bcabd bd cabd 1 -1 1 0 0 -1 aabcad bcacad q 0 z'
}

test_kinds_of_character() {
    prints 'int (*const kinds[])(int) = {isalnum, isalpha, iscntrl, isdigit, isgraph, islower,
                                         isprint, ispunct, isspace, isupper, isxdigit};
            for (int k = 0; k < 11; k++) {
                int count = 0;
                for (int c = EOF; c < 256; c++) count += kinds[k](c) != 0;
                printf("%d ", count);
            }
            printf("%c%c%c", toupper(97), tolower(90), toupper(49));' \
        '62 52 33 10 94 26 95 32 6 26 22 Az1'
}

test_numbers_and_sorting() {
    FUNCTIONS='typedef struct { int key, twice; } Pair;
        static int by_key(const void *a, const void *b) { return ((Pair *)a)->key - ((Pair *)b)->key; }'
    prints 'Pair pairs[50]; bool right = true;
            for (int i = 0; i < 50; i++) { pairs[i].key = i * 37 % 50; pairs[i].twice = 2 * pairs[i].key; }
            qsort(pairs, 50, sizeof(Pair), by_key);
            for (int i = 0; i < 50; i++) right = right && pairs[i].key == i && pairs[i].twice == 2 * i;
            for (int i = -1; i <= 50; i++)
                right = right && bsearch(&i, pairs, 50, sizeof(Pair), by_key) == (i < 0 || i > 49 ? NULL : pairs + i);
            srand(1); const int first = rand();
            printf("%d %d %d %d %d %d", right, atoi(" -17x"), atoi("+4"), abs(-3), first,
                   offsetof(Pair, twice));' '1 -17 4 3 1502 1'
}

test_the_heap_is_used_again() {
    prints 'int *a = malloc(2000), *b = malloc(2000);
            a[1999] = b[0] = 5;
            printf("%d %d ", b - a >= 2000, malloc(200) == NULL);
            free(a); free(b); free(NULL);
            int *c = calloc(1000, 4);
            printf("%d %d %d", c == a, c[1999], malloc(-1) == NULL);' '1 1 1 0 1'
    prints 'int *a = realloc(NULL, 5); a[4] = 7;
            printf("%d ", realloc(a, 3000) == a && realloc(a, 5) == a);
            int *wall = malloc(1), *b = realloc(a, 9);
            printf("%d %d ", b > wall, b[4]);
            printf("%d %d %d", realloc(b, 4090) == NULL, b[4], malloc(5) == a);' '1 1 7 1 7 1'
}

test_the_examples_in_the_manual_work() {
    awk '/^```c/ { on = 1; next } on && /^```/ { exit } on' "$ROOT/docs/library.md" >squares.c
    ln -s "$ROOT/modules" modules
    grep '^kdf9 ' "$ROOT/docs/library.md" >commands
    run 0 bash -e commands
    contains out '  3   9'
    contains out 'PI: 3.141592653...'
    lacks out WRONG
}

test_a_module_reads_a_secret_unseen_and_is_told_of_its_faults() {
    cat >ask.c <<'END'
#include <democrat/outs.h>
#include <stdio.h>
#include <stdlib.h>
int main(void)
{
    char line[20];
    out(OUT_READ_SECRET, (int)line, sizeof line, 0);
    printf("%d", 84 / atoi(line));
}
END
    kdf9 disc new disc >/dev/null
    kdf9 disc put disc ask.c >/dev/null
    printf '%s\n' 'login ann' a a ask 2hidden ask 0 >keys
    run 0 kdf9 boot --disc disc --terminal --users 0 --speed max <keys
    contains out '42> ask'
    lacks out hidden
    contains out 'division by zero'
    contains out 'ASK failed: LIV'
}
