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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fitness_is_the_difference_with_1000_for_a_win),
        cmocka_unit_test(a_timeout_past_1000_ticks_can_be_outlasted),
        cmocka_unit_test(mutation_moves_one_bound_of_half_the_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
