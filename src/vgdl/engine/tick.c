// One tick: the avatar, the other sprites, timers, the edge, collisions, the dead, terminations.
#include "vgdl/engine/state.h"

#include <string.h>

// Makes the present places those that this tick can step back to.
static void forget_moves(tw_vgdl_state *state) {
    uint64_t *page = state->pages;
    for (int base = 0; base < state->now.used; base += 64, page += state->layout.words) {
        uint64_t kept = 0;
        for (uint64_t moved = page[TW_VGDL_SET_MOVED]; moved; moved &= moved - 1) {
            tw_vgdl_actor *actor = &state->actors[base + tw_vgdl_lowest_bit(moved)];
            if (actor->flags & (TW_VGDL_FALLEN | TW_VGDL_IDLE)) {
                kept |= tw_vgdl_bit(actor);
            } else {
                actor->before = actor->at;
            }
        }
        page[TW_VGDL_SET_MOVED] = kept;
        for (size_t word = state->layout.pulled; word < state->layout.words; word++) {
            page[word] = 0;
        }
    }
}

// Which of these actors may move. Sorting them out without branches is faster than asking each.
static uint64_t ready_among(const tw_vgdl_state *state, const tw_vgdl_actor *actors,
                            uint64_t bits) {
    uint64_t ready = 0;
    for (; bits; bits &= bits - 1) {
        int index = tw_vgdl_lowest_bit(bits);
        ready |= (uint64_t)(actors[index].ready <= state->now.tick) << index;
    }
    return ready;
}

// What the type itself makes in its turn waits for the next tick.
static void take_turn(tw_vgdl_state *state, int type) {
    const tw_vgdl_role *role = &state->roles[type];
    const tw_vgdl_type *row = &state->game->types[type];
    const uint64_t *page = state->pages;
    size_t set = state->layout.types + (size_t)type;
    state->turn = role->rank;
    for (int base = 0, end = state->now.used; base < end; base += 64, page += state->layout.words) {
        tw_vgdl_actor *actors = state->actors + base;
        uint64_t bits = page[set] & ~page[TW_VGDL_SET_RESTING] & tw_vgdl_slots_before(end, base);
        bits = role->waits && role->delay > 1 ? ready_among(state, actors, bits) : bits;
        bits = role->roams ? tw_vgdl_choose_courses(state, actors, bits, row) : bits;
        for (; bits && !state->now.overflowed; bits &= bits - 1) {
            role->behavior(state, actors + tw_vgdl_lowest_bit(bits), row);
        }
    }
}

static void move_sprites(tw_vgdl_state *state, tw_vgdl_action action) {
    state->turn = TW_VGDL_MAX_TYPES;
    int avatar = state->now.avatar;
    if (avatar != TW_VGDL_NONE && !(state->actors[avatar].flags & TW_VGDL_FALLEN)) {
        tw_vgdl_steer_avatar(state, &state->actors[avatar], action);
    }
    tw_vgdl_types turns = state->plan->turns;
    for (int i = 0; i < turns.count; i++) {
        if (state->census[turns.items[i]].present) {
            take_turn(state, turns.items[i]);
        }
    }
    state->turn = TW_VGDL_NONE;
}

tw_vgdl_result tw_vgdl_state_step(tw_vgdl_state *state, tw_vgdl_action action) {
    tw_vgdl_moment *now = &state->now;
    if (now->result != TW_VGDL_RUNNING) {
        return now->result;
    }
    now->tick++;
    state->work = 0;
    state->pair = TW_VGDL_NONE;
    forget_moves(state);
    move_sprites(state, action);
    if (now->timer_count > 0) {
        tw_vgdl_run_timers(state);
    }
    if (now->any_outside) {
        tw_vgdl_run_edges(state);
        now->any_outside = tw_vgdl_seek(state, TW_VGDL_SET_OUTSIDE, 0) != NULL;
    }
    tw_vgdl_run_collisions(state);
    if (state->any_shielded) {
        memset(state->shielded, 0, sizeof state->shielded);
        state->any_shielded = false;
    }
    if (state->any_dying) {
        tw_vgdl_sweep(state);
    }
    if (now->overflowed) {
        now->result = TW_VGDL_LOSS;
    } else if (now->recount || now->tick >= state->plan->first_timeout) {
        now->recount = false;
        now->result = tw_vgdl_judge(state);
    }
    return now->result;
}
