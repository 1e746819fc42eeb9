#include "courses.h"

#include "base/random.h"

#include <string.h>

enum { HEIGHT = 14, GROUND_ROW = HEIGHT - 1, RUN_UP = 15 };

static tw_platformer_course *course_of(tw_level *level) {
    tw_error error;
    tw_platformer_course *course = NULL;
    assert_ok(tw_platformer_course_create(level, &course, &error), &error);
    tw_level_destroy(level);
    return course;
}

tw_platformer_course *course_from_text(const char *text) {
    tw_error error;
    tw_level *level = NULL;
    assert_ok(tw_platformer_level_read(text, strlen(text), NULL, &level, &error), &error);
    return course_of(level);
}

static void fill(tw_level *level, tw_rect area, tw_platformer_tile tile) {
    for (int y = area.y; y < area.y + area.height; y++) {
        for (int x = area.x; x < area.x + area.width; x++) {
            tw_level_set_tile(level, x, y, (int)tile);
        }
    }
}

static tw_level *flat_level(int width) {
    tw_error error;
    tw_level *level = NULL;
    assert_ok(tw_platformer_level_create(width, HEIGHT, NULL, &level, &error), &error);
    fill(level, (tw_rect){0, GROUND_ROW, width, 1}, TW_PLATFORMER_GROUND);
    return level;
}

tw_platformer_course *course_with_gap(int gap) {
    tw_level *level = flat_level(40);
    fill(level, (tw_rect){RUN_UP, GROUND_ROW, gap, 1}, TW_PLATFORMER_AIR);
    return course_of(level);
}

tw_platformer_course *random_course(uint64_t seed, int width) {
    tw_level *level = flat_level(width);
    tw_random random = tw_random_start(seed, 0);
    for (int x = 5; x < width - 5; x += tw_random_between(&random, 4, 9)) {
        int size = tw_random_between(&random, 1, 4);
        const tw_rect areas[] = {{x, GROUND_ROW, size, 1},     {x, GROUND_ROW - size, 2, size},
                                 {x, GROUND_ROW - 4, size, 1}, {x, GROUND_ROW - 4, size, 1},
                                 {x, GROUND_ROW - 1, size, 1}, {x, GROUND_ROW - 1, 1, 1}};
        const tw_platformer_tile tiles[] = {TW_PLATFORMER_AIR,   TW_PLATFORMER_GROUND,
                                            TW_PLATFORMER_BRICK, TW_PLATFORMER_POWER_BLOCK,
                                            TW_PLATFORMER_ENEMY, TW_PLATFORMER_CANNON};
        uint32_t kind = tw_random_below(&random, TW_COUNT(areas));
        fill(level, areas[kind], tiles[kind]);
    }
    return course_of(level);
}

tw_platformer_state *new_game(const tw_platformer_course *course) {
    tw_error error;
    tw_platformer_state *state = NULL;
    assert_ok(tw_platformer_state_create(course, &state, &error), &error);
    return state;
}

tw_platformer_view play(const tw_platformer_course *course, const uint8_t *actions, size_t count) {
    tw_platformer_state *state = new_game(course);
    for (size_t frame = 0; frame < count; frame++) {
        tw_platformer_state_step(state, actions[frame]);
    }
    tw_platformer_view view = tw_platformer_state_view(state);
    tw_platformer_state_destroy(state);
    return view;
}
