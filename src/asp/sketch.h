// A seeded random layout for clingo to start from. It is only a hint: the program decides what is
// valid. The closer it comes to meeting the rules, the less there is to search.
#ifndef TW_ASP_SKETCH_H
#define TW_ASP_SKETCH_H

#include "asp/counts.h"

typedef struct tw_sketch {
    uint8_t *pieces; // by tile, row by row
    int *order;      // the tiles inside the border, those that matter most first
    int placed;      // how many of them
} tw_sketch;

// Release `sketch` whatever the status.
tw_status tw_sketch_draw(const tw_rule_set *set, tw_plenty plenty, tw_random *random,
                         tw_sketch *sketch, tw_error *error);
void tw_sketch_release(tw_sketch *sketch);

#endif
