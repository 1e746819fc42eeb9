// The 50x50 cave in C written for it alone: 45% solid, then five rounds in which a tile is solid
// if at least five of its nine are, with the outside solid. Each ends with a byte for every tile.
#include "base/random.h"
#include "bench.h"
#include "marahel/draws.h"

#include <string.h>

#define SIDE 50
#define ROUNDS 5
#define SOLID_SHARE 0.45

uint64_t plain_cave(void *unused, uint64_t seed) {
    (void)unused;
    uint8_t maps[2][SIDE + 2][SIDE + 2];
    tw_random random = tw_random_start(seed, 0);
    memset(maps, 1, sizeof maps);
    for (int y = 1; y <= SIDE; y++) {
        for (int x = 1; x <= SIDE; x++) {
            maps[0][y][x] = tw_random_next(&random) >> 32 < tw_chance_bound(SOLID_SHARE);
        }
    }
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t(*from)[SIDE + 2] = maps[round % 2];
        for (int y = 1; y <= SIDE; y++) {
            uint8_t columns[SIDE + 2];
            for (int x = 0; x < SIDE + 2; x++) {
                columns[x] = from[y - 1][x] + from[y][x] + from[y + 1][x];
            }
            for (int x = 1; x <= SIDE; x++) {
                maps[1 - round % 2][y][x] = columns[x - 1] + columns[x] + columns[x + 1] >= 5;
            }
        }
    }
    return tw_hash_bytes(maps[ROUNDS % 2], sizeof maps[0], SIDE);
}

static uint64_t majority(uint64_t one, uint64_t other, uint64_t third) {
    return (one & other) | ((one ^ other) & third);
}

// A row is a word, with the tiles from bit 1 on and solid everywhere else.
static void smooth(uint64_t *rows, uint64_t outside) {
    uint64_t ones[SIDE + 2];
    uint64_t twos[SIDE + 2];
    for (int y = 0; y < SIDE + 2; y++) {
        ones[y] = rows[y] << 1 ^ rows[y] ^ rows[y] >> 1;
        twos[y] = majority(rows[y] << 1, rows[y], rows[y] >> 1);
    }
    for (int y = 1; y <= SIDE; y++) {
        uint64_t one = ones[y - 1] ^ ones[y] ^ ones[y + 1];
        uint64_t two = majority(ones[y - 1], ones[y], ones[y + 1]);
        uint64_t other_two = twos[y - 1] ^ twos[y] ^ twos[y + 1];
        uint64_t four = majority(twos[y - 1], twos[y], twos[y + 1]);
        rows[y] = (four & (one | two | other_two)) | (one & two & other_two) | outside;
    }
}

uint64_t sliced_cave(void *unused, uint64_t seed) {
    (void)unused;
    uint64_t inside = tw_low_bits(SIDE) << 1;
    uint64_t key = tw_random_mix(seed);
    uint64_t rows[SIDE + 2] = {[0] = UINT64_MAX, [SIDE + 1] = UINT64_MAX};
    for (int y = 1; y <= SIDE; y++) {
        rows[y] = tw_draw_block(key, (uint64_t)y, tw_chance_bound(SOLID_SHARE)) | ~inside;
    }
    for (int round = 0; round < ROUNDS; round++) {
        smooth(rows, ~inside);
    }
    uint8_t tiles[SIDE * SIDE + 8];
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x += 8) {
            // The product puts bit i of a byte at the top of byte 7 - i.
            uint64_t spread = (rows[y + 1] >> (x + 1) & 0xFF) * UINT64_C(0x8040201008040201);
            uint64_t bytes = __builtin_bswap64(spread >> 7 & UINT64_C(0x0101010101010101));
            memcpy(&tiles[y * SIDE + x], &bytes, sizeof bytes);
        }
    }
    return tw_hash_bytes(tiles, (size_t)SIDE * SIDE, SIDE);
}
