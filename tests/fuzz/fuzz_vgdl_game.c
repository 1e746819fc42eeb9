// Reads a game, and plays it for a few ticks on a level of all its characters.
// Seeds: examples/games/*.txt tests/vgdl/everything.txt
#include "base/random.h"

#include <tilewright/vgdl.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void play(const tw_vgdl_game *game, tw_level *level, tw_random *random) {
    for (int i = 0; i < 7 * 6; i++) {
        int count = tw_level_entity_count(level);
        tw_level_set_tile(level, i % 7, i / 7,
                          i < count ? i : tw_random_between(random, 0, count - 1));
    }
    tw_vgdl_state *state = NULL, *copy = NULL;
    if (tw_vgdl_state_create(game, level, 1, &state, NULL) == TW_OK &&
        tw_vgdl_state_copy(state, &copy, NULL) == TW_OK) {
        for (int tick = 0; tick < 30 && tw_vgdl_state_sprites(state, NULL, 0) < 300; tick++) {
            tw_vgdl_state_assign(copy, state);
            tw_vgdl_state_step(copy, (tw_vgdl_action)tw_random_below(random, TW_VGDL_ACTION_COUNT));
            tw_vgdl_state_assign(state, copy);
        }
    }
    tw_vgdl_state_destroy(copy);
    tw_vgdl_state_destroy(state);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_vgdl_game *game = NULL;
    tw_level *level = NULL;
    tw_error error;
    tw_random random = tw_random_start(size, 0);
    if (tw_vgdl_game_read((const char *)data, size, NULL, &game, &error) == TW_OK &&
        tw_vgdl_level_create(game, 7, 6, &level, &error) == TW_OK) {
        play(game, level, &random);
    }
    tw_level_destroy(level);
    tw_vgdl_game_destroy(game);
    return 0;
}
