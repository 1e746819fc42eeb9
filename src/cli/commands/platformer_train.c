#include "cli/call.h"
#include "cli/search_session.h"
#include "io/file.h"
#include "neural/architecture.h"

#include <string.h>
#include <tilewright/lab/training.h>

static const cli_option options[] = {
    {"output", 'o', "FILE", "the model to write (default: model.safetensors)"},
    {"preset", 0, "default|paper", "the networks and settings (default: default)"},
    {"height", 0, "N", "rows in a segment, up to 32 (default: the median of the levels)"},
    {"generator-steps", 0, "N", "how long to train the generator (default: 1500; paper: 5000)"},
    {"repairer-steps", 0, "N", "how long to train the repairer (default: 16000; paper: 160000)"},
    CLI_OPTION_SEED,
    CLI_OPTION_THREADS,
    CLI_OPTION_CHECKPOINT,
    CLI_OPTION_RESUME,
    {0}};

static tw_status train(const cli_call *call, const tw_training_options *training,
                       const tw_search_options *search, const char *output, tw_error *error) {
    tw_model *model = NULL;
    tw_status status = tw_model_train(call->operands, (size_t)call->operand_count, training, search,
                                      &model, error);
    if (status == TW_OK) {
        status = tw_model_save(model, output, error);
    }
    if (status == TW_OK) {
        cli_note("wrote %s: segments of %dx%d, with the tiles %s", output,
                 tw_model_segment_width(model), tw_model_segment_height(model),
                 tw_model_alphabet(model));
    }
    tw_model_destroy(model);
    return status;
}

static tw_status run(const cli_call *call, tw_error *error) {
    tw_training_options training = tw_training_options_default();
    training.preset = (tw_training_preset)cli_choice(call, "preset", TW_TRAINING_DEFAULT);
    training.height = (int)cli_integer(call, "height", 0, 1, TW_MAX_SEGMENT_HEIGHT);
    training.generator_steps =
        (int)cli_integer(call, "generator-steps", 0, 1, TW_MAX_TRAINING_STEPS);
    training.repairer_steps = (int)cli_integer(call, "repairer-steps", 0, 1, TW_MAX_TRAINING_STEPS);
    training.on_warning = cli_report;
    const char *output = cli_text(call, "output", "model.safetensors");
    if (strcmp(tw_file_extension(output), "safetensors") != 0) {
        cli_usage_error(call, "--output must name a file that ends in .safetensors");
    }
    if (strcmp(output, cli_text(call, "checkpoint", "")) == 0) {
        cli_usage_error(call, "--checkpoint and --output must name different files");
    }

    tw_buffer checkpoint = {0};
    tw_buffer_printf(&checkpoint, "%s.checkpoint", output);
    TW_TRY(tw_buffer_status(&checkpoint, error));
    cli_search search;
    tw_status status = cli_search_begin(&search, call, "training", checkpoint.data, error);
    if (status == TW_OK) {
        training.seed = search.seed;
        status = train(call, &training, &search.options, output, error);
    }
    status = cli_search_end(&search, status, error);
    tw_buffer_release(&checkpoint);
    return status;
}

const cli_command cli_platformer_train = {
    .name = "platformer train",
    .operands = "LEVELS...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "learn a generator and a repairer from example levels",
    .details = "LEVELS are text files with one character for each tile, or folders of .txt files. "
               "The tiles are taken from the levels, whose heights may differ. The default preset "
               "takes a few minutes, and the paper's takes hours. Training saves a checkpoint "
               "beside the model as it goes, so after Ctrl-C or a crash add --resume.",
    .examples = "tilewright platformer train examples/platformer -o mine.safetensors\n"
                "tilewright platformer train levels --preset paper -o paper.safetensors --resume",
    .options = options,
    .run = run,
};
