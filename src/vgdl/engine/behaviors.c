// What each class of sprite does in its turn.
#include "vgdl/engine/chasers.h"

void tw_vgdl_behave_plainly(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    tw_vgdl_drift(state, actor, type);
    if (type->time_to_live >= 0 && state->now.tick - actor->born >= type->time_to_live) {
        tw_vgdl_remove(state, actor);
    }
}

static void flicker(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    tw_vgdl_behave_plainly(state, actor, type);
    if (state->now.tick - actor->born > type->limit) {
        tw_vgdl_remove(state, actor);
    }
}

static void spread(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    flicker(state, actor, type);
    for (int i = 0; i < 4 && state->now.tick == actor->born + 1; i++) {
        if (tw_vgdl_chance(state, type->probability)) {
            tw_vgdl_add(state, type->spawns.items[0],
                        tw_vgdl_ahead(actor->before, tw_vgdl_compass[i], state->block), false);
        }
    }
}

static void fly_anywhere(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    if (actor->heading.x == -1 && actor->heading.y == -1) {
        actor->heading = tw_vgdl_any_heading(state);
    }
    tw_vgdl_drift(state, actor, type);
}

static void release(tw_vgdl_state *state, tw_vgdl_actor *spawner, const tw_vgdl_type *type,
                    int choice) {
    tw_vgdl_actor *child = tw_vgdl_add(state, type->spawns.items[choice], spawner->at, false);
    if (!child) {
        return;
    }
    spawner->counter++;
    if (tw_vgdl_has_heading(type->spawn_orientation)) {
        child->heading = type->spawn_orientation;
    } else if (!tw_vgdl_has_heading(child->heading)) {
        child->heading = spawner->heading;
    }
}

static void spawn(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    if ((type->cooldown == 1 ||
         (unsigned)(actor->born + state->now.tick) % (unsigned)type->cooldown == 0) &&
        tw_vgdl_chance(state, type->probability)) {
        if (type->class_id == TW_VGDL_BOMBER_RANDOM_MISSILE) {
            release(state, actor, type, tw_vgdl_choose(state, type->spawns.count));
        } else {
            for (int i = 0; i < type->spawns.count; i++) {
                release(state, actor, type, i);
            }
        }
        if (type->total > 0 && actor->counter >= type->total) {
            tw_vgdl_remove(state, actor);
        }
    }
    tw_vgdl_behave_plainly(state, actor, type);
}

static void roam_and_spawn(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    tw_vgdl_walk(state, actor, tw_vgdl_any_heading(state), TW_VGDL_STILL);
    spawn(state, actor, type);
}

// In a crowd, whose course is up and who may move are as good as random, so this has no branches.
uint64_t tw_vgdl_choose_courses(tw_vgdl_state *state, tw_vgdl_actor *actors, uint64_t bits,
                                const tw_vgdl_type *type) {
    const int tick = state->now.tick, cons = type->cons;
    uint64_t due = 0, active = 0;
    for (; bits; bits &= bits - 1) {
        int index = tw_vgdl_lowest_bit(bits);
        tw_vgdl_actor *actor = &actors[index];
        int keeps = actor->counter < cons;
        actor->counter = (int16_t)((actor->counter + 1) & -keeps);
        due |= (uint64_t)!keeps << index;
        active |= (uint64_t)((actor->ready <= tick) | ((actor->flags & TW_VGDL_ORIENTED) != 0))
                  << index;
    }
    tw_random random = state->now.random;
    for (; due; due &= due - 1) {
        actors[tw_vgdl_lowest_bit(due)].course = (unsigned char)(tw_random_below(&random, 4) + 1);
    }
    state->now.random = random;
    return active;
}

static void roam(tw_vgdl_state *state, tw_vgdl_actor *actor, const tw_vgdl_type *type) {
    tw_vgdl_drift(state, actor, type);
    tw_vgdl_finish_by_walking(state, actor, tw_vgdl_course(actor));
}

tw_vgdl_behavior *tw_vgdl_class_behavior(tw_vgdl_class_id class_id) {
    static tw_vgdl_behavior *const behaviors[TW_VGDL_CLASS_COUNT] = {
        [TW_VGDL_FLICKER] = flicker,
        [TW_VGDL_ORIENTED_FLICKER] = flicker,
        [TW_VGDL_SPREADER] = spread,
        [TW_VGDL_RANDOM_MISSILE] = fly_anywhere,
        [TW_VGDL_SPAWN_POINT] = spawn,
        [TW_VGDL_SPAWN_POINT_MULTI_SPRITE] = spawn,
        [TW_VGDL_BOMBER] = spawn,
        [TW_VGDL_BOMBER_RANDOM_MISSILE] = spawn,
        [TW_VGDL_RANDOM_BOMBER] = roam_and_spawn,
        [TW_VGDL_RANDOM_NPC] = roam,
        [TW_VGDL_CHASER] = tw_vgdl_chase,
        [TW_VGDL_FLEEING] = tw_vgdl_chase,
        [TW_VGDL_LOS_CHASER] = tw_vgdl_chase,
        [TW_VGDL_PATH_CHASER] = tw_vgdl_chase_by_path,
        [TW_VGDL_PATH_ALT_CHASER] = tw_vgdl_chase_doggedly,
        [TW_VGDL_RANDOM_PATH_ALT_CHASER] = tw_vgdl_chase_doggedly,
    };
    return behaviors[class_id];
}
