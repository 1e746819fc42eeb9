// Sorting conditions by their shape, which is all that kernels go by.
#ifndef TW_MARAHEL_SHAPES_H
#define TW_MARAHEL_SHAPES_H

#include "marahel/program.h"

// Fills in the shape of each of the explorer's conditions, and whether it is settled.
void tw_shapes_find(const tw_program *program, tw_explorer *explorer);

// The least and the most that a tally can come to.
tw_range tw_tally_extent(const tw_condition *condition);

// A span holds for the visits before the one returned if `early`, and else from that one on.
uint64_t tw_span_turn(const tw_condition *condition, uint64_t tiles, bool *early);

// Whether a write by the explorer may be dropped because of an entity's `max`.
bool tw_writes_capped(const tw_program *program, const tw_explorer *explorer);

#endif
