#include "marahel/kernels/tables.h"

#include "marahel/explorers/explorers.h"
#include "marahel/interpreter.h"
#include "marahel/kernels/shapes.h"

#define NO_BLOCK UINT64_MAX

// Finds the visits at which all of a rule's chances hold, for the blocks from `first` on.
static void draw_chances(const tw_pass *pass, const tw_rule *rule, uint64_t first,
                         uint64_t *lucky) {
    memset(lucky, 0xFF, TW_BLOCKS_AHEAD * sizeof *lucky);
    for (int i = 0; i < rule->condition_count; i++) {
        const tw_term *term = rule->conditions[i].term;
        if (rule->conditions[i].shape != TW_SHAPE_CHANCE) {
            continue;
        }
        uint64_t below[TW_BLOCKS_AHEAD];
        tw_pass_draw_ahead(pass, term->index, term->bound, first, below);
        for (int block = 0; block < TW_BLOCKS_AHEAD; block++) {
            lucky[block] &= term->negated ? ~below[block] : below[block];
        }
    }
}

// The visits of the block at which a span holds; all of them for other shapes.
static uint64_t visits_in_span(const tw_pass *pass, const tw_condition *condition, uint64_t block) {
    if (condition->shape != TW_SHAPE_SPAN) {
        return UINT64_MAX;
    }
    bool early = false;
    uint64_t turn = tw_span_turn(condition, pass->tiles, &early);
    uint64_t before = turn > block * 64 ? tw_low_bits(turn - block * 64) : 0;
    return early ? before : ~before;
}

static void fill_gates(tw_tables *tables) {
    uint32_t possible = tables->possible_rules;
    for (int i = 0; i < 64; i++) {
        tables->gates[i] = possible;
    }
    for (; possible != 0; possible &= possible - 1) {
        int rule = tw_lowest_bit(possible);
        for (uint64_t failing = ~tables->passing[rule]; failing != 0; failing &= failing - 1) {
            tables->gates[tw_lowest_bit(failing)] &= ~(UINT32_C(1) << rule);
        }
    }
}

static void prepare_block(tw_tables *tables, const tw_pass *pass, uint64_t block) {
    const tw_table_plan *plan = tables->plan;
    uint64_t ahead = block % TW_BLOCKS_AHEAD;
    bool drawn = tables->block / TW_BLOCKS_AHEAD == block / TW_BLOCKS_AHEAD;
    tables->block = block;
    for (uint32_t possible = tables->possible_rules; possible != 0; possible &= possible - 1) {
        int index = tw_lowest_bit(possible);
        const tw_rule *rule = &pass->explorer->rules[index];
        if (!drawn) {
            draw_chances(pass, rule, block - ahead, tables->lucky[index]);
        }
        tables->passing[index] = tables->lucky[index][ahead];
        for (int i = 0; i < rule->condition_count; i++) {
            tables->passing[index] &= visits_in_span(pass, &rule->conditions[i], block);
        }
    }
    if (!plan->blind) {
        fill_gates(tables);
    }
    for (int b = 0; b < plan->brush_count; b++) {
        const tw_choice *choice = plan->brushes[b].choice;
        for (int i = 0; i + 1 < choice->count; i++) {
            tables->draws[plan->brushes[b].first_draw + i] =
                tw_draw_block(tw_pass_site(pass, choice->site), block, choice->options[i].bound);
        }
    }
}

static void reach_block(tw_tables *tables, const tw_pass *pass) {
    if (tables->plan->gated ? tables->block != pass->visits / 64 : tables->block == NO_BLOCK) {
        prepare_block(tables, pass, pass->visits / 64);
    }
}

static void visit_offsets(tw_pass *pass, const uint32_t *offsets, int count) {
    reach_block(pass->kernel, pass);
    tw_table_paint(pass, offsets, count);
}

static void visit(tw_pass *pass, const tw_point *places, int count) {
    tw_tables *tables = pass->kernel;
    while (count > 0 && pass->firings < pass->firing_limit) {
        reach_block(tables, pass);
        int room = 64 - (int)(pass->visits % 64);
        int taken = count < room ? count : room;
        tables->visit_within_block(pass, places, taken);
        places += taken;
        count -= taken;
    }
}

// Here x runs along a line, and y counts the lines.
void tw_tables_scan(tw_tables *tables, tw_pass *pass) {
    if (tw_thresholds_scan(tables, pass)) {
        return;
    }
    bool by_columns = (pass->explorer->type->traits & TW_SCANS_COLUMNS) != 0;
    tw_point size =
        tw_point_swapped((tw_point){pass->region.width, pass->region.height}, by_columns);
    tw_point next = tw_point_swapped(tw_scan_start(pass), by_columns);
    uint64_t count = 0;
    do {
        count = pass->visit_limit - pass->visits;
        count = count < (uint64_t)(size.x - next.x) ? count : (uint64_t)(size.x - next.x);
        if (tables->plan->gated) {
            if (tables->block != pass->visits / 64) {
                prepare_block(tables, pass, pass->visits / 64);
            }
            count = count < 64 - pass->visits % 64 ? count : 64 - pass->visits % 64;
        }
        tw_table_slide(pass, tw_point_swapped(next, by_columns), (int)count, by_columns);
        next.x += (int)count;
        if (next.x == size.x) {
            next = (tw_point){0, next.y + 1 < size.y ? next.y + 1 : 0};
        }
    } while (tw_pass_goes_on(pass, count));
}

bool tw_tables_open(tw_tables *tables, tw_pass *pass) {
    const tw_table_plan *plan = pass->explorer->table_plan;
    if (!tw_pass_open(pass, plan->margin)) {
        return false;
    }
    tables->plan = plan;
    tables->visit_within_block = tw_table_loop(plan, pass->explorer->rule_count);
    for (int i = 0; i < plan->read_count; i++) {
        tables->reads[i] = plan->reads[i].y * pass->stride + plan->reads[i].x;
    }
    for (int i = 0; i < plan->write_count; i++) {
        tables->writes[i] = plan->writes[i].y * pass->stride + plan->writes[i].x;
    }
    pass->visit = visit;
    pass->visit_offsets = plan->blind ? visit_offsets : NULL;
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
