// The random draws of rules. Each is a function of a key and a counter, so that kernels may skip
// or reorder them. Keys nest: level, explorer, repeat, region, and the draw's site in the script.
// The counter is the number of the visit.
//
// A number is drawn one binary digit at a time, and one 64-bit draw gives that digit to 64 visits.
// Comparing all 64 numbers with a bound thus takes about seven draws.
#ifndef TW_MARAHEL_DRAWS_H
#define TW_MARAHEL_DRAWS_H

#include "base/hints.h"
#include "base/random.h"
#include "marahel/program.h"

#define TW_DRAW_DIGITS 32
#define TW_CERTAIN (UINT64_C(1) << TW_DRAW_DIGITS)

// Sites of a pass that belong to the explorer itself. Those of its rules follow.
enum { TW_SITE_EXPLORER, TW_SITE_TURNS, TW_SITE_FIRST_RULE };

static inline uint64_t tw_chance_bound(double probability) {
    if (probability >= 1) {
        return TW_CERTAIN;
    }
    return probability > 0 ? (uint64_t)(probability * (double)TW_CERTAIN) : 0;
}

// Comparing the numbers of some visits with a bound, from the highest digit down.
typedef struct tw_comparison {
    uint64_t key, counter;
    uint64_t rest;  // of the bound, from the top bit
    uint64_t level; // the visits whose digits have matched the bound's so far
    uint64_t below;
} tw_comparison;

static inline void tw_compare_digit(tw_comparison *state) {
    uint64_t bound_digit = 0 - (state->rest >> 63);
    uint64_t differing = state->level & (tw_random_at(state->key, state->counter++) ^ bound_digit);
    state->below |= differing & bound_digit;
    state->level ^= differing;
    state->rest <<= 1;
}

// Which of the `lanes`, the visits from 64 * block on, draw a number below `bound`. The first
// `sure_digits` are drawn whether or not they are needed, which changes only the speed.
TW_INLINED uint64_t tw_draw_lanes(uint64_t key, uint64_t block, uint64_t bound, uint64_t lanes,
                                  int sure_digits) {
    if (bound >= TW_CERTAIN) {
        return lanes;
    }
    tw_comparison state = {key, block * TW_DRAW_DIGITS, bound << (64 - TW_DRAW_DIGITS), lanes, 0};
    if (state.rest << sure_digits != 0) {
        TW_UNROLLED for (int digit = 0; digit < sure_digits; digit++) {
            tw_compare_digit(&state);
        }
    }
    while (state.rest != 0 && state.level != 0) {
        tw_compare_digit(&state);
    }
    return state.below;
}

// Eight digits mostly settle all 64 visits, so the processor seldom mispredicts the end.
static inline uint64_t tw_draw_block(uint64_t key, uint64_t block, uint64_t bound) {
    return tw_draw_lanes(key, block, bound, UINT64_MAX, 8);
}

static inline bool tw_draw_chance(uint64_t key, uint64_t visit, uint64_t bound) {
    return tw_draw_lanes(key, visit / 64, bound, UINT64_C(1) << (visit % 64), 0) != 0;
}

static inline int tw_draw_choice(uint64_t key, uint64_t visit, const tw_choice *choice) {
    int low = 0;
    int high = choice->count - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (tw_draw_chance(key, visit, choice->options[middle].bound)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return choice->options[low].value;
}

// A uniformly random tile, from the two halves of one draw.
static inline tw_point tw_draw_point(tw_random *random, int width, int height) {
    uint64_t draw = tw_random_next(random);
    return (tw_point){(int)(((draw >> 32) * (uint64_t)width) >> 32),
                      (int)(((draw & UINT32_MAX) * (uint64_t)height) >> 32)};
}

static inline int tw_draw_range(tw_random *random, tw_range range) {
    return range.low == range.high ? range.low : tw_random_between(random, range.low, range.high);
}

#endif
