// Every example runs without a warning and fills its map, and each keeps what its comment promises.
#include "examples/examples.h"

#include <glob.h>
#include <string.h>
#include <tilewright/metrics.h>

static int count_of(const tw_level *level, int entity) {
    int counts[256];
    tw_level_count_tiles(level, counts);
    return counts[entity];
}

static double measure(const tw_level *level, tw_metric metric) {
    tw_meter *meter = NULL;
    double value = 0;
    assert_int_equal(tw_meter_create(NULL, &meter, NULL), TW_OK);
    assert_int_equal(tw_meter_load(meter, level, NULL, NULL), TW_OK);
    assert_int_equal(tw_meter_measure(meter, metric, &value, NULL), TW_OK);
    tw_meter_destroy(meter);
    return value;
}

static void check_filled(const tw_level *level, void *user) {
    (void)user;
    assert_int_equal(count_of(level, TW_TILE_UNKNOWN), 0);
    assert_true(measure(level, TW_METRIC_ENTROPY) > 0.1);
}

static void every_example_fills_its_map(void **state) {
    (void)state;
    glob_t found;
    assert_int_equal(glob(TW_SOURCE_DIR "/examples/*.json", 0, NULL, &found), 0);
    assert_true(found.gl_pathc >= 8);
    for (size_t index = 0; index < found.gl_pathc; index++) {
        check_levels(found.gl_pathv[index] + strlen(TW_SOURCE_DIR "/"), 5, check_filled, NULL);
    }
    globfree(&found);
}

static void check_playable(const tw_level *level, void *user) {
    (void)user;
    assert_int_equal(measure(level, TW_METRIC_OPEN_AREAS), 1);
    assert_int_equal(count_of(level, entity(level, "player")), 1);
    assert_int_equal(count_of(level, entity(level, "exit")), 1);
}

static void the_dungeon_is_playable(void **state) {
    (void)state;
    check_levels("examples/dungeon.json", 50, check_playable, NULL);
}

// A tree on the cells has one passage fewer than it has cells.
static void check_maze(const tw_level *level, void *user) {
    check_playable(level, user);
    int cells = (tw_level_width(level) / 2) * (tw_level_height(level) / 2);
    assert_int_equal(measure(level, TW_METRIC_LARGEST_AREA), 2 * cells - 1);
}

static void the_maze_is_perfect(void **state) {
    (void)state;
    check_levels("examples/maze.json", 30, check_maze, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_fills_its_map),
        cmocka_unit_test(the_dungeon_is_playable),
        cmocka_unit_test(the_maze_is_perfect),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
