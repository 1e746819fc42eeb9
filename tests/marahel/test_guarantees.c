// `require`, prefabs, and measures.
#include "marahel/measure.h"
#include "marahel/scripts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SCATTER "explorers: [{rules: ['-> self(solid:3|empty:8|water)']}]"

static void test_no_level_breaks_a_requirement(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 5, max: 6}, " ENTITIES ", " SCATTER ", attempts: 1000,"
                "require: ['isConnected(empty)', 'water == 2, solid > 3']}");
    for (uint64_t seed = 0; seed < 200; seed++) {
        generate(&run, seed);
        assert_int_equal(tw_level_seed(run.level), seed);
        assert_int_equal(areas_of(run.level, 1, whole(run.level), false), 1);
        assert_int_equal(count_of(run.level, 2), 2);
        assert_true(count_of(run.level, 0) > 3);
    }
    finish(&run);
}

static void test_the_first_attempt_is_the_level_without_require(void **state) {
    (void)state;
    session plain;
    session strict;
    start(&plain, "{metadata: {min: 5}, " ENTITIES ", " SCATTER "}");
    start(&strict, "{metadata: {min: 5}, " ENTITIES ", " SCATTER ", require: ['water > 99']}");
    tw_generator_options options = tw_generator_options_default();
    options.ignore_requirements = true;
    use_options(&strict, options);
    assert_int_equal(tw_level_hash(generate(&strict, 7)), tw_level_hash(generate(&plain, 7)));
    finish(&plain);
    finish(&strict);
}

static void test_failure_names_each_requirement(void **state) {
    (void)state;
    session run;
    start(
        &run,
        "{metadata: {min: 5}, entities: {solid: {}, empty: {}, water: {}, key: {min: 1}}, " SCATTER
        ", require: ['empty > 0',\n'path(water, key, empty) < 99']}");
    assert_int_equal(try_generate(&run, 1), TW_ERROR_NO_RESULT);
    assert_null(run.level);
    assert_contains(run.error.message, "100 attempts");
    assert_contains(run.error.message, "'path(water, key, empty) < 99' failed 100 times");
    assert_contains(run.error.message, "'key >= 1' failed 100 times");
    assert_contains(run.error.message, "'empty > 0' failed 0 times");
    assert_int_equal(run.error.line, 2);

    tw_generator_options options = tw_generator_options_default();
    options.max_work = 20000;
    use_options(&run, options);
    assert_int_equal(try_generate(&run, 1), TW_ERROR_LIMIT);
    assert_contains(run.error.message, "'key >= 1' failed");
    finish(&run);
}

// Lists the different levels that a script gives, in the order of strcmp, with blanks between.
static void assert_outcomes(const char *size, const char *prefabs, const char *explorers,
                            const char *expected) {
    session run;
    start(&run, "{metadata: {min: %s}, " ENTITIES ", prefabs: {%s}, explorers: [%s]}", size,
          prefabs, explorers);
    tw_buffer found = {0};
    char last[64] = "";
    for (bool more = true; more;) {
        char next[64] = "\x7F";
        for (uint64_t seed = 0; seed < 100; seed++) {
            const char *level = drawn(generate(&run, seed));
            if (strcmp(level, last) > 0 && strcmp(level, next) < 0) {
                memcpy(next, level, strlen(level) + 1);
            }
        }
        more = next[0] != '\x7F';
        tw_buffer_printf(&found, "%s%s", more && *last ? " " : "", more ? next : "");
        memcpy(last, next, sizeof last);
    }
    assert_string_equal(found.data, expected);
    tw_buffer_release(&found);
    finish(&run);
}

#define LEGEND "legend: {a: solid, b: empty, c: water, '\xC3\xA9': 'solid|water'}"
#define STAMP_ONCE(list)                                                                           \
    "{type: wide_rand, parameters: {changes: 1}, rules: ['fits(" list ") -> stamp(" list ")']}"

static void test_prefabs(void **state) {
    (void)state;
    assert_outcomes("2", "p: {rows: [ab, cc], " LEGEND "}", STAMP_ONCE("p"), "#./~~");
    assert_outcomes("2", "p: {rows: [ab, cc], mirror: true, " LEGEND "}", STAMP_ONCE("p"),
                    "#./~~ .#/~~");
    assert_outcomes("2", "p: {rows: [ab, cc], rotate: true, " LEGEND "}", STAMP_ONCE("p"),
                    "#./~~ .~/#~ ~#/~. ~~/.#");
    assert_outcomes("1x3", "p: {rows: [abc], rotate: true, " LEGEND "}", STAMP_ONCE("p"),
                    "#/./~ ~/./#");
    assert_outcomes("3x1", "p: {rows: ['a \xC3\xA9'], " LEGEND "}", STAMP_ONCE("p"), "#_# #_~");
    assert_outcomes("2x1", "p: {rows: [abc], " LEGEND "}", STAMP_ONCE("p"), "__");
    assert_outcomes("2x1", "p: {rows: ['e\\u0301e'], legend: {e: solid, 'e\\u0301': water}}",
                    STAMP_ONCE("p"), "~#");
    assert_outcomes("2x1", "p: {rows: [abc], " LEGEND "}, q: {rows: [cc], " LEGEND "}",
                    STAMP_ONCE("p:99|q"), "~~");
    assert_outcomes("2x1", "p: {rows: [abc], " LEGEND "}", "{rules: ['left(out) -> stamp(p)']}",
                    ".~");
    assert_outcomes(
        "4x1", "p: {rows: ['c_'], keep: _, on: solid, " LEGEND "}",
        "{rules: ['dist(out) == 0, left(out) -> self(solid)', '-> self(empty)']}," STAMP_ONCE("p"),
        "~...");
}

static void test_stamps_follow_their_weights(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 100}, " ENTITIES ", prefabs: {p: {rows: [a], " LEGEND "},"
                "q: {rows: [c], " LEGEND "}}, explorers: [{rules: ['-> stamp(p|q:3)']}]}");
    assert_in_range(count_of(generate(&run, 1), 0), 2300, 2700);
    finish(&run);
}

static double measured(session *run, const char *json) {
    tw_source source;
    tw_arena arena = {0};
    const tw_json *string = NULL;
    const tw_measure *measure = NULL;
    double value = 0;
    tw_error *error = &run->error;
    assert_ok(tw_source_open(&source, json, strlen(json), 1000, "test", NULL, error), error);
    assert_ok(tw_json_read(&source, &arena, &string, error), error);
    assert_ok(tw_measure_compile(&source, string, run->program, &arena, &measure, error), error);
    tw_source_close(&source);
    assert_ok(tw_measure_evaluate(measure, run->generator, run->level, &value, error), error);
    tw_arena_release(&arena);
    return value;
}

static void test_measures(void **state) {
    (void)state;
    tw_buffer script = script_on_map(false, "", "~#_/.#./...");
    session run;
    start(&run, "%s]}", script.data);
    generate(&run, 1);
    assert_true(measured(&run, "'path(water, unknown, empty)'") == 6);
    assert_true(measured(&run, "'path(water, unknown, any) / 4 - map.solid'") == -1.5);
    assert_true(measured(&run, "'areas(water|unknown)'") == 2);
    assert_true(measured(&run, "'solid, empty == 5'") == 1);
    assert_true(measured(&run, "'path(water, unknown, water) < 9'") == 0);
    assert_true(isnan(measured(&run, "'1 + path(water, unknown, water)'")));
    tw_buffer_release(&script);
    finish(&run);
}

static void test_no_requirement_fails_more_often_than_there_were_attempts(void **state) {
    (void)state;
    static const char script[] = "{metadata: {min: 5}, " ENTITIES ", " SCATTER
                                 ", require: ['solid < 0', 'areas(solid) >= 0']}";
    tw_program *program = NULL;
    tw_error error;
    assert_ok(tw_program_compile(script, strlen(script), NULL, &program, &error), &error);
    tw_generator_options options = tw_generator_options_default();
    for (options.max_work = 5000; options.max_work < 7000; options.max_work += 10) {
        tw_generator *generator = NULL;
        const tw_level *level = NULL;
        assert_ok(tw_generator_create(program, &options, &generator, &error), &error);
        assert_int_equal(tw_generator_run(generator, 1, &level, &error), TW_ERROR_LIMIT);
        assert_contains(error.message, "' failed ");
        assert_int_equal(strtol(strstr(error.message, " in ") + 4, NULL, 10),
                         strtol(strstr(error.message, "' failed ") + 9, NULL, 10));
        tw_generator_destroy(generator);
    }
    tw_program_destroy(program);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_no_requirement_fails_more_often_than_there_were_attempts),
        cmocka_unit_test(test_no_level_breaks_a_requirement),
        cmocka_unit_test(test_the_first_attempt_is_the_level_without_require),
        cmocka_unit_test(test_failure_names_each_requirement),
        cmocka_unit_test(test_prefabs),
        cmocka_unit_test(test_stamps_follow_their_weights),
        cmocka_unit_test(test_measures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
