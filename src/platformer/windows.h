// The jumps of a winning run, and how many frames each could start on.
#ifndef TW_PLATFORMER_WINDOWS_H
#define TW_PLATFORMER_WINDOWS_H

#include "platformer/solver.h"

// Drops the needless jumps from `solution`, which must be a win, and measures the rest. `jumps`
// gets an array from the course's allocator, for the caller to release even after a failure.
tw_status tw_windows_measure(const tw_platformer_course *course, tw_solution *solution,
                             const tw_platformer_difficulty_options *options,
                             tw_platformer_jump **jumps, int *jump_count, tw_error *error);

#endif
