// What each platformer tile looks like.
#ifndef TW_IO_PLATFORMER_ART_H
#define TW_IO_PLATFORMER_ART_H

#include "io/image.h"
#include <tilewright/platformer.h>

#define TW_PLATFORMER_SKY 0xD8ECF5U

// Draws a tile of `scale` pixels over the sky, with its top left corner at (x, y).
void tw_platformer_draw_tile(tw_image *image, int x, int y, int scale, tw_platformer_tile tile);

#endif
