// The one level type: a grid of tiles, the entities that they stand for, and the regions.
#ifndef TILEWRIGHT_LEVEL_H
#define TILEWRIGHT_LEVEL_H

#include "base.h"

TW_BEGIN_DECLS

#define TW_MAX_ENTITIES 254
#define TW_MAX_SIDE 65536     // tiles of width or height
#define TW_MAX_TILES 67108864 // 8192 x 8192
#define TW_TILE_UNKNOWN 255   // the byte of a tile that nothing has written

typedef struct tw_level tw_level;

typedef struct tw_rect {
    int x, y, width, height;
} tw_rect;

// A level of unknown tiles, with no entities yet. `allocator` may be NULL.
TW_API tw_status tw_level_create(int width, int height, const tw_allocator *allocator,
                                 tw_level **level, tw_error *error);
TW_API tw_status tw_level_copy(const tw_level *level, tw_level **copy, tw_error *error);
TW_API void tw_level_destroy(tw_level *level);

TW_API int tw_level_width(const tw_level *level);
TW_API int tw_level_height(const tw_level *level);
TW_API uint64_t tw_level_seed(const tw_level *level);

// The entity at (x, y), from the top left; -1 if it is unknown or off the map.
TW_API int tw_level_tile(const tw_level *level, int x, int y);
// All width * height tiles, row by row: an entity's index, or TW_TILE_UNKNOWN.
TW_API const uint8_t *tw_level_tiles(const tw_level *level);
// False, with nothing changed, off the map or if `entity` is neither -1 nor one of the level's.
TW_API bool tw_level_set_tile(tw_level *level, int x, int y, int entity);

// A hash of the size and tiles, the same on every platform and in every release.
TW_API uint64_t tw_level_hash(const tw_level *level);

TW_API int tw_level_entity_count(const tw_level *level);
TW_API const char *tw_level_entity_name(const tw_level *level, int entity); // else "unknown"
TW_API uint32_t tw_level_entity_glyph(const tw_level *level, int entity);   // a Unicode code point
TW_API uint32_t tw_level_entity_color(const tw_level *level, int entity);   // 0xRRGGBB
TW_API int tw_level_find_entity(const tw_level *level, const char *name);   // -1 if there is none

#define TW_GLYPH_DEFAULT 0U
#define TW_COLOR_DEFAULT 0xFFFFFFFFU

// Appends an entity. The defaults pick by name (solid is a dark '#', empty a light '.') and keep
// entities apart.
TW_API tw_status tw_level_add_entity(tw_level *level, const char *name, uint32_t glyph,
                                     uint32_t color, tw_error *error);

TW_API int tw_level_region_count(const tw_level *level);
TW_API tw_rect tw_level_region(const tw_level *level, int index); // all zeros if there is none

TW_END_DECLS
#endif
