#include "marahel/kernels/ranking.h"

#include "marahel/interpreter.h"

#include <string.h>

#define GROUP TW_RANKING_GROUP
#define LINE_BYTES 64
#define NOTHING UINT32_MAX

static uint32_t size_of(const tw_ranking *ranking, int level) {
    return ranking->starts[level + 1] - ranking->starts[level];
}

bool tw_ranking_open(tw_ranking *ranking, tw_pass *pass, bool flat) {
    int heuristics = pass->explorer->heuristic_count;
    *ranking = (tw_ranking){.width = heuristics > 0 ? heuristics : 1};
    for (uint32_t size = pass->area, done = false; !done; ranking->levels++) {
        done = flat || (size == 1 && ranking->levels > 0);
        size = (size + GROUP - 1) / GROUP;
        ranking->starts[ranking->levels + 1] = ranking->starts[ranking->levels] + size * GROUP;
        ranking->pending[ranking->levels] = NOTHING;
    }
    uint32_t entries = ranking->starts[ranking->levels];
    double *memory = tw_pass_zeroed(pass, TW_SCRATCH_ITEMS, (size_t)entries + GROUP,
                                    (size_t)ranking->width * sizeof *memory);
    ranking->ties =
        tw_pass_zeroed(pass, TW_SCRATCH_ORDER, entries - ranking->starts[1], sizeof *ranking->ties);
    if (memory == NULL || ranking->ties == NULL) {
        return false;
    }
    ranking->ranks = memory + (0 - (uintptr_t)memory) % LINE_BYTES / sizeof *memory;
    for (uint32_t entry = pass->area; entry < entries; entry++) {
        tw_ranking_ranks(ranking, entry)[0] = NAN;
    }
    return true;
}

static uint32_t ties_of(const tw_ranking *ranking, uint32_t entry) {
    return entry < ranking->starts[1] ? 1 : ranking->ties[entry - ranking->starts[1]];
}

// Which of a group have this rank, a bit for each.
static unsigned having(const double *group, int width, double rank) {
    unsigned members = 0;
    TW_UNROLLED for (int i = 0; i < GROUP; i++) {
        members |= (unsigned)(group[i * width] == rank) << i;
    }
    return members;
}

// Finds the lowest ranks of the group at `first`, and counts the tiles that tie for them.
static uint32_t sum_up(const tw_ranking *ranking, uint32_t first, double *ranks) {
    const double *group = tw_ranking_ranks(ranking, first);
    int width = ranking->width;
    double lowest = INFINITY;
    TW_UNROLLED for (int i = 0; i < GROUP; i++) {
        lowest = group[i * width] < lowest ? group[i * width] : lowest;
    }
    unsigned best = having(group, width, lowest);
    ranks[0] = best != 0 ? lowest : (double)NAN;
    for (int h = 1; h < width; h++) {
        ranks[h] = INFINITY;
        for (unsigned left = best; left != 0; left &= left - 1) {
            double rank = group[tw_lowest_bit(left) * width + h];
            ranks[h] = rank < ranks[h] ? rank : ranks[h];
        }
        best &= having(group + h, width, ranks[h]);
    }
    if (first < ranking->starts[1]) {
        return (uint32_t)tw_bit_count(best);
    }
    const uint32_t *below = &ranking->ties[first - ranking->starts[1]];
    uint32_t ties = 0;
    TW_UNROLLED for (int i = 0; i < GROUP; i++) {
        ties += below[i] & (0 - (best >> i & 1));
    }
    return ties;
}

// Returns whether the entry may have changed.
static bool refresh(tw_ranking *ranking, int level, uint32_t slot) {
    uint32_t entry = ranking->starts[level] + slot;
    double ranks[TW_MAX_HEURISTICS];
    uint32_t ties = sum_up(ranking, ranking->starts[level - 1] + slot * GROUP, ranks);
    double *stored = tw_ranking_ranks(ranking, entry);
    bool changed = ties != ties_of(ranking, entry);
    for (int i = 0; i < ranking->width; i++) {
        changed |= stored[i] != ranks[i];
        stored[i] = ranks[i];
    }
    ranking->ties[entry - ranking->starts[1]] = ties;
    return changed;
}

// Changes come in clusters, so an entry waits to be refreshed until another takes its turn.
static void postpone(tw_ranking *ranking, int level, uint32_t slot) {
    for (; level < ranking->levels && ranking->pending[level] != slot; level++) {
        uint32_t due = ranking->pending[level];
        ranking->pending[level] = slot;
        if (due == NOTHING || !refresh(ranking, level, due)) {
            return;
        }
        slot = due / GROUP;
    }
}

void tw_ranking_update(tw_ranking *ranking, uint32_t tile) {
    postpone(ranking, 1, tile / GROUP);
}

void tw_ranking_update_all(tw_ranking *ranking) {
    for (int level = 1; level < ranking->levels; level++) {
        for (uint32_t slot = 0; slot < size_of(ranking, level - 1) / GROUP; slot++) {
            refresh(ranking, level, slot);
        }
    }
}

// The definition.
static uint32_t scan_for_lowest(const tw_ranking *ranking, double *ranks) {
    uint32_t ties = 0;
    for (uint32_t tile = 0; tile < size_of(ranking, 0); tile++) {
        if (!tw_ranking_has(ranking, tile)) {
            continue;
        }
        const double *own = tw_ranking_ranks(ranking, tile);
        int order = ties == 0 ? -1 : tw_ranks_compare(own, ranks, ranking->width);
        if (order < 0) {
            memcpy(ranks, own, (size_t)ranking->width * sizeof *ranks);
        }
        ties = order < 0 ? 1 : ties + (order == 0);
    }
    return ties;
}

uint32_t tw_ranking_lowest(tw_ranking *ranking, double *ranks) {
    if (ranking->levels == 1) {
        return scan_for_lowest(ranking, ranks);
    }
    for (int level = 1; level < ranking->levels; level++) {
        postpone(ranking, level, NOTHING);
    }
    uint32_t root = ranking->starts[ranking->levels - 1];
    memcpy(ranks, tw_ranking_ranks(ranking, root), (size_t)ranking->width * sizeof *ranks);
    return ties_of(ranking, root);
}

// The slot, from `first` on, under which the tile at `*position` lies. Makes that relative to it.
static uint32_t descend(const tw_ranking *ranking, int level, uint32_t first, const double *ranks,
                        uint32_t *position) {
    for (;; first += GROUP) {
        uint32_t entry = ranking->starts[level] + first;
        unsigned best = (1U << GROUP) - 1;
        for (int h = 0; h < ranking->width; h++) {
            best &= having(tw_ranking_ranks(ranking, entry) + h, ranking->width, ranks[h]);
        }
        for (; best != 0; best &= best - 1) {
            uint32_t member = (uint32_t)tw_lowest_bit(best);
            uint32_t ties = ties_of(ranking, entry + member);
            if (*position < ties) {
                return first + member;
            }
            *position -= ties;
        }
    }
}

// Asks for the groups under one group, as far as the level has them.
TW_INLINED void prefetch_groups(const tw_ranking *ranking, int level, uint32_t first) {
    for (uint32_t slot = first; slot < first + GROUP * GROUP && slot < size_of(ranking, level);
         slot += GROUP) {
        tw_ranking_prefetch(ranking, level, slot);
    }
}

uint32_t tw_ranking_take(tw_ranking *ranking, const double *ranks, uint32_t position) {
    uint32_t slot = 0;
    for (int level = ranking->levels > 1 ? ranking->levels - 2 : 0; level >= 0; level--) {
        slot = descend(ranking, level, slot * GROUP, ranks, &position);
        // On a large map, the two lowest levels are too big for the cache.
        if (level == 3) {
            prefetch_groups(ranking, 1, slot * GROUP * GROUP);
        } else if (level == 2) {
            prefetch_groups(ranking, 0, slot * GROUP * GROUP);
        }
    }
    tw_ranking_ranks(ranking, slot)[0] = NAN;
    tw_ranking_update(ranking, slot);
    return slot;
}
