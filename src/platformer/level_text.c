// Platformer levels, and their text in the notation of the Video Game Level Corpus.
#include "base/source.h"
#include "base/text.h"
#include "level/level.h"
#include "platformer/course.h"

#include <string.h>

typedef struct tile_entity {
    const char *name;
    uint32_t color;
} tile_entity;

static const tile_entity tile_entities[TW_PLATFORMER_GLYPH_COUNT] = {{"ground", 0x6B5B4D},
                                                                     {"brick", 0xB8683C},
                                                                     {"air", 0xD8ECF5},
                                                                     {"power_block", 0xE86FA0},
                                                                     {"coin_block", 0xE8B130},
                                                                     {"enemy", 0x8A3FA8},
                                                                     {"pipe_mouth_left", 0x36A597},
                                                                     {"pipe_mouth_right", 0x2E9487},
                                                                     {"pipe_left", 0x2A8A7E},
                                                                     {"pipe_right", 0x23776D},
                                                                     {"coin", 0xF7D84A},
                                                                     {"cannon", 0x30343F},
                                                                     {"cannon_base", 0x555B6B}};

int tw_platformer_tile_of_glyph(uint32_t glyph) {
    for (int tile = 0; tile < TW_PLATFORMER_GLYPH_COUNT; tile++) {
        if (glyph == (uint32_t)TW_PLATFORMER_GLYPHS[tile]) {
            return tile;
        }
    }
    return -1;
}

tw_status tw_platformer_check_size(int width, int height, tw_error *error) {
    if ((int64_t)width * height > TW_PLATFORMER_MAX_TILES) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "a platformer level of %dx%d is past the limit of %d tiles; split it", width,
                       height, TW_PLATFORMER_MAX_TILES);
    }
    return TW_OK;
}

tw_status tw_platformer_level_create(int width, int height, const tw_allocator *allocator,
                                     tw_level **level, tw_error *error) {
    if (level == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "there is nowhere to put the level");
    }
    *level = NULL;
    TW_TRY(tw_platformer_check_size(width, height, error));
    tw_level *made = NULL;
    TW_TRY(tw_level_create(width, height, allocator, &made, error));
    for (int tile = 0; tile < TW_PLATFORMER_GLYPH_COUNT; tile++) {
        tw_status status = tw_level_add_entity(made, tile_entities[tile].name,
                                               (uint32_t)TW_PLATFORMER_GLYPHS[tile],
                                               tile_entities[tile].color, error);
        if (status != TW_OK) {
            tw_level_destroy(made);
            return status;
        }
    }
    memset(made->tiles, TW_PLATFORMER_AIR, (size_t)width * (size_t)height);
    *level = made;
    return TW_OK;
}

// A line of the source without the blanks around it.
typedef struct text_row {
    size_t start, end;
    size_t next;      // where the following line starts
    bool after_blank; // an empty line came just before it
} text_row;

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t';
}

// Moves on to the next line that is not empty. Start with `{0}`.
static bool next_row(const tw_source *source, text_row *row) {
    row->after_blank = false;
    while (row->next < source->length) {
        const char *newline = memchr(source->text + row->next, '\n', source->length - row->next);
        row->start = row->next;
        row->end = newline != NULL ? (size_t)(newline - source->text) : source->length;
        row->next = row->end + 1;
        while (row->start < row->end && is_blank(source->text[row->start])) {
            row->start++;
        }
        while (row->start < row->end && is_blank(source->text[row->end - 1])) {
            row->end--;
        }
        if (row->start < row->end) {
            return true;
        }
        row->after_blank = true;
    }
    return false;
}

static tw_status check_characters(const tw_source *source, const text_row *row, tw_error *error) {
    for (size_t at = row->start; at < row->end; at++) {
        if (tw_platformer_tile_of_glyph((unsigned char)source->text[at]) >= 0) {
            continue;
        }
        uint32_t code_point = 0;
        tw_utf8_decode(source->text + at, source->length - at, &code_point);
        const char *advice = "a level is made of " TW_PLATFORMER_GLYPHS ", with '-' for air";
        if (code_point >= ' ' && code_point <= '~') {
            return tw_source_fail(source, at, error, "unknown tile '%c'; %s", (int)code_point,
                                  advice);
        }
        return tw_source_fail(source, at, error, "unknown tile U+%04X; %s", (unsigned)code_point,
                              advice);
    }
    return TW_OK;
}

static tw_status measure_rows(tw_source *source, size_t *width, size_t *height, tw_error *error) {
    size_t stacked = 0; // rows since the last empty line
    bool warned = false;
    for (text_row row = {0}; next_row(source, &row);) {
        TW_TRY(check_characters(source, &row, error));
        size_t length = row.end - row.start;
        *width = *height == 0 ? length : *width;
        if (length != *width) {
            return tw_source_fail(source, row.start + (length < *width ? length : *width), error,
                                  "this row has %d tiles, but the first has %d; make all rows "
                                  "equally long, with '-' for air",
                                  (int)length, (int)*width);
        }
        *height += 1;
        if (*width > TW_MAX_SIDE || *height > TW_MAX_SIDE ||
            *width * *height > TW_PLATFORMER_MAX_TILES) {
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

static tw_status read_rows(tw_source *source, tw_level **level, tw_error *error) {
    size_t width = 0;
    size_t height = 0;
    TW_TRY(measure_rows(source, &width, &height, error));
    TW_TRY(tw_platformer_level_create((int)width, (int)height, &source->options.allocator, level,
                                      error));
    uint8_t *tile = (*level)->tiles;
    for (text_row row = {0}; next_row(source, &row);) {
        for (size_t at = row.start; at < row.end; at++) {
            *tile++ = (uint8_t)tw_platformer_tile_of_glyph((unsigned char)source->text[at]);
        }
    }
    return TW_OK;
}

tw_status tw_platformer_level_read(const char *text, size_t length, const tw_read_options *options,
                                   tw_level **level, tw_error *error) {
    if (level == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "there is nowhere to put the level");
    }
    *level = NULL;
    tw_source source;
    TW_TRY(tw_source_open(&source, text, length, TW_PLATFORMER_MAX_BYTES, "level", options, error));
    tw_status status = read_rows(&source, level, error);
    tw_source_close(&source);
    return status;
}
