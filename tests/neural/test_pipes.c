#include "neural/fixtures.h"
#include "neural/pipes.h"

#include <string.h>
#include <tilewright/platformer.h>

static const struct {
    const char *level;
    int broken;
    const char *mended; // NULL if it stays as it is
} cases[] = {
    {"-<>-\n-[]-\nXXSX\n", 0},
    {"-<>-\nXXXX\n", 0},
    {">--<\n]--[\nXXXX\n", 0}, // partners outside
    {"-[]-\n-[]-\n", 0},       // the mouth and the ground outside
    {"-<>-\n-[--\nXXXX\n", 2, "-<>-\n-[]-\nXXXX\n"},
    {"----\n-[]-\n-[]-\nXXXX\n", 2, "----\n-<>-\n-[]-\nXXXX\n"},
    {"-<>-\n-[]-\n----\nXXXX\n", 2, "-<>-\n-[]-\n-[]-\nXXXX\n"},
    {"-<>-\n-[]-\nXX--\n", 1, "-<>-\n-[]-\nXXX-\n"},
    {"-<>-\n-QQ-\n----\n----\nXXXX\n", 2, "----\n-QQ-\n----\n----\nXXXX\n"},
    {"-<>-\n-<>-\nXXXX\n", 2, "----\n-<>-\nXXXX\n"},
    {"-<<>-\n-[[]-\nXXXXX\n", 2, "--<>-\n--[]-\nXXXXX\n"},
    {"---]\nX[XX\n", 2, "----\nXXXX\n"},
};

static void the_rule_and_its_mending(void **state) {
    (void)state;
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        tw_level *level = parse_level(cases[i].level);
        assert_int_equal(tw_pipes_count(level).broken, cases[i].broken);
        assert_int_equal(tw_pipes_mend(level, NULL), TW_OK);
        assert_level_is(level, cases[i].mended ? cases[i].mended : cases[i].level);
        tw_level_destroy(level);
    }
}

static void mending_adds_the_entities_that_it_needs(void **state) {
    (void)state;
    tw_level *level = level_from_rows(".<.\n.[.\nXXX\n", ".<[X");
    assert_int_equal(tw_pipes_mend(level, NULL), TW_OK);
    assert_level_is(level, ".<>\n.[]\nXXX\n");
    tw_level_destroy(level);
}

static void mending_leaves_nothing_broken_in_any_jumble(void **state) {
    (void)state;
    static const char glyphs[] = "<>[][][]XXS--E";
    tw_random random = tw_random_start(1, 0);
    int kept = 0;
    for (int round = 0; round < 5000; round++) {
        int width = tw_random_between(&random, 1, 7);
        int height = tw_random_between(&random, 1, 7);
        tw_level *level = NULL;
        assert_int_equal(tw_platformer_level_create(width, height, NULL, &level, NULL), TW_OK);
        for (int i = 0; i < width * height; i++) {
            char glyph = glyphs[tw_random_below(&random, sizeof glyphs - 1)];
            tw_level_set_tile(level, i % width, i / width,
                              tw_entity_of_glyph(level, (uint32_t)glyph));
        }
        assert_int_equal(tw_pipes_mend(level, NULL), TW_OK);
        assert_int_equal(tw_pipes_count(level).broken, 0);
        kept += tw_pipes_count(level).pieces > 0;
        tw_level_destroy(level);
    }
    assert_true(kept > 2500);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rule_and_its_mending),
        cmocka_unit_test(mending_adds_the_entities_that_it_needs),
        cmocka_unit_test(mending_leaves_nothing_broken_in_any_jumble),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
