// Everything that the generator derives from a game before clingo starts, and a short search.
// Seeds: tests/asp/games/*.txt
#include "asp/generator.h"
#include "asp/planner.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void play_sketch(const tw_rule_set *set, const tw_sketch *sketch) {
    tw_level *level = NULL;
    if (tw_vgdl_level_create(set->analysis->game, set->width, set->height, &level, NULL) != TW_OK) {
        return;
    }
    for (int tile = 0; tile < set->width * set->height; tile++) {
        tw_level_set_tile(level, tile % set->width, tile / set->width,
                          set->analysis->pieces[sketch->pieces[tile]].entity);
    }
    tw_vgdl_outcome outcome;
    tw_planner_search(set->analysis, level, 1, &(tw_planner_options){.ticks = 30}, &outcome, NULL);
    tw_level_destroy(level);
}

static void derive(const tw_asp_generator *generator, uint64_t seed) {
    tw_error error;
    tw_asp_check_counts(generator, &error);
    tw_random random = tw_random_start(seed, 0);
    tw_sketch sketch;
    if (tw_sketch_draw(&generator->set, (tw_plenty)(seed % 3), &random, &sketch, NULL) == TW_OK) {
        tw_buffer program = {0};
        int first_lines[TW_MAX_RULE_FILES];
        tw_asp_compose(generator, &(tw_trial){.sketch = &sketch}, &program, first_lines);
        tw_buffer_release(&program);
        play_sketch(&generator->set, &sketch);
    }
    tw_sketch_release(&sketch);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_vgdl_game *game = NULL;
    tw_asp_generator *generator = NULL;
    tw_asp_options options = tw_asp_options_default();
    options.width = 1 + (int)(size % 11);
    options.height = 1 + (int)(size / 11 % 9);
    if (tw_vgdl_game_read((const char *)data, size, NULL, &game, NULL) == TW_OK &&
        tw_asp_generator_create(game, &options, &generator, NULL) == TW_OK) {
        derive(generator, size);
    }
    tw_asp_generator_destroy(generator);
    tw_vgdl_game_destroy(game);
    return 0;
}
