// A picture in memory: drawing, and PNG. Colours are 0xRRGGBB, and drawing is clipped.
#ifndef TW_IO_IMAGE_H
#define TW_IO_IMAGE_H

#include "base/buffer.h"
#include <tilewright/level.h>

#define TW_IMAGE_MAX_PIXELS 268435456 // 16384 x 16384
#define TW_FONT_WIDTH 6               // with the gap, at scale 1
#define TW_FONT_HEIGHT 7

typedef struct tw_image {
    int width, height;
    uint8_t *pixels; // red, green, blue
} tw_image;

tw_status tw_image_check_size(int64_t width, int64_t height, tw_error *error);
tw_status tw_image_create(tw_image *image, int64_t width, int64_t height, uint32_t color,
                          tw_error *error);
void tw_image_release(tw_image *image);

void tw_image_fill(tw_image *image, tw_rect rect, uint32_t color);
void tw_image_line(tw_image *image, int x0, int y0, int x1, int y1, int thickness, uint32_t color);
// ASCII in capitals, from the top left corner (x, y).
void tw_image_text(tw_image *image, int x, int y, int scale, uint32_t color, const char *text);
// Each tile as a square of `scale` pixels in its entity's colour.
void tw_image_level(tw_image *image, int x, int y, int scale, const tw_level *level);

tw_status tw_image_encode_png(const tw_image *image, tw_buffer *out, tw_error *error);
tw_status tw_image_write_png(const tw_image *image, const char *path, tw_error *error);

#endif
