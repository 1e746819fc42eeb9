// A program that embeds the libraries may have set a locale with a decimal comma.
#include "io/file.h"
#include "support/support.h"
#include <tilewright/lab.h>

#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

// Few systems have such a locale installed, so this compiles one.
static bool use_decimal_comma(void) {
    tw_error error;
    tw_buffer source = {0};
    tw_buffer_text(&source, "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\n"
                            "END LC_NUMERIC\n");
    assert_ok(tw_file_write(temporary_path("comma.txt"), &source, &error), &error);
    tw_buffer_release(&source);
    char program[] = "localedef", quiet[] = "--quiet", force[] = "--force";
    char input[1024], output[1024];
    (void)snprintf(input, sizeof input, "--inputfile=%s", temporary_path("comma.txt"));
    (void)snprintf(output, sizeof output, "%s", temporary_path("comma"));
    char *arguments[] = {program, quiet, force, input, output, NULL};
    char *environment[] = {NULL};
    pid_t child = 0;
    if (posix_spawnp(&child, program, NULL, NULL, arguments, environment) != 0) {
        return false;
    }
    waitpid(child, NULL, 0);
    setenv("LOCPATH", temporary_path(""), 1);
    bool is_set = setlocale(LC_NUMERIC, "comma") != NULL;
    unsetenv("LOCPATH");
    return is_set;
}

static void take_file(const char *name, tw_buffer *out) {
    tw_error error;
    assert_ok(tw_file_read(temporary_path(name), SIZE_MAX, out, &error), &error);
    assert_int_equal(remove(temporary_path(name)), 0);
}

static void add_evolved_files(tw_buffer *out) {
    const char *text = "{entities: ['solid', 'empty'], size: '6x6', samples: 2,"
                       " objectives: [{measure: 'open_share', min: 0.45, max: 0.55}]}";
    tw_evolve_options options = tw_evolve_options_default();
    options.budget = 60;
    options.population = options.fresh_levels = 4;
    tw_error error;
    tw_problem *problem = NULL;
    tw_front *front = NULL;
    assert_ok(tw_problem_read(text, strlen(text), NULL, 0, 0, &problem, &error), &error);
    assert_ok(tw_evolve(problem, &options, NULL, &front, &error), &error);
    assert_ok(tw_front_save(front, temporary_path("front"), &error), &error);
    take_file("front/best.json", out);
    take_file("front/scores.json", out);
    take_file("front/report.html", out);
    tw_front_destroy(front);
    tw_problem_destroy(problem);
}

static void add_tuning_session(tw_buffer *out) {
    tw_error error;
    tw_tuner *tuner = NULL;
    assert_ok(tw_tuner_create(temporary_path("tuning.json"), NULL, &tuner, &error), &error);
    assert_ok(tw_tuner_rate(tuner, 4, &error), &error);
    tw_tuner_destroy(tuner);
    assert_ok(tw_tuner_load(temporary_path("tuning.json"), &tuner, &error), &error);
    assert_ok(tw_tuner_rate(tuner, 9, &error), &error);
    tw_tuner_destroy(tuner);
    take_file("tuning.json", out);
}

// The game has speeds and probabilities with decimals.
static void add_play(tw_buffer *out) {
    tw_buffer rules = read_source_file("examples/games/shooter.txt");
    tw_buffer rows = read_source_file("examples/games/shooter_lvl0.txt");
    tw_vgdl_agent_options agent = tw_vgdl_agent_options_default();
    agent.kind = TW_VGDL_AGENT_RANDOM;
    tw_error error;
    tw_vgdl_game *game = NULL;
    tw_level *level = NULL;
    tw_vgdl_summary summary;
    assert_ok(tw_vgdl_game_read(rules.data, rules.length, NULL, &game, &error), &error);
    assert_ok(tw_vgdl_level_read(game, rows.data, rows.length, NULL, &level, &error), &error);
    assert_ok(tw_vgdl_play_many(game, level, &agent, NULL, &summary, &error), &error);
    tw_buffer_text(out, summary.best.actions);
    tw_buffer_number(out, summary.best.score);
    tw_level_destroy(level);
    tw_vgdl_game_destroy(game);
    tw_buffer_release(&rows);
    tw_buffer_release(&rules);
}

static tw_buffer make_results(void) {
    tw_buffer out = {0};
    add_evolved_files(&out);
    add_tuning_session(&out);
    add_play(&out);
    return out;
}

static void a_decimal_comma_changes_no_result(void **state) {
    (void)state;
    if (!use_decimal_comma()) {
        skip();
    }
    assert_string_equal(localeconv()->decimal_point, ",");
    tw_buffer with_comma = make_results();
    assert_non_null(setlocale(LC_NUMERIC, "C"));
    tw_buffer with_point = make_results();
    assert_string_equal(with_comma.data, with_point.data);
    tw_buffer_release(&with_point);
    tw_buffer_release(&with_comma);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_decimal_comma_changes_no_result)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
