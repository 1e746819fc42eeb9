// The Wasserstein GAN (Arjovsky, Chintala and Bottou 2017). The critic learns to score real
// segments above generated ones, and the generator to raise its own scores. The critic's slope is
// kept in bounds by clipping its weights, or by a penalty (Gulrajani et al. 2017).
#include "base/error.h"
#include "neural/kernels.h"
#include "neural/scores.h"
#include "neural/training/trainer.h"

#include <math.h>

#define SHARE (1.0F / TW_GAN_BATCH) // of each sample in the loss

#define PAPER_CLIP 0.01F
static const tw_update paper_update = {TW_RMSPROP, 5e-5F, .square_decay = 0.99F};

#define PENALTY_WEIGHT 10.0F
#define PENALIZED_SHARE 4 // one sample in this many is enough for the penalty
#define CRITIC_RATE 1e-3F
#define GENERATOR_RATE 2e-4F
#define CRITIC_UPDATES 2
#define FIRST_CRITIC_UPDATES 100 // to catch up with the autoencoder, or as many as there are steps

// The paper's generator ends in a ReLU, and the critic sees its output as it is.
static bool gives_scores(const tw_shard *shard) {
    return shard->trainer->model->architecture != &tw_paper_architecture;
}

static tw_status prepare_critic(tw_shard *shard, tw_error *error) {
    return tw_shard_prepare_reader(shard, &shard->passes[TW_CRITIC], tw_shard_batch(shard), error);
}

static tw_status show_generated(tw_shard *shard, tw_error *error) {
    const tw_pass *generator = &shard->passes[TW_GENERATOR];
    float *shown = shard->passes[TW_CRITIC].input;
    int classes = shard->trainer->model->alphabet.count;
    TW_TRY(tw_shard_generate(shard, tw_shard_batch(shard), error));
    if (gives_scores(shard)) {
        tw_softmax(generator->output, generator->output_count / (size_t)classes, classes, shown);
    } else {
        memcpy(shown, generator->output, generator->output_count * sizeof *shown);
    }
    return TW_OK;
}

// Runs the critic both ways, and returns `weight` times the sum of its scores.
static double criticize(const tw_pass *critic, float weight, float *gradient) {
    tw_pass_forward(critic);
    double sum = 0;
    for (size_t i = 0; i < critic->output_count; i++) {
        sum += critic->output[i];
    }
    tw_floats_fill(critic->output_delta, critic->output_count, weight);
    tw_pass_backward(critic, gradient, gradient == NULL);
    return weight * sum;
}

// Leaves real canvases in `floats` if `keeps_real`, and generated ones in the critic's input.
static tw_status compare(tw_shard *shard, bool keeps_real, tw_error *error) {
    const tw_pass *critic = &shard->passes[TW_CRITIC];
    TW_TRY(prepare_critic(shard, error));
    tw_shard_draw_windows(shard, tw_shard_batch(shard), critic->input);
    if (keeps_real) {
        memcpy(shard->floats, critic->input, critic->input_count / PENALIZED_SHARE * sizeof(float));
    }
    shard->loss += criticize(critic, -SHARE, shard->gradients[TW_CRITIC]);
    TW_TRY(show_generated(shard, error));
    shard->loss += criticize(critic, SHARE, shard->gradients[TW_CRITIC]);
    return TW_OK;
}

static tw_status teach_clipped_critic(tw_shard *shard, tw_error *error) {
    return compare(shard, false, error);
}

// Draws the critic's slope towards 1, at points between real and generated canvases.
static tw_status teach_penalized_critic(tw_shard *shard, tw_error *error) {
    TW_TRY(compare(shard, true, error));
    tw_pass *critic = &shard->passes[TW_CRITIC];
    size_t size = tw_shape_size(tw_model_canvas(shard->trainer->model));
    int batch = tw_shard_batch(shard) / PENALIZED_SHARE;
    for (size_t start = 0; start < (size_t)batch * size; start += size) {
        float toward_generated = (float)tw_random_unit(&shard->random);
        for (size_t i = start; i < start + size; i++) {
            shard->floats[i] += toward_generated * (critic->input[i] - shard->floats[i]);
        }
    }
    TW_TRY(tw_shard_prepare_reader(shard, critic, batch, error));
    TW_TRY(tw_shard_prepare_reader(shard, &shard->penalty_pass, batch, error));
    memcpy(critic->input, shard->floats, critic->input_count * sizeof(float));
    criticize(critic, 1, NULL);
    float weight = PENALTY_WEIGHT * SHARE * PENALIZED_SHARE;
    for (size_t start = 0; start < critic->input_count; start += size) {
        float squares = 1e-12F;
        for (size_t i = start; i < start + size; i++) {
            squares += critic->input_delta[i] * critic->input_delta[i];
        }
        float slope = sqrtf(squares);
        float excess = slope - 1;
        shard->loss += weight * excess * excess;
        float scale = 2 * weight * excess / slope;
        for (size_t i = start; i < start + size; i++) {
            shard->penalty_pass.input[i] = scale * critic->input_delta[i];
        }
    }
    tw_pass_backward_twice(critic, &shard->penalty_pass, shard->gradients[TW_CRITIC]);
    return TW_OK;
}

static tw_status teach_generator(tw_shard *shard, tw_error *error) {
    const tw_pass *critic = &shard->passes[TW_CRITIC];
    const tw_pass *generator = &shard->passes[TW_GENERATOR];
    int classes = shard->trainer->model->alphabet.count;
    TW_TRY(prepare_critic(shard, error));
    TW_TRY(show_generated(shard, error));
    shard->loss += criticize(critic, -SHARE, NULL);
    if (gives_scores(shard)) {
        tw_softmax_backward(critic->input, critic->input_delta,
                            critic->input_count / (size_t)classes, classes,
                            generator->output_delta);
    } else {
        memcpy(generator->output_delta, critic->input_delta, critic->input_count * sizeof(float));
    }
    tw_pass_backward(generator, shard->gradients[TW_GENERATOR], false);
    return TW_OK;
}

static tw_status update_critic(tw_trainer *trainer, tw_shard_fn *teach, tw_update update,
                               tw_error *error) {
    trainer->critic_streak++;
    return tw_trainer_update(trainer, teach, TW_ROLE_BIT(TW_CRITIC), update, error);
}

static tw_status update_generator(tw_trainer *trainer, tw_update update, tw_error *error) {
    trainer->critic_streak = 0;
    trainer->step++;
    return tw_trainer_update(trainer, teach_generator, TW_ROLE_BIT(TW_GENERATOR), update, error);
}

tw_status tw_train_penalized_wgan(tw_trainer *trainer, tw_error *error) {
    int first_updates =
        trainer->stage_steps < FIRST_CRITIC_UPDATES ? trainer->stage_steps : FIRST_CRITIC_UPDATES;
    tw_update update = {TW_ADAM, CRITIC_RATE, 0.5F, 0.9F};
    if (trainer->critic_streak < (trainer->step == 0 ? first_updates : CRITIC_UPDATES)) {
        return update_critic(trainer, teach_penalized_critic, update, error);
    }
    if (trainer->step == 0) {
        tw_optimizer_reset(&trainer->optimizers[TW_GENERATOR]);
    }
    update.rate = GENERATOR_RATE * tw_trainer_pace(trainer);
    return update_generator(trainer, update, error);
}

// The schedule of Arjovsky et al.: 5 updates of the critic for each step, but 100 in the first 25
// steps and every 500th, and never past the end of an epoch.
static bool is_critics_turn(const tw_trainer *trainer) {
    uint32_t epoch = (tw_corpus_windows(trainer->corpus) + TW_GAN_BATCH - 1) / TW_GAN_BATCH;
    int wanted = trainer->step < 25 || trainer->step % 500 == 0 ? 100 : 5;
    bool ends_epoch = trainer->optimizers[TW_CRITIC].steps % epoch == 0;
    return trainer->critic_streak == 0 || (trainer->critic_streak < wanted && !ends_epoch);
}

tw_status tw_train_clipped_wgan(tw_trainer *trainer, tw_error *error) {
    if (!is_critics_turn(trainer)) {
        return update_generator(trainer, paper_update, error);
    }
    tw_clip(trainer->critic.parameters, trainer->critic.parameter_count, PAPER_CLIP);
    return update_critic(trainer, teach_clipped_critic, paper_update, error);
}
