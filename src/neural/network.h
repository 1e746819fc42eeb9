// A chain of layers with its parameters, and the memory for running batches through it.
#ifndef TW_NEURAL_NETWORK_H
#define TW_NEURAL_NETWORK_H

#include "base/random.h"
#include "neural/layer.h"

#define TW_MAX_LAYERS 14

typedef struct tw_network {
    int input_channels;
    int layer_count;
    tw_layer layers[TW_MAX_LAYERS];
    size_t parameter_count;
    float *parameters; // of all layers, in order
} tw_network;

// `layers` ends with {0}. The parameters start as zeros. It loads OpenBLAS.
tw_status tw_network_create(tw_network *network, int input_channels, const tw_layer *layers,
                            tw_error *error);
void tw_network_release(tw_network *network);
void tw_network_randomize(tw_network *network, tw_random *random);

// Fills in the layer's blocks of parameters, and returns how many there are.
int tw_layer_tensors(const tw_layer *layer, tw_tensor tensors[TW_MAX_LAYER_TENSORS]);
size_t tw_tensor_size(const tw_tensor *tensor);

// Passes only read their network, so each thread may run its own. Set the first three members, or
// just the first, and zero the rest.
typedef struct tw_pass {
    const tw_network *network;
    bool learns; // it has room for deltas
    int threads;
    float *input, *output;
    float *input_delta, *output_delta;
    size_t input_count, output_count; // in the whole batch
    tw_shape output_shape;
    tw_flow flows[TW_MAX_LAYERS];
    float *memory;
    size_t capacity;
} tw_pass;

// Makes room for a batch of inputs of this size, reusing memory.
tw_status tw_pass_prepare(tw_pass *pass, int batch, int width, int height, tw_error *error);
void tw_pass_release(tw_pass *pass);

// From `input` to `output`.
void tw_pass_forward(const tw_pass *pass);
// From `output_delta`, which it spoils, once after each forward pass. It adds to `gradient` (laid
// out like the parameters) unless that is NULL, and sets `input_delta` if `to_input`.
void tw_pass_backward(const tw_pass *pass, float *gradient, bool to_input);

// For a loss that depends on `input_delta` itself, as a gradient penalty does. `pass` has run
// forward and backward; `second` is of the same size, and its input holds the loss's gradient with
// respect to `input_delta`. The network must be of rectifiers and convolutions without bias.
void tw_pass_backward_twice(const tw_pass *pass, const tw_pass *second, float *gradient);

#endif
