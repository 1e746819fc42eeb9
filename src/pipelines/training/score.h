// How well a model repairs: damaged copies of given levels, and its own generator's pipes.
#ifndef TW_PIPELINES_TRAINING_SCORE_H
#define TW_PIPELINES_TRAINING_SCORE_H

#include "neural/training/corpus.h"

#include <tilewright/lab/model.h>

// As in the measurements of the published weights.
#define TW_SCORED_COPIES 11

// Counts of tiles.
typedef struct tw_repair_score {
    int64_t tiles;
    int64_t damaged;
    int64_t restored; // of the damaged
    int64_t spoiled;  // of the others
} tw_repair_score;

// Counts of segments.
typedef struct tw_pipe_score {
    int64_t segments;
    int64_t with_pipe, broken;
} tw_pipe_score;

// Repairs `copies` of each level that have the paper's damage. The corpus has the model's alphabet.
tw_status tw_score_repair(const tw_model *model, const tw_corpus *corpus, int copies, uint64_t seed,
                          tw_repair_score *score, tw_error *error);

// Generates segments from latent vectors that are standard normal, or else uniform from -1 to 1,
// and looks at their pipes before and after the repairer.
tw_status tw_score_pipes(const tw_model *model, int segments, bool is_normal, uint64_t seed,
                         tw_pipe_score *before, tw_pipe_score *after, tw_error *error);

#endif
