// Local and global difficulty and the fitness, as Mott, Nandi and Zeller (2019) define them.
#include "platformer/difficulty.h"

#include "base/memory.h"
#include "platformer/fallible.h"
#include "platformer/windows.h"

#include <math.h>

#define MAX_WEIGHT 1e9

typedef struct measurement {
    tw_platformer_difficulty shown; // first, so that a pointer to either is a pointer to both
    tw_allocator allocator;
    tw_platformer_solution *solution;
    tw_platformer_jump *jumps;
} measurement;

tw_status tw_difficulty_check(double skill, int runs, tw_platformer_weights weights,
                              tw_error *error) {
    if (!(skill >= 0 && skill <= 1)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the skill must be from 0 to 1");
    }
    if (runs < 0 || runs > TW_PLATFORMER_MAX_RUNS) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the number of runs must be from 0 to %d",
                       TW_PLATFORMER_MAX_RUNS);
    }
    if (!(fabs(weights.local) <= MAX_WEIGHT && fabs(weights.global) <= MAX_WEIGHT &&
          fabs(weights.progress) <= MAX_WEIGHT)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "each weight must be a number from -1e9 to 1e9");
    }
    return TW_OK;
}

// A run that gets further than `best`, if that is given, takes its place.
static tw_status play_runs(const tw_platformer_course *course,
                           const tw_platformer_difficulty_options *options, tw_solution *best,
                           int *failures, tw_error *error) {
    tw_fallible player = {0};
    tw_status status = tw_fallible_open(&player, course, options->skill, error);
    *failures = 0;
    for (int index = 0; index < options->runs && status == TW_OK; index++) {
        if (options->should_cancel != NULL && options->should_cancel(options->user)) {
            status = tw_fail_cancelled(error);
            break;
        }
        tw_route run = {0};
        status =
            tw_fallible_run(&player, tw_random_start(options->seed, (uint64_t)index), &run, error);
        *failures += run.verdict != TW_PLATFORMER_SOLVED;
        if (status == TW_OK && best != NULL &&
            tw_course_progress(course, run.x) > best->shown.progress) {
            status = tw_solution_set(best, course, &run, error);
        }
    }
    tw_fallible_close(&player);
    return status;
}

tw_status tw_difficulty_count_failures(const tw_platformer_course *course,
                                       const tw_platformer_difficulty_options *options,
                                       int *failures, tw_error *error) {
    return play_runs(course, options, NULL, failures, error);
}

static void sum_up_windows(tw_platformer_difficulty *shown) {
    double sum = 0;
    for (int index = 0; index < shown->jump_count; index++) {
        int window = shown->jumps[index].window;
        sum += window;
        if (index == 0 || window < shown->tightest_window) {
            shown->tightest_window = window;
        }
    }
    if (shown->jump_count > 0) {
        shown->mean_window = sum / shown->jump_count;
        shown->local = 1 / sum;
    }
}

static tw_status take_measurement(const tw_platformer_course *course,
                                  const tw_platformer_difficulty_options *options,
                                  measurement *taken, tw_error *error) {
    tw_platformer_difficulty *shown = &taken->shown;
    tw_platformer_solve_options solving = {sizeof solving, options->max_nodes,
                                           options->should_cancel, options->user};
    TW_TRY(tw_platformer_solve(course, &solving, &taken->solution, error));
    tw_solution *solution = (tw_solution *)taken->solution;
    shown->solution = taken->solution;
    TW_TRY(play_runs(course, options, solution, &shown->failures, error));
    shown->runs = options->runs;
    shown->global = options->runs > 0 ? (double)shown->failures / options->runs : 0;
    if (solution->shown.verdict != TW_PLATFORMER_SOLVED) {
        shown->fitness = options->weights.progress * (solution->shown.progress - 1);
        return TW_OK;
    }
    TW_TRY(tw_windows_measure(course, solution, options, &taken->jumps, &shown->jump_count, error));
    shown->jumps = taken->jumps;
    sum_up_windows(shown);
    shown->fitness =
        options->weights.local * shown->local + options->weights.global * shown->global;
    return TW_OK;
}

tw_status tw_platformer_measure(const tw_platformer_course *course,
                                const tw_platformer_difficulty_options *options,
                                tw_platformer_difficulty **difficulty, tw_error *error) {
    if (course == NULL || difficulty == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "measuring needs a course and a place for the result");
    }
    *difficulty = NULL;
    tw_platformer_difficulty_options chosen = tw_platformer_difficulty_options_default();
    TW_TRY(tw_options_load(&chosen, options, error));
    TW_TRY(tw_difficulty_check(chosen.skill, chosen.runs, chosen.weights, error));
    measurement *taken = tw_allocate(&course->allocator, 1, sizeof *taken);
    if (taken == NULL) {
        return tw_fail_memory(error);
    }
    taken->allocator = course->allocator;
    tw_status status = take_measurement(course, &chosen, taken, error);
    if (status != TW_OK) {
        tw_platformer_difficulty_destroy(&taken->shown);
        return status;
    }
    *difficulty = &taken->shown;
    return TW_OK;
}

void tw_platformer_difficulty_destroy(tw_platformer_difficulty *difficulty) {
    if (difficulty != NULL) {
        measurement *taken = (measurement *)difficulty;
        tw_allocator allocator = taken->allocator;
        tw_platformer_solution_destroy(taken->solution);
        tw_release(&allocator, taken->jumps);
        tw_release(&allocator, taken);
    }
}
