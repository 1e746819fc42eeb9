// The portable routines. Bytes are handled eight at a time, within a word.
#include "marahel/draws.h"
#include "marahel/kernels/lane_routines.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)
#define LOW_SEVEN (0x7F * EACH_BYTE)

// Compilers make these two a single move on little-endian machines.
static uint64_t load_bytes(const uint8_t *bytes) {
    return (uint64_t)bytes[0] | (uint64_t)bytes[1] << 8 | (uint64_t)bytes[2] << 16 |
           (uint64_t)bytes[3] << 24 | (uint64_t)bytes[4] << 32 | (uint64_t)bytes[5] << 40 |
           (uint64_t)bytes[6] << 48 | (uint64_t)bytes[7] << 56;
}

static void store_bytes(uint8_t *bytes, uint64_t word) {
    TW_UNROLLED for (int i = 0; i < 8; i++) {
        bytes[i] = (uint8_t)(word >> (8 * i));
    }
}

// 1 in each byte that is not 0.
static uint64_t nonzero_bytes(uint64_t bytes) {
    return ((((bytes & LOW_SEVEN) + LOW_SEVEN) | bytes) >> 7) & EACH_BYTE;
}

static void pack(const uint8_t *tiles, size_t words, const tw_matcher *matcher, uint64_t *plane) {
    for (size_t i = 0; i < words; i++, tiles += 64) {
        uint64_t unlisted = UINT64_MAX;
        for (int listed = 0; listed < matcher->count; listed++) {
            uint64_t pattern = matcher->tiles[listed] * EACH_BYTE;
            uint64_t differing = 0;
            TW_UNROLLED for (size_t part = 0; part < 8; part++) {
                uint64_t flags = nonzero_bytes(load_bytes(tiles + 8 * part) ^ pattern);
                differing |= (flags * UINT64_C(0x0102040810204080)) >> 56 << (8 * part);
            }
            unlisted &= differing;
        }
        plane[i] = matcher->inverted ? unlisted : ~unlisted;
    }
}

static void unpack(const uint64_t *plane, size_t words, uint8_t tile, uint8_t *tiles) {
    for (size_t i = 0; i < words; i++) {
        uint8_t *part = tiles + 64 * i;
        for (uint64_t bits = plane[i]; bits != 0; bits >>= 8, part += 8) {
            uint64_t spread = ((bits & 0xFF) * EACH_BYTE) & UINT64_C(0x8040201008040201);
            uint64_t mask = nonzero_bytes(spread) * 0xFF;
            store_bytes(part, (load_bytes(part) & ~mask) | (tile * EACH_BYTE & mask));
        }
    }
}

static void draw(uint64_t *plane, uint64_t key, uint64_t bound, size_t words) {
    for (size_t i = 0; i < words; i++) {
        plane[i] = tw_draw_block(key, i, bound);
    }
}

const tw_word_routines *tw_words_choose(bool portable) {
    static const tw_word_routines routines = {pack,     unpack, unite, intersect,
                                              subtract, keep,   add,   draw};
    const tw_word_routines *faster = portable ? NULL : tw_words_avx2();
    return faster != NULL ? faster : &routines;
}

void tw_matcher_init(tw_matcher *matcher, tw_tile_set set, tw_tile_set any) {
    tw_tile_set members = tw_set_common(any, set);
    tw_tile_set others = tw_set_without(any, set);
    matcher->inverted = tw_set_size(others) < tw_set_size(members);
    matcher->count = 0;
    for (tw_tile_set listed = matcher->inverted ? others : members; !tw_set_is_empty(listed);) {
        matcher->tiles[matcher->count++] = tw_set_take_first(&listed);
    }
}
