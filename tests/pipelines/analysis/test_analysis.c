// The library's entry point. The figures themselves are checked through the command.
#include "support/support.h"

#include <string.h>
#include <tilewright/lab/analysis.h>

static const char script[] = "{metadata: {min: 4x3, max: 4x3}, entities: [solid, empty],"
                             " explorers: [{rules: ['up(out) -> self(solid)',"
                             "                      'down(any) -> self(empty)']}]}";

typedef struct watcher {
    uint64_t next_seed, stop_at, done;
    bool in_order;
} watcher;

static int compile(void **state) {
    tw_program *program = NULL;
    tw_error error;
    assert_ok(tw_program_compile(script, strlen(script), NULL, &program, &error), &error);
    *state = program;
    return 0;
}

static int destroy(void **state) {
    tw_program_destroy(*state);
    return 0;
}

static void a_script_with_one_level(void **state) {
    tw_analysis *analysis = NULL;
    tw_error error;
    assert_ok(tw_analysis_create(*state, NULL, &analysis, &error), &error);
    for (int entity = -1; entity <= 1; entity++) {
        assert_float_equal(tw_analysis_share(analysis, entity), 1 / 3.0, 1e-6);
    }
    tw_distribution path = tw_analysis_metric(analysis, TW_METRIC_LONGEST_PATH);
    assert_true(path.min == 3 && path.median == 3 && path.max == 3 && path.sd == 0);
    assert_true(tw_analysis_metric(analysis, TW_METRIC_OPEN_SHARE).median == 1 / 3.0);
    assert_true(tw_analysis_difference(analysis) == 0);
    assert_true(tw_analysis_distinct_share(analysis) == 1 / 1000.0);
    assert_ok(tw_analysis_save_report(&analysis, 1, temporary_path("report.html"), &error), &error);
    assert_int_equal(tw_analysis_save_report(&analysis, 0, "-", &error), TW_ERROR_ARGUMENT);
    tw_analysis_destroy(analysis);
}

static tw_status watch_level(const tw_measured_level *level, void *user, tw_error *error) {
    watcher *watch = user;
    watch->in_order &= level->seed == watch->next_seed++ && level->counts[-1] == 4;
    return level->seed == watch->stop_at ? tw_fail(error, TW_ERROR_SYSTEM, "disk full") : TW_OK;
}

static void watch_progress(uint64_t done, uint64_t total, void *user) {
    watcher *watch = user;
    watch->in_order &= done > watch->done && done <= total;
    watch->done = done;
}

static void callbacks_come_in_order_and_can_stop_it(void **state) {
    watcher watch = {.next_seed = UINT64_MAX - 5, .stop_at = 5000, .in_order = true};
    tw_analysis_options options = tw_analysis_options_default();
    options.seed = watch.next_seed;
    options.count = 333;
    options.threads = 4;
    options.on_level = watch_level;
    options.on_progress = watch_progress;
    options.user = &watch;
    tw_analysis *analysis = NULL;
    tw_error error;
    assert_ok(tw_analysis_create(*state, &options, &analysis, &error), &error);
    assert_true(watch.in_order && watch.done == 333 && watch.next_seed == 327);
    tw_analysis_destroy(analysis);

    watch = (watcher){.next_seed = options.seed, .stop_at = 100, .in_order = true};
    assert_int_equal(tw_analysis_create(*state, &options, &analysis, &error), TW_ERROR_SYSTEM);
    assert_string_equal(error.message, "disk full");
    assert_true(watch.in_order && watch.next_seed == 101);
    assert_null(analysis);
}

static bool always(void *user) {
    (void)user;
    return true;
}

static void it_can_be_cancelled_and_needs_a_count(void **state) {
    tw_analysis_options options = tw_analysis_options_default();
    tw_analysis *analysis = NULL;
    options.should_cancel = always;
    assert_int_equal(tw_analysis_create(*state, &options, &analysis, NULL), TW_ERROR_CANCELLED);
    options.count = 0;
    assert_int_equal(tw_analysis_create(*state, &options, &analysis, NULL), TW_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_script_with_one_level),
        cmocka_unit_test(callbacks_come_in_order_and_can_stop_it),
        cmocka_unit_test(it_can_be_cancelled_and_needs_a_count),
    };
    return cmocka_run_group_tests(tests, compile, destroy);
}
