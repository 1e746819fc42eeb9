// One A* search from a state toward the right. The solver and the fallible player both use it.
#ifndef TW_PLATFORMER_ROUTE_H
#define TW_PLATFORMER_ROUTE_H

#include "base/buffer.h"
#include "platformer/state.h"

#define TW_ACTION_RUN (TW_PLATFORMER_RIGHT | TW_PLATFORMER_SPEED)

// How finely a search tells situations apart. It visits each only once.
typedef struct tw_route_grain {
    int move_frames;  // that keys are held for
    float x, y, vx;   // the sizes of a cell
    bool all_moves;   // also walks and ducks
    bool sees_bodies; // tells situations apart by the nearest body and the cannons' timing too
} tw_route_grain;

typedef struct tw_route_request {
    const tw_route_grain *grain;
    float goal_x; // being ready to jump at or past it ends the search, as a win does
    uint64_t max_nodes;
    tw_cancel_fn *should_cancel;
    void *user;
} tw_route_request;

typedef struct tw_route {
    tw_platformer_verdict verdict;
    const uint8_t *actions; // to the goal or the furthest point; they last until the next search
    size_t action_count;
    float x; // where they end
    uint64_t nodes;
} tw_route;

// The working memory of searches on one course.
typedef struct tw_router tw_router;

tw_status tw_router_create(const tw_platformer_course *course, tw_router **router, tw_error *error);
void tw_router_destroy(tw_router *router);
tw_status tw_router_find(tw_router *router, const tw_platformer_state *start,
                         const tw_route_request *request, tw_route *route, tw_error *error);

#endif
