// How far each level of a sample is from the nearest other. Counting equal levels would not do: 50
// levels seldom repeat, even from a script that knows only a few thousand.
#ifndef TW_PIPELINES_EVOLVE_DIVERSITY_H
#define TW_PIPELINES_EVOLVE_DIVERSITY_H

#include "pipelines/evolve/tally.h"

// Start with `{0}`.
typedef struct tw_diversity {
    tw_buffer tiles; // each level in `words` of 8 bytes, laid out at the largest size
    size_t words;
    int width, count;
    int areas[TW_MAX_SAMPLES];
    int nearest[TW_MAX_SAMPLES]; // in tiles that differ
} tw_diversity;

// Starts a sample of levels of up to this size.
void tw_diversity_reset(tw_diversity *diversity, int width, int height);
tw_status tw_diversity_add(tw_diversity *diversity, const tw_level *level, tw_error *error);
// A level scores 1 if it differs from every other in the share `difference` of its tiles. Adding
// levels can only lower the score of those before.
tw_total tw_diversity_total(const tw_diversity *diversity, double difference);

#endif
