// The rule for whole pipes, on any level whose glyphs are those of the VGLC.
//
// A piece (< > [ ]) is broken if it lacks its partner beside it, if it is a body with neither body
// nor mouth above it, or if it rests on anything but its own body, X or S. Neighbours outside the
// level are excused.
#ifndef TW_NEURAL_PIPES_H
#define TW_NEURAL_PIPES_H

#include <tilewright/level.h>

typedef struct tw_pipe_count {
    int pieces;
    int broken;
} tw_pipe_count;

tw_pipe_count tw_pipes_count(const tw_level *level);

// Leaves no piece broken: completes each pipe that lacks little, and turns the other broken pieces
// into air. Whole pipes stay. It may add entities to the level.
tw_status tw_pipes_mend(tw_level *level, tw_error *error);

#endif
