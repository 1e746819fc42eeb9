// Routines over bit planes: arrays of 64-bit words, with a bit for each tile. There is one set in
// portable C and one in AVX2, and they give the same bits.
#ifndef TW_MARAHEL_WORDS_H
#define TW_MARAHEL_WORDS_H

#include "marahel/program.h"

// MinGW's gcc cannot align the stack for 32-byte vectors.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define TW_HAS_AVX2_ROUTINES 1
#endif

// The length of a plane is a multiple of this.
#define TW_VECTOR_WORDS 4
#define TW_MAX_ADDENDS 255

// Tests bytes for being in a set: by its members or, if those are more, by the others.
typedef struct tw_matcher {
    uint8_t tiles[TW_TILE_VALUES / 2];
    int count;
    bool inverted;
} tw_matcher;

// A plane as seen from some way off: moved, cut to the columns that stay inside, perhaps inverted.
typedef struct tw_addend {
    const uint64_t *words;
    const uint64_t *columns;
    uint64_t inversion; // all zeros or all ones
    uint64_t shift;     // bits into `words`, below 64
    uint64_t rest;      // 64 less that
} tw_addend;

typedef struct tw_sum_test {
    const tw_addend *addends;
    int count;
    tw_range range;
    bool outside;
} tw_sum_test;

typedef struct tw_word_routines {
    // These two touch 64 bytes for each word.
    void (*pack)(const uint8_t *tiles, size_t words, const tw_matcher *matcher, uint64_t *plane);
    void (*unpack)(const uint64_t *plane, size_t words, uint8_t tile, uint8_t *tiles);
    // Returns whether `plane` gained a bit.
    bool (*unite)(uint64_t *plane, const uint64_t *other, size_t words);
    void (*intersect)(uint64_t *plane, const uint64_t *other, size_t words);
    void (*subtract)(uint64_t *plane, const uint64_t *other, size_t words);
    // Keeps the bits at which the sum of the addends passes the test.
    void (*keep)(uint64_t *plane, const tw_sum_test *test, size_t words);
    // Sets the bits that the addend has.
    void (*add)(uint64_t *plane, const tw_addend *addend, size_t words);
    // Word i becomes tw_draw_block for block i.
    void (*draw)(uint64_t *plane, uint64_t key, uint64_t bound, size_t words);
} tw_word_routines;

const tw_word_routines *tw_words_choose(bool portable);
const tw_word_routines *tw_words_avx2(void);

// `any` holds every byte that the tiles can have.
void tw_matcher_init(tw_matcher *matcher, tw_tile_set set, tw_tile_set any);

static inline size_t tw_words_for(size_t bits) {
    return (bits + 63) / 64;
}

// The same, in whole vectors.
static inline size_t tw_plane_words_for(size_t bits) {
    return (tw_words_for(bits) + TW_VECTOR_WORDS - 1) / TW_VECTOR_WORDS * TW_VECTOR_WORDS;
}

// Packs `count` tiles, and clears the rest of the last word.
static inline void tw_words_pack(const tw_word_routines *routines, const uint8_t *tiles,
                                 size_t count, const tw_matcher *matcher, uint64_t *plane) {
    size_t words = tw_words_for(count);
    routines->pack(tiles, words, matcher, plane);
    plane[words - 1] &= tw_low_bits(count - (words - 1) * 64);
}

#endif
