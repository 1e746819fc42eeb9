#include "platformer/course.h"

#include "base/error.h"
#include "base/memory.h"
#include "level/level.h"

enum { FLAGPOLE_ROWS = 11, MAX_FIREBALLS = 2 };

bool tw_platformer_tile_is_solid(int tile) {
    return tile != TW_PLATFORMER_AIR && tile != TW_PLATFORMER_ENEMY && tile != TW_PLATFORMER_COIN &&
           tile != TW_PLATFORMER_FLAGPOLE;
}

static uint8_t cell_of_tile(int tile) {
    if (tile == TW_PLATFORMER_ENEMY) {
        return TW_PLATFORMER_AIR | TW_CELL_ENEMY;
    }
    bool changes = tile == TW_PLATFORMER_BRICK || tile == TW_PLATFORMER_POWER_BLOCK ||
                   tile == TW_PLATFORMER_COIN_BLOCK || tile == TW_PLATFORMER_COIN;
    return (uint8_t)(tile | (tw_platformer_tile_is_solid(tile) ? TW_CELL_SOLID : 0) |
                     (changes ? TW_CELL_CHANGES : 0));
}

static uint8_t *column_cells(const tw_platformer_course *course, int column) {
    return course->cells + (size_t)column * (size_t)course->height;
}

void tw_platformer_map_entities(const tw_level *level, int tile_of_entity[TW_TILE_UNKNOWN + 1]) {
    for (int entity = 0; entity <= TW_TILE_UNKNOWN; entity++) {
        tile_of_entity[entity] = entity < level->entity_count
                                     ? tw_platformer_tile_of_glyph(level->entities[entity].glyph)
                                     : -1;
    }
}

static tw_status fill_cells(tw_platformer_course *course, const tw_level *level, tw_error *error) {
    int tile_of_entity[TW_TILE_UNKNOWN + 1];
    tw_platformer_map_entities(level, tile_of_entity);
    const uint8_t *entity = level->tiles;
    for (int row = 0; row < course->height; row++) {
        for (int column = 0; column < course->width; column++, entity++) {
            if (tile_of_entity[*entity] < 0) {
                return tw_fail(error, TW_ERROR_INPUT,
                               "the tile at (%d, %d) is '%s', which has no platformer glyph; give "
                               "it one of " TW_PLATFORMER_GLYPHS,
                               column, row, tw_level_entity_name(level, *entity));
            }
            column_cells(course, column)[row] = cell_of_tile(tile_of_entity[*entity]);
        }
    }
    return TW_OK;
}

// The first free row above the lowest stack of solids, or -1. A cannon's base counts as free.
static int floor_row(const tw_platformer_course *course, int column) {
    const uint8_t *cells = column_cells(course, column);
    bool above_solid = false;
    for (int row = course->height - 1; row >= 0; row--) {
        if ((cells[row] & TW_CELL_SOLID) &&
            (cells[row] & TW_CELL_TILE) != TW_PLATFORMER_CANNON_BASE) {
            above_solid = true;
        } else if (above_solid) {
            return row;
        }
    }
    return -1;
}

static void plant_flagpole(tw_platformer_course *course) {
    uint8_t *cells = column_cells(course, course->width - 1);
    int foot = floor_row(course, course->width - 1);
    int top = foot - FLAGPOLE_ROWS > 1 ? foot - FLAGPOLE_ROWS : 1;
    for (int row = top; row < course->height && (row == top || row <= foot); row++) {
        cells[row] = (uint8_t)(TW_PLATFORMER_FLAGPOLE | (cells[row] & TW_CELL_ENEMY));
    }
}

// Notes what each column holds, and bounds what a game can ever have in play.
static void take_stock(tw_platformer_course *course) {
    // A bullet that the player keeps up with can cross the level, while its cannon fires again.
    // A cannon at either end repeats outward, across at most the view.
    uint64_t volleys = (uint64_t)course->width / 25 + 3;
    uint64_t bodies = MAX_FIREBALLS + 1; // one may be thrown as another leaves
    for (int column = 0; column < course->width; column++) {
        const uint8_t *cells = column_cells(course, column);
        bool at_end = column == 0 || column == course->width - 1;
        for (int row = 0; row < course->height; row++) {
            int tile = cells[row] & TW_CELL_TILE;
            if (cells[row] & TW_CELL_ENEMY) {
                course->column_contents[column] |= TW_COLUMN_HAS_ENEMY;
                bodies++;
            }
            if (tile == TW_PLATFORMER_CANNON) {
                course->column_contents[column] |= TW_COLUMN_HAS_CANNON;
                course->has_cannons = true;
                bodies += at_end ? volleys * 20 : volleys;
            }
            bodies += tile == TW_PLATFORMER_POWER_BLOCK;
            course->max_changes += (cells[row] & TW_CELL_CHANGES) != 0;
        }
    }
    course->max_bodies =
        bodies < TW_PLATFORMER_MAX_BODIES ? (uint32_t)bodies : TW_PLATFORMER_MAX_BODIES;
}

tw_status tw_platformer_course_create(const tw_level *level, tw_platformer_course **course,
                                      tw_error *error) {
    if (level == NULL || course == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a course needs a level and a place to be put");
    }
    *course = NULL;
    TW_TRY(tw_platformer_check_size(level->width, level->height, error));
    size_t cell_count = (size_t)level->width * (size_t)level->height;
    tw_platformer_course *made =
        tw_allocate(&level->allocator, 1, sizeof *made + cell_count + (size_t)level->width);
    if (made == NULL) {
        return tw_fail_memory(error);
    }
    made->allocator = level->allocator;
    made->width = level->width;
    made->height = level->height;
    made->cells = (uint8_t *)(made + 1);
    made->column_contents = made->cells + cell_count;
    tw_status status = fill_cells(made, level, error);
    if (status != TW_OK) {
        tw_platformer_course_destroy(made);
        return status;
    }
    made->start_y = (float)(floor_row(made, 0) * TW_PLATFORMER_TILE_SIZE + 15);
    made->exit_x = (float)((made->width - 1) * TW_PLATFORMER_TILE_SIZE);
    plant_flagpole(made);
    take_stock(made);
    *course = made;
    return TW_OK;
}

void tw_platformer_course_destroy(tw_platformer_course *course) {
    if (course != NULL) {
        tw_allocator allocator = course->allocator;
        tw_release(&allocator, course);
    }
}

double tw_course_progress(const tw_platformer_course *course, float x) {
    if (x >= course->exit_x) {
        return 1;
    }
    if (x <= TW_PLATFORMER_START_X) {
        return 0;
    }
    return ((double)x - TW_PLATFORMER_START_X) / ((double)course->exit_x - TW_PLATFORMER_START_X);
}
