// Enemies, items and fireballs, and the blocks that the player bumps.
#include "platformer/frame.h"
#include "platformer/motion.h"

#include <math.h>

#define BOUNCE_SPEED (-10.0F)
#define FIREBALL_REACH 16.0F

const tw_body_traits tw_body_traits_of[] = {
    [TW_PLATFORMER_WALKER] = {1.75F, 0.85F, 2, 12, TW_BODY_HEIGHT},
    [TW_PLATFORMER_BULLET] = {4, 0, 0, 16, TW_BODY_HEIGHT},
    [TW_PLATFORMER_MUSHROOM] = {1.75F, 0.85F, 2, 16, TW_BODY_HEIGHT},
    [TW_PLATFORMER_FLOWER] = {0, 0, 0, 16, TW_BODY_HEIGHT},
    [TW_PLATFORMER_FIREBALL] = {8, 0.95F, 1.5F, 0, 8},
};

// Walkers and mushrooms turn at walls and rest on the ground; fireballs burst and bounce.
static void roam(tw_frame *frame, tw_body *body) {
    const tw_body_traits *traits = &tw_body_traits_of[body->kind];
    bool is_fireball = body->kind == TW_PLATFORMER_FIREBALL;
    tw_mover mover = {frame->state, body->x, body->y, (float)traits->height, false, 0, 0};
    if (tw_mover_across(&mover, (float)body->facing * traits->speed)) {
        body->facing = (int8_t)-body->facing;
        if (is_fireball) {
            tw_frame_remove(frame, body);
        }
    }
    bool landed = tw_mover_down(&mover, body->vy, 0);
    if (tw_mover_up(&mover, -body->vy)) {
        body->vy = 0;
    }
    body->vy = tw_damp_fall(landed && is_fireball ? BOUNCE_SPEED : body->vy, traits->damping);
    if (!landed) {
        body->vy += traits->gravity;
    }
    body->x = mover.x;
    body->y = mover.y;
}

// What roam does for a walker that has ground under it and no wall ahead, which is most of them.
static bool stroll(const tw_platformer_state *state, tw_body *body) {
    const tw_body_traits *traits = &tw_body_traits_of[TW_PLATFORMER_WALKER];
    int row = tw_tile_of(body->y);
    float x = body->x + (float)body->facing * traits->speed;
    int ahead = tw_tile_of(x + (float)(body->facing * TW_BODY_HALF_WIDTH));
    if (body->y != (float)(row * TW_PLATFORMER_TILE_SIZE + 15) || body->vy <= 0 ||
        (tw_state_cell(state, ahead, row) & TW_CELL_SOLID) ||
        !(tw_state_cell(state, ahead, row + 1) & TW_CELL_SOLID)) {
        return false;
    }
    body->x = x;
    body->vy = tw_damp_fall(body->vy, traits->damping);
    return true;
}

static inline void move_body(tw_frame *frame, tw_body *body) {
    if (body->kind == TW_PLATFORMER_WALKER && stroll(frame->state, body)) {
        return;
    }
    if (body->rise > 0) {
        body->rise--;
        body->y -= 1;
    } else if (body->kind == TW_PLATFORMER_BULLET) {
        body->x += (float)body->facing * tw_body_traits_of[TW_PLATFORMER_BULLET].speed;
    } else if (body->kind != TW_PLATFORMER_FLOWER) {
        roam(frame, body);
    }
}

void tw_frame_add(tw_frame *frame, tw_body body) {
    tw_platformer_state *state = frame->state;
    if (state->body_count < state->course->max_bodies) {
        tw_body *added = &state->bodies[state->body_count++];
        *added = body;
        move_body(frame, added);
    }
}

void tw_frame_move_bodies(tw_frame *frame) {
    for (uint32_t index = 0; index < frame->veterans; index++) {
        if (!frame->state->bodies[index].gone) {
            move_body(frame, &frame->state->bodies[index]);
        }
    }
}

// The copies of the first and last columns that lie outside the level never change.
static void change_cell(tw_platformer_state *state, int column, int row) {
    if (column == tw_course_column(state->course, column)) {
        tw_state_change_cell(state, (uint32_t)(column * state->course->height + row));
    }
}

void tw_state_take_coin(tw_platformer_state *state, int column, int row) {
    if (!state->ignores_coins &&
        (tw_state_cell(state, column, row) & TW_CELL_TILE) == TW_PLATFORMER_COIN) {
        state->coins++;
        change_cell(state, column, row);
    }
}

// Hits whatever stands on a block that is bumped.
static void jolt(tw_frame *frame, int column, int row) {
    tw_platformer_state *state = frame->state;
    tw_state_take_coin(state, column, row);
    float left = (float)(column * TW_PLATFORMER_TILE_SIZE);
    for (uint32_t index = 0; index < frame->veterans; index++) {
        tw_body *body = &state->bodies[index];
        if (body->gone || body->x + TW_BODY_HALF_WIDTH <= left ||
            body->x - TW_BODY_HALF_WIDTH >= left + TW_PLATFORMER_TILE_SIZE ||
            tw_tile_of(body->y - 1) != row) {
            continue;
        }
        if (body->kind == TW_PLATFORMER_WALKER) {
            tw_frame_remove(frame, body);
        } else if (body->kind == TW_PLATFORMER_MUSHROOM) {
            body->facing = (int8_t)-state->player.facing;
            body->vy = BOUNCE_SPEED;
        }
    }
}

void tw_frame_bump(tw_frame *frame, int column, int row) {
    tw_platformer_state *state = frame->state;
    unsigned cell = tw_state_cell(state, column, row);
    if (!(cell & TW_CELL_CHANGES)) {
        return;
    }
    jolt(frame, column, row - 1);
    unsigned tile = cell & TW_CELL_TILE;
    bool is_large = state->player.power != TW_POWER_SMALL;
    if (tile != TW_PLATFORMER_BRICK || is_large) {
        change_cell(state, column, row);
    }
    if (tile == TW_PLATFORMER_COIN_BLOCK) {
        state->coins++;
    } else if (tile == TW_PLATFORMER_POWER_BLOCK) {
        tw_frame_add(frame,
                     (tw_body){.x = (float)(column * TW_PLATFORMER_TILE_SIZE + 9),
                               .y = (float)(row * TW_PLATFORMER_TILE_SIZE + 8),
                               .kind = is_large ? TW_PLATFORMER_FLOWER : TW_PLATFORMER_MUSHROOM,
                               .facing = 1,
                               .rise = is_large ? 8 : 9});
    }
}

// A fireball bursts on the first enemy that it touches. That kills a walker, but not a bullet.
static void resolve_fireball(tw_frame *frame, tw_body *fireball) {
    for (uint32_t index = 0; index < frame->veterans && !fireball->gone; index++) {
        tw_body *body = &frame->state->bodies[index];
        bool is_enemy = body->kind == TW_PLATFORMER_WALKER || body->kind == TW_PLATFORMER_BULLET;
        float dy = fireball->y - body->y;
        if (is_enemy && !body->gone && fabsf(fireball->x - body->x) < FIREBALL_REACH &&
            dy > -TW_BODY_HEIGHT && dy < (float)tw_body_traits_of[TW_PLATFORMER_FIREBALL].height) {
            tw_frame_remove(frame, fireball);
            if (body->kind == TW_PLATFORMER_WALKER) {
                tw_frame_remove(frame, body);
            }
        }
    }
}

void tw_frame_resolve_fireballs(tw_frame *frame) {
    for (uint32_t index = 0; index < frame->state->body_count; index++) {
        if (frame->state->bodies[index].kind == TW_PLATFORMER_FIREBALL) {
            resolve_fireball(frame, &frame->state->bodies[index]);
        }
    }
}
