// The unvisited tiles of wide_heur, ranked by their heuristics.
//
// Level 0 has an entry for each tile. Each entry of a higher level sums up a group below it: their
// lowest ranks, and how many tiles tie for those. So one of the best tiles can be drawn uniformly,
// and a tile re-ranked, in logarithmic time. The plain interpreter has level 0 alone.
#ifndef TW_MARAHEL_RANKING_H
#define TW_MARAHEL_RANKING_H

#include "marahel/pass.h"

#include <math.h>

#define TW_RANKING_LEVELS 10
#define TW_RANKING_GROUP 8 // with one heuristic, a group fills one cache line

typedef struct tw_ranking {
    int width; // ranks for each entry, at least 1
    int levels;
    uint32_t starts[TW_RANKING_LEVELS + 1]; // of each level's entries
    uint32_t pending[TW_RANKING_LEVELS];    // an entry of each level that may be out of date
    double *ranks;                          // the first is NaN if no unvisited tile lies below
    uint32_t *ties;                         // for the entries above level 0
} tw_ranking;

// Every tile starts out unvisited, with ranks of 0.
bool tw_ranking_open(tw_ranking *ranking, tw_pass *pass, bool flat);

static inline double *tw_ranking_ranks(const tw_ranking *ranking, uint32_t entry) {
    return ranking->ranks + (size_t)entry * (size_t)ranking->width;
}

static inline bool tw_ranking_has(const tw_ranking *ranking, uint32_t tile) {
    return !isnan(tw_ranking_ranks(ranking, tile)[0]);
}

TW_INLINED void tw_ranking_prefetch(const tw_ranking *ranking, int level, uint32_t slot) {
    uint32_t entry = ranking->starts[level] + slot;
    TW_PREFETCH(tw_ranking_ranks(ranking, entry));
    if (level > 0) {
        TW_PREFETCH(&ranking->ties[entry - ranking->starts[1]]);
    }
}

// Call one of these after changing the ranks of one tile, or of many.
void tw_ranking_update(tw_ranking *ranking, uint32_t tile);
void tw_ranking_update_all(tw_ranking *ranking);

// The lowest ranks, and how many tiles have them.
uint32_t tw_ranking_lowest(tw_ranking *ranking, double *ranks);
// Of the tiles that have the lowest `ranks`, removes the one at `position` in reading order.
uint32_t tw_ranking_take(tw_ranking *ranking, const double *ranks, uint32_t position);

#endif
