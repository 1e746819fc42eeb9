// Maps for the Tiled editor, in its XML and JSON forms. Entity i is tile i + 1, and unknown is no
// tile. Regions are rectangles in a hidden object layer.
#include "level/formats.h"

#include <inttypes.h>

static tw_rect region_in_pixels(const tw_level *level, int index, int scale) {
    tw_rect tiles = tw_level_region(level, index);
    return (tw_rect){tiles.x * scale, tiles.y * scale, tiles.width * scale, tiles.height * scale};
}

static void add_rows(const tw_level *level, const char *separator, tw_buffer *out) {
    for (int y = 0; y < tw_level_height(level); y++) {
        tw_buffer_text(out, y > 0 ? separator : "");
        tw_level_add_row(level, y, 1, out);
    }
}

static void add_tmx_tileset(const tw_level *level, const char *image, int scale, tw_buffer *out) {
    int count = tw_level_entity_count(level);
    tw_buffer_printf(out,
                     " <tileset firstgid=\"1\" name=\"entities\" tilewidth=\"%d\" "
                     "tileheight=\"%d\" tilecount=\"%d\" columns=\"%d\">\n  <image source=\"",
                     scale, scale, count, count);
    tw_buffer_markup(out, image);
    tw_buffer_printf(out, "\" width=\"%d\" height=\"%d\"/>\n", count * scale, scale);
    for (int i = 0; i < count; i++) {
        tw_buffer_printf(out, "  <tile id=\"%d\" type=\"", i);
        tw_buffer_markup(out, tw_level_entity_name(level, i));
        tw_buffer_text(out, "\"/>\n");
    }
    tw_buffer_text(out, " </tileset>\n");
}

void tw_level_to_tmx(const tw_level *level, const char *tileset, int scale, tw_buffer *out) {
    int width = tw_level_width(level);
    int height = tw_level_height(level);
    int regions = tw_level_region_count(level);
    tw_buffer_printf(out,
                     "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                     "<map version=\"1.8\" orientation=\"orthogonal\" renderorder=\"right-down\" "
                     "width=\"%d\" height=\"%d\" tilewidth=\"%d\" tileheight=\"%d\" infinite=\"0\" "
                     "nextlayerid=\"3\" nextobjectid=\"%d\">\n"
                     " <properties>\n  <property name=\"seed\" value=\"%" PRIu64 "\"/>\n"
                     " </properties>\n",
                     width, height, scale, scale, regions + 1, tw_level_seed(level));
    add_tmx_tileset(level, tileset, scale, out);
    tw_buffer_printf(out,
                     " <layer id=\"1\" name=\"tiles\" width=\"%d\" height=\"%d\">\n"
                     "  <data encoding=\"csv\">\n",
                     width, height);
    add_rows(level, ",\n", out);
    tw_buffer_text(out, "\n</data>\n </layer>\n"
                        " <objectgroup id=\"2\" name=\"regions\" visible=\"0\">\n");
    for (int i = 0; i < regions; i++) {
        tw_rect rect = region_in_pixels(level, i, scale);
        tw_buffer_printf(
            out, "  <object id=\"%d\" name=\"%d\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/>\n",
            i + 1, i, rect.x, rect.y, rect.width, rect.height);
    }
    tw_buffer_text(out, " </objectgroup>\n</map>\n");
}

static void add_tmj_tileset(const tw_level *level, const char *image, int scale, tw_buffer *out) {
    int count = tw_level_entity_count(level);
    tw_buffer_printf(out,
                     "{\"firstgid\":1,\"name\":\"entities\",\"tilewidth\":%d,\"tileheight\":%d,"
                     "\"tilecount\":%d,\"columns\":%d,\"margin\":0,\"spacing\":0,"
                     "\"imagewidth\":%d,\"imageheight\":%d,\"image\":",
                     scale, scale, count, count, count * scale, scale);
    tw_json_quote(out, image);
    tw_buffer_text(out, ",\"tiles\":[");
    for (int i = 0; i < count; i++) {
        tw_buffer_printf(out, "%s{\"id\":%d,\"type\":", i > 0 ? "," : "", i);
        tw_json_quote(out, tw_level_entity_name(level, i));
        tw_buffer_char(out, '}');
    }
    tw_buffer_text(out, "]}");
}

void tw_level_to_tmj(const tw_level *level, const char *tileset, int scale, tw_buffer *out) {
    int width = tw_level_width(level);
    int height = tw_level_height(level);
    int regions = tw_level_region_count(level);
    tw_buffer_printf(out,
                     "{\"type\":\"map\",\"version\":\"1.8\",\"orientation\":\"orthogonal\","
                     "\"renderorder\":\"right-down\",\"width\":%d,\"height\":%d,\"tilewidth\":%d,"
                     "\"tileheight\":%d,\"infinite\":false,\"nextlayerid\":3,\"nextobjectid\":%d,\n"
                     "\"properties\":[{\"name\":\"seed\",\"type\":\"string\",\"value\":\"%" PRIu64
                     "\"}],\n\"tilesets\":[",
                     width, height, scale, scale, regions + 1, tw_level_seed(level));
    add_tmj_tileset(level, tileset, scale, out);
    tw_buffer_printf(out,
                     "],\n\"layers\":[{\"type\":\"tilelayer\",\"id\":1,\"name\":\"tiles\",\"x\":0,"
                     "\"y\":0,\"width\":%d,\"height\":%d,\"opacity\":1,\"visible\":true,"
                     "\"data\":[\n",
                     width, height);
    add_rows(level, ",\n", out);
    tw_buffer_text(out, "]},\n{\"type\":\"objectgroup\",\"id\":2,\"name\":\"regions\",\"x\":0,"
                        "\"y\":0,\"opacity\":1,\"visible\":false,\"draworder\":\"topdown\","
                        "\"objects\":[");
    for (int i = 0; i < regions; i++) {
        tw_buffer_printf(out,
                         "%s{\"id\":%d,\"name\":\"%d\",\"type\":\"\",\"rotation\":0,"
                         "\"visible\":true",
                         i > 0 ? "," : "", i + 1, i);
        tw_json_writer writer = {.out = out, .after_value = true};
        tw_rect_put_members(region_in_pixels(level, i, scale), &writer);
        tw_json_end_object(&writer);
    }
    tw_buffer_text(out, "]}]}\n");
}
