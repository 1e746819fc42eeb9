// Dividers cut the map into regions. To add one, write its function and give it a row.
#ifndef TW_MARAHEL_DIVIDERS_H
#define TW_MARAHEL_DIVIDERS_H

#include "marahel/generator.h"

// Adds at most `number` regions to the generator's empty list, in any order.
typedef void tw_divide_fn(tw_generator *generator, const tw_division *division, tw_random *random);

typedef struct tw_divider {
    const char *name;
    tw_divide_fn *divide;
    bool unbounded;    // without `max`, regions may be of any size
    bool warns_if_few; // of fewer regions than `number`
} tw_divider;

// NULL past the last.
const tw_divider *tw_divider_at(int index);

// Fills the generator's regions, in random order.
bool tw_divide_map(tw_generator *generator);

tw_divide_fn tw_divide_equally, tw_divide_by_bsp, tw_divide_by_sampling;

// Keeps a uniform sample of `number` of the regions that are offered, one after another.
bool tw_regions_offer(tw_generator *generator, tw_rect region, uint32_t offered_before,
                      tw_random *random);
// A rectangle of the given size, at a random place in `room`.
tw_rect tw_rect_place(tw_rect room, tw_point size, tw_random *random);

#endif
