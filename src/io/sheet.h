// A contact sheet: many levels in one picture, each with a label.
#ifndef TW_IO_SHEET_H
#define TW_IO_SHEET_H

#include "io/image.h"

typedef struct tw_sheet {
    tw_image image;
    int columns;
    int scale;
    int width, height; // of the largest level, in pixels
    int label_scale;
    int margin;
} tw_sheet;

// Room for `count` levels of up to `width` by `height` tiles. A `scale` of 0 picks one.
tw_status tw_sheet_create(tw_sheet *sheet, uint64_t count, int width, int height, int scale,
                          tw_error *error);
void tw_sheet_release(tw_sheet *sheet);

// Different threads may draw different indices at once.
void tw_sheet_draw(tw_sheet *sheet, uint64_t index, const tw_level *level, const char *label);

#endif
