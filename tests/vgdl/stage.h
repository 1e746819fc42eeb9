// A game, level and state from texts, for the tests of the engine.
#ifndef TW_TESTS_VGDL_STAGE_H
#define TW_TESTS_VGDL_STAGE_H

#include "support/support.h"

#include <tilewright/vgdl.h>

typedef struct stage {
    tw_vgdl_game *game;
    tw_level *level;
    tw_vgdl_state *state;
} stage;

// `allocator` may be NULL. Whatever the status, close the stage afterwards.
tw_status try_stage(const char *game, const char *level, const tw_allocator *allocator, stage *s,
                    tw_error *error);
stage open_stage(const char *game, const char *level, uint64_t seed);
stage open_example(const char *name, int level, uint64_t seed);
void close_stage(stage *s);

void play_letters(tw_vgdl_state *state, const char *letters);
int count_of(const stage *s, const char *type);
// Of the score, the result, the ticks and all that can be seen of each sprite.
uint64_t hash_state(const tw_vgdl_state *state);

#endif
