// What rules do.
#ifndef TW_VGDL_ENGINE_EFFECTS_H
#define TW_VGDL_ENGINE_EFFECTS_H

#include "vgdl/engine/state.h"

// `second` is NULL at the edge or on a timer, and `first` too on one from addTimer. Returns the
// change of score that the effect has earned.
typedef int tw_vgdl_effect_fn(tw_vgdl_state *state, const tw_vgdl_rule *rule, tw_vgdl_actor *first,
                              tw_vgdl_actor *second);

extern tw_vgdl_effect_fn *const tw_vgdl_effect_functions[TW_VGDL_EFFECT_COUNT];

// Defines an effect, which may leave any of its arguments unused.
#ifdef __GNUC__
#define TW_VGDL_UNUSED __attribute__((unused))
#else
#define TW_VGDL_UNUSED
#endif
#define TW_VGDL_EFFECT(name)                                                                       \
    int name(TW_VGDL_UNUSED tw_vgdl_state *state, const tw_vgdl_rule *rule,                        \
             TW_VGDL_UNUSED tw_vgdl_actor *first, TW_VGDL_UNUSED tw_vgdl_actor *second)

// Those that move or turn sprites.
tw_vgdl_effect_fn tw_vgdl_step_back, tw_vgdl_undo_all, tw_vgdl_bounce_forward, tw_vgdl_pull_with_it,
    tw_vgdl_turn_around, tw_vgdl_reverse_direction, tw_vgdl_flip_direction, tw_vgdl_attract_gaze,
    tw_vgdl_align, tw_vgdl_wrap_around, tw_vgdl_teleport_to_exit, tw_vgdl_set_speed_for_all;

// Those that make sprites.
tw_vgdl_effect_fn tw_vgdl_transform_to, tw_vgdl_transform_to_all, tw_vgdl_transform_if_count,
    tw_vgdl_transform_to_random_child, tw_vgdl_transform_to_singleton, tw_vgdl_clone_sprite,
    tw_vgdl_spawn, tw_vgdl_spawn_if_has, tw_vgdl_spawn_behind, tw_vgdl_spawn_beside;

// How much of a resource an actor holds. Scenery holds nothing.
static inline int32_t tw_vgdl_holding(const tw_vgdl_state *state, const tw_vgdl_actor *actor,
                                      int resource) {
    int pocket = state->roles[resource].pocket;
    bool empty = pocket == TW_VGDL_NONE || state->roles[actor->type].scenery;
    return empty ? 0 : tw_vgdl_pockets(state, actor)[pocket];
}

// Changes that, to no less than 0.
void tw_vgdl_give(tw_vgdl_state *state, const tw_vgdl_actor *actor, int resource, int amount);

#endif
