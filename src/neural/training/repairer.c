// Teaches the repairer to turn damaged levels back into sound ones.
#include "base/error.h"
#include "neural/pipes.h"
#include "neural/scores.h"
#include "neural/training/damage.h"
#include "neural/training/remix.h"
#include "neural/training/trainer.h"

#include <string.h>

#define RATE 4e-3F
#define SHARD_BATCH 4
#define MAX_EXTRA_ROWS 3
#define SEGMENTS_TO_CHOOSE_FROM 4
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

static bool has_piece(const tw_alphabet *alphabet, tw_grid grid, int x, int y) {
    return x >= 0 && y >= 0 && x < grid.width && y < grid.height &&
           tw_is_pipe_glyph(alphabet->glyphs[*tw_grid_at(grid, x, y)]);
}

// Whether the tile could take part in a pipe. Ground beside one is left to the other lessons.
static bool bears_on_pipe(const tw_alphabet *alphabet, tw_grid grid, int x, int y) {
    if (*tw_grid_at(grid, x, y) == alphabet->ground) {
        return has_piece(alphabet, grid, x, y - 1);
    }
    bool is_near = false;
    for (int i = 0; i < 9; i++) {
        is_near = is_near || has_piece(alphabet, grid, x - 1 + i % 3, y - 1 + i / 3);
    }
    return is_near;
}

// Sets the target to what the pipe rule makes of the grid, where that concerns pipes.
static tw_status follow_pipe_rule(const tw_alphabet *alphabet, tw_grid grid, tw_grid target,
                                  tw_error *error) {
    memcpy(target.tiles, grid.tiles, tw_grid_area(target));
    TW_TRY(tw_grid_mend_pipes(target, alphabet, error));
    for (int x = 0; x < target.width; x++) {
        for (int y = 0; y < target.height; y++) {
            uint8_t *tile = tw_grid_at(target, x, y);
            if (*tile == *tw_grid_at(grid, x, y) && !bears_on_pipe(alphabet, grid, x, y)) {
                *tile = TW_NO_TARGET;
            }
        }
    }
    return TW_OK;
}

// The generator's own segments have no sound original, but the pipe rule tells what should become
// of their pipes. Of a few, the worst teaches most.
static tw_status mend_generated_pipes(tw_shard *shard, tw_grid damaged, tw_grid target,
                                      tw_error *error) {
    const tw_model *model = shard->trainer->model;
    tw_grid segment = {TW_SEGMENT_WIDTH, model->height, target.tiles};
    TW_TRY(tw_shard_generate(shard, SEGMENTS_TO_CHOOSE_FROM, error));
    const float *canvas = shard->passes[TW_GENERATOR].output;
    int most_broken = -1;
    for (int i = 0; i < SEGMENTS_TO_CHOOSE_FROM; i++) {
        tw_model_decode(model, canvas + (size_t)i * tw_shape_size(tw_model_canvas(model)), segment);
        int broken = tw_grid_count_pipes(segment, &model->alphabet).broken;
        if (broken > most_broken) {
            most_broken = broken;
            place(shard, segment, damaged);
        }
    }
    return follow_pipe_rule(&model->alphabet, damaged, target, error);
}

static lesson_fn *choose_lesson(const tw_corpus *corpus, tw_random *random) {
    static const struct {
        int percent;
        lesson_fn *lesson;
    } lessons[] = {{67, undo_paper_damage},
                   {4, undo_generator_damage},
                   {24, mend_generated_pipes},
                   {5, leave_sound}};
    int draw = tw_random_between(random, 0, 99);
    size_t index = 0;
    for (; draw >= lessons[index].percent; index++) {
        draw -= lessons[index].percent;
    }
    lesson_fn *lesson = lessons[index].lesson;
    return lesson == mend_generated_pipes && !corpus->has_pipes ? undo_generator_damage : lesson;
}

static void learn(tw_shard *shard, const uint8_t *damaged, const uint8_t *targets) {
    const tw_pass *pass = &shard->passes[TW_REPAIRER];
    int classes = pass->output_shape.channels;
    size_t places = pass->output_count / (size_t)classes;
    for (size_t i = 0; i < places; i++) {
        pass->input[i] = damaged[i];
    }
    tw_pass_forward(pass);
    float share = 1 / (float)(places * (size_t)shard->trainer->shard_count);
    shard->loss +=
        tw_cross_entropy(pass->output, targets, places, classes, share, pass->output_delta);
    tw_pass_backward(pass, shard->gradients[TW_REPAIRER], false);
}

// The shard's tiles hold the whole batch of each of these in turn.
enum { DAMAGED, TARGET };

static tw_grid grid_of(const tw_shard *shard, int kind, int sample) {
    tw_grid grid = {TW_SEGMENT_WIDTH, shard->passes[TW_REPAIRER].output_shape.height};
    grid.tiles = shard->tiles + (size_t)(kind * SHARD_BATCH + sample) * tw_grid_area(grid);
    return grid;
}

static tw_status learn_from_windows(tw_shard *shard, tw_error *error) {
    const tw_corpus *corpus = shard->trainer->corpus;
    tw_pass *pass = &shard->passes[TW_REPAIRER];
    int height = corpus->height;
    if (tw_random_below(&shard->random, 6) == 0) {
        height += tw_random_between(&shard->random, 1, MAX_EXTRA_ROWS);
    }
    TW_TRY(tw_pass_prepare(pass, SHARD_BATCH, TW_SEGMENT_WIDTH, height, error));
    lesson_fn *lessons[SHARD_BATCH];
    for (int sample = 0; sample < SHARD_BATCH; sample++) {
        tw_grid damaged = grid_of(shard, DAMAGED, sample);
        tw_grid target = grid_of(shard, TARGET, sample);
        tw_grid remixed = {TW_SEGMENT_WIDTH, corpus->height, damaged.tiles};
        tw_remix(corpus, remixed, &shard->random);
        place(shard, remixed, target);
        memcpy(damaged.tiles, target.tiles, tw_grid_area(target));
        lessons[sample] = choose_lesson(corpus, &shard->random);
        TW_TRY(lessons[sample](shard, damaged, target, error));
    }
    uint8_t *inputs = grid_of(shard, DAMAGED, 0).tiles;
    const uint8_t *targets = grid_of(shard, TARGET, 0).tiles;
    learn(shard, inputs, targets);
    if (shard->trainer->step % 2 == 0) {
        return TW_OK;
    }
    // In use it reads its own result again, and must then finish the work, not wear the level down.
    tw_scores_choose(pass->output, pass->input_count, corpus->alphabet.count, inputs);
    for (int sample = 0; sample < SHARD_BATCH; sample++) {
        if (lessons[sample] == mend_generated_pipes) {
            TW_TRY(follow_pipe_rule(&corpus->alphabet, grid_of(shard, DAMAGED, sample),
                                    grid_of(shard, TARGET, sample), error));
        }
    }
    learn(shard, inputs, targets);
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
    learn(shard, damaged.tiles, target.tiles);
    return TW_OK;
}

tw_status tw_train_paper_repairer(tw_trainer *trainer, tw_error *error) {
    trainer->step++;
    return tw_trainer_update(trainer, learn_from_level, TW_ROLE_BIT(TW_REPAIRER),
                             (tw_update){TW_SGD, PAPER_RATE}, error);
}
