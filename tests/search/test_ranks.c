// Runs alone, and under mpirun with the number of ranks as its argument.
#include "support/support.h"

#include "search/ranks.h"
#include "toy.h"

#include <stdlib.h>

static tw_search_options shared;
static long expected_ranks = 1;

static tw_status name_the_rank(uint64_t index, int worker, void *user, double *numbers,
                               tw_error *error) {
    (void)worker;
    numbers[0] = (double)index;
    numbers[1] = tw_ranks_index(shared.ranks);
    if (index >= *(const uint64_t *)user) {
        return tw_fail_in(error, TW_ERROR_LIMIT, "job.txt", "job %d failed", (int)index);
    }
    return TW_OK;
}

static void jobs_are_shared_out_and_all_get_the_results(void **state) {
    (void)state;
    assert_int_equal(tw_ranks_count(shared.ranks), expected_ranks);
    tw_search search;
    tw_error error;
    double numbers[8][2];
    uint64_t first_failure = UINT64_MAX;
    assert_ok(tw_search_start(&search, &shared, &error), &error);
    for (size_t count = 0; count <= 8; count++) {
        assert_ok(
            tw_search_measure(&search, count, 2, name_the_rank, &first_failure, *numbers, &error),
            &error);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(numbers[i][0], i);
            assert_int_equal(numbers[i][1], (long)i % expected_ranks);
        }
    }
    first_failure = 5;
    assert_int_equal(
        tw_search_measure(&search, 8, 2, name_the_rank, &first_failure, *numbers, &error),
        TW_ERROR_LIMIT);
    assert_string_equal(error.message, "job 5 failed");
    assert_string_equal(error.file, "job.txt");
}

static bool cancel_on_the_last_rank(void *user) {
    return tw_ranks_index(shared.ranks) == expected_ranks - 1 && ++*(int *)user > 45;
}

// Each rank names a checkpoint in a folder of its own, and only that of rank 0 may matter.
static void ranks_cancel_together_and_resume_to_the_result_of_one_process(void **state) {
    (void)state;
    tw_evolution_plan plan = toy_plan(TW_STRATEGY_NSGA2, 2, 8);
    tw_error error;
    uint64_t alone = 0;
    uint64_t together = 0;
    assert_ok(toy_run(&plan, 3, NULL, &alone, &error), &error);
    int polls = 0;
    tw_search_options options = shared;
    options.checkpoint = temporary_path("run");
    options.threads = 1;
    options.should_cancel = cancel_on_the_last_rank;
    options.user = &polls;
    assert_int_equal(toy_run(&plan, 3, &options, &together, &error), TW_ERROR_CANCELLED);
    options.should_cancel = NULL;
    assert_int_equal(toy_run(&plan, 3, &options, &together, &error), TW_ERROR_INPUT);
    options.resume = true;
    options.threads = 2;
    assert_ok(toy_run(&plan, 3, &options, &together, &error), &error);
    assert_int_equal(together, alone);
}

static void nobody_waits_for_a_rank_that_has_left(void **state) {
    (void)state;
    tw_error error;
    tw_status status = tw_ranks_index(shared.ranks) == expected_ranks - 1
                           ? tw_fail(&error, TW_ERROR_SYSTEM, "no such file")
                           : tw_ranks_broadcast(shared.ranks, TW_OK, NULL, &error);
    assert_int_equal(tw_ranks_leave(shared.ranks, status, &error), TW_ERROR_SYSTEM);
    assert_string_equal(error.message, "no such file");
}

int main(int count, char **arguments) {
    expected_ranks = count > 1 ? strtol(arguments[1], NULL, 10) : 1;
    shared = tw_search_options_default();
    shared.threads = 2;
    tw_error error;
    assert_ok(tw_ranks_join(&shared.ranks, &error), &error);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(jobs_are_shared_out_and_all_get_the_results),
        cmocka_unit_test(ranks_cancel_together_and_resume_to_the_result_of_one_process),
        cmocka_unit_test(nobody_waits_for_a_rank_that_has_left),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
