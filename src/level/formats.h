// A level as text in each format. It needs only libc, so the browser exports the same bytes.
#ifndef TW_LEVEL_FORMATS_H
#define TW_LEVEL_FORMATS_H

#include "base/buffer.h"
#include "base/json_writer.h"
#include <tilewright/level.h>

// One glyph a tile, and a newline after each row.
void tw_level_to_text(const tw_level *level, tw_buffer *out);
// The same on coloured backgrounds for a terminal, `cell` columns (1 or 2) a tile.
void tw_level_to_ansi(const tw_level *level, int cell, tw_buffer *out);
// Entity indices, with unknown as -1.
void tw_level_to_csv(const tw_level *level, tw_buffer *out);
// One object on one line, with a newline.
void tw_level_to_json(const tw_level *level, tw_buffer *out);
// That object's members alone, so that a caller can add its own.
void tw_level_put_members(const tw_level *level, tw_json_writer *writer);
// The member "text": the level as tw_level_to_text gives it.
void tw_level_put_text(const tw_level *level, tw_json_writer *writer);
void tw_rect_put_members(tw_rect rect, tw_json_writer *writer);
// Row `y` as indices parted by commas. Entities count from `first_index`, which is 0 or 1, and
// unknown is one less.
void tw_level_add_row(const tw_level *level, int y, int first_index, tw_buffer *out);

// Tiled maps. `tileset` is the path, from the map, of an image with one square of `scale` pixels
// for each entity, in one row.
void tw_level_to_tmx(const tw_level *level, const char *tileset, int scale, tw_buffer *out);
void tw_level_to_tmj(const tw_level *level, const char *tileset, int scale, tw_buffer *out);

#endif
