// A game's levels: one character a tile.
#include "vgdl/level.h"
#include "base/source.h"
#include "base/text.h"
#include "vgdl/look.h"

#include <string.h>

tw_status tw_vgdl_check_size(int width, int height, tw_error *error) {
    if (width > TW_VGDL_MAX_SIDE || height > TW_VGDL_MAX_SIDE) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "a level of %dx%d is past the limit of %d tiles a side", width, height,
                       TW_VGDL_MAX_SIDE);
    }
    return TW_OK;
}

tw_status tw_vgdl_level_create(const tw_vgdl_game *game, int width, int height, tw_level **level,
                               tw_error *error) {
    *level = NULL;
    TW_TRY(tw_vgdl_check_size(width, height, error));
    TW_TRY(tw_level_create(width, height, &game->arena.allocator, level, error));
    for (int i = 0; i < game->mapping_count; i++) {
        const tw_vgdl_mapping *mapping = &game->mappings[i];
        int top = tw_vgdl_top_type(game, mapping);
        uint32_t color = top == TW_VGDL_NONE ? TW_VGDL_BACKDROP : game->types[top].color;
        tw_status status = tw_level_add_entity(*level, mapping->name, mapping->glyph, color, error);
        if (status != TW_OK) {
            tw_level_destroy(*level);
            *level = NULL;
            return status;
        }
    }
    for (int i = 0; i < width * height; i++) {
        tw_level_set_tile(*level, i % width, i / width, game->mapping_count - 1);
    }
    return TW_OK;
}

// As in GVGAI, the first row sets the width, and every line is a row, even a blank last one.
static void measure(const tw_source *source, int *width, int *height) {
    *width = *height = 0;
    for (size_t i = 0; i < source->length; i++) {
        *width += *height == 0 && source->text[i] != '\n' && (source->text[i] & 0xC0) != 0x80;
        *height += source->text[i] == '\n' || i + 1 == source->length;
    }
}

static tw_status fail_glyph(const tw_vgdl_game *game, const tw_source *source, size_t offset,
                            tw_error *error) {
    uint32_t glyph = 0;
    size_t length = tw_utf8_decode(source->text + offset, source->length - offset, &glyph);
    const tw_vgdl_broken_mapping *broken = tw_vgdl_find_broken_mapping(game, glyph);
    if (broken) {
        return tw_source_fail(source, offset, error, "line %d of the game maps '%.*s' to the %s",
                              broken->line, (int)length, source->text + offset, broken->cause);
    }
    char known[4 * TW_MAX_ENTITIES + 1];
    size_t used = 0;
    for (int i = 0; i < game->mapping_count - 1; i++) {
        used += tw_utf8_encode(game->mappings[i].glyph, known + used);
    }
    known[used] = '\0';
    return tw_source_fail(source, offset, error,
                          "'%.*s' is not in the game's LevelMapping; use a space or one of: %s",
                          (int)length, source->text + offset, known);
}

static tw_status fill(const tw_vgdl_game *game, tw_source *source, tw_level *level,
                      tw_error *error) {
    int x = 0, y = 0;
    bool warned = false;
    for (size_t offset = 0, length; offset < source->length; offset += length) {
        uint32_t glyph = 0;
        length = tw_utf8_decode(source->text + offset, source->length - offset, &glyph);
        if (glyph == '\n') {
            x = 0;
            y++;
            continue;
        }
        bool blank = glyph == ' ' || glyph == '\t' || glyph == 0xA0;
        if (x < tw_level_width(level)) {
            int entity = tw_vgdl_find_mapping(game, blank ? ' ' : glyph);
            if (entity == TW_VGDL_NONE) {
                return fail_glyph(game, source, offset, error);
            }
            tw_level_set_tile(level, x, y, entity);
        } else if (!blank && !warned) {
            tw_source_warn(source, offset, "rows are cut to the width of the first, which is %d",
                           tw_level_width(level));
            warned = true;
        }
        x++;
    }
    return TW_OK;
}

static bool is_empty_area(const tw_vgdl_game *game, const tw_level *level, int left, int top) {
    for (int y = top; y < tw_level_height(level); y++) {
        for (int x = left; x < tw_level_width(level); x++) {
            if (tw_level_tile(level, x, y) != game->mapping_count - 1) {
                return false;
            }
        }
    }
    return true;
}

// Blanks that an editor left behind move the edge of the screen, which some rules act on.
static void warn_of_blank_edges(const tw_vgdl_game *game, tw_source *source,
                                const tw_level *level) {
    if (is_empty_area(game, level, tw_level_width(level) - 1, 0)) {
        tw_source_warn(source, strcspn(source->text, "\n") - 1,
                       "blanks that end the first row widen the level, as in GVGAI; delete them "
                       "if they are not meant as empty tiles");
    }
    if (is_empty_area(game, level, 0, tw_level_height(level) - 1)) {
        tw_source_warn(source, source->length - 1,
                       "a blank last line is a row of the level, as in GVGAI; delete it if it is "
                       "not meant as empty tiles");
    }
}

// Where blanks are tiles, an editor may have trimmed them. Elsewhere a short row is likely a slip.
static void warn_of_short_row(tw_source *source, int width) {
    if (strpbrk(source->text, " \t")) {
        return;
    }
    int tiles = 0;
    for (size_t i = 0; i <= source->length; i++) {
        if (i < source->length && source->text[i] != '\n') {
            tiles += (source->text[i] & 0xC0) != 0x80;
        } else if (tiles == 0 || tiles >= width) {
            tiles = 0;
        } else {
            tw_source_warn(source, i,
                           "this row has %d tiles and the first has %d, so it ends in empty tiles",
                           tiles, width);
            return;
        }
    }
}

// Several levels on one stream are parted by an empty line.
static void warn_of_second_level(tw_source *source) {
    const char *gap = strstr(source->text, "\n\n");
    const char *next = gap ? gap + strspn(gap, " \t\n") : "";
    if (*next) {
        tw_source_warn(source, (size_t)(next - source->text),
                       "the rows after the empty line are read as part of the same level; if they "
                       "are another level, give it a file of its own");
    }
}

static tw_status read_level(const tw_vgdl_game *game, tw_source *source, tw_level **level,
                            tw_error *error) {
    int width, height;
    measure(source, &width, &height);
    if (width == 0) {
        return tw_source_fail(source, 0, error, "the first row, which sets the width, is empty");
    }
    if (strncmp(source->text, "BasicGame", strlen("BasicGame")) == 0) {
        return tw_source_fail(source, 0, error, "this is a game, where a level was expected");
    }
    tw_status status = tw_vgdl_level_create(game, width, height, level, error);
    if (status == TW_ERROR_LIMIT && error) {
        tw_source_locate(source, 0, error);
    }
    TW_TRY(status);
    TW_TRY(fill(game, source, *level, error));
    warn_of_blank_edges(game, source, *level);
    warn_of_short_row(source, width);
    warn_of_second_level(source);
    return TW_OK;
}

tw_status tw_vgdl_level_read(const tw_vgdl_game *game, const char *text, size_t length,
                             const tw_read_options *options, tw_level **level, tw_error *error) {
    *level = NULL;
    tw_source source;
    TW_TRY(tw_source_open(&source, text, length, TW_VGDL_MAX_BYTES, "level", options, error));
    tw_status status = read_level(game, &source, level, error);
    tw_source_close(&source);
    if (status != TW_OK) {
        tw_level_destroy(*level);
        *level = NULL;
    }
    return status;
}
