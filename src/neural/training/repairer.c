// Teaches the repairer to turn damaged levels back into sound ones.
#include "base/error.h"
#include "neural/pipes.h"
#include "neural/scores.h"
#include "neural/training/damage.h"
#include "neural/training/trainer.h"

#include <string.h>

#define RATE 5e-3F
#define SHARD_BATCH 4
#define MAX_EXTRA_ROWS 3
#define TRIES_FOR_BROKEN_PIPE 3
#define PAPER_RATE 0.1F

// Sets `damaged`, which starts as a copy of the sound `target`, and may change the target too.
typedef tw_status lesson_fn(tw_shard *shard, tw_grid damaged, tw_grid target, tw_error *error);

// Stands `segment` on the bottom of a grid that may be taller. Levels of other heights often have
// a second row of ground, so the spare rows are sometimes that, and otherwise air.
static void place(tw_shard *shard, tw_grid segment, tw_grid grid) {
    bool doubles_floor = grid.height > segment.height && tw_random_below(&shard->random, 3) == 0;
    int top = grid.height - segment.height - doubles_floor;
    memset(grid.tiles, shard->trainer->corpus->alphabet.air, tw_grid_area(grid));
    for (int x = 0; x < grid.width; x++) {
        memcpy(tw_grid_at(grid, x, top), tw_grid_at(segment, x, 0), (size_t)segment.height);
        *tw_grid_at(grid, x, grid.height - 1) = *tw_grid_at(segment, x, segment.height - 1);
    }
}

static tw_status leave_sound(tw_shard *shard, tw_grid damaged, tw_grid target, tw_error *error) {
    (void)shard, (void)damaged, (void)target, (void)error;
    return TW_OK;
}

static tw_status undo_paper_damage(tw_shard *shard, tw_grid damaged, tw_grid target,
                                   tw_error *error) {
    (void)error;
    tw_damage_as_paper(&shard->trainer->corpus->alphabet, damaged, target, &shard->random);
    return TW_OK;
}

static tw_status undo_generator_damage(tw_shard *shard, tw_grid damaged, tw_grid target,
                                       tw_error *error) {
    (void)target, (void)error;
    tw_damage_as_generator(shard->trainer->corpus, damaged, &shard->random);
    return TW_OK;
}

static bool is_near_pipe(const tw_alphabet *alphabet, tw_grid grid, int column) {
    for (int x = column > 0 ? column - 1 : 0; x <= column + 1 && x < grid.width; x++) {
        for (int y = 0; y < grid.height; y++) {
            if (tw_is_pipe_glyph(alphabet->glyphs[*tw_grid_at(grid, x, y)])) {
                return true;
            }
        }
    }
    return false;
}

// The generator's own segments have no sound original, but the pipe rule tells what should become
// of their pipes. The other columns are left out of the loss.
static tw_status mend_generated_pipes(tw_shard *shard, tw_grid damaged, tw_grid target,
                                      tw_error *error) {
    const tw_model *model = shard->trainer->model;
    if (!shard->trainer->corpus->has_pipes) {
        return undo_generator_damage(shard, damaged, target, error);
    }
    tw_grid segment = {TW_SEGMENT_WIDTH, model->height, target.tiles};
    for (int try = 0; try < TRIES_FOR_BROKEN_PIPE; try++) {
        TW_TRY(tw_shard_generate(shard, 1, error));
        tw_model_decode(model, shard->passes[TW_GENERATOR].output, segment);
        if (tw_grid_count_pipes(segment, &model->alphabet).broken > 0) {
            break;
        }
    }
    place(shard, segment, damaged);
    memcpy(target.tiles, damaged.tiles, tw_grid_area(target));
    TW_TRY(tw_grid_mend_pipes(target, &model->alphabet, error));
    for (int x = 0; x < target.width; x++) {
        if (!is_near_pipe(&model->alphabet, damaged, x)) {
            memset(tw_grid_at(target, x, 0), TW_NO_TARGET, (size_t)target.height);
        }
    }
    return TW_OK;
}

static lesson_fn *choose_lesson(tw_random *random) {
    static const struct {
        int percent;
        lesson_fn *lesson;
    } lessons[] = {{40, undo_paper_damage},
                   {20, undo_generator_damage},
                   {30, mend_generated_pipes},
                   {10, leave_sound}};
    int draw = tw_random_between(random, 0, 99);
    size_t index = 0;
    for (; draw >= lessons[index].percent; index++) {
        draw -= lessons[index].percent;
    }
    return lessons[index].lesson;
}

// The shard's tiles hold the whole batch's damaged grids, and then their targets.
static void learn(tw_shard *shard) {
    const tw_pass *pass = &shard->passes[TW_REPAIRER];
    for (size_t i = 0; i < pass->input_count; i++) {
        pass->input[i] = shard->tiles[i];
    }
    tw_pass_forward(pass);
    float share = 1 / (float)(pass->input_count * (size_t)shard->trainer->shard_count);
    shard->loss =
        tw_cross_entropy(pass->output, shard->tiles + pass->input_count, pass->input_count,
                         pass->output_shape.channels, share, pass->output_delta);
    tw_pass_backward(pass, shard->gradients[TW_REPAIRER], false);
}

static tw_status learn_from_windows(tw_shard *shard, tw_error *error) {
    const tw_corpus *corpus = shard->trainer->corpus;
    tw_pass *pass = &shard->passes[TW_REPAIRER];
    int height = corpus->height;
    if (tw_random_below(&shard->random, 4) == 0) {
        height += tw_random_between(&shard->random, 1, MAX_EXTRA_ROWS);
    }
    TW_TRY(tw_pass_prepare(pass, SHARD_BATCH, TW_SEGMENT_WIDTH, height, error));
    for (int sample = 0; sample < SHARD_BATCH; sample++) {
        tw_grid damaged = {TW_SEGMENT_WIDTH, height,
                           shard->tiles + sample * TW_SEGMENT_WIDTH * height};
        tw_grid target = {TW_SEGMENT_WIDTH, height, damaged.tiles + pass->input_count};
        place(shard, tw_corpus_window(corpus, &shard->random), target);
        memcpy(damaged.tiles, target.tiles, tw_grid_area(target));
        TW_TRY(choose_lesson(&shard->random)(shard, damaged, target, error));
    }
    learn(shard);
    return TW_OK;
}

tw_status tw_train_repairer(tw_trainer *trainer, tw_error *error) {
    tw_update update = {TW_ADAM, RATE * tw_trainer_pace(trainer), 0.9F, 0.99F};
    trainer->step++;
    return tw_trainer_update(trainer, learn_from_windows, TW_ROLE_BIT(TW_REPAIRER), update, error);
}

// A step on more columns than any VGLC level has would only take more memory.
#define PAPER_MAX_COLUMNS 512

static tw_status learn_from_level(tw_shard *shard, tw_error *error) {
    const tw_corpus *corpus = shard->trainer->corpus;
    tw_grid level = corpus->levels[tw_random_below(&shard->random, (uint32_t)corpus->count)];
    int width = level.width < PAPER_MAX_COLUMNS ? level.width : PAPER_MAX_COLUMNS;
    int left = tw_random_between(&shard->random, 0, level.width - width);
    tw_grid damaged = {width, level.height, shard->tiles};
    tw_grid target = {width, level.height, shard->tiles + tw_grid_area(damaged)};
    memcpy(damaged.tiles, tw_grid_at(level, left, 0), tw_grid_area(damaged));
    memcpy(target.tiles, damaged.tiles, tw_grid_area(damaged));
    tw_damage_as_paper(&corpus->alphabet, damaged, target, &shard->random);
    TW_TRY(tw_pass_prepare(&shard->passes[TW_REPAIRER], 1, width, level.height, error));
    learn(shard);
    return TW_OK;
}

tw_status tw_train_paper_repairer(tw_trainer *trainer, tw_error *error) {
    trainer->step++;
    return tw_trainer_update(trainer, learn_from_level, TW_ROLE_BIT(TW_REPAIRER),
                             (tw_update){TW_SGD, PAPER_RATE}, error);
}
