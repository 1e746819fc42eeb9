// What Marahel.js 0.3.0 gets wrong, one test for each.
#include "marahel/scripts.h"

#define CAVE "{rules: ['-> self(solid|empty)']}"
#define CARVING "parameters: {entities: empty}, rules: ['self(solid) -> self(empty)']"

static void test_dist_reads_its_argument(void **state) {
    (void)state;
    assert_turns_into(false, "", "{rules: ['dist(water) == 1 -> self(empty)']}", "~___#", "~.__#");
    assert_turns_into(false, "", "{rules: ['dist(solid) == 1 -> self(empty)']}", "~___#", "~__.#");
}

static void test_cpercent_works(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 9}, " ENTITIES ", explorers: [{parameters: {changes: 20},"
                "rules: ['cpercent < 0.25 -> self(water)', '-> self(solid)']}]}");
    assert_int_equal(count_of(generate(&run, 1), 2), 5);
    assert_int_equal(count_of(run.level, 0), 15);
    finish(&run);
}

static void test_narrow_rnd_works(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 30}, " ENTITIES
                ", explorers: [{type: narrow_rnd, rules: ['-> self(water)']}]}");
    assert_in_range(count_of(generate(&run, 1), 2), 520, 620); // 1 - 1/e of the tiles
    finish(&run);
}

static void test_connect_works_in_a_region(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 40}, " ENTITIES
                ", regions: {type: equal, number: 4, parameters: {min: 2}},"
                "explorers: [" CAVE ", {type: connect, region: all, " CARVING "}]}");
    generate(&run, 1);
    for (int i = 0; i < 4; i++) {
        assert_int_equal(areas_of(run.level, 1, tw_level_region(run.level, i), false), 1);
    }
    finish(&run);
}

static void test_connect_needs_no_deep_stack(void **state) {
    (void)state;
    session run;
    start(&run,
          "{metadata: {min: 200}, " ENTITIES ", explorers: [{rules: ['-> self(solid|empty:3)']},"
          "{type: connect, " CARVING "}]}");
    generate(&run, 1);
    assert_int_equal(areas_of(run.level, 1, whole(run.level), false), 1);
    finish(&run);
}

static void test_larger_maps_are_filled_after_smaller_ones(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 20x20, max: 40x40}, " ENTITIES ", explorers: [" CAVE "]}");
    for (uint64_t seed = 0; seed < 1000; seed++) {
        assert_int_equal(count_of(generate(&run, seed), -1), 0);
    }
    finish(&run);
}

static void test_max_is_reached(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 3x7, max: 5x8}, " ENTITIES "}");
    int seen[3][2] = {{0}};
    for (uint64_t seed = 0; seed < 600; seed++) {
        tw_rect size = whole(generate(&run, seed));
        assert_in_range(size.width, 3, 5);
        assert_in_range(size.height, 7, 8);
        seen[size.width - 3][size.height - 7]++;
    }
    for (int i = 0; i < 6; i++) {
        assert_in_range(seen[i / 2][i % 2], 65, 135);
    }
    finish(&run);
}

static void test_wide_rand_skips_no_tile(void **state) {
    (void)state;
    assert_turns_into(
        false, "",
        "{type: wide_rand, parameters: {repeats: 2},"
        "rules: ['self(solid) -> self(empty)', 'self(empty) -> self(water)', '-> self(solid)']}",
        "#####/#####/#####", "~~~~~/~~~~~/~~~~~");
}

static void test_wide_heur_finishes(void **state) {
    (void)state;
    session run;
    start(&run,
          "{metadata: {min: 50}, " ENTITIES ", explorers: [{type: wide_heur,"
          "parameters: {heuristics: 'dist(water), all(water)'}, rules: ['-> self(water)']}]}");
    assert_int_equal(count_of(generate(&run, 1), 2), 2500);
    finish(&run);
}

static void test_sampled_regions_do_not_overlap(void **state) {
    (void)state;
    session run;
    start(&run,
          "{metadata: {min: 30}, " ENTITIES ","
          "regions: {type: sampling, number: 8, parameters: {min: 3x9, max: 14x12}}, explorers: ["
          "{region: all, rules: ['self(unknown) -> self(solid)', '-> self(water)']}]}");
    for (uint64_t seed = 0; seed < 100; seed++) {
        assert_int_equal(tw_level_region_count(generate(&run, seed)), 8);
        assert_int_equal(count_of(run.level, 2), 0);
    }
    finish(&run);
}

static void test_seed_zero_is_a_seed(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 20}, " ENTITIES ", explorers: [" CAVE "]}");
    uint64_t first = tw_level_hash(generate(&run, 0));
    assert_int_not_equal(tw_level_hash(generate(&run, 1)), first);
    assert_int_equal(tw_level_hash(generate(&run, 0)), first);
    finish(&run);
}

static void test_small_seeds_give_different_widths(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 20x20, max: 40x40}, " ENTITIES "}");
    bool seen[41] = {false};
    int widths = 0;
    for (uint64_t seed = 1; seed <= 12; seed++) {
        int width = tw_level_width(generate(&run, seed));
        widths += !seen[width];
        seen[width] = true;
    }
    assert_true(widths >= 6);
    finish(&run);
}

static void test_misspelt_names_are_errors(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"-> self(solld)", "'solid'"},
                                           {"pluss(solid) -> self(empty)", "'plus'"}};
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        session run;
        assert_int_equal(
            try_start(&run, "{metadata: {min: 5}, " ENTITIES ", explorers: [{rules: ['%s']}]}",
                      cases[i][0]),
            TW_ERROR_INPUT);
        assert_contains(run.error.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_dist_reads_its_argument),
        cmocka_unit_test(test_cpercent_works),
        cmocka_unit_test(test_narrow_rnd_works),
        cmocka_unit_test(test_connect_works_in_a_region),
        cmocka_unit_test(test_connect_needs_no_deep_stack),
        cmocka_unit_test(test_larger_maps_are_filled_after_smaller_ones),
        cmocka_unit_test(test_max_is_reached),
        cmocka_unit_test(test_wide_rand_skips_no_tile),
        cmocka_unit_test(test_wide_heur_finishes),
        cmocka_unit_test(test_sampled_regions_do_not_overlap),
        cmocka_unit_test(test_seed_zero_is_a_seed),
        cmocka_unit_test(test_small_seeds_give_different_widths),
        cmocka_unit_test(test_misspelt_names_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
