#include "support/support.h"

#include "search/parallel.h"

#define JOBS 500

typedef struct journal {
    uint64_t first_failure;
    int runs[JOBS];
    uint64_t collected[JOBS];
    size_t collected_count;
} journal;

static tw_status run_job(uint64_t index, int worker, void *user, tw_error *error) {
    (void)worker;
    journal *log = user;
    log->runs[index]++;
    return index < log->first_failure ? TW_OK
                                      : tw_fail(error, TW_ERROR_NO_RESULT, "job %d", (int)index);
}

static tw_status collect_job(uint64_t index, int worker, void *user, tw_error *error) {
    (void)worker;
    (void)error;
    journal *log = user;
    log->collected[log->collected_count++] = index;
    return TW_OK;
}

static void each_job_runs_once(void **state) {
    (void)state;
    journal log = {.first_failure = JOBS};
    assert_int_equal(tw_parallel_for(5, JOBS, run_job, &log, NULL), TW_OK);
    assert_int_equal(tw_parallel_for(5, 0, run_job, &log, NULL), TW_OK);
    for (int i = 0; i < JOBS; i++) {
        assert_int_equal(log.runs[i], 1);
    }
}

static void results_come_in_order_up_to_the_first_failure(void **state) {
    (void)state;
    for (int threads = 1; threads <= 9; threads += 2) {
        journal log = {.first_failure = 321};
        tw_error error;
        assert_int_equal(tw_parallel_ordered(threads, JOBS, run_job, collect_job, &log, &error),
                         TW_ERROR_NO_RESULT);
        assert_string_equal(error.message, "job 321");
        assert_int_equal(log.collected_count, 321);
        for (size_t i = 0; i < log.collected_count; i++) {
            assert_int_equal(log.collected[i], i);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_job_runs_once),
        cmocka_unit_test(results_come_in_order_up_to_the_first_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
