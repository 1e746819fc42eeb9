// The inner loops of the table kernel. They copy what they need into locals, because the compiler
// must assume that writing a byte changes anything else.
#include "marahel/interpreter.h"
#include "marahel/kernels/tables.h"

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
        // The product gathers the top bits of the eight bytes.
        uint64_t outcome =
            ((sum & UINT64_C(0x8080808080808080)) * UINT64_C(0x0002040810204081)) >> 56;
        uint32_t candidates = plan->rules_by_outcome[outcome] & gates[done++];
        if (candidates == 0) {
            continue;
        }
        int own_tile = plan->rules[tw_lowest_bit(candidates)].own_tile;
        if (own_tile != TW_UNSET) {
            pass->write[at] = (uint8_t)own_tile;
        } else {
            pass->visits = first_visit + (uint64_t)done - 1;
            if (!fire_first(pass, candidates, *place)) {
                continue;
            }
        }
        if (++pass->firings == pass->firing_limit) {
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

static void visit_reading_many(tw_pass *pass, const tw_point *places, int count) {
    const tw_tables *tables = pass->kernel;
    visit_reading(pass, places, count, tables->plan->read_count);
}

// Nothing reads the margin, so writes may land there.
TW_INLINED void paint_blindly(const tw_pass *pass, const tw_point *places, uint64_t firing,
                              const tw_brush *brush, int write_count) {
    const tw_tables *tables = pass->kernel;
    const ptrdiff_t *writes = tables->writes + brush->first_write;
    const ptrdiff_t stride = pass->stride;
    const uint8_t tile = (uint8_t)brush->choice->options[0].value;
    uint8_t *tiles = pass->write;
    for (; firing != 0; firing &= firing - 1) {
        const tw_point *place = &places[tw_lowest_bit(firing)];
        uint8_t *centre = tiles + place->y * stride + place->x;
        TW_UNROLLED for (int i = 0; i < write_count; i++) {
            centre[writes[i]] = tile;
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

// Takes the rules one at a time, each over all the visits at which it fires.
static void visit_blindly(tw_pass *pass, const tw_point *places, int count) {
    const tw_tables *tables = pass->kernel;
    uint64_t first_lane = pass->visits % 64;
    uint64_t waiting = visits_within_budget(pass, count);
    for (uint32_t rules = tables->possible_rules; rules != 0; rules &= rules - 1) {
        const tw_brush *brush = &tables->plan->brushes[tw_lowest_bit(rules)];
        uint64_t firing = waiting & tables->passing[tw_lowest_bit(rules)] >> first_lane;
        int write_count = brush->end_write - brush->first_write;
        waiting ^= firing;
        if (write_count == 1) {
            paint_blindly(pass, places, firing, brush, 1);
        } else if (write_count == 5) {
            paint_blindly(pass, places, firing, brush, 5);
        } else if (write_count == 9) {
            paint_blindly(pass, places, firing, brush, 9);
        } else {
            paint_blindly(pass, places, firing, brush, write_count);
        }
    }
}

tw_visit_fn *tw_table_loop(const tw_table_plan *plan) {
    static tw_visit_fn *const unrolled[] = {
        visit_reading_0, visit_reading_1, visit_reading_2, visit_reading_3, visit_reading_4,
        visit_reading_5, visit_reading_6, visit_reading_7, visit_reading_8, visit_reading_9};
    if (plan->blind) {
        return visit_blindly;
    }
    return (size_t)plan->read_count < TW_COUNT(unrolled) ? unrolled[plan->read_count]
                                                         : visit_reading_many;
}
