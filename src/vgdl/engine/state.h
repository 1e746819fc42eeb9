// A game in progress.
//
// Sprites that can change are actors: fixed-size records in order of creation. Every question
// about them is answered by bit sets. Each 64 actors share a page of 64-bit words, which say who
// is of each type, who covers each column and each row of tiles, and who may be touching the
// second type of each pair. Those near an actor are thus (its columns) AND (its rows).
//
// Pages start out in the order of the rows, so each row also lists the pages worth asking.
//
// Nothing looks for collisions. An actor that moves or appears raises alerts for the pairs that it
// has just joined, and an alert stays up for as long as the contact lasts.
#ifndef TW_VGDL_ENGINE_STATE_H
#define TW_VGDL_ENGINE_STATE_H

#include "base/random.h"
#include "vgdl/engine/plan.h"

#define TW_VGDL_MAX_WORK 4000000 // sprites looked at in one tick
#define TW_VGDL_STILL (-1)       // the step of an actor whose speed is 0

enum {
    TW_VGDL_DYING = 1 << 0,  // goes at the end of the tick
    TW_VGDL_FALLEN = 1 << 1, // a killed avatar, which stays in play but no longer counts
    TW_VGDL_ORIENTED = 1 << 2,
    TW_VGDL_FOLLOWED = 1 << 3, // some path chaser may remember its slot
    TW_VGDL_IDLE = 1 << 4      // never gets a turn
};

typedef struct tw_vgdl_point {
    int32_t x, y; // pixels
} tw_vgdl_point;

// The columns and rows that an actor covers, from 1. All that is off the map shares the lanes 0
// and side + 1.
typedef struct tw_vgdl_lanes {
    size_t left, right, top, bottom;
} tw_vgdl_lanes;

struct tw_vgdl_actor {
    tw_vgdl_point at;
    tw_vgdl_point before; // when this tick began
    int32_t health;
    // A diagonal heading is twice the move that gave it, and stands for the unit vector that way.
    // Only (-1, -1), "not chosen yet", and its reverse are taken as they are.
    tw_vgdl_heading heading;
    uint8_t left, right, top, bottom; // its lanes
    uint16_t slot;
    int16_t born;    // the tick of its first turn
    int16_t ready;   // the first tick in which it may move again
    int16_t step;    // pixels a move
    int16_t counter; // sprites spawned, or ticks on the same course
    uint8_t type;
    unsigned char flags : 5;
    unsigned char course : 3; // of a random mover: an index into tw_vgdl_compass + 1, or 0
};

// The words at the start of a page; a new actor counts as moved. Those of the columns follow, then
// those that the layout names.
enum {
    TW_VGDL_SET_MOVED,
    TW_VGDL_SET_OUTSIDE,
    TW_VGDL_SET_DYING,
    TW_VGDL_SET_RESTING,
    TW_VGDL_SET_COLUMNS
};

typedef struct tw_vgdl_layout {
    size_t rows;     // a word for each lane
    size_t types;    // for each type, its actors
    size_t partners; // for each type, the actors that a rule pairs it with
    size_t alerts;   // for each pair, its first actors that may be in contact
    size_t pulled;   // for each pullWithIt line
    size_t words;    // in a page
} tw_vgdl_layout;

typedef struct tw_vgdl_census {
    uint16_t present; // with the dying and the fallen
    uint16_t alive;   // between ticks
} tw_vgdl_census;

typedef struct tw_vgdl_timer {
    int16_t due;
    uint16_t rule;
    bool added; // by addTimer, so it runs the rule's inner effect
} tw_vgdl_timer;

// The part of a state that changes, but for its arrays.
typedef struct tw_vgdl_moment {
    tw_random random;
    int64_t score;
    int tick; // the number of the last one begun, from 0
    tw_vgdl_result result;
    int used;   // slots, with the gaps that the dead have left
    int actors; // present
    int avatar; // a slot, or TW_VGDL_NONE
    int timer_count;
    bool overflowed;
    bool any_outside;                     // it may be that an actor is
    bool recount;                         // the census changed since terminations were tested
    uint64_t pending[TW_VGDL_RULE_WORDS]; // the pairs that have alerts
} tw_vgdl_moment;

struct tw_vgdl_state {
    const tw_vgdl_game *game;
    const tw_vgdl_plan *plan;
    const tw_vgdl_role *roles;
    uint64_t fingerprint; // of the level
    int width, height;    // tiles
    int block;            // pixels a tile
    uint64_t reciprocal;  // 2^32 / block, rounded up
    tw_vgdl_point extent; // of the map
    int capacity;         // slots
    tw_vgdl_layout layout;

    // All of these point into the state's own block. An assignment copies what is in use.
    tw_vgdl_actor *actors;
    uint64_t *pages;
    uint64_t *visitors; // for each row, the pages (modulo 64) that have had an actor in it
    int32_t *pockets;
    tw_vgdl_census *census;
    tw_vgdl_timer *timers; // the next one last
    // These depend on the level alone.
    uint8_t *tiles;       // indices of mappings
    uint32_t *scenery;    // for each pair of lanes
    tw_vgdl_actor *props; // one to stand in for each type of scenery
    struct tw_vgdl_routes *routes;

    // These mean nothing between ticks.
    uint32_t *contacts;
    int turn; // the rank of the type that is acting
    int pair; // the one whose rules are running, or TW_VGDL_NONE before the first
    uint32_t work;
    bool any_dying, any_shielded;
    uint64_t shielded[TW_VGDL_RULE_WORDS];

    tw_vgdl_moment now;
};

static inline bool tw_vgdl_same_board(const tw_vgdl_state *a, const tw_vgdl_state *b) {
    return a->game == b->game && a->fingerprint == b->fingerprint && a->width == b->width &&
           a->height == b->height && a->capacity == b->capacity;
}

static inline int tw_vgdl_lowest_bit(uint64_t bits) {
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    int index = 0;
    while (!(bits >> index & 1)) {
        index++;
    }
    return index;
#endif
}

static inline int tw_vgdl_page_count(const tw_vgdl_state *state) {
    return (state->now.used + 63) >> 6;
}

static inline uint64_t *tw_vgdl_page(const tw_vgdl_state *state, int index) {
    return state->pages + (size_t)index * state->layout.words;
}

static inline uint64_t *tw_vgdl_page_of(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    return tw_vgdl_page(state, actor->slot >> 6);
}

static inline uint64_t tw_vgdl_bit(const tw_vgdl_actor *actor) {
    return UINT64_C(1) << (actor->slot & 63);
}

// The slots before `end`, in the page that starts at `base`.
static inline uint64_t tw_vgdl_slots_before(int end, int base) {
    return end - base < 64 ? (UINT64_C(1) << (end - base)) - 1 : UINT64_MAX;
}

// The first actor from `slot` on that is in the set at `word` of the pages, or NULL.
static inline tw_vgdl_actor *tw_vgdl_seek(const tw_vgdl_state *state, size_t word, int slot) {
    for (; slot < state->now.used; slot = (slot | 63) + 1) {
        uint64_t bits = tw_vgdl_page(state, slot >> 6)[word] >> (slot & 63);
        if (bits) {
            return &state->actors[slot + tw_vgdl_lowest_bit(bits)];
        }
    }
    return NULL;
}

// The actors of one type, oldest first.
static inline tw_vgdl_actor *tw_vgdl_first(const tw_vgdl_state *state, int type) {
    return tw_vgdl_seek(state, state->layout.types + (size_t)type, 0);
}

static inline tw_vgdl_actor *tw_vgdl_next(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    return tw_vgdl_seek(state, state->layout.types + actor->type, actor->slot + 1);
}

static inline bool tw_vgdl_same_point(tw_vgdl_point a, tw_vgdl_point b) {
    return a.x == b.x && a.y == b.y;
}

// Every sprite is one block square.
static inline bool tw_vgdl_overlap(const tw_vgdl_state *state, tw_vgdl_point a, tw_vgdl_point b) {
    uint32_t reach = (uint32_t)state->block - 1;
    return ((uint32_t)(a.x - b.x) + reach <= 2 * reach) &
           ((uint32_t)(a.y - b.y) + reach <= 2 * reach);
}

// Who in `page` covers a tile that `lanes` do.
static inline uint64_t tw_vgdl_near(const tw_vgdl_state *state, const uint64_t *page,
                                    tw_vgdl_lanes lanes) {
    const uint64_t *columns = page + TW_VGDL_SET_COLUMNS, *rows = page + state->layout.rows;
    return (columns[lanes.left] | columns[lanes.right]) & (rows[lanes.top] | rows[lanes.bottom]);
}

static inline uint32_t *tw_vgdl_scenery_row(const tw_vgdl_state *state, size_t lane) {
    return state->scenery + lane * (size_t)(state->width + 2);
}

static inline bool tw_vgdl_is_inside(const tw_vgdl_state *state, tw_vgdl_point at) {
    return ((uint32_t)at.x <= (uint32_t)(state->extent.x - state->block)) &
           ((uint32_t)at.y <= (uint32_t)(state->extent.y - state->block));
}

// For a place no more than a block off the map.
static inline tw_vgdl_lanes tw_vgdl_lanes_at(const tw_vgdl_state *state, tw_vgdl_point at) {
    uint64_t block = (uint64_t)state->block, scale = state->reciprocal;
    uint64_t x = (uint32_t)(at.x + state->block), y = (uint32_t)(at.y + state->block);
    return (tw_vgdl_lanes){(size_t)(x * scale >> 32), (size_t)((x + block - 1) * scale >> 32),
                           (size_t)(y * scale >> 32), (size_t)((y + block - 1) * scale >> 32)};
}

static inline tw_vgdl_lanes tw_vgdl_lanes_of(const tw_vgdl_actor *actor) {
    return (tw_vgdl_lanes){actor->left, actor->right, actor->top, actor->bottom};
}

static inline uint32_t tw_vgdl_scenery_in(const tw_vgdl_state *state, tw_vgdl_lanes lanes) {
    const uint32_t *top = tw_vgdl_scenery_row(state, lanes.top);
    const uint32_t *bottom = tw_vgdl_scenery_row(state, lanes.bottom);
    return top[lanes.left] | top[lanes.right] | bottom[lanes.left] | bottom[lanes.right];
}

// Which of the 64 pages from slot `base` on may have an actor before slot `end` in those rows.
static inline uint64_t tw_vgdl_pages_near(const tw_vgdl_state *state, tw_vgdl_lanes lanes, int base,
                                          int end) {
    return (state->visitors[lanes.top] | state->visitors[lanes.bottom]) &
           tw_vgdl_slots_before((end + 63) >> 6, base >> 6);
}

// `lanes` must include any that the actor is still in.
static inline void tw_vgdl_join_lanes(tw_vgdl_state *state, tw_vgdl_actor *actor,
                                      tw_vgdl_lanes lanes) {
    uint64_t *page = tw_vgdl_page_of(state, actor), bit = tw_vgdl_bit(actor);
    uint64_t *columns = page + TW_VGDL_SET_COLUMNS, *rows = page + state->layout.rows;
    uint64_t *visitors = state->visitors, own_page = UINT64_C(1) << (actor->slot >> 6 & 63);
    visitors[lanes.top] |= own_page;
    visitors[lanes.bottom] |= own_page;
    columns[lanes.left] |= bit;
    columns[lanes.right] |= bit;
    rows[lanes.top] |= bit;
    rows[lanes.bottom] |= bit;
    actor->left = (uint8_t)lanes.left;
    actor->right = (uint8_t)lanes.right;
    actor->top = (uint8_t)lanes.top;
    actor->bottom = (uint8_t)lanes.bottom;
}

static inline int32_t *tw_vgdl_pockets(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    return state->pockets + (size_t)actor->slot * (size_t)state->plan->pocket_count;
}

static inline bool tw_vgdl_chance(tw_vgdl_state *state, double probability) {
    return probability >= 1 || tw_random_unit(&state->now.random) < probability;
}

static inline int tw_vgdl_choose(tw_vgdl_state *state, int count) {
    return (int)tw_random_below(&state->now.random, (uint32_t)count);
}

// Counts work that a game can multiply without bound. False once the tick has had too much.
static inline bool tw_vgdl_spend(tw_vgdl_state *state, int work) {
    state->work += (uint32_t)work;
    if (state->work > TW_VGDL_MAX_WORK) {
        state->work = TW_VGDL_MAX_WORK;
        state->now.overflowed = true;
        return false;
    }
    return true;
}

// An actor as it starts, but for its slot and lanes.
tw_vgdl_actor tw_vgdl_new_actor(const tw_vgdl_state *state, int type, tw_vgdl_point at);
int16_t tw_vgdl_step_of(const tw_vgdl_state *state, double speed);

// NULL if the state is full, or (unless `forced`) if the type is a singleton that has a rival.
tw_vgdl_actor *tw_vgdl_add(tw_vgdl_state *state, int type, tw_vgdl_point at, bool forced);
void tw_vgdl_move(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_point to);
// The same from one place on the map to another, but not into one of the actor's barriers.
void tw_vgdl_move_unless_barred(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_point to);
// Marks an actor to go at the end of the tick. Killing differs in that an avatar falls instead.
void tw_vgdl_remove(tw_vgdl_state *state, tw_vgdl_actor *actor);
void tw_vgdl_kill(tw_vgdl_state *state, tw_vgdl_actor *actor);
// Drops the dying, and closes the gaps when they are many.
void tw_vgdl_sweep(tw_vgdl_state *state);

// The sprites that are present among the members of `group`.
int tw_vgdl_count_present(const tw_vgdl_state *state, int group);

// The parts of a tick.
void tw_vgdl_steer_avatar(tw_vgdl_state *state, tw_vgdl_actor *avatar, tw_vgdl_action action);
void tw_vgdl_run_timers(tw_vgdl_state *state);
void tw_vgdl_run_edges(tw_vgdl_state *state);
void tw_vgdl_run_collisions(tw_vgdl_state *state);
tw_vgdl_result tw_vgdl_judge(const tw_vgdl_state *state);

void tw_vgdl_set_timer(tw_vgdl_state *state, const tw_vgdl_rule *rule, int due, bool added);
// Tells path chasers that `actor` has moved to `slot`, or has gone if that is TW_VGDL_NONE.
void tw_vgdl_forward(tw_vgdl_state *state, const tw_vgdl_actor *actor, int slot);

#endif
