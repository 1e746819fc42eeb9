#include "cli/command.h"
#include "cli/console.h"
#include "cli/script.h"
#include "cli/steps.h"
#include "level/level.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MAX_COUNT INT64_C(1000000000000)

enum { FORMAT_NONE = CLI_FORMAT_JSONL + 1 };

static tw_status take_level(const tw_level *level, uint64_t index, tw_buffer *out, void *user,
                            tw_error *error) {
    cli_sink *sink = user;
    char label[32] = "";
    if (sink->as_sheet) {
        snprintf(label, sizeof label, "seed %" PRIu64, tw_level_seed(level));
    }
    return cli_sink_take(sink, level, index, label, out, error);
}

static tw_status deliver_levels(const tw_buffer *bytes, void *sink, tw_error *error) {
    return cli_sink_deliver(sink, bytes, error);
}

static tw_status write_levels(tw_batch *batch, cli_sink *sink, tw_error *error) {
    int width = 0;
    int height = 0;
    tw_batch_max_size(batch, &width, &height);
    sink->count = batch->count;
    tw_status status = cli_sink_open(sink, width, height, error);
    if (status == TW_OK) {
        batch->take = take_level;
        batch->deliver = sink->stream ? deliver_levels : NULL;
        batch->user = sink;
        status = tw_batch_run(batch, NULL, error);
    }
    return cli_sink_close(sink, status, error);
}

static tw_status write_checksum(const tw_batch *batch, const char *path, tw_error *error) {
    uint64_t checksum = 0;
    TW_TRY(tw_batch_run(batch, &checksum, error));
    tw_buffer line = {0};
    tw_buffer_printf(&line, "%016" PRIx64 "\n", checksum);
    tw_status status = tw_file_write(path, &line, error);
    tw_buffer_release(&line);
    return status;
}

static tw_status run(const cli_call *call, tw_error *error) {
    int format = cli_format(call);
    cli_sink sink = cli_sink_read_options(call);
    cli_progress progress = {.label = "levels"};
    tw_batch batch = {.options = tw_generator_options_default(),
                      .count = (uint64_t)cli_integer(call, "count", 1, 1, MAX_COUNT),
                      .threads = cli_threads(call),
                      .on_progress = cli_progress_update,
                      .progress_user = &progress};
    batch.options.on_warning = cli_report;
    batch.options.interpret = cli_has(call, "interpret");
    batch.options.portable = cli_has(call, "portable");
    bool wants_steps = cli_has(call, "steps");
    if (wants_steps && (batch.count > 1 || format == FORMAT_NONE)) {
        cli_usage_error(call, "--steps shows one level; drop %s",
                        batch.count > 1 ? "--count" : "--format none");
    }
    if (cli_size(call, "size", &batch.width, &batch.height)) {
        TW_TRY(tw_level_check_size(batch.width, batch.height, error));
    }
    tw_program *program = NULL;
    TW_TRY(cli_compile_script(cli_operand(call, 0), &program, error));
    batch.program = program;
    batch.seed = cli_seed(call);
    tw_status status = wants_steps             ? cli_write_steps(&batch, &sink, error)
                       : format == FORMAT_NONE ? write_checksum(&batch, sink.path, error)
                                               : write_levels(&batch, &sink, error);
    tw_program_destroy(program);
    return status;
}

static const cli_option options[] = {
    CLI_OPTION_SEED,
    {"count", 'n', "N", "make the levels of seeds S to S+N-1 (default: 1)"},
    {"size", 0, "WxH", "the size of each level (default: the script's)"},
    {"format", 'f', CLI_LEVEL_FORMATS "|none",
     "none prints only a checksum of all tiles (default: by the extension of -o, or text)"},
    CLI_OPTION_JSON,
    CLI_OPTION_LEVEL_OUTPUT,
    {"scale", 0, "N", "pixels a tile in png, tmx and tmj (default: 16, or less in a large png)"},
    {"sheet", 0, NULL, "put all levels or steps in one png, a contact sheet"},
    {"steps", 0, NULL, "show or save the level after each explorer"},
    CLI_OPTION_THREADS,
    {"interpret", 0, NULL, "use the plain interpreter: slower, and the same levels"},
    {"portable", 0, NULL, "use no vector instructions: slower, and the same levels"},
    {0},
};

const cli_command cli_generate = {
    .name = "generate",
    .operands = "SCRIPT",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "make levels from a Marahel script",
    .details = "The script may be in either dialect, and - reads it from stdin. The same script "
               "and seed always give the same level.",
    .examples = "tilewright generate examples/cave.json\n"
                "tilewright generate examples/dungeon.json --seed 7 -o dungeon.tmx\n"
                "tilewright generate examples/island.json --count 12 --sheet -o islands.png\n"
                "tilewright generate examples/cave.json --count 1000 -o caves.jsonl",
    .options = options,
    .run = run,
};
