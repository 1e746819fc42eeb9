// Walking distances and paths, by breadth-first search. A walk may start and end on any tile, and
// crosses only the tracker's ground in between.
#include "marahel/trackers/trackers.h"

#include <string.h>

#define UNREACHED UINT32_MAX
#define COST_PER_STEP 3

typedef struct flood {
    tw_pass *pass;
    const tw_tracker *tracker;
    uint32_t *distances;
    uint32_t *queue; // x in the low half, y in the high
    uint32_t count;
} flood;

// The walks from one tile to all the targets that it reaches.
typedef struct spread {
    uint64_t total;
    uint32_t count, longest;
} spread;

static tw_point queued(const flood *search, uint32_t slot) {
    return (tw_point){(int)(search->queue[slot] & 0xFFFF), (int)(search->queue[slot] >> 16)};
}

static void reach(flood *search, tw_point place, uint32_t distance) {
    search->distances[tw_pass_index(search->pass, place)] = distance;
    search->queue[search->count++] = (uint32_t)place.y << 16 | (uint32_t)place.x;
}

static bool start(flood *search, tw_pass *pass, const tw_tracker *tracker, tw_tracked *state) {
    *search = (flood){pass, tracker, NULL, NULL, 0};
    if (!tw_pass_spend(pass, pass->area)) {
        return false;
    }
    search->distances = tw_scratch_take(pass->generator, &state->field, pass->area, 4);
    search->queue = tw_pass_scratch(pass, TW_SCRATCH_WALK_QUEUE, pass->area, 4);
    if (search->distances == NULL || search->queue == NULL) {
        return false;
    }
    memset(search->distances, 0xFF, pass->area * sizeof *search->distances);
    return true;
}

static void reach_all(flood *search, const tw_tile_set *set) {
    const tw_pass *pass = search->pass;
    for (tw_point place = {0, 0}; place.y < pass->region.height; place.y++) {
        for (place.x = 0; place.x < pass->region.width; place.x++) {
            if (tw_set_has(set, tw_pass_tile(pass, place))) {
                reach(search, place, 0);
            }
        }
    }
}

// Walks on from the tiles in the queue: along the steps if `sign` is 1, against them if it is -1.
// Stops at the first tile of `goal`, if there is one, and returns its distance.
static uint32_t walk(flood *search, int sign, const tw_tile_set *goal) {
    tw_pass *pass = search->pass;
    const tw_neighborhood *steps = search->tracker->steps;
    uint64_t cost = (uint64_t)steps->count * COST_PER_STEP + 1;
    for (uint32_t next = 0; next < search->count; next++) {
        if (next % TW_BATCH == 0 && !tw_pass_spend(pass, TW_BATCH * cost)) {
            break;
        }
        tw_point from = queued(search, next);
        uint32_t distance = search->distances[tw_pass_index(pass, from)];
        uint8_t tile = tw_pass_tile(pass, from);
        if (goal != NULL && tw_set_has(goal, tile)) {
            return distance;
        }
        if (distance > 0 && !tw_set_has(&search->tracker->ground, tile)) {
            continue;
        }
        for (int i = 0; i < steps->count; i++) {
            tw_point to = from;
            tw_point step = {sign * steps->places[i].x, sign * steps->places[i].y};
            if (tw_pass_step(pass, &to, step) &&
                search->distances[tw_pass_index(pass, to)] == UNREACHED) {
                reach(search, to, distance + 1);
            }
        }
    }
    return UNREACHED;
}

static double value_of(uint32_t distance) {
    return distance != UNREACHED ? (double)distance : TW_UNSET;
}

double tw_path_read(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state, tw_point place) {
    (void)place;
    if (!state->ready) {
        flood search;
        if (!start(&search, pass, tracker, state)) {
            return TW_UNSET;
        }
        reach_all(&search, &tracker->starts);
        state->value = value_of(walk(&search, 1, &tracker->targets));
        state->ready = true;
    }
    return state->value;
}

double tw_walk_nearest_read(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                            tw_point place) {
    if (!state->ready) {
        flood search;
        if (!start(&search, pass, tracker, state)) {
            return TW_UNSET;
        }
        reach_all(&search, &tracker->targets);
        walk(&search, -1, NULL);
        state->ready = true;
    }
    const uint32_t *distances = state->field.data;
    return value_of(distances[tw_pass_index(pass, place)]);
}

static void include(spread *walks, uint32_t distance) {
    walks->total += distance;
    walks->count++;
    walks->longest = distance > walks->longest ? distance : walks->longest;
}

static spread spread_from(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                          tw_point from) {
    spread walks = {0, 0, 0};
    flood search;
    if (!start(&search, pass, tracker, state)) {
        return walks;
    }
    reach(&search, from, 0);
    walk(&search, 1, NULL);
    for (uint32_t i = 0; i < search.count; i++) {
        tw_point place = queued(&search, i);
        if (tw_set_has(&tracker->targets, tw_pass_tile(pass, place))) {
            include(&walks, search.distances[tw_pass_index(pass, place)]);
        }
    }
    return walks;
}

// One search from each target gives the spread of every tile.
static void fill_spreads(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state) {
    spread *spreads =
        tw_scratch_zeroed(pass->generator, &state->index, pass->area, sizeof *spreads);
    if (spreads == NULL) {
        return;
    }
    for (uint32_t target = 0; target < pass->area; target++) {
        flood search;
        if (!tw_set_has(&tracker->targets, tw_pass_tile(pass, tw_pass_place(pass, target)))) {
            continue;
        }
        if (!start(&search, pass, tracker, state)) {
            return;
        }
        reach(&search, tw_pass_place(pass, target), 0);
        walk(&search, -1, NULL);
        for (uint32_t i = 0; i < search.count; i++) {
            uint32_t index = tw_pass_index(pass, queued(&search, i));
            include(&spreads[index], search.distances[index]);
        }
    }
    state->has_field = true;
}

// Searches from each tile that asks, until that has cost as much as a search from every target.
double tw_walk_spread_read(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                           tw_point place) {
    if (!state->ready) {
        flood search;
        if (!start(&search, pass, tracker, state)) {
            return TW_UNSET;
        }
        reach_all(&search, &tracker->targets);
        state->targets = search.count;
        state->quiet_reads = 0;
        state->has_field = false;
        state->ready = true;
    }
    if (!state->has_field && !pass->unpaid && ++state->quiet_reads >= state->targets) {
        fill_spreads(pass, tracker, state);
    }
    const spread *spreads = state->index.data;
    spread walks = state->has_field ? spreads[tw_pass_index(pass, place)]
                                    : spread_from(pass, tracker, state, place);
    if (walks.count == 0) {
        return TW_UNSET;
    }
    return tracker->kind == TW_TRACK_WALK_FARTHEST ? walks.longest
                                                   : (double)walks.total / walks.count;
}
