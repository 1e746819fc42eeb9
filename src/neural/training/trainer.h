// A model in training, and the updates that train it.
//
// An update cuts its batch into a fixed number of shards, which may run on separate threads. Their
// random numbers depend on the seed, the update and the shard alone, and their gradients are added
// in order. So neither the threads nor a stop and a resume change the result.
#ifndef TW_NEURAL_TRAINING_TRAINER_H
#define TW_NEURAL_TRAINING_TRAINER_H

#include "neural/model.h"
#include "neural/optimizer.h"
#include "neural/training/corpus.h"
#include "search/pack.h"

#define TW_MAX_SHARDS 2

typedef struct tw_trainer tw_trainer;

typedef struct tw_shard {
    const tw_trainer *trainer;
    tw_random random;
    tw_pass passes[TW_ROLE_COUNT];
    tw_pass penalty_pass;
    float *gradients[TW_ROLE_COUNT];
    float *floats;  // room for a batch of canvases
    uint8_t *tiles; // room for a batch of segments, or two copies of a level
    double loss;
} tw_shard;

struct tw_trainer {
    const tw_corpus *corpus;
    tw_model *model;
    tw_network critic, encoder;
    tw_network *networks[TW_ROLE_COUNT];
    tw_optimizer optimizers[TW_ROLE_COUNT];
    tw_shard shards[TW_MAX_SHARDS];
    int shard_count, threads;
    uint64_t seed;
    double loss; // of the last update
    // Where it has got to.
    uint64_t updates;
    int stage;
    int step, stage_steps;
    int critic_streak; // updates of the critic since the generator's last
};

// The trainer points into itself, so it must not be moved. Release it whatever the status.
tw_status tw_trainer_create(tw_trainer *trainer, const tw_architecture *architecture,
                            const tw_corpus *corpus, uint64_t seed, int threads, tw_error *error);
void tw_trainer_release(tw_trainer *trainer);

void tw_trainer_pack(const tw_trainer *trainer, tw_buffer *out);
// False if the state does not fit the trainer.
bool tw_trainer_unpack(tw_trainer *trainer, const tw_buffer *state);

// Adds one shard's share to its gradients and its loss, which start from 0.
typedef tw_status tw_shard_fn(tw_shard *shard, tw_error *error);

#define TW_ROLE_BIT(role) (1U << (role))

// Runs all shards, and then moves the networks whose bits are in `roles`.
tw_status tw_trainer_update(tw_trainer *trainer, tw_shard_fn *run, unsigned roles, tw_update update,
                            tw_error *error);

// A share of a learning rate: it rises over the stage's first steps, and falls to 0 over the
// last two thirds.
float tw_trainer_pace(const tw_trainer *trainer);

#define TW_GAN_BATCH 32

// How many of TW_GAN_BATCH segments fall to this shard.
int tw_shard_batch(const tw_shard *shard);
// Makes the critic's or the encoder's pass ready for `batch` canvases.
tw_status tw_shard_prepare_reader(const tw_shard *shard, tw_pass *pass, int batch, tw_error *error);
// Draws windows of the corpus into `tiles`, and as one-hot canvases into `canvases`.
void tw_shard_draw_windows(tw_shard *shard, int batch, float *canvases);
// Runs the generator on standard normal latent vectors.
tw_status tw_shard_generate(tw_shard *shard, int batch, tw_error *error);

// Each of these makes one update, and counts up `step` when that completes one.

// The generator as the decoder of a variational autoencoder.
tw_status tw_train_autoencoder(tw_trainer *trainer, tw_error *error);
// A Wasserstein GAN with a gradient penalty, or with the paper's clipped weights.
tw_status tw_train_penalized_wgan(tw_trainer *trainer, tw_error *error);
tw_status tw_train_clipped_wgan(tw_trainer *trainer, tw_error *error);
// The repairer on a batch of windows with all kinds of damage, or as in the paper on one level.
tw_status tw_train_repairer(tw_trainer *trainer, tw_error *error);
tw_status tw_train_paper_repairer(tw_trainer *trainer, tw_error *error);

#endif
