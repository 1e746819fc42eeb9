// Records passes and optimiser steps on random numbers, for torch_gradients.py to repeat.
#include "bench.h"
#include "io/file.h"
#include "neural/architecture.h"
#include "neural/optimizer.h"
#include "neural/safetensors.h"

#include <stdio.h>

#define TILES 10
#define HEIGHT 14
#define BATCH 3
#define OPTIMIZER_STEPS 5
#define OPTIMIZED_VALUES 100

static const struct subject {
    const char *name;
    const tw_architecture *architecture;
    tw_role role;
    int width, height;
    bool has_penalty;
} subjects[] = {
    {"paper_generator", &tw_paper_architecture, TW_GENERATOR, 1, 1},
    {"paper_critic", &tw_paper_architecture, TW_CRITIC, 32, 32},
    {"paper_repairer", &tw_paper_architecture, TW_REPAIRER, 6, HEIGHT},
    {"default_generator", &tw_column_architecture, TW_GENERATOR, 7, 1},
    {"default_critic", &tw_column_architecture, TW_CRITIC, 28, 1, true},
    {"default_encoder", &tw_column_architecture, TW_ENCODER, 28, 1},
    {"default_repairer", &tw_column_architecture, TW_REPAIRER, 6, HEIGHT},
};

typedef struct recorder {
    tw_safetensors_writer writer;
    tw_random random;
    const char *prefix;
} recorder;

static void record(recorder *log, const char *name, const float *values, size_t count) {
    char key[128];
    snprintf(key, sizeof key, "%s.%s", log->prefix, name);
    tw_safetensors_add(&log->writer, key, &(tw_tensor){name, 1, {(int)count}}, values);
}

// Standard normal numbers, or else symbols.
static void record_random(recorder *log, const char *name, float *values, size_t count,
                          int symbols) {
    for (size_t i = 0; i < count; i++) {
        values[i] = symbols > 0 ? (float)tw_random_below(&log->random, (uint32_t)symbols)
                                : (float)tw_random_normal(&log->random);
    }
    record(log, name, values, count);
}

// A row of numbers for each layer, whose first is the layer's kind.
static void record_layers(recorder *log, const tw_network *network) {
    static const tw_layer_kind *const kinds[] = {&tw_convolution, &tw_transposed_convolution,
                                                 &tw_batch_norm,  &tw_rectifier,
                                                 &tw_embedding,   &tw_lstm};
    for (int i = 0; i < network->layer_count; i++) {
        const tw_layer *layer = &network->layers[i];
        int kind = 0;
        while (kinds[kind] != layer->kind) {
            kind++;
        }
        const float row[] = {kind,
                             layer->channels,
                             layer->x.size,
                             layer->y.size,
                             layer->x.stride,
                             layer->y.stride,
                             layer->x.padding,
                             layer->y.padding,
                             layer->has_bias,
                             layer->symbols,
                             layer->directions,
                             layer->keeps_input,
                             layer->slope};
        char name[32];
        snprintf(name, sizeof name, "layer%d", i);
        record(log, name, row, TW_COUNT(row));
    }
}

static tw_status record_passes(recorder *log, const struct subject *subject, tw_pass passes[2],
                               float *gradient, tw_error *error) {
    const tw_network *network = passes[0].network;
    tw_pass *pass = &passes[0];
    TW_TRY(tw_pass_prepare(pass, BATCH, subject->width, subject->height, error));
    const float shape[] = {BATCH, subject->width, subject->height, network->input_channels};
    int symbols = network->layers[0].symbols;
    record(log, "shape", shape, TW_COUNT(shape));
    record_layers(log, network);
    record(log, "parameters", network->parameters, network->parameter_count);
    record_random(log, "input", pass->input, pass->input_count, symbols);
    tw_pass_forward(pass);
    record(log, "output", pass->output, pass->output_count);
    record_random(log, "output_delta", pass->output_delta, pass->output_count, 0);
    tw_pass_backward(pass, gradient, true);
    record(log, "gradient", gradient, network->parameter_count);
    if (symbols == 0) {
        record(log, "input_delta", pass->input_delta, pass->input_count);
    }
    if (subject->has_penalty) {
        float *second_gradient = gradient + network->parameter_count;
        TW_TRY(tw_pass_prepare(&passes[1], BATCH, subject->width, subject->height, error));
        record_random(log, "second_input", passes[1].input, passes[1].input_count, 0);
        tw_pass_backward_twice(pass, &passes[1], second_gradient);
        record(log, "second_gradient", second_gradient, network->parameter_count);
    }
    return TW_OK;
}

static tw_status record_network(recorder *log, const struct subject *subject, tw_error *error) {
    tw_network network;
    TW_TRY(subject->architecture->create[subject->role](&network, TILES, HEIGHT, error));
    tw_network_randomize(&network, &log->random);
    // Biases start as 0, which would hide one that is left out.
    for (size_t i = 0; i < network.parameter_count; i++) {
        network.parameters[i] += 0.01F * (float)tw_random_normal(&log->random);
    }
    log->prefix = subject->name;
    tw_pass passes[2] = {{&network, true}, {&network, true}};
    float *gradients = tw_allocate(NULL, 2 * network.parameter_count, sizeof(float));
    tw_status status =
        gradients ? record_passes(log, subject, passes, gradients, error) : tw_fail_memory(error);
    tw_release(NULL, gradients);
    tw_pass_release(&passes[0]);
    tw_pass_release(&passes[1]);
    tw_network_release(&network);
    return status;
}

static tw_status record_optimizer(recorder *log, const char *name, tw_update_rule rule,
                                  tw_error *error) {
    float parameters[OPTIMIZED_VALUES] = {0};
    float gradients[OPTIMIZER_STEPS * OPTIMIZED_VALUES];
    tw_optimizer optimizer;
    TW_TRY(tw_optimizer_create(&optimizer, OPTIMIZED_VALUES, error));
    log->prefix = name;
    record_random(log, "gradients", gradients, TW_COUNT(gradients), 0);
    for (int step = 0; step < OPTIMIZER_STEPS; step++) {
        tw_optimizer_step(&optimizer, (tw_update){rule, 0.01F, 0.9F, 0.99F}, parameters,
                          gradients + step * OPTIMIZED_VALUES);
    }
    record(log, "result", parameters, OPTIMIZED_VALUES);
    tw_optimizer_release(&optimizer);
    return TW_OK;
}

static tw_status record_all(recorder *log, tw_error *error) {
    for (size_t i = 0; i < TW_COUNT(subjects); i++) {
        TW_TRY(record_network(log, &subjects[i], error));
    }
    TW_TRY(record_optimizer(log, "sgd", TW_SGD, error));
    TW_TRY(record_optimizer(log, "rmsprop", TW_RMSPROP, error));
    return record_optimizer(log, "adam", TW_ADAM, error);
}

tw_status write_gradients(const char *path, tw_error *error) {
    recorder log = {.random = tw_random_start(1, 0)};
    tw_safetensors_begin(&log.writer, (const tw_safetensors_entry[]){{0}});
    tw_status status = record_all(&log, error);
    tw_buffer file = {0};
    tw_safetensors_end(&log.writer, &file);
    if (status == TW_OK) {
        status = tw_file_write(path, &file, error);
    }
    tw_buffer_release(&file);
    return status;
}
