#include "io/level_file.h"

#include "io/file.h"
#include "io/image.h"
#include "level/formats.h"

#define USUAL_SCALE 16
#define COMFORTABLE_SIDE 2560 // pixels

// A format has one of these. PNG has neither.
typedef struct format_row {
    void (*write)(const tw_level *level, tw_buffer *out);
    void (*write_map)(const tw_level *level, const char *tileset, int scale, tw_buffer *out);
} format_row;

static const format_row formats[] = {
    [TW_FORMAT_TEXT] = {.write = tw_level_to_text},
    [TW_FORMAT_JSON] = {.write = tw_level_to_json},
    [TW_FORMAT_CSV] = {.write = tw_level_to_csv},
    [TW_FORMAT_PNG] = {0},
    [TW_FORMAT_TMX] = {.write_map = tw_level_to_tmx},
    [TW_FORMAT_TMJ] = {.write_map = tw_level_to_tmj},
};

bool tw_format_has_tileset(tw_format format) {
    return formats[format].write_map != NULL;
}

int tw_scale_for(int64_t width, int64_t height) {
    int scale = USUAL_SCALE;
    while (scale > 1 && (width > height ? width : height) * scale > COMFORTABLE_SIDE) {
        scale /= 2;
    }
    return scale;
}

static tw_status encode_png(const tw_level *level, int scale, tw_buffer *out, tw_error *error) {
    int64_t width = tw_level_width(level);
    int64_t height = tw_level_height(level);
    scale = scale > 0 ? scale : tw_scale_for(width, height);
    tw_image image;
    TW_TRY(tw_image_create(&image, width * scale, height * scale, 0, error));
    tw_image_level(&image, 0, 0, scale, level);
    tw_status status = tw_image_encode_png(&image, out, error);
    tw_image_release(&image);
    return status;
}

static int tileset_scale(int scale) {
    return scale > 0 ? scale : USUAL_SCALE;
}

tw_status tw_level_encode(const tw_level *level, const tw_level_style *style, tw_buffer *out,
                          tw_error *error) {
    const format_row *row = &formats[style->format];
    if (row->write) {
        row->write(level, out);
    } else if (row->write_map) {
        row->write_map(level, style->tileset, tileset_scale(style->scale), out);
    } else {
        return encode_png(level, style->scale, out, error);
    }
    return tw_buffer_status(out, error);
}

void tw_tileset_path(const char *map_path, tw_buffer *out) {
    tw_buffer_truncate(out, 0);
    tw_buffer_add(out, map_path, tw_file_stem_length(map_path));
    tw_buffer_text(out, "-tileset.png");
}

tw_status tw_tileset_write(const tw_level *level, int scale, const char *path, tw_error *error) {
    int count = tw_level_entity_count(level);
    if (count == 0) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a Tiled map needs at least one entity");
    }
    scale = tileset_scale(scale);
    tw_image image;
    TW_TRY(tw_image_create(&image, (int64_t)count * scale, scale, 0, error));
    for (int i = 0; i < count; i++) {
        tw_image_fill(&image, (tw_rect){i * scale, 0, scale, scale},
                      tw_level_entity_color(level, i));
    }
    tw_status status = tw_image_write_png(&image, path, error);
    tw_image_release(&image);
    return status;
}

tw_status tw_level_save(const tw_level *level, const char *path, tw_format format, int scale,
                        tw_error *error) {
    if (!path || (size_t)format >= TW_COUNT(formats) || scale < 0 || scale > TW_MAX_SCALE) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "saving needs a path, a tw_format, and a scale from 0 to %d", TW_MAX_SCALE);
    }
    tw_buffer tileset = {0};
    tw_buffer contents = {0};
    tw_tileset_path(path, &tileset);
    tw_status status = tw_buffer_status(&tileset, error);
    if (status == TW_OK && tw_format_has_tileset(format)) {
        status = tw_tileset_write(level, scale, tileset.data, error);
    }
    if (status == TW_OK) {
        tw_level_style style = {format, scale, tw_file_base_name(tileset.data)};
        status = tw_level_encode(level, &style, &contents, error);
    }
    if (status == TW_OK) {
        status = tw_file_write(path, &contents, error);
    }
    tw_buffer_release(&contents);
    tw_buffer_release(&tileset);
    return status;
}
