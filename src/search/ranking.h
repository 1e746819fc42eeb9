// Puts individuals in order, best first. Ties keep their order, so results never depend on a sort.
#ifndef TW_SEARCH_RANKING_H
#define TW_SEARCH_RANKING_H

#include "search/evolution.h"

// Whether `a` is nowhere below `b`, and somewhere above.
bool tw_dominates(const double *a, const double *b, int objective_count);

// By objective 0.
tw_status tw_rank_by_fitness(tw_individual *members, int count, tw_error *error);

// By non-dominated front, which it sets, and within a front by crowding distance, the loneliest
// first.
tw_status tw_rank_by_fronts(tw_individual *members, int count, int objective_count,
                            tw_error *error);

#endif
