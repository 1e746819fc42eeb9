#include "support/support.h"

#include "search/ranking.h"
#include "toy.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static tw_evolution evolve(tw_evolution_plan plan, const tw_search_options *given) {
    tw_search_options options = given ? *given : tw_search_options_default();
    options.threads = 1;
    tw_search search;
    tw_error error;
    tw_evolution evolution;
    tw_run run = {.kind = "toy", .version = 1, .seed = 7};
    assert_ok(tw_search_start(&search, &options, &error), &error);
    assert_ok(tw_evolution_run(&search, &plan, &run, &evolution, &error), &error);
    return evolution;
}

static void mu_plus_lambda_finds_what_random_search_does_not(void **state) {
    (void)state;
    tw_evolution evolved = evolve(toy_plan(TW_STRATEGY_MU_PLUS_LAMBDA, 1, 60), NULL);
    tw_evolution drawn = evolve(toy_plan(TW_STRATEGY_RANDOM, 1, 60), NULL);
    assert_true(evolved.population[0].objectives[0] == TOY_BITS);
    assert_true(drawn.population[0].objectives[0] < TOY_BITS - 1);
    for (int i = 1; i < evolved.generations; i++) {
        assert_true(evolved.history[i].population.max >= evolved.history[i - 1].population.max);
        assert_true(evolved.history[i].archive.min >= evolved.history[i - 1].archive.min);
    }
    assert_int_equal(evolved.archive_count, 5);
    for (int i = 1; i < evolved.archive_count; i++) {
        assert_true(evolved.archive[i].objectives[0] == TOY_BITS - 1);
        assert_string_not_equal(evolved.archive[i].genome.data, evolved.archive[i - 1].genome.data);
    }
    tw_evolution_release(&evolved);
    tw_evolution_release(&drawn);
}

static void nsga2_spreads_along_the_true_front(void **state) {
    (void)state;
    tw_evolution evolution = evolve(toy_plan(TW_STRATEGY_NSGA2, 2, 400), NULL);
    bool reached[TOY_BITS + 1] = {false};
    for (int i = 0; i < evolution.population_count; i++) {
        const double *objectives = evolution.population[i].objectives;
        reached[(int)objectives[0]] |= objectives[0] + objectives[1] == TOY_BITS;
    }
    int points = 0;
    for (int ones = 0; ones <= TOY_BITS; ones++) {
        points += reached[ones];
    }
    assert_true(reached[0] && reached[TOY_BITS]);
    assert_in_range(points, 17, TOY_BITS + 1);
    tw_evolution_release(&evolution);
}

static void fronts_and_crowding_match_a_worked_example(void **state) {
    (void)state;
    static const double points[][2] = {{1, 1}, {5, 5}, {0, 10}, {6, 4}, {10, 0}, {4, 4}};
    tw_individual members[TW_COUNT(points)] = {0};
    for (size_t i = 0; i < TW_COUNT(points); i++) {
        memcpy(members[i].objectives, points[i], sizeof points[i]);
        members[i].born = (int)i;
    }
    assert_int_equal(tw_rank_by_fronts(members, TW_COUNT(points), 2, NULL), TW_OK);
    // The ends first, then (5,5) with gaps of 0.6 + 0.6, then (6,4) with 0.5 + 0.5.
    static const int order[] = {2, 4, 1, 3, 5, 0};
    static const int fronts[] = {0, 0, 0, 0, 1, 2};
    for (size_t i = 0; i < TW_COUNT(points); i++) {
        assert_int_equal(members[i].born, order[i]);
        assert_int_equal(members[i].front, fronts[i]);
    }
}

static bool cancel_at_zero(void *user) {
    return (*(int *)user)-- <= 0;
}

static void threads_and_breaks_change_nothing(void **state) {
    (void)state;
    for (tw_strategy strategy = 0; strategy <= TW_STRATEGY_RANDOM; strategy++) {
        tw_evolution_plan plan = toy_plan(strategy, 2, 6);
        tw_search_options options = tw_search_options_default();
        tw_error error;
        uint64_t unbroken = 0;
        uint64_t digest = 0;
        options.threads = 5;
        assert_ok(toy_run(&plan, 1, &options, &unbroken, &error), &error);
        assert_ok(toy_run(&plan, 2, &options, &digest, &error), &error);
        assert_int_not_equal(digest, unbroken);

        int jobs_left = 0;
        options = (tw_search_options){sizeof options, 1,    NULL,           temporary_path("run"),
                                      true,           NULL, cancel_at_zero, &jobs_left};
        int breaks = 0;
        while (toy_run(&plan, 1, &options, &digest, &error) == TW_ERROR_CANCELLED) {
            jobs_left = 70;
            breaks++;
        }
        assert_int_equal(breaks, 3);
        assert_int_equal(digest, unbroken);
        remove(options.checkpoint);
    }
}

static void a_run_may_be_lengthened_but_not_shortened(void **state) {
    (void)state;
    tw_search_options options = tw_search_options_default();
    tw_evolution_plan plan = toy_plan(TW_STRATEGY_NSGA2, 2, 5);
    tw_error error;
    uint64_t unbroken = 0;
    uint64_t digest = 0;
    assert_ok(toy_run(&plan, 1, &options, &unbroken, &error), &error);
    options.checkpoint = temporary_path("longer");
    options.resume = true;
    for (plan.generations = 2; plan.generations <= 5; plan.generations += 3) {
        assert_ok(toy_run(&plan, 1, &options, &digest, &error), &error);
    }
    assert_int_equal(digest, unbroken);
    plan.generations = 4;
    assert_int_equal(toy_run(&plan, 1, &options, &digest, &error), TW_ERROR_INPUT);
    assert_contains(error.message, "already has 5 generations");
    plan.parents = 10;
    assert_int_equal(toy_run(&plan, 1, &options, &digest, &error), TW_ERROR_INPUT);
    assert_contains(error.message, "population 30, not 10");
}

static void check_progress(uint64_t done, uint64_t total, void *user) {
    uint64_t *last = user;
    assert_int_equal(total, 30 + 2 * 31);
    assert_in_range(done, *last, *last + 1);
    *last = done;
}

static void progress_counts_each_child(void **state) {
    (void)state;
    uint64_t last = 0;
    tw_search_options options = tw_search_options_default();
    options.on_progress = check_progress;
    options.user = &last;
    tw_evolution evolution = evolve(toy_plan(TW_STRATEGY_NSGA2, 2, 3), &options);
    assert_int_equal(last, 30 + 2 * 31);
    tw_evolution_release(&evolution);
}

static tw_status score_with_gaps(tw_individual *child, uint64_t seed, int worker, void *user,
                                 tw_error *error) {
    (void)worker, (void)user, (void)error;
    child->objectives[0] = seed % 2 ? NAN : 1;
    return TW_OK;
}

static void a_score_that_is_no_number_ranks_last(void **state) {
    (void)state;
    tw_evolution_plan plan = toy_plan(TW_STRATEGY_MU_PLUS_LAMBDA, 1, 1);
    plan.score = score_with_gaps;
    tw_evolution evolution = evolve(plan, NULL);
    assert_true(evolution.population[0].objectives[0] == 1);
    assert_true(evolution.population[plan.parents - 1].objectives[0] == -INFINITY);
    tw_evolution_release(&evolution);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mu_plus_lambda_finds_what_random_search_does_not),
        cmocka_unit_test(nsga2_spreads_along_the_true_front),
        cmocka_unit_test(fronts_and_crowding_match_a_worked_example),
        cmocka_unit_test(threads_and_breaks_change_nothing),
        cmocka_unit_test(a_run_may_be_lengthened_but_not_shortened),
        cmocka_unit_test(progress_counts_each_child),
        cmocka_unit_test(a_score_that_is_no_number_ranks_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
