// Joining areas along shortest paths, which breadth-first search finds.
#ifndef TW_MARAHEL_CONNECTOR_H
#define TW_MARAHEL_CONNECTOR_H

#include "marahel/trackers/areas.h"

// Finds the areas of the explorer's entities. False if there is nothing to join.
bool tw_find_areas_to_join(tw_pass *pass, tw_areas *areas);
// Joins the areas in the explorer's way. With `obstacles`, paths avoid tiles where no rule fires.
void tw_connect_by_search(tw_pass *pass, const tw_areas *areas, bool obstacles);

// The rest is shared by connector.c, which chooses what to join, and routes.c, which finds the way.

#define TW_NONE UINT32_MAX

typedef struct tw_area_link {
    uint32_t joined;  // union-find of the areas that paths have joined
    uint32_t planned; // likewise, with the paths that are still to be walked
    uint32_t first_run, size;
    uint32_t entry; // one of its nearest tiles, if the last search reached it
    uint32_t entry_ring, entry_ties;
} tw_area_link;

// Two neighbouring tiles, each on its way back to a different area.
typedef struct tw_bridge {
    uint32_t one, other;
} tw_bridge;

typedef struct tw_router {
    tw_pass *pass;
    const tw_areas *areas;
    bool obstacles;
    bool going;   // the pass is not over
    bool blocked; // a walk has met an obstacle that no search knew of
    tw_area_link *links;
    uint32_t *next_runs; // of the same area
    // For each tile:
    uint32_t *owners; // its area or, during a search from all areas, the nearest
    uint8_t *marks;
    uint8_t *ways; // the direction by which the search came
    uint32_t *queue;
    uint32_t queued;
    tw_bridge *bridges;
    uint32_t bridge_count;
} tw_router;

bool tw_router_open(tw_router *router, tw_pass *pass, const tw_areas *areas, bool obstacles);
// The steps of work of searching on from one tile.
uint64_t tw_router_tile_cost(const tw_router *router);
// Ends a search. Paths can be walked until then.
void tw_router_clear(tw_router *router);

// Searches from one area until it reaches `goal`, or everywhere if that is TW_NONE.
void tw_router_search_from(tw_router *router, uint32_t area, uint32_t goal);
// Searches from all areas at once, and lists where they meet: every place, or else the bridges of
// the shortest paths that would join all that is still apart.
void tw_router_search_all(tw_router *router, bool every_meeting);

// Walks from the searched area to `tile`. With `share`, it sets out from the last tile that was
// already walked. False if the way turns out to be blocked.
bool tw_router_walk_to(tw_router *router, uint32_t tile, bool share);
bool tw_router_cross(tw_router *router, tw_bridge bridge);

// Union-find over `joined`. True if the two were apart.
bool tw_router_join(tw_router *router, uint32_t area, uint32_t other);
bool tw_router_are_joined(tw_router *router, uint32_t area, uint32_t other);

#endif
