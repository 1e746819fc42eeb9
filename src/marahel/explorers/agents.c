// The agents of the 2017 dialect. They take turns; each moves, then applies the rules.
#include "marahel/explorers/explorers.h"

#define SPAWN_COST 50
#define TURN_COST 2
#define LANDING_TRIES 16

typedef struct agent {
    tw_point place, heading;
    int lifespan, age;
    int wait;         // turns until its next step
    int until_change; // steps until it changes direction
} agent;

uint64_t tw_agents_cost(const tw_pass *pass) {
    const tw_explorer *explorer = pass->explorer;
    bool cut_short = explorer->tiles != TW_UNSET || explorer->changes != TW_UNSET;
    uint64_t waiting = explorer->speed.low > 1 ? (uint64_t)explorer->speed.low * TURN_COST : 0;
    uint64_t life = cut_short ? 0
                              : tw_work_product((uint64_t)explorer->lifespan.low,
                                                explorer->visit_cost + waiting);
    return tw_work_product(SPAWN_COST + life, (uint64_t)explorer->agents.low);
}

static bool is_allowed(const tw_pass *pass, tw_point place) {
    return tw_set_has(&pass->explorer->entities, tw_pass_tile(pass, place));
}

// Counts the allowed tiles in reading order, and stops at number `wanted`, if there is one.
static uint32_t find_allowed(const tw_pass *pass, uint32_t wanted, tw_point *place) {
    uint32_t count = 0;
    for (place->y = 0; place->y < pass->region.height; place->y++) {
        for (place->x = 0; place->x < pass->region.width; place->x++) {
            if (is_allowed(pass, *place) && count++ == wanted) {
                return count;
            }
        }
    }
    return count;
}

// Picks an allowed tile uniformly. False if there is none.
static bool land(tw_pass *pass, tw_point *place) {
    for (int try = 0; try < LANDING_TRIES; try++) {
        *place = tw_draw_point(&pass->random, pass->region.width, pass->region.height);
        if (is_allowed(pass, *place)) {
            return true;
        }
    }
    if (!tw_pass_spend(pass, 2 * (uint64_t)pass->area)) {
        return false;
    }
    uint32_t count = find_allowed(pass, UINT32_MAX, place);
    return count > 0 && find_allowed(pass, tw_random_below(&pass->random, count), place) > 0;
}

static bool can_step(const tw_pass *pass, tw_point place, tw_point step) {
    return tw_pass_step(pass, &place, step) && is_allowed(pass, place);
}

// Heads along one of the open directions, if there is one.
static bool turn(tw_pass *pass, agent *walker) {
    const tw_neighborhood *directions = pass->explorer->directions;
    uint32_t open = 0;
    for (int i = 0; i < directions->count; i++) {
        open += can_step(pass, walker->place, directions->places[i]);
    }
    uint32_t skip = tw_random_below(&pass->random, open);
    for (int i = 0; i < directions->count; i++) {
        if (can_step(pass, walker->place, directions->places[i]) && skip-- == 0) {
            walker->heading = directions->places[i];
            return true;
        }
    }
    return false;
}

// An agent with no way to go jumps to an allowed tile, and dies if there is none.
static bool move(tw_pass *pass, agent *walker) {
    bool due = --walker->until_change <= 0;
    if (due) {
        walker->until_change = tw_draw_range(&pass->random, pass->explorer->change);
    }
    if ((due || !can_step(pass, walker->place, walker->heading)) && !turn(pass, walker)) {
        return land(pass, &walker->place);
    }
    return tw_pass_step(pass, &walker->place, walker->heading);
}

static int spawn(tw_pass *pass, agent *agents, int count) {
    const tw_explorer *explorer = pass->explorer;
    const tw_neighborhood *directions = explorer->directions;
    uint64_t steps = 0;
    int alive = 0;
    for (int i = 0; i < count && land(pass, &agents[alive].place); i++) {
        agent *walker = &agents[alive];
        walker->heading =
            directions->places[tw_random_below(&pass->random, (uint32_t)directions->count)];
        walker->lifespan = tw_draw_range(&pass->random, explorer->lifespan);
        walker->age = 0;
        walker->wait = tw_draw_range(&pass->random, explorer->speed);
        walker->until_change = tw_draw_range(&pass->random, explorer->change);
        steps += (uint64_t)walker->lifespan;
        alive += walker->lifespan > 0;
    }
    return tw_pass_expect(pass, steps) ? alive : 0;
}

// Gives every agent a turn. Returns how many live on, or 0 once the pass is over.
static int take_turns(tw_pass *pass, agent *agents, int count) {
    int alive = 0;
    for (int i = 0; i < count; i++) {
        agent walker = agents[i];
        if (--walker.wait <= 0) {
            walker.wait = tw_draw_range(&pass->random, pass->explorer->speed);
            if (!move(pass, &walker)) {
                continue;
            }
            pass->complete = (double)walker.age++ / walker.lifespan;
            if (!tw_pass_visit(pass, &walker.place, 1)) {
                return 0;
            }
        }
        agents[alive] = walker;
        alive += walker.age < walker.lifespan;
    }
    return alive;
}

void tw_explore_by_agents(tw_pass *pass) {
    int count = tw_draw_range(&pass->random, pass->explorer->agents);
    agent *agents = tw_pass_scratch(pass, TW_SCRATCH_ITEMS, (size_t)count, sizeof *agents);
    if (agents == NULL || !tw_pass_spend(pass, (uint64_t)count * SPAWN_COST)) {
        return;
    }
    count = spawn(pass, agents, count);
    while (count > 0 && tw_pass_spend(pass, (uint64_t)count * TURN_COST)) {
        count = take_turns(pass, agents, count);
    }
}
