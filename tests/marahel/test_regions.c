// The three dividers.
#include "marahel/scripts.h"

static bool overlap(tw_rect one, tw_rect other) {
    return one.x < other.x + other.width && other.x < one.x + one.width &&
           one.y < other.y + other.height && other.y < one.y + one.height;
}

static void assert_regions_are_sound(const tw_level *level, tw_rect least, tw_rect most) {
    for (int i = 0; i < tw_level_region_count(level); i++) {
        tw_rect region = tw_level_region(level, i);
        assert_in_range(region.width, least.width, most.width);
        assert_in_range(region.height, least.height, most.height);
        assert_true(region.x >= 0 && region.x + region.width <= tw_level_width(level));
        assert_true(region.y >= 0 && region.y + region.height <= tw_level_height(level));
        for (int j = 0; j < i; j++) {
            assert_false(overlap(region, tw_level_region(level, j)));
        }
    }
}

static void test_as_many_as_fit_and_no_overlap(void **state) {
    (void)state;
    static const char *const dividers[] = {"bsp", "sampling", "equal"};
    tw_random random = tw_random_start(3, 0);
    for (uint64_t trial = 0; trial < 1500; trial++) {
        tw_rect least = {0};
        tw_rect most = {0};
        least.width = tw_random_between(&random, 1, 12);
        least.height = tw_random_between(&random, 1, 12);
        most.width = least.width + tw_random_between(&random, 0, 14);
        most.height = least.height + tw_random_between(&random, 0, 14);
        int number = tw_random_between(&random, 1, 25);
        session run;
        start(&run,
              "{metadata: {min: 1, max: 60}, " ENTITIES ", regions: {type: %s, number: %d,"
              "parameters: {min: %dx%d, max: %dx%d, trials: %d}}}",
              dividers[trial % 3], number, least.width, least.height, most.width, most.height,
              trial < 60 ? 1000000000 : 100);
        tw_rect map = whole(generate(&run, trial));
        if (trial % 3 == 2) {
            assert_regions_are_sound(run.level, (tw_rect){0, 0, 1, 1}, map);
            assert_in_range(tw_level_region_count(run.level), 1, number);
        } else {
            int room = (map.width / least.width) * (map.height / least.height);
            assert_regions_are_sound(run.level, least, most);
            assert_int_equal(tw_level_region_count(run.level), number < room ? number : room);
            assert_int_equal(run.warning_count, number > room);
        }
        finish(&run);
    }
}

static void test_equal_gives_the_remainder_to_the_last(void **state) {
    (void)state;
    assert_turns_into(false, "regions: {type: equal, number: 6, parameters: {min: 3x2}}",
                      "{region: all, rules: ['left(out), up(out) -> self(solid)']}",
                      "......../......../......../......../........",
                      "#.#.#.../......../#.#.#.../......../........");
}

static void test_order_is_random(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 4x1}, " ENTITIES
                ", regions: {type: equal, number: 2, parameters: {min: 4x1}}}");
    int seen[4] = {0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        seen[tw_level_region(generate(&run, seed), 0).x]++;
    }
    for (int x = 0; x < 4; x++) {
        assert_in_range(seen[x], 65, 135);
    }
    finish(&run);
}

static void test_without_regions_all_is_the_map(void **state) {
    (void)state;
    assert_turns_into(false, "",
                      "{region: all, rules: ['-> self(solid)']}, {region: 3, rules: ['left(out) -> "
                      "self(water)']}",
                      "..", "~#");
}

static void test_each_warning_comes_once(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 10}, " ENTITIES
                ",\nregions: {type: bsp, number: 9, parameters: {min: 5}},\n"
                "explorers: [{region: '1,7', rules: ['-> self(water)']}]}");
    for (uint64_t seed = 0; seed < 3; seed++) {
        assert_int_equal(count_of(generate(&run, seed), 2), 25);
    }
    assert_int_equal(run.warning_count, 2);
    assert_contains(run.warning.message, "no region 7");
    assert_string_equal(run.warning.file, "test.json");
    assert_int_equal(run.warning.line, 3);
    finish(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_as_many_as_fit_and_no_overlap),
        cmocka_unit_test(test_equal_gives_the_remainder_to_the_last),
        cmocka_unit_test(test_order_is_random),
        cmocka_unit_test(test_without_regions_all_is_the_map),
        cmocka_unit_test(test_each_warning_comes_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
