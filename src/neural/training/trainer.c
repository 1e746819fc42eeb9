#include "neural/training/trainer.h"

#include "neural/kernels.h"
#include "search/parallel.h"

#include <math.h>

#define RISING_STEPS 50
#define WEIGHT_STREAM UINT64_MAX // updates take the streams from 0 up

static size_t tile_room(const tw_corpus *corpus) {
    size_t room = (size_t)TW_GAN_BATCH * TW_MAX_SEGMENT_AREA;
    for (int i = 0; i < corpus->count; i++) {
        size_t two_copies = 2 * tw_grid_area(corpus->levels[i]);
        room = two_copies > room ? two_copies : room;
    }
    return room;
}

static tw_status create_shard(const tw_trainer *trainer, tw_shard *shard, tw_error *error) {
    int threads = trainer->threads / trainer->shard_count;
    shard->trainer = trainer;
    shard->penalty_pass = (tw_pass){&trainer->critic, true, threads};
    shard->floats = tw_allocate(
        NULL, (size_t)tw_shard_batch(shard) * tw_shape_size(tw_model_canvas(trainer->model)),
        sizeof(float));
    shard->tiles = tw_allocate(NULL, tile_room(trainer->corpus), 1);
    bool is_complete = shard->floats && shard->tiles;
    for (int role = 0; role < TW_ROLE_COUNT; role++) {
        const tw_network *network = trainer->networks[role];
        shard->passes[role] = (tw_pass){network, true, threads};
        shard->gradients[role] = tw_allocate(NULL, network->parameter_count, sizeof(float));
        is_complete = is_complete && shard->gradients[role];
    }
    return is_complete ? TW_OK : tw_fail_memory(error);
}

tw_status tw_trainer_create(tw_trainer *trainer, const tw_architecture *architecture,
                            const tw_corpus *corpus, uint64_t seed, int threads, tw_error *error) {
    // Batch norm needs the whole batch in one shard. The paper's layers are large enough to share
    // out their own work.
    *trainer =
        (tw_trainer){.corpus = corpus,
                     .shard_count = architecture == &tw_paper_architecture ? 1 : TW_MAX_SHARDS,
                     .threads = threads,
                     .seed = seed};
    TW_TRY(
        tw_model_create(architecture, &corpus->alphabet, corpus->height, &trainer->model, error));
    trainer->networks[TW_GENERATOR] = &trainer->model->generator;
    trainer->networks[TW_REPAIRER] = &trainer->model->repairer;
    trainer->networks[TW_CRITIC] = &trainer->critic;
    trainer->networks[TW_ENCODER] = &trainer->encoder;
    tw_random random = tw_random_start(seed, WEIGHT_STREAM);
    for (int role = 0; role < TW_ROLE_COUNT; role++) {
        tw_network *network = trainer->networks[role];
        if (!network->parameters && architecture->create[role]) {
            TW_TRY(
                architecture->create[role](network, corpus->alphabet.count, corpus->height, error));
        }
        tw_network_randomize(network, &random);
        TW_TRY(tw_optimizer_create(&trainer->optimizers[role], network->parameter_count, error));
    }
    for (int i = 0; i < trainer->shard_count; i++) {
        TW_TRY(create_shard(trainer, &trainer->shards[i], error));
    }
    return TW_OK;
}

void tw_trainer_release(tw_trainer *trainer) {
    for (tw_shard *shard = trainer->shards; shard < trainer->shards + TW_MAX_SHARDS; shard++) {
        for (int role = 0; role < TW_ROLE_COUNT; role++) {
            tw_pass_release(&shard->passes[role]);
            tw_release(NULL, shard->gradients[role]);
        }
        tw_pass_release(&shard->penalty_pass);
        tw_release(NULL, shard->floats);
        tw_release(NULL, shard->tiles);
    }
    for (int role = 0; role < TW_ROLE_COUNT; role++) {
        tw_optimizer_release(&trainer->optimizers[role]);
    }
    tw_network_release(&trainer->critic);
    tw_network_release(&trainer->encoder);
    tw_model_destroy(trainer->model);
}

void tw_trainer_pack(const tw_trainer *trainer, tw_buffer *out) {
    tw_pack_integer(out, trainer->updates);
    tw_pack_integer(out, (uint64_t)trainer->stage);
    tw_pack_integer(out, (uint64_t)trainer->step);
    tw_pack_integer(out, (uint64_t)trainer->critic_streak);
    for (int role = 0; role < TW_ROLE_COUNT; role++) {
        const tw_optimizer *optimizer = &trainer->optimizers[role];
        size_t size = optimizer->count * sizeof(float);
        tw_pack_integer(out, optimizer->steps);
        tw_pack_bytes(out, trainer->networks[role]->parameters, size);
        tw_pack_bytes(out, optimizer->means, size);
        tw_pack_bytes(out, optimizer->squares, size);
    }
}

static void unpack_floats(tw_unpacker *in, float *values, size_t count) {
    tw_unpacker bytes = tw_unpack_view(in);
    in->failed |= bytes.left != count * sizeof *values;
    if (!in->failed && count > 0) {
        memcpy(values, bytes.data, bytes.left);
    }
}

bool tw_trainer_unpack(tw_trainer *trainer, const tw_buffer *state) {
    tw_unpacker in = tw_unpack_start(state);
    trainer->updates = tw_unpack_integer(&in);
    trainer->stage = tw_unpack_count(&in, INT32_MAX);
    trainer->step = tw_unpack_count(&in, INT32_MAX);
    trainer->critic_streak = tw_unpack_count(&in, INT32_MAX);
    for (int role = 0; role < TW_ROLE_COUNT; role++) {
        tw_optimizer *optimizer = &trainer->optimizers[role];
        optimizer->steps = tw_unpack_integer(&in);
        unpack_floats(&in, trainer->networks[role]->parameters, optimizer->count);
        unpack_floats(&in, optimizer->means, optimizer->count);
        unpack_floats(&in, optimizer->squares, optimizer->count);
    }
    return tw_unpack_finished(&in);
}

typedef struct update_job {
    tw_trainer *trainer;
    tw_shard_fn *run;
    unsigned roles;
} update_job;

static tw_status run_shard(uint64_t index, int worker, void *user, tw_error *error) {
    (void)worker;
    const update_job *job = user;
    tw_trainer *trainer = job->trainer;
    tw_shard *shard = &trainer->shards[index];
    shard->random = tw_random_start(trainer->seed, trainer->updates * TW_MAX_SHARDS + index);
    shard->loss = 0;
    for (int role = 0; role < TW_ROLE_COUNT; role++) {
        if (job->roles & TW_ROLE_BIT(role)) {
            tw_floats_fill(shard->gradients[role], trainer->networks[role]->parameter_count, 0);
        }
    }
    return job->run(shard, error);
}

tw_status tw_trainer_update(tw_trainer *trainer, tw_shard_fn *run, unsigned roles, tw_update update,
                            tw_error *error) {
    update_job job = {trainer, run, roles};
    TW_TRY(
        tw_parallel_for(trainer->threads, (uint64_t)trainer->shard_count, run_shard, &job, error));
    trainer->loss = 0;
    for (int i = 0; i < trainer->shard_count; i++) {
        trainer->loss += trainer->shards[i].loss;
    }
    if (!isfinite(trainer->loss)) {
        return tw_fail(error, TW_ERROR_NO_RESULT, "training has diverged; try another seed");
    }
    for (int role = 0; role < TW_ROLE_COUNT; role++) {
        tw_network *network = trainer->networks[role];
        float *gradient = trainer->shards[0].gradients[role];
        if (roles & TW_ROLE_BIT(role)) {
            for (int i = 1; i < trainer->shard_count; i++) {
                tw_floats_add(gradient, trainer->shards[i].gradients[role],
                              network->parameter_count);
            }
            tw_optimizer_step(&trainer->optimizers[role], update, network->parameters, gradient);
        }
    }
    trainer->updates++;
    return TW_OK;
}

float tw_trainer_pace(const tw_trainer *trainer) {
    float rising = (float)(trainer->step + 1) / RISING_STEPS;
    float falling = 1.5F * (1 - (float)trainer->step / (float)trainer->stage_steps);
    return fminf(1, fminf(rising, falling));
}

int tw_shard_batch(const tw_shard *shard) {
    return TW_GAN_BATCH / shard->trainer->shard_count;
}

tw_status tw_shard_prepare_reader(const tw_shard *shard, tw_pass *pass, int batch,
                                  tw_error *error) {
    tw_shape canvas = tw_model_canvas(shard->trainer->model);
    int rows = canvas.height * canvas.channels / pass->network->input_channels;
    return tw_pass_prepare(pass, batch, canvas.width, rows, error);
}

void tw_shard_draw_windows(tw_shard *shard, int batch, float *canvases) {
    const tw_corpus *corpus = shard->trainer->corpus;
    tw_shape canvas = tw_model_canvas(shard->trainer->model);
    tw_floats_fill(canvases, (size_t)batch * tw_shape_size(canvas), 0);
    for (size_t sample = 0; sample < (size_t)batch; sample++) {
        tw_grid window = tw_corpus_window(corpus, corpus->mended, &shard->random);
        memcpy(shard->tiles + sample * tw_grid_area(window), window.tiles, tw_grid_area(window));
        for (int x = 0; x < canvas.width; x++) {
            for (int y = 0; y < canvas.height; y++, canvases += canvas.channels) {
                bool is_inside = x < window.width && y < window.height;
                canvases[is_inside ? *tw_grid_at(window, x, y) : corpus->alphabet.air] = 1;
            }
        }
    }
}

tw_status tw_shard_generate(tw_shard *shard, int batch, tw_error *error) {
    tw_pass *pass = &shard->passes[TW_GENERATOR];
    TW_TRY(tw_model_prepare_generator(shard->trainer->model, pass, batch, error));
    for (size_t i = 0; i < pass->input_count; i++) {
        pass->input[i] = (float)tw_random_normal(&shard->random);
    }
    tw_pass_forward(pass);
    return TW_OK;
}
