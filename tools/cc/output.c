/* Writes the program as Usercode. */
#include "tools/cc/step.h"

#include <inttypes.h>
#include <string.h>

enum {
    LINE_COLUMNS = 80,
    MOST_LABEL_LENGTH = 200,
    MODULE_STACK_WORDS = 1024,
};

static const char *kept(Linker *linker, GString *text)
{
    const char *copy = keep_text(linker->compiler, text->str, text->len);
    g_string_free(text, true);
    return copy;
}

/* Labels */

static void take_label(Linker *linker, GHashTable *taken, Symbol *symbol)
{
    char *name = (char *)keep_format(linker->compiler, "%.*s", MOST_LABEL_LENGTH,
                                     symbol->name != NULL ? symbol->name : "constant");
    g_strcanon(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_", '_');
    const int uses = GPOINTER_TO_INT(g_hash_table_lookup(taken, name));
    g_hash_table_insert(taken, name, GINT_TO_POINTER(uses + 1));
    symbol->label = uses == 0 ? name : keep_format(linker->compiler, "%s.%d", name, uses + 1);
}

/* Names that Usercode knows must stay as they are. Any other may need a number after it. */
void label_symbols(Linker *linker)
{
    static const char *const own[] = {"__end", "__stack", "__frames", "__constants"};
    GHashTable *taken = new_table(linker->compiler);
    for (size_t i = 0; i < G_N_ELEMENTS(own); i++)
        g_hash_table_insert(taken, (char *)own[i], GINT_TO_POINTER(1));
    FOR_EACH (Symbol, symbol, linker->reached)
        if (symbol->name != NULL && (symbol->in_usercode || symbol->named_by_usercode))
            g_hash_table_insert(taken, (char *)(symbol->label = symbol->name), GINT_TO_POINTER(1));
    FOR_EACH (Symbol, symbol, linker->reached)
        if (symbol->label == NULL && !symbol->in_usercode)
            take_label(linker, taken, symbol);
}

const char *frames_label(Linker *linker, const Function *function)
{
    if (function->thread == NULL)
        return "__frames";
    return keep_format(linker->compiler, "__frames.%s", function->thread->symbol->label);
}

/* The heading */

/* A stand-alone program has the machine to itself, so its stack is all that is left. */
static bool stack_takes_rest(const Linker *linker)
{
    const CcOptions *options = &linker->compiler->options;
    return linker->has_recursion && options->stack_words == 0 && options->target == CC_STANDALONE;
}

const char *write_heading(Linker *linker, const char *name)
{
    GString *out = g_string_new(NULL);
    g_string_append_printf(out, "P\n%s\nCompiled from C|\n", name);
    if (linker->main == NULL)
        g_string_append(out, "BARE;\n");
    if (stack_takes_rest(linker))
        g_string_append_printf(out, "ST %d;\n", MOST_STORE_WORDS);
    else
        g_string_append(out, "ST END;\n");
    g_string_append(out, "PROGRAM;\n");
    if (linker->main == NULL)
        return kept(linker, out);

    const Function *main = linker->main->function;
    if (stack_takes_rest(linker))
        g_string_append_printf(out, "   SET %d; =M1;\n", MOST_STORE_WORDS);
    else if (linker->has_recursion)
        g_string_append(out, "   SETAY\"__end\"0; =M1;\n");
    for (int i = 0; i < main->signature.takes; i++)
        g_string_append(out, "   ZERO;\n");
    const bool gives = main->kind != FUNCTION_C || main->signature.gives > 0;
    g_string_append_printf(out, "   JSP\"%s\";%s JSP\"%s\";\n", linker->main->label,
                           gives ? "" : " ZERO;", linker->exit->label);
    return kept(linker, out);
}

/* Code */

static guint constant_index(GArray *constants, int64_t value)
{
    guint i = 0;
    while (i < constants->len && g_array_index(constants, int64_t, i) != value)
        i++;
    if (i == constants->len)
        g_array_append_val(constants, value);
    return i;
}

/* An address as a fetch writes it, which after an A is also a constant. */
static void write_address(GString *out, const Symbol *symbol, int64_t offset)
{
    if (is_code(symbol) && offset == 0)
        g_string_append_printf(out, "P\"%s\"", symbol->label);
    else
        g_string_append_printf(out, "Y\"%s\"%" PRId64, symbol->label, offset);
}

static void write_operand(GString *out, Linker *linker, const Function *function, const Step *step)
{
    const Symbol *symbol = step->symbol;
    const bool is_set = step->order == ORDER_SET;
    const bool is_local = symbol != NULL && symbol->storage == STORAGE_LOCAL;
    const int64_t offset = step->value + (is_local ? symbol->offset : 0);
    if (step->is_pooled) {
        g_string_append_printf(out, "Y\"__constants\"%u",
                               constant_index(linker->constants, step->value));
    } else if (symbol == NULL || (is_local && function->is_recursive)) {
        g_string_append_printf(out, "%c%" PRId64, is_set ? ' ' : 'E', offset);
    } else if (is_local) {
        g_string_append_printf(out, "%sY\"%s\"%" PRId64, is_set ? "A" : "",
                               frames_label(linker, function), function->frame_start + offset);
    } else {
        g_string_append(out, is_set ? "A" : "");
        write_address(out, symbol, offset);
    }
}

static unsigned q_number(const Symbol *symbol)
{
    return symbol != NULL ? symbol->q : 0;
}

/* Fills in the lower-case letters of the order's spelling. */
static void write_order(GString *out, Linker *linker, const Function *function, const Step *step)
{
    const OrderInfo *info = &order_table[step->order];
    if (info->form == FORM_ADDRESS) {
        g_string_append(out, step->order == ORDER_STORE ? "=" : "");
        write_operand(out, linker, function, step);
        if (step->q != NULL)
            g_string_append_printf(out, "M%u", step->q->q);
        return;
    }
    for (const char *p = info->spelling; *p != '\0'; p++) {
        if (*p == 'q' || *p == 'k')
            g_string_append_printf(out, "%u", q_number(*p == 'q' ? step->q : step->k));
        else if (*p == 'r' && step->symbol != NULL)
            g_string_append_printf(out, "P\"%s\"", step->symbol->label);
        else if (*p == 'r')
            g_string_append_printf(out, "%d", step->label);
        else if (*p == 'n' && step->order == ORDER_SET)
            write_operand(out, linker, function, step);
        else if (*p == 'n')
            g_string_append_printf(out, info->form == FORM_SHIFT ? "%+d" : " %d", (int)step->value);
        else
            g_string_append_c(out, *p);
    }
}

static void write_function(GString *out, Linker *linker, const Function *function)
{
    g_string_append_printf(out, "\nP\"%s\";", function->symbol->label);
    size_t line_start = 0;
    int32_t line = 0;
    for (guint i = 0; i < function->steps->len; i++) {
        const Step *step = STEP(function, i);
        const bool follows_label = i > 0 && step[-1].order == STEP_LABEL;
        if (step->order == STEP_LABEL) {
            line_start = out->len;
            g_string_append_printf(out, "\n%d;", step->label);
            continue;
        }
        if (!follows_label && (step->at.line != line || out->len - line_start > LINE_COLUMNS)) {
            line_start = out->len;
            g_string_append(out, "\n  ");
        }
        if (step->at.line != line)
            g_string_append_printf(out, " (line %d)", line = step->at.line);
        g_string_append_c(out, ' ');
        write_order(out, linker, function, step);
        g_string_append_c(out, ';');
    }
    g_string_append_c(out, '\n');
}

const char *write_code(Linker *linker)
{
    GString *out = g_string_new(NULL);
    FOR_EACH (const Function, function, linker->functions)
        if (function->kind == FUNCTION_C)
            write_function(out, linker, function);
    return kept(linker, out);
}

/* Data */

static void write_number(GString *out, int64_t index, int64_t value)
{
    if (value < 0 && value > INT32_MIN)
        g_string_append_printf(out, "   V%" PRId64 " = %" PRId64 ";\n", index, value);
    else if (value != 0)
        g_string_append_printf(out, "   V%" PRId64 " = B%" PRIo64 ";\n", index,
                               word_from_signed(value));
}

static void write_object(GString *out, const Symbol *symbol)
{
    const int64_t words = words_of(symbol->type);
    g_autofree const Node **values = g_new0(const Node *, (size_t)words);
    bool is_zero = true;
    for (guint i = 0; symbol->initials != NULL && i < symbol->initials->len; i++) {
        const Initial *initial = &g_array_index(symbol->initials, Initial, i);
        for (int64_t at = initial->offset; at < initial->offset + initial->words; at++)
            values[at] = initial->node;
        is_zero &= initial->node == NULL || (initial->node->value == 0 && !initial->node->symbol);
    }
    g_string_append_printf(out,
                           is_zero ? "RESERVE Y\"%s\"%" PRId64 ";\n" : "P\"%s\"V%" PRId64 ";\n",
                           symbol->label, words - 1);
    for (int64_t at = 0; at < words; at++) {
        const Node *node = values[at];
        if (node != NULL && node->symbol != NULL) {
            g_string_append_printf(out, "   V%" PRId64 " = A", at);
            write_address(out, node->symbol, node->value);
            g_string_append(out, ";\n");
        } else if (node != NULL) {
            write_number(out, at, node->value);
        }
    }
}

static void write_objects(GString *out, Linker *linker)
{
    int64_t words = 0;
    FOR_EACH (const Symbol, symbol, linker->reached) {
        if (symbol->function != NULL || symbol->in_usercode)
            continue;
        words += words_of(symbol->type);
        if (words >= CORE_WORDS) {
            g_string_free(out, true);
            refuse(linker->compiler, symbol->at,
                   "with this, the program's data do not fit in the KDF9's %d words", CORE_WORDS);
        }
        write_object(out, symbol);
    }
}

static void write_frames(GString *out, Linker *linker)
{
    int32_t unthreaded = 0;
    FOR_EACH (const Function, function, linker->functions) {
        const int32_t words = function->kind == FUNCTION_C ? function->demands.frame_end : 0;
        if (function->thread == NULL)
            unthreaded = MAX(unthreaded, words);
        else if (function->thread == function && words > 0)
            g_string_append_printf(out, "RESERVE Y\"%s\"%d;\n", frames_label(linker, function),
                                   words - 1);
    }
    if (unthreaded > 0)
        g_string_append_printf(out, "RESERVE Y\"__frames\"%d;\n", unthreaded - 1);
}

/* A stack that takes the rest of the store grows down over __end, to the one word that it has here.
 */
static uint32_t reserved_stack_words(const Linker *linker)
{
    const uint32_t asked = linker->compiler->options.stack_words;
    return stack_takes_rest(linker) ? 1 : asked > 0 ? asked : MODULE_STACK_WORDS;
}

const char *write_data(Linker *linker)
{
    GString *out = g_string_new("\n");
    const GArray *constants = linker->constants;
    if (constants->len > 0)
        g_string_append_printf(out, "P\"__constants\"V%u;\n", constants->len - 1);
    for (guint i = 0; i < constants->len; i++)
        write_number(out, i, g_array_index(constants, int64_t, i));
    write_objects(out, linker);
    write_frames(out, linker);
    if (linker->has_recursion)
        g_string_append_printf(out, "RESERVE Y\"__stack\"%u;\n", reserved_stack_words(linker) - 1);
    g_string_append(out, "RESERVE Y\"__end\"0;\nFINISH;\n");
    return kept(linker, out);
}
