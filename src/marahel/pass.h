// A pass: one repeat of one explorer over one region. Explorers say where to go, and the
// interpreter or a kernel applies the rules there. All places count from the region's corner.
#ifndef TW_MARAHEL_PASS_H
#define TW_MARAHEL_PASS_H

#include "marahel/generator.h"

// How many places an explorer should hand over at once, if it can tell them in advance.
#define TW_BATCH 64
// How many blocks of 64 visits have their chances drawn together.
#define TW_BLOCKS_AHEAD 4

typedef struct tw_pass tw_pass;

// Applies the rules at each place in turn, until the pass runs out of firings.
typedef void tw_visit_fn(tw_pass *pass, const tw_point *places, int count);
// The same, for places given by tw_pass_offset, all within one block of 64 visits.
typedef void tw_visit_offsets_fn(tw_pass *pass, const uint32_t *offsets, int count);
typedef void tw_change_fn(void *watcher, tw_point place, uint8_t before, uint8_t after);

// What an estimator without a value does to its condition.
enum { TW_MISSING_HOLDS = 1, TW_MISSING_FAILS = 2 };

struct tw_pass {
    tw_generator *generator;
    const tw_explorer *explorer;
    tw_rect region;
    uint32_t area;
    tw_point margin; // around the tiles: TW_TILE_OUT, or in a snapshot that wraps, the far side
    ptrdiff_t stride;
    const uint8_t *read; // the same as `write` unless the explorer is buffered
    uint8_t *write;
    bool counted; // the generator's `region_counts` are right

    int repeat;
    uint64_t key;
    tw_random random;         // for the explorer's own moves
    uint64_t tiles, changes;  // what `percent` and `cpercent` are shares of
    uint64_t visits, firings; // so far
    uint64_t visit_limit, firing_limit, paid_visits;
    uint64_t draw;   // the counter for draws
    double complete; // if the explorer sets it; else TW_UNSET
    unsigned missing;
    bool unpaid; // estimators are being read for a kernel's sake, so they cost no work

    // If not NULL, this has for each tracker the distance of every tile, or NULL.
    const uint32_t *const *known_distances;

    tw_visit_fn *visit;
    tw_visit_offsets_fn *visit_offsets; // NULL unless the kernel prefers them
    void *kernel;
    tw_change_fn *on_change;
    void *watcher;
};

static inline bool tw_pass_contains(const tw_pass *pass, tw_point place) {
    return (unsigned)place.x < (unsigned)pass->region.width &&
           (unsigned)place.y < (unsigned)pass->region.height;
}

// Moves `place` by `step`, around the edge if the explorer wraps. False if it ends up outside.
static inline bool tw_pass_step(const tw_pass *pass, tw_point *place, tw_point step) {
    place->x += step.x;
    place->y += step.y;
    if (tw_pass_contains(pass, *place)) {
        return true;
    }
    if (!pass->explorer->wraps) {
        return false;
    }
    place->x = (place->x % pass->region.width + pass->region.width) % pass->region.width;
    place->y = (place->y % pass->region.height + pass->region.height) % pass->region.height;
    return true;
}

static inline uint8_t tw_pass_tile(const tw_pass *pass, tw_point place) {
    return pass->read[place.y * pass->stride + place.x];
}

// How far into `read` and `write` a place lies. That of a step may wrap around.
static inline uint32_t tw_pass_offset(const tw_pass *pass, tw_point place) {
    return (uint32_t)place.y * (uint32_t)pass->stride + (uint32_t)place.x;
}

// Hints that a visit will soon read the tiles around a place.
TW_INLINED void tw_pass_prefetch(const tw_pass *pass, tw_point place) {
    const uint8_t *tile = pass->read + tw_pass_offset(pass, place);
    TW_PREFETCH(place.y > 0 ? tile - pass->stride : tile);
    TW_PREFETCH(tile);
    TW_PREFETCH(place.y + 1 < pass->region.height ? tile + pass->stride : tile);
}

// Places are also numbered, row by row.
static inline uint32_t tw_pass_index(const tw_pass *pass, tw_point place) {
    return (uint32_t)place.y * (uint32_t)pass->region.width + (uint32_t)place.x;
}

static inline tw_point tw_pass_place(const tw_pass *pass, uint32_t index) {
    uint32_t width = (uint32_t)pass->region.width;
    return (tw_point){(int)(index % width), (int)(index / width)};
}

static inline uint64_t tw_pass_site(const tw_pass *pass, int site) {
    return tw_random_at(pass->key, (uint64_t)site);
}

static inline void *tw_pass_scratch(tw_pass *pass, tw_scratch_slot slot, size_t count,
                                    size_t size) {
    return tw_scratch_take(pass->generator, &pass->generator->scratch[slot], count, size);
}

static inline void *tw_pass_zeroed(tw_pass *pass, tw_scratch_slot slot, size_t count, size_t size) {
    return tw_scratch_zeroed(pass->generator, &pass->generator->scratch[slot], count, size);
}

static inline void *tw_pass_grown(tw_pass *pass, tw_scratch_slot slot, size_t count, size_t size) {
    return tw_scratch_grow(pass->generator, &pass->generator->scratch[slot], count, size);
}

// Points the pass at its region's tiles, or at a copy if there is to be a margin around them.
bool tw_pass_open(tw_pass *pass, tw_point margin);
void tw_pass_close(tw_pass *pass);
// Makes reads see all that has been written, and no more until the next call.
bool tw_pass_take_snapshot(tw_pass *pass);
// The tiles have changed behind the back of counts and trackers.
void tw_pass_forget(tw_pass *pass);
void tw_copy_rows(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t from_stride,
                  tw_point size);
void tw_count_tiles(const uint8_t *tiles, ptrdiff_t stride, tw_point size, uint32_t *counts);

// tw_draw_block for the blocks from `first` on. Those past the pass's end get any value.
void tw_pass_draw_ahead(const tw_pass *pass, int site, uint64_t bound, uint64_t first,
                        uint64_t blocks[TW_BLOCKS_AHEAD]);

// Visits as many of the places as the budget allows. False once the pass is over.
bool tw_pass_visit(tw_pass *pass, const tw_point *places, int count);
// The same for a whole batch of offsets, if there is `visit_offsets`. A pass cannot mix the two.
bool tw_pass_visit_offsets(tw_pass *pass, const uint32_t *offsets);
// Pays for the visits that were not paid for in advance.
bool tw_pass_settle(tw_pass *pass);
// Accounts for the latest `visits`. False once the pass is over.
static inline bool tw_pass_goes_on(tw_pass *pass, uint64_t visits) {
    return (pass->visits <= pass->paid_visits || tw_pass_settle(pass)) &&
           tw_effort_add(pass->generator, visits * pass->explorer->visit_cost) &&
           pass->visits < pass->visit_limit && pass->firings < pass->firing_limit;
}
// Spends work that also takes time.
bool tw_pass_spend(tw_pass *pass, uint64_t steps);
// For explorers without a default budget: tells how many visits make 100 percent, and pays.
bool tw_pass_expect(tw_pass *pass, uint64_t visits);
// Writes a tile, and keeps counts, trackers and the watcher up to date.
void tw_pass_write(tw_pass *pass, tw_point place, uint8_t tile);

#endif
