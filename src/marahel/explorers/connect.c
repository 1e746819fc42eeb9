// connect: picks a tile in each area, and walks from each to one that is near it.
//
// The picks are put in the order of a Hilbert curve, and each is joined to one of the few before
// it. That makes a tree, and its total length is bounded by the area of the region.
#include "marahel/explorers/connector.h"
#include "marahel/explorers/explorers.h"
#include "marahel/trackers/trackers.h"

#define CANDIDATES 12
#define SECOND_NEAREST_ONE_IN 4
#define ANCHOR_COST 100
#define SORTED_BY_INSERTION 32

typedef struct anchor {
    tw_point first, last; // the corners of the area's box; then `first` is the point to be near
    tw_point place;
    uint32_t distance; // from `first`; then the index of the anchor to walk from
} anchor;

uint64_t tw_connecting_cost(const tw_pass *pass) {
    return tw_areas_cost(pass, pass->explorer->directions);
}

static void measure_boxes(const tw_areas *areas, anchor *anchors) {
    for (uint32_t i = 0; i < areas->count; i++) {
        anchors[i] = (anchor){{TW_MAX_SIDE, TW_MAX_SIDE}, {0, 0}, {0, 0}, UINT32_MAX};
    }
    for (uint32_t i = 0; i < areas->run_count; i++) {
        tw_run run = areas->runs[i];
        anchor *box = &anchors[run.area];
        box->first.x = run.first < box->first.x ? run.first : box->first.x;
        box->first.y = run.y < box->first.y ? run.y : box->first.y;
        box->last.x = run.last > box->last.x ? run.last : box->last.x;
        box->last.y = run.y;
    }
}

// The mean of two uniform points favours the middle of the box.
static tw_point draw_near_centre(tw_random *random, tw_point first, tw_point last) {
    tw_point one = tw_draw_point(random, last.x - first.x + 1, last.y - first.y + 1);
    tw_point other = tw_draw_point(random, last.x - first.x + 2, last.y - first.y + 2);
    return (tw_point){first.x + (one.x + other.x) / 2, first.y + (one.y + other.y) / 2};
}

static void pick_anchors(tw_pass *pass, const tw_areas *areas, anchor *anchors) {
    measure_boxes(areas, anchors);
    for (uint32_t i = 0; i < areas->count; i++) {
        anchors[i].first = draw_near_centre(&pass->random, anchors[i].first, anchors[i].last);
    }
    for (uint32_t i = 0; i < areas->run_count; i++) {
        tw_run run = areas->runs[i];
        anchor *own = &anchors[run.area];
        int x = own->first.x < run.first ? run.first : own->first.x;
        tw_point place = {x > run.last ? run.last : x, run.y};
        uint32_t distance = tw_manhattan(place, own->first);
        if (distance < own->distance) {
            own->distance = distance;
            own->place = place;
        }
    }
}

// The position along the curve that fills a square of 2^`levels`. `frame` has a bit for each of
// mirroring x, mirroring y and swapping them, so it picks one of the curve's eight orientations.
static uint32_t hilbert_position(tw_point place, int levels, unsigned frame) {
    uint32_t x = (uint32_t)(frame & 4 ? place.y : place.x) ^ (0 - (frame & 1));
    uint32_t y = (uint32_t)(frame & 4 ? place.x : place.y) ^ (0 - (frame >> 1 & 1));
    uint32_t position = 0;
    for (int level = levels - 1; level >= 0; level--) {
        uint32_t right = x >> level & 1;
        uint32_t lower = y >> level & 1;
        position = position << 2 | ((3 * right) ^ lower);
        uint32_t turned = ((x ^ y) ^ (0 - right)) & (lower - 1);
        x ^= turned;
        y ^= turned;
    }
    return position;
}

// Sorts by the upper half, which no two keys share. `keys` has room for twice `count`.
static void sort_keys(uint64_t *keys, uint32_t count) {
    if (count <= SORTED_BY_INSERTION) {
        for (uint32_t i = 1; i < count; i++) {
            uint64_t key = keys[i];
            uint32_t slot = i;
            for (; slot > 0 && keys[slot - 1] > key; slot--) {
                keys[slot] = keys[slot - 1];
            }
            keys[slot] = key;
        }
        return;
    }
    for (int byte = 4; byte < 8; byte++) {
        const uint64_t *from = keys + (byte % 2 == 0 ? 0 : count);
        uint64_t *to = keys + (byte % 2 == 0 ? count : 0);
        uint32_t starts[256 + 1] = {0};
        for (uint32_t i = 0; i < count; i++) {
            starts[(from[i] >> (8 * byte) & 0xFF) + 1]++;
        }
        for (int digit = 0; digit < 256; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (uint32_t i = 0; i < count; i++) {
            to[starts[from[i] >> (8 * byte) & 0xFF]++] = from[i];
        }
    }
}

// Leaves an anchor's index in the lower half of each key.
static void order_anchors(tw_pass *pass, const anchor *anchors, uint64_t *order, uint32_t count) {
    int longer =
        pass->region.width > pass->region.height ? pass->region.width : pass->region.height;
    int levels = tw_highest_bit((uint64_t)longer * 2 - 1);
    unsigned frame = tw_random_below(&pass->random, 8);
    for (uint32_t i = 0; i < count; i++) {
        order[i] = (uint64_t)hilbert_position(anchors[i].place, levels, frame) << 32 | i;
    }
    sort_keys(order, count);
}

// The nearest, or now and then the second nearest, of the anchors just before `position`.
static uint32_t draw_partner(tw_pass *pass, const anchor *anchors, const uint64_t *order,
                             uint32_t position) {
    tw_point place = anchors[(uint32_t)order[position]].place;
    uint64_t nearest = UINT64_MAX;
    uint64_t second = UINT64_MAX;
    for (uint32_t i = position > CANDIDATES ? position - CANDIDATES : 0; i < position; i++) {
        uint32_t index = (uint32_t)order[i];
        uint64_t key = (uint64_t)tw_manhattan(place, anchors[index].place) << 32 | index;
        uint64_t loser = key < nearest ? nearest : key;
        nearest = key < nearest ? key : nearest;
        second = loser < second ? loser : second;
    }
    bool settle = tw_random_below(&pass->random, SECOND_NEAREST_ONE_IN) == 0 && position > 1;
    return (uint32_t)(settle ? second : nearest);
}

static int sign_of(int number) {
    return (number > 0) - (number < 0);
}

static uint32_t steps_between(tw_point from, tw_point to, bool diagonal) {
    uint32_t across = tw_manhattan(from, (tw_point){to.x, from.y});
    uint32_t down = tw_manhattan(from, (tw_point){from.x, to.y});
    if (!diagonal) {
        return across + down;
    }
    return across > down ? across : down;
}

typedef struct trail {
    tw_pass *pass;
    tw_point batch[TW_BATCH];
    int count;
    bool going;
} trail;

static void tread(trail *steps, tw_point place) {
    steps->batch[steps->count++] = place;
    if (steps->count == TW_BATCH) {
        steps->going = steps->going && tw_pass_visit(steps->pass, steps->batch, TW_BATCH);
        steps->count = 0;
    }
}

// Treads a straight or diagonal line, but not its end.
static void tread_line(trail *steps, tw_point from, tw_point to) {
    tw_point step = {sign_of(to.x - from.x), sign_of(to.y - from.y)};
    for (uint32_t left = steps_between(from, to, true); left > 0; left--) {
        tread(steps, from);
        from = (tw_point){from.x + step.x, from.y + step.y};
    }
}

// A walk is two lines, in either order.
static void walk(trail *steps, tw_point from, tw_point to, bool diagonal) {
    tw_point leg = {to.x - from.x, 0};
    if (diagonal) {
        int slant = (int)(steps_between(from, to, false) - steps_between(from, to, true));
        leg = (tw_point){sign_of(to.x - from.x) * slant, sign_of(to.y - from.y) * slant};
    }
    tw_point bend = tw_random_below(&steps->pass->random, 2) == 0
                        ? (tw_point){from.x + leg.x, from.y + leg.y}
                        : (tw_point){to.x - leg.x, to.y - leg.y};
    tread_line(steps, from, bend);
    tread_line(steps, bend, to);
    tread(steps, to);
}

static void join_anchors(tw_pass *pass, anchor *anchors, const uint64_t *order, uint32_t count) {
    bool diagonal = tw_directions_corners(pass->explorer->directions) == 4;
    uint64_t visits = 0;
    for (uint32_t i = 1; i < count; i++) {
        anchor *own = &anchors[(uint32_t)order[i]];
        own->distance = draw_partner(pass, anchors, order, i);
        visits += steps_between(anchors[own->distance].place, own->place, diagonal) + 1;
    }
    trail steps = {.pass = pass, .going = tw_pass_expect(pass, visits)};
    for (uint32_t i = 1; i < count && steps.going; i++) {
        const anchor *own = &anchors[(uint32_t)order[i]];
        walk(&steps, anchors[own->distance].place, own->place, diagonal);
    }
    if (steps.going) {
        tw_pass_visit(pass, steps.batch, steps.count);
    }
}

void tw_explore_connecting(tw_pass *pass) {
    const tw_explorer *explorer = pass->explorer;
    tw_areas areas;
    if (!tw_find_areas_to_join(pass, &areas)) {
        return;
    }
    // Without all four sides, heading for the goal may never get there.
    if (tw_directions_sides(explorer->directions) < 4) {
        tw_connect_by_search(pass, &areas, false);
        return;
    }
    if (!tw_pass_spend(pass, (uint64_t)areas.count * ANCHOR_COST)) {
        return;
    }
    anchor *anchors = tw_pass_scratch(pass, TW_SCRATCH_ITEMS, areas.count, sizeof *anchors);
    uint64_t *order = tw_pass_scratch(pass, TW_SCRATCH_ORDER, areas.count, 2 * sizeof *order);
    if (anchors != NULL && order != NULL) {
        pick_anchors(pass, &areas, anchors);
        order_anchors(pass, anchors, order, areas.count);
        join_anchors(pass, anchors, order, areas.count);
    }
}
