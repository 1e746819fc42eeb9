// How many tiles each piece gets. Arithmetic settles this before clingo starts, since a solver that
// reasons tile by tile takes exponential time to see that 50 sprites do not fit on 48 tiles.
#ifndef TW_ASP_COUNTS_H
#define TW_ASP_COUNTS_H

#include "asp/rule_set.h"
#include "base/random.h"

enum { TW_LOW_BOUND = 1, TW_HIGH_BOUND = 2 };

typedef struct tw_conflict {
    bool found;
    bool space;      // the size of the map is part of it
    bool safe_start; // and so is the gap between threats and the avatar
    uint8_t *bounds; // by rule, the bounds that are part of it; may be NULL
} tw_conflict;

// Looks for a smallest set of rules that no counts meet. The caller supplies conflict->bounds.
tw_status tw_counts_check(const tw_rule_set *set, tw_conflict *conflict, tw_error *error);

typedef enum tw_plenty {
    TW_PLENTY_LEAST,       // what the rules demand, and no more
    TW_PLENTY_ONE_OF_EACH, // and every piece once, where the rules allow it
    TW_PLENTY_DRAWN        // a random number within each limit
} tw_plenty;

// Fills `counts`, by piece, for the tiles inside the border. The floor gets what is left.
tw_status tw_counts_draw(const tw_rule_set *set, tw_plenty plenty, tw_random *random, int *counts,
                         tw_error *error);

// Gives one floor tile to `piece`, and one more to a partner if a rule wants that. False, with
// nothing changed, if the rules forbid it.
bool tw_counts_add(const tw_rule_set *set, int *counts, int piece);

#endif
