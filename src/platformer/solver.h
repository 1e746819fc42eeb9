// Solutions as the library's own code makes and edits them.
#ifndef TW_PLATFORMER_SOLVER_H
#define TW_PLATFORMER_SOLVER_H

#include "platformer/route.h"

typedef struct tw_solution {
    tw_platformer_solution shown; // first, so that a pointer to either is a pointer to both
    tw_buffer actions;            // its allocator made this too
} tw_solution;

// Takes a copy of the actions, which end at `x`.
tw_status tw_solution_set(tw_solution *solution, const tw_platformer_course *course,
                          const tw_route *route, tw_error *error);

#endif
