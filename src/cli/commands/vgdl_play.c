#include "base/json_writer.h"
#include "cli/console.h"
#include "cli/vgdl_screen.h"

#include <inttypes.h>
#include <string.h>

#define MAX_PLAYS 1000000000

enum { HUMAN = 2 }; // among the choices of --agent, after the tw_vgdl_agent_kinds

typedef struct request {
    bool human, shown;
    int fps;
    tw_vgdl_agent_options agent;
    tw_vgdl_plays_options plays;
} request;

static request read_request(const cli_call *call) {
    int choice = cli_choice(call, "agent", TW_VGDL_AGENT_MCTS);
    request r = {choice == HUMAN, choice == HUMAN || cli_has(call, "watch"), cli_fps(call),
                 tw_vgdl_agent_options_default(), tw_vgdl_plays_options_default()};
    r.agent.kind = r.human ? r.agent.kind : (tw_vgdl_agent_kind)choice;
    r.agent.iterations =
        (int)cli_integer(call, "iterations", r.agent.iterations, 1, TW_VGDL_MAX_ITERATIONS);
    r.agent.depth = (int)cli_integer(call, "depth", r.agent.depth, 1, TW_VGDL_MAX_DEPTH);
    r.agent.max_ticks = (int)cli_integer(call, "max-ticks", r.agent.max_ticks, 1, INT32_MAX);
    r.plays.plays = (int)cli_integer(call, "plays", 1, 1, MAX_PLAYS);
    r.plays.threads = cli_threads(call);
    if (r.shown && r.plays.plays > 1) {
        cli_usage_error(call, "only one play at a time can be shown; leave out --plays");
    }
    if (r.human &&
        (strcmp(cli_operand(call, 0), "-") == 0 || strcmp(cli_operand(call, 1), "-") == 0)) {
        cli_usage_error(call,
                        "a human's keys come from stdin, so give the game and level as files");
    }
    return r;
}

static void put_json(const tw_vgdl_summary *summary, tw_buffer *out) {
    tw_json_writer writer = {.out = out};
    tw_json_begin_object(&writer, NULL);
    tw_json_put_integer(&writer, "plays", summary->plays);
    tw_json_put_number(&writer, "win_rate", (double)summary->wins / summary->plays);
    tw_json_put_number(&writer, "score_mean", summary->score_mean);
    tw_json_put_number(&writer, "score_sd", summary->score_sd);
    tw_json_put_number(&writer, "ticks_mean", summary->ticks_mean);
    tw_json_put_number(&writer, "ticks_sd", summary->ticks_sd);
    tw_json_begin_object(&writer, "best");
    tw_json_put_unsigned(&writer, "seed", summary->best_seed);
    tw_json_put_string(&writer, "result", tw_vgdl_result_name(summary->best.result));
    tw_json_put_number(&writer, "score", summary->best.score);
    tw_json_put_integer(&writer, "ticks", summary->best.ticks);
    tw_json_put_string(&writer, "actions", summary->best.actions);
    tw_json_end_object(&writer);
    tw_json_end_object(&writer);
    tw_buffer_char(out, '\n');
}

static void put_spread(const char *name, double mean, double deviation, tw_buffer *out) {
    tw_buffer_printf(out, "%s  mean ", name);
    tw_buffer_fixed(out, mean, 2);
    tw_buffer_text(out, ", sd ");
    tw_buffer_fixed(out, deviation, 2);
    tw_buffer_char(out, '\n');
}

static void put_text(const tw_vgdl_summary *summary, tw_buffer *out) {
    const tw_vgdl_outcome *best = &summary->best;
    if (summary->plays > 1) {
        tw_buffer_printf(out, "wins   %d of %d (", summary->wins, summary->plays);
        tw_buffer_fixed(out, 100.0 * summary->wins / summary->plays, 1);
        tw_buffer_text(out, "%)\n");
        put_spread("score", summary->score_mean, summary->score_sd, out);
        put_spread("ticks", summary->ticks_mean, summary->ticks_sd, out);
        tw_buffer_printf(out, "best   seed %" PRIu64 ": ", summary->best_seed);
    }
    cli_describe_play(best->result, best->ticks, best->score, out);
    if (summary->plays == 1 && best->ticks > 0) {
        tw_buffer_printf(out, "to replay: --seed %" PRIu64 " --actions %s\n", summary->best_seed,
                         best->actions);
    }
}

static bool ask_agent(const cli_match *match, void *agent, tw_vgdl_action *action) {
    *action = tw_vgdl_agent_act(agent, match->state, match->seed);
    return true;
}

static tw_status show_one(const request *r, const cli_match *match, tw_vgdl_summary *summary,
                          tw_error *error) {
    tw_vgdl_agent *agent = NULL;
    if (!r->human) {
        TW_TRY(tw_vgdl_agent_create(match->game, match->level, &r->agent, &agent, error));
    }
    cli_show show = {agent ? ask_agent : NULL, agent, r->fps, r->agent.max_ticks};
    tw_vgdl_outcome outcome;
    tw_status status = cli_show_play(match, &show, &outcome, error);
    tw_vgdl_agent_destroy(agent);
    *summary = (tw_vgdl_summary){.plays = 1,
                                 .wins = outcome.result == TW_VGDL_WIN,
                                 .overflows = outcome.overflowed,
                                 .score_mean = outcome.score,
                                 .ticks_mean = outcome.ticks,
                                 .best_seed = match->seed,
                                 .best = outcome};
    return status;
}

static tw_status play(const cli_call *call, const cli_match *match, tw_error *error) {
    request r = read_request(call);
    cli_progress progress = {.label = "plays"};
    r.plays.seed = match->seed;
    r.plays.on_progress = cli_progress_update;
    r.plays.user = &progress;
    tw_vgdl_summary summary;
    TW_TRY(r.shown
               ? show_one(&r, match, &summary, error)
               : tw_vgdl_play_many(match->game, match->level, &r.agent, &r.plays, &summary, error));
    cli_note_overflows(summary.overflows);
    tw_buffer text = {0};
    (cli_has(call, "json") ? put_json : put_text)(&summary, &text);
    return cli_print_and_release(&text, error);
}

static tw_status run(const cli_call *call, tw_error *error) {
    read_request(call); // so that bad usage is told before any file is read
    return cli_with_match(call, true, play, error);
}

static const cli_option options[] = {
    {"agent", 0, "random|mcts|human", "who plays (default: mcts)"},
    {"plays", 0, "N", "games to play (default: 1)"},
    {"max-ticks", 0, "N", "stop a play after these, as not won (default: 2001)"},
    {"iterations", 0, "N", "of MCTS, for each action (default: 100)"},
    {"depth", 0, "N", "ticks that MCTS looks ahead (default: 10)"},
    CLI_OPTIONS_WATCH,
    CLI_OPTION_SEED,
    CLI_OPTION_THREADS,
    CLI_OPTION_JSON,
    {0}};

const cli_command cli_vgdl_play = {
    .name = "vgdl play",
    .operands = "GAME LEVEL",
    .min_operands = 2,
    .max_operands = 2,
    .summary = "let an agent, or you, play a VGDL game",
    .details = "Play number i is the play of the seed plus i, on any number of threads. A human "
               "moves with the arrow keys or WASD, uses with the space bar, waits with '.' and "
               "quits with q; with --fps 0 each key is one tick.",
    .examples = "tilewright vgdl play examples/games/dungeon.txt examples/games/dungeon_lvl0.txt "
                "--watch\n"
                "tilewright vgdl play game.txt level.txt --agent random --plays 1000 --json\n"
                "tilewright vgdl play game.txt level.txt --agent human",
    .options = options,
    .run = run,
};
