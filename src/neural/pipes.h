// The rule for whole pipes, on any level whose glyphs are those of the VGLC.
//
// A piece (< > [ ]) is broken if it lacks its partner beside it, if it is a body with neither body
// nor mouth above it, or if it rests on anything but its own body, X or S. Neighbours outside the
// level are excused.
#ifndef TW_NEURAL_PIPES_H
#define TW_NEURAL_PIPES_H

#include "neural/grid.h"

typedef struct tw_pipe_count {
    int pieces;
    int broken;
} tw_pipe_count;

static inline bool tw_is_pipe_glyph(uint32_t glyph) {
    return glyph == '<' || glyph == '>' || glyph == '[' || glyph == ']';
}

tw_pipe_count tw_pipes_count(const tw_level *level);

// Leaves no piece broken: completes each pipe of which at least half is there, and turns the other
// broken pieces into air (or ground, in the bottom row). Whole pipes stay. It may add entities.
tw_status tw_pipes_mend(tw_level *level, tw_error *error);

// Whether the alphabet has the four pieces, X and air ('-'), as tw_grid_mend_pipes needs.
bool tw_alphabet_has_pipes(const tw_alphabet *alphabet);
tw_pipe_count tw_grid_count_pipes(tw_grid grid, const tw_alphabet *alphabet);
tw_status tw_grid_mend_pipes(tw_grid grid, const tw_alphabet *alphabet, tw_error *error);

#endif
