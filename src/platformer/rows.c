#include "platformer/rows.h"

#include "base/text.h"
#include <tilewright/platformer.h>

#include <string.h>

bool tw_text_row_next(const tw_source *source, tw_text_row *row) {
    const char *text = source->text;
    int line_ends = 0;
    for (row->start = row->end; text[row->start] && strchr(" \t\n", text[row->start]);
         row->start++) {
        line_ends += text[row->start] == '\n';
    }
    row->after_blank = line_ends > 1;
    row->end = row->start + strcspn(text + row->start, "\n");
    while (row->end > row->start && strchr(" \t", text[row->end - 1])) {
        row->end--;
    }
    return row->end > row->start;
}

// A `width` of 0 is set to the row's.
static tw_status check_row(const tw_source *source, tw_text_row row, tw_glyph_check_fn *check,
                           int *width, tw_error *error) {
    int count = 0;
    size_t past_width = row.end;
    for (size_t at = row.start; at < row.end; count++) {
        uint32_t glyph = 0;
        size_t size = tw_utf8_decode(source->text + at, row.end - at, &glyph);
        TW_TRY(check(source, at, glyph, error));
        past_width = count == *width ? at : past_width;
        at += size;
    }
    if (*width > 0 && count != *width) {
        return tw_source_fail(source, past_width, error,
                              "this row has %d tiles, but the first has %d; make all rows "
                              "equally long, with '-' for air",
                              count, *width);
    }
    *width = count;
    return TW_OK;
}

tw_status tw_text_rows_measure(tw_source *source, tw_glyph_check_fn *check, int *width, int *height,
                               tw_error *error) {
    *width = *height = 0;
    int stacked = 0; // rows since the last empty line
    bool warned = false;
    for (tw_text_row row = {0}; tw_text_row_next(source, &row);) {
        TW_TRY(check_row(source, row, check, width, error));
        *height += 1;
        if (*width > TW_MAX_SIDE || *height > TW_MAX_SIDE ||
            (int64_t)*width * *height > TW_PLATFORMER_MAX_TILES) {
            return tw_source_limit(
                source, row.start, error,
                "the level is past the limit of %d tiles, or %d a side; split it",
                TW_PLATFORMER_MAX_TILES, TW_MAX_SIDE);
        }
        // Double spacing is harmless, but a block of rows and then a gap may be two levels.
        if (row.after_blank && stacked > 1 && !warned) {
            tw_source_warn(source, row.start,
                           "the rows after the empty line are read as part of the same level; "
                           "if they are another level, give it a file of its own");
            warned = true;
        }
        stacked = row.after_blank ? 1 : stacked + 1;
    }
    if (*height == 0) {
        return tw_source_fail(source, 0, error,
                              "the level is empty; write one line for each row of tiles");
    }
    return TW_OK;
}
