// Walking distances: the shortest path between two kinds of tile, and the longest shortest path.
#ifndef TW_LEVEL_PATHS_H
#define TW_LEVEL_PATHS_H

#include "level/mask.h"

// Working memory, from tw_paths_start.
typedef struct tw_paths {
    tw_mask unvisited;
    int32_t *block; // cut into the arrays that a search needs
    size_t capacity;
    tw_cancel_fn *should_cancel; // may be NULL
    void *user;
    uint64_t visits; // tiles that the last tw_paths_longest searched: its cost
} tw_paths;

static inline tw_paths tw_paths_start(tw_allocator allocator) {
    return (tw_paths){.unvisited = {.allocator = allocator}};
}

void tw_paths_release(tw_paths *paths);

// As tw_meter_path.
tw_status tw_paths_shortest(tw_paths *paths, const tw_level *level, const tw_entity_set *from,
                            const tw_entity_set *to, const tw_entity_set *through, int *steps,
                            tw_error *error);

// The greatest diameter of any open area, exactly; 0 if no two open tiles touch.
tw_status tw_paths_longest(tw_paths *paths, const tw_mask *mask, int *steps, tw_error *error);

#endif
