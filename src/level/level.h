// The inside of tw_level, for the code that fills one.
#ifndef TW_LEVEL_LEVEL_H
#define TW_LEVEL_LEVEL_H

#include <tilewright/level.h>

// Spare bytes after the last tile, so that a kernel may store whole vectors.
#define TW_LEVEL_SLACK 64

typedef struct tw_entity {
    char *name;
    uint32_t glyph;
    uint32_t color;
    bool default_glyph; // so it gives way to a later entity that asks for the same one
} tw_entity;

struct tw_level {
    tw_allocator allocator;
    uint64_t seed;
    int width, height;
    uint8_t *tiles;
    size_t tile_capacity;
    tw_entity *entities;
    int entity_count;
    size_t entity_capacity;
    tw_rect *regions; // grown with tw_reserve
    int region_count;
    size_t region_capacity;
};

// Refuses a size below 1x1 or past the limits.
tw_status tw_level_check_size(int64_t width, int64_t height, tw_error *error);

// Changes the size, reusing memory. The tiles are left unset, and the regions are dropped.
tw_status tw_level_resize(tw_level *level, int width, int height, tw_error *error);

#endif
