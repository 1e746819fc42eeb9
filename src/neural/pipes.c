#include "neural/pipes.h"

#include "base/error.h"
#include "base/memory.h"
#include "level/level.h"

#include <string.h>

#define MOUTHS "<>" // left, then right
#define BODIES "[]"
#define WRITTEN_GLYPHS MOUTHS BODIES "X-"
#define OUTSIDE '\0'
#define OTHER '.'
// How far a pipe may be lengthened to reach the ground.
#define MAX_DROP 2

// A level or a grid, seen as ASCII characters.
typedef struct view {
    uint8_t *tiles;
    int width, height;
    size_t x_step, y_step;
    char glyph_of[256];
    uint8_t tile_of[128];
    bool *settled; // while mending: the tiles of finished pipes, and those that they stand on
} view;

static void name_tile(view *map, int tile, uint32_t glyph) {
    if (glyph < sizeof map->tile_of) {
        map->glyph_of[tile] = (char)glyph;
        map->tile_of[glyph] = (uint8_t)tile;
    }
}

static view view_of_level(const tw_level *level) {
    view map = {level->tiles, level->width, level->height, 1, (size_t)level->width};
    memset(map.glyph_of, OTHER, sizeof map.glyph_of);
    for (int entity = 0; entity < level->entity_count; entity++) {
        name_tile(&map, entity, level->entities[entity].glyph);
    }
    return map;
}

static view view_of_grid(tw_grid grid, const tw_alphabet *alphabet) {
    view map = {grid.tiles, grid.width, grid.height, (size_t)grid.height, 1};
    memset(map.glyph_of, OTHER, sizeof map.glyph_of);
    for (int tile = 0; tile < alphabet->count; tile++) {
        name_tile(&map, tile, alphabet->glyphs[tile]);
    }
    return map;
}

static bool is_inside(const view *map, int x, int y) {
    return x >= 0 && y >= 0 && x < map->width && y < map->height;
}

static size_t index_of(const view *map, int x, int y) {
    return (size_t)x * map->x_step + (size_t)y * map->y_step;
}

static char glyph_at(const view *map, int x, int y) {
    return is_inside(map, x, y) ? map->glyph_of[map->tiles[index_of(map, x, y)]] : OUTSIDE;
}

static bool is_piece(char glyph) {
    return tw_is_pipe_glyph((uint32_t)glyph);
}

static bool is_footing(char glyph) {
    return glyph == 'X' || glyph == 'S';
}

static bool is_broken(const view *map, int x, int y) {
    char glyph = glyph_at(map, x, y);
    int side = glyph == MOUTHS[1] || glyph == BODIES[1];
    bool is_body = glyph == BODIES[side];
    char partner = glyph_at(map, side ? x - 1 : x + 1, y);
    char above = glyph_at(map, x, y - 1);
    char below = glyph_at(map, x, y + 1);
    return (partner != OUTSIDE && partner != (is_body ? BODIES : MOUTHS)[!side]) ||
           (is_body && above != OUTSIDE && above != BODIES[side] && above != MOUTHS[side]) ||
           (below != OUTSIDE && below != BODIES[side] && !is_footing(below));
}

static tw_pipe_count count_pieces(const view *map) {
    tw_pipe_count count = {0};
    for (int x = 0; x < map->width; x++) {
        for (int y = 0; y < map->height; y++) {
            if (is_piece(glyph_at(map, x, y))) {
                count.pieces++;
                count.broken += is_broken(map, x, y);
            }
        }
    }
    return count;
}

// Rows `top` to `bottom` of columns x and x + 1, one of which may be outside.
typedef struct pipe {
    int x, top, bottom;
} pipe;

static bool is_settled(const view *map, int x, int y) {
    return is_inside(map, x, y) && map->settled[index_of(map, x, y)];
}

// How many of the row's two tiles are loose pieces on the side where they belong.
static int pieces_in_row(const view *map, int x, int y) {
    int count = 0;
    for (int side = 0; side < 2; side++) {
        char glyph = glyph_at(map, x + side, y);
        count += (glyph == MOUTHS[side] || glyph == BODIES[side]) && !is_settled(map, x + side, y);
    }
    return count;
}

static int columns_inside(const view *map, int x) {
    return is_inside(map, x, 0) + is_inside(map, x + 1, 0);
}

static void settle_tile(view *map, int x, int y, char glyph) {
    if (is_inside(map, x, y)) {
        map->tiles[index_of(map, x, y)] = map->tile_of[(int)glyph];
        map->settled[index_of(map, x, y)] = true;
    }
}

static void settle_pipe(view *map, pipe found, bool has_mouth) {
    for (int side = 0, x = found.x; side < 2; side++, x++) {
        for (int y = found.top; y <= found.bottom; y++) {
            settle_tile(map, x, y, (has_mouth && y == found.top ? MOUTHS : BODIES)[side]);
        }
        char below = glyph_at(map, x, found.bottom + 1);
        settle_tile(map, x, found.bottom + 1, is_footing(below) ? below : 'X');
    }
}

static bool row_is(const view *map, int x, int y, const char *pair) {
    char left = glyph_at(map, x, y);
    char right = glyph_at(map, x + 1, y);
    return y < map->height && (left == OUTSIDE || left == pair[0]) &&
           (right == OUTSIDE || right == pair[1]);
}

static int footings_under(const view *map, pipe found) {
    if (found.bottom == map->height - 1) {
        return columns_inside(map, found.x);
    }
    return is_footing(glyph_at(map, found.x, found.bottom + 1)) +
           is_footing(glyph_at(map, found.x + 1, found.bottom + 1));
}

static void settle_whole_pipes(view *map, int x) {
    for (int y = 0; y < map->height; y++) {
        bool has_mouth = row_is(map, x, y, MOUTHS);
        if (has_mouth || (y == 0 && row_is(map, x, y, BODIES))) {
            pipe found = {x, y, y};
            while (row_is(map, x, found.bottom + 1, BODIES)) {
                found.bottom++;
            }
            if (footings_under(map, found) == columns_inside(map, x)) {
                settle_pipe(map, found, has_mouth);
            }
        }
    }
}

static bool has_room(const view *map, pipe found) {
    for (int x = found.x; x < found.x + 2; x++) {
        for (int y = found.top; y <= found.bottom + 1; y++) {
            bool may_share = y > found.bottom && is_footing(glyph_at(map, x, y));
            if (is_settled(map, x, y) && !may_share) {
                return false;
            }
        }
    }
    return true;
}

// Completes each run of loose pieces that makes up at least `percent` of a standing pipe.
static void complete_pipes(view *map, int x, int percent) {
    for (int y = 0; y < map->height; y++) {
        pipe found = {x, y, y};
        int pieces = pieces_in_row(map, x, y);
        if (pieces == 0) {
            continue;
        }
        // A run goes on over one missing row.
        for (int next = y + 1; next <= found.bottom + 2; next++) {
            pieces += pieces_in_row(map, x, next);
            found.bottom = pieces_in_row(map, x, next) > 0 ? next : found.bottom;
        }
        y = found.bottom;
        while (footings_under(map, found) == 0 && found.bottom < y + MAX_DROP) {
            found.bottom++;
        }
        int area = columns_inside(map, x) * (found.bottom - found.top + 1);
        if (pieces >= 2 && 100 * pieces >= percent * area && footings_under(map, found) > 0 &&
            has_room(map, found)) {
            settle_pipe(map, found, true);
        }
    }
}

static tw_status mend(view *map, tw_error *error) {
    // Where two pipes could share a column, the more complete one comes first.
    static const int percents[] = {75, 50};
    map->settled = tw_allocate(NULL, (size_t)map->width * (size_t)map->height, sizeof(bool));
    if (!map->settled) {
        return tw_fail_memory(error);
    }
    for (int x = -1; x < map->width; x++) {
        settle_whole_pipes(map, x);
    }
    for (size_t round = 0; round < TW_COUNT(percents); round++) {
        for (int x = -1; x < map->width; x++) {
            complete_pipes(map, x, percents[round]);
        }
    }
    for (int x = 0; x < map->width; x++) {
        for (int y = 0; y < map->height; y++) {
            if (is_piece(glyph_at(map, x, y)) && !is_settled(map, x, y)) {
                settle_tile(map, x, y, y == map->height - 1 ? 'X' : '-');
            }
        }
    }
    tw_release(NULL, map->settled);
    return TW_OK;
}

tw_pipe_count tw_pipes_count(const tw_level *level) {
    view map = view_of_level(level);
    return count_pieces(&map);
}

tw_status tw_pipes_mend(tw_level *level, tw_error *error) {
    if (tw_pipes_count(level).broken == 0) {
        return TW_OK;
    }
    for (const char *glyph = WRITTEN_GLYPHS; *glyph; glyph++) {
        int entity = 0;
        TW_TRY(tw_entity_for_glyph(level, (uint32_t)*glyph, &entity, error));
    }
    view map = view_of_level(level);
    return mend(&map, error);
}

bool tw_alphabet_has_pipes(const tw_alphabet *alphabet) {
    for (const char *glyph = WRITTEN_GLYPHS; *glyph; glyph++) {
        if (tw_alphabet_find(alphabet, (uint32_t)*glyph) == TW_NO_TILE) {
            return false;
        }
    }
    return true;
}

tw_pipe_count tw_grid_count_pipes(tw_grid grid, const tw_alphabet *alphabet) {
    view map = view_of_grid(grid, alphabet);
    return count_pieces(&map);
}

tw_status tw_grid_mend_pipes(tw_grid grid, const tw_alphabet *alphabet, tw_error *error) {
    view map = view_of_grid(grid, alphabet);
    return mend(&map, error);
}
