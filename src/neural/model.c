// Making a model, and generating segments with it.
#include "neural/model.h"

#include "base/memory.h"
#include "base/text.h"
#include "neural/scores.h"

#include <math.h>

// Far outside what training shows the generator, and far below overflow.
#define MAX_LATENT_VALUE 1e6

tw_status tw_model_create(const tw_architecture *architecture, const tw_alphabet *alphabet,
                          int height, tw_model **model, tw_error *error) {
    *model = NULL;
    tw_model *made = tw_allocate(NULL, 1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    *made = (tw_model){.architecture = architecture, .alphabet = *alphabet, .height = height};
    char *text = made->alphabet_text;
    for (int tile = 0; tile < alphabet->count; tile++) {
        text += tw_utf8_encode(alphabet->glyphs[tile], text);
    }
    tw_status status =
        architecture->create[TW_GENERATOR](&made->generator, alphabet->count, height, error);
    if (status == TW_OK) {
        status = architecture->create[TW_REPAIRER](&made->repairer, alphabet->count, height, error);
    }
    if (status != TW_OK) {
        tw_model_destroy(made);
        return status;
    }
    *model = made;
    return TW_OK;
}

void tw_model_destroy(tw_model *model) {
    if (model) {
        tw_network_release(&model->generator);
        tw_network_release(&model->repairer);
        tw_release(NULL, model);
    }
}

const char *tw_model_alphabet(const tw_model *model) {
    return model->alphabet_text;
}

int tw_model_latent_size(const tw_model *model) {
    return (int)tw_shape_size(model->architecture->latent);
}

int tw_model_segment_width(const tw_model *model) {
    (void)model;
    return TW_SEGMENT_WIDTH;
}

int tw_model_segment_height(const tw_model *model) {
    return model->height;
}

tw_shape tw_model_canvas(const tw_model *model) {
    int side = model->architecture->square;
    return (tw_shape){side ? side : TW_SEGMENT_WIDTH, side ? side : model->height,
                      model->alphabet.count};
}

tw_status tw_model_prepare_generator(const tw_model *model, tw_pass *pass, int batch,
                                     tw_error *error) {
    tw_shape latent = model->architecture->latent;
    pass->network = &model->generator;
    return tw_pass_prepare(pass, batch, latent.width, latent.height, error);
}

void tw_model_decode(const tw_model *model, const float *canvas, tw_grid segment) {
    tw_shape shape = tw_model_canvas(model);
    for (int x = 0; x < segment.width; x++) {
        tw_scores_choose(canvas + x * shape.height * shape.channels, (size_t)segment.height,
                         shape.channels, tw_grid_at(segment, x, 0));
    }
}

tw_status tw_model_generate(const tw_model *model, const double *latent, tw_level **segment,
                            tw_error *error) {
    if (!model || !latent || !segment) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "generating needs a model, a latent vector and a place for the segment");
    }
    *segment = NULL;
    for (int i = 0; i < tw_model_latent_size(model); i++) {
        if (!(fabs(latent[i]) <= MAX_LATENT_VALUE)) {
            return tw_fail(error, TW_ERROR_ARGUMENT,
                           "latent value %d is not a number from -1000000 to 1000000", i);
        }
    }
    tw_pass pass = {0};
    TW_TRY(tw_model_prepare_generator(model, &pass, 1, error));
    for (size_t i = 0; i < pass.input_count; i++) {
        pass.input[i] = (float)latent[i];
    }
    tw_pass_forward(&pass);
    uint8_t tiles[TW_MAX_SEGMENT_AREA];
    tw_grid grid = {TW_SEGMENT_WIDTH, model->height, tiles};
    tw_model_decode(model, pass.output, grid);
    tw_pass_release(&pass);
    return tw_grid_to_level(grid, &model->alphabet, segment, error);
}
