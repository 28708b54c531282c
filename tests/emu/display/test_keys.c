/* Keys, as SDL reports them under various layouts. */
#include "emu/display/controls.h"
#include "tests/support/test.h"

static const Scene scene = {.offers = ~0U};

static Action pressed(SDL_Scancode place, SDL_Keycode unshifted, Uint16 modifiers)
{
    const SDL_KeyboardEvent key = {
        .keysym = {.scancode = place, .sym = unshifted, .mod = modifiers}};
    return control_for_key(&scene, &key);
}

TEST(a_latin_letter_means_the_same_wherever_it_lies)
{
    ck_assert_int_eq(pressed(SDL_SCANCODE_Q, 'a', 0), ACTION_ACTIVITY);        /* French */
    ck_assert_int_eq(pressed(SDL_SCANCODE_Y, 'z', KMOD_CAPS), ACTION_ZOOM_IN); /* German */
    ck_assert_int_eq(pressed(SDL_SCANCODE_Q, '\'', 0), ACTION_NONE);           /* Dvorak */
}

TEST(a_letter_of_another_alphabet_goes_by_its_place)
{
    ck_assert_int_eq(pressed(SDL_SCANCODE_E, 0x443, 0), ACTION_NEXT_EVENT);    /* Russian */
    ck_assert_int_eq(pressed(SDL_SCANCODE_D, 0x3B4, 0), ACTION_NEXT_DISPATCH); /* Greek */
}

TEST(a_sign_goes_by_what_is_typed)
{
    /* A French ] is AltGr and ), and a French 6 is Shift and -. */
    ck_assert_int_eq(pressed(SDL_SCANCODE_MINUS, ')', KMOD_MODE), ACTION_NONE);
    ck_assert_int_eq(control_for_text(&scene, "]"), ACTION_LARGER_JOB);
    ck_assert_int_eq(pressed(SDL_SCANCODE_6, '-', KMOD_LSHIFT), ACTION_NONE);
    ck_assert_int_eq(control_for_text(&scene, "6"), ACTION_NONE);
}

TEST(no_press_acts_twice)
{
    for (int character = ' '; character <= '~'; character++) {
        const char text[] = {(char)character, '\0'};
        ck_assert_msg(pressed(SDL_SCANCODE_UNKNOWN, character, 0) == ACTION_NONE ||
                          control_for_text(&scene, text) == ACTION_NONE,
                      "'%c' acts as a key and as text", character);
    }
}

TEST(a_german_at_sign_does_not_quit)
{
    ck_assert_int_eq(pressed(SDL_SCANCODE_Q, 'q', 0), ACTION_QUIT);
    ck_assert_int_eq(pressed(SDL_SCANCODE_Q, 'q', KMOD_RALT), ACTION_NONE);
    ck_assert_int_eq(pressed(SDL_SCANCODE_Q, 'q', KMOD_MODE), ACTION_NONE);
}

TEST(a_held_key_steps_on_but_flicks_no_switch)
{
    SDL_KeyboardEvent key = {.repeat = 1, .keysym.sym = SDLK_e};
    ck_assert_int_eq(control_for_key(&scene, &key), ACTION_NEXT_EVENT);
    key.keysym.sym = SDLK_SPACE;
    ck_assert_int_eq(control_for_key(&scene, &key), ACTION_NONE);
}
