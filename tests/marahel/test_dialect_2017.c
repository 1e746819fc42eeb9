// The 2017 dialect, on maps small enough to work out on paper.
#include "marahel/scripts.h"

static void check(const char *explorers, const char *before, const char *after) {
    assert_turns_into(true, "", explorers, before, after);
}

// Turns the tiles where the condition holds into solid.
static void check_where(const char *condition, const char *before, const char *after) {
    tw_buffer explorer = {0};
    tw_buffer_printf(&explorer, "{type: sequential, rules: ['%s -> self(solid)']}", condition);
    check(explorer.data, before, after);
    tw_buffer_release(&explorer);
}

static void test_what_differs_from_03(void **state) {
    (void)state;
    check_where("plus(water)", ".../.~./...", ".#./#~#/.#.");
    check_where("all(water) == 1", ".../.~./...", "###/#~#/###");
    check_where("noise >= 0, noise <= 1, map.noise3 >= 0", ".../...", "###/###");
    check("{type: sequential, rules: ['left(water) -> self(water)']}", "~...", "~~..");
    check(
        "{type: sequential, region: {replacingType: same}, rules: ['left(water) -> self(water)']}",
        "~...", "~~~~");
    check("{type: sequential, parameters: {replacingTech: buffer, iterations: 2}, rules: "
          "['left(water) -> self(water)']}",
          "~...", "~~~.");
    check("{type: random, rules: ['self(solid) -> self(water)', '-> self(empty)']}", "####",
          "~~~~");
}

static void test_neighborhood_forms(void **state) {
    (void)state;
    static const char *const forms[] = {"neighborhoods: {n: ['100', '021']}",
                                        "neighborhoods: {n: '100, 021'}",
                                        "neighborhoods: {n: '100\\n021\\n'}",
                                        "neighborhoods: {n: '100,\\n021'}",
                                        "neighborhoods: {n: [[1, 0, 0], [0, 2, 1]]}",
                                        "neighborhoods: {n: '[(1,0), (-1, -1)]'}",
                                        "neighborhoods: {n: [(1,0), (-1, -1)]}",
                                        "neighborhoods: {n: [[1, 0], [-1, -1], [1, 0]]}"};
    for (size_t i = 0; i < TW_COUNT(forms); i++) {
        assert_turns_into(true, forms[i], "{type: sequential, rules: ['self(water) -> n(solid)']}",
                          ".../.~./...", "#../.~#/...");
    }
}

static void test_borders(void **state) {
    (void)state;
    check("{region: {name: map, border: 1}, rules: ['-> self(water)']}", "..../..../....",
          "..../.~~./....");
    check("{region: {borderSize: 2}, rules: ['-> self(water)']}", "..../..../....",
          "..../..../....");
    check("{region: {borderType: wrap}, rules: ['left(water) -> up(solid)']}", "..~/.../...",
          "..~/.../#..");
    check("{region: {borderHandling: water}, rules: ['left(water) -> self(solid)']}", "...", "#..");
    check("{region: {borderType: none}, rules: ['left(any) -> self(solid)']}", "...", ".##");
    for (int same = 0; same <= 1; same++) {
        session run;
        start(&run,
              "{metadata: {dimension: 9}, " ENTITIES ", explorers: [{region: {border: '1,3',"
              "sameBorder: %s}, rules: ['-> self(water)']}]}",
              same ? "true" : "'false'");
        int odd_shapes = 0;
        for (uint64_t seed = 0; seed < 30; seed++) {
            int water = count_of(generate(&run, seed), 2);
            assert_in_range(water, 9, 49);
            odd_shapes += water != 9 && water != 25 && water != 49;
        }
        assert_int_equal(odd_shapes == 0, same);
        finish(&run);
    }
}

static void test_applied_regions(void **state) {
    (void)state;
    static const struct {
        const char *region;
        int tiles;
    } cases[] = {{"name: map", 36},
                 {"name: all", 20},
                 {"name: '0,2'", 8},
                 {"name: '1-4'", 12},
                 {"name: some, number: 3", 12},
                 {"name: some, number: 9", 20},
                 {"number: 2", 8},
                 {"rects: [[1, 1, 2, 1]]", 2},
                 {"name: specific, rects: [[0, 0, 2, 3], [5, 4, 9, 9], [7, 7, 1, 1]]", 8}};
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        session run;
        start(&run,
              "{metadata: {minDimension: 6X6, maxDimension: '6 x 6'}, " ENTITIES ","
              "regions: {type: equal, numberOfRegions: 5, parameters: {min: 3x3}},"
              "explorers: [{type: sequential, region: {%s}, rules: ['-> self(water)']}]}",
              cases[i].region);
        assert_int_equal(count_of(generate(&run, i), 2), cases[i].tiles);
        assert_int_equal(run.warning_count, 0);
        finish(&run);
    }
}

static void test_sequential(void **state) {
    (void)state;
    check("{type: sequential, parameters: {percentage: 0.5}, rules: ['-> self(water)']}", ".../...",
          "~~~/...");
    check("{type: sequential, parameters: {start: 1, percentage: 0.34}, rules: ['-> "
          "self(water)']}",
          ".../...", "~../..~");
    check("{type: sequential, parameters: {start: '0.5,0.5', exploration: plus, percentage: 0.56}, "
          "rules: ['-> self(water)']}",
          ".../.../...", ".~./~~~/.~.");
    check("{type: sequential, parameters: {start: [0.5, 0], exploration: down}, rules: ['-> "
          "self(water)']}",
          ".../.../...", ".~./.~./.~.");
    check_where("complete >= 0.5", "....", "..##");
    check("{type: sequential, parameters: {iterations: 2}, rules: ['complete < 0.5 -> "
          "self(solid)', 'self(solid) -> self(water)']}",
          "..", "~~");
}

static void test_random_and_agents(void **state) {
    (void)state;
    static const struct {
        const char *explorer;
        int least, most;
    } cases[] = {
        {"type: random, parameters: {numberOfTiles: 20}", 20, 20},
        {"type: random, parameters: {numberOfTiles: 9999}", 400, 400},
        {"type: agent, region: {borderType: wrap}, parameters: {lifespan: 12, change: 99}", 12, 12},
        {"type: agent, parameters: {number: 3, lifespan: '2,4', speed: '1,3', change: '1,5', "
         "directions: [horz, vert]}",
         4, 12},
        {"type: agent, parameters: {number: 0}", 0, 0},
        {"type: agent, parameters: {allowed: water}", 0, 0},
        {"type: agent, parameters: {allowed: unknown, lifespan: 999}", 400, 400},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        session run;
        start(&run,
              "{metadata: {dimension: 20}, " ENTITIES
              ", explorers: [{%s, rules: ['-> self(water)']}]}",
              cases[i].explorer);
        for (uint64_t seed = 0; seed < 10; seed++) {
            assert_in_range(count_of(generate(&run, seed), 2), cases[i].least, cases[i].most);
        }
        finish(&run);
    }
    check("{type: agent, parameters: {allowed: [empty, water], lifespan: 60}, rules: ['-> "
          "self(water)']}",
          "#####/#...#/#####", "#####/#~~~#/#####");
}

static void test_distances(void **state) {
    (void)state;
    check_where("minDist(water) == 1", "~....~.", "~#..#~#");
    check_where("maxDist(water) == 3", "~....~.", "~.##.~.");
    check_where("avgDist(water) == 3.5", "~....~.", "~....~#");
    const char *maze = "~_./._./...";
    check_where("minDist(plus, water, empty) == 5", maze, "~_./._#/...");
    check_where("minDist(all, water, empty) == 2", maze, "~_./._./##.");
    check_where("minDist(plus, water) == 2", maze, "~_#/.#./#..");
    check_where("maxDist(plus, water, empty) == 5", "~_~/._./...", "~_~/#_#/...");
    check_where("avgDist(plus, water, empty) == 3", "~_~/._./...", "#_#/#_#/###");
    check_where("minDist(plus, water, empty) == 99", "~_.", "~_#");
    check_where("minDist(right, water, empty) == 1, self(empty), left(out)", ".~", "#~");
}

static void test_arithmetic_and_conditions(void **state) {
    (void)state;
    static const char *const truths[] = {
        "1 + water * 3 == 7",      "(1 + water) * 3 == 9",
        "empty - water - 1 == 0",  "empty / water == 1.5",
        "7 % empty == 1",          "-empty % 2 == 1",
        "water / 0 == 0",          "water - -1 == empty",
        "isEven(water)",           "isOdd(empty)",
        "isOdd(water - empty)",    "isSingular(unknown)",
        "isConnected(empty)",      "isConnected(solid)",
        "isConnected(water) == 0", "isConnected(water|empty)",
        "areas(water) == 2",       "path(unknown, empty, water) == 2",
        "any == 6, entity == 5",   "map.water == water"};
    for (size_t i = 0; i < TW_COUNT(truths); i++) {
        check_where(truths[i], "~...~_", "######");
    }
    static const char *const untruths[] = {"isOdd(water)",
                                           "isEven(empty / 2)",
                                           "isSingular(water)",
                                           "isConnected(water)",
                                           "path(unknown, empty, solid) >= 0",
                                           "path(unknown, empty, solid) != 5"};
    for (size_t i = 0; i < TW_COUNT(untruths); i++) {
        check_where(untruths[i], "~...~_", "~...~_");
    }
    check("{region: {name: specific, rects: [[0, 0, 2, 1]]}, rules: ['water == 1, map.water == 3, "
          "map.any == 4 -> self(solid)']}",
          "~.~~", "##~~");
}

static void test_entity_objects(void **state) {
    (void)state;
    session run;
    start(&run,
          "{metadata: {dimension: 8}, entities: {rock: {color: '#123', glyph: '\xE2\x96\x88'},"
          "gem: {color: '0xFF8000', min: 2, max: 3}, air: {color: 255, min: -1, max: '-1'}}, "
          "explorers: ["
          "{type: sequential, rules: ['-> self(rock)']},"
          "{type: sequential, rules: ['random < 0.03 -> plus(gem)']},"
          "{type: random, parameters: {numberOfTiles: 1}, rules: ['-> self(gem)']}]}");
    for (uint64_t seed = 0; seed < 50; seed++) {
        assert_in_range(count_of(generate(&run, seed), 1), 2, 3);
    }
    assert_int_equal(tw_level_entity_color(run.level, 0), 0x112233);
    assert_int_equal(tw_level_entity_color(run.level, 1), 0xFF8000);
    assert_int_equal(tw_level_entity_color(run.level, 2), 0x0000FF);
    assert_int_equal(tw_level_entity_glyph(run.level, 0), 0x2588);
    finish(&run);
}

static void test_shared_with_03(void **state) {
    (void)state;
    assert_turns_into(
        false, "",
        "{type: connector, parameters: {entities: [empty]}, rules: ['self(solid) -> self(water)']},"
        "{type: sequential, region: {border: 0}, parameters: {iterations: 1},"
        " rules: ['isOdd(water + 1), left(water) -> self(water)']}",
        ".##..", ".~~~.");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_what_differs_from_03),
        cmocka_unit_test(test_neighborhood_forms),
        cmocka_unit_test(test_borders),
        cmocka_unit_test(test_applied_regions),
        cmocka_unit_test(test_sequential),
        cmocka_unit_test(test_random_and_agents),
        cmocka_unit_test(test_distances),
        cmocka_unit_test(test_arithmetic_and_conditions),
        cmocka_unit_test(test_entity_objects),
        cmocka_unit_test(test_shared_with_03),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
