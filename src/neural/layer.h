// What a layer is. Each kind is one tw_layer_kind, defined in layers/.
//
// Values are laid out by sample, then column, then row, then channel. So a level read column by
// column is a sequence as it stands, and a column's rows can be taken as one row of many channels.
#ifndef TW_NEURAL_LAYER_H
#define TW_NEURAL_LAYER_H

#include <tilewright/base.h>

#define TW_MAX_LAYER_TENSORS 4
#define TW_MAX_TENSOR_RANK 4

typedef struct tw_shape {
    int width, height, channels;
} tw_shape;

static inline size_t tw_shape_size(tw_shape shape) {
    return (size_t)shape.width * (size_t)shape.height * (size_t)shape.channels;
}

// How a convolution moves along one axis.
typedef struct tw_window {
    int size, stride, padding;
} tw_window;

typedef struct tw_layer_kind tw_layer_kind;

typedef struct tw_layer {
    const tw_layer_kind *kind;
    int channels;     // that it gives out; for an LSTM, in each direction
    tw_window x, y;   // convolutions
    bool has_bias;    // convolutions
    int symbols;      // embedding
    int directions;   // LSTM: 1 or 2
    bool keeps_input; // LSTM: the input follows its own channels in the output
    float slope;      // rectifier: of negative values
    float deviation;  // of the first weights; 0 to suit the layer's size
    // The network fills these in.
    int input_channels;
    size_t first_parameter;
} tw_layer;

// A named block of a layer's parameters, and the normal distribution that it starts from.
typedef struct tw_tensor {
    const char *name;
    int rank;
    int sizes[TW_MAX_TENSOR_RANK];
    float mean, deviation;
} tw_tensor;

// One layer's part in one pass. A delta is the gradient of the loss with respect to those values.
typedef struct tw_flow {
    const tw_layer *layer;
    const float *parameters;
    int batch, threads;
    tw_shape in, out;
    float *input, *output;
    float *input_delta, *output_delta; // NULL in a pass that only runs forward
    float *memory;                     // the layer's own, kept from forward to backward
} tw_flow;

struct tw_layer_kind {
    bool in_place; // its output replaces its input, and likewise the deltas
    // Lists the parameters in their order in memory, and returns how many blocks there are. This
    // and the next two may be NULL: for no parameters, the same shape and no memory.
    int (*tensors)(const tw_layer *layer, tw_tensor *tensors);
    tw_shape (*shape)(const tw_layer *layer, tw_shape in);
    size_t (*memory)(const tw_flow *flow);
    void (*forward)(const tw_flow *flow);
    // Once after each forward. Adds to `gradient` unless that is NULL, and sets the input's delta
    // if `to_input`.
    void (*backward)(const tw_flow *flow, float *gradient, bool to_input);
};

extern const tw_layer_kind tw_convolution;
extern const tw_layer_kind tw_transposed_convolution;
// It always uses the batch's own statistics, as the published generators do, even for one sample.
extern const tw_layer_kind tw_batch_norm;
extern const tw_layer_kind tw_rectifier;
// Its input has one channel, which holds each symbol's number.
extern const tw_layer_kind tw_embedding;
// Reads each sample column by column, each from the top.
extern const tw_layer_kind tw_lstm;

// The places (columns times rows) in a whole batch.
static inline int tw_flow_places(const tw_flow *flow, tw_shape shape) {
    return flow->batch * shape.width * shape.height;
}

#endif
