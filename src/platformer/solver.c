// The solver: a coarse search wins most levels at once, and finer ones follow if it runs dry.
#include "platformer/solver.h"

#include "base/memory.h"

#include <math.h>

// Being at the exit and losing there, or not quite passing it, is still short of a win.
#define MAX_PROGRESS_WITHOUT_WIN 0.9999

static const tw_route_grain passes[] = {
    {.move_frames = 3, .x = 16, .y = 16, .vx = 4},
    {.move_frames = 2, .x = 16, .y = 8, .vx = 4, .sees_bodies = true},
    {.move_frames = 1, .x = 4, .y = 4, .vx = 2, .all_moves = true},
};

const char *tw_platformer_verdict_name(tw_platformer_verdict verdict) {
    static const char *const names[] = {"win", "budget_spent", "exhausted"};
    return (size_t)verdict < TW_COUNT(names) ? names[verdict] : "unknown";
}

tw_status tw_solution_set(tw_solution *solution, const tw_platformer_course *course,
                          const tw_route *route, tw_error *error) {
    tw_buffer_truncate(&solution->actions, 0);
    tw_buffer_add(&solution->actions, route->actions, route->action_count);
    solution->shown.actions = (const uint8_t *)solution->actions.data;
    solution->shown.action_count = solution->actions.length;
    solution->shown.progress = 1;
    if (route->verdict == TW_PLATFORMER_SOLVED) {
        solution->shown.verdict = TW_PLATFORMER_SOLVED;
    } else {
        solution->shown.progress =
            fmin(tw_course_progress(course, route->x), MAX_PROGRESS_WITHOUT_WIN);
    }
    return tw_buffer_status(&solution->actions, error);
}

static tw_status run_passes(tw_router *router, const tw_platformer_state *start,
                            const tw_platformer_solve_options *options, tw_solution *solution,
                            tw_error *error) {
    tw_platformer_solution *shown = &solution->shown;
    if (start->result != TW_PLATFORMER_RUNNING) { // a level of one column is over at once
        bool won = start->result == TW_PLATFORMER_WIN;
        *shown = (tw_platformer_solution){
            .verdict = won ? TW_PLATFORMER_SOLVED : TW_PLATFORMER_EXHAUSTED, .progress = won};
        return TW_OK;
    }
    float furthest = -1;
    shown->verdict = TW_PLATFORMER_EXHAUSTED;
    for (size_t pass = 0; pass < TW_COUNT(passes) && shown->verdict == TW_PLATFORMER_EXHAUSTED;
         pass++) {
        tw_route_request request = {&passes[pass], INFINITY, options->max_nodes - shown->nodes,
                                    options->should_cancel, options->user};
        tw_route route;
        TW_TRY(tw_router_find(router, start, &request, &route, error));
        shown->verdict = route.verdict;
        shown->nodes += route.nodes;
        if (route.x > furthest || route.verdict == TW_PLATFORMER_SOLVED) {
            furthest = route.x;
            TW_TRY(tw_solution_set(solution, start->course, &route, error));
        }
    }
    return TW_OK;
}

tw_status tw_platformer_solve(const tw_platformer_course *course,
                              const tw_platformer_solve_options *options,
                              tw_platformer_solution **solution, tw_error *error) {
    if (course == NULL || solution == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "solving needs a course and a place for the result");
    }
    *solution = NULL;
    tw_platformer_solve_options chosen = tw_platformer_solve_options_default();
    TW_TRY(tw_options_load(&chosen, options, error));
    if (chosen.max_nodes < 1 || chosen.max_nodes > TW_PLATFORMER_MAX_NODES) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the node budget must be from 1 to %d",
                       TW_PLATFORMER_MAX_NODES);
    }
    tw_solution *made = tw_allocate(&course->allocator, 1, sizeof *made);
    if (made == NULL) {
        return tw_fail_memory(error);
    }
    made->actions.allocator = course->allocator;
    tw_platformer_state *start = NULL;
    tw_router *router = NULL;
    tw_status status = tw_state_create_scratch(course, &start, error);
    if (status == TW_OK) {
        status = tw_router_create(course, &router, error);
    }
    if (status == TW_OK) {
        status = run_passes(router, start, &chosen, made, error);
    }
    tw_router_destroy(router);
    tw_platformer_state_destroy(start);
    if (status != TW_OK) {
        tw_platformer_solution_destroy(&made->shown);
        return status;
    }
    *solution = &made->shown;
    return TW_OK;
}

void tw_platformer_solution_destroy(tw_platformer_solution *solution) {
    if (solution != NULL) {
        tw_solution *whole = (tw_solution *)solution;
        tw_allocator allocator = whole->actions.allocator;
        tw_buffer_release(&whole->actions);
        tw_release(&allocator, whole);
    }
}
