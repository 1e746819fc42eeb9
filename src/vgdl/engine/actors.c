// Adding, moving and removing actors, with the bit sets kept in step.
#include "vgdl/engine/state.h"

#include <string.h>

#define FAR_AWAY (1 << 28) // pixels; what flies off stops here, so that sums cannot overflow
#define FEW_GAPS 32

static int32_t clamp(int32_t value, int32_t low, int32_t high) {
    value = value < low ? low : value;
    return value > high ? high : value;
}

static inline void raise_alerts(tw_vgdl_state *state, const tw_vgdl_actor *first, int second) {
    const uint64_t *as_first = state->roles[first->type].as_first;
    const uint64_t *as_second = state->roles[second].as_second;
    uint64_t *alerts = tw_vgdl_page_of(state, first) + state->layout.alerts;
    for (int word = 0; word < state->plan->pair_words; word++) {
        uint64_t pairs = as_first[word] & as_second[word];
        state->now.pending[word] |= pairs;
        for (; pairs; pairs &= pairs - 1) {
            alerts[word * 64 + tw_vgdl_lowest_bit(pairs)] |= tw_vgdl_bit(first);
        }
    }
}

static void meet_actors(tw_vgdl_state *state, const tw_vgdl_actor *actor, int page, uint64_t near) {
    for (; near && tw_vgdl_spend(state, 1); near &= near - 1) {
        const tw_vgdl_actor *other = &state->actors[page * 64 + tw_vgdl_lowest_bit(near)];
        if (tw_vgdl_overlap(state, actor->at, other->at)) {
            raise_alerts(state, actor, other->type);
            raise_alerts(state, other, actor->type);
        }
    }
}

static void meet_scenery(tw_vgdl_state *state, const tw_vgdl_actor *actor, uint32_t scenery) {
    for (; scenery; scenery &= scenery - 1) {
        raise_alerts(state, actor, state->plan->scenery_types[tw_vgdl_lowest_bit(scenery)]);
    }
}

// Puts an actor in the lanes of its place, and raises the alerts that are due there.
static inline void enter_lanes(tw_vgdl_state *state, tw_vgdl_actor *actor, uint64_t *page,
                               uint64_t bit) {
    tw_vgdl_point at = actor->at;
    if (!tw_vgdl_is_inside(state, at)) {
        actor->at =
            (tw_vgdl_point){clamp(at.x, -FAR_AWAY, FAR_AWAY), clamp(at.y, -FAR_AWAY, FAR_AWAY)};
        at.x = clamp(at.x, -state->block, state->extent.x);
        at.y = clamp(at.y, -state->block, state->extent.y);
        page[TW_VGDL_SET_OUTSIDE] |= bit;
        state->now.any_outside = true;
    }
    tw_vgdl_lanes lanes = tw_vgdl_lanes_at(state, at);
    uint32_t scenery =
        tw_vgdl_scenery_in(state, lanes) & state->roles[actor->type].scenery_partners;
    if (scenery) {
        meet_scenery(state, actor, scenery);
    }
    size_t partners = state->layout.partners + actor->type;
    int page_count = tw_vgdl_page_count(state);
    for (uint64_t pages = tw_vgdl_pages_near(state, lanes); pages; pages &= pages - 1) {
        for (int i = tw_vgdl_lowest_bit(pages); i < page_count; i += 64) {
            const uint64_t *other = tw_vgdl_page(state, i);
            uint64_t near = tw_vgdl_near(state, other, lanes) & other[partners];
            if (near) {
                meet_actors(state, actor, i, near);
            }
        }
    }
    uint64_t own_page = UINT64_C(1) << (actor->slot >> 6 & 63);
    state->visitors[lanes.top] |= own_page;
    state->visitors[lanes.bottom] |= own_page;
    uint64_t *columns = page + TW_VGDL_SET_COLUMNS, *rows = page + state->layout.rows;
    columns[lanes.left] |= bit;
    columns[lanes.right] |= bit;
    rows[lanes.top] |= bit;
    rows[lanes.bottom] |= bit;
    actor->lanes = lanes;
}

static inline void leave_lanes(const tw_vgdl_state *state, tw_vgdl_lanes lanes, uint64_t *page,
                               uint64_t bit) {
    uint64_t *columns = page + TW_VGDL_SET_COLUMNS, *rows = page + state->layout.rows;
    columns[lanes.left] &= ~bit;
    columns[lanes.right] &= ~bit;
    rows[lanes.top] &= ~bit;
    rows[lanes.bottom] &= ~bit;
    page[TW_VGDL_SET_OUTSIDE] &= ~bit;
}

void tw_vgdl_move(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_point to) {
    if (tw_vgdl_same_point(actor->at, to)) {
        return;
    }
    uint64_t *page = tw_vgdl_page_of(state, actor), bit = tw_vgdl_bit(actor);
    leave_lanes(state, actor->lanes, page, bit);
    page[TW_VGDL_SET_MOVED] |= bit;
    actor->at = to;
    enter_lanes(state, actor, page, bit);
}

// Gives `model` the next slot.
static tw_vgdl_actor *enrol(tw_vgdl_state *state, const tw_vgdl_actor *model) {
    int slot = state->now.used++;
    tw_vgdl_actor *actor = &state->actors[slot];
    *actor = *model;
    actor->slot = (uint16_t)slot;
    uint64_t *page = tw_vgdl_page_of(state, actor), bit = tw_vgdl_bit(actor);
    if (slot % 64 == 0) {
        memset(page, 0, state->layout.words * sizeof *page);
    }
    page[state->layout.types + actor->type] |= bit;
    page[TW_VGDL_SET_MOVED] |= tw_vgdl_same_point(actor->at, actor->before) ? 0 : bit;
    tw_vgdl_types partners = state->roles[actor->type].partners;
    for (int i = 0; i < partners.count; i++) {
        page[state->layout.partners + partners.items[i]] |= bit;
    }
    enter_lanes(state, actor, page, bit);
    return actor;
}

int16_t tw_vgdl_step_of(const tw_vgdl_state *state, double speed) {
    return (int16_t)(speed > 0 ? speed * state->block : TW_VGDL_STILL);
}

tw_vgdl_actor tw_vgdl_new_actor(const tw_vgdl_state *state, int type, tw_vgdl_point at) {
    const tw_vgdl_type *row = &state->game->types[type];
    const tw_vgdl_role *role = &state->roles[type];
    bool avatar = row->traits & TW_VGDL_IS_AVATAR;
    int born = state->now.tick + (avatar || role->rank >= state->turn);
    return (tw_vgdl_actor){.at = at,
                           .before = at,
                           .health = row->health,
                           .heading = row->orientation,
                           .born = (int16_t)born,
                           .ready = (int16_t)(born - 1 + role->delay),
                           .step = tw_vgdl_step_of(state, row->speed),
                           .type = (uint8_t)type,
                           .flags = (row->traits & TW_VGDL_IS_ORIENTED ? TW_VGDL_ORIENTED : 0) |
                                    (role->rank == TW_VGDL_NONE && !avatar ? TW_VGDL_IDLE : 0)};
}

tw_vgdl_actor *tw_vgdl_add(tw_vgdl_state *state, int type, tw_vgdl_point at, bool forced) {
    tw_vgdl_types rivals = state->roles[type].rivals;
    for (int i = 0; i < rivals.count && !forced; i++) {
        if (state->census[rivals.items[i]].present) {
            return NULL;
        }
    }
    if (state->now.actors == TW_VGDL_MAX_SPRITES || state->now.used == state->capacity) {
        state->now.overflowed = true;
        return NULL;
    }
    state->now.actors++;
    state->now.recount = true;
    state->census[type].present++;
    state->census[type].alive++;
    tw_vgdl_actor model = tw_vgdl_new_actor(state, type, at);
    tw_vgdl_actor *actor = enrol(state, &model);
    int32_t *pockets = tw_vgdl_pockets(state, actor);
    for (int i = 0; i < state->plan->pocket_count; i++) {
        pockets[i] = 0;
    }
    return actor;
}

void tw_vgdl_remove(tw_vgdl_state *state, tw_vgdl_actor *actor) {
    actor->flags |= TW_VGDL_DYING;
    tw_vgdl_page_of(state, actor)[TW_VGDL_SET_DYING] |= tw_vgdl_bit(actor);
    state->any_dying = true;
}

void tw_vgdl_kill(tw_vgdl_state *state, tw_vgdl_actor *actor) {
    if (!(state->game->types[actor->type].traits & TW_VGDL_IS_AVATAR)) {
        tw_vgdl_remove(state, actor);
    } else if (!(actor->flags & TW_VGDL_FALLEN)) {
        actor->flags |= TW_VGDL_FALLEN;
        state->census[actor->type].alive--;
        state->now.recount = true;
    }
}

static void drop(tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    uint64_t *page = tw_vgdl_page_of(state, actor), bit = tw_vgdl_bit(actor);
    leave_lanes(state, actor->lanes, page, bit);
    page[TW_VGDL_SET_DYING] &= ~bit;
    page[TW_VGDL_SET_MOVED] &= ~bit;
    page[state->layout.types + actor->type] &= ~bit;
    state->census[actor->type].present--;
    state->census[actor->type].alive -= !(actor->flags & TW_VGDL_FALLEN);
    state->now.actors--;
    if (actor->slot == state->now.avatar) {
        state->now.avatar = TW_VGDL_NONE;
    }
    if (actor->flags & TW_VGDL_FOLLOWED) {
        tw_vgdl_forward(state, actor, TW_VGDL_NONE);
    }
}

// Enrols the living afresh, which keeps their order and rebuilds every set.
static void close_gaps(tw_vgdl_state *state) {
    int end = state->now.used;
    for (int slot = 0, next = 0; slot < end; slot++) {
        const tw_vgdl_actor *actor = &state->actors[slot];
        if ((actor->flags & (TW_VGDL_FOLLOWED | TW_VGDL_DYING)) == TW_VGDL_FOLLOWED) {
            tw_vgdl_forward(state, actor, next);
        }
        next += !(actor->flags & TW_VGDL_DYING);
    }
    state->now.used = 0;
    memset(state->visitors, 0, (size_t)(state->height + 2) * sizeof *state->visitors);
    for (int slot = 0; slot < end; slot++) {
        tw_vgdl_actor model = state->actors[slot];
        if (!(model.flags & TW_VGDL_DYING)) {
            tw_vgdl_actor *actor = enrol(state, &model);
            memmove(tw_vgdl_pockets(state, actor), tw_vgdl_pockets(state, &model),
                    (size_t)state->plan->pocket_count * sizeof *state->pockets);
            state->now.avatar = slot == state->now.avatar ? actor->slot : state->now.avatar;
        }
    }
}

void tw_vgdl_sweep(tw_vgdl_state *state) {
    for (const tw_vgdl_actor *actor = tw_vgdl_seek(state, TW_VGDL_SET_DYING, 0); actor;
         actor = tw_vgdl_seek(state, TW_VGDL_SET_DYING, actor->slot + 1)) {
        drop(state, actor);
    }
    tw_vgdl_moment *now = &state->now;
    while (now->used > 0 && (state->actors[now->used - 1].flags & TW_VGDL_DYING)) {
        now->used--;
    }
    int gaps = now->used - now->actors;
    if (gaps >= FEW_GAPS && gaps >= now->used / 4) {
        close_gaps(state);
    }
    state->any_dying = false;
    now->recount = true;
}

int tw_vgdl_count_present(const tw_vgdl_state *state, int group) {
    tw_vgdl_types members = state->game->types[group].members;
    int count = 0;
    for (int i = 0; i < members.count; i++) {
        count += state->census[members.items[i]].present;
    }
    return count;
}
