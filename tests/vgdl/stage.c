#include "stage.h"

#include "base/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

tw_status try_stage(const char *game, const char *level, const tw_allocator *allocator, stage *s,
                    tw_error *error) {
    *s = (stage){0};
    tw_read_options options = tw_read_options_default();
    options.allocator = allocator ? *allocator : options.allocator;
    TW_TRY(tw_vgdl_game_read(game, strlen(game), &options, &s->game, error));
    TW_TRY(tw_vgdl_level_read(s->game, level, strlen(level), &options, &s->level, error));
    return tw_vgdl_state_create(s->game, s->level, 0, &s->state, error);
}

stage open_stage(const char *game, const char *level, uint64_t seed) {
    stage s;
    tw_error error;
    assert_ok(try_stage(game, level, NULL, &s, &error), &error);
    tw_vgdl_state_reseed(s.state, seed);
    return s;
}

stage open_example(const char *name, int level, uint64_t seed) {
    char path[100];
    snprintf(path, sizeof path, "examples/games/%s.txt", name);
    tw_buffer game = read_source_file(path);
    snprintf(path, sizeof path, "examples/games/%s_lvl%d.txt", name, level);
    tw_buffer rows = read_source_file(path);
    stage s = open_stage(game.data, rows.data, seed);
    tw_buffer_release(&game);
    tw_buffer_release(&rows);
    return s;
}

void close_stage(stage *s) {
    tw_vgdl_state_destroy(s->state);
    tw_level_destroy(s->level);
    tw_vgdl_game_destroy(s->game);
}

void play_letters(tw_vgdl_state *state, const char *letters) {
    static const char known[] = TW_VGDL_ACTION_LETTERS;
    for (; *letters; letters++) {
        assert_non_null(strchr(known, *letters));
        tw_vgdl_state_step(state, (tw_vgdl_action)(strchr(known, *letters) - known));
    }
}

int count_of(const stage *s, const char *type) {
    assert_int_not_equal(tw_vgdl_find_type(s->game, type), -1);
    return tw_vgdl_state_count(s->state, tw_vgdl_find_type(s->game, type));
}

uint64_t hash_state(const tw_vgdl_state *state) {
    int count = tw_vgdl_state_sprites(state, NULL, 0);
    tw_vgdl_sprite *sprites = calloc((size_t)count + 1, sizeof *sprites);
    assert_int_equal(tw_vgdl_state_sprites(state, sprites, count), count);
    double whole[] = {tw_vgdl_state_score(state), tw_vgdl_state_result(state),
                      tw_vgdl_state_ticks(state)};
    uint64_t hash = tw_hash_bytes(whole, sizeof whole, 0);
    for (const tw_vgdl_sprite *s = sprites; s < sprites + count; s++) {
        double facts[] = {s->type, s->x, s->y, s->facing_x, s->facing_y, s->health};
        hash = tw_hash_bytes(facts, sizeof facts, hash);
    }
    free(sprites);
    return hash;
}
