#include "base/json_writer.h"
#include "cli/console.h"
#include "cli/vgdl_screen.h"

static void put_json(const cli_match *match, tw_buffer *out) {
    const tw_vgdl_state *state = match->state;
    tw_json_writer writer = {.out = out};
    tw_json_begin_object(&writer, NULL);
    tw_json_put_string(&writer, "result", tw_vgdl_result_name(tw_vgdl_state_result(state)));
    tw_json_put_number(&writer, "score", tw_vgdl_state_score(state));
    tw_json_put_integer(&writer, "ticks", tw_vgdl_state_ticks(state));
    tw_vgdl_sprite avatar;
    if (tw_vgdl_state_avatar(state, &avatar)) {
        tw_json_begin_array(&writer, "avatar");
        tw_json_put_number(&writer, NULL, avatar.x);
        tw_json_put_number(&writer, NULL, avatar.y);
        tw_json_end_array(&writer);
    } else {
        tw_json_put_raw(&writer, "avatar", "null");
    }
    tw_json_begin_object(&writer, "counts");
    for (int type = 0; type < tw_vgdl_type_count(match->game); type++) {
        int count = tw_vgdl_state_count(state, type);
        if (count > 0) {
            tw_json_put_integer(&writer, tw_vgdl_type_name(match->game, type), count);
        }
    }
    tw_json_end_object(&writer);
    tw_json_end_object(&writer);
    tw_buffer_char(out, '\n');
}

static bool follow_letters(const cli_match *match, void *letters, tw_vgdl_action *action) {
    (void)match;
    return cli_next_action(letters, action);
}

static tw_status replay(const cli_call *call, const cli_match *match, tw_error *error) {
    const char *letters = cli_vgdl_actions(call);
    tw_vgdl_state *state = match->state;
    if (cli_has(call, "watch")) {
        cli_show show = {follow_letters, &letters, cli_fps(call), TW_VGDL_MAX_TICKS};
        tw_vgdl_outcome outcome;
        TW_TRY(cli_show_play(match, &show, &outcome, error));
    }
    for (tw_vgdl_action action; cli_next_action(&letters, &action);) {
        tw_vgdl_state_step(state, action);
    }
    cli_note_overflows(tw_vgdl_state_overflowed(state));
    tw_buffer text = {0};
    if (cli_has(call, "json")) {
        put_json(match, &text);
    } else {
        cli_describe_play(tw_vgdl_state_result(state), tw_vgdl_state_ticks(state),
                          tw_vgdl_state_score(state), &text);
    }
    return cli_print_and_release(&text, error);
}

static tw_status run(const cli_call *call, tw_error *error) {
    if (!cli_has(call, "actions")) {
        cli_usage_error(call, "give the actions with --actions, such as --actions RRDDA");
    }
    cli_vgdl_actions(call);
    cli_fps(call);
    return cli_with_match(call, true, replay, error);
}

static const cli_option options[] = {
    CLI_OPTION_VGDL_ACTIONS, CLI_OPTION_SEED, CLI_OPTIONS_WATCH, CLI_OPTION_JSON, {0}};

const cli_command cli_vgdl_replay = {
    .name = "vgdl replay",
    .operands = "GAME LEVEL",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "play a list of actions in a VGDL game",
    .details = "The result is win, loss, or running if the actions run out first. Actions after a "
               "win or a loss are not played. The seed decides the game's chance events, so give "
               "the one that the actions were played with.",
    .examples = "tilewright vgdl replay examples/games/boxes.txt examples/games/boxes_lvl0.txt "
                "--actions RRRLLLDDRRR\n"
                "tilewright vgdl replay game.txt level.txt --actions RRDDA --seed 7 --watch",
    .options = options,
    .run = run,
};
