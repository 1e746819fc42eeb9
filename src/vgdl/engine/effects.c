// The effects that kill, count and shield, and the table of them all.
#include "vgdl/engine/effects.h"

#include "vgdl/engine/motion.h"

// Sums stop here, so that adding any parameter to one cannot overflow.
static int32_t bounded(int32_t value, int32_t low) {
    const int32_t high = 1000000000;
    value = value < low ? low : value;
    return value > high ? high : value;
}

void tw_vgdl_give(tw_vgdl_state *state, const tw_vgdl_actor *actor, int resource, int amount) {
    int32_t *pocket = tw_vgdl_pockets(state, actor) + state->roles[resource].pocket;
    *pocket = bounded(*pocket + amount, 0);
}

static int kill_if(tw_vgdl_state *state, const tw_vgdl_rule *rule, tw_vgdl_actor *actor,
                   bool holds) {
    if (!holds) {
        return 0;
    }
    tw_vgdl_kill(state, actor);
    return rule->score;
}

static TW_VGDL_EFFECT(kill_sprite) {
    return kill_if(state, rule, first, true);
}

static TW_VGDL_EFFECT(kill_both) {
    tw_vgdl_kill(state, second);
    return kill_if(state, rule, first, true);
}

static TW_VGDL_EFFECT(kill_all) {
    for (tw_vgdl_actor *actor = tw_vgdl_first(state, rule->stype); actor && tw_vgdl_spend(state, 1);
         actor = tw_vgdl_next(state, actor)) {
        tw_vgdl_kill(state, actor);
    }
    return rule->score;
}

static TW_VGDL_EFFECT(kill_if_has_more) {
    return kill_if(state, rule, first,
                   tw_vgdl_holding(state, first, rule->resource) >= rule->limit);
}

static TW_VGDL_EFFECT(kill_if_has_less) {
    return kill_if(state, rule, first,
                   tw_vgdl_holding(state, first, rule->resource) <= rule->limit);
}

static TW_VGDL_EFFECT(kill_if_other_has_more) {
    bool holds = tw_vgdl_holding(state, second, rule->resource) >= rule->limit;
    if (holds && rule->subtract) {
        tw_vgdl_give(state, second, rule->resource, -rule->limit);
    }
    return kill_if(state, rule, first, holds);
}

static TW_VGDL_EFFECT(kill_if_from_above) {
    return kill_if(state, rule, first,
                   first->before.y > second->before.y + state->block / 2 &&
                       second->at.y > second->before.y);
}

// Both kill a sprite that is standing still.
static TW_VGDL_EFFECT(kill_by_approach) {
    tw_vgdl_heading own = tw_vgdl_travel(first), other = tw_vgdl_travel(second);
    bool head_on = own.x * other.y == own.y * other.x && own.x * other.x + own.y * other.y < 0;
    return kill_if(state, rule, first,
                   !tw_vgdl_has_heading(own) ||
                       head_on == (rule->effect == TW_VGDL_KILL_IF_FRONTAL));
}

static TW_VGDL_EFFECT(kill_if_score_negative) {
    return kill_if(state, rule, first, state->now.score < 0);
}

static const tw_vgdl_type *as_resource(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    const tw_vgdl_type *type = &state->game->types[actor->type];
    return type->class_id == TW_VGDL_RESOURCE ? type : NULL;
}

// Takes as much as there is room for; with no room, leaves the resource where it is.
static TW_VGDL_EFFECT(collect_resource) {
    const tw_vgdl_type *resource = as_resource(state, first);
    if (!resource) {
        return rule->score;
    }
    int room = resource->limit - tw_vgdl_holding(state, second, first->type);
    if (room <= 0) {
        return 0;
    }
    tw_vgdl_give(state, second, first->type, resource->value < room ? resource->value : room);
    if (rule->kill_resource) {
        tw_vgdl_remove(state, first);
    }
    return rule->score;
}

// Takes all or nothing, and uses the resource up either way.
static TW_VGDL_EFFECT(collect_resource_if_held) {
    const tw_vgdl_type *resource = as_resource(state, first);
    if (!resource) {
        return rule->score;
    }
    if (tw_vgdl_holding(state, second, rule->resource) < rule->value) {
        return 0;
    }
    bool fits = tw_vgdl_holding(state, second, first->type) + resource->value <= resource->limit;
    if (fits) {
        tw_vgdl_give(state, second, first->type, resource->value);
    }
    if (rule->kill_resource) {
        tw_vgdl_remove(state, first);
    }
    return fits ? rule->score : 0;
}

static TW_VGDL_EFFECT(change_resource) {
    int limit = state->roles[rule->resource].resource_limit;
    if (tw_vgdl_holding(state, first, rule->resource) + rule->value > limit) {
        return 0;
    }
    tw_vgdl_give(state, first, rule->resource, rule->value);
    if (rule->kill_resource) {
        tw_vgdl_remove(state, second);
    }
    return rule->score;
}

// Plain addHealthPoints does nothing if the sum would so much as reach the limit.
static TW_VGDL_EFFECT(add_health_points) {
    int limit = state->game->types[first->type].health_limit;
    int health = first->health + rule->value;
    if (health >= limit && rule->effect == TW_VGDL_ADD_HEALTH_POINTS) {
        return 0;
    }
    first->health = bounded(health < limit ? health : limit, -1000000000);
    if (rule->kill_second && second) {
        tw_vgdl_kill(state, second);
    }
    return rule->score;
}

static TW_VGDL_EFFECT(subtract_health_points) {
    first->health = bounded(first->health - rule->value, -1000000000);
    if (first->health > rule->limit) {
        return rule->score;
    }
    tw_vgdl_kill(state, first);
    return rule->score_if_killed;
}

// For the rest of the tick, stops the rules that name the first sprite's very type.
static TW_VGDL_EFFECT(shield_from) {
    const tw_vgdl_game *game = state->game;
    tw_vgdl_spend(state, game->rule_count / 4);
    for (int i = 0; i < game->rule_count; i++) {
        const tw_vgdl_rule *threat = &game->rules[i];
        if (threat->first == first->type && threat->second == rule->stype &&
            threat->effect == rule->inner) {
            state->shielded[i / 64] |= UINT64_C(1) << i % 64;
            state->any_shielded = true;
        }
    }
    return rule->score;
}

static TW_VGDL_EFFECT(add_timer) {
    tw_vgdl_set_timer(state, rule, state->now.tick + rule->timer, true);
    return rule->score;
}

tw_vgdl_effect_fn *const tw_vgdl_effect_functions[TW_VGDL_EFFECT_COUNT] = {
    [TW_VGDL_STEP_BACK] = tw_vgdl_step_back,
    [TW_VGDL_UNDO_ALL] = tw_vgdl_undo_all,
    [TW_VGDL_BOUNCE_FORWARD] = tw_vgdl_bounce_forward,
    [TW_VGDL_PULL_WITH_IT] = tw_vgdl_pull_with_it,
    [TW_VGDL_TURN_AROUND] = tw_vgdl_turn_around,
    [TW_VGDL_REVERSE_DIRECTION] = tw_vgdl_reverse_direction,
    [TW_VGDL_FLIP_DIRECTION] = tw_vgdl_flip_direction,
    [TW_VGDL_ATTRACT_GAZE] = tw_vgdl_attract_gaze,
    [TW_VGDL_ALIGN] = tw_vgdl_align,
    [TW_VGDL_WRAP_AROUND] = tw_vgdl_wrap_around,
    [TW_VGDL_TELEPORT_TO_EXIT] = tw_vgdl_teleport_to_exit,
    [TW_VGDL_SET_SPEED_FOR_ALL] = tw_vgdl_set_speed_for_all,
    [TW_VGDL_KILL_SPRITE] = kill_sprite,
    [TW_VGDL_KILL_BOTH] = kill_both,
    [TW_VGDL_KILL_ALL] = kill_all,
    [TW_VGDL_KILL_IF_HAS_MORE] = kill_if_has_more,
    [TW_VGDL_KILL_IF_HAS_LESS] = kill_if_has_less,
    [TW_VGDL_KILL_IF_OTHER_HAS_MORE] = kill_if_other_has_more,
    [TW_VGDL_KILL_IF_FROM_ABOVE] = kill_if_from_above,
    [TW_VGDL_KILL_IF_FRONTAL] = kill_by_approach,
    [TW_VGDL_KILL_IF_NOT_FRONTAL] = kill_by_approach,
    [TW_VGDL_KILL_IF_SCORE_NEGATIVE] = kill_if_score_negative,
    [TW_VGDL_TRANSFORM_TO] = tw_vgdl_transform_to,
    [TW_VGDL_TRANSFORM_TO_ALL] = tw_vgdl_transform_to_all,
    [TW_VGDL_TRANSFORM_IF_COUNT] = tw_vgdl_transform_if_count,
    [TW_VGDL_TRANSFORM_TO_RANDOM_CHILD] = tw_vgdl_transform_to_random_child,
    [TW_VGDL_TRANSFORM_TO_SINGLETON] = tw_vgdl_transform_to_singleton,
    [TW_VGDL_CLONE_SPRITE] = tw_vgdl_clone_sprite,
    [TW_VGDL_SPAWN] = tw_vgdl_spawn,
    [TW_VGDL_SPAWN_IF_HAS_MORE] = tw_vgdl_spawn_if_has,
    [TW_VGDL_SPAWN_IF_HAS_LESS] = tw_vgdl_spawn_if_has,
    [TW_VGDL_SPAWN_BEHIND] = tw_vgdl_spawn_behind,
    [TW_VGDL_SPAWN_ABOVE] = tw_vgdl_spawn_beside,
    [TW_VGDL_SPAWN_BELOW] = tw_vgdl_spawn_beside,
    [TW_VGDL_SPAWN_LEFT] = tw_vgdl_spawn_beside,
    [TW_VGDL_SPAWN_RIGHT] = tw_vgdl_spawn_beside,
    [TW_VGDL_COLLECT_RESOURCE] = collect_resource,
    [TW_VGDL_COLLECT_RESOURCE_IF_HELD] = collect_resource_if_held,
    [TW_VGDL_CHANGE_RESOURCE] = change_resource,
    [TW_VGDL_ADD_HEALTH_POINTS] = add_health_points,
    [TW_VGDL_ADD_HEALTH_POINTS_TO_MAX] = add_health_points,
    [TW_VGDL_SUBTRACT_HEALTH_POINTS] = subtract_health_points,
    [TW_VGDL_SHIELD_FROM] = shield_from,
    [TW_VGDL_ADD_TIMER] = add_timer,
};
