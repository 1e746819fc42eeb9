#include "base/random.h"

#include <math.h>
#include <string.h>

double tw_random_normal(tw_random *random) {
    // Marsaglia's polar method.
    for (;;) {
        double x = 2 * tw_random_unit(random) - 1;
        double y = 2 * tw_random_unit(random) - 1;
        double square = x * x + y * y;
        if (square > 0 && square < 1) {
            return x * sqrt(-2 * log(square) / square);
        }
    }
}

static inline uint64_t absorb(uint64_t lane, const unsigned char *bytes) {
    uint64_t word = (uint64_t)bytes[0] | (uint64_t)bytes[1] << 8 | (uint64_t)bytes[2] << 16 |
                    (uint64_t)bytes[3] << 24 | (uint64_t)bytes[4] << 32 | (uint64_t)bytes[5] << 40 |
                    (uint64_t)bytes[6] << 48 | (uint64_t)bytes[7] << 56;
    lane = (lane ^ word) * TW_RANDOM_STEP;
    return lane ^ (lane >> 29);
}

uint64_t tw_hash_bytes(const void *bytes, size_t length, uint64_t seed) {
    // Four independent lanes keep the multiplier busy, so that hashing a level costs far less
    // than making it.
    const unsigned char *next = bytes;
    uint64_t a = tw_random_at(seed, length);
    uint64_t b = a + 1;
    uint64_t c = a + 2;
    uint64_t d = a + 3;
    unsigned char tail[32] = {0};
    for (size_t left = length; left > 0; left -= sizeof tail, next += sizeof tail) {
        if (left < sizeof tail) {
            next = memcpy(tail, next, left);
            left = sizeof tail;
        }
        a = absorb(a, next);
        b = absorb(b, next + 8);
        c = absorb(c, next + 16);
        d = absorb(d, next + 24);
    }
    return tw_random_at(tw_random_at(tw_random_at(tw_random_mix(a), b), c), d);
}
