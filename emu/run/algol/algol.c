#include "emu/run/algol/algol.h"

#include "emu/base/text.h"
#include "emu/devices/flexowriter.h"
#include "emu/devices/paper_tape.h"
#include "emu/run/algol/kidsgrove.h"
#include "emu/run/algol/symbols.h"
#include "emu/run/equipment.h"
#include "emu/standin/library.h"
#include "emu/standin/stand_in.h"
#include "tools/asm/asm.h"

/* No listing; results on the printer; and stop if the translator asks for another program. */
static const char whetstone_answers[] = "[q] OUT;N.|\n"
                                        "[q] STREAM;30.|\n"
                                        "[q] OUT;\n";

static Device *data_reader(Computer *computer)
{
    return computer_device(computer, BUFFER_READER + 1);
}

/* The translator reads a title, the program and its data, each ended by End Message. */
static Program *for_whetstone(const AlgolJob *job, const char *text, Computer *computer,
                              GError **error)
{
    g_autofree char *underlined =
        algol_is_underlined(text) ? g_strdup(text) : algol_underlined(text);
    const char *begin = algol_first_begin(underlined);
    const char *first_end = algol_end_message(underlined);
    const bool has_title = first_end != NULL && first_end < begin;
    g_autofree char *tape = g_strconcat(has_title ? "" : "PROGRAM|\n", underlined,
                                        algol_end_message(begin) != NULL ? "" : "|\n", NULL);
    if (!paper_tape_load_text(data_reader(computer), job->path, tape, error))
        return NULL;
    if (!job->has_answers)
        flexowriter_load_answers(computer_device(computer, BUFFER_FLEXOWRITER), job->path,
                                 whetstone_answers, NULL);
    return library_load(job->library, WHETSTONE_TRANSLATOR, error);
}

static Program *for_kidsgrove(const AlgolJob *job, const char *text, Computer *computer,
                              GError **error)
{
    const char *begin = algol_first_begin(text);
    const char *title_end = algol_end_message(text);
    if (title_end != NULL && title_end < begin)
        text = g_utf8_next_char(title_end);
    const char *end = algol_end_message(text);
    if (end != NULL && !job->has_data &&
        !paper_tape_load_text(data_reader(computer), job->path, g_utf8_next_char(end), error))
        return NULL;

    g_autofree char *usercode =
        kidsgrove_compile(job->path, text, job->library, job->system == ALGOL_OPTIMISED, error);
    g_autofree char *name = g_strconcat(job->path, ".k3", NULL);
    return usercode != NULL ? asm_text(name, usercode, error) : NULL;
}

Program *algol_prepare(const AlgolJob *job, Computer *computer, bool *whetstone, GError **error)
{
    g_autofree char *typed = text_read(job->path, error);
    if (typed == NULL)
        return NULL;
    g_autofree char *text = text_plain_punctuation(typed);
    if (algol_first_begin(text) == NULL) {
        fail_input(error, "%s: an Algol program starts with !begin, 'begin' or _b_e_g_i_n",
                   job->path);
        return NULL;
    }
    *whetstone = job->system == ALGOL_BY_SPELLING ? algol_is_underlined(text)
                                                  : job->system == ALGOL_WHETSTONE;
    return (*whetstone ? for_whetstone : for_kidsgrove)(job, text, computer, error);
}
