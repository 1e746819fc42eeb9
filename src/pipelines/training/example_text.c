// The text of a level whose alphabet is not known beforehand.
#include "base/source.h"
#include "base/text.h"
#include "io/file.h"
#include "level/level.h"
#include "pipelines/training/examples.h"

#include <string.h>
#include <tilewright/platformer.h>

// A line of the source without the blanks around it.
typedef struct text_row {
    size_t start, end;
    bool follows_empty_line;
} text_row;

// Moves on to the next line that is not empty. Start with `{0}`.
static bool next_row(const tw_source *source, text_row *row) {
    const char *text = source->text;
    row->start = row->end + strspn(text + row->end, " \t\n");
    const char *first_break = memchr(text + row->end, '\n', row->start - row->end);
    row->follows_empty_line =
        first_break && memchr(first_break + 1, '\n', (size_t)(text + row->start - first_break - 1));
    row->end = row->start + strcspn(text + row->start, "\n");
    while (row->end > row->start && strchr(" \t", text[row->end - 1])) {
        row->end--;
    }
    return row->end > row->start;
}

static tw_status count_tiles(const tw_source *source, text_row row, int *count, tw_error *error) {
    *count = 0;
    for (size_t at = row.start; at < row.end; (*count)++) {
        uint32_t glyph = 0;
        size_t size = tw_utf8_decode(source->text + at, row.end - at, &glyph);
        if (!tw_is_tile_glyph(glyph)) {
            return tw_source_fail(source, at, error,
                                  "a blank or invisible character cannot be a tile; write '-' for "
                                  "air");
        }
        at += size;
    }
    return TW_OK;
}

static tw_status measure(tw_source *source, int *width, int *height, tw_error *error) {
    int stacked = 0; // rows since the last empty line
    for (text_row row = {0}; next_row(source, &row); (*height)++) {
        int count = 0;
        TW_TRY(count_tiles(source, row, &count, error));
        *width = *height == 0 ? count : *width;
        if (count != *width) {
            return tw_source_fail(source, row.end, error,
                                  "this row has %d tiles, but the first has %d; make all rows "
                                  "equally long, with '-' for air",
                                  count, *width);
        }
        if (*width > TW_MAX_SIDE || *height >= TW_MAX_SIDE ||
            (int64_t)*width * (*height + 1) > TW_PLATFORMER_MAX_TILES) {
            return tw_source_limit(
                source, row.start, error,
                "the level is past the limit of %d tiles, or %d a side; split it",
                TW_PLATFORMER_MAX_TILES, TW_MAX_SIDE);
        }
        if (row.follows_empty_line && stacked > 1) {
            tw_source_warn(source, row.start,
                           "the rows after the empty line are read as part of the same level; if "
                           "they are another level, give it a file of its own");
        }
        stacked = row.follows_empty_line ? 1 : stacked + 1;
    }
    if (*height == 0) {
        return tw_source_fail(source, 0, error,
                              "the level is empty; write one line for each row of tiles");
    }
    return TW_OK;
}

static tw_status read_tiles(const tw_source *source, tw_level *level, tw_error *error) {
    uint8_t *tile = level->tiles;
    for (text_row row = {0}; next_row(source, &row);) {
        for (size_t at = row.start; at < row.end;) {
            uint32_t glyph = 0;
            int entity = 0;
            size_t size = tw_utf8_decode(source->text + at, row.end - at, &glyph);
            tw_status status = tw_entity_for_glyph(level, glyph, &entity, error);
            if (status != TW_OK) {
                tw_source_locate(source, at, error);
                return status;
            }
            *tile++ = (uint8_t)entity;
            at += size;
        }
    }
    return TW_OK;
}

static tw_status read_level(tw_source *source, tw_level **level, tw_error *error) {
    int width = 0;
    int height = 0;
    TW_TRY(measure(source, &width, &height, error));
    TW_TRY(tw_platformer_level_create(width, height, &source->options.allocator, level, error));
    return read_tiles(source, *level, error);
}

tw_status tw_example_parse(const char *text, size_t length, const tw_read_options *options,
                           tw_level **level, tw_error *error) {
    *level = NULL;
    tw_source source;
    TW_TRY(tw_source_open(&source, text, length, TW_PLATFORMER_MAX_BYTES, "level", options, error));
    tw_status status = read_level(&source, level, error);
    tw_source_close(&source);
    if (status != TW_OK) {
        tw_level_destroy(*level);
        *level = NULL;
    }
    return status;
}

tw_status tw_example_load(const char *path, const tw_read_options *options, tw_level **level,
                          tw_error *error) {
    *level = NULL;
    tw_buffer text = {0};
    tw_status status = tw_file_read(path, TW_PLATFORMER_MAX_BYTES, &text, error);
    if (status == TW_OK) {
        status = tw_example_parse(text.data, text.length, options, level, error);
    }
    tw_buffer_release(&text);
    return status;
}
