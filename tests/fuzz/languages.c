/* Usercode, C and Algol, and the tapes and object files that come of them. */
#include "emu/core/orders.h"
#include "emu/run/algol/post_text.h"
#include "emu/run/algol/symbols.h"
#include "tests/fuzz/target.h"
#include "tools/asm/asm.h"
#include "tools/asm/dis.h"
#include "tools/cc/cc.h"

enum {
    MOST_DISASSEMBLED = 500 /* words; a longer program would take the time of many */
};

static const char usercode[] =
    "P\nKDF9SAMPLE00\nA SAMPLE|\nST 2000; TL 60; V9; W3; YA4; Y7;\nRESTART; J1; J2;\nPROGRAM;\n"
    "V0=B17/20; V1=F-1.5º+3; V2=Q1/AV3/AYA2; V3=PTEXT[2S]; V4/5=PTWO*WORDS[C]; V6U=AR1;\n"
    "V7=0.25/0; V8D=F3.0; (a comment);\n"
    "1; V0; SET -3; +; =W1; YA1M2Q; M1M2QHN; SHLC3; Q1 TO Q2; JSP1;\n"
    "*2; DC1; J2C1NZS; J1≠Z; SETAV1P1; ×D; ÷F; =+C4; POAQ1; ZERO; OUT;\n"
    "P1V1; V1=7; 3; V1; J3>Z; EXIT 1;\nFINISH;\n";

static const char named_usercode[] =
    "BARE; PROGRAM;\nRESERVE Y\"table\"9; JSP\"copy\"; WORD=B17; SYLLABLE=B17;\n"
    "P\"copy\"V3; V0=AV1P\"copy\"; Y\"table\"5M1; SETAY\"table\"0; EXIT 1;\nFINISH;\n";

static const char c_program[] =
    "#include <stdarg.h>\n#define JOIN(a, b) a##b\n#define SAY(...) #__VA_ARGS__\n"
    "#if defined(JOIN) && 1 << 3 > 2\ntypedef struct s { int a[2]; union { char c; } u; } S;\n"
    "#elif 0\n#error no\n#else\n#endif\nenum { A = 'ab', B = sizeof(S) };\n"
    "static const S table[] = {{.a = {[1] = 2}}, {1, 2, {3}}};\n_Static_assert(B, \"b\");\n"
    "static int sum(int n, ...) { va_list l; va_start(l, n); return n ? va_arg(l, int) : 0; }\n"
    "static S copy(S s) { return s.u.c > 9 ? s : copy((S){.u.c = s.u.c + 5}); }\n"
    "int main(void) { int (*f)(int, ...) = sum; unsigned JOIN(x, y) = 0x1Fu;\n"
    "for (int i = 0; i < 3; i++) switch (i) { case 1: continue; default: xy /= 2; }\n"
    "do xy <<= 1; while (xy < 99 && !(xy % 7)); if (~xy) goto end;\n"
    "end: return f(1, SAY(a, \"b\")[0]) + copy(table[1]).a[0] + __packed(\"abc\")[0]; }\n";

static void sow_usercode(Seeds *seeds)
{
    sow_text(seeds, usercode);
    sow_text(seeds, named_usercode);
    for (OrderKind kind = ORDER_INVALID + 1; kind < ORDER_KINDS; kind++) {
        g_autofree char *order = g_strconcat(order_table[kind].spelling, ";", NULL);
        sow_word(seeds, g_strdelimit(order, "qkran", '1'));
    }
}

/* The disassembler promises text that assembles to the same words on tape. */
static void disassemble(const Program *program)
{
    g_autofree char *text = dis_program(program, false);
    g_autoptr(GError) error = NULL;
    g_autoptr(Program) again = asm_text("disassembly", text, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(again->word_count, ==, program->word_count);
    for (uint32_t i = 0; i < program->word_count; i++)
        if (program_tape_word(again, i) != program_tape_word(program, i))
            g_error("word %u is not as it was, in\n%s", i, text);
}

static void copy_through_object(const Program *program)
{
    g_autoptr(GBytes) object = program_to_object(program);
    const Input file = input_of_bytes(object);
    g_autoptr(GError) error = NULL;
    g_autoptr(Program) copy = program_from_bytes("object", file.bytes, file.size, &error);
    g_assert_no_error(error);
    g_autoptr(GBytes) again = program_to_object(copy);
    g_assert(g_bytes_equal(again, object));
}

static bool assemble(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    const AsmSource source = {"input", text};
    g_autoptr(Assembly) assembly = text != NULL ? asm_assemble(&source, 1, error) : NULL;
    if (assembly == NULL)
        return false;
    g_free(assembly_listing(assembly, &source, 1));
    g_bytes_unref(program_to_tape(assembly->program));
    copy_through_object(assembly->program);
    if (assembly->program->word_count <= MOST_DISASSEMBLED)
        disassemble(assembly->program);
    return true;
}

static void sow_c(Seeds *seeds)
{
    sow_text(seeds, c_program);
    sow_text(seeds, "int main(void) { int a[3] = {1}, *p = a; return p[1] * 3 - -*p++; }\n");
    sow_words(seeds, "auto break case char const continue default do double else enum extern "
                     "float for goto if inline int long register restrict return short signed "
                     "sizeof static struct switch typedef union unsigned void volatile while "
                     "_Alignas _Alignof _Bool _Generic _Noreturn #ifdef #ifndef #undef #line "
                     "#pragma __LINE__ __FILE__ __func__ -> ++ -- << >> <= >= == != && || += -= "
                     "*= /= %= &= |= ^= <<= >>= ... /* */ // \\x \\0 × ÷ ≠");
}

static Compilation *compile_text(const char *text, bool debuggable, GError **error)
{
    const CcOptions options = {.debuggable = debuggable, .no_files = true};
    return cc_compile(&(CcSource){"input.c", text}, 1, &options, error);
}

static bool compile(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    g_autoptr(Compilation) made = text != NULL ? compile_text(text, input.size % 2, error) : NULL;
    if (made == NULL)
        return false;

    /* What -S shows is the same program, and its debug information can be read back. */
    g_autoptr(Program) again = asm_text("input.k3", made->usercode, error);
    g_assert_no_error(*error);
    g_assert_cmpuint(again->word_count, ==, made->program->word_count);
    g_assert(memcmp(again->words, made->program->words, again->word_count * sizeof(Word)) == 0);
    copy_through_object(made->program);
    return true;
}

static void sow_programs(Seeds *seeds)
{
    g_autoptr(Program) program = asm_text("sample.k3", usercode, NULL);
    g_autoptr(Compilation) made = compile_text("int main(void) { return 7; }", true, NULL);
    sow_bytes(seeds, program_to_tape(program));
    sow_bytes(seeds, program_to_object(program));
    sow_bytes(seeds, program_to_object(made->program));
}

static bool read_program(Input input, GError **error)
{
    program_free(program_from_bare_tape("input", input.bytes, input.size, NULL));
    g_autoptr(Program) program = program_from_bytes("input", input.bytes, input.size, error);
    if (program == NULL)
        return false;
    copy_through_object(program);
    g_bytes_unref(program_to_tape(program));
    g_free(dis_program(program, input.size % 2));
    return true;
}

static void sow_algol(Seeds *seeds)
{
    sow_text(seeds, "NAME|\n'begin' 'real' x; x := 1.5º3 × 2 ÷ 4; 'if' x ≠ 0 'then' "
                    "writetext(30, {a{c}b}) 'end'|\n1; 2;\n");
    sow_text(seeds, "_b_e_g_i_n !integer i; _c_o_m_m_e_n_t _[x_]; i := i _> 2 ^ 3 _e_n_d|\n");
}

static bool read_algol(Input input, GError **error)
{
    g_autofree char *text = input_text(input, error);
    if (text == NULL)
        return false;
    g_autoptr(GByteArray) symbols = symbols_from_text(text);
    g_free(post_text_from_symbols(symbols));
    algol_first_begin(text);
    algol_end_message(text);
    algol_is_underlined(text);
    g_free(algol_underlined(text));
    return true;
}

const FuzzTarget language_targets[] = {
    {"usercode", sow_usercode, assemble, .longest = 800, .short_run = 200, "docs/usercode.md"},
    {"c", sow_c, compile, .longest = 1200, .short_run = 80, "docs/compiler.md"},
    {"program", sow_programs, read_program, .longest = 2000, .short_run = 100},
    {"algol", sow_algol, read_algol, .longest = 400, .short_run = 200, "docs/run.md"},
    {0},
};
