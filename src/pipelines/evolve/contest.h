// One search for scripts, by NSGA-II or at random. Every generation meets new seeds, children race
// against the weakest parent, and parents are scored again, so that luck does not last.
#ifndef TW_PIPELINES_EVOLVE_CONTEST_H
#define TW_PIPELINES_EVOLVE_CONTEST_H

#include "pipelines/evolve/panel.h"

#define TW_MAX_FINALISTS 12

typedef struct tw_contest {
    tw_strategy strategy;
    uint64_t seed, budget;
    int generations, population;
    // For progress: what was spent before this contest, and what all contests will spend.
    uint64_t spent_before, total_budget;
} tw_contest;

typedef struct tw_outcome {
    int generations;
    uint64_t spent;
    // Rows of one number for each generation: the budget spent, the leader's overall score, and
    // then its score for each objective.
    double *curves;
    tw_entry finalists[TW_MAX_FINALISTS]; // the best overall, and the best at each objective
    int finalist_count;
} tw_outcome;

enum { TW_CURVE_SPENT, TW_CURVE_OVERALL, TW_CURVE_OBJECTIVES };

static inline const double *tw_outcome_curve(const tw_outcome *outcome, int row) {
    return outcome->curves + (size_t)row * (size_t)outcome->generations;
}

// Uses the panel's checkpoint. `outcome` starts as `{0}`; release it whatever the status.
tw_status tw_contest_run(tw_panel *panel, const tw_contest *contest, tw_outcome *outcome,
                         tw_error *error);
void tw_outcome_release(tw_outcome *outcome);

#endif
