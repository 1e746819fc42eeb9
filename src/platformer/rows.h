// The rows of a platformer level's text, whatever its alphabet.
#ifndef TW_PLATFORMER_ROWS_H
#define TW_PLATFORMER_ROWS_H

#include "base/source.h"

// A line of the source without the blanks around it.
typedef struct tw_text_row {
    size_t start, end;
    bool after_blank; // an empty line came just before it
} tw_text_row;

// Moves on to the next line that is not empty. Start with `{0}`.
bool tw_text_row_next(const tw_source *source, tw_text_row *row);

// Fails if `glyph`, which is at `offset`, cannot be a tile.
typedef tw_status tw_glyph_check_fn(const tw_source *source, size_t offset, uint32_t glyph,
                                    tw_error *error);

// Checks that the rows are tiles, equally long and within the limits, and gives the size.
tw_status tw_text_rows_measure(tw_source *source, tw_glyph_check_fn *check, int *width, int *height,
                               tw_error *error);

#endif
