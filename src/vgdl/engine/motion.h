// How actors move on the grid.
#ifndef TW_VGDL_ENGINE_MOTION_H
#define TW_VGDL_ENGINE_MOTION_H

#include "vgdl/engine/state.h"

// Up, left, down and right: the order in which chance picks a direction.
extern const tw_vgdl_heading tw_vgdl_compass[4];

static inline bool tw_vgdl_has_heading(tw_vgdl_heading heading) {
    return heading.x || heading.y;
}

static inline bool tw_vgdl_same_heading(tw_vgdl_heading a, tw_vgdl_heading b) {
    return a.x == b.x && a.y == b.y;
}

static inline tw_vgdl_heading tw_vgdl_reverse(tw_vgdl_heading heading) {
    return (tw_vgdl_heading){(int16_t)-heading.x, (int16_t)-heading.y};
}

// The way that an actor has moved in this tick.
tw_vgdl_heading tw_vgdl_travel(const tw_vgdl_actor *actor);
tw_vgdl_point tw_vgdl_ahead_diagonally(tw_vgdl_point from, tw_vgdl_heading heading, int pixels);

static inline tw_vgdl_point tw_vgdl_ahead(tw_vgdl_point from, tw_vgdl_heading heading, int pixels) {
    if (heading.x * heading.y != 0) {
        return tw_vgdl_ahead_diagonally(from, heading, pixels);
    }
    return (tw_vgdl_point){from.x + heading.x * pixels, from.y + heading.y * pixels};
}

static inline bool tw_vgdl_is_ready(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    return actor->ready <= state->now.tick;
}

static inline void tw_vgdl_start_cooldown(const tw_vgdl_state *state, tw_vgdl_actor *actor) {
    actor->ready = (int16_t)(state->now.tick + state->roles[actor->type].delay);
}

// Moves, if the actor's cooldown is over.
static inline bool tw_vgdl_advance(tw_vgdl_state *state, tw_vgdl_actor *actor,
                                   tw_vgdl_heading heading, int pixels) {
    if (!tw_vgdl_is_ready(state, actor) || pixels <= 0 || !tw_vgdl_has_heading(heading)) {
        return false;
    }
    tw_vgdl_start_cooldown(state, actor);
    tw_vgdl_move(state, actor, tw_vgdl_ahead(actor->at, heading, pixels));
    return true;
}

// The motion that an oriented sprite has by itself, from its second turn on.
static inline void tw_vgdl_drift(tw_vgdl_state *state, tw_vgdl_actor *actor,
                                 const tw_vgdl_type *type) {
    if ((actor->flags & TW_VGDL_ORIENTED) && !(type->traits & TW_VGDL_IS_STATIC) &&
        actor->born != state->now.tick) {
        tw_vgdl_advance(state, actor, actor->heading, actor->step);
    }
}

// A deliberate move, or a push, which may be spent on turning. A `step` of TW_VGDL_STILL means the
// actor's own, or else a whole tile. True if it moved.
static inline bool tw_vgdl_walk(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_heading heading,
                                int step) {
    if ((actor->flags & TW_VGDL_ORIENTED) && state->game->types[actor->type].rotate_in_place &&
        tw_vgdl_has_heading(heading) && !tw_vgdl_same_heading(actor->heading, heading)) {
        actor->heading = heading;
        return false;
    }
    step = step == TW_VGDL_STILL ? actor->step : step;
    return tw_vgdl_advance(state, actor, heading, step == TW_VGDL_STILL ? state->block : step);
}

#endif
