// Convolution and its transpose, as matrix products on patches.
//
// Both relate a wide image to a narrow one that has a place for each patch of the wide one. A
// convolution goes from wide to narrow and its transpose back, so one's forward pass is the
// other's backward pass.
#include "neural/kernels.h"
#include "neural/layer.h"

#include <math.h>

typedef struct patching {
    tw_window x, y;
    tw_shape wide, narrow;
    int patch_size;
    bool is_trivial; // each patch is one place, so the image is its own patches
} patching;

static patching patching_of(const tw_flow *flow) {
    const tw_layer *layer = flow->layer;
    bool narrows = layer->kind == &tw_convolution;
    patching plan = {.x = layer->x,
                     .y = layer->y,
                     .wide = narrows ? flow->in : flow->out,
                     .narrow = narrows ? flow->out : flow->in};
    plan.patch_size = plan.x.size * plan.y.size * plan.wide.channels;
    plan.is_trivial = plan.x.size * plan.y.size * plan.x.stride * plan.y.stride == 1 &&
                      plan.x.padding + plan.y.padding == 0;
    return plan;
}

// One column of a patch: `length` values from `offset` in the image, after `before` of padding.
typedef struct strip {
    size_t offset;
    int before, length;
} strip;

static inline strip strip_at(const patching *plan, int x, int y, int column) {
    int wide_x = x * plan->x.stride - plan->x.padding + column;
    int top = y * plan->y.stride - plan->y.padding;
    int first = top < 0 ? 0 : top;
    int end = top + plan->y.size < plan->wide.height ? top + plan->y.size : plan->wide.height;
    if (wide_x < 0 || wide_x >= plan->wide.width || end <= first) {
        return (strip){0};
    }
    int channels = plan->wide.channels;
    return (strip){((size_t)wide_x * (size_t)plan->wide.height + (size_t)first) * (size_t)channels,
                   (first - top) * channels, (end - first) * channels};
}

static void gather(const patching *plan, const float *image, float *patches) {
    int full = plan->y.size * plan->wide.channels;
    for (int x = 0; x < plan->narrow.width; x++) {
        for (int y = 0; y < plan->narrow.height; y++) {
            for (int column = 0; column < plan->x.size; column++, patches += full) {
                strip part = strip_at(plan, x, y, column);
                if (part.length < full) {
                    memset(patches, 0, (size_t)full * sizeof *patches);
                }
                memcpy(patches + part.before, image + part.offset,
                       (size_t)part.length * sizeof *patches);
            }
        }
    }
}

TW_VECTORIZED static void scatter(const patching *plan, const float *restrict patches,
                                  float *restrict image) {
    int full = plan->y.size * plan->wide.channels;
    memset(image, 0, tw_shape_size(plan->wide) * sizeof *image);
    for (int x = 0; x < plan->narrow.width; x++) {
        for (int y = 0; y < plan->narrow.height; y++) {
            for (int column = 0; column < plan->x.size; column++, patches += full) {
                strip part = strip_at(plan, x, y, column);
                for (int i = 0; i < part.length; i++) {
                    image[part.offset + (size_t)i] += patches[part.before + i];
                }
            }
        }
    }
}

// The weights are a matrix of `patch_size` by the narrow channels, or its transpose.
typedef struct transfer {
    patching plan;
    int batch, pieces;
    tw_matrix weights;
    float *wide, *patches;
    float *narrow; // NULL to stop at the patches
} transfer;

// The part of a transfer that concerns the samples of one piece.
static transfer piece_of(const transfer *whole, int piece) {
    transfer part = *whole;
    size_t first = (size_t)tw_piece_start(whole->batch, piece, whole->pieces);
    size_t places = (size_t)part.plan.narrow.width * (size_t)part.plan.narrow.height;
    part.batch = tw_piece_start(whole->batch, piece + 1, whole->pieces) - (int)first;
    part.wide += first * tw_shape_size(part.plan.wide);
    part.patches += first * places * (size_t)part.plan.patch_size;
    part.narrow = part.narrow ? part.narrow + first * tw_shape_size(part.plan.narrow) : NULL;
    return part;
}

static void narrow_piece(int piece, void *user) {
    transfer part = piece_of(user, piece);
    const patching *plan = &part.plan;
    int places = plan->narrow.width * plan->narrow.height;
    for (int sample = 0; sample < part.batch && !plan->is_trivial; sample++) {
        gather(plan, part.wide + (size_t)sample * tw_shape_size(plan->wide),
               part.patches + (size_t)sample * (size_t)places * (size_t)plan->patch_size);
    }
    if (part.narrow) {
        tw_blas_multiply(&(tw_product){part.batch * places, plan->narrow.channels, plan->patch_size,
                                       .left = {part.patches, plan->patch_size}, part.weights,
                                       part.narrow, plan->narrow.channels});
    }
}

static void widen_piece(int piece, void *user) {
    transfer part = piece_of(user, piece);
    const patching *plan = &part.plan;
    int places = plan->narrow.width * plan->narrow.height;
    part.weights.transposed = !part.weights.transposed;
    tw_blas_multiply(&(tw_product){part.batch * places, plan->patch_size, plan->narrow.channels,
                                   .left = {part.narrow, plan->narrow.channels}, part.weights,
                                   part.patches, plan->patch_size});
    for (int sample = 0; sample < part.batch && !plan->is_trivial; sample++) {
        scatter(plan, part.patches + (size_t)sample * (size_t)places * (size_t)plan->patch_size,
                part.wide + (size_t)sample * tw_shape_size(plan->wide));
    }
}

static void run_transfer(const tw_flow *flow, tw_piece_fn *direction, float *wide, float *narrow) {
    transfer all = {.plan = patching_of(flow), .batch = flow->batch};
    all.wide = wide;
    all.narrow = narrow;
    all.patches = all.plan.is_trivial ? wide : flow->memory;
    // Each kind stores its weights in the form that its forward pass reads fastest.
    all.weights = flow->layer->kind == &tw_convolution
                      ? (tw_matrix){flow->parameters, all.plan.narrow.channels, false}
                      : (tw_matrix){flow->parameters, all.plan.patch_size, true};
    all.pieces = tw_pieces_for((size_t)flow->batch * tw_shape_size(all.plan.narrow) *
                               (size_t)all.plan.patch_size);
    all.pieces = all.pieces < flow->batch ? all.pieces : flow->batch;
    tw_spread(flow->threads, all.pieces, direction, &all);
}

static size_t patch_memory(const tw_flow *flow) {
    patching plan = patching_of(flow);
    return plan.is_trivial ? 0
                           : (size_t)tw_flow_places(flow, plan.narrow) * (size_t)plan.patch_size;
}

static size_t weight_count(const tw_layer *layer) {
    return (size_t)(layer->x.size * layer->y.size * layer->input_channels) *
           (size_t)layer->channels;
}

TW_VECTORIZED static void add_bias(const tw_flow *flow) {
    const float *restrict bias = flow->parameters + weight_count(flow->layer);
    float *restrict output = flow->output;
    int channels = flow->out.channels;
    int places = flow->layer->has_bias ? tw_flow_places(flow, flow->out) : 0;
    for (int place = 0; place < places; place++, output += channels) {
        for (int i = 0; i < channels; i++) {
            output[i] += bias[i];
        }
    }
}

// Adds `inputs` transposed times `deltas`, which both have a row for each narrow place.
static void add_gradient(const tw_flow *flow, int places, tw_matrix inputs, tw_matrix deltas,
                         float *gradient) {
    inputs.transposed = true;
    tw_multiply(flow->threads, (tw_product){inputs.stride, deltas.stride, places, inputs, deltas,
                                            gradient, deltas.stride, .add = true});
    if (flow->layer->has_bias) {
        tw_rows_sum(gradient + weight_count(flow->layer), flow->output_delta,
                    (size_t)tw_flow_places(flow, flow->out), (size_t)flow->out.channels);
    }
}

static int list_tensors(const tw_layer *layer, tw_tensor *tensors) {
    const tw_window x = layer->x;
    const tw_window y = layer->y;
    float inputs = (float)(x.size * y.size * layer->input_channels);
    if (layer->kind == &tw_convolution) {
        tensors[0] = (tw_tensor){"weight", 4, {x.size, y.size, layer->input_channels}};
    } else {
        tensors[0] = (tw_tensor){"weight", 4, {layer->input_channels, x.size, y.size}};
        inputs /= (float)(x.stride * y.stride);
    }
    tensors[0].sizes[3] = layer->channels;
    tensors[0].deviation = layer->deviation > 0 ? layer->deviation : 1 / sqrtf(inputs);
    tensors[1] = (tw_tensor){"bias", 1, {layer->channels}};
    return layer->has_bias ? 2 : 1;
}

static int narrowed(int extent, tw_window window) {
    return (extent + 2 * window.padding - window.size) / window.stride + 1;
}

static tw_shape convolution_shape(const tw_layer *layer, tw_shape in) {
    return (tw_shape){narrowed(in.width, layer->x), narrowed(in.height, layer->y), layer->channels};
}

static void convolution_forward(const tw_flow *flow) {
    run_transfer(flow, narrow_piece, flow->input, flow->output);
    add_bias(flow);
}

static void convolution_backward(const tw_flow *flow, float *gradient, bool to_input) {
    patching plan = patching_of(flow);
    if (gradient) {
        add_gradient(flow, tw_flow_places(flow, flow->out),
                     (tw_matrix){plan.is_trivial ? flow->input : flow->memory, plan.patch_size},
                     (tw_matrix){flow->output_delta, flow->out.channels}, gradient);
    }
    if (to_input) {
        run_transfer(flow, widen_piece, flow->input_delta, flow->output_delta);
    }
}

static int widened(int extent, tw_window window) {
    return (extent - 1) * window.stride + window.size - 2 * window.padding;
}

static tw_shape transposed_shape(const tw_layer *layer, tw_shape in) {
    return (tw_shape){widened(in.width, layer->x), widened(in.height, layer->y), layer->channels};
}

static void transposed_forward(const tw_flow *flow) {
    run_transfer(flow, widen_piece, flow->output, flow->input);
    add_bias(flow);
}

static void transposed_backward(const tw_flow *flow, float *gradient, bool to_input) {
    patching plan = patching_of(flow);
    run_transfer(flow, narrow_piece, flow->output_delta, to_input ? flow->input_delta : NULL);
    if (gradient) {
        const float *patches = plan.is_trivial ? flow->output_delta : flow->memory;
        add_gradient(flow, tw_flow_places(flow, flow->in),
                     (tw_matrix){flow->input, flow->in.channels},
                     (tw_matrix){patches, plan.patch_size}, gradient);
    }
}

const tw_layer_kind tw_convolution = {.tensors = list_tensors,
                                      .shape = convolution_shape,
                                      .memory = patch_memory,
                                      .forward = convolution_forward,
                                      .backward = convolution_backward};

const tw_layer_kind tw_transposed_convolution = {.tensors = list_tensors,
                                                 .shape = transposed_shape,
                                                 .memory = patch_memory,
                                                 .forward = transposed_forward,
                                                 .backward = transposed_backward};
