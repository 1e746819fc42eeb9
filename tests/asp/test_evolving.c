#include "games.h"

#include "pipelines/vgdl/experiment.h"
#include <string.h>

static tw_fitness measure(const char *game, const char *rows, int iterations) {
    test_game opened = open_game(game, 10, 8);
    tw_level *level = NULL;
    tw_error error;
    assert_ok(tw_vgdl_level_read(opened.game, rows, strlen(rows), NULL, &level, &error), &error);
    tw_fitness_options options = {.plays = 4, .iterations = iterations};
    tw_fitness fitness;
    assert_ok(tw_fitness_measure(opened.game, level, &options, 1, &fitness, &error), &error);
    tw_level_destroy(level);
    close_game(&opened);
    return fitness;
}

static void fitness_is_the_difference_with_1000_for_a_win(void **state) {
    (void)state;
    // One way leads over a bridge to the exit, and random steps fall off it.
    tw_fitness fitness = measure("vault", "wwwwwww\nw~~~~~w\nwA...xw\nw~~~~~w\nwwwwwww\n", 100);
    assert_true(fitness.mcts_win_rate == 1 && fitness.mcts_score == 1000);
    assert_true(fitness.random_win_rate == 0 && fitness.difference == 1000);
}

static void a_timeout_past_1000_ticks_can_be_outlasted(void **state) {
    (void)state;
    tw_fitness fitness = measure("siege", "wwww\nwA.w\nwwww\n", 1);
    assert_true(fitness.mcts_score == 1000 && fitness.random_score == 1000 &&
                fitness.difference == 0);
}

static void mutation_moves_one_bound_of_half_the_limits(void **state) {
    (void)state;
    test_game siege = open_game("siege", 20, 20);
    const tw_rule_set *start = &siege.generator->set;
    tw_buffer parent = {0};
    tw_genome_write(start, &parent);
    tw_random random = tw_random_start(2, 0);
    int raised = 0;
    int lowered = 0;
    for (int round = 0; round < 500; round++) {
        tw_buffer child = {0};
        tw_rule_set set;
        assert_int_equal(tw_genome_mutate(siege.generator, &parent, &random, &child, NULL), TW_OK);
        assert_int_equal(tw_genome_read(siege.generator, &child, &set, NULL), TW_OK);
        for (int i = start->analysis->rule_count; i < set.rule_count; i++) {
            assert_in_range(set.rules[i].low, 1, set.rules[i].high);
            assert_in_range(set.rules[i].high, 1, 100);
            assert_true(set.rules[i].low == 1 || set.rules[i].high == 100);
            raised += set.rules[i].low > 1;
            lowered += set.rules[i].high < 100;
        }
        tw_release(NULL, set.rules);
        tw_buffer_release(&child);
    }
    assert_in_range(raised, 200, 300); // a quarter of the 1000 limits
    assert_in_range(lowered, 200, 300);
    tw_buffer_release(&parent);
    close_game(&siege);
}

// The number of its 3 levels that count for a rule set in this race.
static int levels_counted(int threads, tw_race race, double *fitness) {
    test_game badge = open_game("badge", 7, 6);
    tw_experiment experiment = {badge.generator,
                                .options = {.plays = 1, .iterations = 5, .max_ticks = 5}};
    tw_search_options options = tw_search_options_default();
    options.threads = threads;
    tw_error error;
    assert_ok(tw_search_start(&experiment.search, &options, &error), &error);
    tw_individual individual = {0};
    tw_genome_write(&badge.generator->set, &individual.genome);
    assert_ok(tw_experiment_score(&experiment, &individual, 1, 3, 0, race, &error), &error);
    int count = 0;
    tw_unpacker notes = tw_unpack_start(&individual.notes);
    for (tw_sample sample; tw_sample_next(&notes, &sample);) {
        count++;
    }
    *fitness = individual.objectives[0];
    tw_buffer_release(&individual.genome);
    tw_buffer_release(&individual.notes);
    close_game(&badge);
    return count;
}

static void a_hopeless_rule_set_is_cut_short_alike_on_any_threads(void **state) {
    (void)state;
    double alone = 0;
    double together = 0;
    assert_int_equal(levels_counted(1, (tw_race){-500, 1050}, &alone), 3);
    assert_int_equal(levels_counted(1, (tw_race){1000, 1050}, &alone), 1);
    assert_int_equal(levels_counted(4, (tw_race){1000, 1050}, &together), 1);
    assert_true(alone == together && alone < 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fitness_is_the_difference_with_1000_for_a_win),
        cmocka_unit_test(a_timeout_past_1000_ticks_can_be_outlasted),
        cmocka_unit_test(mutation_moves_one_bound_of_half_the_limits),
        cmocka_unit_test(a_hopeless_rule_set_is_cut_short_alike_on_any_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
