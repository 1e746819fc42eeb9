#include "level/formats.h"

#include "base/text.h"
#include "level/level.h"

static const uint8_t *row_of(const tw_level *level, int y) {
    return level->tiles + (size_t)y * (size_t)level->width;
}

void tw_level_to_text(const tw_level *level, tw_buffer *out) {
    for (int y = 0; y < level->height; y++) {
        const uint8_t *row = row_of(level, y);
        char *next = tw_buffer_extend(out, 4 * (size_t)level->width + 1);
        if (!next) {
            return;
        }
        for (int x = 0; x < level->width; x++) {
            next += tw_utf8_encode(tw_level_entity_glyph(level, row[x]), next);
        }
        *next++ = '\n';
        tw_buffer_truncate(out, (size_t)(next - out->data));
    }
}

// The glyph is a shade of its background: readable, but quiet enough to leave a picture.
static void set_ansi_color(uint32_t color, tw_buffer *out) {
    unsigned r = color >> 16 & 255;
    unsigned g = color >> 8 & 255;
    unsigned b = color & 255;
    unsigned lift = 3 * r + 6 * g + b < 900 ? 72 : 0;
    tw_buffer_printf(out, "\x1b[48;2;%u;%u;%um\x1b[38;2;%u;%u;%um", r, g, b, r * 5 / 8 + lift,
                     g * 5 / 8 + lift, b * 5 / 8 + lift);
}

void tw_level_to_ansi(const tw_level *level, int cell, tw_buffer *out) {
    for (int y = 0; y < level->height; y++) {
        const uint8_t *row = row_of(level, y);
        for (int x = 0; x < level->width; x++) {
            if (x == 0 || row[x] != row[x - 1]) {
                set_ansi_color(tw_level_entity_color(level, row[x]), out);
            }
            tw_buffer_code_point(out, tw_level_entity_glyph(level, row[x]));
            tw_buffer_text(out, cell > 1 ? " " : "");
        }
        tw_buffer_text(out, "\x1b[0m\n");
    }
}

void tw_level_add_row(const tw_level *level, int y, int first_index, tw_buffer *out) {
    const uint8_t *row = row_of(level, y);
    char *next = tw_buffer_extend(out, 4 * (size_t)level->width);
    if (!next) {
        return;
    }
    for (int x = 0; x < level->width; x++) {
        int index = (row[x] == TW_TILE_UNKNOWN ? -1 : row[x]) + first_index;
        if (index < 0) {
            *next++ = '-';
            index = -index;
        }
        if (index >= 100) {
            *next++ = (char)('0' + index / 100);
        }
        if (index >= 10) {
            *next++ = (char)('0' + index / 10 % 10);
        }
        *next++ = (char)('0' + index % 10);
        *next++ = ',';
    }
    tw_buffer_truncate(out, (size_t)(next - out->data) - 1);
}

void tw_level_to_csv(const tw_level *level, tw_buffer *out) {
    for (int y = 0; y < level->height; y++) {
        tw_level_add_row(level, y, 0, out);
        tw_buffer_char(out, '\n');
    }
}

void tw_rect_put_members(tw_rect rect, tw_json_writer *writer) {
    tw_json_put_integer(writer, "x", rect.x);
    tw_json_put_integer(writer, "y", rect.y);
    tw_json_put_integer(writer, "width", rect.width);
    tw_json_put_integer(writer, "height", rect.height);
}

void tw_level_put_members(const tw_level *level, tw_json_writer *writer) {
    tw_json_put_unsigned(writer, "seed", level->seed);
    tw_json_put_integer(writer, "width", level->width);
    tw_json_put_integer(writer, "height", level->height);
    tw_json_begin_array(writer, "entities");
    for (int i = 0; i < level->entity_count; i++) {
        tw_json_put_string(writer, NULL, level->entities[i].name);
    }
    tw_json_end_array(writer);
    tw_json_begin_array(writer, "tiles");
    for (int y = 0; y < level->height; y++) {
        tw_json_begin_array(writer, NULL);
        tw_level_add_row(level, y, 0, writer->out);
        tw_json_end_array(writer);
    }
    tw_json_end_array(writer);
    tw_json_begin_array(writer, "regions");
    for (int i = 0; i < level->region_count; i++) {
        tw_json_begin_object(writer, NULL);
        tw_rect_put_members(level->regions[i], writer);
        tw_json_end_object(writer);
    }
    tw_json_end_array(writer);
}

void tw_level_put_text(const tw_level *level, tw_json_writer *writer) {
    tw_buffer text = {.allocator = writer->out->allocator};
    tw_level_to_text(level, &text);
    tw_json_put_string(writer, "text", text.data);
    writer->out->failed |= text.failed;
    tw_buffer_release(&text);
}

void tw_level_to_json(const tw_level *level, tw_buffer *out) {
    tw_json_writer writer = {.out = out};
    tw_json_begin_object(&writer, NULL);
    tw_level_put_members(level, &writer);
    tw_json_end_object(&writer);
    tw_buffer_char(out, '\n');
}
