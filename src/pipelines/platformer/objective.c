// Costs come in tiers that never overlap: being winnable, then each unit by which the counts miss,
// then the distance from the target difficulty or the fitness, both scaled to less than a unit.
#include "pipelines/platformer/objective.h"

#include "base/error.h"
#include "platformer/difficulty.h"

#include <math.h>

// Ample for what the fallible player has a chance at, and quick to spend on what cannot be won.
enum { NODES_A_COLUMN = 150 };

static uint64_t node_budget(const tw_level *stage) {
    return (uint64_t)tw_level_width(stage) * NODES_A_COLUMN;
}

static tw_status prove_course(const tw_platformer_course *course, uint64_t max_nodes,
                              double *progress, tw_error *error) {
    tw_platformer_solve_options options = tw_platformer_solve_options_default();
    options.max_nodes = max_nodes;
    tw_platformer_solution *solution = NULL;
    TW_TRY(tw_platformer_solve(course, &options, &solution, error));
    *progress = solution->progress;
    tw_platformer_solution_destroy(solution);
    return TW_OK;
}

tw_status tw_objective_prove(const tw_level *stage, double *progress, tw_error *error) {
    tw_platformer_course *course = NULL;
    TW_TRY(tw_platformer_course_create(stage, &course, error));
    tw_status status = prove_course(course, node_budget(stage), progress, error);
    tw_platformer_course_destroy(course);
    return status;
}

static double weight_span(tw_platformer_weights weights) {
    return fabs(weights.local) + fabs(weights.global);
}

bool tw_objective_has_goal(const tw_objective *objective) {
    return objective->failure != TW_PLATFORMER_ANY || weight_span(objective->weights) == 0;
}

static tw_status score_play(const tw_objective *objective, const tw_platformer_course *course,
                            uint64_t max_nodes, tw_score *score, tw_error *error) {
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.seed = objective->seed;
    options.skill = objective->skill;
    options.runs = objective->runs;
    options.weights = objective->weights;
    options.max_nodes = max_nodes;
    if (objective->failure != TW_PLATFORMER_ANY) {
        int failures = 0;
        TW_TRY(tw_difficulty_count_failures(course, &options, &failures, error));
        score->failure = (double)failures / options.runs;
        score->cost += 0.99 * fabs(score->failure - objective->failure);
    } else if (weight_span(objective->weights) > 0) {
        tw_platformer_difficulty *difficulty = NULL;
        TW_TRY(tw_platformer_measure(course, &options, &difficulty, error));
        score->failure = difficulty->global;
        score->cost += 0.49 * (1 - difficulty->fitness / weight_span(objective->weights));
        tw_platformer_difficulty_destroy(difficulty);
    }
    return TW_OK;
}

tw_status tw_objective_score(const tw_objective *objective, const tw_level *stage,
                             tw_platformer_counts counts, tw_score *score, tw_error *error) {
    tw_platformer_course *course = NULL;
    TW_TRY(tw_platformer_course_create(stage, &course, error));
    double progress = 0;
    *score = (tw_score){.cost = tw_counts_miss(counts, objective->counts)};
    tw_status status = prove_course(course, node_budget(stage), &progress, error);
    if (status == TW_OK && progress == 1) {
        status = score_play(objective, course, node_budget(stage), score, error);
    } else {
        // The order of k3 * (progress - 1), for any k3 that does not reward getting stuck sooner.
        score->cost = TW_COST_UNWINNABLE + 1 - progress;
    }
    tw_platformer_course_destroy(course);
    return status;
}
