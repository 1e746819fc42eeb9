// Platformer levels, and their text in the notation of the Video Game Level Corpus.
#include "level/level.h"
#include "platformer/course.h"
#include "platformer/rows.h"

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

static tw_status check_glyph(const tw_source *source, size_t offset, uint32_t glyph,
                             tw_error *error) {
    if (tw_platformer_tile_of_glyph(glyph) >= 0) {
        return TW_OK;
    }
    const char *advice = "a level is made of " TW_PLATFORMER_GLYPHS ", with '-' for air";
    if (glyph >= ' ' && glyph <= '~') {
        return tw_source_fail(source, offset, error, "unknown tile '%c'; %s", (int)glyph, advice);
    }
    return tw_source_fail(source, offset, error, "unknown tile U+%04X; %s", (unsigned)glyph,
                          advice);
}

static tw_status read_rows(tw_source *source, tw_level **level, tw_error *error) {
    int width = 0;
    int height = 0;
    TW_TRY(tw_text_rows_measure(source, check_glyph, &width, &height, error));
    TW_TRY(tw_platformer_level_create(width, height, &source->options.allocator, level, error));
    uint8_t *tile = (*level)->tiles;
    for (tw_text_row row = {0}; tw_text_row_next(source, &row);) {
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
