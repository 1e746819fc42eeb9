// The random draws of rules. Each is a function of a key and a counter, so that kernels may skip
// or reorder them. Keys nest: level, explorer, repeat, region, and the draw's site in the script.
// The counter is the number of the visit.
//
// A number is drawn one binary digit at a time, and one 64-bit draw gives that digit to 64 visits.
// Comparing all 64 numbers with a bound thus takes about seven draws.
#ifndef TW_MARAHEL_DRAWS_H
#define TW_MARAHEL_DRAWS_H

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

// Which of the `lanes`, the visits from 64 * block on, draw a number below `bound`.
static inline uint64_t tw_draw_word(uint64_t key, uint64_t block, uint64_t bound, uint64_t lanes) {
    if (bound >= TW_CERTAIN) {
        return lanes;
    }
    uint64_t below = 0;
    uint64_t counter = block * TW_DRAW_DIGITS;
    for (uint64_t rest = bound << (64 - TW_DRAW_DIGITS); rest != 0 && lanes != 0; rest <<= 1) {
        uint64_t bound_digit = 0 - (rest >> 63);
        uint64_t differing = lanes & (tw_random_at(key, counter++) ^ bound_digit);
        below |= differing & bound_digit;
        lanes ^= differing;
    }
    return below;
}

static inline bool tw_draw_chance(uint64_t key, uint64_t visit, uint64_t bound) {
    return tw_draw_word(key, visit / 64, bound, UINT64_C(1) << (visit % 64)) != 0;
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
