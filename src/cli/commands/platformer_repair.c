#include "base/json_writer.h"
#include "base/text.h"
#include "cli/command.h"
#include "cli/console.h"
#include "cli/repair_score.h"
#include "io/file.h"
#include "level/formats.h"
#include "level/level.h"
#include "neural/model.h"
#include "neural/pipes.h"
#include "pipelines/training/examples.h"

#include <string.h>
#include <tilewright/lab/files.h>

static const cli_option options[] = {
    {"model", 'm', "FILE", "a model from 'platformer train' (default: the built-in one)"},
    {"whole-pipes", 0, NULL, "then complete or remove, by rule, any pipe that is still broken"},
    {"output", 'o', "FILE", "where to write the result (default: stdout)"},
    {"score", 0, NULL, "measure the model instead, on these levels or folders of them"},
    {"count", 'n', "N", "with --score, segments to generate (default: 1000)"},
    CLI_OPTION_SEED,
    {"format", 'f', "text|json",
     "json adds what changed (default: by the extension of -o, or text)"},
    CLI_OPTION_JSON,
    {0}};

// Such tiles stay as they are, and the user may not have meant them.
static void warn_of_unknown_tiles(const tw_model *model, const tw_level *level, const char *file) {
    bool is_used[TW_TILE_UNKNOWN + 1] = {0};
    for (int i = 0; i < level->width * level->height; i++) {
        is_used[level->tiles[i]] = true;
    }
    tw_buffer unknown = {0};
    for (int entity = 0; entity < level->entity_count; entity++) {
        uint32_t glyph = level->entities[entity].glyph;
        if (is_used[entity] && tw_alphabet_find(&model->alphabet, glyph) == TW_NO_TILE) {
            tw_buffer_code_point(&unknown, glyph);
        }
    }
    if (unknown.length > 0) {
        tw_error warning;
        tw_fail_in(&warning, TW_OK, file, "the model knows only the tiles %s, and leaves alone %s",
                   tw_model_alphabet(model), unknown.data);
        cli_report(&warning, NULL);
    }
    tw_buffer_release(&unknown);
}

static bool wants_json(const cli_call *call) {
    const char *extension = tw_file_extension(cli_text(call, "output", ""));
    if (tw_text_matches(extension, strlen(extension), "png")) {
        cli_usage_error(call, "repair writes text; 'tilewright platformer render' draws it");
    }
    return cli_format(call) == TW_FORMAT_JSON;
}

static void put_json(const tw_level *level, const tw_level *repaired, int changed, tw_buffer *out) {
    tw_json_writer json = {.out = out};
    tw_json_begin_object(&json, NULL);
    tw_level_put_text(repaired, &json);
    tw_json_put_integer(&json, "changed_tiles", changed);
    tw_json_put_integer(&json, "broken_pipe_tiles_before", tw_pipes_count(level).broken);
    tw_json_put_integer(&json, "broken_pipe_tiles_after", tw_pipes_count(repaired).broken);
    tw_json_end_object(&json);
    tw_buffer_char(out, '\n');
}

static tw_status write_result(const cli_call *call, const tw_level *level, const tw_level *repaired,
                              tw_error *error) {
    int changed = 0;
    for (int i = 0; i < level->width * level->height; i++) {
        changed += level->tiles[i] != repaired->tiles[i];
    }
    const char *path = cli_text(call, "output", NULL);
    bool as_json = wants_json(call);
    tw_buffer out = {0};
    if (as_json) {
        put_json(level, repaired, changed, &out);
    } else {
        tw_level_to_text(repaired, &out);
    }
    tw_status status = tw_file_write(path, &out, error);
    tw_buffer_release(&out);
    if (status == TW_OK && !as_json) {
        cli_note("tiles changed: %d; broken pipe tiles: %d before, %d after", changed,
                 tw_pipes_count(level).broken, tw_pipes_count(repaired).broken);
    }
    return status;
}

static tw_status run(const cli_call *call, tw_error *error) {
    bool as_json = wants_json(call);
    if (cli_has(call, "score")) {
        return cli_score_repairer(call, as_json, error);
    }
    if (cli_operand_count(call) > 1) {
        cli_usage_error(call, "repair takes one level, unless --score is given");
    }
    tw_read_options reading = cli_read_options(cli_operand(call, 0));
    tw_level *level = NULL;
    tw_level *repaired = NULL;
    tw_model *model = NULL;
    tw_status status = tw_example_load(cli_operand(call, 0), &reading, &level, error);
    if (status == TW_OK) {
        status = tw_model_load(cli_text(call, "model", NULL), &model, error);
    }
    if (status == TW_OK) {
        warn_of_unknown_tiles(model, level, reading.file);
        status = tw_model_repair(model, level, &repaired, error);
    }
    if (status == TW_OK && cli_has(call, "whole-pipes")) {
        status = tw_pipes_mend(repaired, error);
    }
    if (status == TW_OK) {
        status = write_result(call, level, repaired, error);
    }
    tw_level_destroy(repaired);
    tw_level_destroy(level);
    tw_model_destroy(model);
    return status;
}

const cli_command cli_platformer_repair = {
    .name = "platformer repair",
    .operands = "LEVEL...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "mend broken pipes, ragged stairs and stray tiles",
    .details = "An LSTM reads the level column by column and rewrites the tiles that look out of "
               "place beside the levels that it was trained on. It does not check that the result "
               "can be won; 'platformer solve' does. --score damages copies of the levels "
               "as Mott, Nandi and Zeller (2019) did and counts the tiles that repair gets right; "
               "give it levels that the model was not trained on. It also counts the generator's "
               "broken pipes, before and after repair.",
    .examples = "tilewright platformer repair rough.txt -o mended.txt\n"
                "tilewright platformer repair rough.txt --model mine.safetensors --whole-pipes\n"
                "tilewright platformer repair --score held-out --model mine.safetensors",
    .options = options,
    .run = run,
};
