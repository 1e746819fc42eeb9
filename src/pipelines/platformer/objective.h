// What a part of a level is worth to the search.
#ifndef TW_PIPELINES_PLATFORMER_OBJECTIVE_H
#define TW_PIPELINES_PLATFORMER_OBJECTIVE_H

#include "pipelines/platformer/counts.h"

// No level that can be won costs this much, and every other costs at least this.
#define TW_COST_UNWINNABLE 1e9

typedef struct tw_objective {
    tw_platformer_counts counts;
    double failure;                // the share of runs that should fail, or TW_PLATFORMER_ANY
    tw_platformer_weights weights; // if there is no such share
    double skill;
    int runs;
    int further_runs; // if those come near that share
    uint64_t seed;
    double shortfall_weight; // of too few failures, against 1 for too many
} tw_objective;

typedef struct tw_score {
    double cost;    // lower is better
    double failure; // the share of runs that failed, if any were played
} tw_score;

// Whether a level can meet the objective, and so end the search; a fitness can always rise.
bool tw_objective_has_goal(const tw_objective *objective);

// Scores `stage`, provided that `also`, which may be NULL, can be won too. `counts` are those to
// set against the objective's.
tw_status tw_objective_score(const tw_objective *objective, const tw_level *stage,
                             const tw_level *also, tw_platformer_counts counts, tw_score *score,
                             tw_error *error);

// Solves with a budget in proportion to the width. Only a win has a `progress` of 1.
tw_status tw_objective_prove(const tw_level *level, double *progress, tw_error *error);

#endif
