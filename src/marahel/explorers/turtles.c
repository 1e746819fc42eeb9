// Explorers that walk: at random, or down the slope of their heuristics.
#include "marahel/explorers/explorers.h"
#include "marahel/interpreter.h"

#include <string.h>

TW_INLINED tw_point draw_direction(tw_random *random, const tw_neighborhood *directions) {
    return directions->places[tw_random_below(random, (uint32_t)directions->count)];
}

// How many steps along one axis stay inside, up to a batch.
static int steps_inside(int at, int step, int length) {
    int backwards = -(step < 0); // a mask, since a branch on this would be mispredicted
    int room = (at & backwards) | ((length - 1 - at) & ~backwards);
    if (step < -1 || step > 1) {
        room /= step < 0 ? -step : step;
    }
    return room | (TW_BATCH & -(step == 0));
}

static int smaller(int one, int other) {
    return one < other ? one : other;
}

// As tw_lay_line, for offsets.
static inline void lay_offsets(uint32_t *offsets, uint32_t from, uint32_t step, int count) {
    uint32_t four[4];
    for (uint32_t i = 0; i < 4; i++) {
        four[i] = from + i * step;
    }
    do {
        TW_UNROLLED for (int i = 0; i < TW_LINE_SLACK; i += 4) {
            memcpy(&offsets[i], four, sizeof four);
            for (int lane = 0; lane < 4; lane++) {
                four[lane] += 4 * step;
            }
        }
        offsets += TW_LINE_SLACK;
        count -= TW_LINE_SLACK;
    } while (count > 0);
}

static inline tw_point stepped(tw_point place, tw_point heading, int steps) {
    return (tw_point){place.x + steps * heading.x, place.y + steps * heading.y};
}

typedef struct stretch {
    tw_point place, heading;
    int visits;
} stretch;

// The next heading is drawn a turn early, so that it is at hand after a mispredicted edge.
typedef struct walker {
    tw_point place, heading, next_heading;
} walker;

// Plans a batch as straight stretches, each up to a turn or to the edge, and returns their end.
TW_INLINED stretch *plan_batch(tw_pass *pass, walker *way, uint64_t turns, stretch *planned,
                               bool wraps) {
    tw_random random = pass->random;
    tw_point place = way->place;
    tw_point heading = way->heading;
    tw_point next_heading = way->next_heading;
    uint64_t left = pass->visit_limit - pass->visits;
    int wanted = left < TW_BATCH ? (int)left : TW_BATCH;
    for (int filled = 0; filled < wanted; filled++) {
        int steps = tw_lowest_bit((turns | UINT64_C(1) << 63) >> filled);
        if (!tw_pass_contains(pass, stepped(place, heading, steps))) {
            steps = smaller(steps_inside(place.x, heading.x, pass->region.width),
                            steps_inside(place.y, heading.y, pass->region.height));
        }
        *planned++ = (stretch){place, heading, steps + 1};
        filled += steps;
        place = stepped(place, heading, steps);
        tw_point next = place;
        bool may_go_on = (wraps || filled == TW_BATCH - 1) && (turns >> filled & 1) == 0;
        if (!may_go_on || !tw_pass_step(pass, &next, heading)) {
            heading = next_heading;
            next_heading = draw_direction(&random, pass->explorer->directions);
            next = stepped(place, heading, 1);
            if (!tw_pass_contains(pass, next)) {
                next = place;
                next = wraps && tw_pass_step(pass, &next, heading) ? next : place;
            }
        }
        place = next;
    }
    pass->random = random;
    *way = (walker){place, heading, next_heading};
    return planned;
}

static bool visit_stretches(tw_pass *pass, const stretch *line, const stretch *end) {
    if (pass->visit_offsets != NULL) {
        uint32_t offsets[TW_BATCH + TW_LINE_SLACK];
        for (uint32_t *next = offsets; line < end; next += line++->visits) {
            lay_offsets(next, tw_pass_offset(pass, line->place),
                        tw_pass_offset(pass, line->heading), line->visits);
        }
        return tw_pass_visit_offsets(pass, offsets);
    }
    tw_point batch[TW_BATCH + TW_LINE_SLACK];
    for (tw_point *next = batch; line < end; next += line++->visits) {
        tw_lay_line(next, line->place, line->heading, line->visits);
    }
    return tw_pass_visit(pass, batch, TW_BATCH);
}

void tw_explore_drunk(tw_pass *pass) {
    const tw_explorer *explorer = pass->explorer;
    uint64_t turns[TW_BLOCKS_AHEAD];
    stretch planned[TW_BATCH];
    walker way = {.place = tw_draw_point(&pass->random, pass->region.width, pass->region.height)};
    way.heading = draw_direction(&pass->random, explorer->directions);
    way.next_heading = draw_direction(&pass->random, explorer->directions);
    for (uint64_t block = 0;; block++) {
        if (block % TW_BLOCKS_AHEAD == 0) {
            tw_pass_draw_ahead(pass, TW_SITE_TURNS, explorer->turn_bound, block, turns);
        }
        uint64_t own = turns[block % TW_BLOCKS_AHEAD];
        const stretch *end = explorer->wraps ? plan_batch(pass, &way, own, planned, true)
                                             : plan_batch(pass, &way, own, planned, false);
        if (!visit_stretches(pass, planned, end)) {
            return;
        }
    }
}

// Each of the places that tie for the lowest ranks replaces the pick with an even chance.
static tw_point best_neighbour(tw_pass *pass, tw_point from) {
    const tw_explorer *explorer = pass->explorer;
    const tw_neighborhood *directions = explorer->directions;
    double lowest[TW_MAX_HEURISTICS] = {0};
    tw_point best = from;
    uint32_t ties = 0;
    for (int i = 0; i < directions->count; i++) {
        tw_point to = from;
        if (!tw_pass_step(pass, &to, directions->places[i])) {
            continue;
        }
        double ranks[TW_MAX_HEURISTICS] = {0};
        pass->draw = pass->visits * (uint64_t)directions->count + (uint64_t)i;
        for (int h = 0; h < explorer->heuristic_count; h++) {
            ranks[h] = tw_term_rank(pass, explorer->heuristics[h], to);
        }
        int order = ties == 0 ? -1 : tw_ranks_compare(ranks, lowest, explorer->heuristic_count);
        if (order < 0) {
            memcpy(lowest, ranks, sizeof lowest);
            best = to;
            ties = 1;
        } else if (order == 0 && tw_random_below(&pass->random, ++ties) == 0) {
            best = to;
        }
    }
    return best;
}

void tw_explore_greedily(tw_pass *pass) {
    tw_point place = tw_draw_point(&pass->random, pass->region.width, pass->region.height);
    while (tw_pass_visit(pass, &place, 1)) {
        place = best_neighbour(pass, place);
    }
}
