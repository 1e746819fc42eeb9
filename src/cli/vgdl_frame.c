#include "cli/vgdl_frame.h"

#include "base/text.h"
#include "vgdl/look.h"

#include <math.h>
#include <string.h>

#define STATUS_ROWS 3 // below the map: the status, the keys and the cursor

typedef struct cell {
    uint32_t glyph, ink, paper;
} cell;

// The character that a level has for the type, or else its initial.
static uint32_t glyph_of(const tw_vgdl_game *game, int type) {
    if (game->types[type].traits & TW_VGDL_IS_AVATAR) {
        return '@';
    }
    for (int i = 0; i < game->mapping_count; i++) {
        if (tw_vgdl_top_type(game, &game->mappings[i]) == type) {
            return game->mappings[i].glyph;
        }
    }
    char initial = game->types[type].name[0];
    bool letter = (initial | ' ') >= 'a' && (initial | ' ') <= 'z';
    return letter && tw_vgdl_find_mapping(game, (uint32_t)initial) == TW_VGDL_NONE
               ? (uint32_t)initial
               : '*';
}

static uint32_t ink_for(uint32_t paper, bool quiet) {
    bool dark = 3 * (paper >> 16) + 6 * (paper >> 8 & 0xFF) + (paper & 0xFF) < 1280;
    uint32_t half = paper >> 1 & 0x7F7F7F, quarter = paper >> 2 & 0x3F3F3F;
    if (quiet) {
        return half + quarter + (dark ? 0x404040 : 0);
    }
    return dark ? 0xFFFFFF : 0x000000;
}

static void place_sprites(const cli_match *match, const tw_vgdl_sprite *sprites, int count,
                          tw_rect view, cell *cells) {
    cell look = {' ', 0, TW_VGDL_BACKDROP};
    for (int i = 0; i < view.width * view.height; i++) {
        cells[i] = look;
    }
    tw_vgdl_look shape = {0};
    for (int i = 0; i < count; i++) {
        if (i == 0 || sprites[i].type != sprites[i - 1].type) {
            shape = tw_vgdl_type_look(match->game, sprites[i].type);
            look = (cell){glyph_of(match->game, sprites[i].type),
                          ink_for(shape.color, shape.shape == TW_VGDL_SHAPE_SQUARE), shape.color};
        }
        double x = floor(sprites[i].x + 0.5) - view.x, y = floor(sprites[i].y + 0.5) - view.y;
        if (shape.shape != TW_VGDL_SHAPE_NONE && x >= 0 && y >= 0 && x < view.width &&
            y < view.height) {
            cells[(int)y * view.width + (int)x] = look;
        }
    }
}

static void add_color(int layer, uint32_t color, tw_buffer *out) {
    tw_buffer_printf(out, "\x1b[%d;2;%u;%u;%um", layer, color >> 16, color >> 8 & 0xFF,
                     color & 0xFF);
}

static void add_row(const cell *cells, int width, bool color, tw_buffer *out) {
    for (int x = 0; x < width; x++) {
        if (color &&
            (x == 0 || cells[x].paper != cells[x - 1].paper || cells[x].ink != cells[x - 1].ink)) {
            add_color(48, cells[x].paper, out);
            add_color(38, cells[x].ink, out);
        }
        tw_buffer_code_point(out, cells[x].glyph);
        tw_buffer_text(out, color ? " " : "");
    }
    tw_buffer_text(out, color ? "\x1b[0m\n" : "\n");
}

static void add_status(const cli_match *match, tw_buffer *out) {
    tw_buffer_printf(out, "tick %d  score ", tw_vgdl_state_ticks(match->state));
    tw_buffer_fixed(out, tw_vgdl_state_score(match->state), 0);
    tw_vgdl_sprite avatar;
    if (tw_vgdl_state_avatar(match->state, &avatar) && avatar.health) {
        tw_buffer_printf(out, "  health %d", avatar.health);
    }
    for (int type = 0; type < tw_vgdl_type_count(match->game); type++) {
        int amount = tw_vgdl_state_resource(match->state, type);
        if (amount) {
            tw_buffer_printf(out, "  %s %d", tw_vgdl_type_name(match->game, type), amount);
        }
    }
}

// Where a window of `*length` tiles starts, if no more than `room` fit and `middle` is to be seen.
static int fit(int *length, int room, double middle) {
    if (room <= 0 || *length <= room) {
        return 0;
    }
    int start = (int)fmin(fmax(middle - room / 2.0, 0), *length - room);
    *length = room;
    return start;
}

void cli_draw_frame(const cli_match *match, int columns, int rows, bool color, tw_buffer *out) {
    tw_vgdl_sprite avatar = {0};
    tw_vgdl_state_avatar(match->state, &avatar);
    tw_rect view = {0, 0, tw_level_width(match->level), tw_level_height(match->level)};
    view.x = fit(&view.width, color ? columns / 2 : columns, avatar.x);
    view.y = fit(&view.height, rows - STATUS_ROWS, avatar.y);
    int count = tw_vgdl_state_sprites(match->state, NULL, 0);
    tw_vgdl_sprite *sprites = tw_allocate(NULL, (size_t)count, sizeof *sprites);
    cell *cells = tw_allocate(NULL, (size_t)view.width * (size_t)view.height, sizeof *cells);
    if (sprites && cells) {
        tw_vgdl_state_sprites(match->state, sprites, count);
        place_sprites(match, sprites, count, view, cells);
        for (int y = 0; y < view.height; y++) {
            add_row(cells + y * view.width, view.width, color, out);
        }
        add_status(match, out);
    } else {
        out->failed = true;
    }
    tw_release(NULL, sprites);
    tw_release(NULL, cells);
}
