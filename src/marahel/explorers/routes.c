// The searches and walks of the connector.
#include "marahel/explorers/connector.h"
#include "marahel/interpreter.h"

#define SETUP_COST_PER_TILE 4
#define COST_PER_STEP 4

enum { IN_AREA = 1, JUDGED = 2, BLOCKED = 4, WALKED = 8 };
// Other ways are an index of the directions, plus 1.
enum { WAY_UNSEEN = 0, WAY_SOURCE = 255 };

static void list_areas(tw_router *router) {
    const tw_areas *areas = router->areas;
    for (uint32_t i = 0; i < areas->count; i++) {
        router->links[i] = (tw_area_link){i, i, TW_NONE, 0, TW_NONE, 0, 0};
    }
    for (uint32_t i = areas->run_count; i-- > 0;) {
        tw_run run = areas->runs[i];
        tw_area_link *link = &router->links[run.area];
        router->next_runs[i] = link->first_run;
        link->first_run = i;
        for (tw_point place = {run.first, run.y}; place.x <= run.last; place.x++) {
            router->owners[tw_pass_index(router->pass, place)] = run.area;
            router->marks[tw_pass_index(router->pass, place)] = IN_AREA | JUDGED;
            link->size++;
        }
    }
}

bool tw_router_open(tw_router *router, tw_pass *pass, const tw_areas *areas, bool obstacles) {
    *router = (tw_router){.pass = pass, .areas = areas, .obstacles = obstacles, .going = true};
    if (!tw_pass_spend(pass, (uint64_t)pass->area * SETUP_COST_PER_TILE)) {
        return false;
    }
    size_t link_bytes = areas->count * sizeof(tw_area_link);
    router->links = tw_pass_scratch(pass, TW_SCRATCH_LINKS,
                                    link_bytes + areas->run_count * sizeof(uint32_t), 1);
    router->owners = tw_pass_scratch(pass, TW_SCRATCH_OWNERS, pass->area, sizeof(uint32_t));
    router->queue = tw_pass_scratch(pass, TW_SCRATCH_ORDER, pass->area, sizeof(uint32_t));
    router->marks = tw_pass_zeroed(pass, TW_SCRATCH_MARKS, pass->area, 2);
    if (pass->generator->status != TW_OK) {
        return false;
    }
    router->next_runs = (uint32_t *)(router->links + areas->count);
    router->ways = router->marks + pass->area;
    list_areas(router);
    return true;
}

void tw_router_clear(tw_router *router) {
    for (uint32_t i = 0; i < router->queued; i++) {
        uint32_t tile = router->queue[i];
        router->ways[tile] = WAY_UNSEEN;
        if (router->marks[tile] & IN_AREA) {
            router->links[router->owners[tile]].entry = TW_NONE;
        }
    }
    router->queued = 0;
}

static uint32_t *parent_of(tw_router *router, uint32_t area, bool planned) {
    return planned ? &router->links[area].planned : &router->links[area].joined;
}

static uint32_t root_of(tw_router *router, uint32_t area, bool planned) {
    for (uint32_t *parent = parent_of(router, area, planned); *parent != area;
         parent = parent_of(router, area, planned)) {
        area = *parent = *parent_of(router, *parent, planned);
    }
    return area;
}

static bool unite(tw_router *router, uint32_t area, uint32_t other, bool planned) {
    area = root_of(router, area, planned);
    other = root_of(router, other, planned);
    *parent_of(router, area > other ? area : other, planned) = area > other ? other : area;
    return area != other;
}

bool tw_router_join(tw_router *router, uint32_t area, uint32_t other) {
    return unite(router, area, other, false);
}

bool tw_router_are_joined(tw_router *router, uint32_t area, uint32_t other) {
    return root_of(router, area, false) == root_of(router, other, false);
}

// Judges by the conditions that no other step can change. The rest are tried on the walk.
static bool may_fire(tw_pass *pass, tw_point place) {
    pass->draw = tw_pass_index(pass, place);
    for (int r = 0; r < pass->explorer->rule_count; r++) {
        const tw_rule *rule = &pass->explorer->rules[r];
        int held = 0;
        while (held < rule->condition_count &&
               (!rule->conditions[held].settled ||
                tw_condition_holds(pass, &rule->conditions[held], place))) {
            held++;
        }
        if (held == rule->condition_count) {
            return true;
        }
    }
    return false;
}

static bool is_in_entities(const tw_pass *pass, tw_point place) {
    return tw_set_has(&pass->explorer->entities, tw_pass_tile(pass, place));
}

static bool is_open(tw_router *router, tw_point place) {
    tw_pass *pass = router->pass;
    uint8_t *marks = &router->marks[tw_pass_index(pass, place)];
    if (router->obstacles && (*marks & JUDGED) == 0) {
        *marks |= is_in_entities(pass, place) || may_fire(pass, place) ? JUDGED : JUDGED | BLOCKED;
    }
    return (*marks & BLOCKED) == 0;
}

static void reach(tw_router *router, uint32_t tile, int way) {
    router->ways[tile] = (uint8_t)way;
    router->queue[router->queued++] = tile;
}

static void reach_run(tw_router *router, tw_run run) {
    for (tw_point place = {run.first, run.y}; place.x <= run.last; place.x++) {
        reach(router, tw_pass_index(router->pass, place), WAY_SOURCE);
    }
}

uint64_t tw_router_tile_cost(const tw_router *router) {
    const tw_explorer *explorer = router->pass->explorer;
    return (uint64_t)explorer->directions->count * COST_PER_STEP + explorer->visit_cost;
}

// Pays for searching on from the queue's tile at `position`, a batch at a time.
static bool pay(tw_router *router, uint32_t position) {
    if (position % TW_BATCH == 0 &&
        !tw_pass_spend(router->pass, TW_BATCH * tw_router_tile_cost(router))) {
        router->going = false;
    }
    return router->going;
}

// Draws the entry evenly from the area's nearest tiles, so that paths do not all hug a corner.
static void offer_entry(tw_router *router, uint32_t tile, uint32_t ring) {
    tw_area_link *link = &router->links[router->owners[tile]];
    if (link->entry == TW_NONE) {
        link->entry = tile;
        link->entry_ring = ring;
        link->entry_ties = 1;
    } else if (ring > 0 && link->entry_ring == ring &&
               tw_random_below(&router->pass->random, ++link->entry_ties) == 0) {
        link->entry = tile;
    }
}

static void search_around(tw_router *router, uint32_t tile) {
    tw_pass *pass = router->pass;
    const tw_neighborhood *directions = pass->explorer->directions;
    tw_point from = tw_pass_place(pass, tile);
    for (int i = 0; i < directions->count; i++) {
        tw_point to = from;
        if (tw_pass_step(pass, &to, directions->places[i]) &&
            router->ways[tw_pass_index(pass, to)] == WAY_UNSEEN && is_open(router, to)) {
            reach(router, tw_pass_index(pass, to), i + 1);
        }
    }
}

// A ring is the tiles at one distance, and goes by where it starts in the queue.
void tw_router_search_from(tw_router *router, uint32_t area, uint32_t goal) {
    for (uint32_t run = router->links[area].first_run; run != TW_NONE;
         run = router->next_runs[run]) {
        reach_run(router, router->areas->runs[run]);
    }
    for (uint32_t ring = 0;
         ring < router->queued && (goal == TW_NONE || router->links[goal].entry == TW_NONE);) {
        uint32_t end = router->queued;
        for (uint32_t i = ring; i < end && pay(router, i); i++) {
            if (router->marks[router->queue[i]] & IN_AREA) {
                offer_entry(router, router->queue[i], ring);
            }
            search_around(router, router->queue[i]);
        }
        ring = end;
    }
}

static void add_bridge(tw_router *router, tw_bridge bridge) {
    router->bridges = tw_pass_grown(router->pass, TW_SCRATCH_ITEMS,
                                    (size_t)router->bridge_count + 1, sizeof bridge);
    if (router->bridges == NULL) {
        router->going = false;
        router->bridge_count = 0;
        return;
    }
    router->bridges[router->bridge_count++] = bridge;
}

// Looks around one tile for the searches of other areas and, if `growing`, for unseen tiles.
static void meet(tw_router *router, uint32_t tile, bool growing) {
    tw_pass *pass = router->pass;
    const tw_neighborhood *directions = pass->explorer->directions;
    tw_point from = tw_pass_place(pass, tile);
    uint32_t owner = router->owners[tile];
    for (int i = 0; i < directions->count; i++) {
        tw_point to = from;
        if (!tw_pass_step(pass, &to, directions->places[i])) {
            continue;
        }
        uint32_t other = tw_pass_index(pass, to);
        if (router->ways[other] == WAY_UNSEEN) {
            if (growing && is_open(router, to)) {
                router->owners[other] = owner;
                reach(router, other, i + 1);
            }
        } else if (router->owners[other] != owner &&
                   root_of(router, owner, true) != root_of(router, router->owners[other], true)) {
            add_bridge(router, (tw_bridge){tile, other});
        }
    }
}

// The bridges from `first` on are equally long. Takes them in random order, and keeps those that
// still join something.
static void keep_needed_bridges(tw_router *router, uint32_t first) {
    tw_bridge *bridges = router->bridges;
    uint32_t kept = first;
    for (uint32_t i = first; i < router->bridge_count; i++) {
        uint32_t drawn = i + tw_random_below(&router->pass->random, router->bridge_count - i);
        tw_bridge bridge = bridges[drawn];
        bridges[drawn] = bridges[i];
        if (unite(router, router->owners[bridge.one], router->owners[bridge.other], true)) {
            bridges[kept++] = bridge;
        }
    }
    router->bridge_count = router->going ? kept : 0;
}

static void search_ring(tw_router *router, uint32_t ring, uint32_t end, bool growing,
                        bool every_meeting) {
    uint32_t known = router->bridge_count;
    for (uint32_t i = ring; i < end && pay(router, i); i++) {
        meet(router, router->queue[i], growing);
    }
    if (!every_meeting) {
        keep_needed_bridges(router, known);
    }
}

// Kruskal's algorithm on the meetings gives a minimum spanning tree of the areas (Mehlhorn 1988).
// Meetings come shortest first, if those within a ring are taken before the ring grows.
void tw_router_search_all(tw_router *router, bool every_meeting) {
    uint32_t groups = 0;
    for (uint32_t i = 0; i < router->areas->count; i++) {
        router->links[i].planned = router->links[i].joined;
        groups += router->links[i].joined == i;
    }
    router->bridge_count = 0;
    for (uint32_t i = 0; groups > 1 && i < router->areas->run_count; i++) {
        reach_run(router, router->areas->runs[i]);
    }
    for (uint32_t ring = 0;
         ring < router->queued && (every_meeting || router->bridge_count + 1 < groups);) {
        uint32_t end = router->queued;
        if (ring > 0 && !every_meeting) {
            search_ring(router, ring, end, false, false);
        }
        search_ring(router, ring, end, true, every_meeting);
        ring = end;
    }
}

// Appends the tiles from `tile` back to its source, or to a tile with one of the marks `stop`,
// without that last one. Returns the new length of the path.
static uint32_t trace(tw_router *router, uint32_t tile, unsigned stop, uint32_t length) {
    tw_pass *pass = router->pass;
    while (router->ways[tile] != WAY_SOURCE && (router->marks[tile] & stop) == 0) {
        uint32_t *path = tw_pass_grown(pass, TW_SCRATCH_PATH, (size_t)length + 1, sizeof *path);
        if (path == NULL) {
            router->going = false;
            return 0;
        }
        path[length++] = tile;
        tw_point step = pass->explorer->directions->places[router->ways[tile] - 1];
        tw_point place = tw_pass_place(pass, tile);
        tw_pass_step(pass, &place, (tw_point){-step.x, -step.y});
        tile = tw_pass_index(pass, place);
    }
    return length;
}

// Walks the traced path: its first `reversed` tiles backwards, then the others.
static bool walk(tw_router *router, uint32_t reversed, uint32_t length) {
    tw_pass *pass = router->pass;
    const uint32_t *path = pass->generator->scratch[TW_SCRATCH_PATH].data;
    router->going = router->going && tw_pass_spend(pass, (uint64_t)length * COST_PER_STEP);
    for (uint32_t i = 0; i < length && router->going; i++) {
        uint32_t tile = path[i < reversed ? reversed - 1 - i : i];
        tw_point place = tw_pass_place(pass, tile);
        if (router->marks[tile] & (WALKED | IN_AREA)) {
            router->marks[tile] |= WALKED;
            continue;
        }
        if (router->marks[tile] & BLOCKED) {
            return false;
        }
        uint64_t firings = pass->firings;
        pass->complete = (double)i / length;
        router->going = tw_pass_visit(pass, &place, 1);
        if (router->obstacles && pass->firings == firings && !is_in_entities(pass, place)) {
            router->marks[tile] |= BLOCKED;
            router->blocked = true;
            return false;
        }
        router->marks[tile] |= WALKED;
    }
    return router->going;
}

bool tw_router_walk_to(tw_router *router, uint32_t tile, bool share) {
    uint32_t length = trace(router, tile, share ? WALKED : 0, 0);
    return walk(router, length, length);
}

bool tw_router_cross(tw_router *router, tw_bridge bridge) {
    uint32_t reversed = trace(router, bridge.one, 0, 0);
    return walk(router, reversed, trace(router, bridge.other, 0, reversed));
}
