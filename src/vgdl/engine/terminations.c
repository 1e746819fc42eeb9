// When a game ends, and how.
#include "vgdl/engine/state.h"

static int count_alive(const tw_vgdl_state *state, int group) {
    tw_vgdl_types members = state->game->types[group].members;
    int count = 0;
    for (int i = 0; i < members.count; i++) {
        count += state->census[members.items[i]].alive;
    }
    return count;
}

static int count_named(const tw_vgdl_state *state, const tw_vgdl_termination *ending) {
    int count = 0;
    for (int i = 0; i < 3; i++) {
        count += ending->types[i] == TW_VGDL_NONE ? 0 : count_alive(state, ending->types[i]);
    }
    return count;
}

static bool few_enough(const tw_vgdl_state *state, const tw_vgdl_termination *ending) {
    return count_alive(state, ending->types[0]) <= ending->limit;
}

static bool many_enough(const tw_vgdl_state *state, const tw_vgdl_termination *ending) {
    return count_alive(state, ending->types[0]) >= ending->limit;
}

static bool right_total(const tw_vgdl_state *state, const tw_vgdl_termination *ending) {
    int count = count_named(state, ending);
    return ending->at_least ? count >= ending->limit : count == ending->limit;
}

static bool right_variety(const tw_vgdl_state *state, const tw_vgdl_termination *ending) {
    tw_vgdl_types members = state->game->types[ending->types[0]].members;
    int kinds = 0;
    for (int i = 0; i < members.count; i++) {
        kinds += state->census[members.items[i]].alive > 0;
    }
    return kinds == ending->subtypes && right_total(state, ending);
}

static bool out_of_time(const tw_vgdl_state *state, const tw_vgdl_termination *ending) {
    return state->now.tick >= ending->limit;
}

static bool (*const tests[TW_VGDL_TERMINATION_COUNT])(const tw_vgdl_state *,
                                                      const tw_vgdl_termination *) = {
    [TW_VGDL_SPRITE_COUNTER] = few_enough,
    [TW_VGDL_SPRITE_COUNTER_MORE] = many_enough,
    [TW_VGDL_MULTI_SPRITE_COUNTER] = right_total,
    [TW_VGDL_MULTI_SPRITE_COUNTER_SUB_TYPES] = right_variety,
    [TW_VGDL_TIMEOUT] = out_of_time,
};

tw_vgdl_result tw_vgdl_judge(const tw_vgdl_state *state) {
    for (int i = 0; i < state->game->termination_count; i++) {
        const tw_vgdl_termination *ending = &state->game->terminations[i];
        if (tests[ending->kind](state, ending)) {
            bool won = ending->count_score ? state->now.score != 0 : ending->win;
            return won ? TW_VGDL_WIN : TW_VGDL_LOSS;
        }
    }
    return state->now.tick + 1 >= TW_VGDL_MAX_TICKS ? TW_VGDL_LOSS : TW_VGDL_RUNNING;
}
