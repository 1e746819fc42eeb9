// Starts the generator off as the decoder of a variational autoencoder (Kingma and Welling 2014).
// A GAN alone takes far longer to find the rare tiles, and may never.
#include "neural/kernels.h"
#include "neural/scores.h"
#include "neural/training/trainer.h"

#define RATE 2e-3F
#define SHARE (1.0F / TW_GAN_BATCH) // of each sample in the loss

// The encoder gives a mean and then a log variance for each latent value.
typedef struct code {
    float mean, log_variance;
} code;

static code code_at(const tw_pass *encoder, size_t index) {
    return (code){encoder->output[2 * index], encoder->output[2 * index + 1]};
}

static tw_status reconstruct(tw_shard *shard, tw_error *error) {
    const tw_model *model = shard->trainer->model;
    tw_pass *encoder = &shard->passes[TW_ENCODER];
    tw_pass *generator = &shard->passes[TW_GENERATOR];
    int batch = tw_shard_batch(shard);
    TW_TRY(tw_shard_prepare_reader(shard, encoder, batch, error));
    TW_TRY(tw_model_prepare_generator(model, generator, batch, error));
    tw_shard_draw_windows(shard, batch, encoder->input);
    tw_pass_forward(encoder);
    for (size_t i = 0; i < generator->input_count; i++) {
        code latent = code_at(encoder, i);
        float noise = (float)tw_random_normal(&shard->random);
        generator->input[i] = latent.mean + noise * tw_exp(latent.log_variance / 2);
    }
    tw_pass_forward(generator);

    int classes = model->alphabet.count;
    shard->loss =
        tw_cross_entropy(generator->output, shard->tiles, generator->output_count / (size_t)classes,
                         classes, SHARE, generator->output_delta);
    tw_pass_backward(generator, shard->gradients[TW_GENERATOR], true);
    // The other half of the loss is each code's divergence from the standard normal.
    for (size_t i = 0; i < generator->input_count; i++) {
        code latent = code_at(encoder, i);
        float variance = tw_exp(latent.log_variance);
        float delta = generator->input_delta[i];
        shard->loss += SHARE * (latent.mean * latent.mean + variance - 1 - latent.log_variance) / 2;
        encoder->output_delta[2 * i] = delta + SHARE * latent.mean;
        encoder->output_delta[2 * i + 1] =
            (delta * (generator->input[i] - latent.mean) + SHARE * (variance - 1)) / 2;
    }
    tw_pass_backward(encoder, shard->gradients[TW_ENCODER], false);
    return TW_OK;
}

tw_status tw_train_autoencoder(tw_trainer *trainer, tw_error *error) {
    tw_update update = {TW_ADAM, RATE * tw_trainer_pace(trainer), 0.9F, 0.99F};
    TW_TRY(tw_trainer_update(trainer, reconstruct,
                             TW_ROLE_BIT(TW_GENERATOR) | TW_ROLE_BIT(TW_ENCODER), update, error));
    trainer->step++;
    return TW_OK;
}
