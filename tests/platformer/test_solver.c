#include "courses.h"

// Solves the course and destroys it, after checking that the actions do what is claimed.
static tw_platformer_solution solve(tw_platformer_course *course, uint64_t max_nodes) {
    tw_platformer_solve_options options = tw_platformer_solve_options_default();
    options.max_nodes = max_nodes;
    tw_error error;
    tw_platformer_solution *solution = NULL;
    assert_ok(tw_platformer_solve(course, &options, &solution, &error), &error);
    tw_platformer_view end = play(course, solution->actions, solution->action_count);
    bool solved = solution->verdict == TW_PLATFORMER_SOLVED;
    assert_int_equal(end.result, solved ? TW_PLATFORMER_WIN : TW_PLATFORMER_RUNNING);
    assert_int_equal(end.frames, solution->action_count);
    assert_float_equal(end.progress, solution->progress, 0.001);
    assert_true(solved == (solution->progress == 1));
    assert_true(solution->nodes <= max_nodes);
    tw_platformer_solution summary = *solution;
    summary.actions = NULL;
    tw_platformer_solution_destroy(solution);
    tw_platformer_course_destroy(course);
    return summary;
}

static void wins_random_levels(void **unused) {
    (void)unused;
    for (uint64_t seed = 0; seed < 60; seed++) {
        assert_int_equal(solve(random_course(seed, 120), 200000).verdict, TW_PLATFORMER_SOLVED);
    }
}

static void tells_a_spent_budget_from_an_exhausted_search(void **unused) {
    (void)unused;
    assert_int_equal(solve(course_with_gap(10), 1000000).verdict, TW_PLATFORMER_SOLVED);
    tw_platformer_solution too_wide = solve(course_with_gap(11), 1000000);
    assert_int_equal(too_wide.verdict, TW_PLATFORMER_EXHAUSTED);
    assert_true(too_wide.progress > 0.6 && too_wide.progress < 0.75);
    tw_platformer_solution hurried = solve(course_with_gap(10), 5);
    assert_int_equal(hurried.verdict, TW_PLATFORMER_BUDGET_SPENT);
    assert_int_equal(hurried.nodes, 5);
}

static void turns_back_out_of_a_dead_end(void **unused) {
    (void)unused;
    const char *text = "--------------------------\n"
                       "--------------------------\n"
                       "--------------------------\n"
                       "--------------------------\n"
                       "------XXXXXXXXXXXXXX------\n"
                       "-------------------X------\n"
                       "-------------------X------\n"
                       "-XX----------------X------\n"
                       "-------------------X------\n"
                       "-------------------X------\n"
                       "XXXXXXXXXXXXXXXXXXXXXXXXXX\n";
    assert_int_equal(solve(course_from_text(text), 100000).verdict, TW_PLATFORMER_SOLVED);
}

static void takes_levels_of_any_shape(void **unused) {
    (void)unused;
    const char *texts[] = {"-", "X", "--", "XX", "E\nX\n", "BB\nBB\n", "?Qo\n"};
    for (size_t index = 0; index < TW_COUNT(texts); index++) {
        solve(course_from_text(texts[index]), 100000);
    }
}

static void cost_grows_with_the_width(void **unused) {
    (void)unused;
    tw_platformer_solution solution = solve(random_course(1, 3000), 3000 * 50);
    assert_int_equal(solution.verdict, TW_PLATFORMER_SOLVED);
}

static bool always(void *user) {
    (void)user;
    return true;
}

static void can_be_cancelled_and_checks_its_budget(void **unused) {
    (void)unused;
    tw_platformer_course *course = course_with_gap(11);
    tw_platformer_solve_options options = tw_platformer_solve_options_default();
    tw_platformer_solution *solution = NULL;
    options.should_cancel = always;
    assert_int_equal(tw_platformer_solve(course, &options, &solution, NULL), TW_ERROR_CANCELLED);
    options.max_nodes = 0;
    assert_int_equal(tw_platformer_solve(course, &options, &solution, NULL), TW_ERROR_ARGUMENT);
    assert_null(solution);
    tw_platformer_course_destroy(course);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wins_random_levels),
        cmocka_unit_test(tells_a_spent_budget_from_an_exhausted_search),
        cmocka_unit_test(turns_back_out_of_a_dead_end),
        cmocka_unit_test(takes_levels_of_any_shape),
        cmocka_unit_test(cost_grows_with_the_width),
        cmocka_unit_test(can_be_cancelled_and_checks_its_budget)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
