// Batch normalisation (Ioffe and Szegedy 2015), with a scale and a shift for each channel.
#include "neural/kernels.h"
#include "neural/layer.h"

#include <math.h>

#define EPSILON 1e-5F

// The layer's memory is these rows, with a value for each channel.
enum { MEAN, INVERSE_DEVIATION, DELTA_SUM, WEIGHTED_DELTA_SUM, MEMORY_ROWS };

static float *memory_row(const tw_flow *flow, int row) {
    return flow->memory + row * flow->in.channels;
}

static int list_tensors(const tw_layer *layer, tw_tensor *tensors) {
    tensors[0] = (tw_tensor){"weight", 1, {layer->input_channels}, 1, layer->deviation};
    tensors[1] = (tw_tensor){"bias", 1, {layer->input_channels}};
    return 2;
}

static size_t memory_size(const tw_flow *flow) {
    return MEMORY_ROWS * (size_t)flow->in.channels;
}

TW_VECTORIZED static void measure(const float *restrict input, size_t places, size_t channels,
                                  float *restrict mean, float *restrict inverse_deviation) {
    tw_floats_fill(mean, channels, 0);
    tw_floats_fill(inverse_deviation, channels, 0);
    tw_rows_sum(mean, input, places, channels);
    for (size_t i = 0; i < channels; i++) {
        mean[i] /= (float)places;
    }
    for (size_t place = 0; place < places; place++, input += channels) {
        for (size_t i = 0; i < channels; i++) {
            inverse_deviation[i] += (input[i] - mean[i]) * (input[i] - mean[i]);
        }
    }
    for (size_t i = 0; i < channels; i++) {
        inverse_deviation[i] = 1 / sqrtf(inverse_deviation[i] / (float)places + EPSILON);
    }
}

TW_VECTORIZED static void normalize(const tw_flow *flow, float *restrict output) {
    size_t channels = (size_t)flow->in.channels;
    const float *input = flow->input;
    const float *mean = memory_row(flow, MEAN);
    const float *inverse_deviation = memory_row(flow, INVERSE_DEVIATION);
    const float *scale = flow->parameters;
    const float *shift = scale + channels;
    for (int left = tw_flow_places(flow, flow->in); left > 0; left--) {
        for (size_t i = 0; i < channels; i++) {
            output[i] = (input[i] - mean[i]) * inverse_deviation[i] * scale[i] + shift[i];
        }
        input += channels;
        output += channels;
    }
}

static void forward(const tw_flow *flow) {
    measure(flow->input, (size_t)tw_flow_places(flow, flow->in), (size_t)flow->in.channels,
            memory_row(flow, MEAN), memory_row(flow, INVERSE_DEVIATION));
    normalize(flow, flow->output);
}

// Sums the deltas, plain and weighted by the normalised input.
TW_VECTORIZED static void sum_deltas(const tw_flow *flow, float *restrict sum,
                                     float *restrict weighted_sum) {
    size_t channels = (size_t)flow->in.channels;
    const float *input = flow->input;
    const float *delta = flow->output_delta;
    const float *mean = memory_row(flow, MEAN);
    const float *inverse_deviation = memory_row(flow, INVERSE_DEVIATION);
    tw_floats_fill(sum, channels, 0);
    tw_floats_fill(weighted_sum, channels, 0);
    for (int left = tw_flow_places(flow, flow->in); left > 0; left--) {
        for (size_t i = 0; i < channels; i++) {
            sum[i] += delta[i];
            weighted_sum[i] += delta[i] * (input[i] - mean[i]) * inverse_deviation[i];
        }
        input += channels;
        delta += channels;
    }
}

TW_VECTORIZED static void pass_back(const tw_flow *flow, float *restrict input_delta) {
    size_t channels = (size_t)flow->in.channels;
    int places = tw_flow_places(flow, flow->in);
    float share = 1 / (float)places;
    const float *input = flow->input;
    const float *delta = flow->output_delta;
    const float *scale = flow->parameters;
    const float *mean = memory_row(flow, MEAN);
    const float *inverse_deviation = memory_row(flow, INVERSE_DEVIATION);
    const float *sum = memory_row(flow, DELTA_SUM);
    const float *weighted_sum = memory_row(flow, WEIGHTED_DELTA_SUM);
    for (int place = 0; place < places; place++) {
        for (size_t i = 0; i < channels; i++) {
            float normalized = (input[i] - mean[i]) * inverse_deviation[i];
            float through_statistics = share * (sum[i] + normalized * weighted_sum[i]);
            input_delta[i] = (delta[i] - through_statistics) * inverse_deviation[i] * scale[i];
        }
        input += channels;
        delta += channels;
        input_delta += channels;
    }
}

static void backward(const tw_flow *flow, float *gradient, bool to_input) {
    size_t channels = (size_t)flow->in.channels;
    sum_deltas(flow, memory_row(flow, DELTA_SUM), memory_row(flow, WEIGHTED_DELTA_SUM));
    if (gradient) {
        tw_floats_add(gradient, memory_row(flow, WEIGHTED_DELTA_SUM), channels);
        tw_floats_add(gradient + channels, memory_row(flow, DELTA_SUM), channels);
    }
    if (to_input) {
        pass_back(flow, flow->input_delta);
    }
}

const tw_layer_kind tw_batch_norm = {
    .tensors = list_tensors, .memory = memory_size, .forward = forward, .backward = backward};
