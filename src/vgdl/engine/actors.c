// Adding, moving and removing actors, with the bit sets kept in step.
#include "base/hints.h"
#include "vgdl/engine/shortcuts.h"

#include <string.h>

#define FAR_AWAY (1 << 28) // pixels; what flies off stops here, so that sums cannot overflow
#define FEW_GAPS 32
#define FEW_PAGES 8

static int32_t clamp(int32_t value, int32_t low, int32_t high) {
    value = value < low ? low : value;
    return value > high ? high : value;
}

static inline void raise_word(tw_vgdl_state *state, const tw_vgdl_actor *first, int word,
                              uint64_t pairs) {
    if (pairs) {
        uint64_t *alerts = tw_vgdl_page_of(state, first) + state->layout.alerts + 64 * word;
        state->now.pending[word] |= pairs;
        for (; pairs; pairs &= pairs - 1) {
            alerts[tw_vgdl_lowest_bit(pairs)] |= tw_vgdl_bit(first);
        }
    }
}

// Alerts the pairs in which each of two touching sprites is first, and the other is second.
static void raise_alerts(tw_vgdl_state *state, const tw_vgdl_actor *a, const tw_vgdl_actor *b) {
    const tw_vgdl_role *of_a = &state->roles[a->type], *of_b = &state->roles[b->type];
    int word = 0;
    do {
        raise_word(state, a, word, of_a->as_first[word] & of_b->as_second[word]);
        raise_word(state, b, word, of_b->as_first[word] & of_a->as_second[word]);
    } while (++word < state->plan->pair_words);
}

static void meet_some(tw_vgdl_state *state, const tw_vgdl_actor *actor, int page, uint64_t near) {
    const tw_vgdl_actor *actors = state->actors + 64 * page;
    uint64_t resting = near & tw_vgdl_page(state, page)[TW_VGDL_SET_RESTING];
    if (resting) {
        tw_vgdl_wake(state, actor, page, resting);
    }
    for (; near && tw_vgdl_spend(state, 1); near &= near - 1) {
        const tw_vgdl_actor *other = actors + tw_vgdl_lowest_bit(near);
        if (tw_vgdl_overlap(state, actor->at, other->at)) {
            raise_alerts(state, actor, other);
        }
    }
}

static inline uint64_t partners_near(const tw_vgdl_state *state, const tw_vgdl_actor *actor,
                                     int index) {
    const uint64_t *page = tw_vgdl_page(state, index);
    return tw_vgdl_near(state, page, tw_vgdl_lanes_of(actor)) &
           page[state->layout.partners + actor->type];
}

// Raises the alerts that are due where an actor has just come.
static void meet(tw_vgdl_state *state, const tw_vgdl_actor *actor, uint32_t scenery) {
    for (; scenery; scenery &= scenery - 1) {
        raise_alerts(state, actor, &state->props[tw_vgdl_lowest_bit(scenery)]);
    }
    for (int base = 0; base < state->now.used; base += 64 * 64) {
        for (uint64_t pages =
                 tw_vgdl_pages_near(state, tw_vgdl_lanes_of(actor), base, state->now.used);
             pages; pages &= pages - 1) {
            int index = (base >> 6) + tw_vgdl_lowest_bit(pages);
            uint64_t near = partners_near(state, actor, index) &
                            ~(index == actor->slot >> 6 ? tw_vgdl_bit(actor) : 0);
            if (near) {
                meet_some(state, actor, index, near);
            }
        }
    }
}

// Notes that an actor is partly off the map, and returns the nearest place that has lanes.
static tw_vgdl_point go_outside(tw_vgdl_state *state, tw_vgdl_actor *actor) {
    tw_vgdl_point at = actor->at;
    actor->at = (tw_vgdl_point){clamp(at.x, -FAR_AWAY, FAR_AWAY), clamp(at.y, -FAR_AWAY, FAR_AWAY)};
    tw_vgdl_page_of(state, actor)[TW_VGDL_SET_OUTSIDE] |= tw_vgdl_bit(actor);
    state->now.any_outside = true;
    return (tw_vgdl_point){clamp(at.x, -state->block, state->extent.x),
                           clamp(at.y, -state->block, state->extent.y)};
}

// Asking a few pages outright is faster than finding out which are worth asking.
static inline bool may_meet_in_later_pages(const tw_vgdl_state *state, const tw_vgdl_actor *actor,
                                           tw_vgdl_lanes lanes) {
    int pages = tw_vgdl_page_count(state);
    uint64_t near = pages > FEW_PAGES;
    for (int index = 1; index < pages && index < FEW_PAGES; index++) {
        const uint64_t *page = tw_vgdl_page(state, index);
        near |= tw_vgdl_near(state, page, lanes) & page[state->layout.partners + actor->type];
    }
    return near != 0;
}

// The usual case, a game of one page and no scenery met, needs no more than this.
TW_INLINED void enter_lanes(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_lanes lanes,
                            uint32_t scenery) {
    scenery &= state->roles[actor->type].scenery_partners;
    uint64_t near = tw_vgdl_near(state, state->pages, lanes) &
                    state->pages[state->layout.partners + actor->type];
    bool further = state->now.used > 64 && may_meet_in_later_pages(state, actor, lanes);
    tw_vgdl_join_lanes(state, actor, lanes);
    if (scenery || further) {
        meet(state, actor, scenery);
    } else if (near) {
        meet_some(state, actor, 0, near);
    }
}

static inline tw_vgdl_lanes find_lanes(tw_vgdl_state *state, tw_vgdl_actor *actor) {
    return tw_vgdl_lanes_at(state, tw_vgdl_is_inside(state, actor->at) ? actor->at
                                                                       : go_outside(state, actor));
}

static inline void leave_lanes(const tw_vgdl_state *state, const tw_vgdl_actor *actor,
                               uint64_t *page, uint64_t bit) {
    uint64_t *columns = page + TW_VGDL_SET_COLUMNS, *rows = page + state->layout.rows;
    columns[actor->left] &= ~bit;
    columns[actor->right] &= ~bit;
    rows[actor->top] &= ~bit;
    rows[actor->bottom] &= ~bit;
    page[TW_VGDL_SET_OUTSIDE] &= ~bit;
}

// The first half of a move, which enter_lanes completes.
static inline void depart(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_point to) {
    uint64_t *page = tw_vgdl_page_of(state, actor), bit = tw_vgdl_bit(actor);
    leave_lanes(state, actor, page, bit);
    page[TW_VGDL_SET_MOVED] |= bit;
    actor->at = to;
}

static void place(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_point to) {
    depart(state, actor, to);
    tw_vgdl_lanes lanes = find_lanes(state, actor);
    enter_lanes(state, actor, lanes, tw_vgdl_scenery_in(state, lanes));
}

void tw_vgdl_move_unless_barred(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_point to) {
    tw_vgdl_lanes lanes = tw_vgdl_lanes_at(state, to);
    uint32_t scenery = tw_vgdl_scenery_in(state, lanes);
    if (!(scenery & state->roles[actor->type].barriers)) {
        depart(state, actor, to);
        enter_lanes(state, actor, lanes, scenery);
    }
}

void tw_vgdl_move(tw_vgdl_state *state, tw_vgdl_actor *actor, tw_vgdl_point to) {
    if (!tw_vgdl_same_point(actor->at, to)) {
        place(state, actor, to);
    }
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
    tw_vgdl_types partners = state->roles[actor->type].partners;
    for (int i = 0; i < partners.count; i++) {
        page[state->layout.partners + partners.items[i]] |= bit;
    }
    place(state, actor, actor->at);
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
    if (state->plan->rests) {
        tw_vgdl_unsettle(state, actor);
    }
    uint64_t *page = tw_vgdl_page_of(state, actor), bit = tw_vgdl_bit(actor);
    leave_lanes(state, actor, page, bit);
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
