#include "neural/network.h"

#include "base/error.h"
#include "base/memory.h"
#include "search/blas.h"

#include <stdlib.h>
#include <string.h>

#define CACHE_LINE 64
#define FLOATS_PER_LINE (CACHE_LINE / sizeof(float))

int tw_layer_tensors(const tw_layer *layer, tw_tensor tensors[TW_MAX_LAYER_TENSORS]) {
    return layer->kind->tensors ? layer->kind->tensors(layer, tensors) : 0;
}

size_t tw_tensor_size(const tw_tensor *tensor) {
    size_t size = 1;
    for (int axis = 0; axis < tensor->rank; axis++) {
        size *= (size_t)tensor->sizes[axis];
    }
    return size;
}

static tw_shape shape_after(const tw_layer *layer, tw_shape in) {
    return layer->kind->shape ? layer->kind->shape(layer, in) : in;
}

static size_t whole_lines(size_t count) {
    return (count + FLOATS_PER_LINE - 1) / FLOATS_PER_LINE * FLOATS_PER_LINE;
}

// Vector loads that straddle cache lines take twice as long. The values are not set.
static float *allocate_lines(size_t count) {
    return aligned_alloc(CACHE_LINE, whole_lines(count + 1) * sizeof(float));
}

tw_status tw_network_create(tw_network *network, int input_channels, const tw_layer *layers,
                            tw_error *error) {
    *network = (tw_network){.input_channels = input_channels};
    TW_TRY(tw_blas_load(error));
    tw_shape shape = {1, 1, input_channels};
    for (; layers->kind; layers++) {
        tw_layer *layer = &network->layers[network->layer_count++];
        *layer = *layers;
        layer->input_channels = shape.channels;
        layer->first_parameter = network->parameter_count;
        tw_tensor tensors[TW_MAX_LAYER_TENSORS];
        for (int i = tw_layer_tensors(layer, tensors) - 1; i >= 0; i--) {
            network->parameter_count += tw_tensor_size(&tensors[i]);
        }
        shape.channels = shape_after(layer, shape).channels;
    }
    network->parameters = allocate_lines(network->parameter_count);
    if (!network->parameters) {
        return tw_fail_memory(error);
    }
    memset(network->parameters, 0, network->parameter_count * sizeof(float));
    return TW_OK;
}

void tw_network_release(tw_network *network) {
    free(network->parameters);
    *network = (tw_network){0};
}

void tw_network_randomize(tw_network *network, tw_random *random) {
    float *parameter = network->parameters;
    for (int layer = 0; layer < network->layer_count; layer++) {
        tw_tensor tensors[TW_MAX_LAYER_TENSORS];
        int count = tw_layer_tensors(&network->layers[layer], tensors);
        for (const tw_tensor *tensor = tensors; tensor < tensors + count; tensor++) {
            for (size_t left = tw_tensor_size(tensor); left > 0; left--) {
                *parameter++ = tensor->mean + tensor->deviation * (float)tw_random_normal(random);
            }
        }
    }
}

// Hands out a pass's memory. While it is too small, this only counts.
typedef struct layout {
    const tw_pass *pass;
    size_t used;
} layout;

static float *take(layout *plan, size_t count) {
    size_t start = plan->used;
    plan->used += whole_lines(count);
    return plan->pass->memory && plan->used <= plan->pass->capacity ? plan->pass->memory + start
                                                                    : NULL;
}

static size_t lay_out(tw_pass *pass, int batch, tw_shape shape) {
    layout plan = {pass, 0};
    pass->output_count = pass->input_count = (size_t)batch * tw_shape_size(shape);
    pass->output = pass->input = take(&plan, pass->input_count);
    pass->output_delta = pass->input_delta = pass->learns ? take(&plan, pass->input_count) : NULL;
    for (int i = 0; i < pass->network->layer_count; i++) {
        const tw_layer *layer = &pass->network->layers[i];
        tw_flow *flow = &pass->flows[i];
        *flow = (tw_flow){.layer = layer,
                          .parameters = pass->network->parameters + layer->first_parameter,
                          .batch = batch,
                          .threads = pass->threads,
                          .in = shape,
                          .out = shape_after(layer, shape),
                          .input = pass->output,
                          .input_delta = pass->output_delta};
        shape = flow->out;
        pass->output_count = (size_t)batch * tw_shape_size(shape);
        if (!layer->kind->in_place) {
            pass->output = take(&plan, pass->output_count);
            pass->output_delta = pass->learns ? take(&plan, pass->output_count) : NULL;
        }
        flow->output = pass->output;
        flow->output_delta = pass->output_delta;
        flow->memory = layer->kind->memory ? take(&plan, layer->kind->memory(flow)) : NULL;
    }
    pass->output_shape = shape;
    return plan.used;
}

tw_status tw_pass_prepare(tw_pass *pass, int batch, int width, int height, tw_error *error) {
    tw_shape shape = {width, height, pass->network->input_channels};
    size_t needed = lay_out(pass, batch, shape);
    if (needed > pass->capacity) {
        tw_pass_release(pass);
        pass->memory = allocate_lines(needed);
        if (!pass->memory) {
            return tw_fail_memory(error);
        }
        pass->capacity = needed;
        lay_out(pass, batch, shape);
    }
    return TW_OK;
}

void tw_pass_release(tw_pass *pass) {
    free(pass->memory);
    pass->memory = NULL;
    pass->capacity = 0;
}

void tw_pass_forward(const tw_pass *pass) {
    for (int i = 0; i < pass->network->layer_count; i++) {
        pass->flows[i].layer->kind->forward(&pass->flows[i]);
    }
}

void tw_pass_backward(const tw_pass *pass, float *gradient, bool to_input) {
    for (int i = pass->network->layer_count - 1; i >= 0; i--) {
        const tw_layer *layer = pass->flows[i].layer;
        layer->kind->backward(&pass->flows[i], gradient ? gradient + layer->first_parameter : NULL,
                              to_input || i > 0);
    }
}

// Near its input, such a network is a product of its weights and of fixed masks, and `input_delta`
// is that product transposed. So the second input goes forward through the same weights and masks,
// and at each convolution meets the delta that the first pass left there.
void tw_pass_backward_twice(const tw_pass *pass, const tw_pass *second, float *gradient) {
    for (int i = 0; i < pass->network->layer_count; i++) {
        const tw_layer *layer = pass->flows[i].layer;
        tw_flow mixed = second->flows[i];
        if (layer->kind == &tw_rectifier) {
            mixed.output_delta = mixed.output;
            mixed.output = pass->flows[i].output;
            layer->kind->backward(&mixed, NULL, true);
        } else {
            layer->kind->forward(&mixed);
            mixed.output_delta = pass->flows[i].output_delta;
            layer->kind->backward(&mixed, gradient + layer->first_parameter, false);
        }
    }
}
