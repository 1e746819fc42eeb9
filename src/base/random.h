// The one random number generator: SplitMix64 (Steele, Lea and Flood 2014), which can be read as
// a stream or by counter. Its outputs fix the level that each seed gives, so they never change.
#ifndef TW_BASE_RANDOM_H
#define TW_BASE_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TW_RANDOM_STEP UINT64_C(0x9E3779B97F4A7C15)

static inline uint64_t tw_random_mix(uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

// Draw number `counter` of `key`. A draw is itself a good key, so keys nest: seed, part, repeat.
static inline uint64_t tw_random_at(uint64_t key, uint64_t counter) {
    return tw_random_mix(key + (counter + 1) * TW_RANDOM_STEP);
}

typedef struct tw_random {
    uint64_t state;
} tw_random;

// Neighbouring seeds, and different streams of one seed, are unrelated.
static inline tw_random tw_random_start(uint64_t seed, uint64_t stream) {
    return (tw_random){tw_random_at(tw_random_mix(seed), stream)};
}

static inline uint64_t tw_random_next(tw_random *random) {
    random->state += TW_RANDOM_STEP;
    return tw_random_mix(random->state);
}

// 0 to bound - 1, from all 64 bits of a draw, so the bias is below 2^-32.
static inline uint32_t tw_random_scale(uint64_t draw, uint32_t bound) {
    return (uint32_t)(((draw >> 32) * bound + (((draw & UINT32_MAX) * bound) >> 32)) >> 32);
}

static inline uint32_t tw_random_below(tw_random *random, uint32_t bound) {
    return tw_random_scale(tw_random_next(random), bound);
}

// `low` to `high`, both included.
static inline int tw_random_between(tw_random *random, int low, int high) {
    return low + (int)tw_random_below(random, (uint32_t)(high - low) + 1);
}

// At least 0, and less than 1.
static inline double tw_random_unit(tw_random *random) {
    return (double)(tw_random_next(random) >> 11) * 0x1p-53;
}

static inline bool tw_random_happens(tw_random *random, double chance) {
    return tw_random_unit(random) < chance;
}

// Standard normal. It calls libm, so its last bits may differ between platforms.
double tw_random_normal(tw_random *random);

// A hash for checksums and tables, the same on every platform. Not for secrets.
uint64_t tw_hash_bytes(const void *bytes, size_t length, uint64_t seed);

#endif
