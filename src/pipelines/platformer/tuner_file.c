// A tuning session as JSON, with one rating on each line.
#include "pipelines/platformer/tuner.h"

#include "base/json.h"
#include "platformer/report.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT_NAME "tilewright platformer tune"
#define MAX_WEIGHT 1e8

enum { FORMAT_VERSION = 1 };

void tw_tuner_encode(const tw_tuner *tuner, tw_buffer *out) {
    // The seed is a string because many JSON tools would round a number of 64 bits.
    tw_buffer_printf(out,
                     "{\"format\":\"" FORMAT_NAME "\",\"version\":%d,\"seed\":\"%" PRIu64
                     "\",\"population\":%d,\"step\":",
                     FORMAT_VERSION, tuner->options.seed, tuner->options.population);
    tw_buffer_number(out, tuner->options.step);
    tw_buffer_text(out, ",\"ratings\":[");
    for (size_t index = 0; index < tuner->trial_count; index++) {
        tw_buffer_text(out, index > 0 ? ",\n" : "\n");
        tw_json_writer writer = {.out = out};
        tw_json_begin_object(&writer, NULL);
        tw_json_put_integer(&writer, "rating", tuner->trials[index].rating);
        tw_platformer_put_weights(&writer, "weights", tuner->trials[index].weights);
        tw_json_end_object(&writer);
    }
    tw_buffer_text(out, "\n]}\n");
}

static tw_status find_member(const tw_source *source, const tw_json *object, const char *key,
                             const tw_json **member, tw_error *error) {
    *member = tw_json_find(object, key);
    if (*member == NULL) {
        tw_source_fail(source, object->offset, error, "the session is damaged: \"%s\" is missing",
                       key);
        return TW_ERROR_INPUT;
    }
    return TW_OK;
}

static tw_status read_integer(const tw_source *source, const tw_json *object, const char *key,
                              int low, int high, int *integer, tw_error *error) {
    const tw_json *member = NULL;
    int64_t value = 0;
    TW_TRY(find_member(source, object, key, &member, error));
    TW_TRY(tw_json_integer(source, member, low, high, &value, error));
    *integer = (int)value;
    return TW_OK;
}

static tw_status read_options(const tw_source *source, const tw_json *root,
                              tw_tuner_options *options, tw_error *error) {
    const tw_json *member = NULL;
    *options = tw_tuner_options_default();
    TW_TRY(find_member(source, root, "seed", &member, error));
    errno = 0;
    options->seed = strtoull(member->text, NULL, 10);
    if (errno != 0 || member->length == 0 || strspn(member->text, "0123456789") != member->length) {
        return tw_source_fail(source, member->offset, error,
                              "the seed must be a whole number below 2^64");
    }
    TW_TRY(read_integer(source, root, "population", 2, TW_TUNER_MAX_POPULATION,
                        &options->population, error));
    TW_TRY(find_member(source, root, "step", &member, error));
    return tw_json_number(source, member, TW_TUNER_MIN_STEP, TW_TUNER_MAX_STEP, &options->step,
                          error);
}

static tw_status read_trial(const tw_source *source, const tw_json *trial, tw_tuner *tuner,
                            tw_error *error) {
    int rating = 0;
    const tw_json *list = NULL;
    TW_TRY(read_integer(source, trial, "rating", TW_TUNER_LOWEST_RATING, TW_TUNER_HIGHEST_RATING,
                        &rating, error));
    TW_TRY(find_member(source, trial, "weights", &list, error));
    if (list->kind != TW_JSON_ARRAY || list->count != 3) {
        return tw_source_fail(source, list->offset, error, "expected a list of three weights");
    }
    const tw_json *item = list->first;
    tw_platformer_weights weights = {0};
    TW_TRY(tw_json_number(source, item, -MAX_WEIGHT, MAX_WEIGHT, &weights.local, error));
    TW_TRY(tw_json_number(source, item->next, -MAX_WEIGHT, MAX_WEIGHT, &weights.global, error));
    TW_TRY(tw_json_number(source, item->next->next, 0, MAX_WEIGHT, &weights.progress, error));
    return tw_tuner_add(tuner, weights, rating, error);
}

static tw_status read_session(const tw_source *source, tw_arena *arena, tw_tuner *tuner,
                              tw_error *error) {
    const tw_json *root = NULL;
    TW_TRY(tw_json_read(source, arena, &root, error));
    const tw_json *format = tw_json_find(root, "format");
    if (format == NULL || strcmp(format->text, FORMAT_NAME) != 0) {
        return tw_source_fail(source, root->offset, error,
                              "this is not a tuning session; name a file that 'platformer tune' "
                              "wrote, or a new one");
    }
    int version = 0;
    TW_TRY(read_integer(source, root, "version", 1, INT32_MAX, &version, error));
    if (version > FORMAT_VERSION) {
        return tw_source_fail(source, tw_json_find(root, "version")->offset, error,
                              "the session has version %d, but this release reads up to %d; "
                              "update Tilewright",
                              version, FORMAT_VERSION);
    }
    TW_TRY(read_options(source, root, &tuner->options, error));
    const tw_json *ratings = NULL;
    TW_TRY(find_member(source, root, "ratings", &ratings, error));
    TW_TRY(tw_json_expect(source, ratings, TW_JSON_ARRAY, error));
    for (const tw_json *trial = ratings->first; trial != NULL; trial = trial->next) {
        TW_TRY(read_trial(source, trial, tuner, error));
    }
    return TW_OK;
}

tw_status tw_tuner_decode(tw_tuner *tuner, const char *text, size_t length, const char *file,
                          tw_error *error) {
    tw_read_options options = tw_read_options_default();
    options.file = file;
    tw_source source;
    TW_TRY(tw_source_open(&source, text, length, TW_TUNER_MAX_BYTES, "tuning session", &options,
                          error));
    tw_arena arena = {0};
    tw_status status = read_session(&source, &arena, tuner, error);
    tw_arena_release(&arena);
    tw_source_close(&source);
    return status;
}
