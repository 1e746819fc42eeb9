#include "base/json_writer.h"
#include "cli/platformer.h"

static void describe(const tw_platformer_view *view, bool as_json, tw_buffer *out) {
    const char *result = tw_platformer_result_name(view->result);
    if (as_json) {
        tw_json_writer writer = {.out = out};
        tw_json_begin_object(&writer, NULL);
        tw_json_put_string(&writer, "result", result);
        tw_json_put_integer(&writer, "frames", view->frames);
        tw_json_put_number(&writer, "x", view->player.x);
        tw_json_put_number(&writer, "y", view->player.y);
        tw_json_put_integer(&writer, "coins", view->coins);
        tw_json_end_object(&writer);
    } else {
        tw_buffer_printf(out, "%s after %u frames, at x ", result, (unsigned)view->frames);
        tw_buffer_fixed(out, view->player.x, 2);
        tw_buffer_text(out, ", y ");
        tw_buffer_fixed(out, view->player.y, 2);
    }
    tw_buffer_char(out, '\n');
}

static tw_status replay(const cli_call *call, const cli_course *loaded, tw_error *error) {
    tw_buffer actions = {0};
    tw_platformer_state *state = NULL;
    tw_status status = cli_read_actions(call, &actions, error);
    if (status == TW_OK) {
        status = tw_platformer_state_create(loaded->course, &state, error);
    }
    if (status == TW_OK) {
        for (size_t frame = 0; frame < actions.length; frame++) {
            tw_platformer_state_step(state, (unsigned char)actions.data[frame]);
        }
        tw_platformer_view view = tw_platformer_state_view(state);
        tw_buffer text = {0};
        describe(&view, cli_has(call, "json"), &text);
        status = cli_print_and_release(&text, error);
    }
    tw_platformer_state_destroy(state);
    tw_buffer_release(&actions);
    return status;
}

static tw_status run(const cli_call *call, tw_error *error) {
    if (!cli_has_actions(call)) {
        cli_usage_error(call, "give the actions with --actions or --actions-from");
    }
    return cli_with_course(call, replay, error);
}

static const cli_option options[] = {CLI_OPTIONS_ACTIONS, CLI_OPTION_JSON, {0}};

const cli_command cli_platformer_replay = {
    .name = "platformer replay",
    .operands = "LEVEL",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "play a list of actions on a platformer level",
    .details = "The result is win, loss, or running if the actions run out first. Actions after a "
               "win or a loss are not played.",
    .examples = "tilewright platformer replay level.txt --actions 10,10,26,26,10\n"
                "tilewright platformer replay level.txt --actions-from solution.json --json",
    .options = options,
    .run = run,
};
