/* Changing a word, a variable or a register. */
#include "emu/monitor/verbs.h"

#include "emu/base/quantity.h"
#include "emu/devices/code.h"
#include "emu/monitor/expression.h"

static bool parse_characters(const char *text, Word *word, GError **error)
{
    g_autofree char *characters = take_word(&text);
    if (!no_arguments(text, error))
        return false;
    if (!g_utf8_validate(characters, -1, NULL) ||
        g_utf8_strlen(characters, -1) > CHARACTERS_PER_WORD)
        return fail_input(error, "a word holds only %d characters", CHARACTERS_PER_WORD);
    const char *next = characters;
    *word = 0;
    for (int i = 0; i < CHARACTERS_PER_WORD; i++) {
        const gunichar glyph = *next != '\0' ? g_unichar_toupper(g_utf8_get_char(next)) : ' ';
        const int code = code_of(ALPHABET_NORMAL, glyph);
        if (code == CODE_NONE)
            return fail_input(error, "'%s' has a character that Case Normal lacks", characters);
        *word = *word << CHARACTER_BITS | (Word)code;
        next = *next != '\0' ? g_utf8_next_char(next) : next;
    }
    return true;
}

/* Usercode's Q10/-1/#400 */
static bool parse_q_store(const char *text, Word *word, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text + 1, "/", 3);
    *word = 0;
    for (char **part = parts; *part != NULL; part++) {
        int64_t number;
        if (!parse_number(g_strstrip(*part), INT16_MIN, UINT16_MAX, &number, error))
            return false;
        *word = *word << 16 | (uint16_t)number;
    }
    return true;
}

static bool parse_word(const Scope *scope, const char *text, Word *word, GError **error)
{
    if (text[0] == '"')
        return parse_characters(text, word, error);
    if (g_regex_match_simple("^[Qq] *-?#?[0-9]+/-?#?[0-9]+/-?#?[0-9]+$", text, 0, 0))
        return parse_q_store(text, word, error);
    return expression_word(scope, text, word, error);
}

/* The place ends at an equals sign or, failing that, at the first space outside brackets. */
static size_t length_of_place(const char *text)
{
    const size_t equals = strcspn(text, "=\"'");
    if (text[equals] == '=' && text[equals + 1] != '=' && equals > 0 &&
        strchr("<>!", text[equals - 1]) == NULL)
        return equals;
    size_t length = 0;
    for (int depth = 0; text[length] != '\0' && (depth > 0 || !g_ascii_isspace(text[length]));
         length++)
        depth += (strchr("([", text[length]) != NULL) - (strchr(")]", text[length]) != NULL);
    return length;
}

bool obey_deposit(Monitor *monitor, const char *arguments, GError **error)
{
    (void)(take_keyword(&arguments, "var") || take_keyword(&arguments, "variable"));
    g_autofree char *place = g_strstrip(g_strndup(arguments, length_of_place(arguments)));
    const char *rest = arguments + length_of_place(arguments);
    rest += strspn(rest, "= \t");
    if (*rest == '\0')
        return fail_input(error, "give a place and a value, as in 'deposit 100 #777'");

    const Scope scope = monitor_scope(monitor);
    Value value;
    Word word;
    if (!expression_value(&scope, place, NULL, &value, error) ||
        !parse_word(&scope, rest, &word, error))
        return false;
    if (value.kept == KEPT_NOWHERE &&
        (g_ascii_isdigit(place[0]) || strchr("#&(", place[0]) != NULL))
        value = value_in_core(&value.module, (Type){0}, word_to_signed(value.word));
    allow_physical(monitor, place, &value);
    return value_write(&scope, &value, word, error);
}
