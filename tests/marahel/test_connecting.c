// connect and connector.
#include "marahel/scripts.h"

#include <string.h>

static const char *const joiners[] = {
    "type: connect, parameters: {", "type: connector, parameters: {type: short,",
    "type: connector, parameters: {type: random,", "type: connector, parameters: {type: hub,",
    "type: connector, parameters: {type: full,"};

static void test_one_area_remains(void **state) {
    (void)state;
    tw_random random = tw_random_start(1, 0);
    for (size_t trial = 0; trial < 500; trial++) {
        size_t joiner = trial % TW_COUNT(joiners);
        bool diagonal = tw_random_below(&random, 3) == 0;
        int solid = tw_random_between(&random, 1, 30);
        bool buffered = tw_random_below(&random, 2) == 0;
        session run;
        start(&run,
              "{metadata: {min: 2, max: %s}, " ENTITIES ","
              "regions: {type: bsp, number: 2, parameters: {min: 1}}, explorers: ["
              "{rules: ['-> self(solid:%d|empty:3)']}, {region: all, %s entities: empty,"
              "directions: %s, replace: %s}, rules: ['self(solid) -> self(empty)']}]}",
              joiner == 4 ? "16" : "80x24", solid, joiners[joiner], diagonal ? "all" : "plus",
              buffered ? "buffer" : "same");
        generate(&run, trial);
        for (int i = 0; i < 2; i++) {
            assert_in_range(areas_of(run.level, 1, tw_level_region(run.level, i), diagonal), 0, 1);
        }
        finish(&run);
    }
}

static void test_one_area_remains_of_a_huge_cave(void **state) {
    (void)state;
    session run;
    start(
        &run,
        "{metadata: {min: 2000}, " ENTITIES ", explorers: [{rules: ['-> self(solid|empty)']},"
        "{parameters: {replace: buffer, repeats: 3}, rules: ['all(solid) >= 5 -> self(solid)', '-> "
        "self(empty)']},"
        "{type: connect, parameters: {entities: empty}, rules: ['self(solid) -> self(empty)']}]}");
    generate(&run, 1);
    assert_int_equal(areas_of(run.level, 1, whole(run.level), false), 1);
    assert_in_range(count_of(run.level, 1), 1900000, 2300000);
    finish(&run);
}

static void test_unusual_directions(void **state) {
    (void)state;
    assert_turns_into(false, "",
                      "{type: connect, parameters: {entities: empty, directions: right}, rules: "
                      "['self(solid) -> self(water)']}",
                      ".##.#/#.###/#.#.#", ".~~.#/#.###/#.~.#");
    assert_turns_into(false, "neighborhoods: {hop: '10201'}",
                      "{type: connect, parameters: {entities: empty, neighborhood: hop}, rules: "
                      "['-> self(water)']}",
                      ".#####.", ".#~#~#.");
    assert_turns_into(true, "",
                      "{type: connector, region: {borderType: wrap}, parameters: {entities: "
                      "empty}, rules: ['-> self(water)']}",
                      ".####.#", ".####.~");
}

static void test_forgetting_entities_is_warned_of(void **state) {
    (void)state;
    for (int filled = 0; filled <= 1; filled++) {
        session run;
        start(&run,
              "{metadata: {min: 9}, " ENTITIES
              ", explorers: [{rules: ['-> self(solid|%s)']}, {type: connect, rules: []}]}",
              filled ? "empty" : "unknown");
        generate(&run, 1);
        generate(&run, 2);
        assert_int_equal(run.warning_count, filled);
        finish(&run);
    }
}

static void test_obstacles(void **state) {
    (void)state;
    for (size_t i = 1; i < TW_COUNT(joiners); i++) {
        tw_buffer explorer = {0};
        tw_buffer_printf(&explorer, "{%s entities: empty}, rules: ['self(solid) -> self(empty)']}",
                         joiners[i]);
        assert_turns_into(true, "", explorer.data, ".~./#~#/###", ".~./.~./...");
        assert_turns_into(true, "", explorer.data, ".#~#./##~##/##~#.", ".#~#./##~#./##~#.");
        tw_buffer_release(&explorer);
    }
    // Whether this rule fires depends on the steps before, so it cannot be judged in advance.
    assert_turns_into(true, "",
                      "{type: connector, parameters: {entities: empty}, rules: ['self(solid), "
                      "plus(empty) -> self(empty)']}",
                      ".####.", "......");
    assert_turns_into(true, "",
                      "{type: connector, parameters: {entities: empty}, rules: ['self(water) + "
                      "plus(empty) / 9 < 1 -> self(empty)']}",
                      ".~./###", ".~./...");
}

static void test_hub_and_full(void **state) {
    (void)state;
    const char *corners = ".###./#~~~#/#~~~#/.###.";
    assert_turns_into(true, "",
                      "{type: connector, parameters: {type: full, entities: empty}, rules: "
                      "['self(solid) -> self(unknown)']}",
                      corners, ".___./_~~~_/_~~~_/.___.");
    // The two at the top are nearest to each other, yet each is joined to the middle one.
    assert_turns_into(true, "",
                      "{type: connector, parameters: {type: hub, entities: empty}, rules: "
                      "['self(solid) -> self(unknown)']}",
                      ".###./#~~~#/#~~~#/#~~~#/...../~~#~~/~~#~~/~~#~~/~~.~~",
                      ".###./_~~~_/_~~~_/_~~~_/...../~~_~~/~~_~~/~~_~~/~~.~~");
}

enum { SIDE = 7, TILES = SIDE * SIDE, MOST_AREAS = 6, NO_WAY = 1000 };

// The fewest solid tiles on a way from each tile to each other, by Floyd and Warshall.
static void measure_gaps(const char *tiles, int gaps[TILES][TILES]) {
    for (int from = 0; from < TILES; from++) {
        for (int to = 0; to < TILES; to++) {
            int apart = from > to ? from - to : to - from;
            bool touch = apart == SIDE || (apart == 1 && from / SIDE == to / SIDE);
            gaps[from][to] =
                from == to ? 0 : (touch && tiles[to] != '~' ? tiles[to] == '#' : NO_WAY);
        }
    }
    for (int via = 0; via < TILES; via++) {
        for (int from = 0; from < TILES; from++) {
            for (int to = 0; to < TILES; to++) {
                int gap = gaps[from][via] + gaps[via][to];
                gaps[from][to] = gap < gaps[from][to] ? gap : gaps[from][to];
            }
        }
    }
}

// Tries every order of adding the areas, each by its shortest way to one that is already there.
static int least_total(int gaps[TILES][TILES], const int *areas, int count, unsigned added) {
    int least = added + 1 == 1U << count ? 0 : NO_WAY;
    for (int next = 0; next < count; next++) {
        if (added >> next & 1) {
            continue;
        }
        int rest = least_total(gaps, areas, count, added | 1U << next);
        for (int known = 0; known < count; known++) {
            int total = rest + gaps[areas[known]][areas[next]];
            least = (added >> known & 1) && total < least ? total : least;
        }
    }
    return least;
}

static int brute_force_total(const char *tiles) {
    int gaps[TILES][TILES];
    int areas[TILES];
    int count = 0;
    measure_gaps(tiles, gaps);
    for (int tile = 0; tile < TILES; tile++) {
        bool known = tiles[tile] != '.';
        for (int i = 0; i < count; i++) {
            known |= gaps[areas[i]][tile] == 0;
        }
        if (!known) {
            areas[count++] = tile;
        }
    }
    return count >= 2 && count <= MOST_AREAS ? least_total(gaps, areas, count, 1) : NO_WAY;
}

// Paths may share tiles, so a tree of the least total length can carve fewer than that.
static void test_short_against_brute_force(void **state) {
    (void)state;
    tw_random random = tw_random_start(2, 0);
    int compared = 0;
    int equal = 0;
    while (compared < 200) {
        char tiles[TILES];
        char map[TILES + SIDE] = {0};
        memset(map, '/', sizeof map - 1);
        for (int tile = 0; tile < TILES; tile++) {
            tiles[tile] = map[tile + tile / SIDE] = ".~########"[tw_random_below(&random, 10)];
        }
        int least = brute_force_total(tiles);
        if (least >= NO_WAY) {
            continue;
        }
        tw_buffer script = script_on_map(true, "", map);
        session run;
        start(&run,
              "%s{type: connector, parameters: {entities: empty}, rules: ['self(solid) -> "
              "self(empty)']}]}",
              script.data);
        int carved = count_of(generate(&run, 1), 1);
        for (int tile = 0; tile < TILES; tile++) {
            carved -= tiles[tile] == '.';
        }
        assert_int_equal(areas_of(run.level, 1, whole(run.level), false), 1);
        assert_in_range(carved, (least + 1) / 2, least);
        compared++;
        equal += carved == least;
        finish(&run);
        tw_buffer_release(&script);
    }
    assert_true(equal > compared / 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_one_area_remains),
        cmocka_unit_test(test_one_area_remains_of_a_huge_cave),
        cmocka_unit_test(test_unusual_directions),
        cmocka_unit_test(test_obstacles),
        cmocka_unit_test(test_forgetting_entities_is_warned_of),
        cmocka_unit_test(test_hub_and_full),
        cmocka_unit_test(test_short_against_brute_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
