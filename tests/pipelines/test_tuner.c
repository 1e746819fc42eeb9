#include "support/support.h"

#include "io/file.h"
#include <tilewright/lab/platformer.h>

#include <math.h>

static double distance(tw_platformer_weights a, tw_platformer_weights b) {
    return hypot(hypot(a.local - b.local, a.global - b.global), a.progress - b.progress);
}

// A scripted rater, which likes weights the better the nearer they are to its own.
static int scripted_rating(tw_platformer_weights weights) {
    return (int)fmax(1, 15.5 - distance(weights, (tw_platformer_weights){8, -7, 6}));
}

static tw_tuner *start(const char *path, uint64_t seed) {
    tw_tuner_options options = tw_tuner_options_default();
    options.seed = seed;
    tw_error error;
    tw_tuner *tuner = NULL;
    assert_ok(tw_tuner_create(path, &options, &tuner, &error), &error);
    return tuner;
}

static void rate_next(tw_tuner *tuner) {
    tw_error error;
    assert_ok(tw_tuner_rate(tuner, scripted_rating(tw_tuner_next(tuner).weights), &error), &error);
}

static void each_round_steps_five_from_the_best_and_ratings_rise(void **unused) {
    (void)unused;
    for (uint64_t seed = 0; seed < 10; seed++) {
        tw_tuner *tuner = start(NULL, seed);
        for (int trial = 0; trial < 3; trial++) {
            rate_next(tuner);
        }
        assert_true(tw_tuner_best(tuner).rating <= 5);
        for (int round = 0; round < 20; round++) {
            tw_platformer_weights centre = tw_tuner_best(tuner).weights;
            for (int trial = 0; trial < 2; trial++) {
                assert_float_equal(distance(tw_tuner_next(tuner).weights, centre), 5, 1e-6);
                assert_true(tw_tuner_next(tuner).weights.progress > 0);
                rate_next(tuner);
            }
        }
        assert_true(tw_tuner_best(tuner).rating >= 11);
        tw_tuner_destroy(tuner);
    }
}

static void a_session_resumes_after_every_rating(void **unused) {
    (void)unused;
    const char *path = temporary_path("resumed.json");
    tw_tuner *unbroken = start(NULL, UINT64_MAX);
    tw_tuner_destroy(start(path, UINT64_MAX));
    for (int trial = 0; trial < 8; trial++) {
        tw_error error;
        tw_tuner *resumed = NULL;
        assert_ok(tw_tuner_load(path, &resumed, &error), &error);
        assert_int_equal(tw_tuner_next(resumed).seed, tw_tuner_next(unbroken).seed);
        assert_true(distance(tw_tuner_next(resumed).weights, tw_tuner_next(unbroken).weights) == 0);
        rate_next(resumed);
        rate_next(unbroken);
        tw_tuner_destroy(resumed);
    }
    tw_tuner_destroy(unbroken);
}

static void never_overwrites_what_it_did_not_write(void **unused) {
    (void)unused;
    const char *path = temporary_path("shared.json");
    tw_tuner *first = start(path, 1);
    tw_tuner *second = NULL;
    assert_int_equal(tw_tuner_create(path, NULL, &second, NULL), TW_ERROR_INPUT);
    assert_int_equal(tw_tuner_load(path, &second, NULL), TW_OK);
    rate_next(first);
    assert_int_equal(tw_tuner_rate(second, 9, NULL), TW_ERROR_INPUT);
    assert_int_equal(tw_tuner_rate(first, 16, NULL), TW_ERROR_ARGUMENT);
    assert_int_equal(tw_tuner_next(second).number, 1);
    assert_int_equal(tw_tuner_next(first).number, 2);
    tw_tuner_destroy(first);
    tw_tuner_destroy(second);
}

static void reads_the_first_version(void **unused) {
    (void)unused;
    tw_error error;
    tw_tuner *tuner = NULL;
    assert_ok(tw_tuner_load(TW_SOURCE_DIR "/tests/stored/platformer-tune.json", &tuner, &error),
              &error);
    assert_int_equal(tw_tuner_next(tuner).number, 5);
    assert_int_equal(tw_tuner_best(tuner).number, 2);
    assert_int_equal(tw_tuner_best(tuner).rating, 9);
    tw_tuner_destroy(tuner);
}

#define HEAD "{format:'tilewright platformer tune',version:1,seed:'1',population:3,step:5"

static void explains_a_foreign_or_damaged_file(void **unused) {
    (void)unused;
    const char *cases[][2] = {{"[1,2]", "not a tuning session"},
                              {"{format:'tilewright platformer tune',version:2}", "version 2"},
                              {HEAD "}", "\"ratings\" is missing"},
                              {HEAD ",ratings:[{rating:20,weights:[1,1,1]}]}", "15"},
                              {HEAD ",ratings:[{rating:2,weights:[1,1]}]}", "three weights"}};
    for (size_t index = 0; index < TW_COUNT(cases); index++) {
        const char *path = temporary_path("faulty.json");
        tw_buffer text = {0};
        tw_buffer_text(&text, cases[index][0]);
        tw_error error;
        assert_ok(tw_file_write(path, &text, &error), &error);
        tw_tuner *tuner = NULL;
        assert_int_equal(tw_tuner_load(path, &tuner, &error), TW_ERROR_INPUT);
        assert_contains(error.message, cases[index][1]);
        tw_buffer_release(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_round_steps_five_from_the_best_and_ratings_rise),
        cmocka_unit_test(a_session_resumes_after_every_rating),
        cmocka_unit_test(never_overwrites_what_it_did_not_write),
        cmocka_unit_test(reads_the_first_version),
        cmocka_unit_test(explains_a_foreign_or_damaged_file)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
