#include "cli/console.h"
#include "cli/platformer.h"

static tw_status find_path(const cli_call *call, const cli_course *loaded, tw_buffer *actions,
                           tw_error *error) {
    tw_platformer_solve_options options = cli_solve_options(call);
    tw_platformer_solution *solution = NULL;
    TW_TRY(tw_platformer_solve(loaded->course, &options, &solution, error));
    if (solution->verdict != TW_PLATFORMER_SOLVED) {
        cli_note("the solver found no win, so the path ends where it got furthest");
    }
    tw_buffer_add(actions, solution->actions, solution->action_count);
    tw_platformer_solution_destroy(solution);
    return tw_buffer_status(actions, error);
}

static tw_status render(const cli_call *call, const cli_course *loaded, tw_error *error) {
    tw_platformer_picture_options picture = cli_picture_options(call);
    tw_buffer actions = {0};
    tw_status status = TW_OK;
    if (cli_has_actions(call)) {
        status = cli_read_actions(call, &actions, error);
    } else if (cli_has(call, "path")) {
        status = find_path(call, loaded, &actions, error);
    }
    if (status == TW_OK) {
        picture.actions = (const uint8_t *)actions.data;
        picture.action_count = actions.length;
        status = tw_platformer_save_picture(loaded->level, cli_text(call, "output", NULL), &picture,
                                            error);
    }
    tw_buffer_release(&actions);
    return status;
}

static tw_status run(const cli_call *call, tw_error *error) {
    if (!cli_has(call, "output")) {
        cli_usage_error(call, "name the picture with --output FILE.png");
    }
    if (cli_has_actions(call) && cli_has(call, "path")) {
        cli_usage_error(call, "give --path or your own actions, not both");
    }
    return cli_with_course(call, render, error);
}

static const cli_option options[] = {{"output", 'o', "FILE", "the PNG file to write"},
                                     {"path", 0, NULL, "draw the solver's path"},
                                     CLI_OPTIONS_ACTIONS,
                                     CLI_OPTION_NODES,
                                     CLI_OPTION_TILE_SCALE,
                                     {0}};

const cli_command cli_platformer_render = {
    .name = "platformer render",
    .operands = "LEVEL",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "draw a platformer level, with a path if you like",
    .details = "The path is the solver's, or that of your own actions. A cross ends a path that "
               "does not win.",
    .examples = "tilewright platformer render level.txt -o level.png\n"
                "tilewright platformer render level.txt --path --scale 8 -o path.png",
    .options = options,
    .run = run,
};
