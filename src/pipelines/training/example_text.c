// The text of a level whose alphabet is not known beforehand.
#include "base/text.h"
#include "io/file.h"
#include "level/level.h"
#include "pipelines/training/examples.h"
#include "platformer/rows.h"

#include <tilewright/platformer.h>

static tw_status check_glyph(const tw_source *source, size_t offset, uint32_t glyph,
                             tw_error *error) {
    if (!tw_is_tile_glyph(glyph)) {
        return tw_source_fail(source, offset, error,
                              "a blank or invisible character cannot be a tile; write '-' for air");
    }
    return TW_OK;
}

static tw_status read_tiles(const tw_source *source, tw_level *level, tw_error *error) {
    uint8_t *tile = level->tiles;
    for (tw_text_row row = {0}; tw_text_row_next(source, &row);) {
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
    TW_TRY(tw_text_rows_measure(source, check_glyph, &width, &height, error));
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
