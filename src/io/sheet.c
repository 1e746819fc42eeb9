#include "io/sheet.h"

#include "io/level_file.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define BACKGROUND 0x12141BU
#define LABEL_COLOR 0xA9B0C3U
#define LABEL_LETTERS 15 // "seed " and any drawn seed
#define MAX_LEVELS 1000000

static int label_height(const tw_sheet *sheet) {
    return (TW_FONT_HEIGHT + 3) * sheet->label_scale;
}

static int cell_width(const tw_sheet *sheet) {
    int for_label = LABEL_LETTERS * TW_FONT_WIDTH * sheet->label_scale;
    return sheet->width > for_label ? sheet->width : for_label;
}

// About 16:9 overall, with a full last row if a nearby number of columns gives one.
static int choose_columns(int count, int width, int height) {
    int columns = (int)lround(sqrt(16.0 / 9 * count * height / width));
    columns = columns < 1 ? 1 : columns > count ? count : columns;
    if (count % columns != 0 && count % (columns + 1) == 0) {
        return columns + 1;
    }
    return count % columns != 0 && columns > 2 && count % (columns - 1) == 0 ? columns - 1
                                                                             : columns;
}

tw_status tw_sheet_create(tw_sheet *sheet, uint64_t count, int width, int height, int scale,
                          tw_error *error) {
    *sheet = (tw_sheet){0};
    if (count < 1 || count > MAX_LEVELS) {
        return tw_fail(error, TW_ERROR_LIMIT, "a contact sheet holds from 1 to %d levels",
                       MAX_LEVELS);
    }
    int64_t columns = choose_columns((int)count, width, height);
    int64_t rows = ((int64_t)count + columns - 1) / columns;
    sheet->columns = (int)columns;
    sheet->scale = scale > 0 ? scale : tw_scale_for(columns * width, rows * height);
    sheet->width = width * sheet->scale;
    sheet->height = height * sheet->scale;
    sheet->label_scale = sheet->width >= 300 ? 2 : 1;
    sheet->margin = 8 * sheet->label_scale;
    return tw_image_create(
        &sheet->image, columns * (cell_width(sheet) + sheet->margin) + sheet->margin,
        rows * (sheet->height + label_height(sheet) + sheet->margin) + sheet->margin, BACKGROUND,
        error);
}

void tw_sheet_release(tw_sheet *sheet) {
    tw_image_release(&sheet->image);
}

void tw_sheet_draw(tw_sheet *sheet, uint64_t index, const tw_level *level, const char *label) {
    int column = (int)(index % (uint64_t)sheet->columns);
    int row = (int)(index / (uint64_t)sheet->columns);
    int x = sheet->margin + column * (cell_width(sheet) + sheet->margin);
    int y = sheet->margin + row * (sheet->height + label_height(sheet) + sheet->margin);
    // A label too long for its cell keeps its end, which tells neighbours apart.
    size_t room = (size_t)(cell_width(sheet) / (TW_FONT_WIDTH * sheet->label_scale));
    bool is_cut = strlen(label) > room;
    char shown[128];
    snprintf(shown, sizeof shown, "%s%s", is_cut ? ".." : "",
             is_cut ? label + strlen(label) - (room - 2) : label);
    tw_image_text(&sheet->image, x, y, sheet->label_scale, LABEL_COLOR, shown);
    tw_image_level(&sheet->image, x, y + label_height(sheet), sheet->scale, level);
}
