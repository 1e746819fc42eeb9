#include "cli/level_sink.h"
#include "cli/platformer.h"
#include "cli/search_session.h"
#include "pipelines/platformer/counts.h"
#include "search/cmaes.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

// Three times the sampling error of the 100 runs that a finished level is measured with.
#define NOTEWORTHY_MISS 0.15

typedef struct delivery {
    tw_platformer_generate_options options;
    cli_sink sink;
    const char *report_path;
    tw_output *report;
    int scale; // of pictures, as given
    bool leads;
    bool draws_paths;
} delivery;

static void note_misses(const delivery *to, const tw_platformer_creation *creation) {
    uint64_t seed = tw_level_seed(creation->level);
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        int wanted = tw_counted_get(to->options.counts, kind);
        int found = tw_counted_get(creation->counts, kind);
        if (wanted != TW_PLATFORMER_ANY && found != wanted) {
            cli_note("seed %" PRIu64 ": the nearest that the search came to --%s %d is %d", seed,
                     tw_counted_name(kind), wanted, found);
        }
    }
    double wanted = to->options.difficulty;
    if (wanted != TW_PLATFORMER_ANY &&
        fabs(creation->difficulty->global - wanted) > NOTEWORTHY_MISS) {
        cli_note("seed %" PRIu64 ": the nearest that the search came to --difficulty %g is %g",
                 seed, wanted, creation->difficulty->global);
    }
}

static tw_status write_picture(const delivery *to, const tw_platformer_creation *creation,
                               tw_error *error) {
    tw_platformer_picture_options picture = tw_platformer_picture_options_default();
    picture.scale = to->scale;
    if (to->draws_paths) {
        cli_picture_jumps(&picture, creation->difficulty);
    }
    tw_buffer path = {0};
    cli_numbered_path(to->sink.path != NULL ? to->sink.path : "-", (uint64_t)creation->index,
                      to->sink.count, &path);
    tw_status status = tw_buffer_status(&path, error);
    if (status == TW_OK) {
        status = tw_platformer_save_picture(creation->level, path.data, &picture, error);
    }
    tw_buffer_release(&path);
    return status;
}

// JSON and pictures hold more than a plain level does. The sink writes the other formats.
static tw_status write_level(delivery *to, const tw_platformer_creation *creation,
                             const tw_buffer *json, tw_error *error) {
    cli_sink *sink = &to->sink;
    uint64_t index = (uint64_t)creation->index;
    if (sink->style.format == TW_FORMAT_PNG && !sink->as_sheet) {
        return write_picture(to, creation, error);
    }
    if (sink->style.format == TW_FORMAT_JSON) {
        return cli_sink_write_json(sink, json, index, error);
    }
    char label[32];
    (void)snprintf(label, sizeof label, "seed %" PRIu64, tw_level_seed(creation->level));
    tw_buffer bytes = {0};
    tw_status status = cli_sink_take(sink, creation->level, index, label, &bytes, error);
    if (status == TW_OK) {
        status = cli_sink_deliver(sink, &bytes, error);
    }
    tw_buffer_release(&bytes);
    return status;
}

static tw_status take(const tw_platformer_creation *creation, void *user, tw_error *error) {
    delivery *to = user;
    if (!to->leads) {
        return TW_OK;
    }
    note_misses(to, creation);
    tw_buffer json = {0};
    tw_json_writer writer = {.out = &json};
    tw_json_begin_object(&writer, NULL);
    cli_put_creation(&writer, creation);
    tw_json_end_object(&writer);
    tw_buffer_char(&json, '\n');
    tw_status status = tw_buffer_status(&json, error);
    if (status == TW_OK && to->report != NULL) {
        status = tw_output_write(to->report, json.data, json.length, error);
    }
    if (status == TW_OK) {
        status = write_level(to, creation, &json, error);
    }
    tw_buffer_release(&json);
    return status;
}

static tw_status generate(const tw_model *model, const cli_search *search, delivery *to,
                          tw_error *error) {
    tw_status status = TW_OK;
    if (to->leads) {
        status = cli_sink_open(&to->sink, to->options.width, tw_model_segment_height(model), error);
        // A long level in coloured cells would wrap, so it is shown as plain text.
        to->sink.color_cell = to->options.width <= cli_stdout_columns() ? to->sink.color_cell : 0;
    }
    if (status == TW_OK && to->leads && to->report_path != NULL) {
        status = tw_output_open(to->report_path, &to->report, error);
    }
    if (status == TW_OK) {
        status = tw_platformer_generate(model, &to->options, &search->options, take, to, error);
    }
    return tw_output_close(to->report, cli_sink_close(&to->sink, status, error), error);
}

static void read_targets(const cli_call *call, tw_platformer_generate_options *options) {
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        tw_counted_set(&options->counts, kind,
                       (int)cli_integer(call, tw_counted_name(kind), TW_PLATFORMER_ANY, 0,
                                        TW_PLATFORMER_MAX_TILES));
    }
    options->difficulty = cli_number(call, "difficulty", TW_PLATFORMER_ANY, 0, 1);
    if (cli_has(call, "difficulty") && cli_has(call, "weights")) {
        cli_usage_error(call, "--difficulty aims at a target and --weights at the highest fitness; "
                              "give one of them");
    }
    if (tw_counts_are_set(options->counts)) {
        options->weights = (tw_platformer_weights){0, 0, 0};
    }
}

static cli_sink read_destination(const cli_call *call, int count) {
    cli_sink sink = cli_sink_read_options(call);
    sink.count = (uint64_t)count;
    tw_format format = sink.style.format;
    if (cli_has(call, "path") && format == TW_FORMAT_PNG &&
        (sink.as_sheet || (sink.path == NULL && count > 1))) {
        cli_usage_error(call, "a contact sheet shows no --path; write each level to its own file");
    }
    if (format != TW_FORMAT_PNG && cli_has(call, "path")) {
        cli_usage_error(call, "--path draws on a picture; add --output FILE.png");
    }
    if (sink.path == NULL && strcmp(cli_text(call, "report", ""), "-") == 0) {
        cli_usage_error(call, "--report needs a place other than where the levels go");
    }
    return sink;
}

static tw_status run(const cli_call *call, tw_error *error) {
    delivery to = {.options =
                       cli_generator_options(call, tw_platformer_generate_options_default().width),
                   .report_path = cli_text(call, "report", NULL),
                   .draws_paths = cli_has(call, "path")};
    to.options.count = (int)cli_integer(call, "count", 1, 1, TW_PLATFORMER_MAX_LEVELS);
    to.options.population = (int)cli_integer(call, "population", 0, 2, TW_CMAES_MAX_POPULATION);
    to.sink = read_destination(call, to.options.count);
    to.scale = to.sink.style.scale;
    read_targets(call, &to.options);
    tw_model *model = NULL;
    cli_search search;
    tw_status status = cli_search_begin(&search, call, "segments", NULL, error);
    if (status == TW_OK) {
        status = cli_read_weights(call, &to.options.weights, error);
    }
    if (status == TW_OK) {
        status = tw_model_load(cli_text(call, "model", NULL), &model, error);
    }
    if (status == TW_OK) {
        to.options.seed = search.seed;
        to.leads = search.leads;
        status = generate(model, &search, &to, error);
    }
    tw_model_destroy(model);
    return cli_search_end(&search, status, error);
}

static const cli_option options[] = {
    CLI_OPTION_SEED,
    {"count", 'n', "N", "levels to make, from consecutive seeds (default: 1)"},
    {"width", 0, "N", "columns in each (default: 200)"},
    {"difficulty", 0, "X", "the share of the fallible player's runs that should fail, 0 to 1"},
    CLI_OPTION_WEIGHTS,
    {"enemies", 0, "N", "the enemies that a level should have"},
    {"gaps", 0, "N", "the gaps in its ground"},
    {"pipes", 0, "N", "its pipes"},
    {"coins", 0, "N", "its coins"},
    {"format", 'f', CLI_LEVEL_FORMATS,
     "json and jsonl add the winning actions (default: by the extension of -o, or text)"},
    CLI_OPTION_JSON,
    CLI_OPTION_LEVEL_OUTPUT,
    {"report", 0, "FILE", "also write each level's JSON, with its actions, as a line of this file"},
    {"path", 0, NULL, "draw the winning path and its jumps in the picture"},
    CLI_OPTION_TILE_SCALE,
    {"sheet", 0, NULL, "put all levels in one png, a contact sheet"},
    CLI_OPTIONS_GENERATOR,
    {"population", 0, "N", "candidates in a generation (default: 4 + 3 ln of the latent size)"},
    CLI_OPTION_THREADS,
    CLI_OPTION_CHECKPOINT,
    CLI_OPTION_RESUME,
    {0}};

const cli_command cli_platformer_generate = {
    .name = "platformer generate",
    .operands = "",
    .summary = "generate platformer levels that can be won",
    .details = "Searches a model's latent space with CMA-ES, segment by segment, then joins and "
               "repairs the segments and solves the finished level. Counts are met first, and then "
               "--difficulty or the highest fitness under --weights. With no target at all, the "
               "fitness makes levels for experts. Under mpirun, the ranks share the work.",
    .examples = "tilewright platformer generate --difficulty 0.3 -o level.txt\n"
                "tilewright platformer generate --enemies 12 --gaps 4 --path -o level.png\n"
                "tilewright platformer generate --weights tuning.json -n 10 -o levels.jsonl",
    .options = options,
    .run = run,
};
