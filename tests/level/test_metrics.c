// Small maps whose figures are worked out in the comments.
#include "support/support.h"

#include "base/error.h"
#include <math.h>
#include <tilewright/metrics.h>

#define GLYPHS "#.ab"

static tw_entity_set select_entities(const tw_level *level, const char *names) {
    tw_error error;
    tw_entity_set set;
    assert_ok(tw_level_select(level, names, &set, &error), &error);
    return set;
}

static double measure(const char *rows, tw_metric metric) {
    tw_error error;
    tw_level *level = level_from_rows(rows, GLYPHS);
    tw_entity_set open = select_entities(level, ".");
    tw_meter *meter = NULL;
    double value = NAN;
    assert_ok(tw_meter_create(NULL, &meter, &error), &error);
    assert_ok(tw_meter_load(meter, level, &open, &error), &error);
    tw_level_destroy(level);
    assert_ok(tw_meter_measure(meter, metric, &value, &error), &error);
    tw_meter_destroy(meter);
    return value;
}

static void assert_near(double actual, double expected) {
    if (!(fabs(actual - expected) < 1e-14)) {
        fail_msg("%.17g is not %.17g", actual, expected);
    }
}

static void a_loop_a_corridor_and_a_cell(void **state) {
    (void)state;
    const char *rows = "...#...\n"
                       ".#.###.\n"
                       "...#.#.\n"
                       "####a#.\n";
    assert_near(measure(rows, TW_METRIC_OPEN_SHARE), (8 + 6 + 1) / 28.0);
    assert_near(measure(rows, TW_METRIC_OPEN_AREAS), 3);
    assert_near(measure(rows, TW_METRIC_LARGEST_AREA), 8);
    // The loop's pillar and the walls; 'a' is not open, so it is part of them.
    assert_near(measure(rows, TW_METRIC_ISOLATED_ELEMENTS), 3 + 2);
    // The corridor is 5 steps long. The loop has more tiles, but is 4 across.
    assert_near(measure(rows, TW_METRIC_LONGEST_PATH), 5);
    // The corridor's ends. The lone cell has no open neighbour at all.
    assert_near(measure(rows, TW_METRIC_DEAD_ENDS), 2);
}

static void corners_do_not_connect(void **state) {
    (void)state;
    const char *rows = ".#.\n#.#\n.#.\n";
    assert_near(measure(rows, TW_METRIC_OPEN_AREAS), 5);
    assert_near(measure(rows, TW_METRIC_ISOLATED_ELEMENTS), 9);
    assert_near(measure(rows, TW_METRIC_LONGEST_PATH), 0);
}

static void rows_do_not_wrap(void **state) {
    (void)state;
    assert_near(measure("##.\n.##\n", TW_METRIC_OPEN_AREAS), 2);
    assert_near(measure("##.\n.##\n", TW_METRIC_LONGEST_PATH), 0);
    assert_near(measure("##.\n.##\n", TW_METRIC_DEAD_ENDS), 0);
}

static void maps_of_one_kind(void **state) {
    (void)state;
    const double closed[TW_METRIC_COUNT] = {0, 0, 0, 1, 0, 0, 0};
    const double open[TW_METRIC_COUNT] = {1, 1, 6, 1, 0, 3, 0};
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        assert_near(measure("#?\n?#\n", (tw_metric)metric), closed[metric]);
        assert_near(measure("...\n...\n", (tw_metric)metric), open[metric]);
    }
}

static void entropy_is_the_mean_over_cells_in_bits(void **state) {
    (void)state;
    // Cells of 2x1. Those of the first row and two more are half open, so 7 of 25 give 1 bit.
    assert_near(measure(".#.#.#.#.#\n"
                        "..........\n"
                        "##########\n"
                        "..##..##..\n"
                        "#..#######\n",
                        TW_METRIC_ENTROPY),
                7 / 25.0);
    // One row of five cells of 4: a quarter, three quarters, a half, none and all.
    double quarter = 2 - 0.75 * log2(3);
    assert_near(measure(".###...#..######....\n", TW_METRIC_ENTROPY), (2 * quarter + 1) / 5);
    // Seven columns are cut at 1, 2, 4 and 5, so only the third and fifth cells can be mixed.
    assert_near(measure(".#.#..#\n", TW_METRIC_ENTROPY), 2 / 5.0);
    // Half open overall, but no cell is mixed.
    assert_near(measure(".#\n#.\n", TW_METRIC_ENTROPY), 0);
}

static int path(const char *rows, const char *from, const char *to) {
    tw_error error;
    tw_level *level = level_from_rows(rows, GLYPHS);
    tw_entity_set sets[] = {select_entities(level, from), select_entities(level, to),
                            select_entities(level, ".")};
    tw_meter *meter = NULL;
    int steps = -2;
    assert_ok(tw_meter_create(NULL, &meter, &error), &error);
    assert_ok(tw_meter_path(meter, level, &sets[0], &sets[1], &sets[2], &steps, &error), &error);
    tw_meter_destroy(meter);
    tw_level_destroy(level);
    return steps;
}

static void paths_join_the_nearest_ends(void **state) {
    (void)state;
    assert_int_equal(path("a#b\n.#.\n...\n", "a", "b"), 6);
    assert_int_equal(path("a....b..a\n", "a", "b"), 3);
    assert_int_equal(path("ab\n", "a", "b"), 1);
    assert_int_equal(path("a.\n", "a", "a|b"), 0);
    assert_int_equal(path("a#\n#b\n", "a", "b"), -1);
    assert_int_equal(path("..b\n", "a", "b"), -1);
}

static void difference_and_counts(void **state) {
    (void)state;
    tw_level *wide = level_from_rows("..#\n.a?\n", GLYPHS);
    tw_level *tall = level_from_rows("..\n.b\n##\n", GLYPHS);
    assert_near(tw_level_difference(wide, wide), 0);
    // They cover 8 places, and agree on 3 of the 4 that they share.
    assert_near(tw_level_difference(wide, tall), 5 / 8.0);
    tw_level *odd = level_from_rows("?.a.a\n", GLYPHS);
    int counts[256];
    tw_level_count_tiles(odd, counts);
    const int expected[256] = {[1] = 2, [2] = 2, [TW_TILE_UNKNOWN] = 1};
    assert_memory_equal(counts, expected, sizeof counts);
    tw_level_destroy(odd);
    tw_level_destroy(wide);
    tw_level_destroy(tall);
}

static void entities_are_chosen_by_name(void **state) {
    (void)state;
    const char *closed[] = {"solid", "Wall", "deep_water", "pineTrees", "LAVA2"};
    const char *open[] = {"empty", "street", "wallet", "s", "ice floor", "\xC3\xA9t\xC3\xA9"};
    tw_error error;
    tw_level *level = NULL;
    assert_ok(tw_level_create(1, 1, NULL, &level, &error), &error);
    for (size_t index = 0; index < TW_COUNT(closed) + TW_COUNT(open); index++) {
        const char *name =
            index < TW_COUNT(closed) ? closed[index] : open[index - TW_COUNT(closed)];
        assert_ok(tw_level_add_entity(level, name, 0, TW_COLOR_DEFAULT, &error), &error);
    }
    assert_int_equal(tw_level_open_entities(level).bits[0], 0x7E0);
    assert_int_equal(tw_level_open_entities(level).bits[3], 0);
    tw_entity_set set = select_entities(level, " Wall | ice floor ,unknown,");
    assert_int_equal(set.bits[0], 0x202);
    assert_true(tw_entity_set_has(&set, -1));
    assert_int_equal(tw_level_select(level, "solid,emtpy", &set, &error), TW_ERROR_INPUT);
    assert_contains(error.message, "no entity 'emtpy'; did you mean 'empty'?");
    tw_level_destroy(level);
}

static void misuse_is_an_error(void **state) {
    (void)state;
    tw_error error;
    tw_meter *meter = NULL;
    double value = 0;
    assert_ok(tw_meter_create(NULL, &meter, &error), &error);
    assert_int_equal(tw_meter_measure(meter, TW_METRIC_ENTROPY, &value, &error), TW_ERROR_ARGUMENT);
    assert_contains(error.message, "tw_meter_load");
    assert_int_equal(tw_meter_measure(meter, TW_METRIC_COUNT, &value, &error), TW_ERROR_ARGUMENT);
    assert_contains(error.message, "no metric");
    tw_meter_destroy(meter);
}

static tw_status measure_twice(const tw_allocator *allocator, void *level) {
    tw_meter_options options = tw_meter_options_default();
    options.allocator = *allocator;
    tw_meter *meter = NULL;
    tw_status status = tw_meter_create(&options, &meter, NULL);
    for (int step = 0; status == TW_OK && step < 2 * TW_METRIC_COUNT; step++) {
        double value = 0;
        status = tw_meter_load(meter, level, NULL, NULL);
        if (status == TW_OK) {
            status = tw_meter_measure(meter, (tw_metric)(step % TW_METRIC_COUNT), &value, NULL);
        }
    }
    tw_meter_destroy(meter);
    return status;
}

static void memory_is_reused_and_may_run_out(void **state) {
    (void)state;
    tw_level *level = level_from_rows("....\n.##.\n", GLYPHS);
    assert_survives_failed_allocations(measure_twice, level);
    counting_allocator counts = {0};
    tw_allocator hooks = counting_hooks(&counts);
    assert_int_equal(measure_twice(&hooks, level), TW_OK);
    assert_int_equal(counts.allocations, 5); // the meter, two masks, the runs and the searches
    tw_level_destroy(level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_loop_a_corridor_and_a_cell),
        cmocka_unit_test(corners_do_not_connect),
        cmocka_unit_test(rows_do_not_wrap),
        cmocka_unit_test(maps_of_one_kind),
        cmocka_unit_test(entropy_is_the_mean_over_cells_in_bits),
        cmocka_unit_test(paths_join_the_nearest_ends),
        cmocka_unit_test(difference_and_counts),
        cmocka_unit_test(entities_are_chosen_by_name),
        cmocka_unit_test(misuse_is_an_error),
        cmocka_unit_test(memory_is_reused_and_may_run_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
