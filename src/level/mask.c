#include "level/mask.h"

#include "base/error.h"
#include "base/memory.h"
#include "level/level.h"
#include <string.h>

static tw_status resize(tw_mask *mask, int width, int height, tw_error *error) {
    size_t size = (size_t)(width + 1) * (size_t)(height + 2);
    if (!tw_reserve(&mask->allocator, &mask->cells, &mask->capacity, size, 1)) {
        return tw_fail_memory(error);
    }
    mask->width = width;
    mask->height = height;
    mask->stride = width + 1;
    mask->size = size;
    return TW_OK;
}

tw_status tw_mask_fill(tw_mask *mask, const tw_level *level, const tw_entity_set *open,
                       tw_error *error) {
    int width = level->width;
    TW_TRY(resize(mask, width, level->height, error));
    uint8_t is_open[256] = {0};
    for (int entity = -1; entity < level->entity_count; entity++) {
        is_open[(uint8_t)entity] = tw_entity_set_has(open, entity);
    }
    memset(mask->cells, 0, mask->size);
    for (int y = 0; y < level->height; y++) {
        const uint8_t *tiles = level->tiles + (size_t)y * (size_t)width;
        uint8_t *row = mask->cells + tw_mask_index(mask, 0, y);
        for (int x = 0; x < width; x++) {
            row[x] = is_open[tiles[x]];
        }
    }
    return TW_OK;
}

tw_status tw_mask_copy(tw_mask *copy, const tw_mask *mask, tw_error *error) {
    TW_TRY(resize(copy, mask->width, mask->height, error));
    memcpy(copy->cells, mask->cells, mask->size);
    return TW_OK;
}

void tw_mask_release(tw_mask *mask) {
    tw_release(&mask->allocator, mask->cells);
    *mask = (tw_mask){.allocator = mask->allocator};
}
