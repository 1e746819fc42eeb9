// Sets of tile bytes, and the bit tricks that the rest of the folder shares.
#ifndef TW_MARAHEL_TILE_SET_H
#define TW_MARAHEL_TILE_SET_H

#include <tilewright/level.h>

// What a read outside the region gives. No level ever holds it.
#define TW_TILE_OUT 254
#define TW_TILE_VALUES 256

static inline int tw_bit_count(uint64_t bits) {
    bits -= (bits >> 1) & UINT64_C(0x5555555555555555);
    bits = (bits & UINT64_C(0x3333333333333333)) + ((bits >> 2) & UINT64_C(0x3333333333333333));
    bits = (bits + (bits >> 4)) & UINT64_C(0x0F0F0F0F0F0F0F0F);
    return (int)((bits * UINT64_C(0x0101010101010101)) >> 56);
}

// `bits` must not be 0.
static inline int tw_lowest_bit(uint64_t bits) {
#ifdef __GNUC__
    return __builtin_ctzll(bits);
#else
    return tw_bit_count(~bits & (bits - 1));
#endif
}

// `bits` must not be 0.
static inline int tw_highest_bit(uint64_t bits) {
#ifdef __GNUC__
    return 63 - __builtin_clzll(bits);
#else
    for (int shift = 1; shift < 64; shift *= 2) {
        bits |= bits >> shift;
    }
    return tw_bit_count(bits) - 1;
#endif
}

// The place of the set bit that has `before` others below it, of which there must be so many.
static inline int tw_nth_bit(uint64_t bits, uint64_t before) {
    for (; before > 0; before--) {
        bits &= bits - 1;
    }
    return tw_lowest_bit(bits);
}

// The lowest `count` bits; all of them from 64 on.
static inline uint64_t tw_low_bits(uint64_t count) {
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

typedef struct tw_tile_set {
    uint64_t words[TW_TILE_VALUES / 64];
} tw_tile_set;

static inline bool tw_set_has(const tw_tile_set *set, uint8_t tile) {
    return (set->words[tile / 64] >> (tile % 64)) & 1;
}

static inline void tw_set_add(tw_tile_set *set, uint8_t tile) {
    set->words[tile / 64] |= UINT64_C(1) << (tile % 64);
}

static inline tw_tile_set tw_set_of(uint8_t tile) {
    tw_tile_set set = {{0}};
    tw_set_add(&set, tile);
    return set;
}

static inline tw_tile_set tw_set_union(tw_tile_set set, tw_tile_set other) {
    for (int i = 0; i < TW_TILE_VALUES / 64; i++) {
        set.words[i] |= other.words[i];
    }
    return set;
}

static inline tw_tile_set tw_set_without(tw_tile_set set, tw_tile_set other) {
    for (int i = 0; i < TW_TILE_VALUES / 64; i++) {
        set.words[i] &= ~other.words[i];
    }
    return set;
}

static inline tw_tile_set tw_set_common(tw_tile_set set, tw_tile_set other) {
    return tw_set_without(set, tw_set_without(set, other));
}

static inline bool tw_set_is_empty(tw_tile_set set) {
    return (set.words[0] | set.words[1] | set.words[2] | set.words[3]) == 0;
}

static inline bool tw_set_covers(tw_tile_set set, tw_tile_set part) {
    return tw_set_is_empty(tw_set_without(part, set));
}

static inline bool tw_set_equals(tw_tile_set set, tw_tile_set other) {
    return tw_set_covers(set, other) && tw_set_covers(other, set);
}

static inline int tw_set_size(tw_tile_set set) {
    int size = 0;
    for (int i = 0; i < TW_TILE_VALUES / 64; i++) {
        size += set.words[i] != 0 ? tw_bit_count(set.words[i]) : 0;
    }
    return size;
}

// The set must not be empty.
static inline uint8_t tw_set_first(const tw_tile_set *set) {
    int word = 0;
    while (word + 1 < TW_TILE_VALUES / 64 && set->words[word] == 0) {
        word++;
    }
    return (uint8_t)(64 * word + tw_lowest_bit(set->words[word]));
}

static inline uint8_t tw_set_take_first(tw_tile_set *set) {
    uint8_t first = tw_set_first(set);
    set->words[first / 64] &= set->words[first / 64] - 1;
    return first;
}

// Whether writing `after` over `before` takes a tile into or out of the set.
static inline bool tw_set_tells_apart(const tw_tile_set *set, uint8_t before, uint8_t after) {
    return tw_set_has(set, before) != tw_set_has(set, after);
}

#endif
