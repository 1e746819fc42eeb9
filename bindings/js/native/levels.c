// Levels live in JavaScript as plain data, and come back here to be formatted or measured.
#include "host.h"

#include "base/memory.h"
#include "base/text.h"
#include "level/formats.h"
#include "level/level.h"
#include <string.h>
#include <tilewright/marahel.h>
#include <tilewright/metrics.h>

JS_EXPORT tw_status js_generator_create(const tw_program *program, bool watched,
                                        bool ignore_requirements, tw_generator **generator,
                                        tw_error *error) {
    tw_generator_options options = tw_generator_options_default();
    options.on_step = watched ? js_on_step : NULL;
    options.on_warning = js_on_warning;
    options.should_cancel = js_should_cancel;
    options.ignore_requirements = ignore_requirements;
    return tw_generator_create(program, &options, generator, error);
}

JS_EXPORT const char *js_level_entities(const tw_level *level) {
    tw_json_writer writer = js_reply_begin();
    tw_json_begin_array(&writer, NULL);
    for (int i = 0; i < tw_level_entity_count(level); i++) {
        char glyph[5] = {0};
        tw_utf8_encode(tw_level_entity_glyph(level, i), glyph);
        tw_json_begin_object(&writer, NULL);
        tw_json_put_string(&writer, "name", tw_level_entity_name(level, i));
        tw_json_put_string(&writer, "glyph", glyph);
        tw_json_put_integer(&writer, "color", tw_level_entity_color(level, i));
        tw_json_end_object(&writer);
    }
    tw_json_end_array(&writer);
    return js_reply_end();
}

JS_EXPORT const char *js_level_open_entities(const tw_level *level) {
    tw_entity_set open = tw_level_open_entities(level);
    tw_json_writer writer = js_reply_begin();
    tw_json_begin_array(&writer, NULL);
    for (int i = -1; i < tw_level_entity_count(level); i++) {
        if (tw_entity_set_has(&open, i)) {
            tw_json_put_string(&writer, NULL, tw_level_entity_name(level, i));
        }
    }
    tw_json_end_array(&writer);
    return js_reply_end();
}

// Four ints for each region: x, y, width and height.
JS_EXPORT const tw_rect *js_level_regions(const tw_level *level) {
    return level->regions;
}

JS_EXPORT tw_status js_level_add_region(tw_level *level, int x, int y, int width, int height,
                                        tw_error *error) {
    if (!tw_reserve(&level->allocator, &level->regions, &level->region_capacity,
                    (size_t)level->region_count + 1, sizeof *level->regions)) {
        return tw_fail_memory(error);
    }
    level->regions[level->region_count++] = (tw_rect){x, y, width, height};
    return TW_OK;
}

JS_EXPORT tw_status js_level_fill(tw_level *level, uint64_t seed, const uint8_t *tiles,
                                  tw_error *error) {
    size_t count = (size_t)level->width * (size_t)level->height;
    for (size_t i = 0; i < count; i++) {
        if (tiles[i] >= level->entity_count && tiles[i] != TW_TILE_UNKNOWN) {
            return tw_fail(error, TW_ERROR_ARGUMENT,
                           "tile %zu is %d, but the level has only %d entities", i, tiles[i],
                           level->entity_count);
        }
    }
    memcpy(level->tiles, tiles, count);
    level->seed = seed;
    return TW_OK;
}

// A reply in the format of that name, or an empty one if there is no such format.
JS_EXPORT const char *js_level_format(const tw_level *level, const char *format,
                                      const char *tileset, int scale) {
    tw_buffer *out = js_reply_begin().out;
    if (strcmp(format, "text") == 0) {
        tw_level_to_text(level, out);
    } else if (strcmp(format, "json") == 0 || strcmp(format, "jsonl") == 0) {
        tw_level_to_json(level, out);
    } else if (strcmp(format, "csv") == 0) {
        tw_level_to_csv(level, out);
    } else if (strcmp(format, "tmx") == 0) {
        tw_level_to_tmx(level, tileset, scale, out);
    } else if (strcmp(format, "tmj") == 0) {
        tw_level_to_tmj(level, tileset, scale, out);
    }
    return js_reply_end();
}
