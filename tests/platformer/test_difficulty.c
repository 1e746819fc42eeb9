#include "courses.h"

#include <math.h>
#include <string.h>

enum { JUMP = TW_PLATFORMER_JUMP, OVERTIME = 30, MAX_FRAMES = 400 };

static tw_platformer_difficulty *measure(const tw_platformer_course *course, int runs, double skill,
                                         uint64_t seed) {
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.runs = runs;
    options.skill = skill;
    options.seed = seed;
    options.weights = (tw_platformer_weights){2, 3, 5};
    tw_error error;
    tw_platformer_difficulty *difficulty = NULL;
    assert_ok(tw_platformer_measure(course, &options, &difficulty, &error), &error);
    return difficulty;
}

static double failure_rate(int gap, double skill, uint64_t seed) {
    tw_platformer_course *course = course_with_gap(gap);
    tw_platformer_difficulty *difficulty = measure(course, 1000, skill, seed);
    double rate = difficulty->global;
    tw_platformer_difficulty_destroy(difficulty);
    tw_platformer_course_destroy(course);
    return rate;
}

static void a_wider_gap_has_a_smaller_window(void **unused) {
    (void)unused;
    int narrower = 1000;
    for (int gap = 2; gap <= 10; gap++) {
        tw_platformer_course *course = course_with_gap(gap);
        tw_platformer_difficulty *difficulty = measure(course, 20, 0.5, 1);
        assert_int_equal(difficulty->jump_count, 1);
        assert_true(difficulty->tightest_window < narrower);
        narrower = difficulty->tightest_window;
        assert_float_equal(difficulty->fitness, 2.0 / narrower + 3.0 * difficulty->failures / 20,
                           1e-6);
        tw_platformer_difficulty_destroy(difficulty);
        tw_platformer_course_destroy(course);
    }
}

static void a_wider_gap_and_less_skill_fail_more(void **unused) {
    (void)unused;
    double narrower = 0;
    for (int gap = 2; gap <= 10; gap += 2) {
        double rate = failure_rate(gap, 0.5, 1);
        assert_true(rate > narrower);
        narrower = rate;
    }
    assert_true(failure_rate(10, 0.5, 1) < failure_rate(10, 0, 1));
    assert_true(failure_rate(10, 1, 1) == 0);
}

static void the_seed_fixes_the_noise(void **unused) {
    (void)unused;
    double first = failure_rate(9, 0, 1);
    assert_true(failure_rate(9, 0, 1) == first);
    assert_true(failure_rate(9, 0, 2) != first);
}

static void flat_ground_scores_zero_and_an_impossible_gap_less(void **unused) {
    (void)unused;
    tw_platformer_course *courses[] = {course_with_gap(0), course_with_gap(12)};
    tw_platformer_difficulty *flat = measure(courses[0], 5, 0.5, 1);
    tw_platformer_difficulty *impossible = measure(courses[1], 5, 0.5, 1);
    assert_int_equal(flat->jump_count, 0);
    assert_true(flat->local == 0 && flat->fitness == 0);
    assert_int_equal(impossible->failures, 5);
    assert_true(impossible->fitness < 0);
    assert_float_equal(impossible->fitness, 5 * (impossible->solution->progress - 1), 1e-6);
    tw_platformer_difficulty_destroy(flat);
    tw_platformer_difficulty_destroy(impossible);
    tw_platformer_course_destroy(courses[0]);
    tw_platformer_course_destroy(courses[1]);
}

// Plays the whole run with `jump` held from `start` until `release` instead.
static bool wins_with(const tw_platformer_course *course, const tw_platformer_solution *solution,
                      const tw_platformer_jump *jump, int start, int release) {
    uint8_t actions[MAX_FRAMES];
    int count = (int)solution->action_count;
    assert_true(count + OVERTIME <= MAX_FRAMES);
    memcpy(actions, solution->actions, (size_t)count);
    memset(actions + count, actions[count - 1] & ~JUMP, OVERTIME);
    for (int frame = 0; frame < count; frame++) {
        if (frame >= jump->frame && frame < jump->frame + jump->hold) {
            actions[frame] &= (uint8_t)~JUMP;
        }
        actions[frame] |= frame >= start && frame < release ? JUMP : 0;
    }
    return play(course, actions, (size_t)count + OVERTIME).result == TW_PLATFORMER_WIN;
}

static int window_by_brute_force(const tw_platformer_course *course,
                                 const tw_platformer_difficulty *difficulty, int index) {
    const tw_platformer_jump *jump = &difficulty->jumps[index];
    int first = index > 0 ? jump[-1].frame + jump[-1].hold + 1 : 0;
    int last_release = index + 1 < difficulty->jump_count ? jump[1].frame - 1
                                                          : (int)difficulty->solution->action_count;
    int window = 0;
    for (int start = first; start < last_release; start++) {
        bool wins = false;
        for (int release = start + 1; release <= last_release && !wins; release++) {
            wins = wins_with(course, difficulty->solution, jump, start, release);
        }
        window += wins;
    }
    return window;
}

static void windows_match_trying_every_start_and_release(void **unused) {
    (void)unused;
    int jumps = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        tw_platformer_course *course = random_course(seed, 50);
        tw_platformer_difficulty *difficulty = measure(course, 0, 0.5, 0);
        const tw_platformer_solution *solution = difficulty->solution;
        tw_platformer_view end = play(course, solution->actions, solution->action_count);
        assert_int_equal(end.result, TW_PLATFORMER_WIN);
        assert_int_equal(end.frames, solution->action_count);
        int sum = 0;
        for (int index = 0; index < difficulty->jump_count; index++, jumps++) {
            assert_false(wins_with(course, solution, &difficulty->jumps[index], 0, 0));
            assert_int_equal(difficulty->jumps[index].window,
                             window_by_brute_force(course, difficulty, index));
            sum += difficulty->jumps[index].window;
        }
        assert_float_equal(difficulty->local, sum > 0 ? 1.0 / sum : 0, 1e-6);
        tw_platformer_difficulty_destroy(difficulty);
        tw_platformer_course_destroy(course);
    }
    assert_true(jumps > 20);
}

static tw_status read_and_measure(const tw_allocator *allocator, void *user) {
    const char *text = user;
    tw_read_options reading = tw_read_options_default();
    reading.allocator = *allocator;
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.runs = 2;
    tw_level *level = NULL;
    tw_platformer_course *course = NULL;
    tw_platformer_difficulty *difficulty = NULL;
    tw_status status = tw_platformer_level_read(text, strlen(text), &reading, &level, NULL);
    if (status == TW_OK) {
        status = tw_platformer_course_create(level, &course, NULL);
    }
    if (status == TW_OK) {
        status = tw_platformer_measure(course, &options, &difficulty, NULL);
    }
    tw_platformer_difficulty_destroy(difficulty);
    tw_platformer_course_destroy(course);
    tw_level_destroy(level);
    return status;
}

static void survives_failed_allocations(void **unused) {
    (void)unused;
    char text[] =
        "--------------------\n--------------------\n--------------E-----\nXXXXXX----XXXXXXXXXX\n";
    assert_survives_failed_allocations(read_and_measure, text);
}

static void refuses_senseless_options(void **unused) {
    (void)unused;
    tw_platformer_course *course = course_with_gap(0);
    tw_platformer_difficulty_options options[3];
    options[0] = options[1] = options[2] = tw_platformer_difficulty_options_default();
    options[0].skill = NAN;
    options[1].runs = -1;
    options[2].weights.global = INFINITY;
    for (size_t index = 0; index < TW_COUNT(options); index++) {
        tw_platformer_difficulty *difficulty = NULL;
        assert_int_equal(tw_platformer_measure(course, &options[index], &difficulty, NULL),
                         TW_ERROR_ARGUMENT);
    }
    tw_platformer_course_destroy(course);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wider_gap_has_a_smaller_window),
        cmocka_unit_test(a_wider_gap_and_less_skill_fail_more),
        cmocka_unit_test(the_seed_fixes_the_noise),
        cmocka_unit_test(flat_ground_scores_zero_and_an_impossible_gap_less),
        cmocka_unit_test(windows_match_trying_every_start_and_release),
        cmocka_unit_test(survives_failed_allocations),
        cmocka_unit_test(refuses_senseless_options)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
