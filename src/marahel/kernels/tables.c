#include "marahel/kernels/tables.h"

#include "marahel/interpreter.h"
#include "marahel/kernels/shapes.h"

#define NO_BLOCK UINT64_MAX

// The visits of the block at which a chance or a span holds; all of them for other shapes.
static uint64_t visits_passing(const tw_pass *pass, const tw_condition *condition, uint64_t block) {
    const tw_term *term = condition->term;
    if (condition->shape == TW_SHAPE_CHANCE) {
        uint64_t below =
            tw_draw_word(tw_pass_site(pass, term->index), block, term->bound, UINT64_MAX);
        return term->negated ? ~below : below;
    }
    if (condition->shape == TW_SHAPE_SPAN) {
        bool early = false;
        uint64_t turn = tw_span_turn(condition, pass->tiles, &early);
        uint64_t before = turn > block * 64 ? tw_low_bits(turn - block * 64) : 0;
        return early ? before : ~before;
    }
    return UINT64_MAX;
}

static void prepare_block(tw_tables *tables, const tw_pass *pass, uint64_t block) {
    const tw_table_plan *plan = tables->plan;
    uint32_t possible = tables->possible_rules;
    tables->block = block;
    for (int i = 0; i < 64; i++) {
        tables->gates[i] = possible;
    }
    for (; possible != 0; possible &= possible - 1) {
        int index = tw_lowest_bit(possible);
        const tw_rule *rule = &pass->explorer->rules[index];
        uint64_t passing = UINT64_MAX;
        for (int i = 0; i < rule->condition_count; i++) {
            passing &= visits_passing(pass, &rule->conditions[i], block);
        }
        for (uint64_t failing = ~passing; failing != 0; failing &= failing - 1) {
            tables->gates[tw_lowest_bit(failing)] &= ~(UINT32_C(1) << index);
        }
    }
    for (int b = 0; b < plan->brush_count; b++) {
        const tw_choice *choice = plan->brushes[b].choice;
        for (int i = 0; i + 1 < choice->count; i++) {
            tables->draws[plan->brushes[b].first_draw + i] = tw_draw_word(
                tw_pass_site(pass, choice->site), block, choice->options[i].bound, UINT64_MAX);
        }
    }
}

static inline uint32_t rules_passing(const tw_tables *tables, const tw_table_plan *plan,
                                     const uint8_t *centre) {
    const int8_t *tiles = (const int8_t *)centre;
    const uint64_t *row = plan->tallies + 2;
    uint64_t sum = plan->bias;
    for (int i = 0; i < plan->read_count; i++, row += plan->row_length) {
        sum += row[tiles[tables->reads[i]]];
    }
    uint64_t tops = sum & UINT64_C(0x8080808080808080);
    return plan->rules_by_outcome[(tops * UINT64_C(0x0002040810204081)) >> 56];
}

static inline void paint(const tw_tables *tables, const tw_table_plan *plan, int rule,
                         uint8_t *centre, unsigned lane) {
    for (int b = plan->rules[rule].first_brush; b < plan->rules[rule].end_brush; b++) {
        const tw_brush brush = plan->brushes[b];
        int option = 0;
        for (int i = 0; i + 1 < brush.choice->count; i++) {
            option += (int)(~tables->draws[brush.first_draw + i] >> lane & 1);
        }
        uint8_t tile = (uint8_t)brush.choice->options[option].value;
        for (int i = brush.first_write; i < brush.end_write; i++) {
            uint8_t *target = centre + tables->writes[i];
            *target = *target == TW_TILE_OUT ? TW_TILE_OUT : tile;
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
            paint(tables, plan, index, pass->write + place.y * pass->stride + place.x,
                  pass->visits % 64);
        } else {
            tw_rule_fire(pass, rule, place);
        }
        return true;
    }
    return false;
}

// Visits places that all belong to one block. What the loop needs is copied into locals, because
// the compiler must assume that writing a byte changes anything else.
static void visit_within_block(tw_pass *pass, const tw_point *places, int count) {
    const tw_tables *tables = pass->kernel;
    const tw_table_plan plan = *tables->plan;
    const uint8_t *read = pass->read;
    uint8_t *write = pass->write;
    const ptrdiff_t stride = pass->stride;
    const uint64_t first_visit = pass->visits;
    uint64_t firings_left = pass->firing_limit - pass->firings;
    int done = 0;
    while (done < count) {
        unsigned lane = (unsigned)(first_visit % 64) + (unsigned)done;
        tw_point place = places[done++];
        ptrdiff_t at = place.y * stride + place.x;
        uint32_t candidates = rules_passing(tables, &plan, read + at) & tables->gates[lane];
        if (candidates == 0) {
            continue;
        }
        int first = tw_lowest_bit(candidates);
        if (plan.direct && plan.rules[first].leftovers == 0) {
            paint(tables, &plan, first, write + at, lane);
        } else {
            pass->visits = first_visit + (uint64_t)done - 1;
            pass->firings = pass->firing_limit - firings_left;
            if (!fire_first(pass, candidates, place)) {
                continue;
            }
        }
        if (--firings_left == 0) {
            break;
        }
    }
    pass->visits = first_visit + (uint64_t)done;
    pass->firings = pass->firing_limit - firings_left;
}

static void visit(tw_pass *pass, const tw_point *places, int count) {
    tw_tables *tables = pass->kernel;
    while (count > 0 && pass->firings < pass->firing_limit) {
        if (tables->block != pass->visits / 64) {
            prepare_block(tables, pass, pass->visits / 64);
        }
        int room = 64 - (int)(pass->visits % 64);
        int taken = count < room ? count : room;
        visit_within_block(pass, places, taken);
        places += taken;
        count -= taken;
    }
}

bool tw_tables_open(tw_tables *tables, tw_pass *pass) {
    const tw_table_plan *plan = pass->explorer->table_plan;
    if (!tw_pass_open(pass, plan->margin)) {
        return false;
    }
    tables->plan = plan;
    for (int i = 0; i < plan->read_count; i++) {
        tables->reads[i] = plan->reads[i].y * pass->stride + plan->reads[i].x;
    }
    for (int i = 0; i < plan->write_count; i++) {
        tables->writes[i] = plan->writes[i].y * pass->stride + plan->writes[i].x;
    }
    pass->visit = visit;
    pass->kernel = tables;
    return true;
}

static bool is_possible(tw_pass *pass, const tw_rule *rule) {
    for (int i = 0; i < rule->condition_count; i++) {
        const tw_condition *condition = &rule->conditions[i];
        if (condition->shape == TW_SHAPE_NEVER ||
            (tw_is_fixed_for_pass(pass->explorer, condition) &&
             !tw_condition_holds(pass, condition, (tw_point){0, 0}))) {
            return false;
        }
    }
    return true;
}

void tw_tables_begin(tw_tables *tables, tw_pass *pass) {
    tables->block = NO_BLOCK;
    tables->possible_rules = 0;
    for (int r = 0; r < pass->explorer->rule_count; r++) {
        tables->possible_rules |= (uint32_t)is_possible(pass, &pass->explorer->rules[r]) << r;
    }
}
