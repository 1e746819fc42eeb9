// The routines for processors with AVX2, 256 tiles at a time.
#include "marahel/draws.h"
#include "marahel/kernels/words.h"

#ifdef TW_HAS_AVX2_ROUTINES

#include <immintrin.h>

typedef uint64_t lane __attribute__((vector_size(32)));
#define ROUTINE __attribute__((target("avx2")))

// These shifts give 0 for a count of 64.
static inline ROUTINE lane straddle(lane low, lane high, const tw_addend *addend) {
    return (lane)_mm256_srlv_epi64((__m256i)low, _mm256_set1_epi64x((int64_t)addend->shift)) |
           (lane)_mm256_sllv_epi64((__m256i)high, _mm256_set1_epi64x((int64_t)addend->rest));
}

#include "marahel/kernels/lane_routines.h"

INLINED __m256i load_tiles(const uint8_t *tiles) {
    return _mm256_loadu_si256((const __m256i *)tiles);
}

INLINED uint64_t equal_bits(const uint8_t *tiles, __m256i pattern) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(load_tiles(tiles), pattern));
}

static ROUTINE void pack(const uint8_t *tiles, size_t words, const tw_matcher *matcher,
                         uint64_t *plane) {
    uint64_t inversion = matcher->inverted ? UINT64_MAX : 0;
    if (matcher->count == 0) {
        memset(plane, (int)(inversion & 0xFF), words * sizeof *plane);
    }
    for (int listed = 0; listed < matcher->count; listed++) {
        __m256i pattern = _mm256_set1_epi8((char)matcher->tiles[listed]);
        for (size_t i = 0; i < words; i++) {
            const uint8_t *part = tiles + 64 * i;
            uint64_t equal = equal_bits(part, pattern) | equal_bits(part + 32, pattern) << 32;
            plane[i] = (listed == 0 ? inversion : plane[i]) ^ equal;
        }
    }
}

// `selector` copies the right byte of the word to each of 32 tiles, which then test their own bit.
INLINED void blend_half(uint8_t *tiles, __m256i word, __m256i selector, __m256i pattern) {
    __m256i own_bit = _mm256_set1_epi64x((int64_t)UINT64_C(0x8040201008040201));
    __m256i bits = _mm256_and_si256(_mm256_shuffle_epi8(word, selector), own_bit);
    __m256i mask = _mm256_cmpeq_epi8(bits, own_bit);
    __m256i blended = _mm256_or_si256(_mm256_andnot_si256(mask, load_tiles(tiles)),
                                      _mm256_and_si256(mask, pattern));
    _mm256_storeu_si256((__m256i *)tiles, blended);
}

static ROUTINE void unpack(const uint64_t *plane, size_t words, uint8_t tile, uint8_t *tiles) {
    const int64_t each = 0x0101010101010101;
    __m256i low = _mm256_setr_epi64x(0, each, 2 * each, 3 * each);
    __m256i high = _mm256_setr_epi64x(4 * each, 5 * each, 6 * each, 7 * each);
    __m256i pattern = _mm256_set1_epi8((char)tile);
    for (size_t i = 0; i < words; i++) {
        __m256i word = _mm256_set1_epi64x((int64_t)plane[i]);
        blend_half(tiles + 64 * i, word, low, pattern);
        blend_half(tiles + 64 * i + 32, word, high, pattern);
    }
}

// tw_random_mix, on four words.
INLINED lane mix(lane bits) {
    bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
    return bits ^ (bits >> 31);
}

// tw_draw_block, for four blocks at a time.
static ROUTINE void draw(uint64_t *plane, uint64_t key, uint64_t bound, size_t words) {
    enum { SURE_DIGITS = 10 };
    const uint64_t block_step = TW_DRAW_DIGITS * TW_RANDOM_STEP;
    const lane none = {0};
    lane first_states = (lane){0, block_step, 2 * block_step, 3 * block_step} + key;
    for (size_t i = 0; i < words;
         i += TW_VECTOR_WORDS, first_states += TW_VECTOR_WORDS * block_step) {
        lane states = first_states;
        lane level = ~none;
        lane below = bound >= TW_CERTAIN ? ~none : none;
        uint64_t rest = bound << (64 - TW_DRAW_DIGITS);
        for (int digit = 0; rest != 0 && (digit < SURE_DIGITS || any_bit(level)); digit++) {
            states += TW_RANDOM_STEP;
            lane drawn = mix(states);
            if (rest >> 63) {
                below |= level & ~drawn;
                level &= drawn;
            } else {
                level &= ~drawn;
            }
            rest <<= 1;
        }
        store(plane + i, below);
    }
}

const tw_word_routines *tw_words_avx2(void) {
    static const tw_word_routines routines = {pack,     unpack, unite, intersect,
                                              subtract, keep,   add,   draw};
    return __builtin_cpu_supports("avx2") ? &routines : NULL;
}

#else

const tw_word_routines *tw_words_avx2(void) {
    return NULL;
}

#endif
