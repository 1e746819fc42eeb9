#include "neural/training/damage.h"

#include "neural/pipes.h"

#define PAPER_CHANCE 0.3
#define PAPER_CHANCE_FROM_FLOOR 0.0375
#define PAPER_GLYPHS "XS-?QE<>[]"
#define PAPER_SPREADING_PASSES 2

#define MAX_RAGGED_CHANCE 0.2
#define MAX_SCRAPS 6
#define MAX_SCRAP_WIDTH 3
#define MAX_SCRAP_HEIGHT 4

// Any of the paper's ten tiles that the alphabet has. It has at least the one being replaced.
static uint8_t any_paper_tile(const tw_alphabet *alphabet, tw_random *random) {
    int tile = TW_NO_TILE;
    while (tile == TW_NO_TILE) {
        char glyph = PAPER_GLYPHS[tw_random_below(random, sizeof PAPER_GLYPHS - 1)];
        tile = tw_alphabet_find(alphabet, (uint32_t)glyph);
    }
    return (uint8_t)tile;
}

static void erase_pipe(const tw_alphabet *alphabet, tw_grid damaged, tw_grid target, int left,
                       int top) {
    for (int x = left; x <= left + 1 && x < target.width; x++) {
        for (int y = top; y < target.height; y++) {
            if (!tw_is_pipe_glyph(alphabet->glyphs[*tw_grid_at(target, x, y)])) {
                break;
            }
            *tw_grid_at(damaged, x, y) = *tw_grid_at(target, x, y) = alphabet->air;
        }
    }
}

static void scramble_pipes(const tw_alphabet *alphabet, tw_grid damaged, tw_grid target,
                           tw_random *random) {
    for (int x = 0; x < target.width; x++) {
        for (int y = 0; y < target.height; y++) {
            uint32_t glyph = alphabet->glyphs[*tw_grid_at(target, x, y)];
            if (tw_is_pipe_glyph(glyph) && tw_random_happens(random, PAPER_CHANCE)) {
                if (glyph == '<') {
                    erase_pipe(alphabet, damaged, target, x, y);
                }
                *tw_grid_at(damaged, x, y) = any_paper_tile(alphabet, random);
            }
        }
    }
}

static void crumble_ground(const tw_alphabet *alphabet, tw_grid grid, tw_random *random) {
    for (int x = 0; x < grid.width; x++) {
        for (int y = 0; y < grid.height - 1; y++) {
            uint8_t *tile = tw_grid_at(grid, x, y);
            if (*tile == alphabet->ground && tw_random_happens(random, PAPER_CHANCE)) {
                *tile = alphabet->air;
            }
        }
    }
}

// The tile, or TW_NO_TILE outside the grid.
static int tile_at(tw_grid grid, int x, int y) {
    bool is_inside = x >= 0 && y >= 0 && x < grid.width && y < grid.height;
    return is_inside ? *tw_grid_at(grid, x, y) : TW_NO_TILE;
}

static void spread_ground(uint8_t ground, tw_grid grid, tw_random *random) {
    for (int x = 0; x < grid.width; x++) {
        for (int y = 0; y < grid.height - 1; y++) {
            bool is_on_floor = y == grid.height - 2 && tile_at(grid, x, y + 1) == ground;
            if ((tile_at(grid, x - 1, y) == ground && tw_random_happens(random, PAPER_CHANCE)) ||
                (tile_at(grid, x + 1, y) == ground && tw_random_happens(random, PAPER_CHANCE)) ||
                (tile_at(grid, x, y - 1) == ground && tw_random_happens(random, PAPER_CHANCE)) ||
                (is_on_floor && tw_random_happens(random, PAPER_CHANCE_FROM_FLOOR))) {
                *tw_grid_at(grid, x, y) = ground;
            }
        }
    }
}

void tw_damage_as_paper(const tw_alphabet *alphabet, tw_grid damaged, tw_grid target,
                        tw_random *random) {
    scramble_pipes(alphabet, damaged, target, random);
    crumble_ground(alphabet, damaged, random);
    for (int pass = 0; pass < PAPER_SPREADING_PASSES; pass++) {
        spread_ground(alphabet->ground, damaged, random);
    }
}

// Tiles take on a neighbour's kind. The bottom row stays out of it, for its gaps shape the play.
static void make_ragged(tw_grid grid, tw_random *random) {
    static const int steps[][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
    double chance = MAX_RAGGED_CHANCE * tw_random_unit(random);
    for (int x = 0; x < grid.width; x++) {
        for (int y = 0; y < grid.height - 1; y++) {
            const int *step = steps[tw_random_below(random, 4)];
            int neighbour = tile_at(grid, x + step[0], y + step[1]);
            if (neighbour != TW_NO_TILE && y + step[1] < grid.height - 1 &&
                tw_random_happens(random, chance)) {
                *tw_grid_at(grid, x, y) = (uint8_t)neighbour;
            }
        }
    }
}

static void paste_scrap(const tw_corpus *corpus, tw_grid grid, tw_random *random) {
    tw_grid other = tw_corpus_window(corpus, corpus->levels, random);
    int left = tw_random_between(random, 0, other.width - 1);
    int top = tw_random_between(random, 0, other.height - 1);
    int right = left + tw_random_between(random, 1, MAX_SCRAP_WIDTH);
    int bottom = top + tw_random_between(random, 1, MAX_SCRAP_HEIGHT);
    for (int x = left; x < right && x < other.width && x < grid.width; x++) {
        for (int y = top; y < bottom && y < other.height - 1; y++) {
            *tw_grid_at(grid, x, y + grid.height - other.height) = *tw_grid_at(other, x, y);
        }
    }
}

void tw_damage_as_generator(const tw_corpus *corpus, tw_grid damaged, tw_random *random) {
    for (int scraps = tw_random_between(random, 0, MAX_SCRAPS); scraps > 0; scraps--) {
        paste_scrap(corpus, damaged, random);
    }
    make_ragged(damaged, random);
}
