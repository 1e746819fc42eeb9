// Training a model of platformer levels on examples.
//
// Examples are text files with a line for each row and any visible character for each tile. A
// path may also be a folder, which stands for the .txt files in it and in the folders below it.
#ifndef TILEWRIGHT_LAB_TRAINING_H
#define TILEWRIGHT_LAB_TRAINING_H

#include "model.h"
#include "search.h"

TW_BEGIN_DECLS

#define TW_MAX_EXAMPLE_TILES 16777216 // in all examples together
#define TW_MAX_TRAINING_STEPS 100000000

typedef enum tw_training_preset {
    TW_TRAINING_DEFAULT = 0, // minutes
    TW_TRAINING_PAPER = 1    // the networks and settings of Mott, Nandi and Zeller (2019); hours
} tw_training_preset;

typedef struct tw_training_options {
    size_t struct_size;
    uint64_t seed;
    tw_training_preset preset;
    int height;          // of a segment, up to 32; 0 for the median of the examples
    int generator_steps; // 0 for the preset's
    int repairer_steps;  // 0 for the preset's
    tw_warning_fn *on_warning;
    void *user; // passed to on_warning
} tw_training_options;

static inline tw_training_options tw_training_options_default(void) {
    tw_training_options options = {sizeof options, 0, TW_TRAINING_DEFAULT, 0, 0, 0, NULL, NULL};
    return options;
}

// It runs in one process, and saves the checkpoint every few seconds and when it is cancelled.
TW_API tw_status tw_model_train(const char *const *paths, size_t path_count,
                                const tw_training_options *options, const tw_search_options *search,
                                tw_model **model, tw_error *error);

TW_END_DECLS
#endif
