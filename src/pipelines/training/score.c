#include "pipelines/training/score.h"

#include "neural/model.h"
#include "neural/pipes.h"
#include "neural/training/damage.h"

#include <string.h>

enum { DAMAGE_STREAM, LATENT_STREAM };

// `room` holds three copies of the level.
static tw_status score_copy(const tw_model *model, tw_grid level, uint8_t *room, tw_random *random,
                            tw_repair_score *score, tw_error *error) {
    size_t area = tw_grid_area(level);
    tw_grid target = {level.width, level.height, memcpy(room, level.tiles, area)};
    tw_grid damaged = {level.width, level.height, memcpy(room + area, level.tiles, area)};
    tw_damage_as_paper(&model->alphabet, damaged, target, random);
    tw_grid repaired = {level.width, level.height, memcpy(room + 2 * area, damaged.tiles, area)};
    TW_TRY(tw_model_repair_grid(model, repaired, error));
    for (size_t i = 0; i < area; i++) {
        bool was_damaged = damaged.tiles[i] != target.tiles[i];
        bool is_right = repaired.tiles[i] == target.tiles[i];
        score->tiles++;
        score->damaged += was_damaged;
        score->restored += was_damaged && is_right;
        score->spoiled += !was_damaged && !is_right;
    }
    return TW_OK;
}

tw_status tw_score_repair(const tw_model *model, const tw_corpus *corpus, int copies, uint64_t seed,
                          tw_repair_score *score, tw_error *error) {
    *score = (tw_repair_score){0};
    tw_random random = tw_random_start(seed, DAMAGE_STREAM);
    tw_status status = TW_OK;
    for (int i = 0; i < corpus->count && status == TW_OK; i++) {
        uint8_t *room = tw_allocate(NULL, 3, tw_grid_area(corpus->levels[i]));
        if (!room) {
            return tw_fail_memory(error);
        }
        for (int copy = 0; copy < copies && status == TW_OK; copy++) {
            status = score_copy(model, corpus->levels[i], room, &random, score, error);
        }
        tw_release(NULL, room);
    }
    return status;
}

static void count_segment(const tw_model *model, tw_grid segment, tw_pipe_score *score) {
    tw_pipe_count pipes = tw_grid_count_pipes(segment, &model->alphabet);
    score->segments++;
    score->with_pipe += pipes.pieces > 0;
    score->broken += pipes.broken > 0;
}

tw_status tw_score_pipes(const tw_model *model, int segments, bool is_normal, uint64_t seed,
                         tw_pipe_score *before, tw_pipe_score *after, tw_error *error) {
    *before = *after = (tw_pipe_score){0};
    tw_random random = tw_random_start(seed, LATENT_STREAM);
    uint8_t tiles[TW_MAX_SEGMENT_AREA];
    tw_grid segment = {TW_SEGMENT_WIDTH, model->height, tiles};
    tw_pass pass = {0};
    tw_status status = tw_model_prepare_generator(model, &pass, 1, error);
    for (int made = 0; made < segments && status == TW_OK; made++) {
        for (size_t i = 0; i < pass.input_count; i++) {
            pass.input[i] =
                (float)(is_normal ? tw_random_normal(&random) : 2 * tw_random_unit(&random) - 1);
        }
        tw_pass_forward(&pass);
        tw_model_decode(model, pass.output, segment);
        count_segment(model, segment, before);
        status = tw_model_repair_grid(model, segment, error);
        count_segment(model, segment, after);
    }
    tw_pass_release(&pass);
    return status;
}
