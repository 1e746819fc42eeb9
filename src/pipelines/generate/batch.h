// Many levels of one program on many threads, delivered in the order of their seeds.
#ifndef TW_PIPELINES_GENERATE_BATCH_H
#define TW_PIPELINES_GENERATE_BATCH_H

#include "base/buffer.h"
#include <tilewright/marahel.h>

typedef struct tw_batch {
    const tw_program *program;
    tw_generator_options options; // a warning is passed on once, whichever threads meet it
    int width, height;            // 0 for the script's own sizes
    uint64_t seed, count;
    int threads;
    // Runs on any thread, for each level, and may add bytes to `out`. NULL for only a checksum.
    tw_status (*take)(const tw_level *level, uint64_t index, tw_buffer *out, void *user,
                      tw_error *error);
    // Gets those bytes in order, up to the first level that fails. May be NULL.
    tw_status (*deliver)(const tw_buffer *bytes, void *user, tw_error *error);
    void *user;
    tw_progress_fn *on_progress;
    void *progress_user;
} tw_batch;

// The size of the largest level that the batch can hold.
void tw_batch_max_size(const tw_batch *batch, int *width, int *height);

// Without `take`, `checksum` covers every tile of every level, and their order. It may be NULL.
tw_status tw_batch_run(const tw_batch *batch, uint64_t *checksum, tw_error *error);

#endif
