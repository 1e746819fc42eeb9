#include "level/level.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"

#include <inttypes.h>
#include <string.h>

static size_t area(const tw_level *level) {
    return (size_t)level->width * (size_t)level->height;
}

tw_status tw_level_check_size(int64_t width, int64_t height, tw_error *error) {
    if (width < 1 || height < 1) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "a map of %" PRId64 "x%" PRId64 " has no tiles; make it at least 1x1", width,
                       height);
    }
    if (width > TW_MAX_SIDE || height > TW_MAX_SIDE || width * height > TW_MAX_TILES) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "a map of %" PRId64 "x%" PRId64
                       " is past the limit of %d tiles (8192x8192) and %d on a side",
                       width, height, TW_MAX_TILES, TW_MAX_SIDE);
    }
    return TW_OK;
}

tw_status tw_level_resize(tw_level *level, int width, int height, tw_error *error) {
    TW_TRY(tw_level_check_size(width, height, error));
    if (!tw_reserve(&level->allocator, &level->tiles, &level->tile_capacity,
                    (size_t)width * (size_t)height + TW_LEVEL_SLACK, 1)) {
        return tw_fail_memory(error);
    }
    level->width = width;
    level->height = height;
    level->region_count = 0;
    return TW_OK;
}

tw_status tw_level_create(int width, int height, const tw_allocator *allocator, tw_level **level,
                          tw_error *error) {
    *level = NULL;
    tw_level *made = tw_allocate(allocator, 1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    if (allocator) {
        made->allocator = *allocator;
    }
    tw_status status = tw_level_resize(made, width, height, error);
    if (status != TW_OK) {
        tw_level_destroy(made);
        return status;
    }
    memset(made->tiles, TW_TILE_UNKNOWN, area(made));
    *level = made;
    return TW_OK;
}

static tw_status copy_contents(const tw_level *level, tw_level *copy, tw_error *error) {
    copy->seed = level->seed;
    memcpy(copy->tiles, level->tiles, area(level));
    for (int i = 0; i < level->entity_count; i++) {
        const tw_entity *entity = &level->entities[i];
        TW_TRY(tw_level_add_entity(copy, entity->name, entity->glyph, entity->color, error));
        copy->entities[i].default_glyph = entity->default_glyph;
    }
    if (!tw_reserve(&copy->allocator, &copy->regions, &copy->region_capacity,
                    (size_t)level->region_count, sizeof *copy->regions)) {
        return tw_fail_memory(error);
    }
    for (; copy->region_count < level->region_count; copy->region_count++) {
        copy->regions[copy->region_count] = level->regions[copy->region_count];
    }
    return TW_OK;
}

tw_status tw_level_copy(const tw_level *level, tw_level **copy, tw_error *error) {
    TW_TRY(tw_level_create(level->width, level->height, &level->allocator, copy, error));
    tw_status status = copy_contents(level, *copy, error);
    if (status != TW_OK) {
        tw_level_destroy(*copy);
        *copy = NULL;
    }
    return status;
}

void tw_level_destroy(tw_level *level) {
    if (!level) {
        return;
    }
    tw_allocator allocator = level->allocator;
    for (int i = 0; i < level->entity_count; i++) {
        tw_release(&allocator, level->entities[i].name);
    }
    tw_release(&allocator, level->entities);
    tw_release(&allocator, level->regions);
    tw_release(&allocator, level->tiles);
    tw_release(&allocator, level);
}

int tw_level_width(const tw_level *level) {
    return level->width;
}

int tw_level_height(const tw_level *level) {
    return level->height;
}

uint64_t tw_level_seed(const tw_level *level) {
    return level->seed;
}

static uint8_t *tile_at(const tw_level *level, int x, int y) {
    bool is_inside = x >= 0 && y >= 0 && x < level->width && y < level->height;
    return is_inside ? &level->tiles[(size_t)y * (size_t)level->width + (size_t)x] : NULL;
}

int tw_level_tile(const tw_level *level, int x, int y) {
    const uint8_t *tile = tile_at(level, x, y);
    return tile && *tile != TW_TILE_UNKNOWN ? *tile : -1;
}

const uint8_t *tw_level_tiles(const tw_level *level) {
    return level->tiles;
}

bool tw_level_set_tile(tw_level *level, int x, int y, int entity) {
    uint8_t *tile = tile_at(level, x, y);
    if (!tile || entity < -1 || entity >= level->entity_count) {
        return false;
    }
    *tile = (uint8_t)(entity < 0 ? TW_TILE_UNKNOWN : entity);
    return true;
}

uint64_t tw_level_hash(const tw_level *level) {
    return tw_hash_bytes(level->tiles, area(level), (uint64_t)level->width);
}

int tw_level_region_count(const tw_level *level) {
    return level->region_count;
}

tw_rect tw_level_region(const tw_level *level, int index) {
    return index >= 0 && index < level->region_count ? level->regions[index] : (tw_rect){0};
}
