// The table of level formats.
#ifndef TW_IO_LEVEL_FILE_H
#define TW_IO_LEVEL_FILE_H

#include "base/buffer.h"
#include <tilewright/lab/files.h>

typedef struct tw_level_style {
    tw_format format;
    int scale;           // 0 for a size that suits the level
    const char *tileset; // the path of a Tiled map's image, from the map
} tw_level_style;

bool tw_format_has_tileset(tw_format format);
// The largest power of two up to 16 at which a picture of this many tiles stays easy to open.
int tw_scale_for(int64_t width, int64_t height);

tw_status tw_level_encode(const tw_level *level, const tw_level_style *style, tw_buffer *out,
                          tw_error *error);

// Sets `out` to where the tileset of the map at `map_path` goes.
void tw_tileset_path(const char *map_path, tw_buffer *out);
tw_status tw_tileset_write(const tw_level *level, int scale, const char *path, tw_error *error);

#endif
