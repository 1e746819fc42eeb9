// Most collisions only send a sprite back where it was. Two shortcuts leave such moves out, when
// the rules prove that nothing could tell:
// - A walker does not step into a barrier: scenery that sends it back before any other rule sees
// it.
// - A drifter that an anchor stops in every tick, like a boulder on the ground, rests. Its lanes
//   cover both ends of the move that it no longer makes, and a witness that enters them wakes it.
#ifndef TW_VGDL_ENGINE_SHORTCUTS_H
#define TW_VGDL_ENGINE_SHORTCUTS_H

#include "vgdl/engine/state.h"

// What a type is to one that can rest.
typedef enum tw_vgdl_bearing {
    TW_VGDL_BYSTANDER, // cannot tell resting from moving and being sent back
    TW_VGDL_ANCHOR,    // never moves, and sends it back
    TW_VGDL_WITNESS
} tw_vgdl_bearing;

// Fills in barriers and bearings, once the pairs are known. False if memory ran out.
bool tw_vgdl_plan_shortcuts(tw_vgdl_game *game, tw_vgdl_plan *plan);

// The behaviour of a drifter that has bearings.
tw_vgdl_behavior tw_vgdl_drift_or_rest;
// Wakes those of the resting actors `bits` of a page to which `arrival` is a witness.
void tw_vgdl_wake(tw_vgdl_state *state, const tw_vgdl_actor *arrival, int page, uint64_t bits);
// Between ticks, wakes all that may have been resting on `actor`.
void tw_vgdl_unsettle(tw_vgdl_state *state, const tw_vgdl_actor *actor);

#endif
