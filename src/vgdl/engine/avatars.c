// What an action does to each class of avatar.
#include "vgdl/engine/motion.h"

static const tw_vgdl_heading action_headings[TW_VGDL_ACTION_COUNT] = {[TW_VGDL_UP] = {0, -1},
                                                                      [TW_VGDL_DOWN] = {0, 1},
                                                                      [TW_VGDL_LEFT] = {-1, 0},
                                                                      [TW_VGDL_RIGHT] = {1, 0}};

static int32_t *ammo_pocket(const tw_vgdl_state *state, const tw_vgdl_actor *avatar,
                            const tw_vgdl_type *type, int weapon) {
    if (weapon >= type->ammo.count) {
        return NULL;
    }
    return tw_vgdl_pockets(state, avatar) + state->roles[type->ammo.items[weapon]].pocket;
}

// Fires the first weapon that has ammunition: from the avatar's own tile if it has no heading of
// its class, and else from the next.
static void shoot(tw_vgdl_state *state, const tw_vgdl_actor *avatar, const tw_vgdl_type *type) {
    bool aimed = type->class_id != TW_VGDL_FLAK_AVATAR;
    for (int weapon = 0; weapon < type->spawns.count; weapon++) {
        int32_t *ammo = ammo_pocket(state, avatar, type, weapon);
        if (ammo && (*ammo <= 0 || *ammo <= type->min_ammo)) {
            continue;
        }
        tw_vgdl_point at =
            aimed ? tw_vgdl_ahead(avatar->at, avatar->heading, state->block) : avatar->at;
        tw_vgdl_actor *shot = tw_vgdl_add(state, type->spawns.items[weapon], at, false);
        if (shot && aimed && (shot->flags & TW_VGDL_ORIENTED)) {
            shot->heading = avatar->heading;
        }
        if (shot && ammo) {
            *ammo -= type->ammo_cost;
        }
        return;
    }
}

typedef void steering(tw_vgdl_state *state, tw_vgdl_actor *avatar, const tw_vgdl_type *type,
                      tw_vgdl_heading wish);

static void walk(tw_vgdl_state *state, tw_vgdl_actor *avatar, const tw_vgdl_type *type,
                 tw_vgdl_heading wish) {
    (void)type;
    tw_vgdl_walk(state, avatar, wish, TW_VGDL_STILL);
}

static void walk_facing(tw_vgdl_state *state, tw_vgdl_actor *avatar, const tw_vgdl_type *type,
                        tw_vgdl_heading wish) {
    (void)type;
    if (tw_vgdl_walk(state, avatar, wish, TW_VGDL_STILL)) {
        avatar->heading = wish;
    }
}

static void fly_blind(tw_vgdl_state *state, tw_vgdl_actor *avatar, const tw_vgdl_type *type,
                      tw_vgdl_heading wish) {
    (void)wish;
    tw_vgdl_drift(state, avatar, type);
}

static void fly(tw_vgdl_state *state, tw_vgdl_actor *avatar, const tw_vgdl_type *type,
                tw_vgdl_heading wish) {
    if (tw_vgdl_has_heading(wish)) {
        avatar->heading = wish;
    }
    tw_vgdl_drift(state, avatar, type);
}

static void fly_trailing(tw_vgdl_state *state, tw_vgdl_actor *avatar, const tw_vgdl_type *type,
                         tw_vgdl_heading wish) {
    bool square = wish.x * avatar->heading.x + wish.y * avatar->heading.y == 0;
    fly(state, avatar, type, square ? wish : avatar->heading);
    if (!tw_vgdl_overlap(state, avatar->at, avatar->before)) {
        tw_vgdl_add(state, type->spawns.items[0], avatar->before, false);
    }
}

static steering *const steerings[TW_VGDL_CLASS_COUNT] = {
    [TW_VGDL_MOVING_AVATAR] = walk,          [TW_VGDL_HORIZONTAL_AVATAR] = walk,
    [TW_VGDL_VERTICAL_AVATAR] = walk,        [TW_VGDL_FLAK_AVATAR] = walk,
    [TW_VGDL_ORIENTED_AVATAR] = walk_facing, [TW_VGDL_SHOOT_AVATAR] = walk_facing,
    [TW_VGDL_MISSILE_AVATAR] = fly_blind,    [TW_VGDL_ONGOING_AVATAR] = fly,
    [TW_VGDL_ONGOING_SHOOT_AVATAR] = fly,    [TW_VGDL_ONGOING_TURNING_AVATAR] = fly_trailing,
};

void tw_vgdl_steer_avatar(tw_vgdl_state *state, tw_vgdl_actor *avatar, tw_vgdl_action action) {
    const tw_vgdl_type *type = &state->game->types[avatar->type];
    if ((unsigned)action >= TW_VGDL_ACTION_COUNT ||
        !(state->roles[avatar->type].action_set >> action & 1)) {
        action = TW_VGDL_NOTHING;
    }
    steerings[type->class_id](state, avatar, type, action_headings[action]);
    if (action == TW_VGDL_USE) {
        shoot(state, avatar, type);
    }
}
