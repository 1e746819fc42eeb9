// Deciding, as a script is compiled, whether and how the plane kernel runs an explorer.
#include "marahel/explorers/explorers.h"
#include "marahel/kernels/planes.h"

#include <string.h>

#define MAX_DABS 512

typedef struct planner {
    const tw_program *program;
    const tw_explorer *explorer;
    tw_plane_plan plan;
    tw_tile_set sets[TW_MAX_PLANE_SETS];
    tw_stroke strokes[TW_MAX_STROKES];
    int conditions, dabs;
    bool refused;
    bool ordered;   // the result depends on where the scan starts, or which way it runs
    bool spreading; // some executer writes beyond its own tile
} planner;

static int set_index(planner *state, tw_tile_set set) {
    for (int i = 0; i < state->plan.set_count; i++) {
        if (tw_set_equals(state->sets[i], set)) {
            return i;
        }
    }
    if (state->plan.set_count == TW_MAX_PLANE_SETS) {
        state->refused = true;
        return 0;
    }
    state->sets[state->plan.set_count] = set;
    return state->plan.set_count++;
}

static void reach_over(planner *state, const tw_neighborhood *neighborhood) {
    tw_point *reach = &state->plan.reach;
    reach->x = neighborhood->reach.x > reach->x ? neighborhood->reach.x : reach->x;
    reach->y = neighborhood->reach.y > reach->y ? neighborhood->reach.y : reach->y;
}

static uint8_t plan_count(planner *state, const tw_term *term) {
    if (term == NULL) {
        return 0;
    }
    reach_over(state, term->neighborhood);
    tw_tile_set any = state->program->any;
    bool inverse = tw_set_has(&term->set, TW_TILE_OUT);
    int set = set_index(state, inverse ? tw_set_without(any, term->set) : term->set);
    state->plan.read_sets |= UINT64_C(1) << set;
    return (uint8_t)set;
}

static void plan_uniform(planner *state, const tw_term *term) {
    if (term->left != NULL) {
        plan_uniform(state, term->left);
        plan_uniform(state, term->right);
    } else if (term->kind == TW_TERM_COUNT) {
        state->plan.counted_sets |= UINT64_C(1)
                                    << set_index(state, tw_set_of((uint8_t)term->index));
    } else if (term->kind == TW_TERM_RPERCENT) {
        state->plan.same_each_repeat = false;
    }
}

static void plan_condition(planner *state, const tw_condition *condition) {
    bool independent = state->explorer->buffered || condition->settled;
    switch (condition->shape) {
    case TW_SHAPE_OTHER:
        state->refused = true;
        break;
    case TW_SHAPE_CHANCE:
    case TW_SHAPE_SPAN:
        state->ordered = true;
        break;
    case TW_SHAPE_TALLY:
        state->refused |= !independent;
        plan_count(state, condition->added);
        plan_count(state, condition->taken);
        break;
    case TW_SHAPE_UNIFORM:
        state->refused |= !independent;
        plan_uniform(state, condition->term);
        break;
    default:
        break;
    }
    state->conditions++;
}

static void plan_executer(planner *state, int rule, const tw_executer *executer) {
    const tw_choice *choice = &executer->choice;
    if (executer->neighborhood == NULL || executer->neighborhood->count > TW_MAX_ADDENDS ||
        state->plan.stroke_count + choice->count > TW_MAX_STROKES) {
        state->refused = true;
        return;
    }
    reach_over(state, executer->neighborhood);
    state->spreading |= !tw_neighborhood_is_self(executer->neighborhood);
    state->ordered |= choice->count > 1;
    for (int i = 0; i < choice->count; i++) {
        int set = set_index(state, tw_set_of((uint8_t)choice->options[i].value));
        state->plan.written_sets |= UINT64_C(1) << set;
        state->strokes[state->plan.stroke_count++] = (tw_stroke){executer, rule, i, set};
        state->dabs += executer->neighborhood->count;
    }
}

// Of two writes to one tile, the later visit wins: the one whose place lies less far ahead.
static void order_dabs(const tw_plane_plan *plan, tw_dab *dabs) {
    int count = 0;
    for (int stroke = 0; stroke < plan->stroke_count; stroke++) {
        const tw_neighborhood *neighborhood = plan->strokes[stroke].executer->neighborhood;
        for (int i = 0; i < neighborhood->count; i++) {
            tw_point place = tw_plane_place(plan, neighborhood->places[i]);
            int slot = count++;
            for (; slot > 0; slot--) {
                tw_point before = dabs[slot - 1].place;
                if (before.y != place.y ? before.y > place.y : before.x >= place.x) {
                    break;
                }
                dabs[slot] = dabs[slot - 1];
            }
            dabs[slot] = (tw_dab){place, stroke};
        }
    }
}

static void list_tallies(planner *state, tw_tally_sets *tallies) {
    for (int r = 0; r < state->explorer->rule_count; r++) {
        const tw_rule *rule = &state->explorer->rules[r];
        for (int i = 0; i < rule->condition_count; i++, tallies++) {
            if (rule->conditions[i].shape == TW_SHAPE_TALLY) {
                tallies->added = plan_count(state, rule->conditions[i].added);
                tallies->taken = plan_count(state, rule->conditions[i].taken);
            }
        }
    }
}

static const tw_plane_plan *store_plan(planner *state, tw_arena *arena) {
    tw_plane_plan *plan = tw_arena_allocate(arena, 1, sizeof *plan);
    tw_tile_set *sets = tw_arena_allocate(arena, (size_t)state->plan.set_count, sizeof *sets);
    tw_stroke *strokes =
        tw_arena_allocate(arena, (size_t)state->plan.stroke_count, sizeof *strokes);
    tw_tally_sets *tallies = tw_arena_allocate(arena, (size_t)state->conditions, sizeof *tallies);
    tw_dab *dabs = tw_arena_allocate(arena, (size_t)state->plan.dab_count, sizeof *dabs);
    if (plan == NULL || sets == NULL || strokes == NULL || tallies == NULL || dabs == NULL) {
        return NULL;
    }
    list_tallies(state, tallies);
    *plan = state->plan;
    plan->sets = memcpy(sets, state->sets, (size_t)plan->set_count * sizeof *sets);
    plan->strokes = memcpy(strokes, state->strokes, (size_t)plan->stroke_count * sizeof *strokes);
    plan->read_sets |= plan->counted_sets;
    plan->tallies = tallies;
    plan->dabs = dabs;
    plan->reach = tw_plane_place(plan, plan->reach);
    if (plan->dab_count > 0) {
        order_dabs(plan, dabs);
    }
    return plan;
}

bool tw_plane_plan_make(const tw_program *program, tw_explorer *explorer, tw_arena *arena) {
    unsigned traits = explorer->type->traits;
    if ((traits & (TW_SCANS_ROWS | TW_SCANS_COLUMNS)) == 0 || explorer->directions != NULL ||
        explorer->wraps || explorer->counts_map || explorer->rule_count > TW_MAX_PLANE_RULES) {
        return true;
    }
    planner state = {.program = program, .explorer = explorer, .plan.same_each_repeat = true};
    state.ordered = explorer->tiles != TW_UNSET || explorer->changes != TW_UNSET ||
                    explorer->percentage != TW_UNSET;
    for (int r = 0; r < explorer->rule_count && !state.refused; r++) {
        const tw_rule *rule = &explorer->rules[r];
        for (int i = 0; i < rule->condition_count; i++) {
            plan_condition(&state, &rule->conditions[i]);
        }
        for (int i = 0; i < rule->executer_count; i++) {
            plan_executer(&state, r, &rule->executers[i]);
        }
    }
    if (state.spreading && tw_bit_count(state.plan.written_sets) > 1) {
        state.plan.dab_count = state.dabs;
        state.ordered = true;
    }
    state.plan.transposed = state.ordered && (traits & TW_SCANS_COLUMNS) != 0;
    state.plan.same_each_repeat &= !state.ordered;
    if (state.refused || state.plan.dab_count > MAX_DABS ||
        tw_plane_place(&state.plan, state.plan.reach).x > TW_PLANE_REACH) {
        return true;
    }
    explorer->plane_plan = store_plan(&state, arena);
    return explorer->plane_plan != NULL;
}
