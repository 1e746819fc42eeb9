// The player: its move, and what touching another body does to it.
#include "platformer/frame.h"
#include "platformer/motion.h"

#include <math.h>

#define JUMP_SPEED (-1.9F) // for each unit of the jump counter
#define FALL_DAMPING 0.85F
#define GRAVITY 3.0F

enum {
    JUMP_COUNT = 7,
    STOMP_COUNT = 8,
    POWER_PAUSE = 9,
    HARM_INVULNERABILITY = 32,
    MAX_FIREBALLS = 2
};

static inline tw_mover player_mover(tw_platformer_state *state) {
    const tw_player *player = &state->player;
    float height = (float)player->height;
    return (tw_mover){state, player->x, player->y, height, !state->ignores_coins, 0, 0};
}

static void move_vertically(tw_frame *frame, float dy) {
    tw_player *player = &frame->state->player;
    tw_mover mover = player_mover(frame->state);
    if (tw_mover_down(&mover, dy, 1)) {
        player->on_ground = true;
    } else if (tw_mover_up(&mover, -dy)) {
        tw_frame_bump(frame, mover.hit_column, mover.hit_row);
        player->jump_counter = 0;
        player->vy = 0;
    }
    player->y = mover.y;
}

static void apply_jump_key(tw_frame *frame, bool held) {
    tw_player *player = &frame->state->player;
    if (!held) {
        player->jump_counter = 0;
    } else if (player->on_ground && player->may_jump) {
        player->jump_counter = JUMP_COUNT;
        player->vy = JUMP_COUNT * JUMP_SPEED;
        player->on_ground = false;
        tw_mover mover = player_mover(frame->state);
        if (tw_mover_probe_above(&mover, mover.y - 4 - mover.height)) {
            tw_frame_bump(frame, mover.hit_column, mover.hit_row);
        }
    } else if (player->jump_counter > 0) {
        player->vy = (float)player->jump_counter * JUMP_SPEED;
        player->jump_counter--;
    }
}

static void apply_direction_keys(tw_player *player, unsigned action) {
    float acceleration = action & TW_PLATFORMER_SPEED ? 1.2F : 0.6F;
    if ((action & TW_PLATFORMER_LEFT) && !player->ducking) {
        player->vx -= acceleration;
        player->facing = -1;
    }
    if ((action & TW_PLATFORMER_RIGHT) && !player->ducking) {
        player->vx += acceleration;
        player->facing = 1;
    }
    if (fabsf(player->vx) < 0.5F) {
        player->vx = 0;
    }
}

static void apply_speed_key(tw_frame *frame, bool held) {
    tw_player *player = &frame->state->player;
    if (player->power == TW_POWER_FIRE && held && player->may_throw &&
        frame->fireballs < MAX_FIREBALLS) {
        tw_frame_add(frame, (tw_body){.x = player->x + (float)(player->facing * 6),
                                      .y = player->y - 20,
                                      .vy = 4,
                                      .kind = TW_PLATFORMER_FIREBALL,
                                      .facing = player->facing});
    }
    player->may_throw = !held;
}

static void travel(tw_frame *frame) {
    tw_platformer_state *state = frame->state;
    tw_player *player = &state->player;
    player->on_ground = false;
    tw_mover mover = player_mover(state);
    if (tw_mover_across(&mover, player->vx)) {
        player->vx = 0;
    }
    player->x = mover.x;
    move_vertically(frame, player->vy);
    if (player->x < 0) {
        player->x = 0;
        player->vx = 0;
    }
    if (player->x > state->course->exit_x) {
        player->x = state->course->exit_x;
        player->vx = 0;
        state->result = TW_PLATFORMER_WIN;
    }
    player->vx *= TW_PLAYER_DAMPING;
    player->vy = tw_damp_fall(player->vy, FALL_DAMPING);
    if (!player->on_ground) {
        player->vy += GRAVITY;
    }
}

void tw_frame_move_player(tw_frame *frame, unsigned action) {
    tw_player *player = &frame->state->player;
    if (player->invulnerability > 0) {
        player->invulnerability--;
    }
    frame->was_on_ground = player->on_ground;
    if (player->on_ground) {
        player->ducking = (action & TW_PLATFORMER_DOWN) && player->power != TW_POWER_SMALL;
    }
    player->height =
        player->power != TW_POWER_SMALL && !player->ducking ? 2 * TW_BODY_HEIGHT : TW_BODY_HEIGHT;
    if (fabsf(player->vx) > 2) {
        player->facing = player->vx > 0 ? 1 : -1;
    }
    apply_jump_key(frame, action & TW_PLATFORMER_JUMP);
    apply_direction_keys(player, action);
    apply_speed_key(frame, action & TW_PLATFORMER_SPEED);
    player->may_jump = player->on_ground && !(action & TW_PLATFORMER_JUMP);
    travel(frame);
}

static void touch_item(tw_frame *frame, tw_body *item) {
    tw_platformer_state *state = frame->state;
    uint8_t power = item->kind == TW_PLATFORMER_FLOWER ? TW_POWER_FIRE : TW_POWER_LARGE;
    if (state->player.power < power) {
        state->player.power = power;
        state->pause = POWER_PAUSE;
    } else {
        state->coins++;
    }
    tw_frame_remove(frame, item);
}

static void touch_enemy(tw_frame *frame, tw_body *enemy) {
    tw_platformer_state *state = frame->state;
    tw_player *player = &state->player;
    if (player->vy > 0 && player->y <= enemy->y && !(player->on_ground && frame->was_on_ground)) {
        move_vertically(frame, enemy->y - 0.5F * TW_BODY_HEIGHT - player->y);
        player->jump_counter = STOMP_COUNT;
        player->vy = STOMP_COUNT * JUMP_SPEED;
        player->on_ground = false;
        player->invulnerability = 1;
        tw_frame_remove(frame, enemy);
    } else if (player->invulnerability > 0) {
        return;
    } else if (player->power == TW_POWER_SMALL) {
        state->result = TW_PLATFORMER_LOSS;
    } else {
        player->power--;
        player->invulnerability = HARM_INVULNERABILITY;
        state->pause = POWER_PAUSE;
    }
}

void tw_frame_resolve_contacts(tw_frame *frame) {
    tw_platformer_state *state = frame->state;
    const tw_player *player = &state->player;
    for (uint32_t index = 0; index < frame->veterans; index++) {
        tw_body *body = &state->bodies[index];
        float dy = player->y - body->y;
        if (fabsf(player->x - body->x) >= tw_body_traits_of[body->kind].reach ||
            dy <= -TW_BODY_HEIGHT || dy >= (float)player->height || body->gone ||
            state->result == TW_PLATFORMER_LOSS) {
            continue;
        }
        if (body->kind == TW_PLATFORMER_WALKER || body->kind == TW_PLATFORMER_BULLET) {
            touch_enemy(frame, body);
        } else {
            touch_item(frame, body);
        }
    }
}
