#include "marahel/pass.h"

#include "marahel/kernels/words.h"
#include "marahel/trackers/trackers.h"

#include <string.h>

// Copies each row as its first `piece` bytes and its last, which may overlap.
TW_INLINED void copy_ends(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from,
                          ptrdiff_t from_stride, tw_point size, size_t piece) {
    size_t last = (size_t)size.x - piece;
    for (int y = 0; y < size.y; y++) {
        memcpy(to + y * to_stride, from + y * from_stride, piece);
        memcpy(to + y * to_stride + last, from + y * from_stride + last, piece);
    }
}

// Short rows go in pieces of a fixed size, since a call for each would cost more.
void tw_copy_rows(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t from_stride,
                  tw_point size) {
    if (size.x < 4 || size.x > 64) {
        for (int y = 0; y < size.y; y++) {
            memcpy(to + y * to_stride, from + y * from_stride, (size_t)size.x);
        }
    } else if (size.x > 32) {
        copy_ends(to, to_stride, from, from_stride, size, 32);
    } else if (size.x > 16) {
        copy_ends(to, to_stride, from, from_stride, size, 16);
    } else if (size.x >= 8) {
        copy_ends(to, to_stride, from, from_stride, size, 8);
    } else {
        copy_ends(to, to_stride, from, from_stride, size, 4);
    }
}

void tw_count_tiles(const uint8_t *tiles, ptrdiff_t stride, tw_point size, uint32_t *counts) {
    memset(counts, 0, TW_TILE_VALUES * sizeof *counts);
    for (int y = 0; y < size.y; y++) {
        const uint8_t *row = tiles + y * stride;
        for (int x = 0; x < size.x; x++) {
            counts[row[x]]++;
        }
    }
}

static tw_point size_of(const tw_pass *pass) {
    return (tw_point){pass->region.width, pass->region.height};
}

static uint8_t *corner_in_level(const tw_pass *pass) {
    const tw_level *level = pass->generator->level;
    return level->tiles + (ptrdiff_t)pass->region.y * level->width + pass->region.x;
}

static bool has_margin(const tw_pass *pass) {
    return pass->margin.x != 0 || pass->margin.y != 0;
}

// The bytes before the first tile. One margin lies between two rows, and serves both.
static size_t lead_of(const tw_pass *pass) {
    return (size_t)(pass->margin.y * pass->stride + pass->margin.x);
}

static size_t extent_of(const tw_pass *pass) {
    return 2 * lead_of(pass) + (size_t)(pass->region.height * pass->stride);
}

bool tw_pass_open(tw_pass *pass, tw_point margin) {
    int level_width = pass->generator->level->width;
    pass->margin = margin;
    pass->stride = level_width;
    pass->write = corner_in_level(pass);
    if (has_margin(pass)) {
        pass->stride = pass->region.width + margin.x;
        uint8_t *canvas =
            tw_pass_scratch(pass, TW_SCRATCH_CANVAS, extent_of(pass) + TW_LEVEL_SLACK, 1);
        if (canvas == NULL) {
            return false;
        }
        memset(canvas, TW_TILE_OUT, extent_of(pass));
        pass->write = canvas + lead_of(pass);
        tw_copy_rows(pass->write, pass->stride, corner_in_level(pass), level_width, size_of(pass));
    }
    pass->read = pass->write;
    tw_pass_forget(pass);
    return true;
}

void tw_pass_close(tw_pass *pass) {
    if (has_margin(pass)) {
        tw_copy_rows(corner_in_level(pass), pass->generator->level->width, pass->write,
                     pass->stride, size_of(pass));
    }
}

// Each row's margin is split between its own right side and the next row's left.
static void wrap_margin(const tw_pass *pass, uint8_t *tiles) {
    int side = pass->margin.x / 2;
    int width = pass->region.width;
    for (int y = -pass->margin.y; y < pass->region.height + pass->margin.y; y++) {
        bool inner_row = y >= 0 && y < pass->region.height;
        for (int x = -side; x < width + side; x++) {
            x = inner_row && x == 0 ? width : x;
            tw_point source = {0, 0};
            if (x < width + side && tw_pass_step(pass, &source, (tw_point){x, y})) {
                tiles[y * pass->stride + x] = tiles[source.y * pass->stride + source.x];
            }
        }
    }
}

bool tw_pass_take_snapshot(tw_pass *pass) {
    tw_generator *generator = pass->generator;
    uint8_t *snapshot =
        tw_pass_scratch(pass, TW_SCRATCH_SNAPSHOT, extent_of(pass) + TW_LEVEL_SLACK, 1);
    if (snapshot == NULL) {
        return false;
    }
    if (has_margin(pass)) {
        memcpy(snapshot, pass->write - lead_of(pass), extent_of(pass));
    } else {
        tw_copy_rows(snapshot, pass->stride, pass->write, pass->stride, size_of(pass));
    }
    if (pass->explorer->wraps && has_margin(pass)) {
        wrap_margin(pass, snapshot + lead_of(pass));
    }
    pass->read = snapshot + lead_of(pass);
    if (pass->explorer->counts_map) {
        memcpy(generator->snapshot_counts, generator->map_counts, sizeof generator->map_counts);
    }
    tw_pass_forget(pass);
    return true;
}

void tw_pass_forget(tw_pass *pass) {
    pass->counted = false;
    for (int i = 0; i < pass->explorer->tracker_count; i++) {
        pass->generator->tracked[i].ready = false;
    }
}

bool tw_pass_settle(tw_pass *pass) {
    if (pass->visits <= pass->paid_visits) {
        return true;
    }
    uint64_t owed = pass->visits - pass->paid_visits;
    pass->paid_visits = pass->visits;
    return tw_work_spend(pass->generator, tw_work_product(owed, pass->explorer->visit_cost));
}

void tw_pass_draw_ahead(const tw_pass *pass, int site, uint64_t bound, uint64_t first,
                        uint64_t blocks[TW_BLOCKS_AHEAD]) {
    _Static_assert(TW_BLOCKS_AHEAD % TW_VECTOR_WORDS == 0, "draws come in whole vectors");
    // Moving the key is the same as moving the counter.
    uint64_t key = tw_pass_site(pass, site) + first * TW_DRAW_DIGITS * TW_RANDOM_STEP;
    if (pass->visit_limit > (first + 1) * 64) {
        pass->generator->words->draw(blocks, key, bound, TW_BLOCKS_AHEAD);
    } else {
        memset(blocks, 0, TW_BLOCKS_AHEAD * sizeof *blocks);
        blocks[0] = tw_draw_block(key, 0, bound);
    }
}

bool tw_pass_visit(tw_pass *pass, const tw_point *places, int count) {
    if (pass->visit_limit - pass->visits < (uint64_t)count) {
        count = (int)(pass->visit_limit - pass->visits);
    }
    if (pass->firings < pass->firing_limit) {
        pass->visit(pass, places, count);
    }
    return tw_pass_goes_on(pass, (uint64_t)count);
}

bool tw_pass_visit_offsets(tw_pass *pass, const uint32_t *offsets) {
    uint64_t left = pass->visit_limit - pass->visits;
    uint64_t count = left < TW_BATCH ? left : TW_BATCH;
    pass->visit_offsets(pass, offsets, (int)count);
    return tw_pass_goes_on(pass, count);
}

bool tw_pass_spend(tw_pass *pass, uint64_t steps) {
    return (pass->unpaid || tw_work_spend(pass->generator, steps)) &&
           tw_effort_add(pass->generator, steps);
}

bool tw_pass_expect(tw_pass *pass, uint64_t visits) {
    if (pass->visit_limit == UINT64_MAX) {
        pass->tiles = visits;
    }
    if (pass->firing_limit == UINT64_MAX) {
        pass->changes = visits;
    }
    uint64_t sure = pass->tiles < pass->changes ? pass->tiles : pass->changes;
    pass->paid_visits = visits < sure ? visits : sure;
    return tw_work_spend(pass->generator,
                         tw_work_product(pass->paid_visits, pass->explorer->visit_cost));
}

void tw_pass_write(tw_pass *pass, tw_point place, uint8_t tile) {
    tw_generator *generator = pass->generator;
    const tw_explorer *explorer = pass->explorer;
    uint8_t *target = &pass->write[place.y * pass->stride + place.x];
    uint8_t before = *target;
    if (before == tile) {
        return;
    }
    if (explorer->counts_map) {
        if (generator->map_counts[tile] >= generator->program->most[tile]) {
            return;
        }
        generator->map_counts[before]--;
        generator->map_counts[tile]++;
    }
    *target = tile;
    if (explorer->buffered) {
        return;
    }
    if (pass->counted) {
        generator->region_counts[before]--;
        generator->region_counts[tile]++;
    }
    if (explorer->tracker_count > 0) {
        tw_trackers_update(pass, place, before, tile);
    }
    if (pass->on_change != NULL) {
        pass->on_change(pass->watcher, place, before, tile);
    }
}
