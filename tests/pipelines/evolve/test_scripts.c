// Genomes, the grammar, scoring and pruning.
#include "support/support.h"

#include "pipelines/evolve/panel.h"
#include "pipelines/evolve/prune.h"

#include <math.h>
#include <string.h>

#define TWO_ENTITIES "entities: ['empty', 'solid'], size: '6x4', samples: 10"

static tw_problem *read_problem(const char *text) {
    tw_problem *problem = NULL;
    tw_error error;
    assert_ok(tw_problem_read(text, strlen(text), NULL, 0, 0, &problem, &error), &error);
    return problem;
}

static tw_buffer view(const char *text) {
    return (tw_buffer){.data = (char *)text, .length = strlen(text)};
}

static tw_tally judge(const tw_problem *problem, tw_sample trial) {
    tw_panel panel;
    tw_tally tally = {0};
    tw_error error;
    assert_ok(tw_panel_start(&panel, problem, NULL, 1000000, &error), &error);
    assert_ok(tw_panel_judge(&panel, &trial, 1, &tally, &error), &error);
    tw_panel_release(&panel);
    return tally;
}

static tw_tally score(const tw_problem *problem, const char *lines) {
    tw_buffer genome = view(lines);
    return judge(problem, (tw_sample){.genome = &genome, .levels = problem->samples});
}

static void scores_fall_in_a_line_outside_the_range(void **state) {
    (void)state;
    tw_problem *problem = read_problem(
        "{" TWO_ENTITIES ", start: 'solid', objectives: ["
        "{name: 'a', measure: 'empty', min: 2, max: 4, below: 2, above: 5},"
        "{name: 'b', measure: 'empty', min: 24},"
        "{name: 'c', measure: ['empty == 6', 'solid == 6']},"
        "{name: 'd', measure: 'empty', when: 'solid == 0', min: 1},"
        "{name: 'e', measure: 'longest_path', min: 5, max: 5},"
        "{name: 'f', measure: 'solid', gain: true, min: -3, below: 6},"
        "{measure: [{measure: 'empty', min: 12}, 'solid > 0']}, 'isConnected(empty)']}");
    tw_tally tally =
        score(problem, "E horz\nR\nA self(solid)\nE horz\nR\nC up(out)\nA self(empty)\n");
    static const double EXPECTED[] = {0.6, 0.25, 0.5, 0, 1, 0.5, 0.75, 1, 0};
    assert_int_equal(tw_problem_objective_count(problem), TW_COUNT(EXPECTED));
    for (int i = 0; i < (int)TW_COUNT(EXPECTED); i++) {
        assert_float_equal(tw_tally_score(&tally, i), EXPECTED[i], 1e-6);
    }
    assert_true(isnan(tw_tally_value(&tally, 3)));
    tw_problem_destroy(problem);
}

static void diversity_is_the_distance_to_the_nearest_level(void **state) {
    (void)state;
    static const char *const LEVELS[] = {"aaaaa\naaaaa\n", "aaaaa\naaaab\n", "bbbbb\nbaaaa\n",
                                         "aaa\naaa\n"};
    tw_diversity diversity = {0};
    tw_diversity_reset(&diversity, 5, 2);
    for (size_t i = 0; i < TW_COUNT(LEVELS); i++) {
        tw_level *level = level_from_rows(LEVELS[i], "ab");
        assert_int_equal(tw_diversity_add(&diversity, level, NULL), TW_OK);
        tw_level_destroy(level);
    }
    assert_memory_equal(diversity.nearest, ((int[]){1, 1, 6, 4}), 4 * sizeof(int));
    assert_float_equal(tw_diversity_total(&diversity, 0.4).score, 0.25 + 0.25 + 1 + 1, 1e-6);
    assert_float_equal(tw_diversity_total(&diversity, 0).score, 4, 1e-6);
    tw_buffer_release(&diversity.tiles);
}

static void runaways_and_losers_are_cut_short(void **state) {
    (void)state;
    tw_problem *problem = read_problem("{" TWO_ENTITIES ", objectives: ['solid > 30']}");
    assert_true(
        score(problem, "E drunk\nP \"repeats\": 999999\nR\nA self(solid|empty)\n").rejected);
    assert_true(score(problem, "E horz\nR\nC up(out)\nA self(solid)\n").rejected);
    tw_buffer genome = view("E horz\nR\nA self(solid|empty)\n");
    tw_tally behind = judge(problem, (tw_sample){&genome, 0, 10, 0, true, 0.6, 0.6});
    tw_tally ahead = judge(problem, (tw_sample){&genome, 0, 10, 0, true, 0.4, 0.4});
    assert_true(behind.rejected && behind.levels < 10);
    assert_true(!ahead.rejected && ahead.levels == 10);
    tw_problem_destroy(problem);
}

static void assert_compiles(const tw_problem *problem, const tw_buffer *genome) {
    tw_buffer script = {0};
    tw_program *program = NULL;
    tw_error error;
    tw_genotype_to_script(genome, &problem->frame, &script);
    assert_ok(tw_program_compile(script.data, script.length, NULL, &program, &error), &error);
    tw_program_destroy(program);
    tw_buffer_release(&script);
}

static void all_that_the_grammar_grows_compiles_and_keeps_the_start(void **state) {
    (void)state;
    tw_problem *problem = read_problem("{entities: ['a', 'b', 'fjörd'], size: 5, start: 'a:2|b',"
                                       "objectives: ['a > 1']}");
    tw_random random = tw_random_start(1, 0);
    for (int family = 0; family < 100; family++) {
        tw_buffer mate = {0};
        tw_buffer parent = {0};
        tw_breeder_create(&problem->breeder, 0, &random, &mate);
        tw_breeder_create(&problem->breeder, 1, &random, &parent);
        for (int generation = 0; generation < 20; generation++) {
            assert_compiles(problem, &parent);
            assert_contains(parent.data, "E horz\nR \nA self(a:2|b)\n");
            tw_buffer child = {0};
            tw_breeder_vary(&problem->breeder, &parent, &mate, &random, &child);
            tw_buffer_release(&parent);
            parent = child;
        }
        tw_buffer_release(&parent);
        tw_buffer_release(&mate);
    }
    tw_problem_destroy(problem);
}

static uint64_t hash_of_levels(const tw_program *program) {
    tw_generator *generator = NULL;
    const tw_level *level = NULL;
    tw_error error;
    assert_ok(tw_generator_create(program, NULL, &generator, &error), &error);
    assert_ok(tw_generator_run(generator, 5, &level, &error), &error);
    uint64_t hash = tw_level_hash(level);
    tw_generator_destroy(generator);
    return hash;
}

static void a_script_makes_the_same_levels_as_a_genome(void **state) {
    (void)state;
    static const char *const SCRIPTS[] = {"examples/cave.json", "examples/dungeon.json",
                                          "examples/village.json", "examples/key-and-exit.json",
                                          "examples/paper/cave.json"};
    for (size_t i = 0; i < TW_COUNT(SCRIPTS); i++) {
        tw_buffer text = read_source_file(SCRIPTS[i]);
        tw_problem *problem = read_problem("{objectives: [{measure: 'open_share', min: 1}]}");
        tw_program *original = NULL;
        tw_error error;
        assert_ok(tw_program_compile(text.data, text.length, NULL, &original, &error), &error);
        assert_ok(tw_problem_start_from(problem, text.data, text.length, NULL, true, &error),
                  &error);
        assert_int_equal(hash_of_levels(problem->program), hash_of_levels(original));
        tw_program_destroy(original);
        tw_problem_destroy(problem);
        tw_buffer_release(&text);
    }
}

static void assert_pruned(const tw_problem *problem, const char *before, const char *after) {
    tw_search search;
    tw_error error;
    assert_ok(tw_search_start(&search, NULL, &error), &error);
    tw_scorer scorer = {problem, &search, 1000000};
    tw_buffer genome = view(before);
    tw_buffer pruned = {0};
    assert_ok(tw_prune(&scorer, &genome, 0, &pruned, &error), &error);
    assert_string_equal(pruned.data, after);
    tw_buffer_release(&pruned);
    tw_scorer_release(&scorer);
}

#define FILL "E horz\nR \nA self(empty:3|solid)\n"
#define ONE_GEM "E wide_rand\nP \"changes\": 1\nR \nA self(gem)\n"
#define DECORATION "E horz\nR \nC self(solid)\nA self(moss)\n"

static void pruning_takes_out_what_does_nothing(void **state) {
    (void)state;
    tw_problem *problem = read_problem("{entities: ['empty', 'solid', 'gem', 'moss'], size: 8,"
                                       "samples: 10, difference: 0, objectives: ['gem == 1']}");
    const char *padded = FILL "E vert\nR\nC self(gem)\nA all(solid)\n"
                              "E wide_rand\nP \"changes\": 1\nP \"out\": \"solid\"\n"
                              "R\nC plus(gem) > 2\nA self(empty)\n"
                              "R\nC all(moss) == 0\nA self(gem)\n" DECORATION;
    assert_pruned(problem, padded, FILL ONE_GEM);
    problem->breeder.from_script = true;
    assert_pruned(problem, padded, FILL ONE_GEM DECORATION);
    tw_problem_destroy(problem);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scores_fall_in_a_line_outside_the_range),
        cmocka_unit_test(diversity_is_the_distance_to_the_nearest_level),
        cmocka_unit_test(runaways_and_losers_are_cut_short),
        cmocka_unit_test(all_that_the_grammar_grows_compiles_and_keeps_the_start),
        cmocka_unit_test(a_script_makes_the_same_levels_as_a_genome),
        cmocka_unit_test(pruning_takes_out_what_does_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
