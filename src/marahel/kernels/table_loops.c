// The inner loops of the table kernel. They copy what they need into locals, because the compiler
// must assume that writing a byte changes anything else.
#include "marahel/interpreter.h"
#include "marahel/kernels/tables.h"

#include <string.h>

static void paint(const tw_tables *tables, int rule, uint8_t *centre, unsigned lane) {
    const tw_table_plan *plan = tables->plan;
    for (int b = plan->rules[rule].first_brush; b < plan->rules[rule].end_brush; b++) {
        const tw_brush brush = plan->brushes[b];
        int option = 0;
        for (int i = 0; i + 1 < brush.choice->count; i++) {
            option += (int)(~tables->draws[brush.first_draw + i] >> lane & 1);
        }
        uint8_t tile = (uint8_t)brush.choice->options[option].value;
        for (int i = brush.first_write; i < brush.end_write; i++) {
            uint8_t *target = centre + tables->writes[i];
            uint8_t outside = (uint8_t)(0 - (*target == TW_TILE_OUT));
            *target = (uint8_t)(tile ^ ((tile ^ TW_TILE_OUT) & outside));
        }
    }
}

static bool leftovers_hold(tw_pass *pass, const tw_rule *rule, uint64_t leftovers, tw_point place) {
    for (; leftovers != 0; leftovers &= leftovers - 1) {
        if (!tw_condition_holds(pass, &rule->conditions[tw_lowest_bit(leftovers)], place)) {
            return false;
        }
    }
    return true;
}

// Fires the first of the candidates whose other conditions hold, if any does.
static bool fire_first(tw_pass *pass, uint32_t candidates, tw_point place) {
    const tw_tables *tables = pass->kernel;
    const tw_table_plan *plan = tables->plan;
    pass->draw = pass->visits;
    for (; candidates != 0; candidates &= candidates - 1) {
        int index = tw_lowest_bit(candidates);
        const tw_rule *rule = &pass->explorer->rules[index];
        if (!leftovers_hold(pass, rule, plan->rules[index].leftovers, place)) {
            continue;
        }
        if (plan->direct) {
            paint(tables, index, pass->write + place.y * pass->stride + place.x, pass->visits % 64);
        } else {
            tw_rule_fire(pass, rule, place);
        }
        return true;
    }
    return false;
}

// Returns whether one of the candidates fired. `visit` is the number of this one.
TW_INLINED bool try_firing(tw_pass *pass, const tw_table_plan *plan, uint32_t candidates,
                           tw_point place, ptrdiff_t at, uint64_t visit) {
    int own_tile = plan->rules[tw_lowest_bit(candidates)].own_tile;
    if (own_tile != TW_UNSET) {
        pass->write[at] = (uint8_t)own_tile;
        return true;
    }
    pass->visits = visit;
    return fire_first(pass, candidates, place);
}

TW_INLINED void visit_reading(tw_pass *pass, const tw_point *places, int count, int read_count) {
    const tw_tables *tables = pass->kernel;
    const tw_table_plan *plan = tables->plan;
    const uint64_t *tallies = plan->tallies;
    const int8_t *read = (const int8_t *)pass->read;
    const uint32_t *gates = tables->gates + pass->visits % 64;
    const ptrdiff_t stride = pass->stride;
    const uint64_t first_visit = pass->visits;
    ptrdiff_t done = 0;
    while (done < count) {
        const tw_point *place = &places[done];
        ptrdiff_t at = place->y * stride + place->x;
        const int8_t *centre = read + at;
        uint64_t sum = plan->bias;
        TW_UNROLLED for (ptrdiff_t i = 0; i < read_count; i++) {
            sum += (tallies + i * TW_TABLE_PITCH + 2)[centre[tables->reads[i]]];
        }
        uint32_t candidates = plan->rules_by_outcome[tw_table_outcome(sum)] & gates[done++];
        if (candidates != 0 &&
            try_firing(pass, plan, candidates, *place, at, first_visit + (uint64_t)done - 1) &&
            ++pass->firings == pass->firing_limit) {
            break;
        }
    }
    pass->visits = first_visit + (uint64_t)done;
}

#define LOOP_READING(read_count)                                                                   \
    static void visit_reading_##read_count(tw_pass *pass, const tw_point *places, int count) {     \
        visit_reading(pass, places, count, read_count);                                            \
    }

LOOP_READING(0)
LOOP_READING(1)
LOOP_READING(2)
LOOP_READING(3)
LOOP_READING(4)
LOOP_READING(5)
LOOP_READING(6)
LOOP_READING(7)
LOOP_READING(8)
LOOP_READING(9)

// For one rule that reads one tile and writes its own: no branch depends on the tile.
static void visit_replacing(tw_pass *pass, const tw_point *places, int count) {
    const tw_tables *tables = pass->kernel;
    const tw_table_plan *plan = tables->plan;
    if (pass->firing_limit - pass->firings < (uint64_t)count) {
        visit_reading_1(pass, places, count);
        return;
    }
    const int8_t *read = (const int8_t *)pass->read + tables->reads[0];
    const uint32_t *gates = tables->gates + pass->visits % 64;
    const uint8_t tile = (uint8_t)plan->rules[0].own_tile;
    uint64_t firings = 0;
    for (int i = 0; i < count; i++) {
        uint32_t at = tw_pass_offset(pass, places[i]);
        uint64_t sum = plan->bias + (plan->tallies + 2)[read[at]];
        uint32_t fires = plan->rules_by_outcome[tw_table_outcome(sum)] & gates[i] & 1;
        pass->write[at] ^= (uint8_t)((pass->write[at] ^ tile) & (0 - fires));
        firings += fires;
    }
    pass->firings += firings;
    pass->visits += (uint64_t)count;
}

static void visit_reading_many(tw_pass *pass, const tw_point *places, int count) {
    const tw_tables *tables = pass->kernel;
    visit_reading(pass, places, count, tables->plan->read_count);
}

static inline uint64_t slice_at(const uint64_t *ring, const int8_t *middle, ptrdiff_t across) {
    return ring[middle[-across]] + ring[middle[0]] + ring[middle[across]];
}

// The window takes in one slice of three tiles a visit.
TW_INLINED void slide(tw_pass *pass, tw_point start, int count, bool by_columns, bool gated) {
    const tw_tables *tables = pass->kernel;
    const tw_table_plan *plan = tables->plan;
    const uint64_t *ring = plan->ring_tallies + 2;
    const uint64_t *own = plan->centre_tallies + 2;
    const uint32_t *rules_by_outcome = plan->rules_by_outcome;
    const uint32_t *gates = tables->gates + pass->visits % 64;
    const uint32_t possible = tables->possible_rules;
    const ptrdiff_t along = by_columns ? pass->stride : 1;
    const ptrdiff_t across = by_columns ? 1 : pass->stride;
    const uint64_t first_visit = pass->visits;
    const int8_t *centre = (const int8_t *)pass->read + start.y * pass->stride + start.x;
    uint64_t behind = slice_at(ring, centre - along, across);
    uint64_t middle = slice_at(ring, centre, across);
    for (int done = 0; done < count; done++, centre += along) {
        uint64_t ahead = slice_at(ring, centre + along, across);
        uint32_t candidates =
            rules_by_outcome[tw_table_outcome(behind + middle + ahead + own[*centre])] &
            (gated ? gates[done] : possible);
        tw_point place = {start.x + (by_columns ? 0 : done), start.y + (by_columns ? done : 0)};
        if (candidates != 0 &&
            try_firing(pass, plan, candidates, place, centre - (const int8_t *)pass->read,
                       first_visit + (uint64_t)done)) {
            count = ++pass->firings < pass->firing_limit ? count : done + 1;
            middle = slice_at(ring, centre, across);
            ahead = slice_at(ring, centre + along, across);
        }
        behind = middle;
        middle = ahead;
    }
    pass->visits = first_visit + (uint64_t)count;
}

void tw_table_slide(tw_pass *pass, tw_point start, int count, bool by_columns) {
    const tw_tables *tables = pass->kernel;
    if (!by_columns && !tables->plan->gated) {
        slide(pass, start, count, false, false);
    } else {
        slide(pass, start, count, by_columns, tables->plan->gated);
    }
}

// Nothing reads the margin, so writes may land there. `side` is that of a square brush, or else 0.
TW_INLINED void paint_blindly(const tw_pass *pass, const uint32_t *offsets, uint64_t firing,
                              const tw_brush *brush, int side) {
    const tw_tables *tables = pass->kernel;
    const ptrdiff_t *writes = tables->writes;
    const ptrdiff_t stride = pass->stride;
    const tw_brush own = *brush;
    const uint8_t tile = (uint8_t)own.choice->options[0].value;
    uint8_t *corner = pass->write - side / 2 * (stride + 1);
    for (; firing != 0; firing &= firing - 1) {
        uint8_t *target = corner + offsets[(unsigned)tw_lowest_bit(firing)];
        TW_UNROLLED for (int row = 0; row < side; row++) {
            memset(target + row * stride, tile, (size_t)side);
        }
        for (int i = own.first_write; side == 0 && i < own.end_write; i++) {
            target[writes[i]] = tile;
        }
    }
}

// The visits up to the last firing that the budget allows, as a mask.
static uint64_t visits_within_budget(tw_pass *pass, int count) {
    const tw_tables *tables = pass->kernel;
    uint64_t firing = 0;
    for (uint32_t rules = tables->possible_rules; rules != 0; rules &= rules - 1) {
        firing |= tables->passing[tw_lowest_bit(rules)];
    }
    firing = firing >> (pass->visits % 64) & tw_low_bits((uint64_t)count);
    uint64_t firings = (uint64_t)tw_bit_count(firing);
    if (firings >= pass->firing_limit - pass->firings) {
        firings = pass->firing_limit - pass->firings;
        count = tw_nth_bit(firing, firings - 1) + 1;
    }
    pass->firings += firings;
    pass->visits += (uint64_t)count;
    return tw_low_bits((uint64_t)count);
}

// Any square brush covers its centre, so if one fires at every visit there is no need to ask which.
static bool paint_all_centres(const tw_pass *pass, const uint32_t *offsets) {
    const tw_tables *tables = pass->kernel;
    uint64_t covered = 0;
    for (uint32_t rules = tables->possible_rules; rules != 0; rules &= rules - 1) {
        if (tables->plan->brushes[tw_lowest_bit(rules)].side == 0) {
            break;
        }
        covered |= tables->passing[tw_lowest_bit(rules)];
    }
    if (covered != UINT64_MAX) {
        return false;
    }
    const uint8_t tile = (uint8_t)tables->plan->brushes[0].choice->options[0].value;
    uint8_t *tiles = pass->write;
    TW_UNROLLED for (int i = 0; i < 64; i++) {
        tiles[offsets[i]] = tile;
    }
    return true;
}

// Takes the rules one at a time, each over all the visits at which it fires.
void tw_table_paint(tw_pass *pass, const uint32_t *offsets, int count) {
    const tw_tables *tables = pass->kernel;
    uint64_t first_lane = pass->visits % 64;
    uint64_t waiting = visits_within_budget(pass, count);
    bool centres_painted = waiting == UINT64_MAX && paint_all_centres(pass, offsets);
    for (uint32_t rules = tables->possible_rules; rules != 0; rules &= rules - 1) {
        const tw_brush *brush = &tables->plan->brushes[tw_lowest_bit(rules)];
        uint64_t firing = waiting & tables->passing[tw_lowest_bit(rules)] >> first_lane;

        waiting ^= firing;
        if (brush->side == 1) {
            paint_blindly(pass, offsets, centres_painted ? 0 : firing, brush, 1);
        } else if (brush->side == 3) {
            paint_blindly(pass, offsets, firing, brush, 3);
        } else {
            paint_blindly(pass, offsets, firing, brush, 0);
        }
    }
}

static void visit_blindly(tw_pass *pass, const tw_point *places, int count) {
    uint32_t offsets[64];
    for (int i = 0; i < count; i++) {
        offsets[i] = tw_pass_offset(pass, places[i]);
    }
    tw_table_paint(pass, offsets, count);
}

tw_visit_fn *tw_table_loop(const tw_table_plan *plan, int rule_count) {
    static tw_visit_fn *const unrolled[] = {
        visit_reading_0, visit_reading_1, visit_reading_2, visit_reading_3, visit_reading_4,
        visit_reading_5, visit_reading_6, visit_reading_7, visit_reading_8, visit_reading_9};
    if (plan->blind) {
        return visit_blindly;
    }
    if (plan->read_count == 1 && rule_count == 1 && plan->rules[0].own_tile != TW_UNSET) {
        return visit_replacing;
    }
    return (size_t)plan->read_count < TW_COUNT(unrolled) ? unrolled[plan->read_count]
                                                         : visit_reading_many;
}
