#include "pipelines/platformer/counts.h"

#include "platformer/course.h"

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    size_t offset;
} kinds[TW_COUNTED_KINDS] = {{"enemies", offsetof(tw_platformer_counts, enemies)},
                             {"gaps", offsetof(tw_platformer_counts, gaps)},
                             {"pipes", offsetof(tw_platformer_counts, pipes)},
                             {"coins", offsetof(tw_platformer_counts, coins)}};

const char *tw_counted_name(int kind) {
    return kinds[kind].name;
}

int tw_counted_get(tw_platformer_counts counts, int kind) {
    int value = 0;
    memcpy(&value, (const char *)&counts + kinds[kind].offset, sizeof value);
    return value;
}

void tw_counted_set(tw_platformer_counts *counts, int kind, int value) {
    memcpy((char *)counts + kinds[kind].offset, &value, sizeof value);
}

int tw_counts_miss(tw_platformer_counts found, tw_platformer_counts wanted) {
    int miss = 0;
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        if (tw_counted_get(wanted, kind) != TW_PLATFORMER_ANY) {
            miss += abs(tw_counted_get(found, kind) - tw_counted_get(wanted, kind));
        }
    }
    return miss;
}

bool tw_counts_are_set(tw_platformer_counts wanted) {
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        if (tw_counted_get(wanted, kind) != TW_PLATFORMER_ANY) {
            return true;
        }
    }
    return false;
}

tw_platformer_counts tw_platformer_count(const tw_level *level) {
    int tile_of_entity[TW_TILE_UNKNOWN + 1];
    tw_platformer_map_entities(level, tile_of_entity);
    size_t width = (size_t)tw_level_width(level);
    size_t area = width * (size_t)tw_level_height(level);
    const uint8_t *entities = tw_level_tiles(level);
    tw_platformer_counts counts = {0};
    bool in_gap = false;
    for (size_t index = 0; index < area; index++) {
        int tile = tile_of_entity[entities[index]];
        counts.enemies += tile == TW_PLATFORMER_ENEMY;
        counts.pipes += tile == TW_PLATFORMER_PIPE_MOUTH_LEFT;
        counts.coins += tile == TW_PLATFORMER_COIN;
        if (index >= area - width) {
            counts.gaps += !in_gap && !tw_platformer_tile_is_solid(tile);
            in_gap = !tw_platformer_tile_is_solid(tile);
        }
    }
    return counts;
}
