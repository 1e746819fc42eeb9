// These use the built-in model, on short levels.
#include "support/support.h"

#include "neural/pipes.h"
#include <tilewright/lab/platformer.h>

#include <math.h>

enum { MAX_LEVELS = 4 };

typedef struct harvest {
    int count;
    uint64_t hashes[MAX_LEVELS];
    tw_platformer_counts counts[MAX_LEVELS];
    double failure[MAX_LEVELS];
    int polls_left; // until it asks to stop; 0 for never
} harvest;

static tw_model *model;

static int load_model(void **unused) {
    (void)unused;
    return tw_model_load(NULL, &model, NULL) != TW_OK;
}

static int release_model(void **unused) {
    (void)unused;
    tw_model_destroy(model);
    return 0;
}

// Checks the promises that hold for every level.
static tw_status take(const tw_platformer_creation *creation, void *user, tw_error *error) {
    harvest *taken = user;
    const tw_platformer_solution *solution = creation->difficulty->solution;
    tw_platformer_course *course = NULL;
    tw_platformer_state *game = NULL;
    assert_ok(tw_platformer_course_create(creation->level, &course, error), error);
    assert_ok(tw_platformer_state_create(course, &game, error), error);
    for (size_t frame = 0; frame < solution->action_count; frame++) {
        tw_platformer_state_step(game, solution->actions[frame]);
    }
    assert_int_equal(tw_platformer_state_view(game).result, TW_PLATFORMER_WIN);
    assert_int_equal(tw_pipes_count(creation->level).broken, 0);
    assert_int_equal(creation->index, taken->count);
    taken->hashes[taken->count] = tw_level_hash(creation->level);
    taken->counts[taken->count] = creation->counts;
    taken->failure[taken->count++] = creation->difficulty->global;
    tw_platformer_state_destroy(game);
    tw_platformer_course_destroy(course);
    return TW_OK;
}

static tw_platformer_generate_options small_options(void) {
    tw_platformer_generate_options options = tw_platformer_generate_options_default();
    options.seed = 5;
    options.width = 56;
    options.generations = 2;
    options.population = 6;
    options.runs = 2;
    return options;
}

static harvest generate(const tw_platformer_generate_options *options, int threads) {
    tw_search_options search = tw_search_options_default();
    search.threads = threads;
    harvest taken = {0};
    tw_error error;
    assert_ok(tw_platformer_generate(model, options, &search, take, &taken, &error), &error);
    assert_int_equal(taken.count, options->count);
    return taken;
}

static void a_level_depends_on_its_seed_alone(void **unused) {
    (void)unused;
    tw_platformer_generate_options options = small_options();
    options.count = 2;
    harvest both = generate(&options, 1);
    options.count = 1;
    options.seed++;
    assert_true(both.hashes[0] != both.hashes[1]);
    assert_true(generate(&options, 3).hashes[0] == both.hashes[1]);
}

static void meets_counts(void **unused) {
    (void)unused;
    tw_platformer_generate_options options = small_options();
    options.generations = 8;
    options.population = 0;
    options.weights = (tw_platformer_weights){0, 0, 0};
    options.counts.enemies = 5;
    options.counts.gaps = 1;
    harvest taken = generate(&options, 1);
    assert_int_equal(taken.counts[0].enemies, 5);
    assert_int_equal(taken.counts[0].gaps, 1);
}

static void a_higher_target_gives_a_harder_level(void **unused) {
    (void)unused;
    tw_platformer_generate_options options = small_options();
    options.generations = 4;
    options.population = 0;
    options.runs = 4;
    options.difficulty = 0;
    assert_true(generate(&options, 1).failure[0] < 0.15);
    options.difficulty = 0.6;
    assert_true(fabs(generate(&options, 1).failure[0] - 0.6) < 0.25);
}

static bool stop_in_time(void *user) {
    harvest *taken = user;
    return taken->polls_left > 0 && --taken->polls_left == 0;
}

static void resumes_to_the_levels_of_an_unbroken_run(void **unused) {
    (void)unused;
    tw_platformer_generate_options options = small_options();
    options.count = 2;
    options.width = 44;
    options.generations = 12; // so that a checkpoint falls within a search
    options.population = 2;
    options.runs = 1;
    harvest unbroken = generate(&options, 1);
    tw_search_options search = tw_search_options_default();
    harvest taken = {0};
    search.threads = 1;
    search.checkpoint = temporary_path("levels.checkpoint");
    search.resume = true;
    search.should_cancel = stop_in_time;
    search.user = &taken;
    int sittings = 0;
    tw_status status = TW_ERROR_CANCELLED;
    tw_error error;
    for (; status == TW_ERROR_CANCELLED && sittings < 40; sittings++) {
        taken = (harvest){.polls_left = 40};
        status = tw_platformer_generate(model, &options, &search, take, &taken, &error);
    }
    assert_ok(status, &error);
    assert_true(sittings > 2);
    assert_memory_equal(taken.hashes, unbroken.hashes, sizeof taken.hashes);
    options.width++;
    assert_int_equal(tw_platformer_generate(model, &options, &search, take, &taken, &error),
                     TW_ERROR_INPUT);
    assert_contains(error.message, "width");
}

static void counts_by_glyph(void **unused) {
    (void)unused;
    tw_level *level = level_from_rows("-oo<>E-E\n-X-[]XE-\n", "[]<>EoX-");
    tw_platformer_counts counts = tw_platformer_count(level);
    assert_int_equal(counts.enemies, 3);
    assert_int_equal(counts.gaps, 3);
    assert_int_equal(counts.pipes, 1);
    assert_int_equal(counts.coins, 2);
    tw_level_destroy(level);
}

static void refuses_senseless_options(void **unused) {
    (void)unused;
    tw_platformer_generate_options options[4];
    options[0] = options[1] = options[2] = options[3] = small_options();
    options[0].width = TW_PLATFORMER_MIN_WIDTH - 1;
    options[1].difficulty = NAN;
    options[2].counts.gaps = -2;
    options[3].population = 1;
    for (size_t index = 0; index < TW_COUNT(options); index++) {
        assert_int_equal(tw_platformer_generate(model, &options[index], NULL, take, NULL, NULL),
                         TW_ERROR_ARGUMENT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_level_depends_on_its_seed_alone),
                                       cmocka_unit_test(meets_counts),
                                       cmocka_unit_test(a_higher_target_gives_a_harder_level),
                                       cmocka_unit_test(resumes_to_the_levels_of_an_unbroken_run),
                                       cmocka_unit_test(counts_by_glyph),
                                       cmocka_unit_test(refuses_senseless_options)};
    return cmocka_run_group_tests(tests, load_model, release_model);
}
