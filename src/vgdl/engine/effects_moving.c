// The effects that move or turn sprites.
#include "vgdl/engine/effects.h"

#include "vgdl/engine/chasers.h"

TW_VGDL_EFFECT(tw_vgdl_step_back) {
    tw_vgdl_point to = first->before;
    if (rule->pixel_perfect && second) {
        tw_vgdl_heading way = tw_vgdl_travel(first);
        if (way.x && !way.y) {
            to.x = second->at.x - way.x * state->block;
        } else if (way.y && !way.x) {
            to.y = second->at.y - way.y * state->block;
        }
    }
    tw_vgdl_move(state, first, to);
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_undo_all) {
    for (tw_vgdl_actor *actor = tw_vgdl_seek(state, TW_VGDL_SET_MOVED, 0);
         actor && tw_vgdl_spend(state, 1);
         actor = tw_vgdl_seek(state, TW_VGDL_SET_MOVED, actor->slot + 1)) {
        if (state->roles[actor->type].rank != TW_VGDL_NONE &&
            !tw_vgdl_types_contain(rule->except, actor->type)) {
            tw_vgdl_move(state, actor, actor->before);
        }
    }
    return rule->score;
}

// A pusher that has moved against its own heading pushes the way it faces.
TW_VGDL_EFFECT(tw_vgdl_bounce_forward) {
    tw_vgdl_heading push = tw_vgdl_travel(second);
    push.x = (int16_t)(push.x * second->heading.x < 0 ? -push.x : push.x);
    push.y = (int16_t)(push.y * second->heading.y < 0 ? -push.y : push.y);
    tw_vgdl_walk(state, first, push, second->step);
    first->heading = push;
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_pull_with_it) {
    int line = state->plan->pull_of_rule[rule - state->game->rules];
    uint64_t *pulled = tw_vgdl_page_of(state, first) + state->layout.pulled + line;
    if (!(*pulled & tw_vgdl_bit(first))) {
        *pulled |= tw_vgdl_bit(first);
        // A carrier with no speed of its own drags by as many pixels as the load's speed has tiles.
        int pixels = second->step > 0 ? second->step : first->step / state->block;
        tw_vgdl_advance(state, first, tw_vgdl_travel(second), pixels);
        if (rule->pixel_perfect) {
            tw_vgdl_move(state, first, second->at);
        }
    }
    return rule->score;
}

// Two steps down and then back the other way, like a space invader.
TW_VGDL_EFFECT(tw_vgdl_turn_around) {
    tw_vgdl_move(state, first, first->before);
    for (int i = 0; i < 2; i++) {
        first->ready = (int16_t)state->now.tick;
        tw_vgdl_walk(state, first, (tw_vgdl_heading){0, 1}, TW_VGDL_STILL);
    }
    first->heading = tw_vgdl_reverse(first->heading);
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_reverse_direction) {
    first->heading = tw_vgdl_reverse(first->heading);
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_flip_direction) {
    first->heading = tw_vgdl_any_heading(state);
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_attract_gaze) {
    if ((first->flags & second->flags & TW_VGDL_ORIENTED) &&
        tw_vgdl_chance(state, rule->probability)) {
        first->heading = second->heading;
        if (rule->align) {
            bool level = first->heading.x && !first->heading.y;
            tw_vgdl_move(state, first,
                         level ? (tw_vgdl_point){first->at.x, second->at.y}
                               : (tw_vgdl_point){second->at.x, first->at.y});
        }
    }
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_align) {
    if (rule->orient) {
        first->heading = second->heading;
    }
    tw_vgdl_move(state, first, second->at);
    return rule->score;
}

static int32_t far_side(const tw_vgdl_state *state, int way, int32_t extent, double offset) {
    return (int32_t)(way > 0 ? offset * state->block : extent - state->block * (1 + offset));
}

TW_VGDL_EFFECT(tw_vgdl_wrap_around) {
    tw_vgdl_point to = first->at;
    if (first->heading.x) {
        to.x = far_side(state, first->heading.x, state->extent.x, rule->offset);
    } else if (first->heading.y) {
        to.y = far_side(state, first->heading.y, state->extent.y, rule->offset);
    }
    tw_vgdl_move(state, first, to);
    tw_vgdl_start_cooldown(state, first);
    return rule->score;
}

// With no exit left, the traveller is lost.
TW_VGDL_EFFECT(tw_vgdl_teleport_to_exit) {
    const tw_vgdl_type *portal = &state->game->types[second->type];
    tw_vgdl_types exits = portal->targets.count ? portal->targets : portal->spawns;
    if (exits.count == 0 || (portal->traits & TW_VGDL_IS_AVATAR)) {
        return rule->score;
    }
    int count = state->census[exits.items[0]].present;
    if (count == 0) {
        tw_vgdl_kill(state, first);
        return rule->score;
    }
    tw_vgdl_spend(state, count);
    const tw_vgdl_actor *way_out = tw_vgdl_first(state, exits.items[0]);
    for (int skip = tw_vgdl_choose(state, count); skip > 0; skip--) {
        way_out = tw_vgdl_next(state, way_out);
    }
    tw_vgdl_move(state, first, way_out->at);
    tw_vgdl_start_cooldown(state, first);
    if (way_out->flags & TW_VGDL_ORIENTED) {
        first->heading = way_out->heading;
    }
    return rule->score;
}

TW_VGDL_EFFECT(tw_vgdl_set_speed_for_all) {
    tw_vgdl_types members = state->game->types[rule->stype].members;
    for (int i = 0; i < members.count; i++) {
        for (tw_vgdl_actor *actor = tw_vgdl_first(state, members.items[i]);
             actor && tw_vgdl_spend(state, 1); actor = tw_vgdl_next(state, actor)) {
            actor->step = tw_vgdl_step_of(state, rule->speed);
        }
    }
    return rule->score;
}
