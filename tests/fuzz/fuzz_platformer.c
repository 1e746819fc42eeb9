// Reads a level, and plays, solves and measures what reads. The same bytes are tried as actions.
// Seeds: examples/platformer/*.txt
#include "platformer/actions.h"
#include <tilewright/platformer.h>

#include <stdlib.h>

enum { MAX_FUZZED_TILES = 4000, NODES = 2000 };

static tw_platformer_result play(const tw_platformer_course *course, const uint8_t *actions,
                                 size_t count) {
    tw_platformer_state *game = NULL;
    if (tw_platformer_state_create(course, &game, NULL) != TW_OK) {
        abort();
    }
    for (size_t frame = 0; frame < count; frame++) {
        tw_platformer_state_step(game, actions[frame]);
    }
    tw_platformer_result result = tw_platformer_state_view(game).result;
    tw_platformer_state_destroy(game);
    return result;
}

static void exercise(const tw_level *level, const uint8_t *data, size_t size) {
    tw_platformer_course *course = NULL;
    tw_platformer_difficulty *difficulty = NULL;
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.max_nodes = NODES;
    options.runs = 1;
    if (tw_platformer_course_create(level, &course, NULL) != TW_OK ||
        tw_platformer_measure(course, &options, &difficulty, NULL) != TW_OK) {
        abort();
    }
    const tw_platformer_solution *solution = difficulty->solution;
    bool wins = play(course, solution->actions, solution->action_count) == TW_PLATFORMER_WIN;
    if (wins != (solution->verdict == TW_PLATFORMER_SOLVED) || wins != (difficulty->fitness >= 0)) {
        abort();
    }
    play(course, data, size);
    tw_platformer_difficulty_destroy(difficulty);
    tw_platformer_course_destroy(course);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_error error;
    tw_level *level = NULL;
    if (tw_platformer_level_read((const char *)data, size, NULL, &level, &error) == TW_OK &&
        tw_level_width(level) * tw_level_height(level) <= MAX_FUZZED_TILES) {
        exercise(level, data, size);
    }
    tw_level_destroy(level);
    tw_buffer actions = {0};
    tw_platformer_actions_read((const char *)data, size, NULL, &actions, &error);
    tw_buffer_release(&actions);
    return 0;
}
