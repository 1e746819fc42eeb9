// What a state shows of itself.
#include "vgdl/engine/effects.h"

const char *tw_vgdl_result_name(tw_vgdl_result result) {
    if (result == TW_VGDL_RUNNING) {
        return "running";
    }
    return result == TW_VGDL_WIN ? "win" : "loss";
}

tw_vgdl_result tw_vgdl_state_result(const tw_vgdl_state *state) {
    return state->now.result;
}

double tw_vgdl_state_score(const tw_vgdl_state *state) {
    return (double)state->now.score;
}

int tw_vgdl_state_ticks(const tw_vgdl_state *state) {
    return state->now.tick + 1;
}

bool tw_vgdl_state_overflowed(const tw_vgdl_state *state) {
    return state->now.overflowed;
}

static const tw_vgdl_actor *live_avatar(const tw_vgdl_state *state) {
    int slot = state->now.avatar;
    return slot == TW_VGDL_NONE || (state->actors[slot].flags & TW_VGDL_FALLEN)
               ? NULL
               : &state->actors[slot];
}

int tw_vgdl_state_actions(const tw_vgdl_state *state,
                          tw_vgdl_action actions[TW_VGDL_ACTION_COUNT]) {
    const tw_vgdl_actor *avatar = live_avatar(state);
    if (!avatar) {
        return 0;
    }
    const tw_vgdl_role *role = &state->roles[avatar->type];
    for (int i = 0; i < TW_VGDL_ACTION_COUNT; i++) {
        actions[i] = role->actions[i];
    }
    return role->action_count;
}

static tw_vgdl_sprite portray(const tw_vgdl_state *state, const tw_vgdl_actor *actor) {
    tw_vgdl_heading heading = actor->heading;
    return (tw_vgdl_sprite){actor->type,
                            (double)actor->at.x / state->block,
                            (double)actor->at.y / state->block,
                            (heading.x > 0) - (heading.x < 0),
                            (heading.y > 0) - (heading.y < 0),
                            actor->health};
}

bool tw_vgdl_state_avatar(const tw_vgdl_state *state, tw_vgdl_sprite *avatar) {
    const tw_vgdl_actor *actor = live_avatar(state);
    if (actor) {
        *avatar = portray(state, actor);
    }
    return actor != NULL;
}

int tw_vgdl_state_resource(const tw_vgdl_state *state, int type) {
    const tw_vgdl_actor *avatar = live_avatar(state);
    return avatar && tw_vgdl_has_type(state->game, type) ? tw_vgdl_holding(state, avatar, type) : 0;
}

int tw_vgdl_state_count(const tw_vgdl_state *state, int type) {
    return tw_vgdl_has_type(state->game, type) ? state->census[type].alive : 0;
}

typedef struct gallery {
    tw_vgdl_sprite *sprites;
    int capacity, count;
} gallery;

static void show(const tw_vgdl_state *state, const tw_vgdl_actor *actor, gallery *out) {
    if (out->count < out->capacity) {
        out->sprites[out->count] = portray(state, actor);
    }
    out->count++;
}

static void show_type(const tw_vgdl_state *state, int type, gallery *out) {
    uint32_t scenery = state->roles[type].scenery;
    for (int y = 0; y < state->height && scenery; y++) {
        for (int x = 0; x < state->width; x++) {
            if (tw_vgdl_scenery_row(state, y + 1)[x + 1] & scenery) {
                tw_vgdl_actor piece = tw_vgdl_new_actor(
                    state, type, (tw_vgdl_point){x * state->block, y * state->block});
                show(state, &piece, out);
            }
        }
    }
    for (const tw_vgdl_actor *actor = tw_vgdl_first(state, type); actor;
         actor = tw_vgdl_next(state, actor)) {
        if (!(actor->flags & TW_VGDL_FALLEN)) {
            show(state, actor, out);
        }
    }
}

int tw_vgdl_state_sprites(const tw_vgdl_state *state, tw_vgdl_sprite *sprites, int capacity) {
    const tw_vgdl_game *game = state->game;
    gallery out = {sprites, capacity, 0};
    for (int i = 0; i < game->order.count; i++) {
        show_type(state, game->order.items[i], &out);
    }
    for (int type = 0; type < game->type_count; type++) {
        if (state->roles[type].rank == TW_VGDL_NONE) {
            show_type(state, type, &out);
        }
    }
    return out.count;
}
