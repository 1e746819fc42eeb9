// wide_heur: always the unvisited tile with the lowest heuristics.
//
// The plain interpreter ranks every tile before each visit. Otherwise a write re-ranks only the
// tiles that it can affect: its neighbours, and those whose nearest target it was or has become.
// The interpreter finds those too, but only so as to count the same work.
#include "marahel/explorers/explorers.h"
#include "marahel/interpreter.h"
#include "marahel/kernels/ranking.h"
#include "marahel/trackers/trackers.h"

#include <math.h>

#define RANKING_COST 10
// The ranks of a region up to this size stay in the cache.
#define CACHED_TILES 32768
// What the visits have paid for already.
#define FREE_RERANKINGS_PER_TILE 32

// The distances of one `dist` in the heuristics, as the tiles were last ranked.
//
// A growing blob would keep changing the distances of far tiles, which cannot win anyway. So where
// the distance is a heuristic by itself, all from `cap` up count as `cap`.
typedef struct watch {
    uint32_t *distances; // NULL if the tracker is not watched
    bool mixed;          // it is part of some larger expression
    uint32_t cap;
    uint64_t swept; // tiles, since the cap was set
} watch;

typedef struct wide {
    tw_pass *pass;
    tw_ranking ranking;
    bool plain;
    bool stale; // a change may have affected any tile
    uint64_t rerankings;
    uint64_t watched; // a bit for each tracker
    watch watches[TW_MAX_TRACKERS];
    const uint32_t *uncapped[TW_MAX_TRACKERS]; // the distances of the mixed watches
} wide;

typedef struct change {
    tw_point place;
    uint8_t before, after;
} change;

static bool reads_progress(const tw_explorer *explorer) {
    unsigned reads = 0;
    for (int i = 0; i < explorer->heuristic_count; i++) {
        reads |= explorer->heuristics[i]->reads;
    }
    return (reads & TW_READS_PROGRESS) != 0;
}

static uint64_t ranking_cost(const tw_pass *pass) {
    return tw_work_product(pass->area, pass->explorer->heuristic_cost + RANKING_COST);
}

static uint64_t sure_rankings(const tw_pass *pass) {
    return reads_progress(pass->explorer) ? pass->paid_visits : 1;
}

uint64_t tw_ranked_cost(const tw_pass *pass) {
    return tw_work_product(ranking_cost(pass), sure_rankings(pass));
}

static bool is_nearest(const tw_explorer *explorer, const tw_term *term) {
    return term->kind == TW_TERM_TRACKED &&
           explorer->trackers[term->index].kind == TW_TRACK_NEAREST;
}

// The watch that stands in for a heuristic, if there is one.
static watch *watch_of(wide *state, const tw_term *heuristic) {
    if (!is_nearest(state->pass->explorer, heuristic)) {
        return NULL;
    }
    watch *watched = &state->watches[heuristic->index];
    return watched->distances != NULL && !watched->mixed ? watched : NULL;
}

static void rank_tile(wide *state, tw_point place) {
    tw_pass *pass = state->pass;
    uint32_t tile = tw_pass_index(pass, place);
    double *ranks = tw_ranking_ranks(&state->ranking, tile);
    pass->draw = tile;
    pass->known_distances = state->plain ? NULL : state->uncapped;
    for (int i = 0; i < pass->explorer->heuristic_count; i++) {
        const tw_term *heuristic = pass->explorer->heuristics[i];
        const watch *watched = watch_of(state, heuristic);
        ranks[i] = watched != NULL && !state->plain ? watched->distances[tile]
                                                    : tw_term_rank(pass, heuristic, place);
    }
    pass->known_distances = NULL;
}

static bool rank_all(wide *state, bool paid) {
    tw_pass *pass = state->pass;
    uint64_t row_effort = ranking_cost(pass) / (uint64_t)pass->region.height;
    pass->unpaid = !paid;
    for (tw_point place = {0, 0};
         place.y < pass->region.height && tw_effort_add(pass->generator, row_effort); place.y++) {
        for (place.x = 0; place.x < pass->region.width; place.x++) {
            if (tw_ranking_has(&state->ranking, tw_pass_index(pass, place))) {
                rank_tile(state, place);
            }
        }
    }
    pass->unpaid = false;
    tw_ranking_update_all(&state->ranking);
    return pass->generator->status == TW_OK;
}

static bool pay_for_reranking(wide *state, uint64_t tiles) {
    tw_pass *pass = state->pass;
    uint64_t cost = tw_work_product(tiles, pass->explorer->heuristic_cost + RANKING_COST);
    state->rerankings += tiles;
    bool prepaid = state->rerankings <= (uint64_t)pass->area * FREE_RERANKINGS_PER_TILE;
    return (prepaid || tw_work_spend(pass->generator, cost)) &&
           tw_effort_add(pass->generator, cost);
}

static void rerank(wide *state, tw_point place) {
    uint32_t tile = tw_pass_index(state->pass, place);
    if (!state->plain && !state->stale && tw_ranking_has(&state->ranking, tile)) {
        rank_tile(state, place);
        tw_ranking_update(&state->ranking, tile);
    }
}

static uint32_t capped_distance(wide *state, int tracker, tw_point place) {
    state->pass->missing = 0;
    double distance = tw_tracker_read(state->pass, tracker, place);
    uint32_t cap = state->watches[tracker].cap;
    return state->pass->missing == 0 && distance < cap ? (uint32_t)distance : cap;
}

static void set_cap(wide *state, int tracker, uint32_t cap) {
    tw_pass *pass = state->pass;
    watch *watched = &state->watches[tracker];
    watched->cap = cap < TW_FAR ? cap : TW_FAR;
    watched->swept = 0;
    for (tw_point place = {0, 0}; place.y < pass->region.height; place.y++) {
        for (place.x = 0; place.x < pass->region.width; place.x++) {
            watched->distances[tw_pass_index(pass, place)] = capped_distance(state, tracker, place);
        }
    }
}

// Updates one tile after a change to the targets. False if the change does not reach this far.
static bool follow(wide *state, int tracker, const change *changed, tw_point place) {
    tw_pass *pass = state->pass;
    if (!tw_pass_contains(pass, place)) {
        return false;
    }
    watch *watched = &state->watches[tracker];
    uint32_t *stored = &watched->distances[tw_pass_index(pass, place)];
    uint32_t distance = tw_manhattan(place, changed->place);
    bool joined = tw_set_has(&pass->explorer->trackers[tracker].targets, changed->after);
    if (distance >= watched->cap || (joined ? distance >= *stored : distance != *stored)) {
        return false;
    }
    uint32_t now = joined ? distance : capped_distance(state, tracker, place);
    if (now != *stored) {
        *stored = now;
        rerank(state, place);
    }
    watched->swept++;
    return pay_for_reranking(state, 1);
}

// If a change reaches a tile, it reaches every tile on the way there.
static void sweep(wide *state, int tracker, const change *changed) {
    for (int down = -1; down <= 1; down += 2) {
        tw_point spine = {changed->place.x, changed->place.y + (down > 0)};
        for (; follow(state, tracker, changed, spine); spine.y += down) {
            for (int across = -1; across <= 1; across += 2) {
                tw_point place = {spine.x + across, spine.y};
                while (follow(state, tracker, changed, place)) {
                    place.x += across;
                }
            }
        }
    }
}

static bool affects_any_tile(const tw_explorer *explorer, const tw_term *term,
                             const change *changed) {
    switch (term->kind) {
    case TW_TERM_COUNT:
        return term->index == changed->before || term->index == changed->after;
    case TW_TERM_TRACKED:
        return !is_nearest(explorer, term) && tw_tracker_notices(&explorer->trackers[term->index],
                                                                 changed->before, changed->after);
    case TW_TERM_FITS:
        return true;
    default:
        return term->left != NULL && (affects_any_tile(explorer, term->left, changed) ||
                                      affects_any_tile(explorer, term->right, changed));
    }
}

static void rerank_neighbours(wide *state, const tw_term *term, const change *changed) {
    if (term->left != NULL) {
        rerank_neighbours(state, term->left, changed);
        rerank_neighbours(state, term->right, changed);
    } else if (term->kind == TW_TERM_NEARBY &&
               tw_set_tells_apart(&term->set, changed->before, changed->after) &&
               pay_for_reranking(state, (uint64_t)term->neighborhood->count)) {
        for (int i = 0; i < term->neighborhood->count; i++) {
            tw_point step = term->neighborhood->places[i];
            tw_point place = changed->place;
            if (tw_pass_step(state->pass, &place, (tw_point){-step.x, -step.y})) {
                rerank(state, place);
            }
        }
    }
}

// Returns a bit for each tracker of a nearest distance within the term.
static uint64_t nearest_trackers(const tw_explorer *explorer, const tw_term *term) {
    if (term->left != NULL) {
        return nearest_trackers(explorer, term->left) | nearest_trackers(explorer, term->right);
    }
    return is_nearest(explorer, term) ? UINT64_C(1) << term->index : 0;
}

static void notice(void *watcher, tw_point place, uint8_t before, uint8_t after) {
    wide *state = watcher;
    tw_pass *pass = state->pass;
    const tw_explorer *explorer = pass->explorer;
    change changed = {place, before, after};
    for (int i = 0; i < explorer->heuristic_count; i++) {
        state->stale |= affects_any_tile(explorer, explorer->heuristics[i], &changed);
    }
    if (pass->generator->status != TW_OK) {
        return;
    }
    uint64_t draw = pass->draw;
    pass->unpaid = true;
    for (int i = 0; i < explorer->tracker_count; i++) {
        if (state->watches[i].distances != NULL &&
            tw_tracker_notices(&explorer->trackers[i], before, after)) {
            sweep(state, i, &changed);
        }
    }
    for (int i = 0; i < explorer->heuristic_count; i++) {
        rerank_neighbours(state, explorer->heuristics[i], &changed);
    }
    pass->unpaid = false;
    pass->draw = draw;
}

static bool watch_distances(wide *state) {
    tw_pass *pass = state->pass;
    const tw_explorer *explorer = pass->explorer;
    uint64_t used = 0;
    uint64_t mixed = 0;
    for (int i = 0; i < explorer->heuristic_count; i++) {
        uint64_t trackers = nearest_trackers(explorer, explorer->heuristics[i]);
        used |= trackers;
        mixed |= is_nearest(explorer, explorer->heuristics[i]) ? 0 : trackers;
    }
    uint32_t *distances = tw_pass_scratch(pass, TW_SCRATCH_OWNERS, pass->area,
                                          (size_t)tw_bit_count(used) * sizeof *distances);
    state->watched = used;
    for (; distances != NULL && used != 0; used &= used - 1, distances += pass->area) {
        int tracker = tw_lowest_bit(used);
        state->watches[tracker] = (watch){distances, (mixed >> tracker & 1) != 0, 0, 0};
        state->uncapped[tracker] = state->watches[tracker].mixed ? distances : NULL;
        set_cap(state, tracker, TW_FAR);
    }
    return distances != NULL;
}

// Raises a cap that hides the best tiles, or lowers one that has cost too much. True if it did.
static bool adjust_a_cap(wide *state, const double *lowest) {
    tw_pass *pass = state->pass;
    for (int i = 0; i < pass->explorer->heuristic_count; i++) {
        const tw_term *heuristic = pass->explorer->heuristics[i];
        const watch *watched = watch_of(state, heuristic);
        if (watched == NULL) {
            continue;
        }
        uint32_t best = lowest[i] < watched->cap ? (uint32_t)lowest[i] : watched->cap;
        if (best == watched->cap && watched->cap < TW_FAR &&
            !isinf(tw_term_rank(pass, heuristic, (tw_point){0, 0}))) {
            set_cap(state, heuristic->index, 4 * watched->cap);
            return true;
        }
        if (watched->swept > 2 * (uint64_t)pass->area && best + 1 < watched->cap / 4) {
            set_cap(state, heuristic->index, 2 * best + 2);
            return true;
        }
    }
    return false;
}

// A visit is likely to read and to re-rank the rows nearby. Asked for at once, their cache misses
// overlap.
TW_INLINED void prefetch_around(const wide *state, tw_point place) {
    const tw_pass *pass = state->pass;
    int reach = state->watched != 0 ? 2 : 1;
    for (int y = place.y - reach; y <= place.y + reach; y++) {
        if (y < 0 || y >= pass->region.height) {
            continue;
        }
        uint32_t tile = tw_pass_index(pass, (tw_point){place.x, y});
        TW_PREFETCH(&pass->read[y * pass->stride + place.x]);
        for (uint64_t left = state->watched; left != 0; left &= left - 1) {
            TW_PREFETCH(&state->watches[tw_lowest_bit(left)].distances[tile]);
        }
        for (int level = 0; level < 3; level++, tile /= TW_RANKING_GROUP) {
            tw_ranking_prefetch(&state->ranking, level, tile);
        }
    }
}

static bool visit_best(wide *state) {
    tw_pass *pass = state->pass;
    double lowest[TW_MAX_HEURISTICS] = {0};
    uint32_t ties = tw_ranking_lowest(&state->ranking, lowest);
    while (adjust_a_cap(state, lowest)) {
        if (!pay_for_reranking(state, pass->area) || !rank_all(state, false)) {
            return false;
        }
        ties = tw_ranking_lowest(&state->ranking, lowest);
    }
    uint32_t tile = tw_ranking_take(&state->ranking, lowest, tw_random_below(&pass->random, ties));
    tw_point place = tw_pass_place(pass, tile);
    if (pass->area > CACHED_TILES && !state->plain) {
        prefetch_around(state, place);
    }
    return tw_pass_visit(pass, &place, 1);
}

void tw_explore_ranked(tw_pass *pass) {
    wide state = {.pass = pass, .plain = pass->generator->options.interpret, .stale = true};
    if (!tw_ranking_open(&state.ranking, pass, state.plain) ||
        (!pass->explorer->buffered && !watch_distances(&state))) {
        return;
    }
    bool restless = reads_progress(pass->explorer);
    uint64_t paid_rankings = sure_rankings(pass);
    pass->on_change = notice;
    pass->watcher = &state;
    for (uint64_t rankings = 0;;) {
        if (state.stale && ++rankings > paid_rankings &&
            !tw_work_spend(pass->generator, ranking_cost(pass))) {
            break;
        }
        if ((state.stale || state.plain) && !rank_all(&state, state.stale)) {
            break;
        }
        state.stale = restless;
        if (!visit_best(&state)) {
            break;
        }
    }
    pass->on_change = NULL;
    pass->watcher = NULL;
}
