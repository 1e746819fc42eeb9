// The sprites that steer by themselves.
#ifndef TW_VGDL_ENGINE_CHASERS_H
#define TW_VGDL_ENGINE_CHASERS_H

#include "vgdl/engine/motion.h"

static inline tw_vgdl_heading tw_vgdl_any_heading(tw_vgdl_state *state) {
    return tw_vgdl_compass[tw_vgdl_choose(state, 4)];
}

// Walks, in a turn that has nothing left to do. A move into a barrier only starts the cooldown.
static inline void tw_vgdl_finish_by_walking(tw_vgdl_state *state, tw_vgdl_actor *actor,
                                             tw_vgdl_heading heading) {
    uint32_t barriers = state->roles[actor->type].barriers;
    if (barriers && !(actor->flags & TW_VGDL_ORIENTED) && actor->step > 0 &&
        tw_vgdl_is_ready(state, actor) && tw_vgdl_has_heading(heading)) {
        tw_vgdl_point to = {actor->at.x + heading.x * actor->step,
                            actor->at.y + heading.y * actor->step};
        tw_vgdl_start_cooldown(state, actor);
        if (!tw_vgdl_is_inside(state, to) ||
            (state->now.any_outside && !tw_vgdl_is_inside(state, actor->at))) {
            tw_vgdl_move(state, actor, to);
        } else {
            tw_vgdl_move_unless_barred(state, actor, to);
        }
    } else {
        tw_vgdl_walk(state, actor, heading, TW_VGDL_STILL);
    }
}

static inline tw_vgdl_heading tw_vgdl_course(const tw_vgdl_actor *actor) {
    return actor->course ? tw_vgdl_compass[actor->course - 1] : (tw_vgdl_heading){0, 0};
}

// A random course that is kept for `cons` more ticks. The first is to stand still.
static inline tw_vgdl_heading tw_vgdl_wander(tw_vgdl_state *state, tw_vgdl_actor *actor,
                                             const tw_vgdl_type *type) {
    if (actor->counter < type->cons) {
        actor->counter++;
    } else {
        actor->counter = 0;
        actor->course = (unsigned char)(tw_vgdl_choose(state, 4) + 1);
    }
    return tw_vgdl_course(actor);
}

tw_vgdl_behavior tw_vgdl_chase;          // straight at, or away from, the nearest targets
tw_vgdl_behavior tw_vgdl_chase_by_path;  // round obstacles to the nearest target
tw_vgdl_behavior tw_vgdl_chase_doggedly; // the same, keeping to one target until it is reached

#endif
