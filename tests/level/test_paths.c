// Areas and longest paths against a plain search from every tile, and what the longest path costs.
#include "support/support.h"

#include "base/random.h"
#include "level/areas.h"
#include "level/paths.h"
#include <string.h>

#define MAX_SIDE 18

static const tw_entity_set open_set = {{2}};

typedef struct figures {
    int areas[2], largest_open, longest;
} figures;

static tw_level *closed_level(int width, int height) {
    tw_level *level = NULL;
    assert_int_equal(tw_level_create(width, height, NULL, &level, NULL), TW_OK);
    assert_int_equal(tw_level_add_entity(level, "solid", 0, 0, NULL), TW_OK);
    assert_int_equal(tw_level_add_entity(level, "empty", 0, 0, NULL), TW_OK);
    return level;
}

static void fill(tw_level *level, tw_rect rect, int entity) {
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        for (int x = rect.x; x < rect.x + rect.width; x++) {
            tw_level_set_tile(level, x, y, entity);
        }
    }
}

static void search_from(const tw_level *level, int start, figures *found) {
    static const int steps[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    int width = tw_level_width(level);
    const uint8_t *tiles = tw_level_tiles(level);
    int open = tiles[start] == 1;
    int distances[MAX_SIDE * MAX_SIDE];
    int queue[MAX_SIDE * MAX_SIDE];
    memset(distances, -1, sizeof distances);
    distances[start] = 0;
    queue[0] = start;
    int size = 1;
    bool is_first = true;
    for (int head = 0; head < size; head++) {
        is_first &= queue[head] >= start;
        for (int step = 0; step < 4; step++) {
            int x = queue[head] % width + steps[step][0];
            int y = queue[head] / width + steps[step][1];
            if (x >= 0 && y >= 0 && x < width && y < tw_level_height(level) &&
                (tiles[y * width + x] == 1) == open && distances[y * width + x] < 0) {
                distances[y * width + x] = distances[queue[head]] + 1;
                queue[size++] = y * width + x;
            }
        }
    }
    found->areas[open] += is_first;
    if (open && size > found->largest_open) {
        found->largest_open = size;
    }
    if (open && distances[queue[size - 1]] > found->longest) {
        found->longest = distances[queue[size - 1]];
    }
}

static void scatter(tw_level *level, tw_random *random, uint32_t percent) {
    for (int y = 0; y < tw_level_height(level); y++) {
        for (int x = 0; x < tw_level_width(level); x++) {
            tw_level_set_tile(level, x, y, tw_random_below(random, 100) < percent);
        }
    }
}

// Noise, or crossing corridors, whose loops are what mislead a search from the farthest tile.
static tw_level *random_level(tw_random *random) {
    int width = tw_random_between(random, 1, MAX_SIDE);
    int height = tw_random_between(random, 1, MAX_SIDE);
    tw_level *level = closed_level(width, height);
    if (tw_random_below(random, 2)) {
        scatter(level, random, 40 + tw_random_below(random, 55));
        return level;
    }
    for (int corridor = tw_random_between(random, 4, 24); corridor > 0; corridor--) {
        int x = tw_random_between(random, -4, width);
        int y = tw_random_between(random, -4, height);
        int length = tw_random_between(random, 4, MAX_SIDE);
        fill(level, corridor % 2 ? (tw_rect){x, y, length, 1} : (tw_rect){x, y, 1, length}, 1);
    }
    return level;
}

static void random_maps_agree_with_brute_force(void **state) {
    (void)state;
    tw_random random = tw_random_start(1, 0);
    tw_mask mask = {0};
    tw_areas areas = {0};
    tw_paths paths = tw_paths_start((tw_allocator){0});
    for (int round = 0; round < 3000; round++) {
        tw_level *level = random_level(&random);
        figures expected = {0};
        for (int tile = 0; tile < tw_level_width(level) * tw_level_height(level); tile++) {
            search_from(level, tile, &expected);
        }
        int longest = -1;
        assert_int_equal(tw_mask_fill(&mask, level, &open_set, NULL), TW_OK);
        assert_int_equal(tw_areas_count(&areas, &mask, NULL), TW_OK);
        assert_int_equal(tw_paths_longest(&paths, &mask, &longest, NULL), TW_OK);
        assert_int_equal(areas.closed, expected.areas[0]);
        assert_int_equal(areas.open, expected.areas[1]);
        assert_int_equal(areas.largest_open, expected.largest_open);
        assert_int_equal(longest, expected.longest);
        tw_level_destroy(level);
    }
    tw_mask_release(&mask);
    tw_areas_release(&areas);
    tw_paths_release(&paths);
}

// Destroys the level, and returns the longest path, which must take at most so many searches.
static int longest_within(tw_level *level, uint64_t searches) {
    tw_mask mask = {0};
    tw_paths paths = tw_paths_start((tw_allocator){0});
    int longest = -1;
    int counts[256];
    tw_level_count_tiles(level, counts);
    assert_int_equal(tw_mask_fill(&mask, level, &open_set, NULL), TW_OK);
    assert_int_equal(tw_paths_longest(&paths, &mask, &longest, NULL), TW_OK);
    assert_in_range(paths.visits, counts[1], searches * (uint64_t)counts[1]);
    tw_mask_release(&mask);
    tw_paths_release(&paths);
    tw_level_destroy(level);
    return longest;
}

static void large_maps_take_few_searches(void **state) {
    (void)state;
    const int side = 300;
    for (int thickness = 1; thickness <= side / 2; thickness = thickness * 3 + 2) {
        tw_level *ring = closed_level(side, side);
        fill(ring, (tw_rect){0, 0, side, side}, 1);
        fill(ring, (tw_rect){thickness, thickness, side - 2 * thickness, side - 2 * thickness}, 0);
        assert_int_equal(longest_within(ring, 4), 2 * (side - 1));
    }
    tw_random random = tw_random_start(2, 0);
    for (uint32_t percent = 55; percent < 100; percent += 5) {
        tw_level *noise = closed_level(side, side);
        scatter(noise, &random, percent);
        assert_true(longest_within(noise, 20) > side / 2);
    }
}

static bool always(void *user) {
    (void)user;
    return true;
}

static void a_search_can_be_cancelled(void **state) {
    (void)state;
    tw_level *level = level_from_rows("....\n....\n", "#.");
    tw_meter_options options = tw_meter_options_default();
    options.should_cancel = always;
    tw_meter *meter = NULL;
    double value = 0;
    assert_int_equal(tw_meter_create(&options, &meter, NULL), TW_OK);
    assert_int_equal(tw_meter_load(meter, level, &open_set, NULL), TW_OK);
    assert_int_equal(tw_meter_measure(meter, TW_METRIC_LONGEST_PATH, &value, NULL),
                     TW_ERROR_CANCELLED);
    tw_meter_destroy(meter);
    tw_level_destroy(level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_maps_agree_with_brute_force),
        cmocka_unit_test(large_maps_take_few_searches),
        cmocka_unit_test(a_search_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
