// ReLU, which is leaky if its slope is above 0.
#include "neural/kernels.h"
#include "neural/layer.h"

static size_t value_count(const tw_flow *flow) {
    return (size_t)flow->batch * tw_shape_size(flow->out);
}

TW_VECTORIZED static void rectify(float *values, size_t count, float slope) {
    for (size_t i = 0; i < count; i++) {
        values[i] *= values[i] > 0 ? 1 : slope;
    }
}

TW_VECTORIZED static void mask(float *restrict deltas, const float *restrict outputs, size_t count,
                               float slope) {
    for (size_t i = 0; i < count; i++) {
        deltas[i] *= outputs[i] > 0 ? 1 : slope;
    }
}

static void forward(const tw_flow *flow) {
    rectify(flow->output, value_count(flow), flow->layer->slope);
}

static void backward(const tw_flow *flow, float *gradient, bool to_input) {
    (void)gradient;
    if (to_input) {
        mask(flow->output_delta, flow->output, value_count(flow), flow->layer->slope);
    }
}

const tw_layer_kind tw_rectifier = {.in_place = true, .forward = forward, .backward = backward};
