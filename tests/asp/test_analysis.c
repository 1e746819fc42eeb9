#include "games.h"

#include <string.h>

static void assert_flagged(const tw_game_analysis *analysis, size_t flag, const char *expected) {
    char glyphs[TW_MAX_ENTITIES + 1] = "";
    size_t count = 0;
    for (int i = 0; i < analysis->piece_count; i++) {
        if (*(const bool *)((const char *)&analysis->pieces[i] + flag)) {
            glyphs[count++] = (char)analysis->pieces[i].glyph;
        }
    }
    assert_string_equal(glyphs, expected);
}

static void assert_rules(const char *game, const char *expected) {
    test_game opened = open_game(game, 10, 8);
    const tw_rule_set *set = &opened.generator->set;
    tw_buffer text = {0};
    for (int i = 0; i < set->rule_count; i++) {
        tw_rule_describe(set->analysis, &set->rules[i], &text);
        tw_buffer_char(&text, '\n');
    }
    assert_string_equal(text.data, expected);
    tw_buffer_release(&text);
    close_game(&opened);
}

static void pieces_get_their_roles(void **state) {
    (void)state;
    test_game vault = open_game("vault", 10, 8);
    const tw_game_analysis *analysis = &vault.generator->analysis;
    assert_int_equal(analysis->pieces[analysis->floor].glyph, '.');
    assert_int_equal(analysis->pieces[analysis->avatar].glyph, 'A');
    assert_int_equal(analysis->pieces[analysis->wall].glyph, 'w');
    assert_flagged(analysis, offsetof(tw_piece, impassable), "~sw");
    assert_flagged(analysis, offsetof(tw_piece, obstacle), "~shGw");
    assert_flagged(analysis, offsetof(tw_piece, threat), "br");
    assert_flagged(analysis, offsetof(tw_piece, key), "k");
    assert_flagged(analysis, offsetof(tw_piece, lock), "G");
    assert_flagged(analysis, offsetof(tw_piece, behind_lock), "x");
    close_game(&vault);
}

static void counts_follow_spawners(void **state) {
    (void)state;
    assert_rules("hive", "exactly 1 avatar (the avatar)\n"
                         "at least 2 bigHive or smallHive (or the game ends at once)\n"
                         "default limit hive=1..20\n");
}

static void counts_follow_transformations_and_defaults_give_way(void **state) {
    (void)state;
    assert_rules("bakery", "exactly 1 avatar (the avatar)\n"
                           "exactly 0 soot (or the game ends at once)\n"
                           "at least 1 oven (to win)\n"
                           "at least 1 flour (to win)\n"
                           "at least 1 sink (to win)\n"
                           "default limit goods=1..20\n"
                           "default limit station=1..20\n"
                           "default limit soot=0..20\n"
                           "default limit stone=1..20\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pieces_get_their_roles),
        cmocka_unit_test(counts_follow_spawners),
        cmocka_unit_test(counts_follow_transformations_and_defaults_give_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
