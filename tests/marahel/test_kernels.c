// Every kernel gives the tiles, and costs the work, that the plain interpreter does.
// TW_TEST_SCRIPTS=100000 in the environment makes a longer run.
#include "marahel/generator.h"
#include "marahel/kernels/tables.h"
#include "marahel/scripts.h"

#include <stdio.h>
#include <stdlib.h>

#define USUAL_SCRIPTS 3000
#define WORK_BUDGET 400000

typedef struct outcome {
    tw_status status;
    uint64_t hash, work;
} outcome;

static outcome outcome_of(session *run, uint64_t seed) {
    tw_status status = try_generate(run, seed);
    return status == TW_OK ? (outcome){status, tw_level_hash(run->level), run->generator->work}
                           : (outcome){status, 0, 0};
}

static tw_status assert_kernels_agree(session *run, const char *script, uint64_t seed,
                                      uint64_t max_work) {
    tw_generator_options options = tw_generator_options_default();
    options.max_work = max_work;
    options.interpret = true;
    use_options(run, options);
    outcome expected = outcome_of(run, seed);
    options.interpret = false;
    for (int portable = 0; portable <= 1; portable++) {
        options.portable = portable;
        use_options(run, options);
        if (!portable) {
            outcome_of(run, seed + 1); // what an earlier level leaves behind must not matter
        }
        outcome got = outcome_of(run, seed);
        if (got.status != expected.status || got.hash != expected.hash ||
            got.work != expected.work) {
            fprintf(stderr, "%s\n", script);
            fail_msg("seed %d, portable %d: %s", (int)seed, portable,
                     got.hash != expected.hash ? "other tiles" : "other work");
        }
    }
    return expected.status;
}

static void test_random_scripts(void **state) {
    (void)state;
    const char *setting = getenv("TW_TEST_SCRIPTS");
    long scripts = setting != NULL ? strtol(setting, NULL, 10) : USUAL_SCRIPTS;
    long finished = 0;
    long in_planes = 0;
    for (long i = 0; i < scripts; i++) {
        tw_random random = tw_random_start((uint64_t)i, 0);
        tw_buffer script = random_script(&random, i % 2 != 0);
        session run;
        start(&run, "%s", script.data);
        finished += assert_kernels_agree(&run, script.data, (uint64_t)i, WORK_BUDGET) == TW_OK;
        in_planes += run.program->explorers[1].plane_plan != NULL;
        finish(&run);
        tw_buffer_release(&script);
    }
    assert_in_range(finished, scripts * 3 / 4, scripts - 1);
    assert_in_range(in_planes, scripts / 5, scripts * 4 / 5);
}

// Long planes are cleared and drawn differently from short ones.
static void test_random_scripts_on_long_planes(void **state) {
    (void)state;
    for (uint64_t i = 0, tested = 0; tested < 60; i++) {
        tw_random random = tw_random_start(i, 1);
        tw_buffer script = random_script(&random, i % 2 != 0);
        session run;
        start(&run, "%s", script.data);
        if (run.program->explorer_count == 2 && run.program->explorers[1].plane_plan != NULL) {
            run.program->width = (tw_range){120, 135};
            run.program->height = (tw_range){35, 45};
            assert_kernels_agree(&run, script.data, i, 0);
            tested++;
        }
        finish(&run);
        tw_buffer_release(&script);
    }
}

// Small maps do not reach the upper levels of the distance pyramid, nor the caps of wide_heur.
static void test_distances_on_larger_maps(void **state) {
    (void)state;
    static const char *const explorers[] = {
        "type: rand, parameters: {tiles: 300}, rules: ['dist(water) > 9 -> self(water)']",
        "type: drunk, parameters: {tiles: 400}, rules: ['isOdd(dist(water)) -> all(solid)',"
        "  'random < 0.05 -> self(water)']",
        "type: rand, parameters: {tiles: 200}, rules: ['isOdd(maxDist(water)) -> self(water)',"
        "  'avgDist(water) > 30 -> all(empty)']",
        "type: wide, parameters: {heuristics: 'dist(water)', tiles: 40}, region: {border: 14},"
        "  rules: ['-> self(water)']",
        "type: wide, parameters: {heuristics: 'dist(water)'}, region: {name: specific,"
        "  rects: [[0, 0, 40, 5]]}, rules: ['percent < 0.2 -> self(water)', 'percent > 0.9 -> "
        "self(water)']",
        "type: wide, parameters: {heuristics: '-dist(water)', tiles: 12}, region: {border: 14},"
        "  rules: ['-> self(water)']",
    };
    for (size_t i = 0; i < TW_COUNT(explorers); i++) {
        session run;
        start(&run,
              "{metadata: {min: '71x45'}, " ENTITIES ", explorers: ["
              "{rules: ['-> self(solid:400|water)']}, {%s}]}",
              explorers[i]);
        assert_int_equal(assert_kernels_agree(&run, explorers[i], i, 0), TW_OK);
        finish(&run);
    }
}

// Random scripts seldom smooth two entities in place. Rows of 62 tiles fill one stretch.
static void test_thresholds(void **state) {
    (void)state;
    static const int widths[] = {1, 2, 13, 61, 62, 63, 125};
    static const char *const fills[] = {"solid|empty", "solid|empty:2", "solid:40|empty:40|water"};
    static const char *const lists[] = {"solid", "empty", "solid|out", "empty|out"};
    static const char *const owns[] = {"solid", "empty", "any"};
    int planned = 0;
    for (uint64_t i = 0; i < 600; i++) {
        tw_random random = tw_random_start(i, 2);
        tw_buffer script = {0};
        int width = widths[tw_random_below(&random, TW_COUNT(widths))];
        tw_buffer_printf(&script,
                         "{metadata: {min: '%dx%d'}, " ENTITIES ", explorers: [{rules: ['-> "
                         "self(%s)']}, {parameters: {repeats: 2}, rules: [",
                         width, 1 + (int)(i % 5), fills[i % TW_COUNT(fills)]);
        for (int rule = tw_random_between(&random, 1, 2); rule > 0; rule--) {
            const char *own = owns[tw_random_below(&random, TW_COUNT(owns))];
            const char *list = lists[tw_random_below(&random, TW_COUNT(lists))];
            int bound = tw_random_between(&random, 0, 8);
            tw_buffer_printf(&script, "'self(%s), all(%s) > %d -> self(%s)',", own, list, bound,
                             owns[tw_random_below(&random, 2)]);
        }
        tw_buffer_printf(&script, "]}]}");
        session run;
        start(&run, "%s", script.data);
        assert_int_equal(assert_kernels_agree(&run, script.data, i, 0), TW_OK);
        planned += run.program->explorers[1].table_plan->thresholds.rules != 0;
        finish(&run);
        tw_buffer_release(&script);
    }
    assert_in_range(planned, 150, 550);
}

static void test_many_entities(void **state) {
    (void)state;
    static const int counts[] = {126, 127, TW_MAX_ENTITIES};
    for (size_t i = 0; i < TW_COUNT(counts); i++) {
        tw_buffer names = {0};
        tw_buffer half = {0};
        for (int entity = 0; entity < counts[i]; entity++) {
            tw_buffer_printf(&names, "e%d,", entity);
            tw_buffer_printf(&half, "|e%d", entity / 2 * 2);
        }
        session run;
        start(&run,
              "{metadata: {min: '65x9'}, entities: [%s], explorers: [{rules: ['-> self(any)']},"
              "{parameters: {replace: buffer}, rules: ['plus(out%s) > 3 -> self(e%d)']},"
              "{type: rand, rules: ['all(unknown%s) > 5 -> plus(e1|e125)']}]}",
              names.data, half.data, counts[i] - 1, half.data);
        assert_int_equal(assert_kernels_agree(&run, "many entities", i, 0), TW_OK);
        assert_true(count_of(run.level, counts[i] - 1) > 20);
        finish(&run);
        tw_buffer_release(&names);
        tw_buffer_release(&half);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_random_scripts),
        cmocka_unit_test(test_random_scripts_on_long_planes),
        cmocka_unit_test(test_distances_on_larger_maps),
        cmocka_unit_test(test_thresholds),
        cmocka_unit_test(test_many_entities),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
