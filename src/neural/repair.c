// Running a model's repairer over a level.
#include "base/memory.h"
#include "level/level.h"
#include "neural/model.h"
#include "neural/pipes.h"
#include "neural/scores.h"

#include <string.h>

// A long level is read in stretches of about this many tiles, which bounds the memory. Each has a
// margin of columns on both sides, for context.
#define STRETCH_TILES 8192
#define MARGIN 8
// Passes after these gain nothing in accuracy, so only a broken pipe calls for them.
#define USUAL_PASSES 3
// A later pass no longer sees the damage that told the first where to look, and would wear down
// any unusual shape. So its changes must lead by this much in log odds, unless they concern a pipe.
#define LATER_LEAD 1.0F

static void choose_tiles(const tw_alphabet *alphabet, const float *scores, float lead,
                         const uint8_t *tiles, size_t count, uint8_t *choices) {
    tw_scores_choose(scores, count, alphabet->count, choices);
    for (size_t i = 0; i < count; i++, scores += alphabet->count) {
        if (scores[choices[i]] - scores[tiles[i]] < lead &&
            !tw_is_pipe_glyph(alphabet->glyphs[tiles[i]]) &&
            !tw_is_pipe_glyph(alphabet->glyphs[choices[i]])) {
            choices[i] = tiles[i];
        }
    }
}

static tw_status read_once(const tw_alphabet *alphabet, tw_pass *pass, float lead, tw_grid grid,
                           tw_grid result, tw_error *error) {
    int stretch = STRETCH_TILES / grid.height;
    for (int start = 0; start < grid.width; start += stretch) {
        int end = start + stretch < grid.width ? start + stretch : grid.width;
        int left = start > MARGIN ? start - MARGIN : 0;
        int right = end + MARGIN < grid.width ? end + MARGIN : grid.width;
        TW_TRY(tw_pass_prepare(pass, 1, right - left, grid.height, error));
        const uint8_t *tiles = tw_grid_at(grid, left, 0);
        for (size_t i = 0; i < pass->input_count; i++) {
            pass->input[i] = tiles[i];
        }
        tw_pass_forward(pass);
        choose_tiles(alphabet, pass->output + (start - left) * grid.height * alphabet->count, lead,
                     tw_grid_at(grid, start, 0), (size_t)(end - start) * (size_t)grid.height,
                     tw_grid_at(result, start, 0));
    }
    return TW_OK;
}

tw_status tw_model_repair_grid(const tw_model *model, tw_grid grid, tw_error *error) {
    size_t area = tw_grid_area(grid);
    tw_grid result = {grid.width, grid.height, tw_allocate(NULL, area, 1)};
    if (!result.tiles) {
        return tw_fail_memory(error);
    }
    tw_pass pass = {&model->repairer};
    tw_status status = TW_OK;
    for (int round = 0; round < model->architecture->repair_passes; round++) {
        status =
            read_once(&model->alphabet, &pass, round > 0 ? LATER_LEAD : 0, grid, result, error);
        if (status != TW_OK || memcmp(grid.tiles, result.tiles, area) == 0) {
            break;
        }
        memcpy(grid.tiles, result.tiles, area);
        if (round + 1 >= USUAL_PASSES && tw_grid_count_pipes(grid, &model->alphabet).broken == 0) {
            break;
        }
    }
    tw_pass_release(&pass);
    tw_release(NULL, result.tiles);
    return status;
}

// Copies the grid's changes to those of the level's tiles that the model knows.
static tw_status apply(const tw_alphabet *alphabet, tw_grid grid, tw_level *level,
                       tw_error *error) {
    int extra_rows = grid.height - level->height;
    for (int x = 0; x < level->width; x++) {
        for (int y = 0; y < level->height; y++) {
            int entity = tw_level_tile(level, x, y);
            uint32_t before = tw_level_entity_glyph(level, entity);
            uint32_t after = alphabet->glyphs[*tw_grid_at(grid, x, y + extra_rows)];
            if (after != before && entity >= 0 &&
                tw_alphabet_find(alphabet, before) != TW_NO_TILE) {
                TW_TRY(tw_entity_for_glyph(level, after, &entity, error));
                tw_level_set_tile(level, x, y, entity);
            }
        }
    }
    return TW_OK;
}

static tw_status repair_in_place(const tw_model *model, tw_level *level, tw_error *error) {
    // A low level gains air on top, as it would have in training.
    tw_grid grid = {level->width, level->height > model->height ? level->height : model->height};
    grid.tiles = tw_allocate(NULL, tw_grid_area(grid), 1);
    if (!grid.tiles) {
        return tw_fail_memory(error);
    }
    tw_grid_read(grid, &model->alphabet, level, level->height - grid.height);
    tw_status status = tw_model_repair_grid(model, grid, error);
    if (status == TW_OK) {
        status = apply(&model->alphabet, grid, level, error);
    }
    tw_release(NULL, grid.tiles);
    return status;
}

tw_status tw_model_repair(const tw_model *model, const tw_level *level, tw_level **repaired,
                          tw_error *error) {
    if (!model || !level || !repaired) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "repairing needs a model, a level and a place for the result");
    }
    *repaired = NULL;
    if (level->height > TW_MAX_REPAIR_HEIGHT) {
        return tw_fail(error, TW_ERROR_LIMIT, "the level has %d rows, and repair takes at most %d",
                       level->height, TW_MAX_REPAIR_HEIGHT);
    }
    TW_TRY(tw_level_copy(level, repaired, error));
    tw_status status = repair_in_place(model, *repaired, error);
    if (status != TW_OK) {
        tw_level_destroy(*repaired);
        *repaired = NULL;
    }
    return status;
}
