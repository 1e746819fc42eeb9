// The inside of a tuning session, and its file.
#ifndef TW_PIPELINES_PLATFORMER_TUNER_H
#define TW_PIPELINES_PLATFORMER_TUNER_H

#include "base/buffer.h"
#include <tilewright/lab/platformer.h>

#define TW_TUNER_MAX_POPULATION 100
#define TW_TUNER_MIN_STEP 0.001
#define TW_TUNER_MAX_STEP 1000
#define TW_TUNER_MAX_BYTES 4194304

struct tw_tuner {
    tw_tuner_options options;
    tw_buffer path;         // empty if nothing is saved
    tw_buffer saved;        // the file as this session last saw it
    tw_tuner_trial *trials; // those that are rated
    size_t trial_count, trial_capacity;
};

// Appends a rated trial, in memory only.
tw_status tw_tuner_add(tw_tuner *tuner, tw_platformer_weights weights, int rating, tw_error *error);

void tw_tuner_encode(const tw_tuner *tuner, tw_buffer *out);
// Fills in a zeroed tuner, which the caller destroys even after a failure.
tw_status tw_tuner_decode(tw_tuner *tuner, const char *text, size_t length, const char *file,
                          tw_error *error);

#endif
