// Weighted A* over moves of a few frames. A move is queued with a guess at where it leads, and is
// played only when it comes up, so open ground costs one move for each step of the way.
#include "platformer/route.h"

#include "base/memory.h"
#include "base/random.h"
#include "platformer/frontier.h"
#include "platformer/motion.h"

#include <math.h>
#include <string.h>

// Costs are in pixels of the way that is left. A frame costs less than the 10.9 pixels that it can
// gain, which trades the shortest route for a much shorter search.
#define FRAME_COST 4.0F
#define SPEED_WORTH 4.0F  // frames of travel
#define RELEASE_COST 0.5F // of cutting a jump short
#define DEPTH_COST 0.05F  // for each pixel down, since height is easier to lose than to gain

// Routes shun what needs exact timing, so that a jump's window reflects the level, not bravado.
#define TAKEOFF_COST 8.0F
#define HASTE_COST 60.0F // of a takeoff on the first frame after landing that allows one
#define STOMP_COST 60.0F
#define BRUSH_COST 45.0F // of ending a move within this many pixels of a body:
#define BRUSH_DISTANCE 28.0F

#define MAX_SNAPSHOT_BYTES ((size_t)500 << 20)
#define ACTION_BACK (TW_PLATFORMER_LEFT | TW_PLATFORMER_SPEED)

enum { MOVE_BITS = 4, MAX_PARENT = (1 << 28) - 1, CROWD_SLOTS = 1024, CANCEL_INTERVAL = 16384 };

typedef struct move {
    uint8_t action;
    bool rare; // tried only with tw_route_grain.all_moves
    float acceleration;
} move;

// In order of preference.
static const move moves[] = {
    {TW_ACTION_RUN, false, 1.2F},
    {TW_ACTION_RUN | TW_PLATFORMER_JUMP, false, 1.2F},
    {0, false, 0},
    {TW_PLATFORMER_JUMP, false, 0},
    {ACTION_BACK, false, -1.2F},
    {ACTION_BACK | TW_PLATFORMER_JUMP, false, -1.2F},
    {TW_PLATFORMER_RIGHT, true, 0.6F},
    {TW_PLATFORMER_RIGHT | TW_PLATFORMER_JUMP, true, 0.6F},
    {TW_PLATFORMER_DOWN, true, 0},
    {TW_PLATFORMER_DOWN | TW_PLATFORMER_JUMP, true, 0},
};

typedef struct node {
    uint32_t parent;
    uint32_t snapshot; // its offset
    float risk;        // the cost of the chances taken on the way here
    uint8_t action;    // that led here from the parent,
    uint8_t frames;    // held for so long
    bool just_landed;
} node;

typedef struct crowd {
    uint16_t tile; // the bits of its place that the slot leaves out
    uint16_t nodes;
} crowd;

struct tw_router {
    const tw_platformer_course *course;
    tw_platformer_state *state;
    tw_frontier frontier;
    node *nodes;
    size_t node_count, node_capacity;
    tw_buffer snapshots;
    tw_buffer actions;
    crowd crowds[CROWD_SLOTS]; // by tile; a tile 64 columns or 16 rows away takes the slot over
    const tw_route_request *request;
    uint32_t first_frame;
};

tw_status tw_router_create(const tw_platformer_course *course, tw_router **router,
                           tw_error *error) {
    tw_router *made = tw_allocate(&course->allocator, 1, sizeof *made);
    *router = made;
    if (made == NULL) {
        return tw_fail_memory(error);
    }
    made->course = course;
    made->frontier.allocator = &course->allocator;
    made->snapshots.allocator = course->allocator;
    made->actions.allocator = course->allocator;
    tw_status status = tw_state_create_scratch(course, &made->state, error);
    if (status != TW_OK) {
        tw_router_destroy(made);
        *router = NULL;
    }
    return status;
}

void tw_router_destroy(tw_router *router) {
    if (router != NULL) {
        const tw_allocator *allocator = &router->course->allocator;
        tw_platformer_state_destroy(router->state);
        tw_frontier_release(&router->frontier);
        tw_release(allocator, router->nodes);
        tw_buffer_release(&router->snapshots);
        tw_buffer_release(&router->actions);
        tw_release(allocator, router);
    }
}

// Holds the keys, through any pause, but stops as soon as a new jump or bounce could start.
static uint8_t play_move(tw_platformer_state *state, unsigned action, int frames) {
    uint8_t played = 0;
    bool at_choice = false;
    while (state->result == TW_PLATFORMER_RUNNING &&
           (state->pause > 0 || (played < frames && !at_choice))) {
        bool was_ready = tw_player_can_jump(&state->player);
        uint8_t counter = state->player.jump_counter;
        tw_platformer_state_step(state, action);
        played++;
        at_choice |= !was_ready &&
                     (tw_player_can_jump(&state->player) || state->player.jump_counter > counter);
    }
    return played;
}

static uint64_t fold(uint64_t hash, float value, float cell) {
    // The offset keeps rounding the same on both sides of zero.
    return (hash ^ (uint64_t)(int64_t)(value / cell + 4096)) * TW_RANDOM_STEP;
}

static uint64_t fold_bodies(uint64_t hash, const tw_platformer_state *state) {
    const float tile = TW_PLATFORMER_TILE_SIZE;
    const tw_body *nearest = NULL;
    float least = 6 * tile;
    for (uint32_t index = 0; index < state->body_count; index++) {
        float distance = fabsf(state->bodies[index].x - state->player.x);
        if (distance < least) {
            least = distance;
            nearest = &state->bodies[index];
        }
    }
    if (nearest != NULL) {
        return fold(fold(hash, nearest->x, tile), nearest->facing, 1);
    }
    // Only a standing player can wait for a volley.
    if (state->course->has_cannons && state->player.on_ground && state->player.vx == 0) {
        hash = fold(hash, (float)(state->tick % TW_VOLLEY_TICKS), 1);
    }
    return hash;
}

static uint64_t situation_of(const tw_platformer_state *state, const tw_route_grain *grain) {
    const tw_player *player = &state->player;
    uint64_t hash = (uint64_t)player->jump_counter << 40 | (uint64_t)player->power << 44 |
                    (uint64_t)player->on_ground << 46 | (uint64_t)tw_player_can_jump(player) << 47 |
                    (uint64_t)player->ducking << 48;
    hash = fold(fold(fold(hash, player->x, grain->x), player->y, grain->y), player->vx, grain->vx);
    hash = fold(hash, player->on_ground ? 0 : player->vy, 4);
    return tw_random_mix(grain->sees_bodies ? fold_bodies(hash, state) : hash);
}

static bool move_is_open(const move *option, const tw_player *player, const tw_route_grain *grain) {
    if (option->rare && !grain->all_moves) {
        return false;
    }
    if ((option->action & TW_PLATFORMER_DOWN) &&
        (player->power == TW_POWER_SMALL || !player->on_ground)) {
        return false;
    }
    return !(option->action & TW_PLATFORMER_JUMP) || tw_player_can_jump(player) ||
           player->jump_counter > 0;
}

// Each node in a tile makes the next one there dearer, which drives the search out of dead ends.
static float crowd_cost(tw_router *router, const tw_player *player) {
    unsigned column = (unsigned)tw_tile_of(player->x);
    unsigned row = (unsigned)tw_tile_of(player->y);
    crowd *slot = &router->crowds[(column * 16 + row % 16) % CROWD_SLOTS];
    uint16_t tile = (uint16_t)(column / 64 * 64 + row / 16 % 64);
    if (slot->tile != tile) {
        *slot = (crowd){tile, 0};
    }
    slot->nodes = (uint16_t)(slot->nodes + (slot->nodes < UINT16_MAX));
    return (float)slot->nodes;
}

static float contact_cost(const tw_platformer_state *state) {
    if (state->player.invulnerability == 1) {
        return STOMP_COST;
    }
    for (uint32_t index = 0; index < state->body_count; index++) {
        const tw_body *body = &state->bodies[index];
        if (fabsf(body->x - state->player.x) < BRUSH_DISTANCE &&
            fabsf(body->y - state->player.y) < BRUSH_DISTANCE) {
            return BRUSH_COST;
        }
    }
    return 0;
}

static float takeoff_cost(const node *from) {
    return from->just_landed ? TAKEOFF_COST + HASTE_COST : TAKEOFF_COST;
}

static bool queue_moves(tw_router *router, uint32_t parent) {
    const tw_player *player = &router->state->player;
    const tw_route_grain *grain = router->request->grain;
    float frames = (float)grain->move_frames;
    float cost = FRAME_COST * (float)(router->state->frames - router->first_frame) +
                 (router->course->exit_x - player->x) - player->vx * (frames + SPEED_WORTH) +
                 router->nodes[parent].risk + crowd_cost(router, player) + DEPTH_COST * player->y;
    for (uint32_t index = 0; index < TW_COUNT(moves); index++) {
        const move *option = &moves[index];
        if (!move_is_open(option, player, grain)) {
            continue;
        }
        float guess = cost - option->acceleration * frames * (frames + SPEED_WORTH);
        if (option->action & TW_PLATFORMER_JUMP) {
            guess += player->on_ground ? takeoff_cost(&router->nodes[parent]) : -RELEASE_COST;
        }
        // Among equals, the newest parent and its first move come first.
        uint64_t rank = (uint64_t)((guess + 4096) * 8) & UINT32_MAX;
        uint64_t entry = rank << 32 | (uint64_t)(MAX_PARENT - parent) << MOVE_BITS | index;
        if (!tw_frontier_push(&router->frontier, entry)) {
            return false;
        }
    }
    return true;
}

// Keeps the router's state as a node.
static bool add_node(tw_router *router, node added) {
    added.snapshot = (uint32_t)router->snapshots.length;
    char *snapshot = tw_buffer_extend(&router->snapshots, tw_state_snapshot_size(router->state));
    if (snapshot == NULL ||
        !tw_reserve(&router->course->allocator, &router->nodes, &router->node_capacity,
                    router->node_count + 1, sizeof(node))) {
        return false;
    }
    tw_state_save(router->state, (uint8_t *)snapshot);
    router->nodes[router->node_count] = added;
    return queue_moves(router, (uint32_t)router->node_count++);
}

static bool at_goal(const tw_router *router) {
    const tw_platformer_state *state = router->state;
    return state->result == TW_PLATFORMER_WIN ||
           (state->player.x >= router->request->goal_x && tw_player_can_jump(&state->player));
}

// Plays the most promising move. `best` follows the goal, or else the furthest node.
static bool advance(tw_router *router, tw_route *route, uint32_t *best) {
    uint64_t entry = tw_frontier_pop(&router->frontier);
    uint32_t parent = MAX_PARENT - (uint32_t)((entry & UINT32_MAX) >> MOVE_BITS);
    uint8_t action = moves[entry & ((1 << MOVE_BITS) - 1)].action;
    tw_platformer_state *state = router->state;
    tw_state_load(state, (const uint8_t *)router->snapshots.data + router->nodes[parent].snapshot);
    node next = {.parent = parent, .risk = router->nodes[parent].risk, .action = action};
    bool could_jump = tw_player_can_jump(&state->player);
    if (could_jump && (action & TW_PLATFORMER_JUMP)) {
        next.risk += takeoff_cost(&router->nodes[parent]);
    }
    next.frames = play_move(state, action, router->request->grain->move_frames);
    next.just_landed = !could_jump && tw_player_can_jump(&state->player);
    next.risk += contact_cost(state);
    route->nodes++;
    if (state->result == TW_PLATFORMER_LOSS) {
        return true;
    }
    bool is_new = true;
    if (at_goal(router)) {
        route->verdict = TW_PLATFORMER_SOLVED;
    } else if (!tw_frontier_visit(&router->frontier, situation_of(state, router->request->grain),
                                  &is_new)) {
        return false;
    }
    if (is_new && (state->player.x > route->x || route->verdict == TW_PLATFORMER_SOLVED)) {
        route->x = state->player.x;
        *best = (uint32_t)router->node_count;
    }
    return !is_new || add_node(router, next);
}

static bool trace_actions(tw_router *router, uint32_t last, tw_route *route) {
    size_t count = 0;
    for (uint32_t at = last; at != 0; at = router->nodes[at].parent) {
        count += router->nodes[at].frames;
    }
    tw_buffer_truncate(&router->actions, 0);
    uint8_t *actions = (uint8_t *)tw_buffer_extend(&router->actions, count);
    if (actions == NULL) {
        return false;
    }
    route->actions = actions;
    route->action_count = count;
    for (uint32_t at = last; at != 0; at = router->nodes[at].parent) {
        count -= router->nodes[at].frames;
        memset(actions + count, router->nodes[at].action, router->nodes[at].frames);
    }
    return true;
}

static bool begin_search(tw_router *router, const tw_platformer_state *start,
                         const tw_route_request *request) {
    router->request = request;
    router->first_frame = start->frames;
    router->node_count = 0;
    memset(router->crowds, 0, sizeof router->crowds);
    tw_buffer_truncate(&router->snapshots, 0);
    tw_platformer_state_assign(router->state, start);
    return tw_frontier_clear(&router->frontier) && add_node(router, (node){0});
}

tw_status tw_router_find(tw_router *router, const tw_platformer_state *start,
                         const tw_route_request *request, tw_route *route, tw_error *error) {
    *route = (tw_route){.verdict = TW_PLATFORMER_EXHAUSTED, .x = start->player.x};
    uint32_t best = 0;
    bool sound = begin_search(router, start, request);
    while (sound && router->frontier.queued > 0 && route->verdict == TW_PLATFORMER_EXHAUSTED) {
        if (route->nodes % CANCEL_INTERVAL == 0 && request->should_cancel != NULL &&
            request->should_cancel(request->user)) {
            return tw_fail_cancelled(error);
        }
        if (route->nodes >= request->max_nodes || router->snapshots.length > MAX_SNAPSHOT_BYTES) {
            route->verdict = TW_PLATFORMER_BUDGET_SPENT;
        } else {
            sound = advance(router, route, &best);
        }
    }
    return sound && trace_actions(router, best, route) ? TW_OK : tw_fail_memory(error);
}
