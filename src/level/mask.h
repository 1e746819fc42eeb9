// Which tiles of a level are open, with a closed rim so that neighbours need no bounds checks.
#ifndef TW_LEVEL_MASK_H
#define TW_LEVEL_MASK_H

#include <tilewright/metrics.h>

// Start with `{.allocator = ...}` or `{0}`.
typedef struct tw_mask {
    tw_allocator allocator;
    int width, height;
    int stride;     // width + 1: one closed column serves as the rim of both sides
    size_t size;    // of `cells`, with the rim
    uint8_t *cells; // 1 if open, else 0
    size_t capacity;
} tw_mask;

static inline int32_t tw_mask_index(const tw_mask *mask, int x, int y) {
    return (y + 1) * mask->stride + x;
}

tw_status tw_mask_fill(tw_mask *mask, const tw_level *level, const tw_entity_set *open,
                       tw_error *error);
tw_status tw_mask_copy(tw_mask *copy, const tw_mask *mask, tw_error *error);
void tw_mask_release(tw_mask *mask);

#endif
