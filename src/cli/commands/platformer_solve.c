#include "cli/platformer.h"
#include "platformer/report.h"

static void describe(const tw_platformer_solution *solution, bool as_json, tw_buffer *out) {
    if (as_json) {
        tw_json_writer writer = {.out = out};
        tw_json_begin_object(&writer, NULL);
        tw_platformer_put_solution(&writer, solution);
        tw_json_end_object(&writer);
    } else {
        cli_describe_solution(solution, out);
        for (size_t frame = 0; frame < solution->action_count; frame++) {
            tw_buffer_printf(out, frame > 0 ? ",%d" : "%d", solution->actions[frame]);
        }
    }
    tw_buffer_char(out, '\n');
}

static tw_status solve(const cli_call *call, const cli_course *loaded, tw_error *error) {
    tw_platformer_solve_options options = cli_solve_options(call);
    tw_platformer_solution *solution = NULL;
    TW_TRY(tw_platformer_solve(loaded->course, &options, &solution, error));
    tw_buffer text = {0};
    describe(solution, cli_has(call, "json"), &text);
    tw_platformer_solution_destroy(solution);
    return cli_print_and_release(&text, error);
}

static tw_status run(const cli_call *call, tw_error *error) {
    return cli_with_course(call, solve, error);
}

static const cli_option options[] = {CLI_OPTION_NODES, CLI_OPTION_JSON, {0}};

const cli_command cli_platformer_solve = {
    .name = "platformer solve",
    .operands = "LEVEL",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "find the actions that win a platformer level",
    .details = "Prints the actions that win, or else those that get furthest, and says whether the "
               "budget was spent or the search was exhausted. It exits with 0 either way.",
    .examples = "tilewright platformer solve level.txt\n"
                "tilewright platformer solve level.txt --nodes 20000 --json",
    .options = options,
    .run = run,
};
