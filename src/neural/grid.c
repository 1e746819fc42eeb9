#include "neural/grid.h"

#include "base/error.h"
#include "base/text.h"
#include "level/level.h"

#include <string.h>
#include <tilewright/platformer.h>

int tw_alphabet_find(const tw_alphabet *alphabet, uint32_t glyph) {
    for (int tile = 0; tile < alphabet->count; tile++) {
        if (alphabet->glyphs[tile] == glyph) {
            return tile;
        }
    }
    return TW_NO_TILE;
}

void tw_grid_read(tw_grid grid, const tw_alphabet *alphabet, const tw_level *level, int top) {
    uint8_t tile_of[TW_TILE_UNKNOWN + 1];
    memset(tile_of, alphabet->air, sizeof tile_of);
    for (int entity = 0; entity < level->entity_count; entity++) {
        int tile = tw_alphabet_find(alphabet, level->entities[entity].glyph);
        tile_of[entity] = tile == TW_NO_TILE ? alphabet->air : (uint8_t)tile;
    }
    for (int x = 0; x < grid.width; x++) {
        for (int y = 0; y < grid.height; y++) {
            *tw_grid_at(grid, x, y) = tile_of[(uint8_t)tw_level_tile(level, x, top + y)];
        }
    }
}

int tw_entity_of_glyph(const tw_level *level, uint32_t glyph) {
    for (int entity = 0; entity < level->entity_count; entity++) {
        if (level->entities[entity].glyph == glyph) {
            return entity;
        }
    }
    return TW_NO_TILE;
}

tw_status tw_entity_for_glyph(tw_level *level, uint32_t glyph, int *entity, tw_error *error) {
    *entity = tw_entity_of_glyph(level, glyph);
    if (*entity != TW_NO_TILE) {
        return TW_OK;
    }
    char name[5] = {0};
    tw_utf8_encode(glyph, name);
    *entity = level->entity_count;
    return tw_level_add_entity(level, name, glyph, TW_COLOR_DEFAULT, error);
}

static tw_status copy_tiles(tw_grid grid, const tw_alphabet *alphabet, tw_level *level,
                            tw_error *error) {
    int entity_of[TW_MAX_ALPHABET];
    for (int tile = 0; tile < alphabet->count; tile++) {
        TW_TRY(tw_entity_for_glyph(level, alphabet->glyphs[tile], &entity_of[tile], error));
    }
    for (int y = 0; y < grid.height; y++) {
        for (int x = 0; x < grid.width; x++) {
            level->tiles[y * grid.width + x] = (uint8_t)entity_of[*tw_grid_at(grid, x, y)];
        }
    }
    return TW_OK;
}

tw_status tw_grid_to_level(tw_grid grid, const tw_alphabet *alphabet, tw_level **level,
                           tw_error *error) {
    TW_TRY(tw_platformer_level_create(grid.width, grid.height, NULL, level, error));
    tw_status status = copy_tiles(grid, alphabet, *level, error);
    if (status != TW_OK) {
        tw_level_destroy(*level);
        *level = NULL;
    }
    return status;
}
