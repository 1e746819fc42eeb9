#include "cli/platformer.h"
#include "platformer/report.h"

static void put_json(const tw_platformer_difficulty *difficulty,
                     const tw_platformer_difficulty_options *options, tw_buffer *out) {
    tw_json_writer writer = {.out = out};
    tw_json_begin_object(&writer, NULL);
    tw_json_put_unsigned(&writer, "seed", options->seed);
    tw_json_put_number(&writer, "skill", options->skill);
    tw_platformer_put_weights(&writer, "weights", options->weights);
    tw_platformer_put_difficulty(&writer, difficulty);
    tw_json_end_object(&writer);
    tw_buffer_char(out, '\n');
}

static void put_jumps(const tw_platformer_difficulty *difficulty, tw_buffer *out) {
    tw_buffer_printf(out, "jumps              %d", difficulty->jump_count);
    if (difficulty->jump_count > 0) {
        tw_buffer_text(out, ", with a mean window of ");
        tw_buffer_fixed(out, difficulty->mean_window, 1);
        tw_buffer_printf(out, " frames and a tightest of %d\n\n", difficulty->tightest_window);
        tw_buffer_text(out, "jump  column  frame  hold  window");
    }
    for (int index = 0; index < difficulty->jump_count; index++) {
        const tw_platformer_jump *jump = &difficulty->jumps[index];
        tw_buffer_printf(out, "\n%4d  %6d  %5d  %4d  %6d", index + 1,
                         (int)jump->x / TW_PLATFORMER_TILE_SIZE, jump->frame, jump->hold,
                         jump->window);
    }
    tw_buffer_char(out, '\n');
}

static void put_text(const tw_platformer_difficulty *difficulty, tw_buffer *out) {
    tw_buffer_text(out, "solver             ");
    cli_describe_solution(difficulty->solution, out);
    tw_buffer_text(out, "fitness            ");
    tw_buffer_fixed(out, difficulty->fitness, 4);
    tw_buffer_text(out, "\nglobal difficulty  ");
    tw_buffer_fixed(out, difficulty->global, 4);
    tw_buffer_printf(out, " (%d of %d runs fail)\n", difficulty->failures, difficulty->runs);
    if (difficulty->solution->verdict == TW_PLATFORMER_SOLVED) {
        tw_buffer_text(out, "local difficulty   ");
        tw_buffer_fixed(out, difficulty->local, 4);
        tw_buffer_char(out, '\n');
        put_jumps(difficulty, out);
    }
}

static tw_status measure(const cli_call *call, const cli_course *loaded, tw_error *error) {
    tw_platformer_picture_options picture = cli_picture_options(call);
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.skill = cli_number(call, "skill", options.skill, 0, 1);
    options.runs = (int)cli_integer(call, "runs", options.runs, 0, TW_PLATFORMER_MAX_RUNS);
    options.max_nodes = cli_solve_options(call).max_nodes;
    TW_TRY(cli_read_weights(call, &options.weights, error));
    options.seed = cli_seed(call);
    tw_platformer_difficulty *difficulty = NULL;
    TW_TRY(tw_platformer_measure(loaded->course, &options, &difficulty, error));
    tw_buffer text = {0};
    if (cli_has(call, "json")) {
        put_json(difficulty, &options, &text);
    } else {
        put_text(difficulty, &text);
    }
    tw_status status = cli_print_and_release(&text, error);
    if (status == TW_OK && cli_has(call, "output")) {
        cli_picture_jumps(&picture, difficulty);
        status = tw_platformer_save_picture(loaded->level, cli_text(call, "output", NULL), &picture,
                                            error);
    }
    tw_platformer_difficulty_destroy(difficulty);
    return status;
}

static tw_status run(const cli_call *call, tw_error *error) {
    return cli_with_course(call, measure, error);
}

static const cli_option options[] = {
    CLI_OPTION_SEED,
    {"runs", 0, "N", "runs of the fallible player (default: 100)"},
    CLI_OPTION_SKILL,
    CLI_OPTION_WEIGHTS,
    CLI_OPTION_NODES,
    CLI_OPTION_JSON,
    {"output", 'o', "FILE", "also draw the jumps, coloured by their windows, in this PNG file"},
    CLI_OPTION_TILE_SCALE,
    {0}};

const cli_command cli_platformer_difficulty = {
    .name = "platformer difficulty",
    .operands = "LEVEL",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "measure how hard a platformer level is",
    .details = "A jump's window is the number of frames on which it could start and still win. "
               "Local difficulty is 1 over the sum of the windows, and global difficulty is the "
               "share of a fallible player's runs that fail. The fitness is K1 * local + K2 * "
               "global, or K3 * (progress - 1) if nobody wins.",
    .examples = "tilewright platformer difficulty level.txt --seed 1\n"
                "tilewright platformer difficulty level.txt --skill 0.8 --json -o jumps.png",
    .options = options,
    .run = run,
};
