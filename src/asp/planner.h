// An agent that looks for a win in one seeded game. It goes back to situations that were new when
// it met them and plays on at random, as in Go-Explore (Ecoffet et al. 2021), so it can undo a
// mistake.
#ifndef TW_ASP_PLANNER_H
#define TW_ASP_PLANNER_H

#include "asp/analysis.h"

typedef struct tw_planner_options {
    int ticks; // to simulate in all
    tw_cancel_fn *should_cancel;
    void *user;
} tw_planner_options;

// The outcome is a win in a state created with `seed`, or else TW_VGDL_RUNNING with no actions.
tw_status tw_planner_search(const tw_game_analysis *analysis, const tw_level *level, uint64_t seed,
                            const tw_planner_options *options, tw_vgdl_outcome *outcome,
                            tw_error *error);

#endif
