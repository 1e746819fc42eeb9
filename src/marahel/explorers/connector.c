// The connector of the 2017 dialect: which areas to join.
#include "marahel/explorers/connector.h"

#include "marahel/explorers/explorers.h"
#include "marahel/trackers/trackers.h"

// Joins all that is still apart by the least total length, and tries again around new obstacles.
static void join_shortest(tw_router *router) {
    do {
        router->blocked = false;
        tw_router_search_all(router, false);
        for (uint32_t i = 0; i < router->bridge_count && router->going; i++) {
            tw_bridge bridge = router->bridges[i];
            if (tw_router_cross(router, bridge)) {
                tw_router_join(router, router->owners[bridge.one], router->owners[bridge.other]);
            }
        }
        tw_router_clear(router);
    } while (router->blocked && router->going);
}

static void walk_between(tw_router *router, uint32_t searched, uint32_t area, bool share) {
    uint32_t entry = router->links[area].entry;
    if (entry != TW_NONE && router->going && tw_router_walk_to(router, entry, share)) {
        tw_router_join(router, searched, area);
    }
}

// Takes neighbouring areas in random order, and joins those that are still apart.
static void join_randomly(tw_router *router) {
    tw_router_search_all(router, true);
    tw_bridge *pairs = router->bridges;
    uint32_t count = router->bridge_count;
    for (uint32_t i = 0; i < count; i++) {
        pairs[i] = (tw_bridge){router->owners[pairs[i].one], router->owners[pairs[i].other]};
    }
    tw_router_clear(router);
    for (; count > 0 && router->going && !router->blocked; count--) {
        tw_bridge *drawn = &pairs[tw_random_below(&router->pass->random, count)];
        tw_bridge pair = *drawn;
        *drawn = pairs[count - 1];
        if (tw_router_are_joined(router, pair.one, pair.other)) {
            continue;
        }
        if (router->links[pair.one].size > router->links[pair.other].size) {
            pair = (tw_bridge){pair.other, pair.one};
        }
        tw_router_search_from(router, pair.one, pair.other);
        walk_between(router, pair.one, pair.other, false);
        tw_router_clear(router);
    }
}

static tw_point centre_of(const tw_router *router, uint32_t area) {
    uint64_t x = 0;
    uint64_t y = 0;
    for (uint32_t i = router->links[area].first_run; i != TW_NONE; i = router->next_runs[i]) {
        tw_run run = router->areas->runs[i];
        uint64_t length = (uint64_t)run.last - run.first + 1;
        x += length * ((uint64_t)run.first + run.last) / 2;
        y += length * run.y;
    }
    return (tw_point){(int)(x / router->links[area].size), (int)(y / router->links[area].size)};
}

// The area whose centre is nearest to the mean of all centres.
static uint32_t find_hub(const tw_router *router, uint32_t count) {
    uint64_t x = 0;
    uint64_t y = 0;
    for (uint32_t area = 0; area < count; area++) {
        tw_point centre = centre_of(router, area);
        x += (uint64_t)centre.x;
        y += (uint64_t)centre.y;
    }
    uint32_t hub = 0;
    uint32_t nearest = UINT32_MAX;
    for (uint32_t area = 0; area < count; area++) {
        tw_point mean = {(int)(x / count), (int)(y / count)};
        uint32_t distance = tw_manhattan(centre_of(router, area), mean);
        hub = distance < nearest ? area : hub;
        nearest = distance < nearest ? distance : nearest;
    }
    return hub;
}

static void join_to_hub(tw_router *router) {
    uint32_t hub = find_hub(router, router->areas->count);
    tw_router_search_from(router, hub, TW_NONE);
    for (uint32_t area = 0; area < router->areas->count; area++) {
        walk_between(router, hub, area, true);
    }
    tw_router_clear(router);
}

static void join_every_pair(tw_router *router) {
    uint32_t count = router->areas->count;
    // Each area searches the whole region, and each pair has a path of about its side.
    tw_rect region = router->pass->region;
    uint64_t each = tw_work_product(router->pass->area, tw_router_tile_cost(router)) +
                    (uint64_t)count * (uint64_t)(region.width + region.height);
    router->going = tw_work_foresee(router->pass->generator, tw_work_product(each, count));
    for (uint32_t one = 0; one + 1 < count && router->going; one++) {
        tw_router_search_from(router, one, TW_NONE);
        for (uint32_t other = one + 1; other < count; other++) {
            walk_between(router, one, other, false);
        }
        tw_router_clear(router);
    }
}

void tw_connect_by_search(tw_pass *pass, const tw_areas *areas, bool obstacles) {
    static void (*const first_moves[])(tw_router *) = {[TW_JOIN_SHORT] = NULL,
                                                       [TW_JOIN_RANDOM] = join_randomly,
                                                       [TW_JOIN_HUB] = join_to_hub,
                                                       [TW_JOIN_FULL] = join_every_pair};
    tw_router router;
    if (!tw_router_open(&router, pass, areas, obstacles)) {
        return;
    }
    if (first_moves[pass->explorer->joining] != NULL) {
        first_moves[pass->explorer->joining](&router);
    }
    if (router.going) {
        join_shortest(&router);
    }
}

static bool fills_region(const tw_pass *pass, const tw_areas *areas) {
    uint32_t tiles = 0;
    for (uint32_t i = 0; i < areas->run_count; i++) {
        tiles += (uint32_t)(areas->runs[i].last - areas->runs[i].first) + 1;
    }
    return tiles == pass->area;
}

bool tw_find_areas_to_join(tw_pass *pass, tw_areas *areas) {
    tw_generator *generator = pass->generator;
    const tw_explorer *explorer = pass->explorer;
    if (!tw_areas_find(pass, &explorer->entities, explorer->directions, TW_SCRATCH_RUNS, areas)) {
        return false;
    }
    if (explorer->default_entities && areas->count == 1 && fills_region(pass, areas) &&
        tw_warning_is_new(generator, (int)(explorer - generator->program->explorers),
                          TW_WARNED_OF_ENTITIES)) {
        tw_generator_warn(generator, explorer->offset,
                          "this has nothing to join, since by default every entity belongs to an "
                          "area; name the open ones in the parameter 'entities'");
    }
    return areas->count > 1;
}

void tw_explore_by_connector(tw_pass *pass) {
    tw_areas areas;
    if (tw_find_areas_to_join(pass, &areas)) {
        tw_connect_by_search(pass, &areas, true);
    }
}
