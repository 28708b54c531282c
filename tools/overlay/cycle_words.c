#include "tools/overlay/cycle_words.h"

#include "emu/base/quantity.h"

#define LIMIT_TIME (INT64_C(86400) * MICROSECONDS_PER_SECOND)

static const char *const run_keywords[] = {"time",   "probability", "if",   "unless", "reads",
                                           "writes", "updates",     "sets", NULL};

/* ---- Words ---- */

/* A comma parts words, but not the figures of a number: "1,024" must not be read as 1. */
static size_t word_length(const char *word)
{
    size_t length = strcspn(word, " ,");
    while (g_ascii_isdigit(*word) && word[length] == ',' && g_ascii_isdigit(word[length + 1]))
        length += 1 + strcspn(word + length + 1, " ,");
    return length;
}

bool split_words(Parser *parser, char *line, GPtrArray *words)
{
    for (char *next = line; *next != '\0'; next++)
        *next = g_ascii_iscntrl(*next) ? ' ' : *next;
    while (*(line += strspn(line, " ,")) != '\0') {
        if (*line == '#' && (words->len == 0 || !g_ascii_isdigit(line[1])))
            break;
        const bool quoted = *line == '"';
        line += quoted;
        g_ptr_array_add(words, line);
        line += quoted ? strcspn(line, "\"") : word_length(line);
        if (quoted && *line == '\0')
            return fail("a quote is opened and never closed");
        if (*line != '\0')
            *line++ = '\0';
    }
    g_ptr_array_add(words, NULL);
    return true;
}

bool at_line_end(const Parser *parser)
{
    return *parser->word == NULL;
}

bool accept_word(Parser *parser, const char *keyword)
{
    if (at_line_end(parser) || g_ascii_strcasecmp(*parser->word, keyword) != 0)
        return false;
    parser->word++;
    return true;
}

const char *take_text(Parser *parser, const char *what)
{
    if (!at_line_end(parser))
        return *parser->word++;
    fail("%s is missing after '%s'", what, parser->word[-1]);
    return NULL;
}

bool fail_unexpected(Parser *parser, const char *expected)
{
    if (at_line_end(parser))
        return fail("the line ends too soon; expected %s", expected);
    return fail("'%s' means nothing here; expected %s", *parser->word, expected);
}

bool take_number(Parser *parser, int64_t least, int64_t *number)
{
    const char *word = take_text(parser, "a number");
    return word != NULL && parse_number(word, least, CYCLE_LIMIT_WORDS, number, parser->error);
}

bool take_time(Parser *parser, int64_t least, int64_t *microseconds)
{
    const char *word = take_text(parser, "a time");
    if (word == NULL || !parse_duration(word, microseconds, parser->error))
        return false;
    return (*microseconds >= least && *microseconds <= LIMIT_TIME) ||
           fail("'%s' is too short or too long a time", word);
}

bool take_real(Parser *parser, double most, double *number)
{
    const char *word = take_text(parser, "a number");
    if (word == NULL)
        return false;
    char *end = NULL;
    *number = g_ascii_strtod(word, &end);
    return (end > word && *end == '\0' && *number >= 0 && *number <= most) ||
           fail("'%s' is not a number from 0 to %g", word, most);
}

bool is_run_keyword(const char *word)
{
    g_autofree char *lower = g_ascii_strdown(word, -1);
    return g_strv_contains(run_keywords, lower);
}

/* ---- Names ---- */

static int find_item(const Parser *parser, const char *name)
{
    g_autofree char *key = g_ascii_strup(name, -1);
    const Item *item = g_hash_table_lookup(parser->items, key);
    return item == NULL ? UNKNOWN : (int)(item - parser->cycle->items);
}

int find_condition(const Parser *parser, const char *name)
{
    for (int i = 0; i < parser->cycle->condition_count; i++)
        if (g_ascii_strcasecmp(parser->cycle->conditions[i].name, name) == 0)
            return i;
    return UNKNOWN;
}

bool take_new_name(Parser *parser, const char **name)
{
    const char *word = take_text(parser, "a name");
    if (word == NULL)
        return false;
    const size_t length = strspn(word, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_");
    if (!g_ascii_isalpha(*word) || word[length] != '\0' || length > CYCLE_LIMIT_NAME)
        return fail("'%s' is not a name: use a letter, then up to %d letters, digits or _", word,
                    CYCLE_LIMIT_NAME - 1);
    if (is_run_keyword(word))
        return fail("'%s' is a keyword, and cannot be a name", word);
    if (find_item(parser, word) != UNKNOWN)
        return fail("%s is already declared, on line %zu", word,
                    parser->cycle->items[find_item(parser, word)].line);
    *name = g_string_chunk_insert(parser->cycle->strings, word);
    return true;
}

bool take_item(Parser *parser, int *item)
{
    const char *word = take_text(parser, "a name");
    if (word == NULL)
        return false;
    *item = find_item(parser, word);
    return *item != UNKNOWN || fail("no program or table called %s has been declared", word);
}

/* A table may name a condition that a later line sets. Until then its setter is past every run. */
static bool take_condition(Parser *parser, int *condition)
{
    Cycle *cycle = parser->cycle;
    const char *name = NULL;
    if (!take_new_name(parser, &name))
        return false;
    *condition = find_condition(parser, name);
    if (*condition != UNKNOWN)
        return true;
    if (cycle->condition_count == CYCLE_LIMIT_CONDITIONS)
        return fail("a cycle may have at most %d conditions", CYCLE_LIMIT_CONDITIONS);
    *condition = cycle->condition_count++;
    cycle->conditions[*condition] = (Condition){name, CYCLE_LIMIT_RUNS};
    return true;
}

bool take_setting(Parser *parser, int setter)
{
    int index = 0;
    if (!take_condition(parser, &index))
        return false;
    Condition *condition = &parser->cycle->conditions[index];
    if (condition->setter != CYCLE_LIMIT_RUNS)
        return fail("%s is set twice; a condition has one setter", condition->name);
    condition->setter = setter;
    return true;
}

bool take_guard(Parser *parser, int sense, Guard *guard)
{
    int index = 0;
    if (*guard != ALWAYS)
        return fail("a line may have only one 'if' or 'unless'");
    if (!take_condition(parser, &index))
        return false;
    *guard = sense * (index + 1);
    return true;
}
