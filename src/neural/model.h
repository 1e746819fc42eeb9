// The inside of tw_model, for training and for its file.
#ifndef TW_NEURAL_MODEL_H
#define TW_NEURAL_MODEL_H

#include "base/buffer.h"
#include "neural/architecture.h"
#include "neural/grid.h"

#include <tilewright/lab/model.h>

#define TW_MAX_SEGMENT_AREA (TW_SEGMENT_WIDTH * TW_MAX_SEGMENT_HEIGHT)

struct tw_model {
    const tw_architecture *architecture;
    tw_alphabet alphabet;
    char alphabet_text[4 * TW_MAX_ALPHABET + 1];
    int height; // of a segment
    tw_network generator, repairer;
};

// A model whose parameters are all 0.
tw_status tw_model_create(const tw_architecture *architecture, const tw_alphabet *alphabet,
                          int height, tw_model **model, tw_error *error);

// Appends the model as a safetensors file.
void tw_model_encode(const tw_model *model, tw_buffer *out);

// The size of what the generator draws and the critic sees, with a channel for each tile.
tw_shape tw_model_canvas(const tw_model *model);

// Makes a pass of the generator ready for a batch.
tw_status tw_model_prepare_generator(const tw_model *model, tw_pass *pass, int batch,
                                     tw_error *error);
// Sets `segment`, which is of the model's size, to the likeliest tiles of one canvas.
void tw_model_decode(const tw_model *model, const float *canvas, tw_grid segment);

// Repairs a grid in place.
tw_status tw_model_repair_grid(const tw_model *model, tw_grid grid, tw_error *error);

#endif
