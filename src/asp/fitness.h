// How much skill a level rewards, after Neufeld, Mostaghim and Perez-Liebana (2015): the mean score
// of MCTS less that of a random player, where a win adds 1000.
#ifndef TW_ASP_FITNESS_H
#define TW_ASP_FITNESS_H

#include "base/error.h"
#include <tilewright/vgdl.h>

#define TW_WIN_BONUS 1000
#define TW_PAPER_TICKS 1000

typedef struct tw_fitness_options {
    int plays;      // by each agent
    int iterations; // of MCTS
    int max_ticks;  // 0 for tw_fitness_tick_cap
    tw_cancel_fn *should_cancel;
    void *user;
} tw_fitness_options;

// Means over the plays. The scores include the bonus.
typedef struct tw_fitness {
    double difference;
    double mcts_score, random_score;
    double mcts_win_rate, random_win_rate;
} tw_fitness;

// The paper's 1000 ticks, or as many as it takes to outlast a timeout that wins the game.
int tw_fitness_tick_cap(const tw_vgdl_game *game);

// Any thread may call this. Both agents meet the same seeds.
tw_status tw_fitness_measure(const tw_vgdl_game *game, const tw_level *level,
                             const tw_fitness_options *options, uint64_t seed, tw_fitness *fitness,
                             tw_error *error);

#endif
