// Explorers that walk: at random, or down the slope of their heuristics.
#include "marahel/explorers/explorers.h"
#include "marahel/interpreter.h"

#include <string.h>

static tw_point draw_direction(tw_random *random, const tw_neighborhood *directions) {
    return directions->places[tw_random_below(random, (uint32_t)directions->count)];
}

void tw_explore_drunk(tw_pass *pass) {
    const tw_explorer *explorer = pass->explorer;
    uint64_t turn_key = tw_pass_site(pass, TW_SITE_TURNS);
    tw_random random = pass->random;
    tw_point place = tw_draw_point(&random, pass->region.width, pass->region.height);
    tw_point heading = draw_direction(&random, explorer->directions);
    tw_point batch[TW_BATCH];
    uint64_t block = 0;
    do {
        uint64_t turns = tw_draw_word(turn_key, block++, explorer->turn_bound, UINT64_MAX);
        for (int i = 0; i < TW_BATCH; i++, turns >>= 1) {
            batch[i] = place;
            if ((turns & 1) == 0 && tw_pass_step(pass, &place, heading)) {
                continue;
            }
            heading = draw_direction(&random, explorer->directions);
            place = batch[i];
            if (!tw_pass_step(pass, &place, heading)) {
                place = batch[i];
            }
        }
    } while (tw_pass_visit(pass, batch, TW_BATCH));
}

// Each of the places that tie for the lowest ranks replaces the pick with an even chance.
static tw_point best_neighbour(tw_pass *pass, tw_point from) {
    const tw_explorer *explorer = pass->explorer;
    const tw_neighborhood *directions = explorer->directions;
    double lowest[TW_MAX_HEURISTICS] = {0};
    tw_point best = from;
    uint32_t ties = 0;
    for (int i = 0; i < directions->count; i++) {
        tw_point to = from;
        if (!tw_pass_step(pass, &to, directions->places[i])) {
            continue;
        }
        double ranks[TW_MAX_HEURISTICS] = {0};
        pass->draw = pass->visits * (uint64_t)directions->count + (uint64_t)i;
        for (int h = 0; h < explorer->heuristic_count; h++) {
            ranks[h] = tw_term_rank(pass, explorer->heuristics[h], to);
        }
        int order = ties == 0 ? -1 : tw_ranks_compare(ranks, lowest, explorer->heuristic_count);
        if (order < 0) {
            memcpy(lowest, ranks, sizeof lowest);
            best = to;
            ties = 1;
        } else if (order == 0 && tw_random_below(&pass->random, ++ties) == 0) {
            best = to;
        }
    }
    return best;
}

void tw_explore_greedily(tw_pass *pass) {
    tw_point place = tw_draw_point(&pass->random, pass->region.width, pass->region.height);
    while (tw_pass_visit(pass, &place, 1)) {
        place = best_neighbour(pass, place);
    }
}
