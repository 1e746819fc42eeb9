// Costs come in tiers that never overlap: being winnable, then each unit by which the counts miss,
// then the distance from the target difficulty or the fitness, both scaled to less than a unit.
#include "pipelines/platformer/objective.h"

#include "base/error.h"
#include "platformer/difficulty.h"

#include <math.h>

// Candidates get a small budget, which is quick to spend on the many that cannot be won. Proofs of
// a whole level are rare, and a failed one is dear, so they get more.
enum { SCORING_NODES = 120, PROVING_NODES = 600 }; // for each column

static tw_status prove(const tw_level *stage, int nodes_a_column, double *progress,
                       tw_error *error) {
    tw_platformer_solve_options options = tw_platformer_solve_options_default();
    options.max_nodes = (uint64_t)tw_level_width(stage) * (uint64_t)nodes_a_column;
    tw_platformer_course *course = NULL;
    tw_platformer_solution *solution = NULL;
    TW_TRY(tw_platformer_course_create(stage, &course, error));
    tw_status status = tw_platformer_solve(course, &options, &solution, error);
    *progress = status == TW_OK ? solution->progress : 0;
    tw_platformer_solution_destroy(solution);
    tw_platformer_course_destroy(course);
    return status;
}

tw_status tw_objective_prove(const tw_level *level, double *progress, tw_error *error) {
    return prove(level, PROVING_NODES, progress, error);
}

static double weight_span(tw_platformer_weights weights) {
    return fabs(weights.local) + fabs(weights.global);
}

bool tw_objective_has_goal(const tw_objective *objective) {
    return objective->failure != TW_PLATFORMER_ANY || weight_span(objective->weights) == 0;
}

// A few runs rule most levels out. Those that come within a run of the target are played on.
static tw_status measure_failure(const tw_objective *objective, const tw_platformer_course *course,
                                 tw_platformer_difficulty_options options, double *failure,
                                 tw_error *error) {
    int failures = 0;
    int more_failures = 0;
    TW_TRY(tw_difficulty_count_failures(course, &options, &failures, error));
    bool is_close = fabs(failures - objective->failure * objective->runs) < 1;
    options.runs = is_close ? objective->further_runs : 0;
    options.seed++;
    TW_TRY(tw_difficulty_count_failures(course, &options, &more_failures, error));
    *failure = (double)(failures + more_failures) / (objective->runs + options.runs);
    return TW_OK;
}

static tw_status score_play(const tw_objective *objective, const tw_platformer_course *course,
                            tw_score *score, tw_error *error) {
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.seed = objective->seed;
    options.skill = objective->skill;
    options.runs = objective->runs;
    options.weights = objective->weights;
    if (objective->failure != TW_PLATFORMER_ANY) {
        TW_TRY(measure_failure(objective, course, options, &score->failure, error));
        double excess = score->failure - objective->failure;
        score->cost += fmin(excess > 0 ? excess : -excess * objective->shortfall_weight, 0.99);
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
                             const tw_level *also, tw_platformer_counts counts, tw_score *score,
                             tw_error *error) {
    double progress = 0;
    TW_TRY(prove(stage, SCORING_NODES, &progress, error));
    if (progress == 1 && also != NULL) {
        TW_TRY(prove(also, SCORING_NODES, &progress, error));
    }
    if (progress < 1) {
        // The order of k3 * (progress - 1), for any k3 that does not reward getting stuck sooner.
        *score = (tw_score){.cost = TW_COST_UNWINNABLE + 1 - progress};
        return TW_OK;
    }
    *score = (tw_score){.cost = tw_counts_miss(counts, objective->counts)};
    tw_platformer_course *course = NULL;
    TW_TRY(tw_platformer_course_create(stage, &course, error));
    tw_status status = score_play(objective, course, score, error);
    tw_platformer_course_destroy(course);
    return status;
}
