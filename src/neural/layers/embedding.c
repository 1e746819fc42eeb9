// A learned vector for each symbol.
#include "neural/kernels.h"
#include "neural/layer.h"

static int list_tensors(const tw_layer *layer, tw_tensor *tensors) {
    tensors[0] = (tw_tensor){"weight", 2, {layer->symbols, layer->channels}, 0, 1};
    return 1;
}

static tw_shape output_shape(const tw_layer *layer, tw_shape in) {
    return (tw_shape){in.width, in.height, layer->channels};
}

static void forward(const tw_flow *flow) {
    size_t channels = (size_t)flow->out.channels;
    size_t places = (size_t)tw_flow_places(flow, flow->in);
    for (size_t place = 0; place < places; place++) {
        memcpy(flow->output + place * channels,
               flow->parameters + (size_t)flow->input[place] * channels, channels * sizeof(float));
    }
}

static void backward(const tw_flow *flow, float *gradient, bool to_input) {
    (void)to_input; // symbols have no gradient
    size_t channels = (size_t)flow->out.channels;
    size_t places = (size_t)tw_flow_places(flow, flow->in);
    for (size_t place = 0; gradient && place < places; place++) {
        tw_floats_add(gradient + (size_t)flow->input[place] * channels,
                      flow->output_delta + place * channels, channels);
    }
}

const tw_layer_kind tw_embedding = {
    .tensors = list_tensors, .shape = output_shape, .forward = forward, .backward = backward};
