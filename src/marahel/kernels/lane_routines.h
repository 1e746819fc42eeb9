// The routines that read the same for one word as for a vector of them. Before including this,
// define the type `lane`, `straddle` for it, and ROUTINE as the attributes that they need.
#include "base/hints.h"
#include "marahel/kernels/words.h"

#include <string.h>

#ifndef ROUTINE
typedef uint64_t lane;
#define ROUTINE

// The 64 bits that start `shift` bits into `low`.
TW_INLINED lane straddle(lane low, lane high, const tw_addend *addend) {
    return low >> addend->shift | high << 1 << (63 - addend->shift);
}
#endif

#define INLINED TW_INLINED ROUTINE
#define MAX_DIGITS 8
static const size_t lane_words = sizeof(lane) / 8;

INLINED lane load(const uint64_t *words) {
    lane bits;
    memcpy(&bits, words, sizeof bits);
    return bits;
}

INLINED void store(uint64_t *words, lane bits) {
    memcpy(words, &bits, sizeof bits);
}

INLINED bool any_bit(lane bits) {
    uint64_t words[TW_VECTOR_WORDS] = {0};
    store(words, bits);
    return (words[0] | words[1] | words[2] | words[3]) != 0;
}

static inline ROUTINE bool unite(uint64_t *plane, const uint64_t *other, size_t words) {
    lane gained = {0};
    for (size_t i = 0; i < words; i += lane_words) {
        gained |= load(other + i) & ~load(plane + i);
        store(plane + i, load(plane + i) | load(other + i));
    }
    return any_bit(gained);
}

static inline ROUTINE void intersect(uint64_t *plane, const uint64_t *other, size_t words) {
    for (size_t i = 0; i < words; i += lane_words) {
        store(plane + i, load(plane + i) & load(other + i));
    }
}

static inline ROUTINE void subtract(uint64_t *plane, const uint64_t *other, size_t words) {
    for (size_t i = 0; i < words; i += lane_words) {
        store(plane + i, load(plane + i) & ~load(other + i));
    }
}

INLINED lane read_addend(const tw_addend *addend, size_t at) {
    lane moved = straddle(load(addend->words + at), load(addend->words + at + 1), addend);
    return (moved & load(addend->columns + at)) ^ addend->inversion;
}

static inline ROUTINE void add(uint64_t *plane, const tw_addend *addend, size_t words) {
    const tw_addend own = *addend;
    for (size_t i = 0; i < words; i += lane_words) {
        store(plane + i, load(plane + i) | read_addend(&own, i));
    }
}

// Where the binary number in `digits` is at least `bound`.
INLINED lane at_least(const lane *digits, int digit_count, int bound) {
    lane none = {0};
    lane result = ~none;
    TW_UNROLLED for (int d = 0; d < digit_count; d++) {
        result = (bound >> d & 1) ? result & digits[d] : result | digits[d];
    }
    return bound >> digit_count == 0 ? result : none;
}

// Sums are kept one binary digit to a lane, and a full adder takes in two addends at a time.
INLINED void keep_sums(uint64_t *plane, const tw_sum_test *test, size_t words, int digit_count) {
    const tw_sum_test own = *test;
    uint64_t inversion = own.outside ? UINT64_MAX : 0;
    for (size_t at = 0; at < words; at += lane_words) {
        lane digits[MAX_DIGITS];
        lane none = {0};
        TW_UNROLLED for (int d = 0; d < digit_count; d++) {
            digits[d] = none;
        }
        if (own.count % 2 != 0) {
            digits[0] = read_addend(&own.addends[0], at);
        }
        for (int i = own.count % 2; i < own.count; i += 2) {
            lane one = read_addend(&own.addends[i], at);
            lane other = read_addend(&own.addends[i + 1], at);
            lane carry = (one & other) | ((one ^ other) & digits[0]);
            digits[0] ^= one ^ other;
            TW_UNROLLED for (int d = 1; d < digit_count; d++) {
                lane next = digits[d] & carry;
                digits[d] ^= carry;
                carry = next;
            }
        }
        lane passes = at_least(digits, digit_count, own.range.low);
        if (own.range.high < own.count) {
            passes &= ~at_least(digits, digit_count, own.range.high + 1);
        }
        store(plane + at, load(plane + at) & (passes ^ inversion));
    }
}

static inline ROUTINE void keep(uint64_t *plane, const tw_sum_test *test, size_t words) {
    if (test->count < 4) {
        keep_sums(plane, test, words, 2);
    } else if (test->count < 16) {
        keep_sums(plane, test, words, 4);
    } else {
        keep_sums(plane, test, words, MAX_DIGITS);
    }
}
