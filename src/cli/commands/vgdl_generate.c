#include "asp/generator.h"
#include "cli/asp_setup.h"
#include "cli/console.h"
#include "cli/level_sink.h"
#include "level/formats.h"
#include "search/parallel.h"

#include <inttypes.h>
#include <stdio.h>

#define MAX_LEVELS 1000000

enum { JSONL = 2 };
static const tw_format formats[] = {TW_FORMAT_TEXT, TW_FORMAT_JSON, TW_FORMAT_JSON, TW_FORMAT_CSV,
                                    TW_FORMAT_PNG,  TW_FORMAT_TMX,  TW_FORMAT_TMJ};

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
static void write_json(const made_level *made, tw_buffer *out) {
    tw_json_writer json = {.out = out};
    tw_buffer text = {0};
    tw_level_to_text(made->level, &text);
    tw_json_begin_object(&json, NULL);
    tw_level_put_members(made->level, &json);
    tw_json_put_string(&json, "text", text.data);
    if (made->win.result == TW_VGDL_WIN) {
        tw_json_put_string(&json, "actions", made->win.actions);
        tw_json_put_number(&json, "score", made->win.score);
        tw_json_put_integer(&json, "ticks", made->win.ticks);
    }
    tw_json_end_object(&json);
    tw_buffer_char(out, '\n');
    out->failed |= text.failed;
    tw_buffer_release(&text);
}

static tw_status take_json(const cli_sink *sink, const made_level *made, uint64_t index,
                           tw_buffer *out, tw_error *error) {
    bool is_array = sink->stream && !sink->as_lines && sink->count > 1;
    tw_buffer_text(out, !is_array ? "" : index == 0 ? "[" : ",");
    write_json(made, out);
    tw_buffer_text(out, is_array && index == sink->count - 1 ? "]\n" : "");
    if (sink->stream) {
        return tw_buffer_status(out, error);
    }
    tw_buffer path = {0};
    cli_numbered_path(sink->path, index, sink->count, &path);
    tw_status status = path.failed ? tw_fail_memory(error) : tw_file_write(path.data, out, error);
    tw_buffer_release(&path);
    return status;
}

static tw_status output_level(uint64_t index, int worker, void *user, tw_error *error) {
    generation *run = user;
    const made_level *made = &run->made[worker];
    bool is_json = run->sink.style.format == TW_FORMAT_JSON;
    char label[32];
    (void)snprintf(label, sizeof label, "seed %" PRIu64, run->seed + index);
    tw_buffer bytes = {0};
    tw_status status = is_json
                           ? take_json(&run->sink, made, index, &bytes, error)
                           : cli_sink_take(&run->sink, made->level, index, label, &bytes, error);
    if (status == TW_OK) {
        status = cli_sink_deliver(&run->sink, &bytes, error);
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

static void read_output_options(const cli_call *call, cli_sink *sink) {
    sink->path = cli_text(call, "output", NULL);
    sink->path = sink->path && sink->path[0] == '-' && !sink->path[1] ? NULL : sink->path;
    if (cli_has(call, "emit-asp")) {
        if (cli_has(call, "count") || cli_has(call, "format") || cli_has(call, "verify")) {
            cli_usage_error(
                call,
                "--emit-asp prints one program, so it takes no --count, --format or --verify");
        }
        return;
    }
    int format = cli_format(call);
    sink->style = (tw_level_style){formats[format],
                                   (int)cli_integer(call, "scale", 0, 1, TW_MAX_SCALE), NULL};
    sink->as_lines = format == JSONL;
    sink->count = (uint64_t)cli_integer(call, "count", 1, 1, MAX_LEVELS);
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
    read_output_options(call, &run.sink);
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
    {"format", 'f', "text|json|jsonl|csv|png|tmx|tmj",
     "the output format (default: by extension, or text)"},
    {"output", 'o', "PATH", "write here; several levels get numbered files"},
    {"scale", 0, "N", "pixels a tile, in pictures and Tiled maps"},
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
