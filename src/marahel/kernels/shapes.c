#include "marahel/kernels/shapes.h"

#include "marahel/kernels/words.h"

// Past this many executers, any set is taken to change.
#define MAX_STUDIED_EXECUTERS 64

// For each executer, the tiles that it may replace or write.
typedef struct effects {
    const tw_program *program;
    const tw_explorer *explorer;
    tw_tile_set touched[MAX_STUDIED_EXECUTERS];
    int count;
    bool unknown;
} effects;

tw_range tw_tally_extent(const tw_condition *condition) {
    int taken = condition->taken != NULL ? condition->taken->neighborhood->count : 0;
    return (tw_range){-taken, condition->added->neighborhood->count};
}

// Every comparison holds on one stretch of the possible values, or on all but one stretch.
static void shape_tally(const tw_program *program, tw_condition *condition) {
    const tw_term *term = condition->term;
    condition->added = term->left;
    condition->taken = term->right->kind == TW_TERM_NEARBY ? term->right : NULL;
    tw_range extent = tw_tally_extent(condition);
    if (extent.high - extent.low > TW_MAX_ADDENDS) {
        return;
    }
    if (condition->taken == NULL && tw_neighborhood_is_self(term->left->neighborhood) &&
        tw_set_covers(term->left->set, program->any)) {
        extent.low = 1;
    }
    double bound = condition->taken != NULL ? 0 : term->right->number;
    condition->outside = tw_term_apply(term->kind, extent.low, bound) != 0 &&
                         tw_term_apply(term->kind, extent.high, bound) != 0;
    tw_range range = {extent.high + 1, extent.low - 1};
    for (int value = extent.low; value <= extent.high; value++) {
        if ((tw_term_apply(term->kind, value, bound) != 0) != condition->outside) {
            range = (tw_range){value < range.low ? value : range.low, value};
        }
    }
    condition->range = range;
    if (range.low <= range.high) {
        condition->shape = TW_SHAPE_TALLY;
    } else {
        condition->shape = condition->outside ? TW_SHAPE_ALWAYS : TW_SHAPE_NEVER;
    }
}

// The parser has put a lone number on the right.
static void shape_condition(const tw_program *program, tw_condition *condition) {
    const tw_term *term = condition->term;
    condition->shape = TW_SHAPE_OTHER;
    if (term->kind == TW_TERM_NUMBER) {
        condition->shape = term->number != 0 ? TW_SHAPE_ALWAYS : TW_SHAPE_NEVER;
    } else if (term->kind == TW_TERM_CHANCE) {
        condition->shape = TW_SHAPE_CHANCE;
    } else if ((term->reads & ~(unsigned)TW_READS_TILES) == 0) {
        condition->shape = TW_SHAPE_UNIFORM;
    } else if (term->kind < TW_TERM_LESS) {
        return;
    } else if (term->left->kind == TW_TERM_NEARBY &&
               (term->right->kind == TW_TERM_NEARBY || term->right->kind == TW_TERM_NUMBER)) {
        shape_tally(program, condition);
    } else if (term->left->kind == TW_TERM_PERCENT && term->right->kind == TW_TERM_NUMBER &&
               term->kind <= TW_TERM_AT_LEAST) {
        condition->shape = TW_SHAPE_SPAN;
    }
}

uint64_t tw_span_turn(const tw_condition *condition, uint64_t tiles, bool *early) {
    const tw_term *term = condition->term;
    double share = term->right->number;
    double estimate = share * (double)tiles;
    *early = term->kind == TW_TERM_LESS || term->kind == TW_TERM_AT_MOST;
    if (!(estimate < 0x1p52) || tiles == 0) {
        return UINT64_MAX;
    }
    uint64_t visit = estimate > 2 ? (uint64_t)estimate - 2 : 0;
    while ((tw_term_apply(term->kind, (double)visit / (double)tiles, share) != 0) == *early) {
        visit++;
    }
    return visit;
}

// The tiles that the rule's own conditions let it fire on.
static tw_tile_set ground_of(const tw_program *program, const tw_rule *rule) {
    tw_tile_set ground = program->any;
    for (int i = 0; i < rule->condition_count; i++) {
        const tw_condition *condition = &rule->conditions[i];
        if (condition->shape == TW_SHAPE_TALLY && condition->taken == NULL &&
            tw_neighborhood_is_self(condition->added->neighborhood)) {
            ground = condition->range.low == 1 ? tw_set_common(ground, condition->added->set)
                                               : tw_set_without(ground, condition->added->set);
        }
    }
    return ground;
}

static tw_tile_set written_by(const tw_program *program, const tw_executer *executer) {
    tw_tile_set written = {{0}};
    for (int i = 0; i < executer->choice.count; i++) {
        int value = executer->choice.options[i].value;
        written = tw_set_union(written, executer->neighborhood != NULL
                                            ? tw_set_of((uint8_t)value)
                                            : program->prefabs[value].entities);
    }
    return written;
}

static bool writes_self(const tw_executer *executer) {
    return executer->neighborhood != NULL && tw_neighborhood_is_self(executer->neighborhood);
}

static void study_rule(effects *all, const tw_rule *rule) {
    tw_tile_set ground = ground_of(all->program, rule);
    for (int i = 0; i < rule->executer_count && !all->unknown; i++) {
        const tw_executer *executer = &rule->executers[i];
        all->unknown = all->count == MAX_STUDIED_EXECUTERS || !writes_self(executer);
        if (!all->unknown) {
            all->touched[all->count++] = tw_set_union(ground, written_by(all->program, executer));
        }
    }
}

// Whether no write of the explorer takes a tile into or out of the set.
static bool is_stable(const effects *all, tw_tile_set set) {
    set = tw_set_common(set, all->program->any);
    if (all->unknown) {
        return tw_set_is_empty(set) || tw_set_equals(set, all->program->any);
    }
    for (int i = 0; i < all->count; i++) {
        if (!tw_set_covers(set, all->touched[i]) &&
            !tw_set_is_empty(tw_set_common(set, all->touched[i]))) {
            return false;
        }
    }
    return true;
}

static bool is_settled(const effects *all, const tw_term *term) {
    const tw_tracker *tracker = NULL;
    switch (term->kind) {
    case TW_TERM_NEARBY:
        return is_stable(all, term->set) ||
               (!all->unknown && tw_neighborhood_is_self(term->neighborhood));
    case TW_TERM_COUNT:
        return is_stable(all, tw_set_of((uint8_t)term->index));
    case TW_TERM_TRACKED:
        tracker = &all->explorer->trackers[term->index];
        return is_stable(all, tracker->targets) && is_stable(all, tracker->ground) &&
               is_stable(all, tracker->starts);
    case TW_TERM_FITS:
        return false;
    default:
        return term->left != NULL ? is_settled(all, term->left) && is_settled(all, term->right)
                                  : (term->reads & TW_READS_PROGRESS) == 0;
    }
}

void tw_shapes_find(const tw_program *program, tw_explorer *explorer) {
    effects all;
    all.program = program;
    all.explorer = explorer;
    all.count = 0;
    all.unknown = false;
    for (int r = 0; r < explorer->rule_count; r++) {
        tw_rule *rule = &explorer->rules[r];
        for (int i = 0; i < rule->condition_count; i++) {
            shape_condition(program, &rule->conditions[i]);
        }
        study_rule(&all, rule);
    }
    for (int r = 0; r < explorer->rule_count; r++) {
        tw_rule *rule = &explorer->rules[r];
        for (int i = 0; i < rule->condition_count; i++) {
            rule->conditions[i].settled = is_settled(&all, rule->conditions[i].term);
        }
    }
}

bool tw_writes_capped(const tw_program *program, const tw_explorer *explorer) {
    for (int r = 0; r < explorer->rule_count && !tw_set_is_empty(program->capped); r++) {
        const tw_rule *rule = &explorer->rules[r];
        for (int i = 0; i < rule->executer_count; i++) {
            tw_tile_set written = written_by(program, &rule->executers[i]);
            if (!tw_set_is_empty(tw_set_common(written, program->capped))) {
                return true;
            }
        }
    }
    return false;
}
