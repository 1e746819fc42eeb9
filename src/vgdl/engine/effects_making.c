// The effects that make sprites.
#include "vgdl/engine/effects.h"

#include "vgdl/engine/motion.h"

static bool is_avatar(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    return state->game->types[actor->type].traits & TW_VGDL_IS_AVATAR;
}

// Passes the past move, the resources and the player from `old` to `heir`, and retires `old`.
static void succeed(tw_vgdl_state *state, tw_vgdl_actor *old, tw_vgdl_actor *heir) {
    heir->before = old->before;
    const tw_vgdl_plan *plan = state->plan;
    int resources = plan->memory == TW_VGDL_NONE ? plan->pocket_count : plan->memory;
    for (int i = 0; i < resources; i++) {
        int32_t amount = tw_vgdl_pockets(state, old)[i];
        tw_vgdl_pockets(state, heir)[i] = amount > 0 ? amount : 0;
    }
    if (is_avatar(state, old) && is_avatar(state, heir)) {
        state->now.avatar = heir->slot;
        tw_vgdl_remove(state, old);
    } else {
        tw_vgdl_kill(state, old);
    }
}

static void transform(tw_vgdl_state *state, const tw_vgdl_rule *rule, tw_vgdl_actor *old,
                      tw_vgdl_actor *second, int type, bool forced) {
    tw_vgdl_actor *heir = tw_vgdl_add(state, type, old->at, forced);
    if (!heir) {
        return;
    }
    if (rule->force_orientation ||
        ((heir->flags & old->flags & TW_VGDL_ORIENTED) && !tw_vgdl_has_heading(heir->heading))) {
        heir->heading = old->heading;
    }
    heir->health = old->health;
    succeed(state, old, heir);
    if (rule->kill_second && second) {
        tw_vgdl_remove(state, second);
    }
}

TW_VGDL_EFFECT(tw_vgdl_transform_to) {
    if (!(first->flags & TW_VGDL_FALLEN)) {
        transform(state, rule, first, second, rule->stype, false);
    }
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_transform_to_all) {
    int end = state->now.used;
    for (tw_vgdl_actor *actor = tw_vgdl_first(state, rule->stype);
         actor && actor->slot < end && tw_vgdl_spend(state, 1);
         actor = tw_vgdl_next(state, actor)) {
        transform(state, rule, actor, second, rule->stype_to, true);
    }
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_transform_if_count) {
    int count = tw_vgdl_count_present(state, rule->stype_count);
    bool holds = count >= rule->at_least && count <= rule->at_most;
    if (holds || rule->stype_to != TW_VGDL_NONE) {
        transform(state, rule, first, second, holds ? rule->stype : rule->stype_to, true);
    }
    return holds ? rule->score : 0;
}

TW_VGDL_EFFECT(tw_vgdl_transform_to_random_child) {
    tw_vgdl_types members = state->game->types[rule->stype].members;
    uint8_t choices[TW_VGDL_MAX_TYPES];
    int count = 0;
    for (int i = 0; i < members.count; i++) {
        if (members.items[i] != rule->stype && state->game->types[members.items[i]].class_id) {
            choices[count++] = members.items[i];
        }
    }
    if (count > 0) {
        transform(state, rule, first, second, choices[tw_vgdl_choose(state, count)], false);
    }
    return rule->score;
}

// Unlike a transformation, this keeps the heading whenever it can, and not the health.
static tw_vgdl_actor *replace(tw_vgdl_state *state, tw_vgdl_actor *old, int type) {
    tw_vgdl_actor *heir = tw_vgdl_add(state, type, old->at, false);
    if (heir) {
        if (heir->flags & old->flags & TW_VGDL_ORIENTED) {
            heir->heading = old->heading;
        }
        succeed(state, old, heir);
    }
    return heir;
}

TW_VGDL_EFFECT(tw_vgdl_transform_to_singleton) {
    int end = state->now.used;
    for (tw_vgdl_actor *actor = tw_vgdl_first(state, rule->stype);
         actor && actor->slot < end && tw_vgdl_spend(state, 1);
         actor = tw_vgdl_next(state, actor)) {
        replace(state, actor, rule->stype_to);
    }
    tw_vgdl_actor *heir = replace(state, first, rule->stype);
    if (heir && rule->take_orientation) {
        heir->flags |= TW_VGDL_ORIENTED;
        heir->heading = tw_vgdl_reverse(second->heading);
    }
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_clone_sprite) {
    tw_vgdl_add(state, first->type, first->at, false);
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_spawn) {
    if (tw_vgdl_chance(state, rule->probability)) {
        tw_vgdl_add(state, rule->stype, first->at, false);
    }
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_spawn_if_has) {
    int32_t held = tw_vgdl_holding(state, first, rule->resource);
    bool holds =
        rule->effect == TW_VGDL_SPAWN_IF_HAS_MORE ? held >= rule->limit : held <= rule->limit;
    if (!holds || !tw_vgdl_chance(state, rule->probability)) {
        return 0;
    }
    tw_vgdl_add(state, rule->stype, first->at, false);
    if (rule->effect == TW_VGDL_SPAWN_IF_HAS_MORE) {
        tw_vgdl_give(state, first, rule->resource, -rule->spend);
    }
    return rule->score;
}

// Spawns next to the second sprite, or to where it was: then only if it has got clear of there.
static void spawn_near(tw_vgdl_state *state, const tw_vgdl_rule *rule, const tw_vgdl_actor *second,
                       bool behind, tw_vgdl_heading side) {
    if ((!behind || !tw_vgdl_overlap(state, second->at, second->before)) &&
        tw_vgdl_chance(state, rule->probability)) {
        tw_vgdl_point from = behind ? second->before : second->at;
        tw_vgdl_add(state, rule->stype, tw_vgdl_ahead(from, side, state->block), false);
    }
}

TW_VGDL_EFFECT(tw_vgdl_spawn_behind) {
    spawn_near(state, rule, second, true, (tw_vgdl_heading){0, 0});
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_spawn_beside) {
    tw_vgdl_heading side = {
        (int16_t)((rule->effect == TW_VGDL_SPAWN_RIGHT) - (rule->effect == TW_VGDL_SPAWN_LEFT)),
        (int16_t)((rule->effect == TW_VGDL_SPAWN_BELOW) - (rule->effect == TW_VGDL_SPAWN_ABOVE))};
    spawn_near(state, rule, second, rule->step_back, side);
    return rule->score;
}
