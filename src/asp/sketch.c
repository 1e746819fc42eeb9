#include "asp/sketch.h"

#include <stdlib.h>
#include <string.h>

#define FREE TW_TILE_UNKNOWN

enum { IN_ROOM = 1, NEAR_AVATAR = 2, BESIDE_AVATAR = 4, DOORSTEP = 8 };

// What a tile must offer. A piece that finds no tile tries again with the next.
typedef enum demand { ELBOW_ROOM, BALANCE, RULES, ANY_TILE } demand;

typedef struct tally {
    int left;           // still to place
    int lean_x, lean_y; // right less left, and bottom less top
} tally;

typedef struct drawing {
    const tw_rule_set *set;
    const tw_game_analysis *analysis;
    tw_random *random;
    tw_sketch *sketch;
    uint8_t *marks; // by tile
    int *shuffled;  // the tiles inside the border
    bool has_room;
    int threats;
    tally tallies[TW_MAX_ENTITIES];
} drawing;

// Clockwise from north, so the even ones share an edge with the middle.
static const int ring_x[8] = {0, 1, 1, 1, 0, -1, -1, -1};
static const int ring_y[8] = {-1, -1, 0, 1, 1, 1, 0, -1};

static int neighbour(const drawing *draw, int tile, int direction) {
    int width = draw->set->width;
    return tw_rule_set_tile(draw->set, tile % width + ring_x[direction],
                            tile / width + ring_y[direction]);
}

static const tw_piece *piece_on(const drawing *draw, int tile) {
    int piece = draw->sketch->pieces[tile];
    return &draw->analysis->pieces[piece == FREE ? draw->analysis->floor : piece];
}

static bool is_open(const drawing *draw, int tile) {
    return tile >= 0 && (draw->sketch->pieces[tile] == FREE || !piece_on(draw, tile)->obstacle);
}

static int open_sides(const drawing *draw, int tile) {
    int count = 0;
    for (int direction = 0; direction < 8; direction += 2) {
        count += is_open(draw, neighbour(draw, tile, direction));
    }
    return count;
}

// An obstacle here cuts nothing off if the open tiles beside it stay joined around it, and no lock
// or box beside it loses its last open side.
static bool can_block(const drawing *draw, int tile) {
    int joins = 0;
    for (int direction = 0; direction < 8; direction += 2) {
        int side = neighbour(draw, tile, direction);
        if (side >= 0 && !is_open(draw, side) && !piece_on(draw, side)->impassable &&
            open_sides(draw, side) < 2) {
            return false;
        }
        joins += is_open(draw, side) && is_open(draw, neighbour(draw, tile, direction + 1)) &&
                 is_open(draw, neighbour(draw, tile, (direction + 2) % 8));
    }
    int sides = open_sides(draw, tile);
    return sides > 0 && sides - joins <= 1 && !(draw->marks[tile] & DOORSTEP);
}

static tally tally_after(const drawing *draw, int piece, int tile) {
    int x = 2 * (tile % draw->set->width) + 1 - draw->set->width;
    int y = 2 * (tile / draw->set->width) + 1 - draw->set->height;
    tally before = draw->tallies[piece];
    return (tally){before.left - 1, before.lean_x + (x > 0) - (x < 0),
                   before.lean_y + (y > 0) - (y < 0)};
}

// The pieces still to come must be able to even out the lean, with room to spare.
static bool evens_out(int before, int after, int left) {
    return abs(after) <= 1 + left / 2 || abs(after) < abs(before);
}

static bool keeps_rules(const drawing *draw, int piece, int tile) {
    const tw_piece *placed = &draw->analysis->pieces[piece];
    bool in_room = draw->marks[tile] & IN_ROOM;
    bool is_avatar = piece == draw->analysis->avatar;
    int last_row = draw->set->height - draw->set->margin - 1;
    if (in_room ? is_avatar || placed->key : draw->has_room && placed->behind_lock) {
        return false;
    }
    if (is_avatar) {
        int x = tile % draw->set->width;
        int y = tile / draw->set->width;
        return (!draw->analysis->sideways || y == last_row) &&
               tw_rule_set_threat_room(draw->set, x, y) >= draw->threats;
    }
    return !(placed->threat && draw->marks[tile] & NEAR_AVATAR) &&
           (!placed->obstacle || can_block(draw, tile));
}

// The first step should decide nothing. A box needs space to be pushed from, and an avatar that
// only moves sideways needs its row.
static bool has_elbow_room(const drawing *draw, int piece, int tile) {
    bool is_rare = draw->analysis->pieces[piece].rarity == TW_RARE;
    if (piece != draw->analysis->wall &&
        draw->marks[tile] & (is_rare ? NEAR_AVATAR : BESIDE_AVATAR)) {
        return false;
    }
    if (draw->analysis->sideways && piece != draw->analysis->avatar &&
        neighbour(draw, tile, 4) < 0) {
        return false;
    }
    return !draw->analysis->pieces[piece].pushable || open_sides(draw, tile) == 4;
}

static bool suits(const drawing *draw, int piece, int tile, demand demanded) {
    if (tile < 0 || draw->sketch->pieces[tile] != FREE) {
        return false;
    }
    tally before = draw->tallies[piece];
    tally after = tally_after(draw, piece, tile);
    bool balanced = evens_out(before.lean_x, after.lean_x, after.left) &&
                    evens_out(before.lean_y, after.lean_y, after.left);
    return (demanded > BALANCE || balanced) &&
           (demanded > RULES || keeps_rules(draw, piece, tile)) &&
           (demanded > ELBOW_ROOM || has_elbow_room(draw, piece, tile));
}

static void place(drawing *draw, int piece, int tile) {
    draw->tallies[piece] = tally_after(draw, piece, tile);
    draw->sketch->pieces[tile] = (uint8_t)piece;
    draw->sketch->order[draw->sketch->placed++] = tile;
}

// -1 only if the map is full.
static int find_tile(const drawing *draw, int piece) {
    int count = tw_rule_set_inside(draw->set);
    int first = tw_random_between(draw->random, 0, count - 1);
    for (demand demanded = ELBOW_ROOM; demanded <= ANY_TILE; demanded++) {
        for (int i = 0; i < count; i++) {
            int tile = draw->shuffled[(first + i) % count];
            if (suits(draw, piece, tile, demanded)) {
                return tile;
            }
        }
    }
    return -1;
}

// Walls go down in straight runs, and everything else one at a time.
static void place_all(drawing *draw, int piece) {
    while (draw->tallies[piece].left > 0) {
        int tile = find_tile(draw, piece);
        if (tile < 0) {
            return;
        }
        int direction = 2 * tw_random_between(draw->random, 0, 3);
        do {
            place(draw, piece, tile);
            tile = neighbour(draw, tile, direction);
        } while (piece == draw->analysis->wall && draw->tallies[piece].left > 0 &&
                 tw_random_below(draw->random, 6) > 0 && suits(draw, piece, tile, ELBOW_ROOM));
    }
}

static void place_avatar(drawing *draw) {
    int tile = find_tile(draw, draw->analysis->avatar);
    if (tile < 0) {
        return;
    }
    place(draw, draw->analysis->avatar, tile);
    for (int dy = -TW_SAFE_DISTANCE; dy <= TW_SAFE_DISTANCE; dy++) {
        for (int dx = abs(dy) - TW_SAFE_DISTANCE; dx <= TW_SAFE_DISTANCE - abs(dy); dx++) {
            int near = tw_rule_set_tile(draw->set, tile % draw->set->width + dx,
                                        tile / draw->set->width + dy);
            if (near >= 0) {
                draw->marks[near] |= NEAR_AVATAR | (abs(dx) + abs(dy) == 1 ? BESIDE_AVATAR : 0);
            }
        }
    }
}

// Counts (x, y) from one of the four corners.
static int corner_tile(const tw_rule_set *set, int corner, int x, int y) {
    return tw_rule_set_tile(set, corner & 1 ? set->width - 2 - x : x + 1,
                            corner & 2 ? set->height - 2 - y : y + 1);
}

static void build_room(drawing *draw, int lock, int width, int height) {
    int corner = tw_random_between(draw->random, 0, 3);
    int door = tw_random_between(draw->random, 0, width + height - 1);
    draw->has_room = true;
    for (int i = 0; i < width * height; i++) {
        draw->marks[corner_tile(draw->set, corner, i % width, i / width)] |= IN_ROOM;
    }
    for (int i = 0; i < width + height; i++) {
        int tile = i < width ? corner_tile(draw->set, corner, i, height)
                             : corner_tile(draw->set, corner, width, i - width);
        place(draw, i == door ? lock : draw->analysis->wall, tile);
        for (int direction = 0; i == door && direction < 8; direction += 2) {
            int step = neighbour(draw, tile, direction);
            if (step >= 0) {
                draw->marks[step] |= DOORSTEP;
            }
        }
    }
    if (draw->tallies[draw->analysis->wall].left > 0) {
        place(draw, draw->analysis->wall, corner_tile(draw->set, corner, width, height));
    }
}

// The size of a corner room for the guarded goals. It adds the walls that this takes to `counts`,
// with as many again to balance them if the limits allow. False if no room fits.
static bool plan_room(const drawing *draw, int goals, int *counts, int *width, int *height) {
    int most_width = draw->set->width - 4;
    int most_height = draw->set->height - 4;
    if (most_width < 1 || most_height < 1 || most_width * most_height < goals) {
        return false;
    }
    *width = tw_random_between(draw->random, 1, (most_width + 2) / 3);
    *height = tw_random_between(draw->random, 1, (most_height + 2) / 3);
    while (*width * *height < goals) {
        bool widen = *height == most_height || (*width < most_width && *width <= *height);
        *(widen ? width : height) += 1;
    }
    int wall = draw->analysis->wall;
    while (counts[wall] < 2 * (*width + *height) && tw_counts_add(draw->set, counts, wall)) {
    }
    while (counts[wall] < *width + *height - 1 && *width * *height > 1) {
        *(*width > *height ? width : height) -= 1;
    }
    return counts[wall] >= *width + *height - 1;
}

static void start_with_room(drawing *draw, int *counts) {
    int goals = 0;
    int lock = -1;
    for (int piece = 0; piece < draw->analysis->piece_count; piece++) {
        goals += draw->analysis->pieces[piece].behind_lock ? counts[piece] : 0;
        lock = draw->analysis->pieces[piece].lock && counts[piece] > 0 ? piece : lock;
    }
    int width = 0;
    int height = 0;
    bool fits = goals > 0 && lock >= 0 && draw->set->margin &&
                plan_room(draw, goals, counts, &width, &height);
    for (int piece = 0; piece < draw->analysis->piece_count; piece++) {
        draw->tallies[piece].left = counts[piece];
        draw->threats += draw->analysis->pieces[piece].threat ? counts[piece] : 0;
    }
    if (fits) {
        build_room(draw, lock, width, height);
    }
}

// The fussiest go first.
static int turn_of(const drawing *draw, const tw_piece *piece) {
    bool swarms = piece->threat && 3 * draw->threats > 2 * tw_rule_set_inside(draw->set);
    if (piece->behind_lock || swarms) {
        return 0;
    }
    if (piece->obstacle) {
        return piece->pushable ? 2 : 1;
    }
    return piece->threat || piece->key ? 3 : 4;
}

static void lay_out(drawing *draw, int *counts) {
    const tw_rule_set *set = draw->set;
    int inside = 0;
    for (int tile = 0; tile < set->width * set->height; tile++) {
        bool is_inside = tw_rule_set_tile(set, tile % set->width, tile / set->width) >= 0;
        draw->sketch->pieces[tile] = is_inside ? FREE : (uint8_t)draw->analysis->wall;
        if (is_inside) {
            int other = tw_random_between(draw->random, 0, inside);
            draw->shuffled[inside++] = draw->shuffled[other];
            draw->shuffled[other] = tile;
        }
    }
    start_with_room(draw, counts);
    place_avatar(draw);
    for (int turn = 0; turn <= 4; turn++) {
        for (int piece = 0; piece < draw->analysis->piece_count; piece++) {
            if (piece != draw->analysis->floor &&
                turn_of(draw, &draw->analysis->pieces[piece]) == turn) {
                place_all(draw, piece);
            }
        }
    }
    for (int i = 0; i < inside; i++) {
        if (draw->sketch->pieces[draw->shuffled[i]] == FREE) {
            place(draw, draw->analysis->floor, draw->shuffled[i]);
        }
    }
}

tw_status tw_sketch_draw(const tw_rule_set *set, tw_plenty plenty, tw_random *random,
                         tw_sketch *sketch, tw_error *error) {
    size_t tiles = (size_t)set->width * (size_t)set->height;
    *sketch = (tw_sketch){tw_allocate(NULL, tiles, 1), tw_allocate(NULL, tiles, sizeof(int)), 0};
    drawing draw = {.set = set, .analysis = set->analysis, .random = random, .sketch = sketch};
    draw.marks = tw_allocate(NULL, tiles, 1);
    draw.shuffled = tw_allocate(NULL, tiles, sizeof(int));
    int counts[TW_MAX_ENTITIES] = {0};
    bool allocated = sketch->pieces && sketch->order && draw.marks && draw.shuffled;
    tw_status status =
        allocated ? tw_counts_draw(set, plenty, random, counts, error) : tw_fail_memory(error);
    if (allocated && status == TW_OK) {
        lay_out(&draw, counts);
    }
    tw_release(NULL, draw.marks);
    tw_release(NULL, draw.shuffled);
    return status;
}

void tw_sketch_release(tw_sketch *sketch) {
    tw_release(NULL, sketch->pieces);
    tw_release(NULL, sketch->order);
}
