// archive.json: the best rule sets with their levels, and how the search went.
#include "pipelines/vgdl/experiment.h"

#include "base/json_writer.h"
#include <string.h>

#define FORMAT "tilewright vgdl archive"
#define VERSION 1

static void put_limits(const tw_rule_set *set, tw_json_writer *json) {
    tw_json_begin_object(json, "limits");
    for (int i = set->analysis->rule_count; i < set->rule_count; i++) {
        tw_json_begin_array(json, set->analysis->type_names[set->rules[i].types[0]]);
        tw_json_put_integer(json, NULL, set->rules[i].low);
        tw_json_put_integer(json, NULL, set->rules[i].high);
        tw_json_end_array(json);
    }
    tw_json_end_object(json);
}

static void put_sample(const tw_sample *sample, tw_json_writer *json) {
    tw_buffer text = {0};
    tw_buffer_add(&text, sample->text.data, sample->text.left);
    json->out->failed |= text.failed;
    tw_json_begin_object(json, NULL);
    tw_json_put_unsigned(json, "seed", sample->seed);
    tw_json_put_number(json, "fitness", sample->fitness.difference);
    tw_json_put_number(json, "mcts_win_rate", sample->fitness.mcts_win_rate);
    tw_json_put_number(json, "random_win_rate", sample->fitness.random_win_rate);
    tw_json_put_string(json, "text", text.length > 0 ? text.data : NULL);
    tw_json_end_object(json);
    tw_buffer_release(&text);
}

static tw_status put_rule_set(const tw_experiment *experiment, const tw_individual *individual,
                              tw_json_writer *json, tw_error *error) {
    tw_rule_set set;
    TW_TRY(tw_genome_read(experiment->generator, &individual->genome, &set, error));
    tw_json_begin_object(json, NULL);
    tw_json_put_number(json, "fitness", individual->objectives[0]);
    tw_json_put_integer(json, "generation", individual->born + 1);
    put_limits(&set, json);
    tw_json_begin_array(json, "levels");
    tw_unpacker notes = tw_unpack_start(&individual->notes);
    for (tw_sample sample; tw_sample_next(&notes, &sample);) {
        put_sample(&sample, json);
    }
    tw_json_end_array(json);
    tw_json_end_object(json);
    tw_release(NULL, set.rules);
    return TW_OK;
}

static void put_spread(const char *key, tw_spread spread, tw_json_writer *json) {
    tw_json_begin_object(json, key);
    tw_json_put_number(json, "min", spread.min);
    tw_json_put_number(json, "mean", spread.mean);
    tw_json_put_number(json, "max", spread.max);
    tw_json_end_object(json);
}

static void put_settings(const tw_experiment *experiment, tw_json_writer *json) {
    const tw_asp_evolve_options *options = &experiment->options;
    tw_json_put_string(json, "game", options->title);
    tw_json_put_integer(json, "width", experiment->generator->set.width);
    tw_json_put_integer(json, "height", experiment->generator->set.height);
    tw_json_put_unsigned(json, "seed", options->seed);
    tw_json_put_integer(json, "generations", options->generations);
    tw_json_put_integer(json, "population", options->population);
    tw_json_put_integer(json, "levels", options->levels);
    tw_json_put_integer(json, "plays", options->plays);
    tw_json_put_integer(json, "iterations", options->iterations);
    tw_json_put_integer(json, "max_ticks", options->max_ticks);
}

tw_status tw_experiment_write_archive(const tw_experiment *experiment, tw_buffer *out,
                                      tw_error *error) {
    const tw_evolution *evolution = &experiment->evolution;
    tw_json_writer json = {.out = out};
    tw_json_begin_object(&json, NULL);
    tw_json_put_string(&json, "format", FORMAT);
    tw_json_put_integer(&json, "version", VERSION);
    put_settings(experiment, &json);
    tw_json_begin_object(&json, "fresh");
    tw_json_put_integer(&json, "levels", experiment->options.fresh_levels);
    tw_json_put_number(&json, "best", experiment->result.fresh_best);
    tw_json_put_number(&json, "best_error", experiment->result.fresh_best_error);
    tw_json_put_number(&json, "unevolved", experiment->result.fresh_unevolved);
    tw_json_put_number(&json, "unevolved_error", experiment->result.fresh_unevolved_error);
    tw_json_end_object(&json);
    tw_json_begin_array(&json, "rule_sets");
    for (int i = 0; i < evolution->archive_count; i++) {
        TW_TRY(put_rule_set(experiment, &evolution->archive[i], &json, error));
    }
    tw_json_end_array(&json);
    tw_json_begin_array(&json, "history");
    for (int i = 0; i < evolution->generations; i++) {
        tw_json_begin_object(&json, NULL);
        put_spread("population", evolution->history[i].population, &json);
        put_spread("archive", evolution->history[i].archive, &json);
        tw_json_end_object(&json);
    }
    tw_json_end_array(&json);
    tw_json_end_object(&json);
    tw_buffer_char(out, '\n');
    return tw_buffer_status(out, error);
}

static tw_status find_member(const tw_source *source, const tw_json *object, const char *key,
                             tw_json_kind kind, const tw_json **member, tw_error *error) {
    *member = tw_json_find(object, key);
    if (!*member) {
        tw_source_fail(source, object->offset, error,
                       "\"%s\" is missing; use an archive.json from 'vgdl evolve'", key);
        return TW_ERROR_INPUT;
    }
    return tw_json_expect(source, *member, kind, error);
}

static tw_status read_integer(const tw_source *source, const tw_json *object, const char *key,
                              int most, int64_t *integer, tw_error *error) {
    const tw_json *member = NULL;
    TW_TRY(find_member(source, object, key, TW_JSON_NUMBER, &member, error));
    return tw_json_integer(source, member, 1, most, integer, error);
}

static tw_status check_format(const tw_source *source, const tw_json *root, tw_error *error) {
    const tw_json *format = tw_json_find(root, "format");
    if (!format || strcmp(format->text, FORMAT) != 0) {
        return tw_source_fail(source, format ? format->offset : root->offset, error,
                              "this is not an archive; use an archive.json from 'vgdl evolve'");
    }
    int64_t version = 0;
    TW_TRY(read_integer(source, root, "version", INT_MAX, &version, error));
    if (version > VERSION) {
        return tw_source_fail(
            source, tw_json_find(root, "version")->offset, error,
            "the archive has version %d and this release reads %d; upgrade Tilewright",
            (int)version, VERSION);
    }
    return TW_OK;
}

static tw_status read_limit(tw_asp_generator *generator, const tw_source *source,
                            const tw_json *limit, tw_error *error) {
    if (limit->kind != TW_JSON_ARRAY || limit->count != 2) {
        return tw_source_fail(source, limit->offset, error,
                              "a limit is two numbers, such as [1, 5]");
    }
    int64_t low = 0;
    int64_t high = 0;
    TW_TRY(tw_json_integer(source, limit->first, 0, TW_ASP_MAX_TILES, &low, error));
    TW_TRY(tw_json_integer(source, limit->first->next, low, TW_ASP_MAX_TILES, &high, error));
    tw_error cause;
    if (tw_rule_set_limit(&generator->set, limit->key, (int)low, (int)high, &cause) != TW_OK) {
        return tw_source_fail(source, limit->key_offset, error,
                              "the archive seems to be of another game: %s", cause.message);
    }
    return TW_OK;
}

static tw_status read_rule_set(tw_asp_generator *generator, const tw_source *source,
                               const tw_json *root, int rank, tw_error *error) {
    TW_TRY(check_format(source, root, error));
    const tw_json *rule_sets = NULL;
    TW_TRY(find_member(source, root, "rule_sets", TW_JSON_ARRAY, &rule_sets, error));
    if (rank < 1 || (size_t)rank > rule_sets->count) {
        return tw_fail_in(error, TW_ERROR_INPUT, source->options.file,
                          "there is no rank %d among the archive's %zu rule sets; the best is 1",
                          rank, rule_sets->count);
    }
    const tw_json *chosen = rule_sets->first;
    for (int i = 1; i < rank; i++) {
        chosen = chosen->next;
    }
    const tw_json *limits = NULL;
    int64_t width = 0;
    int64_t height = 0;
    TW_TRY(find_member(source, chosen, "limits", TW_JSON_OBJECT, &limits, error));
    TW_TRY(read_integer(source, root, "width", TW_VGDL_MAX_SIDE, &width, error));
    TW_TRY(read_integer(source, root, "height", TW_VGDL_MAX_SIDE, &height, error));
    TW_TRY(tw_asp_generator_reset(generator, (int)width, (int)height, error));
    for (const tw_json *limit = limits->first; limit; limit = limit->next) {
        TW_TRY(read_limit(generator, source, limit, error));
    }
    return TW_OK;
}

tw_status tw_asp_generator_read_archive(tw_asp_generator *generator, const char *text,
                                        size_t length, int rank, const tw_read_options *options,
                                        tw_error *error) {
    tw_source source;
    TW_TRY(tw_source_open(&source, text, length, TW_ASP_MAX_BYTES, "archive", options, error));
    tw_arena arena = {.allocator = source.options.allocator};
    const tw_json *root = NULL;
    tw_status status = tw_json_read(&source, &arena, &root, error);
    if (status == TW_OK) {
        status = read_rule_set(generator, &source, root, rank, error);
    }
    tw_arena_release(&arena);
    tw_source_close(&source);
    return status;
}
