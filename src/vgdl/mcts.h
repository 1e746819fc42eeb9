// Open-loop Monte Carlo tree search: each iteration replays its path from a copy of the root.
#ifndef TW_VGDL_MCTS_H
#define TW_VGDL_MCTS_H

#include "base/random.h"
#include "vgdl/game.h"

typedef struct tw_vgdl_mcts tw_vgdl_mcts;

// For states of the same game and level as `model`.
tw_status tw_vgdl_mcts_create(const tw_vgdl_state *model, int iterations, int depth,
                              tw_vgdl_mcts **mcts, tw_error *error);
void tw_vgdl_mcts_destroy(tw_vgdl_mcts *mcts);

tw_vgdl_action tw_vgdl_mcts_decide(tw_vgdl_mcts *mcts, const tw_vgdl_state *root, tw_random random);

#endif
