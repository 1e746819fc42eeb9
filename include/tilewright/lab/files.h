// Saving a level in the formats that other tools read.
#ifndef TILEWRIGHT_LAB_FILES_H
#define TILEWRIGHT_LAB_FILES_H

#include "../level.h"

TW_BEGIN_DECLS

#define TW_MAX_SCALE 256

typedef enum tw_format {
    TW_FORMAT_TEXT = 0,
    TW_FORMAT_JSON = 1,
    TW_FORMAT_CSV = 2,
    TW_FORMAT_PNG = 3,
    TW_FORMAT_TMX = 4, // Tiled; NAME.tmx comes with NAME-tileset.png
    TW_FORMAT_TMJ = 5
} tw_format;

// The file appears whole or not at all, and missing folders are created. `scale` is the pixels
// along a tile's side in the last three formats, or 0 for a size that suits the level.
TW_API tw_status tw_level_save(const tw_level *level, const char *path, tw_format format, int scale,
                               tw_error *error);

TW_END_DECLS
#endif
