// The API around a run: memory, callbacks, cancellation, the work limit and threads.
#include "marahel/generator.h"
#include "marahel/scripts.h"

#include <pthread.h>
#include <string.h>

// It uses every explorer, tracker and kernel.
static const char everything[] =
    "{metadata: {min: 12x9, max: 20x12}, entities: {solid: {}, empty: {min: 1}, water: {max: 90}},"
    "regions: {type: sampling, number: 5, parameters: {min: 4, trials: 2}},"
    "neighborhoods: {hop: '10201,00100'}, require: ['areas(empty) + path(empty, empty, solid) >= "
    "0'],"
    "prefabs: {p: {rows: [ab], legend: {a: solid, b: empty}}}, explorers: ["
    "{type: vert, rules: ['-> self(solid:3|empty)']},"
    "{region: all, parameters: {replace: buffer}, rules: ['all(solid) > 7 -> plus(empty)']},"
    "{type: connector, region: '0,9', parameters: {type: random, entities: empty}, rules: ['-> "
    "self(empty)']},"
    "{type: connect, parameters: {entities: empty}, rules: ['random < 0.2 -> self(empty)']},"
    "{type: connect, parameters: {entities: empty, directions: hop}, rules: ['-> self(empty)']},"
    "{type: wide, parameters: {heuristics: 'dist(empty)', tiles: 9}, rules: ['all(empty) -> "
    "self(water)']},"
    "{type: wide_rand, parameters: {replace: buffer, tiles: 30}, rules: ['avgDist(empty) > "
    "maxDist(plus, water) -> stamp(p)']},"
    "{type: greedy, parameters: {heuristics: 'minDist(plus, water)', tiles: 9}, rules: "
    "['isConnected(solid) -> self(water)']},"
    "{type: drunk, parameters: {tiles: 9}, rules: ['noise > 0 -> all(solid)']},"
    "{type: sequential, parameters: {exploration: plus}, rules: ['maxDist(water) < 0 -> "
    "self(solid)']}]}";

static const char agents[] = "{metadata: {dimension: 9}, " ENTITIES
                             ", explorers: [{type: agent, rules: ['-> self(water)']}]}";

static tw_status compile_and_run(const tw_allocator *allocator, void *script) {
    tw_read_options reading = tw_read_options_default();
    tw_generator_options options = tw_generator_options_default();
    reading.file = "script";
    reading.allocator = options.allocator = *allocator;
    tw_program *program = NULL;
    tw_generator *generator = NULL;
    const tw_level *level = NULL;
    tw_status status = tw_program_compile(script, strlen(script), &reading, &program, NULL);
    if (status == TW_OK) {
        status = tw_generator_create(program, &options, &generator, NULL);
    }
    for (uint64_t seed = 0; seed < 2 && status == TW_OK; seed++) {
        status = tw_generator_run(generator, seed, &level, NULL);
    }
    tw_generator_destroy(generator);
    tw_program_destroy(program);
    return status;
}

static void test_every_allocation_may_fail(void **state) {
    (void)state;
    assert_survives_failed_allocations(compile_and_run, (void *)everything);
    assert_survives_failed_allocations(compile_and_run, (void *)agents);
}

static void test_a_generator_outlives_a_failed_allocation(void **state) {
    (void)state;
    session run;
    start(&run, "%s", everything);
    uint64_t expected = tw_level_hash(generate(&run, 3));
    counting_allocator counts = {0};
    tw_generator_options options = tw_generator_options_default();
    options.allocator = counting_hooks(&counts);
    for (size_t nth = 1;; nth++) {
        counts.fail_at = 0;
        use_options(&run, options);
        counts.fail_at = counts.allocations + nth;
        if (try_generate(&run, 3) == TW_OK) {
            break;
        }
        assert_int_equal(run.error.status, TW_ERROR_MEMORY);
        assert_int_equal(tw_level_hash(generate(&run, 3)), expected);
    }
    finish(&run);
}

static void test_memory_is_reused(void **state) {
    (void)state;
    counting_allocator counts = {0};
    tw_generator_options options = tw_generator_options_default();
    options.allocator = counting_hooks(&counts);
    session run;
    start(&run, "%s", everything);
    use_options(&run, options);
    size_t after_first_round = 0;
    for (int round = 0; round < 2; round++) {
        after_first_round = counts.allocations;
        for (uint64_t seed = 0; seed < 10; seed++) {
            generate(&run, seed);
        }
    }
    assert_int_equal(counts.allocations, after_first_round);
    finish(&run);
}

static void note_step(const tw_level *level, int explorer, void *user) {
    tw_buffer_printf(user, "%d:%s ", explorer, drawn(level));
}

static void test_steps_and_sizes(void **state) {
    (void)state;
    session run;
    start(&run,
          "{metadata: {min: 7, max: 8x9}, " ENTITIES ", explorers: [{rules: ['-> self(solid)']},"
          "{type: vert, rules: ['left(out) -> self(water)']}]}");
    int width = 0;
    int height = 0;
    tw_program_max_size(run.program, &width, &height);
    assert_true(width == 8 && height == 9);
    assert_int_equal(tw_program_explorer_count(run.program), 2);
    assert_int_equal(tw_program_entity_count(run.program), 3);
    assert_string_equal(tw_program_entity_name(run.program, 2), "water");

    tw_buffer steps = {0};
    tw_generator_options options = tw_generator_options_default();
    options.on_step = note_step;
    options.user = &steps;
    use_options(&run, options);
    assert_ok(tw_generator_set_size(run.generator, 3, 1, &run.error), &run.error);
    assert_int_not_equal(tw_generator_set_size(run.generator, 0, 5, NULL), TW_OK);
    assert_int_equal(tw_generator_set_size(run.generator, 9000, 9000, NULL), TW_ERROR_LIMIT);
    generate(&run, 1);
    assert_string_equal(steps.data, "0:### 1:~## ");
    assert_ok(tw_generator_set_size(run.generator, 0, 0, &run.error), &run.error);
    assert_in_range(tw_level_width(generate(&run, 1)), 7, 8);
    tw_buffer_release(&steps);
    finish(&run);
}

static void test_missing_arguments(void **state) {
    (void)state;
    tw_generator *generator = NULL;
    const tw_level *level = NULL;
    assert_int_equal(tw_program_compile("{}", 2, NULL, NULL, NULL), TW_ERROR_ARGUMENT);
    assert_int_equal(tw_generator_create(NULL, NULL, &generator, NULL), TW_ERROR_ARGUMENT);
    assert_int_equal(tw_generator_run(NULL, 1, &level, NULL), TW_ERROR_ARGUMENT);
}

typedef struct watcher {
    int polls_left;
    int steps;
} watcher;

static bool cancel_soon(void *user) {
    watcher *seen = user;
    return seen->steps > 0 && --seen->polls_left == 0;
}

static void count_step(const tw_level *level, int explorer, void *user) {
    (void)level, (void)explorer;
    ((watcher *)user)->steps++;
}

static void test_long_explorers_can_be_cancelled(void **state) {
    (void)state;
    static const char *const types[] = {"horz",      "rand",    "drunk",     "greedy", "wide",
                                        "wide_rand", "connect", "connector", "agent"};
    for (size_t i = 0; i < TW_COUNT(types); i++) {
        session run;
        start(&run,
              "{metadata: {dimension: 300}, " ENTITIES
              ", explorers: [{rules: ['-> self(solid|unknown)']},"
              "{type: %s, parameters: {repeats: %d, lifespan: 999999},"
              "rules: ['self(solid) -> self(empty)', '-> self(solid)']}]}",
              types[i], i == 0 ? 999 : 1);
        watcher seen = {3, 0};
        tw_generator_options options = tw_generator_options_default();
        options.should_cancel = cancel_soon;
        options.on_step = count_step;
        options.user = &seen;
        use_options(&run, options);
        assert_int_equal(try_generate(&run, 1), TW_ERROR_CANCELLED);
        assert_int_equal(seen.steps, 1);
        assert_int_equal(seen.polls_left, 0);
        finish(&run);
    }
}

static void test_runaways_are_refused_before_they_start(void **state) {
    (void)state;
    static const char *const explorers[] = {
        "parameters: {repeats: 1000000000}",
        "type: rand, parameters: {repeats: 1000, tiles: 1000000000, changes: 1000000000}",
        "type: wide, parameters: {heuristics: 'noise * percent'}",
        "type: agent, parameters: {number: 1000000, lifespan: 1000000000, iterations: 1000000000}",
        "type: connector, parameters: {iterations: 1000000}",
        "parameters: {repeats: 1000000000, tiles: 0}",
        "type: drunk, region: {border: 4050}, parameters: {repeats: 1000, tiles: 1000000000}",
    };
    for (size_t i = 0; i < TW_COUNT(explorers); i++) {
        session run;
        start(&run,
              "{metadata: {dimension: 8192}, " ENTITIES
              ", explorers: [{rules: ['-> self(solid)']},\n"
              "{%s, rules: ['-> self(empty)']}]}",
              explorers[i]);
        watcher seen = {0, 0};
        tw_generator_options options = tw_generator_options_default();
        options.on_step = count_step;
        options.user = &seen;
        use_options(&run, options);
        assert_int_equal(try_generate(&run, 1), TW_ERROR_LIMIT);
        assert_contains(run.error.message, "limit of 20000000000 steps of work");
        assert_int_equal(run.error.line, 2);
        assert_int_equal(seen.steps, 0);
        finish(&run);
    }
}

static void test_joining_too_many_pairs_is_refused_at_once(void **state) {
    (void)state;
    session run;
    start(&run,
          "{metadata: {min: 300}, " ENTITIES ", explorers: [{rules: ['-> self(solid:3|empty:2)']},"
          "{type: connector, parameters: {type: full, entities: empty}, rules: ['-> "
          "self(water)']}]}");
    assert_int_equal(try_generate(&run, 1), TW_ERROR_LIMIT);
    assert_int_equal(count_of(run.generator->level, 2), 0);
    finish(&run);
}

static void test_an_explorer_that_ends_early_pays_little(void **state) {
    (void)state;
    session run;
    start(&run,
          "{metadata: {min: 500}, " ENTITIES ", explorers: [{type: rand,"
          "parameters: {changes: 1, repeats: 100}, rules: ['self(unknown) -> self(water)']}]}");
    tw_generator_options options = tw_generator_options_default();
    options.max_work = 100000;
    use_options(&run, options);
    assert_int_equal(count_of(generate(&run, 1), 2), 100);
    finish(&run);
}

enum { LEVELS = 24 };

typedef struct share {
    const tw_program *program;
    int first, stride;
    uint64_t *hashes;
} share;

static void *make_share(void *user) {
    const share *own = user;
    tw_generator *generator = NULL;
    const tw_level *level = NULL;
    tw_generator_create(own->program, NULL, &generator, NULL);
    for (int i = own->first; i < LEVELS; i += own->stride) {
        own->hashes[i] = tw_generator_run(generator, (uint64_t)i, &level, NULL) == TW_OK
                             ? tw_level_hash(level)
                             : 0;
    }
    tw_generator_destroy(generator);
    return NULL;
}

static void test_threads_share_a_program(void **state) {
    (void)state;
    enum { THREADS = 3 };
    session run;
    start(&run, "%s", everything);
    uint64_t hashes[LEVELS] = {0};
    pthread_t threads[THREADS];
    share shares[THREADS];
    for (int i = 0; i < THREADS; i++) {
        shares[i] = (share){run.program, i, THREADS, hashes};
        assert_int_equal(pthread_create(&threads[i], NULL, make_share, &shares[i]), 0);
    }
    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
    }
    for (int i = 0; i < LEVELS; i++) {
        assert_int_equal(hashes[i], tw_level_hash(generate(&run, (uint64_t)i)));
    }
    finish(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_every_allocation_may_fail),
        cmocka_unit_test(test_a_generator_outlives_a_failed_allocation),
        cmocka_unit_test(test_memory_is_reused),
        cmocka_unit_test(test_steps_and_sizes),
        cmocka_unit_test(test_missing_arguments),
        cmocka_unit_test(test_long_explorers_can_be_cancelled),
        cmocka_unit_test(test_runaways_are_refused_before_they_start),
        cmocka_unit_test(test_joining_too_many_pairs_is_refused_at_once),
        cmocka_unit_test(test_an_explorer_that_ends_early_pays_little),
        cmocka_unit_test(test_threads_share_a_program),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
