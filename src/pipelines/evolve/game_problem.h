// The problem of making levels for a VGDL game.
#ifndef TW_PIPELINES_EVOLVE_GAME_PROBLEM_H
#define TW_PIPELINES_EVOLVE_GAME_PROBLEM_H

#include "pipelines/evolve/problem.h"

// The objective of the counts that the game demands. A level that misses it is not played.
enum { TW_OBJECTIVE_GAME_RULES = 0 };

typedef struct tw_play_score {
    double won;     // by MCTS: 0 or 1
    double fitness; // as in `vgdl evolve`
    double score;   // the fitness in units of the bonus for a win
} tw_play_score;

// One play by each agent, from the level's seed.
tw_status tw_game_problem_play(const tw_problem *problem, const tw_level *level, tw_search *search,
                               tw_play_score *played, tw_error *error);

#endif
