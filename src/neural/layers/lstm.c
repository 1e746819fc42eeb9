// Long short-term memory (Hochreiter and Schmidhuber 1997), in one direction or both. The gates
// are in PyTorch's order, and have its two biases.
#include "neural/kernels.h"
#include "neural/layer.h"

#include <math.h>

enum { INPUT_GATE, FORGET_GATE, CANDIDATE, OUTPUT_GATE, GATES };

// One direction of one pass.
typedef struct reading {
    int batch, length, size; // samples, steps in each, and cells
    int first, step;         // the place that is read first, and 1 or -1
    int output_stride;
    size_t input_weights, hidden_weights, input_bias, hidden_bias; // offsets in the parameters
    float *gates; // for each sample and place; backward turns them into their deltas
    float *cells; // for each sample and place
    float *output, *output_delta;
    float *zeros;       // a row of `size`: the cells before the first step
    float *cell_deltas; // for each sample, carried from step to step
    float *scratch;     // as large as the hidden weights
} reading;

static int list_tensors(const tw_layer *layer, tw_tensor *tensors) {
    int width = GATES * layer->channels;
    int count = layer->directions;
    float deviation = 1 / sqrtf(3.0F * (float)layer->channels);
    tensors[0] =
        (tw_tensor){"input_weight", 3, {count, layer->input_channels, width}, 0, deviation};
    tensors[1] = (tw_tensor){"hidden_weight", 3, {count, layer->channels, width}, 0, deviation};
    tensors[2] = (tw_tensor){"input_bias", 2, {count, width}, 0, deviation};
    tensors[3] = (tw_tensor){"hidden_bias", 2, {count, width}, 0, deviation};
    return 4;
}

static tw_shape output_shape(const tw_layer *layer, tw_shape in) {
    int kept = layer->keeps_input ? in.channels : 0;
    return (tw_shape){in.width, in.height, layer->directions * layer->channels + kept};
}

static size_t direction_memory(const tw_flow *flow) {
    size_t size = (size_t)flow->layer->channels;
    size_t places = (size_t)tw_flow_places(flow, flow->in);
    return size * ((GATES + 1) * places + 1 + (size_t)flow->batch + GATES * size);
}

static size_t memory_size(const tw_flow *flow) {
    return (size_t)flow->layer->directions * direction_memory(flow);
}

static reading reading_of(const tw_flow *flow, int direction) {
    size_t size = (size_t)flow->layer->channels;
    size_t inputs = (size_t)flow->in.channels;
    size_t places = (size_t)tw_flow_places(flow, flow->in);
    size_t count = (size_t)flow->layer->directions;
    size_t index = (size_t)direction;
    size_t width = GATES * size;
    reading read = {.batch = flow->batch,
                    .length = flow->in.width * flow->in.height,
                    .size = (int)size,
                    .step = direction == 0 ? 1 : -1,
                    .output_stride = flow->out.channels,
                    .input_weights = index * inputs * width,
                    .hidden_weights = (count * inputs + index * size) * width,
                    .input_bias = (count * (inputs + size) + index) * width,
                    .hidden_bias = (count * (inputs + size + 1) + index) * width,
                    .gates = flow->memory + index * direction_memory(flow),
                    .output = flow->output + index * size,
                    .output_delta = flow->output_delta ? flow->output_delta + index * size : NULL};
    read.first = direction == 0 ? 0 : read.length - 1;
    read.cells = read.gates + places * width;
    read.zeros = read.cells + places * size;
    read.cell_deltas = read.zeros + size;
    read.scratch = read.cell_deltas + (size_t)flow->batch * size;
    return read;
}

TW_VECTORIZED static void advance(size_t size, float *restrict gates, const float *restrict before,
                                  float *restrict cells, float *restrict output) {
    for (size_t i = 0; i < CANDIDATE * size; i++) {
        gates[i] = tw_sigmoid(gates[i]);
    }
    for (size_t i = CANDIDATE * size; i < OUTPUT_GATE * size; i++) {
        gates[i] = tw_tanh(gates[i]);
    }
    for (size_t i = OUTPUT_GATE * size; i < GATES * size; i++) {
        gates[i] = tw_sigmoid(gates[i]);
    }
    for (size_t i = 0; i < size; i++) {
        cells[i] = gates[FORGET_GATE * size + i] * before[i] +
                   gates[INPUT_GATE * size + i] * gates[CANDIDATE * size + i];
        output[i] = gates[OUTPUT_GATE * size + i] * tw_tanh(cells[i]);
    }
}

// Deltas fade over the steps that add nothing to the loss, and must not become subnormal.
static inline float flushed(float value) {
    return fabsf(value) < 1e-20F ? 0 : value;
}

TW_VECTORIZED static void retreat(size_t size, float *restrict admit, float *restrict forget,
                                  float *restrict candidate, float *restrict emit,
                                  const float *before, const float *cells,
                                  const float *output_delta, float *restrict cell_delta) {
    for (size_t i = 0; i < size; i++) {
        float squashed = tw_tanh(cells[i]);
        float outer = flushed(output_delta[i]);
        float inner = flushed(cell_delta[i] + outer * emit[i] * (1 - squashed * squashed));
        float admitted = inner * admit[i];
        cell_delta[i] = inner * forget[i];
        admit[i] = admitted * candidate[i] * (1 - admit[i]);
        forget[i] = cell_delta[i] * before[i] * (1 - forget[i]);
        candidate[i] = admitted * (1 - candidate[i] * candidate[i]);
        emit[i] = outer * squashed * emit[i] * (1 - emit[i]);
    }
}

static const float *cells_before(const reading *read, size_t row, int time) {
    return time == 0 ? read->zeros : read->cells + ((ptrdiff_t)row - read->step) * read->size;
}

static void read_forward(const tw_flow *flow, const reading *read) {
    int width = GATES * read->size;
    int places = read->batch * read->length;
    size_t size = (size_t)read->size;
    memcpy(read->scratch, flow->parameters + read->input_bias, GATES * size * sizeof(float));
    tw_floats_add(read->scratch, flow->parameters + read->hidden_bias, GATES * size);
    tw_rows_fill(read->gates, (size_t)places, read->scratch, GATES * size);
    tw_floats_fill(read->zeros, size, 0);
    tw_multiply(flow->threads,
                (tw_product){places, width, flow->in.channels,
                             .left = {flow->input, flow->in.channels},
                             .right = {flow->parameters + read->input_weights, width}, read->gates,
                             width, .add = true});
    for (int time = 0, place = read->first; time < read->length; time++, place += read->step) {
        if (time > 0) {
            tw_blas_multiply(
                &(tw_product){read->batch, width, read->size,
                              .left = {read->output + (place - read->step) * read->output_stride,
                                       read->length * read->output_stride},
                              .right = {flow->parameters + read->hidden_weights, width},
                              read->gates + place * width, read->length * width, .add = true});
        }
        for (size_t row = (size_t)place; row < (size_t)places; row += (size_t)read->length) {
            advance(size, read->gates + row * GATES * size, cells_before(read, row, time),
                    read->cells + row * size, read->output + row * (size_t)read->output_stride);
        }
    }
}

static void transpose(const float *matrix, int rows, int columns, float *transposed) {
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            transposed[column * rows + row] = matrix[row * columns + column];
        }
    }
}

// Turns the gates into their deltas. The output's deltas take in those from later steps.
static void read_backward(const tw_flow *flow, const reading *read) {
    int width = GATES * read->size;
    size_t size = (size_t)read->size;
    // OpenBLAS is several times faster at small products when neither matrix is transposed.
    transpose(flow->parameters + read->hidden_weights, read->size, width, read->scratch);
    tw_floats_fill(read->cell_deltas, (size_t)read->batch * size, 0);
    for (int time = read->length - 1; time >= 0; time--) {
        int place = read->first + time * read->step;
        for (int sample = 0; sample < read->batch; sample++) {
            size_t row = (size_t)sample * (size_t)read->length + (size_t)place;
            float *gates = read->gates + row * GATES * size;
            retreat(size, gates + INPUT_GATE * size, gates + FORGET_GATE * size,
                    gates + CANDIDATE * size, gates + OUTPUT_GATE * size,
                    cells_before(read, row, time), read->cells + row * size,
                    read->output_delta + row * (size_t)read->output_stride,
                    read->cell_deltas + (size_t)sample * size);
        }
        if (time > 0) {
            tw_blas_multiply(
                &(tw_product){read->batch, read->size, width,
                              .left = {read->gates + place * width, read->length * width},
                              .right = {read->scratch, read->size},
                              read->output_delta + (place - read->step) * read->output_stride,
                              read->length * read->output_stride, .add = true});
        }
    }
}

static void add_gradient(const tw_flow *flow, const reading *read, float *gradient) {
    int width = GATES * read->size;
    int places = read->batch * read->length;
    tw_multiply(flow->threads,
                (tw_product){flow->in.channels, width, places,
                             .left = {flow->input, flow->in.channels, .transposed = true},
                             .right = {read->gates, width}, gradient + read->input_weights, width,
                             .add = true});
    // Each step's gates saw the output of the step before.
    for (int start = 0; start < places && read->length > 1; start += read->length) {
        const float *outputs = read->output + (start + (read->step < 0)) * read->output_stride;
        const float *gates = read->gates + (start + (read->step > 0)) * width;
        tw_multiply(flow->threads,
                    (tw_product){read->size, width, read->length - 1,
                                 .left = {outputs, read->output_stride, .transposed = true},
                                 .right = {gates, width}, gradient + read->hidden_weights, width,
                                 .add = true});
    }
    tw_floats_fill(read->scratch, (size_t)width, 0);
    tw_rows_sum(read->scratch, read->gates, (size_t)places, (size_t)width);
    tw_floats_add(gradient + read->input_bias, read->scratch, (size_t)width);
    tw_floats_add(gradient + read->hidden_bias, read->scratch, (size_t)width);
}

// Where the output, or its delta, holds the input of this place.
static size_t kept_offset(const tw_flow *flow, int place) {
    return (size_t)(place + 1) * (size_t)flow->out.channels - (size_t)flow->in.channels;
}

static void forward(const tw_flow *flow) {
    size_t inputs = (size_t)flow->in.channels;
    int kept_places = flow->layer->keeps_input ? tw_flow_places(flow, flow->in) : 0;
    for (int place = 0; place < kept_places; place++) {
        memcpy(flow->output + kept_offset(flow, place), flow->input + (size_t)place * inputs,
               inputs * sizeof(float));
    }
    for (int direction = 0; direction < flow->layer->directions; direction++) {
        reading read = reading_of(flow, direction);
        read_forward(flow, &read);
    }
}

static void backward(const tw_flow *flow, float *gradient, bool to_input) {
    for (int direction = 0; direction < flow->layer->directions; direction++) {
        reading read = reading_of(flow, direction);
        int width = GATES * read.size;
        read_backward(flow, &read);
        if (gradient) {
            add_gradient(flow, &read, gradient);
        }
        if (to_input) {
            tw_matrix weights = {flow->parameters + read.input_weights, width, .transposed = true};
            tw_multiply(flow->threads,
                        (tw_product){read.batch * read.length, flow->in.channels, width,
                                     .left = {read.gates, width}, weights, flow->input_delta,
                                     flow->in.channels, .add = direction > 0});
        }
    }
    size_t inputs = (size_t)flow->in.channels;
    int kept_places = flow->layer->keeps_input && to_input ? tw_flow_places(flow, flow->in) : 0;
    for (int place = 0; place < kept_places; place++) {
        tw_floats_add(flow->input_delta + (size_t)place * inputs,
                      flow->output_delta + kept_offset(flow, place), inputs);
    }
}

const tw_layer_kind tw_lstm = {.tensors = list_tensors,
                               .shape = output_shape,
                               .memory = memory_size,
                               .forward = forward,
                               .backward = backward};
