// The inside of a course: the tiles as the physics reads them, and what is known of them ahead.
#ifndef TW_PLATFORMER_COURSE_H
#define TW_PLATFORMER_COURSE_H

#include <tilewright/platformer.h>

#define TW_PLATFORMER_GLYPH_COUNT 13
#define TW_PLATFORMER_START_X 8.0F

// Bits of tw_platformer_course.column_contents.
enum { TW_COLUMN_HAS_ENEMY = 1, TW_COLUMN_HAS_CANNON = 2 };

// A cell is a tw_platformer_tile (never an enemy) and these bits.
enum {
    TW_CELL_TILE = 15,
    TW_CELL_SOLID = 16,
    TW_CELL_CHANGES = 32, // play can remove it or use it up
    TW_CELL_ENEMY = 64    // a walker starts here
};

struct tw_platformer_course {
    tw_allocator allocator;
    int width, height;
    uint8_t *cells; // column by column
    uint8_t *column_contents;
    bool has_cannons;
    float start_y, exit_x;
    uint32_t max_bodies, max_changes; // the room that a state needs
};

// The tw_platformer_tile of a VGLC character, or -1.
int tw_platformer_tile_of_glyph(uint32_t glyph);
// The same for every byte that a tile of `level` can hold.
void tw_platformer_map_entities(const tw_level *level, int tile_of_entity[TW_TILE_UNKNOWN + 1]);
bool tw_platformer_tile_is_solid(int tile);
tw_status tw_platformer_check_size(int width, int height, tw_error *error);

// From 0 at the start to 1 at the exit.
double tw_course_progress(const tw_platformer_course *course, float x);

// The first and last columns repeat outward.
static inline int tw_course_column(const tw_platformer_course *course, int column) {
    if (column < 0) {
        return 0;
    }
    return column < course->width ? column : course->width - 1;
}

#endif
