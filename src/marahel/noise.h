// Perlin's gradient noise (2002), on the few lattice cells that a region can span.
#ifndef TW_MARAHEL_NOISE_H
#define TW_MARAHEL_NOISE_H

#include <stdbool.h>
#include <stdint.h>

// At the finest scale, a region is this many cells across.
#define TW_NOISE_CELLS 10

// Start with only `key` set.
typedef struct tw_noise {
    uint64_t key;
    bool ready;
    uint8_t gradients[TW_NOISE_CELLS + 1][TW_NOISE_CELLS + 1];
} tw_noise;

// From -1 to 1. Both coordinates are at least 0 and less than TW_NOISE_CELLS.
double tw_noise_at(tw_noise *noise, double x, double y);

#endif
