// Falling asleep and waking.
#include "vgdl/engine/shortcuts.h"

#include "vgdl/engine/motion.h"

static size_t lesser(size_t a, size_t b) {
    return a < b ? a : b;
}

static size_t greater(size_t a, size_t b) {
    return a > b ? a : b;
}

// A bit for the bearing of each sprite in `lanes`, but for anchors only if they overlap `to`.
static unsigned bearings_near(tw_vgdl_state *state, const tw_vgdl_actor *actor, tw_vgdl_lanes lanes,
                              tw_vgdl_point to) {
    const tw_vgdl_role *role = &state->roles[actor->type];
    uint32_t met = tw_vgdl_scenery_in(state, tw_vgdl_lanes_at(state, to));
    unsigned found = 0;
    for (uint32_t left = tw_vgdl_scenery_in(state, lanes) & role->scenery_partners; left;
         left &= left - 1) {
        int prop = tw_vgdl_lowest_bit(left), bearing = role->bearings[state->props[prop].type];
        found |= (unsigned)(bearing != TW_VGDL_ANCHOR || (met >> prop & 1)) << bearing;
    }
    uint64_t pages = state->visitors[lanes.top] | state->visitors[lanes.bottom];
    for (int index = 0; index < tw_vgdl_page_count(state); index++) {
        if (!(pages >> (index & 63) & 1)) {
            continue;
        }
        const uint64_t *page = tw_vgdl_page(state, index);
        for (uint64_t near =
                 tw_vgdl_near(state, page, lanes) & page[state->layout.partners + actor->type];
             near && tw_vgdl_spend(state, 1); near &= near - 1) {
            const tw_vgdl_actor *other = &state->actors[index * 64 + tw_vgdl_lowest_bit(near)];
            int bearing = role->bearings[other->type];
            found |= (unsigned)(bearing != TW_VGDL_ANCHOR || tw_vgdl_overlap(state, to, other->at))
                     << bearing;
        }
    }
    return found;
}

static bool come_to_rest(tw_vgdl_state *state, tw_vgdl_actor *actor) {
    tw_vgdl_point to = tw_vgdl_ahead(actor->at, actor->heading, actor->step);
    if (!tw_vgdl_is_inside(state, actor->at) || !tw_vgdl_is_inside(state, to)) {
        return false;
    }
    tw_vgdl_lanes here = tw_vgdl_lanes_of(actor), there = tw_vgdl_lanes_at(state, to);
    tw_vgdl_lanes both = {lesser(here.left, there.left), greater(here.right, there.right),
                          lesser(here.top, there.top), greater(here.bottom, there.bottom)};
    if (both.right > both.left + 1 || both.bottom > both.top + 1 ||
        (bearings_near(state, actor, both, to) & ~(1U << TW_VGDL_BYSTANDER)) !=
            1U << TW_VGDL_ANCHOR) {
        return false;
    }
    tw_vgdl_join_lanes(state, actor, both);
    tw_vgdl_page_of(state, actor)[TW_VGDL_SET_RESTING] |= tw_vgdl_bit(actor);
    return true;
}

void tw_vgdl_drift_or_rest(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    bool drifts =
        actor->born != state->now.tick && tw_vgdl_has_heading(actor->heading) && actor->step > 0;
    if (!drifts || !come_to_rest(state, actor)) {
        tw_vgdl_drift(state, actor, type);
    }
}

// A sleeper whose turn has passed catches up with what it would have done in this tick.
void tw_vgdl_wake(tw_vgdl_state *state, const tw_vgdl_actor *arrival, int page, uint64_t bits) {
    for (; bits && tw_vgdl_spend(state, 1); bits &= bits - 1) {
        tw_vgdl_actor *sleeper = &state->actors[page * 64 + tw_vgdl_lowest_bit(bits)];
        const tw_vgdl_role *role = &state->roles[sleeper->type];
        if (role->bearings[arrival->type] != TW_VGDL_WITNESS) {
            continue;
        }
        tw_vgdl_page(state, page)[TW_VGDL_SET_RESTING] &= ~tw_vgdl_bit(sleeper);
        if (role->rank > state->turn) {
            tw_vgdl_start_cooldown(state, sleeper);
            if (state->pair < role->first_stop) {
                tw_vgdl_move(state, sleeper,
                             tw_vgdl_ahead(sleeper->at, sleeper->heading, sleeper->step));
            }
        }
    }
}

void tw_vgdl_unsettle(tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    for (int index = 0; index < tw_vgdl_page_count(state); index++) {
        uint64_t *page = tw_vgdl_page(state, index);
        page[TW_VGDL_SET_RESTING] &= ~tw_vgdl_near(state, page, tw_vgdl_lanes_of(actor));
    }
}
