// Explorers choose the tiles that a pass visits. To add one, write its function and give it a row.
#ifndef TW_MARAHEL_EXPLORERS_H
#define TW_MARAHEL_EXPLORERS_H

#include "marahel/pass.h"

#include <string.h>

enum {
    // How it moves.
    TW_SCANS_ROWS = 1 << 0,
    TW_SCANS_COLUMNS = 1 << 1,
    TW_VISITS_ONCE = 1 << 2,     // no tile twice in a pass
    TW_NO_BUDGET = 1 << 3,       // `tiles` and `changes` have no default
    TW_FLIPS_EACH_STEP = 1 << 4, // so a buffer makes no difference
    TW_DRAWS_BY_PLACE = 1 << 5,  // so that it can tell beforehand where rules will fire
    // The parameters that it reads.
    TW_TAKES_DIRECTIONS = 1 << 6,
    TW_TAKES_TURN_CHANCE = 1 << 7,
    TW_TAKES_HEURISTICS = 1 << 8,
    TW_TAKES_AREAS = 1 << 9,
    TW_TAKES_JOINING = 1 << 10,
    TW_TAKES_START = 1 << 11,
    TW_TAKES_AGENTS = 1 << 12,
    TW_TAKES_TILE_COUNT = 1 << 13
};

typedef void tw_explore_fn(tw_pass *pass);
// The steps of work that a pass is sure to cost, besides its visits.
typedef uint64_t tw_setup_cost_fn(const tw_pass *pass);

#define TW_MAX_ALIASES 5

typedef struct tw_explorer_type {
    const char *names[TW_MAX_ALIASES]; // the first is the usual one
    bool of_2017;                      // where dialects share a name, each gets its own row
    unsigned traits;
    unsigned step_cost; // of choosing one tile
    tw_explore_fn *explore;
    tw_setup_cost_fn *setup_cost; // may be NULL
} tw_explorer_type;

// NULL past the last.
const tw_explorer_type *tw_explorer_type_at(int index);

// A batch that tw_lay_line writes to needs this many places to spare.
#define TW_LINE_SLACK 16

static inline uint64_t tw_point_word(tw_point point) {
    _Static_assert(sizeof point == sizeof(uint64_t), "a point is two 32-bit numbers");
    uint64_t word = 0;
    memcpy(&word, &point, sizeof word);
    return word;
}

// Writes `count` places, each a step on from the last, and then some junk: whole groups let the
// processor foresee the end.
static inline void tw_lay_line(tw_point *places, tw_point from, tw_point step, int count) {
    // Neither coordinate goes below 0 within `count`, so one sum of words moves both.
    tw_point origin = {TW_MAX_REACH, TW_MAX_REACH};
    uint64_t stride =
        tw_point_word((tw_point){origin.x + step.x, origin.y + step.y}) - tw_point_word(origin);
    uint64_t pair[2] = {tw_point_word(from), tw_point_word(from) + stride};
    do {
        TW_UNROLLED for (int i = 0; i < TW_LINE_SLACK; i += 2) {
            memcpy(&places[i], pair, sizeof pair);
            pair[0] += 2 * stride;
            pair[1] += 2 * stride;
        }
        places += TW_LINE_SLACK;
        count -= TW_LINE_SLACK;
    } while (count > 0);
}

// Where a scan of rows or columns begins.
tw_point tw_scan_start(tw_pass *pass);

tw_explore_fn tw_explore_rows, tw_explore_columns, tw_explore_randomly, tw_explore_shuffled,
    tw_explore_sequentially, tw_explore_drunk, tw_explore_greedily, tw_explore_ranked,
    tw_explore_by_agents, tw_explore_connecting, tw_explore_by_connector;
tw_setup_cost_fn tw_shuffled_cost, tw_sequential_cost, tw_ranked_cost, tw_agents_cost,
    tw_connecting_cost;

#endif
