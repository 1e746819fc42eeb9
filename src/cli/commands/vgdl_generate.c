#include "asp/generator.h"
#include "cli/asp_setup.h"
#include "cli/console.h"
#include "cli/level_sink.h"
#include "cli/outputs.h"
#include "level/formats.h"
#include "search/parallel.h"

#include <inttypes.h>
#include <stdio.h>

#define MAX_LEVELS 1000000

typedef struct made_level {
    tw_level *level;
    tw_vgdl_outcome win;
} made_level;

typedef struct generation {
    cli_asp asp;
    uint64_t seed;
    int threads;
    made_level *made; // by worker
    cli_sink sink;
    cli_progress progress;
} generation;

static tw_status make_level(uint64_t index, int worker, void *user, tw_error *error) {
    generation *run = user;
    made_level *made = &run->made[worker];
    tw_level_destroy(made->level);
    return tw_asp_generator_run(run->asp.generator, run->seed + index, &made->level, &made->win,
                                error);
}

// A level's usual members, then its GVGAI text and the win.
static void put_json(const made_level *made, tw_buffer *out) {
    tw_json_writer json = {.out = out};
    tw_json_begin_object(&json, NULL);
    tw_level_put_members(made->level, &json);
    tw_level_put_text(made->level, &json);
    if (made->win.result == TW_VGDL_WIN) {
        tw_json_put_string(&json, "result", tw_vgdl_result_name(made->win.result));
        tw_json_put_string(&json, "actions", made->win.actions);
        tw_json_put_number(&json, "score", made->win.score);
        tw_json_put_integer(&json, "ticks", made->win.ticks);
    }
    tw_json_end_object(&json);
    tw_buffer_char(out, '\n');
}

static tw_status output_level(uint64_t index, int worker, void *user, tw_error *error) {
    generation *run = user;
    const made_level *made = &run->made[worker];
    bool is_json = run->sink.style.format == TW_FORMAT_JSON;
    char label[32];
    (void)snprintf(label, sizeof label, "seed %" PRIu64, run->seed + index);
    tw_buffer bytes = {0};
    tw_status status = TW_OK;
    if (is_json) {
        put_json(made, &bytes);
        status = cli_sink_write_json(&run->sink, &bytes, index, error);
    } else {
        status = cli_sink_take(&run->sink, made->level, index, label, &bytes, error);
        status = status == TW_OK ? cli_sink_deliver(&run->sink, &bytes, error) : status;
    }
    tw_buffer_release(&bytes);
    if (status == TW_OK && !is_json && made->win.result == TW_VGDL_WIN) {
        cli_note("Won on tick %d; replay it with --%s --actions %s", made->win.ticks, label,
                 made->win.actions);
    }
    cli_progress_update(index + 1, run->sink.count, &run->progress);
    return status;
}

static tw_status generate(generation *run, tw_error *error) {
    run->made = tw_allocate(NULL, (size_t)run->threads, sizeof *run->made);
    if (!run->made) {
        return tw_fail_memory(error);
    }
    const tw_rule_set *set = &run->asp.generator->set;
    tw_status status = cli_sink_open(&run->sink, set->width, set->height, error);
    run->sink.color_cell = 0; // the text is a level file, to be copied as it is
    if (status == TW_OK) {
        status = tw_parallel_ordered(run->threads, run->sink.count, make_level, output_level, run,
                                     error);
    }
    for (int i = 0; i < run->threads; i++) {
        tw_level_destroy(run->made[i].level);
    }
    tw_release(NULL, run->made);
    return cli_sink_close(&run->sink, status, error);
}

static void need_option(const cli_call *call, const char *option, const char *needed) {
    if (cli_has(call, option) && !cli_has(call, needed)) {
        cli_usage_error(call, "--%s needs --%s", option, needed);
    }
}

static cli_sink read_output_options(const cli_call *call) {
    if (!cli_has(call, "emit-asp")) {
        cli_sink sink = cli_sink_read_options(call);
        sink.count = (uint64_t)cli_integer(call, "count", 1, 1, MAX_LEVELS);
        return sink;
    }
    static const char *const for_levels[] = {"count", "format", "json", "sheet", "verify"};
    for (size_t i = 0; i < TW_COUNT(for_levels); i++) {
        if (cli_has(call, for_levels[i])) {
            cli_usage_error(call, "--emit-asp prints one program, so it takes no --%s",
                            for_levels[i]);
        }
    }
    cli_refuse_format_extension(call, "an ASP program");
    return (cli_sink){.path = cli_text(call, "output", NULL)};
}

static tw_status run_command(const cli_call *call, tw_error *error) {
    generation run = {.asp = cli_asp_read_options(call), .progress = {.label = "levels"}};
    need_option(call, "rank", "archive");
    need_option(call, "agent", "verify");
    run.asp.archive = cli_text(call, "archive", NULL);
    run.asp.rank = (int)cli_integer(call, "rank", 1, 1, INT32_MAX);
    run.asp.options.attempts =
        (int)cli_integer(call, "attempts", run.asp.options.attempts, 1, 100000);
    if (cli_has(call, "verify")) {
        run.asp.options.verifier =
            cli_choice(call, "agent", 0) ? TW_ASP_VERIFY_MCTS : TW_ASP_VERIFY_PLANNER;
    }
    run.sink = read_output_options(call);
    run.threads = cli_threads(call);
    run.seed = cli_seed(call);

    tw_status status = cli_asp_open(&run.asp, call, error);
    if (status == TW_OK && cli_has(call, "emit-asp")) {
        status = tw_asp_generator_save_program(run.asp.generator, run.seed, run.sink.path, error);
    } else if (status == TW_OK) {
        status = generate(&run, error);
    }
    cli_asp_close(&run.asp);
    return status;
}

static const cli_option options[] = {
    CLI_OPTION_SEED,
    {"count", 'n', "N", "how many levels (default: 1)"},
    {"verify", 0, NULL, "return only levels that an agent has won, with its actions"},
    {"agent", 0, "planner|mcts", "who must win them (default: planner)"},
    {"attempts", 0, "N", "layouts to try for each level (default: 40)"},
    CLI_OPTIONS_ASP,
    {"archive", 0, "FILE", "take the limits and size from an archive.json of 'vgdl evolve'"},
    {"rank", 0, "N", "which of its rule sets (default: 1, the best)"},
    {"emit-asp", 0, NULL, "print the ASP program instead of solving it"},
    {"format", 'f', CLI_LEVEL_FORMATS,
     "json and jsonl add the winning actions (default: by the extension of -o, or text)"},
    CLI_OPTION_JSON,
    CLI_OPTION_LEVEL_OUTPUT,
    {"scale", 0, "N", "pixels a tile in png, tmx and tmj (default: 16, or less in a large png)"},
    {"sheet", 0, NULL, "put all levels in one png, a contact sheet"},
    CLI_OPTION_THREADS,
    {0},
};

const cli_command cli_vgdl_generate = {
    .name = "vgdl generate",
    .operands = "GAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "make levels for a VGDL game from its description alone",
    .details =
        "Derives an answer set program from the game and has clingo solve it. The text format "
        "is a GVGAI level file. Level i of --seed S --count N is the level of --seed S+i.",
    .examples = "tilewright vgdl generate examples/games/dungeon.txt --size 16x10 --verify",
    .options = options,
    .run = run_command,
};
