#include "marahel/interpreter.h"

#include "marahel/explorers/explorers.h"
#include "marahel/trackers/trackers.h"

#include <math.h>

// The remainder takes the sign of the divisor, so that -1 is odd.
static double modulo(double left, double right) {
    double remainder = fmod(left, right);
    return remainder != 0 && (remainder < 0) != (right < 0) ? remainder + right : remainder;
}

double tw_term_apply(tw_term_kind kind, double left, double right) {
    switch (kind) {
    case TW_TERM_ADD:
        return left + right;
    case TW_TERM_SUBTRACT:
        return left - right;
    case TW_TERM_MULTIPLY:
        return left * right;
    case TW_TERM_DIVIDE:
        return right != 0 ? left / right : 0;
    case TW_TERM_MODULO:
        return right != 0 ? modulo(left, right) : 0;
    case TW_TERM_BOTH:
        return left != 0 && right != 0;
    case TW_TERM_LESS:
        return left < right;
    case TW_TERM_AT_MOST:
        return left <= right;
    case TW_TERM_GREATER:
        return left > right;
    case TW_TERM_AT_LEAST:
        return left >= right;
    case TW_TERM_EQUAL:
        return left == right;
    default:
        return left != right;
    }
}

static int count_nearby(const tw_pass *pass, const tw_term *term, tw_point centre) {
    int count = 0;
    for (int i = 0; i < term->neighborhood->count; i++) {
        tw_point place = centre;
        bool inside = tw_pass_step(pass, &place, term->neighborhood->places[i]);
        count += tw_set_has(&term->set, inside ? tw_pass_tile(pass, place) : TW_TILE_OUT);
    }
    return count;
}

static uint32_t count_entity(tw_pass *pass, const tw_term *term) {
    tw_generator *generator = pass->generator;
    if (term->whole_map) {
        return pass->explorer->buffered ? generator->snapshot_counts[term->index]
                                        : generator->map_counts[term->index];
    }
    if (!pass->counted) {
        tw_count_tiles(pass->read, pass->stride,
                       (tw_point){pass->region.width, pass->region.height},
                       generator->region_counts);
        pass->counted = true;
    }
    return generator->region_counts[term->index];
}

static double noise_value(const tw_pass *pass, const tw_term *term, tw_point place) {
    tw_point size = {pass->region.width, pass->region.height};
    if (term->whole_map) {
        size = pass->generator->size;
        place = (tw_point){place.x + pass->region.x, place.y + pass->region.y};
    }
    return tw_noise_at(&pass->generator->noise, place.x * TW_NOISE_CELLS / (term->number * size.x),
                       place.y * TW_NOISE_CELLS / (term->number * size.y));
}

static double share(uint64_t part, uint64_t whole) {
    return whole != 0 ? (double)(int64_t)part / (double)(int64_t)whole : 0;
}

static double completion(const tw_pass *pass) {
    if (pass->complete != TW_UNSET) {
        return pass->complete;
    }
    return (pass->repeat + share(pass->visits, pass->tiles)) / pass->explorer->repeats;
}

static double operand(tw_pass *pass, const tw_term *term, tw_point place) {
    return term->kind == TW_TERM_NUMBER ? term->number : tw_term_value(pass, term, place);
}

static double operate(tw_pass *pass, const tw_term *term, tw_point place) {
    double left = operand(pass, term->left, place);
    double right = operand(pass, term->right, place);
    return tw_term_apply(term->kind, left, right);
}

static double compare(tw_pass *pass, const tw_term *term, tw_point place) {
    unsigned missing_before = pass->missing;
    pass->missing = 0;
    double result = operate(pass, term, place);
    if (pass->missing != 0) {
        result = (pass->missing & TW_MISSING_FAILS) == 0;
    }
    pass->missing = missing_before;
    return result;
}

double tw_term_value(tw_pass *pass, const tw_term *term, tw_point place) {
    switch (term->kind) {
    case TW_TERM_NUMBER:
        return term->number;
    case TW_TERM_NEARBY:
        return count_nearby(pass, term, place);
    case TW_TERM_RANDOM:
        return (double)(tw_random_at(tw_pass_site(pass, term->index), pass->draw) >> 11) * 0x1p-53;
    case TW_TERM_CHANCE:
        return tw_draw_chance(tw_pass_site(pass, term->index), pass->draw, term->bound) !=
               term->negated;
    case TW_TERM_NOISE:
        return noise_value(pass, term, place);
    case TW_TERM_PERCENT:
        return share(pass->visits, pass->tiles);
    case TW_TERM_CPERCENT:
        return share(pass->firings, pass->changes);
    case TW_TERM_RPERCENT:
        return (double)pass->repeat / pass->explorer->repeats;
    case TW_TERM_COMPLETE:
        return completion(pass);
    case TW_TERM_COUNT:
        return count_entity(pass, term);
    case TW_TERM_AREA:
        return term->whole_map ? (double)pass->generator->size.x * pass->generator->size.y
                               : pass->area;
    case TW_TERM_EDGE:
        return tw_edge_distance(pass, place);
    case TW_TERM_TRACKED:
        return tw_tracker_read(pass, term->index, place);
    case TW_TERM_FITS:
        return tw_prefabs_fit(pass, &term->prefabs, place);
    default:
        return term->kind >= TW_TERM_LESS ? compare(pass, term, place) : operate(pass, term, place);
    }
}

double tw_term_rank(tw_pass *pass, const tw_term *term, tw_point place) {
    pass->missing = 0;
    double value = tw_term_value(pass, term, place);
    return pass->missing != 0 || isnan(value) ? (double)INFINITY : value;
}

static void execute(tw_pass *pass, const tw_executer *executer, tw_point centre) {
    const tw_choice *choice = &executer->choice;
    if (executer->neighborhood == NULL) {
        tw_prefabs_stamp(pass, choice, centre);
        return;
    }
    int tile = choice->count == 1
                   ? choice->options[0].value
                   : tw_draw_choice(tw_pass_site(pass, choice->site), pass->draw, choice);
    for (int i = 0; i < executer->neighborhood->count; i++) {
        tw_point place = centre;
        if (tw_pass_step(pass, &place, executer->neighborhood->places[i])) {
            tw_pass_write(pass, place, (uint8_t)tile);
        }
    }
}

void tw_rule_fire(tw_pass *pass, const tw_rule *rule, tw_point place) {
    for (int i = 0; i < rule->executer_count; i++) {
        execute(pass, &rule->executers[i], place);
    }
}

static bool rule_holds(tw_pass *pass, const tw_rule *rule, tw_point place) {
    for (int i = 0; i < rule->condition_count; i++) {
        if (!tw_condition_holds(pass, &rule->conditions[i], place)) {
            return false;
        }
    }
    return true;
}

void tw_interpreter_visit(tw_pass *pass, const tw_point *places, int count) {
    const tw_explorer *explorer = pass->explorer;
    for (int i = 0; i < count && pass->firings < pass->firing_limit; i++) {
        bool by_place = (explorer->type->traits & TW_DRAWS_BY_PLACE) != 0;
        pass->draw = by_place ? tw_pass_index(pass, places[i]) : pass->visits;
        for (int r = 0; r < explorer->rule_count; r++) {
            if (rule_holds(pass, &explorer->rules[r], places[i])) {
                tw_rule_fire(pass, &explorer->rules[r], places[i]);
                pass->firings++;
                break;
            }
        }
        pass->visits++;
    }
}
