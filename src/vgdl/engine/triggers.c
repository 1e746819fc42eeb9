// The rules that no second sprite sets off: timers and the edge of the screen.
#include "vgdl/engine/effects.h"

static int apply_alone(tw_vgdl_state *state, const tw_vgdl_rule *rule, tw_vgdl_actor *actor) {
    if (tw_vgdl_effects[rule->effect].traits & TW_VGDL_NEEDS_SECOND) {
        return rule->score;
    }
    return tw_vgdl_effect_functions[rule->effect](state, rule, actor, NULL);
}

static bool is_live(const tw_vgdl_actor *actor) {
    return !(actor->flags & (TW_VGDL_DYING | TW_VGDL_FALLEN));
}

// Of timers that are due together, the one set last fires first.
void tw_vgdl_set_timer(tw_vgdl_state *state, const tw_vgdl_rule *rule, int due, bool added) {
    if (due >= TW_VGDL_MAX_TICKS) {
        return;
    }
    if (state->now.timer_count == state->plan->timer_capacity) {
        state->now.overflowed = true;
        return;
    }
    due = due < -TW_VGDL_NEVER ? -TW_VGDL_NEVER : due;
    int place = state->now.timer_count++;
    for (; place > 0 && state->timers[place - 1].due < due; place--) {
        state->timers[place] = state->timers[place - 1];
    }
    state->timers[place] =
        (tw_vgdl_timer){(int16_t)due, (uint16_t)(rule - state->game->rules), added};
}

// A TIME rule scores for each sprite, whatever its effect says.
static void apply_to_members(tw_vgdl_state *state, const tw_vgdl_rule *rule) {
    tw_vgdl_types members = state->game->types[rule->first].members;
    for (int i = 0; i < members.count; i++) {
        int end = state->now.used;
        for (tw_vgdl_actor *actor = tw_vgdl_first(state, members.items[i]);
             actor && actor->slot < end && tw_vgdl_spend(state, 1);
             actor = tw_vgdl_next(state, actor)) {
            if (is_live(actor)) {
                apply_alone(state, rule, actor);
                state->now.score += rule->score;
            }
        }
    }
}

void tw_vgdl_run_timers(tw_vgdl_state *state) {
    tw_vgdl_moment *now = &state->now;
    while (now->timer_count > 0 && state->timers[now->timer_count - 1].due <= now->tick &&
           tw_vgdl_spend(state, 1)) {
        tw_vgdl_timer timer = state->timers[--now->timer_count];
        const tw_vgdl_rule *rule = &state->game->rules[timer.rule];
        if (timer.added) {
            now->score += tw_vgdl_effect_functions[rule->inner](state, rule, NULL, NULL);
        } else {
            apply_to_members(state, rule);
        }
        if (rule->repeating) {
            tw_vgdl_set_timer(state, rule, now->tick + rule->timer, timer.added);
        }
    }
}

static void apply_outside(tw_vgdl_state *state, const tw_vgdl_rule *rule, int type) {
    int end = state->now.used;
    for (tw_vgdl_actor *actor = tw_vgdl_seek(state, TW_VGDL_SET_OUTSIDE, 0);
         actor && actor->slot < end && tw_vgdl_spend(state, 1);
         actor = tw_vgdl_seek(state, TW_VGDL_SET_OUTSIDE, actor->slot + 1)) {
        if (actor->type == type && is_live(actor)) {
            state->now.score += apply_alone(state, rule, actor);
        }
    }
}

void tw_vgdl_run_edges(tw_vgdl_state *state) {
    for (int i = 0; i < state->plan->edge_count; i++) {
        const tw_vgdl_pair *edge = &state->plan->edges[i];
        for (int r = 0; r < edge->rule_count && tw_vgdl_spend(state, edge->firsts.count); r++) {
            for (int t = 0; t < edge->firsts.count; t++) {
                if (state->census[edge->firsts.items[t]].present) {
                    apply_outside(state, &state->game->rules[edge->rules[r]],
                                  edge->firsts.items[t]);
                }
            }
        }
    }
}
