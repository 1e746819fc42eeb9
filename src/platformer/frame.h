// One frame while it is being played, shared by the player's rules and the other bodies'.
#ifndef TW_PLATFORMER_FRAME_H
#define TW_PLATFORMER_FRAME_H

#include "platformer/state.h"

// Bodies that are created during a frame wait after the others, and move to the front at its end.
typedef struct tw_frame {
    tw_platformer_state *state;
    uint32_t veterans; // the bodies that were in play as it began
    int fireballs;     // among them
    bool any_gone;
    bool was_on_ground; // the player, before its move
} tw_frame;

static inline void tw_frame_remove(tw_frame *frame, tw_body *body) {
    body->gone = true;
    frame->any_gone = true;
}

// bodies.c
void tw_frame_add(tw_frame *frame, tw_body body);
void tw_frame_move_bodies(tw_frame *frame);
void tw_frame_bump(tw_frame *frame, int column, int row);
void tw_frame_resolve_fireballs(tw_frame *frame);

// player.c
void tw_frame_move_player(tw_frame *frame, unsigned action);
void tw_frame_resolve_contacts(tw_frame *frame);

#endif
