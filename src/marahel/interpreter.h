// The plain interpreter. It defines what rules mean; every kernel must give the same tiles.
#ifndef TW_MARAHEL_INTERPRETER_H
#define TW_MARAHEL_INTERPRETER_H

#include "marahel/pass.h"

// An estimator without a value gives 0, and sets `missing` in the pass.
double tw_term_value(tw_pass *pass, const tw_term *term, tw_point place);
// The value as a heuristic: infinity if there is none, so that such tiles come last.
double tw_term_rank(tw_pass *pass, const tw_term *term, tw_point place);
// Below, at or above 0 as the first ranks come before, with or after the second.
static inline int tw_ranks_compare(const double *ranks, const double *others, int count) {
    for (int i = 0; i < count; i++) {
        if (ranks[i] != others[i]) {
            return ranks[i] < others[i] ? -1 : 1;
        }
    }
    return 0;
}

static inline bool tw_condition_holds(tw_pass *pass, const tw_condition *condition,
                                      tw_point place) {
    return tw_term_value(pass, condition->term, place) != 0;
}

void tw_rule_fire(tw_pass *pass, const tw_rule *rule, tw_point place);
void tw_interpreter_visit(tw_pass *pass, const tw_point *places, int count);

// Whether one of the prefabs fits, centred on `place`.
bool tw_prefabs_fit(const tw_pass *pass, const tw_choice *prefabs, tw_point place);
void tw_prefabs_stamp(tw_pass *pass, const tw_choice *prefabs, tw_point place);

#endif
