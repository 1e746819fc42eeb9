// Holds the key-and-exit dungeon to its promises, with a search that shares no code with the
// library.
#include "examples/examples.h"

#include <string.h>

// A sanitized build is several times slower, and looks for faults that a tenth of the levels show.
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define LEVELS 1000
#endif
#endif
#ifndef LEVELS
#define LEVELS 10000
#endif

#define WIDTH 56
#define HEIGHT 35
#define TILES (WIDTH * HEIGHT)

static int find_only(const tw_level *level, const char *name) {
    const uint8_t *tiles = tw_level_tiles(level);
    const uint8_t *found = memchr(tiles, entity(level, name), TILES);
    assert_non_null(found);
    int place = (int)(found - tiles);
    assert_null(memchr(found + 1, *found, (size_t)(TILES - place - 1)));
    return place;
}

// Sets each tile's distance from `start`, or -1, and returns how many walkable tiles are missed.
static int walk(const tw_level *level, int start, bool has_key, int distances[TILES]) {
    bool blocks[256] = {[TW_TILE_UNKNOWN] = true};
    blocks[entity(level, "solid")] = true;
    blocks[entity(level, "rock")] = true;
    blocks[entity(level, "wall")] = true;
    blocks[entity(level, "water")] = true;
    blocks[entity(level, "door")] = !has_key;
    const uint8_t *tiles = tw_level_tiles(level);
    int walkable = 0;
    for (int place = 0; place < TILES; place++) {
        distances[place] = -1;
        walkable += !blocks[tiles[place]];
    }
    int queue[TILES];
    int size = 1;
    queue[0] = start;
    distances[start] = 0;
    for (int head = 0; head < size; head++) {
        int place = queue[head];
        const int around[] = {place % WIDTH > 0 ? place - 1 : -1,
                              place % WIDTH < WIDTH - 1 ? place + 1 : -1, place - WIDTH,
                              place + WIDTH};
        for (int side = 0; side < 4; side++) {
            int next = around[side];
            if (next >= 0 && next < TILES && !blocks[tiles[next]] && distances[next] < 0) {
                distances[next] = distances[place] + 1;
                queue[size++] = next;
            }
        }
    }
    return walkable - size;
}

static void check_dungeon(const tw_level *level, void *checked) {
    assert_int_equal(tw_level_width(level), WIDTH);
    assert_int_equal(tw_level_height(level), HEIGHT);
    int player = find_only(level, "player");
    int key = find_only(level, "key");
    int way_out = find_only(level, "exit");
    find_only(level, "door");

    int distances[TILES];
    walk(level, player, false, distances);
    assert_true(distances[key] >= 30);
    assert_int_equal(distances[way_out], -1);
    assert_int_equal(walk(level, key, true, distances), 0);
    assert_true(distances[way_out] >= 50);
    ++*(int *)checked;
}

static void every_level_needs_the_key_and_can_be_finished(void **state) {
    (void)state;
    int checked = 0;
    check_levels("examples/key-and-exit.json", LEVELS, check_dungeon, &checked);
    assert_int_equal(checked, LEVELS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_level_needs_the_key_and_can_be_finished),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
