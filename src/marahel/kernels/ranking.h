// The unvisited tiles of wide_heur, ranked by their heuristics.
//
// Level 0 has an entry for each tile. Each entry of a higher level sums up a few below it: their
// lowest ranks, and how many tiles tie for those. So one of the best tiles can be drawn uniformly,
// and a tile re-ranked, in logarithmic time. The plain interpreter has level 0 alone.
#ifndef TW_MARAHEL_RANKING_H
#define TW_MARAHEL_RANKING_H

#include "marahel/pass.h"

#define TW_RANKING_LEVELS 10

typedef struct tw_ranking {
    int width; // ranks for each entry
    int levels;
    uint32_t starts[TW_RANKING_LEVELS + 1]; // of each level's entries
    double *ranks;
    uint32_t *ties; // 0 for a visited tile
} tw_ranking;

// Every tile starts out unvisited and unranked.
bool tw_ranking_open(tw_ranking *ranking, tw_pass *pass, bool flat);

static inline double *tw_ranking_ranks(const tw_ranking *ranking, uint32_t entry) {
    return ranking->ranks + (size_t)entry * (size_t)ranking->width;
}

// Call one of these after changing the ranks or ties of one tile, or of many.
void tw_ranking_update(tw_ranking *ranking, uint32_t tile);
void tw_ranking_update_all(tw_ranking *ranking);

// The lowest ranks, and how many tiles have them.
uint32_t tw_ranking_lowest(const tw_ranking *ranking, double *ranks);
// Of the tiles that have the lowest `ranks`, the one at `position` in reading order.
uint32_t tw_ranking_find(const tw_ranking *ranking, const double *ranks, uint32_t position);

#endif
