// The connected areas of a set of tiles.
#ifndef TW_MARAHEL_AREAS_H
#define TW_MARAHEL_AREAS_H

#include "marahel/pass.h"

// Tiles side by side in a row, all of one area.
typedef struct tw_run {
    uint16_t y, first, last;
    uint32_t area;
} tw_run;

// Runs come in reading order, and areas are numbered in the order of their first tiles. Nothing
// may depend on where one run ends and the next begins.
typedef struct tw_areas {
    tw_run *runs;
    uint32_t run_count;
    uint32_t count;
} tw_areas;

// `directions` holds the opposite of each of its steps, and not the centre. The runs live in
// `slot`.
bool tw_areas_find(tw_pass *pass, const tw_tile_set *set, const tw_neighborhood *directions,
                   tw_scratch_slot slot, tw_areas *areas);

// The steps of work that finding them costs.
uint64_t tw_areas_cost(const tw_pass *pass, const tw_neighborhood *directions);

// How many of the directions lead to one of the 4 tiles that share a side, or the 4 at the corners.
int tw_directions_sides(const tw_neighborhood *directions);
int tw_directions_corners(const tw_neighborhood *directions);

#endif
