// A player who sees only so far, reacts late and mistimes jumps.
#ifndef TW_PLATFORMER_FALLIBLE_H
#define TW_PLATFORMER_FALLIBLE_H

#include "base/random.h"
#include "platformer/route.h"

// Start with `{0}` and open it. Close it even if that fails.
typedef struct tw_fallible {
    double skill;
    tw_random random;
    tw_router *router;
    tw_platformer_state *game, *before_jump, *trial;
    tw_buffer played;
} tw_fallible;

tw_status tw_fallible_open(tw_fallible *player, const tw_platformer_course *course, double skill,
                           tw_error *error);
void tw_fallible_close(tw_fallible *player);

// Plays once. `route` gets the actions that won, or that got furthest, until the next run.
tw_status tw_fallible_run(tw_fallible *player, tw_random noise, tw_route *route, tw_error *error);

#endif
