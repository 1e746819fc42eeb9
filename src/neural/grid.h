// Levels as the networks see them: each tile is a number in an alphabet, column by column.
#ifndef TW_NEURAL_GRID_H
#define TW_NEURAL_GRID_H

#include <tilewright/level.h>

#define TW_MAX_ALPHABET 64
#define TW_NO_TILE (-1)

typedef struct tw_alphabet {
    int count;
    uint32_t glyphs[TW_MAX_ALPHABET];
    uint8_t air, ground; // the commonest tile, and the commonest other one in bottom rows
} tw_alphabet;

// Any visible character may be a tile.
static inline bool tw_is_tile_glyph(uint32_t glyph) {
    return (glyph > ' ' && glyph < 0x7F) || (glyph > 0xA0 && glyph != 0xFEFF);
}

// The glyph's number, or TW_NO_TILE.
int tw_alphabet_find(const tw_alphabet *alphabet, uint32_t glyph);

// It does not own its tiles.
typedef struct tw_grid {
    int width, height;
    uint8_t *tiles;
} tw_grid;

static inline size_t tw_grid_area(tw_grid grid) {
    return (size_t)grid.width * (size_t)grid.height;
}

static inline uint8_t *tw_grid_at(tw_grid grid, int x, int y) {
    return grid.tiles + (size_t)x * (size_t)grid.height + (size_t)y;
}

// Fills the grid from the level, with level row `top` as its first. Rows above the level, and
// tiles that the alphabet lacks, are air.
void tw_grid_read(tw_grid grid, const tw_alphabet *alphabet, const tw_level *level, int top);

// The level's entity with this glyph, or TW_NO_TILE.
int tw_entity_of_glyph(const tw_level *level, uint32_t glyph);
// The same, but one is added if there is none.
tw_status tw_entity_for_glyph(tw_level *level, uint32_t glyph, int *entity, tw_error *error);

// A level with the platformer's entities, and then one for each further glyph of the alphabet.
tw_status tw_grid_to_level(tw_grid grid, const tw_alphabet *alphabet, tw_level **level,
                           tw_error *error);

#endif
