// The player looks, plans a way across what it sees, and aims its next jump at the middle of the
// frames that would do. Its hands then miss by a random number of frames, and it cannot look again,
// and so put things right, until a reaction delay has passed.
#include "platformer/fallible.h"

#include <math.h>

#define LAPSE_CHANCE 0.06
#define LOOKAHEAD 176.0F // pixels
#define NEARBY 48.0F     // a jump from no further ahead is carried out without another look

enum {
    LOOK_NODES = 1000,
    MAX_SHIFT = 13,     // frames that a jump is moved, in looking for the middle
    LANDING_FRAMES = 8, // that a moved jump may take to come down
    PATIENCE = 150,     // frames without gaining ground
    MAX_BLIND_LOOKS = 3 // in a row that find no way on
};

static const tw_route_grain glance = {.move_frames = 3, .x = 16, .y = 16, .vx = 4};
static const tw_route_grain stare = {.move_frames = 1, .x = 8, .y = 8, .vx = 3};

// A planned route, and the first jump in it that starts from the ground.
typedef struct plan {
    const uint8_t *actions;
    int count;
    int takeoff, hold; // `hold` is 0 if there is no such jump
    int ready;         // from when the player stands ready for it
    int end;           // where the jump after it starts, or else `count`
    float takeoff_x, end_x, end_y;
} plan;

tw_status tw_fallible_open(tw_fallible *player, const tw_platformer_course *course, double skill,
                           tw_error *error) {
    player->skill = skill;
    player->played.allocator = course->allocator;
    TW_TRY(tw_router_create(course, &player->router, error));
    TW_TRY(tw_state_create_scratch(course, &player->game, error));
    TW_TRY(tw_state_create_scratch(course, &player->before_jump, error));
    return tw_state_create_scratch(course, &player->trial, error);
}

void tw_fallible_close(tw_fallible *player) {
    tw_router_destroy(player->router);
    tw_platformer_state_destroy(player->game);
    tw_platformer_state_destroy(player->before_jump);
    tw_platformer_state_destroy(player->trial);
    tw_buffer_release(&player->played);
}

// Nearly normal, with a deviation of 1.5 frames at skill 0, and five times that in a lapse, so that
// even a wide window is missed now and then. A sum of uniform draws needs no libm, so it is the
// same on every platform.
static int timing_error(tw_fallible *player) {
    double sum = -1.5;
    for (int draw = 0; draw < 3; draw++) {
        sum += tw_random_unit(&player->random);
    }
    double spread = tw_random_happens(&player->random, LAPSE_CHANCE) ? 15 : 3;
    return (int)floor(sum * spread * (1 - player->skill) + 0.5);
}

// From 3 to 5 frames at skill 1, and from 9 to 11 at skill 0.
static int reaction_delay(tw_fallible *player) {
    return (int)(3 + 6 * (1 - player->skill) + 3 * tw_random_unit(&player->random));
}

static plan study_route(tw_fallible *player, const tw_route *route) {
    plan studied = {.actions = route->actions, .count = (int)route->action_count};
    tw_platformer_state *state = player->trial;
    tw_platformer_state_assign(state, player->game);
    for (; studied.end < studied.count; studied.end++) {
        bool jumps = studied.actions[studied.end] & TW_PLATFORMER_JUMP;
        if (jumps && tw_player_can_jump(&state->player) && state->pause == 0) {
            if (studied.hold > 0) {
                break;
            }
            studied.takeoff = studied.end;
            studied.takeoff_x = state->player.x;
            studied.hold = 1;
        } else if (jumps && studied.hold > 0 && studied.takeoff + studied.hold == studied.end) {
            studied.hold++;
        }
        tw_platformer_state_step(state, studied.actions[studied.end]);
        if (studied.hold == 0 && !tw_player_can_jump(&state->player)) {
            studied.ready = studied.end + 2;
        }
    }
    studied.end_x = state->player.x;
    studied.end_y = state->player.y;
    return studied;
}

// The planned keys, with the jump moved to `start`.
static unsigned moved_action(const plan *planned, int frame, int start) {
    unsigned action = planned->actions[frame < planned->count ? frame : planned->count - 1];
    if (frame >= planned->end ||
        (frame >= planned->takeoff && frame < planned->takeoff + planned->hold)) {
        action &= ~(unsigned)TW_PLATFORMER_JUMP;
    }
    return frame >= start && frame < start + planned->hold ? action | TW_PLATFORMER_JUMP : action;
}

// Whether the jump, moved, ends as well as planned. `before_jump` is the game at frame `first`.
static bool moved_jump_works(tw_fallible *player, const plan *planned, int first, int start) {
    tw_platformer_state *state = player->trial;
    tw_platformer_state_assign(state, player->before_jump);
    for (int frame = first; frame < planned->end + LANDING_FRAMES; frame++) {
        if (frame >= planned->end && state->player.on_ground) {
            return state->player.x >= planned->end_x - TW_PLATFORMER_TILE_SIZE &&
                   state->player.y <= planned->end_y;
        }
        if (frame == start && !tw_player_can_jump(&state->player)) {
            return false;
        }
        if (tw_platformer_state_step(state, moved_action(planned, frame, start))) {
            break;
        }
    }
    return state->result == TW_PLATFORMER_WIN;
}

static int aim_jump(tw_fallible *player, const plan *planned) {
    int first = planned->takeoff > MAX_SHIFT ? planned->takeoff - MAX_SHIFT : 0;
    tw_platformer_state_assign(player->before_jump, player->game);
    for (int frame = 0; frame < first; frame++) {
        tw_platformer_state_step(player->before_jump, planned->actions[frame]);
    }
    int earliest = planned->takeoff;
    int latest = planned->takeoff;
    while (earliest > first && moved_jump_works(player, planned, first, earliest - 1)) {
        earliest--;
    }
    while (latest < earliest + MAX_SHIFT && moved_jump_works(player, planned, first, latest + 1)) {
        latest++;
    }
    // Too early is the safer mistake, since a late jump may never leave the ground.
    return (earliest + latest) / 2;
}

static void press(tw_fallible *player, unsigned action, tw_route *run) {
    tw_platformer_state *game = player->game;
    if (game->result != TW_PLATFORMER_RUNNING) {
        return;
    }
    tw_platformer_result result = tw_platformer_state_step(game, action);
    tw_buffer_char(&player->played, (char)action);
    if (result == TW_PLATFORMER_WIN || (result != TW_PLATFORMER_LOSS && game->player.x > run->x)) {
        run->x = game->player.x;
        run->action_count = game->frames;
    }
}

// Plays as much of the route as there is time for before the next look.
static void follow_route(tw_fallible *player, const tw_route *route, tw_route *run) {
    plan planned = study_route(player, route);
    int delay = reaction_delay(player);
    bool jump_is_due = planned.hold > 0 && (planned.takeoff < delay + MAX_SHIFT ||
                                            planned.takeoff_x < player->game->player.x + NEARBY);
    if (!jump_is_due) {
        for (int frame = 0; frame < delay; frame++) {
            press(player, frame < planned.count ? planned.actions[frame] : TW_ACTION_RUN, run);
        }
        return;
    }
    int start = aim_jump(player, &planned) + timing_error(player);
    start = start > planned.ready ? start : planned.ready;
    // A quick second jump is foreseen, and gets a look of its own in good time.
    int stop = start + delay < planned.end - 1 ? start + delay : planned.end - 1;
    for (int frame = 0; frame < stop || frame <= start; frame++) {
        press(player, moved_action(&planned, frame, start), run);
    }
}

static tw_status look(tw_fallible *player, tw_route *route, tw_error *error) {
    tw_route_request request = {&glance, player->game->player.x + LOOKAHEAD, LOOK_NODES, NULL,
                                NULL};
    TW_TRY(tw_router_find(player->router, player->game, &request, route, error));
    if (route->verdict != TW_PLATFORMER_SOLVED) {
        request.grain = &stare;
        TW_TRY(tw_router_find(player->router, player->game, &request, route, error));
    }
    return TW_OK;
}

tw_status tw_fallible_run(tw_fallible *player, tw_random noise, tw_route *route, tw_error *error) {
    tw_platformer_state *game = player->game;
    player->random = noise;
    tw_platformer_state_restart(game);
    tw_buffer_truncate(&player->played, 0);
    *route = (tw_route){.x = game->player.x};
    int blind_looks = 0;
    while (game->result == TW_PLATFORMER_RUNNING && blind_looks < MAX_BLIND_LOOKS &&
           game->frames < route->action_count + PATIENCE) {
        tw_route seen;
        TW_TRY(look(player, &seen, error));
        blind_looks = seen.verdict == TW_PLATFORMER_SOLVED ? 0 : blind_looks + 1;
        follow_route(player, &seen, route);
    }
    route->verdict =
        game->result == TW_PLATFORMER_WIN ? TW_PLATFORMER_SOLVED : TW_PLATFORMER_EXHAUSTED;
    route->actions = (const uint8_t *)player->played.data;
    return tw_buffer_status(&player->played, error);
}
