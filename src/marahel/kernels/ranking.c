#include "marahel/kernels/ranking.h"

#include "marahel/interpreter.h"

#define FAN_OUT 8

bool tw_ranking_open(tw_ranking *ranking, tw_pass *pass, bool flat) {
    *ranking = (tw_ranking){.width = pass->explorer->heuristic_count};
    for (uint32_t size = pass->area;; size = (size + FAN_OUT - 1) / FAN_OUT) {
        ranking->starts[ranking->levels + 1] = ranking->starts[ranking->levels] + size;
        ranking->levels++;
        if (flat || size <= FAN_OUT) {
            break;
        }
    }
    size_t entries = ranking->starts[ranking->levels];
    ranking->ranks = tw_pass_scratch(pass, TW_SCRATCH_ITEMS, entries * (size_t)ranking->width,
                                     sizeof *ranking->ranks);
    ranking->ties = tw_pass_scratch(pass, TW_SCRATCH_ORDER, entries, sizeof *ranking->ties);
    if (ranking->ranks == NULL || ranking->ties == NULL) {
        return false;
    }
    for (uint32_t tile = 0; tile < pass->area; tile++) {
        ranking->ties[tile] = 1;
    }
    return true;
}

// Counts the tiles that tie for the lowest ranks under a stretch of entries, and copies the ranks.
static uint32_t sum_up(const tw_ranking *ranking, uint32_t first, uint32_t end, double *ranks) {
    uint32_t ties = 0;
    uint32_t best = first;
    for (uint32_t entry = first; entry < end; entry++) {
        if (ranking->ties[entry] == 0) {
            continue;
        }
        int order = ties == 0 ? -1
                              : tw_ranks_compare(tw_ranking_ranks(ranking, entry),
                                                 tw_ranking_ranks(ranking, best), ranking->width);
        best = order < 0 ? entry : best;
        ties = order < 0 ? ranking->ties[entry] : ties + (order == 0 ? ranking->ties[entry] : 0);
    }
    for (int i = 0; i < ranking->width; i++) {
        ranks[i] = ties != 0 ? tw_ranking_ranks(ranking, best)[i] : 0;
    }
    return ties;
}

// Returns whether the entry has changed.
static bool refresh(tw_ranking *ranking, int level, uint32_t slot) {
    uint32_t first = ranking->starts[level - 1] + slot * FAN_OUT;
    uint32_t end =
        first + FAN_OUT < ranking->starts[level] ? first + FAN_OUT : ranking->starts[level];
    uint32_t entry = ranking->starts[level] + slot;
    double ranks[TW_MAX_HEURISTICS] = {0};
    uint32_t ties = sum_up(ranking, first, end, ranks);
    double *stored = tw_ranking_ranks(ranking, entry);
    bool changed = ties != ranking->ties[entry];
    for (int i = 0; i < ranking->width; i++) {
        changed |= stored[i] != ranks[i];
        stored[i] = ranks[i];
    }
    ranking->ties[entry] = ties;
    return changed;
}

void tw_ranking_update(tw_ranking *ranking, uint32_t tile) {
    uint32_t slot = tile / FAN_OUT;
    for (int level = 1; level < ranking->levels && refresh(ranking, level, slot); level++) {
        slot /= FAN_OUT;
    }
}

void tw_ranking_update_all(tw_ranking *ranking) {
    for (int level = 1; level < ranking->levels; level++) {
        for (uint32_t slot = 0; slot < ranking->starts[level + 1] - ranking->starts[level];
             slot++) {
            refresh(ranking, level, slot);
        }
    }
}

uint32_t tw_ranking_lowest(const tw_ranking *ranking, double *ranks) {
    return sum_up(ranking, ranking->starts[ranking->levels - 1], ranking->starts[ranking->levels],
                  ranks);
}

uint32_t tw_ranking_find(const tw_ranking *ranking, const double *ranks, uint32_t position) {
    uint32_t slot = 0;
    for (int level = ranking->levels - 1; level >= 0; level--) {
        for (slot *= FAN_OUT;; slot++) {
            uint32_t entry = ranking->starts[level] + slot;
            uint32_t ties = ranking->ties[entry];
            if (ties == 0 ||
                tw_ranks_compare(tw_ranking_ranks(ranking, entry), ranks, ranking->width) != 0) {
                continue;
            }
            if (position < ties) {
                break;
            }
            position -= ties;
        }
    }
    return slot;
}
