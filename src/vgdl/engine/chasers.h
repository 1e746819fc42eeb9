// The sprites that steer by themselves.
#ifndef TW_VGDL_ENGINE_CHASERS_H
#define TW_VGDL_ENGINE_CHASERS_H

#include "vgdl/engine/motion.h"

static inline tw_vgdl_heading tw_vgdl_any_heading(tw_vgdl_state *state) {
    return tw_vgdl_compass[tw_vgdl_choose(state, 4)];
}

// False if whatever the sprite chose in this tick would leave no trace.
static inline bool tw_vgdl_has_choice(const tw_vgdl_state *state, const tw_vgdl_actor *actor,
                                      const tw_vgdl_type *type) {
    return tw_vgdl_is_ready(state, actor) || type->cons > 0 || type->rotate_in_place ||
           type->class_id == TW_VGDL_LOS_CHASER;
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
    return actor->course ? tw_vgdl_compass[actor->course - 1] : (tw_vgdl_heading){0, 0};
}

tw_vgdl_behavior tw_vgdl_chase;          // straight at, or away from, the nearest targets
tw_vgdl_behavior tw_vgdl_chase_by_path;  // round obstacles to the nearest target
tw_vgdl_behavior tw_vgdl_chase_doggedly; // the same, keeping to one target until it is reached

#endif
