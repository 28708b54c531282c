/* For tests that type at the monitor on a pseudo-terminal. */
#pragma once

#include "tests/support/dialogue.h"

#define PROMPT "(kdf9) "
#define CTRL_C "\003"
#define CTRL_D "\004"
#define CTRL_E "\005"
#define CTRL_Z "\032"
#define UP     "\033[A"

static const char endless[] = "struct { int count; } tally;\n"
                              "void count_up(void)\n{\n    tally.count++;\n}\n"
                              "int main(void)\n{\n    for (;;)\n        count_up();\n}\n";

static inline Dialogue *run_program(const char *name, const char *text, const char *options)
{
    g_autofree char *path = test_scratch_path(name);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
    return dialogue_on_terminal("run %s %s", path, options);
}

/* Gives what came before the next prompt. */
static inline const char *ask(Dialogue *dialogue, const char *keys)
{
    dialogue_send(dialogue, keys);
    dialogue_expect(dialogue, "\n");
    return dialogue_expect(dialogue, PROMPT);
}

#define assert_answer(dialogue, keys, part)                                                        \
    do {                                                                                           \
        const char *answer = ask(dialogue, keys);                                                  \
        assert_contains(answer, part);                                                             \
    } while (0)

static inline Dialogue *at_prompt(Dialogue *dialogue)
{
    dialogue_expect(dialogue, PROMPT);
    return dialogue;
}

static inline void assert_terminal_is_as_found(const Dialogue *dialogue)
{
    struct termios settings;
    ck_assert_int_eq(tcgetattr(dialogue->terminal, &settings), 0);
    ck_assert_uint_eq(settings.c_lflag & (ICANON | ECHO | ISIG), ICANON | ECHO | ISIG);
    ck_assert_uint_ne(settings.c_iflag & ICRNL, 0);
    ck_assert_int_eq(settings.c_cc[VINTR], CTRL_C[0]);
    ck_assert_int_ne(settings.c_cc[VEOL], CTRL_E[0]);
}
