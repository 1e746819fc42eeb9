#include "pipelines/platformer/stage.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"
#include "level/level.h"
#include "neural/pipes.h"
#include "platformer/course.h"

#include <math.h>
#include <string.h>

// Latent values are squashed to stay within this, since training saw almost none beyond it.
#define LATENT_BOUND 3.0

enum {
    GROUND_SAMPLES = 8,
    MAX_GROUND_ROWS = 4,
    REPAIR_CONTEXT = 10, // columns before a join that the repairer sees,
    REPAIR_OVERLAP = 2   // and those that it may change
};

// Copies the columns `part` of `from`, whose entities may be any, to column `x` of `to`.
static void copy_columns(tw_level *to, int x, const tw_level *from, tw_columns part) {
    int tile_of_entity[TW_TILE_UNKNOWN + 1];
    tw_platformer_map_entities(from, tile_of_entity);
    for (int row = 0; row < to->height; row++) {
        const uint8_t *source = from->tiles + (size_t)row * (size_t)from->width + part.first;
        uint8_t *target = to->tiles + (size_t)row * (size_t)to->width + x;
        for (int column = 0; column < part.count; column++) {
            int tile = tile_of_entity[source[column]];
            target[column] = (uint8_t)(tile >= 0 ? tile : TW_PLATFORMER_AIR);
        }
    }
}

static tw_status generate_segment(const tw_model *model, const double *point, tw_level **segment,
                                  tw_error *error) {
    size_t size = (size_t)tw_model_latent_size(model);
    double *latent = tw_allocate(NULL, size, sizeof *latent);
    if (latent == NULL) {
        return tw_fail_memory(error);
    }
    for (size_t index = 0; index < size; index++) {
        latent[index] = LATENT_BOUND * (point[index] / hypot(LATENT_BOUND, point[index]));
    }
    tw_status status = tw_model_generate(model, latent, segment, error);
    tw_release(NULL, latent);
    return status;
}

static void tally_ground_depths(const tw_level *segment, int tally[MAX_GROUND_ROWS + 1]) {
    for (int column = 0; column < segment->width; column++) {
        int depth = 0;
        while (depth <= MAX_GROUND_ROWS &&
               tw_level_entity_glyph(
                   segment, tw_level_tile(segment, column, segment->height - 1 - depth)) == 'X') {
            depth++;
        }
        if (depth <= MAX_GROUND_ROWS && depth < segment->height) {
            tally[depth]++;
        }
    }
}

static tw_status find_ground_rows(tw_stagecraft *craft, tw_error *error) {
    size_t size = (size_t)tw_model_latent_size(craft->model);
    double *point = tw_allocate(NULL, size, sizeof *point);
    if (point == NULL) {
        return tw_fail_memory(error);
    }
    int tally[MAX_GROUND_ROWS + 1] = {0};
    tw_random random = tw_random_start(0, 0);
    tw_status status = TW_OK;
    for (int sample = 0; sample < GROUND_SAMPLES && status == TW_OK; sample++) {
        for (size_t index = 0; index < size; index++) {
            point[index] = tw_random_normal(&random);
        }
        tw_level *segment = NULL;
        status = generate_segment(craft->model, point, &segment, error);
        if (status == TW_OK) {
            tally_ground_depths(segment, tally);
        }
        tw_level_destroy(segment);
    }
    tw_release(NULL, point);
    for (int depth = 2; depth <= MAX_GROUND_ROWS; depth++) {
        craft->ground_rows = tally[depth] > tally[craft->ground_rows] ? depth : craft->ground_rows;
    }
    return status;
}

tw_status tw_stagecraft_start(tw_stagecraft *craft, const tw_model *model, tw_error *error) {
    *craft = (tw_stagecraft){model, 1};
    const char *alphabet = tw_model_alphabet(model);
    if (alphabet[strspn(alphabet, TW_PLATFORMER_GLYPHS)] != '\0') {
        return tw_fail(error, TW_ERROR_INPUT,
                       "the model's tiles are %s, but only levels of " TW_PLATFORMER_GLYPHS
                       " can be played; train it on levels with those characters",
                       alphabet);
    }
    return find_ground_rows(craft, error);
}

tw_status tw_stage_bare(const tw_stagecraft *craft, int width, tw_level **stage, tw_error *error) {
    int height = tw_model_segment_height(craft->model);
    TW_TRY(tw_platformer_level_create(width, height, NULL, stage, error));
    memset((*stage)->tiles + (size_t)(height - craft->ground_rows) * (size_t)width,
           TW_PLATFORMER_GROUND, (size_t)craft->ground_rows * (size_t)width);
    return TW_OK;
}

tw_status tw_stage_cut(const tw_stagecraft *craft, const tw_level *level, tw_columns part,
                       tw_level **stage, tw_error *error) {
    TW_TRY(tw_stage_bare(craft, part.count + 2 * TW_STAGE_APRON, stage, error));
    copy_columns(*stage, TW_STAGE_APRON, level, part);
    return TW_OK;
}

static tw_status repair_columns(const tw_stagecraft *craft, tw_columns part, tw_level *level,
                                tw_error *error) {
    int context = part.first < REPAIR_CONTEXT ? part.first : REPAIR_CONTEXT;
    int overlap = part.first > TW_STAGE_APRON ? REPAIR_OVERLAP : 0;
    tw_columns seen = {part.first - context, context + part.count + TW_STAGE_APRON};
    tw_level *slice = NULL;
    tw_level *repaired = NULL;
    tw_status status = tw_stage_bare(craft, seen.count, &slice, error);
    if (status == TW_OK) {
        copy_columns(slice, 0, level, seen);
        status = tw_model_repair(craft->model, slice, &repaired, error);
    }
    if (status == TW_OK) {
        copy_columns(level, part.first - overlap, repaired,
                     (tw_columns){context - overlap, overlap + part.count});
    }
    tw_level_destroy(slice);
    tw_level_destroy(repaired);
    return status;
}

tw_status tw_stage_place(const tw_stagecraft *craft, const double *point, tw_columns part,
                         tw_level *level, tw_error *error) {
    tw_level *segment = NULL;
    TW_TRY(generate_segment(craft->model, point, &segment, error));
    copy_columns(level, part.first, segment,
                 (tw_columns){(segment->width - part.count) / 2, part.count});
    tw_level_destroy(segment);
    TW_TRY(repair_columns(craft, part, level, error));
    return tw_pipes_mend(level, error);
}
