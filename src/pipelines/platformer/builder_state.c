// Setting up the builder, and its checkpoints.
#include "pipelines/platformer/builder.h"

#include "base/memory.h"
#include "level/level.h"
#include "platformer/course.h"

#include <math.h>
#include <string.h>

enum { CHECKPOINT_VERSION = 1, FINGERPRINT_SEGMENTS = 4 };

static size_t level_area(const tw_level *level) {
    return (size_t)level->width * (size_t)level->height;
}

// A model is known by what it makes of a few fixed points.
static tw_status describe_model(tw_builder *builder, tw_error *error) {
    tw_columns part = {TW_STAGE_APRON, tw_model_segment_width(builder->craft.model)};
    tw_level *stage = NULL;
    tw_buffer made = {0};
    tw_random random = tw_random_start(0, 1);
    tw_status status =
        tw_stage_bare(&builder->craft, part.count + 2 * TW_STAGE_APRON, &stage, error);
    for (int sample = 0; sample < FINGERPRINT_SEGMENTS && status == TW_OK; sample++) {
        for (int axis = 0; axis < builder->dimension; axis++) {
            builder->finalists[axis] = tw_random_normal(&random);
        }
        status = tw_stage_place(&builder->craft, builder->finalists, part, stage, error);
        tw_pack_integer(&made, tw_level_hash(stage));
    }
    tw_run_content(&builder->run, "model", made.data, made.length);
    tw_buffer_release(&made);
    tw_level_destroy(stage);
    return status;
}

static tw_status describe_run(tw_builder *builder, tw_error *error) {
    const tw_platformer_generate_options *options = &builder->options;
    tw_run *run = &builder->run;
    *run = (tw_run){
        .kind = "platformer generate", .version = CHECKPOINT_VERSION, .seed = options->seed};
    tw_run_integer(run, "width", options->width);
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        tw_run_integer(run, tw_counted_name(kind), tw_counted_get(options->counts, kind));
    }
    tw_run_number(run, "difficulty", options->difficulty);
    tw_run_number(run, "weight k1", options->weights.local);
    tw_run_number(run, "weight k2", options->weights.global);
    tw_run_number(run, "skill", options->skill);
    tw_run_integer(run, "runs", options->runs);
    tw_run_integer(run, "generations", options->generations);
    tw_run_integer(run, "population", tw_cmaes_population(builder->cmaes));
    return builder->search.options.checkpoint != NULL ? describe_model(builder, error) : TW_OK;
}

tw_status tw_builder_open(tw_builder *builder, const tw_model *model, tw_error *error) {
    TW_TRY(tw_stagecraft_start(&builder->craft, model, error));
    int between_aprons = builder->options.width - 2 * TW_STAGE_APRON;
    builder->segment_count = (between_aprons - 1) / tw_model_segment_width(model) + 1;
    builder->dimension = tw_model_latent_size(model);
    TW_TRY(
        tw_cmaes_create(builder->dimension, builder->options.population, &builder->cmaes, error));
    builder->survival = tw_allocate(NULL, (size_t)builder->segment_count + 1, sizeof(double));
    builder->finalists =
        tw_allocate(NULL, (size_t)builder->dimension * TW_BUILDER_FINALISTS, sizeof(double));
    if (builder->survival == NULL || builder->finalists == NULL) {
        return tw_fail_memory(error);
    }
    builder->survival[0] = 1;
    TW_TRY(tw_builder_rewind(builder, 0, error));
    return describe_run(builder, error);
}

void tw_builder_close(tw_builder *builder) {
    tw_run_release(&builder->run);
    tw_buffer_release(&builder->finished);
    tw_level_destroy(builder->level);
    tw_cmaes_destroy(builder->cmaes);
    tw_release(NULL, builder->survival);
    tw_release(NULL, builder->finalists);
}

tw_status tw_builder_rewind(tw_builder *builder, int segment, tw_error *error) {
    tw_level *bare = NULL;
    TW_TRY(tw_stage_bare(&builder->craft, builder->options.width, &bare, error));
    size_t kept = (size_t)tw_builder_columns(builder, segment).first;
    for (size_t row = 0; segment > 0 && row < (size_t)bare->height; row++) {
        size_t start = row * (size_t)bare->width;
        memcpy(bare->tiles + start, builder->level->tiles + start, kept);
    }
    tw_level_destroy(builder->level);
    builder->level = bare;
    builder->segment = segment;
    builder->attempt = 0;
    builder->generation = 0;
    return TW_OK;
}

void tw_builder_pack_level(const tw_builder *builder, tw_buffer *out) {
    tw_pack_bytes(out, builder->level->tiles, level_area(builder->level));
    tw_pack_integer(out, builder->evaluations);
    tw_pack_integer(out, (uint64_t)builder->redone);
}

void tw_builder_unpack_level(tw_builder *builder, tw_unpacker *in) {
    tw_unpacker tiles = tw_unpack_view(in);
    in->failed |= tiles.left != level_area(builder->level);
    for (size_t index = 0; index < tiles.left && !in->failed; index++) {
        in->failed = (uint8_t)tiles.data[index] >= TW_PLATFORMER_GLYPH_COUNT;
    }
    if (!in->failed) {
        memcpy(builder->level->tiles, tiles.data, tiles.left);
    }
    builder->evaluations = tw_unpack_integer(in);
    builder->redone = tw_unpack_count(in, TW_BUILDER_MAX_REDONE);
}

tw_status tw_builder_save(const tw_builder *builder, tw_error *error) {
    if (builder->search.options.checkpoint == NULL) {
        return TW_OK;
    }
    tw_buffer state = {.failed = builder->finished.failed};
    tw_pack_integer(&state, (uint64_t)builder->level_index);
    tw_pack_bytes(&state, builder->finished.data, builder->finished.length);
    tw_builder_pack_level(builder, &state);
    tw_pack_integer(&state, (uint64_t)builder->segment);
    tw_pack_integer(&state, (uint64_t)builder->attempt);
    tw_pack_numbers(&state, builder->survival, (size_t)builder->segment + 1);
    tw_pack_integer(&state, (uint64_t)builder->generation);
    if (builder->generation > 0) {
        size_t finalists = (size_t)builder->finalist_count;
        tw_cmaes_pack(builder->cmaes, &state);
        tw_pack_integer(&state, finalists);
        tw_pack_numbers(&state, builder->finalist_costs, finalists);
        tw_pack_numbers(&state, builder->finalists, finalists * (size_t)builder->dimension);
    }
    tw_status status = tw_checkpoint_save(&builder->search, &builder->run, &state, error);
    tw_buffer_release(&state);
    return status;
}

static void unpack_finite(tw_unpacker *in, double *values, size_t count) {
    tw_unpack_numbers(in, values, count);
    for (size_t index = 0; index < count; index++) {
        in->failed |= !isfinite(values[index]);
    }
}

static void unpack_search(tw_builder *builder, tw_unpacker *in) {
    tw_builder_unpack_level(builder, in);
    builder->segment = tw_unpack_count(in, builder->segment_count);
    builder->attempt = tw_unpack_count(in, TW_BUILDER_MAX_REDONE);
    unpack_finite(in, builder->survival, (size_t)builder->segment + 1);
    builder->generation = tw_unpack_count(in, INT32_MAX / 2);
    if (builder->generation > 0) {
        tw_cmaes_unpack(builder->cmaes, in);
        builder->finalist_count = tw_unpack_count(in, TW_BUILDER_FINALISTS);
        size_t finalists = (size_t)builder->finalist_count;
        unpack_finite(in, builder->finalist_costs, finalists);
        unpack_finite(in, builder->finalists, finalists * (size_t)builder->dimension);
    }
}

tw_status tw_builder_resume(tw_builder *builder, const tw_buffer *state,
                            tw_builder_deliver_fn *deliver, void *user, tw_error *error) {
    tw_unpacker in = tw_unpack_start(state);
    int finished_count = tw_unpack_count(&in, TW_PLATFORMER_MAX_LEVELS);
    tw_unpacker finished = tw_unpack_view(&in);
    tw_buffer_add(&builder->finished, finished.data, finished.left);
    for (; builder->level_index < finished_count && !in.failed; builder->level_index++) {
        tw_builder_unpack_level(builder, &finished);
        in.failed = finished.failed;
        if (!in.failed && builder->level_index < builder->options.count) {
            TW_TRY(deliver(builder, user, error));
        }
    }
    unpack_search(builder, &in);
    if (!tw_unpack_finished(&in) || !tw_unpack_finished(&finished)) {
        return tw_checkpoint_damaged(&builder->search, error);
    }
    return tw_buffer_status(&builder->finished, error);
}
