// The Manhattan distance to the nearest and the farthest target, under changes.
//
// A quadtree over 8x8 bitboards records how far each square's targets extend along the four
// diagonals. That gives the farthest target at once, and a bound on the nearest which is exact for
// every square that shares no row or column with the tile, so a search opens few squares.
#include "marahel/kernels/words.h"
#include "marahel/trackers/trackers.h"

#define LEAF_SIDE 8
#define MAX_LEVELS 14 // from leaves to TW_MAX_SIDE
#define DIAGONALS 4
#define NOTHING (-(int32_t)TW_FAR * 2)
// One search takes about as long as this many tiles of a whole field.
#define TILES_PER_SEARCH 48

// The largest x + y, x - y, y - x and -x - y.
typedef struct extent {
    int32_t along[DIAGONALS];
} extent;

typedef struct pyramid {
    int levels;
    tw_point sizes[MAX_LEVELS];
    extent *extents[MAX_LEVELS];
    uint64_t leaves[];
} pyramid;

typedef struct square {
    int level;
    tw_point at;
} square;

static const extent empty_extent = {{NOTHING, NOTHING, NOTHING, NOTHING}};

static extent extent_of(tw_point place) {
    return (extent){{place.x + place.y, place.x - place.y, place.y - place.x, -place.x - place.y}};
}

static void widen(extent *whole, extent part) {
    for (int i = 0; i < DIAGONALS; i++) {
        whole->along[i] = part.along[i] > whole->along[i] ? part.along[i] : whole->along[i];
    }
}

static int32_t largest_excess(extent one, extent other) {
    int32_t largest = 0;
    for (int i = 0; i < DIAGONALS; i++) {
        int32_t excess = one.along[i] - other.along[i];
        largest = excess > largest ? excess : largest;
    }
    return largest;
}

static bool exists(const pyramid *tree, square part) {
    return part.at.x < tree->sizes[part.level].x && part.at.y < tree->sizes[part.level].y;
}

static size_t slot_of(const pyramid *tree, square part) {
    return (size_t)part.at.y * (size_t)tree->sizes[part.level].x + (size_t)part.at.x;
}

static square child_of(square parent, int quarter) {
    return (square){parent.level - 1,
                    {2 * parent.at.x + quarter % 2, 2 * parent.at.y + quarter / 2}};
}

static extent measure_square(const pyramid *tree, square part) {
    extent whole = empty_extent;
    if (part.level > 0) {
        for (int quarter = 0; quarter < 4; quarter++) {
            square child = child_of(part, quarter);
            if (exists(tree, child)) {
                widen(&whole, tree->extents[child.level][slot_of(tree, child)]);
            }
        }
        return whole;
    }
    tw_point corner = {part.at.x * LEAF_SIDE, part.at.y * LEAF_SIDE};
    for (uint64_t rows = tree->leaves[slot_of(tree, part)]; rows != 0; rows >>= 8, corner.y++) {
        uint64_t row = rows & 0xFF;
        if (row != 0) {
            widen(&whole, extent_of((tw_point){corner.x + tw_lowest_bit(row), corner.y}));
            widen(&whole, extent_of((tw_point){corner.x + tw_highest_bit(row), corner.y}));
        }
    }
    return whole;
}

static pyramid *allocate(tw_pass *pass, tw_tracked *state) {
    pyramid shape = {0};
    size_t starts[MAX_LEVELS + 1] = {0};
    tw_point size = {(pass->region.width + LEAF_SIDE - 1) / LEAF_SIDE,
                     (pass->region.height + LEAF_SIDE - 1) / LEAF_SIDE};
    for (bool top = false; !top; shape.levels++) {
        shape.sizes[shape.levels] = size;
        starts[shape.levels + 1] = starts[shape.levels] + (size_t)size.x * (size_t)size.y;
        top = size.x == 1 && size.y == 1;
        size = (tw_point){(size.x + 1) / 2, (size.y + 1) / 2};
    }
    size_t bytes =
        sizeof shape + starts[1] * sizeof(uint64_t) + starts[shape.levels] * sizeof(extent);
    pyramid *tree = tw_scratch_zeroed(pass->generator, &state->index, bytes, 1);
    if (tree != NULL) {
        *tree = shape;
        for (int level = 0; level < shape.levels; level++) {
            tree->extents[level] = (extent *)(tree->leaves + starts[1]) + starts[level];
        }
    }
    return tree;
}

static bool build(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state) {
    pyramid *tree = allocate(pass, state);
    uint64_t *bits = tw_pass_scratch(pass, TW_SCRATCH_ROW, tw_words_for(pass->region.width), 8);
    if (tree == NULL || bits == NULL || !tw_effort_add(pass->generator, pass->area)) {
        return false;
    }
    tw_matcher matcher;
    tw_matcher_init(&matcher, tracker->targets, pass->generator->program->any);
    for (int y = 0; y < pass->region.height; y++) {
        tw_words_pack(pass->generator->words, pass->read + y * pass->stride,
                      (size_t)pass->region.width, &matcher, bits);
        uint64_t *leaves = &tree->leaves[slot_of(tree, (square){0, {0, y / LEAF_SIDE}})];
        for (int x = 0; x < tree->sizes[0].x; x++) {
            leaves[x] |= (bits[x / 8] >> (x % 8 * 8) & 0xFF) << (y % LEAF_SIDE * 8);
        }
    }
    for (square part = {0, {0, 0}}; part.level < tree->levels; part.level++) {
        for (part.at.y = 0; part.at.y < tree->sizes[part.level].y; part.at.y++) {
            for (part.at.x = 0; part.at.x < tree->sizes[part.level].x; part.at.x++) {
                tree->extents[part.level][slot_of(tree, part)] = measure_square(tree, part);
            }
        }
    }
    state->ready = true;
    state->has_field = false;
    state->quiet_reads = 0;
    return true;
}

void tw_pyramid_update(tw_pass *pass, tw_tracked *state, tw_point place, bool joined,
                       const tw_tracker *tracker) {
    (void)pass, (void)joined, (void)tracker;
    pyramid *tree = state->index.data;
    square part = {0, {place.x / LEAF_SIDE, place.y / LEAF_SIDE}};
    tree->leaves[slot_of(tree, part)] ^= UINT64_C(1)
                                         << (place.y % LEAF_SIDE * 8 + place.x % LEAF_SIDE);
    state->has_field = false;
    state->quiet_reads = 0;
    for (; part.level < tree->levels;
         part = (square){part.level + 1, {part.at.x / 2, part.at.y / 2}}) {
        extent *stored = &tree->extents[part.level][slot_of(tree, part)];
        extent now = measure_square(tree, part);
        if (largest_excess(now, *stored) == 0 && largest_excess(*stored, now) == 0) {
            return;
        }
        *stored = now;
    }
}

// In each row, only the nearest target on either side can matter.
static int32_t search_leaf(const pyramid *tree, square leaf, tw_point from, int32_t best) {
    tw_point corner = {leaf.at.x * LEAF_SIDE, leaf.at.y * LEAF_SIDE};
    int column = from.x - corner.x;
    uint64_t before = column <= 0 ? 0 : tw_low_bits((uint64_t)column);
    for (uint64_t rows = tree->leaves[slot_of(tree, leaf)]; rows != 0; rows >>= 8, corner.y++) {
        int32_t down = corner.y > from.y ? corner.y - from.y : from.y - corner.y;
        uint64_t left = rows & 0xFF & before;
        uint64_t right = rows & 0xFF & ~before;
        int32_t to_left = left != 0 ? down + column - tw_highest_bit(left) : best;
        int32_t to_right = right != 0 ? down + tw_lowest_bit(right) - column : best;
        best = to_left < best ? to_left : best;
        best = to_right < best ? to_right : best;
    }
    return best;
}

// How far `from` lies outside the stretch that a square covers on one axis; 0 if inside.
static int32_t gap(int from, int at, int side) {
    int first = at * side;
    return from < first ? first - from : (from >= first + side ? from - first - side + 1 : 0);
}

static int32_t search_square(const pyramid *tree, square top, tw_point from, int32_t best) {
    square waiting[3 * MAX_LEVELS + 1];
    extent own = extent_of(from);
    int count = 0;
    waiting[count++] = top;
    while (count > 0) {
        square part = waiting[--count];
        if (!exists(tree, part)) {
            continue;
        }
        int side = LEAF_SIDE << part.level;
        tw_point gaps = {gap(from.x, part.at.x, side), gap(from.y, part.at.y, side)};
        int32_t bound = largest_excess(own, tree->extents[part.level][slot_of(tree, part)]);
        if (bound >= best || gaps.x + gaps.y >= best) {
            continue;
        }
        if (gaps.x > 0 && gaps.y > 0) {
            best = bound;
        } else if (part.level == 0) {
            best = search_leaf(tree, part, from, best);
        } else {
            int nearest = (from.x >= part.at.x * side + side / 2) +
                          2 * (from.y >= part.at.y * side + side / 2);
            for (int i = 3; i >= 0; i--) {
                waiting[count++] = child_of(part, nearest ^ i);
            }
        }
    }
    return best;
}

// How far it is from `from` to the nearest tile outside the square that holds it.
static int32_t clearance(square part, tw_point from) {
    int side = LEAF_SIDE << part.level;
    int x = from.x - part.at.x * side;
    int y = from.y - part.at.y * side;
    x = x + 1 < side - x ? x + 1 : side - x;
    y = y + 1 < side - y ? y + 1 : side - y;
    return x < y ? x : y;
}

// Climbs from the tile's own leaf, so that near targets are found without the upper levels.
static uint32_t search(const pyramid *tree, tw_point from) {
    square own = {0, {from.x / LEAF_SIDE, from.y / LEAF_SIDE}};
    int32_t best = search_leaf(tree, own, from, TW_FAR);
    while (own.level + 1 < tree->levels && best > clearance(own, from)) {
        for (int i = 3; i > 0; i--) {
            square sibling = {own.level, {own.at.x ^ (i % 2), own.at.y ^ (i / 2)}};
            best = search_square(tree, sibling, from, best);
        }
        own = (square){own.level + 1, {own.at.x / 2, own.at.y / 2}};
    }
    return (uint32_t)best;
}

static uint32_t relaxed(uint32_t distance, uint32_t neighbour) {
    return neighbour + 1 < distance ? neighbour + 1 : distance;
}

// Two sweeps give the distance of every tile (Rosenfeld and Pfaltz 1966).
static void fill_field(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state) {
    uint32_t *field = tw_scratch_take(pass->generator, &state->field, pass->area, sizeof *field);
    if (field == NULL || !tw_effort_add(pass->generator, pass->area)) {
        return;
    }
    ptrdiff_t width = pass->region.width;
    for (int y = 0; y < pass->region.height; y++) {
        uint32_t *row = field + y * width;
        uint32_t left = TW_FAR;
        for (int x = 0; x < width; x++) {
            bool target = tw_set_has(&tracker->targets, tw_pass_tile(pass, (tw_point){x, y}));
            uint32_t above = relaxed(target ? 0 : TW_FAR, y > 0 ? row[x - width] : TW_FAR);
            row[x] = left = relaxed(above, left);
        }
    }
    for (int y = pass->region.height - 1; y >= 0; y--) {
        uint32_t *row = field + y * width;
        uint32_t right = TW_FAR;
        for (ptrdiff_t x = width - 1; x >= 0; x--) {
            uint32_t below = y + 1 < pass->region.height ? row[x + width] : TW_FAR;
            row[x] = right = relaxed(relaxed(row[x], below), right);
        }
    }
    state->has_field = true;
}

double tw_nearest_read(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                       tw_point place) {
    if (!state->ready && !build(pass, tracker, state)) {
        return TW_UNSET;
    }
    // A whole field pays off once searches have cost as much, with nothing changing meanwhile.
    if (!state->has_field && ++state->quiet_reads > pass->area / TILES_PER_SEARCH) {
        fill_field(pass, tracker, state);
    }
    if (!state->has_field && tw_set_has(&tracker->targets, tw_pass_tile(pass, place))) {
        return 0;
    }
    const uint32_t *field = state->field.data;
    uint32_t distance =
        state->has_field ? field[tw_pass_index(pass, place)] : search(state->index.data, place);
    return distance < TW_FAR ? (double)distance : TW_UNSET;
}

double tw_farthest_read(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                        tw_point place) {
    if (!state->ready && !build(pass, tracker, state)) {
        return TW_UNSET;
    }
    const pyramid *tree = state->index.data;
    extent whole = tree->extents[tree->levels - 1][0];
    return whole.along[0] != NOTHING ? largest_excess(whole, extent_of(place)) : TW_UNSET;
}
