#include "vgdl/engine/chasers.h"

#include "vgdl/engine/routes.h"

#include <stdlib.h>

// Four 16-bit counts, one for each direction of the compass, each at 1.
#define EVERY_WAY UINT64_C(0x0001000100010001)

// The nearest targets: the oldest of them, and how many each direction leads to or away from.
typedef struct sighting {
    tw_vgdl_actor *target;
    int distance;
    uint64_t votes;
} sighting;

static bool in_sight(const tw_vgdl_actor *chaser, int x, int y) {
    if (!chaser->course) {
        return false;
    }
    tw_vgdl_heading gaze = tw_vgdl_compass[chaser->course - 1];
    return gaze.x ? y == 0 && x * gaze.x >= 0 : x == 0 && y * gaze.y >= 0;
}

static inline void consider(const tw_vgdl_actor *chaser, const tw_vgdl_type *type,
                            tw_vgdl_actor *other, sighting *seen) {
    int x = other->at.x - chaser->at.x, y = other->at.y - chaser->at.y;
    int distance = abs(x) + abs(y);
    if (distance > seen->distance ||
        (type->class_id == TW_VGDL_LOS_CHASER && !in_sight(chaser, x, y))) {
        return;
    }
    if (distance < seen->distance) {
        *seen = (sighting){other, distance, 0};
    }
    uint64_t nearer = (uint64_t)(y < 0) | (uint64_t)(x < 0) << 16 | (uint64_t)(y > 0) << 32 |
                      (uint64_t)(x > 0) << 48;
    seen->votes += type->fleeing ? EVERY_WAY - nearer : nearer;
}

// Sprites of the very type `group` hide those of its other members.
static sighting survey(tw_vgdl_state *state, const tw_vgdl_actor *chaser, const tw_vgdl_type *type,
                       int group) {
    sighting seen = {NULL, INT32_MAX, 0};
    uint8_t own = (uint8_t)group;
    tw_vgdl_types wanted =
        state->census[group].present ? (tw_vgdl_types){1, &own} : state->game->types[group].members;
    for (int i = 0; i < wanted.count; i++) {
        int count = state->census[wanted.items[i]].present;
        tw_vgdl_spend(state, count);
        for (tw_vgdl_actor *other = NULL; count > 0; count--) {
            other = other ? tw_vgdl_next(state, other) : tw_vgdl_first(state, wanted.items[i]);
            consider(chaser, type, other, &seen);
        }
    }
    return seen;
}

// The usual target is the avatar alone, which needs no search.
static inline sighting look(tw_vgdl_state *state, const tw_vgdl_actor *chaser,
                            const tw_vgdl_type *type, int group) {
    int avatar = state->now.avatar;
    if (avatar == TW_VGDL_NONE || state->actors[avatar].type != group ||
        state->census[group].present != 1) {
        return survey(state, chaser, type, group);
    }
    sighting seen = {NULL, INT32_MAX, 0};
    consider(chaser, type, &state->actors[avatar], &seen);
    return seen;
}

void tw_vgdl_chase(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    tw_vgdl_drift(state, actor, type);
    sighting seen = look(state, actor, type, type->targets.items[0]);
    uint64_t sums = seen.votes * EVERY_WAY; // each count plus those before it
    tw_vgdl_heading heading;
    if (sums == 0 || (type->max_distance >= 0 && seen.distance > type->max_distance)) {
        heading = tw_vgdl_wander(state, actor, type);
    } else {
        int vote = tw_vgdl_choose(state, (int)(sums >> 48));
        heading = tw_vgdl_compass[(vote >= (uint16_t)sums) + (vote >= (uint16_t)(sums >> 16)) +
                                  (vote >= (uint16_t)(sums >> 32))];
    }
    tw_vgdl_finish_by_walking(state, actor, heading);
}

static void follow_route(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type,
                         int from, int to) {
    if ((tw_vgdl_is_ready(state, actor) || type->rotate_in_place) &&
        tw_vgdl_has_route(state, from, to)) {
        tw_vgdl_walk(state, actor, tw_vgdl_first_step(state, from, to), TW_VGDL_STILL);
    }
}

void tw_vgdl_chase_by_path(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    tw_vgdl_drift(state, actor, type);
    const tw_vgdl_actor *target = look(state, actor, type, type->targets.items[0]).target;
    if (target) {
        actor->counter = (int16_t)(type->cons < TW_VGDL_NEVER ? type->cons : TW_VGDL_NEVER);
        follow_route(state, actor, type, tw_vgdl_cell_at(state, actor->at),
                     tw_vgdl_cell_at(state, target->at));
    } else {
        tw_vgdl_walk(state, actor, tw_vgdl_wander(state, actor, type), TW_VGDL_STILL);
    }
}

static tw_vgdl_actor *any_member(tw_vgdl_state *state, int group) {
    int count = tw_vgdl_count_present(state, group);
    if (count == 0) {
        return NULL;
    }
    tw_vgdl_spend(state, count);
    int skip = tw_vgdl_choose(state, count);
    const uint8_t *member = state->game->types[group].members.items;
    for (; skip >= state->census[*member].present; member++) {
        skip -= state->census[*member].present;
    }
    tw_vgdl_actor *actor = tw_vgdl_first(state, *member);
    while (skip-- > 0) {
        actor = tw_vgdl_next(state, actor);
    }
    return actor;
}

static int32_t *memory_of(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    return tw_vgdl_pockets(state, actor) + state->plan->memory;
}

static tw_vgdl_point remembered_place(const tw_vgdl_state *state, const int32_t *memory) {
    int32_t target = memory[TW_VGDL_MEMORY_TARGET];
    return target > 0 ? state->actors[target - 1].at
                      : (tw_vgdl_point){memory[TW_VGDL_MEMORY_X], memory[TW_VGDL_MEMORY_Y]};
}

void tw_vgdl_chase_doggedly(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    tw_vgdl_drift(state, actor, type);
    int32_t *memory = memory_of(state, actor);
    bool aimless = type->probability > 0 && tw_vgdl_chance(state, type->probability);
    if (!aimless && (!memory[TW_VGDL_MEMORY_TARGET] ||
                     tw_vgdl_same_point(actor->at, remembered_place(state, memory)))) {
        int group = type->targets.items[tw_vgdl_choose(state, type->targets.count)];
        tw_vgdl_actor *target =
            type->random_target ? any_member(state, group) : look(state, actor, type, group).target;
        if (target) {
            target->flags |= TW_VGDL_FOLLOWED;
            memory[TW_VGDL_MEMORY_TARGET] = target->slot + 1;
        }
        aimless = !target;
    }
    if (aimless) {
        tw_vgdl_walk(state, actor, tw_vgdl_any_heading(state), TW_VGDL_STILL);
        return;
    }
    int from = tw_vgdl_cell_at(state, actor->at);
    int to = tw_vgdl_cell_at(state, remembered_place(state, memory));
    if (!memory[TW_VGDL_MEMORY_GOAL] || tw_vgdl_has_route(state, from, to)) {
        memory[TW_VGDL_MEMORY_GOAL] = to + 1;
    }
    follow_route(state, actor, type, from, memory[TW_VGDL_MEMORY_GOAL] - 1);
}

void tw_vgdl_forward(tw_vgdl_state *state, const tw_vgdl_actor *actor, int slot) {
    tw_vgdl_spend(state, state->now.used / 16);
    for (int i = 0; i < state->now.used; i++) {
        int32_t *memory = memory_of(state, &state->actors[i]);
        if (memory[TW_VGDL_MEMORY_TARGET] == actor->slot + 1) {
            memory[TW_VGDL_MEMORY_TARGET] = slot == TW_VGDL_NONE ? TW_VGDL_NONE : slot + 1;
            memory[TW_VGDL_MEMORY_X] = actor->at.x;
            memory[TW_VGDL_MEMORY_Y] = actor->at.y;
        }
    }
}
