// Building the tables of an explorer, as its script is compiled.
#include "level/level.h"
#include "marahel/explorers/explorers.h"
#include "marahel/kernels/shapes.h"
#include "marahel/kernels/tables.h"

#include <stdlib.h>
#include <string.h>

#define MAX_LANES 8
#define MAX_MARGIN 16

#define LANE_TOP 128

// A byte of the sum. Its top bit tells whether the condition's tally is at least `bound`.
typedef struct lane {
    const tw_condition *condition;
    int bound;
} lane;

// A condition holds if the outcomes under `mask` are `wanted`, or are not if it is `outside`.
typedef struct test {
    int rule;
    unsigned mask, wanted;
    bool outside;
} test;

typedef struct planner {
    const tw_program *program;
    const tw_explorer *explorer;
    tw_table_plan *plan;
    tw_point reads[TW_MAX_TABLE_READS];
    lane lanes[MAX_LANES];
    test tests[MAX_LANES];
    int lane_count, test_count;
} planner;

static int find_read(const planner *state, tw_point place) {
    int index = 0;
    while (index < state->plan->read_count &&
           (state->reads[index].x != place.x || state->reads[index].y != place.y)) {
        index++;
    }
    return index;
}

static bool fits_margin(const tw_neighborhood *neighborhood) {
    return neighborhood->reach.x <= MAX_MARGIN && neighborhood->reach.y <= MAX_MARGIN;
}

static void widen_margin(tw_table_plan *plan, const tw_neighborhood *neighborhood) {
    tw_point reach = neighborhood->reach;
    plan->margin.x = reach.x > plan->margin.x ? reach.x : plan->margin.x;
    plan->margin.y = reach.y > plan->margin.y ? reach.y : plan->margin.y;
}

static bool add_reads(planner *state, const tw_term *term) {
    if (term == NULL) {
        return true;
    }
    for (int i = 0; i < term->neighborhood->count; i++) {
        int index = find_read(state, term->neighborhood->places[i]);
        if (index == TW_MAX_TABLE_READS) {
            return false;
        }
        state->reads[index] = term->neighborhood->places[i];
        state->plan->read_count += index == state->plan->read_count;
    }
    widen_margin(state->plan, term->neighborhood);
    return fits_margin(term->neighborhood);
}

static unsigned add_lane(planner *state, const tw_condition *condition, int bound) {
    state->lanes[state->lane_count] = (lane){condition, bound};
    state->plan->bias += (uint64_t)(LANE_TOP - bound) << (8 * state->lane_count);
    return 1U << state->lane_count++;
}

// False if the tables have no room for the condition.
static bool add_test(planner *state, int rule, const tw_condition *condition) {
    tw_range extent = tw_tally_extent(condition);
    bool has_floor = condition->range.low > extent.low;
    bool has_ceiling = condition->range.high < extent.high;
    tw_table_plan before = *state->plan;
    if ((state->explorer->wraps && !state->explorer->buffered) ||
        state->program->legend->entity_count > TW_MAX_TABLE_ENTITIES ||
        extent.high - extent.low >= LANE_TOP ||
        state->lane_count + has_floor + has_ceiling > MAX_LANES ||
        !add_reads(state, condition->added) || !add_reads(state, condition->taken)) {
        *state->plan = before;
        return false;
    }
    unsigned floor = has_floor ? add_lane(state, condition, condition->range.low) : 0;
    unsigned ceiling = has_ceiling ? add_lane(state, condition, condition->range.high + 1) : 0;
    state->tests[state->test_count++] = (test){rule, floor | ceiling, floor, condition->outside};
    return true;
}

static uint64_t plan_conditions(planner *state, int index) {
    const tw_rule *rule = &state->explorer->rules[index];
    uint64_t leftovers = 0;
    for (int i = 0; i < rule->condition_count; i++) {
        const tw_condition *condition = &rule->conditions[i];
        bool left = condition->shape == TW_SHAPE_OTHER;
        if (condition->shape == TW_SHAPE_TALLY) {
            left = !add_test(state, index, condition);
        } else if (condition->shape == TW_SHAPE_UNIFORM) {
            left = !tw_is_fixed_for_pass(state->explorer, condition);
        }
        leftovers |= (uint64_t)left << i;
        state->plan->gated |=
            condition->shape == TW_SHAPE_CHANCE || condition->shape == TW_SHAPE_SPAN;
    }
    return leftovers;
}

// A byte may go below zero and borrow from the next; the full sum pays that back.
static void add_tallies(const planner *state, uint64_t *tallies, const tw_term *term,
                        uint64_t amount) {
    int entries = state->program->legend->entity_count + 2;
    for (int i = 0; term != NULL && i < term->neighborhood->count; i++) {
        uint64_t *row =
            tallies + (ptrdiff_t)find_read(state, term->neighborhood->places[i]) * TW_TABLE_PITCH;
        for (int entry = 0; entry < entries; entry++) {
            row[entry] += tw_set_has(&term->set, (uint8_t)(TW_TILE_OUT + entry)) ? amount : 0;
        }
    }
}

static bool store_tables(planner *state, tw_arena *arena) {
    tw_table_plan *plan = state->plan;
    size_t outcomes = (size_t)1 << state->lane_count;
    size_t read_count = (size_t)plan->read_count;

    tw_point *reads = tw_arena_allocate(arena, read_count, sizeof *reads);
    uint64_t *tallies = tw_arena_allocate(arena, read_count * TW_TABLE_PITCH, 8);
    uint32_t *rules = tw_arena_allocate(arena, outcomes, sizeof *rules);
    if (reads == NULL || tallies == NULL || rules == NULL) {
        return false;
    }
    for (int i = 0; i < state->lane_count; i++) {
        uint64_t one = UINT64_C(1) << (8 * i);
        add_tallies(state, tallies, state->lanes[i].condition->added, one);
        add_tallies(state, tallies, state->lanes[i].condition->taken, 0 - one);
    }
    for (size_t outcome = 0; outcome < outcomes; outcome++) {
        rules[outcome] = UINT32_MAX;
        for (int i = 0; i < state->test_count; i++) {
            const test *own = &state->tests[i];
            bool fails = ((outcome & own->mask) == own->wanted) == own->outside;
            rules[outcome] &= ~((uint32_t)fails << own->rule);
        }
    }
    plan->reads = memcpy(reads, state->reads, read_count * sizeof *reads);
    plan->tallies = tallies;
    plan->rules_by_outcome = rules;
    return true;
}

static bool store_window(const planner *state, tw_arena *arena) {
    const tw_explorer *explorer = state->explorer;
    tw_table_plan *plan = state->plan;
    int entries = state->program->legend->entity_count + 2;
    const uint64_t *ring = NULL;
    const uint64_t *centre = NULL;
    int alike = 0;
    for (int i = 0; i < plan->read_count; i++) {
        const uint64_t *table = plan->tallies + (ptrdiff_t)i * TW_TABLE_PITCH;
        tw_point place = plan->reads[i];
        if (place.x == 0 && place.y == 0) {
            centre = table;
            continue;
        }
        ring = ring != NULL ? ring : table;
        if (abs(place.x) > 1 || abs(place.y) > 1 ||
            memcmp(table, ring, (size_t)entries * sizeof *ring) != 0) {
            return true;
        }
        alike++;
    }
    if (alike < 8 || explorer->directions != NULL ||
        (explorer->type->traits & (TW_SCANS_ROWS | TW_SCANS_COLUMNS)) == 0) {
        return true;
    }
    uint64_t *beyond = tw_arena_allocate(arena, (size_t)entries, sizeof *beyond);
    for (int entry = 0; beyond != NULL && entry < entries; entry++) {
        beyond[entry] = plan->bias + (centre != NULL ? centre[entry] : 0) - ring[entry];
    }
    plan->ring_tallies = ring;
    plan->centre_tallies = beyond;
    return beyond != NULL;
}

// Counts the brushes and their writes, if no one needs to hear of a change and all of them fit.
static bool can_write_directly(const tw_explorer *explorer, tw_table_plan *plan) {
    bool watched = explorer->counts_region || explorer->tracker_count > 0 ||
                   ((explorer->type->traits & TW_VISITS_ONCE) && explorer->heuristic_count > 0);
    if (explorer->counts_map || (watched && !explorer->buffered)) {
        return false;
    }
    int draws = 0;
    for (int r = 0; r < explorer->rule_count; r++) {
        for (int i = 0; i < explorer->rules[r].executer_count; i++) {
            const tw_executer *executer = &explorer->rules[r].executers[i];
            if (executer->neighborhood == NULL || !fits_margin(executer->neighborhood) ||
                (explorer->wraps && !tw_neighborhood_is_self(executer->neighborhood))) {
                return false;
            }
            plan->brush_count++;
            plan->write_count += executer->neighborhood->count;
            draws += executer->choice.count - 1;
        }
    }
    return plan->write_count <= TW_MAX_TABLE_WRITES && draws <= TW_MAX_TABLE_DRAWS;
}

static void find_shortcuts(const tw_explorer *explorer, tw_table_plan *plan, tw_table_rule *rules) {
    plan->blind = plan->read_count == 0;
    for (int r = 0; r < explorer->rule_count; r++) {
        const tw_executer *executer = explorer->rules[r].executers;
        int tile = executer->choice.options[0].value;
        bool simple = rules[r].leftovers == 0 && explorer->rules[r].executer_count == 1 &&
                      executer->choice.count == 1;
        if (simple && tw_neighborhood_is_self(executer->neighborhood)) {
            rules[r].own_tile = tile;
        }
        plan->blind &= simple && tile == plan->brushes[0].choice->options[0].value;
    }
}

static bool store_brushes(const tw_explorer *explorer, tw_table_plan *plan, tw_table_rule *rules,
                          tw_arena *arena) {
    tw_brush *brushes = tw_arena_allocate(arena, (size_t)plan->brush_count, sizeof *brushes);
    tw_point *writes = tw_arena_allocate(arena, (size_t)plan->write_count, sizeof *writes);
    if (brushes == NULL || writes == NULL) {
        return false;
    }
    int brush = 0;
    int write = 0;
    int draw = 0;
    for (int r = 0; r < explorer->rule_count; r++) {
        rules[r].first_brush = brush;
        for (int i = 0; i < explorer->rules[r].executer_count; i++) {
            const tw_executer *executer = &explorer->rules[r].executers[i];
            const tw_neighborhood *places = executer->neighborhood;
            memcpy(writes + write, places->places, (size_t)places->count * sizeof *writes);
            widen_margin(plan, places);
            int side = 2 * places->reach.x + 1;
            bool square = places->reach.x == places->reach.y && places->count == side * side;
            brushes[brush++] = (tw_brush){&executer->choice, write, write + places->count, draw,
                                          square ? side : 0};
            write += places->count;
            draw += executer->choice.count - 1;
        }
        rules[r].end_brush = brush;
    }
    plan->brushes = brushes;
    plan->writes = writes;
    plan->gated |= draw > 0;
    find_shortcuts(explorer, plan, rules);
    return true;
}

bool tw_table_plan_make(const tw_program *program, tw_explorer *explorer, tw_arena *arena) {
    if (explorer->rule_count > TW_MAX_TABLE_RULES || (explorer->type->traits & TW_DRAWS_BY_PLACE)) {
        return true;
    }
    tw_table_plan *plan = tw_arena_allocate(arena, 1, sizeof *plan);
    tw_table_rule *rules = tw_arena_allocate(arena, (size_t)explorer->rule_count, sizeof *rules);
    if (plan == NULL || rules == NULL) {
        return false;
    }
    planner state = {.program = program, .explorer = explorer, .plan = plan};
    for (int r = 0; r < explorer->rule_count; r++) {
        rules[r].leftovers = plan_conditions(&state, r);
        rules[r].own_tile = TW_UNSET;
    }
    plan->rules = rules;
    plan->margin.x *= explorer->wraps ? 2 : 1;
    plan->direct = can_write_directly(explorer, plan);
    if (!plan->direct) {
        plan->brush_count = 0;
        plan->write_count = 0;
    }
    explorer->table_plan = plan;
    if (!store_tables(&state, arena) || !store_window(&state, arena) ||
        (plan->direct && !store_brushes(explorer, plan, rules, arena))) {
        return false;
    }
    tw_thresholds_plan(program, explorer, plan);
    return true;
}
