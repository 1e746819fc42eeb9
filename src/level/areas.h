// Counts the 4-connected areas of a mask in one pass, in memory that grows only with its width.
#ifndef TW_LEVEL_AREAS_H
#define TW_LEVEL_AREAS_H

#include "level/mask.h"

// Start with `{.allocator = ...}` or `{0}`.
typedef struct tw_areas {
    tw_allocator allocator;
    struct tw_area_run *runs;
    size_t capacity;
    int open;         // areas of open tiles
    int closed;       // areas of the other tiles
    int largest_open; // in tiles
} tw_areas;

tw_status tw_areas_count(tw_areas *areas, const tw_mask *mask, tw_error *error);
void tw_areas_release(tw_areas *areas);

#endif
