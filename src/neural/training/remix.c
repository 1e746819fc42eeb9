#include "neural/training/remix.h"

#include "neural/pipes.h"

#include <string.h>

#define RUGGED_CHANCE 0.5
#define WINDOWS_TO_CHOOSE_FROM 3
#define CUT_CHANCE 0.6
#define MIN_CUT 4
#define MAX_CUT 16
#define COLUMN_CHANGE_CHANCE 0.05
#define BLOCK_CHANCE 0.35
#define MAX_BLOCK_WIDTH 2
#define MAX_BLOCK_HEIGHT 4

static int count_ledges(const tw_alphabet *alphabet, tw_grid grid) {
    int ledges = 0;
    for (int x = 0; x < grid.width; x++) {
        const uint8_t *column = tw_grid_at(grid, x, 0);
        for (int y = 1; y < grid.height - 1; y++) {
            ledges += column[y] == alphabet->ground && column[y - 1] != alphabet->ground;
        }
    }
    return ledges;
}

// Flat stretches are common and teach little, so half of the time a rugged one is sought.
static tw_grid choose_window(const tw_corpus *corpus, tw_random *random) {
    tw_grid best = tw_corpus_window(corpus, corpus->levels, random);
    int candidates = tw_random_happens(random, RUGGED_CHANCE) ? WINDOWS_TO_CHOOSE_FROM : 1;
    for (int i = 1; i < candidates; i++) {
        tw_grid other = tw_corpus_window(corpus, corpus->levels, random);
        if (count_ledges(&corpus->alphabet, other) > count_ledges(&corpus->alphabet, best)) {
            best = other;
        }
    }
    return best;
}

static bool crosses_pipe(const tw_corpus *corpus, tw_grid grid, int x) {
    bool crosses = false;
    for (int y = 0; y < grid.height && corpus->has_pipes; y++) {
        crosses = crosses || tw_is_pipe_glyph(corpus->alphabet.glyphs[*tw_grid_at(grid, x, y)]);
    }
    return crosses;
}

// Appends part of the window to the `filled` columns of the grid, and returns how many it then has.
static int append_stretch(const tw_corpus *corpus, tw_grid window, tw_grid grid, int filled,
                          tw_random *random) {
    int width = tw_random_happens(random, CUT_CHANCE) ? tw_random_between(random, MIN_CUT, MAX_CUT)
                                                      : window.width;
    int first = tw_random_between(random, 0, window.width - width);
    int last = first + width - 1;
    while (first <= last && crosses_pipe(corpus, window, first)) {
        first++;
    }
    while (first <= last && crosses_pipe(corpus, window, last)) {
        last--;
    }
    if (first > last) { // it is pipes from end to end
        first = 0;
        last = window.width - 1;
    }
    for (int x = first; x <= last; x++) {
        int copies = 1;
        if (!crosses_pipe(corpus, window, x) && tw_random_happens(random, COLUMN_CHANGE_CHANCE)) {
            copies = 2 * tw_random_between(random, 0, 1);
        }
        for (; copies > 0 && filled < grid.width; copies--, filled++) {
            memcpy(tw_grid_at(grid, filled, 0), tw_grid_at(window, x, 0), (size_t)grid.height);
        }
    }
    return filled;
}

// Small structures look much like damage, and the examples have few kinds of them.
static void add_block(const tw_alphabet *alphabet, tw_grid grid, tw_random *random) {
    int width = tw_random_between(random, 1, MAX_BLOCK_WIDTH);
    int top = grid.height - 1 - tw_random_between(random, 1, MAX_BLOCK_HEIGHT);
    int left = tw_random_between(random, 0, grid.width - width);
    for (int x = left; x < left + width; x++) {
        uint8_t *column = tw_grid_at(grid, x, 0);
        for (int y = grid.height - 2; y >= top && y >= 0; y--) {
            if (column[y] == alphabet->air && column[y + 1] == alphabet->ground) {
                column[y] = alphabet->ground;
            }
        }
    }
}

void tw_remix(const tw_corpus *corpus, tw_grid grid, tw_random *random) {
    for (int filled = 0; filled < grid.width;) {
        filled = append_stretch(corpus, choose_window(corpus, random), grid, filled, random);
    }
    while (tw_random_happens(random, BLOCK_CHANCE)) {
        add_block(&corpus->alphabet, grid, random);
    }
}
