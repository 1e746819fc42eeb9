// The findings of Khalifa and Togelius (2017), over 1000 levels of each of their generators.
#include "examples/examples.h"

#include <math.h>
#include <tilewright/lab/analysis.h>

#define LEVELS 1000 // an analysis's default

enum { UNIFORM, NONUNIFORM, DIGGER, CAVE, MINE, GENERATORS };

typedef struct findings {
    tw_distribution open, isolated, entropy;
} findings;

static int analyze_all(void **state) {
    static const char *const paths[GENERATORS] = {
        "examples/paper/uniform.json", "examples/paper/nonuniform.json",
        "examples/paper/digger.json", "examples/paper/cave.json", "examples/paper/mine.json"};
    static findings found[GENERATORS];
    for (int generator = 0; generator < GENERATORS; generator++) {
        tw_program *program = compile_example(paths[generator]);
        tw_analysis *analysis = NULL;
        tw_error error;
        assert_ok(tw_analysis_create(program, NULL, &analysis, &error), &error);
        assert_int_equal(tw_analysis_level_count(analysis), LEVELS);
        found[generator] = (findings){tw_analysis_metric(analysis, TW_METRIC_OPEN_SHARE),
                                      tw_analysis_metric(analysis, TW_METRIC_ISOLATED_ELEMENTS),
                                      tw_analysis_metric(analysis, TW_METRIC_ENTROPY)};
        tw_analysis_destroy(analysis);
        tw_program_destroy(program);
    }
    *state = found;
    return 0;
}

// The means are more than five standard errors apart, so other seeds would agree.
static bool is_clearly_above(tw_distribution high, tw_distribution low) {
    return high.mean - low.mean > 5 * sqrt((high.sd * high.sd + low.sd * low.sd) / LEVELS);
}

static void cave_has_the_most_isolated_elements_and_a_high_tight_entropy(void **state) {
    const findings *found = *state;
    assert_true(found[CAVE].entropy.mean > 0.8);
    for (int other = 0; other < GENERATORS; other++) {
        if (other != CAVE) {
            assert_true(is_clearly_above(found[CAVE].isolated, found[other].isolated));
            assert_true(is_clearly_above(found[CAVE].entropy, found[other].entropy));
            assert_true(found[CAVE].entropy.sd < found[other].entropy.sd);
        }
    }
}

static void digger_has_more_isolated_elements_and_entropy_than_rooms(void **state) {
    const findings *found = *state;
    for (int rooms = UNIFORM; rooms <= NONUNIFORM; rooms++) {
        assert_true(is_clearly_above(found[DIGGER].isolated, found[rooms].isolated));
        assert_true(is_clearly_above(found[DIGGER].entropy, found[rooms].entropy));
    }
}

static void mine_has_little_open_space_and_low_entropy(void **state) {
    const findings *found = *state;
    for (int other = 0; other < GENERATORS; other++) {
        if (other != MINE) {
            assert_true(is_clearly_above(found[other].open, found[MINE].open));
            assert_true(is_clearly_above(found[other].entropy, found[MINE].entropy));
        }
    }
}

// Open tiles and enemies: [0] elsewhere, [1] in hallways.
typedef struct placements {
    int tiles[2], enemies[2];
    int players, corner_treasure, hallway_treasure;
} placements;

static void check_placements(const tw_level *level, void *user) {
    placements *seen = user;
    int solid = entity(level, "solid");
    int player = entity(level, "player");
    int enemy = entity(level, "enemy");
    int treasure = entity(level, "treasure");
    int empty = entity(level, "empty");
    int players_before = seen->players;
    for (int y = 0; y < tw_level_height(level); y++) {
        for (int x = 0; x < tw_level_width(level); x++) {
            int tile = tw_level_tile(level, x, y);
            int sides = (tw_level_tile(level, x - 1, y) == solid) +
                        (tw_level_tile(level, x + 1, y) == solid);
            int ends = (tw_level_tile(level, x, y - 1) == solid) +
                       (tw_level_tile(level, x, y + 1) == solid);
            bool in_hallway = sides == 2 || ends == 2;
            bool in_corner = sides == 1 && ends == 1;
            seen->tiles[in_hallway] += tile != solid;
            seen->enemies[in_hallway] += tile == enemy;
            seen->players += tile == player;
            seen->corner_treasure += tile == treasure && in_corner;
            seen->hallway_treasure += tile == treasure && in_hallway;
            assert_true(tile != treasure || in_corner || in_hallway);
            for (int around = 0; tile == player && around < 9; around++) {
                assert_int_equal(tw_level_tile(level, x + around % 3 - 1, y + around / 3 - 1),
                                 around == 4 ? player : empty);
            }
        }
    }
    assert_int_equal(seen->players, players_before + 1);
}

static void figure_3_places_the_player_enemies_and_treasure(void **state) {
    (void)state;
    placements seen = {0};
    check_levels("examples/paper/figure3.json", 100, check_placements, &seen);
    assert_true(seen.corner_treasure > 50 && seen.hallway_treasure > 50);
    assert_true(seen.enemies[0] > 50);
    assert_true((double)seen.enemies[1] / seen.tiles[1] > 5.0 * seen.enemies[0] / seen.tiles[0]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cave_has_the_most_isolated_elements_and_a_high_tight_entropy),
        cmocka_unit_test(digger_has_more_isolated_elements_and_entropy_than_rooms),
        cmocka_unit_test(mine_has_little_open_space_and_low_entropy),
        cmocka_unit_test(figure_3_places_the_player_enemies_and_treasure),
    };
    return cmocka_run_group_tests(tests, analyze_all, NULL);
}
